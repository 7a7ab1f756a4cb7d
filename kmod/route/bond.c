// SPDX-License-Identifier: GPL-2.0
/*
 * Routes that follow an advertiser's bundle through an SPF, and which of them
 * an SPF tears loose. enum isis_bond says why a route can follow.
 *
 * A route with several advertisers can follow one of them for as long as they
 * all move alike. So after an SPF the advertisers vote on what the usual move
 * was, and only the routes of those that moved otherwise are selected anew. Any
 * outcome of a vote is correct; the majority's leaves the least to do.
 */
#include <linux/hash.h>

#include "route/internal.h"
#include "wire/reach.h"

/* Two of these add up without saturating (RFC 5305 4), so equal shifts keep their order. */
#define SHIFTABLE_MAX	(ISIS_PATH_METRIC_MAX / 2)
#define BALLOT_PROBES	4

static void unbundle(struct isis_advert *advert)
{
	enum isis_family family = advert->route->fib.prefix.family;
	struct isis_advertiser *advertiser = advert->fragment->advertiser;

	advert->bundled = false;
	if (!--advertiser->bundled[family]) {
		isis_bundle_put(advertiser->bundle[family]);
		advertiser->bundle[family] = NULL;
	}
}

static void set_bond(struct isis_advert *advert, enum isis_bond bond, bool bundled)
{
	enum isis_family family = advert->route->fib.prefix.family;
	struct isis_advertiser *advertiser = advert->fragment->advertiser;

	/* Its digest was not kept up while it followed a bundle. */
	if (advert->bond != ISIS_BOND_NONE &&
	    (advertiser->unreported | advertiser->to_report) & BIT(family))
		advert->route->changed = true;
	advertiser->bonds[family][advert->bond]--;
	advertiser->bonds[family][bond]++;
	advert->bond = bond;
	if (advert->bundled && !bundled)
		unbundle(advert);
	advertiser->bundled[family] += bundled && !advert->bundled;
	advert->bundled = bundled;
}

void isis_advert_unbond(struct isis_advert *advert)
{
	if (advert->bond != ISIS_BOND_NONE)
		set_bond(advert, ISIS_BOND_NONE, false);
}

static struct isis_advert *bundled_advert(const struct isis_route *route)
{
	struct isis_advert *advert;

	hlist_for_each_entry(advert, &route->adverts, link)
		if (advert->bundled)
			break;
	return advert;
}

static bool may_bond(const struct isis_advert *advert)
{
	return advert->source == ISIS_SOURCE_LSP && !isis_advert_is_stranded(advert);
}

static bool best_leads(const struct isis_rib *rib, const struct isis_choice *best)
{
	const struct isis_advert *advert;

	hlist_for_each_entry(advert, &best->advert->route->adverts, link)
		if (advert->metric > SHIFTABLE_MAX ||
		    (advert != best->advert &&
		     isis_route_judge(rib, advert, best).verdict == ISIS_VERDICT_BEST))
			return false;
	return true;
}

/* A default route depends on who is a border too. */
static enum isis_bond shared_bond(const struct isis_rib *rib, const struct isis_advert *first,
				  const struct isis_choice *best)
{
	const struct isis_prefix *prefix = &first->route->fib.prefix;
	const struct isis_hopset *hops = first->fragment->advertiser->way[prefix->family].hops;
	const struct isis_advert *advert = first;
	bool alike = true;

	if (!prefix->len)
		return ISIS_BOND_NONE;
	hlist_for_each_entry_continue(advert, link) {
		if (!may_bond(advert) || advert->levels != first->levels)
			return ISIS_BOND_NONE;
		alike &= advert->fragment->advertiser->way[prefix->family].hops == hops;
	}
	if (alike)
		return ISIS_BOND_ALIKE;
	return best->advert && best_leads(rib, best) ? ISIS_BOND_LEAD : ISIS_BOND_NONE;
}

static bool has_hops(const struct isis_advert *advert, const struct isis_hopset *wanted)
{
	return !wanted || wanted == isis_advertiser_hops(advert->fragment->advertiser,
							 advert->route->fib.prefix.family);
}

/* @usual, or where all are alike any other, if that has the backup too. Or NULL. */
static const struct isis_advert *choose(const struct isis_advert *usual, enum isis_bond bond,
					const struct isis_hopset *wanted)
{
	const struct isis_advert *advert;

	if (has_hops(usual, wanted))
		return usual;
	if (bond != ISIS_BOND_ALIKE)
		return NULL;
	hlist_for_each_entry(advert, &usual->route->adverts, link)
		if (has_hops(advert, wanted))
			break;
	return advert;
}

/*
 * Returns 1 if the route now follows an advertiser's bundle, 0 if it cannot, or -ENOMEM.
 * Unless @wanted is NULL, that bundle must have this set.
 */
int isis_route_bond(struct isis_rib *rib, struct isis_route *route, const struct isis_choice *best,
		    const struct isis_hopset *wanted)
{
	struct isis_advert *leader = hlist_entry_safe(route->adverts.first, struct isis_advert,
						      link);
	enum isis_family family = route->fib.prefix.family;
	enum isis_bond bond = ISIS_BOND_SOLE;
	struct isis_advertiser *advertiser;
	const struct isis_advert *chosen;
	struct isis_advert *advert;

	if (!leader || !may_bond(leader))
		return 0;
	if (leader->link.next)
		bond = shared_bond(rib, leader, best);
	if (bond == ISIS_BOND_NONE)
		return 0;
	chosen = (bond == ISIS_BOND_ALIKE ? bundled_advert(route) : NULL) ?: best->advert ?: leader;
	chosen = choose(chosen, bond, wanted);
	if (!chosen)
		return 0;
	advertiser = chosen->fragment->advertiser;

	if (!advertiser->bundle[family]) {
		advertiser->bundle[family] = isis_bundle_new(rib->fib, &route->fib);
		if (!advertiser->bundle[family])
			return -ENOMEM;
		isis_bundle_set_nexthops(advertiser->bundle[family],
					 isis_advertiser_hops(advertiser, family));
	} else if (bond != ISIS_BOND_SOLE &&
		   !isis_bundle_takes_in_place(advertiser->bundle[family], &route->fib)) {
		return 0;
	}
	/* Before any other lets go, as that may be the last in this very bundle. */
	hlist_for_each_entry(advert, &route->adverts, link)
		if (advert == chosen)
			set_bond(advert, bond, true);
	isis_fib_route_move(rib->fib, &route->fib, advertiser->bundle[family]);
	hlist_for_each_entry(advert, &route->adverts, link)
		if (advert != chosen)
			set_bond(advert, bond, false);
	route->own_bundle = false;
	return 1;
}

/* Boyer and Moore's vote, with weights. */
static void cast(struct isis_ballot *ballot, u64 choice, u32 weight)
{
	if (ballot->choice == choice) {
		ballot->lead += weight;
	} else if (ballot->lead >= weight) {
		ballot->lead -= weight;
	} else {
		ballot->choice = choice;
		ballot->lead = weight - ballot->lead;
	}
}

/* That of the advertisers whose next hops were @hops; NULL if there is no room for it. */
static struct isis_ballot *hops_ballot(struct isis_poll *poll, const struct isis_hopset *hops)
{
	u32 hash = hash_ptr(hops, ISIS_BALLOT_BITS), i;

	for (i = 0; i < BALLOT_PROBES; i++) {
		u32 slot = (hash + i) % ARRAY_SIZE(poll->hops);

		if (!__test_and_set_bit(slot, poll->open)) {
			poll->former_hops[slot] = hops;
			poll->hops[slot] = (struct isis_ballot){};
		}
		if (poll->former_hops[slot] == hops)
			return &poll->hops[slot];
	}
	return NULL;
}

void isis_poll_open(struct isis_poll *poll)
{
	bitmap_zero(poll->open, ARRAY_SIZE(poll->hops));
	poll->shift = (struct isis_ballot){};
	poll->voters = NULL;
}

static u64 cost_of(const struct isis_way *way)
{
	return (u64)way->distance << 32 | way->inside_distance;
}

/* @advertiser has shared bonds, and an SPF has taken it from @old to @new. */
void isis_poll_vote(struct isis_poll *poll, struct isis_advertiser *advertiser,
		    enum isis_family family, const struct isis_way *old,
		    const struct isis_way *new)
{
	const u32 *bonds = advertiser->bonds[family];
	struct isis_vote *vote = &advertiser->vote;

	*vote = (struct isis_vote){
		.next = poll->voters,
		.ballot = hops_ballot(poll, old->hops),
		.shift = cost_of(new) - cost_of(old),
		.new_hops = old->hops != new->hops,
		.shiftable = max(old->distance, new->distance) <= SHIFTABLE_MAX,
		.unreachable = min(old->distance, new->distance) == ISIS_UNREACHABLE,
	};
	poll->voters = advertiser;
	if (vote->ballot)
		cast(vote->ballot, (unsigned long)new->hops, bonds[ISIS_BOND_ALIKE]);
	if (vote->shiftable)
		cast(&poll->shift, vote->shift, bonds[ISIS_BOND_LEAD]);
}

/* A bit for each kind of bond that no longer holds for @advertiser. */
static u32 broken_bonds(const struct isis_poll *poll, const struct isis_advertiser *advertiser,
			enum isis_family family)
{
	const struct isis_vote *vote = &advertiser->vote;
	u32 broken = 0;

	if (vote->ballot ? vote->ballot->choice != (unsigned long)advertiser->way[family].hops :
			   vote->new_hops)
		broken |= BIT(ISIS_BOND_ALIKE);
	if (!vote->unreachable && (!vote->shiftable || vote->shift != poll->shift.choice))
		broken |= BIT(ISIS_BOND_LEAD);
	return broken;
}

/* Unless it is @complete, some have not voted, and no shared bond is trusted. */
void isis_poll_close(struct isis_rib *rib, enum isis_family family, bool complete)
{
	struct isis_advertiser *each;

	for (each = rib->poll.voters; each; each = each->vote.next)
		isis_advertiser_mark_stale(rib, each, family,
					   complete ? broken_bonds(&rib->poll, each, family) :
						      ISIS_BONDS_SHARED);
}
