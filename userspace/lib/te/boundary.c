// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/te/boundary.h"
#include "lib/te/index.h"
#include "wire/proxy.h"

void te_node_read_area_proxy(struct te_node *node, struct isis_cursor tlvs)
{
	struct isis_area_proxy proxy;

	if (!isis_area_proxy_find(tlvs, &proxy))
		return;
	node->inside = true;
	node->proxy_id = node->proxy_id ?: proxy.system_id;
}

static void *duplicate(const void *array, size_t count, size_t size)
{
	return count ? memcpy(array_new(count, size), array, count * size) : NULL;
}

/* Without keys, the best guess is that the two directions have one metric. The less the better. */
static unsigned int rank_of(const struct te_link *out, const struct te_link *back)
{
	return 2 * te_keys_fit(&out->info.key, &back->info.key) + (out->metric != back->metric);
}

/* @out goes from an edge router to an outside node. */
static void add_way_back(struct te_graph *graph, const struct te_index *to_proxy,
			 const struct te_link *out)
{
	const struct te_link *newest = &graph->links[graph->link_count - 1];
	unsigned int least = 2 * TE_FIT_NONE;
	const struct te_link *best = NULL;
	const struct te_entry *entry;
	struct te_link back;
	bool tie = false;

	te_index_for_each(entry, to_proxy, te_key_of(out->to, 0, 0)) {
		const struct te_link *link = &graph->links[entry->value];
		unsigned int rank = rank_of(out, link);

		/* A pseudonode's links serve every topology (RFC 5120 3). */
		if (rank > least ||
		    (link->mt_id != out->mt_id && !te_node_is_lan(&graph->nodes[out->to])))
			continue;
		tie = rank == least;
		if (!tie)
			best = link;
		least = rank;
	}
	/* A LAN lists the edge router once, in however many topologies that lists the LAN. */
	if (!best || (te_node_is_lan(&graph->nodes[out->to]) && newest->from == out->to &&
		      newest->to == out->from))
		return;

	back = *best;
	back.to = out->from;
	back.srlgs = duplicate(best->srlgs, best->srlg_count, sizeof(*best->srlgs));
	/* The adjacency SID of a mere guess could lead to another edge router. */
	back.part_count = tie && te_key_is_empty(&back.info.key) ? 0 : best->part_count;
	back.parts = duplicate(best->parts, back.part_count, sizeof(*best->parts));
	te_graph_add_link(graph, &back);
}

static void remove_links(struct te_graph *graph,
			 bool (*unwanted)(const struct te_graph *graph, const struct te_link *link))
{
	struct te_link *link;
	size_t kept = 0;

	te_for_each_link(link, graph) {
		if (unwanted(graph, link))
			te_link_free(link);
		else
			graph->links[kept++] = *link;
	}
	graph->link_count = kept;
}

static bool leads_to_proxy(const struct te_graph *graph, const struct te_link *link)
{
	return link->kind == TE_LINK_IGP && link->to == TE_NONE;
}

/* Level 1 says who is inside, even of a router that does not say so itself. */
static bool is_inside(const struct te_node *node)
{
	return !te_node_is_lan(node) && (node->inside || node->levels & ISIS_LEVELS_1);
}

void te_boundary_resolve(struct te_graph *graph)
{
	size_t count = graph->link_count, i;
	struct te_index to_proxy = {};

	for (i = 0; i < count; i++)
		if (leads_to_proxy(graph, &graph->links[i]) &&
		    !is_inside(&graph->nodes[graph->links[i].from]))
			te_index_add(&to_proxy, te_key_of(graph->links[i].from, 0, 0), i);
	te_index_sort(&to_proxy);

	for (i = 0; to_proxy.count && i < count; i++) {
		const struct te_link *link = &graph->links[i];

		if (link->kind == TE_LINK_IGP && link->levels == ISIS_LEVELS_2 &&
		    is_inside(&graph->nodes[link->from]))
			add_way_back(graph, &to_proxy, link);
	}
	remove_links(graph, leads_to_proxy);
	te_index_free(&to_proxy);
}

static bool touches_retired(const struct te_graph *graph, const struct te_link *link)
{
	return (link->from != TE_NONE && graph->nodes[link->from].retired) ||
	       (link->to != TE_NONE && graph->nodes[link->to].retired);
}

void te_boundary_retire_proxies(struct te_graph *graph)
{
	struct te_index named = {};
	struct te_node *node;

	te_for_each_node(node, graph)
		if (node->proxy_id)
			te_index_add(&named, te_key_of(node->as, node->domain, node->proxy_id), 0);
	if (!named.count)
		return;
	te_index_sort(&named);

	te_for_each_node(node, graph) {
		if (node->inside ||
		    !te_index_first(&named, te_key_of(node->as, node->domain, node->id)))
			continue;
		node->retired = true;
		/* They are those of inside routers. */
		node->ids = (struct isis_te_addresses){};
	}
	remove_links(graph, touches_retired);
	te_index_free(&named);
}
