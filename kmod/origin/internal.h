/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of origin/ alone. */
#ifndef ISIS_ORIGIN_INTERNAL_H
#define ISIS_ORIGIN_INTERNAL_H

#include "origin/origin.h"
#include "wire/reach.h"

struct isis_pseudonode {
	struct list_head list;
	struct isis_lspset set;
	bool wanted;			/* some circuit had its ID at the last look */
	bool resigned;			/* the next DIS may purge it */
	u32 needed_ms;			/* for so long the LAN would need it without us */
	ktime_t retire_at;		/* 0 while we are on the LAN */
};

struct isis_origin {
	struct isis_core *core;
	const struct isis_origin_config *config;
	const struct isis_circuits *circuits;
	const struct isis_topo *topo;
	const struct isis_rib *rib;
	const struct isis_te *te;
	const struct isis_sr *sr;
	const struct isis_policy *policy;
	struct isis_proxy *proxy;

	struct isis_lspset *own;	/* one for each level */
	struct list_head pseudonodes;
	struct isis_timer retire_timer;
	struct list_head capabilities;
	u32 capability_count;
	u32 last_capability_id;

	struct isis_timer issue_timer;
	bool description_stale;
	ktime_t last_issue;
	u32 issue_gap_ms;
	ktime_t batch_deadline;		/* till then an issue waits for routes to be selected */

	u32 omitted;			/* entries that fit no fragment */
	u32 omitted_logged;
	struct isis_timer omitted_timer;
};

/* capability.c */
bool isis_capabilities_put(struct isis_origin *origin, enum isis_level level);
void isis_capabilities_free(struct isis_origin *origin);

/* describe.c */
bool isis_origin_describe(struct isis_origin *origin);

/* links.c */
bool isis_links_put(struct isis_origin *origin, enum isis_level level);
bool isis_member_put(struct isis_lspset *set, u64 system_id, u32 metric);

/* pseudonode.c */
bool isis_pseudonodes_describe(struct isis_origin *origin);
struct isis_pseudonode *isis_pseudonode_find(const struct isis_origin *origin,
					     enum isis_level level, u64 id);
void isis_pseudonode_leave(struct isis_pseudonode *lan);
void isis_pseudonodes_due(struct isis_timer *timer);

/* scope.c */
bool isis_scoped_leak(struct isis_origin *origin);

/* restart.c */
void isis_origin_withdraw_saved(struct isis_origin *origin, u32 levels);

#endif
