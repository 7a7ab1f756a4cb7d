// SPDX-License-Identifier: GPL-2.0
/*
 * Which level-2 LSPs may cross the boundary of a proxied area (RFC 9666 5.2).
 * The RFC's two tests fail for a fragment that comes before its fragment 0, and
 * for one that outlives it. So an LSP crosses only once it is known to be from
 * outside, and what is known of it outlasts the evidence. To the filter, what
 * is inside is ISIS_FILTER_BLOCK and what is outside is ISIS_FILTER_PASS.
 */
#include "proxy/internal.h"

/* So long a new router with our area address has for its level-1 LSP to arrive too. */
#define PROBATION_S 2

static u16 now_s(const struct isis_proxy *proxy)
{
	return ktime_divns(proxy->core->loop.now, NSEC_PER_SEC);
}

static bool has_live_lsp(const struct isis_lsdb *db, u64 id)
{
	const struct isis_lsp *lsp = isis_lsdb_first_fragment(db, id);

	while (lsp && lsp->purged)
		lsp = isis_lsp_next_fragment(lsp);
	return lsp;
}

/* Whether the router or pseudonode @id belongs to our area. */
bool isis_proxy_is_inside(const struct isis_proxy *proxy, u64 id)
{
	const struct isis_lsp *zero = isis_lsdb_find(proxy->lsdb[ISIS_L2], id);
	struct isis_area_proxy offer;

	return id == proxy->core->config->system_id || has_live_lsp(proxy->lsdb[ISIS_L1], id) ||
	       isis_proxy_offer_of(proxy, id, &offer) ||
	       (zero && zero->filter == ISIS_FILTER_BLOCK && !isis_id_pseudonode(id));
}

static bool on_probation(const struct isis_proxy *proxy, const struct isis_lsp *zero)
{
	struct isis_system system;

	isis_system_parse(isis_lsp_tlvs(zero), &system);
	return isis_areas_overlap(&system.areas, &proxy->core->config->areas) &&
	       (u16)(now_s(proxy) - zero->first_seen) <= PROBATION_S;
}

static bool is_outside_router(const struct isis_proxy *proxy, u64 id)
{
	const struct isis_lsp *zero = isis_lsdb_find(proxy->lsdb[ISIS_L2], id);

	return zero && !isis_id_pseudonode(id) && !isis_proxy_is_inside(proxy, id) &&
	       (zero->filter || (!zero->purged && !on_probation(proxy, zero)));
}

/*
 * The DIS may be the edge of another proxied area, whose own LSP we never see. An inside
 * pseudonode has no member outside, and is joined by one of level 1 in time.
 */
static bool is_outside_lan(const struct isis_proxy *proxy, u64 id)
{
	const struct isis_lsp *zero = isis_lsdb_find(proxy->lsdb[ISIS_L2], id);
	struct isis_link_reach link;
	struct isis_reach_iter iter;

	if (!zero || zero->purged)
		return false;
	if ((u16)(now_s(proxy) - zero->first_seen) > PROBATION_S)
		return true;
	iter = isis_reach_iter_of(isis_lsp_tlvs(zero));
	while (isis_link_next(&iter, &link))
		if (is_outside_router(proxy, link.neighbor))
			return true;
	return false;
}

enum isis_filter isis_proxy_filter(const struct isis_proxy *proxy, const struct isis_lsp *lsp)
{
	u64 system = isis_id_system(lsp->id), node = isis_id_node(lsp->id);

	if (system == proxy->in_use.system_id)
		return ISIS_FILTER_PASS;
	if (lsp->purged && lsp->filter)
		return lsp->filter;
	if (node != system && isis_proxy_is_inside(proxy, node))
		return ISIS_FILTER_BLOCK;
	/* RFC 9666 2: a boundary LAN's pseudonode may have an edge router's own ID. */
	if (node != system && proxy->in_use.system_id &&
	    isis_lsdb_lists(lsp->db, node, proxy->in_use.system_id, 0))
		return ISIS_FILTER_PASS;
	if (isis_proxy_is_inside(proxy, system))
		return ISIS_FILTER_BLOCK;
	if (lsp->filter)
		return lsp->filter;
	if (is_outside_router(proxy, system) || (node != system && is_outside_lan(proxy, node)))
		return ISIS_FILTER_PASS;
	return ISIS_FILTER_UNDECIDED;
}

/* Of an LSP that we lack. A boundary LAN's pseudonode is judged when it has arrived. */
bool isis_proxy_blocks_id(const struct isis_proxy *proxy, u64 id)
{
	return !isis_id_pseudonode(id) && isis_proxy_is_inside(proxy, isis_id_system(id));
}

void isis_proxy_lsp_replacing(struct isis_proxy *proxy, struct isis_lsp *lsp, bool by_purge)
{
	u64 system = isis_id_system(lsp->id);
	struct isis_lsp *each;

	if (!by_purge) {
		/* Even a refresh ends the memory that a router was inside. */
		if (lsp->id == system && lsp->filter == ISIS_FILTER_BLOCK &&
		    !isis_member_find(&proxy->survey, system)) {
			proxy->survey_stale = true;
			isis_neighbor_doubt(proxy, system);
		}
		if (lsp->purged)
			lsp->first_seen = now_s(proxy);
		if (lsp->purged || lsp->filter == ISIS_FILTER_BLOCK)
			lsp->filter = ISIS_FILTER_UNDECIDED;
		return;
	}
	if (!proxy->config->on || lsp->purged)
		return;

	/* The evidence for the system's other LSPs may go with it. */
	each = isis_lsdb_seek(proxy->lsdb[ISIS_L2], system);
	for (; each && isis_id_system(each->id) == system; each = isis_lsp_next(each))
		if (each == lsp || !isis_id_fragment(lsp->id))
			each->filter = isis_proxy_filter(proxy, each);
}
