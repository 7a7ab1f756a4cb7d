// SPDX-License-Identifier: GPL-2.0
/* The node object: what SPF found. */
#include "netlink/internal.h"

static void put_first_hops(struct isis_msg *msg, const struct isis_spt *spt, u32 vertex)
{
	u32 index, count = 0;
	struct nlattr *nest;

	for_each_set_bit(index, isis_tree_hops(&spt->tree, vertex), spt->first_hop_count) {
		if (count++ == ISIS_MAX_PATHS)
			break;
		nest = isis_msg_nest(msg, ISIS_A_NODE_NEXTHOP);
		isis_msg_u32(msg, ISIS_A_NEXTHOP_IFINDEX, spt->first_hops[index].ifindex);
		isis_msg_id(msg, ISIS_A_NEXTHOP_SYSTEM_ID, ISIS_SYSTEM_ID_LEN,
			    spt->first_hops[index].system_id);
		isis_msg_nest_end(msg, nest);
	}
}

static void put_path(struct isis_msg *msg, const struct isis_spt *spt, const struct isis_node *node)
{
	const struct isis_graph *graph = &msg->router->topo->level[spt->level].graph[spt->topology];
	const struct isis_path *path = &spt->tree.paths[node->vertex];
	u32 flags = node->attached & BIT(spt->topology) ? ISIS_NODE_F_ATTACHED : 0;

	if (graph->vertices[node->vertex].overloaded)
		flags |= ISIS_NODE_F_OVERLOAD;
	isis_msg_u32(msg, ISIS_A_NODE_DISTANCE, path->distance);
	if (path->inside_distance)
		isis_msg_u32(msg, ISIS_A_NODE_INSIDE_DISTANCE, path->inside_distance);
	isis_msg_u32(msg, ISIS_A_NODE_FLAGS, flags);
	put_first_hops(msg, spt, node->vertex);
}

static bool dump_tree(struct isis_dump *dump, const struct isis_spt *spt)
{
	const struct isis_router *router = dump->msg.router;
	const struct isis_node *node;
	struct isis_msg *msg;
	bool self;

	for (node = isis_node_seek(router->topo, spt->level, dump->position->inner); node;
	     node = isis_node_next(node)) {
		self = node->id == router->config.core.system_id;
		if (!self && isis_tree_distance(&spt->tree, node->vertex) == ISIS_UNREACHABLE)
			continue;
		dump->position->inner = node->id;
		msg = isis_dump_begin(dump);
		isis_msg_u32(msg, ISIS_A_NODE_LEVEL, spt->level + 1);
		isis_msg_u32(msg, ISIS_A_NODE_TOPOLOGY, isis_topology_mt_id(spt->topology));
		isis_msg_id(msg, ISIS_A_NODE_ID, ISIS_NODE_ID_LEN, node->id);
		isis_msg_hostname(msg, ISIS_A_NODE_HOSTNAME, isis_id_system(node->id));
		if (self) {
			isis_msg_u32(msg, ISIS_A_NODE_DISTANCE, 0);
			isis_msg_u32(msg, ISIS_A_NODE_FLAGS, ISIS_NODE_F_SELF);
		} else {
			put_path(msg, spt, node);
		}
		if (!isis_dump_end(dump))
			return false;
	}
	return true;
}

bool isis_nl_node_dump(struct isis_dump *dump)
{
	const struct isis_topo *topo = dump->msg.router->topo;
	struct isis_position *position = dump->position;
	const struct isis_spt *spt;

	for (; position->outer < ISIS_TREES; position->outer++, position->inner = 0) {
		spt = &topo->trees[position->outer];
		if (spt->topology < isis_topo_count(topo) && !dump_tree(dump, spt))
			return false;
	}
	return true;
}
