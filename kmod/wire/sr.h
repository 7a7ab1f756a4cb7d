/* SPDX-License-Identifier: GPL-2.0 */
/* Segment Routing: SIDs and label blocks (RFC 8667). */
#ifndef ISIS_WIRE_SR_H
#define ISIS_WIRE_SR_H

#include "wire/id.h"
#include "wire/prefix.h"
#include "wire/tlv.h"

#define ISIS_LABEL_MIN			16
#define ISIS_LABEL_MAX			0xfffff

#define ISIS_SRGB_IPV4			0x80
#define ISIS_SRGB_IPV6			0x40
#define ISIS_ALGORITHM_SPF		0
#define ISIS_MSD_BASE_MPLS		1

/* RFC 8667 2.1 */
#define ISIS_PREFIX_SID_R		0x80
#define ISIS_PREFIX_SID_N		0x40
#define ISIS_PREFIX_SID_P		0x20
#define ISIS_PREFIX_SID_E		0x10
#define ISIS_PREFIX_SID_V		0x08
#define ISIS_PREFIX_SID_L		0x04

/* RFC 8667 2.2.1 */
#define ISIS_ADJ_SID_F			0x80
#define ISIS_ADJ_SID_V			0x20
#define ISIS_ADJ_SID_L			0x10
#define ISIS_ADJ_SID_SIZE_MAX		13

struct isis_prefix_sid {
	u8 flags;
	u32 index;
	u8 algorithm;
};

struct isis_label_range {
	u32 first;
	u32 size;
};

bool isis_prefix_sid_next(struct isis_cursor *subtlvs, struct isis_prefix_sid *sid);
void isis_put_prefix_sid(struct isis_writer *w, const struct isis_prefix_sid *sid);
void isis_put_passed_on_sid(struct isis_writer *w, struct isis_cursor value, u8 flags);
void isis_put_adj_sid(struct isis_writer *w, enum isis_family family, u64 lan_neighbor, u32 label);
bool isis_adj_sid_find(struct isis_cursor subtlvs, enum isis_family family, u64 lan_neighbor,
		       u32 *label);

bool isis_label_range_next(struct isis_cursor *ranges, struct isis_label_range *range);
bool isis_label_block_lookup(struct isis_cursor block, u32 index, u32 *label);
void isis_put_label_block(struct isis_writer *w, u8 type, u8 flags, struct isis_label_range range);

#endif
