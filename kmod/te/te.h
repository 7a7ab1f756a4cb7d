/* SPDX-License-Identifier: GPL-2.0 */
/* The TE attributes of a link, and the damping of their changes. */
#ifndef ISIS_TE_TE_H
#define ISIS_TE_TE_H

#include "router/router.h"

struct net_device;

/* The fields are those of enum isis_te_attr. One that was not given is zero. */
struct isis_te_config {
	u64 bandwidth;
	u64 reservable;
	u64 unreserved;
	u32 given;		/* a bit for each attribute */
	u32 metric;
	u32 admin_group;
	u32 delay;
	u8 neighbor[ISIS_FAMILIES][16];
	u32 srlg_count;
	u32 srlgs[ISIS_MAX_SRLGS];
};

/* Lets a few changes through at once, and then one every few seconds. */
struct isis_damper {
	struct isis_timer timer;	/* calls the owner to try again */
	ktime_t bucket;
};

static inline bool isis_te_has(const struct isis_te_config *te, enum isis_te_attr attr)
{
	return te->given & BIT(attr);
}

bool isis_damper_allows(struct isis_router *router, struct isis_damper *damper);

#endif
