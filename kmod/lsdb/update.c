// SPDX-License-Identifier: GPL-2.0
/* Receiving LSPs and sequence number PDUs (ISO 10589 7.3.15.1 and 7.3.15.2). */
#include "core/memory.h"
#include "lsdb/internal.h"
#include "origin/origin.h"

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

	return (order > 0 || confused) && isis_origin_defend(db->router->origin, db->level, theirs);
}

/* ISO 10589 7.3.15.1: a version that is no longer than the last is always taken. */
static bool within_limits(struct isis_router *router, const struct isis_pdu *pdu,
			  const struct isis_lsp *lsp)
{
	const struct isis_lsdb *one = router->lsdb[ISIS_L1], *two = router->lsdb[ISIS_L2];
	size_t had = lsp ? lsp->len : 0;

	if (!lsp && one->count + two->count >= router->config.max_lsps)
		isis_router_over_limit(router, "max-lsps");
	else if (pdu->whole.left > had &&
		 one->bytes + two->bytes + pdu->whole.left - had > router->config.max_database)
		isis_router_over_limit(router, "max-database");
	else if (pdu->whole.left > had && isis_memory_is_short())
		isis_router_over_limit(router, ISIS_MEMORY_LIMIT);
	else
		return true;
	return false;
}

static enum isis_drop receive_lsp(struct isis_port_level *side, const struct isis_pdu *pdu)
{
	const struct isis_lsp_entry *theirs = &pdu->lsp.entry;
	struct isis_lsdb *db = side->db;
	struct isis_lsp *lsp = isis_lsdb_find(db, theirs->id);
	int order = compare_with_stored(theirs, lsp);

	if (pdu->whole.left > ISIS_LSP_MTU_MAX)
		return ISIS_DROP_TOO_LARGE;

	if (defended(db, theirs, lsp, order)) {
		/* It is acknowledged below, so that the neighbour stops sending it. */
	} else if (order < 0) {
		isis_flood_mark(side, lsp);
		return ISIS_DROP_NONE;
	} else if (order > 0 && (lsp || theirs->lifetime) && !within_limits(db->router, pdu, lsp)) {
		return ISIS_DROP_DATABASE_FULL;
	} else if (order > 0 && theirs->lifetime &&
		   isis_id_system(theirs->id) == db->router->config.system_id) {
		/* 7.3.15.1 c: a leftover of an earlier life. */
		return isis_lsdb_purge(db, theirs->id, theirs->sequence) ? ISIS_DROP_NONE :
									   ISIS_DROP_NO_MEMORY;
	} else if (order > 0 && (lsp || theirs->lifetime)) {
		/* 7.3.16.4 a: the purge of an unknown LSP is only acknowledged. */
		lsp = isis_lsdb_store(db, pdu);
		if (!lsp)
			return ISIS_DROP_NO_MEMORY;
		if (side->port->boundary && !lsp->side)
			lsp->side = ISIS_SIDE_OUTSIDE;
	}

	/* Otherwise a member that cannot hear the sender would wait for the next CSNP. */
	if (lsp && !side->relay)
		isis_flood_unmark(side, lsp);
	isis_psnp_acknowledge(side, theirs);
	return ISIS_DROP_NONE;
}

static void receive_entry(struct isis_port_level *side, const struct isis_lsp_entry *theirs)
{
	struct isis_lsdb *db = side->db;
	struct isis_lsp *lsp = isis_lsdb_find(db, theirs->id);
	int order = compare_with_stored(theirs, lsp);
	struct isis_lsp_entry request = *theirs;

	if (lsp)
		lsp->listed_in = db->csnps_read;
	if (!theirs->sequence && !lsp)
		return;

	if (defended(db, theirs, lsp, order)) {
		if (lsp)
			isis_flood_unmark(side, lsp);
	} else if (!lsp) {
		request.sequence = 0;
		if (theirs->lifetime && theirs->checksum)
			isis_psnp_request(side, &request);
	} else if (order < 0) {
		isis_flood_answer(side, lsp);
	} else {
		if (!side->port->lan)
			isis_flood_unmark(side, lsp);
		request = isis_lsp_entry(lsp);
		if (order > 0)
			isis_psnp_request(side, &request);
	}
}

static void receive_snp(struct isis_port_level *side, const struct isis_pdu *pdu)
{
	struct isis_cursor tlvs = pdu->tlvs, entries;
	struct isis_lsdb *db = side->db;
	struct isis_lsp_entry entry;
	struct isis_lsp *lsp;

	/* On a LAN, requests are for the DIS to answer. */
	if (pdu->kind == ISIS_PDU_PSNP && side->port->lan && !side->dis)
		return;

	if (pdu->kind == ISIS_PDU_CSNP)
		db->csnps_read++;
	while (isis_tlv_find(&tlvs, ISIS_TLV_LSP_ENTRIES, &entries))
		while (isis_cursor_lsp_entry(&entries, &entry))
			receive_entry(side, &entry);
	if (pdu->kind == ISIS_PDU_PSNP)
		return;

	/* 7.3.15.2 c: what the range leaves out, the neighbour lacks. */
	for (lsp = isis_lsdb_seek(db, pdu->snp.first); lsp && lsp->id <= pdu->snp.last;
	     lsp = isis_lsp_next(lsp))
		if (lsp->listed_in != db->csnps_read && !lsp->purged)
			isis_flood_answer(side, lsp);
}

/* @pdu is an LSP or SNP from a neighbour whose adjacency is up at its level. */
enum isis_drop isis_port_receive(struct isis_port *port, const struct isis_pdu *pdu)
{
	struct isis_port_level *side = &port->level[pdu->level];

	lockdep_assert_held(&port->router->loop.lock);

	if (pdu->kind == ISIS_PDU_LSP)
		return receive_lsp(side, pdu);
	receive_snp(side, pdu);
	return ISIS_DROP_NONE;
}
