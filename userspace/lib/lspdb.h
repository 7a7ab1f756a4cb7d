/* SPDX-License-Identifier: GPL-2.0 */
/* A copy of the router's database: LSPs as they were received, with their reachability. */
#ifndef ISIS_LIB_LSPDB_H
#define ISIS_LIB_LSPDB_H

#include "lib/client.h"
#include "lib/util.h"
#include "wire/pdu.h"

struct lsp {
	struct isis_pdu pdu;
	u32 flags;		/* enum isis_lsp_flag */
	/* From a file, so that nothing is known of its reachability; and what is wrong with it. */
	bool captured;
	enum isis_drop fault;
};

/* Sorted by level and then by ID. Start with a zeroed one. */
struct lspdb {
	struct lsp *lsps;
	size_t count;
};

#define lspdb_for_each(lsp, db) array_for_each(lsp, (db)->lsps, (db)->count)

#define lspdb_for_each_fragment(lsp, db, level, node) \
	for ((lsp) = NULL; ((lsp) = lspdb_next_fragment(db, lsp, level, node));)

static inline u64 lsp_id(const struct lsp *lsp)
{
	return lsp->pdu.lsp.entry.id;
}

/* 1 or 2, as people and netlink count. */
static inline unsigned int lsp_level(const struct lsp *lsp)
{
	return lsp->pdu.level + 1;
}

static inline bool lsp_is_purge(const struct lsp *lsp)
{
	return !lsp->pdu.lsp.entry.lifetime;
}

/* Whether what it says may be used (ISO 10589 7.2.5, RFC 7981 3). */
static inline bool lsp_is_usable(const struct lsp *lsp)
{
	return !lsp_is_purge(lsp) && lsp->flags & (ISIS_LSP_F_OWN | ISIS_LSP_F_REACHABLE);
}

bool lsp_of_attrs(struct lsp *lsp, const struct attrs *attrs);
bool lsp_hostname(const struct lsp *lsp, struct isis_cursor *name);

int lspdb_load(struct lspdb *db, struct client *client);
const struct lsp *lspdb_find(const struct lspdb *db, unsigned int level, u64 id);
struct lsp *lspdb_next_fragment(const struct lspdb *db, const struct lsp *after,
				unsigned int level, u64 node);
/* Each moves the LSPs behind it. @lsp is copied, and replaces one with its level and ID. */
void lspdb_put(struct lspdb *db, const struct lsp *lsp);
void lspdb_remove(struct lspdb *db, unsigned int level, u64 id);
void lspdb_free(struct lspdb *db);

#endif
