// SPDX-License-Identifier: GPL-2.0
/* The rule object: leaks, summaries, redistribution, defaults, capabilities and SIDs. */
#include "netlink/internal.h"
#include "origin/origin.h"

#define FIELD(attr, member) { ISIS_A_RULE_##attr, ISIS_NL_U32(struct isis_rule, member) }

static const struct isis_nl_field fields[] = {
	FIELD(KIND, kind),
	FIELD(LEVELS, levels),
	FIELD(GE, ge),
	FIELD(LE, le),
	FIELD(DENY, deny),
	FIELD(METRIC, metric),
	FIELD(EXTERNAL_METRIC, external_metric),
	FIELD(PROTOCOL, protocol),
	FIELD(TYPE, type),
	FIELD(SCOPE, scope),
	FIELD(INDEX, index),
	FIELD(PHP, php),
	FIELD(EXPLICIT_NULL, explicit_null),
	FIELD(TAG, tag),
	FIELD(CONDITIONAL, conditional),
	{}
};

static int read_rule(struct genl_info *info, struct isis_rule *rule)
{
	struct nlattr **attrs = info->attrs;
	int attr;

	if (GENL_REQ_ATTR_CHECK(info, ISIS_A_RULE_KIND))
		return isis_refuse(info->extack, -EINVAL, "The rule's kind is missing");
	for (attr = 0; attr < __ISIS_A_RULE_MAX; attr++)
		rule->given |= attrs[attr] ? BIT(attr) : 0;
	isis_nl_read_fields(attrs, fields, rule);
	if (attrs[ISIS_A_RULE_VALUE])
		rule->value_len = nla_memcpy(rule->value, attrs[ISIS_A_RULE_VALUE],
					     sizeof(rule->value));
	if (!attrs[ISIS_A_RULE_PREFIX])
		return 0;
	return isis_nl_read_prefix(info, ISIS_A_RULE_PREFIX, &rule->prefix);
}

int isis_nl_rule_add(struct isis_router *router, struct genl_info *info)
{
	struct isis_rule rule = {};

	return read_rule(info, &rule) ?:
	       isis_rule_add(router->origin, &rule, isis_nl_replaces(info), isis_nl_forces(info),
			     info->extack);
}

int isis_nl_rule_del(struct isis_router *router, struct genl_info *info)
{
	struct isis_rule rule = {};

	return read_rule(info, &rule) ?: isis_rule_del(router->origin, &rule, info->extack);
}

/* With the attributes that it was given. */
static void put_rule(struct isis_msg *msg, const struct isis_rule *rule)
{
	isis_msg_fields(msg, fields, rule, rule->given);
	if (isis_rule_has(rule, ISIS_A_RULE_PREFIX))
		isis_msg_prefix(msg, ISIS_A_RULE_PREFIX, &rule->prefix);
	if (isis_rule_has(rule, ISIS_A_RULE_VALUE))
		isis_msg_put(msg, ISIS_A_RULE_VALUE, rule->value, rule->value_len);
	if (rule->kind == ISIS_RULE_SUMMARY)
		isis_msg_u32(msg, ISIS_A_RULE_COMPONENTS, rule->components);
}

bool isis_nl_rule_dump(struct isis_dump *dump)
{
	struct isis_position *position = dump->position;
	const struct isis_rule *rule;

	for (; position->outer < ISIS_RULE_KINDS; position->outer++, position->inner = 0) {
		list_for_each_entry(rule,
				    isis_origin_rules(dump->msg.router->origin, position->outer),
				    list) {
			if (rule->id < position->inner)
				continue;
			position->inner = rule->id;
			put_rule(isis_dump_begin(dump), rule);
			if (!isis_dump_end(dump))
				return false;
		}
	}
	return true;
}
