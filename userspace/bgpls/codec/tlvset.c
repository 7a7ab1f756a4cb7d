// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "bgpls/codec/tlvset.h"

void ls_put_tlv(struct isis_writer *w, u16 type, struct isis_cursor value)
{
	isis_put_u16(w, type);
	isis_put_u16(w, value.left);
	isis_put_bytes(w, value.pos, value.left);
}

void tlvset_add(struct tlvset *set, u16 type, struct isis_cursor value)
{
	struct isis_writer w = isis_writer_of(set->bytes + set->len, sizeof(set->bytes) - set->len);

	if (!value.left)
		return;
	ls_put_tlv(&w, type, value);
	if (w.overflow)
		set->cut = true;
	else
		set->len += w.len;
}

void tlvset_add_written(struct tlvset *set, u16 type, const struct isis_writer *value)
{
	if (value->overflow)
		set->cut = true;
	else
		tlvset_add(set, type, cursor_of_writer(value));
}

void tlvset_add_uint(struct tlvset *set, u16 type, size_t len, u64 value)
{
	u8 bytes[sizeof(value)];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_put_uint(&w, len, value);
	tlvset_add_written(set, type, &w);
}

struct isis_cursor tlvset_find(const struct tlvset *set, u16 type)
{
	return ls_find(isis_cursor_of(set->bytes, set->len), type);
}

static int tlv_cmp(const void *a, const void *b)
{
	return ls_tlv_cmp(a, b);
}

bool tlvset_write(const struct tlvset *set, struct isis_writer *w)
{
	struct isis_cursor rest = isis_cursor_of(set->bytes, set->len);
	struct ls_tlv tlvs[TLVSET_SIZE / LS_TLV_HEADER_LEN];
	bool whole = !set->cut;
	size_t count = 0, i;

	while (ls_tlv_next(&rest, &tlvs[count]))
		count++;
	qsort(tlvs, count, sizeof(*tlvs), tlv_cmp);
	for (i = 0; i < count; i++) {
		if (i && !ls_tlv_cmp(&tlvs[i - 1], &tlvs[i]))
			continue;
		if (tlvs[i].whole.left <= isis_writer_room(w))
			isis_put_bytes(w, tlvs[i].whole.pos, tlvs[i].whole.left);
		else
			whole = false;
	}
	return whole;
}
