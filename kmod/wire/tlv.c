// SPDX-License-Identifier: GPL-2.0
#include "wire/tlv.h"

/*
 * Adds what a TLV has before its entries: a non-zero @mt_id, or the virtual
 * flag of TLV 2. Nothing else may be written between two entries.
 */
void isis_pack(struct isis_packer *packer, struct isis_writer *w, u8 type, u16 mt_id,
	       const void *entry, size_t len)
{
	if (!packer->mark || packer->type != type || packer->mt_id != mt_id ||
	    w->len - packer->mark + len > ISIS_TLV_MAX_LEN) {
		packer->mark = isis_tlv_begin(w, type);
		packer->type = type;
		packer->mt_id = mt_id;
		if (mt_id)
			isis_put_u16(w, mt_id);
		if (type == ISIS_TLV_IS_REACH)
			isis_put_u8(w, 0);
	}
	isis_put_bytes(w, entry, len);
	isis_counted_end(w, packer->mark);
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
