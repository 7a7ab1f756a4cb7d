// SPDX-License-Identifier: GPL-2.0
/*
 * Saving and restoring circuits. An adjacency is saved as a hello that would make it again,
 * so that it passes the checks of any hello, and under the settings that it is restored to.
 */
#include "circuit/internal.h"

/* NULL if it has none at @level, or one that would show a password. */
struct sk_buff *isis_circuit_goodbye(struct isis_circuit *circuit, enum isis_level level)
{
	const struct isis_key *key = isis_key_to_send(circuit->circuits->keys,
						      isis_interface_scope(circuit->config.name));

	if (!circuit->beacon[level].frame || (key && !key->hmac))
		return NULL;
	return isis_hello_build(circuit, level, true, NULL);
}

static void put_addresses(const struct isis_adj *adj, struct isis_writer *w)
{
	__be32 gateway;

	memcpy(&gateway, adj->gateway[ISIS_IPV4], sizeof(gateway));
	if (adj->ipv4_count)
		isis_put_tlv(w, ISIS_TLV_IPV4_ADDRESSES, adj->ipv4,
			     adj->ipv4_count * sizeof(*adj->ipv4));
	if (adj->gateways & BIT(ISIS_IPV4) && !isis_adj_lists(adj, gateway))
		isis_put_tlv(w, ISIS_TLV_IPV4_ADDRESSES, &gateway, sizeof(gateway));
	if (adj->gateways & BIT(ISIS_IPV6))
		isis_put_tlv(w, ISIS_TLV_IPV6_ADDRESSES, adj->gateway[ISIS_IPV6],
			     sizeof(struct in6_addr));
	if (!ipv6_addr_any(&adj->global))
		isis_put_tlv(w, ISIS_TLV_IPV6_GLOBAL_ADDRESSES, &adj->global, sizeof(adj->global));
}

/* Its holding time is what is left of the neighbour's. The gap is not counted against that. */
void isis_adj_put_hello(const struct isis_adj *adj, struct isis_writer *w)
{
	const struct isis_circuit *circuit = adj->circuit;
	s64 left_ms = ktime_ms_delta(isis_timer_deadline(&adj->hold), circuit->core->loop.now);
	struct isis_pdu pdu = {
		.kind = circuit->lan ? ISIS_PDU_LAN_HELLO : ISIS_PDU_P2P_HELLO,
		.level = adj->levels & ISIS_LEVELS_1 ? ISIS_L1 : ISIS_L2,
		.hello.source = adj->system_id,
		.hello.circuit_type = adj->circuit_type,
		.hello.hold_time = clamp_t(s64, div_s64(left_ms, MSEC_PER_SEC) + 2, 2, U16_MAX),
		.hello.priority = adj->priority,
		.hello.lan_id = adj->lan_id,
	};
	const struct isis_three_way three_way = {
		ISIS_ADJ_INIT, adj->has_circuit_id, .circuit = adj->circuit_id
	};

	isis_pdu_begin(w, &pdu);
	isis_put_system(w, &adj->system);
	put_addresses(adj, w);
	if (circuit->lan)
		isis_put_tlv(w, ISIS_TLV_LAN_NEIGHBORS, circuit->snpa, ISIS_SNPA_LEN);
	else
		isis_put_three_way(w, &three_way);
	isis_put_flood_params(w, &adj->flood);
	isis_put_bfd_offer(w, &adj->bfd_offer);
	if (adj->reverse.metric || adj->reverse.te_metric || adj->reverse.flags)
		isis_put_reverse_metric(w, &adj->reverse);
	if (adj->restart)
		isis_put_restart(w,
				 &(struct isis_restart){ adj->suppressed ? ISIS_RESTART_SA : 0 });
	isis_pdu_end(w, &pdu);
}

/* The settings are complete. No adjacency is restored until the addresses have followed them. */
void isis_circuits_reread_addresses(struct isis_circuits *circuits)
{
	struct isis_circuit *circuit;

	list_for_each_entry(circuit, &circuits->list, list)
		circuit->awaits_addresses = true;
	isis_addresses_invalidate(circuits);
}

/* A circuit that has it and does not use it gets ours in exchange. */
void isis_circuit_take_pseudonode(struct isis_circuit *circuit, u8 pseudonode)
{
	struct isis_circuits *circuits = circuit->circuits;
	struct isis_circuit *other;

	if (!circuit->pseudonode || !pseudonode)
		return;
	list_for_each_entry(other, &circuits->list, list) {
		if (other->pseudonode != pseudonode)
			continue;
		if (!other->dis_levels && !other->restart.restored)
			swap(other->pseudonode, circuit->pseudonode);
		return;
	}
	__clear_bit(circuit->pseudonode, circuits->pseudonodes);
	__set_bit(pseudonode, circuits->pseudonodes);
	circuit->pseudonode = pseudonode;
}

/* Likewise. The list is out of order until isis_circuits_resume(). */
static bool take_id(struct isis_circuit *circuit, u32 id)
{
	struct isis_circuits *circuits = circuit->circuits;
	struct isis_circuit *other;

	list_for_each_entry(other, &circuits->list, list) {
		if (other->id != id)
			continue;
		if (other->restart.restored)
			return false;
		other->id = circuit->id;
		break;
	}
	circuit->id = id;
	circuits->last_id = max(circuits->last_id, id);
	return true;
}

/* False if its neighbours would not know it again. */
bool isis_circuit_restore(struct isis_circuit *circuit, const struct isis_saved_circuit *saved)
{
	if (circuit->restart.restored || !take_id(circuit, saved->id))
		return false;
	isis_circuit_take_pseudonode(circuit, saved->pseudonode);
	if (circuit->state != ISIS_INTERFACE_UP || circuit->lan != saved->lan ||
	    (circuit->lan && !ether_addr_equal_unaligned(circuit->snpa, saved->snpa)))
		return false;
	circuit->last_heard = saved->last_heard;
	if (isis_circuit_is_boundary(circuit))
		isis_circuit_set_drained(circuit, saved->drained);
	circuit->restart.restored = circuit->port.system_id == saved->system_id;
	return circuit->restart.restored;
}

/* NULL if its hello is no longer acceptable. */
struct isis_adj *isis_adj_restore(struct isis_circuit *circuit, const struct isis_saved_adj *saved)
{
	struct isis_circuits *circuits = circuit->circuits;
	enum isis_drop drop;
	struct isis_adj *adj;
	struct isis_pdu pdu;

	if (!circuit->restart.restored || circuit->state != ISIS_INTERFACE_UP ||
	    isis_pdu_parse(saved->hello, &pdu) || pdu.kind > ISIS_PDU_P2P_HELLO ||
	    isis_adj_find(circuit, pdu.level, saved->snpa))
		return NULL;
	circuits->restoring = saved;
	drop = isis_hello_receive(circuit, &pdu, saved->snpa);
	circuits->restoring = NULL;
	adj = drop ? NULL : isis_adj_find(circuit, pdu.level, saved->snpa);
	if (adj) {
		adj->since = ktime_sub(adj->since, ktime_set(saved->age, 0));
		adj->bfd_blocked |= saved->bfd_blocked;
	}
	return adj;
}
