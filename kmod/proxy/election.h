/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The election of the area leader (RFC 9666 4.1 to 4.3), as a function of what a
 * router sees of its area. Each router runs it; only a candidate gets past FOLLOWER.
 *
 *   OFF --> ISOLATED <------- no other router inside, from any state
 *              | there is one, or none is expected
 *              v
 *           SYNCING <-------- routers come back -------------.-----------.
 *              | the databases have settled                  |           |
 *              v          it is the best candidate           |           |
 *           FOLLOWER <---------------------------------> ELECTED --> STANDBY
 *              ^                                          |   ^   a rival insists
 *              |                            after a pause v   | a rival's version,
 *              '------- outranked, or it stops offering - LEADER   or no boundary
 *
 * STANDBY also ends, in FOLLOWER, when the rival's Proxy LSP has gone, or after 20 minutes.
 */
#ifndef ISIS_PROXY_ELECTION_H
#define ISIS_PROXY_ELECTION_H

#include <linux/ktime.h>

#include "wire/proxy.h"

struct isis_candidate {
	u64 id;				/* 0 for none */
	u8 priority;
	struct isis_area_proxy offer;	/* all zeros for none */
};

/* What the election goes by. */
struct isis_census {
	bool on;
	struct isis_candidate self;	/* with what it is configured to offer */
	struct isis_candidate best_other;
	bool others_offer;
	bool source_present;		/* the router whose offer is in use is in the area */

	bool alone;			/* though it has links inside */
	bool adjacent;			/* to some router inside */
	bool grown;			/* the area has gained a router since the last census */
	bool walled_in;			/* it has lost routers, and every boundary with them */
	bool outnumbered;		/* by a part that it has lost, which has a candidate */
	bool incomplete;		/* not all routers are ready */
	bool must_stop;			/* and that ends a proxy that is running */

	bool behind;			/* LSPs are on their way, or yet to be worked through */
	ktime_t last_received;
	bool proxy_lsp_lives;
	bool proxy_lsp_is_ours;		/* its fragment 0 is the version that we last issued */
};

/* A time of 0 means that the thing is not so. */
struct isis_election {
	enum isis_election_state state;
	ktime_t entered;		/* that state */
	bool offering;
	u64 leader;
	struct isis_area_proxy in_use;
	u64 source;			/* whose offer that is */

	ktime_t alone_since;
	ktime_t stop_since;
	ktime_t source_lost;
	u32 strikes;			/* versions of a rival, in quick succession */
	ktime_t last_strike;
	ktime_t probing_since;		/* it came out of STANDBY, and the rival may be there */

	ktime_t now;			/* these two: of one step */
	ktime_t wake_at;
};

bool isis_candidate_beats(const struct isis_candidate *a, const struct isis_candidate *b);
ktime_t isis_election_step(struct isis_election *e, const struct isis_census *census, ktime_t now);
void isis_election_contested(struct isis_election *e, ktime_t now);

static inline bool isis_election_stands(const struct isis_election *e)
{
	return e->state >= ISIS_ELECTION_STANDBY;
}

#endif
