// SPDX-License-Identifier: GPL-2.0
/* The rule object: leaks, summaries, redistribution, defaults, capabilities and SIDs. */
#include "netlink/internal.h"
#include "origin/origin.h"
#include "wire/reach.h"

#define FIELD(attr, member) { ISIS_A_RULE_##attr, offsetof(struct isis_rule, member) }

static ISIS_POLICY_RANGE metric = { .max = ISIS_PATH_METRIC_MAX };

const struct nla_policy isis_rule_policy[] = {
	[ISIS_A_RULE_KIND] = NLA_POLICY_RANGE(NLA_U32, ISIS_RULE_LEAK, ISIS_RULE_KINDS - 1),
	[ISIS_A_RULE_LEVELS] = NLA_POLICY_RANGE(NLA_U32, ISIS_LEVELS_1, ISIS_LEVELS_1_2),
	[ISIS_A_RULE_PREFIX] = NLA_POLICY_RANGE(NLA_BINARY, 4, 16),
	[ISIS_A_RULE_PREFIX_LEN] = NLA_POLICY_MAX(NLA_U32, 128),
	[ISIS_A_RULE_GE] = NLA_POLICY_MAX(NLA_U32, 128),
	[ISIS_A_RULE_LE] = NLA_POLICY_MAX(NLA_U32, 128),
	[ISIS_A_RULE_DENY] = ISIS_NL_BOOL,
	[ISIS_A_RULE_METRIC] = NLA_POLICY_FULL_RANGE(NLA_U32, &metric),
	[ISIS_A_RULE_EXTERNAL_METRIC] = ISIS_NL_BOOL,
	[ISIS_A_RULE_PROTOCOL] = NLA_POLICY_RANGE(NLA_U32, 1, U8_MAX),
	[ISIS_A_RULE_TYPE] = NLA_POLICY_MAX(NLA_U32, U8_MAX),
	[ISIS_A_RULE_VALUE] = NLA_POLICY_MAX(NLA_BINARY, ISIS_CAPABILITY_VALUE_MAX),
	[ISIS_A_RULE_SCOPE] = NLA_POLICY_MAX(NLA_U32, ISIS_SCOPE_DOMAIN),
	[ISIS_A_RULE_INDEX] = { .type = NLA_U32 },
	[ISIS_A_RULE_PHP] = ISIS_NL_BOOL,
	[ISIS_A_RULE_EXPLICIT_NULL] = ISIS_NL_BOOL,
	[ISIS_A_RULE_TAG] = NLA_POLICY_FULL_RANGE(NLA_U32, &isis_range_positive),
	[ISIS_A_RULE_CONDITIONAL] = ISIS_NL_BOOL,
	[ISIS_A_FORCE] = { .type = NLA_FLAG },
	[ISIS_A_REPLACE] = { .type = NLA_FLAG },
	[ISIS_A_VRF] = ISIS_NL_NAME,
};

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
