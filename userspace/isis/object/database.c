// SPDX-License-Identifier: GPL-2.0
/* isis database */
#include "isis/decode/tlv.h"
#include "isis/input/capture.h"
#include "isis/object/events.h"
#include "isis/object/objects.h"
#include "isis/output/drop.h"
#include "isis/output/names.h"
#include "isis/output/print.h"
#include "isis/parse/value.h"

enum filter_attr {
	FILTER_LEVEL = 1,
	FILTER_NAME,
	FILTER_FILE,
};

static const struct param params[] = {
	{ "level", NULL, FILTER_LEVEL, &value_level },
	{ "LSP-ID", NULL, FILTER_NAME, &value_text, PARAM_BARE, .syntax = "LSP-ID | HOSTNAME" },
	CAPTURE_PARAM(FILTER_FILE, 0),
	{}
};

void lsp_print(const struct lsp *lsp)
{
	const struct isis_pdu *pdu = &lsp->pdu;

	out_uint("level", "level", lsp_level(lsp));
	tlv_print_lsp_entry(&pdu->lsp.entry);
	out_uint("length", "length", pdu->whole.left);
	print_levels("is-type", NULL, pdu->lsp.flags & ISIS_LSP_IS_TYPE);
	out_flag("attached", "attached", pdu->lsp.flags & ISIS_LSP_ATTACHED_ANY);
	out_flag("overload", "overload", pdu->lsp.flags & ISIS_LSP_OVERLOAD);
	out_flag("partition", "partition", pdu->lsp.flags & ISIS_LSP_PARTITION);
	out_flag("own", "own", lsp->flags & ISIS_LSP_F_OWN);
	if (!lsp->captured)
		out_flag("reachable", NULL, lsp->flags & ISIS_LSP_F_REACHABLE);
	if (lsp->fault)
		out_name("fault", "fault", drop_names, lsp->fault);
	else if (!lsp_is_usable(lsp))
		out_word(lsp_is_purge(lsp) ? "purged" : "unreachable");
	if (!out_options.details)
		return;

	out_line(1);
	out_id(NULL, "lsp-id", lsp_id(lsp), ISIS_LSP_ID_LEN);
	print_levels(NULL, "is-type", pdu->lsp.flags & ISIS_LSP_IS_TYPE);
	tlvs_print(pdu->tlvs);
	if (out_options.json && !tlvs_hold_secret(pdu->tlvs))
		out_hex("raw-data", NULL, pdu->whole);
}

/* Whether @rest is nothing, or as much of ".00-00" as names this LSP's node or the LSP itself. */
static bool matches_ending(const char *rest, u64 id)
{
	return !*rest ||
	       !strcasecmp(rest, &format_id(id, ISIS_NODE_ID_LEN).s[SYSTEM_ID_TEXT_LEN]) ||
	       !strcasecmp(rest, &format_id(id, ISIS_LSP_ID_LEN).s[SYSTEM_ID_TEXT_LEN]);
}

/* @name is a system ID or a hostname, with or without an ending. */
static bool matches_name(const char *name, u64 id)
{
	const char *hostname = hostname_of(id);

	if (!strncasecmp(name, format_id(id, ISIS_SYSTEM_ID_LEN).s, SYSTEM_ID_TEXT_LEN))
		return matches_ending(name + SYSTEM_ID_TEXT_LEN, id);
	return hostname && abbreviates(hostname, name) &&
	       matches_ending(name + strlen(hostname), id);
}

static int show(struct client *client, struct request *req)
{
	static const struct column columns[] = {
		{ "VRF", "vrf" },
		{ "LEVEL", "level" },
		{ "LSP-ID", "lsp-id" },
		{ "SEQUENCE", "sequence" },
		{ "CHECKSUM", "checksum" },
		{ "LIFETIME", "remaining-lifetime" },
		{ "LENGTH", "length" },
		{ "FLAGS", "attached overload partition own fault" },
		{}
	};
	u64 level = attrs_uint(&req->attrs, FILTER_LEVEL);
	const char *name = request_given(req, FILTER_NAME)->value;
	struct lspdb db = {};
	const struct lsp *lsp;
	int err;

	out_list_columns(columns);
	err = capture_or_router_load(client, req, FILTER_FILE, &db);
	lspdb_for_each(lsp, &db) {
		if ((level && lsp_level(lsp) != level) ||
		    (name && !matches_name(name, lsp_id(lsp))))
			continue;
		out_object_begin(NULL);
		lsp_print(lsp);
		out_object_end();
	}
	lspdb_free(&db);
	return err;
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_LSP_GET, params, show, COMMAND_LISTS },
	{}
};

const struct object database_object = {
	.word = "database",
	.commands = commands,
	.help_options = "[ -details ]",
	.help_terms = "LSP-ID := { SYSTEM-ID | HOSTNAME }[.PSEUDONODE[-FRAGMENT]]\n",
};
