// SPDX-License-Identifier: GPL-2.0
/*
 * Dijkstra's algorithm with equal-cost first hops. The heap is our own because
 * the kernel's min_heap cannot lower a key.
 */
#include <linux/mm.h>

#include "core/memory.h"
#include "spf/graph.h"
#include "wire/reach.h"

#define NOT_IN_HEAP U32_MAX
#define INSIDE_DISTANCE_MAX S32_MAX

struct cost {
	u32 distance;
	u32 inside;
};

static struct cost cost_of(const struct isis_vertex *v)
{
	return (struct cost){ v->distance, v->inside_distance };
}

/* RFC 5305 3: a path's metric saturates. No sum here can overflow. */
static struct cost cost_add(struct cost cost, u32 metric, bool inside)
{
	if (inside)
		cost.inside = min_t(u32, cost.inside + metric, INSIDE_DISTANCE_MAX);
	else
		cost.distance = min(cost.distance + metric, ISIS_PATH_METRIC_MAX);
	return cost;
}

static u64 cost_key(struct cost cost)
{
	return (u64)cost.distance << 32 | cost.inside << 1;
}

/* At equal cost a pseudonode goes first, since its members are no farther. */
static u64 heap_key(const struct isis_graph *graph, u32 vertex)
{
	const struct isis_vertex *v = &graph->vertices[vertex];

	return cost_key(cost_of(v)) | (isis_id_pseudonode(v->id) ? 0 : 1);
}

static void heap_put(struct isis_graph *graph, u32 index, u32 vertex)
{
	graph->heap[index] = vertex;
	graph->vertices[vertex].heap_index = index;
}

/* Adds the vertex, or moves it up after its distance has fallen. */
static void heap_raise(struct isis_graph *graph, u32 vertex)
{
	u32 index = graph->vertices[vertex].heap_index;
	u64 key = heap_key(graph, vertex);

	if (index == NOT_IN_HEAP)
		index = graph->heap_len++;
	for (; index && heap_key(graph, graph->heap[(index - 1) / 2]) > key;
	     index = (index - 1) / 2)
		heap_put(graph, index, graph->heap[(index - 1) / 2]);
	heap_put(graph, index, vertex);
}

static u32 heap_pop(struct isis_graph *graph)
{
	u32 top = graph->heap[0], last = graph->heap[--graph->heap_len], index = 0, child;
	u64 key = heap_key(graph, last);

	while ((child = 2 * index + 1) < graph->heap_len) {
		if (child + 1 < graph->heap_len &&
		    heap_key(graph, graph->heap[child + 1]) < heap_key(graph, graph->heap[child]))
			child++;
		if (heap_key(graph, graph->heap[child]) >= key)
			break;
		heap_put(graph, index, graph->heap[child]);
		index = child;
	}
	heap_put(graph, index, last);
	graph->vertices[top].heap_index = NOT_IN_HEAP;
	return top;
}

/* False if the path is worse than those known. A better one makes them forgotten. */
static bool offer(struct isis_graph *graph, u32 vertex, struct cost cost, u32 max_distance)
{
	struct isis_vertex *v = &graph->vertices[vertex];
	unsigned long *hops = isis_graph_hops(graph, vertex);
	u32 i;

	if (cost_key(cost) > cost_key(cost_of(v)) || cost.distance > max_distance)
		return false;
	if (cost_key(cost) < cost_key(cost_of(v))) {
		v->distance = cost.distance;
		v->inside_distance = cost.inside;
		for (i = 0; i < graph->hop_words; i++)
			hops[i] = 0;
	}
	return true;
}

/* Over links of metric 0 a vertex can gain first hops after its turn. It then gets another. */
static void relax(struct isis_graph *graph, u32 from, const struct isis_edge *edge,
		  u32 max_distance)
{
	const unsigned long *via = isis_graph_hops(graph, from);
	const struct isis_vertex *v = &graph->vertices[from];
	unsigned long *hops, gained = 0;
	struct cost cost;
	u32 i;

	if (edge->to == ISIS_NO_VERTEX)
		return;
	cost = cost_add(cost_of(v), edge->metric, v->inside && graph->vertices[edge->to].inside);
	if (!offer(graph, edge->to, cost, max_distance))
		return;
	hops = isis_graph_hops(graph, edge->to);
	for (i = 0; i < graph->hop_words; i++) {
		gained |= via[i] & ~hops[i];
		hops[i] |= via[i];
	}
	if (gained)
		heap_raise(graph, edge->to);
}

/* Makes room for an SPF with so many first hops. The last results stay as they are. */
bool isis_spf_reserve(struct isis_graph *graph, u32 hop_count)
{
	size_t size = array_size(graph->capacity, BITS_TO_LONGS(hop_count));
	unsigned long *hops;

	if (size <= graph->hops_size)
		return true;
	hops = isis_array_grow(graph->hops, graph->hops_size, size, sizeof(*hops));
	if (!hops)
		return false;
	graph->hops = hops;
	graph->hops_size = size;
	return true;
}

void isis_spf_forget(struct isis_graph *graph)
{
	u32 i;

	for (i = 0; i < graph->capacity; i++) {
		graph->vertices[i].distance = ISIS_UNREACHABLE;
		graph->vertices[i].heap_index = NOT_IN_HEAP;
	}
}

/* Returns how many turns it took, which is about one for each vertex that it reached. */
u32 isis_spf(struct isis_graph *graph, const struct isis_spf_input *input)
{
	const struct isis_seed *seed;
	const struct isis_vertex *v;
	u32 vertex, i, turns = 0;
	struct cost cost;

	graph->hop_words = BITS_TO_LONGS(input->hop_count);
	isis_spf_forget(graph);
	for (seed = input->seeds; seed < input->seeds + input->seed_count; seed++) {
		cost = cost_add((struct cost){}, seed->metric, seed->inside);
		/* A pseudonode leads on only once a path with a first hop reaches it. */
		if (!offer(graph, seed->vertex, cost, input->max_distance) ||
		    seed->hop == ISIS_NO_HOP)
			continue;
		__set_bit(seed->hop, isis_graph_hops(graph, seed->vertex));
		heap_raise(graph, seed->vertex);
	}

	for (; graph->heap_len; turns++) {
		vertex = heap_pop(graph);
		v = &graph->vertices[vertex];
		/* ISO 10589 7.2.8.1 */
		for (i = 0; !v->overloaded && i < v->edge_count; i++)
			relax(graph, vertex, &v->edges[i], input->max_distance);
	}
	return turns;
}
