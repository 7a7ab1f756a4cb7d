// SPDX-License-Identifier: GPL-2.0
/*
 * The prefixes that have a SID (RFC 8667). Shortly after the route of one is selected,
 * or SPF has run, its segments are made anew; only what differs is written.
 */
#include "core/memory.h"
#include "sr/internal.h"

#define SEGMENTS_DELAY_MS 10

struct sid_prefix {
	struct rb_node node;
	struct list_head queue;		/* in sr->stale or sr->fresh */
	struct isis_prefix prefix;
	struct isis_segment *segments;	/* several only if they contradict each other */
	u32 count;
};

static struct sid_prefix *sid_prefix_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct sid_prefix, node);
}

static int prefix_cmp(const void *prefix, const struct rb_node *node)
{
	return isis_prefix_cmp(prefix, &sid_prefix_of(node)->prefix);
}

static bool prefix_less(struct rb_node *a, const struct rb_node *b)
{
	return prefix_cmp(&sid_prefix_of(a)->prefix, b) < 0;
}

static bool advert_sid(const struct isis_sr *sr, const struct isis_advert *advert,
		       struct isis_prefix_sid *sid)
{
	if (!advert->fragment)
		return advert->levels && isis_own_advert_sid(sr, advert, sid);
	return isis_advert_sid(advert, ISIS_ALGORITHM_SPF, sid);
}

static bool has_sid(const struct isis_sr *sr, const struct isis_route *route)
{
	const struct isis_advert *advert;
	struct isis_prefix_sid sid;

	hlist_for_each_entry(advert, &route->adverts, link)
		if (advert_sid(sr, advert, &sid))
			return true;
	return false;
}

/* Each time that the route was selected. False without memory; it is then called again. */
bool isis_sr_route_selected(struct isis_sr *sr, struct isis_route *route)
{
	bool has = sr->config->on && has_sid(sr, route);
	struct sid_prefix *entry;

	if (!has && !route->has_sid)
		return true;
	entry = sid_prefix_of(rb_find(&route->fib.prefix, &sr->prefixes, prefix_cmp));
	if (!entry && has) {
		entry = kzalloc(sizeof(*entry), ISIS_GFP);
		if (!entry)
			return false;
		entry->prefix = route->fib.prefix;
		INIT_LIST_HEAD(&entry->queue);
		rb_add(&entry->node, &sr->prefixes, prefix_less);
	}
	route->has_sid = has;
	if (entry) {
		list_move_tail(&entry->queue, &sr->stale);
		isis_sr_schedule(sr);
	}
	return true;
}

/* Of the winners' SIDs: the first, and any that contradicts it. It counts those past @room too. */
static u32 read_winners(const struct isis_sr *sr, const struct isis_choice *best, bool lingering,
			struct isis_segment *segments, u32 room)
{
	const struct isis_route *route = best->advert->route;
	const struct isis_advert *advert;
	struct isis_prefix_sid sid;
	u32 count = 0;

	hlist_for_each_entry(advert, &route->adverts, link) {
		if (isis_advert_lingers(advert) != lingering || !advert_sid(sr, advert, &sid) ||
		    (count && segments->index == sid.index) ||
		    isis_route_judge(sr->rib, advert, best).verdict != ISIS_VERDICT_BEST)
			continue;
		if (count)
			segments->contradicted = true;
		if (count < room)
			segments[count] = (struct isis_segment){
				.kind = ISIS_SID_PREFIX,
				.index = sid.index,
				.prefix = route->fib.prefix,
				.system_id = isis_advertiser_id(sr, advert),
				.contradicted = count,
			};
		count++;
	}
	return count;
}

/* A SID that lingers keeps its label, but is no rival to the one that has replaced it. */
static u32 read_segments(const struct isis_sr *sr, const struct isis_route *route,
			 struct isis_segment *segments, u32 room)
{
	struct isis_choice best;

	if (!route || !isis_route_best(sr->rib, route, &best))
		return 0;
	return read_winners(sr, &best, false, segments, room) ?:
	       read_winners(sr, &best, true, segments, room);
}

/* Without memory, a rival that gains the label is tried again with all the others. */
static void drop_segment(struct isis_sr *sr, struct isis_segment *segment)
{
	isis_segment_unlink(sr, segment);
	if (!isis_index_resolve(sr, segment->index))
		sr->rival_failed = true;
}

/* False without memory. */
static bool replace_segments(struct isis_sr *sr, struct sid_prefix *entry,
			     const struct isis_route *route, u32 count)
{
	struct isis_segment *segments = NULL;
	u32 i;

	if (count) {
		segments = kvmalloc_array(count, sizeof(*segments), ISIS_GFP);
		if (!segments)
			return false;
		read_segments(sr, route, segments, count);
	}
	for (i = 0; i < count; i++)
		isis_segment_link(sr, &segments[i]);
	for (i = 0; i < entry->count; i++)
		drop_segment(sr, &entry->segments[i]);
	kvfree(entry->segments);
	entry->segments = segments;
	entry->count = count;
	return true;
}

/* False without memory. */
static bool update_prefix(struct isis_sr *sr, struct sid_prefix *entry)
{
	const struct isis_route *route = isis_rib_find(sr->rib, &entry->prefix);
	struct isis_segment first;
	u32 count, i;

	if (route && !(route->has_sid && sr->config->on))
		route = NULL;
	count = read_segments(sr, route, &first, 1);
	if (count == 1 && entry->count == 1 && first.index == entry->segments->index)
		entry->segments->system_id = first.system_id;
	else if (!replace_segments(sr, entry, route, count))
		return false;
	for (i = 0; i < count; i++)
		if (!isis_segment_resolve(sr, &entry->segments[i]))
			return false;

	if (route) {
		list_move_tail(&entry->queue, &sr->fresh);
		return true;
	}
	list_del(&entry->queue);
	rb_erase(&entry->node, &sr->prefixes);
	kfree(entry);
	return true;
}

/* RFC 9666 4.3.2: every edge router consumes it. */
static bool wants_area_sid(const struct isis_sr *sr)
{
	return sr->config->on && sr->area.sid.present && isis_circuits_have_boundary(sr->circuits);
}

/* False without memory. */
static bool update_area_sid(struct isis_sr *sr)
{
	struct isis_segment *segment = &sr->area_segment;

	if (sr->has_area_segment && wants_area_sid(sr) && segment->index == sr->area.sid.index &&
	    segment->system_id == sr->area.system_id &&
	    !isis_prefix_cmp(&segment->prefix, &sr->area.sid.prefix))
		return isis_segment_resolve(sr, segment);
	if (sr->has_area_segment)
		drop_segment(sr, segment);
	sr->has_area_segment = wants_area_sid(sr);
	if (!sr->has_area_segment)
		return true;
	*segment = (struct isis_segment){
		.kind = ISIS_SID_AREA,
		.index = sr->area.sid.index,
		.prefix = sr->area.sid.prefix,
		.system_id = sr->area.system_id,
	};
	isis_segment_link(sr, segment);
	return isis_segment_resolve(sr, segment);
}

/* Returns 1 if some are left for the next step, 0 if not, or -ENOMEM. */
static int update_stale(struct isis_sr *sr)
{
	if (sr->area_stale && !update_area_sid(sr))
		return -ENOMEM;
	sr->area_stale = false;
	while (!list_empty(&sr->stale)) {
		if (!update_prefix(sr, list_first_entry(&sr->stale, struct sid_prefix, queue)))
			return -ENOMEM;
		if (isis_step_over(&sr->core->loop))
			break;
	}
	return !list_empty(&sr->stale);
}

static void mark_all_stale(struct isis_sr *sr)
{
	list_splice_tail_init(&sr->fresh, &sr->stale);
	sr->area_stale |= sr->has_area_segment;
}

void isis_sr_prefixes_due(struct isis_timer *timer)
{
	struct isis_sr *sr = container_of(timer, struct isis_sr, segment_timer);
	int more;

	/* The step that runs that SPF asks again. */
	if (isis_spf_is_due(sr->topo))
		return;
	more = update_stale(sr);
	if (more > 0) {
		isis_timer_soon(&sr->core->loop, timer);
		return;
	}
	if (more < 0 || sr->rival_failed) {
		if (sr->rival_failed)
			mark_all_stale(sr);
		sr->rival_failed = false;
		isis_retry(sr->core, timer);
		return;
	}

	/* The labels of the old blocks stay until all have one in the new. */
	if (sr->moving && !isis_timer_pending(&sr->label_timer)) {
		isis_fib_labels_sweep(sr->fib);
		sr->moving = false;
	}
	if (sr->faulty > sr->faulty_logged)
		isis_log(sr->core,
			 "%u SIDs conflict or lie outside the SRGB, and are not installed",
			 sr->faulty);
	sr->faulty_logged = sr->faulty;
}

void isis_sr_schedule(struct isis_sr *sr)
{
	if (!list_empty(&sr->stale) || sr->area_stale || sr->moving)
		isis_timer_reduce_ms(&sr->core->loop, &sr->segment_timer, SEGMENTS_DELAY_MS);
}

void isis_sr_review_all(struct isis_sr *sr)
{
	mark_all_stale(sr);
	isis_sr_schedule(sr);
}

/* After each step of route/ that is not in the middle of an SPF. */
void isis_sr_routes_computed(struct isis_sr *sr)
{
	if (sr->spf_runs != sr->topo->runs)
		mark_all_stale(sr);
	sr->spf_runs = sr->topo->runs;
	sr->area_stale |= sr->has_area_segment != wants_area_sid(sr);
	isis_sr_schedule(sr);
}

void isis_sr_prefixes_free(struct isis_sr *sr)
{
	struct sid_prefix *entry, *next;

	rbtree_postorder_for_each_entry_safe(entry, next, &sr->prefixes, node) {
		kvfree(entry->segments);
		kfree(entry);
		cond_resched();
	}
}
