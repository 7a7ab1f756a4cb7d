/* SPDX-License-Identifier: GPL-2.0 */
/* Traffic engineering: the sub-TLVs of a link, and TLV 141. */
#ifndef ISIS_WIRE_TE_H
#define ISIS_WIRE_TE_H

#include "wire/tlv.h"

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
