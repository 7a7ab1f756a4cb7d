// SPDX-License-Identifier: GPL-2.0
/* Checking that the kernel still has our next hops and groups, when it may have dropped some. */
#include <net/nexthop.h>

#include "fib/internal.h"

/* Under RTNL. What exactly happened is for the audit to see. */
int isis_audit_notify(struct notifier_block *block, unsigned long type, void *data)
{
	struct isis_fib *fib = container_of(block, struct isis_fib, watch.nexthop_notifier);
	const struct nh_notifier_info *info = data;

	if (info->id - ISIS_NEXTHOP_ID_FIRST >= ISIS_NEXTHOP_IDS || isis_in_any_writer())
		return NOTIFY_DONE;
	if (type == NEXTHOP_EVENT_DEL)
		WRITE_ONCE(fib->watch.dying_id, info->id);
	if (type == NEXTHOP_EVENT_DEL || type == NEXTHOP_EVENT_REPLACE)
		isis_fib_request(fib, ISIS_FIB_AUDIT);
	return NOTIFY_DONE;
}

static void audit_nexthop(struct isis_fib *fib, struct isis_nexthop *nexthop)
{
	const struct nexthop *nh = nexthop_find_by_id(fib->router->net, nexthop->id);

	if (!nh || nh->protocol != RTPROT_ISIS)
		nexthop->id = 0;
}

static bool group_intact(const struct nexthop *nh, const struct isis_hopset *set)
{
	const struct nh_group *members = rtnl_dereference(nh->nh_grp);
	u32 i;

	if (!set || members->num_nh != set->count)
		return false;
	for (i = 0; i < set->count; i++)
		if (members->nh_entries[i].nh->id != set->members[i]->id)
			return false;
	return true;
}

/* When a link fails, the kernel drops its next hops, shrinks groups, and removes empty ones. */
static void audit_group(struct isis_fib *fib, struct isis_group *group)
{
	const struct nexthop *nh = nexthop_find_by_id(fib->router->net, group->id);

	if (!nh || nh->protocol != RTPROT_ISIS || !nh->is_group) {
		isis_group_retire(fib, group, !nh);
		/* Routes that were refused for want of it can do better now. */
		if (!list_empty(&fib->refused))
			isis_timer_soon(&fib->router->loop, &fib->retry_timer);
	} else if (!group->retired && !group_intact(nh, group->written)) {
		isis_group_set_written(group, NULL);
		isis_group_requeue(fib, group);
	}
}

/* It drops the lock to take RTNL. */
void isis_audit(struct isis_fib *fib)
{
	struct isis_loop *loop = &fib->router->loop;
	struct isis_nexthop *nexthop, *next;
	struct isis_group *group;

	isis_loop_unlock(loop);
	rtnl_lock();
	isis_loop_lock(loop);
	clear_bit(ISIS_FIB_AUDIT, &fib->requests);
	rbtree_postorder_for_each_entry_safe(nexthop, next, &fib->nexthops, node)
		if (nexthop->id)
			audit_nexthop(fib, nexthop);
	list_for_each_entry(group, &fib->groups, all)
		if (group->id && !group->gone)
			audit_group(fib, group);
	isis_loop_unlock(loop);
	rtnl_unlock();
	isis_loop_lock(loop);
}
