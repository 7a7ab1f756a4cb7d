/* SPDX-License-Identifier: GPL-2.0 */
/* The routes of several IS-IS domains, joined into one TE graph. No I/O. */
#ifndef BGPLS_COLLECT_MAP_H
#define BGPLS_COLLECT_MAP_H

#include "bgpls/session/table.h"
#include "lib/te/index.h"

struct map_route;

/* Start with a zeroed one. The routes must outlive it. */
struct map {
	struct map_route *routes;
	size_t route_count;
	size_t left_out;		/* routes of other protocols, or that name no node */
	u8 **merged;			/* TLVs that merged routes point to */
	size_t merged_count;

	struct te_graph graph;		/* its nodes sorted by AS, Identifier and ID */
	struct te_index nodes;
	struct isis_prefix *prefixes;
	size_t prefix_count;
	struct te_index prefixes_by_node;
};

/* A route_visitor, with the map for @arg. Where two routes disagree, the first counts. */
void map_add(struct route *route, void *arg);
void map_join(struct map *map);
void map_free(struct map *map);

#endif
