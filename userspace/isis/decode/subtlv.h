/* SPDX-License-Identifier: GPL-2.0 */
/* The sub-TLVs that we decode. */
#ifndef ISIS_SUBTLV_H
#define ISIS_SUBTLV_H

#include "isis/decode/table.h"

extern const struct tlv_format link_subtlvs[];	/* of TLVs 22, 141 and 222 */
extern const struct tlv_format prefix_subtlvs[];	/* of TLVs 27, 135, 235, 236 and 237 */
extern const struct tlv_format capability_subtlvs[];
extern const struct tlv_format flooding_subtlvs[];

bool subtlv_print_link_ids(struct tlv *tlv);

#endif
