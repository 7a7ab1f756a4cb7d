// SPDX-License-Identifier: GPL-2.0
/* The SID object. */
#include "netlink/internal.h"

static void put_hops(struct isis_msg *msg, const struct isis_label_view *view)
{
	const struct isis_nexthop *hop;
	struct nlattr *nest;

	for (hop = view->hops; hop < view->hops + view->count; hop++) {
		nest = isis_msg_nest(msg, ISIS_A_SID_NEXTHOP);
		isis_msg_u32(msg, ISIS_A_NEXTHOP_IFINDEX, hop->ifindex);
		if (hop->family < ISIS_FAMILIES)
			isis_msg_put(msg, ISIS_A_NEXTHOP_GATEWAY, hop->addr,
				     isis_family_bytes(hop->family));
		isis_msg_u32(msg, ISIS_A_NEXTHOP_LABEL, isis_encap_top_label(&hop->encap));
		isis_msg_nest_end(msg, nest);
	}
}

static void put_segment(struct isis_msg *msg, const struct isis_segment *segment)
{
	struct isis_label_view view = { segment->state };

	if (segment->state == ISIS_SID_PENDING)
		view = isis_fib_label(msg->router->fib, segment->label);
	isis_msg_u32(msg, ISIS_A_SID_KIND, segment->kind);
	if (segment->kind != ISIS_SID_ADJACENCY) {
		isis_msg_prefix(msg, ISIS_A_SID_PREFIX, &segment->prefix);
		isis_msg_u32(msg, ISIS_A_SID_INDEX, segment->index);
	}
	isis_msg_id(msg, ISIS_A_SID_SYSTEM_ID, ISIS_SYSTEM_ID_LEN, segment->system_id);
	if (segment->label)
		isis_msg_u32(msg, ISIS_A_SID_LABEL, segment->label);
	isis_msg_u32(msg, ISIS_A_SID_STATE, view.state);
	if (view.error)
		isis_msg_u32(msg, ISIS_A_SID_ERROR, view.error);
	put_hops(msg, &view);
	isis_msg_label_backup(msg, &view);
}

bool isis_nl_segment_dump(struct isis_dump *dump)
{
	struct isis_position *position = dump->position;
	const struct isis_sr *sr = dump->msg.router->sr;
	const struct isis_segment *segment;

	segment = isis_segment_seek(sr, position->inner, &position->prefix);
	for (; segment; segment = isis_segment_next(segment)) {
		position->inner = isis_segment_key(segment);
		position->prefix = segment->prefix;
		put_segment(isis_dump_begin(dump), segment);
		if (!isis_dump_end(dump))
			return false;
	}
	return true;
}
