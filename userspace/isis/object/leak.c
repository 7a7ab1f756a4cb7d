// SPDX-License-Identifier: GPL-2.0
/* isis leak */
#include "isis/object/rule.h"

/* The attribute names the level that is leaked into. */
static const struct name directions[] = {
	{ ISIS_LEVELS_2, "up" },
	{ ISIS_LEVELS_1, "down" },
	{ ISIS_LEVELS_PROXY, "proxy" },
	{}
};

static const struct param params[] = {
	{ "{ up | down | proxy }", "direction", ISIS_A_RULE_LEVELS, &value_name,
	  PARAM_BARE | PARAM_KEY, directions },
	{ "PREFIX", "prefix", ISIS_A_RULE_PREFIX, &value_prefix, PARAM_BARE | PARAM_KEY },
	{ "ge", "ge", ISIS_A_RULE_GE, &value_number },
	{ "le", "le", ISIS_A_RULE_LE, &value_number },
	{ "tag", "tag", ISIS_A_RULE_TAG, &value_number },
	{ "deny", "deny", ISIS_A_RULE_DENY, &value_switch },
	{}
};

static const struct command commands[] = RULE_COMMANDS(params, rules_show_plain);

const struct object leak_object = {
	.word = "leak",
	.commands = commands,
	.rule_kind = ISIS_RULE_LEAK,
};
