/* SPDX-License-Identifier: GPL-2.0 */
/* The TLVs of any PDU, decoded. Each function adds to an object that is open. */
#ifndef ISIS_TLV_H
#define ISIS_TLV_H

#include "wire/pdu.h"
#include "wire/system.h"

void tlvs_print(struct isis_cursor tlvs);
bool tlvs_hold_secret(struct isis_cursor tlvs);

void tlv_print_lsp_entry(const struct isis_lsp_entry *entry);
void tlv_print_capability(const struct isis_capability *capability, unsigned int indent);

#endif
