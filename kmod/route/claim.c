// SPDX-License-Identifier: GPL-2.0
/*
 * What a claim of ours yields to. A summary, a default route and a backup are
 * all advertised for want of something better, and another router may pass the
 * claim back to us, or make the same one. Neither is a real route.
 */
#include "route/internal.h"
#include "wire/reach.h"

/*
 * Nothing on the wire tells a backup from a primary. So of two routers that each
 * have a backup, one yields soon, and the other waits long enough to see that.
 * Where they disagree on which is which, the jitter parts them.
 */
#define YIELD_SOON_MS		750
#define YIELD_SOON_JITTER	66	/* percent, as is the next */
#define YIELD_LATE_MS		4000
#define YIELD_LATE_JITTER	35
/* For a border that is cut off from us to notice that, and to stop leaking our backup. */
#define YIELD_CUT_OFF_MS	10000

static enum isis_family family_of(const struct isis_advert *advert)
{
	return advert->route->fib.prefix.family;
}

/*
 * Whether it may be a level-1 route of @source_metric, or more, that went up.
 * Without the flags of RFC 7794 only its metric can say that it is not.
 */
bool isis_advert_may_be_leaked(const struct isis_advert *advert, u32 source_metric)
{
	if (advert->has_flags)
		return advert->flags & ISIS_PREFIX_F_READVERTISED;
	return advert->metric > source_metric || advert->metric == ISIS_NARROW_METRIC_MAX;
}

/* The advertiser at the other level, if both levels reach it: it is a border of our area. */
static const struct isis_advertiser *as_border(const struct isis_rib *rib,
					       const struct isis_advert *advert)
{
	const struct isis_advertiser *twin;

	twin = isis_advertiser_twin(rib, advert->fragment->advertiser);
	return twin && twin->way[family_of(advert)].distance != ISIS_UNREACHABLE ? twin : NULL;
}

static bool originates_default(const struct isis_advertiser *advertiser, enum isis_family family)
{
	const struct isis_fragment *fragment;

	for (fragment = advertiser->fragments; fragment; fragment = fragment->next)
		if (fragment->defaults & BIT(family))
			return true;
	return false;
}

/* A border's default for level 1 alone. What follows it, the border sends on at level 2. */
static bool leads_to_level_2(const struct isis_rib *rib, const struct isis_advert *advert)
{
	const struct isis_advertiser *border = as_border(rib, advert);

	return border && !(advert->flags & (ISIS_PREFIX_F_DOWN | ISIS_PREFIX_F_EXTERNAL)) &&
	       !originates_default(border, family_of(advert));
}

/*
 * Where a border's level-1 default leads to level 2, every border has to prefer
 * level 2. By RFC 5302 3.2 one on the way there would send the packets back.
 */
static void read_defaults(const struct isis_rib *rib, const struct isis_route *route,
			  struct isis_situation *situation)
{
	bool to_level_2 = situation->claimed == ISIS_LEVELS_1;
	const struct isis_advert *advert;

	situation->default_leaked_up = rib->ops->may_leak_up(rib->core, &route->fib.prefix);
	hlist_for_each_entry(advert, &route->adverts, link) {
		if (advert->source != ISIS_SOURCE_LSP ||
		    !isis_way_exists(&advert->fragment->advertiser->way[family_of(advert)]))
			continue;
		if (advert->levels == ISIS_LEVELS_1)
			to_level_2 = to_level_2 || leads_to_level_2(rib, advert);
		else if (isis_advert_may_be_leaked(advert, 0) && as_border(rib, advert))
			situation->default_leaked_up = true;
	}
	if (to_level_2)
		situation->overriding = situation->claimed & ISIS_LEVELS_2 ? 0 : ISIS_LEVELS_2;
}

void isis_claims_read(const struct isis_rib *rib, const struct isis_route *route,
		      struct isis_situation *situation)
{
	const struct isis_advert *advert;
	bool came_down = false, must_yield = false;

	situation->own_metric = U32_MAX;
	hlist_for_each_entry(advert, &route->adverts, link) {
		if (advert->floating) {
			situation->backed_up |= advert->levels;
			must_yield |= isis_own_advert_of(advert)->must_yield;
		} else if (advert->source == ISIS_SOURCE_SUMMARY ||
			   advert->source == ISIS_SOURCE_DEFAULT) {
			situation->claimed |= advert->levels;
			came_down |= advert->flags & ISIS_PREFIX_F_DOWN;
		} else {
			continue;
		}
		if (advert->levels & ISIS_LEVELS_1)
			situation->own_metric = min(situation->own_metric, advert->metric);
	}
	/* A backup that is found while we forward by a learnt route has yielded already. */
	situation->holding = situation->backed_up && !must_yield &&
			     !isis_hopset_nexthop(isis_fib_route_hops(&route->fib), 0);

	/* A claim yields only to what the routers on the way prefer to it too. */
	if (situation->claimed == ISIS_LEVELS_2)
		situation->overriding = ISIS_LEVELS_1;
	else if (situation->claimed == ISIS_LEVELS_1 && came_down)
		situation->overriding = ISIS_LEVELS_1_2;
	if (!route->fib.prefix.len && rib->core->config->levels == ISIS_LEVELS_1_2)
		read_defaults(rib, route, situation);
}

static bool may_be_our_backup(const struct isis_advert *advert,
			      const struct isis_situation *situation)
{
	return advert->levels == ISIS_LEVELS_2 && situation->backed_up & ISIS_LEVELS_1 &&
	       isis_advert_may_be_leaked(advert, situation->own_metric);
}

/* Whether it may be our own backup, back from the other level. */
bool isis_advert_is_echo(const struct isis_rib *rib, const struct isis_advert *advert,
			 const struct isis_situation *situation)
{
	if (advert->levels == ISIS_LEVELS_1)
		return situation->backed_up & ISIS_LEVELS_2 && advert->flags & ISIS_PREFIX_F_DOWN;
	return may_be_our_backup(advert, situation) && as_border(rib, advert);
}

/* Whether it is a real route that beats our summary or default, and those of other borders. */
bool isis_advert_overrides(const struct isis_rib *rib, const struct isis_advert *advert,
			   const struct isis_situation *situation)
{
	if (!(advert->levels & situation->overriding) || advert->source != ISIS_SOURCE_LSP ||
	    advert->flags & ISIS_PREFIX_F_DOWN)
		return false;
	/* Two areas that each leak a default up must not follow each other's. */
	return advert->levels == ISIS_LEVELS_1 || !situation->default_leaked_up ||
	       !isis_advert_may_be_leaked(advert, 0);
}

static const struct isis_area *lowest_area(const struct isis_areas *areas)
{
	const struct isis_area *lowest = areas->area;
	u32 i;

	for (i = 1; i < areas->count; i++)
		if (memcmp(&areas->area[i], lowest, sizeof(*lowest)) < 0)
			lowest = &areas->area[i];
	return lowest;
}

/* By area and then by system ID, so that a border stands for the backups that it leaks. */
static bool precedes_us(const struct isis_rib *rib, const struct isis_advert *advert)
{
	const struct isis_node *node = &advert->fragment->advertiser->node;
	const struct isis_core_config *config = rib->core->config;
	const struct isis_lsp *zero;
	struct isis_system system;

	/* That goes away by itself once the border hears of our backup, if it does. */
	if (advert->flags & ISIS_PREFIX_F_DOWN)
		return false;
	zero = node->foreign ? isis_lsdb_find(rib->lsdb[node->level], node->id) : NULL;
	if (!zero)
		return node->id < config->system_id;
	isis_system_parse(isis_lsp_tlvs(zero), &system);
	return memcmp(lowest_area(&system.areas), lowest_area(&config->areas),
		      sizeof(struct isis_area)) < 0;
}

static bool may_be_stale_echo(const struct isis_rib *rib, const struct isis_advert *advert,
			      const struct isis_situation *situation)
{
	return may_be_our_backup(advert, situation) &&
	       isis_advertiser_twin(rib, advert->fragment->advertiser);
}

/* How long our backup may still stand against the learnt routes; 0 if there is none. */
static u32 yield_delay_ms(const struct isis_rib *rib, const struct isis_route *route,
			  const struct isis_situation *situation)
{
	const struct isis_advert *advert;
	u32 ms = 0;

	hlist_for_each_entry(advert, &route->adverts, link) {
		if (!advert->fragment || isis_advert_is_echo(rib, advert, situation) ||
		    isis_advert_weigh(rib, advert, situation).verdict != ISIS_VERDICT_BEST ||
		    (situation->claimed && !isis_advert_overrides(rib, advert, situation)))
			continue;
		if (may_be_stale_echo(rib, advert, situation))
			ms = ms ?: isis_jitter(YIELD_CUT_OFF_MS, YIELD_LATE_JITTER);
		else if (!precedes_us(rib, advert))
			ms = isis_jitter(YIELD_LATE_MS, YIELD_LATE_JITTER);
		else
			return isis_jitter(YIELD_SOON_MS, YIELD_SOON_JITTER);
	}
	return ms;
}

/* After each selection of a route that has backups of ours. */
void isis_backups_contest(struct isis_rib *rib, const struct isis_route *route,
			  const struct isis_choice *best)
{
	u32 ms = best->situation.holding ? yield_delay_ms(rib, route, &best->situation) : 0;
	struct isis_loop *loop = &rib->core->loop;
	struct isis_own_advert *own;
	struct isis_advert *advert;

	hlist_for_each_entry(advert, &route->adverts, link) {
		if (advert->fragment)
			continue;
		own = isis_own_advert_of(advert);
		own->must_yield = false;
		if (ms && advert->floating)
			isis_timer_reduce_ms(loop, &own->yield_timer, ms);
		else
			isis_timer_cancel(loop, &own->yield_timer);
	}
}

void isis_backup_must_yield(struct isis_timer *timer)
{
	struct isis_own_advert *own = container_of(timer, struct isis_own_advert, yield_timer);

	own->must_yield = true;
	isis_rib_advert_changed(own->rib, &own->advert);
}
