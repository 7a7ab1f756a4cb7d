// SPDX-License-Identifier: GPL-2.0
/* Nexthop groups: which bundle is in which, and when one is replaced in place. */
#include <linux/list_sort.h>

#include "core/memory.h"
#include "fib/internal.h"

/* Replacing a group waits for an RCU grace period. For fewer routes, rewriting them is cheaper. */
#define REPLACE_MIN_ROUTES	16

/* The kernel walks past this many routes in the time that it takes to rewrite one. */
#define WALKED_PER_WRITE	256

/* A duplicate group is often wanted again soon, when a link returns. */
#define MERGE_DELAY_MS		10000

void isis_group_init(struct isis_fib *fib, struct isis_group *group)
{
	INIT_LIST_HEAD(&group->siblings);
	INIT_LIST_HEAD(&group->bundles);
	INIT_LIST_HEAD(&group->dirty);
	INIT_LIST_HEAD(&group->voted);
	list_add_tail(&group->all, &fib->groups);
	fib->group_count++;
	group->need = ISIS_NEED_NOTHING;
	list_add_tail(&group->queue, &fib->needs[group->need]);
}

static void group_set_target(struct isis_fib *fib, struct isis_group *group,
			     struct isis_hopset *set)
{
	list_del(&group->siblings);
	isis_hopset_put(group->set);
	group->set = isis_hopset_hold(set);
	if (!list_empty(&set->groups))
		isis_timer_set_ms(&fib->core->loop, &fib->merge_timer, MERGE_DELAY_MS);
	list_add_tail(&group->siblings, &set->groups);
	group->failed = false;
	group->error = 0;
}

static struct isis_group *group_new(struct isis_fib *fib, struct isis_hopset *set)
{
	struct isis_group *group = kzalloc(sizeof(*group), ISIS_GFP);

	if (group) {
		isis_group_init(fib, group);
		group->protocol = fib->attrs.protocol;
		WRITE_ONCE(fib->groups_of[group->protocol], fib->groups_of[group->protocol] + 1);
		group_set_target(fib, group, set);
		if (!isis_hopset_is_object(set))
			WRITE_ONCE(fib->watch.any_inline, true);
	}
	return group;
}

/* For an object that is to go when its routes have left it. NULL without memory. */
struct isis_group *isis_group_inherit(struct isis_fib *fib, enum isis_family family, u32 id,
				      u8 protocol)
{
	struct isis_group *group = kzalloc(sizeof(*group), ISIS_GFP);

	if (group)
		group->set = isis_hopset_get(fib, family, NULL, 0);
	if (!group || !group->set) {
		kfree(group);
		return NULL;
	}
	isis_group_init(fib, group);
	group->state = ISIS_GROUP_RETIRED;
	group->inherited = true;
	group->id = id;
	group->protocol = protocol;
	WRITE_ONCE(fib->groups_of[protocol], fib->groups_of[protocol] + 1);
	isis_group_requeue(fib, group);
	return group;
}

void isis_group_free(struct isis_fib *fib, struct isis_group *group)
{
	fib->group_count--;
	fib->group_freed = true;
	WRITE_ONCE(fib->groups_of[group->protocol], fib->groups_of[group->protocol] - 1);
	list_del(&group->all);
	list_del(&group->siblings);
	list_del(&group->queue);
	isis_hopset_put(group->set);
	isis_hopset_put(group->written);
	kfree(group);
}

void isis_group_set_written(struct isis_group *group, struct isis_hopset *set)
{
	struct isis_hopset *old = group->written;

	group->written = isis_hopset_hold(set);
	isis_hopset_put(old);
}

static bool awaits_replacement(const struct isis_group *group)
{
	return group->id && group->state == ISIS_GROUP_ACTIVE && group->written != group->set;
}

static enum isis_group_need group_need(const struct isis_group *group)
{
	if (group->failed)
		return ISIS_NEED_RETRY;
	if (list_empty(&group->bundles))
		return group->installed ? ISIS_NEED_NOTHING : ISIS_NEED_DELETE;
	if (group->state != ISIS_GROUP_ACTIVE)
		return ISIS_NEED_NOTHING;
	if (isis_group_is_object(group) && !group->id)
		return ISIS_NEED_CREATE;
	if (awaits_replacement(group))
		return ISIS_NEED_REPLACE;
	return list_empty(&group->dirty) ? ISIS_NEED_NOTHING : ISIS_NEED_ROUTES;
}

/* After any change to the group. */
void isis_group_requeue(struct isis_fib *fib, struct isis_group *group)
{
	enum isis_group_need need = group_need(group);

	if (need == group->need)
		return;
	group->need = need;
	list_move_tail(&group->queue, &fib->needs[need]);
	if (need < ISIS_NEED_RETRY)
		isis_fib_kick(fib);
}

/* It stays as it is for the routes that cannot leave it, and the others move to a new one. */
void isis_group_retire(struct isis_fib *fib, struct isis_group *group, enum isis_group_state state)
{
	struct isis_bundle *bundle;

	if (state == ISIS_GROUP_DELETED)
		fib->route_count -= group->installed;
	if (state != ISIS_GROUP_RETIRED)
		isis_group_set_written(group, NULL);
	group->state = state;
	group->failed = false;
	list_del_init(&group->siblings);
	list_for_each_entry(bundle, &group->bundles, member)
		isis_bundle_mark_changed(bundle);
	isis_group_requeue(fib, group);
}

static struct isis_hopset *bundle_target(const struct isis_bundle *bundle)
{
	return bundle->fib->state == ISIS_WRITER_RUNNING ? bundle->kept ?: bundle->nexthops : NULL;
}

static bool bundle_votes(const struct isis_bundle *bundle)
{
	const struct isis_hopset *target = bundle_target(bundle);
	const struct isis_group *group = bundle->group;

	return group->id && group->state == ISIS_GROUP_ACTIVE && isis_hopset_is_object(target) &&
	       target != group->set &&
	       isis_hopset_is_resilient(target) == isis_hopset_is_resilient(group->set);
}

/* Boyer and Moore's vote: if most routes of a group want one set, that is its candidate. */
static void find_candidates(struct isis_fib *fib, struct list_head *voted)
{
	struct isis_bundle *bundle;
	struct isis_group *group;

	list_for_each_entry(bundle, &fib->changed, changed) {
		if (!bundle_votes(bundle))
			continue;
		group = bundle->group;
		if (list_empty(&group->voted)) {
			list_add_tail(&group->voted, voted);
			group->candidate = bundle_target(bundle);
			group->votes = 0;
		}
		if (group->candidate == bundle_target(bundle)) {
			group->votes += bundle->synced;
		} else if (group->votes >= bundle->synced) {
			group->votes -= bundle->synced;
		} else {
			group->candidate = bundle_target(bundle);
			group->votes = bundle->synced - group->votes;
		}
	}

	list_for_each_entry(group, voted, voted)
		group->votes = 0;
	list_for_each_entry(bundle, &fib->changed, changed)
		if (bundle_votes(bundle) && bundle_target(bundle) == bundle->group->candidate)
			bundle->group->votes += bundle->synced;
}

/*
 * With nexthop_compat_mode, the kernel finds the IPv4 routes of a replaced group, to announce
 * them, by a walk of all tables. It holds RTNL meanwhile, so every other write waits.
 */
static u32 routes_walked(const struct isis_fib *fib, const struct isis_group *group)
{
	if (group->set->family != ISIS_IPV4 ||
	    !READ_ONCE(fib->core->net->ipv4.sysctl_nexthop_compat_mode))
		return 0;
	return isis_monitor_routes(fib->monitor);
}

static bool worth_replacing(const struct isis_fib *fib, const struct isis_group *group)
{
	/* Cancelling a replacement that has not been written is free. */
	if (group->candidate == group->written)
		return group->votes > group->synced / 2;
	return group->votes > group->installed / 2 && group->votes >= REPLACE_MIN_ROUTES &&
	       group->votes >= routes_walked(fib, group) / WALKED_PER_WRITE;
}

static int most_votes_first(void *priv, const struct list_head *a, const struct list_head *b)
{
	return list_entry(a, struct isis_group, voted)->votes <
	       list_entry(b, struct isis_group, voted)->votes;
}

static void retarget_groups(struct isis_fib *fib)
{
	struct isis_group *group, *next;
	struct isis_bundle *bundle;
	LIST_HEAD(voted);

	find_candidates(fib, &voted);
	list_sort(NULL, &voted, most_votes_first);
	list_for_each_entry_safe(group, next, &voted, voted) {
		list_del_init(&group->voted);
		if (!worth_replacing(fib, group))
			continue;
		group_set_target(fib, group, group->candidate);
		isis_group_requeue(fib, group);
		/* Those that wanted to stay as they were now have to leave. */
		list_for_each_entry(bundle, &group->bundles, member)
			if (bundle_target(bundle) != group->set)
				isis_bundle_mark_changed(bundle);
	}
}

/*
 * A group is replaced only when those that leave it have left. So they must
 * not wait for the replacement of another, which might be waiting for theirs.
 */
static struct isis_group *group_for(struct isis_fib *fib, struct isis_hopset *set, bool urgent)
{
	struct isis_group *group;

	if (!set)
		return &fib->unreachable;
	list_for_each_entry(group, &set->groups, siblings)
		if (!urgent || !awaits_replacement(group))
			return group;
	return group_new(fib, set);
}

static bool move_to_set(struct isis_fib *fib, struct isis_bundle *bundle,
			struct isis_hopset *target)
{
	bool urgent = awaits_replacement(bundle->group);
	struct isis_group *group;

	if (target == bundle->group->set && bundle->group->state == ISIS_GROUP_ACTIVE)
		return true;
	group = group_for(fib, target, urgent);
	if (!group)
		return false;

	isis_bundle_bind(bundle, group);
	if (urgent && !list_empty(&bundle->dirty)) {
		list_move(&bundle->dirty_link, &group->dirty);
		list_move(&group->queue, &fib->needs[group->need]);
	}
	return true;
}

static bool regroup(struct isis_fib *fib, struct isis_bundle *bundle)
{
	struct isis_hopset *target = bundle_target(bundle);
	bool ok;

	if (!target)
		return move_to_set(fib, bundle, NULL);
	target = isis_hopset_in_effect(target);
	ok = target && move_to_set(fib, bundle, target);
	isis_hopset_put(target);
	return ok;
}

/* Regroups the changed bundles. False without memory: write nothing until it is true. */
bool isis_groups_commit(struct isis_fib *fib)
{
	struct isis_bundle *bundle, *next;

	retarget_groups(fib);
	list_for_each_entry_safe(bundle, next, &fib->changed, changed) {
		if (!regroup(fib, bundle))
			return false;
		list_del_init(&bundle->changed);
	}
	return true;
}

static struct isis_group *largest_sibling(struct isis_group *group)
{
	struct isis_group *sibling, *largest = group;

	list_for_each_entry(sibling, &group->set->groups, siblings)
		if (!list_empty(&sibling->bundles) && sibling->installed >= largest->installed)
			largest = sibling;
	return largest;
}

/* Replacing in place can leave two groups with one set. They are merged when idle. */
void isis_groups_merge(struct isis_timer *timer)
{
	struct isis_fib *fib = container_of(timer, struct isis_fib, merge_timer);
	struct isis_bundle *bundle, *next;
	struct isis_group *group, *largest;

	if (isis_fib_busy(fib)) {
		isis_timer_set_ms(&fib->core->loop, timer, MERGE_DELAY_MS);
		return;
	}
	list_for_each_entry(group, &fib->groups, all) {
		if (list_empty(&group->siblings))
			continue;
		largest = largest_sibling(group);
		if (largest == group || largest->failed)
			continue;
		list_for_each_entry_safe(bundle, next, &group->bundles, member)
			isis_bundle_bind(bundle, largest);
	}
}
