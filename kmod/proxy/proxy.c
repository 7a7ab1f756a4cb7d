// SPDX-License-Identifier: GPL-2.0
/* The part's life, acting on each election, and what it adds to our own LSPs. */
#include "core/memory.h"
#include "proxy/internal.h"

/* Two overloaded edges that face each other may each count on the other's second way. */
#define REDRAIN_MS	8000
#define REDRAIN_JITTER	75	/* percent */
/* For the first hello on a boundary of an overloaded edge. */
#define LISTEN_MS	10000

/* The parts below each learn of it in their own terms. */
static void use_offer(struct isis_proxy *proxy, const struct isis_area_proxy *offer)
{
	u64 old_id = proxy->in_use.system_id;

	if (!memcmp(&proxy->in_use, offer, sizeof(*offer)))
		return;
	proxy->in_use = *offer;
	proxy->index.stale = true;
	isis_sr_set_area(proxy->sr, offer);
	if (old_id == offer->system_id)
		return;
	/* RFC 6232 3. Outside the area, the proxy is all that there is of us. */
	proxy->lsdb[ISIS_L2]->purge_id = offer->system_id;
	isis_circuits_set_boundary_id(proxy->circuits, offer->system_id);
	isis_topo_set_proxy_id(proxy->topo, offer->system_id);
}

/* Not for ever, as the other end may be an overloaded edge that is listening too. */
static bool is_listening(struct isis_proxy *proxy, const struct isis_circuit *circuit)
{
	ktime_t end = ktime_add_ms(circuit->state_since, LISTEN_MS);

	if (circuit->state != ISIS_INTERFACE_UP)
		return true;
	if (!ktime_before(proxy->core->loop.now, end))
		return false;
	isis_timer_reduce(&proxy->core->loop, &proxy->timer, end);
	return true;
}

/* Whether each neighbour has another way in for all that the circuit carries, or may have. */
static bool can_be_spared(struct isis_proxy *proxy, const struct isis_circuit *circuit)
{
	const struct isis_member *self = isis_member_find(&proxy->survey,
							  proxy->core->config->system_id);
	u8 topologies = isis_circuit_topologies(circuit), spared;
	const struct isis_adj *adj;

	if (!circuit->last_heard)
		return is_listening(proxy, circuit);
	spared = isis_detour_topologies(&proxy->survey, circuit->last_heard);
	list_for_each_entry(adj, &circuit->adjacencies, list)
		spared &= isis_detour_topologies(&proxy->survey, adj->system_id);
	return self && self->overloaded && topologies && !(topologies & ~spared);
}

/*
 * The outside sees one router, so it cannot avoid an overloaded edge unless the edge
 * ends its adjacencies. The edge goes on forwarding what is still sent to it.
 */
static void drain_boundaries(struct isis_proxy *proxy, bool surveyed)
{
	bool overloaded = proxy->config->on && isis_overloaded(proxy->core), drain;
	struct isis_loop *loop = &proxy->core->loop;
	bool may_begin = !ktime_before(loop->now, proxy->drain_after);
	struct isis_circuit *circuit;

	list_for_each_entry(circuit, &proxy->circuits->list, list) {
		drain = overloaded && isis_circuit_is_boundary(circuit);
		/* An older survey may be about other neighbours. */
		if (drain && circuit->last_heard && !surveyed)
			continue;
		drain = drain && can_be_spared(proxy, circuit);
		if (drain == circuit->drained)
			continue;
		if (drain && !may_begin) {
			isis_timer_reduce(loop, &proxy->timer, proxy->drain_after);
			continue;
		}
		if (!drain && overloaded)
			proxy->drain_after = ktime_add_ms(loop->now,
							  isis_jitter(REDRAIN_MS, REDRAIN_JITTER));
		isis_circuit_set_drained(circuit, drain);
	}
	if (!overloaded)
		proxy->drain_after = 0;
}

static void stop_issuing(struct isis_proxy *proxy)
{
	isis_build_clear(proxy);
	proxy->set.id = 0;
	proxy->srgb_mismatch = false;
}

/* RFC 9666 4.2: the Proxy LSP is left standing for whoever leads next. */
void isis_proxy_resign(struct isis_proxy *proxy, bool at_once)
{
	if (!proxy->successor_known)
		isis_lspset_withdraw(&proxy->set, at_once);
	stop_issuing(proxy);
}

static void take_office(struct isis_proxy *proxy, const struct isis_census *census)
{
	const struct isis_election *election = &proxy->election;
	u64 id = election->state == ISIS_ELECTION_LEADER ? election->in_use.system_id : 0;

	if (census->on)
		proxy->successor_known = census->others_offer &&
					 election->in_use.system_id == proxy->set.id;
	if (proxy->set.id == id)
		return;
	/* In the other states the rest of the area may be out there, and need it. */
	if (proxy->set.id && (id || election->state == ISIS_ELECTION_FOLLOWER || !census->on))
		isis_proxy_resign(proxy, false);
	stop_issuing(proxy);
	proxy->set.id = id;
}

/* Not in the middle of a change, so that SPF's back-off damps it too. */
static bool survey_is_due(const struct isis_proxy *proxy)
{
	const struct isis_survey *survey = &proxy->survey;

	if (proxy->topo->phase != ISIS_SPF_IDLE)
		return false;
	return !survey->members ||
	       (proxy->survey_stale && survey->version != proxy->topo->version) ||
	       survey->proxy_id != proxy->in_use.system_id ||
	       (isis_overloaded(proxy->core) && isis_circuits_have_boundary(proxy->circuits));
}

/* The topologies in which the outside sends us the traffic for @node. */
static u8 drawn_topologies(const struct isis_proxy *proxy, const struct isis_node *node)
{
	const struct isis_member *member = isis_member_find(&proxy->survey, node->id);
	const struct isis_survey *survey = &proxy->survey;

	if (!survey->proxy_id)
		return 0;
	/* The summaries are the leader's, even where it has no path itself. */
	if (member && node->id == proxy->election.leader)
		return GENMASK(isis_topo_count(proxy->topo) - 1, 0);
	if (member)
		return member->served[node->level];
	return node->level == ISIS_L2 && node->vertex < survey->vertex_count ?
	       survey->behind[node->vertex] : 0;
}

/* If we have no path for such traffic, the outside would send back what we sent out. */
static void mark_stranded(struct isis_proxy *proxy, struct isis_node *node)
{
	u8 unreached = 0;
	u32 topology;

	for (topology = 0; topology < isis_topo_count(proxy->topo); topology++)
		if (isis_node_distance(proxy->topo, node, topology) == ISIS_UNREACHABLE)
			unreached |= BIT(topology);
	isis_topo_set_stranded(proxy->topo, node,
			       unreached ? unreached & drawn_topologies(proxy, node) : 0);
}

static void mark_all_stranded(struct isis_proxy *proxy)
{
	isis_for_each_level()
		isis_for_each_node(proxy->topo, level)
			mark_stranded(proxy, node);
}

static bool graphs_are_behind(const struct isis_proxy *proxy)
{
	return isis_topo_has_work(proxy->topo) || isis_lsdb_first_changed(proxy->lsdb[ISIS_L1]) ||
	       isis_lsdb_first_changed(proxy->lsdb[ISIS_L2]);
}

/* False if there is no news of the graphs. */
static bool update_survey(struct isis_proxy *proxy, struct isis_census *census)
{
	struct isis_survey *survey = &proxy->survey;
	struct isis_survey_news news = {};

	if (!census->on) {
		if (!survey->members)
			return false;
		isis_survey_clear(survey);
		news.members = true;
	} else if (!survey_is_due(proxy)) {
		if (proxy->topo->phase != ISIS_SPF_IDLE || survey->version == proxy->topo->version)
			return false;
		/* They have changed in nothing that it looks at. */
		survey->version = proxy->topo->version;
	} else if (isis_survey_take(proxy, &news)) {
		proxy->survey_stale = graphs_are_behind(proxy);
	} else {
		isis_retry(proxy->core, &proxy->timer);
	}
	census->grown = news.grown;
	proxy->tally.stale |= news.members;
	proxy->index.stale |= news.members;
	proxy->description_stale |= news.members || news.detours;
	return true;
}

static void log_state(const struct isis_proxy *proxy, enum isis_election_state old)
{
	enum isis_election_state new = proxy->election.state;

	if (new == ISIS_ELECTION_STANDBY && old != new)
		isis_log(proxy->core,
			 "another leader issues the Proxy LSP; this part of the area stands by");
	if (new == ISIS_ELECTION_ISOLATED && old > new)
		isis_log(proxy->core, "cut off from the proxied area; the boundaries are silent");
}

/* An election on graphs that are still being rebuilt would find us alone. */
static bool awaits_graphs(const struct isis_proxy *proxy)
{
	if (!proxy->config->on)
		return false;
	if (!proxy->restored)
		return proxy->core->status.restart == ISIS_RESTART_LOADING;
	return (isis_withholds_lsps(proxy->core) &&
		proxy->core->status.restart < ISIS_RESTART_ELECTING) ||
	       proxy->topo->phase != ISIS_SPF_IDLE;
}

static void elect(struct isis_proxy *proxy)
{
	enum isis_election_state old = proxy->election.state;
	struct isis_census census = { proxy->config->on };
	struct isis_loop *loop = &proxy->core->loop;
	u64 old_leader = proxy->election.leader;
	u64 old_id = proxy->in_use.system_id;
	bool surveyed, recount;
	ktime_t next;

	if (awaits_graphs(proxy))
		return;
	proxy->election_stale = false;
	proxy->spf_runs = proxy->topo->runs;
	surveyed = update_survey(proxy, &census);
	census.grown &= !proxy->restored;
	proxy->restored = false;
	recount = proxy->tally.stale;
	if (recount)
		isis_tally_update(proxy);
	if (census.on)
		isis_census_take(proxy, &census);
	next = isis_election_step(&proxy->election, &census, loop->now);
	if (next != KTIME_MAX)
		isis_timer_reduce(loop, &proxy->timer, next);
	log_state(proxy, old);
	if (surveyed || proxy->election.leader != old_leader)
		mark_all_stranded(proxy);

	take_office(proxy, &census);
	/* Else a boundary that is to stay drained would open for a moment. */
	drain_boundaries(proxy, surveyed);
	use_offer(proxy, &proxy->election.in_use);
	if (recount || proxy->in_use.system_id != old_id)
		isis_conflicts_find(proxy);
}

static void election_due(struct isis_timer *timer)
{
	struct isis_proxy *proxy = container_of(timer, struct isis_proxy, timer);

	elect(proxy);
	proxy->changed(proxy->core);
}

/* The boundaries speak under the saved ID at once. The next election starts from there. */
void isis_proxy_restore(struct isis_proxy *proxy, const struct isis_election *saved)
{
	proxy->election = *saved;
	proxy->election.entered = proxy->core->loop.now;
	proxy->restored = true;
	use_offer(proxy, &saved->in_use);
}

/* An election or a new Proxy LSP is under way. */
bool isis_proxy_busy(const struct isis_proxy *proxy)
{
	return proxy->restored || proxy->phase != ISIS_BUILD_IDLE;
}

/* Something that the election goes by may have changed. */
void isis_proxy_elect_soon(struct isis_proxy *proxy)
{
	if (proxy->config->on)
		isis_timer_soon(&proxy->core->loop, &proxy->timer);
}

/* After each step of route/ that is not in the middle of an SPF: it has read what changed. */
void isis_proxy_routes_computed(struct isis_proxy *proxy)
{
	if (proxy->election_stale || proxy->tally.stale || proxy->spf_runs != proxy->topo->runs ||
	    proxy->survey.version != proxy->topo->version)
		isis_proxy_elect_soon(proxy);
	else
		isis_build_wake(proxy);
}

/*
 * Another leader's version is let in, and we start again above it a little
 * later if we still lead. Only a purge is answered at once.
 */
bool isis_proxy_defend(struct isis_proxy *proxy, const struct isis_lsp_entry *rival)
{
	const struct isis_lsp *zero = isis_lsdb_find(proxy->set.db, proxy->set.id);

	if (!rival->lifetime)
		return isis_lspset_defend(&proxy->set, rival);
	if (zero)
		proxy->last_issued = isis_lsp_entry(zero);
	isis_election_contested(&proxy->election, proxy->core->loop.now);
	stop_issuing(proxy);
	isis_proxy_elect_soon(proxy);
	return false;
}

/* Any new setting of Area Proxy ends a standby, so that an operator can have it try again. */
void isis_proxy_reconfigure(struct isis_proxy *proxy, const struct isis_proxy_config *old)
{
	if (proxy->election.state == ISIS_ELECTION_STANDBY &&
	    memcmp(proxy->config, old, sizeof(*old)))
		proxy->election.state = ISIS_ELECTION_FOLLOWER;
	proxy->survey_stale = true;
	proxy->tally.stale = true;
	proxy->description_stale = true;
	proxy->index.stale = true;
	elect(proxy);
}

/* @rule has come or gone. */
void isis_proxy_rule_changed(struct isis_proxy *proxy, const struct isis_rule *rule)
{
	if (!proxy->set.id)
		return;
	isis_span_add(&proxy->index.ruled, rule);
	if (rule->kind == ISIS_RULE_SUMMARY)
		isis_index_touch_summary(proxy, &rule->prefix);
	isis_build_wake(proxy);
}

void isis_proxy_summary_changed(struct isis_proxy *proxy, const struct isis_prefix *summary)
{
	if (!proxy->set.id)
		return;
	isis_index_touch_summary(proxy, summary);
	isis_build_wake(proxy);
}

static void describe_due(struct isis_timer *timer)
{
	struct isis_proxy *proxy = container_of(timer, struct isis_proxy, describe_timer);

	proxy->description_stale = true;
	isis_build_wake(proxy);
}

struct isis_proxy *isis_proxy_new(const struct isis_proxy_config *config,
				  struct isis_circuits *circuits, struct isis_topo *topo,
				  struct isis_sr *sr, struct isis_policy *policy,
				  const struct isis_issuer *issuer,
				  void (*changed)(struct isis_core *core))
{
	struct isis_proxy *proxy = kzalloc(sizeof(*proxy), ISIS_GFP);

	if (!proxy)
		return NULL;
	proxy->core = topo->core;
	proxy->config = config;
	proxy->lsdb = topo->lsdb;
	proxy->circuits = circuits;
	proxy->topo = topo;
	proxy->sr = sr;
	proxy->policy = policy;
	proxy->changed = changed;
	isis_timer_init(&proxy->timer, election_due);
	isis_timer_init(&proxy->describe_timer, describe_due);
	isis_lspset_init(&proxy->set, proxy->lsdb[ISIS_L2], 0, issuer);
	isis_timer_init(&proxy->build_timer, isis_build_due);
	INIT_LIST_HEAD(&proxy->doubted);
	isis_index_init(&proxy->index);
	return proxy;
}

void isis_proxy_free(struct isis_proxy *proxy)
{
	if (!proxy)
		return;
	stop_issuing(proxy);
	isis_survey_clear(&proxy->survey);
	kfree(proxy);
}

/* The Area Proxy TLV, in fragment 0 of a level-2 LSP of ours. Only the router's has the offer. */
bool isis_proxy_put_tlv(const struct isis_proxy *proxy, struct isis_lspset *set)
{
	bool offers = proxy->election.offering && !isis_id_pseudonode(set->id);
	u8 bytes[ISIS_AREA_PROXY_SIZE_MAX];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	if (!proxy->config->on || set->db->level != ISIS_L2)
		return true;
	isis_put_area_proxy(&w, offers ? &proxy->config->offer : &(struct isis_area_proxy){});
	return isis_lspset_put_tlv(set, isis_written(&w), ISIS_RANK_FIRST);
}

/* A candidate's sub-TLV of TLV 242: the priority, and algorithm 0. */
void isis_proxy_put_capabilities(const struct isis_proxy *proxy, struct isis_writer *w)
{
	const struct isis_proxy_config *config = proxy->config;

	if (isis_election_stands(&proxy->election) && config->offer.system_id)
		isis_put_tlv_uint(w, ISIS_CAPABILITY_SUB_AREA_LEADER, 2, config->priority << 8);
}
