// SPDX-License-Identifier: GPL-2.0
/*
 * The labels that hold a packet to the path after convergence (RFC 9855 5): a node SID as far
 * as the shortest paths are safe, an adjacency SID where they are not, and so on until a
 * router can be left to forward by the destination.
 */
#include <linux/jhash.h>

#include "repair/internal.h"
#include "wire/reach.h"
#include "wire/subtlv.h"

struct walk {
	const struct isis_failure *failure;
	const struct isis_graph *graph;
	const struct isis_lsdb *db;
	enum isis_family family;
	const s64 *cost;
	const u32 *path;		/* from the neighbour to the advertiser */
	u32 len;
	s64 slack;			/* what the destination costs more by this path */
};

static u64 id_at(const struct walk *walk, u32 position)
{
	return walk->graph->vertices[walk->path[position]].id;
}

/* Fills in the path backwards. Returns its first hop, or ISIS_NO_HOP. */
static u32 trace_path(struct walk *walk, const u32 *parents, u32 target)
{
	u32 *end = walk->failure->repair->path + ISIS_PATH_LEN_MAX, *first = end, vertex;

	for (vertex = target; !(vertex & ISIS_PARENT_HOP); vertex = parents[vertex]) {
		if (end - first == ISIS_PATH_LEN_MAX)
			return ISIS_NO_HOP;
		*--first = vertex;
	}
	walk->path = first;
	walk->len = end - first;
	return vertex == ISIS_NO_VERTEX ? ISIS_NO_HOP : vertex & ~ISIS_PARENT_HOP;
}

/* Whether it is in Q space. The advertiser is, whatever the metrics. */
static bool reaches_destination(const struct walk *walk, u32 position)
{
	u32 vertex = walk->path[position];

	return position + 1 == walk->len ||
	       isis_path_is_safe(walk->failure, vertex, walk->slack - walk->cost[vertex], 0);
}

/* The cost of some path between two vertices, if the survey knows of one. */
static s64 cost_between(const struct isis_failure *failure, u32 from, u32 to)
{
	const struct isis_detour *detour = isis_failure_detour(failure);
	const struct isis_survey *survey = failure->survey;
	u32 i, vertex = to;

	for (i = 0; i < survey->spt->first_hop_count; i++)
		if (survey->escapes[i].known && survey->escapes[i].neighbor == from)
			return isis_cost_at(survey, survey->escapes[i].from_neighbor, to);
	if (isis_cost_at(survey, detour->cost, to) == ISIS_COST_NONE)
		return ISIS_COST_NONE;
	for (i = 0; i < ISIS_PATH_LEN_MAX && !(vertex & ISIS_PARENT_HOP); i++) {
		if (vertex == from)
			return detour->cost[to] - detour->cost[from];
		vertex = detour->parents[vertex];
	}
	return ISIS_COST_NONE;
}

/* A node SID follows the route to its prefix, and inside our area that is one of level 1. */
static bool is_safe_at_level_1(const struct walk *walk, u64 from_id, u64 to_id)
{
	struct isis_failure failure = *walk->failure;
	const struct isis_first_hop *failed = &failure.survey->spt->first_hops[failure.hop];
	const struct isis_topo *topo = failure.repair->topo;
	const struct isis_spt *spt = isis_topo_spt(topo, ISIS_L1, failure.survey->spt->topology);
	const struct isis_node *from = isis_node_find(topo, ISIS_L1, from_id);
	const struct isis_node *to = isis_node_find(topo, ISIS_L1, to_id);
	const struct isis_survey *survey = isis_survey_of(failure.repair, spt);
	const struct isis_escape *escape;

	if (!from || !from->reached || !to || !survey->escapes)
		return false;
	failure.survey = survey;
	for (failure.hop = 0; failure.hop < spt->first_hop_count; failure.hop++) {
		if (spt->first_hops[failure.hop].ifindex != failed->ifindex ||
		    spt->first_hops[failure.hop].system_id != failed->system_id)
			continue;
		escape = &survey->escapes[failure.hop];
		return escape->known &&
		       (failure.protect == ISIS_PROTECT_LINK || escape->to_neighbor) &&
		       isis_path_is_safe(&failure, from->vertex,
					 cost_between(&failure, from->vertex, to->vertex),
					 isis_cost_at(survey, survey->from_self, to->vertex));
	}
	/* Level 1 does not use the link, but it may use a LAN or a router that fails with it. */
	return !failed->lan_id && (failure.protect == ISIS_PROTECT_LINK ||
				   !isis_topo_reaches(topo, ISIS_L1, failed->system_id));
}

/* The label at the router @from for the node SID of @to, if that is safe. */
static bool node_label(const struct walk *walk, u32 from, u32 to, u32 *label)
{
	const struct isis_failure *failure = walk->failure;
	const struct isis_repair *repair = failure->repair;
	u32 near = walk->path[from], far = walk->path[to], i;
	enum isis_level level = failure->survey->spt->level;
	const struct isis_node *node = isis_node_find(repair->topo, level, id_at(walk, to));
	struct isis_node_sid sid;
	struct isis_cursor srgb;

	if (!node || !repair->ops->node_sid(repair->core, node, walk->family, &sid))
		return false;
	if (sid.level == level ?
	    !isis_path_is_safe(failure, near, walk->cost[far] - walk->cost[near],
			       failure->survey->from_self[far]) :
	    sid.level != ISIS_L1 || !is_safe_at_level_1(walk, id_at(walk, from), node->id))
		return false;

	/* Each router on the way needs a label for it. We push the last that is looked up. */
	for (i = to; i-- > from;)
		if (!isis_id_pseudonode(id_at(walk, i)) &&
		    !(isis_lsdb_capability(walk->db, id_at(walk, i), ISIS_CAPABILITY_SUB_SRGB,
					   &srgb) &&
		      isis_label_block_lookup(srgb, sid.index, label)))
			return false;
	return true;
}

/* Over the cheapest link from @id to @far_end, which is a pseudonode if there is a @member. */
static bool adjacency_label(const struct walk *walk, u64 id, u64 far_end, u64 member, u32 *label)
{
	u16 mt_id = isis_topology_mt_id(walk->failure->survey->spt->topology);
	const struct isis_lsp *lsp = isis_lsdb_first_fragment(walk->db, id);
	u32 least = ISIS_LINK_METRIC_MAX;
	struct isis_reach_iter iter;
	struct isis_link_reach link;

	for (; lsp; lsp = isis_lsp_next_fragment(lsp)) {
		iter = isis_reach_iter_of(isis_lsp_tlvs(lsp));
		while (isis_link_next(&iter, &link))
			if (link.neighbor == far_end && iter.mt_id == mt_id &&
			    link.metric < least &&
			    isis_adj_sid_find(link.subtlvs, walk->family, member, label))
				least = link.metric;
	}
	return least < ISIS_LINK_METRIC_MAX;
}

/* Returns the position at which one more segment from @from ends, or 0 if there is none. */
static u32 next_segment(const struct walk *walk, u32 from, u32 *label)
{
	u32 next = from + 1, goal, to;
	bool lan = isis_id_pseudonode(id_at(walk, next));

	for (goal = next; goal + 1 < walk->len; goal++)
		if (!isis_id_pseudonode(id_at(walk, goal)) && reaches_destination(walk, goal))
			break;
	for (to = goal; to > from; to--)
		if (!isis_id_pseudonode(id_at(walk, to)) && node_label(walk, from, to, label))
			return to;
	if (next + lan == walk->len ||
	    !adjacency_label(walk, id_at(walk, from), id_at(walk, next),
			     lan ? id_at(walk, next + 1) : 0, label))
		return 0;
	return next + lan;
}

/* The repair towards the advertiser @target, by which the destination costs @slack more. */
void isis_segments_find(const struct isis_failure *failure, enum isis_family family, u32 target,
			s64 slack, struct isis_backup *backup)
{
	const struct isis_detour *detour = isis_failure_detour(failure);
	const struct isis_topo *topo = failure->repair->topo;
	const struct isis_spt *spt = failure->survey->spt;
	struct walk walk = {
		failure, isis_spt_graph(topo, spt), topo->lsdb[spt->level], family, detour->cost,
		.slack = slack,
	};
	u32 index = trace_path(&walk, detour->parents, target), position = 0, label;
	struct isis_nexthop hop;

	/* The path may begin at a member of a LAN that only its DIS hears. */
	if (index == ISIS_NO_HOP || !(spt->first_hops[index].gateways & BIT(family)) ||
	    spt->first_hops[index].system_id != id_at(&walk, 0))
		return;
	hop = spt->first_hops[index].gateway[family];
	while (!reaches_destination(&walk, position)) {
		position = next_segment(&walk, position, &label);
		if (!position || !isis_encap_add_label(&hop.encap, label)) {
			backup->protection = position ? ISIS_PROTECTION_TOO_MANY_LABELS :
							ISIS_PROTECTION_NO_SID;
			return;
		}
	}
	backup->protection = hop.encap.count ? ISIS_PROTECTION_TI_LFA : ISIS_PROTECTION_LFA;
	backup->hop = hop;
	backup->last = id_at(&walk, position);
}

static u32 hash_all(struct isis_cursor tlvs, u8 type, u32 hash)
{
	struct isis_cursor value;

	while (isis_tlv_find(&tlvs, type, &value))
		hash = jhash(value.pos, value.left, hash);
	return hash;
}

/* Of all that a repair may take from an LSP besides its links. */
u32 isis_segments_digest(struct isis_cursor tlvs)
{
	struct isis_reach_iter iter = isis_reach_iter_of(tlvs);
	u32 hash = hash_all(tlvs, ISIS_TLV_CAPABILITY, 0);
	struct isis_prefix_reach reach;
	struct isis_link_reach link;
	struct isis_prefix_sid sid;

	while (isis_link_next(&iter, &link))
		hash = hash_all(link.subtlvs, ISIS_LINK_SUB_LAN_ADJ_SID,
				hash_all(link.subtlvs, ISIS_LINK_SUB_ADJ_SID, hash));
	iter = isis_reach_iter_of(tlvs);
	while (isis_prefix_next(&iter, &reach))
		while (isis_prefix_sid_next(&reach.subtlvs, &sid))
			if (sid.flags & ISIS_PREFIX_SID_N)
				hash = jhash_3words(sid.index, sid.flags, reach.metric, hash);
	return hash;
}
