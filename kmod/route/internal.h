/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of route/ alone. */
#ifndef ISIS_ROUTE_INTERNAL_H
#define ISIS_ROUTE_INTERNAL_H

#include <linux/xarray.h>

#include "route/rib.h"
#include "spf/graph.h"
#include "topology/backoff.h"

/* How long what an LSP no longer says stays in use, in case another LSP says it next. */
#define ISIS_LINGER_MS 50

/* What was read from one live LSP; or, lingering, what its next version left out. */
struct isis_fragment {
	struct isis_fragment *next;	/* of the same node */
	struct isis_node *node;
	struct list_head lingering;	/* these three: only while it does */
	struct list_head node_lingering;
	ktime_t linger_until;
	u16 advert_count;
	u8 number;
	u8 defaults;			/* a bit for each family whose default is the node's own */
	bool has_links;
	bool cut_short;			/* its prefixes were past the limit */
	bool has_scoped;		/* a TLV that asks to be leaked */
	struct isis_advert adverts[];
};

/* A router or pseudonode with at least one live LSP. */
struct isis_node {
	struct rb_node rb;
	u64 id;
	struct isis_fragment *fragments;
	struct list_head lingering;	/* fragments */
	struct list_head relink;	/* its links are to be read again */
	struct list_head scoped;	/* one of its fragments has_scoped */
	enum isis_level level;
	u32 vertex;			/* the same in each topology */
	u32 advert_count;
	u8 attached;			/* a bit for each topology */
	bool reached;			/* in any topology */
	bool foreign;			/* it has none of our area addresses */

	/* As its routes last saw it. */
	u32 distance[ISIS_FAMILIES];
	u32 inside_distance[ISIS_FAMILIES];
	struct isis_hopset *hops[ISIS_FAMILIES];	/* NULL if no first hop has the family */
	u32 first_metric[ISIS_FAMILIES];	/* the least of those hops' */
	/* The routes that it alone advertises follow it without being looked at. */
	struct isis_bundle *bundle[ISIS_FAMILIES];
	u32 bundled[ISIS_FAMILIES];
};

struct isis_rib_level {
	struct rb_root nodes;
	struct xarray vertices;		/* not an IDA, which can leak when memory is short */
	struct list_head scoped;
	struct isis_graph graph[ISIS_TOPOLOGIES];
	struct isis_first_hop *first_hops;
	u32 first_hop_count;
	unsigned long *merged_hops;	/* room for one bitmap of first hops */
	bool spf_needed;
};

struct isis_rib {
	struct isis_router *router;
	struct isis_rib_level level[ISIS_LEVEL_COUNT];
	struct list_head relink;
	u32 edges_read;			/* in this step */
	u32 advert_count;		/* from LSPs */
	struct isis_timer limit_timer;
	bool adjacencies_changed;
	u8 attached;			/* a bit for each topology */
	struct list_head lingering;	/* fragments, the oldest first */
	u32 lingering_adverts;
	struct isis_timer linger_timer;
	struct isis_timer cut_off_timer;	/* for the bundles of nodes that SPF has lost */
	bool cut_off_extended;
	u32 stranded_routes;
	struct isis_timer stranded_timer;
	u32 leaked_levels;		/* whose distances origin/ needs for each route */

	struct rb_root routes;
	struct isis_route *stale;	/* a queue of routes to select anew */
	struct isis_route **stale_tail;
	u32 stale_count;
	u32 sweep_left;			/* so many of them date from the last SPF */

	struct isis_timer step_timer;
	struct isis_timer spf_timer;
	struct isis_backoff backoff;
	bool spf_due;
	bool paths_broken;		/* no route may be selected until an SPF has succeeded */
	ktime_t rest_until;		/* the FIB writer's turn, after a long sweep */
	ktime_t flood_until;		/* the turn of frames, if they have a backlog */
	ktime_t put_off_since;		/* the step has been waiting for that; else 0 */

	struct isis_run spf_cause;	/* of the SPF that is scheduled */
	struct isis_run run;		/* the one under way, if it has started */
	struct isis_run log[ISIS_RUN_LOG_LEN];
	u32 runs_logged;

	struct isis_timer segment_timer;
	ktime_t segments_wait_until;	/* for a SID that may be moving to another fragment */
	struct isis_segment *segments;
	u32 segment_count;

	struct isis_gateway gateways[ISIS_MAX_PATHS];	/* room for one set */
};

/* advert.c */
struct isis_fragment *isis_fragment_read(struct isis_rib *rib, struct isis_node *node,
					 const struct isis_lsp *lsp, struct isis_fragment *old);
void isis_fragment_free(struct isis_rib *rib, struct isis_fragment *fragment);
void isis_fragment_retire(struct isis_rib *rib, struct isis_fragment *old,
			  const struct isis_fragment *new);
void isis_fragments_expire(struct isis_timer *timer);
void isis_advert_unbundle(struct isis_advert *advert);

/* claim.c */
bool isis_advert_may_be_leaked(const struct isis_advert *advert, u32 source_metric);
void isis_claims_read(const struct isis_rib *rib, const struct isis_route *route,
		      struct isis_situation *situation);
bool isis_advert_is_echo(const struct isis_rib *rib, const struct isis_advert *advert,
			 const struct isis_situation *situation);
bool isis_advert_overrides(const struct isis_rib *rib, const struct isis_advert *advert,
			   const struct isis_situation *situation);
void isis_backups_contest(struct isis_rib *rib, const struct isis_route *route,
			  const struct isis_choice *best);
void isis_backup_must_yield(struct isis_timer *timer);

/* hops.c */
struct isis_first_hop *isis_first_hops_read(const struct isis_rib *rib, enum isis_level level,
					    u32 *count);
int isis_first_hops_differ(struct isis_rib *rib, enum isis_level level);
size_t isis_seeds_max(const struct isis_rib *rib, enum isis_level level,
		      const struct isis_first_hop *hops, u32 count);
u32 isis_seeds_put(const struct isis_rib *rib, enum isis_level level, enum isis_topology topology,
		   struct isis_seed *seeds);

/* node.c */
struct isis_node *isis_node_find(const struct isis_rib *rib, enum isis_level level, u64 id);
bool isis_node_read_lsp(struct isis_rib *rib, const struct isis_lsp *lsp);
bool isis_node_relink(struct isis_rib *rib, struct isis_node *node);
u32 isis_vertex_listing(const struct isis_rib *rib, enum isis_level level,
			const struct isis_graph *graph, u64 id, u64 neighbor);
void isis_nodes_update_reached(struct isis_rib *rib, enum isis_level level);
void isis_nodes_free(struct isis_rib *rib, enum isis_level level);

/* paths.c */
void isis_paths_release_cut_off(struct isis_timer *timer);
void isis_twin_changed(struct isis_rib *rib, const struct isis_node *node, enum isis_family family);
bool isis_paths_compute(struct isis_rib *rib, enum isis_level level);
void isis_paths_update_attached(struct isis_rib *rib);
int isis_paths_hopset(struct isis_rib *rib, enum isis_level level, enum isis_family family,
		      const unsigned long *hops, struct isis_hopset **set);

/* rib.c */
void isis_rib_over_limit(struct isis_rib *rib);
void isis_rib_note(struct isis_rib *rib, enum isis_run_cause cause, u32 levels, u64 lsp_id);
void isis_rib_topology_changed(struct isis_rib *rib, enum isis_level level,
			       enum isis_run_cause cause, u64 lsp_id);

/* segment.c */
void isis_segments_update(struct isis_timer *timer);

/* select.c */
bool isis_route_merge_hops(struct isis_rib *rib, const struct isis_choice *best);
struct isis_choice isis_advert_weigh(const struct isis_rib *rib, const struct isis_advert *advert,
				     const struct isis_situation *situation);
bool isis_route_select(struct isis_rib *rib, struct isis_route *route);

/* table.c */
struct isis_route *isis_route_get(struct isis_rib *rib, const struct isis_prefix *prefix);
void isis_route_mark_stale(struct isis_rib *rib, struct isis_route *route);
bool isis_route_is_covered(struct isis_rib *rib, const struct isis_route *route);
void isis_route_note_forwarding(struct isis_rib *rib, struct isis_route *route);
void isis_routes_recheck_stranded(struct isis_rib *rib);
void isis_routes_mark_stranded(struct isis_timer *timer);
bool isis_routes_select_stale(struct isis_rib *rib, u32 budget);
void isis_routes_free(struct isis_rib *rib);

static inline struct isis_node *isis_node_next(const struct isis_node *node)
{
	return rb_entry_safe(rb_next(&node->rb), struct isis_node, rb);
}

static inline struct isis_node *isis_node_first(const struct isis_rib *rib, enum isis_level level)
{
	return rb_entry_safe(rb_first(&rib->level[level].nodes), struct isis_node, rb);
}

static inline u32 isis_node_distance(const struct isis_rib *rib, const struct isis_node *node,
				     enum isis_topology topology)
{
	const struct isis_graph *graph = &rib->level[node->level].graph[topology];

	return node->vertex < graph->capacity ? graph->vertices[node->vertex].distance :
						ISIS_UNREACHABLE;
}

/* The same router at the other level, or NULL. */
static inline struct isis_node *isis_node_twin(const struct isis_rib *rib,
					       const struct isis_node *node)
{
	return isis_node_find(rib, isis_other_level(node->level), node->id);
}

/* SPF reaches it, but none of the first hops carries @family (RFC 1195 4.5). */
static inline bool isis_node_is_stranded(const struct isis_node *node, enum isis_family family)
{
	return node->distance[family] != ISIS_UNREACHABLE && !node->hops[family];
}

/* Our paths start from the adjacencies, and RFC 9666 3.2 has the Proxy LSP ignored. */
static inline bool isis_rib_ignores(const struct isis_router *router, u64 id)
{
	return id == router->config.system_id || id == router->proxy.system_id;
}

static inline u32 isis_rib_topologies(const struct isis_rib *rib)
{
	return rib->router->config.multi_topology ? ISIS_TOPOLOGIES : 1;
}

#endif
