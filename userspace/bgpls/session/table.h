/* SPDX-License-Identifier: GPL-2.0 */
/* Routes by their NLRI. A tree, as a peer chooses the keys. Start with a zeroed table. */
#ifndef BGPLS_SESSION_TABLE_H
#define BGPLS_SESSION_TABLE_H

#include "wire/cursor.h"

/* Who sent a route. All zeros in an exporter. */
struct route_source {
	u32 as;				/* where its AS_PATH starts, or else the peer's */
	u8 peer;			/* the index of the session */
	bool internal;			/* @as is our own */
};

struct route {
	struct isis_cursor nlri;	/* with its type and length */
	struct isis_cursor attribute;
	struct route_source source;
};

struct table {
	void *root;
	size_t count;
};

typedef void route_visitor(struct route *route, void *arg);

struct route *table_find(const struct table *table, struct isis_cursor nlri);
/* Finds or adds. A new route is the start of @size zeroed bytes, for its owner to use. */
struct route *table_get(struct table *table, struct isis_cursor nlri, size_t size);
void table_remove(struct table *table, struct route *route);
void table_clear(struct table *table);
/* @visit must neither add nor remove. */
void table_walk(const struct table *table, route_visitor *visit, void *arg);

/* Keeps a copy. False if it had the same already. */
bool route_set_attribute(struct route *route, struct isis_cursor attribute);

#endif
