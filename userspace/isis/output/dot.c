// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <stdlib.h>

#include "isis/output/dot.h"
#include "isis/output/names.h"
#include "lib/out.h"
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

static void print_name(const struct graph *graph, u64 id)
{
	printf("\"L%u %s\"", graph->level, format_id(id, ISIS_NODE_ID_LEN).s);
}

static void print_node(const struct graph *graph, const struct lsp *lsp)
{
	u8 pseudonode = isis_id_pseudonode(lsp_id(lsp));
	struct text system = format_id(lsp_id(lsp), ISIS_SYSTEM_ID_LEN);

	fputs("\t\t", stdout);
	print_name(graph, lsp_id(lsp));
	fputs(" [label=\"", stdout);
	out_dot_label(hostname_of(lsp_id(lsp)) ?: system.s);
	if (pseudonode)
		printf(".%02x\", shape=box", pseudonode);
	else
		printf("\"%s%s", lsp->flags & ISIS_LSP_F_OWN ? ", penwidth=2" : "",
		       lsp->pdu.lsp.flags & ISIS_LSP_OVERLOAD ? ", color=red" : "");
	puts("];");
}

/* An edge is drawn once: from its router to its LAN, or else from the lower ID. */
static void print_edge(const struct graph *graph, const struct arc *arc)
{
	const struct arc *reverse = find_reverse(graph, arc);
	bool to_lan = isis_id_pseudonode(arc->to);

	if (isis_id_pseudonode(arc->from) || (reverse && !to_lan && arc->from > arc->to))
		return;
	fputs("\t\t", stdout);
	print_name(graph, arc->from);
	fputs(" -- ", stdout);
	print_name(graph, arc->to);
	fputs(" [label=\"", stdout);
	if (arc->mt_id)
		printf("MT %u: ", arc->mt_id);
	printf("%u", arc->metric);
	if (reverse && !to_lan && reverse->metric != arc->metric)
		printf("/%u", reverse->metric);
	printf("\"%s];\n", reverse ? "" : ", style=dashed, dir=forward");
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
			printf("\tsubgraph cluster_level%u {\n\t\tlabel=\"level %u\";\n",
			       level, level);
		if (!isis_id_fragment(lsp_id(lsp)))
			print_node(&graph, lsp);
		add_arcs(&graph, lsp);
	}
	sort_arcs(&graph);
	for (i = 0; i < graph.count; i++)
		print_edge(&graph, &graph.arcs[i]);
	if (nodes)
		puts("\t}");
	free(graph.arcs);
}

void dot_print(const struct lspdb *db, unsigned int level)
{
	puts("graph isis {");
	if (level != 2)
		print_level(db, 1);
	if (level != 1)
		print_level(db, 2);
	puts("}");
}
