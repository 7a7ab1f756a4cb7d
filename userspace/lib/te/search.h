/* SPDX-License-Identifier: GPL-2.0 */
/* Which links a query may use, and Dijkstra's algorithm over them. For lib/te/ alone. */
#ifndef ISIS_LIB_TESEARCH_H
#define ISIS_LIB_TESEARCH_H

#include "lib/te/fan.h"
#include "lib/te/heap.h"
#include "lib/te/path.h"

/* The vertices are the nodes, and one more that stands for a target outside the graph. */
struct te_search {
	const struct te_graph *graph;
	const struct te_query *query;
	enum te_constraint last;	/* those behind it are not applied */
	/* Optional: further links to leave out. */
	bool (*bars)(const void *arg, size_t link);
	const void *arg;

	size_t goal;
	struct te_fans out;
	struct te_cost *best;		/* by vertex; the tie is the number of links */
	size_t *via;			/* by vertex: the last link of the best way */
	struct te_heap heap;
};

void te_search_init(struct te_search *search, const struct te_graph *graph,
		    const struct te_query *query);
void te_search_free(struct te_search *search);

/* The vertex that @link leads to, or TE_NONE if no path may use it. */
size_t te_search_head(const struct te_search *search, const struct te_link *link);
/* The direction of @link that fails a constraint, if either does. */
const struct te_link *te_search_failing_half(const struct te_search *search,
					     const struct te_link *link);
const u32 *te_excluded_srlg(const struct te_query *query, const struct te_link *link);

/* Replaces @path, or leaves it as it is if there is none. */
bool te_search_run(struct te_search *search, struct te_path *path);

#endif
