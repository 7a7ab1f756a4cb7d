// SPDX-License-Identifier: GPL-2.0
#include "wire/reach.h"
#include "wire/sr.h"
#include "wire/te.h"

#define LABEL_LEN		3

/* The next of a prefix's SIDs that is an index. One that is a label is of no use to us. */
bool isis_prefix_sid_next(struct isis_cursor *subtlvs, struct isis_prefix_sid *sid)
{
	struct isis_cursor value;

	while (isis_tlv_find(subtlvs, ISIS_PREFIX_SUB_SID, &value))
		if (isis_cursor_u8(&value, &sid->flags) &&
		    isis_cursor_u8(&value, &sid->algorithm) &&
		    isis_cursor_u32(&value, &sid->index) && !value.left &&
		    !(sid->flags & (ISIS_PREFIX_SID_V | ISIS_PREFIX_SID_L)))
			return true;
	return false;
}

void isis_put_prefix_sid(struct isis_writer *w, const struct isis_prefix_sid *sid)
{
	size_t mark = isis_tlv_begin(w, ISIS_PREFIX_SUB_SID);

	isis_put_u8(w, sid->flags);
	isis_put_u8(w, sid->algorithm);
	isis_put_u32(w, sid->index);
	isis_counted_end(w, mark);
}

/* Another router's prefix SID. Its label must reach us intact (RFC 8667 2.1.1.3). */
void isis_put_passed_on_sid(struct isis_writer *w, struct isis_cursor value, u8 flags)
{
	size_t mark;
	u8 theirs;

	if (!isis_cursor_u8(&value, &theirs))
		return;
	mark = isis_tlv_begin(w, ISIS_PREFIX_SUB_SID);
	isis_put_u8(w, (theirs | flags | ISIS_PREFIX_SID_P) & ~ISIS_PREFIX_SID_E);
	isis_put_bytes(w, value.pos, value.left);
	isis_counted_end(w, mark);
}

/* @lan_neighbor is 0 on a point-to-point link. */
void isis_put_adj_sid(struct isis_writer *w, enum isis_family family, u64 lan_neighbor, u32 label)
{
	size_t mark = isis_tlv_begin(w, lan_neighbor ? ISIS_LINK_SUB_LAN_ADJ_SID :
						       ISIS_LINK_SUB_ADJ_SID);

	isis_put_u8(w,
		    ISIS_ADJ_SID_V | ISIS_ADJ_SID_L | (family == ISIS_IPV6 ? ISIS_ADJ_SID_F : 0));
	isis_put_u8(w, 0);
	if (lan_neighbor)
		isis_put_id(w, ISIS_SYSTEM_ID_LEN, lan_neighbor);
	isis_put_u24(w, label);
	isis_counted_end(w, mark);
}

/* The first of a link's adjacency SIDs that is a label for @family. */
bool isis_adj_sid_find(struct isis_cursor subtlvs, enum isis_family family, u64 lan_neighbor,
		       u32 *label)
{
	u8 type = lan_neighbor ? ISIS_LINK_SUB_LAN_ADJ_SID : ISIS_LINK_SUB_ADJ_SID;
	u8 wanted = ISIS_ADJ_SID_V | ISIS_ADJ_SID_L | (family == ISIS_IPV6 ? ISIS_ADJ_SID_F : 0);
	struct isis_cursor value;
	u64 neighbor = 0;
	u32 found;
	u8 flags;

	while (isis_tlv_find(&subtlvs, type, &value)) {
		if (!isis_cursor_u8(&value, &flags) || !isis_cursor_skip(&value, 1) ||
		    (lan_neighbor && !isis_cursor_id(&value, ISIS_SYSTEM_ID_LEN, &neighbor)) ||
		    !isis_cursor_u24(&value, &found) || value.left || neighbor != lan_neighbor ||
		    (flags & (ISIS_ADJ_SID_V | ISIS_ADJ_SID_L | ISIS_ADJ_SID_F)) != wanted ||
		    (found & ISIS_LABEL_MAX) < ISIS_LABEL_MIN)
			continue;
		*label = found & ISIS_LABEL_MAX;
		return true;
	}
	return false;
}

/* @ranges is an SRGB or SRLB past its flags. False at the end, or at a range that is no good. */
bool isis_label_range_next(struct isis_cursor *ranges, struct isis_label_range *range)
{
	struct isis_tlv first;

	if (!isis_cursor_u24(ranges, &range->size) || !isis_tlv_next(ranges, &first) ||
	    first.type != ISIS_BINDING_SUB_SID_LABEL || first.value.left != LABEL_LEN ||
	    !isis_cursor_u24(&first.value, &range->first))
		return false;
	range->first &= ISIS_LABEL_MAX;
	return range->size && range->first >= ISIS_LABEL_MIN &&
	       range->first + range->size - 1 <= ISIS_LABEL_MAX;
}

/* RFC 8667 3.1: an index counts through the ranges in their order. */
bool isis_label_block_lookup(struct isis_cursor block, u32 index, u32 *label)
{
	struct isis_label_range range;

	isis_cursor_skip(&block, 1);
	while (isis_label_range_next(&block, &range)) {
		if (index < range.size) {
			*label = range.first + index;
			return true;
		}
		index -= range.size;
	}
	return false;
}

void isis_put_label_block(struct isis_writer *w, u8 type, u8 flags, struct isis_label_range range)
{
	size_t mark = isis_tlv_begin(w, type);

	isis_put_u8(w, flags);
	isis_put_u24(w, range.size);
	isis_put_tlv_uint(w, ISIS_BINDING_SUB_SID_LABEL, LABEL_LEN, range.first);
	isis_counted_end(w, mark);
}
