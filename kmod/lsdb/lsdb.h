/* SPDX-License-Identifier: GPL-2.0 */
/* The link-state database of one level. */
#ifndef ISIS_LSDB_LSDB_H
#define ISIS_LSDB_LSDB_H

#include <linux/idr.h>
#include <linux/rbtree.h>

#include "auth/auth.h"
#include "core/core.h"

#define ISIS_ZERO_AGE_LIFETIME 60	/* s */
#define ISIS_AWAITED_ORDER 10

struct isis_lsdb_config {
	u32 min_lifetime;	/* s */
	u32 flood_burst;
	u32 flood_interval;	/* us */
	u32 max_lsps;		/* these two: of both levels together */
	u32 max_database;	/* bytes */
};

/* Whether an LSP may be sent or named on a filtered port. */
enum isis_filter {
	ISIS_FILTER_UNDECIDED,
	ISIS_FILTER_BLOCK,
	ISIS_FILTER_PASS,
};

struct isis_lsp {
	struct rb_node node;
	u64 id;
	struct isis_lsdb *db;
	struct isis_timer expiry;
	struct list_head changed;	/* until the reader has read this version */
	u8 *pdu;			/* as received */
	u32 sequence;
	u32 slot;			/* a small number that it keeps for life */
	u32 bit;			/* in the flows' sets; changes as other LSPs go */
	u16 len;
	u16 checksum;
	u8 flags;
	bool purged;
	bool listed;			/* by the CSNP that is being read */
	u8 read_as;			/* for the reader to use */
	u8 filter;			/* enum isis_filter, as last found */
	u16 first_seen;			/* for the filter to use */
};

struct isis_lsdb_ops {
	/* isis_lsdb_first_changed() has an LSP to read. */
	void (*changed)(struct isis_core *core);
	/* Before and after each new version, be its content new or not. */
	void (*replacing)(struct isis_core *core, struct isis_lsp *lsp, const struct isis_pdu *pdu,
			  bool changed);
	void (*stored)(struct isis_core *core, const struct isis_lsp *lsp);
	/* While it is still in the database; then, unless it was a purge that has been read. */
	void (*removing)(struct isis_core *core, const struct isis_lsp *lsp);
	void (*removed)(struct isis_core *core, struct isis_lsp *lsp);
	/* True if @rival is a version of an LSP that we issue, and will issue above it. */
	bool (*defend)(struct isis_core *core, enum isis_level level,
		       const struct isis_lsp_entry *rival);
	/* The flooding filter: of an LSP that we have, and of the ID of one that we lack. */
	enum isis_filter (*filter)(struct isis_core *core, const struct isis_lsp *lsp);
	bool (*blocks_id)(struct isis_core *core, u64 id);
	/* Before @lsp gets other content: that of @pdu, or none if that is NULL. May be NULL. */
	void (*changing)(struct isis_core *core, const struct isis_lsp *lsp,
			 const struct isis_pdu *pdu);
};

struct isis_lsdb {
	struct isis_core *core;
	const struct isis_lsdb_config *config;
	const struct isis_keys *keys;
	const struct isis_lsdb_ops *ops;
	const struct isis_lsdb *other;	/* of the other level */
	enum isis_level level;
	u64 purge_id;			/* that our purges name; 0 for the router's own */
	struct rb_root lsps;
	struct list_head changed;
	struct list_head flows;		/* those that are open */
	u32 flow_count;
	struct ida slots;
	struct isis_lsp **by_bit;	/* the first @count are in use */
	u32 capacity;
	u32 count;
	size_t bytes;
	ktime_t last_received;		/* a new version */
	/* What SNPs have shown us to lack, by a hash of its ID. */
	DECLARE_BITMAP(awaited, BIT(ISIS_AWAITED_ORDER));
	ktime_t awaited_until;
	/* Likewise and exactly, while the router resumes. */
	struct rb_root missing;
	u32 missing_count;
};

bool isis_lsdbs_new(struct isis_lsdb *lsdb[ISIS_LEVEL_COUNT], struct isis_core *core,
		    const struct isis_lsdb_config *config, const struct isis_keys *keys,
		    const struct isis_lsdb_ops *ops);
void isis_lsdb_free(struct isis_lsdb *db);
void isis_lsdb_clear(struct isis_lsdb *db);

struct isis_lsp *isis_lsdb_find(const struct isis_lsdb *db, u64 id);
struct isis_lsp *isis_lsdb_seek(const struct isis_lsdb *db, u64 id);

struct isis_cursor isis_lsdb_hostname(const struct isis_lsdb *db, u64 system_id);
bool isis_lsdb_capability(const struct isis_lsdb *db, u64 system_id, u8 type,
			  struct isis_cursor *value);
bool isis_lsdb_lists(const struct isis_lsdb *db, u64 id, u64 neighbor, u8 type);

struct isis_lsp *isis_lsdb_store(struct isis_lsdb *db, const struct isis_pdu *pdu);
struct isis_lsp *isis_lsdb_purge(struct isis_lsdb *db, u64 id, u32 sequence);
void isis_lsdb_remove(struct isis_lsp *lsp);

bool isis_lsdb_restore(struct isis_lsdb *db, const struct isis_pdu *pdu, enum isis_filter filter);
bool isis_lsdb_lacks_any(struct isis_lsdb *db);
void isis_lsdb_forget_missing(struct isis_lsdb *db);

bool isis_lsdb_is_behind(const struct isis_lsdb *db);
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
