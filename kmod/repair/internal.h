/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of repair/ alone. */
#ifndef ISIS_REPAIR_INTERNAL_H
#define ISIS_REPAIR_INTERNAL_H

#include <linux/sizes.h>

#include "repair/repair.h"

/*
 * A cost is a distance, above the part inside a proxied area (RFC 9666 3.2). Neither is so
 * large that three costs could overflow, or the inside parts add up to half a unit.
 */
#define ISIS_COST_UNIT		((s64)SZ_1G)
#define ISIS_COST_DISTANCE_MAX	((u32)SZ_1G)
#define ISIS_COST_INSIDE_MAX	((u32)SZ_128M)
#define ISIS_COST_NONE		S64_MAX

#define ISIS_PROTECTS		(ISIS_PROTECT_NODE + 1)

/* No repair follows a longer path. */
#define ISIS_PATH_LEN_MAX	256

enum isis_risk {
	ISIS_RISK_AVOIDED,		/* no first hop shares an SRLG with the failed one */
	ISIS_RISK_TAKEN,
	ISIS_RISKS
};

/* Our tree as it will be after one failure. */
struct isis_detour {
	const s64 *cost;
	const u32 *parents;
};

/* What is known around one first hop. Each array is by vertex; any may be NULL. */
struct isis_escape {
	bool known;			/* else its LAN or its LSPs are in flux */
	u32 neighbor;			/* these two are vertices */
	u32 lan;
	const s64 *from_neighbor;
	const s64 *to_neighbor;		/* for node protection */
	const s64 *to_lan;
	struct isis_detour detours[ISIS_PROTECTS][ISIS_RISKS];
};

/* Of one of our trees. */
struct isis_survey {
	const struct isis_spt *spt;
	u32 vertices;
	u32 self;
	/* By our LSPs, which is how the others see us; our own tree goes by the adjacencies. */
	const s64 *from_self;
	const s64 *to_self;
	struct isis_escape *escapes;	/* by first hop; NULL if there is no survey */
	bool over_limit;
};

/* Where the survey goes on. */
struct isis_survey_cursor {
	u32 tree;
	u32 hop;			/* counted from 1, as 0 is for the router itself */
	u32 task;
};

/* RFC 8333: the one link of ours whose repairs outlast the SPF. */
struct isis_delay {
	struct isis_timer timer;
	struct isis_first_hop hop;
	bool disowned;			/* an LSP has told of the failure before its adjacency */
	ktime_t barred_until;
};

struct isis_repair {
	struct isis_core *core;
	const struct isis_repair_config *config;
	struct isis_topo *topo;
	struct isis_fib *fib;
	const struct isis_repair_ops *ops;

	enum isis_repair_state state;
	u32 version;			/* of the topology that the survey is of */
	u32 runs;
	bool surveying;			/* the FIB has had its turn */
	bool overdue;			/* the routes still have backups from before the survey */
	struct isis_timer step_timer;
	struct isis_timer stale_timer;

	struct isis_survey surveys[ISIS_TREES];
	struct isis_survey_cursor cursor;
	struct isis_tree scratch;
	struct list_head blocks;	/* all that the surveys have allocated */
	size_t size;
	u32 *path;			/* room for ISIS_PATH_LEN_MAX vertices */

	struct isis_delay delay;
};

/* A failure that a backup is sought for. */
struct isis_failure {
	const struct isis_repair *repair;
	const struct isis_survey *survey;
	u32 hop;
	enum isis_protect protect;
	enum isis_risk risk;
};

/* choose.c */
bool isis_failure_rules_out(const struct isis_failure *failure, u32 hop);
bool isis_path_is_safe(const struct isis_failure *failure, u32 from, s64 cost, s64 from_self);

/* delay.c */
void isis_delay_over(struct isis_timer *timer);

/* segments.c */
void isis_segments_find(const struct isis_failure *failure, enum isis_family family, u32 target,
			s64 slack, struct isis_backup *backup);
u32 isis_segments_digest(struct isis_cursor tlvs);

/* survey.c */
void isis_survey_reset(struct isis_repair *repair);
int isis_survey_step(struct isis_repair *repair);

static inline const struct isis_survey *isis_survey_of(const struct isis_repair *repair,
						       const struct isis_spt *spt)
{
	return &repair->surveys[spt - repair->topo->trees];
}

/* @costs may be NULL. */
static inline s64 isis_cost_at(const struct isis_survey *survey, const s64 *costs, u32 vertex)
{
	return costs && vertex < survey->vertices ? costs[vertex] : ISIS_COST_NONE;
}

static inline const struct isis_detour *isis_failure_detour(const struct isis_failure *failure)
{
	return &failure->survey->escapes[failure->hop].detours[failure->protect][failure->risk];
}

#endif
