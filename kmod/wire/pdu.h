/* SPDX-License-Identifier: GPL-2.0 */
/* The fixed headers of the nine PDU types (ISO 10589 9.5 to 9.13). */
#ifndef ISIS_WIRE_PDU_H
#define ISIS_WIRE_PDU_H

#include "wire/id.h"
#include "wire/tlv.h"

#define ISIS_DISCRIMINATOR	0x83
#define ISIS_LSP_HEADER_LEN	27
#define ISIS_LSP_LIFETIME_OFFSET 10
#define ISIS_LSP_CHECKSUM_OFFSET 24
#define ISIS_LSP_ENTRY_LEN	16

/* An index. enum isis_levels has the bit 1 << level for each. */
enum isis_level {
	ISIS_L1,
	ISIS_L2,
	ISIS_LEVEL_COUNT
};

enum isis_pdu_kind {
	ISIS_PDU_LAN_HELLO,
	ISIS_PDU_P2P_HELLO,
	ISIS_PDU_LSP,
	ISIS_PDU_CSNP,
	ISIS_PDU_PSNP,
};

/* The last byte of an LSP's header. */
#define ISIS_LSP_PARTITION	0x80
#define ISIS_LSP_ATTACHED_ANY	0x78
#define ISIS_LSP_ATTACHED	0x08	/* by the default metric */
#define ISIS_LSP_OVERLOAD	0x04
#define ISIS_LSP_IS_TYPE	0x03

/* What names one version of an LSP, in its header and in TLV 9. */
struct isis_lsp_entry {
	u64 id;
	u32 sequence;
	u16 lifetime;
	u16 checksum;
};

struct isis_pdu {
	enum isis_pdu_kind kind;
	enum isis_level level;		/* not for a point-to-point hello */
	union {
		struct {
			u64 source;
			u64 lan_id;	/* LAN */
			u16 hold_time;
			u8 circuit_type;	/* enum isis_levels */
			u8 priority;	/* LAN */
			u8 circuit_id;	/* point-to-point */
		} hello;
		struct {
			struct isis_lsp_entry entry;
			u8 flags;
		} lsp;
		struct {
			u64 source;
			u64 first;	/* CSNP */
			u64 last;	/* CSNP */
		} snp;
	};
	/* Set by parsing. */
	u8 type;
	struct isis_cursor whole;	/* without the frame's padding */
	struct isis_cursor tlvs;
};

bool isis_pdu_is_hello(struct isis_cursor data);
enum isis_drop isis_pdu_parse(struct isis_cursor data, struct isis_pdu *pdu);

/* The writer starts at the PDU's first byte; TLVs go between these two calls. */
void isis_pdu_begin(struct isis_writer *w, const struct isis_pdu *pdu);
void isis_pdu_end(struct isis_writer *w, struct isis_pdu *pdu);
size_t isis_pdu_header_len(enum isis_pdu_kind kind);
void isis_put_lsp(struct isis_writer *w, struct isis_cursor lsp, u16 lifetime);

bool isis_cursor_lsp_entry(struct isis_cursor *c, struct isis_lsp_entry *entry);
void isis_put_lsp_entry(struct isis_writer *w, const struct isis_lsp_entry *entry);
int isis_lsp_entry_cmp(const struct isis_lsp_entry *a, const struct isis_lsp_entry *b);

#endif
