/* SPDX-License-Identifier: GPL-2.0 */
/* TLV framing and code points. Sub-TLVs are framed alike. */
#ifndef ISIS_WIRE_TLV_H
#define ISIS_WIRE_TLV_H

#include "wire/cursor.h"
#include "wire/subtlv.h"
#include "wire/writer.h"

#define ISIS_TLV_HEADER_LEN	2
#define ISIS_TLV_MAX_LEN	255
#define ISIS_TLV_SIZE_MAX	(ISIS_TLV_HEADER_LEN + ISIS_TLV_MAX_LEN)

enum isis_tlv_type {
	ISIS_TLV_AREAS			= 1,
	ISIS_TLV_IS_REACH		= 2,
	ISIS_TLV_LAN_NEIGHBORS		= 6,
	ISIS_TLV_INSTANCE_ID		= 7,
	ISIS_TLV_PADDING		= 8,
	ISIS_TLV_LSP_ENTRIES		= 9,
	ISIS_TLV_AUTHENTICATION		= 10,
	ISIS_TLV_PURGE_ORIGINATOR	= 13,
	ISIS_TLV_LSP_BUFFER_SIZE	= 14,
	ISIS_TLV_FINGERPRINT		= 15,
	ISIS_TLV_REVERSE_METRIC		= 16,
	ISIS_TLV_AREA_PROXY		= 20,
	ISIS_TLV_FLOODING		= 21,
	ISIS_TLV_EXT_IS_REACH		= 22,
	ISIS_TLV_SRV6_LOCATOR		= 27,
	ISIS_TLV_IP_INTERNAL		= 128,
	ISIS_TLV_PROTOCOLS		= 129,
	ISIS_TLV_IP_EXTERNAL		= 130,
	ISIS_TLV_IPV4_ADDRESSES		= 132,
	ISIS_TLV_TE_ROUTER_ID		= 134,
	ISIS_TLV_EXT_IP_REACH		= 135,
	ISIS_TLV_HOSTNAME		= 137,
	ISIS_TLV_SRLG			= 138,
	ISIS_TLV_IPV6_SRLG		= 139,
	ISIS_TLV_IPV6_TE_ROUTER_ID	= 140,
	ISIS_TLV_INTER_AS		= 141,
	ISIS_TLV_BFD_ENABLED		= 148,
	ISIS_TLV_BINDING		= 149,
	ISIS_TLV_MT_BINDING		= 150,
	ISIS_TLV_RESTART		= 211,
	ISIS_TLV_MT_IS_REACH		= 222,
	ISIS_TLV_TOPOLOGIES		= 229,
	ISIS_TLV_IPV6_ADDRESSES		= 232,
	ISIS_TLV_IPV6_GLOBAL_ADDRESSES	= 233,
	ISIS_TLV_MT_IP_REACH		= 235,
	ISIS_TLV_IPV6_REACH		= 236,
	ISIS_TLV_MT_IPV6_REACH		= 237,
	ISIS_TLV_THREE_WAY		= 240,
	ISIS_TLV_CAPABILITY		= 242,
};

/* TLV 10 */
enum isis_auth_type {
	ISIS_AUTH_CLEARTEXT		= 1,
	ISIS_AUTH_GENERIC		= 3,	/* RFC 5310 3.1 */
	ISIS_AUTH_HMAC_MD5		= 54,	/* RFC 5304 2 */
};

/* TLV 129 */
#define ISIS_NLPID_IPV4		0xcc
#define ISIS_NLPID_IPV6		0x8e

/* RFC 5120 7.1 and 7.5 */
#define ISIS_MT_OVERLOAD	0x8000
#define ISIS_MT_ATTACHED	0x4000
#define ISIS_MT_ID_MASK		0x0fff
#define ISIS_MT_STANDARD	0
#define ISIS_MT_IPV6		2

struct isis_tlv {
	u8 type;
	struct isis_cursor value;
};

/* False at the end, or at a TLV that overruns it; then @tlvs is not left empty. */
static inline bool isis_tlv_next(struct isis_cursor *tlvs, struct isis_tlv *tlv)
{
	struct isis_cursor rest = *tlvs;

	if (!isis_cursor_u8(&rest, &tlv->type) || !isis_cursor_counted(&rest, &tlv->value))
		return false;
	*tlvs = rest;
	return true;
}

/* Advances to the next TLV of @type. */
static inline bool isis_tlv_find(struct isis_cursor *tlvs, u8 type, struct isis_cursor *value)
{
	struct isis_tlv tlv;

	while (isis_tlv_next(tlvs, &tlv)) {
		if (tlv.type == type) {
			*value = tlv.value;
			return true;
		}
	}
	return false;
}

static inline bool isis_tlvs_well_framed(struct isis_cursor tlvs)
{
	struct isis_tlv tlv;

	while (isis_tlv_next(&tlvs, &tlv))
		;
	return !tlvs.left;
}

/* Close it with isis_counted_end(). */
static inline size_t isis_tlv_begin(struct isis_writer *w, u8 type)
{
	isis_put_u8(w, type);
	return isis_counted_begin(w);
}

static inline void isis_put_tlv(struct isis_writer *w, u8 type, const void *value, size_t len)
{
	size_t mark = isis_tlv_begin(w, type);

	isis_put_bytes(w, value, len);
	isis_counted_end(w, mark);
}

static inline void isis_put_tlv_uint(struct isis_writer *w, u8 type, size_t len, u64 value)
{
	size_t mark = isis_tlv_begin(w, type);

	isis_put_uint(w, len, value);
	isis_counted_end(w, mark);
}

/* Packs entries into as few TLVs as hold them. Start with a zeroed one. */
struct isis_packer {
	size_t used;		/* of the open TLV */
	u8 type;
	u16 mt_id;
};

size_t isis_pack_len(struct isis_packer *packer, u8 type, u16 mt_id, size_t len);
void isis_pack(struct isis_packer *packer, struct isis_writer *w, u8 type, u16 mt_id,
	       const void *entry, size_t len);
void isis_put_padding(struct isis_writer *w);
bool isis_tlvs_equal(struct isis_cursor a, struct isis_cursor b, bool (*counts)(u8 type));

#endif
