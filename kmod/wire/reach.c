// SPDX-License-Identifier: GPL-2.0
#include "wire/reach.h"

/* The default metric byte (RFC 1195 5.3.4, RFC 5302 2), and the three unused ones. */
#define NARROW_DOWN		0x80
#define NARROW_EXTERNAL		0x40
#define NARROW_UNUSED_LEN	3
#define NARROW_UNUSED		0x808080

/* The control byte of RFC 5305 4 and of RFC 5308 2. */
#define WIDE_DOWN		0x80
#define IPV4_SUBTLVS		0x40
#define IPV4_LEN_MASK		0x3f
#define IPV6_EXTERNAL		0x40
#define IPV6_SUBTLVS		0x20

/* RFC 7794 2.1 */
#define ATTRIBUTE_X		0x80
#define ATTRIBUTE_R		0x40
#define ATTRIBUTE_N		0x20

static bool holds_links(u8 type)
{
	return type == ISIS_TLV_IS_REACH || type == ISIS_TLV_EXT_IS_REACH ||
	       type == ISIS_TLV_MT_IS_REACH;
}

static bool holds_ipv6(u8 type)
{
	return type == ISIS_TLV_IPV6_REACH || type == ISIS_TLV_MT_IPV6_REACH;
}

static bool holds_prefixes(u8 type)
{
	return type == ISIS_TLV_IP_INTERNAL || type == ISIS_TLV_IP_EXTERNAL ||
	       type == ISIS_TLV_EXT_IP_REACH || type == ISIS_TLV_MT_IP_REACH || holds_ipv6(type);
}

static void abandon_tlv(struct isis_reach_iter *iter)
{
	iter->malformed = true;
	iter->entries.left = 0;
}

/* Moves on, if it has to, to a TLV that has entries left. */
static bool find_entries(struct isis_reach_iter *iter, bool links)
{
	struct isis_tlv tlv;

	while (!iter->entries.left) {
		if (!isis_tlv_next(&iter->tlvs, &tlv))
			return false;
		if (!(links ? holds_links(tlv.type) : holds_prefixes(tlv.type)))
			continue;

		iter->type = tlv.type;
		iter->entries = tlv.value;
		iter->mt_id = ISIS_MT_STANDARD;
		if (tlv.type == ISIS_TLV_IS_REACH) {
			/* The virtual flag. */
			if (!isis_cursor_skip(&iter->entries, 1))
				abandon_tlv(iter);
		} else if (isis_tlv_has_mt_id(tlv.type)) {
			isis_cursor_u16(&iter->entries, &iter->mt_id);
			iter->mt_id &= ISIS_MT_ID_MASK;
			/* RFC 5120 7.2 to 7.4 */
			if (iter->mt_id == ISIS_MT_STANDARD)
				abandon_tlv(iter);
		}
	}
	return true;
}

static bool read_link(struct isis_cursor *c, u8 type, struct isis_link_reach *link)
{
	u8 metric;

	if (!isis_tlv_is_narrow(type))
		return isis_cursor_id(c, ISIS_NODE_ID_LEN, &link->neighbor) &&
		       isis_cursor_u24(c, &link->metric) && isis_cursor_counted(c, &link->subtlvs);

	if (!isis_cursor_u8(c, &metric) || !isis_cursor_skip(c, NARROW_UNUSED_LEN))
		return false;
	link->metric = metric & ISIS_NARROW_METRIC_MAX;
	link->subtlvs = isis_cursor_of(NULL, 0);
	return isis_cursor_id(c, ISIS_NODE_ID_LEN, &link->neighbor);
}

bool isis_link_next(struct isis_reach_iter *iter, struct isis_link_reach *link)
{
	while (find_entries(iter, true)) {
		if (read_link(&iter->entries, iter->type, link))
			return true;
		abandon_tlv(iter);
	}
	return false;
}

static bool read_narrow_prefix(struct isis_cursor *c, u8 type, struct isis_prefix_reach *reach)
{
	unsigned int len = 0;
	u8 metric, addr[4];
	u32 mask;

	if (!isis_cursor_u8(c, &metric) || !isis_cursor_skip(c, NARROW_UNUSED_LEN) ||
	    !isis_cursor_bytes(c, addr, sizeof(addr)) || !isis_cursor_u32(c, &mask))
		return false;
	for (; mask & 0x80000000U; mask <<= 1)
		len++;
	/* No FIB can hold a mask with holes. */
	if (mask)
		return false;

	isis_prefix_set(&reach->prefix, ISIS_IPV4, addr, len);
	reach->metric = metric & ISIS_NARROW_METRIC_MAX;
	reach->flags = (metric & NARROW_DOWN ? ISIS_PREFIX_F_DOWN : 0) |
		       (metric & NARROW_EXTERNAL ? ISIS_PREFIX_F_EXTERNAL_METRIC : 0) |
		       (type == ISIS_TLV_IP_EXTERNAL ? ISIS_PREFIX_F_EXTERNAL : 0);
	return true;
}

static void read_attribute_flags(struct isis_prefix_reach *reach)
{
	struct isis_cursor subtlvs = reach->subtlvs, value;
	u8 bits;

	if (!isis_tlv_find(&subtlvs, ISIS_PREFIX_SUB_FLAGS, &value) ||
	    !isis_cursor_u8(&value, &bits))
		return;
	reach->has_flags = true;
	if (bits & ATTRIBUTE_X && reach->prefix.family == ISIS_IPV4)
		reach->flags |= ISIS_PREFIX_F_EXTERNAL;
	if (bits & ATTRIBUTE_R)
		reach->flags |= ISIS_PREFIX_F_READVERTISED;
	if (bits & ATTRIBUTE_N && isis_prefix_is_host(&reach->prefix))
		reach->flags |= ISIS_PREFIX_F_NODE;
}

static bool read_wide_prefix(struct isis_cursor *c, u8 type, struct isis_prefix_reach *reach)
{
	enum isis_family family = holds_ipv6(type) ? ISIS_IPV6 : ISIS_IPV4;
	u8 control, len;

	if (!isis_cursor_u32(c, &reach->metric) || !isis_cursor_u8(c, &control))
		return false;
	len = control & IPV4_LEN_MASK;
	if (family == ISIS_IPV6 && !isis_cursor_u8(c, &len))
		return false;
	if (!isis_cursor_prefix(c, family, len, &reach->prefix))
		return false;

	reach->flags = control & WIDE_DOWN ? ISIS_PREFIX_F_DOWN : 0;
	if (family == ISIS_IPV6 && control & IPV6_EXTERNAL)
		reach->flags |= ISIS_PREFIX_F_EXTERNAL;
	if (!(control & (family == ISIS_IPV6 ? IPV6_SUBTLVS : IPV4_SUBTLVS)))
		return true;
	if (!isis_cursor_counted(c, &reach->subtlvs))
		return false;
	read_attribute_flags(reach);
	return true;
}

bool isis_prefix_next(struct isis_reach_iter *iter, struct isis_prefix_reach *reach)
{
	while (find_entries(iter, false)) {
		reach->subtlvs = isis_cursor_of(NULL, 0);
		reach->has_flags = false;
		if (isis_tlv_is_narrow(iter->type) ?
		    read_narrow_prefix(&iter->entries, iter->type, reach) :
		    read_wide_prefix(&iter->entries, iter->type, reach))
			return true;
		abandon_tlv(iter);
	}
	return false;
}

static void put_narrow_metric(struct isis_writer *w, u32 metric, u8 bits)
{
	isis_put_u8(w, bits | (metric < ISIS_NARROW_METRIC_MAX ? metric : ISIS_NARROW_METRIC_MAX));
	isis_put_uint(w, NARROW_UNUSED_LEN, NARROW_UNUSED);
}

void isis_put_link(struct isis_writer *w, u8 type, const struct isis_link_reach *link)
{
	size_t mark;

	if (isis_tlv_is_narrow(type)) {
		put_narrow_metric(w, link->metric, 0);
		isis_put_id(w, ISIS_NODE_ID_LEN, link->neighbor);
		return;
	}
	isis_put_id(w, ISIS_NODE_ID_LEN, link->neighbor);
	isis_put_u24(w, link->metric);
	mark = isis_counted_begin(w);
	isis_put_bytes(w, link->subtlvs.pos, link->subtlvs.left);
	isis_counted_end(w, mark);
}

static void put_narrow_prefix(struct isis_writer *w, const struct isis_prefix_reach *reach)
{
	put_narrow_metric(w, reach->metric,
			  (reach->flags & ISIS_PREFIX_F_DOWN ? NARROW_DOWN : 0) |
			  (reach->flags & ISIS_PREFIX_F_EXTERNAL_METRIC ? NARROW_EXTERNAL : 0));
	isis_put_bytes(w, reach->prefix.addr, 4);
	isis_put_u32(w, (u32)(~0ULL << (32 - reach->prefix.len)));
}

/* The attribute flags are made from @reach->flags, so @reach->subtlvs must not hold them. */
void isis_put_prefix(struct isis_writer *w, u8 type, const struct isis_prefix_reach *reach)
{
	bool external = reach->flags & ISIS_PREFIX_F_EXTERNAL, ipv6 = holds_ipv6(type);
	u8 control = reach->flags & ISIS_PREFIX_F_DOWN ? WIDE_DOWN : 0;
	u8 attributes = (external && !ipv6 ? ATTRIBUTE_X : 0) |
			(reach->flags & ISIS_PREFIX_F_READVERTISED ? ATTRIBUTE_R : 0) |
			(reach->flags & ISIS_PREFIX_F_NODE ? ATTRIBUTE_N : 0);
	bool has_flags = attributes || reach->has_flags, subtlvs = has_flags || reach->subtlvs.left;
	size_t mark;

	if (isis_tlv_is_narrow(type)) {
		put_narrow_prefix(w, reach);
		return;
	}

	isis_put_u32(w, reach->metric);
	if (ipv6) {
		isis_put_u8(w, control | (external ? IPV6_EXTERNAL : 0) |
			       (subtlvs ? IPV6_SUBTLVS : 0));
		isis_put_u8(w, reach->prefix.len);
	} else {
		isis_put_u8(w, control | (subtlvs ? IPV4_SUBTLVS : 0) | reach->prefix.len);
	}
	isis_put_bytes(w, reach->prefix.addr, (reach->prefix.len + 7U) / 8);
	if (!subtlvs)
		return;

	mark = isis_counted_begin(w);
	if (has_flags)
		isis_put_tlv_uint(w, ISIS_PREFIX_SUB_FLAGS, 1, attributes);
	isis_put_bytes(w, reach->subtlvs.pos, reach->subtlvs.left);
	isis_counted_end(w, mark);
}
