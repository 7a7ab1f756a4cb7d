// SPDX-License-Identifier: GPL-2.0
/* Keeping and ageing LSPs. */
#include "core/memory.h"
#include "core/trace.h"
#include "lsdb/internal.h"

#define ORIGINATOR_SIZE	(ISIS_TLV_HEADER_LEN + 1 + ISIS_SYSTEM_ID_LEN)

/* One for each level. Without memory it is false, and some are NULL. */
bool isis_lsdbs_new(struct isis_lsdb *lsdb[ISIS_LEVEL_COUNT], struct isis_core *core,
		    const struct isis_lsdb_config *config, const struct isis_keys *keys,
		    const struct isis_lsdb_ops *ops)
{
	struct isis_lsdb *db;

	isis_for_each_level() {
		db = kmalloc(sizeof(*db), ISIS_GFP);
		if (!db)
			return false;
		*db = (struct isis_lsdb){ core, config, keys, ops, .level = level };
		INIT_LIST_HEAD(&db->changed);
		INIT_LIST_HEAD(&db->flows);
		ida_init(&db->slots);
		lsdb[level] = db;
	}
	isis_for_each_level()
		lsdb[level]->other = lsdb[isis_other_level(level)];
	return true;
}

static void lsp_free(struct isis_lsp *lsp)
{
	isis_timer_cancel(&lsp->db->core->loop, &lsp->expiry);
	kfree(lsp->pdu);
	kfree(lsp);
}

void isis_lsdb_free(struct isis_lsdb *db)
{
	struct isis_lsp *lsp, *next;

	if (!db)
		return;
	isis_lsdb_forget_missing(db);
	rbtree_postorder_for_each_entry_safe(lsp, next, &db->lsps, node)
		lsp_free(lsp);
	ida_destroy(&db->slots);
	kvfree(db->by_bit);
	kfree(db);
}

/* The first LSP whose ID is @id or above. */
struct isis_lsp *isis_lsdb_seek(const struct isis_lsdb *db, u64 id)
{
	struct rb_node *node = db->lsps.rb_node;
	struct isis_lsp *above = NULL;

	while (node) {
		struct isis_lsp *lsp = rb_entry(node, struct isis_lsp, node);

		if (lsp->id == id)
			return lsp;
		if (lsp->id > id)
			above = lsp;
		node = lsp->id > id ? node->rb_left : node->rb_right;
	}
	return above;
}

struct isis_lsp *isis_lsdb_find(const struct isis_lsdb *db, u64 id)
{
	struct isis_lsp *lsp = isis_lsdb_seek(db, id);

	return lsp && lsp->id == id ? lsp : NULL;
}

struct isis_lsp_entry isis_lsp_entry(const struct isis_lsp *lsp)
{
	s64 left_ms = ktime_ms_delta(isis_timer_deadline(&lsp->expiry), lsp->db->core->loop.now);

	/* Only the expiry timer turns an LSP into a purge. */
	return (struct isis_lsp_entry){
		.id = lsp->id,
		.sequence = lsp->sequence,
		.checksum = lsp->checksum,
		.lifetime = lsp->purged ? 0 : DIV_ROUND_UP((u32)max_t(s64, left_ms, 1), 1000),
	};
}

struct isis_lsp *isis_lsdb_first_changed(const struct isis_lsdb *db)
{
	return list_empty(&db->changed) ? NULL :
	       list_first_entry(&db->changed, struct isis_lsp, changed);
}

void isis_lsp_mark_changed(struct isis_lsp *lsp)
{
	if (list_empty(&lsp->changed))
		list_add_tail(&lsp->changed, &lsp->db->changed);
	lsp->db->ops->changed(lsp->db->core);
}

void isis_lsp_mark_read(struct isis_lsp *lsp)
{
	list_del_init(&lsp->changed);
}

/* Drops our copy without telling any neighbour. */
void isis_lsdb_remove(struct isis_lsp *lsp)
{
	struct isis_lsdb *db = lsp->db;
	bool news = !lsp->purged || !list_empty(&lsp->changed);

	if (!lsp->purged && db->ops->changing)
		db->ops->changing(db->core, lsp, NULL);
	db->ops->removing(db->core, lsp);
	isis_flood_forget(lsp);
	rb_erase(&lsp->node, &db->lsps);
	list_del(&lsp->changed);
	isis_sets_remove(lsp);
	ida_free(&db->slots, lsp->slot);
	db->bytes -= lsp->len;
	if (news)
		db->ops->removed(db->core, lsp);
	lsp_free(lsp);
}

void isis_lsdb_clear(struct isis_lsdb *db)
{
	/* From the end, so that a node's fragment 0 is the last to go. */
	while (db->count) {
		isis_lsdb_remove(rb_entry(rb_last(&db->lsps), struct isis_lsp, node));
		cond_resched();
	}
}

static void lsp_expire(struct isis_timer *timer)
{
	struct isis_lsp *lsp = container_of(timer, struct isis_lsp, expiry);
	struct isis_core *core = lsp->db->core;

	if (lsp->purged)
		isis_lsdb_remove(lsp);
	else if (isis_lsdb_purge(lsp->db, lsp->id, lsp->sequence))
		isis_count(core, ISIS_COUNTER_LSPS_EXPIRED);
	else
		isis_retry(core, timer);
}

static bool lsp_less(struct rb_node *a, const struct rb_node *b)
{
	return rb_entry(a, struct isis_lsp, node)->id < rb_entry(b, struct isis_lsp, node)->id;
}

/* It starts as an empty purge, which is what the reader takes a missing LSP for. */
static struct isis_lsp *lsp_new(struct isis_lsdb *db, u64 id)
{
	struct isis_lsp *lsp = kzalloc(sizeof(*lsp), ISIS_GFP);
	int slot;

	if (!lsp)
		return NULL;
	lsp->db = db;
	slot = ida_alloc(&db->slots, ISIS_GFP);
	if (slot < 0)
		goto err_free;
	if (!isis_sets_add(lsp))
		goto err_slot;

	lsp->id = id;
	lsp->purged = true;
	lsp->slot = slot;
	INIT_LIST_HEAD(&lsp->changed);
	isis_timer_init(&lsp->expiry, lsp_expire);
	rb_add(&lsp->node, &db->lsps, lsp_less);
	return lsp;

err_slot:
	ida_free(&db->slots, slot);
err_free:
	kfree(lsp);
	return NULL;
}

/* A digest differs in every version. */
static struct isis_cursor past_authentication(struct isis_cursor tlvs)
{
	struct isis_cursor rest = tlvs;
	struct isis_tlv first;

	return isis_tlv_next(&rest, &first) && first.type == ISIS_TLV_AUTHENTICATION ? rest : tlvs;
}

/* In anything but its version, its age and its signature. */
bool isis_lsp_differs(const struct isis_lsp *lsp, const struct isis_pdu *pdu)
{
	bool purge = !pdu->lsp.entry.lifetime;

	if (purge || lsp->purged)
		return purge != lsp->purged;
	return lsp->flags != pdu->lsp.flags ||
	       !isis_cursor_equal(past_authentication(isis_lsp_tlvs(lsp)),
				  past_authentication(pdu->tlvs));
}

/*
 * ISO 10589 7.3.16.4: a purge is kept for a while, so that it outruns older
 * copies. RFC 7987 2: nothing protects a lifetime, so a short one may be doubted.
 */
static u32 lifetime_of(const struct isis_lsdb *db, const struct isis_lsp_entry *entry)
{
	if (!entry->lifetime)
		return ISIS_ZERO_AGE_LIFETIME;
	if (isis_id_system(entry->id) == db->core->config->system_id)
		return entry->lifetime;
	return max_t(u32, entry->lifetime, db->config->min_lifetime);
}

/*
 * Takes @pdu as the newest version and marks it for every port, ahead of the
 * route computation that it may cause. NULL, and no change, without memory.
 */
struct isis_lsp *isis_lsdb_store(struct isis_lsdb *db, const struct isis_pdu *pdu)
{
	const struct isis_lsp_entry *entry = &pdu->lsp.entry;
	u8 *bytes = kmemdup(pdu->whole.pos, pdu->whole.left, ISIS_GFP);
	struct isis_lsp *lsp;
	bool changed;

	if (!bytes)
		return NULL;
	lsp = isis_lsdb_find(db, entry->id) ?: lsp_new(db, entry->id);
	if (!lsp) {
		kfree(bytes);
		return NULL;
	}

	changed = isis_lsp_differs(lsp, pdu);
	if (changed && db->ops->changing)
		db->ops->changing(db->core, lsp, entry->lifetime ? pdu : NULL);
	db->ops->replacing(db->core, lsp, pdu, changed);
	kfree(lsp->pdu);
	lsp->pdu = bytes;
	db->bytes += pdu->whole.left - lsp->len;
	lsp->len = pdu->whole.left;
	lsp->sequence = entry->sequence;
	lsp->checksum = entry->checksum;
	lsp->flags = pdu->lsp.flags;
	lsp->purged = !entry->lifetime;
	isis_timer_set_ms(&db->core->loop, &lsp->expiry,
			  lifetime_of(db, entry) * MSEC_PER_SEC);

	trace_isis_lsp_accepted(db->level + 1, lsp->id, lsp->sequence, changed);
	isis_flood_everywhere(lsp);
	if (changed)
		isis_lsp_mark_changed(lsp);
	db->ops->stored(db->core, lsp);
	return lsp;
}

/* RFC 6232 3 */
static void put_originator(const struct isis_lsdb *db, struct isis_writer *w)
{
	size_t mark = isis_tlv_begin(w, ISIS_TLV_PURGE_ORIGINATOR);

	isis_put_u8(w, 1);
	isis_put_id(w, ISIS_SYSTEM_ID_LEN, db->purge_id ?: db->core->config->system_id);
	isis_counted_end(w, mark);
}

/* Starts a network-wide purge. NULL without memory. */
struct isis_lsp *isis_lsdb_purge(struct isis_lsdb *db, u64 id, u32 sequence)
{
	struct isis_pdu pdu = {
		.kind = ISIS_PDU_LSP,
		.level = db->level,
		.lsp.entry = { .id = id, .sequence = sequence },
		.lsp.flags = db->level == ISIS_L1 ? ISIS_LEVELS_1 : ISIS_LEVELS_1_2,
	};
	const struct isis_key *key = isis_key_to_send(db->keys, isis_level_scope(db->level));
	u8 bytes[ISIS_LSP_HEADER_LEN + ISIS_AUTH_SIZE_MAX + ORIGINATOR_SIZE];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_auth_begin(key, &w, &pdu);
	if (key)
		put_originator(db, &w);
	return isis_auth_end(key, &w, &pdu) ? isis_lsdb_store(db, &pdu) : NULL;
}
