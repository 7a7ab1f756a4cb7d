// SPDX-License-Identifier: GPL-2.0
/* isis capability */
#include "isis/decode/tlv.h"
#include "isis/object/rule.h"
#include "isis/output/names.h"
#include "isis/output/print.h"

/* No scope is the scope "area". */
static const struct param_type value_scope = { value_parse_name, value_print_name, true };

static const struct param params[] = {
	{ "type", "type", ISIS_A_RULE_TYPE, &value_number, PARAM_KEY },
	{ "value", "value", ISIS_A_RULE_VALUE, &value_hex, PARAM_REQUIRED },
	{ "scope", "scope", ISIS_A_RULE_SCOPE, &value_scope, .names = scope_names },
	{}
};

static void print_configured(const struct attrs *attrs)
{
	out_string("source", "", "configured");
	params_print(params, attrs);
}

static void print_advertised(const struct lsp *lsp)
{
	struct isis_cursor tlvs = lsp->pdu.tlvs, value;
	struct isis_capability capability;

	while (isis_tlv_find(&tlvs, ISIS_TLV_CAPABILITY, &value)) {
		if (!isis_capability_parse(value, &capability) ||
		    !isis_capability_usable(&capability))
			continue;
		out_object_begin(NULL);
		out_string("source", NULL, "lsp");
		out_uint("level", "level", lsp_level(lsp));
		print_system("system-id", "", lsp_id(lsp), ISIS_SYSTEM_ID_LEN);
		tlv_print_capability(&capability, 1);
		out_object_end();
	}
}

static int show(struct client *client, struct request *req)
{
	struct lspdb db = {};
	const struct lsp *lsp;
	int err;

	err = rules_show(client, req, print_configured) ?: names_load_with(client, &db);
	lspdb_for_each(lsp, &db)
		if (lsp_is_usable(lsp) && !isis_id_pseudonode(lsp_id(lsp)))
			print_advertised(lsp);
	lspdb_free(&db);
	return err;
}

static const struct command commands[] = RULE_COMMANDS(params, show);

const struct object capability_object = {
	.word = "capability",
	.commands = commands,
	.rule_kind = ISIS_RULE_CAPABILITY,
};
