// SPDX-License-Identifier: GPL-2.0
/* Summaries, and the longer prefixes that each is advertised in place of. */
#include "core/memory.h"
#include "policy/internal.h"

struct component {
	struct rb_node node;
	struct isis_prefix prefix;
	bool down;
	u32 metric;
};

static struct component *component_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct component, node);
}

static bool stands_for(const struct isis_rule *summary, enum isis_level level,
		       const struct isis_prefix *prefix)
{
	return summary->levels == BIT(level) && prefix->len > summary->prefix.len &&
	       isis_prefix_covers(&summary->prefix, prefix);
}

bool isis_summary_covers(const struct isis_policy *policy, enum isis_level level,
			 const struct isis_prefix *prefix)
{
	const struct isis_rule *summary;

	list_for_each_entry(summary, &policy->rules[ISIS_RULE_SUMMARY], list)
		if (stands_for(summary, level, prefix))
			return true;
	return false;
}

static void component_changed(struct isis_policy *policy, enum isis_level level,
			      const struct isis_prefix *prefix)
{
	struct isis_rule *summary;

	list_for_each_entry(summary, &policy->rules[ISIS_RULE_SUMMARY], list)
		summary->dirty |= stands_for(summary, level, prefix);
	isis_timer_soon(&policy->core->loop, &policy->summary_timer);
}

static int component_cmp(const void *prefix, const struct rb_node *node)
{
	return isis_prefix_cmp(prefix, &component_of(node)->prefix);
}

static bool component_less(struct rb_node *a, const struct rb_node *b)
{
	return component_cmp(&component_of(a)->prefix, b) < 0;
}

bool isis_component_set(struct isis_policy *policy, enum isis_level level,
			const struct isis_prefix_reach *reach)
{
	struct rb_root *root = &policy->components[level];
	struct component *component = component_of(rb_find(&reach->prefix, root, component_cmp));
	bool down = reach->flags & ISIS_PREFIX_F_DOWN;

	if (component && component->metric == reach->metric && component->down == down)
		return true;
	if (!component) {
		component = kmalloc(sizeof(*component), ISIS_GFP);
		if (!component)
			return false;
		component->prefix = reach->prefix;
		rb_add(&component->node, root, component_less);
	}
	component->metric = reach->metric;
	component->down = down;
	component_changed(policy, level, &reach->prefix);
	return true;
}

void isis_component_unset(struct isis_policy *policy, enum isis_level level,
			  const struct isis_prefix *prefix)
{
	struct rb_node *node = rb_find(prefix, &policy->components[level], component_cmp);

	if (!node)
		return;
	rb_erase(node, &policy->components[level]);
	kfree(component_of(node));
	component_changed(policy, level, prefix);
}

/* The components of a summary are one run of the tree. */
static int summary_cmp(const void *data, const struct rb_node *node)
{
	const struct isis_rule *summary = data;

	if (stands_for(summary, __ffs(summary->levels), &component_of(node)->prefix))
		return 0;
	return component_cmp(&summary->prefix, node) ?: 1;
}

/*
 * A summary of the Proxy LSP is one of ours at level 2 as well. So the area sends
 * us what no component matches, and we discard it.
 */
static bool is_for_proxy(const struct isis_rule *summary)
{
	return summary->levels == ISIS_LEVELS_PROXY;
}

static enum isis_local_kind local_kind(const struct isis_rule *summary)
{
	return is_for_proxy(summary) ? ISIS_LOCAL_PROXY_SUMMARY : ISIS_LOCAL_SUMMARY;
}

static u32 advertised_at(const struct isis_rule *summary)
{
	return is_for_proxy(summary) ? ISIS_LEVELS_2 : summary->levels;
}

void isis_summary_withdraw(struct isis_policy *policy, const struct isis_rule *summary)
{
	isis_local_unset(policy, local_kind(summary), &summary->prefix, advertised_at(summary));
}

/* RFC 5302 2: what stands for a prefix that came down must not go back up either. */
static bool summary_update(struct isis_policy *policy, struct isis_rule *summary)
{
	struct isis_advert advert = { .levels = advertised_at(summary), .metric = U32_MAX };
	struct rb_node *node;

	summary->components = 0;
	rb_for_each(node, summary, &policy->components[__ffs(summary->levels)], summary_cmp) {
		advert.metric = min(advert.metric, component_of(node)->metric);
		advert.flags |= component_of(node)->down ? ISIS_PREFIX_F_DOWN : 0;
		summary->components++;
	}
	if (isis_rule_has(summary, ISIS_A_RULE_METRIC))
		advert.metric = summary->metric;
	summary->summary_metric = advert.metric;
	if (summary->components)
		return isis_local_set(policy, local_kind(summary), &summary->prefix, &advert, 0);
	isis_summary_withdraw(policy, summary);
	return true;
}

/* Brings forward what the timer would do. */
void isis_summaries_update(struct isis_policy *policy)
{
	struct isis_rule *summary;

	isis_timer_cancel(&policy->core->loop, &policy->summary_timer);
	list_for_each_entry(summary, &policy->rules[ISIS_RULE_SUMMARY], list) {
		if (summary->dirty && !summary_update(policy, summary))
			isis_retry(policy->core, &policy->summary_timer);
		else
			summary->dirty = false;
	}
}

void isis_summaries_due(struct isis_timer *timer)
{
	isis_summaries_update(container_of(timer, struct isis_policy, summary_timer));
}

void isis_components_clear(struct isis_policy *policy, enum isis_level level)
{
	struct component *component, *next;
	struct isis_rule *summary;

	if (RB_EMPTY_ROOT(&policy->components[level]))
		return;
	rbtree_postorder_for_each_entry_safe(component, next, &policy->components[level], node)
		kfree(component);
	policy->components[level] = RB_ROOT;
	list_for_each_entry(summary, &policy->rules[ISIS_RULE_SUMMARY], list)
		summary->dirty = true;
	isis_timer_soon(&policy->core->loop, &policy->summary_timer);
}
