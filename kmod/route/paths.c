// SPDX-License-Identifier: GPL-2.0
/* Running SPF for a level from its adjacencies, and passing on what changed to the routes. */
#include "core/memory.h"
#include "core/trace.h"
#include "origin/origin.h"
#include "route/internal.h"
#include "router/notify.h"
#include "wire/reach.h"

/* An SPF that is due within this time may find a node again that the last one lost. */
#define CUT_OFF_SPF_WAIT_MS 250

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
				edge->to = isis_vertex_listing(rib, ISIS_L2, graph, edge->id,
							       proxy_id);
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
	u32 reached;

	if (proxied)
		join_outside(rib, graph, true);
	input.seed_count = isis_seeds_put(rib, level, topology, seeds);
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

		if (!(hop->gateways & BIT(family)) ||
		    gateway_listed(rib->gateways, count, &hop->gateway[family]))
			continue;
		rib->gateways[count++] = hop->gateway[family];
		if (count == rib->router->config.max_paths)
			break;
	}
	*set = count ? isis_hopset_get(rib->router->fib, family, rib->gateways, count) : NULL;
	return count && !*set ? -ENOMEM : 0;
}

/* Nodes that follow each other mostly have the same first hops. */
struct hopset_memo {
	const unsigned long *hops;
	struct isis_hopset *set;
	u32 first_metric;
};

static u32 least_metric(const struct isis_rib_level *level, enum isis_family family,
			enum isis_topology topology, const unsigned long *hops)
{
	u32 least = U32_MAX, index;

	for_each_set_bit(index, hops, level->first_hop_count)
		if (level->first_hops[index].gateways & BIT(family))
			least = min(least, level->first_hops[index].metric[topology]);
	return least;
}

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
	memo->first_metric = least_metric(&rib->level[node->level], family, topology, hops);
	return isis_paths_hopset(rib, node->level, family, hops, &memo->set);
}

static void mark_fragment_stale(struct isis_rib *rib, struct isis_fragment *fragment,
				enum isis_family family, bool bundled_too)
{
	struct isis_advert *advert;
	u32 i;

	for (i = 0; i < fragment->advert_count; i++) {
		advert = &fragment->adverts[i];
		if (!advert->route || (advert->bundled && !bundled_too) ||
		    advert->route->fib.prefix.family != family)
			continue;
		advert->route->changed |= advert->bundled;
		isis_route_mark_stale(rib, advert->route);
	}
}

/* Routes in the node's bundle need no look, unless someone wants to hear of each. */
static void mark_routes_stale(struct isis_rib *rib, const struct isis_node *node,
			      enum isis_family family, bool bundled_too)
{
	struct isis_fragment *fragment;

	if ((!bundled_too || !node->bundled[family]) &&
	    node->advert_count == node->bundled[ISIS_IPV4] + node->bundled[ISIS_IPV6])
		return;
	for (fragment = node->fragments; fragment; fragment = fragment->next)
		mark_fragment_stale(rib, fragment, family, bundled_too);
	list_for_each_entry(fragment, &node->lingering, node_lingering)
		mark_fragment_stale(rib, fragment, family, bundled_too);
}

/* @node is reached now, or no longer. That decides whether it is a border of our area. */
void isis_twin_changed(struct isis_rib *rib, const struct isis_node *node, enum isis_family family)
{
	const struct isis_node *twin = isis_node_twin(rib, node);

	if (twin)
		mark_routes_stale(rib, twin, family, false);
}

/*
 * A link may only be moving to another fragment or another pseudonode. So the
 * routes that would have nowhere else to go stay for a moment, as prefixes do.
 */
static void aim_bundle(struct isis_rib *rib, struct isis_node *node, enum isis_family family,
		       bool same_hops)
{
	if (node->distance[family] == ISIS_UNREACHABLE && same_hops)
		isis_timer_reduce_ms(&rib->router->loop, &rib->cut_off_timer, ISIS_LINGER_MS);
	else
		isis_bundle_aim(node->bundle[family], node->hops[family]);
}

void isis_paths_release_cut_off(struct isis_timer *timer)
{
	struct isis_rib *rib = container_of(timer, struct isis_rib, cut_off_timer);
	ktime_t next_spf = isis_timer_deadline(&rib->spf_timer);
	struct isis_loop *loop = &rib->router->loop;
	struct isis_node *node;
	int family;

	rib->cut_off_extended = !rib->cut_off_extended && isis_timer_pending(&rib->spf_timer) &&
				ktime_ms_delta(next_spf, loop->now) < CUT_OFF_SPF_WAIT_MS;
	if (rib->cut_off_extended) {
		isis_timer_set(loop, timer, ktime_add_ms(next_spf, 1));
		return;
	}
	isis_for_each_level() {
		for (node = isis_node_first(rib, level); node; node = isis_node_next(node))
			for (family = 0; family < ISIS_FAMILIES; family++)
				if (node->bundle[family])
					isis_bundle_aim(node->bundle[family], node->hops[family]);
	}
	isis_routes_recheck_stranded(rib);
}

/* False if it is as it was. */
static bool take_path(struct isis_rib *rib, struct isis_node *node, enum isis_family family,
		      const struct hopset_memo *path)
{
	enum isis_topology topology = isis_family_topology(&rib->router->config, family);
	const struct isis_graph *graph = &rib->level[node->level].graph[topology];
	u32 inside = path->hops ? graph->vertices[node->vertex].inside_distance : 0;
	bool was_reached = node->distance[family] != ISIS_UNREACHABLE;
	u32 distance = isis_node_distance(rib, node, topology);

	if (path->set == node->hops[family] && distance == node->distance[family] &&
	    inside == node->inside_distance[family] &&
	    path->first_metric == node->first_metric[family])
		return false;
	if (was_reached != !!path->hops)
		isis_twin_changed(rib, node, family);
	isis_hopset_put(node->hops[family]);
	node->hops[family] = isis_hopset_hold(path->set);
	node->distance[family] = distance;
	node->inside_distance[family] = inside;
	node->first_metric[family] = path->first_metric;
	return true;
}

static bool update_nodes(struct isis_rib *rib, enum isis_level level, enum isis_family family,
			 bool same_hops)
{
	enum isis_topology topology = isis_family_topology(&rib->router->config, family);
	bool each_route = rib->leaked_levels & BIT(level) || rib->stranded_routes ||
			  isis_routes_have_listeners(rib->router);
	const struct hopset_memo no_path = {};
	struct hopset_memo memo = {};
	struct isis_node *node;
	bool reached, each;

	for (node = isis_node_first(rib, level); node; node = isis_node_next(node)) {
		reached = isis_node_distance(rib, node, topology) != ISIS_UNREACHABLE;
		if (reached && node_hopset(rib, node, family, &memo))
			return false;
		if (!take_path(rib, node, family, reached ? &memo : &no_path))
			continue;
		if (node->bundle[family])
			aim_bundle(rib, node, family, same_hops);
		each = each_route || isis_node_is_stranded(node, family);
		if (!each)
			rib->run.routes_changed += node->bundled[family];
		mark_routes_stale(rib, node, family, each);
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

	hops = isis_first_hops_read(rib, level, &count);
	if (!hops)
		return false;
	merged = bitmap_alloc(count + 1, ISIS_GFP);
	*seeds = kvmalloc_array(isis_seeds_max(rib, level, hops, count) + 1, sizeof(**seeds),
				ISIS_GFP);
	ok = merged && *seeds;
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
	bool same_hops = !isis_first_hops_differ(rib, level);
	struct isis_seed *seeds = NULL;
	bool ok = renew_first_hops(rib, level, &seeds);
	int topology;

	for (topology = 0; ok && topology < isis_rib_topologies(rib); topology++)
		run_spf(rib, level, topology, seeds);
	kvfree(seeds);
	isis_nodes_update_reached(rib, level);
	if (!list_empty(&rib->level[level].scoped))
		isis_origin_refresh(rib->router->origin);
	return ok && update_nodes(rib, level, ISIS_IPV4, same_hops) &&
	       update_nodes(rib, level, ISIS_IPV6, same_hops);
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

static bool is_attached(const struct isis_rib *rib, enum isis_topology topology)
{
	const struct isis_config *config = &rib->router->config;

	if (config->levels != ISIS_LEVELS_1_2 || config->attached == ISIS_ATTACHED_NEVER)
		return false;
	return config->attached == ISIS_ATTACHED_ALWAYS || reaches_other_area(rib, topology);
}

void isis_paths_update_attached(struct isis_rib *rib)
{
	struct isis_prefix everything = {};
	struct isis_route *route;
	u8 attached = 0;
	int topology;

	for (topology = 0; topology < isis_rib_topologies(rib); topology++)
		if (is_attached(rib, topology))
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
