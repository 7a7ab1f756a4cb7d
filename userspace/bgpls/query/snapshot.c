// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bgpls/codec/message.h"
#include "bgpls/config/config.h"
#include "bgpls/query/snapshot.h"

/* The source, and the lengths of the NLRI and of the attribute, which share one message. */
#define HEADER_LEN 10

void snapshot_write(struct route *route, void *unused)
{
	u8 bytes[HEADER_LEN + BGP_MAX_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_put_u32(&w, route->source.as);
	isis_put_u8(&w, route->source.peer);
	isis_put_u8(&w, route->source.internal);
	isis_put_u16(&w, route->nlri.left);
	isis_put_u16(&w, route->attribute.left);
	isis_put_bytes(&w, route->nlri.pos, route->nlri.left);
	isis_put_bytes(&w, route->attribute.pos, route->attribute.left);
	fwrite(bytes, 1, w.len, stdout);
}

static bool next_route(struct isis_cursor *c, struct route *route)
{
	u16 nlri_len, attribute_len;
	u8 internal;

	if (!isis_cursor_u32(c, &route->source.as) || !isis_cursor_u8(c, &route->source.peer) ||
	    !isis_cursor_u8(c, &internal) || !isis_cursor_u16(c, &nlri_len) ||
	    !isis_cursor_u16(c, &attribute_len))
		return false;
	route->source.internal = internal;
	return route->source.peer < MAX_PEERS && isis_cursor_take(c, nlri_len, &route->nlri) &&
	       isis_cursor_take(c, attribute_len, &route->attribute);
}

bool snapshot_read(struct snapshot *snapshot, int fd)
{
	struct isis_cursor rest;
	struct route route;
	struct stat file;

	if (fstat(fd, &file))
		return false;
	snapshot->bytes = must_alloc(malloc(file.st_size + 1));
	if (pread(fd, snapshot->bytes, file.st_size, 0) != file.st_size)
		return false;
	for (rest = isis_cursor_of(snapshot->bytes, file.st_size); rest.left;) {
		if (!next_route(&rest, &route))
			return false;
		map_add(&route, &snapshot->map);
	}
	map_join(&snapshot->map);
	return true;
}

void snapshot_free(struct snapshot *snapshot)
{
	map_free(&snapshot->map);
	free(snapshot->bytes);
}
