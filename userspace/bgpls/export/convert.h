/* SPDX-License-Identifier: GPL-2.0 */
/* IS-IS TLVs and sub-TLVs as TLVs of the BGP-LS Attribute. A malformed one is left out. */
#ifndef BGPLS_EXPORT_CONVERT_H
#define BGPLS_EXPORT_CONVERT_H

#include "bgpls/codec/tlvset.h"

void convert_system(struct tlvset *set, struct isis_cursor tlvs);
void convert_capability(struct tlvset *set, struct isis_cursor subtlvs);
void convert_link(struct tlvset *set, struct isis_cursor subtlvs);
void convert_prefix(struct tlvset *set, struct isis_cursor subtlvs);

#endif
