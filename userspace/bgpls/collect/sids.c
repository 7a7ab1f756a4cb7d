// SPDX-License-Identifier: GPL-2.0
/* The SIDs of a route (RFC 9085 2), for the segments of a path. */
#include "bgpls/collect/route.h"
#include "lib/te/sid.h"

#define RESERVED_LEN	2
#define LABEL_LEN	3
#define PREFIX_FLAGS_XR	0xc0	/* external or re-advertised (RFC 7794 2.1) */

void map_read_srgb(struct te_node *node, struct isis_cursor attribute)
{
	struct isis_cursor ranges = ls_find(attribute, LS_SR_CAPABILITIES);
	struct isis_label_range range;
	struct ls_tlv first;

	/* The flags, and a reserved byte. */
	if (node->srgb_count || !isis_cursor_skip(&ranges, 2))
		return;
	while (isis_cursor_u24(&ranges, &range.size) && ls_tlv_next(&ranges, &first) &&
	       first.type == LS_SID_LABEL && first.value.left == LABEL_LEN &&
	       isis_cursor_u24(&first.value, &range.first)) {
		range.first &= ISIS_LABEL_MAX;
		if (!te_node_add_range(node, range))
			return;
	}
}

void map_read_adjacency_sids(struct te_link *link, struct isis_cursor attribute)
{
	struct ls_tlv tlv;

	while (ls_tlv_next(&attribute, &tlv))
		if (tlv.type == LS_ADJACENCY_SID || tlv.type == LS_LAN_ADJACENCY_SID)
			te_link_add_sid(link, tlv.value, tlv.type == LS_LAN_ADJACENCY_SID,
					RESERVED_LEN);
}

void map_read_prefix_sid(struct te_graph *graph, size_t node, const struct map_route *route,
			 const struct isis_prefix *address)
{
	struct te_prefix prefix = { *address, node, .mt_id = route->mt_id };
	struct isis_cursor attribute = route->attribute;
	struct ls_tlv tlv;
	u8 flags;

	while (ls_tlv_next(&attribute, &tlv)) {
		if (tlv.type == LS_PREFIX_SID)
			te_prefix_add_sid(&prefix, tlv.value, RESERVED_LEN);
		else if (tlv.type == LS_PREFIX_METRIC)
			isis_cursor_u32(&tlv.value, &prefix.metric);
		else if (tlv.type == LS_IGP_FLAGS && isis_cursor_u8(&tlv.value, &flags))
			prefix.down = flags & LS_IGP_DOWN;
		else if (tlv.type == LS_PREFIX_FLAGS && isis_cursor_u8(&tlv.value, &flags))
			prefix.passed_on |= !!(flags & PREFIX_FLAGS_XR);
	}
	prefix.passed_on |= prefix.down;
	for (prefix.level = ISIS_LEVELS_1; prefix.level <= ISIS_LEVELS_2; prefix.level++)
		if (route->levels & prefix.level)
			te_graph_add_prefix(graph, &prefix);
}
