// SPDX-License-Identifier: GPL-2.0
/*
 * Leaking TLVs of domain scope between the levels (RFC 7981 3, RFC 6823 4.1).
 * A TLV's key is its content without the D bit, so copies fall together.
 */
#include "origin/internal.h"
#include "wire/scope.h"

static bool leak_tlv(struct isis_origin *origin, enum isis_level into, const struct isis_tlv *tlv)
{
	u8 key_bytes[ISIS_TLV_SIZE_MAX], bytes[ISIS_TLV_SIZE_MAX];
	struct isis_writer key = isis_writer_of(key_bytes, sizeof(key_bytes));
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_put_scoped(&key, tlv, false);
	/* What our level-2 LSP has is our own or from our area, which therefore has it. */
	if (isis_lspset_renewed(&origin->own[ISIS_L2], ISIS_SECTION_TLVS, isis_written(&key)))
		return true;
	isis_put_scoped(&w, tlv, into == ISIS_L1);
	return isis_lspset_put(&origin->own[into], &(struct isis_entry){
		.section = ISIS_SECTION_TLVS,
		.key = isis_written(&key),
		.rank = ISIS_RANK_OTHER,
		.value = isis_written(&w),
	});
}

static bool leak_lsp(const struct isis_lsp *lsp, void *origin)
{
	enum isis_level into = isis_other_level(lsp->db->level);
	struct isis_cursor tlvs = isis_lsp_tlvs(lsp);
	struct isis_scope_bits bits;
	struct isis_tlv tlv;

	while (isis_tlv_next(&tlvs, &tlv)) {
		if (!isis_scope_read(&tlv, &bits) || !bits.domain || (bits.down && into == ISIS_L2))
			continue;
		if (!leak_tlv(origin, into, &tlv))
			return false;
	}
	return true;
}

/* Our own TLVs are put by now. Upward goes first, so that nothing of our area comes back down. */
bool isis_scoped_leak(struct isis_origin *origin)
{
	if (origin->core->config->levels != ISIS_LEVELS_1_2)
		return true;
	return isis_topo_visit_scoped(origin->topo, ISIS_L1, leak_lsp, origin) &&
	       isis_topo_visit_scoped(origin->topo, ISIS_L2, leak_lsp, origin);
}
