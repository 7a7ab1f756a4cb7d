/* SPDX-License-Identifier: GPL-2.0 */
/* One topology of one level, in the form that SPF runs on. It knows nothing of LSPs. */
#ifndef ISIS_SPF_GRAPH_H
#define ISIS_SPF_GRAPH_H

#include "wire/id.h"

#define ISIS_NO_VERTEX		U32_MAX
#define ISIS_NO_METRIC		U32_MAX

enum isis_edge_metric {
	ISIS_EDGE_IGP,
	ISIS_EDGE_TE,
	ISIS_EDGE_DELAY,
	ISIS_EDGE_METRICS
};

/* One direction of one link. */
struct isis_edge {
	u64 id;			/* of the far end */
	u32 metric[ISIS_EDGE_METRICS];	/* ISIS_NO_METRIC for one that it lacks */
	u32 admin_group;
	u32 link_id;		/* its local identifier, or else its IPv4 address, or else 0 */
	u32 to;			/* ISIS_NO_VERTEX unless the far end has an edge back */
};

struct isis_vertex {
	u64 id;
	struct isis_edge *edges;	/* by ID; parallel ones by IGP metric */
	u32 edge_count;
	bool overloaded;
};

struct isis_graph {
	struct isis_vertex *vertices;
	u32 capacity;
};

/* How the cheapest links of a node have changed. */
struct isis_link_change {
	u64 near;
	u64 far;		/* 0 unless the link to this one node is all that has changed */
	bool worse;
	bool gone;
};

bool isis_graph_reserve(struct isis_graph *graph, u32 vertex);
void isis_graph_destroy(struct isis_graph *graph);
void isis_graph_reset_vertex(struct isis_graph *graph, u32 vertex, u64 id);
void isis_edges_sort(struct isis_edge *edges, u32 count);
bool isis_vertex_has_edges(const struct isis_vertex *from, const struct isis_edge *edges,
			   u32 count);
bool isis_vertex_has_cheapest(const struct isis_vertex *from, const struct isis_edge *edges,
			      u32 count);
struct isis_link_change isis_vertex_change(const struct isis_vertex *from,
					   const struct isis_edge *edges, u32 count);
void isis_graph_set_edges(struct isis_graph *graph, u32 vertex, struct isis_edge *edges, u32 count);
struct isis_edge *isis_graph_edge(const struct isis_graph *graph, u32 vertex, u64 id);

/* Whether a cheaper or equal edge to the same vertex stands before @edge in @edges. */
static inline bool isis_edge_is_parallel(const struct isis_edge *edges,
					 const struct isis_edge *edge)
{
	return edge > edges && edge[-1].id == edge->id;
}

/* The next edge of @from to the same far end, or NULL. */
static inline struct isis_edge *isis_edge_next_parallel(const struct isis_vertex *from,
							struct isis_edge *edge)
{
	return edge + 1 < from->edges + from->edge_count && edge[1].id == edge->id ? edge + 1 :
										     NULL;
}

#endif
