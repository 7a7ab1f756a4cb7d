// SPDX-License-Identifier: GPL-2.0
/* Point-to-point circuits: the three-way handshake (RFC 5303 3.2). */
#include "circuit/internal.h"

enum isis_adj_state isis_three_way_next(enum isis_adj_state ours, enum isis_adj_state theirs)
{
	if (theirs == ISIS_ADJ_DOWN)
		return ISIS_ADJ_INIT;
	/* It is up with an earlier life of ours, and must start again. */
	if (theirs == ISIS_ADJ_UP && ours == ISIS_ADJ_DOWN)
		return ISIS_ADJ_DOWN;
	return ISIS_ADJ_UP;
}

void isis_p2p_put_three_way(const struct isis_circuit *circuit, bool goodbye,
			    struct isis_writer *w)
{
	const struct isis_adj *adj = goodbye ? NULL : isis_p2p_adj(circuit);
	struct isis_three_way tlv = {
		/* RFC 8706 3.3.1 */
		.state = circuit->restart.request_until && !goodbye ? ISIS_ADJ_INIT : ISIS_ADJ_DOWN,
		.has_circuit = true,
		.circuit = circuit->id,
	};

	if (adj) {
		tlv.state = isis_liveness_holds_down(adj) ? ISIS_ADJ_DOWN : adj->state;
		/* Some routers accept the neighbour's two fields only together. */
		tlv.has_neighbor = adj->has_circuit_id;
		tlv.has_neighbor_circuit = adj->has_circuit_id;
		tlv.neighbor = adj->system_id;
		tlv.neighbor_circuit = adj->circuit_id;
	}
	isis_put_three_way(w, &tlv);
}

static bool meant_for_another(const struct isis_circuit *circuit, const struct isis_three_way *tlv)
{
	return (tlv->has_neighbor && tlv->neighbor != circuit->port.system_id) ||
	       (tlv->has_neighbor_circuit && tlv->neighbor_circuit != circuit->id);
}

/* RFC 3719 9, and the tables of ISO 10589 8.2.4.2. */
static bool is_same_adjacency(const struct isis_adj *adj, const struct isis_heard *heard)
{
	const struct isis_three_way *tlv = &heard->tlvs.three_way;

	return adj->system_id == heard->pdu->hello.source && adj->levels == heard->levels &&
	       (!adj->has_circuit_id || !tlv->has_circuit || adj->circuit_id == tlv->circuit);
}

enum isis_drop isis_p2p_receive(struct isis_circuit *circuit, const struct isis_heard *heard)
{
	const struct isis_three_way *tlv = &heard->tlvs.three_way;
	struct isis_adj *adj = isis_p2p_adj(circuit);
	enum isis_adj_state state = ISIS_ADJ_UP;
	enum isis_drop drop;

	if (isis_helper_keeps(adj, heard)) {
		isis_adj_heard(adj, heard, ISIS_ADJ_UP);
		return ISIS_DROP_NONE;
	}
	if (meant_for_another(circuit, tlv))
		return ISIS_DROP_WRONG_NEIGHBOR;
	if (adj && !is_same_adjacency(adj, heard)) {
		isis_adj_del(adj, ISIS_ADJ_NEIGHBOR_CHANGED);
		isis_adjs_changed(circuit, false);
		adj = NULL;
	}

	/* Without TLV 240 the link is taken to work both ways. */
	if (heard->tlvs.has_three_way)
		state = isis_three_way_next(adj ? adj->state : ISIS_ADJ_DOWN, tlv->state);
	if (state == ISIS_ADJ_DOWN && isis_restart_is_acked(circuit, heard))
		state = ISIS_ADJ_UP;
	if (state == ISIS_ADJ_DOWN) {
		isis_hellos_refresh(circuit, true);
		return ISIS_DROP_NONE;
	}
	drop = adj ? ISIS_DROP_NONE : isis_adj_new(circuit, heard, &adj);
	if (drop)
		return drop;

	isis_adj_heard(adj, heard, state);
	return isis_hello_diagnose(adj, heard);
}
