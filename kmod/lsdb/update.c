// SPDX-License-Identifier: GPL-2.0
/* Receiving LSPs and sequence number PDUs (ISO 10589 7.3.15.1 and 7.3.15.2). */
#include <linux/hash.h>

#include "core/memory.h"
#include "lsdb/internal.h"

/* Long enough for one retransmission. */
#define AWAIT_MS 6000

/* Whether a neighbour has lately named a version that has yet to come. */
bool isis_lsdb_is_behind(const struct isis_lsdb *db)
{
	return ktime_before(db->core->loop.now, db->awaited_until) &&
	       !bitmap_empty(db->awaited, BIT(ISIS_AWAITED_ORDER));
}

static void request(struct isis_flow *flow, const struct isis_lsp_entry *entry)
{
	struct isis_lsdb *db = flow->db;

	if (!ktime_before(db->core->loop.now, db->awaited_until))
		bitmap_zero(db->awaited, BIT(ISIS_AWAITED_ORDER));
	db->awaited_until = ktime_add_ms(db->core->loop.now, AWAIT_MS);
	__set_bit(hash_64(entry->id, ISIS_AWAITED_ORDER), db->awaited);
	isis_psnp_request(flow, entry);
}

/* Positive if the neighbour's version is newer than ours, or we have none. */
static int compare_with_stored(const struct isis_lsp_entry *theirs, const struct isis_lsp *lsp)
{
	struct isis_lsp_entry ours;

	if (!lsp)
		return 1;
	ours = isis_lsp_entry(lsp);
	return isis_lsp_entry_cmp(theirs, &ours);
}

/*
 * ISO 10589 7.3.16.1 and 7.3.16.2: true if this rivals an LSP that we issue.
 * Ours then goes out again above it, and the rival is never stored.
 */
static bool defended(struct isis_lsdb *db, const struct isis_lsp_entry *theirs,
		     const struct isis_lsp *lsp, int order)
{
	bool confused = order < 0 && !lsp->purged && theirs->sequence == lsp->sequence;

	return (order > 0 || confused) && db->ops->defend(db->core, db->level, theirs);
}

/* What max-database counts. */
static u64 size_of(const struct isis_lsdb *db)
{
	return db->bytes + (u64)db->count * isis_sets_bytes_per_lsp(db);
}

/* ISO 10589 7.3.15.1: a version that is no longer than the last is always taken. */
static bool within_limits(const struct isis_lsdb *db, const struct isis_pdu *pdu,
			  const struct isis_lsp *lsp)
{
	size_t had = lsp ? lsp->len : 0;
	size_t needs = pdu->whole.left + (lsp ? 0 : isis_sets_bytes_per_lsp(db));

	if (!lsp && db->count + db->other->count >= db->config->max_lsps)
		isis_over_limit(db->core, "max-lsps");
	else if (needs > had &&
		 size_of(db) + size_of(db->other) + needs - had > db->config->max_database)
		isis_over_limit(db->core, "max-database");
	else if (needs > had && isis_memory_is_short())
		isis_over_limit(db->core, ISIS_MEMORY_LIMIT);
	else
		return true;
	return false;
}

/* An LSP from a saved state, which was authenticated when it came. False if there is no room. */
bool isis_lsdb_restore(struct isis_lsdb *db, const struct isis_pdu *pdu, enum isis_filter filter)
{
	struct isis_lsp *lsp = isis_lsdb_find(db, pdu->lsp.entry.id);

	lsp = within_limits(db, pdu, lsp) ? isis_lsdb_store(db, pdu) : NULL;
	if (lsp)
		lsp->filter = filter;
	return lsp;
}

static enum isis_drop receive_lsp(struct isis_flow *flow, const struct isis_pdu *pdu)
{
	const struct isis_lsp_entry *theirs = &pdu->lsp.entry;
	struct isis_lsdb *db = flow->db;
	struct isis_lsp *lsp = isis_lsdb_find(db, theirs->id);
	int order = compare_with_stored(theirs, lsp);

	if (pdu->whole.left > ISIS_LSP_MTU_MAX)
		return ISIS_DROP_TOO_LARGE;
	if (order > 0) {
		isis_loop_note_flood(&db->core->loop, 1);
		db->last_received = db->core->loop.now;
		__clear_bit(hash_64(theirs->id, ISIS_AWAITED_ORDER), db->awaited);
	}

	if (defended(db, theirs, lsp, order)) {
		/* It is acknowledged below, so that the neighbour stops sending it. */
	} else if (order < 0) {
		isis_flood_mark(flow, lsp);
		return ISIS_DROP_NONE;
	} else if (order > 0 && (lsp || theirs->lifetime) && !within_limits(db, pdu, lsp)) {
		return ISIS_DROP_DATABASE_FULL;
	} else if (order > 0 && theirs->lifetime && !isis_withholds_lsps(db->core) &&
		   isis_id_system(theirs->id) == db->core->config->system_id) {
		/* 7.3.15.1 c: a leftover of an earlier life. */
		return isis_lsdb_purge(db, theirs->id, theirs->sequence) ? ISIS_DROP_NONE :
									   ISIS_DROP_NO_MEMORY;
	} else if (order > 0 && (lsp || theirs->lifetime)) {
		/* 7.3.16.4 a: the purge of an unknown LSP is only acknowledged. */
		lsp = isis_lsdb_store(db, pdu);
		if (!lsp)
			return ISIS_DROP_NO_MEMORY;
		/* What came in through a filtered port may leave through one. */
		if (flow->port->filtered && !lsp->filter)
			lsp->filter = ISIS_FILTER_PASS;
	}

	/* Otherwise a member that cannot hear the sender would wait for the next CSNP. */
	if (lsp && !flow->relay)
		isis_flood_unmark(flow, lsp);
	isis_psnp_acknowledge(flow, theirs);
	return ISIS_DROP_NONE;
}

static void receive_entry(struct isis_flow *flow, const struct isis_lsp_entry *theirs,
			  bool in_range)
{
	struct isis_lsdb *db = flow->db;
	struct isis_lsp *lsp = isis_lsdb_find(db, theirs->id);
	int order = compare_with_stored(theirs, lsp);
	struct isis_lsp_entry ours = *theirs;

	if (lsp)
		lsp->listed = in_range;
	if (!theirs->sequence && !lsp)
		return;
	if (order > 0 && db->core->status.restart == ISIS_RESTART_SYNCING)
		isis_sync_await(db, theirs);

	if (defended(db, theirs, lsp, order)) {
		if (lsp)
			isis_flood_unmark(flow, lsp);
	} else if (!lsp) {
		ours.sequence = 0;
		if (theirs->lifetime && theirs->checksum)
			request(flow, &ours);
	} else if (order < 0) {
		isis_flood_answer(flow, lsp);
	} else {
		if (!flow->port->lan)
			isis_flood_unmark(flow, lsp);
		ours = isis_lsp_entry(lsp);
		if (order > 0)
			request(flow, &ours);
	}
}

static void receive_snp(struct isis_flow *flow, const struct isis_pdu *pdu)
{
	struct isis_cursor tlvs = pdu->tlvs, entries;
	struct isis_lsdb *db = flow->db;
	struct isis_lsp_entry entry;
	struct isis_lsp *lsp;

	/* On a LAN, requests are for the DIS to answer. */
	if (pdu->kind == ISIS_PDU_PSNP && flow->port->lan && !flow->dis)
		return;

	while (isis_tlv_find(&tlvs, ISIS_TLV_LSP_ENTRIES, &entries))
		while (isis_cursor_lsp_entry(&entries, &entry))
			receive_entry(flow, &entry,
				      pdu->kind == ISIS_PDU_CSNP && entry.id >= pdu->snp.first &&
				      entry.id <= pdu->snp.last);
	if (pdu->kind == ISIS_PDU_PSNP)
		return;

	/* 7.3.15.2 c: what the range leaves out, the neighbour lacks. */
	for (lsp = isis_lsdb_seek(db, pdu->snp.first); lsp && lsp->id <= pdu->snp.last;
	     lsp = isis_lsp_next(lsp)) {
		if (!lsp->listed && !lsp->purged)
			isis_flood_answer(flow, lsp);
		lsp->listed = false;
	}
}

/* @pdu is an LSP or SNP from a neighbour whose adjacency is up at its level. */
enum isis_drop isis_port_receive(struct isis_port *port, const struct isis_pdu *pdu)
{
	struct isis_flow *flow = &port->flow[pdu->level];

	lockdep_assert_held(&port->core->loop.lock);

	if (pdu->kind == ISIS_PDU_LSP)
		return receive_lsp(flow, pdu);
	receive_snp(flow, pdu);
	return ISIS_DROP_NONE;
}
