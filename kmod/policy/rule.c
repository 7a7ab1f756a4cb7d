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

/* ip(8) marks a route that was given no protocol as "boot". */
static bool protocol_matches(u32 wanted, u8 protocol)
{
	return wanted == protocol || (wanted == RTPROT_STATIC &&
				      (protocol == RTPROT_BOOT || protocol == PROTOCOL_FRR_STATIC));
}

static const struct isis_rule *select_by_protocol(const struct isis_policy *policy,
						  const struct isis_rule *group, u8 protocol)
{
	const struct isis_rule *rule = isis_rule_select(policy, group, protocol);

	if (rule || !protocol_matches(RTPROT_STATIC, protocol))
		return rule;
	return isis_rule_select(policy, group, RTPROT_STATIC);
}

static const struct isis_rule *select_by_tag(const struct isis_policy *policy,
					     const struct isis_rule *group,
					     const struct isis_advert *advert)
{
	const struct isis_rule *rule = NULL;
	u32 tags[ISIS_TAGS_MAX], count;

	if (!group->tag)
		return group;
	if (!advert)
		return group->deny ? NULL : group;
	count = isis_advert_tags(policy->rib, advert, tags);
	while (!rule && count--)
		rule = isis_rule_select(policy, group, tags[count]);
	return rule;
}

static const struct isis_rule *match_covers(const struct isis_policy *policy,
					    enum isis_rule_kind kind,
					    const struct isis_prefix *prefix,
					    const struct isis_match *match)
{
	const struct isis_rule *group, *rule;

	group = isis_rule_first_cover(policy, kind, prefix, prefix->len);
	for (; group; group = isis_rule_next_cover(policy, group)) {
		if (!(group->levels & BIT(match->level)) ||
		    prefix->len < isis_rule_shortest(group) ||
		    prefix->len > isis_rule_longest(group))
			continue;
		rule = kind == ISIS_RULE_LEAK ? select_by_tag(policy, group, match->advert) :
						select_by_protocol(policy, group, match->protocol);
		if (rule)
			return rule;
	}
	return NULL;
}

/* The rule with the longest prefix wins. Only a redistribution can have none. */
const struct isis_rule *isis_rule_match(const struct isis_policy *policy, enum isis_rule_kind kind,
					const struct isis_match *match)
{
	const struct isis_rule *rule = match_covers(policy, kind, match->prefix, match);

	if (rule || kind != ISIS_RULE_REDISTRIBUTE)
		return rule;
	return match_covers(policy, kind, &isis_no_prefix, match);
}

static u32 leaked_levels(const struct isis_policy *policy)
{
	if (policy->core->config->levels != ISIS_LEVELS_1_2)
		return 0;
	return policy->leaks_down ? ISIS_LEVELS_1_2 : ISIS_LEVELS_1;
}

static void export_protocols(struct isis_policy *policy)
{
	DECLARE_BITMAP(protocols, ISIS_PROTOCOLS) = {};
	const struct isis_rule *rule;
	u8 defaults = 0;
	u32 protocol;

	for (protocol = 0; protocol < ISIS_PROTOCOLS; protocol++)
		if (policy->redistributions[protocol] && protocol != RTPROT_KERNEL)
			__set_bit(protocol, protocols);
	if (policy->redistributions[RTPROT_STATIC]) {
		__set_bit(RTPROT_BOOT, protocols);
		__set_bit(PROTOCOL_FRR_STATIC, protocols);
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

/* Has all that @rule bears on looked at again. The levels @leaked are those before the change. */
static void rule_apply(struct isis_policy *policy, const struct isis_rule *rule, u32 leaked)
{
	if (rule->levels == ISIS_LEVELS_PROXY) {
		policy->ops->proxy_rule(policy->core, rule);
	} else if (leaked != leaked_levels(policy)) {
		isis_policy_review_leaks(policy);
	} else if (rule->kind == ISIS_RULE_LEAK || rule->kind == ISIS_RULE_SUMMARY) {
		isis_review_rule(policy, rule);
	} else {
		export_protocols(policy);
		isis_timer_soon(&policy->core->loop, &policy->local_timer);
	}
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
	u32 shortest = isis_rule_shortest(rule), longest = isis_rule_longest(rule);

	if (shortest < rule->prefix.len || shortest > longest ||
	    longest > isis_family_bits(rule->prefix.family))
		return isis_refuse(extack, -ERANGE,
				   "The rule needs prefix length <= ge <= le <= 32, or 128 for IPv6");
	if ((rule->kind == ISIS_RULE_LEAK || rule->kind == ISIS_RULE_SUMMARY) &&
	    rule->levels == ISIS_LEVELS_1_2)
		return isis_refuse(extack, -EINVAL, "This rule needs level 1 or level 2, not 1-2");
	if (rule->levels == ISIS_LEVELS_PROXY &&
	    ((rule->kind != ISIS_RULE_LEAK && rule->kind != ISIS_RULE_SUMMARY) || rule->tag))
		return isis_refuse(extack, -EINVAL,
				   "Only a summary, or a leak without a tag, can be for the proxy");
	if (rule->kind == ISIS_RULE_SUMMARY &&
	    (isis_prefix_is_host(&rule->prefix) || !isis_prefix_is_routable(&rule->prefix)))
		return isis_refuse(extack, -EINVAL,
				   "A summary cannot be a host route or an unroutable prefix");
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
	       (!(attrs & HAS_RANGE) || (isis_rule_shortest(a) == isis_rule_shortest(b) &&
					 isis_rule_longest(a) == isis_rule_longest(b))) &&
	       (!(attrs & HAS(PROTOCOL)) || a->protocol == b->protocol) &&
	       (!(attrs & HAS(TAG)) || a->kind != ISIS_RULE_LEAK || a->tag == b->tag);
}

static void rule_count(struct isis_policy *policy, const struct isis_rule *rule, int change)
{
	policy->rule_count += change;
	if (rule->deny)
		return;
	if (rule->kind == ISIS_RULE_LEAK && rule->levels == ISIS_LEVELS_1)
		policy->leaks_down += change;
	if (rule->kind == ISIS_RULE_REDISTRIBUTE)
		policy->redistributions[rule->protocol] += change;
}

static void rule_insert(struct isis_policy *policy, struct isis_rule *rule)
{
	rule->id = ++policy->last_rule_id;
	INIT_LIST_HEAD(&rule->dirty);
	list_add_tail(&rule->list, &policy->rules[rule->kind]);
	isis_rule_link(policy, rule);
	rule_count(policy, rule, 1);
}

static void rule_remove(struct isis_policy *policy, struct isis_rule *rule)
{
	list_del(&rule->dirty);
	list_del(&rule->list);
	isis_rule_unlink(policy, rule);
	rule_count(policy, rule, -1);
}

/* With @replace it takes the place of one rule of the same name, so nothing lapses between. */
int isis_rule_add(struct isis_policy *policy, const struct isis_rule *new, bool replace,
		  struct netlink_ext_ack *extack)
{
	int err = check_rule(isis_fib_config(policy->fib), new, extack);
	struct isis_rule *rule, *old = NULL;
	u32 leaked = leaked_levels(policy);

	if (err)
		return err;
	for (rule = isis_rule_first_like(policy, new); rule; rule = isis_rule_next_like(rule)) {
		if (!same_name(rule, new, U32_MAX))
			continue;
		if (!replace || old)
			return isis_refuse(extack, -EEXIST, "That rule already exists");
		old = rule;
	}
	if (policy->rule_count == RULES_MAX && !old)
		return isis_refuse(extack, -ENOSPC, "A router can have at most 4096 rules");
	rule = kmemdup(new, sizeof(*rule), ISIS_GFP);
	if (!rule)
		return -ENOMEM;

	if (old)
		rule_remove(policy, old);
	kfree(old);
	rule_insert(policy, rule);
	if (rule->kind == ISIS_RULE_SUMMARY)
		isis_summary_touch(policy, rule);
	rule_apply(policy, rule, leaked);
	return 0;
}

/* @found is NULL before the first rule that agrees, and an error after the second. */
static void note_if_named(struct isis_rule *rule, const struct isis_rule *pattern, u32 attrs,
			  struct isis_rule **found)
{
	if (same_name(rule, pattern, attrs) &&
	    (!pattern->levels || rule->levels == pattern->levels))
		*found = *found ? ERR_PTR(-ENOTUNIQ) : rule;
}

/* The only rule that agrees with @pattern in @attrs; NULL for none, an error for several. */
static struct isis_rule *single_out(struct isis_policy *policy, const struct isis_rule *pattern,
				    u32 attrs)
{
	struct isis_rule *rule, *found = NULL;

	if (attrs & HAS(PREFIX)) {
		rule = isis_rule_first_like(policy, pattern);
		for (; rule; rule = isis_rule_next_like(rule))
			note_if_named(rule, pattern, attrs, &found);
	} else {
		list_for_each_entry(rule, &policy->rules[pattern->kind], list)
			note_if_named(rule, pattern, attrs, &found);
	}
	return found;
}

int isis_rule_del(struct isis_policy *policy, const struct isis_rule *pattern,
		  struct netlink_ext_ack *extack)
{
	u32 leaked = leaked_levels(policy);
	struct isis_rule *rule;

	rule = single_out(policy, pattern, U32_MAX) ?: single_out(policy, pattern, pattern->given);
	if (!rule)
		return isis_refuse(extack, -ENOENT, "There is no such rule");
	if (IS_ERR(rule))
		return isis_refuse(extack, PTR_ERR(rule),
				   "Several rules match; give more parameters to select one");

	rule_remove(policy, rule);
	if (rule->kind == ISIS_RULE_SUMMARY && rule->levels != ISIS_LEVELS_PROXY) {
		list_add_tail(&rule->list, &policy->retired);
		isis_review_rule(policy, rule);
		return 0;
	}
	if (rule->kind == ISIS_RULE_SUMMARY)
		isis_summary_withdraw(policy, rule);
	rule_apply(policy, rule, leaked);
	kfree(rule);
	return 0;
}

void isis_rules_free(struct isis_policy *policy)
{
	struct isis_rule *rule, *next;
	int kind;

	for (kind = 0; kind < ISIS_POLICY_KINDS; kind++)
		list_splice(&policy->rules[kind], &policy->retired);
	list_for_each_entry_safe(rule, next, &policy->retired, list)
		kfree(rule);
}
