// SPDX-License-Identifier: GPL-2.0
/* The rule object: leaks, summaries, redistribution, defaults, capabilities and SIDs. */
#include "netlink/internal.h"

#define FIELD(attr, member) { ISIS_A_RULE_##attr, ISIS_NL_U32(struct request, member) }
#define ISIS_RULE_KINDS (ISIS_RULE_SID + 1)

#define HAS(attr)	BIT(ISIS_A_RULE_##attr)
#define HAS_PREFIX	(HAS(PREFIX) | HAS(PREFIX_LEN))
#define HAS_RANGE	(HAS(GE) | HAS(LE))

static const struct grammar {
	u32 required;
	u32 optional;
} grammars[ISIS_RULE_KINDS] = {
	[ISIS_RULE_LEAK] = { HAS(LEVELS) | HAS_PREFIX, HAS_RANGE | HAS(DENY) | HAS(TAG) },
	[ISIS_RULE_SUMMARY] = { HAS(LEVELS) | HAS_PREFIX, HAS(METRIC) },
	[ISIS_RULE_REDISTRIBUTE] = { HAS(LEVELS) | HAS(PROTOCOL),
				     HAS_PREFIX | HAS_RANGE | HAS(METRIC) | HAS(EXTERNAL_METRIC) |
				     HAS(DENY) | HAS(TAG) },
	[ISIS_RULE_DEFAULT] = { HAS(LEVELS) | HAS(PREFIX),
				HAS(PREFIX_LEN) | HAS(METRIC) | HAS(CONDITIONAL) },
	[ISIS_RULE_CAPABILITY] = { HAS(TYPE) | HAS(VALUE), HAS(SCOPE) },
	[ISIS_RULE_SID] = { HAS_PREFIX | HAS(INDEX), HAS(PHP) | HAS(EXPLICIT_NULL) },
};

/* One object of netlink stands for three of the router. @rule has what they share. */
struct request {
	struct isis_rule rule;
	struct isis_own_capability capability;
	struct isis_own_sid sid;
};

static const struct isis_nl_field fields[] = {
	FIELD(KIND, rule.kind),
	FIELD(LEVELS, rule.levels),
	FIELD(GE, rule.ge),
	FIELD(LE, rule.le),
	FIELD(DENY, rule.deny),
	FIELD(METRIC, rule.metric),
	FIELD(EXTERNAL_METRIC, rule.external_metric),
	FIELD(PROTOCOL, rule.protocol),
	FIELD(TYPE, capability.type),
	FIELD(SCOPE, capability.scope),
	FIELD(INDEX, sid.index),
	FIELD(PHP, sid.php),
	FIELD(EXPLICIT_NULL, sid.explicit_null),
	FIELD(TAG, rule.tag),
	FIELD(CONDITIONAL, rule.conditional),
	{}
};

static int check_attributes(const struct isis_rule *rule, struct netlink_ext_ack *extack)
{
	const struct grammar *grammar = &grammars[rule->kind];

	if (rule->given & ~(HAS(KIND) | grammar->required | grammar->optional))
		return isis_refuse(extack, -EINVAL,
				   "An attribute is not valid for this kind of rule");
	if (rule->kind != ISIS_RULE_DEFAULT && hweight32(rule->given & HAS_PREFIX) == 1)
		return isis_refuse(extack, -EINVAL, "A prefix needs its address and its length");
	if (rule->given & HAS_RANGE && !(rule->given & HAS_PREFIX))
		return isis_refuse(extack, -EINVAL, "ge and le need a prefix");
	return 0;
}

static int read_request(struct genl_info *info, struct request *request)
{
	struct isis_own_capability *capability = &request->capability;
	struct isis_rule *rule = &request->rule;
	struct nlattr **attrs = info->attrs;
	int attr, err = 0;

	if (GENL_REQ_ATTR_CHECK(info, ISIS_A_RULE_KIND))
		return isis_refuse(info->extack, -EINVAL, "The rule's kind is missing");
	for (attr = 0; attr < __ISIS_A_RULE_MAX; attr++)
		rule->given |= attrs[attr] ? BIT(attr) : 0;
	isis_nl_read_fields(attrs, fields, request);
	if (attrs[ISIS_A_RULE_VALUE])
		capability->len = nla_memcpy(capability->value, attrs[ISIS_A_RULE_VALUE],
					     sizeof(capability->value));
	if (attrs[ISIS_A_RULE_PREFIX])
		err = isis_nl_read_prefix(info, ISIS_A_RULE_PREFIX, &rule->prefix);
	if (!attrs[ISIS_A_RULE_PHP])
		request->sid.php = !request->sid.explicit_null;
	capability->given = rule->given;
	request->sid.given = rule->given;
	request->sid.prefix = rule->prefix;
	return err ?: check_attributes(rule, info->extack);
}

int isis_nl_rule_add(struct isis_router *router, struct genl_info *info)
{
	struct netlink_ext_ack *extack = info->extack;
	bool replace = isis_nl_replaces(info);
	struct request request = {};
	int err = read_request(info, &request);

	if (err)
		return err;
	if (grammars[request.rule.kind].required & ~request.rule.given)
		return isis_refuse(extack, -EINVAL, "The rule lacks an attribute that it needs");
	if (request.rule.kind == ISIS_RULE_CAPABILITY)
		return isis_capability_add(router->origin, &request.capability, replace, extack);
	if (request.rule.kind == ISIS_RULE_SID)
		return isis_sid_add(router->sr, &request.sid, replace, isis_nl_forces(info),
				    extack);
	return isis_rule_add(router->policy, &request.rule, replace, extack);
}

int isis_nl_rule_del(struct isis_router *router, struct genl_info *info)
{
	struct request request = {};
	int err = read_request(info, &request);

	if (err)
		return err;
	if (request.rule.kind == ISIS_RULE_CAPABILITY)
		return isis_capability_del(router->origin, &request.capability, info->extack);
	if (request.rule.kind == ISIS_RULE_SID)
		return isis_sid_del(router->sr, request.rule.given & HAS(PREFIX) ?
						&request.sid.prefix : NULL, info->extack);
	return isis_rule_del(router->policy, &request.rule, info->extack);
}

/* With the attributes that it was given. False if the chunk is full. */
static bool dump_one(struct isis_dump *dump, u32 id, const struct request *request)
{
	const struct isis_rule *rule = &request->rule;
	struct isis_msg *msg;

	if (id < dump->position->inner)
		return true;
	dump->position->inner = id;
	msg = isis_dump_begin(dump);
	isis_msg_fields(msg, fields, request, rule->given);
	if (isis_rule_has(rule, ISIS_A_RULE_PREFIX))
		isis_msg_prefix(msg, ISIS_A_RULE_PREFIX, &rule->prefix);
	if (isis_rule_has(rule, ISIS_A_RULE_VALUE))
		isis_msg_put(msg, ISIS_A_RULE_VALUE, request->capability.value,
			     request->capability.len);
	if (rule->kind == ISIS_RULE_SUMMARY)
		isis_msg_u32(msg, ISIS_A_RULE_COMPONENTS, rule->components);
	return isis_dump_end(dump);
}

static bool dump_kind(struct isis_dump *dump, enum isis_rule_kind kind)
{
	const struct isis_router *router = dump->msg.router;
	const struct isis_own_capability *capability;
	struct request request = { .rule.kind = kind };
	const struct isis_own_sid *sid;
	const struct isis_rule *rule;

	if (kind == ISIS_RULE_CAPABILITY) {
		list_for_each_entry(capability, isis_origin_capabilities(router->origin), list) {
			request.capability = *capability;
			request.rule.given = capability->given;
			if (!dump_one(dump, capability->id, &request))
				return false;
		}
	} else if (kind == ISIS_RULE_SID) {
		list_for_each_entry(sid, &router->sr->sids, list) {
			request.sid = *sid;
			request.rule.given = sid->given;
			request.rule.prefix = sid->prefix;
			if (!dump_one(dump, sid->id, &request))
				return false;
		}
	} else {
		list_for_each_entry(rule, isis_policy_rules(router->policy, kind), list) {
			request.rule = *rule;
			if (!dump_one(dump, rule->id, &request))
				return false;
		}
	}
	return true;
}

bool isis_nl_rule_dump(struct isis_dump *dump)
{
	struct isis_position *position = dump->position;

	for (; position->outer < ISIS_RULE_KINDS; position->outer++, position->inner = 0)
		if (!dump_kind(dump, position->outer))
			return false;
	return true;
}
