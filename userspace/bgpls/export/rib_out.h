/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The Adj-RIB-Out of all peers: what we export, and how far each peer has got.
 *
 * Routes are in one list, in the order of their latest change, and a peer is a
 * place in that list. So a slow peer has no queue: it misses the versions that
 * were overtaken, and costs only the withdrawn routes that it still holds.
 */
#ifndef BGPLS_EXPORT_RIB_OUT_H
#define BGPLS_EXPORT_RIB_OUT_H

#include "bgpls/session/session.h"
#include "bgpls/session/table.h"

struct rib_out_entry;
struct rib_out_group;

struct rib_out_reader {
	struct session *session;	/* NULL unless it is established */
	struct rib_out_entry *next;	/* NULL once it has had everything */
};

/* Start with a zeroed one. */
struct rib_out {
	struct rib_out_entry *oldest;
	struct rib_out_entry *newest;
	void *groups;
	struct rib_out_group *open;
	u64 generation;
	bool complete;
	size_t count;			/* of routes that are not withdrawn */
	size_t cut_count;		/* of those, the ones whose attribute lacks TLVs */
	struct rib_out_reader readers[MAX_PEERS];
	unsigned int reader_count;
};

/*
 * The routes put between these two calls replace those of the group @key, and
 * peers are sent the difference. An NLRI always belongs to the same group.
 */
void rib_out_begin(struct rib_out *rib, u64 key);
void rib_out_put(struct rib_out *rib, const struct route *route, bool cut);
void rib_out_end(struct rib_out *rib);

/* Until then no peer is sent an End-of-RIB. */
void rib_out_set_complete(struct rib_out *rib);
void rib_out_walk(const struct rib_out *rib, route_visitor *visit, void *arg);
void rib_out_free(struct rib_out *rib);

void rib_out_rewind(struct rib_out *rib, struct session *session);
void rib_out_fill(struct rib_out *rib, struct session *session, struct isis_writer *w);
void rib_out_forget(struct rib_out *rib, struct session *session);

#endif
