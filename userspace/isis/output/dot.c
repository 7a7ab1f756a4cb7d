// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <stdlib.h>

#include "isis/output/dot.h"
#include "isis/output/names.h"
#include "lib/dot.h"
#include "lib/util.h"
#include "wire/reach.h"

/* One direction of a link. */
struct arc {
	u64 from;
	u64 to;
	u32 metric;
	u16 mt_id;
};

struct graph {
	const struct lspdb *db;
	unsigned int level;
	struct arc *arcs;
	size_t count;
};

static int ends_cmp(const void *left, const void *right)
{
	const struct arc *a = left, *b = right;

	return cmp_u64(a->from, b->from) ?: cmp_u64(a->to, b->to) ?: cmp_u64(a->mt_id, b->mt_id);
}

static int arc_cmp(const void *a, const void *b)
{
	return ends_cmp(a, b) ?:
	       cmp_u64(((const struct arc *)a)->metric, ((const struct arc *)b)->metric);
}

/* A node counts only while its fragment 0 does (ISO 10589 7.2.5). */
static bool is_drawn(const struct graph *graph, u64 id)
{
	const struct lsp *first = lspdb_find(graph->db, graph->level, isis_id_node(id));

	return first && lsp_is_usable(first);
}

static void add_arcs(struct graph *graph, const struct lsp *lsp)
{
	struct isis_reach_iter iter = isis_reach_iter_of(lsp->pdu.tlvs);
	struct isis_link_reach link;

	while (isis_link_next(&iter, &link)) {
		if (!is_drawn(graph, link.neighbor))
			continue;
		graph->arcs = array_grow(graph->arcs, graph->count, sizeof(*graph->arcs));
		graph->arcs[graph->count++] = (struct arc){
			isis_id_node(lsp_id(lsp)), link.neighbor, link.metric, iter.mt_id
		};
	}
}

/* Of parallel links, and of a link in both metric styles, the cheapest stays. */
static void sort_arcs(struct graph *graph)
{
	size_t kept = 1, i;

	if (!graph->count)
		return;
	qsort(graph->arcs, graph->count, sizeof(*graph->arcs), arc_cmp);
	for (i = 1; i < graph->count; i++)
		if (ends_cmp(&graph->arcs[kept - 1], &graph->arcs[i]))
			graph->arcs[kept++] = graph->arcs[i];
	graph->count = kept;
}

static const struct arc *find_reverse(const struct graph *graph, const struct arc *arc)
{
	/* A pseudonode's links serve every topology (RFC 5120 3). */
	const struct arc key = {
		.from = arc->to,
		.to = arc->from,
		.mt_id = isis_id_pseudonode(arc->to) ? ISIS_MT_STANDARD : arc->mt_id,
	};

	return bsearch(&key, graph->arcs, graph->count, sizeof(key), ends_cmp);
}

static struct text node_id(const struct graph *graph, u64 id)
{
	struct text text;

	snprintf(text.s, sizeof(text.s), "\"L%u %.32s\"", graph->level,
		 format_id(id, ISIS_NODE_ID_LEN).s);
	return text;
}

static void print_node(const struct graph *graph, const struct lsp *lsp)
{
	struct system_name name = name_of_system(lsp_id(lsp), ISIS_SYSTEM_ID_LEN);
	u8 pseudonode = isis_id_pseudonode(lsp_id(lsp));
	unsigned int style = (lsp->flags & ISIS_LSP_F_OWN ? DOT_SELF : 0) |
			     (lsp->pdu.lsp.flags & ISIS_LSP_OVERLOAD ? DOT_OVERLOADED : 0);

	if (pseudonode)
		dot_node(node_id(graph, lsp_id(lsp)).s, DOT_LAN, "%s.%02x", name.s, pseudonode);
	else
		dot_node(node_id(graph, lsp_id(lsp)).s, style, "%s", name.s);
}

/* An edge is drawn once: from its router to its LAN, or else from the lower ID. */
static void print_edge(const struct graph *graph, const struct arc *arc)
{
	const struct arc *reverse = find_reverse(graph, arc);
	bool to_lan = isis_id_pseudonode(arc->to);
	u32 reverse_metric = reverse && !to_lan ? reverse->metric : arc->metric;

	if (isis_id_pseudonode(arc->from) || (reverse && !to_lan && arc->from > arc->to))
		return;
	dot_edge(node_id(graph, arc->from).s, node_id(graph, arc->to).s, reverse ? 0 : DOT_ONE_WAY,
		 dot_metrics(arc->mt_id, arc->metric, reverse_metric).s);
}

static void print_level(const struct lspdb *db, unsigned int level)
{
	struct graph graph = { .db = db, .level = level };
	const struct lsp *lsp;
	size_t nodes = 0, i;

	lspdb_for_each(lsp, db) {
		if (lsp_level(lsp) != level || lsp_is_purge(lsp) || !is_drawn(&graph, lsp_id(lsp)))
			continue;
		if (!nodes++)
			dot_cluster_begin("level", "level", level);
		if (!isis_id_fragment(lsp_id(lsp)))
			print_node(&graph, lsp);
		add_arcs(&graph, lsp);
	}
	sort_arcs(&graph);
	for (i = 0; i < graph.count; i++)
		print_edge(&graph, &graph.arcs[i]);
	if (nodes)
		dot_end();
	free(graph.arcs);
}

void dot_print(const struct lspdb *db, unsigned int level)
{
	dot_graph_begin("isis");
	if (level != 2)
		print_level(db, 1);
	if (level != 1)
		print_level(db, 2);
	dot_end();
}
