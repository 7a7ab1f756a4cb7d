// SPDX-License-Identifier: GPL-2.0
/* What a new version of an LSP bears on: the election, the survey, or a part of the Proxy LSP. */
#include "proxy/internal.h"

static bool describes_system(u8 type)
{
	return !isis_tlv_has_prefixes(type) && !isis_tlv_has_links(type) &&
	       type != ISIS_TLV_AUTHENTICATION;
}

/* In anything but links and prefixes. Beside a live fragment 0, no other makes a node exist. */
static bool system_differs(const struct isis_lsp *lsp, const struct isis_pdu *pdu,
			   struct isis_cursor new)
{
	const struct isis_lsp *zero;

	if (!pdu || lsp->purged) {
		zero = isis_lsdb_find(lsp->db, isis_id_node(lsp->id));
		if (!zero || zero == lsp || zero->purged)
			return true;
	} else if (lsp->flags != pdu->lsp.flags) {
		return true;
	}
	return !isis_tlvs_equal(isis_lsp_tlvs(lsp), new, describes_system);
}

static bool same_neighbor(const struct isis_reach_iter *a, const struct isis_link_reach *of_a,
			  const struct isis_reach_iter *b, const struct isis_link_reach *of_b)
{
	return a->type == b->type && a->mt_id == b->mt_id && of_a->neighbor == of_b->neighbor;
}

/* The survey tells only the two highest metrics from the others. */
static u32 metric_class(const struct isis_link_reach *link)
{
	return link->metric < ISIS_LAST_RESORT_METRIC ? 0 : link->metric;
}

static bool neighbors_differ(struct isis_cursor old, struct isis_cursor new)
{
	struct isis_reach_iter a = isis_reach_iter_of(old), b = isis_reach_iter_of(new);
	struct isis_link_reach of_a, of_b;

	while (isis_link_next(&a, &of_a))
		if (!isis_link_next(&b, &of_b) || !same_neighbor(&a, &of_a, &b, &of_b) ||
		    metric_class(&of_a) != metric_class(&of_b))
			return true;
	return isis_link_next(&b, &of_b);
}

/* The next link that may be in the Proxy LSP. */
static bool next_boundary(const struct isis_proxy *proxy, struct isis_reach_iter *iter,
			  struct isis_link_reach *link)
{
	const struct isis_neighbor *neighbor;

	while (isis_link_next(iter, link)) {
		if (isis_member_find(&proxy->survey, link->neighbor))
			continue;
		neighbor = isis_neighbor_find(proxy, link->neighbor);
		if (!neighbor || neighbor->outside)
			return true;
	}
	return false;
}

static bool boundaries_differ(const struct isis_proxy *proxy, struct isis_cursor old,
			      struct isis_cursor new)
{
	struct isis_reach_iter a = isis_reach_iter_of(old), b = isis_reach_iter_of(new);
	struct isis_link_reach of_a, of_b;

	while (next_boundary(proxy, &a, &of_a))
		if (!next_boundary(proxy, &b, &of_b) || !same_neighbor(&a, &of_a, &b, &of_b) ||
		    of_a.metric != of_b.metric || !isis_cursor_equal(of_a.subtlvs, of_b.subtlvs))
			return true;
	return next_boundary(proxy, &b, &of_b);
}

static bool lists_area(const struct isis_proxy *proxy, struct isis_cursor tlvs)
{
	struct isis_reach_iter iter = isis_reach_iter_of(tlvs);
	struct isis_link_reach link;

	while (isis_link_next(&iter, &link))
		if (link.neighbor == proxy->survey.proxy_id ||
		    isis_member_find(&proxy->survey, link.neighbor))
			return true;
	return false;
}

/* The survey looks past the area's neighbours only for a way around an overloaded edge. */
static bool links_are_surveyed(const struct isis_proxy *proxy, const struct isis_lsp *lsp,
			       struct isis_cursor new)
{
	return proxy->survey.has_overloaded || isis_id_pseudonode(lsp->id) ||
	       isis_proxy_is_inside(proxy, isis_id_node(lsp->id)) ||
	       lists_area(proxy, isis_lsp_tlvs(lsp)) || lists_area(proxy, new);
}

static void member_changing(struct isis_proxy *proxy, struct isis_member *member,
			    const struct isis_lsp *lsp, struct isis_cursor new, bool system)
{
	struct isis_cursor old = isis_lsp_tlvs(lsp);

	if (system) {
		member->claims.read = false;
		proxy->tally.stale = true;
		proxy->description_stale = true;
		/* It says in which topologies the router is. */
		proxy->index.stale |= lsp->db->level == ISIS_L1 && !isis_id_fragment(lsp->id);
	}
	if (!proxy->set.id)
		return;
	if (!proxy->description_stale && lsp->db->level == ISIS_L2)
		proxy->description_stale = boundaries_differ(proxy, old, new);
	if (!isis_tlvs_equal(old, new, isis_tlv_has_prefixes))
		isis_index_touch_lsp(proxy, lsp);
}

/* It only takes notes, for isis_proxy_routes_computed(). @pdu is NULL if the LSP ends. */
void isis_proxy_lsp_changing(struct isis_proxy *proxy, const struct isis_lsp *lsp,
			     const struct isis_pdu *pdu)
{
	struct isis_cursor new = pdu ? pdu->tlvs : isis_cursor_of(NULL, 0);
	u64 id = isis_id_node(lsp->id);
	struct isis_member *member;
	bool system, neighbors;

	if (!proxy->config->on)
		return;
	proxy->election_stale |= lsp->id == (proxy->in_use.system_id ?:
					     proxy->config->offer.system_id);
	if (id == proxy->set.id && lsp->db->level == ISIS_L2)
		return;

	system = system_differs(lsp, pdu, new);
	neighbors = neighbors_differ(isis_lsp_tlvs(lsp), new);
	if (!proxy->survey_stale)
		proxy->survey_stale = system || (neighbors && links_are_surveyed(proxy, lsp, new));
	if (system || neighbors)
		isis_neighbor_doubt(proxy, id);
	member = isis_member_find(&proxy->survey, id);
	if (member)
		member_changing(proxy, member, lsp, new, system);
	else
		isis_index_touch_if_known(proxy, lsp);
}
