// SPDX-License-Identifier: GPL-2.0
/* What max-redistributed leaves out of our LSPs. */
#include "policy/internal.h"

/* Routes come in bursts, and the log is to have the count that a burst ends with. */
#define REPORT_DELAY_MS 1000

static void limits_changed(struct isis_policy *policy)
{
	isis_timer_reduce_ms(&policy->core->loop, &policy->limits.timer, REPORT_DELAY_MS);
}

static bool is_redistributed(const struct isis_route *route)
{
	const struct isis_advert *advert;

	hlist_for_each_entry(advert, &route->adverts, link)
		if (advert->source == ISIS_SOURCE_REDISTRIBUTED)
			return true;
	return false;
}

/* Before each export. A prefix that is advertised keeps its place, unless the limit falls. */
void isis_limits_admit(struct isis_policy *policy, struct isis_route *route)
{
	u8 old = route->exported & (ISIS_ADMITTED | ISIS_WITHHELD), new = 0;
	u32 max = policy->config->max_redistributed ?: U32_MAX;
	struct isis_limits *limits = &policy->limits;

	limits->redistributed -= old == ISIS_ADMITTED;
	limits->withheld -= old == ISIS_WITHHELD;
	if (is_redistributed(route))
		new = limits->redistributed < max ? ISIS_ADMITTED : ISIS_WITHHELD;
	limits->redistributed += new == ISIS_ADMITTED;
	limits->withheld += new == ISIS_WITHHELD;
	route->exported ^= old ^ new;
	if (new != old && (limits->withheld || limits->withheld_logged))
		limits_changed(policy);
}

void isis_limits_due(struct isis_timer *timer)
{
	struct isis_policy *policy = container_of(timer, struct isis_policy, limits.timer);
	u32 max = policy->config->max_redistributed;
	struct isis_limits *limits = &policy->limits;

	if (limits->withheld && limits->redistributed < max) {
		isis_locals_offer_withheld(policy, max - limits->redistributed);
		return;
	}
	if (limits->withheld && limits->withheld != limits->withheld_logged)
		isis_log(policy->core,
			 "max-redistributed is reached; %u of %u prefixes are left out",
			 limits->withheld, limits->withheld + limits->redistributed);
	limits->withheld_logged = limits->withheld;
}

u32 isis_policy_withheld(const struct isis_policy *policy)
{
	return policy->limits.withheld;
}
