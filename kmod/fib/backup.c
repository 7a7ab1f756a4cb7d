// SPDX-License-Identifier: GPL-2.0
/*
 * Fast reroute. A backup is the member of a resilient group that has too little weight for a
 * bucket. When a link loses its carrier the kernel removes its next hops, and the backups take
 * over. For any other failure we delete the next hop, and so repair all of its groups at once.
 * Inline routes and label routes can hold no backup, and are written again.
 */
#include "fib/internal.h"

bool isis_fib_gateway_down(const struct isis_fib *fib, const struct isis_nexthop *hop)
{
	return hop->family < ISIS_FAMILIES && !fib->ops->gateway_up(fib->core, hop);
}

/* Whether its traffic is on its backup. */
bool isis_hopset_is_repaired(const struct isis_hopset *set)
{
	u32 i;

	if (!set || !set->has_backup || !isis_member_is_present(set, set->count))
		return false;
	for (i = 0; i < set->count; i++)
		if (!set->members[i]->down)
			return false;
	return true;
}

bool isis_hopset_backup_refused(const struct isis_hopset *set)
{
	return set->has_backup && set->members[set->count]->refused;
}

bool isis_hopset_spans_links(const struct isis_hopset *set)
{
	u32 i;

	for (i = 1; i < set->count; i++)
		if (set->members[i]->nexthop.ifindex != set->members[0]->nexthop.ifindex)
			return true;
	return false;
}

static void review_inline_bundles(struct isis_fib *fib)
{
	struct isis_bundle *bundle;
	struct isis_group *group;

	list_for_each_entry(group, &fib->groups, all)
		if (group->set && group->set->is_inline)
			list_for_each_entry(bundle, &group->bundles, member)
				isis_bundle_mark_changed(bundle);
}

static int ifindex_cmp(const void *ifindex, const struct rb_node *node)
{
	return memcmp(ifindex, &rb_entry(node, struct isis_nh_object, node)->nexthop.ifindex,
		      sizeof(int));
}

/* The op gateway_up may have a new answer for those on the device. */
void isis_fib_gateways_changed(struct isis_fib *fib, int ifindex)
{
	bool changed = false, returned = false;
	struct isis_nh_object *object;
	struct rb_node *node;

	rb_for_each(node, &ifindex, &fib->nexthops, ifindex_cmp) {
		object = rb_entry(node, struct isis_nh_object, node);
		if (!object->expendable ||
		    object->down == isis_fib_gateway_down(fib, &object->nexthop))
			continue;
		object->down = !object->down;
		list_move_tail(&object->queue, &fib->repairs);
		changed = true;
		returned |= !object->down;
	}
	if (returned)
		isis_groups_retry(fib);
	if (changed) {
		review_inline_bundles(fib);
		isis_fib_wake(fib);
	}
	if (fib->config->backups)
		isis_labels_gateways_changed(fib, ifindex);
}

/* The groups that were waiting for it go ahead without it. */
void isis_backup_refused(struct isis_fib *fib, struct isis_nh_object *object)
{
	object->refused = true;
	if (list_empty(&object->queue))
		list_add_tail(&object->queue, &fib->refused_backups);
	isis_fib_retry_later(fib);
}

/* False if there is none to write. The audit then sees which groups lack a member. */
bool isis_repairs_write_next(struct isis_fib *fib)
{
	struct isis_nh_object *object;

	object = list_first_entry_or_null(&fib->repairs, struct isis_nh_object, queue);
	if (!object)
		return isis_labels_write_next(fib, &fib->labels.repairs);

	list_del_init(&object->queue);
	if (object->down)
		isis_writer_delete_nexthop(fib, object);
	else if (object->refused && isis_writer_write_nexthop(fib, object, fib->attrs.protocol))
		isis_backup_refused(fib, object);
	set_bit(ISIS_FIB_AUDIT, &fib->requests);
	return true;
}

/*
 * RFC 8333: while @keep, a route that is on its backup stays there, unless it is withdrawn.
 * A label route then ignores its new next hops, and the caller sets them again afterwards.
 */
void isis_fib_keep_repairs(struct isis_fib *fib, bool keep)
{
	struct isis_bundle *bundle;
	struct isis_group *group;

	fib->keep_repairs = keep;
	if (keep)
		return;
	list_for_each_entry(group, &fib->groups, all)
		list_for_each_entry(bundle, &group->bundles, member)
			isis_bundle_release_repair(bundle);
}

bool isis_fib_route_is_kept(const struct isis_fib_route *route)
{
	const struct isis_bundle *bundle = route->bundle;

	return bundle && bundle->fib->keep_repairs &&
	       (bundle->kept || isis_hopset_is_repaired(bundle->nexthops));
}

/* Of the routes in the kernel: those that have a next hop, and those that can lose a link. */
void isis_fib_coverage(const struct isis_fib *fib, u32 *routes, u32 *protected)
{
	const struct isis_bundle *bundle;
	const struct isis_hopset *set;
	const struct isis_group *group;

	*routes = 0;
	*protected = 0;
	list_for_each_entry(group, &fib->groups, all) {
		list_for_each_entry(bundle, &group->bundles, member) {
			set = bundle->nexthops;
			if (!set || !set->count)
				continue;
			*routes += bundle->synced;
			if (isis_hopset_spans_links(set) ||
			    (set->has_backup && !isis_hopset_backup_refused(set)))
				*protected += bundle->synced;
		}
	}
}
