// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/te/index.h"
#include "lib/te/path.h"

/* The best way to a vertex so far. */
struct label {
	u64 metric;
	size_t hops;
	size_t vertex;
	size_t via;		/* the last link */
};

/* The vertices are the nodes, and one more that stands for a target outside the graph. */
struct search {
	const struct te_graph *graph;
	const struct te_query *query;
	enum te_constraint last;	/* those behind it are not applied */
	size_t goal;
	struct te_index by_from;
	struct label *best;		/* by vertex */
	struct label *heap;
	size_t queued;
};

/* What a new reservation of the lowest priority can have, as far as the link says. */
static float available(const struct isis_link_attrs *attrs)
{
	if (attrs->has & ISIS_LINK_HAS_UNRESERVED)
		return as_float(attrs->unreserved[ISIS_TE_PRIORITIES - 1]);
	return as_float(attrs->has & ISIS_LINK_HAS_RESERVABLE ? attrs->reservable :
								attrs->bandwidth);
}

static const u32 *excluded_srlg(const struct te_query *query, const struct te_link *link)
{
	size_t i;

	for (i = 0; i < query->exclude_srlg_count; i++)
		if (te_link_has_srlg(link, query->exclude_srlgs[i]))
			return &query->exclude_srlgs[i];
	return NULL;
}

#define HAS_RATE (ISIS_LINK_HAS_BANDWIDTH | ISIS_LINK_HAS_RESERVABLE | ISIS_LINK_HAS_UNRESERVED)

/* With @as_given, what @half does not say is not held against it. */
static bool half_meets(const struct search *search, const struct te_link *half, bool as_given)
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
		[TE_CUT_EXCLUDE_SRLG] = excluded_srlg(query, half),
	};

	/* A pseudonode has no attributes to give: each router describes its own attachment. */
	if (half->from != TE_NONE && te_node_is_lan(&search->graph->nodes[half->from]))
		return true;
	return !memchr(broken, true, search->last + 1);
}

/*
 * The direction of @link that fails a constraint, if either does. The reverse half of
 * an inter-AS link need have no attributes at all (RFC 9346 4).
 */
static const struct te_link *failing_half(const struct search *search, const struct te_link *link)
{
	const struct te_link *back;

	if (!half_meets(search, link, false))
		return link;
	if (link->reverse == TE_NONE)
		return NULL;
	back = &search->graph->links[link->reverse];
	return half_meets(search, back, link->kind != TE_LINK_IGP) ? NULL : back;
}

static bool has_visited(const struct search *search, size_t node, u32 as)
{
	while (search->graph->nodes[node].as != as) {
		if (node == search->query->from)
			return false;
		node = search->graph->links[search->best[node].via].from;
	}
	return true;
}

/*
 * RFC 9346 4. Only the best way to the ASBR is asked where it has been. That is
 * exact for the first AS and the last; a path that has to take a worse way to
 * avoid an AS in between may be missed.
 */
static bool may_cross(const struct search *search, const struct te_link *link)
{
	const struct te_node *nodes = search->graph->nodes;
	u32 as = nodes[link->from].as;

	if (link->info.remote_as == as)
		return true;
	if (search->query->target == TE_TO_NODE && nodes[search->goal].as == as)
		return false;
	return !has_visited(search, link->from, link->info.remote_as);
}

/* The vertex that @link leads to, or TE_NONE. */
static size_t head_of(const struct search *search, const struct te_link *link)
{
	const struct te_query *query = search->query;

	if (link->kind == TE_LINK_IGP)
		return link->reverse == TE_NONE ? TE_NONE : link->to;
	if (!may_cross(search, link))
		return TE_NONE;
	if ((query->target == TE_TO_AS && link->info.remote_as == query->as) ||
	    (query->target == TE_TO_ASBR &&
	     isis_te_addresses_overlap(&link->info.remote_asbr, &query->asbr)))
		return search->goal;
	return link->to;
}

static bool is_better(const struct label *a, const struct label *b)
{
	return (cmp_u64(a->metric, b->metric) ?: cmp_u64(a->hops, b->hops)) < 0;
}

static void push(struct search *search, struct label label)
{
	size_t at = search->queued++;

	search->best[label.vertex] = label;
	for (; at && is_better(&label, &search->heap[(at - 1) / 2]); at = (at - 1) / 2)
		search->heap[at] = search->heap[(at - 1) / 2];
	search->heap[at] = label;
}

static struct label pop(struct search *search)
{
	struct label *heap = search->heap, top = heap[0], moved = heap[--search->queued];
	size_t at = 0, child;

	for (; (child = 2 * at + 1) < search->queued; at = child) {
		if (child + 1 < search->queued && is_better(&heap[child + 1], &heap[child]))
			child++;
		if (!is_better(&heap[child], &moved))
			break;
		heap[at] = heap[child];
	}
	heap[at] = moved;
	return top;
}

static void expand(struct search *search, const struct label *label)
{
	const struct te_node *node = &search->graph->nodes[label->vertex];
	const struct te_entry *entry;

	te_index_for_each(entry, &search->by_from, te_key_of(label->vertex, 0, 0)) {
		const struct te_link *link = &search->graph->links[entry->value];
		struct label next = {
			.metric = label->metric + te_link_metric(link),
			.hops = label->hops + 1,
			.vertex = head_of(search, link),
			.via = entry->value,
		};

		if (label->hops && node->overloaded & link->levels)
			continue;
		if (next.vertex != TE_NONE && is_better(&next, &search->best[next.vertex]) &&
		    !failing_half(search, link))
			push(search, next);
	}
}

static void trace_back(const struct search *search, struct te_path *path)
{
	const struct label *label = &search->best[search->goal];

	path->metric = label->metric;
	path->count = label->hops;
	free(path->links);
	path->links = must_alloc(calloc(path->count + 1, sizeof(*path->links)));
	for (; label->hops; label = &search->best[search->graph->links[label->via].from])
		path->links[label->hops - 1] = label->via;
}

/* Dijkstra's algorithm. @path is left as it is if there is none. */
static bool run(struct search *search, struct te_path *path)
{
	size_t i;

	for (i = 0; i <= search->graph->node_count; i++)
		search->best[i] = (struct label){ .metric = UINT64_MAX };
	search->queued = 0;
	push(search, (struct label){ .vertex = search->query->from });

	while (search->queued) {
		struct label label = pop(search);

		if (label.vertex == search->goal) {
			trace_back(search, path);
			return true;
		}
		if (!is_better(&search->best[label.vertex], &label))
			expand(search, &label);
	}
	return false;
}

/* Adds the constraints one by one, and sees where the last path to survive fails the next. */
static void find_cut(struct search *search, struct te_path *path)
{
	const struct te_link *half = NULL;
	const u32 *srlg;
	size_t i;

	search->last = TE_CUT_TOPOLOGY;
	while (search->last < TE_CUT_EXCLUDE_SRLG && run(search, path))
		search->last++;
	for (i = 0; i < path->count && !half; i++)
		half = failing_half(search, &search->graph->links[path->links[i]]);
	te_path_free(path);
	if (!half)
		return;

	srlg = excluded_srlg(search->query, half);
	path->cut = search->last;
	path->cut_link = half - search->graph->links;
	path->cut_srlg = srlg ? *srlg : 0;
}

bool te_path_find(const struct te_graph *graph, const struct te_query *query, struct te_path *path)
{
	struct search search = {
		.graph = graph,
		.query = query,
		.last = TE_CUT_EXCLUDE_SRLG,
		.goal = query->target == TE_TO_NODE ? query->node : graph->node_count,
		.best = must_alloc(calloc(graph->node_count + 1, sizeof(struct label))),
		/* Each link queues a label at most once. */
		.heap = must_alloc(calloc(graph->link_count + 1, sizeof(struct label))),
	};
	const struct te_link *link;
	bool found;

	te_for_each_link(link, graph)
		te_index_add(&search.by_from, te_key_of(link->from, 0, 0), link - graph->links);
	te_index_sort(&search.by_from);

	*path = (struct te_path){};
	found = run(&search, path);
	if (!found)
		find_cut(&search, path);

	te_index_free(&search.by_from);
	free(search.best);
	free(search.heap);
	return found;
}

void te_path_free(struct te_path *path)
{
	free(path->links);
	*path = (struct te_path){};
}
