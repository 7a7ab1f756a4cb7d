// SPDX-License-Identifier: GPL-2.0
/* A proxied area: who is ready, who leads, and which proxy ID is in use (RFC 9666 3 and 4). */
#include "proxy/proxy.h"

/* RFC 9666 4.3.1. It is also how long an ID outlives the last candidate to offer it. */
#define WITHDRAW_DELAY_MS	10000
/* A new leader lets the databases settle, so that its first Proxy LSP is a whole one. */
#define TAKEOVER_MS		500
/* If the area has split and both parts lead, a router that is all alone gives way. */
#define LONE_TAKEOVER_MS	30000

struct candidate {
	u64 id;			/* 0 for none */
	u8 priority;
	struct isis_area_proxy offer;
};

struct census {
	u32 routers;		/* besides ourselves */
	u32 not_ready;
	struct candidate leader;
	struct candidate source;	/* the best of those that offer an ID */
	bool others_offer;
};

/* RFC 9667 6.3 */
static void consider(struct candidate *best, const struct candidate *candidate)
{
	if (!best->id || candidate->priority > best->priority ||
	    (candidate->priority == best->priority && candidate->id > best->id))
		*best = *candidate;
}

static void count_candidate(struct census *census, const struct candidate *candidate)
{
	consider(&census->leader, candidate);
	if (candidate->offer.system_id)
		consider(&census->source, candidate);
}

static bool read_priority(const struct isis_proxy *proxy, u64 id, u8 *priority)
{
	struct isis_cursor value;

	isis_for_each_level()
		if (isis_lsdb_capability(proxy->lsdb[level], id, ISIS_CAPABILITY_SUB_AREA_LEADER,
					 &value) && value.left == 2)
			return isis_cursor_u8(&value, priority);
	return false;
}

static void take_census(const struct isis_proxy *proxy, struct census *census)
{
	struct candidate other = {};

	while ((other.id = isis_proxy_next_router(proxy, other.id))) {
		if (other.id == proxy->core->config->system_id)
			continue;
		census->routers++;
		if (!isis_proxy_offer_of(proxy, other.id, &other.offer)) {
			census->not_ready++;
		} else if (read_priority(proxy, other.id, &other.priority)) {
			count_candidate(census, &other);
			census->others_offer |= !!other.offer.system_id;
		}
	}
}

/* Until its links inside have come up, a router that is alone knows nothing of the area. */
static bool is_whole_area(const struct isis_proxy *proxy)
{
	const struct isis_circuit *circuit;

	list_for_each_entry(circuit, &proxy->circuits->list, list)
		if (circuit->levels & ISIS_LEVELS_1 && circuit->state != ISIS_INTERFACE_PASSIVE)
			return false;
	return isis_circuits_have_boundary(proxy->circuits);
}

/* Since when a thing is so, given since when it @was; 0 if it is not. */
static ktime_t since(const struct isis_proxy *proxy, bool is, ktime_t was)
{
	return is ? was ?: proxy->core->loop.now : 0;
}

/* True until @delay_ms after @start, when the area is looked at again. */
static bool within(struct isis_proxy *proxy, ktime_t start, u32 delay_ms)
{
	ktime_t deadline = ktime_add_ms(start, delay_ms);

	if (!start || !ktime_before(proxy->core->loop.now, deadline))
		return false;
	isis_timer_reduce(&proxy->core->loop, &proxy->timer, deadline);
	return true;
}

static void update_offer(struct isis_proxy *proxy, const struct census *census)
{
	struct isis_election *election = &proxy->election;

	election->unready_since = since(proxy, census->not_ready, election->unready_since);
	if (!proxy->config->offer.system_id)
		election->offering = false;
	else if (census->not_ready)
		election->offering = election->offering &&
				     within(proxy, election->unready_since, WITHDRAW_DELAY_MS);
	else
		election->offering |= census->routers || is_whole_area(proxy);
}

/* The parts below each learn of it in their own terms. */
static void use_offer(struct isis_proxy *proxy, const struct isis_area_proxy *offer)
{
	u64 old_id = proxy->in_use.system_id;

	if (!memcmp(&proxy->in_use, offer, sizeof(*offer)))
		return;
	proxy->in_use = *offer;
	isis_sr_set_area(proxy->sr, offer);
	if (old_id == offer->system_id)
		return;
	/* RFC 6232 3. Outside the area, the proxy is all that there is of us. */
	proxy->lsdb[ISIS_L2]->purge_id = offer->system_id;
	isis_circuits_set_boundary_id(proxy->circuits, offer->system_id);
	isis_topo_set_proxy_id(proxy->topo, offer->system_id);
}

/* An ID that was withdrawn ends at once. One whose source is lost may soon have another. */
static void choose_proxy(struct isis_proxy *proxy, const struct census *census)
{
	struct isis_election *election = &proxy->election;

	if (!census->source.id && election->source && census->routers &&
	    !isis_topo_reaches(proxy->topo, ISIS_L1, election->source)) {
		election->source_lost = election->source_lost ?: proxy->core->loop.now;
		if (within(proxy, election->source_lost, WITHDRAW_DELAY_MS))
			return;
	}
	election->source = census->source.id;
	election->source_lost = 0;
	use_offer(proxy, &census->source.offer);
}

static bool listed(const u64 *ids, u32 count, u64 id)
{
	while (count--)
		if (ids[count] == id)
			return true;
	return false;
}

/* RFC 9666 4.3.1: each is logged once. */
static void find_conflicts(struct isis_proxy *proxy)
{
	struct isis_area_status *status = &proxy->election.status;
	const struct isis_area_status old = *status;
	struct isis_area_proxy offer;
	u64 id = 0, other;

	status->conflict_count = 0;
	while (status->conflict_count < ISIS_AREA_CONFLICTS &&
	       (id = isis_proxy_next_router(proxy, id))) {
		isis_proxy_offer_of(proxy, id, &offer);
		other = offer.system_id;
		if (!other || !proxy->in_use.system_id || other == proxy->in_use.system_id ||
		    listed(status->conflicts, status->conflict_count, other))
			continue;
		status->conflicts[status->conflict_count++] = other;
		if (!listed(old.conflicts, old.conflict_count, other))
			isis_log(proxy->core,
				 "conflicting proxy system ID " ISIS_SYSTEM_FMT " in the area",
				 isis_system_word(other, 0), isis_system_word(other, 1),
				 isis_system_word(other, 2));
	}
}

/* RFC 9666 4.2: the Proxy LSP is left standing for whoever leads next. */
void isis_proxy_resign(struct isis_proxy *proxy, bool at_once)
{
	if (proxy->election.successor_known)
		isis_lspset_clear(&proxy->set);
	else
		isis_lspset_withdraw(&proxy->set, at_once);
	proxy->set.id = 0;
	proxy->election.status.srgb_mismatch = false;
}

static void update_leadership(struct isis_proxy *proxy, const struct census *census)
{
	struct isis_election *election = &proxy->election;
	bool elected = census->source.id == proxy->core->config->system_id;

	election->successor_known = census->others_offer &&
				    proxy->in_use.system_id == proxy->set.id;
	if (proxy->set.id && (!elected || proxy->set.id != proxy->in_use.system_id))
		isis_proxy_resign(proxy, false);
	election->elected_since = since(proxy, elected, election->elected_since);
	if (elected && !proxy->set.id && !within(proxy, election->elected_since, TAKEOVER_MS) &&
	    !within(proxy, election->last_rival, census->routers ? TAKEOVER_MS : LONE_TAKEOVER_MS))
		proxy->set.id = proxy->in_use.system_id;
}

void isis_proxy_elect(struct isis_proxy *proxy)
{
	const struct isis_proxy_config *config = proxy->config;
	struct candidate self = { proxy->core->config->system_id, config->priority };
	struct isis_election *election = &proxy->election;
	struct census census = {};

	if (!config->on) {
		if (proxy->set.id)
			isis_proxy_resign(proxy, false);
		use_offer(proxy, &census.source.offer);
		isis_timer_cancel(&proxy->core->loop, &proxy->timer);
		*election = (struct isis_election){};
		return;
	}

	take_census(proxy, &census);
	update_offer(proxy, &census);
	if (election->offering)
		self.offer = config->offer;
	if (config->offer.system_id)
		count_candidate(&census, &self);
	election->status.leader = census.leader.id;
	choose_proxy(proxy, &census);
	find_conflicts(proxy);
	update_leadership(proxy, &census);
}

/* Something that the election goes by may have changed. */
void isis_proxy_elect_soon(struct isis_proxy *proxy)
{
	if (proxy->config->on)
		isis_timer_soon(&proxy->core->loop, &proxy->timer);
}

/*
 * Another leader's version is let in, and we start again above it a little
 * later if we still lead. Only a purge is answered at once.
 */
bool isis_proxy_defend(struct isis_proxy *proxy, const struct isis_lsp_entry *rival)
{
	if (!rival->lifetime)
		return isis_lspset_defend(&proxy->set, rival);
	isis_lspset_clear(&proxy->set);
	proxy->set.id = 0;
	proxy->election.last_rival = proxy->core->loop.now;
	isis_proxy_elect_soon(proxy);
	return false;
}
