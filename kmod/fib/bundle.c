// SPDX-License-Identifier: GPL-2.0
/* Bundles, and which of their routes are yet to be written. */
#include "core/memory.h"
#include "fib/internal.h"

void isis_bundle_init(struct isis_bundle *bundle, struct isis_fib *fib, struct isis_group *group)
{
	bundle->fib = fib;
	bundle->group = group;
	bundle->refs = 1;
	INIT_LIST_HEAD(&bundle->dirty_link);
	INIT_LIST_HEAD(&bundle->changed);
	INIT_LIST_HEAD(&bundle->clean);
	INIT_LIST_HEAD(&bundle->dirty);
	list_add_tail(&bundle->member, &group->bundles);
}

/* RFC 8333 */
static void keep_repair(struct isis_bundle *bundle, struct isis_hopset *set)
{
	if (bundle->fib->keep_repairs && !bundle->kept && isis_hopset_is_repaired(set))
		bundle->kept = isis_hopset_hold(set);
}

void isis_bundle_release_repair(struct isis_bundle *bundle)
{
	if (!bundle->kept)
		return;
	isis_hopset_put(bundle->kept);
	bundle->kept = NULL;
	isis_bundle_mark_changed(bundle);
}

/* It starts in the group of @like, so that it has a vote there. Set its next hops next. */
struct isis_bundle *isis_bundle_new(struct isis_fib *fib, const struct isis_fib_route *like)
{
	struct isis_bundle *bundle = kzalloc(sizeof(*bundle), ISIS_GFP);

	if (!bundle)
		return NULL;
	isis_bundle_init(bundle, fib, like->bundle ? like->bundle->group : &fib->unreachable);
	if (like->bundle)
		keep_repair(bundle, like->bundle->kept ?: like->bundle->nexthops);
	isis_bundle_mark_changed(bundle);
	return bundle;
}

void isis_bundle_put(struct isis_bundle *bundle)
{
	if (!bundle || --bundle->refs)
		return;
	list_del(&bundle->member);
	list_del(&bundle->dirty_link);
	list_del(&bundle->changed);
	isis_group_requeue(bundle->fib, bundle->group);
	isis_hopset_put(bundle->nexthops);
	isis_hopset_put(bundle->kept);
	kfree(bundle);
}

/* Has the next commit look whether the bundle is in the right group. */
void isis_bundle_mark_changed(struct isis_bundle *bundle)
{
	if (!list_empty(&bundle->changed))
		return;
	if (list_empty(&bundle->fib->changed))
		isis_fib_kick(bundle->fib);
	list_add_tail(&bundle->changed, &bundle->fib->changed);
}

/* NULL withdraws its routes. */
void isis_bundle_set_nexthops(struct isis_bundle *bundle, struct isis_hopset *set)
{
	if (bundle->nexthops == set)
		return;
	if (set && set->count)
		keep_repair(bundle, bundle->nexthops);
	else
		isis_bundle_release_repair(bundle);
	isis_hopset_put(bundle->nexthops);
	bundle->nexthops = isis_hopset_hold(set);
	isis_bundle_mark_changed(bundle);
}

/*
 * Whether @route would stay in its group. Routes that leave two groups for each other's
 * bundles would keep both from being replaced. In bundles of their own they do not.
 */
bool isis_bundle_takes_in_place(const struct isis_bundle *bundle,
				const struct isis_fib_route *route)
{
	return !route->installed || route->bundle->group == bundle->group;
}

static void bundle_update_dirty(struct isis_bundle *bundle)
{
	if (list_empty(&bundle->dirty))
		list_del_init(&bundle->dirty_link);
	else if (list_empty(&bundle->dirty_link))
		list_add_tail(&bundle->dirty_link, &bundle->group->dirty);
	isis_group_requeue(bundle->fib, bundle->group);
}

static void route_unlist(struct isis_fib_route *route)
{
	route->bundle->synced -= route->state == ISIS_SYNC_SYNCED;
	route->bundle->group->synced -= route->state == ISIS_SYNC_SYNCED;
	route->state = ISIS_SYNC_IDLE;
	list_del(&route->link);
}

void isis_route_set_installed(struct isis_fib *fib, struct isis_fib_route *route,
			      struct isis_group *group)
{
	struct isis_group *old = route->installed;

	route->installed = group;
	if (!old != !group)
		isis_foreign_note_ours(fib, &route->prefix);
	if (group) {
		route->ever_installed = true;
		group->installed++;
		fib->route_count += group->state != ISIS_GROUP_DELETED;
	} else {
		route->presence = ISIS_PRESENCE_UNCONFIRMED;
		route->followed = false;
	}
	if (old) {
		old->installed--;
		fib->route_count -= old->state != ISIS_GROUP_DELETED;
		isis_group_requeue(fib, old);
	}
}

static void route_list(struct isis_fib *fib, struct isis_fib_route *route, bool refused)
{
	struct isis_bundle *bundle = route->bundle;
	struct isis_group *wanted = bundle->group->set ? bundle->group : NULL;

	if (route->installed && !isis_route_in_kernel(route))
		isis_route_set_installed(fib, route, NULL);

	if (route->installed == wanted && route->presence < ISIS_PRESENCE_MAYBE_FLUSHED) {
		route->state = ISIS_SYNC_SYNCED;
		route->error = 0;
		bundle->synced++;
		bundle->group->synced++;
		list_add_tail(&route->link, &bundle->clean);
	} else {
		route->state = refused ? ISIS_SYNC_REFUSED : ISIS_SYNC_PENDING;
		list_add_tail(&route->link, refused ? &fib->refused : &bundle->dirty);
	}
}

static void route_leave(struct isis_fib_route *route)
{
	struct isis_bundle *bundle = route->bundle;

	if (!bundle)
		return;
	route_unlist(route);
	route->bundle = NULL;
	bundle_update_dirty(bundle);
	isis_bundle_put(bundle);
}

/* After any change to the route. It may become idle, and its owner free it. */
void isis_route_requeue(struct isis_fib *fib, struct isis_fib_route *route, bool refused)
{
	route_unlist(route);
	route_list(fib, route, refused);
	bundle_update_dirty(route->bundle);
	if (route->bundle == &fib->withdrawn && route->state == ISIS_SYNC_SYNCED &&
	    !route->in_batch) {
		route_leave(route);
		fib->ops->released(fib->core, route);
	}
}

/* A NULL @bundle withdraws the route. It is idle then, or will be released. */
void isis_fib_route_move(struct isis_fib *fib, struct isis_fib_route *route,
			 struct isis_bundle *bundle)
{
	if (!bundle && (route->in_batch || isis_route_in_kernel(route)))
		bundle = &fib->withdrawn;
	if (bundle == route->bundle)
		return;

	route_leave(route);
	if (!bundle) {
		isis_route_set_installed(fib, route, NULL);
		return;
	}
	bundle->refs++;
	route->bundle = bundle;
	route_list(fib, route, false);
	bundle_update_dirty(bundle);
}

/* For a route that is alone in its bundle. */
void isis_fib_route_set_nexthops(struct isis_fib_route *route, struct isis_hopset *set)
{
	bool retry = route->state == ISIS_SYNC_REFUSED && route->bundle->nexthops != set;

	isis_bundle_set_nexthops(route->bundle, set);
	if (retry)
		isis_route_requeue(route->bundle->fib, route, false);
}

/* After isis_fib_stop(). */
void isis_fib_route_forget(struct isis_fib_route *route)
{
	route_leave(route);
}

void isis_bundle_bind(struct isis_bundle *bundle, struct isis_group *group)
{
	struct isis_group *old = bundle->group;
	struct isis_fib_route *route, *next;
	LIST_HEAD(routes);

	old->synced -= bundle->synced;
	bundle->synced = 0;
	list_del_init(&bundle->dirty_link);
	list_move_tail(&bundle->member, &group->bundles);
	bundle->group = group;

	list_splice_init(&bundle->dirty, &routes);
	list_splice_init(&bundle->clean, &routes);
	list_for_each_entry_safe(route, next, &routes, link)
		route_list(bundle->fib, route, false);
	bundle_update_dirty(bundle);
	isis_group_requeue(bundle->fib, old);
}

/* Where the route is to go; NULL if nowhere. */
const struct isis_hopset *isis_fib_route_hops(const struct isis_fib_route *route)
{
	return route->bundle ? route->bundle->nexthops : NULL;
}

static bool group_suits(const struct isis_bundle *bundle)
{
	const struct isis_hopset *set = bundle->nexthops;
	const struct isis_group *group = bundle->group;

	if (set->is_inline && set->guarded)
		return !bundle->kept && list_empty(&bundle->changed);
	return group->set == set && (!isis_group_is_object(group) || group->written == set);
}

/* @detail becomes the group's ID if it is installed, and the errno if it was refused. */
enum isis_fib_state isis_fib_route_state(const struct isis_fib_route *route, u32 *detail)
{
	const struct isis_hopset *nexthops = isis_fib_route_hops(route);
	const struct isis_group *group;

	if (!nexthops)
		return ISIS_FIB_NONE;
	group = route->bundle->group;
	*detail = route->error ?: group->error;
	if (*detail)
		return ISIS_FIB_REFUSED;
	if (route->state != ISIS_SYNC_SYNCED || group->state != ISIS_GROUP_ACTIVE ||
	    !group_suits(route->bundle))
		return ISIS_FIB_PENDING;
	*detail = group->id;
	return ISIS_FIB_INSTALLED;
}
