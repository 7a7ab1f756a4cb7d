/* SPDX-License-Identifier: GPL-2.0 */
/* The TLVs and sub-TLVs of Segment Routing (RFC 8667, RFC 9352) and Area Proxy (RFC 9666). */
#ifndef ISIS_SRTLV_H
#define ISIS_SRTLV_H

#include "isis/decode/field.h"

/* TLVs */
bool srtlv_print_binding(struct field *field);
bool srtlv_print_locators(struct field *field);
bool srtlv_print_area_proxy(struct field *field);

/* Of a prefix or a link. */
bool srtlv_print_prefix_sid(struct field *field);
bool srtlv_print_end(struct field *field);
bool srtlv_print_adj_sid(struct field *field);
bool srtlv_print_end_x(struct field *field);

/* Of TLV 242. */
bool srtlv_print_block(struct field *field);
bool srtlv_print_algorithms(struct field *field);
bool srtlv_print_depths(struct field *field);
bool srtlv_print_srv6(struct field *field);
bool srtlv_print_area_leader(struct field *field);

#endif
