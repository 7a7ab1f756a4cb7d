/* SPDX-License-Identifier: GPL-2.0 */
/* What sub-TLVs and SRLG TLVs say of a link. */
#ifndef ISIS_LIB_TEREAD_H
#define ISIS_LIB_TEREAD_H

#include "lib/te/graph.h"
#include "wire/tlv.h"

/* TLV 138 or 139. */
struct te_srlg_tlv {
	u64 neighbor;
	struct te_link_key key;
	struct isis_cursor srlgs;
};

/* An IEEE float of bytes a second (RFC 5305 3.4). False too if it is no rate. */
bool te_read_rate(struct isis_cursor *c, float *rate);

/* Adds what @link lacks: the first occurrence counts (RFC 9885 5). Skips what is malformed. */
void te_read_subtlvs(struct te_link *link, struct isis_cursor subtlvs);

bool te_read_srlg_tlv(const struct isis_tlv *tlv, struct te_srlg_tlv *srlg);

#endif
