// SPDX-License-Identifier: GPL-2.0
#include "wire/checksum.h"
#include "wire/pdu.h"

#define VERSION			1
#define TYPE_OFFSET		4
#define TYPE_MASK		0x1f
#define PRIORITY_MASK		0x7f
#define LSP_ID_OFFSET		12	/* the checksum covers the PDU from here */

static const struct layout {
	u8 type[ISIS_LEVEL_COUNT];
	u8 header_len;
	u8 length_offset;
} layouts[] = {
	[ISIS_PDU_LAN_HELLO]	= { { 15, 16 }, 27, 17 },
	[ISIS_PDU_P2P_HELLO]	= { { 17, 17 }, 20, 17 },
	[ISIS_PDU_LSP]		= { { 18, 20 }, ISIS_LSP_HEADER_LEN, 8 },
	[ISIS_PDU_CSNP]		= { { 24, 25 }, 33, 8 },
	[ISIS_PDU_PSNP]		= { { 26, 27 }, 17, 8 },
};

struct common_header {
	u8 discriminator;
	u8 header_len;
	u8 version_extension;
	u8 id_len;
	u8 type;
	u8 version;
	u8 reserved;
	u8 max_areas;
};

size_t isis_pdu_header_len(enum isis_pdu_kind kind)
{
	return layouts[kind].header_len;
}

static bool classify(u8 type, struct isis_pdu *pdu)
{
	int kind, level;

	pdu->type = type & TYPE_MASK;
	for (kind = ISIS_PDU_LAN_HELLO; kind <= ISIS_PDU_PSNP; kind++) {
		for (level = ISIS_L1; level <= ISIS_L2; level++) {
			if (layouts[kind].type[level] == pdu->type) {
				pdu->kind = kind;
				pdu->level = level;
				return true;
			}
		}
	}
	return false;
}

bool isis_pdu_is_hello(struct isis_cursor data)
{
	struct isis_pdu pdu;
	u8 type;

	return isis_cursor_skip(&data, TYPE_OFFSET) && isis_cursor_u8(&data, &type) &&
	       classify(type, &pdu) && pdu.kind <= ISIS_PDU_P2P_HELLO;
}

bool isis_cursor_lsp_entry(struct isis_cursor *c, struct isis_lsp_entry *entry)
{
	struct isis_cursor field;

	return isis_cursor_take(c, ISIS_LSP_ENTRY_LEN, &field) &&
	       isis_cursor_u16(&field, &entry->lifetime) &&
	       isis_cursor_id(&field, ISIS_LSP_ID_LEN, &entry->id) &&
	       isis_cursor_u32(&field, &entry->sequence) &&
	       isis_cursor_u16(&field, &entry->checksum);
}

void isis_put_lsp_entry(struct isis_writer *w, const struct isis_lsp_entry *entry)
{
	isis_put_u16(w, entry->lifetime);
	isis_put_id(w, ISIS_LSP_ID_LEN, entry->id);
	isis_put_u32(w, entry->sequence);
	isis_put_u16(w, entry->checksum);
}

/* Positive if @a is newer (ISO 10589 7.3.16, with the tie-break of RFC 3719 10). */
int isis_lsp_entry_cmp(const struct isis_lsp_entry *a, const struct isis_lsp_entry *b)
{
	if (a->sequence != b->sequence)
		return a->sequence > b->sequence ? 1 : -1;
	if (!a->lifetime || !b->lifetime)
		return !a->lifetime - !b->lifetime;
	if (!a->checksum || !b->checksum)
		return 0;
	return a->checksum - b->checksum;
}

static bool read_hello(struct isis_cursor *c, struct isis_pdu *pdu, u16 *len)
{
	if (!isis_cursor_u8(c, &pdu->hello.circuit_type) ||
	    !isis_cursor_id(c, ISIS_SYSTEM_ID_LEN, &pdu->hello.source) ||
	    !isis_cursor_u16(c, &pdu->hello.hold_time) || !isis_cursor_u16(c, len))
		return false;
	pdu->hello.circuit_type &= ISIS_LEVELS_1_2;
	if (pdu->kind == ISIS_PDU_P2P_HELLO)
		return isis_cursor_u8(c, &pdu->hello.circuit_id);
	if (!isis_cursor_u8(c, &pdu->hello.priority))
		return false;
	pdu->hello.priority &= PRIORITY_MASK;
	return isis_cursor_id(c, ISIS_NODE_ID_LEN, &pdu->hello.lan_id);
}

static bool read_fixed_fields(struct isis_cursor *c, struct isis_pdu *pdu, u16 *len)
{
	if (pdu->kind <= ISIS_PDU_P2P_HELLO)
		return read_hello(c, pdu, len);
	if (!isis_cursor_u16(c, len))
		return false;
	if (pdu->kind == ISIS_PDU_LSP)
		return isis_cursor_lsp_entry(c, &pdu->lsp.entry) &&
		       isis_cursor_u8(c, &pdu->lsp.flags);
	if (!isis_cursor_id(c, ISIS_NODE_ID_LEN, &pdu->snp.source))
		return false;
	return pdu->kind == ISIS_PDU_PSNP ||
	       (isis_cursor_id(c, ISIS_LSP_ID_LEN, &pdu->snp.first) &&
		isis_cursor_id(c, ISIS_LSP_ID_LEN, &pdu->snp.last));
}

static enum isis_drop check_lsp(const struct isis_pdu *pdu)
{
	struct isis_cursor summed = pdu->whole;

	/* ISO 10589 7.3.16.4: a purge passes, whatever its checksum and body. */
	if (!pdu->lsp.entry.lifetime)
		return ISIS_DROP_NONE;
	/* RFC 3719 7 and 8: a zero or wrong checksum is dropped, never purged. */
	if (!pdu->lsp.entry.checksum || !isis_cursor_skip(&summed, LSP_ID_OFFSET) ||
	    !isis_checksum_ok(summed))
		return ISIS_DROP_BAD_CHECKSUM;
	if (!pdu->lsp.entry.sequence)
		return ISIS_DROP_BAD_HEADER;
	return isis_tlvs_well_framed(pdu->tlvs) ? ISIS_DROP_NONE : ISIS_DROP_TLV_TRUNCATED;
}

static enum isis_drop check_snp(const struct isis_pdu *pdu)
{
	struct isis_cursor tlvs = pdu->tlvs, entries;

	if (pdu->kind == ISIS_PDU_CSNP && pdu->snp.first > pdu->snp.last)
		return ISIS_DROP_BAD_HEADER;
	while (isis_tlv_find(&tlvs, ISIS_TLV_LSP_ENTRIES, &entries))
		if (entries.left % ISIS_LSP_ENTRY_LEN)
			return ISIS_DROP_TLV_MALFORMED;
	return tlvs.left ? ISIS_DROP_TLV_TRUNCATED : ISIS_DROP_NONE;
}

/*
 * Checks all that needs no state. If only the maximum of areas, the checksum or
 * a TLV is wrong, @pdu is still filled in, for a program that wants to show it.
 */
enum isis_drop isis_pdu_parse(struct isis_cursor data, struct isis_pdu *pdu)
{
	struct isis_cursor rest = data;
	struct common_header common;
	u16 len;

	memset(pdu, 0, sizeof(*pdu));
	if (!isis_cursor_bytes(&rest, &common, sizeof(common)))
		return ISIS_DROP_TRUNCATED;
	if (common.discriminator != ISIS_DISCRIMINATOR)
		return ISIS_DROP_BAD_HEADER;
	/* RFC 3719 3 */
	if (common.version_extension != VERSION || common.version != VERSION)
		return ISIS_DROP_VERSION_SKEW;
	if (common.id_len && common.id_len != ISIS_SYSTEM_ID_LEN)
		return ISIS_DROP_ID_LEN_MISMATCH;
	if (!classify(common.type, pdu))
		return ISIS_DROP_UNKNOWN_TYPE;
	if (common.header_len != layouts[pdu->kind].header_len)
		return ISIS_DROP_BAD_HEADER;
	if (!read_fixed_fields(&rest, pdu, &len) || !isis_cursor_take(&data, len, &pdu->whole))
		return ISIS_DROP_TRUNCATED;
	pdu->tlvs = pdu->whole;
	if (!isis_cursor_skip(&pdu->tlvs, common.header_len))
		return ISIS_DROP_BAD_HEADER;

	if (common.max_areas && common.max_areas != ISIS_MAX_AREAS)
		return ISIS_DROP_MAX_AREAS_MISMATCH;
	if (pdu->kind == ISIS_PDU_LSP)
		return check_lsp(pdu);
	if (pdu->kind >= ISIS_PDU_CSNP)
		return check_snp(pdu);
	if (!pdu->hello.circuit_type || !pdu->hello.hold_time)
		return ISIS_DROP_BAD_HEADER;
	return isis_tlvs_well_framed(pdu->tlvs) ? ISIS_DROP_NONE : ISIS_DROP_TLV_TRUNCATED;
}

static void put_hello(struct isis_writer *w, const struct isis_pdu *pdu)
{
	isis_put_u8(w, pdu->hello.circuit_type);
	isis_put_id(w, ISIS_SYSTEM_ID_LEN, pdu->hello.source);
	isis_put_u16(w, pdu->hello.hold_time);
	isis_put_u16(w, 0);
	if (pdu->kind == ISIS_PDU_P2P_HELLO) {
		isis_put_u8(w, pdu->hello.circuit_id);
	} else {
		isis_put_u8(w, pdu->hello.priority);
		isis_put_id(w, ISIS_NODE_ID_LEN, pdu->hello.lan_id);
	}
}

void isis_pdu_begin(struct isis_writer *w, const struct isis_pdu *pdu)
{
	const struct common_header common = {
		.discriminator = ISIS_DISCRIMINATOR,
		.header_len = layouts[pdu->kind].header_len,
		.version_extension = VERSION,
		.type = layouts[pdu->kind].type[pdu->level],
		.version = VERSION,
	};

	isis_put_bytes(w, &common, sizeof(common));
	if (pdu->kind <= ISIS_PDU_P2P_HELLO) {
		put_hello(w, pdu);
		return;
	}
	isis_put_u16(w, 0);
	if (pdu->kind == ISIS_PDU_LSP) {
		isis_put_lsp_entry(w, &pdu->lsp.entry);
		isis_put_u8(w, pdu->lsp.flags);
		return;
	}
	isis_put_id(w, ISIS_NODE_ID_LEN, pdu->snp.source);
	if (pdu->kind == ISIS_PDU_CSNP) {
		isis_put_id(w, ISIS_LSP_ID_LEN, pdu->snp.first);
		isis_put_id(w, ISIS_LSP_ID_LEN, pdu->snp.last);
	}
}

/* Writes the length and an LSP's checksum, and leaves @pdu as if it had been parsed. */
void isis_pdu_end(struct isis_writer *w, struct isis_pdu *pdu)
{
	const struct layout *layout = &layouts[pdu->kind];
	struct isis_cursor summed;

	isis_patch_uint(w, layout->length_offset, 2, w->len);
	pdu->type = layout->type[pdu->level];
	pdu->whole = isis_cursor_of(w->data, w->len);
	pdu->tlvs = pdu->whole;
	summed = pdu->whole;
	if (!isis_cursor_skip(&pdu->tlvs, layout->header_len) || pdu->kind != ISIS_PDU_LSP)
		return;

	isis_cursor_skip(&summed, LSP_ID_OFFSET);
	isis_patch_uint(w, ISIS_LSP_CHECKSUM_OFFSET, 2, 0);
	pdu->lsp.entry.checksum = isis_checksum_make(summed,
						     ISIS_LSP_CHECKSUM_OFFSET - LSP_ID_OFFSET);
	isis_patch_uint(w, ISIS_LSP_CHECKSUM_OFFSET, 2, pdu->lsp.entry.checksum);
}

/* Copies a whole LSP with another remaining lifetime, which its checksum does not cover. */
void isis_put_lsp(struct isis_writer *w, struct isis_cursor lsp, u16 lifetime)
{
	size_t start = w->len;

	isis_put_bytes(w, lsp.pos, lsp.left);
	isis_patch_uint(w, start + ISIS_LSP_LIFETIME_OFFSET, 2, lifetime);
}
