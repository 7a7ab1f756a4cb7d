// SPDX-License-Identifier: GPL-2.0
/* isis summary */
#include "isis/object/rule.h"

static bool is_for_proxy(const struct attrs *attrs)
{
	return attrs_uint(attrs, ISIS_A_RULE_LEVELS) == ISIS_LEVELS_PROXY;
}

static bool parse_level(struct request *req, const struct param *param, const char *value)
{
	return value_level.parse(req, param, value);
}

static void print_level(const struct param *param, const struct attrs *attrs)
{
	if (!is_for_proxy(attrs))
		value_level.print(param, attrs);
}

static void print_proxy(const struct param *param, const struct attrs *attrs)
{
	if (is_for_proxy(attrs))
		out_flag(param->key, param->word, true);
}

static const struct param_type value_target = { parse_level, print_level, .syntax = "{ 1 | 2 }" };
static const struct param_type value_proxy = { NULL, print_proxy, .implied = ISIS_LEVELS_PROXY };

static const struct param params[] = {
	{ "PREFIX", "prefix", ISIS_A_RULE_PREFIX, &value_prefix, PARAM_BARE | PARAM_KEY },
	{ "level", "level", ISIS_A_RULE_LEVELS, &value_target, PARAM_REQUIRED | PARAM_OR_NEXT },
	{ "proxy", "proxy", ISIS_A_RULE_LEVELS, &value_proxy },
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
