// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/lspdb.h"
#include "lib/util.h"

/* @lsp points into the message. */
bool lsp_of_attrs(struct lsp *lsp, const struct attrs *attrs)
{
	lsp->flags = attrs_uint(attrs, ISIS_A_LSP_FLAGS);
	/* Whatever is wrong behind the header, there is something to show. */
	isis_pdu_parse(attrs_bytes(attrs, ISIS_A_LSP_PDU), &lsp->pdu);
	return lsp->pdu.kind == ISIS_PDU_LSP && lsp->pdu.whole.left >= ISIS_LSP_HEADER_LEN;
}

/* In a purge TLV 137 names the purger (RFC 6232 4), and in a pseudonode's LSP the LAN. */
bool lsp_hostname(const struct lsp *lsp, struct isis_cursor *name)
{
	struct isis_cursor tlvs = lsp->pdu.tlvs;

	return !lsp_is_purge(lsp) && !isis_id_pseudonode(lsp_id(lsp)) &&
	       isis_tlv_find(&tlvs, ISIS_TLV_HOSTNAME, name) && name->left;
}

static void append(u8 cmd, const struct attrs *attrs, void *arg)
{
	struct lspdb *db = arg;
	struct lsp lsp;
	void *copy;

	if (!lsp_of_attrs(&lsp, attrs))
		return;
	copy = must_alloc(malloc(lsp.pdu.whole.left));
	memcpy(copy, lsp.pdu.whole.pos, lsp.pdu.whole.left);
	lsp.pdu.whole.pos = copy;
	lsp.pdu.tlvs = lsp.pdu.whole;
	isis_cursor_skip(&lsp.pdu.tlvs, ISIS_LSP_HEADER_LEN);

	db->lsps = array_grow(db->lsps, db->count, sizeof(lsp));
	db->lsps[db->count++] = lsp;
}

/* @db must be empty. Free it whatever the result. */
int lspdb_load(struct lspdb *db, struct client *client)
{
	return client_dump(client, ISIS_CMD_LSP_GET, append, db);
}

static int lsp_cmp(const void *a, const void *b)
{
	return cmp_u64(lsp_level(a), lsp_level(b)) ?: cmp_u64(lsp_id(a), lsp_id(b));
}

const struct lsp *lspdb_find(const struct lspdb *db, unsigned int level, u64 id)
{
	const struct lsp key = { .pdu = { .level = level - 1, .lsp.entry.id = id } };

	return db->count ? bsearch(&key, db->lsps, db->count, sizeof(key), lsp_cmp) : NULL;
}

void lspdb_free(struct lspdb *db)
{
	struct lsp *lsp;

	lspdb_for_each(lsp, db)
		free((void *)lsp->pdu.whole.pos);
	free(db->lsps);
	*db = (struct lspdb){};
}
