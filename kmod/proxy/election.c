// SPDX-License-Identifier: GPL-2.0
/* A proxied area: who is ready, who leads, and which proxy ID is in use (RFC 9666 3 and 4). */
#include "circuit/circuit.h"
#include "origin/internal.h"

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

/* The next router after @id that level 1 reaches, ourselves included; 0 after the last. */
u64 isis_area_next_router(const struct isis_router *router, u64 id)
{
	const struct isis_lsp *lsp = isis_lsdb_seek(router->lsdb[ISIS_L1], id + 1);

	for (; lsp; lsp = isis_lsp_next(lsp))
		if (lsp->id == isis_id_system(lsp->id) && !lsp->purged &&
		    isis_rib_reaches(router->rib, ISIS_L1, lsp->id))
			return lsp->id;
	return 0;
}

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

static bool read_priority(const struct isis_router *router, u64 id, u8 *priority)
{
	struct isis_cursor value;

	isis_for_each_level()
		if (isis_lsdb_capability(router->lsdb[level], id, ISIS_CAPABILITY_SUB_AREA_LEADER,
					 &value) && value.left == 2)
			return isis_cursor_u8(&value, priority);
	return false;
}

static void take_census(const struct isis_router *router, struct census *census)
{
	struct candidate other = {};

	while ((other.id = isis_area_next_router(router, other.id))) {
		if (other.id == router->config.system_id)
			continue;
		census->routers++;
		if (!isis_lsdb_area_proxy(router->lsdb[ISIS_L2], other.id, &other.offer)) {
			census->not_ready++;
		} else if (read_priority(router, other.id, &other.priority)) {
			count_candidate(census, &other);
			census->others_offer |= !!other.offer.system_id;
		}
	}
}

/* Until its links inside have come up, a router that is alone knows nothing of the area. */
static bool is_whole_area(const struct isis_router *router)
{
	const struct isis_circuit *circuit;

	list_for_each_entry(circuit, &router->circuits->list, list)
		if (circuit->levels & ISIS_LEVELS_1 && circuit->state != ISIS_INTERFACE_PASSIVE)
			return false;
	return isis_circuits_have_boundary(router->circuits);
}

/* True until @delay_ms after @since, when the area is looked at again. */
static bool within(struct isis_origin *origin, ktime_t since, u32 delay_ms)
{
	ktime_t deadline = ktime_add_ms(since, delay_ms);

	if (!since || !ktime_before(origin->router->loop.now, deadline))
		return false;
	isis_timer_reduce(&origin->router->loop, &origin->area.timer, deadline);
	return true;
}

static void update_offer(struct isis_origin *origin, const struct census *census)
{
	const struct isis_router *router = origin->router;
	struct isis_area_state *area = &origin->area;

	area->unready_since = census->not_ready ? area->unready_since ?: router->loop.now : 0;
	if (!router->config.proxy_offer.system_id)
		area->offering = false;
	else if (census->not_ready)
		area->offering = area->offering &&
				 within(origin, area->unready_since, WITHDRAW_DELAY_MS);
	else
		area->offering |= census->routers || is_whole_area(router);
}

static void use_proxy(struct isis_origin *origin, const struct isis_area_proxy *proxy)
{
	struct isis_router *router = origin->router;
	u64 old_id = router->proxy.system_id;

	if (!memcmp(&router->proxy, proxy, sizeof(*proxy)))
		return;
	router->proxy = *proxy;
	isis_rib_segments_changed(router->rib);
	if (old_id == proxy->system_id)
		return;
	isis_circuits_proxy_changed(router->circuits);
	isis_rib_proxy_changed(router->rib, old_id);
}

/* An ID that was withdrawn ends at once. One whose source is lost may soon have another. */
static void choose_proxy(struct isis_origin *origin, const struct census *census)
{
	const struct isis_router *router = origin->router;
	struct isis_area_state *area = &origin->area;

	if (!census->source.id && area->source && census->routers &&
	    !isis_rib_reaches(router->rib, ISIS_L1, area->source)) {
		area->source_lost = area->source_lost ?: router->loop.now;
		if (within(origin, area->source_lost, WITHDRAW_DELAY_MS))
			return;
	}
	area->source = census->source.id;
	area->source_lost = 0;
	use_proxy(origin, &census->source.offer);
}

static bool listed(const u64 *ids, u32 count, u64 id)
{
	while (count--)
		if (ids[count] == id)
			return true;
	return false;
}

/* RFC 9666 4.3.1: each is logged once. */
static void find_conflicts(struct isis_origin *origin)
{
	struct isis_area_status *status = &origin->area.status;
	const struct isis_router *router = origin->router;
	const struct isis_area_status old = *status;
	struct isis_area_proxy offer;
	u64 id = 0, other;

	status->conflict_count = 0;
	while (status->conflict_count < ISIS_AREA_CONFLICTS &&
	       (id = isis_area_next_router(router, id))) {
		isis_lsdb_area_proxy(router->lsdb[ISIS_L2], id, &offer);
		other = offer.system_id;
		if (!other || !router->proxy.system_id || other == router->proxy.system_id ||
		    listed(status->conflicts, status->conflict_count, other))
			continue;
		status->conflicts[status->conflict_count++] = other;
		if (!listed(old.conflicts, old.conflict_count, other))
			isis_log(router,
				 "conflicting proxy system ID " ISIS_SYSTEM_FMT " in the area",
				 isis_system_word(other, 0), isis_system_word(other, 1),
				 isis_system_word(other, 2));
	}
}

/* RFC 9666 4.2: the Proxy LSP is left standing for whoever leads next. */
void isis_area_resign(struct isis_origin *origin, bool at_once)
{
	if (origin->area.successor_known)
		isis_lspset_clear(&origin->proxy);
	else
		isis_lspset_withdraw(&origin->proxy, at_once);
	origin->proxy.id = 0;
	origin->area.status.srgb_mismatch = false;
}

static void update_leadership(struct isis_origin *origin, const struct census *census)
{
	const struct isis_router *router = origin->router;
	struct isis_area_state *area = &origin->area;
	bool elected = census->source.id == router->config.system_id;

	area->successor_known = census->others_offer && router->proxy.system_id == origin->proxy.id;
	if (origin->proxy.id && (!elected || origin->proxy.id != router->proxy.system_id))
		isis_area_resign(origin, false);
	area->elected_since = elected ? area->elected_since ?: router->loop.now : 0;
	if (elected && !origin->proxy.id && !within(origin, area->elected_since, TAKEOVER_MS) &&
	    !within(origin, area->last_rival, census->routers ? TAKEOVER_MS : LONE_TAKEOVER_MS))
		origin->proxy.id = router->proxy.system_id;
}

/* Before our LSPs are described. */
void isis_area_update(struct isis_origin *origin)
{
	const struct isis_config *config = &origin->router->config;
	struct candidate self = { config->system_id, config->proxy_priority };
	struct isis_area_state *area = &origin->area;
	struct census census = {};

	if (!config->proxy) {
		if (origin->proxy.id)
			isis_area_resign(origin, false);
		use_proxy(origin, &census.source.offer);
		isis_timer_cancel(&origin->router->loop, &area->timer);
		*area = (struct isis_area_state){ .timer = area->timer };
		return;
	}

	take_census(origin->router, &census);
	update_offer(origin, &census);
	if (area->offering)
		self.offer = config->proxy_offer;
	if (config->proxy_offer.system_id)
		count_candidate(&census, &self);
	area->status.leader = census.leader.id;
	choose_proxy(origin, &census);
	find_conflicts(origin);
	update_leadership(origin, &census);
}

void isis_area_due(struct isis_timer *timer)
{
	isis_origin_refresh(container_of(timer, struct isis_origin, area.timer));
}

/*
 * Another leader's version is let in, and we start again above it a little
 * later if we still lead. Only a purge is answered at once.
 */
bool isis_area_defend(struct isis_origin *origin, const struct isis_lsp_entry *rival)
{
	if (!rival->lifetime)
		return isis_lspset_defend(&origin->proxy, rival);
	isis_lspset_clear(&origin->proxy);
	origin->proxy.id = 0;
	origin->area.last_rival = origin->router->loop.now;
	isis_origin_refresh(origin);
	return false;
}

/* The Area Proxy TLV, in fragment 0 of a level-2 LSP of ours. Only the router's has the offer. */
bool isis_area_put_tlv(struct isis_origin *origin, struct isis_lspset *set)
{
	const struct isis_config *config = &origin->router->config;
	bool offers = origin->area.offering && !isis_id_pseudonode(set->id);
	u8 bytes[ISIS_AREA_PROXY_SIZE_MAX];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	if (!config->proxy || set->db->level != ISIS_L2)
		return true;
	isis_put_area_proxy(&w, offers ? &config->proxy_offer : &(struct isis_area_proxy){});
	return isis_lspset_put_tlv(set, isis_written(&w), ISIS_RANK_FIRST);
}

const struct isis_area_status *isis_origin_area(const struct isis_origin *origin)
{
	return &origin->area.status;
}
