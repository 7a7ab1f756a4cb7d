// SPDX-License-Identifier: GPL-2.0
#include "wire/tlv.h"

/* What a TLV has before its entries: a non-zero MT ID, or the virtual flag of TLV 2. */
static size_t lead_len(u8 type, u16 mt_id)
{
	return mt_id ? 2 : type == ISIS_TLV_IS_REACH;
}

/* How many bytes the next entry takes, with the header of the TLV that it may have to open. */
size_t isis_pack_len(struct isis_packer *packer, u8 type, u16 mt_id, size_t len)
{
	if (packer->used && packer->type == type && packer->mt_id == mt_id &&
	    packer->used + len <= ISIS_TLV_MAX_LEN) {
		packer->used += len;
		return len;
	}
	*packer = (struct isis_packer){ lead_len(type, mt_id) + len, type, mt_id };
	return ISIS_TLV_HEADER_LEN + packer->used;
}

/* Nothing else may be written between two entries of one type. */
void isis_pack(struct isis_packer *packer, struct isis_writer *w, u8 type, u16 mt_id,
	       const void *entry, size_t len)
{
	if (isis_pack_len(packer, type, mt_id, len) > len) {
		isis_tlv_begin(w, type);
		isis_put_uint(w, lead_len(type, mt_id), mt_id);
	}
	isis_put_bytes(w, entry, len);
	isis_counted_end(w, w->len - packer->used);
}

/* Fills the writer, unless it had just one byte left, which no TLV can fill. */
void isis_put_padding(struct isis_writer *w)
{
	while (isis_writer_room(w) >= ISIS_TLV_HEADER_LEN) {
		size_t mark = isis_tlv_begin(w, ISIS_TLV_PADDING);
		size_t len = isis_writer_room(w);

		if (len == ISIS_TLV_MAX_LEN + 1)
			len -= ISIS_TLV_HEADER_LEN;
		else if (len > ISIS_TLV_MAX_LEN)
			len = ISIS_TLV_MAX_LEN;
		isis_put_zeros(w, len);
		isis_counted_end(w, mark);
	}
}

static bool next_of(struct isis_cursor *tlvs, bool (*counts)(u8 type), struct isis_tlv *tlv)
{
	while (isis_tlv_next(tlvs, tlv))
		if (counts(tlv->type))
			return true;
	return false;
}

/* Whether the TLVs whose type @counts are the same in both, and in the same order. */
bool isis_tlvs_equal(struct isis_cursor a, struct isis_cursor b, bool (*counts)(u8 type))
{
	struct isis_tlv of_a, of_b;

	while (next_of(&a, counts, &of_a))
		if (!next_of(&b, counts, &of_b) || of_a.type != of_b.type ||
		    !isis_cursor_equal(of_a.value, of_b.value))
			return false;
	return !next_of(&b, counts, &of_b);
}
