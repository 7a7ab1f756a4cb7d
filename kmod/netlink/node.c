// SPDX-License-Identifier: GPL-2.0
/* The node object: what SPF found. */
#include "netlink/internal.h"
#include "route/rib.h"

static void put_node(struct isis_msg *msg, enum isis_level level, enum isis_topology topology,
		     const struct isis_node_view *node)
{
	u32 index, count = 0;
	struct nlattr *nest;

	isis_msg_u32(msg, ISIS_A_NODE_LEVEL, level + 1);
	isis_msg_u32(msg, ISIS_A_NODE_TOPOLOGY, isis_topology_mt_id(topology));
	isis_msg_id(msg, ISIS_A_NODE_ID, ISIS_NODE_ID_LEN, node->id);
	isis_msg_hostname(msg, ISIS_A_NODE_HOSTNAME, isis_id_system(node->id));
	isis_msg_u32(msg, ISIS_A_NODE_DISTANCE, node->distance);
	if (node->inside_distance)
		isis_msg_u32(msg, ISIS_A_NODE_INSIDE_DISTANCE, node->inside_distance);
	isis_msg_u32(msg, ISIS_A_NODE_FLAGS, node->flags);
	for_each_set_bit(index, node->hops, node->first_hop_count) {
		if (count++ == ISIS_MAX_PATHS)
			break;
		nest = isis_msg_nest(msg, ISIS_A_NODE_NEXTHOP);
		isis_msg_u32(msg, ISIS_A_NEXTHOP_IFINDEX, node->first_hops[index].ifindex);
		isis_msg_id(msg, ISIS_A_NEXTHOP_SYSTEM_ID, ISIS_SYSTEM_ID_LEN,
			    node->first_hops[index].system_id);
		isis_msg_nest_end(msg, nest);
	}
}

static bool dump_topology(struct isis_dump *dump, enum isis_level level,
			  enum isis_topology topology)
{
	struct isis_node_view node;
	u64 *from = &dump->position->inner;

	while (isis_rib_seek_node(dump->msg.router->rib, level, topology, *from, &node)) {
		put_node(isis_dump_begin(dump), level, topology, &node);
		if (!isis_dump_end(dump))
			return false;
		*from = node.id + 1;
	}
	*from = 0;
	return true;
}

bool isis_nl_node_dump(struct isis_dump *dump)
{
	u32 *graph = &dump->position->outer;

	for (; *graph < ISIS_LEVEL_COUNT * ISIS_TOPOLOGIES; ++*graph)
		if (!dump_topology(dump, *graph / ISIS_TOPOLOGIES, *graph % ISIS_TOPOLOGIES))
			return false;
	return true;
}
