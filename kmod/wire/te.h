/* SPDX-License-Identifier: GPL-2.0 */
/* Traffic engineering: the sub-TLVs of a link, SRLGs (TLVs 138 and 139), and TLV 141. */
#ifndef ISIS_WIRE_TE_H
#define ISIS_WIRE_TE_H

#include "wire/id.h"
#include "wire/prefix.h"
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

/* An address of each family, all zeros where there is none. */
struct isis_te_addresses {
	u8 of[ISIS_FAMILIES][16];
};

/* What tells parallel links apart (RFC 9885 3.2.1). Zeros are not known. */
struct isis_link_key {
	struct isis_te_addresses local;
	struct isis_te_addresses remote;
	u32 local_id;
	u32 remote_id;
};

enum isis_link_attr {
	ISIS_LINK_HAS_METRIC		= 1 << 0,
	ISIS_LINK_HAS_ADMIN_GROUP	= 1 << 1,
	ISIS_LINK_HAS_BANDWIDTH		= 1 << 2,
	ISIS_LINK_HAS_RESERVABLE	= 1 << 3,
	ISIS_LINK_HAS_UNRESERVED	= 1 << 4,
	ISIS_LINK_HAS_DELAY		= 1 << 5,
};

/*
 * What is absent is zero. A bandwidth is as on the wire, since the kernel has no
 * FPU: the bits of an IEEE 754 single of bytes a second, finite and not negative.
 */
struct isis_link_attrs {
	u32 has;			/* enum isis_link_attr */
	u32 metric;
	u32 admin_group;
	u32 bandwidth;
	u32 reservable;
	u32 unreserved[ISIS_TE_PRIORITIES];
	u32 delay;			/* us */
	bool anomalous;			/* the delay's A bit */
};

/* What the sub-TLVs of a link say. Start with a zeroed one. */
struct isis_link_info {
	struct isis_link_key key;
	struct isis_link_attrs attrs;

	/* Only in TLV 141. */
	struct isis_te_addresses local_asbr;
	struct isis_te_addresses remote_asbr;
	u32 remote_as;
};

/* TLV 138 or 139. */
struct isis_srlg_tlv {
	u64 neighbor;
	struct isis_link_key key;
	struct isis_cursor srlgs;
};

bool isis_inter_as_parse(struct isis_cursor value, struct isis_inter_as *link);
bool isis_inter_as_usable(const struct isis_inter_as *link);

u32 isis_bandwidth_encode(u64 bits_per_second);
bool isis_cursor_bandwidth(struct isis_cursor *c, u32 *single);

/* Empty if there is none of that family. */
struct isis_cursor isis_te_address(const struct isis_te_addresses *addresses,
				   enum isis_family family);
/* The IPv4 one, or else the IPv6 one. */
struct isis_cursor isis_te_address_any(const struct isis_te_addresses *addresses);
/* Keeps the first of each family. False unless @address has 4 or 16 bytes. */
bool isis_te_address_add(struct isis_te_addresses *addresses, struct isis_cursor address);
bool isis_te_addresses_overlap(const struct isis_te_addresses *a,
			       const struct isis_te_addresses *b);

void isis_link_info_read(struct isis_link_info *link, struct isis_cursor subtlvs);
bool isis_srlg_tlv_parse(const struct isis_tlv *tlv, struct isis_srlg_tlv *srlg);

#endif
