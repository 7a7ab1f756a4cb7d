/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A restart that neither the traffic nor the neighbours notice. The phase is in the core's status.
 *
 *   NONE <--> ANNOUNCED --> LEAVING, and the router is removed
 *
 *   LOADING --> SYNCING --> COMPUTING --> ELECTING --> ADOPTING --> ISSUING --> NONE
 *
 * The new router speaks from SYNCING on, issues LSPs from ISSUING on, and then writes to the FIB.
 * Each phase after SYNCING begins one thing, and ends when all that follows from it is done.
 */
#ifndef ISIS_ROUTER_RESTART_H
#define ISIS_ROUTER_RESTART_H

#include "fib/fib.h"

struct isis_router;

struct isis_restarter {
	struct isis_timer timer;
	ktime_t entered;		/* the phase */
	ktime_t sync_until;		/* T2 */
	ktime_t repeat_at;		/* T1 */
	u32 polls;			/* in this phase */
	bool ready;			/* to leave */
	bool same_identity;		/* as the saved router */
	bool has_database;		/* and its LSPs were saved in full */
};

void isis_restart_init(struct isis_router *router, bool resume);
u32 isis_restart_announce(struct isis_router *router, u32 hold_s);
void isis_restart_abort(struct isis_router *router);
void isis_restart_footprint(const struct isis_router *router, struct isis_footprint *footprint);
/* Under RTNL too. */
void isis_restart_resume(struct isis_router *router);

#endif
