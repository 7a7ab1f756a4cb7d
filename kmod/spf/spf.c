// SPDX-License-Identifier: GPL-2.0
/*
 * Dijkstra's algorithm with equal-cost first hops. The heap is our own because
 * the kernel's min_heap cannot lower a key.
 */
#include <linux/mm.h>

#include "core/memory.h"
#include "spf/spf.h"
#include "wire/reach.h"

#define NOT_IN_HEAP U32_MAX
#define INSIDE_DISTANCE_MAX S32_MAX

struct run {
	const struct isis_graph *graph;
	const struct isis_query *query;
	struct isis_tree *tree;
	u32 heap_len;
};

struct cost {
	u32 distance;
	u32 inside;
};

static struct cost cost_of(const struct isis_path *path)
{
	return (struct cost){ path->distance, path->inside_distance };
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
static u64 heap_key(const struct isis_path *path)
{
	return cost_key(cost_of(path)) | (path->pseudonode ? 0 : 1);
}

static void heap_put(struct isis_tree *tree, u32 index, struct isis_heap_entry entry)
{
	tree->heap[index] = entry;
	tree->paths[entry.vertex].heap_index = index;
}

/* Adds the vertex, or moves it up after its distance has fallen. */
static void heap_raise(struct run *run, u32 vertex)
{
	struct isis_tree *tree = run->tree;
	struct isis_heap_entry entry = { heap_key(&tree->paths[vertex]), vertex };
	u32 index = tree->paths[vertex].heap_index;

	if (index == NOT_IN_HEAP)
		index = run->heap_len++;
	for (; index && tree->heap[(index - 1) / 2].key > entry.key; index = (index - 1) / 2)
		heap_put(tree, index, tree->heap[(index - 1) / 2]);
	heap_put(tree, index, entry);
}

static u32 heap_pop(struct run *run)
{
	struct isis_tree *tree = run->tree;
	struct isis_heap_entry *heap = tree->heap, last = heap[--run->heap_len];
	u32 top = heap->vertex, index = 0, child;

	while ((child = 2 * index + 1) < run->heap_len) {
		if (child + 1 < run->heap_len && heap[child + 1].key < heap[child].key)
			child++;
		if (heap[child].key >= last.key)
			break;
		heap_put(tree, index, heap[child]);
		index = child;
	}
	heap_put(tree, index, last);
	tree->paths[top].heap_index = NOT_IN_HEAP;
	return top;
}

static bool is_in(const unsigned long *set, u32 vertex)
{
	return set && test_bit(vertex, set);
}

/* False if the path is worse than those known. A better one makes them forgotten. */
static bool offer(struct run *run, u32 vertex, struct cost cost)
{
	unsigned long *hops = isis_tree_hops(run->tree, vertex);
	struct isis_path *path = &run->tree->paths[vertex];
	u32 i;

	if (cost_key(cost) > cost_key(cost_of(path)) || cost.distance > run->query->max_distance ||
	    vertex == run->query->root || is_in(run->query->excluded, vertex))
		return false;
	if (cost_key(cost) < cost_key(cost_of(path))) {
		path->distance = cost.distance;
		path->inside_distance = cost.inside;
		for (i = 0; i < run->tree->hop_words; i++)
			hops[i] = 0;
		if (run->query->parents)
			run->query->parents[vertex] = ISIS_NO_VERTEX;
	}
	return true;
}

static void note_parent(const struct run *run, u32 vertex, u32 parent)
{
	if (run->query->parents && run->query->parents[vertex] == ISIS_NO_VERTEX)
		run->query->parents[vertex] = parent;
}

static u32 edge_metric(const struct isis_query *query, u32 from, const struct isis_edge *edge)
{
	if (query->excludes && query->excludes(query, from, edge))
		return ISIS_NO_METRIC;
	return edge->metric[query->metric];
}

/* A path to the root comes the other way, over the cheapest link that it may use. */
static u32 metric_back(const struct run *run, u32 from, const struct isis_edge *edge)
{
	const struct isis_vertex *near = &run->graph->vertices[from];
	u32 least = ISIS_NO_METRIC;
	struct isis_edge *back;

	if (edge->to == ISIS_NO_VERTEX || isis_edge_is_parallel(near->edges, edge))
		return least;
	for (back = isis_graph_edge(run->graph, edge->to, near->id); back;
	     back = isis_edge_next_parallel(&run->graph->vertices[edge->to], back))
		least = min(least, edge_metric(run->query, edge->to, back));
	return least;
}

/* Where the tree can grow by an edge of @from, and at what cost. False if it cannot. */
static __always_inline bool follow(const struct run *run, u32 from, const struct isis_edge *edge,
				   struct isis_seed *step)
{
	const struct isis_query *query = run->query;
	bool inside = is_in(query->inside, from);

	step->vertex = edge->to;
	if (step->vertex == ISIS_NO_VERTEX && inside && query->far_end)
		step->vertex = query->far_end(query, edge);
	if (step->vertex == ISIS_NO_VERTEX)
		return false;
	step->metric = query->direction == ISIS_FROM_ROOT ? edge_metric(query, from, edge) :
							    metric_back(run, from, edge);
	step->inside = inside && is_in(query->inside, step->vertex);
	return step->metric != ISIS_NO_METRIC;
}

/* Over links of metric 0 a vertex can gain first hops after its turn. It then gets another. */
static void relax(struct run *run, u32 from, const struct isis_edge *edge)
{
	const unsigned long *via = isis_tree_hops(run->tree, from);
	struct cost cost = cost_of(&run->tree->paths[from]);
	unsigned long *hops, gained = 0;
	struct isis_seed step;
	u32 i;

	if (!follow(run, from, edge, &step) ||
	    !offer(run, step.vertex, cost_add(cost, step.metric, step.inside)))
		return;
	hops = isis_tree_hops(run->tree, step.vertex);
	for (i = 0; i < run->tree->hop_words; i++) {
		gained |= via[i] & ~hops[i];
		hops[i] |= via[i];
	}
	if (!gained)
		return;
	note_parent(run, step.vertex, from);
	heap_raise(run, step.vertex);
}

/* Most edges lead to a vertex that has a shorter path. In a plain query that is soon told. */
static void relax_all(struct run *run, u32 from)
{
	const struct isis_vertex *vertex = &run->graph->vertices[from];
	const struct isis_edge *edge = vertex->edges, *end = edge + vertex->edge_count;
	bool plain = !run->query->inside && run->query->direction == ISIS_FROM_ROOT;
	const struct isis_path *paths = run->tree->paths;
	enum isis_edge_metric metric = run->query->metric;
	u64 distance = paths[from].distance;

	for (; edge < end; edge++) {
		if (plain && (edge->to == ISIS_NO_VERTEX ||
			      paths[edge->to].distance < min_t(u64, distance + edge->metric[metric],
							       ISIS_PATH_METRIC_MAX)))
			continue;
		relax(run, from, edge);
	}
}

/* A pseudonode leads on only once a path with a first hop reaches it. */
static void start_at(struct run *run, const struct isis_seed *seed)
{
	if (!offer(run, seed->vertex, cost_add((struct cost){}, seed->metric, seed->inside)) ||
	    seed->hop == ISIS_NO_HOP)
		return;
	__set_bit(seed->hop, isis_tree_hops(run->tree, seed->vertex));
	note_parent(run, seed->vertex, ISIS_PARENT_HOP | seed->hop);
	heap_raise(run, seed->vertex);
}

static void start_at_root(struct run *run)
{
	u32 root = run->query->root;
	const struct isis_vertex *vertex = &run->graph->vertices[root];
	struct isis_seed seed;
	u32 i;

	run->tree->paths[root].distance = 0;
	memset(isis_tree_hops(run->tree, root), 0, run->tree->hop_words * sizeof(unsigned long));
	for (i = 0; i < vertex->edge_count; i++) {
		seed.hop = run->query->one_hop ? 0 : i;
		if (follow(run, root, &vertex->edges[i], &seed))
			start_at(run, &seed);
	}
}

/* What the tree holds stays valid, whether this fails or not. */
static bool tree_reserve(struct isis_tree *tree, u32 capacity, u32 hop_words)
{
	size_t size = array_size(capacity, max(hop_words, 1U));
	struct isis_heap_entry *heap;
	struct isis_path *paths;
	unsigned long *hops;

	if (size > tree->hops_size) {
		hops = isis_array_grow(tree->hops, tree->hops_size, size, sizeof(*hops));
		if (!hops)
			return false;
		tree->hops = hops;
		tree->hops_size = size;
	}
	if (capacity <= tree->capacity)
		return true;
	heap = isis_array_grow(tree->heap, 0, capacity, sizeof(*heap));
	if (!heap)
		return false;
	tree->heap = heap;
	paths = isis_array_grow(tree->paths, 0, capacity, sizeof(*paths));
	if (!paths)
		return false;
	tree->paths = paths;
	tree->capacity = capacity;
	return true;
}

static u32 count_hops(const struct isis_graph *graph, const struct isis_query *query)
{
	if (query->seeds)
		return query->hop_count;
	return query->one_hop ? 1 : graph->vertices[query->root].edge_count;
}

/*
 * Returns how many turns it took, which is about one for each vertex that it
 * reached; or -ENOMEM, and the tree is then as it was.
 */
int isis_spf(const struct isis_graph *graph, const struct isis_query *query, struct isis_tree *tree)
{
	u32 hop_count = count_hops(graph, query);
	struct run run = { graph, query, tree };
	int turns = 0;
	u32 vertex, i;

	if (!tree_reserve(tree, graph->capacity, BITS_TO_LONGS(hop_count)))
		return -ENOMEM;
	tree->hop_words = BITS_TO_LONGS(hop_count);
	for (i = 0; i < tree->capacity; i++)
		tree->paths[i] = (struct isis_path){
			.distance = ISIS_UNREACHABLE,
			.heap_index = NOT_IN_HEAP,
			.pseudonode = i < graph->capacity &&
				      isis_id_pseudonode(graph->vertices[i].id),
		};
	if (!query->seeds)
		start_at_root(&run);
	for (i = 0; i < query->seed_count; i++)
		start_at(&run, &query->seeds[i]);

	for (; run.heap_len; turns++) {
		vertex = heap_pop(&run);
		/* ISO 10589 7.2.8.1 */
		if (!graph->vertices[vertex].overloaded)
			relax_all(&run, vertex);
	}
	return turns;
}

/* Frees all that it has, and leaves it empty. */
void isis_tree_clear(struct isis_tree *tree)
{
	kvfree(tree->paths);
	kvfree(tree->heap);
	kvfree(tree->hops);
	*tree = (struct isis_tree){};
}
