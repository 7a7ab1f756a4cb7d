// SPDX-License-Identifier: GPL-2.0
/* Sending sequence number PDUs (ISO 10589 7.3.15.3 and 7.3.15.4). */
#include "lsdb/internal.h"

#define CSNP_INTERVAL_MS	10000
#define CSNP_FIRST_MS		100	/* on a LAN, for the other adjacencies to come up */
#define CSNP_EMPTY_MS		1000
#define CSNP_BACKOFF		10
#define CSNPS_PER_STEP		8
#define CSNP_STEP_MS		2
#define SNP_MAX_LEN		1497U
#define ENTRIES_PER_TLV		(ISIS_TLV_MAX_LEN / ISIS_LSP_ENTRY_LEN)
#define FULL_TLV_LEN		(ISIS_TLV_HEADER_LEN + ENTRIES_PER_TLV * ISIS_LSP_ENTRY_LEN)

struct snp {
	struct isis_pdu pdu;
	struct isis_writer w;
	struct isis_packer packer;
	const struct isis_key *key;
	struct sk_buff *skb;
};

static u32 snp_max_len(const struct isis_port *port)
{
	return min(port->pdu_max, SNP_MAX_LEN);
}

static const struct isis_key *snp_key(const struct isis_flow *flow)
{
	return isis_key_to_send(flow->db->keys, isis_level_scope(flow->db->level));
}

static u32 snp_max_entries(const struct isis_flow *flow, enum isis_pdu_kind kind)
{
	u32 room = snp_max_len(flow->port) - isis_pdu_header_len(kind) -
		   isis_auth_size(snp_key(flow));

	return min_t(u32, room / FULL_TLV_LEN * ENTRIES_PER_TLV, ISIS_PSNP_ENTRIES);
}

static bool snp_begin(struct isis_flow *flow, struct snp *snp)
{
	struct isis_port *port = flow->port;

	snp->skb = port->ops->alloc(port, snp_max_len(port), &snp->w);
	if (!snp->skb)
		return false;
	snp->pdu.level = flow->db->level;
	snp->pdu.snp.source = port->system_id;
	snp->key = snp_key(flow);
	isis_auth_begin(snp->key, &snp->w, &snp->pdu);
	return true;
}

static void snp_add(struct snp *snp, struct isis_lsp_entry entry)
{
	u8 bytes[ISIS_LSP_ENTRY_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_put_lsp_entry(&w, &entry);
	isis_pack(&snp->packer, &snp->w, ISIS_TLV_LSP_ENTRIES, 0, bytes, sizeof(bytes));
}

static void snp_send(struct isis_flow *flow, struct snp *snp)
{
	isis_auth_end(snp->key, &snp->w, &snp->pdu);
	flow->port->ops->send(flow->port, snp->skb, &snp->w, snp->pdu.kind, snp->pdu.level);
}

/* @lsp, or the first after it that may be named on the port. */
static struct isis_lsp *listable(const struct isis_port *port, struct isis_lsp *lsp)
{
	while (lsp && isis_lsp_filter(port, lsp) != ISIS_FILTER_PASS)
		lsp = isis_lsp_next(lsp);
	return lsp;
}

/* RFC 3719 11: the ranges of a set cover every possible ID, with no gap. */
static bool send_csnp(struct isis_flow *flow)
{
	struct snp snp = { .pdu.kind = ISIS_PDU_CSNP, .pdu.snp.first = flow->csnp_from };
	const struct isis_port *port = flow->port;
	struct isis_lsp *first = listable(port, isis_lsdb_seek(flow->db, flow->csnp_from)), *lsp;
	u32 count, max = snp_max_entries(flow, ISIS_PDU_CSNP);

	for (lsp = first, count = 0; lsp && count < max; count++) {
		snp.pdu.snp.last = lsp->id;
		lsp = listable(port, isis_lsp_next(lsp));
	}
	if (!lsp)
		snp.pdu.snp.last = ISIS_ID_LAST;

	/* RFC 9666 5.2: an empty one does not cross a boundary. */
	if (count || !port->filtered) {
		if (!snp_begin(flow, &snp))
			return false;
		for (lsp = first; lsp && count--; lsp = listable(port, isis_lsp_next(lsp)))
			snp_add(&snp, isis_lsp_entry(lsp));
		snp_send(flow, &snp);
	}
	flow->csnp_from = snp.pdu.snp.last + 1;
	return true;
}

static void csnp_step(struct isis_timer *timer)
{
	struct isis_flow *flow = container_of(timer, struct isis_flow, csnp_timer);
	unsigned int sent = 0;

	/* A boundary that comes up before there is a Proxy LSP still owes its one set. */
	if (flow->port->filtered && !listable(flow->port, isis_lsdb_seek(flow->db, 0))) {
		isis_timer_set_ms(isis_flow_loop(flow), timer, CSNP_EMPTY_MS);
		return;
	}
	do {
		if (!send_csnp(flow)) {
			isis_retry(flow->port->core, timer);
			return;
		}
	} while (flow->csnp_from && ++sent < CSNPS_PER_STEP &&
		 !isis_step_over(isis_flow_loop(flow)));

	if (flow->csnp_from) {
		isis_timer_set_ms(isis_flow_loop(flow), timer, CSNP_STEP_MS);
	} else if (flow->dis) {
		flow->csnp_gap_ms = min_t(u32, flow->csnp_gap_ms * CSNP_BACKOFF, CSNP_INTERVAL_MS);
		isis_timer_set_ms(isis_flow_loop(flow), timer, isis_jitter(flow->csnp_gap_ms, 10));
	}
}

/* One set on a point-to-point link. The DIS goes on, soon at first and then periodically. */
void isis_csnp_start(struct isis_flow *flow)
{
	flow->csnp_gap_ms = CSNP_FIRST_MS;
	isis_timer_reduce_ms(isis_flow_loop(flow), &flow->csnp_timer,
			     flow->port->lan ? CSNP_FIRST_MS : 0);
}

/* An entry that was overtaken while it waited would ask for what we have by now. */
static struct isis_lsp_entry freshest(const struct isis_lsdb *db,
				      const struct isis_lsp_entry *noted)
{
	struct isis_lsp *lsp = isis_lsdb_find(db, noted->id);
	struct isis_lsp_entry stored;

	if (!lsp)
		return *noted;
	stored = isis_lsp_entry(lsp);
	return stored.sequence > noted->sequence ? stored : *noted;
}

/* A PSNP that finds no memory is as one lost on the wire: the neighbour repeats itself. */
static void psnp_flush(struct isis_timer *timer)
{
	struct isis_flow *flow = container_of(timer, struct isis_flow, psnp_timer);
	struct snp snp = { .pdu.kind = ISIS_PDU_PSNP };
	u32 i;

	if (snp_begin(flow, &snp)) {
		for (i = 0; i < flow->psnp_count; i++)
			snp_add(&snp, freshest(flow->db, &flow->psnp[i]));
		snp_send(flow, &snp);
	} else {
		isis_count(flow->port->core, ISIS_COUNTER_ALLOC_FAILURES);
	}
	flow->psnp_count = 0;
	isis_timer_cancel(isis_flow_loop(flow), timer);
}

/* An entry of a PSNP names what the neighbour told us of, so what is undecided may be named. */
static bool may_be_named(const struct isis_flow *flow, u64 id)
{
	struct isis_lsp *lsp;

	if (!flow->port->filtered)
		return true;
	lsp = isis_lsdb_find(flow->db, id);
	return lsp ? isis_lsp_filter(flow->port, lsp) != ISIS_FILTER_BLOCK :
		     !flow->db->ops->blocks_id(flow->db->core, id);
}

static void psnp_add(struct isis_flow *flow, const struct isis_lsp_entry *entry, u32 batch,
		     u32 delay_ms)
{
	if (!may_be_named(flow, entry->id))
		return;
	flow->psnp[flow->psnp_count++] = *entry;
	if (flow->psnp_count >= min(batch, snp_max_entries(flow, ISIS_PDU_PSNP)))
		psnp_flush(&flow->psnp_timer);
	else
		isis_timer_reduce_ms(isis_flow_loop(flow), &flow->psnp_timer, delay_ms);
}

/* RFC 9681 5.1 */
void isis_psnp_acknowledge(struct isis_flow *flow, const struct isis_lsp_entry *entry)
{
	if (!flow->port->lan)
		psnp_add(flow, entry, ISIS_LSPS_PER_PSNP, ISIS_PSNP_INTERVAL_MS);
}

/* @entry is the older version that we have, or has sequence number 0. */
void isis_psnp_request(struct isis_flow *flow, const struct isis_lsp_entry *entry)
{
	psnp_add(flow, entry, ISIS_PSNP_ENTRIES, 0);
}

void isis_snp_init(struct isis_flow *flow)
{
	isis_timer_init(&flow->csnp_timer, csnp_step);
	isis_timer_init(&flow->psnp_timer, psnp_flush);
}

void isis_snp_stop(struct isis_flow *flow)
{
	isis_timer_cancel(isis_flow_loop(flow), &flow->csnp_timer);
	isis_timer_cancel(isis_flow_loop(flow), &flow->psnp_timer);
	flow->csnp_from = 0;
	flow->heard_up_to = 0;
	flow->heard_all = false;
	flow->psnp_count = 0;
}
