// SPDX-License-Identifier: GPL-2.0
/* Vertices and edges. The two-way check is made here, once for each change, not in SPF. */
#include <linux/mm.h>
#include <linux/sort.h>

#include "core/memory.h"
#include "spf/graph.h"

#define FIRST_CAPACITY 32

/* Makes room for @vertex. */
bool isis_graph_reserve(struct isis_graph *graph, u32 vertex)
{
	u32 capacity = max_t(u32, vertex + vertex / 2, FIRST_CAPACITY);
	struct isis_vertex *vertices;

	if (vertex < graph->capacity)
		return true;
	vertices = isis_array_grow(graph->vertices, graph->capacity, capacity, sizeof(*vertices));
	if (!vertices)
		return false;
	graph->vertices = vertices;
	graph->capacity = capacity;
	return true;
}

void isis_graph_destroy(struct isis_graph *graph)
{
	u32 i;

	for (i = 0; i < graph->capacity; i++)
		kvfree(graph->vertices[i].edges);
	kvfree(graph->vertices);
}

/* Frees the vertex, and gives it to the node @id. */
void isis_graph_reset_vertex(struct isis_graph *graph, u32 vertex, u64 id)
{
	isis_graph_set_edges(graph, vertex, NULL, 0);
	graph->vertices[vertex] = (struct isis_vertex){ .id = id };
}

static int edge_cmp(const void *a, const void *b)
{
	const struct isis_edge *x = a, *y = b;

	if (x->id != y->id)
		return x->id < y->id ? -1 : 1;
	if (x->metric[ISIS_EDGE_IGP] != y->metric[ISIS_EDGE_IGP])
		return x->metric[ISIS_EDGE_IGP] < y->metric[ISIS_EDGE_IGP] ? -1 : 1;
	return memcmp(x, y, offsetof(struct isis_edge, to));
}

void isis_edges_sort(struct isis_edge *edges, u32 count)
{
	sort(edges, count, sizeof(*edges), edge_cmp, NULL);
}

/* The cheapest edge of @vertex to the node @id, or NULL. */
struct isis_edge *isis_graph_edge(const struct isis_graph *graph, u32 vertex, u64 id)
{
	const struct isis_vertex *from = &graph->vertices[vertex];
	u32 low = 0, high = from->edge_count, middle;

	while (low < high) {
		middle = low + (high - low) / 2;
		if (from->edges[middle].id < id)
			low = middle + 1;
		else
			high = middle;
	}
	return low < from->edge_count && from->edges[low].id == id ? &from->edges[low] : NULL;
}

/* @edges are sorted, here and below. */
bool isis_vertex_has_edges(const struct isis_vertex *from, const struct isis_edge *edges, u32 count)
{
	u32 i;

	if (count != from->edge_count)
		return false;
	for (i = 0; i < count; i++)
		if (edge_cmp(&edges[i], &from->edges[i]))
			return false;
	return true;
}

static u32 next_neighbor(const struct isis_edge *edges, u32 count, u32 index)
{
	while (++index < count && isis_edge_is_parallel(edges, &edges[index]))
		;
	return index;
}

/* Whether @edges would give the same paths by IGP metric (RFC 3787 5.2). */
bool isis_vertex_has_cheapest(const struct isis_vertex *from, const struct isis_edge *edges,
			      u32 count)
{
	u32 old = 0, new = 0;

	while (old < from->edge_count && new < count && from->edges[old].id == edges[new].id &&
	       from->edges[old].metric[ISIS_EDGE_IGP] == edges[new].metric[ISIS_EDGE_IGP]) {
		old = next_neighbor(from->edges, from->edge_count, old);
		new = next_neighbor(edges, count, new);
	}
	return old == from->edge_count && new == count;
}

struct isis_link_change isis_vertex_change(const struct isis_vertex *from,
					   const struct isis_edge *edges, u32 count)
{
	struct isis_link_change change = { from->id };
	u32 old = 0, new = 0, before, after;
	u64 id;

	while (old < from->edge_count || new < count) {
		id = min(old < from->edge_count ? from->edges[old].id : U64_MAX,
			 new < count ? edges[new].id : U64_MAX);
		before = ISIS_NO_METRIC;
		after = ISIS_NO_METRIC;
		if (old < from->edge_count && from->edges[old].id == id) {
			before = from->edges[old].metric[ISIS_EDGE_IGP];
			old = next_neighbor(from->edges, from->edge_count, old);
		}
		if (new < count && edges[new].id == id) {
			after = edges[new].metric[ISIS_EDGE_IGP];
			new = next_neighbor(edges, count, new);
		}
		if (before == after)
			continue;
		if (change.far)
			return (struct isis_link_change){ from->id };
		change.far = id;
		change.worse = after > before;
		change.gone = after == ISIS_NO_METRIC;
	}
	return change;
}

/* Has each edge of @vertex to the node @id lead to @to. False if there is none. */
static bool set_far_end(struct isis_graph *graph, u32 vertex, u64 id, u32 to)
{
	struct isis_edge *first = isis_graph_edge(graph, vertex, id), *edge;

	for (edge = first; edge; edge = isis_edge_next_parallel(&graph->vertices[vertex], edge))
		edge->to = to;
	return first;
}

/*
 * Takes over @edges, which hold no loop, and have in @to the far end's vertex if
 * it has one. ISO 10589 7.2.8.2: a link counts only if both ends report it.
 */
void isis_graph_set_edges(struct isis_graph *graph, u32 vertex, struct isis_edge *edges, u32 count)
{
	struct isis_vertex *from = &graph->vertices[vertex];
	u32 i;

	for (i = 0; i < from->edge_count; i = next_neighbor(from->edges, from->edge_count, i))
		if (from->edges[i].to != ISIS_NO_VERTEX)
			set_far_end(graph, from->edges[i].to, from->id, ISIS_NO_VERTEX);
	kvfree(from->edges);
	from->edges = edges;
	from->edge_count = count;

	for (i = 0; i < count; i = next_neighbor(edges, count, i))
		if (edges[i].to != ISIS_NO_VERTEX &&
		    !set_far_end(graph, edges[i].to, from->id, vertex))
			set_far_end(graph, vertex, edges[i].id, ISIS_NO_VERTEX);
}
