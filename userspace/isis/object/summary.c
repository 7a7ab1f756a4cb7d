// SPDX-License-Identifier: GPL-2.0
/* isis summary */
#include "isis/object/rule.h"

static const struct param params[] = {
	{ "PREFIX", "prefix", ISIS_A_RULE_PREFIX, &value_prefix, PARAM_BARE | PARAM_KEY },
	{ "level", "level", ISIS_A_RULE_LEVELS, &value_level, PARAM_REQUIRED },
	{ "metric", "metric", ISIS_A_RULE_METRIC, &value_number, PARAM_NOT_IN_DEL },
	{}
};

static void print(const struct attrs *attrs)
{
	params_print(params, attrs);
	out_uint("components", "components", attrs_uint(attrs, ISIS_A_RULE_COMPONENTS));
}

static int show(struct client *client, struct request *req)
{
	return rules_show(client, req, print);
}

static const struct command commands[] = RULE_COMMANDS(params, show);

const struct object summary_object = {
	.word = "summary",
	.commands = commands,
	.rule_kind = ISIS_RULE_SUMMARY,
};
