/* SPDX-License-Identifier: GPL-2.0 */
/* The decision process: from the databases and the adjacencies to routes. */
#ifndef ISIS_ROUTE_RIB_H
#define ISIS_ROUTE_RIB_H

#include "fib/fib.h"
#include "repair/repair.h"

#define ISIS_RUN_LOG_LEN	32
#define ISIS_TAGS_MAX		63	/* so many fill a sub-TLV */

struct isis_fragment;
struct isis_rib;

struct isis_rib_config {
	u32 max_paths;
	u32 max_routes;
	u32 attached;			/* enum isis_attached */
	u32 use_attached;
	u32 inline_nexthops;		/* enum isis_inline_nexthops */
};

/* Why a route can follow the bundle of one of its advertisers, and need no look after an SPF. */
enum isis_bond {
	ISIS_BOND_NONE,
	ISIS_BOND_SOLE,		/* it has no other advertisement */
	ISIS_BOND_ALIKE,	/* all of its advertisers have the same next hops */
	ISIS_BOND_LEAD,		/* one is best, and stays so while all distances change alike */
	ISIS_BONDS
};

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
	bool has_sid : 1;
	bool bundled : 1;		/* its route is in its advertiser's bundle */
	u8 bond : 2;			/* enum isis_bond; the same in all of a route */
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
	u8 exported;			/* for the op "selected" to use */
	bool has_sid : 1;		/* likewise */
	bool stale : 1;
	bool changed : 1;		/* whatever the digest says */
	bool counted : 1;		/* as changed in this run, with its bundle */
	bool untold : 1;		/* listeners are yet to hear of it */
	bool crowded : 1;		/* its many advertisements make it dear to select */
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

struct isis_rib_ops {
	/* After each step that is not in the middle of an SPF. Routes may have changed. */
	void (*computed)(struct isis_core *core);
	/* A computation has ended. */
	void (*ran)(struct isis_core *core, const struct isis_run *run);
	/* isis_rib_attached() has a new answer. */
	void (*attached)(struct isis_core *core);
	/* False without memory; the route is then selected again. */
	bool (*selected)(struct isis_core *core, struct isis_route *route,
			 const struct isis_choice *best);
	/* While @watched, after the FIB has had its turn. False if nobody received it. */
	bool (*changed)(struct isis_core *core, const struct isis_route *route);
	/* Some changes will not be told. */
	void (*missed)(struct isis_core *core);
	bool (*watched)(struct isis_core *core);
	/* Whether a level-1 route to @prefix would go up, with some tag or other. */
	bool (*may_leak_up)(struct isis_core *core, const struct isis_prefix *prefix);
};

int isis_rib_module_init(void);
void isis_rib_module_exit(void);
struct isis_rib *isis_rib_new(const struct isis_rib_config *config, struct isis_topo *topo,
			      struct isis_repair *repair, struct isis_fib *fib,
			      const struct isis_rib_ops *ops);
void isis_rib_free(struct isis_rib *rib);
void isis_rib_reconfigure(struct isis_rib *rib, const struct isis_rib_config *old);

/* The databases or the topology have something for it. */
void isis_rib_wake(struct isis_rib *rib);
void isis_rib_lsp_removed(struct isis_rib *rib, struct isis_lsp *lsp);

/* Our own prefixes. */
bool isis_rib_add_advert(struct isis_rib *rib, const struct isis_prefix *prefix,
			 struct isis_own_advert *own);
void isis_rib_advert_changed(struct isis_rib *rib, struct isis_advert *advert);
void isis_rib_del_advert(struct isis_rib *rib, struct isis_own_advert *own);
void isis_rib_set_leaked_levels(struct isis_rib *rib, u32 levels);
void isis_rib_reselect(struct isis_rib *rib, struct isis_route *route);
void isis_rib_reselect_all(struct isis_rib *rib);
void isis_route_report(struct isis_rib *rib, struct isis_route *route);
void isis_rib_route_released(struct isis_rib *rib, struct isis_fib_route *fib_route);

/* Fast reroute. */
void isis_rib_protect(struct isis_rib *rib);
enum isis_repair_state isis_rib_repair_state(const struct isis_rib *rib);
void isis_route_find_backup(struct isis_rib *rib, const struct isis_choice *best,
			    const struct isis_nexthop *primaries, u32 count,
			    struct isis_backup *backup);
bool isis_route_protection(struct isis_rib *rib, const struct isis_choice *best,
			   struct isis_backup *backup, bool *fresh);
bool isis_rib_node_sid(const struct isis_rib *rib, const struct isis_node *node,
		       enum isis_family family, struct isis_node_sid *found);

/* The results. */
struct isis_route *isis_rib_find(const struct isis_rib *rib, const struct isis_prefix *prefix);
struct isis_route *isis_route_get(struct isis_rib *rib, const struct isis_prefix *prefix);
struct isis_route *isis_rib_seek(const struct isis_rib *rib, const struct isis_prefix *prefix);
bool isis_route_best(const struct isis_rib *rib, const struct isis_route *route,
		     struct isis_choice *best);
struct isis_choice isis_route_judge(const struct isis_rib *rib, const struct isis_advert *advert,
				    const struct isis_choice *best);
const unsigned long *isis_route_first_hops(struct isis_rib *rib, const struct isis_choice *best,
					   const struct isis_spt **spt);
u64 isis_advert_lsp_id(const struct isis_advert *advert);
bool isis_advert_lingers(const struct isis_advert *advert);
bool isis_advert_sid(const struct isis_advert *advert, u8 algorithm, struct isis_prefix_sid *sid);
struct isis_cursor isis_advert_subtlvs(const struct isis_rib *rib,
				       const struct isis_advert *advert);
u32 isis_advert_tags(const struct isis_rib *rib, const struct isis_advert *advert, u32 *tags);
bool isis_rib_attached(const struct isis_rib *rib, enum isis_topology topology);
u32 isis_rib_max_paths(const struct isis_rib *rib);
bool isis_rib_selecting(const struct isis_rib *rib);
bool isis_rib_is_behind(const struct isis_rib *rib);
bool isis_rib_busy(const struct isis_rib *rib);
const struct isis_run *isis_rib_run(const struct isis_rib *rib, u32 index);

static inline struct isis_own_advert *isis_own_advert_of(const struct isis_advert *advert)
{
	return container_of(advert, struct isis_own_advert, advert);
}

static inline struct isis_route *isis_route_next(const struct isis_route *route)
{
	return rb_entry_safe(rb_next(&route->node), struct isis_route, node);
}

#endif
