/* SPDX-License-Identifier: GPL-2.0 */
/*
 * TLVs that carry their own flooding scope in an S and a D bit, and are leaked
 * between levels whole (RFC 7981 2, RFC 6823 4).
 */
#ifndef ISIS_WIRE_SCOPE_H
#define ISIS_WIRE_SCOPE_H

#include "wire/tlv.h"

struct isis_scope_bits {
	bool domain;
	bool down;
};

bool isis_scope_read(const struct isis_tlv *tlv, struct isis_scope_bits *bits);
bool isis_has_domain_scope(struct isis_cursor tlvs);
void isis_put_scoped(struct isis_writer *w, const struct isis_tlv *tlv, bool down);

#endif
