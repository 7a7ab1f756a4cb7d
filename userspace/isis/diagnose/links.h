/* SPDX-License-Identifier: GPL-2.0 */
/* The links that the LSPs of a database list, for the two-way check (ISO 10589 7.2.8.2). */
#ifndef ISIS_DIAGNOSE_LINKS_H
#define ISIS_DIAGNOSE_LINKS_H

#include "lib/lspdb.h"

/* As the topology of a query, any. A pseudonode's links have it, as they serve all. */
#define LINKS_ANY_TOPOLOGY 0xffff

struct listed_link {
	u64 from;
	u64 to;
	u16 mt_id;
	u8 level;
	bool usable;	/* the LSP that lists it is */
};

/* Sorted by level, from and to. */
struct links {
	struct listed_link *items;
	size_t count;
};

#define links_for_each(link, links) array_for_each(link, (links)->items, (links)->count)

void links_load(struct links *links, const struct lspdb *db);
void links_free(struct links *links);
/* The index of the first that is not before this one. */
size_t links_seek(const struct links *links, unsigned int level, u64 from, u64 to);
bool links_have_reverse(const struct links *links, const struct listed_link *link, u16 mt_id);

static inline bool link_is_in(const struct listed_link *link, u16 mt_id)
{
	return link->mt_id == mt_id || link->mt_id == LINKS_ANY_TOPOLOGY ||
	       mt_id == LINKS_ANY_TOPOLOGY;
}

/* How much of a node ID people need: a router is named without its ".00". */
static inline size_t node_id_len(u64 id)
{
	return isis_id_pseudonode(id) ? ISIS_NODE_ID_LEN : ISIS_SYSTEM_ID_LEN;
}

#endif
