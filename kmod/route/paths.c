// SPDX-License-Identifier: GPL-2.0
/* Passing on to the routes what an SPF has changed. */
#include "core/memory.h"
#include "route/internal.h"

/* An SPF that is due within this time may find a node again that the last one lost. */
#define CUT_OFF_SPF_WAIT_MS 250

static bool gateway_listed(const struct isis_nexthop *gateways, u32 count,
			   const struct isis_nexthop *gateway)
{
	while (count--)
		if (!memcmp(&gateways[count], gateway, sizeof(*gateway)))
			return true;
	return false;
}

/* Gives the caller a reference, or NULL if none of @hops carries @family. */
int isis_paths_hopset(struct isis_rib *rib, const struct isis_spt *spt, enum isis_family family,
		      const unsigned long *hops, struct isis_hopset **set)
{
	u32 count = 0, index;

	for_each_set_bit(index, hops, spt->first_hop_count) {
		const struct isis_first_hop *hop = &spt->first_hops[index];

		if (!(hop->gateways & BIT(family)) ||
		    gateway_listed(rib->gateways, count, &hop->gateway[family]))
			continue;
		rib->gateways[count++] = hop->gateway[family];
		if (count == rib->config->max_paths)
			break;
	}
	*set = count ? isis_hopset_get(rib->fib, family, rib->gateways, count) : NULL;
	return count && !*set ? -ENOMEM : 0;
}

/* Nodes that follow each other mostly have the same first hops. */
struct hopset_memo {
	const unsigned long *hops;
	struct isis_hopset *set;
	u32 first_metric;
};

static u32 least_metric(const struct isis_spt *spt, enum isis_family family,
			const unsigned long *hops)
{
	u32 least = U32_MAX, index;

	for_each_set_bit(index, hops, spt->first_hop_count)
		if (spt->first_hops[index].gateways & BIT(family))
			least = min(least, spt->first_hops[index].metric[spt->topology]);
	return least;
}

static int vertex_hopset(struct isis_rib *rib, const struct isis_spt *spt, u32 vertex,
			 enum isis_family family, struct hopset_memo *memo)
{
	const unsigned long *hops = isis_tree_hops(&spt->tree, vertex);

	if (memo->hops && bitmap_equal(hops, memo->hops, spt->first_hop_count))
		return 0;
	isis_hopset_put(memo->set);
	memo->hops = hops;
	memo->first_metric = least_metric(spt, family, hops);
	return isis_paths_hopset(rib, spt, family, hops, &memo->set);
}

/* Whether the SPF that is being taken over has counted the route as changed. */
static bool is_counted(const struct isis_route *route)
{
	const struct isis_advert *advert;

	hlist_for_each_entry(advert, &route->adverts, link)
		if (advert->bundled)
			return advert->fragment->advertiser->vote.counted;
	return false;
}

static void mark_fragment_stale(struct isis_rib *rib, struct isis_fragment *fragment,
				enum isis_family family, u32 bonds)
{
	struct isis_advert *advert;
	struct isis_route *route;
	u32 i;

	for (i = 0; i < fragment->advert_count; i++) {
		advert = &fragment->adverts[i];
		route = advert->route;
		if (!(bonds & BIT(advert->bond)) || !route || route->fib.prefix.family != family)
			continue;
		if (advert->bond != ISIS_BOND_NONE && !route->stale)
			route->counted = is_counted(route);
		isis_route_mark_stale(rib, route);
	}
}

/* @bonds has a bit for each kind of bond whose routes are to be selected anew. */
void isis_advertiser_mark_stale(struct isis_rib *rib, const struct isis_advertiser *advertiser,
				enum isis_family family, u32 bonds)
{
	struct isis_fragment *fragment;
	u32 count = 0, bond;

	for (bond = 0; bonds >> bond; bond++)
		count += bonds & BIT(bond) ? advertiser->bonds[family][bond] : 0;
	if (!count)
		return;
	for (fragment = advertiser->fragments; fragment; fragment = fragment->next)
		mark_fragment_stale(rib, fragment, family, bonds);
	list_for_each_entry(fragment, &advertiser->lingering, of_advertiser)
		mark_fragment_stale(rib, fragment, family, bonds);
}

/* @advertiser is reached now, or no longer. That decides whether it is a border of our area. */
void isis_twin_changed(struct isis_rib *rib, const struct isis_advertiser *advertiser,
		       enum isis_family family)
{
	const struct isis_advertiser *twin = isis_advertiser_twin(rib, advertiser);

	if (twin)
		isis_advertiser_mark_stale(rib, twin, family, BIT(ISIS_BOND_NONE));
}

static void follow_path(struct isis_advertiser *advertiser, enum isis_family family)
{
	isis_bundle_set_nexthops(advertiser->bundle[family],
				 isis_advertiser_hops(advertiser, family));
}

/*
 * A link may only be moving to another fragment or another pseudonode. So the
 * routes that would have nowhere else to go stay for a moment, as prefixes do.
 */
static void update_bundle(struct isis_rib *rib, struct isis_advertiser *advertiser,
			  enum isis_family family, bool same_hops)
{
	if (advertiser->way[family].distance == ISIS_UNREACHABLE && same_hops)
		isis_timer_reduce_ms(&rib->core->loop, &rib->cut_off_timer, ISIS_LINGER_MS);
	else
		follow_path(advertiser, family);
}

void isis_paths_release_cut_off(struct isis_timer *timer)
{
	struct isis_rib *rib = container_of(timer, struct isis_rib, cut_off_timer);
	ktime_t next_spf = isis_timer_deadline(&rib->topo->timer);
	struct isis_loop *loop = &rib->core->loop;
	struct isis_advertiser *advertiser;
	int family;

	/* That SPF is about to end. */
	if (rib->topo->phase == ISIS_SPF_DUE || rib->topo->phase == ISIS_SPF_RUNNING) {
		isis_timer_set_ms(loop, timer, 1);
		return;
	}
	rib->cut_off_extended = !rib->cut_off_extended && rib->topo->phase == ISIS_SPF_WAITING &&
				ktime_ms_delta(next_spf, loop->now) < CUT_OFF_SPF_WAIT_MS;
	if (rib->cut_off_extended) {
		isis_timer_set(loop, timer, ktime_add_ms(next_spf, 1));
		return;
	}
	isis_for_each_level() {
		isis_for_each_node(rib->topo, level) {
			advertiser = isis_advertiser_of(node);
			for (family = 0; family < ISIS_FAMILIES; family++)
				if (advertiser->bundle[family])
					follow_path(advertiser, family);
		}
	}
	isis_routes_recheck_stranded(rib);
}

/* False without memory. The way borrows its next hops from @memo. */
static bool find_way(struct isis_rib *rib, const struct isis_node *node, enum isis_family family,
		     const struct isis_spt *spt, struct hopset_memo *memo, struct isis_way *way)
{
	*way = (struct isis_way){ .distance = isis_tree_distance(&spt->tree, node->vertex) };
	if (way->distance != ISIS_UNREACHABLE) {
		if (vertex_hopset(rib, spt, node->vertex, family, memo))
			return false;
		way->hops = memo->set;
		way->first_metric = memo->first_metric;
		way->inside_distance = spt->tree.paths[node->vertex].inside_distance;
	} else if (node->stranded & BIT(spt->topology)) {
		way->distance = isis_topo_stranded_distance(rib->topo, node);
		way->inside_distance = ISIS_INSIDE_STRANDED;
	}
	return true;
}

static bool same_way(const struct isis_way *a, const struct isis_way *b)
{
	return a->hops == b->hops && a->distance == b->distance &&
	       a->inside_distance == b->inside_distance && a->first_metric == b->first_metric;
}

static void take_way(struct isis_rib *rib, struct isis_advertiser *advertiser,
		     enum isis_family family, const struct isis_way *new, bool reported)
{
	struct isis_way *way = &advertiser->way[family];
	const u32 *bonds = advertiser->bonds[family];
	bool each;

	if (isis_way_exists(way) != isis_way_exists(new))
		isis_twin_changed(rib, advertiser, family);
	if (way->hops != new->hops) {
		isis_hopset_put(advertiser->protected[family]);
		advertiser->protected[family] = NULL;
		isis_hopset_put(way->hops);
		isis_hopset_hold(new->hops);
	}
	*way = *new;
	if (advertiser->bundle[family])
		update_bundle(rib, advertiser, family,
			      !(rib->topo->new_first_hops & BIT(advertiser->node.level)));

	rib->run.routes_changed += advertiser->bundled[family];
	advertiser->vote.counted = true;
	if (advertiser->bundled[family] || bonds[ISIS_BOND_ALIKE])
		isis_advertiser_report(rib, advertiser, family, reported);
	each = rib->stranded_routes || isis_advertiser_is_stranded(advertiser, family);
	if (each || bonds[ISIS_BOND_NONE])
		isis_advertiser_mark_stale(rib, advertiser, family,
					   each ? ISIS_BONDS_ALL : BIT(ISIS_BOND_NONE));
}

static bool reserve_merged_hops(struct isis_rib *rib, const struct isis_spt *spt)
{
	u32 words = BITS_TO_LONGS(spt->first_hop_count) + 1;
	unsigned long *grown;

	if (words <= rib->merged_words)
		return true;
	grown = isis_array_grow(rib->merged_hops, 0, words, sizeof(*grown));
	if (!grown)
		return false;
	rib->merged_hops = grown;
	rib->merged_words = words;
	return true;
}

static bool update_advertisers(struct isis_rib *rib, enum isis_level level, enum isis_family family)
{
	bool reported = rib->leaked_levels & BIT(level) || rib->ops->watched(rib->core);
	const struct isis_spt *spt = isis_rib_spt(rib, level, family);
	struct isis_advertiser *advertiser;
	struct hopset_memo memo = {};
	struct isis_way way;
	const u32 *bonds;
	bool ok = true;

	if (!reserve_merged_hops(rib, spt))
		return false;
	isis_poll_open(&rib->poll);
	isis_for_each_node(rib->topo, level) {
		ok = find_way(rib, node, family, spt, &memo, &way);
		if (!ok)
			break;
		advertiser = isis_advertiser_of(node);
		bonds = advertiser->bonds[family];
		if (bonds[ISIS_BOND_ALIKE] || bonds[ISIS_BOND_LEAD])
			isis_poll_vote(&rib->poll, advertiser, family, &advertiser->way[family],
				       &way);
		if (!same_way(&way, &advertiser->way[family]))
			take_way(rib, advertiser, family, &way, reported);
	}
	isis_poll_close(rib, family, ok);
	isis_hopset_put(memo.set);
	return ok;
}

static bool is_attached(const struct isis_rib *rib, enum isis_topology topology)
{
	enum isis_attached setting = rib->config->attached;

	if (rib->core->config->levels != ISIS_LEVELS_1_2 || setting == ISIS_ATTACHED_NEVER)
		return false;
	return setting == ISIS_ATTACHED_ALWAYS || isis_topo_reaches_other_area(rib->topo, topology);
}

static void update_attached(struct isis_rib *rib)
{
	struct isis_prefix everything = {};
	struct isis_route *route;
	u8 attached = 0;
	int topology;

	for (topology = 0; topology < isis_topo_count(rib->topo); topology++)
		if (is_attached(rib, topology))
			attached |= BIT(topology);
	if (attached == rib->attached)
		return;

	rib->attached = attached;
	rib->ops->attached(rib->core);
	for (; everything.family < ISIS_FAMILIES; everything.family++) {
		route = isis_rib_find(rib, &everything);
		if (route)
			isis_route_mark_stale(rib, route);
	}
}

/* Once all trees are current. False without memory; no route may be selected until it succeeds. */
bool isis_paths_update(struct isis_rib *rib)
{
	isis_for_each_level()
		if (rib->topo->computed & BIT(level) &&
		    !(update_advertisers(rib, level, ISIS_IPV4) &&
		      update_advertisers(rib, level, ISIS_IPV6)))
			return false;
	update_attached(rib);
	isis_routes_end_rest(&rib->crowd_timer);
	return true;
}
