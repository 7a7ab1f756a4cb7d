/* SPDX-License-Identifier: GPL-2.0 */
/* The decision process: from the databases and the adjacencies to routes. */
#ifndef ISIS_ROUTE_RIB_H
#define ISIS_ROUTE_RIB_H

#include "fib/fib.h"
#include "lsdb/lsdb.h"

#define ISIS_RUN_LOG_LEN	32
#define ISIS_TAGS_MAX		63	/* so many fill a sub-TLV */

struct isis_fragment;
struct isis_rib;

/* One claim to a prefix: an entry in an LSP, or something of our own. */
struct isis_advert {
	struct hlist_node link;
	struct isis_route *route;
	struct isis_fragment *fragment;	/* NULL for our own */
	u32 metric;
	u8 source;			/* enum isis_route_source */
	u8 levels;			/* learnt at, or to be advertised at */
	u8 flags;			/* enum isis_prefix_flag */
	bool floating : 1;		/* our own, but any learnt route is preferred */
	bool has_subtlvs : 1;		/* besides the attribute flags */
	bool has_flags : 1;		/* the attribute flags */
	bool bundled : 1;		/* its route is in its advertiser's bundle */
};

/* What has no fragment is one of these. What follows the tag is private to route/. */
struct isis_own_advert {
	struct isis_advert advert;
	u32 tag;			/* RFC 5130; 0 for none */
	struct isis_rib *rib;
	struct isis_timer yield_timer;	/* while it is floating, and has a rival */
	bool must_yield;
};

struct isis_route {
	struct rb_node node;
	struct hlist_head adverts;
	struct isis_route *next_stale;
	struct isis_fib_route fib;
	u32 digest;			/* of the last choice, to tell whether the next is news */
	u8 exported;			/* for origin/ to use */
	bool stale : 1;
	bool changed : 1;		/* whatever the digest says */
	bool own_bundle : 1;
	bool stranded : 1;		/* its best path cannot carry its family */
	bool forwards : 1;		/* as the stranded routes under it last saw it */
};

/* What the choice among a prefix's advertisements depends on, besides the merits of each. */
struct isis_situation {
	const struct isis_advert *stranded;	/* the best whose path lacks the family */
	u32 own_metric;			/* the least of our backups and claims at level 1 */
	u8 claimed;			/* the levels of our summary or default */
	u8 backed_up;			/* the levels of our floating advertisements */
	u8 overriding;			/* the levels whose real routes beat all of that */
	bool holding;			/* our backup does not yield for now */
	bool default_leaked_up;		/* from our area */
};

/* An advertisement, weighed. */
struct isis_choice {
	const struct isis_advert *advert;
	enum isis_verdict verdict;
	u8 rank;			/* of its source */
	u8 class;			/* RFC 5302 3.2; 0 for our own */
	u32 metric;
	u32 distance;
	u32 inside_distance;
	struct isis_situation situation;	/* in the best */
};

struct isis_run {
	ktime_t started;
	enum isis_run_kind kind;
	enum isis_run_cause cause;
	u64 lsp_id;
	u32 levels;
	u32 duration_us;
	u32 routes_changed;
};

/* A first hop, as the last SPF saw it. */
struct isis_first_hop {
	u64 system_id;
	u64 own_id;			/* what the neighbour knows us by */
	u64 lan_id;			/* 0 on a point-to-point link */
	u64 former_lan_id;		/* while the LAN changes its DIS */
	int ifindex;
	u32 metric[ISIS_TOPOLOGIES];
	u8 levels;
	u8 topologies;
	u8 gateways;
	struct isis_gateway gateway[ISIS_FAMILIES];	/* which may be on a parallel link */
};

/* What the last SPF of one topology says of a node that it reached. */
struct isis_node_view {
	u64 id;
	u32 distance;
	u32 inside_distance;
	u32 flags;			/* enum isis_node_flag */
	const unsigned long *hops;	/* a bit for each of @first_hops */
	const struct isis_first_hop *first_hops;
	u32 first_hop_count;
};

/* A label route, or a SID that cannot have one. */
struct isis_segment {
	u64 system_id;
	enum isis_sid_kind kind;
	enum isis_sid_state state;	/* ISIS_SID_PENDING: the FIB knows more */
	u32 index;			/* of an adjacency: its label */
	u32 label;
	struct isis_prefix prefix;
};

typedef bool (*isis_lsp_visitor)(const struct isis_lsp *lsp, void *data);

int isis_rib_module_init(void);
void isis_rib_module_exit(void);
struct isis_rib *isis_rib_new(struct isis_router *router);
void isis_rib_free(struct isis_rib *rib);

/* What it computes from. */
void isis_rib_lsps_changed(struct isis_rib *rib);
void isis_rib_lsp_removed(struct isis_rib *rib, enum isis_level level, u64 id);
void isis_rib_adjacencies_changed(struct isis_rib *rib);
void isis_rib_proxy_changed(struct isis_rib *rib, u64 old_id);
void isis_rib_segments_changed(struct isis_rib *rib);
void isis_rib_reconfigure(struct isis_rib *rib, const struct isis_config *old);

/* Our own prefixes, and what origin/ needs to hear of. */
bool isis_rib_add_advert(struct isis_rib *rib, const struct isis_prefix *prefix,
			 struct isis_own_advert *own);
void isis_rib_advert_changed(struct isis_rib *rib, struct isis_advert *advert);
void isis_rib_del_advert(struct isis_rib *rib, struct isis_own_advert *own);
void isis_rib_reselect_all(struct isis_rib *rib, u32 leaked_levels);

/* The FIB's callbacks. */
struct isis_fib_route *isis_rib_find_fib_route(struct isis_router *router,
					       const struct isis_prefix *prefix);
void isis_rib_fib_route_released(struct isis_router *router, struct isis_fib_route *fib_route);

/* The results. */
struct isis_route *isis_rib_find(const struct isis_rib *rib, const struct isis_prefix *prefix);
struct isis_route *isis_rib_seek(const struct isis_rib *rib, const struct isis_prefix *prefix);
bool isis_route_best(const struct isis_rib *rib, const struct isis_route *route,
		     struct isis_choice *best);
struct isis_choice isis_route_judge(const struct isis_rib *rib, const struct isis_advert *advert,
				    const struct isis_choice *best);
u64 isis_advert_lsp_id(const struct isis_advert *advert);
struct isis_cursor isis_advert_subtlvs(const struct isis_rib *rib,
				       const struct isis_advert *advert);
u32 isis_advert_tags(const struct isis_rib *rib, const struct isis_advert *advert, u32 *tags);
const struct isis_segment *isis_rib_segment(const struct isis_rib *rib, u32 index);
bool isis_rib_reaches(const struct isis_rib *rib, enum isis_level level, u64 id);
bool isis_rib_seek_node(const struct isis_rib *rib, enum isis_level level,
			enum isis_topology topology, u64 id, struct isis_node_view *view);
bool isis_rib_visit_scoped(const struct isis_rib *rib, enum isis_level level,
			   isis_lsp_visitor visit, void *data);
bool isis_rib_attached(const struct isis_rib *rib, enum isis_topology topology);
bool isis_rib_selecting(const struct isis_rib *rib);
bool isis_rib_busy(const struct isis_rib *rib);
enum isis_spf_state isis_rib_spf_state(const struct isis_rib *rib);
const struct isis_run *isis_rib_run(const struct isis_rib *rib, u32 index);

static inline struct isis_own_advert *isis_own_advert_of(const struct isis_advert *advert)
{
	return container_of(advert, struct isis_own_advert, advert);
}

/* Segments are sorted by this, and then by prefix. */
static inline u64 isis_segment_key(const struct isis_segment *segment)
{
	return (u64)(segment->kind == ISIS_SID_ADJACENCY) << 32 | segment->index;
}

static inline struct isis_route *isis_route_next(const struct isis_route *route)
{
	return rb_entry_safe(rb_next(&route->node), struct isis_route, node);
}

#endif
