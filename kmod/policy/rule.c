// SPDX-License-Identifier: GPL-2.0
/* The operator's rules: checking, keeping and matching them. */
#include <linux/rtnetlink.h>

#include "core/memory.h"
#include "policy/internal.h"

#define RULES_MAX 4096
/* The routes of FRR's staticd, which its package has ip(8) print as "static". */
#define PROTOCOL_FRR_STATIC 196

#define HAS(attr)	BIT(ISIS_A_RULE_##attr)
#define HAS_RANGE	(HAS(GE) | HAS(LE))

/* As in a prefix list: alone, a prefix matches its own length only. */
static u32 shortest(const struct isis_rule *rule)
{
	return isis_rule_has(rule, ISIS_A_RULE_GE) ? rule->ge : rule->prefix.len;
}

static u32 longest(const struct isis_rule *rule)
{
	if (isis_rule_has(rule, ISIS_A_RULE_LE))
		return rule->le;
	return isis_rule_has(rule, ISIS_A_RULE_GE) ? isis_family_bits(rule->prefix.family) :
						     rule->prefix.len;
}

/* ip(8) marks a route that was given no protocol as "boot". */
static bool protocol_matches(u32 wanted, u8 protocol)
{
	return wanted == protocol || (wanted == RTPROT_STATIC &&
				      (protocol == RTPROT_BOOT || protocol == PROTOCOL_FRR_STATIC));
}

static bool prefix_matches(const struct isis_rule *rule, const struct isis_prefix *prefix)
{
	return !isis_rule_has(rule, ISIS_A_RULE_PREFIX) ||
	       (prefix->len >= shortest(rule) && prefix->len <= longest(rule) &&
		isis_prefix_covers(&rule->prefix, prefix));
}

/* A redistribution sets its tag instead. */
static bool tag_matches(const struct isis_policy *policy, const struct isis_rule *rule,
			const struct isis_advert *advert)
{
	u32 tags[ISIS_TAGS_MAX], count;

	if (rule->kind != ISIS_RULE_LEAK || !rule->tag)
		return true;
	if (!advert)
		return !rule->deny;
	count = isis_advert_tags(policy->rib, advert, tags);
	while (count--)
		if (tags[count] == rule->tag)
			return true;
	return false;
}

/*
 * The longer prefix, then the narrower range, then one that matches a tag, then
 * a denial: the order of addition is no matter.
 */
static u32 specificity(const struct isis_rule *rule)
{
	bool tagged = rule->kind == ISIS_RULE_LEAK && rule->tag;

	if (!isis_rule_has(rule, ISIS_A_RULE_PREFIX))
		return rule->deny;
	return (rule->prefix.len + 1) << 24 | (U8_MAX - (longest(rule) - shortest(rule))) << 16 |
	       tagged << 9 | rule->deny << 8 | shortest(rule);
}

const struct isis_rule *isis_rule_match(const struct isis_policy *policy, enum isis_rule_kind kind,
					const struct isis_match *match)
{
	const struct isis_rule *rule, *best = NULL;

	list_for_each_entry(rule, &policy->rules[kind], list)
		if (rule->levels & BIT(match->level) &&
		    protocol_matches(rule->protocol, match->protocol) &&
		    prefix_matches(rule, match->prefix) &&
		    (!best || specificity(rule) > specificity(best)) &&
		    tag_matches(policy, rule, match->advert))
			best = rule;
	return best;
}

static u32 leaked_levels(const struct isis_policy *policy)
{
	const struct isis_rule *rule;
	u32 levels = ISIS_LEVELS_1;

	if (policy->core->config->levels != ISIS_LEVELS_1_2)
		return 0;
	list_for_each_entry(rule, &policy->rules[ISIS_RULE_LEAK], list)
		if (rule->levels == ISIS_LEVELS_1 && !rule->deny)
			levels |= ISIS_LEVELS_2;
	return levels;
}

static void export_protocols(struct isis_policy *policy)
{
	DECLARE_BITMAP(protocols, ISIS_PROTOCOLS) = {};
	const struct isis_rule *rule;
	u8 defaults = 0;

	list_for_each_entry(rule, &policy->rules[ISIS_RULE_REDISTRIBUTE], list) {
		if (rule->deny || rule->protocol == RTPROT_KERNEL)
			continue;
		__set_bit(rule->protocol, protocols);
		if (rule->protocol == RTPROT_STATIC) {
			__set_bit(RTPROT_BOOT, protocols);
			__set_bit(PROTOCOL_FRR_STATIC, protocols);
		}
	}
	list_for_each_entry(rule, &policy->rules[ISIS_RULE_DEFAULT], list)
		if (rule->conditional)
			defaults |= BIT(rule->prefix.family);
	policy->kernel_defaults &= defaults;
	isis_fib_export(policy->fib, protocols, defaults);
}

/* After a change in anything that leaking goes by, the overload bit included. */
void isis_policy_review_leaks(struct isis_policy *policy)
{
	isis_rib_set_leaked_levels(policy->rib, leaked_levels(policy));
	isis_rib_reselect_all(policy->rib);
}

/* Has everything that rules of @kind bear on looked at again. */
static void rules_apply(struct isis_policy *policy, enum isis_rule_kind kind, u32 levels)
{
	if (levels == ISIS_LEVELS_PROXY) {
		policy->ops->proxy_rules(policy->core);
	} else if (kind == ISIS_RULE_LEAK || kind == ISIS_RULE_SUMMARY) {
		isis_policy_review_leaks(policy);
	} else {
		export_protocols(policy);
		isis_timer_soon(&policy->core->loop, &policy->local_timer);
	}
	if (kind == ISIS_RULE_SUMMARY)
		isis_timer_soon(&policy->core->loop, &policy->summary_timer);
}

/* Whether the rules can live with a new route-protocol. */
int isis_policy_check(const struct isis_policy *policy, u32 route_protocol,
		      struct netlink_ext_ack *extack)
{
	const struct isis_rule *rule;

	list_for_each_entry(rule, &policy->rules[ISIS_RULE_REDISTRIBUTE], list)
		if (protocol_matches(rule->protocol, route_protocol))
			return isis_refuse(extack, -EINVAL,
					   "That route-protocol is redistributed; delete the rule first");
	return 0;
}

static int check_rule(const struct isis_fib_config *config, const struct isis_rule *rule,
		      struct netlink_ext_ack *extack)
{
	if (shortest(rule) < rule->prefix.len || shortest(rule) > longest(rule) ||
	    longest(rule) > isis_family_bits(rule->prefix.family))
		return isis_refuse(extack, -ERANGE,
				   "The prefix's length, ge and le must rise, up to the address's size");
	if ((rule->kind == ISIS_RULE_LEAK || rule->kind == ISIS_RULE_SUMMARY) &&
	    rule->levels == ISIS_LEVELS_1_2)
		return isis_refuse(extack, -EINVAL, "This rule is for one level");
	if (rule->levels == ISIS_LEVELS_PROXY &&
	    ((rule->kind != ISIS_RULE_LEAK && rule->kind != ISIS_RULE_SUMMARY) || rule->tag))
		return isis_refuse(extack, -EINVAL,
				   "Only a summary, or a leak without a tag, can be for the proxy");
	if (rule->kind == ISIS_RULE_SUMMARY &&
	    (isis_prefix_is_host(&rule->prefix) || !isis_prefix_is_routable(&rule->prefix)))
		return isis_refuse(extack, -EINVAL, "No route can be a component of that summary");
	if (rule->kind == ISIS_RULE_DEFAULT && rule->prefix.len)
		return isis_refuse(extack, -EINVAL, "A default route has a prefix length of 0");
	if (protocol_matches(rule->protocol, config->route_protocol))
		return isis_refuse(extack, -EINVAL,
				   "proto isis, or our route-protocol, cannot be redistributed into itself");
	if (rule->external_metric && rule->metric > ISIS_NARROW_METRIC_MAX)
		return isis_refuse(extack, -ERANGE,
				   "metric-type external is sent in TLV 130, so its metric is at most 63");
	if (rule->external_metric && rule->prefix.family == ISIS_IPV6)
		return isis_refuse(extack, -EINVAL, "IPv6 has no metric-type external");
	return 0;
}

/* In those of the naming attributes that are in @attrs. Levels need only overlap. */
static bool same_name(const struct isis_rule *a, const struct isis_rule *b, u32 attrs)
{
	if (attrs & HAS(PREFIX) && ((a->given ^ b->given) & HAS(PREFIX) ||
				    isis_prefix_cmp(&a->prefix, &b->prefix)))
		return false;
	return (!(attrs & HAS(LEVELS)) || a->levels == b->levels || a->levels & b->levels) &&
	       (!(attrs & HAS_RANGE) || (shortest(a) == shortest(b) && longest(a) == longest(b))) &&
	       (!(attrs & HAS(PROTOCOL)) || a->protocol == b->protocol) &&
	       (!(attrs & HAS(TAG)) || a->kind != ISIS_RULE_LEAK || a->tag == b->tag);
}

static void rule_free(struct isis_policy *policy, struct isis_rule *rule)
{
	list_del(&rule->list);
	kfree(rule);
	policy->rule_count--;
}

/* With @replace it takes the place of one rule of the same name, so nothing lapses between. */
int isis_rule_add(struct isis_policy *policy, const struct isis_rule *new, bool replace,
		  struct netlink_ext_ack *extack)
{
	int err = check_rule(isis_fib_config(policy->fib), new, extack);
	struct isis_rule *rule, *old = NULL;

	if (err)
		return err;
	list_for_each_entry(rule, &policy->rules[new->kind], list) {
		if (!same_name(rule, new, U32_MAX))
			continue;
		if (!replace || old)
			return isis_refuse(extack, -EEXIST, "There is such a rule already");
		old = rule;
	}
	if (policy->rule_count == RULES_MAX && !old)
		return isis_refuse(extack, -ENOSPC, "A router can have 4096 rules");
	rule = kmemdup(new, sizeof(*rule), ISIS_GFP);
	if (!rule)
		return -ENOMEM;

	if (old)
		rule_free(policy, old);
	rule->id = ++policy->last_rule_id;
	rule->dirty = true;
	list_add_tail(&rule->list, &policy->rules[rule->kind]);
	policy->rule_count++;
	rules_apply(policy, rule->kind, rule->levels);
	return 0;
}

/* The only rule that agrees with @pattern in @attrs; NULL for none, an error for several. */
static struct isis_rule *single_out(struct isis_policy *policy, const struct isis_rule *pattern,
				    u32 attrs)
{
	struct isis_rule *rule, *found = NULL;

	list_for_each_entry(rule, &policy->rules[pattern->kind], list) {
		if (!same_name(rule, pattern, attrs) ||
		    (pattern->levels && rule->levels != pattern->levels))
			continue;
		if (found)
			return ERR_PTR(-ENOTUNIQ);
		found = rule;
	}
	return found;
}

int isis_rule_del(struct isis_policy *policy, const struct isis_rule *pattern,
		  struct netlink_ext_ack *extack)
{
	struct isis_rule *rule;
	u32 levels;

	rule = single_out(policy, pattern, U32_MAX) ?: single_out(policy, pattern, pattern->given);
	if (!rule)
		return isis_refuse(extack, -ENOENT, "There is no such rule");
	if (IS_ERR(rule))
		return isis_refuse(extack, PTR_ERR(rule),
				   "Several rules match; say more of the one");

	if (rule->kind == ISIS_RULE_SUMMARY)
		isis_summary_withdraw(policy, rule);
	levels = rule->levels;
	rule_free(policy, rule);
	rules_apply(policy, pattern->kind, levels);
	return 0;
}

void isis_rules_free(struct isis_policy *policy)
{
	struct isis_rule *rule, *next;
	int kind;

	for (kind = 0; kind < ISIS_POLICY_KINDS; kind++)
		list_for_each_entry_safe(rule, next, &policy->rules[kind], list)
			rule_free(policy, rule);
}
