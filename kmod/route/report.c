// SPDX-License-Identifier: GPL-2.0
/*
 * What waits for the FIB: telling listeners of changed routes, and showing the
 * op "selected" the new distances of the routes that have followed a bundle.
 */
#include <linux/mm.h>

#include "core/memory.h"
#include "route/internal.h"

#define FIB_POLL_MS		5
/* While routes keep changing, reports have one step in so long. */
#define PATIENCE_MS		50
#define UNTOLD_FIRST		64
/* Listeners that fall farther behind are told that they have missed events. */
#define UNTOLD_MAX		262144
#define ROUTES_PER_LOOK		8	/* at the clock */

static void report_soon(struct isis_rib *rib)
{
	struct isis_reports *reports = &rib->reports;
	struct isis_loop *loop = &rib->core->loop;

	if (isis_timer_pending(&reports->timer))
		return;
	reports->last_step = loop->now;
	isis_timer_set_ms(loop, &reports->timer, FIB_POLL_MS);
}

static void stop_telling(struct isis_rib *rib)
{
	rib->reports.unheard = true;
	rib->ops->missed(rib->core);
}

static bool reserve_untold(struct isis_reports *reports)
{
	u32 capacity = 2 * reports->capacity ?: UNTOLD_FIRST;
	struct isis_route **grown;

	if (reports->count < reports->capacity)
		return true;
	if (capacity > UNTOLD_MAX)
		return false;
	grown = isis_array_grow(reports->untold, reports->count, capacity, sizeof(*grown));
	if (grown) {
		reports->untold = grown;
		reports->capacity = capacity;
	}
	return grown;
}

/* The route is kept until listeners were told of it, as it is by then. */
void isis_route_report(struct isis_rib *rib, struct isis_route *route)
{
	struct isis_reports *reports = &rib->reports;

	reports->unheard = false;
	if (route->untold || !rib->ops->watched(rib->core))
		return;
	if (!reserve_untold(reports)) {
		rib->ops->missed(rib->core);
		return;
	}
	route->untold = true;
	reports->untold[reports->count++] = route;
	report_soon(rib);
}

/* An SPF has changed the path to @advertiser, and its bonded routes were not selected. */
void isis_advertiser_report(struct isis_rib *rib, struct isis_advertiser *advertiser,
			    enum isis_family family, bool wanted)
{
	/* A dump may have shown the way that was never reported. */
	if (!wanted || advertiser->to_report & BIT(family))
		advertiser->unreported |= BIT(family);
	if (!wanted)
		return;
	rib->reports.unheard = false;
	advertiser->to_report |= BIT(family);
	if (list_empty(&advertiser->report_link))
		list_add_tail(&advertiser->report_link, &rib->reports.advertisers);
	report_soon(rib);
}

static void tell(struct isis_rib *rib, const struct isis_route *route)
{
	if (!rib->reports.unheard && !rib->ops->changed(rib->core, route))
		stop_telling(rib);
}

/* False if the step's time is up. */
static bool tell_untold(struct isis_rib *rib)
{
	struct isis_reports *reports = &rib->reports;
	struct isis_route *route;

	while (reports->told < reports->count) {
		route = reports->untold[reports->told++];
		route->untold = false;
		tell(rib, route);
		isis_route_free_if_unused(rib, route);
		if (!(reports->told % ROUTES_PER_LOOK) && isis_step_over(&rib->core->loop))
			return false;
	}
	kvfree(reports->untold);
	reports->untold = NULL;
	reports->capacity = 0;
	reports->count = 0;
	reports->told = 0;
	return true;
}

static void report_route(struct isis_rib *rib, struct isis_route *route, bool leaked)
{
	struct isis_choice best;

	if (route->stale)
		return;
	isis_route_best(rib, route, &best);
	if (leaked && !rib->ops->selected(rib->core, route, &best))
		isis_route_mark_stale(rib, route);
	else if (isis_route_is_news(route, &best) && !route->untold)
		tell(rib, route);
}

static void report_fragment(struct isis_rib *rib, const struct isis_fragment *fragment, bool leaked)
{
	const struct isis_reports *reports = &rib->reports;
	const struct isis_advert *advert;
	u8 family;

	for (advert = fragment->adverts; advert < fragment->adverts + fragment->advert_count;
	     advert++) {
		family = BIT(advert->route->fib.prefix.family);
		/* One that its rival leads has changed only if its bond broke. */
		if (!(reports->families & family) || advert->bond == ISIS_BOND_NONE ||
		    (advert->bond == ISIS_BOND_LEAD && !advert->bundled))
			continue;
		advert->route->changed |= !!(reports->untrusted & family);
		report_route(rib, advert->route, leaked);
	}
}

/* False if the step's time is up. What lingers is left to its withdrawal. */
static bool report_advertiser(struct isis_rib *rib, struct isis_advertiser *advertiser)
{
	bool leaked = rib->leaked_levels & BIT(advertiser->node.level);
	struct isis_reports *reports = &rib->reports;
	const struct isis_fragment *fragment;

	if (!reports->families) {
		reports->next_fragment = 0;
		reports->families = advertiser->to_report;
		reports->untrusted = advertiser->unreported;
		advertiser->unreported |= advertiser->to_report;
		advertiser->to_report = 0;
	}
	for (fragment = advertiser->fragments; fragment; fragment = fragment->next) {
		if (fragment->number < reports->next_fragment)
			continue;
		if (!leaked && reports->unheard)
			break;
		report_fragment(rib, fragment, leaked);
		reports->next_fragment = fragment->number + 1;
		if (fragment->next && isis_step_over(&rib->core->loop))
			return false;
	}
	if (!fragment && list_empty(&advertiser->lingering))
		advertiser->unreported &= ~reports->families | advertiser->to_report;
	reports->families = 0;
	list_del_init(&advertiser->report_link);
	/* It has moved again meanwhile. */
	if (advertiser->to_report)
		list_add_tail(&advertiser->report_link, &reports->advertisers);
	return !isis_step_over(&rib->core->loop);
}

void isis_advertiser_forget_reports(struct isis_rib *rib, struct isis_advertiser *advertiser)
{
	if (list_is_first(&advertiser->report_link, &rib->reports.advertisers))
		rib->reports.families = 0;
	list_del(&advertiser->report_link);
}

static bool must_wait(const struct isis_rib *rib)
{
	if (rib->topo->phase >= ISIS_SPF_RUNNING)
		return true;
	return (rib->stale.count || isis_spf_is_due(rib->topo) || isis_fib_busy(rib->fib)) &&
	       ktime_ms_delta(rib->core->loop.now, rib->reports.last_step) < PATIENCE_MS;
}

static bool report_advertisers(struct isis_rib *rib)
{
	struct isis_advertiser *first;

	while ((first = list_first_entry_or_null(&rib->reports.advertisers, struct isis_advertiser,
						 report_link)))
		if (!report_advertiser(rib, first))
			return false;
	return true;
}

/* Other routers forward by what we leak. So that goes first, and waits for the FIB only once. */
static void report_step(struct isis_timer *timer)
{
	struct isis_rib *rib = container_of(timer, struct isis_rib, reports.timer);
	struct isis_loop *loop = &rib->core->loop;

	if (must_wait(rib)) {
		isis_timer_set_ms(loop, timer, FIB_POLL_MS);
	} else if (rib->leaked_levels && !report_advertisers(rib)) {
		isis_timer_soon(loop, timer);
	} else {
		rib->reports.last_step = loop->now;
		if (!tell_untold(rib) || !report_advertisers(rib))
			isis_timer_soon(loop, timer);
	}
}

void isis_reports_init(struct isis_reports *reports)
{
	INIT_LIST_HEAD(&reports->advertisers);
	isis_timer_init(&reports->timer, report_step);
}
