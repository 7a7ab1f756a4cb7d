// SPDX-License-Identifier: GPL-2.0
/* The nodes that the LSPs describe, and which of them SPF has reached. */
#include "core/memory.h"
#include "topology/internal.h"
#include "wire/reach.h"
#include "wire/scope.h"

/* The first whose ID is @id or above. */
struct isis_node *isis_node_seek(const struct isis_topo *topo, enum isis_level level, u64 id)
{
	struct rb_node *rb = topo->level[level].nodes.rb_node;
	struct isis_node *above = NULL;

	while (rb) {
		struct isis_node *node = rb_entry(rb, struct isis_node, rb);

		if (node->id == id)
			return node;
		if (node->id > id)
			above = node;
		rb = node->id > id ? rb->rb_left : rb->rb_right;
	}
	return above;
}

struct isis_node *isis_node_find(const struct isis_topo *topo, enum isis_level level, u64 id)
{
	struct isis_node *node = isis_node_seek(topo, level, id);

	return node && node->id == id ? node : NULL;
}

/* The vertex of the node @id in the tree's graph, if that lists @neighbor. */
u32 isis_vertex_listing(const struct isis_topo *topo, const struct isis_spt *spt, u64 id,
			u64 neighbor)
{
	const struct isis_node *node = isis_node_find(topo, spt->level, id);
	const struct isis_graph *graph = isis_spt_graph(topo, spt);

	if (!node || node->vertex >= graph->capacity ||
	    !isis_graph_edge(graph, node->vertex, neighbor))
		return ISIS_NO_VERTEX;
	return node->vertex;
}

static bool node_less(struct rb_node *a, const struct rb_node *b)
{
	return rb_entry(a, struct isis_node, rb)->id < rb_entry(b, struct isis_node, rb)->id;
}

/* @node is all zeros. False without memory. */
bool isis_node_add(struct isis_topo *topo, struct isis_node *node, enum isis_level level, u64 id)
{
	if (xa_alloc(&topo->level[level].vertices, &node->vertex, node, xa_limit_31b, ISIS_GFP))
		return false;
	node->id = id;
	node->level = level;
	INIT_LIST_HEAD(&node->relink);
	INIT_LIST_HEAD(&node->scoped);
	rb_add(&node->rb, &topo->level[level].nodes, node_less);
	topo->version++;
	return true;
}

void isis_node_del(struct isis_topo *topo, struct isis_node *node)
{
	struct isis_topo_level *level = &topo->level[node->level];
	int i;

	for (i = 0; i < ISIS_TOPOLOGIES; i++)
		if (node->vertex < level->graph[i].capacity)
			isis_graph_reset_vertex(&level->graph[i], node->vertex, 0);
	for (i = 0; i < ISIS_TREES; i++)
		if (topo->trees[i].level == node->level)
			isis_tree_forget(&topo->trees[i].tree, node->vertex);
	list_del(&node->relink);
	list_del(&node->scoped);
	xa_erase(&level->vertices, node->vertex);
	rb_erase(&node->rb, &level->nodes);
	topo->version++;
}

static const struct isis_lsp *scoped_from(const struct isis_lsp *lsp)
{
	while (lsp && !(lsp->read_as & ISIS_READ_SCOPED))
		lsp = isis_lsp_next_fragment(lsp);
	return lsp;
}

static const struct isis_lsp *first_scoped(const struct isis_topo *topo,
					   const struct isis_node *node)
{
	return scoped_from(isis_lsdb_first_fragment(topo->lsdb[node->level], node->id));
}

static u8 read_as(const struct isis_topo *topo, const struct isis_lsp *lsp)
{
	struct isis_reach_iter iter = isis_reach_iter_of(isis_lsp_tlvs(lsp));
	struct isis_link_reach link;
	u8 bits = ISIS_READ_LIVE;

	if (isis_link_next(&iter, &link))
		bits |= ISIS_READ_LINKS;
	if (isis_id_system(lsp->id) != topo->core->config->system_id &&
	    isis_has_domain_scope(isis_lsp_tlvs(lsp)))
		bits |= ISIS_READ_SCOPED;
	return bits;
}

/* The caller has read a new version of @lsp; or, unless @live, it is purged or gone. */
void isis_node_note_lsp(struct isis_topo *topo, struct isis_node *node, struct isis_lsp *lsp,
			bool live)
{
	u8 either = lsp->read_as;

	lsp->read_as = live ? read_as(topo, lsp) : 0;
	either |= lsp->read_as;
	if (either & ISIS_READ_SCOPED) {
		list_del_init(&node->scoped);
		if (first_scoped(topo, node))
			list_add_tail(&node->scoped, &topo->level[node->level].scoped);
		topo->ops->scoped(topo->core);
	}
	if ((either & ISIS_READ_LINKS || !isis_id_fragment(lsp->id)) && list_empty(&node->relink)) {
		list_add_tail(&node->relink, &topo->relink);
		topo->ops->wake(topo->core);
	}
}

static bool node_reached(const struct isis_topo *topo, const struct isis_node *node)
{
	return node->reached || node->id == topo->core->config->system_id;
}

/* After an SPF. */
void isis_nodes_update_reached(struct isis_topo *topo, enum isis_level level)
{
	int topology;
	bool reached;

	isis_for_each_node(topo, level) {
		reached = false;
		for (topology = 0; topology < isis_topo_count(topo); topology++)
			reached |= isis_node_distance(topo, node, topology) != ISIS_UNREACHABLE;
		if (reached == node->reached)
			continue;
		node->reached = reached;
		topo->ops->reachability(topo->core, level, node->id);
	}
	if (!list_empty(&topo->level[level].scoped))
		topo->ops->scoped(topo->core);
}

/* Whether the last SPF reached, in any topology, the node that the LSP @id belongs to. */
bool isis_topo_reaches(const struct isis_topo *topo, enum isis_level level, u64 id)
{
	const struct isis_node *node = isis_node_find(topo, level, isis_id_node(id));

	return node && node_reached(topo, node);
}

/* ISO 10589 7.2.9.2. A router that level 1 reaches is in our area, whatever its addresses. */
bool isis_topo_reaches_other_area(const struct isis_topo *topo, enum isis_topology topology)
{
	isis_for_each_node(topo, ISIS_L2)
		if (node->foreign && isis_node_distance(topo, node, topology) != ISIS_UNREACHABLE &&
		    !isis_topo_reaches(topo, ISIS_L1, node->id))
			return true;
	return false;
}

/* The LSPs of reachable systems that have a TLV of domain scope, until @visit returns false. */
bool isis_topo_visit_scoped(const struct isis_topo *topo, enum isis_level level,
			    isis_lsp_visitor visit, void *data)
{
	const struct isis_node *node;
	const struct isis_lsp *lsp;

	list_for_each_entry(node, &topo->level[level].scoped, scoped) {
		lsp = node_reached(topo, node) ? first_scoped(topo, node) : NULL;
		for (; lsp; lsp = scoped_from(isis_lsp_next_fragment(lsp)))
			if (!visit(lsp, data))
				return false;
	}
	return true;
}
