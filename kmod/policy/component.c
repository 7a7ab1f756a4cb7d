// SPDX-License-Identifier: GPL-2.0
/*
 * The longer prefixes that summaries are advertised in place of. Each node of their
 * tree has the total of its subtree, so no summary has to walk its components.
 */
#include <linux/rbtree_augmented.h>

#include "core/memory.h"
#include "policy/internal.h"

struct component {
	struct rb_node node;
	struct isis_prefix prefix;
	struct isis_total own;
	struct isis_total subtree;
};

static struct component *component_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct component, node);
}

static void total_add(struct isis_total *total, const struct isis_total *more)
{
	total->count += more->count;
	total->metric = min(total->metric, more->metric);
	total->down |= more->down;
}

static void total_add_subtree(struct isis_total *total, const struct rb_node *node)
{
	if (node)
		total_add(total, &component_of(node)->subtree);
}

static void subtree_compute(struct rb_node *node)
{
	struct component *component = component_of(node);

	component->subtree = component->own;
	total_add_subtree(&component->subtree, node->rb_left);
	total_add_subtree(&component->subtree, node->rb_right);
}

static void subtree_propagate(struct rb_node *node, struct rb_node *stop)
{
	for (; node != stop; node = rb_parent(node))
		subtree_compute(node);
}

static void subtree_copy(struct rb_node *old, struct rb_node *new)
{
	component_of(new)->subtree = component_of(old)->subtree;
}

static void subtree_rotate(struct rb_node *old, struct rb_node *new)
{
	subtree_copy(old, new);
	subtree_compute(old);
}

static const struct rb_augment_callbacks subtree_callbacks = {
	.propagate = subtree_propagate,
	.copy = subtree_copy,
	.rotate = subtree_rotate,
};

static int component_cmp(const void *prefix, const struct rb_node *node)
{
	return isis_prefix_cmp(prefix, &component_of(node)->prefix);
}

/* False without memory. */
bool isis_component_set(struct isis_policy *policy, enum isis_level level,
			const struct isis_prefix_reach *reach)
{
	const struct isis_total own = { 1, reach->metric, reach->flags & ISIS_PREFIX_F_DOWN };
	struct rb_root *root = &policy->components[level];
	struct rb_node **link = &root->rb_node, *parent = NULL;
	struct component *component;
	int order;

	while (*link && (order = component_cmp(&reach->prefix, *link))) {
		parent = *link;
		link = order < 0 ? &parent->rb_left : &parent->rb_right;
	}
	component = component_of(*link);
	if (component) {
		if (component->own.metric == own.metric && component->own.down == own.down)
			return true;
		component->own = own;
		subtree_propagate(&component->node, NULL);
	} else {
		component = kmalloc(sizeof(*component), ISIS_GFP);
		if (!component)
			return false;
		component->prefix = reach->prefix;
		component->own = own;
		rb_link_node(&component->node, parent, link);
		subtree_propagate(&component->node, NULL);
		rb_insert_augmented(&component->node, root, &subtree_callbacks);
	}
	isis_summaries_touch(policy, level, &reach->prefix);
	return true;
}

void isis_component_unset(struct isis_policy *policy, enum isis_level level,
			  const struct isis_prefix *prefix)
{
	struct rb_node *node = rb_find(prefix, &policy->components[level], component_cmp);

	if (!node)
		return;
	rb_erase_augmented(node, &policy->components[level], &subtree_callbacks);
	kfree(component_of(node));
	isis_summaries_touch(policy, level, prefix);
}

void isis_components_clear(struct isis_policy *policy, enum isis_level level)
{
	struct component *component, *next;

	if (RB_EMPTY_ROOT(&policy->components[level]))
		return;
	rbtree_postorder_for_each_entry_safe(component, next, &policy->components[level], node)
		kfree(component);
	policy->components[level] = RB_ROOT;
	isis_summaries_touch_all(policy, level);
}

/* The components of a summary are one run of the tree. */
static int run_cmp(const void *summary, const struct rb_node *node)
{
	int order = component_cmp(summary, node);

	if (order >= 0)
		return 1;
	return isis_prefix_covers(summary, &component_of(node)->prefix) ? 0 : -1;
}

/* @node is on one side of a node of the run. So is all that lies between the two. */
static void total_add_side(struct isis_total *total, const struct isis_prefix *summary,
			   const struct rb_node *node, bool left)
{
	const struct rb_node *inner, *outer;

	while (node) {
		inner = left ? node->rb_right : node->rb_left;
		outer = left ? node->rb_left : node->rb_right;
		if (run_cmp(summary, node)) {
			node = inner;
			continue;
		}
		total_add(total, &component_of(node)->own);
		total_add_subtree(total, inner);
		node = outer;
	}
}

struct isis_total isis_components_total(const struct isis_policy *policy, enum isis_level level,
					const struct isis_prefix *summary)
{
	const struct rb_node *top = rb_find(summary, &policy->components[level], run_cmp);
	struct isis_total total = { .metric = U32_MAX };

	if (top) {
		total = component_of(top)->own;
		total_add_side(&total, summary, top->rb_left, true);
		total_add_side(&total, summary, top->rb_right, false);
	}
	return total;
}
