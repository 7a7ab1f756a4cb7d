// SPDX-License-Identifier: GPL-2.0
/* isis sid */
#include "isis/object/rule.h"
#include "isis/output/backup.h"
#include "isis/output/names.h"
#include "isis/output/print.h"

static const struct param params[] = {
	{ "PREFIX", "prefix", ISIS_A_RULE_PREFIX, &value_prefix, PARAM_BARE | PARAM_KEY },
	{ "index", "index", ISIS_A_RULE_INDEX, &value_number, PARAM_REQUIRED | PARAM_NOT_IN_DEL },
	{ "php", "php", ISIS_A_RULE_PHP, &value_bool, PARAM_NOT_IN_DEL },
	{ "explicit-null", "explicit-null", ISIS_A_RULE_EXPLICIT_NULL, &value_bool,
	  PARAM_NOT_IN_DEL },
	{}
};

static void print_configured(const struct attrs *attrs)
{
	out_string("kind", "", "configured");
	params_print(params, attrs);
}

static void print_state(const struct attrs *attrs)
{
	static const struct name states[] = {
		{ ISIS_SID_INSTALLED, "installed" },
		{ ISIS_SID_PENDING, "pending" },
		{ ISIS_SID_REFUSED, "refused" },
		{ ISIS_SID_CONFLICT, "conflict" },
		{ ISIS_SID_OUT_OF_RANGE, "out-of-range" },
		{ ISIS_SID_NO_PATH, "no-path" },
		{}
	};
	static const struct name reasons[] = {
		{ ISIS_SID_CONFLICT,
		  "the index conflicts with another prefix's, or the prefix has two indexes" },
		{ ISIS_SID_OUT_OF_RANGE, "the index is past the end of our SRGB" },
		{ ISIS_SID_NO_PATH, "no next hop has a label for it" },
		{}
	};
	u64 state = attrs_uint(attrs, ISIS_A_SID_STATE);
	int error = (int)attrs_uint(attrs, ISIS_A_SID_ERROR);

	if (out_in_full() || state != ISIS_SID_INSTALLED)
		out_name("state", "state", states, state);
	out_string("reason", "because", error ? strerror(error) : name_of(reasons, state));
}

static void print_segment(u8 cmd, const struct attrs *attrs, void *arg)
{
	static const struct name kinds[] = {
		{ ISIS_SID_PREFIX, "prefix" },
		{ ISIS_SID_AREA, "area" },
		{ ISIS_SID_ADJACENCY, "adjacency" },
		{}
	};
	u64 kind = attrs_uint(attrs, ISIS_A_SID_KIND);
	struct isis_prefix prefix;

	if (!out_wants_family(attrs_bytes(attrs, ISIS_A_SID_PREFIX).left ?:
			      attrs_bytes(attrs, ATTR_IN(ISIS_A_SID_NEXTHOP,
							 ISIS_A_NEXTHOP_GATEWAY)).left))
		return;
	out_object_begin(NULL);
	out_name("kind", "", kinds, kind);
	if (attrs_prefix(attrs, ISIS_A_SID_PREFIX, &prefix))
		out_string("prefix", "", format_prefix(&prefix).s);
	print_uint_if_any("index", "index", attrs, ISIS_A_SID_INDEX);
	if (attrs_have(attrs, ISIS_A_SID_SYSTEM_ID))
		print_system("system-id", kind == ISIS_SID_ADJACENCY ? "to" : "from",
			     attrs_id(attrs, ISIS_A_SID_SYSTEM_ID), ISIS_SYSTEM_ID_LEN);
	print_uint_if_any("label", "label", attrs, ISIS_A_SID_LABEL);
	print_state(attrs);
	print_gateways(attrs, ISIS_A_SID_NEXTHOP);
	if (out_in_full())
		backup_print(attrs_get(attrs, ISIS_A_SID_BACKUP));
	out_object_end();
}

static int show(struct client *client, struct request *req)
{
	static const struct column columns[] = {
		{ "VRF", "vrf" },
		{ "KIND", "kind" },
		{ "PREFIX", "prefix" },
		{ "INDEX", "index" },
		{ "LABEL", "label" },
		{ "ROUTER", "system-id" },
		{ "STATE", "state" },
		{ "OUT-LABEL", "next-hops.out-label" },
		{ "INTERFACE", "next-hops.outgoing-interface" },
		{}
	};

	out_list_columns(columns);
	return rules_show(client, req, print_configured) ?: names_load(client) ?:
	       client_dump(client, ISIS_CMD_SID_GET, print_segment, NULL);
}

static const struct command commands[] = RULE_COMMANDS(params, show);

const struct object sid_object = {
	.word = "sid",
	.commands = commands,
	.rule_kind = ISIS_RULE_SID,
};
