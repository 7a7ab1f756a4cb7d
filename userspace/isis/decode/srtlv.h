/* SPDX-License-Identifier: GPL-2.0 */
/* The TLVs and sub-TLVs of Segment Routing (RFC 8667, RFC 9352) and Area Proxy (RFC 9666). */
#ifndef ISIS_SRTLV_H
#define ISIS_SRTLV_H

#include "isis/decode/table.h"

/* TLVs */
bool srtlv_print_binding(struct tlv *tlv);
bool srtlv_print_locators(struct tlv *tlv);
bool srtlv_print_area_proxy(struct tlv *tlv);

/* Of a prefix or a link. */
bool srtlv_print_prefix_sid(struct tlv *tlv);
bool srtlv_print_end(struct tlv *tlv);
bool srtlv_print_adj_sid(struct tlv *tlv);
bool srtlv_print_end_x(struct tlv *tlv);

/* Of TLV 242. */
bool srtlv_print_block(struct tlv *tlv);
bool srtlv_print_depths(struct tlv *tlv);
bool srtlv_print_srv6(struct tlv *tlv);

#endif
