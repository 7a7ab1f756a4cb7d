/* SPDX-License-Identifier: GPL-2.0 */
/* SPF as a function: a graph and a query give a tree. It changes nothing but the tree. */
#ifndef ISIS_SPF_SPF_H
#define ISIS_SPF_SPF_H

#include <linux/bitmap.h>

#include "spf/graph.h"

#define ISIS_UNREACHABLE	U32_MAX
#define ISIS_NO_HOP		U32_MAX
#define ISIS_PARENT_HOP		BIT(31)

/* Where a path can start: a neighbour, or with ISIS_NO_HOP a pseudonode of the root's LAN. */
struct isis_seed {
	u32 vertex;
	u32 metric;
	u32 hop;
	bool inside;		/* the link to it */
};

enum isis_direction {
	ISIS_FROM_ROOT,
	ISIS_TO_ROOT,
};

/* Any pointer may be NULL. A bitmap has a bit for each vertex. */
struct isis_query {
	u32 root;
	enum isis_direction direction;
	enum isis_edge_metric metric;
	u32 max_distance;	/* a vertex beyond it is unreachable */

	const unsigned long *excluded;
	bool (*excludes)(const struct isis_query *query, u32 from, const struct isis_edge *edge);

	/*
	 * The first hops are the root's edges, by their index. If there are @seeds
	 * they take that place, and the root, if it has a vertex, is not in the tree.
	 */
	const struct isis_seed *seeds;
	u32 seed_count;
	u32 hop_count;
	bool one_hop;		/* only distances matter: all of the root's edges are hop 0 */

	/* RFC 9666 3.2: a link between two vertices that are inside only breaks ties. */
	const unsigned long *inside;
	/* Where an edge of such a vertex leads although it fails the two-way check. */
	u32 (*far_end)(const struct isis_query *query, const struct isis_edge *edge);

	/*
	 * Filled in for each vertex that is reached: the one before it on one of its paths, or
	 * ISIS_PARENT_HOP and the first hop. ISIS_NO_VERTEX if no first hop leads there.
	 */
	u32 *parents;
};

struct isis_path {
	u32 distance;
	u32 inside_distance;
	u32 heap_index;
	bool pseudonode;
};

struct isis_heap_entry {
	u64 key;
	u32 vertex;
};

/* All zeros is an empty tree. */
struct isis_tree {
	struct isis_path *paths;	/* by vertex */
	struct isis_heap_entry *heap;
	u32 capacity;
	u32 hop_words;
	unsigned long *hops;		/* for each vertex that was reached, its first hops */
	size_t hops_size;
};

int isis_spf(const struct isis_graph *graph, const struct isis_query *query,
	     struct isis_tree *tree);
void isis_tree_clear(struct isis_tree *tree);

static inline u32 isis_tree_distance(const struct isis_tree *tree, u32 vertex)
{
	return vertex < tree->capacity ? tree->paths[vertex].distance : ISIS_UNREACHABLE;
}

static inline unsigned long *isis_tree_hops(const struct isis_tree *tree, u32 vertex)
{
	return tree->hops + (size_t)vertex * tree->hop_words;
}

/* The vertex is to stand for another node. */
static inline void isis_tree_forget(struct isis_tree *tree, u32 vertex)
{
	if (vertex < tree->capacity)
		tree->paths[vertex].distance = ISIS_UNREACHABLE;
}

#endif
