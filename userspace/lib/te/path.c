// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/te/search.h"

const struct name te_metric_names[] = {
	{ TE_METRIC_TE, "te" },
	{ TE_METRIC_IGP, "igp" },
	{ TE_METRIC_DELAY, "delay" },
	{}
};

const struct name te_disjoint_names[] = {
	{ TE_DISJOINT_LINK, "link" },
	{ TE_DISJOINT_NODE, "node" },
	{ TE_DISJOINT_SRLG, "srlg" },
	{}
};

/* Adds the constraints one by one, and sees where the last path to survive fails the next. */
static void find_cut(struct te_search *search, struct te_path *path)
{
	const struct te_link *half = NULL;
	const u32 *srlg;
	size_t i;

	search->last = TE_CUT_TOPOLOGY;
	while (search->last < TE_CUT_EXCLUDE_SRLG && te_search_run(search, path))
		search->last++;
	for (i = 0; i < path->count && !half; i++)
		half = te_search_failing_half(search, &search->graph->links[path->links[i]]);
	te_path_free(path);
	if (!half)
		return;

	srlg = te_excluded_srlg(search->query, half);
	path->cut = search->last;
	path->cut_link = half - search->graph->links;
	path->cut_srlg = srlg ? *srlg : 0;
}

bool te_path_find(const struct te_graph *graph, const struct te_query *query, struct te_path *path)
{
	struct te_search search;
	bool found;

	te_search_init(&search, graph, query);
	*path = (struct te_path){};
	found = te_search_run(&search, path);
	if (!found)
		find_cut(&search, path);
	te_search_free(&search);
	return found;
}

void te_path_free(struct te_path *path)
{
	free(path->links);
	*path = (struct te_path){};
}
