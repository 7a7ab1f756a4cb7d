// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/te/igp.h"
#include "wire/reach.h"

static bool is_lan(const struct te_graph *graph, size_t node)
{
	return node != TE_NONE && te_node_is_lan(&graph->nodes[node]);
}

/* A LAN is inside if all its routers are. */
static void find_inside(struct te_igp *igp)
{
	const struct te_graph *graph = igp->graph;
	const struct te_link *link;
	bool proxied = false;
	size_t i;

	for (i = 0; i < graph->node_count; i++)
		proxied |= !!graph->nodes[i].proxy_id;
	for (i = 0; proxied && i < graph->node_count; i++)
		igp->inside[i] = graph->nodes[i].inside || is_lan(graph, i);
	te_for_each_link(link, graph)
		if (link->kind == TE_LINK_IGP && is_lan(graph, link->from) &&
		    !graph->nodes[link->to].inside)
			igp->inside[link->from] = false;
}

/* A pseudonode's links serve every topology (RFC 5120 3). */
static struct te_key ends_key(const struct te_graph *graph, size_t from, size_t to,
			      unsigned int level, u16 mt_id)
{
	return te_key_of(from, to, (is_lan(graph, from) ? 0 : mt_id) << 8 | level);
}

void te_igp_init(struct te_igp *igp, const struct te_graph *graph)
{
	const struct te_link *link;
	size_t i;

	*igp = (struct te_igp){ graph, te_fans_out(graph), te_fans_in(graph) };
	te_for_each_link(link, graph)
		if (link->kind == TE_LINK_IGP)
			te_index_add(&igp->by_ends,
				     ends_key(graph, link->from, link->to, link->levels,
					      link->mt_id), 0);
	te_index_sort(&igp->by_ends);
	igp->inside = array_new(graph->node_count, sizeof(*igp->inside));
	find_inside(igp);
	for (i = 0; i < TE_ROUTE_KINDS; i++)
		igp->ways[i] = array_new(graph->node_count, sizeof(*igp->ways[i]));
}

void te_igp_free(struct te_igp *igp)
{
	size_t i;

	te_fans_free(&igp->out);
	te_fans_free(&igp->in);
	te_index_free(&igp->by_ends);
	free(igp->inside);
	for (i = 0; i < TE_ROUTE_KINDS; i++)
		free(igp->ways[i]);
}

static unsigned int level_of(enum te_route_kind kind)
{
	return kind == TE_ROUTE_LEVEL_2 ? ISIS_LEVELS_2 : ISIS_LEVELS_1;
}

/* SPF asks only that the neighbour lists us, whatever the addresses (ISO 10589 7.2.8.2). */
static bool is_two_way(const struct te_igp *igp, const struct te_link *link)
{
	const struct te_graph *graph = igp->graph;

	return (link->reverse != TE_NONE && !is_lan(graph, link->from)) ||
	       te_index_first(&igp->by_ends,
			      ends_key(graph, link->to, link->from, link->levels, igp->mt_id));
}

/* What the prefix costs over @link. */
static struct te_cost cost_over(const struct te_igp *igp, enum te_route_kind kind,
				const struct te_link *link)
{
	const struct te_igp_way *way;

	if (link->kind != TE_LINK_IGP || link->levels != level_of(kind) ||
	    link->metric >= ISIS_LINK_METRIC_MAX ||
	    (link->mt_id != igp->mt_id && !is_lan(igp->graph, link->from)))
		return TE_UNREACHED;
	way = &igp->ways[kind][link->to];
	if (!te_cost_is_reached(way->cost) || !is_two_way(igp, link) ||
	    (igp->graph->nodes[link->to].overloaded & link->levels && !way->arrived))
		return TE_UNREACHED;
	/* RFC 9666 3.2 */
	if (kind == TE_ROUTE_LEVEL_2 && igp->inside[link->from] && igp->inside[link->to])
		return te_cost_add(way->cost, (struct te_cost){ .tie = link->metric });
	return te_cost_add(way->cost, (struct te_cost){ .metric = link->metric });
}

static void improve(struct te_igp_way *ways, struct te_heap *heap, size_t node,
		    struct te_igp_way way)
{
	if (!te_cost_less(way.cost, ways[node].cost))
		return;
	ways[node] = way;
	te_heap_push(heap, way.cost, node);
}

static enum te_route_kind kind_of(const struct te_prefix *prefix)
{
	if (prefix->level == ISIS_LEVELS_2)
		return TE_ROUTE_LEVEL_2;
	return prefix->down ? TE_ROUTE_DOWN : TE_ROUTE_LEVEL_1;
}

/* Dijkstra's algorithm, backwards from every advertiser. */
static void compute(struct te_igp *igp, enum te_route_kind kind, const struct te_prefix *target)
{
	const struct te_graph *graph = igp->graph;
	struct te_igp_way *ways = igp->ways[kind];
	const struct te_prefix *prefix;
	struct te_heap heap = {};
	struct te_queued at;
	size_t i;

	for (i = 0; i < graph->node_count; i++)
		ways[i] = (struct te_igp_way){ TE_UNREACHED };
	array_for_each(prefix, graph->prefixes, graph->prefix_count)
		if (kind_of(prefix) == kind && prefix->mt_id == target->mt_id &&
		    !isis_prefix_cmp(&prefix->prefix, &target->prefix))
			improve(ways, &heap, prefix->node,
				(struct te_igp_way){ { prefix->metric }, true });

	while (te_heap_pop(&heap, &at)) {
		if (te_cost_less(ways[at.vertex].cost, at.cost))
			continue;
		te_fan_for_each(i, &igp->in, at.vertex) {
			const struct te_link *link = &graph->links[i];

			if (link->kind == TE_LINK_IGP)
				improve(ways, &heap, link->from,
					(struct te_igp_way){ cost_over(igp, kind, link) });
		}
	}
	te_heap_free(&heap);
}

void te_igp_aim(struct te_igp *igp, const struct te_prefix *target)
{
	enum te_route_kind kind;

	igp->mt_id = target->mt_id;
	for (kind = 0; kind < TE_ROUTE_KINDS; kind++)
		compute(igp, kind, target);
}

bool te_step_starts_with(const struct te_graph *graph, struct te_step step,
			 const struct te_link *link)
{
	const struct te_link *first = step.first;
	enum te_fit fit = te_keys_agree(&first->info.key, &link->info.key);

	if (link == first)
		return true;
	if (link->kind != TE_LINK_IGP || first->kind != TE_LINK_IGP ||
	    (link->levels == first->levels && link->mt_id == first->mt_id))
		return false;
	if (link->to == first->to)
		return fit == TE_FIT_EXACT || fit == TE_FIT_UNKNOWN;
	/* Each level elects its own DIS. */
	return is_lan(graph, link->to) && is_lan(graph, first->to) && fit == TE_FIT_EXACT;
}

/* The one link on which @node forwards, or NULL. To the outside, a proxied area costs nothing. */
static const struct te_link *only_link(const struct te_igp *igp, enum te_route_kind kind,
				       size_t node, bool sees_inside)
{
	struct te_cost least = igp->ways[kind][node].cost;
	const struct te_link *found = NULL;
	size_t i;

	te_fan_for_each(i, &igp->out, node) {
		struct te_cost cost = cost_over(igp, kind, &igp->graph->links[i]);

		if (cost.metric != least.metric || (sees_inside && cost.tie != least.tie))
			continue;
		if (found)
			return NULL;
		found = &igp->graph->links[i];
	}
	return found;
}

bool te_igp_takes(const struct te_igp *igp, struct te_step step)
{
	size_t node = step.first->from;
	const struct te_link *link;
	enum te_route_kind kind = 0;

	while (kind < TE_ROUTE_KINDS && !te_cost_is_reached(igp->ways[kind][node].cost))
		kind++;
	if (kind == TE_ROUTE_KINDS || igp->ways[kind][node].arrived)
		return false;
	link = only_link(igp, kind, node, igp->inside[node]);
	if (!link || !te_step_starts_with(igp->graph, step, link))
		return false;
	if (is_lan(igp->graph, link->to))
		link = only_link(igp, kind, link->to, igp->inside[node]);
	return link && link->to == step.last->to;
}
