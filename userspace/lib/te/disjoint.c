// SPDX-License-Identifier: GPL-2.0
/*
 * A flow gives the answer unless its paths share something that it cannot see, such
 * as an SRLG. That problem is NP-hard, and is left to branch and bound: of two paths
 * that share a risk, one or the other must do without it.
 */
#include <stdlib.h>
#include <sys/param.h>

#include "lib/te/disjoint.h"
#include "lib/te/flow.h"

/* The limit counts work, not time, so that the same map always gives the same answer. */
#define MAX_LINK_VISITS	20000000
#define MIN_SEARCHES	200
#define MAX_SEARCHES	20000

/* It bans one more risk from one of its parent's two paths. */
struct branch {
	size_t parent;
	unsigned int side;
	struct te_key ban;
	struct te_path path;	/* the shortest that is left for @side */
	size_t holder[2];	/* the branch that has the path of each side */
};

struct hunt {
	struct te_search search;
	struct te_risks risks;
	struct te_index bans;	/* of the search that runs */
	size_t searches;
	struct branch *branches;
	size_t branch_count;
	struct te_heap open;
	struct te_pair *best;
};

static u64 total(const struct te_pair *pair)
{
	return pair->found ? pair->paths[0].metric + pair->paths[1].metric : UINT64_MAX;
}

static void copy_path(struct te_path *to, const struct te_path *from)
{
	size_t i;

	te_path_free(to);
	*to = *from;
	to->links = array_new(from->count, sizeof(*to->links));
	for (i = 0; i < from->count; i++)
		to->links[i] = from->links[i];
}

/* RFC 9346 4 */
static bool returns_to_an_as(const struct te_graph *graph, const struct te_path *path)
{
	size_t i, before;

	for (i = 0; i < path->count; i++) {
		const struct te_link *link = &graph->links[path->links[i]];
		u32 as = link->info.remote_as;

		if (link->kind == TE_LINK_IGP || as == graph->nodes[link->from].as)
			continue;
		for (before = 0; before < i; before++)
			if (graph->nodes[graph->links[path->links[before]].from].as == as)
				return true;
	}
	return false;
}

static void offer(struct hunt *hunt, const struct te_path *a, const struct te_path *b)
{
	bool swap = (cmp_u64(a->metric, b->metric) ?: cmp_u64(a->count, b->count)) > 0;
	const struct te_graph *graph = hunt->search.graph;
	struct te_key risk;

	if (a->metric + b->metric >= total(hunt->best) || returns_to_an_as(graph, a) ||
	    returns_to_an_as(graph, b) || te_risks_shared(&hunt->risks, a, b, &risk))
		return;
	copy_path(&hunt->best->paths[swap], a);
	copy_path(&hunt->best->paths[!swap], b);
	hunt->best->found = true;
}

static bool is_banned(const void *arg, size_t link)
{
	const struct hunt *hunt = arg;

	return te_risks_touch(&hunt->risks, link, &hunt->bans);
}

/* Uses up the bans. */
static bool run(struct hunt *hunt, struct te_path *path)
{
	bool found = te_search_run(&hunt->search, path);

	hunt->searches++;
	te_index_free(&hunt->bans);
	return found;
}

/* A quick pair, to prune with and to have if the search gives up. */
static void try_partner(struct hunt *hunt, const struct te_path *path)
{
	struct te_path partner = {};

	te_risks_of_path(&hunt->risks, path, &hunt->bans);
	if (run(hunt, &partner))
		offer(hunt, path, &partner);
	te_path_free(&partner);
}

static const struct te_path *path_of(const struct hunt *hunt, size_t branch, unsigned int side)
{
	return &hunt->branches[hunt->branches[branch].holder[side]].path;
}

static void open_branch(struct hunt *hunt, struct branch *branch)
{
	size_t index = hunt->branch_count;
	u64 metric;

	if (!run(hunt, &branch->path))
		return;
	branch->holder[branch->side] = index;
	hunt->branches = array_grow(hunt->branches, hunt->branch_count++, sizeof(*branch));
	hunt->branches[index] = *branch;
	metric = path_of(hunt, index, 0)->metric + path_of(hunt, index, 1)->metric;
	/* Of equals the newest, which has the fewest risks left to settle. */
	te_heap_push(&hunt->open, (struct te_cost){ (long long)metric, -(long long)index }, index);
}

static void ban(struct hunt *hunt, size_t parent, unsigned int side, struct te_key risk)
{
	struct branch branch = { parent, side, risk };
	size_t at;

	branch.holder[!side] = hunt->branches[parent].holder[!side];
	te_index_add(&hunt->bans, risk, 0);
	for (at = parent; at; at = hunt->branches[at].parent)
		if (hunt->branches[at].side == side)
			te_index_add(&hunt->bans, hunt->branches[at].ban, 0);
	te_index_sort(&hunt->bans);
	open_branch(hunt, &branch);
}

/* No pair costs less than @least. */
static void branch_and_bound(struct hunt *hunt, u64 least)
{
	size_t limit = MAX_LINK_VISITS / (hunt->search.graph->link_count + 1);
	struct te_queued at;
	struct te_key risk;

	limit = MIN(MAX(limit, MIN_SEARCHES), MAX_SEARCHES);
	open_branch(hunt, &(struct branch){});
	while (te_heap_pop(&hunt->open, &at) &&
	       MAX(least, (u64)at.cost.metric) < total(hunt->best)) {
		const struct te_path *a = path_of(hunt, at.vertex, 0);
		const struct te_path *b = path_of(hunt, at.vertex, 1);

		if (!te_risks_shared(&hunt->risks, a, b, &risk)) {
			offer(hunt, a, b);
			return;
		}
		if (hunt->searches >= limit) {
			hunt->best->gave_up = true;
			return;
		}
		try_partner(hunt, &hunt->branches[at.vertex].path);
		ban(hunt, at.vertex, 1, risk);
		/* At the root the two sides are alike. */
		if (at.vertex)
			ban(hunt, at.vertex, 0, risk);
	}
}

void te_pair_find(const struct te_graph *graph, const struct te_query *query, struct te_pair *pair)
{
	struct hunt hunt = { .best = pair };
	struct te_pair flow = {};
	size_t i;

	*pair = (struct te_pair){ .found = query->target == TE_TO_NODE &&
					   query->node == query->from };
	if (pair->found)
		return;
	te_search_init(&hunt.search, graph, query);
	hunt.search.bars = is_banned;
	hunt.search.arg = &hunt;
	te_risks_init(&hunt.risks, graph, query);

	flow.found = te_flow_find(&hunt.search, &hunt.risks, flow.paths);
	if (flow.found)
		offer(&hunt, &flow.paths[0], &flow.paths[1]);
	if (flow.found && !pair->found) {
		try_partner(&hunt, &flow.paths[0]);
		try_partner(&hunt, &flow.paths[1]);
		branch_and_bound(&hunt, total(&flow));
	}

	for (i = 0; i < hunt.branch_count; i++)
		te_path_free(&hunt.branches[i].path);
	free(hunt.branches);
	te_heap_free(&hunt.open);
	te_pair_free(&flow);
	te_risks_free(&hunt.risks);
	te_search_free(&hunt.search);
}

void te_pair_free(struct te_pair *pair)
{
	te_path_free(&pair->paths[0]);
	te_path_free(&pair->paths[1]);
}
