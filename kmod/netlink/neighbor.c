// SPDX-License-Identifier: GPL-2.0
/* The neighbor object. */
#include "netlink/internal.h"

#define NEIGHBOR_MESSAGE_MAX 720

int isis_nl_neighbor_clear(struct isis_router *router, struct genl_info *info)
{
	struct isis_circuit *circuit;
	u64 system_id = 0;

	isis_nl_read_system_id(info->attrs[ISIS_A_NEIGHBOR_SYSTEM_ID], &system_id);
	if (info->attrs[ISIS_A_NEIGHBOR_SYSTEM_ID] && !system_id)
		return isis_refuse(info->extack, -EINVAL, "A neighbor's system ID cannot be zero");
	if (!info->attrs[ISIS_A_NEIGHBOR_IFNAME]) {
		list_for_each_entry(circuit, &router->circuits->list, list)
			isis_circuit_clear(circuit, system_id);
		return 0;
	}
	circuit = isis_nl_circuit(router, info, ISIS_A_NEIGHBOR_IFNAME);
	if (!IS_ERR(circuit))
		isis_circuit_clear(circuit, system_id);
	return PTR_ERR_OR_ZERO(circuit);
}

static void put_if_set(struct isis_msg *msg, int attr, u32 value)
{
	if (value)
		isis_msg_u32(msg, attr, value);
}

static void put_faults(struct isis_msg *msg, const struct isis_adj *adj)
{
	const struct isis_flaps *flaps = isis_history_flaps(&msg->router->history, adj);
	const void *clash;
	int family;

	isis_msg_u32(msg, ISIS_A_NEIGHBOR_FLAPS, flaps ? flaps->count : 0);
	if (flaps && flaps->count) {
		isis_msg_u32(msg, ISIS_A_NEIGHBOR_LAST_DOWN, flaps->last_down);
		isis_msg_age(msg, ISIS_A_NEIGHBOR_LAST_DOWN_AGE, flaps->last_down_at);
	}
	for (family = 0; family < ISIS_FAMILIES; family++) {
		clash = isis_adj_address_clash(adj, family);
		if (clash)
			isis_msg_put(msg, ISIS_A_NEIGHBOR_ADDRESS_CLASH, clash,
				     isis_family_bytes(family));
	}
}

static void put_adj(struct isis_msg *msg, const struct isis_adj *adj)
{
	s64 hold = ktime_ms_delta(isis_timer_deadline(&adj->hold), msg->router->core.loop.now);
	const struct isis_circuit *circuit = adj->circuit;
	int i;

	isis_msg_string(msg, ISIS_A_NEIGHBOR_IFNAME, circuit->config.name);
	isis_msg_u32(msg, ISIS_A_NEIGHBOR_IFINDEX, circuit->dev->ifindex);
	isis_msg_id(msg, ISIS_A_NEIGHBOR_SYSTEM_ID, ISIS_SYSTEM_ID_LEN, adj->system_id);
	isis_msg_hostname(msg, ISIS_A_NEIGHBOR_HOSTNAME, adj->system_id);
	isis_msg_put(msg, ISIS_A_NEIGHBOR_SNPA, adj->snpa, sizeof(adj->snpa));
	isis_msg_u32(msg, ISIS_A_NEIGHBOR_STATE, adj->state);
	isis_msg_u32(msg, ISIS_A_NEIGHBOR_LEVELS, adj->levels);
	isis_msg_u32(msg, ISIS_A_NEIGHBOR_CIRCUIT_TYPE, adj->circuit_type);
	isis_msg_u32(msg, ISIS_A_NEIGHBOR_HOLD,
		     adj->state == ISIS_ADJ_DOWN ? 0 : max_t(s64, hold, 0));
	isis_msg_age(msg, ISIS_A_NEIGHBOR_AGE, adj->since);
	if (circuit->lan)
		isis_msg_u32(msg, ISIS_A_NEIGHBOR_PRIORITY, adj->priority);
	if (adj->has_circuit_id)
		isis_msg_u32(msg, ISIS_A_NEIGHBOR_CIRCUIT_ID, adj->circuit_id);
	isis_msg_areas(msg, ISIS_A_NEIGHBOR_AREA, &adj->system.areas);
	for (i = 0; i < ISIS_FAMILIES; i++)
		if (adj->gateways & BIT(i))
			isis_msg_put(msg, ISIS_A_NEIGHBOR_IPV4 + i, adj->gateway[i],
				     isis_family_bytes(i));
	for (i = 0; i < ISIS_TOPOLOGIES; i++)
		if (isis_adj_topologies(adj) & BIT(i))
			isis_msg_u32(msg, ISIS_A_NEIGHBOR_TOPOLOGY, isis_topology_mt_id(i));
	put_if_set(msg, ISIS_A_NEIGHBOR_FLOOD_BURST, adj->flood.burst);
	put_if_set(msg, ISIS_A_NEIGHBOR_FLOOD_INTERVAL, adj->flood.interval_us);
	put_if_set(msg, ISIS_A_NEIGHBOR_FLOOD_WINDOW, adj->flood.window);
	isis_msg_u32(msg, ISIS_A_NEIGHBOR_RESTART, adj->restart);
	isis_msg_flag(msg, ISIS_A_NEIGHBOR_SUPPRESSED, adj->suppressed);
	put_faults(msg, adj);
}

bool isis_nl_neighbor_dump(struct isis_dump *dump)
{
	struct isis_position *position = dump->position;
	const struct isis_circuit *circuit;
	const struct isis_adj *adj;

	list_for_each_entry(circuit, &dump->msg.router->circuits->list, list) {
		if (circuit->id < position->outer)
			continue;
		if (circuit->id > position->outer)
			*position = (struct isis_position){ .outer = circuit->id };
		list_for_each_entry(adj, &circuit->adjacencies, list) {
			if (isis_adj_order(adj) < position->inner)
				continue;
			position->inner = isis_adj_order(adj);
			put_adj(isis_dump_begin(dump), adj);
			if (!isis_dump_end(dump))
				return false;
		}
	}
	return true;
}

void isis_notify_neighbor(struct isis_router *router, const struct isis_adj *adj,
			  enum isis_adj_reason reason)
{
	struct isis_msg msg;

	if (!isis_event_begin(&msg, router, ISIS_NL_GROUP_NEIGHBOR,
			      ISIS_CMD_NEIGHBOR_NTF, NEIGHBOR_MESSAGE_MAX))
		return;
	put_adj(&msg, adj);
	isis_msg_u32(&msg, ISIS_A_NEIGHBOR_REASON, reason);
	isis_event_end(&msg, ISIS_NL_GROUP_NEIGHBOR);
}
