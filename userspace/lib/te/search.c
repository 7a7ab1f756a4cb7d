// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/te/search.h"

/* What a new reservation of the lowest priority can have, as far as the link says. */
static float available(const struct isis_link_attrs *attrs)
{
	if (attrs->has & ISIS_LINK_HAS_UNRESERVED)
		return as_float(attrs->unreserved[ISIS_TE_PRIORITIES - 1]);
	return as_float(attrs->has & ISIS_LINK_HAS_RESERVABLE ? attrs->reservable :
								attrs->bandwidth);
}

const u32 *te_excluded_srlg(const struct te_query *query, const struct te_link *link)
{
	size_t i;

	for (i = 0; i < query->exclude_srlg_count; i++)
		if (te_link_has_srlg(link, query->exclude_srlgs[i]))
			return &query->exclude_srlgs[i];
	return NULL;
}

#define HAS_RATE (ISIS_LINK_HAS_BANDWIDTH | ISIS_LINK_HAS_RESERVABLE | ISIS_LINK_HAS_UNRESERVED)

/* With @as_given, what @half does not say is not held against it. */
static bool half_meets(const struct te_search *search, const struct te_link *half, bool as_given)
{
	const struct te_query *query = search->query;
	const struct isis_link_attrs *attrs = &half->info.attrs;
	bool by_rate = !as_given || attrs->has & HAS_RATE;
	bool by_group = !as_given || attrs->has & ISIS_LINK_HAS_ADMIN_GROUP;
	u32 groups = attrs->admin_group;
	const bool broken[] = {
		[TE_CUT_BANDWIDTH] = by_rate && available(attrs) < query->bandwidth,
		[TE_CUT_INCLUDE_ANY] = by_group && query->include_any &&
				       !(groups & query->include_any),
		[TE_CUT_INCLUDE_ALL] = by_group && ~groups & query->include_all,
		[TE_CUT_EXCLUDE] = groups & query->exclude,
		[TE_CUT_EXCLUDE_SRLG] = te_excluded_srlg(query, half),
	};

	/* A pseudonode has no attributes to give: each router describes its own attachment. */
	if (half->from != TE_NONE && te_node_is_lan(&search->graph->nodes[half->from]))
		return true;
	return !memchr(broken, true, search->last + 1);
}

/* A link whose delay is not known could be the slowest of all. */
static bool lacks_delay(const struct te_search *search, const struct te_link *link)
{
	return search->last >= TE_CUT_DELAY && search->query->metric_type == TE_METRIC_DELAY &&
	       !(link->info.attrs.has & ISIS_LINK_HAS_DELAY) &&
	       !te_node_is_lan(&search->graph->nodes[link->from]);
}

/* The reverse half of an inter-AS link need have no attributes at all (RFC 9346 4). */
const struct te_link *te_search_failing_half(const struct te_search *search,
					     const struct te_link *link)
{
	const struct te_link *back;

	if (lacks_delay(search, link) || !half_meets(search, link, false))
		return link;
	if (link->reverse == TE_NONE)
		return NULL;
	back = &search->graph->links[link->reverse];
	return half_meets(search, back, link->kind != TE_LINK_IGP) ? NULL : back;
}

static size_t exit_head(const struct te_search *search, const struct te_link *link)
{
	const struct te_node *nodes = search->graph->nodes;
	const struct te_query *query = search->query;
	u32 as = nodes[link->from].as;

	/* RFC 9346 4: a path neither leaves the last AS nor returns to the first. */
	if (link->info.remote_as != as &&
	    (link->info.remote_as == nodes[query->from].as ||
	     (query->target == TE_TO_NODE && nodes[search->goal].as == as)))
		return TE_NONE;
	if ((query->target == TE_TO_AS && link->info.remote_as == query->as) ||
	    (query->target == TE_TO_ASBR &&
	     isis_te_addresses_overlap(&link->info.remote_asbr, &query->asbr)))
		return search->goal;
	return link->to;
}

size_t te_search_head(const struct te_search *search, const struct te_link *link)
{
	if (link->from == TE_NONE ||
	    (link->from != search->query->from &&
	     search->graph->nodes[link->from].overloaded & link->levels))
		return TE_NONE;
	if (link->kind != TE_LINK_IGP)
		return exit_head(search, link);
	return link->reverse == TE_NONE ? TE_NONE : link->to;
}

/*
 * RFC 9346 4. Only the best way to the ASBR is asked where it has been, so a path
 * that has to take a worse way to avoid an AS in between may be missed.
 */
static bool returns_to_as(const struct te_search *search, const struct te_link *link)
{
	const struct te_graph *graph = search->graph;
	size_t node = link->from;

	if (link->kind == TE_LINK_IGP || link->info.remote_as == graph->nodes[node].as)
		return false;
	while (node != search->query->from) {
		node = graph->links[search->via[node]].from;
		if (graph->nodes[node].as == link->info.remote_as)
			return true;
	}
	return false;
}

static void expand(struct te_search *search, const struct te_queued *at)
{
	size_t i;

	te_fan_for_each(i, &search->out, at->vertex) {
		const struct te_link *link = &search->graph->links[i];
		struct te_cost cost = {
			at->cost.metric + te_link_cost(link, search->query->metric_type),
			at->cost.tie + 1,
		};
		size_t head = te_search_head(search, link);

		if (head == TE_NONE || !te_cost_less(cost, search->best[head]) ||
		    te_search_failing_half(search, link) || returns_to_as(search, link) ||
		    (search->bars && search->bars(search->arg, i)))
			continue;
		search->best[head] = cost;
		search->via[head] = i;
		te_heap_push(&search->heap, cost, head);
	}
}

static void trace_back(const struct te_search *search, struct te_path *path)
{
	size_t vertex = search->goal, i;

	path->metric = search->best[vertex].metric;
	path->count = search->best[vertex].tie;
	free(path->links);
	path->links = array_new(path->count, sizeof(*path->links));
	for (i = path->count; i--;) {
		path->links[i] = search->via[vertex];
		vertex = search->graph->links[path->links[i]].from;
	}
}

bool te_search_run(struct te_search *search, struct te_path *path)
{
	struct te_queued at = { .vertex = search->query->from };
	size_t i;

	for (i = 0; i <= search->graph->node_count; i++)
		search->best[i] = TE_UNREACHED;
	search->best[at.vertex] = at.cost;
	search->heap.count = 0;
	do {
		if (at.vertex == search->goal) {
			trace_back(search, path);
			return true;
		}
		if (!te_cost_less(search->best[at.vertex], at.cost))
			expand(search, &at);
	} while (te_heap_pop(&search->heap, &at));
	return false;
}

void te_search_init(struct te_search *search, const struct te_graph *graph,
		    const struct te_query *query)
{
	*search = (struct te_search){
		.graph = graph,
		.query = query,
		.last = TE_CUT_EXCLUDE_SRLG,
		.goal = query->target == TE_TO_NODE ? query->node : graph->node_count,
		.out = te_fans_out(graph),
		.best = array_new(graph->node_count + 1, sizeof(*search->best)),
		.via = array_new(graph->node_count + 1, sizeof(*search->via)),
	};
}

void te_search_free(struct te_search *search)
{
	te_fans_free(&search->out);
	te_heap_free(&search->heap);
	free(search->best);
	free(search->via);
}
