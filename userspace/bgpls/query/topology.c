// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>

#include "bgpls/codec/nlri.h"
#include "bgpls/query/topology.h"
#include "lib/dot.h"
#include "lib/out.h"
#include "lib/te/print.h"

static const struct name protocol_names[] = {
	{ LS_PROTOCOL_DIRECT, "direct" },
	{ LS_PROTOCOL_STATIC, "static" },
	{}
};

const char *topology_pairing(const struct te_link *half)
{
	if (half->reverse == TE_NONE)
		return "unpaired";
	return half->to == TE_NONE ? "as-mismatch" : "paired";
}

/* One half stands for both. */
static bool is_first_half(const struct te_graph *graph, const struct te_link *link)
{
	return link->reverse == TE_NONE || link < &graph->links[link->reverse] ||
	       &graph->links[graph->links[link->reverse].reverse] != link;
}

void topology_print_node(const struct te_node *node)
{
	te_print_node(node);
	out_uint("identifier", node->domain ? "identifier" : NULL, node->domain);
	out_flag("no-attributes", "no-attributes", !node->described && !te_node_is_lan(node));
}

static void print_node(const struct map *map, const struct te_node *node)
{
	const struct te_entry *entry;

	out_object_begin(NULL);
	out_line(0);
	out_word("node");
	topology_print_node(node);
	out_array_begin("prefixes", NULL);
	te_index_for_each(entry, &map->prefixes_by_node, te_key_of(node - map->graph.nodes, 0, 0)) {
		out_line(1);
		out_string(NULL, out_in_full() ? "prefix" : NULL,
			   format_prefix(&map->prefixes[entry->value]).s);
	}
	out_array_end();
	out_object_end();
}

void topology_print_half(const struct te_graph *graph, const struct te_link *half,
			 unsigned int indent)
{
	out_uint("as", NULL, graph->nodes[half->from].as);
	te_print_link(graph, half, indent);
	out_line(indent);
	out_string("protocol", "protocol", name_of(protocol_names, half->other_protocol));
	out_flag("no-attributes", "no-attributes", !half->described);
}

static void print_half(const struct te_graph *graph, const struct te_link *half, const char *word,
		       unsigned int indent)
{
	out_object_begin(NULL);
	out_line(indent);
	out_word(word);
	topology_print_half(graph, half, indent + 1);
	out_object_end();
}

static void print_inter_as_link(const struct te_graph *graph, const struct te_link *half)
{
	out_object_begin(NULL);
	out_line(0);
	out_string("state", "inter-as", topology_pairing(half));
	out_array_begin("halves", NULL);
	print_half(graph, half, NULL, 1);
	if (half->reverse != TE_NONE)
		print_half(graph, &graph->links[half->reverse], NULL, 1);
	out_array_end();
	out_object_end();
}

void topology_print(const struct map *map)
{
	const struct te_graph *graph = &map->graph;
	const struct te_node *node;
	const struct te_link *link;

	out_object_begin(NULL);
	out_array_begin("nodes", NULL);
	te_for_each_node(node, graph)
		print_node(map, node);
	out_array_end();

	out_array_begin("links", NULL);
	te_for_each_link(link, graph)
		if (link->kind == TE_LINK_IGP)
			print_half(graph, link, "link", 0);
	out_array_end();

	out_array_begin("inter-as-links", NULL);
	te_for_each_link(link, graph)
		if (link->kind != TE_LINK_IGP && is_first_half(graph, link))
			print_inter_as_link(graph, link);
	out_array_end();
	out_line(0);
	out_uint("nlri-left-out", map->left_out ? "nlri-left-out" : NULL, map->left_out);
	out_object_end();
}

static struct text dot_id(const char *prefix, size_t index)
{
	struct text text;

	snprintf(text.s, sizeof(text.s), "%s%zu", prefix, index);
	return text;
}

static void draw_node(const struct te_graph *graph, const struct te_node *node)
{
	bool lan = te_node_is_lan(node);
	struct text id = format_id(node->id, lan ? ISIS_NODE_ID_LEN : ISIS_SYSTEM_ID_LEN);
	unsigned int style = (lan ? DOT_LAN : 0) | (node->overloaded ? DOT_OVERLOADED : 0);

	dot_node(dot_id("n", node - graph->nodes).s, style, "%s", node->name ?: id.s);
}

/* The nodes are sorted by AS. */
static void draw_clusters(const struct te_graph *graph)
{
	const struct te_node *node;

	te_for_each_node(node, graph) {
		if (node == graph->nodes || node[-1].as != node->as)
			dot_cluster_begin("as", "AS", node->as);
		draw_node(graph, node);
		if (node == &graph->nodes[graph->node_count - 1] || node[1].as != node->as)
			dot_end();
	}
}

static void draw_link(const struct te_graph *graph, const struct te_link *link)
{
	bool one_way = link->reverse == TE_NONE;
	const struct te_link *reverse = one_way ? link : &graph->links[link->reverse];

	dot_edge(dot_id("n", link->from).s, dot_id("n", link->to).s,
		 (link->kind == TE_LINK_IGP ? 0 : DOT_INTER_AS) | (one_way ? DOT_ONE_WAY : 0),
		 dot_metrics(link->mt_id, te_link_metric(link), te_link_metric(reverse)).s);
}

/* It ends at the remote ASBR that it names, which is not in the map. */
static void draw_unpaired_half(const struct te_graph *graph, const struct te_link *half)
{
	struct text asbr = format_address(isis_te_address_any(&half->info.remote_asbr));
	struct text far = dot_id("far", half - graph->links);

	dot_node(far.s, DOT_OUTSIDE, "%s\nAS %u", asbr.s, half->info.remote_as);
	dot_edge(dot_id("n", half->from).s, far.s, DOT_ONE_WAY, topology_pairing(half));
}

void topology_print_dot(const struct te_graph *graph)
{
	const struct te_link *link;

	dot_graph_begin("bgpls");
	draw_clusters(graph);
	te_for_each_link(link, graph) {
		if (link->to == TE_NONE)
			draw_unpaired_half(graph, link);
		else if (is_first_half(graph, link))
			draw_link(graph, link);
	}
	dot_end();
}
