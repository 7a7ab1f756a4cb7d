/* SPDX-License-Identifier: GPL-2.0 */
/* The link-state database of one level. */
#ifndef ISIS_LSDB_LSDB_H
#define ISIS_LSDB_LSDB_H

#include <linux/rbtree.h>

#include "router/router.h"

#define ISIS_ZERO_AGE_LIFETIME 60	/* s */

/* Of the boundary of a proxied area. */
enum isis_side {
	ISIS_SIDE_UNKNOWN,
	ISIS_SIDE_INSIDE,
	ISIS_SIDE_OUTSIDE,
};

struct isis_lsp {
	struct rb_node node;
	u64 id;
	struct isis_lsdb *db;
	struct isis_timer expiry;
	struct list_head changed;	/* until route/ has read this version */
	u8 *pdu;			/* as received */
	u32 sequence;
	u32 slot;			/* its bit in the ports' sets */
	u32 listed_in;			/* the last CSNP that named it */
	u16 len;
	u16 checksum;
	u8 flags;
	bool purged;
	u8 side;			/* enum isis_side, as last found */
	u16 first_seen;			/* s */
};

struct isis_lsdb {
	struct isis_router *router;
	enum isis_level level;
	struct rb_root lsps;
	struct list_head changed;
	struct list_head ports;
	struct isis_lsp **slots;
	unsigned long *slots_used;
	u32 capacity;
	u32 count;
	size_t bytes;
	u32 csnps_read;
};

struct isis_lsdb *isis_lsdb_new(struct isis_router *router, enum isis_level level);
void isis_lsdb_free(struct isis_lsdb *db);
void isis_lsdb_clear(struct isis_lsdb *db);

struct isis_lsp *isis_lsdb_find(const struct isis_lsdb *db, u64 id);
struct isis_lsp *isis_lsdb_seek(const struct isis_lsdb *db, u64 id);

struct isis_cursor isis_lsdb_hostname(const struct isis_lsdb *db, u64 system_id);
bool isis_lsdb_capability(const struct isis_lsdb *db, u64 system_id, u8 type,
			  struct isis_cursor *value);
bool isis_lsdb_lists(const struct isis_lsdb *db, u64 id, u64 neighbor, u8 type);
bool isis_lsdb_area_proxy(const struct isis_lsdb *db, u64 id, struct isis_area_proxy *proxy);
bool isis_node_is_inside(const struct isis_router *router, u64 id);
enum isis_side isis_lsp_classify(const struct isis_lsp *lsp);

struct isis_lsp *isis_lsdb_store(struct isis_lsdb *db, const struct isis_pdu *pdu);
struct isis_lsp *isis_lsdb_purge(struct isis_lsdb *db, u64 id, u32 sequence);
void isis_lsdb_remove(struct isis_lsp *lsp);

struct isis_lsp *isis_lsdb_first_changed(const struct isis_lsdb *db);
void isis_lsp_mark_changed(struct isis_lsp *lsp);
void isis_lsp_mark_read(struct isis_lsp *lsp);

struct isis_lsp_entry isis_lsp_entry(const struct isis_lsp *lsp);
bool isis_lsp_differs(const struct isis_lsp *lsp, const struct isis_pdu *pdu);

static inline struct isis_lsp *isis_lsp_next(const struct isis_lsp *lsp)
{
	return rb_entry_safe(rb_next(&lsp->node), struct isis_lsp, node);
}

static inline struct isis_cursor isis_lsp_bytes(const struct isis_lsp *lsp)
{
	return isis_cursor_of(lsp->pdu, lsp->len);
}

/* RFC 8918 3.2: whatever a purge holds is ignored. */
static inline struct isis_cursor isis_lsp_tlvs(const struct isis_lsp *lsp)
{
	return isis_cursor_of(lsp->pdu + ISIS_LSP_HEADER_LEN,
			      lsp->purged ? 0 : lsp->len - ISIS_LSP_HEADER_LEN);
}

/* The fragments of the node @id, in order, purges included. */
static inline struct isis_lsp *isis_lsp_if_of(struct isis_lsp *lsp, u64 id)
{
	return lsp && isis_id_node(lsp->id) == id ? lsp : NULL;
}

static inline struct isis_lsp *isis_lsdb_first_fragment(const struct isis_lsdb *db, u64 id)
{
	return isis_lsp_if_of(isis_lsdb_seek(db, id), id);
}

static inline struct isis_lsp *isis_lsp_next_fragment(const struct isis_lsp *lsp)
{
	return isis_lsp_if_of(isis_lsp_next(lsp), isis_id_node(lsp->id));
}

#endif
