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

static int run_from(const struct isis_topo *topo, struct isis_spt *spt,
		    const struct isis_first_hop *hops, u32 count)
{
	const struct isis_core_config *config = topo->core->config;
	const struct isis_node *self = isis_node_find(topo, spt->level, config->system_id);
	const struct isis_graph *graph = isis_spt_graph(topo, spt);
	struct own_query own = { .topo = topo, .spt = spt };
	struct isis_query *query = &own.query;
	int turns;

	query->root = self ? self->vertex : ISIS_NO_VERTEX;
	query->hop_count = count;
	query->max_distance = config->metric_style == ISIS_METRIC_NARROW ? ISIS_NARROW_PATH_MAX :
									   ISIS_PATH_METRIC_MAX;
	if (spt->level == ISIS_L2 && topo->proxy_id) {
		query->inside = find_inside(topo, graph);
		query->far_end = outside_neighbor;
		if (!query->inside)
			return -ENOMEM;
	}
	query->seeds = isis_seeds_make(topo, spt, hops, query);
	turns = query->seeds ? isis_spf(graph, query, &spt->tree) : -ENOMEM;
	kvfree(query->seeds);
	kvfree(query->inside);
	return turns;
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
