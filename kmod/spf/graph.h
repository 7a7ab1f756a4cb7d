/* SPDX-License-Identifier: GPL-2.0 */
/* One topology of one level, in the form that SPF runs on. It knows nothing of LSPs. */
#ifndef ISIS_SPF_GRAPH_H
#define ISIS_SPF_GRAPH_H

#include <linux/bitmap.h>

#include "wire/id.h"

#define ISIS_NO_VERTEX		U32_MAX
#define ISIS_UNREACHABLE	U32_MAX
#define ISIS_NO_HOP		U32_MAX

struct isis_edge {
	u64 id;			/* of the far end */
	u32 metric;
	u32 to;			/* ISIS_NO_VERTEX unless the far end has an edge back */
};

struct isis_vertex {
	u64 id;
	struct isis_edge *edges;	/* in the order of their IDs, which are distinct */
	u32 edge_count;
	u32 distance;
	u32 inside_distance;	/* RFC 9666 3.2: it only breaks a tie in @distance */
	u32 heap_index;
	bool overloaded;
	bool inside;		/* a proxied area, as we are */
};

struct isis_graph {
	struct isis_vertex *vertices;
	u32 *heap;
	u32 heap_len;
	u32 capacity;
	/* For each vertex that the last SPF reached, a bitmap of first hops. */
	unsigned long *hops;
	size_t hops_size;
	u32 hop_words;
};

/* Where a path can start: a neighbour, or with ISIS_NO_HOP a pseudonode of our own LAN. */
struct isis_seed {
	u32 vertex;
	u32 metric;
	u32 hop;
	bool inside;		/* the link to it */
};

struct isis_spf_input {
	const struct isis_seed *seeds;
	u32 seed_count;
	u32 hop_count;
	u32 max_distance;	/* a vertex beyond it is unreachable */
};

bool isis_graph_reserve(struct isis_graph *graph, u32 vertex);
void isis_graph_destroy(struct isis_graph *graph);
void isis_graph_reset_vertex(struct isis_graph *graph, u32 vertex, u64 id);
u32 isis_edges_normalize(struct isis_edge *edges, u32 count);
bool isis_graph_has_edges(const struct isis_graph *graph, u32 vertex, const struct isis_edge *edges,
			  u32 count);
void isis_graph_set_edges(struct isis_graph *graph, u32 vertex, struct isis_edge *edges, u32 count);
struct isis_edge *isis_graph_edge(const struct isis_graph *graph, u32 vertex, u64 id);

bool isis_spf_reserve(struct isis_graph *graph, u32 hop_count);
void isis_spf_forget(struct isis_graph *graph);
u32 isis_spf(struct isis_graph *graph, const struct isis_spf_input *input);

static inline unsigned long *isis_graph_hops(const struct isis_graph *graph, u32 vertex)
{
	return graph->hops + (size_t)vertex * graph->hop_words;
}

#endif
