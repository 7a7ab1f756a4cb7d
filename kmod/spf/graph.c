// SPDX-License-Identifier: GPL-2.0
/* Vertices and edges. The two-way check is made here, once for each change, not in SPF. */
#include <linux/bsearch.h>
#include <linux/mm.h>
#include <linux/sort.h>

#include "core/memory.h"
#include "spf/graph.h"

#define FIRST_CAPACITY 32

/* Makes room for @vertex. */
bool isis_graph_reserve(struct isis_graph *graph, u32 vertex)
{
	u32 capacity = max_t(u32, vertex + vertex / 2, FIRST_CAPACITY), *heap, i;
	struct isis_vertex *vertices;

	if (vertex < graph->capacity)
		return true;
	heap = isis_array_grow(graph->heap, 0, capacity, sizeof(*heap));
	if (!heap)
		return false;
	graph->heap = heap;
	vertices = isis_array_grow(graph->vertices, graph->capacity, capacity, sizeof(*vertices));
	if (!vertices)
		return false;
	graph->vertices = vertices;
	for (i = graph->capacity; i < capacity; i++)
		vertices[i].distance = ISIS_UNREACHABLE;
	graph->capacity = capacity;
	return true;
}

void isis_graph_destroy(struct isis_graph *graph)
{
	u32 i;

	for (i = 0; i < graph->capacity; i++)
		kvfree(graph->vertices[i].edges);
	kvfree(graph->vertices);
	kvfree(graph->heap);
	kvfree(graph->hops);
}

/* Frees the vertex, and gives it to the node @id. */
void isis_graph_reset_vertex(struct isis_graph *graph, u32 vertex, u64 id)
{
	isis_graph_set_edges(graph, vertex, NULL, 0);
	graph->vertices[vertex] = (struct isis_vertex){ .id = id, .distance = ISIS_UNREACHABLE };
}

static int edge_cmp(const void *a, const void *b)
{
	const struct isis_edge *x = a, *y = b;

	return (x->id > y->id) - (x->id < y->id);
}

/* Sorts them, and keeps the lowest metric of parallel ones (RFC 3787 5.2). Returns the count. */
u32 isis_edges_normalize(struct isis_edge *edges, u32 count)
{
	u32 i, kept = 0;

	sort(edges, count, sizeof(*edges), edge_cmp, NULL);
	for (i = 0; i < count; i++) {
		if (kept && edges[kept - 1].id == edges[i].id)
			edges[kept - 1].metric = min(edges[kept - 1].metric, edges[i].metric);
		else
			edges[kept++] = edges[i];
	}
	return kept;
}

struct isis_edge *isis_graph_edge(const struct isis_graph *graph, u32 vertex, u64 id)
{
	const struct isis_vertex *from = &graph->vertices[vertex];
	const struct isis_edge key = { .id = id };

	return __inline_bsearch(&key, from->edges, from->edge_count, sizeof(key), edge_cmp);
}

bool isis_graph_has_edges(const struct isis_graph *graph, u32 vertex, const struct isis_edge *edges,
			  u32 count)
{
	const struct isis_vertex *from = &graph->vertices[vertex];
	u32 i;

	if (count != from->edge_count)
		return false;
	for (i = 0; i < count; i++)
		if (edges[i].id != from->edges[i].id || edges[i].metric != from->edges[i].metric)
			return false;
	return true;
}

/*
 * Takes over @edges, which are normalized, hold no loop, and have in @to the
 * far end's vertex if it has one. ISO 10589 7.2.8.2: a link counts only if both
 * ends report it.
 */
void isis_graph_set_edges(struct isis_graph *graph, u32 vertex, struct isis_edge *edges, u32 count)
{
	struct isis_vertex *from = &graph->vertices[vertex];
	struct isis_edge *back;
	u32 i;

	for (i = 0; i < from->edge_count; i++)
		if (from->edges[i].to != ISIS_NO_VERTEX)
			isis_graph_edge(graph, from->edges[i].to, from->id)->to = ISIS_NO_VERTEX;
	kvfree(from->edges);
	from->edges = edges;
	from->edge_count = count;

	for (i = 0; i < count; i++) {
		if (edges[i].to == ISIS_NO_VERTEX)
			continue;
		back = isis_graph_edge(graph, edges[i].to, from->id);
		if (back)
			back->to = vertex;
		else
			edges[i].to = ISIS_NO_VERTEX;
	}
}
