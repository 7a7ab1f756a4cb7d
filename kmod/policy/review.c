// SPDX-License-Identifier: GPL-2.0
/* Having the routes that a rule covers selected again, once it has come or gone. */
#include "core/memory.h"
#include "policy/internal.h"

/* Widens @span to all that @rule can match, or stand for. */
void isis_span_add(struct isis_span *span, const struct isis_rule *rule)
{
	bool summary = rule->kind == ISIS_RULE_SUMMARY;
	struct isis_prefix first = rule->prefix, last = rule->prefix;
	unsigned int bit;

	first.len = isis_rule_shortest(rule) + summary;
	if (summary || isis_rule_longest(rule) > last.len) {
		for (bit = last.len; bit < isis_family_bits(last.family); bit++)
			last.addr[bit / 8] |= 0x80 >> bit % 8;
		last.len = bit;
	}
	if (!span->pending || isis_prefix_cmp(&first, &span->next) < 0)
		span->next = first;
	if (!span->pending || isis_prefix_cmp(&last, &span->last) > 0)
		span->last = last;
	span->pending = true;
}

/* False if the step is over first. */
static bool mark_routes(struct isis_policy *policy)
{
	struct isis_span *span = &policy->review;
	struct isis_route *route = isis_rib_seek(policy->rib, &span->next);

	while (route && isis_span_reaches(span, &route->fib.prefix)) {
		isis_rib_reselect(policy->rib, route);
		route = isis_route_next(route);
		if (route && isis_step_over(&policy->core->loop)) {
			span->next = route->fib.prefix;
			return false;
		}
	}
	span->pending = false;
	return true;
}

/* Routes are selected in order, so a summary that is deleted outlasts its components' return. */
void isis_review_due(struct isis_timer *timer)
{
	struct isis_policy *policy = container_of(timer, struct isis_policy, review_timer);
	struct isis_rule *summary, *next;

	if (!mark_routes(policy)) {
		isis_timer_soon(&policy->core->loop, timer);
		return;
	}
	list_for_each_entry_safe(summary, next, &policy->retired, list) {
		if (!isis_summary_find(policy, __ffs(summary->levels), &summary->prefix))
			isis_summary_withdraw(policy, summary);
		list_del(&summary->list);
		kfree(summary);
	}
}

/* It begins at once, so that small spans that are far apart do not become one. */
void isis_review_rule(struct isis_policy *policy, const struct isis_rule *rule)
{
	isis_span_add(&policy->review, rule);
	isis_timer_cancel(&policy->core->loop, &policy->review_timer);
	isis_review_due(&policy->review_timer);
}
