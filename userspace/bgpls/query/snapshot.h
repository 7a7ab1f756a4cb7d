/* SPDX-License-Identifier: GPL-2.0 */
/* The routes of a running program, in a file for another process of the same program. */
#ifndef BGPLS_QUERY_SNAPSHOT_H
#define BGPLS_QUERY_SNAPSHOT_H

#include "bgpls/collect/map.h"

/* Start with a zeroed one. */
struct snapshot {
	u8 *bytes;
	struct map map;
};

/* A route_visitor that writes to standard output. */
void snapshot_write(struct route *route, void *unused);
/* Joins the routes in the file @fd. False if it is not what snapshot_write() writes. */
bool snapshot_read(struct snapshot *snapshot, int fd);
void snapshot_free(struct snapshot *snapshot);

#endif
