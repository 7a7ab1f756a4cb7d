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

	struct te_graph graph;		/* its nodes sorted by AS, Identifier and ID */
	struct te_index nodes;
	struct isis_prefix *prefixes;
	size_t prefix_count;
	struct te_index prefixes_by_node;
};

/* A route_visitor, with the map for @arg. Of routes with the same NLRI, the first counts. */
void map_add(struct route *route, void *arg);
void map_join(struct map *map);
void map_free(struct map *map);

#endif
