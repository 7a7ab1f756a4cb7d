// SPDX-License-Identifier: GPL-2.0
/* Computing one of our own trees: the query that starts from the adjacencies. */
#include <linux/mm.h>

#include "core/memory.h"
#include "core/trace.h"
#include "topology/internal.h"
#include "wire/reach.h"

struct own_query {
	struct isis_query query;
	const struct isis_topo *topo;
	const struct isis_spt *spt;
};

/* RFC 9666 3.2: an outside router lists the proxy where an edge router lists it. */
static u32 outside_neighbor(const struct isis_query *query, const struct isis_edge *edge)
{
	const struct own_query *own = container_of(query, struct own_query, query);

	return isis_vertex_listing(own->topo, own->spt, edge->id, own->topo->proxy_id);
}

static unsigned long *find_inside(const struct isis_topo *topo, const struct isis_graph *graph)
{
	unsigned long *inside = kvcalloc(BITS_TO_LONGS(graph->capacity) + 1, sizeof(*inside),
					 ISIS_GFP);
	u32 i;

	for (i = 0; inside && i < graph->capacity; i++)
		if (graph->vertices[i].id &&
		    topo->ops->is_inside(topo->core, graph->vertices[i].id))
			__set_bit(i, inside);
	return inside;
}

/*
 * Runs @base on the graph of @spt, by the rules of our metric style and our proxied area.
 * If there are @hops, as many as its hop_count, it starts from those. Returns as isis_spf() does.
 */
int isis_spt_run(const struct isis_topo *topo, const struct isis_spt *spt,
		 const struct isis_query *base, const struct isis_first_hop *hops,
		 struct isis_tree *tree)
{
	bool narrow = topo->core->config->metric_style == ISIS_METRIC_NARROW;
	const struct isis_graph *graph = isis_spt_graph(topo, spt);
	struct own_query own = { *base, topo, spt };
	struct isis_query *query = &own.query;
	struct isis_seed *seeds = NULL;
	int turns = -ENOMEM;

	query->max_distance = narrow ? ISIS_NARROW_PATH_MAX : ISIS_PATH_METRIC_MAX;
	if (spt->level == ISIS_L2 && topo->proxy_id) {
		query->inside = find_inside(topo, graph);
		query->far_end = outside_neighbor;
		if (!query->inside)
			return -ENOMEM;
	}
	if (hops) {
		seeds = isis_seeds_make(topo, spt, hops, query);
		query->seeds = seeds;
	}
	if (seeds || !hops)
		turns = isis_spf(graph, query, tree);
	kvfree(seeds);
	kvfree(query->inside);
	return turns;
}

static int run_from(const struct isis_topo *topo, struct isis_spt *spt,
		    const struct isis_first_hop *hops, u32 count)
{
	const struct isis_node *self = isis_node_find(topo, spt->level,
						      topo->core->config->system_id);
	const struct isis_query query = {
		.root = self ? self->vertex : ISIS_NO_VERTEX,
		.hop_count = count,
	};

	return isis_spt_run(topo, spt, &query, hops, &spt->tree);
}

/* False without memory, and the tree is then as it was. */
bool isis_spt_compute(struct isis_topo *topo, struct isis_spt *spt)
{
	u32 count;
	struct isis_first_hop *hops = isis_first_hops_read(topo, spt->level, &count);
	int turns = hops ? run_from(topo, spt, hops, count) : -ENOMEM;

	if (turns >= 0) {
		trace_isis_spf(spt->level + 1, isis_topology_mt_id(spt->topology), turns);
		topo->computed |= BIT(spt->level);
		if (!isis_spt_has_first_hops(spt, hops, count))
			topo->new_first_hops |= BIT(spt->level);
		swap(hops, spt->first_hops);
		spt->first_hop_count = count;
	}
	kvfree(hops);
	return turns >= 0;
}
