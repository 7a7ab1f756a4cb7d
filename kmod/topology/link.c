// SPDX-License-Identifier: GPL-2.0
/* Reading a node's links into the graphs. */
#include <linux/mm.h>

#include "core/memory.h"
#include "topology/internal.h"
#include "wire/reach.h"
#include "wire/te.h"

#define EDGES_PER_LOOK 64	/* at the clock */

/* A pseudonode's links cost nothing, by any metric. */
static struct isis_edge edge_of(const struct isis_node *node, const struct isis_link_reach *link)
{
	u32 absent = isis_id_pseudonode(node->id) ? 0 : ISIS_NO_METRIC;
	struct isis_edge edge = { link->neighbor, { link->metric, absent, absent } };
	struct isis_link_info info;

	if (!link->subtlvs.left)
		return edge;
	memset(&info, 0, sizeof(info));
	isis_link_info_read(&info, link->subtlvs);
	if (info.attrs.has & ISIS_LINK_HAS_METRIC)
		edge.metric[ISIS_EDGE_TE] = info.attrs.metric;
	if (info.attrs.has & ISIS_LINK_HAS_DELAY)
		edge.metric[ISIS_EDGE_DELAY] = info.attrs.delay;
	edge.admin_group = info.attrs.admin_group;
	edge.link_id = info.key.local_id;
	if (!edge.link_id)
		memcpy(&edge.link_id, info.key.local.of[ISIS_IPV4], sizeof(edge.link_id));
	return edge;
}

/* With NULL @edges it only counts. RFC 5120 6: a pseudonode's links are in every topology. */
static u32 read_edges(const struct isis_lsp *zero, const struct isis_node *node,
		      enum isis_topology topology, struct isis_edge *edges)
{
	u16 mt_id = isis_id_pseudonode(node->id) ? ISIS_MT_STANDARD : isis_topology_mt_id(topology);
	const struct isis_lsp *lsp;
	struct isis_reach_iter iter;
	struct isis_link_reach link;
	u32 count = 0;

	for (lsp = zero; lsp; lsp = isis_lsp_next_fragment(lsp)) {
		/* Only an LSP that was read with links is sure to have us read them again. */
		if (!(lsp->read_as & ISIS_READ_LINKS))
			continue;
		iter = isis_reach_iter_of(isis_lsp_tlvs(lsp));
		while (isis_link_next(&iter, &link)) {
			if (iter.mt_id != mt_id || link.metric == ISIS_LINK_METRIC_MAX ||
			    link.neighbor == node->id)
				continue;
			if (edges)
				edges[count] = edge_of(node, &link);
			count++;
		}
	}
	return count;
}

/* What fragment 0 says of the node in one topology. */
struct role {
	const struct isis_lsp *zero;	/* NULL if it has no links there */
	bool overloaded;
};

static void report_change(const struct isis_topo *topo, const struct isis_vertex *vertex,
			  struct role role, const struct isis_edge *edges, u32 count)
{
	struct isis_link_change change = { vertex->id };

	if (vertex->overloaded == role.overloaded)
		change = isis_vertex_change(vertex, edges, count);
	topo->ops->link(topo->core, &change);
}

/* Adds its work to @read. Returns 1 if paths may have changed, 0 if not, or -ENOMEM. */
static int relink_vertex(struct isis_topo *topo, struct isis_node *node,
			 enum isis_topology topology, struct role role, u32 *read)
{
	struct isis_graph *graph = &topo->level[node->level].graph[topology];
	u32 count = read_edges(role.zero, node, topology, NULL), i;
	struct isis_edge *edges = NULL;
	const struct isis_node *far;
	struct isis_vertex *vertex;
	bool changed;

	*read += count + 1;
	if (!isis_graph_reserve(graph, node->vertex))
		return -ENOMEM;
	if (count) {
		edges = kvmalloc_array(count, sizeof(*edges), ISIS_GFP);
		if (!edges)
			return -ENOMEM;
		isis_edges_sort(edges, read_edges(role.zero, node, topology, edges));
	}

	vertex = &graph->vertices[node->vertex];
	changed = vertex->overloaded != role.overloaded ||
		  !isis_vertex_has_cheapest(vertex, edges, count);
	vertex->id = node->id;
	if (changed && topo->watch_links)
		report_change(topo, vertex, role, edges, count);
	vertex->overloaded = role.overloaded;
	if (isis_vertex_has_edges(vertex, edges, count)) {
		kvfree(edges);
		return changed;
	}
	for (i = 0; i < count; i++) {
		far = isis_node_find(topo, node->level, edges[i].id);
		edges[i].to = far && far->vertex < graph->capacity ? far->vertex : ISIS_NO_VERTEX;
	}
	isis_graph_set_edges(graph, node->vertex, edges, count);
	return changed;
}

static struct role role_in(const struct isis_lsp *zero, const struct isis_system *system,
			   enum isis_topology topology)
{
	/* RFC 3719 12: a pseudonode is never overloaded. */
	if (!zero || isis_id_pseudonode(zero->id))
		return (struct role){ zero };
	if (!(system->topologies & BIT(topology)))
		return (struct role){};
	return (struct role){ zero, topology == ISIS_TOPOLOGY_IPV6 ?
				    system->ipv6_bits & ISIS_MT_OVERLOAD :
				    zero->flags & ISIS_LSP_OVERLOAD };
}

/* Asks for an SPF only if what SPF looks at has changed. False without memory. */
static bool relink(struct isis_topo *topo, struct isis_node *node, u32 *read)
{
	const struct isis_lsp *zero = isis_lsdb_find(topo->lsdb[node->level], node->id);
	const struct isis_core_config *config = topo->core->config;
	struct isis_system system = {};
	bool foreign, changed;
	int topology, ret = 0;

	/*
	 * ISO 10589 7.2.5: without fragment 0 the others do not count. One that we
	 * have not read may be purged before we do, and nothing would tell us.
	 * RFC 9666 3.2 has the Proxy LSP ignored.
	 */
	if (zero && (zero->purged || !zero->read_as || node->id == topo->proxy_id))
		zero = NULL;
	if (zero)
		isis_system_parse(isis_lsp_tlvs(zero), &system);
	foreign = system.areas.count && !isis_areas_overlap(&system.areas, &config->areas);
	changed = foreign != node->foreign;
	node->foreign = foreign;
	node->attached = (zero && zero->flags & ISIS_LSP_ATTACHED ? BIT(ISIS_TOPOLOGY_STANDARD) :
								    0) |
			 (system.ipv6_bits & ISIS_MT_ATTACHED ? BIT(ISIS_TOPOLOGY_IPV6) : 0);

	for (topology = 0; ret >= 0 && topology < isis_topo_count(topo); topology++) {
		ret = relink_vertex(topo, node, topology, role_in(zero, &system, topology), read);
		changed |= ret > 0;
	}
	topo->version += changed;
	/* Our own paths start from the adjacencies. Our edges are for trees with another root. */
	if (changed && node->id != config->system_id)
		isis_spf_schedule(topo, node->level, ISIS_CAUSE_LSP, node->id);
	if (ret >= 0)
		list_del_init(&node->relink);
	return ret >= 0;
}

/* One step's worth of the nodes whose LSPs have changed. False without memory. */
bool isis_topo_read_links(struct isis_topo *topo)
{
	ktime_t began = list_empty(&topo->relink) ? 0 : ktime_get();
	struct isis_node *node;
	u32 read = 0;

	while ((node = list_first_entry_or_null(&topo->relink, struct isis_node, relink))) {
		if (!relink(topo, node, &read))
			return false;
		if (read < EDGES_PER_LOOK)
			continue;
		if (isis_part_over(began))
			break;
		read = 0;
	}
	return true;
}
