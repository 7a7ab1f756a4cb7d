// SPDX-License-Identifier: GPL-2.0
/* The operator's rules: checking, keeping and matching them. */
#include <linux/rtnetlink.h>

#include "core/memory.h"
#include "origin/internal.h"

#define RULES_MAX 4096
/* The routes of FRR's staticd, which its package has ip(8) print as "static". */
#define PROTOCOL_FRR_STATIC 196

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

const struct list_head *isis_origin_rules(const struct isis_origin *origin,
					  enum isis_rule_kind kind)
{
	return &origin->rules[kind];
}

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
static bool tag_matches(const struct isis_origin *origin, const struct isis_rule *rule,
			const struct isis_advert *advert)
{
	u32 tags[ISIS_TAGS_MAX], count;

	if (rule->kind != ISIS_RULE_LEAK || !rule->tag)
		return true;
	if (!advert)
		return !rule->deny;
	count = isis_advert_tags(origin->router->rib, advert, tags);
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

const struct isis_rule *isis_rule_match(const struct isis_origin *origin, enum isis_rule_kind kind,
					const struct isis_match *match)
{
	const struct isis_rule *rule, *best = NULL;

	list_for_each_entry(rule, &origin->rules[kind], list)
		if (rule->levels & BIT(match->level) &&
		    protocol_matches(rule->protocol, match->protocol) &&
		    prefix_matches(rule, match->prefix) &&
		    (!best || specificity(rule) > specificity(best)) &&
		    tag_matches(origin, rule, match->advert))
			best = rule;
	return best;
}

static u32 leaked_levels(const struct isis_origin *origin)
{
	const struct isis_rule *rule;
	u32 levels = ISIS_LEVELS_1;

	if (origin->router->config.levels != ISIS_LEVELS_1_2)
		return 0;
	list_for_each_entry(rule, &origin->rules[ISIS_RULE_LEAK], list)
		if (rule->levels == ISIS_LEVELS_1 && !rule->deny)
			levels |= ISIS_LEVELS_2;
	return levels;
}

static void export_protocols(struct isis_origin *origin)
{
	DECLARE_BITMAP(protocols, ISIS_PROTOCOLS) = {};
	const struct isis_rule *rule;
	u8 defaults = 0;

	list_for_each_entry(rule, &origin->rules[ISIS_RULE_REDISTRIBUTE], list) {
		if (rule->deny || rule->protocol == RTPROT_KERNEL)
			continue;
		__set_bit(rule->protocol, protocols);
		if (rule->protocol == RTPROT_STATIC) {
			__set_bit(RTPROT_BOOT, protocols);
			__set_bit(PROTOCOL_FRR_STATIC, protocols);
		}
	}
	list_for_each_entry(rule, &origin->rules[ISIS_RULE_DEFAULT], list)
		if (rule->conditional)
			defaults |= BIT(rule->prefix.family);
	origin->kernel_defaults &= defaults;
	isis_fib_export(origin->router->fib, protocols, defaults);
}

/* Has everything that rules of @kind bear on looked at again. */
void isis_rules_apply(struct isis_origin *origin, enum isis_rule_kind kind)
{
	struct isis_router *router = origin->router;

	if (kind == ISIS_RULE_LEAK || kind == ISIS_RULE_SUMMARY || kind == ISIS_RULE_SID)
		isis_rib_reselect_all(router->rib, leaked_levels(origin));
	if (kind == ISIS_RULE_SUMMARY)
		isis_timer_soon(&router->loop, &origin->summary_timer);
	if (kind == ISIS_RULE_REDISTRIBUTE || kind == ISIS_RULE_DEFAULT)
		export_protocols(origin);
	if (kind == ISIS_RULE_REDISTRIBUTE || kind == ISIS_RULE_DEFAULT)
		isis_timer_soon(&router->loop, &origin->local_timer);
	if (kind == ISIS_RULE_CAPABILITY)
		isis_origin_refresh(origin);
}

/* Whether the rules can live with the router's new settings. */
int isis_rules_check(const struct isis_origin *origin, const struct isis_config *config,
		     struct netlink_ext_ack *extack)
{
	const struct isis_rule *rule;

	list_for_each_entry(rule, &origin->rules[ISIS_RULE_REDISTRIBUTE], list)
		if (protocol_matches(rule->protocol, config->route_protocol))
			return isis_refuse(extack, -EINVAL,
					   "That route-protocol is redistributed; delete the rule first");
	return 0;
}

static int check_attributes(const struct isis_rule *rule, struct netlink_ext_ack *extack)
{
	const struct grammar *grammar = &grammars[rule->kind];

	if (rule->given & ~(HAS(KIND) | grammar->required | grammar->optional))
		return isis_refuse(extack, -EINVAL,
				   "An attribute does not go with this kind of rule");
	if (rule->kind != ISIS_RULE_DEFAULT && hweight32(rule->given & HAS_PREFIX) == 1)
		return isis_refuse(extack, -EINVAL, "A prefix needs its address and its length");
	if (rule->given & HAS_RANGE && !(rule->given & HAS_PREFIX))
		return isis_refuse(extack, -EINVAL, "ge and le need a prefix");
	return 0;
}

static int check_rule(const struct isis_config *config, const struct isis_rule *rule,
		      struct netlink_ext_ack *extack)
{
	if (grammars[rule->kind].required & ~rule->given)
		return isis_refuse(extack, -EINVAL, "The rule lacks an attribute that it needs");
	if (shortest(rule) < rule->prefix.len || shortest(rule) > longest(rule) ||
	    longest(rule) > isis_family_bits(rule->prefix.family))
		return isis_refuse(extack, -ERANGE,
				   "The prefix's length, ge and le must rise, up to the address's size");
	if ((rule->kind == ISIS_RULE_LEAK || rule->kind == ISIS_RULE_SUMMARY) &&
	    rule->levels == ISIS_LEVELS_1_2)
		return isis_refuse(extack, -EINVAL, "This rule is for one level");
	if (rule->kind == ISIS_RULE_SUMMARY &&
	    (isis_prefix_is_host(&rule->prefix) || !isis_prefix_is_routable(&rule->prefix)))
		return isis_refuse(extack, -EINVAL, "No route can be a component of that summary");
	if (rule->kind == ISIS_RULE_DEFAULT && rule->prefix.len)
		return isis_refuse(extack, -EINVAL, "A default route has a prefix length of 0");
	if (rule->php && rule->explicit_null)
		return isis_refuse(extack, -EINVAL, "explicit-null needs php off");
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
	if (attrs & HAS(VALUE) && !isis_cursor_equal(isis_cursor_of(a->value, a->value_len),
						     isis_cursor_of(b->value, b->value_len)))
		return false;
	return (!(attrs & HAS(LEVELS)) || a->levels == b->levels || a->levels & b->levels) &&
	       (!(attrs & HAS_RANGE) || (shortest(a) == shortest(b) && longest(a) == longest(b))) &&
	       (!(attrs & HAS(PROTOCOL)) || a->protocol == b->protocol) &&
	       (!(attrs & HAS(TAG)) || a->kind != ISIS_RULE_LEAK || a->tag == b->tag) &&
	       (!(attrs & HAS(TYPE)) || a->type == b->type) &&
	       (!(attrs & HAS(SCOPE)) || a->scope == b->scope);
}

static void rule_free(struct isis_origin *origin, struct isis_rule *rule)
{
	list_del(&rule->list);
	kfree(rule);
	origin->rule_count--;
}

/* With @replace it takes the place of one rule of the same name, so nothing lapses between. */
int isis_rule_add(struct isis_origin *origin, const struct isis_rule *new, bool replace,
		  bool force, struct netlink_ext_ack *extack)
{
	const struct isis_label_block *srgb = &origin->router->config.srgb;
	int err = check_attributes(new, extack) ?: check_rule(&origin->router->config, new, extack);
	struct isis_rule *rule, *old = NULL;

	if (err)
		return err;
	list_for_each_entry(rule, &origin->rules[new->kind], list) {
		if (same_name(rule, new, U32_MAX)) {
			if (!replace || old)
				return isis_refuse(extack, -EEXIST, "There is such a rule already");
			old = rule;
		} else if (new->kind == ISIS_RULE_SID && rule->index == new->index) {
			return isis_refuse(extack, -EEXIST,
					   "Another prefix of ours has that index");
		}
	}
	if (new->kind == ISIS_RULE_SID && new->index > srgb->last - srgb->first && !force)
		return isis_refuse(extack, -ERANGE, "The index lies outside the srgb");
	if (origin->rule_count == RULES_MAX && !old)
		return isis_refuse(extack, -ENOSPC, "A router can have 4096 rules");
	rule = kmemdup(new, sizeof(*rule), ISIS_GFP);
	if (!rule)
		return -ENOMEM;

	if (old)
		rule_free(origin, old);
	rule->id = ++origin->last_rule_id;
	rule->dirty = true;
	list_add_tail(&rule->list, &origin->rules[rule->kind]);
	origin->rule_count++;
	isis_rules_apply(origin, rule->kind);
	return 0;
}

/* The only rule that agrees with @pattern in @attrs; NULL for none, an error for several. */
static struct isis_rule *single_out(struct isis_origin *origin, const struct isis_rule *pattern,
				    u32 attrs)
{
	struct isis_rule *rule, *found = NULL;

	list_for_each_entry(rule, &origin->rules[pattern->kind], list) {
		if (!same_name(rule, pattern, attrs) ||
		    (pattern->levels && rule->levels != pattern->levels))
			continue;
		if (found)
			return ERR_PTR(-ENOTUNIQ);
		found = rule;
	}
	return found;
}

int isis_rule_del(struct isis_origin *origin, const struct isis_rule *pattern,
		  struct netlink_ext_ack *extack)
{
	int err = check_attributes(pattern, extack);
	struct isis_rule *rule;

	if (err)
		return err;
	rule = single_out(origin, pattern, U32_MAX) ?: single_out(origin, pattern, pattern->given);
	if (!rule)
		return isis_refuse(extack, -ENOENT, "There is no such rule");
	if (IS_ERR(rule))
		return isis_refuse(extack, PTR_ERR(rule),
				   "Several rules match; say more of the one");

	if (rule->kind == ISIS_RULE_SUMMARY)
		isis_local_unset(origin, ISIS_LOCAL_SUMMARY, &rule->prefix, rule->levels);
	rule_free(origin, rule);
	isis_rules_apply(origin, pattern->kind);
	return 0;
}

void isis_rules_free(struct isis_origin *origin)
{
	struct isis_rule *rule, *next;
	int kind;

	for (kind = 0; kind < ISIS_RULE_KINDS; kind++)
		list_for_each_entry_safe(rule, next, &origin->rules[kind], list)
			rule_free(origin, rule);
}
