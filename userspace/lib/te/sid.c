// SPDX-License-Identifier: GPL-2.0
#include "lib/te/sid.h"
#include "wire/reach.h"
#include "wire/system.h"

#define ADJ_SID_SET 0x08	/* RFC 8667 2.2.1: it stands for several adjacencies */

bool te_node_add_range(struct te_node *node, struct isis_label_range range)
{
	if (!range.size || range.first < ISIS_LABEL_MIN ||
	    range.first + range.size - 1 > ISIS_LABEL_MAX)
		return false;
	node->srgb = array_grow(node->srgb, node->srgb_count, sizeof(range));
	node->srgb[node->srgb_count++] = range;
	return true;
}

/* RFC 8667 3.1: an index counts through the ranges in their order. */
bool te_node_label(const struct te_node *node, u32 index, u32 *label)
{
	const struct isis_label_range *range;

	array_for_each(range, node->srgb, node->srgb_count) {
		if (index < range->size) {
			*label = range->first + index;
			return true;
		}
		index -= range->size;
	}
	return false;
}

void te_link_add_sid(struct te_link *link, struct isis_cursor value, bool lan, size_t reserved)
{
	struct te_adjacency_sid sid = {};
	u8 flags;

	if (!isis_cursor_u8(&value, &flags) || flags & ADJ_SID_SET ||
	    !isis_cursor_skip(&value, 1 + reserved) ||
	    (lan && !isis_cursor_id(&value, ISIS_SYSTEM_ID_LEN, &sid.neighbor)))
		return;
	sid.family = flags & ISIS_ADJ_SID_F ? ISIS_IPV6 : ISIS_IPV4;
	sid.is_index = !(flags & ISIS_ADJ_SID_V);
	/* RFC 8667 2.1.1.1: V and L are both set or both clear. */
	if (sid.is_index != !(flags & ISIS_ADJ_SID_L) ||
	    !(sid.is_index ? isis_cursor_u32 : isis_cursor_u24)(&value, &sid.value) || value.left)
		return;
	if (!sid.is_index) {
		sid.value &= ISIS_LABEL_MAX;
		if (sid.value < ISIS_LABEL_MIN)
			return;
	}
	link->sids = array_grow(link->sids, link->sid_count, sizeof(sid));
	link->sids[link->sid_count++] = sid;
}

void te_prefix_add_sid(struct te_prefix *prefix, struct isis_cursor value, size_t reserved)
{
	u8 flags, algorithm;
	u32 index;

	if (prefix->has_sid || !isis_cursor_u8(&value, &flags) ||
	    flags & (ISIS_PREFIX_SID_V | ISIS_PREFIX_SID_L) ||
	    !isis_cursor_u8(&value, &algorithm) || algorithm != ISIS_ALGORITHM_SPF ||
	    !isis_cursor_skip(&value, reserved) || !isis_cursor_u32(&value, &index) || value.left)
		return;
	prefix->has_sid = true;
	prefix->index = index;
	prefix->passed_on |= !!(flags & ISIS_PREFIX_SID_R);
}

void te_graph_add_prefix(struct te_graph *graph, const struct te_prefix *prefix)
{
	if ((!prefix->has_sid && !te_prefix_is_host(prefix)) ||
	    prefix->metric > ISIS_PATH_METRIC_MAX)
		return;
	graph->prefixes = array_grow(graph->prefixes, graph->prefix_count, sizeof(*prefix));
	graph->prefixes[graph->prefix_count++] = *prefix;
}

/* A TLV of domain scope may be another router's, and an SRGB has none (RFC 8667 3.1). */
static void read_srgb(struct te_node *node, struct isis_cursor tlvs)
{
	struct isis_capability capability;
	struct isis_label_range range;
	struct isis_cursor value;

	while (!node->srgb_count && isis_tlv_find(&tlvs, ISIS_TLV_CAPABILITY, &value)) {
		if (!isis_capability_parse(value, &capability) ||
		    !isis_capability_usable(&capability) || capability.flags & ISIS_CAPABILITY_S ||
		    !isis_tlv_find(&capability.subtlvs, ISIS_CAPABILITY_SUB_SRGB, &value) ||
		    !isis_cursor_skip(&value, 1))
			continue;
		while (isis_label_range_next(&value, &range))
			te_node_add_range(node, range);
	}
}

static void read_prefixes(struct te_graph *graph, size_t node, const struct lsp *lsp)
{
	struct isis_reach_iter iter = isis_reach_iter_of(lsp->pdu.tlvs);
	struct isis_prefix_reach reach;
	struct isis_cursor value;

	while (isis_prefix_next(&iter, &reach)) {
		struct te_prefix prefix = {
			reach.prefix, node, lsp_level(lsp), iter.mt_id, reach.metric,
			.down = reach.flags & ISIS_PREFIX_F_DOWN,
			.passed_on = reach.flags & (ISIS_PREFIX_F_DOWN | ISIS_PREFIX_F_EXTERNAL |
						    ISIS_PREFIX_F_READVERTISED),
		};

		while (isis_tlv_find(&reach.subtlvs, ISIS_PREFIX_SUB_SID, &value))
			te_prefix_add_sid(&prefix, value, 0);
		te_graph_add_prefix(graph, &prefix);
	}
}

static void read_node(struct te_graph *graph, const struct lspdb *db, size_t index,
		      unsigned int level)
{
	struct te_node *node = &graph->nodes[index];
	const struct lsp *lsp;

	if (te_node_is_lan(node) || !(node->levels & level))
		return;
	lspdb_for_each_fragment(lsp, db, level, node->id) {
		if (lsp_is_purge(lsp))
			continue;
		read_srgb(node, lsp->pdu.tlvs);
		read_prefixes(graph, index, lsp);
	}
}

static void read_link(struct te_link *link, struct isis_cursor subtlvs)
{
	struct isis_tlv sub;

	while (isis_tlv_next(&subtlvs, &sub))
		if (sub.type == ISIS_LINK_SUB_ADJ_SID || sub.type == ISIS_LINK_SUB_LAN_ADJ_SID)
			te_link_add_sid(link, sub.value, sub.type == ISIS_LINK_SUB_LAN_ADJ_SID, 0);
}

void te_graph_read_sids(struct te_graph *graph, const struct lspdb *db)
{
	struct te_link *link;
	size_t i;

	for (i = 0; i < graph->node_count; i++) {
		read_node(graph, db, i, ISIS_LEVELS_1);
		read_node(graph, db, i, ISIS_LEVELS_2);
	}
	te_for_each_link(link, graph)
		for (i = 0; i < link->part_count; i++)
			read_link(link, link->parts[i]);
}
