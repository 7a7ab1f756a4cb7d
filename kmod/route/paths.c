// SPDX-License-Identifier: GPL-2.0
/* Running SPF for a level from its adjacencies, and passing on what changed to the routes. */
#include <linux/sort.h>

#include "circuit/circuit.h"
#include "events.h"
#include "memory.h"
#include "origin/origin.h"
#include "route/internal.h"
#include "trace.h"
#include "wire/reach.h"

/* Paths beyond maximum-paths are left out from the end of this order. */
static int first_hop_cmp(const void *a, const void *b)
{
	const struct isis_first_hop *x = a, *y = b;

	if (x->system_id != y->system_id)
		return x->system_id < y->system_id ? -1 : 1;
	return x->ifindex - y->ifindex ?: memcmp(x->gateway, y->gateway, sizeof(x->gateway));
}

static void first_hop_set(struct isis_first_hop *hop, const struct isis_adj *adj,
			  enum isis_level level)
{
	const struct isis_circuit *circuit = adj->circuit;

	hop->system_id = adj->system_id;
	hop->own_id = circuit->port.system_id;
	hop->lan_id = circuit->lan_id[level];
	hop->ifindex = circuit->dev->ifindex;
	hop->metric = isis_circuit_metric(&circuit->config, level);
	hop->topologies = isis_adj_topologies(adj);
	hop->gateways = adj->gateways & circuit->families;
	memcpy(hop->gateway, adj->gateway, sizeof(hop->gateway));
}

/* With NULL @hops it only counts. */
static u32 read_first_hops(const struct isis_rib *rib, enum isis_level level,
			   struct isis_first_hop *hops)
{
	const struct isis_circuit *circuit;
	const struct isis_adj *adj;
	u32 count = 0;

	list_for_each_entry(circuit, &rib->router->circuits->list, list) {
		if (isis_circuit_metric(&circuit->config, level) == ISIS_LINK_METRIC_MAX ||
		    (circuit->lan && !circuit->lan_id[level]))
			continue;
		list_for_each_entry(adj, &circuit->adjacencies, list) {
			if (hops && isis_adj_is_up(adj, level))
				first_hop_set(&hops[count], adj, level);
			count += isis_adj_is_up(adj, level);
		}
	}
	return count;
}

static struct isis_first_hop *first_hops_now(const struct isis_rib *rib, enum isis_level level,
					     u32 *count)
{
	struct isis_first_hop *hops;

	*count = read_first_hops(rib, level, NULL);
	hops = kvcalloc(*count + 1, sizeof(*hops), ISIS_GFP);
	if (hops)
		sort(hops, read_first_hops(rib, level, hops), sizeof(*hops), first_hop_cmp, NULL);
	return hops;
}

/* From those of the last SPF. Returns 1, 0 or -ENOMEM. */
int isis_first_hops_differ(struct isis_rib *rib, enum isis_level level)
{
	const struct isis_rib_level *last = &rib->level[level];
	struct isis_first_hop *hops;
	bool differ;
	u32 count;

	hops = first_hops_now(rib, level, &count);
	if (!hops)
		return -ENOMEM;
	differ = count != last->first_hop_count ||
		 (count && memcmp(hops, last->first_hops, count * sizeof(*hops)));
	kvfree(hops);
	return differ;
}

/* The vertex of the node @id, if that lists @neighbor. */
static u32 vertex_listing(const struct isis_rib *rib, enum isis_level level,
			  const struct isis_graph *graph, u64 id, u64 neighbor)
{
	const struct isis_node *node = isis_node_find(rib, level, id);

	if (!node || node->vertex >= graph->capacity ||
	    !isis_graph_edge(graph, node->vertex, neighbor))
		return ISIS_NO_VERTEX;
	return node->vertex;
}

/* The two-way check on the first hop. Returns how many of its two seeds it gives. */
static u32 seed_hop(const struct isis_rib *rib, enum isis_level level, enum isis_topology topology,
		    u32 index, struct isis_seed *seeds)
{
	const struct isis_first_hop *hop = &rib->level[level].first_hops[index];
	const struct isis_graph *graph = &rib->level[level].graph[topology];
	const struct isis_edge *edge;
	bool inside;
	u32 vertex;

	if (!(hop->topologies & BIT(topology)))
		return 0;
	vertex = vertex_listing(rib, level, graph, hop->lan_id ?: hop->system_id, hop->own_id);
	if (vertex == ISIS_NO_VERTEX)
		return 0;
	inside = graph->vertices[vertex].inside;
	seeds[0] = (struct isis_seed){ vertex, hop->metric, hop->lan_id ? ISIS_NO_HOP : index,
				       inside };
	if (!hop->lan_id)
		return 1;

	edge = isis_graph_edge(graph, vertex, hop->system_id);
	if (!edge || edge->to == ISIS_NO_VERTEX)
		return 1;
	seeds[1] = (struct isis_seed){ edge->to, hop->metric + edge->metric, index, inside };
	return 2;
}

/*
 * RFC 9666 3.2. An outside router lists the proxy where an edge router lists it,
 * and that passes the two-way check while @on. The way back in is never needed.
 */
static void join_outside(struct isis_rib *rib, struct isis_graph *graph, bool on)
{
	u64 proxy_id = rib->router->proxy.system_id;
	struct isis_vertex *vertex;
	struct isis_edge *edge;
	u32 i, far;

	for (i = 0; i < graph->capacity; i++) {
		vertex = &graph->vertices[i];
		vertex->inside = on && vertex->id && isis_node_is_inside(rib->router, vertex->id);
		for (edge = vertex->edges; edge < vertex->edges + vertex->edge_count; edge++) {
			far = edge->to;
			if (far == ISIS_NO_VERTEX && vertex->inside)
				edge->to = vertex_listing(rib, ISIS_L2, graph, edge->id, proxy_id);
			else if (!on && far != ISIS_NO_VERTEX &&
				 !isis_graph_edge(graph, far, vertex->id))
				edge->to = ISIS_NO_VERTEX;
		}
	}
}

static void run_spf(struct isis_rib *rib, enum isis_level level, enum isis_topology topology,
		    struct isis_seed *seeds)
{
	struct isis_rib_level *rib_level = &rib->level[level];
	struct isis_spf_input input = {
		.seeds = seeds,
		.hop_count = rib_level->first_hop_count,
		.max_distance = rib->router->config.metric_style == ISIS_METRIC_NARROW ?
				ISIS_NARROW_PATH_MAX : ISIS_PATH_METRIC_MAX,
	};
	bool proxied = level == ISIS_L2 && rib->router->proxy.system_id;
	struct isis_graph *graph = &rib_level->graph[topology];
	u32 reached, i;

	if (proxied)
		join_outside(rib, graph, true);
	for (i = 0; i < input.hop_count; i++)
		input.seed_count += seed_hop(rib, level, topology, i, seeds + input.seed_count);
	reached = isis_spf(graph, &input);
	if (proxied)
		join_outside(rib, graph, false);
	trace_isis_spf(level + 1, isis_topology_mt_id(topology), reached);
}

static bool gateway_listed(const struct isis_gateway *gateways, u32 count,
			   const struct isis_gateway *gateway)
{
	while (count--)
		if (!memcmp(&gateways[count], gateway, sizeof(*gateway)))
			return true;
	return false;
}

/* Gives the caller a reference, or NULL if none of @hops carries @family. */
int isis_paths_hopset(struct isis_rib *rib, enum isis_level level, enum isis_family family,
		      const unsigned long *hops, struct isis_hopset **set)
{
	const struct isis_rib_level *rib_level = &rib->level[level];
	u32 count = 0, index;

	for_each_set_bit(index, hops, rib_level->first_hop_count) {
		const struct isis_first_hop *hop = &rib_level->first_hops[index];
		struct isis_gateway *gateway = &rib->gateways[count];

		if (!(hop->gateways & BIT(family)))
			continue;
		gateway->ifindex = hop->ifindex;
		memcpy(gateway->addr, hop->gateway[family], sizeof(gateway->addr));
		if (!gateway_listed(rib->gateways, count, gateway) &&
		    ++count == rib->router->config.max_paths)
			break;
	}
	*set = count ? isis_hopset_get(rib->router->fib, family, rib->gateways, count) : NULL;
	return count && !*set ? -ENOMEM : 0;
}

/* Nodes that follow each other mostly have the same first hops. */
struct hopset_memo {
	const unsigned long *hops;
	struct isis_hopset *set;
};

static int node_hopset(struct isis_rib *rib, const struct isis_node *node, enum isis_family family,
		       struct hopset_memo *memo)
{
	enum isis_topology topology = isis_family_topology(&rib->router->config, family);
	const struct isis_graph *graph = &rib->level[node->level].graph[topology];
	const unsigned long *hops = isis_graph_hops(graph, node->vertex);

	if (memo->hops && bitmap_equal(hops, memo->hops, rib->level[node->level].first_hop_count))
		return 0;
	isis_hopset_put(memo->set);
	memo->hops = hops;
	return isis_paths_hopset(rib, node->level, family, hops, &memo->set);
}

/* Routes in the node's bundle need no look, unless someone wants to hear of each. */
static void mark_routes_stale(struct isis_rib *rib, const struct isis_node *node,
			      enum isis_family family, bool bundled_too)
{
	struct isis_fragment *fragment;
	struct isis_advert *advert;
	u32 i;

	if (!bundled_too &&
	    node->advert_count == node->bundled[ISIS_IPV4] + node->bundled[ISIS_IPV6])
		return;
	for (fragment = node->fragments; fragment; fragment = fragment->next) {
		for (i = 0; i < fragment->advert_count; i++) {
			advert = &fragment->adverts[i];
			if ((advert->bundled && !bundled_too) ||
			    advert->route->fib.prefix.family != family)
				continue;
			advert->route->changed |= advert->bundled;
			isis_route_mark_stale(rib, advert->route);
		}
	}
}

static bool update_nodes(struct isis_rib *rib, enum isis_level level, enum isis_family family)
{
	enum isis_topology topology = isis_family_topology(&rib->router->config, family);
	bool each_route = rib->leaked_levels & BIT(level) ||
			  isis_routes_have_listeners(rib->router);
	const struct isis_vertex *vertices = rib->level[level].graph[topology].vertices;
	struct hopset_memo memo = {};
	struct isis_hopset *set;
	struct isis_node *node;
	u32 distance, inside;

	for (node = isis_node_first(rib, level); node; node = isis_node_next(node)) {
		distance = isis_node_distance(rib, node, topology);
		if (distance != ISIS_UNREACHABLE && node_hopset(rib, node, family, &memo))
			return false;
		set = distance != ISIS_UNREACHABLE ? memo.set : NULL;
		if (!set)
			distance = ISIS_UNREACHABLE;
		inside = set ? vertices[node->vertex].inside_distance : 0;
		if (set == node->hops[family] && distance == node->distance[family] &&
		    inside == node->inside_distance[family])
			continue;

		isis_hopset_put(node->hops[family]);
		node->hops[family] = isis_hopset_hold(set);
		node->distance[family] = distance;
		node->inside_distance[family] = inside;
		if (node->bundle[family])
			isis_bundle_aim(node->bundle[family], set);
		if (!each_route)
			rib->run.routes_changed += node->bundled[family];
		mark_routes_stale(rib, node, family, each_route);
	}
	isis_hopset_put(memo.set);
	return true;
}

/* All that SPF needs is allocated first, so that the old results outlive a failure. */
static bool renew_first_hops(struct isis_rib *rib, enum isis_level level, struct isis_seed **seeds)
{
	struct isis_rib_level *rib_level = &rib->level[level];
	struct isis_first_hop *hops;
	unsigned long *merged;
	int topology;
	bool ok;
	u32 count;

	hops = first_hops_now(rib, level, &count);
	merged = bitmap_alloc(count + 1, ISIS_GFP);
	*seeds = kvmalloc_array(2 * count + 1, sizeof(**seeds), ISIS_GFP);
	ok = hops && merged && *seeds;
	for (topology = 0; ok && topology < isis_rib_topologies(rib); topology++)
		ok = isis_spf_reserve(&rib_level->graph[topology], count);
	if (ok) {
		swap(hops, rib_level->first_hops);
		swap(merged, rib_level->merged_hops);
		rib_level->first_hop_count = count;
	}
	kvfree(hops);
	bitmap_free(merged);
	return ok;
}

/* False without memory. No route may be selected then until it has succeeded. */
bool isis_paths_compute(struct isis_rib *rib, enum isis_level level)
{
	struct isis_seed *seeds;
	bool ok = renew_first_hops(rib, level, &seeds);
	int topology;

	for (topology = 0; ok && topology < isis_rib_topologies(rib); topology++)
		run_spf(rib, level, topology, seeds);
	kvfree(seeds);
	isis_nodes_update_reached(rib, level);
	if (!list_empty(&rib->level[level].scoped))
		isis_origin_refresh(rib->router->origin);
	return ok && update_nodes(rib, level, ISIS_IPV4) && update_nodes(rib, level, ISIS_IPV6);
}

/* ISO 10589 7.2.9.2. A router that level 1 reaches is in our area, whatever its addresses. */
static bool reaches_other_area(const struct isis_rib *rib, enum isis_topology topology)
{
	const struct isis_node *node;

	for (node = isis_node_first(rib, ISIS_L2); node; node = isis_node_next(node))
		if (node->foreign && isis_node_distance(rib, node, topology) != ISIS_UNREACHABLE &&
		    !isis_rib_reaches(rib, ISIS_L1, node->id))
			return true;
	return false;
}

void isis_paths_update_attached(struct isis_rib *rib)
{
	struct isis_prefix everything = {};
	struct isis_route *route;
	u8 attached = 0;
	int topology;

	for (topology = 0; topology < isis_rib_topologies(rib); topology++)
		if (rib->router->config.levels == ISIS_LEVELS_1_2 &&
		    reaches_other_area(rib, topology))
			attached |= BIT(topology);
	if (attached == rib->attached)
		return;

	rib->attached = attached;
	isis_origin_refresh(rib->router->origin);
	for (; everything.family < ISIS_FAMILIES; everything.family++) {
		route = isis_rib_find(rib, &everything);
		if (route)
			isis_route_mark_stale(rib, route);
	}
}
