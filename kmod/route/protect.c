// SPDX-License-Identifier: GPL-2.0
/*
 * Giving routes their backups. A router's own prefixes follow its bundle, as they do in an SPF.
 * A prefix with several advertisers has its own, and shares a bundle only if that has the same.
 */
#include "route/internal.h"

#define SPF_WAIT_MS 1

static bool is_rival(const struct isis_rib *rib, const struct isis_advert *advert,
		     const struct isis_choice *best)
{
	enum isis_verdict verdict = isis_route_judge(rib, advert, best).verdict;

	/* RFC 5302 2.2: only between equal external metrics does the distance decide. */
	if (verdict == ISIS_VERDICT_WORSE_METRIC)
		return !(advert->flags & ISIS_PREFIX_F_EXTERNAL_METRIC);
	return verdict == ISIS_VERDICT_BEST || verdict == ISIS_VERDICT_FARTHER ||
	       verdict == ISIS_VERDICT_FARTHER_INSIDE;
}

static struct isis_target target_of(const struct isis_advert *advert)
{
	return (struct isis_target){ advert->fragment->advertiser->node.vertex, advert->metric };
}

/* In the state READY, for a learnt route. Leaving an advertiser out can only lose a backup. */
void isis_route_find_backup(struct isis_rib *rib, const struct isis_choice *best,
			    const struct isis_nexthop *primaries, u32 count,
			    struct isis_backup *backup)
{
	const struct isis_route *route = best->advert->route;
	enum isis_family family = route->fib.prefix.family;
	struct isis_target *targets = rib->protector.targets;
	struct isis_backup_query query = {
		isis_rib_spt(rib, best->advert->fragment->advertiser->node.level, family),
		family, primaries, count, targets,
	};
	const struct isis_advert *advert;

	targets[query.target_count++] = target_of(best->advert);
	hlist_for_each_entry(advert, &route->adverts, link) {
		if (query.target_count == ISIS_TARGETS_MAX)
			break;
		if (advert != best->advert && advert->fragment &&
		    advert->levels == best->advert->levels && !isis_advert_lingers(advert) &&
		    is_rival(rib, advert, best))
			targets[query.target_count++] = target_of(advert);
	}
	isis_backup_find(rib->repair, &query, backup);
}

/* Into @rib->gateways. Returns how many there are. */
static u32 copy_primaries(struct isis_rib *rib, const struct isis_hopset *set)
{
	const struct isis_nexthop *hop;
	u32 count = 0;

	while ((hop = isis_hopset_nexthop(set, count)))
		rib->gateways[count++] = *hop;
	return count;
}

/* Exchanges @set, a learnt route's next hops, for one with its backup. False without memory. */
bool isis_route_add_backup(struct isis_rib *rib, const struct isis_choice *best,
			   struct isis_hopset **set)
{
	const struct isis_hopset *old = isis_fib_route_hops(&best->advert->route->fib);
	enum isis_repair_state state = isis_rib_repair_state(rib);
	struct isis_backup backup;

	if (!*set || state == ISIS_REPAIR_NONE)
		return true;
	if (state == ISIS_REPAIR_STALE)
		return !isis_hopset_backup(old) || !isis_hopset_same_primaries(old, *set) ||
		       isis_hopset_add_backup(set, isis_hopset_backup(old));
	isis_route_find_backup(rib, best, rib->gateways, copy_primaries(rib, *set), &backup);
	return !backup.hop.ifindex || isis_hopset_add_backup(set, &backup.hop);
}

/* Its last version is still among those of the route. */
static bool is_repeated(const struct isis_advert *advert)
{
	const struct isis_advert *each;

	hlist_for_each_entry(each, &advert->route->adverts, link)
		if (each != advert && each->fragment &&
		    each->fragment->advertiser == advert->fragment->advertiser &&
		    each->metric == advert->metric && each->flags == advert->flags)
			return true;
	return false;
}

/* With the new @advert, the backup of a route may lead back to us. It must not be kept in use. */
void isis_route_review_repair(struct isis_rib *rib, const struct isis_advert *advert)
{
	struct isis_choice best;

	if (isis_fib_route_is_kept(&advert->route->fib) && !is_repeated(advert) &&
	    isis_route_best(rib, advert->route, &best) && best.advert->levels == advert->levels)
		isis_delay_end(rib->repair);
}

/* How a route is protected, for display. False if it has no next hop. */
bool isis_route_protection(struct isis_rib *rib, const struct isis_choice *best,
			   struct isis_backup *backup, bool *fresh)
{
	const struct isis_hopset *set = isis_fib_route_hops(&best->advert->route->fib);
	const struct isis_nexthop *hop = isis_hopset_backup(set);

	if (!isis_fib_config(rib->fib)->backups || !isis_hopset_nexthop(set, 0))
		return false;
	*fresh = isis_rib_repair_state(rib) == ISIS_REPAIR_READY && best->advert->fragment &&
		   !best->advert->route->stale && !isis_timer_pending(&rib->protector.timer);
	*backup = (struct isis_backup){ .protection = ISIS_PROTECTION_PENDING };
	if (*fresh)
		isis_route_find_backup(rib, best, rib->gateways, copy_primaries(rib, set), backup);
	else if (isis_hopset_spans_links(set))
		backup->protection = ISIS_PROTECTION_ECMP;

	if (hop) {
		backup->protection = hop->encap.count ? ISIS_PROTECTION_TI_LFA :
							ISIS_PROTECTION_LFA;
		backup->hop = *hop;
	}
	if (isis_hopset_backup_refused(set))
		*backup = (struct isis_backup){ .protection = ISIS_PROTECTION_REFUSED };
	return true;
}

/* False without memory. */
static bool protect_advertiser(struct isis_rib *rib, struct isis_advertiser *advertiser,
			       enum isis_family family)
{
	const struct isis_target target = { advertiser->node.vertex };
	struct isis_hopset *hops = advertiser->way[family].hops, *set = NULL;
	struct isis_backup backup = {};

	if (!hops)
		return true;
	if (isis_rib_repair_state(rib) == ISIS_REPAIR_READY)
		isis_backup_find(rib->repair, &(struct isis_backup_query){
			isis_rib_spt(rib, advertiser->node.level, family), family, rib->gateways,
			copy_primaries(rib, hops), &target, 1,
		}, &backup);
	if (backup.hop.ifindex) {
		set = isis_hopset_hold(hops);
		if (!isis_hopset_add_backup(&set, &backup.hop))
			return false;
	}
	isis_hopset_put(advertiser->protected[family]);
	advertiser->protected[family] = set;
	if (advertiser->bundle[family])
		isis_bundle_set_nexthops(advertiser->bundle[family], set ?: hops);
	return true;
}

/* So that each route is looked at once. One that lingers has it selected again when it goes. */
static bool is_first_learnt(const struct isis_advert *advert)
{
	const struct isis_advert *each;

	hlist_for_each_entry(each, &advert->route->adverts, link)
		if (each->fragment && !isis_advert_lingers(each))
			break;
	return each == advert;
}

/* The routes that do not simply follow their one advertiser. False without memory. */
static bool protect_routes(struct isis_rib *rib, const struct isis_fragment *fragment)
{
	const struct isis_advert *advert;

	for (advert = fragment->adverts; advert < fragment->adverts + fragment->advert_count;
	     advert++)
		if (advert->route && advert->bond != ISIS_BOND_SOLE && !advert->route->stale &&
		    is_first_learnt(advert) && !isis_route_reinstall(rib, advert->route))
			return false;
	return true;
}

/* Does one fragment, or the advertiser itself, and moves on. False without memory. */
static bool protect_next(struct isis_rib *rib, struct isis_advertiser *advertiser)
{
	struct isis_protector *at = &rib->protector;
	const struct isis_fragment *fragment = advertiser->fragments;
	u64 id = advertiser->node.id;

	if (!at->routes) {
		if (!protect_advertiser(rib, advertiser, ISIS_IPV4) ||
		    !protect_advertiser(rib, advertiser, ISIS_IPV6))
			return false;
		fragment = NULL;
	}
	while (fragment && (id | fragment->number) < at->next)
		fragment = fragment->next;
	if (fragment && !protect_routes(rib, fragment))
		return false;
	at->next = (id | (fragment && fragment->next ? fragment->number : U8_MAX)) + 1;
	return true;
}

/* Returns 1 if more is left, 0 if not, or -ENOMEM. */
static int protect_step(struct isis_rib *rib)
{
	struct isis_protector *at = &rib->protector;
	struct isis_node *node;

	while (at->level < ISIS_LEVEL_COUNT) {
		node = isis_node_seek(rib->topo, at->level, isis_id_node(at->next));
		if (node && !protect_next(rib, isis_advertiser_of(node)))
			return -ENOMEM;
		if (!node || !at->next) {
			at->level += at->routes;
			at->routes = !at->routes;
			at->next = 0;
		} else if (isis_step_over(&rib->core->loop)) {
			return 1;
		}
	}
	return 0;
}

/* The FIB is held meanwhile, so that it can replace groups whole. Any other change ends that. */
void isis_protector_due(struct isis_timer *timer)
{
	struct isis_rib *rib = container_of(timer, struct isis_rib, protector.timer);
	struct isis_loop *loop = &rib->core->loop;
	int more = 0;

	if (isis_spf_is_due(rib->topo) || rib->sweep_left) {
		isis_timer_set_ms(loop, timer, SPF_WAIT_MS);
		return;
	}
	if (isis_rib_repair_state(rib) != ISIS_REPAIR_STALE) {
		isis_fib_hold(rib->fib, true);
		more = protect_step(rib);
		if (!more)
			isis_repair_applied(rib->repair);
	}
	isis_fib_hold(rib->fib, more > 0);
	if (more > 0)
		isis_timer_soon(loop, timer);
	else if (more < 0)
		isis_retry(rib->core, timer);
}

/* The repair has a new state, which every route is to follow. */
void isis_rib_protect(struct isis_rib *rib)
{
	struct isis_protector *at = &rib->protector;

	at->level = ISIS_L1;
	at->routes = false;
	at->next = 0;
	isis_timer_soon(&rib->core->loop, &at->timer);
}

enum isis_repair_state isis_rib_repair_state(const struct isis_rib *rib)
{
	return rib->repair ? isis_repair_state(rib->repair) : ISIS_REPAIR_NONE;
}

/* Whether its own advertisement is what leads to the prefix, and no other router has it too. */
static bool leads_to_node(const struct isis_rib *rib, const struct isis_route *route, u64 id,
			  enum isis_level *level)
{
	const struct isis_advert *advert;
	const struct isis_node *node;
	struct isis_prefix_sid sid;
	struct isis_choice best;
	bool found = false;

	if (!isis_route_best(rib, route, &best) || !best.advert->fragment)
		return false;
	hlist_for_each_entry(advert, &route->adverts, link) {
		if (!advert->fragment || advert->levels != best.advert->levels)
			continue;
		node = &advert->fragment->advertiser->node;
		*level = node->level;
		if (node->id == id)
			found |= isis_route_judge(rib, advert, &best).verdict == ISIS_VERDICT_BEST;
		else if (!isis_advert_sid(advert, ISIS_ALGORITHM_SPF, &sid) ||
			 !(sid.flags & ISIS_PREFIX_SID_R))
			return false;
	}
	return found;
}

/* RFC 8667 2.1.1.2 */
bool isis_rib_node_sid(const struct isis_rib *rib, const struct isis_node *node,
		       enum isis_family family, struct isis_node_sid *found)
{
	const struct isis_fragment *fragment = isis_advertiser_of(node)->fragments;
	const struct isis_advert *advert;
	struct isis_prefix_sid sid;

	for (; fragment; fragment = fragment->next) {
		for (advert = fragment->adverts;
		     fragment->sid_count && advert < fragment->adverts + fragment->advert_count;
		     advert++) {
			if (!advert->route || advert->route->fib.prefix.family != family ||
			    !isis_prefix_is_host(&advert->route->fib.prefix) ||
			    !isis_advert_sid(advert, ISIS_ALGORITHM_SPF, &sid) ||
			    !(sid.flags & ISIS_PREFIX_SID_N) || sid.flags & ISIS_PREFIX_SID_R ||
			    !leads_to_node(rib, advert->route, node->id, &found->level))
				continue;
			found->index = sid.index;
			return true;
		}
	}
	return false;
}
