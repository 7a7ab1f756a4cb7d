// SPDX-License-Identifier: GPL-2.0
/*
 * Which level-2 LSPs may cross the boundary of a proxied area (RFC 9666 5.2).
 * The RFC's two tests fail for a fragment that comes before its fragment 0, and
 * for one that outlives it. So an LSP crosses only once it is known to be from
 * outside, and what is known of it outlasts the evidence.
 */
#include "lsdb/internal.h"

/* So long a new router with our area address has for its level-1 LSP to arrive too. */
#define PROBATION_S 2

static u16 now_s(const struct isis_router *router)
{
	return ktime_divns(router->loop.now, NSEC_PER_SEC);
}

static bool has_live_lsp(const struct isis_lsdb *db, u64 id)
{
	const struct isis_lsp *lsp = isis_lsdb_first_fragment(db, id);

	while (lsp && lsp->purged)
		lsp = isis_lsp_next_fragment(lsp);
	return lsp;
}

/* Whether the router or pseudonode @id belongs to our area. */
bool isis_node_is_inside(const struct isis_router *router, u64 id)
{
	const struct isis_lsp *zero = isis_lsdb_find(router->lsdb[ISIS_L2], id);
	struct isis_area_proxy proxy;

	return id == router->config.system_id || has_live_lsp(router->lsdb[ISIS_L1], id) ||
	       isis_lsdb_area_proxy(router->lsdb[ISIS_L2], id, &proxy) ||
	       (zero && zero->side == ISIS_SIDE_INSIDE && !isis_id_pseudonode(id));
}

static bool on_probation(const struct isis_lsp *zero)
{
	const struct isis_router *router = zero->db->router;
	struct isis_system system;

	isis_system_parse(isis_lsp_tlvs(zero), &system);
	return isis_areas_overlap(&system.areas, &router->config.areas) &&
	       (u16)(now_s(router) - zero->first_seen) <= PROBATION_S;
}

enum isis_side isis_lsp_classify(const struct isis_lsp *lsp)
{
	const struct isis_router *router = lsp->db->router;
	u64 system = isis_id_system(lsp->id), node = isis_id_node(lsp->id);
	const struct isis_lsp *zero = isis_lsdb_find(lsp->db, system);

	if (system == router->proxy.system_id)
		return ISIS_SIDE_OUTSIDE;
	if (lsp->purged && lsp->side)
		return lsp->side;
	if (node != system && isis_node_is_inside(router, node))
		return ISIS_SIDE_INSIDE;
	/* RFC 9666 2: a boundary LAN's pseudonode may have an edge router's own ID. */
	if (node != system && router->proxy.system_id &&
	    isis_lsdb_lists(lsp->db, node, router->proxy.system_id, 0))
		return ISIS_SIDE_OUTSIDE;
	if (isis_node_is_inside(router, system))
		return ISIS_SIDE_INSIDE;
	if (lsp->side)
		return lsp->side;
	if (zero && (zero->side || (!zero->purged && !on_probation(zero))))
		return ISIS_SIDE_OUTSIDE;
	return ISIS_SIDE_UNKNOWN;
}

/* What may be sent or named on @port. */
enum isis_side isis_lsp_side(const struct isis_port *port, struct isis_lsp *lsp)
{
	if (!port->boundary)
		return ISIS_SIDE_OUTSIDE;
	lsp->side = isis_lsp_classify(lsp);
	return lsp->side;
}

/* An entry of a PSNP names what the neighbour told us of, so only a known insider is held back. */
bool isis_id_may_be_named(const struct isis_port_level *side, u64 id)
{
	struct isis_lsp *lsp = side->port->boundary ? isis_lsdb_find(side->db, id) : NULL;

	if (lsp)
		return isis_lsp_side(side->port, lsp) != ISIS_SIDE_INSIDE;
	/* A boundary LAN's pseudonode is judged when it has arrived. */
	return !side->port->boundary || isis_id_pseudonode(id) ||
	       !isis_node_is_inside(side->db->router, isis_id_system(id));
}

/* Before a version of @lsp is replaced by a live one, or else by a purge. */
void isis_boundary_remember(struct isis_lsp *lsp, bool live)
{
	struct isis_router *router = lsp->db->router;
	u64 system = isis_id_system(lsp->id);
	struct isis_lsp *each;

	if (live) {
		if (lsp->purged)
			lsp->first_seen = now_s(router);
		if (lsp->purged || lsp->side == ISIS_SIDE_INSIDE)
			lsp->side = ISIS_SIDE_UNKNOWN;
		return;
	}
	if (!router->config.proxy || lsp->purged)
		return;

	/* The evidence for the system's other LSPs may go with it. */
	each = isis_lsdb_seek(router->lsdb[ISIS_L2], system);
	for (; each && isis_id_system(each->id) == system; each = isis_lsp_next(each))
		if (each == lsp || !isis_id_fragment(lsp->id))
			each->side = isis_lsp_classify(each);
}
