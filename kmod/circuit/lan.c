// SPDX-License-Identifier: GPL-2.0
/* Adjacencies on broadcast circuits (ISO 10589 8.4.1). */
#include <linux/etherdevice.h>

#include "circuit/internal.h"

/* All of a hello but its list of neighbours and its padding, at the most. */
#define HELLO_FIXED_LEN		287
#define SNPAS_PER_TLV		(ISIS_TLV_MAX_LEN / ISIS_SNPA_LEN)
#define NEIGHBORS_MAX		1024

struct isis_adj *isis_lan_find(const struct isis_circuit *circuit, enum isis_level level,
			       const u8 *snpa)
{
	struct isis_adj *adj;

	list_for_each_entry(adj, &circuit->adjacencies, list)
		if (adj->levels & BIT(level) && ether_addr_equal_unaligned(adj->snpa, snpa))
			return adj;
	return NULL;
}

/* How many one hello can list. */
static u32 neighbors_max(const struct isis_circuit *circuit)
{
	u32 len = circuit->mtu < ETH_P_802_3_MIN ? min_t(u32, circuit->mtu, ETH_DATA_LEN) :
						   circuit->mtu;
	u32 room = len - ISIS_LLC_LEN - HELLO_FIXED_LEN;

	return min_t(u32,
		     room * SNPAS_PER_TLV / (SNPAS_PER_TLV * ISIS_SNPA_LEN + ISIS_TLV_HEADER_LEN),
		     NEIGHBORS_MAX);
}

static u32 neighbors_at(const struct isis_circuit *circuit, enum isis_level level)
{
	const struct isis_adj *adj;
	u32 count = 0;

	list_for_each_entry(adj, &circuit->adjacencies, list)
		count += !!(adj->levels & BIT(level));
	return count;
}

void isis_lan_put_neighbors(const struct isis_circuit *circuit, enum isis_level level,
			    struct isis_writer *w)
{
	u32 room = neighbors_max(circuit);
	struct isis_packer packer = {};
	const struct isis_adj *adj;

	list_for_each_entry(adj, &circuit->adjacencies, list) {
		if (!(adj->levels & BIT(level)) || isis_liveness_holds_down(adj))
			continue;
		if (!room--)
			break;
		isis_pack(&packer, w, ISIS_TLV_LAN_NEIGHBORS, 0, adj->snpa, ISIS_SNPA_LEN);
	}
}

u16 isis_lan_count_heard(struct isis_cursor hello_tlvs)
{
	struct isis_cursor list;
	u16 count = 0;

	while (isis_tlv_find(&hello_tlvs, ISIS_TLV_LAN_NEIGHBORS, &list))
		count += list.left / ISIS_SNPA_LEN;
	return count;
}

/* ISO 10589 8.4.1.4 and 8.4.1.5 */
enum isis_drop isis_lan_receive(struct isis_circuit *circuit, const struct isis_heard *heard)
{
	enum isis_level level = heard->pdu->level;
	struct isis_adj *adj = isis_lan_find(circuit, level, heard->snpa);
	enum isis_drop drop;
	bool up;

	if (adj && adj->system_id != heard->pdu->hello.source) {
		isis_adj_del(adj, ISIS_ADJ_NEIGHBOR_CHANGED);
		isis_adjs_changed(circuit, false);
		adj = NULL;
	}
	if (!adj) {
		if (neighbors_at(circuit, level) >= neighbors_max(circuit))
			return ISIS_DROP_ADJACENCY_LIMIT;
		drop = isis_adj_new(circuit, heard, &adj);
		if (drop)
			return drop;
	}

	up = isis_hello_lists(heard->pdu->tlvs, circuit->snpa) || isis_helper_keeps(adj, heard);
	isis_adj_heard(adj, heard, up ? ISIS_ADJ_UP : ISIS_ADJ_INIT);
	return isis_hello_diagnose(adj, heard);
}
