// SPDX-License-Identifier: GPL-2.0
/*
 * Finding rules by prefix. Those of a kind are sorted by prefix, then by rank, then
 * by selector. Rules that differ only in their selector are a group. Going backwards
 * from a prefix, the groups that cover it come in the order of their precedence.
 */
#include "policy/internal.h"

struct rule_key {
	struct isis_prefix prefix;
	u32 rank;
	u32 selector;
};

/* Where the rules without a prefix are kept. */
const struct isis_prefix isis_no_prefix = { ISIS_FAMILIES };

static struct isis_rule *rule_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct isis_rule, node);
}

static const struct isis_prefix *prefix_of(const struct isis_rule *rule)
{
	return isis_rule_has(rule, ISIS_A_RULE_PREFIX) ? &rule->prefix : &isis_no_prefix;
}

/* A redistribution sets its tag, and does not match it. */
static u32 selector_of(const struct isis_rule *rule)
{
	return rule->kind == ISIS_RULE_LEAK ? rule->tag : rule->protocol;
}

/*
 * The narrower range, then one that matches a tag, then a denial: the order of
 * addition is no matter. Never 0.
 */
static u32 rank_of(const struct isis_rule *rule)
{
	u32 shortest = isis_rule_shortest(rule), width = isis_rule_longest(rule) - shortest;
	bool tagged = rule->kind == ISIS_RULE_LEAK && rule->tag;

	return (U8_MAX - width) << 24 | tagged << 17 | rule->deny << 16 | shortest << 8 |
	       rule->levels;
}

static int prefix_cmp(const void *prefix, const struct rb_node *node)
{
	return isis_prefix_cmp(prefix, prefix_of(rule_of(node)));
}

static int key_cmp(const void *data, const struct rb_node *node)
{
	const struct isis_rule *rule = rule_of(node);
	const struct rule_key *key = data;
	int order = prefix_cmp(&key->prefix, node);

	if (order)
		return order;
	if (key->rank != rule->rank)
		return key->rank < rule->rank ? -1 : 1;
	return (key->selector > selector_of(rule)) - (key->selector < selector_of(rule));
}

static bool rule_less(struct rb_node *node, const struct rb_node *other)
{
	const struct isis_rule *rule = rule_of(node);
	const struct rule_key key = { *prefix_of(rule), rule->rank, selector_of(rule) };

	return key_cmp(&key, other) < 0;
}

void isis_rule_link(struct isis_policy *policy, struct isis_rule *rule)
{
	rule->rank = rank_of(rule);
	__set_bit(prefix_of(rule)->len, policy->index[rule->kind].lengths);
	rb_add(&rule->node, &policy->index[rule->kind].root, rule_less);
}

void isis_rule_unlink(struct isis_policy *policy, struct isis_rule *rule)
{
	struct isis_rule_index *index = &policy->index[rule->kind];

	rb_erase(&rule->node, &index->root);
	if (RB_EMPTY_ROOT(&index->root))
		bitmap_zero(index->lengths, ISIS_PREFIX_LENGTHS);
}

/* The first of the rules that have the kind and the prefix of @like. */
struct isis_rule *isis_rule_first_like(const struct isis_policy *policy,
				       const struct isis_rule *like)
{
	return rule_of(rb_find_first(prefix_of(like), &policy->index[like->kind].root, prefix_cmp));
}

struct isis_rule *isis_rule_next_like(struct isis_rule *rule)
{
	return rule_of(rb_next_match(prefix_of(rule), &rule->node, prefix_cmp));
}

static struct isis_rule *last_up_to(const struct rb_root *root, const struct rule_key *key)
{
	const struct rb_node *node = root->rb_node, *last = NULL;

	while (node) {
		if (key_cmp(key, node) < 0) {
			node = node->rb_left;
		} else {
			last = node;
			node = node->rb_right;
		}
	}
	return rule_of(last);
}

/* The length of the longest prefix that covers both. */
static unsigned int common_len(const struct isis_prefix *a, const struct isis_prefix *b)
{
	unsigned int len = min(a->len, b->len), i;

	for (i = 0; 8 * i < len; i++)
		if (a->addr[i] != b->addr[i])
			return min(len, 8 * i + 8 - fls(a->addr[i] ^ b->addr[i]));
	return len;
}

/* Cuts @key to the longest that a rule may have, up to @len. False if there is none. */
static bool shorten(const struct isis_rule_index *index, struct rule_key *key,
		    const struct isis_prefix *prefix, unsigned int len)
{
	unsigned int used = find_last_bit(index->lengths, len + 1);

	if (used > len)
		return false;
	isis_prefix_set(&key->prefix, prefix->family, prefix->addr, used);
	key->rank = U32_MAX;
	key->selector = U32_MAX;
	return true;
}

/* A cover that sorts before some other rule covers that rule too, so each miss shortens @key. */
static struct isis_rule *last_cover(const struct isis_rule_index *index, struct rule_key *key)
{
	const struct isis_prefix *found;
	struct isis_rule *rule;
	unsigned int len;

	do {
		rule = last_up_to(&index->root, key);
		if (!rule || prefix_of(rule)->family != key->prefix.family)
			return NULL;
		found = prefix_of(rule);
		len = common_len(found, &key->prefix);
		if (len == found->len)
			return rule;
	} while (shorten(index, key, found, len));
	return NULL;
}

/* A rule of the foremost group whose prefix covers @prefix, and is at most @len long. */
struct isis_rule *isis_rule_first_cover(const struct isis_policy *policy, enum isis_rule_kind kind,
					const struct isis_prefix *prefix, unsigned int len)
{
	const struct isis_rule_index *index = &policy->index[kind];
	struct rule_key key;

	return shorten(index, &key, prefix, len) ? last_cover(index, &key) : NULL;
}

struct isis_rule *isis_rule_next_cover(const struct isis_policy *policy,
				       const struct isis_rule *group)
{
	struct rule_key key = { *prefix_of(group), group->rank - 1, U32_MAX };

	return last_cover(&policy->index[group->kind], &key);
}

/* The rule in the group of @group that has this tag or protocol. */
const struct isis_rule *isis_rule_select(const struct isis_policy *policy,
					 const struct isis_rule *group, u32 selector)
{
	const struct rule_key key = { *prefix_of(group), group->rank, selector };

	if (selector_of(group) == selector)
		return group;
	return rule_of(rb_find(&key, &policy->index[group->kind].root, key_cmp));
}
