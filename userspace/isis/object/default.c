// SPDX-License-Identifier: GPL-2.0
/* isis default */
#include "isis/object/rule.h"
#include "isis/output/print.h"

/* The family travels as the length of an address of zeros. */
static const struct name families[] = {
	{ 4, "ipv4" },
	{ 16, "ipv6" },
	{}
};

static bool parse_family(struct request *req, const struct param *param, const char *value)
{
	static const u8 zeros[16];
	u32 len;

	return value_find_name(req, families, value, &len) &&
	       request_put(req, param->attr, zeros, len);
}

static void print_family(const struct param *param, const struct attrs *attrs)
{
	out_name(param->key, "", families, attrs_bytes(attrs, param->attr).left);
}

static const struct param_type value_family = { parse_family, print_family };

static const struct param params[] = {
	{ "{ ipv4 | ipv6 }", "address-family", ISIS_A_RULE_PREFIX, &value_family,
	  PARAM_BARE | PARAM_KEY },
	{ "level", "level-type", ISIS_A_RULE_LEVELS, &value_name, PARAM_REQUIRED, levels_names,
	  .syntax = "LEVEL" },
	{ "metric", "metric", ISIS_A_RULE_METRIC, &value_number, PARAM_NOT_IN_DEL },
	{ "conditional", "conditional", ISIS_A_RULE_CONDITIONAL, &value_bool, PARAM_NOT_IN_DEL },
	{}
};

static const struct command commands[] = RULE_COMMANDS(params, rules_show_plain);

const struct object default_object = {
	.word = "default",
	.commands = commands,
	.rule_kind = ISIS_RULE_DEFAULT,
};
