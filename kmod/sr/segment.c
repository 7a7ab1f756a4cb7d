// SPDX-License-Identifier: GPL-2.0
/*
 * The label routes of Segment Routing (RFC 8667). They are made anew, as a
 * whole, shortly after the IP routes have changed; only what differs is written.
 */
#include <linux/mpls.h>
#include <linux/sort.h>

#include "core/memory.h"
#include "sr/sr.h"

#define SEGMENTS_DELAY_MS 10

struct collection {
	struct isis_sr *sr;
	struct isis_rib *rib;
	struct isis_segment *segments;
	u32 count;
	u32 size;
	bool failed;
	struct isis_nexthop hops[ISIS_LABEL_HOPS_MAX];
};

static void collect(struct collection *c, const struct isis_segment *segment)
{
	u32 size = max(2 * c->size, 16U);
	struct isis_segment *grown;

	if (c->count == c->size) {
		grown = isis_array_grow(c->segments, c->size, size, sizeof(*grown));
		if (!grown) {
			c->failed = true;
			return;
		}
		c->segments = grown;
		c->size = size;
	}
	c->segments[c->count++] = *segment;
}

static bool advert_sid(const struct isis_sr *sr, const struct isis_advert *advert,
		       struct isis_prefix_sid *sid)
{
	if (!advert->fragment)
		return advert->levels && isis_own_advert_sid(sr, advert, sid);
	return isis_advert_sid(advert, ISIS_ALGORITHM_SPF, sid);
}

static u64 advertiser_id(const struct isis_sr *sr, const struct isis_advert *advert)
{
	return advert->fragment ? isis_id_node(isis_advert_lsp_id(advert)) :
				  sr->core->config->system_id;
}

static bool may_have_sid(const struct isis_route *route)
{
	const struct isis_advert *advert;

	hlist_for_each_entry(advert, &route->adverts, link)
		if (advert->has_sid || !advert->fragment)
			return true;
	return false;
}

/* Of the winners' SIDs: the first, and any that contradicts it. */
static void collect_winners(struct collection *c, const struct isis_choice *best, bool lingering)
{
	const struct isis_route *route = best->advert->route;
	const struct isis_advert *advert;
	struct isis_prefix_sid sid;
	u32 first = c->count;

	hlist_for_each_entry(advert, &route->adverts, link) {
		if (isis_advert_lingers(advert) != lingering ||
		    isis_route_judge(c->rib, advert, best).verdict != ISIS_VERDICT_BEST ||
		    !advert_sid(c->sr, advert, &sid) ||
		    (c->count > first && c->segments[first].index == sid.index))
			continue;
		if (c->count > first)
			c->segments[first].state = ISIS_SID_CONFLICT;
		collect(c, &(struct isis_segment){
			.kind = ISIS_SID_PREFIX,
			.state = c->count > first ? ISIS_SID_CONFLICT : ISIS_SID_PENDING,
			.index = sid.index,
			.prefix = route->fib.prefix,
			.system_id = advertiser_id(c->sr, advert),
		});
	}
}

/* A SID that lingers keeps its label, but is no rival to the one that has replaced it. */
static void collect_route(struct collection *c, const struct isis_route *route)
{
	struct isis_choice best;
	u32 first = c->count;

	if (!may_have_sid(route) || !isis_route_best(c->rib, route, &best))
		return;
	collect_winners(c, &best, false);
	if (c->count == first)
		collect_winners(c, &best, true);
}

/* RFC 9666 4.3.2: every edge router consumes it. */
static void collect_area_sid(struct collection *c)
{
	const struct isis_area_proxy *area = &c->sr->area;
	const struct isis_segment segment = {
		.kind = ISIS_SID_AREA,
		.state = ISIS_SID_PENDING,
		.index = area->sid.index,
		.prefix = area->sid.prefix,
		.system_id = area->system_id,
	};

	if (area->sid.present && isis_circuits_have_boundary(c->sr->circuits))
		collect(c, &segment);
}

static void set_label(struct collection *c, u32 label, u32 hop_count)
{
	c->failed |= !isis_fib_label_set(c->sr->fib, label, c->hops, hop_count);
}

static void collect_adjacency(struct collection *c, const struct isis_adj *adj)
{
	int family;

	for (family = 0; family < ISIS_FAMILIES; family++) {
		if (!adj->label[family] || !isis_adj_gateway(adj, family, c->hops))
			continue;
		collect(c, &(struct isis_segment){
			.kind = ISIS_SID_ADJACENCY,
			.state = ISIS_SID_PENDING,
			.index = adj->label[family],
			.label = adj->label[family],
			.system_id = adj->system_id,
		});
		set_label(c, adj->label[family], 1);
	}
}

static int segment_cmp(const void *a, const void *b)
{
	const struct isis_segment *x = a, *y = b;
	u64 x_key = isis_segment_key(x), y_key = isis_segment_key(y);

	if (x_key != y_key)
		return x_key < y_key ? -1 : 1;
	return isis_prefix_cmp(&x->prefix, &y->prefix);
}

/* RFC 8667 2.1.1.3. False if the neighbour has no label for the segment. */
static bool outgoing_label(const struct isis_sr *sr, const struct isis_choice *best,
			   const struct isis_segment *segment, u64 neighbor, u32 *label)
{
	const struct isis_lsdb *db = sr->topo->lsdb[__ffs(best->advert->levels)];
	const struct isis_advert *advert;
	struct isis_prefix_sid sid;
	struct isis_cursor srgb;

	hlist_for_each_entry(advert, &best->advert->route->adverts, link) {
		if (!advert->fragment || advertiser_id(sr, advert) != neighbor ||
		    isis_route_judge(sr->rib, advert, best).verdict != ISIS_VERDICT_BEST ||
		    !advert_sid(sr, advert, &sid))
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

/* Fills in @c->hops. A segment that ends here is popped into the loopback device. */
static u32 segment_hops(struct collection *c, const struct isis_segment *segment)
{
	u32 max = min_t(u32, isis_rib_max_paths(c->rib), ISIS_LABEL_HOPS_MAX);
	enum isis_family family = segment->prefix.family;
	const struct isis_first_hop *hop;
	const unsigned long *first_hops;
	const struct isis_spt *spt;
	struct isis_choice best = {};
	u32 count = 0, index, label;

	if (segment->kind == ISIS_SID_PREFIX)
		isis_route_best(c->rib, isis_rib_find(c->rib, &segment->prefix), &best);
	if (!best.advert || !best.advert->fragment) {
		*c->hops = (struct isis_nexthop){ LOOPBACK_IFINDEX, ISIS_FAMILIES };
		return 1;
	}

	first_hops = isis_route_first_hops(c->rib, &best, &spt);
	for_each_set_bit(index, first_hops, spt->first_hop_count) {
		hop = &spt->first_hops[index];
		if (count == max || !(hop->gateways & BIT(family)) ||
		    !outgoing_label(c->sr, &best, segment, hop->system_id, &label))
			continue;
		c->hops[count] = hop->gateway[family];
		isis_encap_add_label(&c->hops[count].encap, label);
		count += !hop_is_repeated(c->hops, count);
	}
	return count;
}

/* RFC 8660 2.5.1: IPv4 before IPv6, then the shorter prefix, then the lower address. */
static bool wins_label(const struct isis_prefix *a, const struct isis_prefix *b)
{
	return (a->family - b->family ?: a->len - b->len ?: isis_prefix_cmp(a, b)) < 0;
}

/* Sorted, those with one index are side by side. The Area SID may be an edge router's own too. */
static void find_conflicts(struct collection *c)
{
	struct isis_segment *start, *end, *each, *winner;

	for (start = c->segments; start < c->segments + c->count; start = end) {
		winner = start;
		for (end = start; end < c->segments + c->count &&
		     isis_segment_key(end) == isis_segment_key(start); end++)
			if (wins_label(&end->prefix, &winner->prefix))
				winner = end;
		for (each = start; each < end; each++)
			if (isis_prefix_cmp(&each->prefix, &winner->prefix))
				each->state = ISIS_SID_CONFLICT;
	}
}

static void install(struct collection *c, struct isis_segment *segment)
{
	const struct isis_sr_config *config = c->sr->config;
	u32 hop_count;

	if (segment->index > config->srgb.last - config->srgb.first) {
		segment->state = ISIS_SID_OUT_OF_RANGE;
		return;
	}
	segment->label = config->srgb.first + segment->index;
	if (segment->state == ISIS_SID_CONFLICT)
		return;
	hop_count = segment_hops(c, segment);
	if (hop_count)
		set_label(c, segment->label, hop_count);
	else
		segment->state = ISIS_SID_NO_PATH;
}

static void collect_all(struct collection *c)
{
	const struct isis_circuit *circuit;
	const struct isis_route *route;
	const struct isis_adj *adj;
	u32 i;

	for (route = isis_rib_seek(c->rib, &(struct isis_prefix){}); route;
	     route = isis_route_next(route))
		collect_route(c, route);
	collect_area_sid(c);
	list_for_each_entry(circuit, &c->sr->circuits->list, list)
		list_for_each_entry(adj, &circuit->adjacencies, list)
			collect_adjacency(c, adj);

	sort(c->segments, c->count, sizeof(*c->segments), segment_cmp, NULL);
	find_conflicts(c);
	for (i = 0; i < c->count && !c->failed; i++) {
		if (c->segments[i].kind != ISIS_SID_ADJACENCY)
			install(c, &c->segments[i]);
		cond_resched();
	}
}

static u32 count_faulty(const struct isis_segment *segments, u32 count)
{
	u32 faulty = 0;

	while (count--)
		faulty += segments[count].state == ISIS_SID_CONFLICT ||
			  segments[count].state == ISIS_SID_OUT_OF_RANGE;
	return faulty;
}

void isis_segments_update(struct isis_timer *timer)
{
	struct isis_sr *sr = container_of(timer, struct isis_sr, segment_timer);
	struct isis_core *core = sr->core;
	struct collection *c;
	u32 faulty;

	/* The step that runs that SPF asks again. */
	if (isis_spf_is_due(sr->topo))
		return;
	c = kzalloc(sizeof(*c), ISIS_GFP);
	if (!c) {
		isis_retry(core, timer);
		return;
	}

	c->sr = sr;
	c->rib = sr->rib;
	isis_fib_labels_mark(sr->fib);
	if (sr->config->on)
		collect_all(c);
	if (c->failed) {
		isis_retry(core, timer);
	} else {
		isis_fib_labels_sweep(sr->fib);
		faulty = count_faulty(c->segments, c->count);
		if (faulty > count_faulty(sr->segments, sr->segment_count))
			isis_log(core,
				 "%u SIDs conflict or lie outside the SRGB, and are not installed",
				 faulty);
		swap(sr->segments, c->segments);
		sr->segment_count = c->count;
	}
	kvfree(c->segments);
	kfree(c);
}

void isis_segments_changed(struct isis_sr *sr)
{
	if (sr->config->on || sr->segment_count)
		isis_timer_reduce_ms(&sr->core->loop, &sr->segment_timer, SEGMENTS_DELAY_MS);
}
