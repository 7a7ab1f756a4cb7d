/* SPDX-License-Identifier: GPL-2.0 */
/* Traffic engineering: the sub-TLVs of a link, and TLV 141. */
#ifndef ISIS_WIRE_TE_H
#define ISIS_WIRE_TE_H

#include "wire/tlv.h"

/* Of TLVs 22, 222 and 141. */
enum isis_link_subtlv {
	ISIS_LINK_SUB_ADMIN_GROUP	= 3,	/* RFC 5305 3 */
	ISIS_LINK_SUB_IDENTIFIERS	= 4,	/* RFC 5307 1.1 */
	ISIS_LINK_SUB_ADDRESS		= 6,
	ISIS_LINK_SUB_NEIGHBOR		= 8,
	ISIS_LINK_SUB_BANDWIDTH		= 9,
	ISIS_LINK_SUB_RESERVABLE	= 10,
	ISIS_LINK_SUB_UNRESERVED	= 11,
	ISIS_LINK_SUB_ADDRESS6		= 12,	/* RFC 6119 4 */
	ISIS_LINK_SUB_NEIGHBOR6		= 13,
	ISIS_LINK_SUB_EXT_ADMIN_GROUP	= 14,
	ISIS_LINK_SUB_TE_METRIC		= 18,
	ISIS_LINK_SUB_REMOTE_AS		= 24,	/* RFC 9346 3.4 */
	ISIS_LINK_SUB_REMOTE_ID		= 25,
	ISIS_LINK_SUB_REMOTE_ID6	= 26,
	ISIS_LINK_SUB_ADJ_SID		= 31,	/* RFC 8667 2.2 */
	ISIS_LINK_SUB_LAN_ADJ_SID	= 32,
	ISIS_LINK_SUB_DELAY		= 33,	/* RFC 8570 4, up to the next */
	ISIS_LINK_SUB_UTILIZED		= 39,
	ISIS_LINK_SUB_END_X		= 43,	/* RFC 9352 8 */
	ISIS_LINK_SUB_LAN_END_X		= 44,
	ISIS_LINK_SUB_LOCAL_ID6		= 45,
};

#define ISIS_TE_PRIORITIES		8
#define ISIS_DELAY_ANOMALOUS		0x80	/* RFC 8570 4.1 */

/* The flags of TLV 138 and of TLV 139. */
#define ISIS_SRLG_NUMBERED		0x01
#define ISIS_SRLG6_HAS_NEIGHBOR		0x01

/* RFC 9346 3.2 */
#define ISIS_INTER_AS_S			0x80
#define ISIS_INTER_AS_D			0x40
#define ISIS_INTER_AS_FLAGS_OFFSET	7

struct isis_inter_as {
	u8 router_id[4];
	u32 metric;
	u8 flags;
	struct isis_cursor subtlvs;
};

bool isis_inter_as_parse(struct isis_cursor value, struct isis_inter_as *link);
bool isis_inter_as_usable(const struct isis_inter_as *link);
u32 isis_bandwidth_encode(u64 bits_per_second);

#endif
