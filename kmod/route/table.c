// SPDX-License-Identifier: GPL-2.0
/* The table of prefixes, and the queue of those whose route is to be selected anew. */
#include "core/memory.h"
#include "route/internal.h"

/* Finding the stranded routes walks the whole table. */
#define STRANDED_DELAY_MS	50
#define CROWD			32	/* advertisements of one prefix */
#define REST_PER_ADVERT_US	8
#define REST_MAX_MS		250
#define ROUTES_PER_LOOK		16	/* at the clock */

static struct kmem_cache *route_cache __read_mostly;

int isis_rib_module_init(void)
{
	route_cache = KMEM_CACHE(isis_route, 0);
	return route_cache ? 0 : -ENOMEM;
}

void isis_rib_module_exit(void)
{
	kmem_cache_destroy(route_cache);
}

/* The first route whose prefix is @prefix or sorts after it. */
struct isis_route *isis_rib_seek(const struct isis_rib *rib, const struct isis_prefix *prefix)
{
	struct rb_node *node = rib->routes.rb_node;
	struct isis_route *above = NULL;

	while (node) {
		struct isis_route *route = rb_entry(node, struct isis_route, node);
		int order = isis_prefix_cmp(prefix, &route->fib.prefix);

		if (!order)
			return route;
		if (order < 0)
			above = route;
		node = order < 0 ? node->rb_left : node->rb_right;
	}
	return above;
}

struct isis_route *isis_rib_find(const struct isis_rib *rib, const struct isis_prefix *prefix)
{
	struct isis_route *route = isis_rib_seek(rib, prefix);

	return route && !isis_prefix_cmp(prefix, &route->fib.prefix) ? route : NULL;
}

static void enqueue(struct isis_route_queue *queue, struct isis_route *route)
{
	route->next_stale = NULL;
	*(queue->count++ ? queue->tail : &queue->first) = route;
	queue->tail = &route->next_stale;
}

static struct isis_route *dequeue(struct isis_route_queue *queue)
{
	struct isis_route *route = queue->first;

	if (route) {
		queue->first = route->next_stale;
		queue->count--;
	}
	return route;
}

static void select_soon(struct isis_rib *rib, struct isis_route *route)
{
	if (!rib->stale.count)
		isis_timer_soon(&rib->core->loop, &rib->step_timer);
	enqueue(&rib->stale, route);
}

void isis_route_mark_stale(struct isis_rib *rib, struct isis_route *route)
{
	struct isis_loop *loop = &rib->core->loop;

	if (route->stale)
		return;
	route->stale = true;
	if (!route->crowded || !ktime_before(loop->now, rib->crowd_until)) {
		select_soon(rib, route);
		return;
	}
	if (!rib->resting.count) {
		rib->resting_cause = rib->run;
		isis_timer_set(loop, &rib->crowd_timer, rib->crowd_until);
	}
	enqueue(&rib->resting, route);
}

/* Also after each SPF, whose routes wait for nothing. */
void isis_routes_end_rest(struct isis_timer *timer)
{
	struct isis_rib *rib = container_of(timer, struct isis_rib, crowd_timer);
	const struct isis_run *cause = &rib->resting_cause;
	struct isis_route *route;

	if (rib->resting.count)
		isis_rib_note(rib, cause->cause, cause->levels, cause->lsp_id);
	isis_timer_cancel(&rib->core->loop, timer);
	while ((route = dequeue(&rib->resting)))
		select_soon(rib, route);
}

/* Or a prefix of N routers would be selected N times as their LSPs come in, at a cost of N each. */
static void note_crowd(struct isis_rib *rib, struct isis_route *route)
{
	ktime_t now = rib->core->loop.now;
	const struct isis_advert *advert;
	u64 count = 0;

	hlist_for_each_entry(advert, &route->adverts, link)
		count++;
	route->crowded = count >= CROWD;
	if (route->crowded)
		rib->crowd_until = min(ktime_add_us(max(rib->crowd_until, now),
						    count * REST_PER_ADVERT_US),
				       ktime_add_ms(now, REST_MAX_MS));
}

/* Whether a shorter route of ours would take its packets if it had none. */
bool isis_route_is_covered(struct isis_rib *rib, const struct isis_route *route)
{
	const struct isis_prefix *prefix = &route->fib.prefix;
	struct isis_prefix shorter;
	struct isis_route *cover;
	unsigned int len;

	for (len = 0; len < prefix->len; len++) {
		isis_prefix_set(&shorter, prefix->family, prefix->addr, len);
		cover = isis_rib_find(rib, &shorter);
		if (!cover)
			continue;
		/* It may have followed its bundle unseen while no route was stranded. */
		isis_route_note_forwarding(rib, cover);
		if (cover->forwards)
			return true;
	}
	return false;
}

void isis_routes_recheck_stranded(struct isis_rib *rib)
{
	if (rib->stranded_routes)
		isis_timer_reduce_ms(&rib->core->loop, &rib->stranded_timer, STRANDED_DELAY_MS);
}

void isis_route_note_forwarding(struct isis_rib *rib, struct isis_route *route)
{
	bool forwards = isis_fib_route_hops(&route->fib);

	if (forwards != route->forwards && !isis_prefix_is_host(&route->fib.prefix))
		isis_routes_recheck_stranded(rib);
	route->forwards = forwards;
}

void isis_routes_mark_stranded(struct isis_timer *timer)
{
	struct isis_rib *rib = container_of(timer, struct isis_rib, stranded_timer);
	struct isis_route *route, *next;

	rbtree_postorder_for_each_entry_safe(route, next, &rib->routes, node)
		if (route->stranded)
			isis_route_mark_stale(rib, route);
}

/* A new route is stale, so it is freed again if no advertisement follows. */
struct isis_route *isis_route_get(struct isis_rib *rib, const struct isis_prefix *prefix)
{
	struct rb_node **link = &rib->routes.rb_node, *parent = NULL;
	struct isis_route *route;
	int order;

	while (*link) {
		parent = *link;
		route = rb_entry(parent, struct isis_route, node);
		order = isis_prefix_cmp(prefix, &route->fib.prefix);
		if (!order)
			return route;
		link = order < 0 ? &parent->rb_left : &parent->rb_right;
	}

	route = kmem_cache_zalloc(route_cache, ISIS_GFP);
	if (!route)
		return NULL;
	route->fib.prefix = *prefix;
	rb_link_node(&route->node, parent, link);
	rb_insert_color(&route->node, &rib->routes);
	isis_route_mark_stale(rib, route);
	return route;
}

void isis_route_free_if_unused(struct isis_rib *rib, struct isis_route *route)
{
	if (route->stale || route->untold || !hlist_empty(&route->adverts) ||
	    !isis_fib_route_idle(&route->fib))
		return;
	rb_erase(&route->node, &rib->routes);
	kmem_cache_free(route_cache, route);
}

/* For one step. False without memory; the route that lacked it is still first in the queue. */
bool isis_routes_select_stale(struct isis_rib *rib)
{
	ktime_t began = rib->stale.count ? ktime_get() : 0;
	struct isis_route *route;
	u32 count = 0;
	bool look;

	while ((route = rib->stale.first)) {
		if (!isis_route_select(rib, route))
			return false;
		dequeue(&rib->stale);
		rib->sweep_left -= !!rib->sweep_left;
		route->stale = false;
		note_crowd(rib, route);
		look = route->crowded || !(++count % ROUTES_PER_LOOK);
		isis_route_free_if_unused(rib, route);
		if (look && isis_part_over(began))
			break;
	}
	return true;
}

void isis_routes_free(struct isis_rib *rib)
{
	struct isis_route *route, *next;

	rbtree_postorder_for_each_entry_safe(route, next, &rib->routes, node) {
		isis_fib_route_forget(&route->fib);
		kmem_cache_free(route_cache, route);
		cond_resched();
	}
}

/* From now on a route of these levels is selected anew for each change in its distance too. */
void isis_rib_set_leaked_levels(struct isis_rib *rib, u32 levels)
{
	rib->leaked_levels = levels;
}

void isis_rib_reselect_all(struct isis_rib *rib)
{
	struct rb_node *node;

	isis_rib_note(rib, ISIS_CAUSE_CONFIGURATION, 0, 0);
	for (node = rb_first(&rib->routes); node; node = rb_next(node))
		isis_route_mark_stale(rib, rb_entry(node, struct isis_route, node));
}

void isis_rib_reselect(struct isis_rib *rib, struct isis_route *route)
{
	isis_rib_note(rib, ISIS_CAUSE_CONFIGURATION, 0, 0);
	isis_route_mark_stale(rib, route);
}

void isis_rib_advert_changed(struct isis_rib *rib, struct isis_advert *advert)
{
	isis_rib_note(rib, ISIS_CAUSE_LOCAL_PREFIX, advert->levels, 0);
	isis_route_mark_stale(rib, advert->route);
}

/* @own stays the caller's. False without memory. */
bool isis_rib_add_advert(struct isis_rib *rib, const struct isis_prefix *prefix,
			 struct isis_own_advert *own)
{
	struct isis_advert *advert = &own->advert;

	advert->route = isis_route_get(rib, prefix);
	if (!advert->route)
		return false;
	own->rib = rib;
	isis_timer_init(&own->yield_timer, isis_backup_must_yield);
	hlist_add_head(&advert->link, &advert->route->adverts);
	isis_rib_advert_changed(rib, advert);
	return true;
}

void isis_rib_del_advert(struct isis_rib *rib, struct isis_own_advert *own)
{
	isis_timer_cancel(&rib->core->loop, &own->yield_timer);
	hlist_del(&own->advert.link);
	isis_rib_advert_changed(rib, &own->advert);
}

void isis_rib_route_released(struct isis_rib *rib, struct isis_fib_route *fib_route)
{
	isis_route_free_if_unused(rib, container_of(fib_route, struct isis_route, fib));
}
