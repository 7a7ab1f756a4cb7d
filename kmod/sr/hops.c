// SPDX-License-Identifier: GPL-2.0
/* The next hops and outgoing labels of a prefix SID. */
#include <linux/mpls.h>

#include "sr/internal.h"

/* A repair may end at an advertiser that is not the best for now. */
static bool ends_at(const struct isis_sr *sr, const struct isis_advert *advert,
		    const struct isis_choice *best, bool repair)
{
	if (repair)
		return advert->levels == best->advert->levels;
	return isis_route_judge(sr->rib, advert, best).verdict == ISIS_VERDICT_BEST;
}

/* RFC 8667 2.1.1.3. False if the router has no label for the segment. */
static bool outgoing_label(const struct isis_sr *sr, const struct isis_choice *best,
			   const struct isis_segment *segment, u64 neighbor, bool repair,
			   u32 *label)
{
	const struct isis_lsdb *db = sr->topo->lsdb[__ffs(best->advert->levels)];
	const struct isis_advert *advert;
	struct isis_prefix_sid sid;
	struct isis_cursor srgb;

	hlist_for_each_entry(advert, &best->advert->route->adverts, link) {
		if (!advert->fragment || isis_advertiser_id(sr, advert) != neighbor ||
		    !ends_at(sr, advert, best, repair) ||
		    !isis_advert_sid(advert, ISIS_ALGORITHM_SPF, &sid))
			continue;
		if (!(sid.flags & ISIS_PREFIX_SID_P))
			*label = MPLS_LABEL_IMPLNULL;
		else if (sid.flags & ISIS_PREFIX_SID_E)
			*label = segment->prefix.family == ISIS_IPV4 ? MPLS_LABEL_IPV4NULL :
								       MPLS_LABEL_IPV6NULL;
		else
			break;
		return true;
	}
	return isis_lsdb_capability(db, neighbor, ISIS_CAPABILITY_SUB_SRGB, &srgb) &&
	       isis_label_block_lookup(srgb, segment->index, label);
}

/* Parallel links may have lent each other a gateway. */
static bool hop_is_repeated(const struct isis_nexthop *hops, u32 index)
{
	u32 i;

	for (i = 0; i < index; i++)
		if (!memcmp(&hops[i], &hops[index], sizeof(*hops)))
			return true;
	return false;
}

/* Fills in @sr->hops. A segment that ends here is popped into the loopback device. */
u32 isis_segment_hops(struct isis_sr *sr, const struct isis_segment *segment)
{
	u32 max = min_t(u32, isis_rib_max_paths(sr->rib), ISIS_LABEL_HOPS_MAX);
	enum isis_family family = segment->prefix.family;
	const struct isis_first_hop *hop;
	const unsigned long *first_hops;
	const struct isis_route *route;
	const struct isis_spt *spt;
	struct isis_choice best = {};
	u32 count = 0, index, label;

	if (segment->kind == ISIS_SID_PREFIX) {
		route = isis_rib_find(sr->rib, &segment->prefix);
		if (!route || !isis_route_best(sr->rib, route, &best))
			return 0;
	}
	if (!best.advert || !best.advert->fragment) {
		*sr->hops = (struct isis_nexthop){ LOOPBACK_IFINDEX, ISIS_FAMILIES };
		return 1;
	}

	first_hops = isis_route_first_hops(sr->rib, &best, &spt);
	for_each_set_bit(index, first_hops, spt->first_hop_count) {
		hop = &spt->first_hops[index];
		if (count == max || !(hop->gateways & BIT(family)) ||
		    !outgoing_label(sr, &best, segment, hop->system_id, false, &label))
			continue;
		sr->hops[count] = hop->gateway[family];
		isis_encap_add_label(&sr->hops[count].encap, label);
		count += !hop_is_repeated(sr->hops, count);
	}
	return count;
}

/* RFC 9855 7.1: the segment's label goes under the repair's, as its last router knows it. */
static void find_backup(struct isis_sr *sr, const struct isis_segment *segment, u32 count,
			struct isis_backup *backup)
{
	const struct isis_route *route = isis_rib_find(sr->rib, &segment->prefix);
	struct isis_choice best;
	u32 label;

	if (segment->kind != ISIS_SID_PREFIX || !route || !isis_route_best(sr->rib, route, &best) ||
	    !best.advert->fragment)
		return;
	isis_route_find_backup(sr->rib, &best, sr->hops, count, backup);
	if (backup->hop.ifindex &&
	    (!outgoing_label(sr, &best, segment, backup->last, true, &label) ||
	     !isis_encap_add_label(&backup->hop.encap, label)))
		*backup = (struct isis_backup){};
}

/* Its label route has just been given @count of @sr->hops. */
void isis_segment_protect(struct isis_sr *sr, const struct isis_segment *segment, u32 count)
{
	enum isis_repair_state state = isis_rib_repair_state(sr->rib);
	struct isis_backup backup = {};

	if (state == ISIS_REPAIR_READY)
		find_backup(sr, segment, count, &backup);
	if (state != ISIS_REPAIR_STALE)
		isis_fib_label_set_backup(sr->fib, segment->label, &backup.hop, backup.protection);
}
