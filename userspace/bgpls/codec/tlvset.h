/* SPDX-License-Identifier: GPL-2.0 */
/* BGP-LS TLVs, gathered in any order and written in the canonical one (RFC 9552 5.1). */
#ifndef BGPLS_CODEC_TLVSET_H
#define BGPLS_CODEC_TLVSET_H

#include "bgpls/codec/nlri.h"
#include "lib/util.h"

#define TLVSET_SIZE 8192

struct tlvset {
	size_t len;
	bool cut;		/* one did not fit */
	u8 bytes[TLVSET_SIZE];
};

static inline void tlvset_init(struct tlvset *set)
{
	set->len = 0;
	set->cut = false;
}

/* An empty @value adds nothing. */
void tlvset_add(struct tlvset *set, u16 type, struct isis_cursor value);
void tlvset_add_uint(struct tlvset *set, u16 type, size_t len, u64 value);
void tlvset_add_written(struct tlvset *set, u16 type, const struct isis_writer *value);
struct isis_cursor tlvset_find(const struct tlvset *set, u16 type);

/* Writes equal TLVs once, and leaves out those that do not fit. False if any is missing. */
bool tlvset_write(const struct tlvset *set, struct isis_writer *w);

void ls_put_tlv(struct isis_writer *w, u16 type, struct isis_cursor value);

#endif
