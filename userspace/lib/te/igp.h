/* SPDX-License-Identifier: GPL-2.0 */
/* How the routers of a TE graph forward to one prefix, as far as the graph shows it. */
#ifndef ISIS_LIB_TEIGP_H
#define ISIS_LIB_TEIGP_H

#include "lib/te/fan.h"
#include "lib/te/heap.h"
#include "lib/te/index.h"

/* From one router to the next: over one link, or onto a LAN and off it. */
struct te_step {
	const struct te_link *first;
	const struct te_link *last;
};

/* A router takes the first kind of route that it has (RFC 7775 3). */
enum te_route_kind {
	TE_ROUTE_LEVEL_1,
	TE_ROUTE_LEVEL_2,
	TE_ROUTE_DOWN,
	TE_ROUTE_KINDS,
};

struct te_igp_way {
	struct te_cost cost;		/* the tie is the part inside a proxied area */
	bool arrived;			/* by the node's own advertisement */
};

struct te_igp {
	const struct te_graph *graph;
	struct te_fans out;
	struct te_fans in;
	struct te_index by_ends;	/* links */
	bool *inside;			/* by node: of a proxied area */
	u16 mt_id;
	struct te_igp_way *ways[TE_ROUTE_KINDS];	/* by node */
};

void te_igp_init(struct te_igp *igp, const struct te_graph *graph);
void te_igp_free(struct te_igp *igp);

/* Computes the routes to @target's prefix, whoever advertises it. */
void te_igp_aim(struct te_igp *igp, const struct te_prefix *target);
/* Whether the router at the start of @step has that as its only next hop. */
bool te_igp_takes(const struct te_igp *igp, struct te_step step);

/* Whether @link, which may be of another level or topology, can be the start of @step. */
bool te_step_starts_with(const struct te_graph *graph, struct te_step step,
			 const struct te_link *link);

#endif
