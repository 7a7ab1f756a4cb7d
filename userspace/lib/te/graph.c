// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/format.h"
#include "lib/scan.h"
#include "lib/te/graph.h"

/* Where @srlg is, or belongs. */
static size_t srlg_position(const struct te_link *link, u32 srlg)
{
	size_t low = 0, high = link->srlg_count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (link->srlgs[middle] < srlg)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

bool te_link_has_srlg(const struct te_link *link, u32 srlg)
{
	size_t at = srlg_position(link, srlg);

	return link->srlg_count == TE_MAX_SRLGS ||
	       (at < link->srlg_count && link->srlgs[at] == srlg);
}

void te_link_add_srlg(struct te_link *link, u32 srlg)
{
	size_t at = srlg_position(link, srlg);

	if (te_link_has_srlg(link, srlg))
		return;
	link->srlgs = array_grow(link->srlgs, link->srlg_count, sizeof(srlg));
	memmove(&link->srlgs[at + 1], &link->srlgs[at], (link->srlg_count - at) * sizeof(srlg));
	link->srlgs[at] = srlg;
	link->srlg_count++;
}

size_t te_graph_add_node(struct te_graph *graph, const struct te_node *node)
{
	graph->nodes = array_grow(graph->nodes, graph->node_count, sizeof(*node));
	graph->nodes[graph->node_count] = *node;
	return graph->node_count++;
}

size_t te_graph_add_link(struct te_graph *graph, const struct te_link *link)
{
	graph->links = array_grow(graph->links, graph->link_count, sizeof(*link));
	graph->links[graph->link_count] = *link;
	return graph->link_count++;
}

static int name_cmp(const void *a, const void *b)
{
	const struct te_node *of_a = *(void *const *)a, *of_b = *(void *const *)b;

	return strcmp(of_a->name, of_b->name) ?: cmp_u64(of_a->id, of_b->id);
}

void te_graph_mark_shared_names(struct te_graph *graph)
{
	struct te_node **named = array_new(graph->node_count, sizeof(struct te_node *)), *node;
	size_t count = 0, first, end, i;
	bool shared;

	te_for_each_node(node, graph)
		if (node->name)
			named[count++] = node;
	qsort(named, count, sizeof(struct te_node *), name_cmp);
	for (first = 0; first < count; first = end) {
		end = first;
		while (end < count && !strcmp(named[end]->name, named[first]->name))
			end++;
		shared = isis_id_system(named[first]->id) != isis_id_system(named[end - 1]->id);
		for (i = first; i < end; i++)
			named[i]->shares_name = shared;
	}
	free(named);
}

size_t te_graph_find(const struct te_graph *graph, const char *word, size_t *index)
{
	struct isis_te_addresses ids = {};
	const struct te_node *node;
	struct isis_prefix host;
	size_t found = 0;

	if (scan_address(word, &host))
		isis_te_address_add(&ids,
				    isis_cursor_of(host.addr, isis_family_bytes(host.family)));
	te_for_each_node(node, graph) {
		if (te_node_is_lan(node))
			continue;
		if ((node->name && !strcmp(word, node->name)) ||
		    !strcasecmp(word, format_id(node->id, ISIS_SYSTEM_ID_LEN).s) ||
		    isis_te_addresses_overlap(&ids, &node->ids)) {
			*index = node - graph->nodes;
			found++;
		}
	}
	return found;
}

void te_link_free(struct te_link *link)
{
	free(link->srlgs);
	free(link->sids);
	free(link->parts);
}

void te_graph_free(struct te_graph *graph)
{
	struct te_node *node;
	struct te_link *link;

	te_for_each_node(node, graph) {
		free(node->name);
		free(node->srgb);
	}
	te_for_each_link(link, graph)
		te_link_free(link);
	free(graph->nodes);
	free(graph->links);
	free(graph->prefixes);
	*graph = (struct te_graph){};
}
