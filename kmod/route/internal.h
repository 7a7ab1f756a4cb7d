/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of route/ alone. */
#ifndef ISIS_ROUTE_INTERNAL_H
#define ISIS_ROUTE_INTERNAL_H

#include "route/rib.h"

/* How long what an LSP no longer says stays in use, in case another LSP says it next. */
#define ISIS_LINGER_MS 50

/* A prefix SID, as it was read with its advertisement. */
struct isis_advert_sid {
	u32 index;
	u16 advert;			/* its position in the fragment */
	u8 algorithm;
	u8 flags;
};

/* What was read from one live LSP; or, lingering, what its next version left out. */
struct isis_fragment {
	struct isis_fragment *next;	/* of the same advertiser */
	struct isis_advertiser *advertiser;
	struct list_head lingering;	/* these three: only while it does */
	struct list_head of_advertiser;
	ktime_t linger_until;
	u16 advert_count;
	u16 sid_count;			/* they follow the advertisements, in their order */
	u8 number;
	u8 defaults;			/* a bit for each family whose default is not leaked */
	bool cut_short;			/* its prefixes were past the limit */
	struct isis_advert adverts[];
};

#define ISIS_BONDS_SHARED	(BIT(ISIS_BOND_ALIKE) | BIT(ISIS_BOND_LEAD))
#define ISIS_BONDS_ALL		(BIT(ISIS_BONDS) - 1)
#define ISIS_BALLOT_BITS	6

/* The way to a node in one family. */
struct isis_way {
	struct isis_hopset *hops;	/* NULL if no first hop has the family */
	u32 distance;
	u32 inside_distance;
	u32 first_metric;		/* the least of those of @hops */
};

struct isis_ballot {
	u64 choice;
	u32 lead;
};

/* How the last SPF has changed one way to a node. */
struct isis_vote {
	struct isis_advertiser *next;
	struct isis_ballot *ballot;	/* of those that had its next hops; or NULL */
	u64 shift;			/* in its distances */
	bool new_hops;
	bool shiftable;			/* neither distance was near the limit, or unreachable */
	bool unreachable;		/* before and after */
	bool counted;			/* its bundled routes, as changed */
};

/* The votes after one SPF, for one level and family. */
struct isis_poll {
	struct isis_advertiser *voters;
	struct isis_ballot shift;
	DECLARE_BITMAP(open, 1 << ISIS_BALLOT_BITS);
	const struct isis_hopset *former_hops[1 << ISIS_BALLOT_BITS];	/* only compared */
	struct isis_ballot hops[1 << ISIS_BALLOT_BITS];
};

/* A node, with its prefixes. */
struct isis_advertiser {
	struct isis_node node;
	struct isis_fragment *fragments;
	struct list_head lingering;	/* fragments */

	struct isis_way way[ISIS_FAMILIES];	/* as its routes last saw it */
	struct isis_hopset *protected[ISIS_FAMILIES];	/* its next hops with a backup; or NULL */
	struct isis_bundle *bundle[ISIS_FAMILIES];
	u32 bundled[ISIS_FAMILIES];	/* these two count its advertisements */
	u32 bonds[ISIS_FAMILIES][ISIS_BONDS];
	struct isis_vote vote;

	struct list_head report_link;
	u8 to_report;			/* a bit for each family whose way has changed */
	u8 unreported;			/* likewise, where its routes' digests were not kept up */
};

struct isis_reports {
	struct isis_route **untold;	/* from @told to @count */
	u32 told;
	u32 count;
	u32 capacity;
	struct list_head advertisers;
	/* Of the first of those. */
	u8 families;			/* 0 until it is begun */
	u8 untrusted;
	u16 next_fragment;
	bool unheard;			/* nobody received the last event */
	ktime_t last_step;
	struct isis_timer timer;
};

#define ISIS_TARGETS_MAX 64

/* Where the pass that gives routes their backups goes on. */
struct isis_protector {
	struct isis_timer timer;
	enum isis_level level;
	bool routes;			/* the advertisers of the level are done */
	u64 next;			/* an LSP ID */
	struct isis_target targets[ISIS_TARGETS_MAX];	/* room for those of one prefix */
};

struct isis_route_queue {
	struct isis_route *first;
	struct isis_route **tail;
	u32 count;
};

struct isis_rib {
	struct isis_core *core;
	const struct isis_rib_config *config;
	struct isis_lsdb *const *lsdb;
	struct isis_topo *topo;
	struct isis_repair *repair;	/* NULL in some unit tests */
	struct isis_fib *fib;
	const struct isis_rib_ops *ops;

	u32 advert_count;		/* from LSPs */
	struct isis_timer limit_timer;
	u8 attached;			/* a bit for each topology */
	struct list_head lingering;	/* fragments, the oldest first */
	u32 lingering_adverts;
	struct isis_timer linger_timer;
	struct isis_timer cut_off_timer;	/* for the bundles of nodes that SPF has lost */
	bool cut_off_extended;
	u32 stranded_routes;
	struct isis_timer stranded_timer;
	u32 leaked_levels;		/* whose distances the op "selected" needs for each route */

	struct rb_root routes;
	struct isis_route_queue stale;	/* to be selected anew */
	u32 sweep_left;			/* so many of them date from the last SPF */
	struct isis_route_queue resting;	/* crowded ones, stale too */
	struct isis_run resting_cause;
	ktime_t crowd_until;		/* so long they rest */
	struct isis_timer crowd_timer;
	struct isis_poll poll;
	struct isis_reports reports;
	struct isis_protector protector;

	struct isis_timer step_timer;
	ktime_t rest_until;		/* the FIB writer's turn, after a long sweep */
	ktime_t flood_until;		/* the turn of frames, if they have a backlog */

	struct isis_run run;		/* the one under way, if it has started */
	struct isis_run log[ISIS_RUN_LOG_LEN];
	u32 runs_logged;

	unsigned long *merged_hops;	/* room for a bitmap of any tree's first hops */
	u32 merged_words;
	struct isis_nexthop gateways[ISIS_MAX_PATHS];	/* room for one set */
};

/* advert.c */
struct isis_fragment *isis_fragment_read(struct isis_rib *rib, struct isis_advertiser *advertiser,
					 const struct isis_lsp *lsp, struct isis_fragment *old);
void isis_fragment_free(struct isis_rib *rib, struct isis_fragment *fragment);
void isis_fragment_retire(struct isis_rib *rib, struct isis_fragment *old,
			  const struct isis_fragment *new);
void isis_fragments_expire(struct isis_timer *timer);

/* advertiser.c */
bool isis_rib_read_lsp(struct isis_rib *rib, struct isis_lsp *lsp);
void isis_rib_reread_cut_short(struct isis_timer *timer);
void isis_advertisers_free(struct isis_rib *rib, enum isis_level level);

/* bond.c */
int isis_route_bond(struct isis_rib *rib, struct isis_route *route, const struct isis_choice *best,
		    const struct isis_hopset *wanted);
void isis_advert_unbond(struct isis_advert *advert);
void isis_poll_open(struct isis_poll *poll);
void isis_poll_vote(struct isis_poll *poll, struct isis_advertiser *advertiser,
		    enum isis_family family, const struct isis_way *old,
		    const struct isis_way *new);
void isis_poll_close(struct isis_rib *rib, enum isis_family family, bool complete);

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

/* paths.c */
void isis_advertiser_mark_stale(struct isis_rib *rib, const struct isis_advertiser *advertiser,
				enum isis_family family, u32 bonds);
void isis_paths_release_cut_off(struct isis_timer *timer);
void isis_twin_changed(struct isis_rib *rib, const struct isis_advertiser *advertiser,
		       enum isis_family family);
bool isis_paths_update(struct isis_rib *rib);
int isis_paths_hopset(struct isis_rib *rib, const struct isis_spt *spt, enum isis_family family,
		      const unsigned long *hops, struct isis_hopset **set);

/* protect.c */
void isis_route_review_repair(struct isis_rib *rib, const struct isis_advert *advert);
bool isis_route_add_backup(struct isis_rib *rib, const struct isis_choice *best,
			   struct isis_hopset **set);
void isis_protector_due(struct isis_timer *timer);

/* report.c */
void isis_reports_init(struct isis_reports *reports);
void isis_advertiser_report(struct isis_rib *rib, struct isis_advertiser *advertiser,
			    enum isis_family family, bool wanted);
void isis_advertiser_forget_reports(struct isis_rib *rib, struct isis_advertiser *advertiser);

/* rib.c */
void isis_rib_note(struct isis_rib *rib, enum isis_run_cause cause, u32 levels, u64 lsp_id);

/* select.c */
struct isis_choice isis_advert_weigh(const struct isis_rib *rib, const struct isis_advert *advert,
				     const struct isis_situation *situation);
bool isis_route_is_news(struct isis_route *route, const struct isis_choice *best);
bool isis_route_reinstall(struct isis_rib *rib, struct isis_route *route);
bool isis_route_select(struct isis_rib *rib, struct isis_route *route);

/* table.c */
void isis_route_mark_stale(struct isis_rib *rib, struct isis_route *route);
bool isis_route_is_covered(struct isis_rib *rib, const struct isis_route *route);
void isis_route_note_forwarding(struct isis_rib *rib, struct isis_route *route);
void isis_routes_recheck_stranded(struct isis_rib *rib);
void isis_routes_mark_stranded(struct isis_timer *timer);
void isis_route_free_if_unused(struct isis_rib *rib, struct isis_route *route);
void isis_routes_end_rest(struct isis_timer *timer);
bool isis_routes_select_stale(struct isis_rib *rib);
void isis_routes_free(struct isis_rib *rib);

/* @node may be NULL. */
static inline struct isis_advertiser *isis_advertiser_of(const struct isis_node *node)
{
	return node ? container_of(node, struct isis_advertiser, node) : NULL;
}

/* The same router at the other level, or NULL. */
static inline struct isis_advertiser *isis_advertiser_twin(const struct isis_rib *rib,
							   const struct isis_advertiser *advertiser)
{
	const struct isis_node *node = &advertiser->node;

	return isis_advertiser_of(isis_node_find(rib->topo, isis_other_level(node->level),
						 node->id));
}

/* What its bundle is to have. */
static inline struct isis_hopset *isis_advertiser_hops(const struct isis_advertiser *advertiser,
						       enum isis_family family)
{
	return advertiser->protected[family] ?: advertiser->way[family].hops;
}

/* The inside distance of a node that our proxied area has stranded. */
#define ISIS_INSIDE_STRANDED U32_MAX

static inline bool isis_way_exists(const struct isis_way *way)
{
	return way->distance != ISIS_UNREACHABLE;
}

/*
 * Others send us its traffic, and we cannot deliver that. Either none of the first hops
 * carries @family (RFC 1195 4.5), or it lies beyond an overloaded router of our proxied area.
 */
static inline bool isis_advertiser_is_stranded(const struct isis_advertiser *advertiser,
					       enum isis_family family)
{
	return isis_way_exists(&advertiser->way[family]) && !advertiser->way[family].hops;
}

static inline bool isis_advert_is_stranded(const struct isis_advert *advert)
{
	return advert->fragment &&
	       isis_advertiser_is_stranded(advert->fragment->advertiser,
					   advert->route->fib.prefix.family);
}

/* The tree that gives the routes of @family. */
static inline const struct isis_spt *isis_rib_spt(const struct isis_rib *rib, enum isis_level level,
						  enum isis_family family)
{
	return isis_topo_spt(rib->topo, level, isis_family_topology(rib->core->config, family));
}

#endif
