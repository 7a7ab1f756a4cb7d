/* SPDX-License-Identifier: GPL-2.0 */
/* A copy of the module's database that follows its events. */
#ifndef BGPLS_EXPORT_MIRROR_H
#define BGPLS_EXPORT_MIRROR_H

#include "bgpls/io/loop.h"
#include "lib/lspdb.h"

struct mirror {
	struct lspdb db;
	u32 as;			/* the router's, or 0 */
	/* What a node says, or its reachability, may have changed. */
	void (*changed)(unsigned int level, u64 node);
	/* The router or the module has gone; @changed follows for every node. */
	void (*vanished)(void);

	int error;		/* why it is not following, or 0 */
	u64 resyncs;
	struct watch watch;
	struct client events;
	struct client requests;
};

/* Loads the database at once, if it can. Set the two functions first. */
void mirror_start(struct mirror *mirror, const char *vrf);
/* If the router's AS has changed, so has every node. */
void mirror_read_as(struct mirror *mirror);
void mirror_stop(struct mirror *mirror);
const char *mirror_state(const struct mirror *mirror);

#endif
