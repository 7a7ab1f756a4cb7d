/* SPDX-License-Identifier: GPL-2.0 */
/* What stopped routers have left in the kernel. This needs no module. */
#ifndef ISIS_RESTART_LEFTOVERS_H
#define ISIS_RESTART_LEFTOVERS_H

#include "isis/restart/state.h"

/* Whether a nexthop object has one of our IDs, and this protocol. */
bool leftovers_exist(u32 protocol);
/*
 * Removes the routes of @gone, unless they are of @kept too, and the next hops of either that
 * no route needs. @beside_routers that run, a next hop without any route may be a new one of
 * theirs, and stays. With @search, the routes on our nexthop IDs add to @gone. Returns 0 or -errno.
 */
int leftovers_remove(struct footprints *gone, const struct footprints *kept, bool beside_routers,
		     bool search);

#endif
