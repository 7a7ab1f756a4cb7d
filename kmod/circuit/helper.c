// SPDX-License-Identifier: GPL-2.0
/* Helping a neighbour that restarts (RFC 8706 3.2). */
#include "circuit/internal.h"

/* Each hello with RR asks for the whole database. */
#define RESYNC_GAP_MS 1000

/* RFC 8706 3.2.1: it stays up, whatever the hello says of us. @adj may be NULL. */
bool isis_helper_keeps(const struct isis_adj *adj, const struct isis_heard *heard)
{
	return heard->tlvs.restart.flags & ISIS_RESTART_RR && adj && adj->state == ISIS_ADJ_UP &&
	       adj->system_id == heard->pdu->hello.source && adj->levels == heard->levels;
}

static enum isis_neighbor_restart restart_of(const struct isis_adj *adj,
					     const struct isis_heard *heard)
{
	u8 flags = heard->tlvs.restart.flags;

	if (flags & ISIS_RESTART_RR)
		return ISIS_NEIGHBOR_RESTART_RESTARTING;
	if (flags & ISIS_RESTART_PR && adj->state == ISIS_ADJ_UP)
		return ISIS_NEIGHBOR_RESTART_PLANNED;
	return heard->tlvs.has_restart ? ISIS_NEIGHBOR_RESTART_CAPABLE :
					 ISIS_NEIGHBOR_RESTART_ABSENT;
}

/*
 * Returns the new holding time in seconds. Only the first hello of a restart
 * renews it, so that one that never ends cannot keep the adjacency.
 */
u32 isis_helper_note(struct isis_adj *adj, const struct isis_heard *heard)
{
	const struct isis_restart *tlv = &heard->tlvs.restart;
	enum isis_neighbor_restart old = adj->restart;

	adj->restart = restart_of(adj, heard);
	/* An acknowledgment has no room for the sender's own SA. */
	if (!(tlv->flags & (ISIS_RESTART_RA | ISIS_RESTART_PA)))
		adj->suppressed = tlv->flags & ISIS_RESTART_SA;
	if (tlv->flags & ISIS_RESTART_PA && tlv->neighbor == adj->circuit->port.system_id)
		adj->knows_our_plan = true;

	if (adj->restart >= ISIS_NEIGHBOR_RESTART_PLANNED && adj->restart == old &&
	    adj->state == ISIS_ADJ_UP)
		return ISIS_HOLD_UNCHANGED;
	return adj->restart == ISIS_NEIGHBOR_RESTART_PLANNED ? tlv->remaining :
							       heard->pdu->hello.hold_time;
}

/* RFC 8706 3.2.1 c: on a LAN, the best candidate for DIS among those that can help. */
static bool must_send_database(const struct isis_circuit *circuit, enum isis_level level)
{
	u8 priority = isis_circuit_priority(&circuit->config, level);
	const struct isis_adj *adj;

	list_for_each_entry(adj, &circuit->adjacencies, list)
		if (circuit->lan && isis_adj_is_up(adj, level) && adj->restart &&
		    adj->restart != ISIS_NEIGHBOR_RESTART_RESTARTING &&
		    isis_lan_outranks(adj->priority, adj->snpa, priority, circuit->snpa))
			return false;
	return true;
}

/* After the hello was taken in. */
void isis_helper_answer(struct isis_adj *adj, const struct isis_heard *heard, bool was_up)
{
	struct isis_circuit *circuit = adj->circuit;
	enum isis_level level = circuit->lan ? heard->pdu->level : ISIS_L1;
	bool restarting = adj->restart == ISIS_NEIGHBOR_RESTART_RESTARTING;
	ktime_t now = circuit->core->loop.now;
	s64 left_ms = ktime_ms_delta(isis_timer_deadline(&adj->hold), now);
	const struct isis_restart answer = {
		.flags = restarting ? ISIS_RESTART_RA : ISIS_RESTART_PA,
		.remaining = div_u64(max_t(s64, left_ms, 0), MSEC_PER_SEC),
		.neighbor = adj->system_id,
	};
	struct sk_buff *skb;

	if (adj->restart < ISIS_NEIGHBOR_RESTART_PLANNED ||
	    !isis_beacon_may_send_extra(&circuit->beacon[level]))
		return;
	skb = isis_hello_build(circuit, level, false, &answer);
	if (skb)
		isis_frame_transmit(circuit, skb, ISIS_PDUS_HELLO);
	if (restarting && was_up && !ktime_before(now, adj->next_resync) &&
	    must_send_database(circuit, level)) {
		adj->next_resync = ktime_add_ms(now, RESYNC_GAP_MS);
		isis_port_send_all(&circuit->port, adj->levels);
	}
}
