// SPDX-License-Identifier: GPL-2.0
/* The part's life, and the news from above that it takes. */
#include "core/memory.h"
#include "policy/internal.h"

struct isis_policy *isis_policy_new(const struct isis_policy_config *config,
				    const struct isis_sr *sr, struct isis_lspset *own,
				    const struct isis_policy_ops *ops)
{
	struct isis_policy *policy = kmalloc(sizeof(*policy), ISIS_GFP);
	int i;

	if (!policy)
		return NULL;
	*policy = (struct isis_policy){ sr->core, config, sr->circuits, sr->rib, sr->fib, sr, own,
					ops };
	for (i = 0; i < ISIS_POLICY_KINDS; i++)
		INIT_LIST_HEAD(&policy->rules[i]);
	for (i = 0; i < ISIS_LOCAL_KINDS; i++)
		INIT_LIST_HEAD(&policy->locals[i]);
	INIT_LIST_HEAD(&policy->retired);
	INIT_LIST_HEAD(&policy->dirty_summaries);
	isis_timer_init(&policy->review_timer, isis_review_due);
	isis_timer_init(&policy->local_timer, isis_locals_update);
	isis_timer_init(&policy->summary_timer, isis_summaries_due);
	isis_timer_init(&policy->limits.timer, isis_limits_due);
	return policy;
}

void isis_policy_free(struct isis_policy *policy)
{
	int level;

	if (!policy)
		return;
	isis_locals_free(policy);
	for (level = 0; level <= ISIS_INTO_PROXY; level++)
		isis_components_clear(policy, level);
	isis_rules_free(policy);
	kfree(policy);
}

void isis_policy_reconfigure(struct isis_policy *policy, const struct isis_policy_config *old,
			     const struct isis_core_config *old_core)
{
	const struct isis_core_config *core = policy->core->config;

	if (core->system_id != old_core->system_id || core->levels != old_core->levels ||
	    core->metric_style != old_core->metric_style ||
	    core->multi_topology != old_core->multi_topology ||
	    core->overload != old_core->overload ||
	    policy->config->max_redistributed != old->max_redistributed)
		isis_policy_review_leaks(policy);
}

void isis_policy_addresses_changed(struct isis_policy *policy)
{
	isis_timer_soon(&policy->core->loop, &policy->local_timer);
}

const struct list_head *isis_policy_rules(const struct isis_policy *policy,
					  enum isis_rule_kind kind)
{
	return &policy->rules[kind];
}

/* Our own prefixes are about to change. */
bool isis_policy_busy(const struct isis_policy *policy)
{
	return isis_policy_settling(policy) || isis_timer_pending(&policy->local_timer) ||
	       isis_timer_pending(&policy->limits.timer);
}

/* A summary is about to change, or routes are yet to meet a new rule. */
bool isis_policy_settling(const struct isis_policy *policy)
{
	return isis_timer_pending(&policy->summary_timer) || policy->review.pending;
}
