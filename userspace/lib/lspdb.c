// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/lspdb.h"
#include "lib/util.h"

/* @lsp points into the message. */
bool lsp_of_attrs(struct lsp *lsp, const struct attrs *attrs)
{
	*lsp = (struct lsp){ .flags = attrs_uint(attrs, ISIS_A_LSP_FLAGS) };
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

/* The index of the first LSP that is not before this one. */
static size_t position(const struct lspdb *db, unsigned int level, u64 id)
{
	size_t low = 0, high = db->count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;
		const struct lsp *lsp = &db->lsps[middle];

		if ((cmp_u64(lsp_level(lsp), level) ?: cmp_u64(lsp_id(lsp), id)) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static bool is_at(const struct lspdb *db, size_t at, unsigned int level, u64 id)
{
	return at < db->count && lsp_level(&db->lsps[at]) == level && lsp_id(&db->lsps[at]) == id;
}

void lspdb_put(struct lspdb *db, const struct lsp *lsp)
{
	size_t at = position(db, lsp_level(lsp), lsp_id(lsp));
	void *bytes = must_alloc(malloc(lsp->pdu.whole.left));
	struct lsp copy = *lsp;

	memcpy(bytes, lsp->pdu.whole.pos, lsp->pdu.whole.left);
	copy.pdu.whole.pos = bytes;
	copy.pdu.tlvs = copy.pdu.whole;
	isis_cursor_skip(&copy.pdu.tlvs, ISIS_LSP_HEADER_LEN);

	if (is_at(db, at, lsp_level(lsp), lsp_id(lsp))) {
		free((void *)db->lsps[at].pdu.whole.pos);
	} else {
		db->lsps = array_grow(db->lsps, db->count, sizeof(copy));
		memmove(&db->lsps[at + 1], &db->lsps[at], (db->count++ - at) * sizeof(copy));
	}
	db->lsps[at] = copy;
}

void lspdb_remove(struct lspdb *db, unsigned int level, u64 id)
{
	size_t at = position(db, level, id);

	if (!is_at(db, at, level, id))
		return;
	free((void *)db->lsps[at].pdu.whole.pos);
	memmove(&db->lsps[at], &db->lsps[at + 1], (--db->count - at) * sizeof(*db->lsps));
}

static void append(u8 cmd, const struct attrs *attrs, void *arg)
{
	struct lsp lsp;

	if (lsp_of_attrs(&lsp, attrs))
		lspdb_put(arg, &lsp);
}

/* @db must be empty. Free it whatever the result. */
int lspdb_load(struct lspdb *db, struct client *client)
{
	return client_dump(client, ISIS_CMD_LSP_GET, append, db);
}

const struct lsp *lspdb_find(const struct lspdb *db, unsigned int level, u64 id)
{
	size_t at = position(db, level, id);

	return is_at(db, at, level, id) ? &db->lsps[at] : NULL;
}

/* The first if @after is NULL. */
struct lsp *lspdb_next_fragment(const struct lspdb *db, const struct lsp *after,
				unsigned int level, u64 node)
{
	size_t at = after ? (size_t)(after - db->lsps) + 1 : position(db, level, node);

	if (at == db->count || lsp_level(&db->lsps[at]) != level ||
	    isis_id_node(lsp_id(&db->lsps[at])) != node)
		return NULL;
	return &db->lsps[at];
}

void lspdb_free(struct lspdb *db)
{
	struct lsp *lsp;

	lspdb_for_each(lsp, db)
		free((void *)lsp->pdu.whole.pos);
	free(db->lsps);
	*db = (struct lspdb){};
}
