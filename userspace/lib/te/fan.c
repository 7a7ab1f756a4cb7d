// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/te/fan.h"

static struct te_fans fans_of(const struct te_graph *graph, bool out)
{
	struct te_fans fans = {
		array_new(graph->node_count, sizeof(size_t)),
		array_new(graph->link_count, sizeof(size_t)),
	};
	size_t i;

	for (i = 0; i < graph->node_count; i++)
		fans.first[i] = TE_NONE;
	for (i = graph->link_count; i--;) {
		size_t node = out ? graph->links[i].from : graph->links[i].to;

		if (node == TE_NONE)
			continue;
		fans.next[i] = fans.first[node];
		fans.first[node] = i;
	}
	return fans;
}

struct te_fans te_fans_out(const struct te_graph *graph)
{
	return fans_of(graph, true);
}

struct te_fans te_fans_in(const struct te_graph *graph)
{
	return fans_of(graph, false);
}

void te_fans_free(struct te_fans *fans)
{
	free(fans->first);
	free(fans->next);
}
