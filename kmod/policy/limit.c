// SPDX-License-Identifier: GPL-2.0
/* What is left out of our LSPs: past max-redistributed, or past the last fragment. */
#include "origin/internal.h"

/* Routes come in bursts, and the log is to have the count that a burst ends with. */
#define REPORT_DELAY_MS 1000

static void limits_changed(struct isis_origin *origin)
{
	isis_timer_reduce_ms(&origin->router->loop, &origin->limits.timer, REPORT_DELAY_MS);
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
void isis_limits_admit(struct isis_origin *origin, struct isis_route *route)
{
	u8 old = route->exported & (ISIS_ADMITTED | ISIS_WITHHELD), new = 0;
	u32 max = origin->router->config.max_redistributed ?: U32_MAX;
	struct isis_limits *limits = &origin->limits;

	limits->redistributed -= old == ISIS_ADMITTED;
	limits->withheld -= old == ISIS_WITHHELD;
	if (is_redistributed(route))
		new = limits->redistributed < max ? ISIS_ADMITTED : ISIS_WITHHELD;
	limits->redistributed += new == ISIS_ADMITTED;
	limits->withheld += new == ISIS_WITHHELD;
	route->exported ^= old ^ new;
	if (new != old && (limits->withheld || limits->withheld_logged))
		limits_changed(origin);
}

void isis_limits_set_omitted(struct isis_origin *origin, u32 omitted)
{
	if (omitted != origin->limits.omitted)
		limits_changed(origin);
	origin->limits.omitted = omitted;
}

void isis_limits_due(struct isis_timer *timer)
{
	struct isis_origin *origin = container_of(timer, struct isis_origin, limits.timer);
	u32 max = origin->router->config.max_redistributed;
	struct isis_limits *limits = &origin->limits;

	if (limits->omitted && limits->omitted != limits->omitted_logged)
		isis_log(origin->router, "256 fragments are full; %u entries are left out",
			 limits->omitted);
	limits->omitted_logged = limits->omitted;

	if (limits->withheld && limits->redistributed < max) {
		isis_locals_offer_withheld(origin, max - limits->redistributed);
		return;
	}
	if (limits->withheld && limits->withheld != limits->withheld_logged)
		isis_log(origin->router,
			 "max-redistributed is reached; %u of %u prefixes are left out",
			 limits->withheld, limits->withheld + limits->redistributed);
	limits->withheld_logged = limits->withheld;
}

u32 isis_origin_omitted(const struct isis_origin *origin)
{
	return origin->limits.omitted;
}

u32 isis_origin_withheld(const struct isis_origin *origin)
{
	return origin->limits.withheld;
}
