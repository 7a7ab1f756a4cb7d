// SPDX-License-Identifier: GPL-2.0
/* Choosing among the advertisements of one prefix (RFC 5302 3.2, RFC 7775 3). */
#include <linux/jhash.h>

#include "route/internal.h"
#include "wire/reach.h"

/* Sources, best first. */
enum rank {
	RANK_CONNECTED,
	RANK_UNADVERTISED,	/* connected, on a device that is no circuit */
	RANK_REDISTRIBUTED,
	RANK_OVERRIDING,	/* a real route to what we claim by one of the next two */
	RANK_DEFAULT,
	RANK_SUMMARY,
	RANK_LEARNT,
	RANK_ATTACHED,
	RANK_FLOATING,
	RANK_ECHO,		/* of our floating one */
};

static const u8 source_ranks[] = {
	[ISIS_SOURCE_CONNECTED] = RANK_CONNECTED,
	[ISIS_SOURCE_REDISTRIBUTED] = RANK_REDISTRIBUTED,
	[ISIS_SOURCE_DEFAULT] = RANK_DEFAULT,
	[ISIS_SOURCE_SUMMARY] = RANK_SUMMARY,
	[ISIS_SOURCE_LSP] = RANK_LEARNT,
	[ISIS_SOURCE_ATTACHED] = RANK_ATTACHED,
};

static u8 preference_class(const struct isis_advert *advert)
{
	u8 class = advert->levels == ISIS_LEVELS_2 ? 2 : advert->flags & ISIS_PREFIX_F_DOWN ? 3 : 1;

	return advert->flags & ISIS_PREFIX_F_EXTERNAL_METRIC ? class + 3 : class;
}

static bool is_narrow(const struct isis_rib *rib, enum isis_family family)
{
	return family == ISIS_IPV4 && rib->core->config->metric_style == ISIS_METRIC_NARROW;
}

static bool follows_attached_bit(const struct isis_rib *rib, enum isis_family family)
{
	return rib->config->use_attached &&
	       !isis_rib_attached(rib, isis_family_topology(rib->core->config, family));
}

static bool is_inline(const struct isis_rib *rib, const struct isis_route *route)
{
	enum isis_inline_nexthops which = rib->config->inline_nexthops;

	return which == ISIS_INLINE_ALL ||
	       (which == ISIS_INLINE_HOST && isis_prefix_is_host(&route->fib.prefix));
}

static enum rank rank_of(const struct isis_rib *rib, const struct isis_advert *advert,
			 const struct isis_situation *situation)
{
	if (!advert->levels)
		return RANK_UNADVERTISED;
	if (advert->floating)
		return situation->holding ? RANK_REDISTRIBUTED : RANK_FLOATING;
	if (advert->fragment && situation->backed_up && isis_advert_is_echo(rib, advert, situation))
		return RANK_ECHO;
	if (advert->fragment && situation->overriding &&
	    isis_advert_overrides(rib, advert, situation))
		return RANK_OVERRIDING;
	return source_ranks[advert->source];
}

/* By its own merits, as a router would see it that is nearer to the advertiser by @gained. */
static struct isis_choice merits(const struct isis_rib *rib, const struct isis_advert *advert,
				 const struct isis_situation *situation, u32 gained)
{
	enum isis_family family = advert->route->fib.prefix.family;
	struct isis_choice choice = {
		.advert = advert,
		.rank = rank_of(rib, advert, situation),
		.metric = advert->metric,
	};

	if (!advert->fragment)
		return choice;
	choice.class = preference_class(advert);
	choice.distance = advert->fragment->advertiser->way[family].distance;
	choice.inside_distance = advert->fragment->advertiser->way[family].inside_distance;
	/* In a proxied area, a path begins with its inside part. */
	if (choice.inside_distance)
		choice.inside_distance -= min(gained, choice.inside_distance);
	else
		choice.distance -= min(gained, choice.distance);
	if (!(advert->flags & ISIS_PREFIX_F_EXTERNAL_METRIC))
		choice.metric = min_t(u64, (u64)choice.distance + advert->metric,
				      ISIS_PATH_METRIC_MAX);

	if (choice.distance == ISIS_UNREACHABLE ||
	    (is_narrow(rib, family) && choice.metric > ISIS_NARROW_PATH_MAX))
		choice.verdict = ISIS_VERDICT_UNREACHABLE;
	else if (advert->source == ISIS_SOURCE_ATTACHED && !follows_attached_bit(rib, family))
		choice.verdict = ISIS_VERDICT_NOT_USED;
	return choice;
}

/* Positive if @a is worse, and then @why says in what. */
static int compare(const struct isis_choice *a, const struct isis_choice *b, enum isis_verdict *why)
{
	*why = ISIS_VERDICT_WORSE_SOURCE;
	if (a->rank != b->rank)
		return a->rank - b->rank;
	*why = ISIS_VERDICT_WORSE_CLASS;
	if (a->class != b->class)
		return a->class - b->class;
	*why = ISIS_VERDICT_WORSE_METRIC;
	if (a->metric != b->metric)
		return a->metric > b->metric ? 1 : -1;
	/* RFC 5302 2.2 */
	*why = ISIS_VERDICT_FARTHER;
	if (a->advert->flags & ISIS_PREFIX_F_EXTERNAL_METRIC && a->distance != b->distance)
		return a->distance > b->distance ? 1 : -1;
	/* RFC 9666 3.2 */
	*why = ISIS_VERDICT_FARTHER_INSIDE;
	if (a->inside_distance != b->inside_distance)
		return a->inside_distance > b->inside_distance ? 1 : -1;
	*why = ISIS_VERDICT_BEST;
	return 0;
}

/*
 * The others take us to forward by the stranded route. One that is worse will do
 * only if its next hops are nearer to its end than we are to the stranded one's.
 */
static bool may_lead_back(const struct isis_rib *rib, const struct isis_choice *choice,
			  const struct isis_situation *situation)
{
	const struct isis_advert *advert = choice->advert;
	enum isis_family family = advert->route->fib.prefix.family;
	u32 first_metric = advert->fragment->advertiser->way[family].first_metric;
	struct isis_choice at_next_hop = merits(rib, advert, situation, first_metric);
	struct isis_choice stranded = merits(rib, situation->stranded, situation, 0);
	enum isis_verdict why;

	/* The outside compares with the Proxy LSP, which has no classes and no inside metrics. */
	if (stranded.inside_distance == ISIS_INSIDE_STRANDED)
		return advert->levels == ISIS_LEVELS_2 && choice->distance &&
		       choice->metric > stranded.metric;
	if (compare(choice, &stranded, &why) <= 0)
		return false;
	/* A next hop outside knows nothing of our inside distances. */
	if (!choice->inside_distance)
		stranded.inside_distance = 0;
	return compare(&at_next_hop, &stranded, &why) >= 0;
}

/* The verdict is ISIS_VERDICT_BEST if it is in the running at all. */
struct isis_choice isis_advert_weigh(const struct isis_rib *rib, const struct isis_advert *advert,
				     const struct isis_situation *situation)
{
	struct isis_choice choice = merits(rib, advert, situation, 0);

	if (isis_advert_is_stranded(advert))
		choice.verdict = ISIS_VERDICT_UNREACHABLE;
	else if (situation->stranded && advert->fragment && choice.verdict == ISIS_VERDICT_BEST &&
		 may_lead_back(rib, &choice, situation))
		choice.verdict = ISIS_VERDICT_NOT_USED;
	return choice;
}

/* Of a stranded router of our proxied area: one that the Proxy LSP leaves out. */
static bool stays_inside(const struct isis_choice *choice)
{
	const struct isis_advert *advert = choice->advert;

	return choice->inside_distance == ISIS_INSIDE_STRANDED && advert->levels == ISIS_LEVELS_1 &&
	       (advert->flags & ISIS_PREFIX_F_DOWN || !advert->route->fib.prefix.len);
}

static void find_stranded(const struct isis_rib *rib, const struct isis_route *route,
			  struct isis_situation *situation)
{
	struct isis_choice best = {}, choice;
	const struct isis_advert *advert;
	enum isis_verdict why;

	hlist_for_each_entry(advert, &route->adverts, link) {
		if (!isis_advert_is_stranded(advert))
			continue;
		choice = merits(rib, advert, situation, 0);
		if (choice.verdict == ISIS_VERDICT_BEST && !stays_inside(&choice) &&
		    (!best.advert || compare(&choice, &best, &why) < 0))
			best = choice;
	}
	situation->stranded = best.advert;
}

/* Among equals, one that does not depend on the order in which they came. */
static bool represents_better(const struct isis_advert *a, const struct isis_advert *b)
{
	if (!a->fragment)
		return a->levels > b->levels;
	if (a->fragment->advertiser != b->fragment->advertiser)
		return a->fragment->advertiser->node.id < b->fragment->advertiser->node.id;
	if (a->fragment->linger_until != b->fragment->linger_until)
		return a->fragment->linger_until < b->fragment->linger_until;
	return a->flags > b->flags;
}

/* False if there is no usable advertisement. */
bool isis_route_best(const struct isis_rib *rib, const struct isis_route *route,
		     struct isis_choice *best)
{
	struct isis_situation situation = {};
	const struct isis_advert *advert;
	struct isis_choice choice;
	enum isis_verdict why;
	int order;

	isis_claims_read(rib, route, &situation);
	find_stranded(rib, route, &situation);
	*best = (struct isis_choice){};
	hlist_for_each_entry(advert, &route->adverts, link) {
		choice = isis_advert_weigh(rib, advert, &situation);
		if (choice.verdict != ISIS_VERDICT_BEST)
			continue;
		order = best->advert ? compare(&choice, best, &why) : -1;
		if (order < 0 || (!order && represents_better(advert, best->advert)))
			*best = choice;
	}
	best->situation = situation;
	return best->advert;
}

/* How @advert fares against the route's @best. */
struct isis_choice isis_route_judge(const struct isis_rib *rib, const struct isis_advert *advert,
				    const struct isis_choice *best)
{
	struct isis_choice choice = isis_advert_weigh(rib, advert, &best->situation);

	if (choice.verdict == ISIS_VERDICT_BEST)
		compare(&choice, best, &choice.verdict);
	return choice;
}

/*
 * Leaves the first hops of all winners in @merged_hops; they are of one class,
 * and so of one tree. True if all have the same next hops.
 */
static bool merge_hops(struct isis_rib *rib, const struct isis_choice *best,
		       const struct isis_spt **spt)
{
	const struct isis_advertiser *advertiser, *first = best->advert->fragment->advertiser;
	const struct isis_route *route = best->advert->route;
	enum isis_family family = route->fib.prefix.family;
	const struct isis_advert *advert;
	bool alike = true;

	*spt = isis_rib_spt(rib, first->node.level, family);
	bitmap_zero(rib->merged_hops, (*spt)->first_hop_count);
	hlist_for_each_entry(advert, &route->adverts, link) {
		if (isis_route_judge(rib, advert, best).verdict != ISIS_VERDICT_BEST)
			continue;
		advertiser = advert->fragment->advertiser;
		alike &= advertiser->way[family].hops == first->way[family].hops;
		bitmap_or(rib->merged_hops, rib->merged_hops,
			  isis_tree_hops(&(*spt)->tree, advertiser->node.vertex),
			  (*spt)->first_hop_count);
	}
	return alike;
}

/* Of a learnt route, while no SPF is due: a bit for each first hop of @spt, until the next call. */
const unsigned long *isis_route_first_hops(struct isis_rib *rib, const struct isis_choice *best,
					   const struct isis_spt **spt)
{
	merge_hops(rib, best, spt);
	return rib->merged_hops;
}

static int winners_hopset(struct isis_rib *rib, const struct isis_choice *best,
			  struct isis_hopset **set)
{
	enum isis_family family = best->advert->route->fib.prefix.family;
	const struct isis_spt *spt;

	if (!merge_hops(rib, best, &spt))
		return isis_paths_hopset(rib, spt, family, rib->merged_hops, set);
	*set = isis_hopset_hold(best->advert->fragment->advertiser->way[family].hops);
	return 0;
}

static bool go_alone(struct isis_rib *rib, struct isis_route *route, struct isis_hopset *set)
{
	struct isis_fib *fib = rib->fib;
	struct isis_bundle *bundle;

	if (!set) {
		route->own_bundle = false;
		isis_fib_route_move(fib, &route->fib, NULL);
		return true;
	}
	if (!route->own_bundle) {
		bundle = isis_bundle_new(fib, &route->fib);
		if (!bundle)
			return false;
		isis_fib_route_move(fib, &route->fib, bundle);
		isis_bundle_put(bundle);
		route->own_bundle = true;
	}
	isis_fib_route_set_nexthops(&route->fib, set);
	return true;
}

static bool is_learnt(const struct isis_choice *best)
{
	return best->advert && best->advert->fragment;
}

/* Gives the caller a reference to the next hops of @route, or NULL. False without memory. */
static bool find_hopset(struct isis_rib *rib, struct isis_route *route,
			const struct isis_choice *best, struct isis_hopset **set)
{
	/* A shorter route could send the packets of a stranded one back where they came from. */
	if (best->advert ? best->advert->source == ISIS_SOURCE_SUMMARY :
			   route->stranded && isis_route_is_covered(rib, route)) {
		*set = isis_hopset_get(rib->fib, route->fib.prefix.family, NULL, 0);
		return *set;
	}
	return !is_learnt(best) ||
	       (!winners_hopset(rib, best, set) && isis_route_add_backup(rib, best, set));
}

/* Returns as isis_route_bond() does. Only a sole advertiser's backup is sure to suit the route. */
static int try_bond(struct isis_rib *rib, struct isis_route *route, const struct isis_choice *best,
		    struct isis_hopset **set)
{
	if (is_narrow(rib, route->fib.prefix.family) || is_inline(rib, route))
		return 0;
	if (isis_fib_config(rib->fib)->backups && is_learnt(best) &&
	    route->adverts.first->next && !find_hopset(rib, route, best, set))
		return -ENOMEM;
	return isis_route_bond(rib, route, best, *set);
}

static bool install(struct isis_rib *rib, struct isis_route *route, const struct isis_choice *best)
{
	struct isis_hopset *set = NULL;
	int bonded = try_bond(rib, route, best, &set);
	struct isis_advert *advert;
	bool ok = bonded > 0;

	if (!bonded) {
		hlist_for_each_entry(advert, &route->adverts, link)
			isis_advert_unbond(advert);
		ok = (set || find_hopset(rib, route, best, &set)) &&
		     (!is_inline(rib, route) || isis_hopset_make_inline(&set)) &&
		     go_alone(rib, route, set);
	}
	isis_hopset_put(set);
	return ok;
}

/* For a route that is not stale, when only its backup may have changed. False without memory. */
bool isis_route_reinstall(struct isis_rib *rib, struct isis_route *route)
{
	struct isis_choice best;

	isis_route_best(rib, route, &best);
	return !is_learnt(&best) || install(rib, route, &best);
}

static u32 choice_digest(const struct isis_route *route, const struct isis_choice *best)
{
	const struct isis_advert *advert = best->advert;
	u32 advertiser;

	if (!advert || !advert->levels)
		return 0;
	advertiser = advert->fragment ? hash_64(advert->fragment->advertiser->node.id, 32) : 0;
	return jhash_3words(best->metric, best->rank << 16 | best->class << 8 | advert->flags,
			    hash32_ptr(isis_fib_route_hops(&route->fib)), advertiser) | 1;
}

/* Whether @best differs from what the last call had. */
bool isis_route_is_news(struct isis_route *route, const struct isis_choice *best)
{
	u32 digest = choice_digest(route, best);
	bool news = route->changed || digest != route->digest;

	route->digest = digest;
	route->changed = false;
	return news;
}

/* False without memory; it can be called again. */
bool isis_route_select(struct isis_rib *rib, struct isis_route *route)
{
	struct isis_choice best;

	isis_route_best(rib, route, &best);
	rib->stranded_routes -= route->stranded;
	route->stranded = !best.advert && best.situation.stranded;
	rib->stranded_routes += route->stranded;
	if (!install(rib, route, &best) || !rib->ops->selected(rib->core, route, &best))
		return false;
	isis_route_note_forwarding(rib, route);
	if (best.situation.backed_up)
		isis_backups_contest(rib, route, &best);

	if (isis_route_is_news(route, &best)) {
		rib->run.routes_changed += !route->counted;
		isis_route_report(rib, route);
	}
	route->counted = false;
	return true;
}
