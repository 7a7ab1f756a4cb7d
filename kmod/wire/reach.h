/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reachability: links in TLVs 2, 22 and 222, and prefixes in TLVs 128, 130,
 * 135, 235, 236 and 237.
 */
#ifndef ISIS_WIRE_REACH_H
#define ISIS_WIRE_REACH_H

#include "wire/id.h"
#include "wire/prefix.h"
#include "wire/tlv.h"

#define ISIS_NARROW_METRIC_MAX	63
#define ISIS_NARROW_PATH_MAX	1023
#define ISIS_LINK_METRIC_MAX	0xffffffU	/* RFC 5305 3: not for SPF */
#define ISIS_LAST_RESORT_METRIC	(ISIS_LINK_METRIC_MAX - 1)	/* RFC 8500 2 */
#define ISIS_PATH_METRIC_MAX	0xfe000000U	/* RFC 5305 4, RFC 5308 2 */

struct isis_link_reach {
	u64 neighbor;
	u32 metric;
	struct isis_cursor subtlvs;
};

struct isis_prefix_reach {
	struct isis_prefix prefix;
	u32 metric;
	u32 flags;			/* enum isis_prefix_flag, RFC 7794's too */
	struct isis_cursor subtlvs;
	bool has_flags;			/* RFC 7794's, so that one that is clear means no */
};

/*
 * Walks the entries of one kind in a run of TLVs. @type and @mt_id describe
 * the entry last returned. A malformed entry ends its TLV, sets @malformed and
 * leaves the other TLVs usable (RFC 8918 4).
 */
struct isis_reach_iter {
	struct isis_cursor tlvs;
	struct isis_cursor entries;
	u8 type;
	u16 mt_id;
	bool malformed;
};

static inline struct isis_reach_iter isis_reach_iter_of(struct isis_cursor tlvs)
{
	return (struct isis_reach_iter){ .tlvs = tlvs };
}

static inline bool isis_tlv_is_narrow(u8 type)
{
	return type == ISIS_TLV_IS_REACH || type == ISIS_TLV_IP_INTERNAL ||
	       type == ISIS_TLV_IP_EXTERNAL;
}

static inline bool isis_tlv_has_links(u8 type)
{
	return type == ISIS_TLV_IS_REACH || type == ISIS_TLV_EXT_IS_REACH ||
	       type == ISIS_TLV_MT_IS_REACH;
}

static inline bool isis_tlv_has_prefixes(u8 type)
{
	return type == ISIS_TLV_IP_INTERNAL || type == ISIS_TLV_IP_EXTERNAL ||
	       type == ISIS_TLV_EXT_IP_REACH || type == ISIS_TLV_MT_IP_REACH ||
	       type == ISIS_TLV_IPV6_REACH || type == ISIS_TLV_MT_IPV6_REACH;
}

static inline bool isis_tlv_has_mt_id(u8 type)
{
	return type == ISIS_TLV_MT_IS_REACH || type == ISIS_TLV_MT_IP_REACH ||
	       type == ISIS_TLV_MT_IPV6_REACH;
}

static inline bool isis_tlv_has_topology_0(const struct isis_tlv *tlv)
{
	struct isis_cursor value = tlv->value;
	u16 mt_id;

	return isis_tlv_has_mt_id(tlv->type) && isis_cursor_u16(&value, &mt_id) &&
	       (mt_id & ISIS_MT_ID_MASK) == ISIS_MT_STANDARD;
}

bool isis_link_next(struct isis_reach_iter *iter, struct isis_link_reach *link);
bool isis_prefix_next(struct isis_reach_iter *iter, struct isis_prefix_reach *reach);

/* One entry for a TLV of @type. A narrow metric is capped. */
void isis_put_link(struct isis_writer *w, u8 type, const struct isis_link_reach *link);
void isis_put_prefix(struct isis_writer *w, u8 type, const struct isis_prefix_reach *reach);

#endif
