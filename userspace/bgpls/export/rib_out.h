/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What we export, and how far each peer has got with it.
 *
 * Routes are in one list, in the order of their latest change, and a peer is a
 * place in that list. So a slow peer has no queue: it misses the versions that
 * were overtaken, and costs only the withdrawn routes that it still holds.
 */
#ifndef BGPLS_EXPORT_RIB_OUT_H
#define BGPLS_EXPORT_RIB_OUT_H

#include "bgpls/session/session.h"
#include "bgpls/session/table.h"

struct feed_entry;
struct feed_group;

struct feed_reader {
	struct session *session;	/* NULL unless it is established */
	struct feed_entry *next;	/* NULL once it has had everything */
};

/* Start with a zeroed one. */
struct feed {
	struct feed_entry *oldest;
	struct feed_entry *newest;
	void *groups;
	struct feed_group *open;
	u64 generation;
	bool complete;
	size_t count;			/* of routes that are not withdrawn */
	size_t cut_count;		/* of those, the ones whose attribute lacks TLVs */
	struct feed_reader readers[MAX_PEERS];
	unsigned int reader_count;
};

/*
 * The routes put between these two calls replace those of the group @key, and
 * peers are sent the difference. An NLRI always belongs to the same group.
 */
void feed_begin(struct feed *feed, u64 key);
void feed_put(struct feed *feed, const struct route *route, bool cut);
void feed_end(struct feed *feed);

/* Until then no peer is sent an End-of-RIB. */
void feed_set_complete(struct feed *feed);
void feed_walk(const struct feed *feed, route_visitor *visit, void *arg);
void feed_free(struct feed *feed);

void feed_rewind(struct feed *feed, struct session *session);
void feed_fill(struct feed *feed, struct session *session, struct isis_writer *w);
void feed_forget(struct feed *feed, struct session *session);

#endif
