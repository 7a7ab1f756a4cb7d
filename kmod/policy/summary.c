// SPDX-License-Identifier: GPL-2.0
/* Summaries: each is advertised while it has components. */
#include "policy/internal.h"

/* The next summary after @last, which may be NULL, that stands for @prefix. */
static struct isis_rule *next_summary(const struct isis_policy *policy, enum isis_level level,
				      const struct isis_prefix *prefix, struct isis_rule *last)
{
	if (!prefix->len)
		return NULL;
	do {
		last = last ? isis_rule_next_cover(policy, last) :
		       isis_rule_first_cover(policy, ISIS_RULE_SUMMARY, prefix, prefix->len - 1);
	} while (last && last->levels != BIT(level));
	return last;
}

bool isis_summary_covers(const struct isis_policy *policy, enum isis_level level,
			 const struct isis_prefix *prefix)
{
	return next_summary(policy, level, prefix, NULL);
}

const struct isis_rule *isis_summary_find(const struct isis_policy *policy, enum isis_level level,
					  const struct isis_prefix *prefix)
{
	const struct isis_rule like = {
		.given = BIT(ISIS_A_RULE_PREFIX),
		.kind = ISIS_RULE_SUMMARY,
		.prefix = *prefix,
	};
	struct isis_rule *summary = isis_rule_first_like(policy, &like);

	while (summary && summary->levels != BIT(level))
		summary = isis_rule_next_like(summary);
	return summary;
}

void isis_summary_touch(struct isis_policy *policy, struct isis_rule *summary)
{
	if (list_empty(&summary->dirty))
		list_add_tail(&summary->dirty, &policy->dirty_summaries);
	isis_timer_soon(&policy->core->loop, &policy->summary_timer);
}

/* The component @prefix has changed. */
void isis_summaries_touch(struct isis_policy *policy, enum isis_level level,
			  const struct isis_prefix *prefix)
{
	struct isis_rule *summary = NULL;

	while ((summary = next_summary(policy, level, prefix, summary)))
		isis_summary_touch(policy, summary);
}

void isis_summaries_touch_all(struct isis_policy *policy, enum isis_level level)
{
	struct isis_rule *summary;

	list_for_each_entry(summary, &policy->rules[ISIS_RULE_SUMMARY], list)
		if (summary->levels == BIT(level))
			isis_summary_touch(policy, summary);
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
	const struct isis_total total = isis_components_total(policy, __ffs(summary->levels),
							      &summary->prefix);
	struct isis_advert advert = {
		.levels = advertised_at(summary),
		.metric = total.metric,
		.flags = total.down ? ISIS_PREFIX_F_DOWN : 0,
	};

	summary->components = total.count;
	if (isis_rule_has(summary, ISIS_A_RULE_METRIC))
		advert.metric = summary->metric;
	summary->summary_metric = advert.metric;
	if (is_for_proxy(summary))
		policy->ops->proxy_summary(policy->core, &summary->prefix);
	if (summary->components)
		return isis_local_set(policy, local_kind(summary), &summary->prefix, &advert, 0);
	isis_summary_withdraw(policy, summary);
	return true;
}

/* Brings forward a step of the timer. Returns 1 if some are left, 0 if not, or -ENOMEM. */
int isis_summaries_update(struct isis_policy *policy)
{
	struct list_head *dirty = &policy->dirty_summaries;
	struct isis_loop *loop = &policy->core->loop;
	struct isis_rule *summary;

	isis_timer_cancel(loop, &policy->summary_timer);
	while ((summary = list_first_entry_or_null(dirty, struct isis_rule, dirty))) {
		if (!summary_update(policy, summary)) {
			isis_retry(policy->core, &policy->summary_timer);
			return -ENOMEM;
		}
		list_del_init(&summary->dirty);
		if (!list_empty(dirty) && isis_step_over(loop)) {
			isis_timer_soon(loop, &policy->summary_timer);
			return 1;
		}
	}
	return 0;
}

void isis_summaries_due(struct isis_timer *timer)
{
	isis_summaries_update(container_of(timer, struct isis_policy, summary_timer));
}
