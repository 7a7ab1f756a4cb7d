/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Backup next hops: loop-free alternates (RFC 5286) and TI-LFA (RFC 9855). Once the FIB has
 * the routes of an SPF, a survey computes the trees around each first hop, one in each step.
 * The backup for any destination then follows from those with no further SPF.
 */
#ifndef ISIS_REPAIR_REPAIR_H
#define ISIS_REPAIR_REPAIR_H

#include "topology/topology.h"

struct isis_repair;

struct isis_repair_config {
	u32 fast_reroute;		/* enum isis_fast_reroute */
	u32 protect;			/* enum isis_protect */
	u32 microloop_delay;		/* ms */
};

/*
 *          a survey ends             anything that it read changes
 *  NONE -----------------> READY ------------------------------------> STALE
 *   ^                        ^--------------- a survey ends ------------|
 *   '------------------------ that has taken too long ------------------'
 */
enum isis_repair_state {
	ISIS_REPAIR_NONE,		/* no route is to have a backup */
	ISIS_REPAIR_READY,
	ISIS_REPAIR_STALE,		/* a backup stays while its primaries do, and none is new */
};

/* A node that advertises the destination. */
struct isis_target {
	u32 vertex;
	u32 metric;
};

struct isis_backup_query {
	const struct isis_spt *spt;
	enum isis_family family;
	const struct isis_nexthop *primaries;
	u32 primary_count;
	const struct isis_target *targets;	/* of one class; the best is first */
	u32 target_count;
};

struct isis_backup {
	enum isis_protection protection;
	enum isis_protect protects;
	bool shares_srlg;
	struct isis_nexthop hop;	/* its ifindex is 0 if there is none */
	u64 last;			/* the router at which its labels end */
};

/* The prefix SID that stands for one router. */
struct isis_node_sid {
	u32 index;
	enum isis_level level;		/* by which its prefix is routed */
};

struct isis_repair_ops {
	/* The state has become READY or NONE. isis_repair_applied() is to follow. */
	void (*changed)(struct isis_core *core);
	/* The FIB no longer keeps the repairs in use. */
	void (*released)(struct isis_core *core);
	bool (*node_sid)(struct isis_core *core, const struct isis_node *node,
			 enum isis_family family, struct isis_node_sid *sid);
	bool (*share_risk)(struct isis_core *core, int ifindex, int other);
};

/* repair.c */
struct isis_repair *isis_repair_new(const struct isis_repair_config *config, struct isis_topo *topo,
				    const struct isis_repair_ops *ops);
void isis_repair_free(struct isis_repair *repair);
void isis_repair_reconfigure(struct isis_repair *repair, const struct isis_repair_config *old);
void isis_repair_invalidate(struct isis_repair *repair);
void isis_repair_routes_computed(struct isis_repair *repair);
void isis_repair_lsp_changing(struct isis_repair *repair, const struct isis_lsp *lsp,
			      struct isis_cursor new);
void isis_repair_applied(struct isis_repair *repair);
enum isis_repair_state isis_repair_state(const struct isis_repair *repair);
bool isis_repair_busy(const struct isis_repair *repair);

/* choose.c */
void isis_backup_find(const struct isis_repair *repair, const struct isis_backup_query *query,
		      struct isis_backup *backup);

/* delay.c */
void isis_delay_adjacency(struct isis_repair *repair, const struct isis_adj *adj);
void isis_delay_link(struct isis_repair *repair, const struct isis_link_change *change);
void isis_delay_end(struct isis_repair *repair);
bool isis_delay_disowns(const struct isis_repair *repair, const struct isis_nexthop *gateway);

#endif
