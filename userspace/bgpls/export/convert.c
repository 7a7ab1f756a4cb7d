// SPDX-License-Identifier: GPL-2.0
#include "bgpls/export/convert.h"
#include "wire/reach.h"
#include "wire/sr.h"
#include "wire/system.h"
#include "wire/te.h"

#define LABEL_LEN 3

/* The value's length is @min, or more by steps of @step up to @max. A table ends with zeros. */
struct conversion {
	u8 from;
	u16 to;
	u8 min, max, step;
	enum { FIRST, EACH } which;
	/* NULL where the two values are the same. */
	bool (*rewrite)(struct isis_writer *w, struct isis_cursor value);
};

#define EXACTLY(len)		len, len, 1
#define EITHER(one, other)	one, other, (other) - (one)
#define LIST_OF(len)		len, ISIS_TLV_MAX_LEN, len
#define RANGES			9, ISIS_TLV_MAX_LEN, 8

/* RFC 9552 5.3.2.3 */
static bool widen(struct isis_writer *w, struct isis_cursor value)
{
	isis_put_u8(w, 0);
	isis_put_bytes(w, value.pos, value.left);
	return true;
}

/* RFC 9085 2.2.1, 2.2.2 and 2.3.1: two reserved bytes follow the first two. */
static bool rewrite_sid(struct isis_writer *w, struct isis_cursor value)
{
	u16 head;

	if (!isis_cursor_u16(&value, &head))
		return false;
	isis_put_u16(w, head);
	isis_put_u16(w, 0);
	isis_put_bytes(w, value.pos, value.left);
	return true;
}

/* RFC 9085 2.1.2 and 2.1.4: only a label may start a range. */
static bool rewrite_ranges(struct isis_writer *w, struct isis_cursor value)
{
	struct isis_label_range range;
	u8 flags;

	if (!isis_cursor_u8(&value, &flags))
		return false;
	isis_put_u8(w, flags);
	isis_put_u8(w, 0);
	while (value.left) {
		if (!isis_label_range_next(&value, &range))
			return false;
		isis_put_u24(w, range.size);
		isis_put_u16(w, LS_SID_LABEL);
		isis_put_u16(w, LABEL_LEN);
		isis_put_u24(w, range.first);
	}
	return true;
}

/* RFC 9552 5.3.1 */
static const struct conversion system_conversions[] = {
	{ ISIS_TLV_HOSTNAME, LS_NODE_NAME, LIST_OF(1) },
	{ ISIS_TLV_TE_ROUTER_ID, LS_ROUTER_ID, EXACTLY(4) },
	{ ISIS_TLV_IPV6_TE_ROUTER_ID, LS_ROUTER_ID6, EXACTLY(16) },
	{}
};

static const struct conversion capability_conversions[] = {
	{ ISIS_CAPABILITY_SUB_ROUTER_ID, LS_ROUTER_ID, EXACTLY(4) },
	{ ISIS_CAPABILITY_SUB_ROUTER_ID6, LS_ROUTER_ID6, EXACTLY(16) },
	/* RFC 9085 2.4 */
	{ ISIS_CAPABILITY_SUB_SRGB, LS_SR_CAPABILITIES, RANGES, FIRST, rewrite_ranges },
	{ ISIS_CAPABILITY_SUB_ALGORITHMS, LS_SR_ALGORITHMS, LIST_OF(1) },
	{ ISIS_CAPABILITY_SUB_SRLB, LS_SR_LOCAL_BLOCK, RANGES, FIRST, rewrite_ranges },
	{ ISIS_CAPABILITY_SUB_SRMS, LS_SRMS_PREFERENCE, EXACTLY(1) },
	/* RFC 8491 2 */
	{ ISIS_CAPABILITY_SUB_MSD, LS_NODE_MSD, LIST_OF(2) },
	{}
};

static const struct conversion link_conversions[] = {
	/* RFC 9552 5.3.2 */
	{ ISIS_LINK_SUB_ADMIN_GROUP, LS_ADMIN_GROUP, EXACTLY(4) },
	{ ISIS_LINK_SUB_BANDWIDTH, LS_BANDWIDTH, EXACTLY(4) },
	{ ISIS_LINK_SUB_RESERVABLE, LS_RESERVABLE, EXACTLY(4) },
	{ ISIS_LINK_SUB_UNRESERVED, LS_UNRESERVED, EXACTLY(4 * ISIS_TE_PRIORITIES) },
	{ ISIS_LINK_SUB_TE_METRIC, LS_TE_METRIC, EXACTLY(3), FIRST, widen },
	{ ISIS_LINK_SUB_PROTECTION, LS_PROTECTION, EXACTLY(2) },
	/* RFC 8571 2 */
	{ ISIS_LINK_SUB_DELAY, LS_DELAY, EXACTLY(4) },
	{ ISIS_LINK_SUB_DELAY_RANGE, LS_DELAY_RANGE, EXACTLY(8) },
	{ ISIS_LINK_SUB_DELAY_VARIATION, LS_DELAY_VARIATION, EXACTLY(4) },
	{ ISIS_LINK_SUB_LOSS, LS_LOSS, EXACTLY(4) },
	{ ISIS_LINK_SUB_RESIDUAL, LS_RESIDUAL, EXACTLY(4) },
	{ ISIS_LINK_SUB_AVAILABLE, LS_AVAILABLE, EXACTLY(4) },
	{ ISIS_LINK_SUB_UTILIZED, LS_UTILIZED, EXACTLY(4) },
	/* RFC 9085 2.4 */
	{ ISIS_LINK_SUB_ADJ_SID, LS_ADJACENCY_SID, EITHER(5, 6), EACH, rewrite_sid },
	{ ISIS_LINK_SUB_LAN_ADJ_SID, LS_LAN_ADJACENCY_SID, EITHER(11, 12), EACH, rewrite_sid },
	/* RFC 8491 3 */
	{ ISIS_LINK_SUB_MSD, LS_LINK_MSD, LIST_OF(2) },
	{}
};

static const struct conversion prefix_conversions[] = {
	/* RFC 9552 5.3.3 */
	{ ISIS_PREFIX_SUB_TAG, LS_TAGS, LIST_OF(4) },
	{ ISIS_PREFIX_SUB_TAG64, LS_TAGS64, LIST_OF(8) },
	/* RFC 9085 2.4 */
	{ ISIS_PREFIX_SUB_SID, LS_PREFIX_SID, EITHER(5, 6), EACH, rewrite_sid },
	{ ISIS_PREFIX_SUB_SOURCE_ID, LS_SOURCE_ROUTER_ID, EXACTLY(4), EACH },
	{ ISIS_PREFIX_SUB_SOURCE_ID6, LS_SOURCE_ROUTER_ID, EXACTLY(16), EACH },
	{}
};

static void apply(struct tlvset *set, const struct conversion *conversion, struct isis_cursor value)
{
	u8 bytes[2 * ISIS_TLV_MAX_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	if (value.left < conversion->min || value.left > conversion->max ||
	    (value.left - conversion->min) % conversion->step ||
	    (conversion->which == FIRST && tlvset_find(set, conversion->to).left))
		return;
	if (!conversion->rewrite)
		tlvset_add(set, conversion->to, value);
	else if (conversion->rewrite(&w, value))
		tlvset_add_written(set, conversion->to, &w);
}

static void convert(struct tlvset *set, const struct conversion *table, struct isis_cursor tlvs)
{
	const struct conversion *conversion;
	struct isis_tlv tlv;

	while (isis_tlv_next(&tlvs, &tlv))
		for (conversion = table; conversion->to; conversion++)
			if (conversion->from == tlv.type)
				apply(set, conversion, tlv.value);
}

void convert_system(struct tlvset *set, struct isis_cursor tlvs)
{
	convert(set, system_conversions, tlvs);
}

void convert_capability(struct tlvset *set, struct isis_cursor subtlvs)
{
	convert(set, capability_conversions, subtlvs);
}

void convert_link(struct tlvset *set, struct isis_cursor subtlvs)
{
	convert(set, link_conversions, subtlvs);
}

void convert_prefix(struct tlvset *set, struct isis_cursor subtlvs)
{
	convert(set, prefix_conversions, subtlvs);
}
