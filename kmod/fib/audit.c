// SPDX-License-Identifier: GPL-2.0
/* Checking that the kernel still has our next hops and groups, when it may have dropped some. */
#include <net/nexthop.h>

#include "fib/internal.h"

/* In a notifier. What goes with a link is the kernel's doing, whoever took the link down. */
static bool note_program(struct isis_fib *fib)
{
	struct isis_watch *watch = &fib->watch;

	if (!in_task() || current->flags & PF_KTHREAD || READ_ONCE(watch->changing_link) == current)
		return false;
	spin_lock_bh(&watch->deleter_lock);
	strscpy(watch->deleter, current->comm, sizeof(watch->deleter));
	spin_unlock_bh(&watch->deleter_lock);
	return true;
}

/* In a notifier, for a route of ours. */
void isis_deletion_note(struct isis_fib *fib)
{
	if (note_program(fib))
		atomic_inc(&fib->watch.deletions);
}

/* Every router of a namespace is notified of a deletion; only the audit knows whose it was. */
static void count_deletion(struct isis_fib *fib)
{
	if (fib->watch.program_deleted)
		atomic_inc(&fib->watch.deletions);
}

static const char *hint_for(const char *program)
{
	/* A task's name is cut short. */
	if (strstarts(program, "systemd-network"))
		return "; set ManageForeignNextHops=no, ManageForeignRoutes=no, KeepConfiguration";
	if (strstarts(program, "zebra"))
		return "; set route-protocol to a number that FRR does not use, such as 99";
	if (strstarts(program, "NetworkManager"))
		return "; list the IS-IS interfaces in its unmanaged-devices";
	return "";
}

void isis_deletions_report(struct isis_fib *fib)
{
	struct isis_watch *watch = &fib->watch;
	char *program = fib->core->status.deleter;
	u32 count;

	if (!atomic_read(&watch->deletions))
		return;
	count = atomic_xchg(&watch->deletions, 0);
	spin_lock_bh(&watch->deleter_lock);
	strscpy(program, watch->deleter, TASK_COMM_LEN);
	spin_unlock_bh(&watch->deleter_lock);
	fib->core->status.deleted_at = fib->core->loop.now;
	fib->core->counters[ISIS_COUNTER_FIB_DELETIONS] += count;
	isis_log(fib->core, "\"%*pE\" has deleted %u of our routes and next hops%s",
		 (int)strlen(program), program, count, hint_for(program));
}

/* These three are called under RTNL. What exactly happened is for the audit to see. */
void isis_audit_note_object(struct isis_fib *fib, unsigned long type)
{
	if (type == NEXTHOP_EVENT_DEL)
		fib->watch.program_deleted |= note_program(fib);
	if (type == NEXTHOP_EVENT_DEL || type == NEXTHOP_EVENT_REPLACE)
		isis_fib_request(fib, ISIS_FIB_AUDIT);
}

/* With no message, the kernel removes the routes that have lost their source or every path. */
void isis_audit_note_flush(struct isis_fib *fib, enum isis_family family, unsigned long uses)
{
	if (uses != ISIS_USES_SOURCE && !READ_ONCE(fib->watch.any_inline))
		return;
	fib->watch.flushed[family] |= uses;
	isis_fib_request(fib, ISIS_FIB_AUDIT);
}

void isis_audit_note_link(struct isis_fib *fib, int ifindex)
{
	struct net *net = fib->core->net;
	const struct net_device *dev;
	bool running;

	rcu_read_lock();
	dev = dev_get_by_index_rcu(net, ifindex);
	running = dev && netif_running(dev);
	rcu_read_unlock();
	if (running)
		return;
	isis_audit_note_flush(fib, ISIS_IPV4, isis_uses_device(ifindex));
	if (READ_ONCE(net->ipv6.sysctl.skip_notify_on_dev_down))
		isis_audit_note_flush(fib, ISIS_IPV6, isis_uses_device(ifindex));
}

static bool maybe_flushed(const struct isis_fib *fib, const struct isis_hopset *set)
{
	unsigned long flushed, devices = 0;
	u32 i;

	if (!set)
		return false;
	flushed = fib->watch.flushed[set->family];
	if (!set->count)
		return set->family == ISIS_IPV6 && flushed & isis_uses_device(LOOPBACK_IFINDEX);
	for (i = 0; set->is_inline && i < set->count; i++)
		devices |= isis_uses_device(set->members[i]->nexthop.ifindex);
	/* The other paths may have died earlier. */
	return flushed & ISIS_USES_SOURCE ||
	       (devices & flushed && !(devices & ~fib->watch.ever_flushed));
}

static void mark_maybe_flushed(struct isis_fib *fib, struct isis_fib_route *route)
{
	if (!route->installed || !maybe_flushed(fib, route->installed->set))
		return;
	/* If ours is gone, a replacement would hit the one behind it. */
	if (route->presence == ISIS_PRESENCE_CONFIRMED && !route->followed)
		route->presence = ISIS_PRESENCE_MAYBE_FLUSHED;
	else if (route->presence <= ISIS_PRESENCE_CONFIRMED)
		route->presence = ISIS_PRESENCE_MAYBE_DELETED;
	if (route->state == ISIS_SYNC_SYNCED)
		isis_route_requeue(fib, route, false);
}

/* Replacing a route that is still there does no harm, and is cheaper than finding out. */
static void audit_flushed(struct isis_fib *fib)
{
	unsigned long flushed = fib->watch.flushed[ISIS_IPV4] | fib->watch.flushed[ISIS_IPV6];
	struct isis_fib_route *route, *next;
	struct isis_bundle *bundle;
	struct isis_group *group;

	if (!flushed)
		return;
	fib->watch.ever_flushed |= flushed;
	list_for_each_entry(route, &fib->refused, link)
		mark_maybe_flushed(fib, route);
	list_for_each_entry(group, &fib->groups, all) {
		/* One that is on its way to another group may yet return. */
		list_for_each_entry(bundle, &group->dirty, dirty_link)
			list_for_each_entry(route, &bundle->dirty, link)
				mark_maybe_flushed(fib, route);
		if (!maybe_flushed(fib, group->set))
			continue;
		list_for_each_entry(bundle, &group->bundles, member)
			list_for_each_entry_safe(route, next, &bundle->clean, link)
				mark_maybe_flushed(fib, route);
	}
	memset(fib->watch.flushed, 0, sizeof(fib->watch.flushed));
}

static void audit_nexthop(struct isis_fib *fib, struct isis_nh_object *object)
{
	const struct nexthop *nh = fib->rtnl.ops->find_nexthop(fib->core->net, object->id);

	if (!nh || nh->protocol != object->protocol) {
		object->id = 0;
		count_deletion(fib);
	}
}

static bool group_intact(const struct nexthop *nh, const struct isis_hopset *set)
{
	const struct nh_group *members = rtnl_dereference(nh->nh_grp);
	u32 position, index, found = 0;

	if (!set)
		return false;
	for (position = 0; position < isis_hopset_size(set); position++) {
		index = isis_member_at(set, position);
		if (isis_member_is_present(set, index) &&
		    (found == members->num_nh ||
		     members->nh_entries[found++].nh->id != set->members[index]->id))
			return false;
	}
	return found == members->num_nh;
}

/* When a link fails, the kernel drops its next hops, shrinks groups, and removes empty ones. */
static void audit_group(struct isis_fib *fib, struct isis_group *group)
{
	const struct nexthop *nh = fib->rtnl.ops->find_nexthop(fib->core->net, group->id);

	if (!nh || nh->protocol != group->protocol || !(nh->is_group || group->inherited)) {
		if (group->state != ISIS_GROUP_FOREIGN)
			count_deletion(fib);
		isis_group_retire(fib, group, nh ? ISIS_GROUP_FOREIGN : ISIS_GROUP_DELETED);
		/* Routes that were refused because it was missing can move to a new group. */
		if (!list_empty(&fib->refused))
			isis_timer_soon(&fib->core->loop, &fib->retry_timer);
	} else if (group->state == ISIS_GROUP_ACTIVE && !group_intact(nh, group->written)) {
		isis_group_set_written(group, NULL);
		isis_group_requeue(fib, group);
	}
}

/* It drops the lock to take RTNL. */
static void audit(struct isis_fib *fib)
{
	struct isis_loop *loop = &fib->core->loop;
	struct isis_nh_object *object, *next;
	struct isis_group *group;

	isis_loop_unlock(loop);
	rtnl_lock();
	isis_loop_lock_under_rtnl(loop);
	clear_bit(ISIS_FIB_AUDIT, &fib->requests);
	rbtree_postorder_for_each_entry_safe(object, next, &fib->nexthops, node)
		if (object->id)
			audit_nexthop(fib, object);
	list_for_each_entry(group, &fib->groups, all)
		if (group->id && group->state != ISIS_GROUP_DELETED)
			audit_group(fib, group);
	audit_flushed(fib);
	WRITE_ONCE(fib->watch.changing_link, NULL);
	fib->watch.program_deleted = false;
	isis_loop_unlock(loop);
	rtnl_unlock();
	isis_loop_lock(loop);
}

/*
 * An audit looks at every object, so those for a burst of failing links are paced.
 * One that a write depends on is never put off. It may drop the lock.
 */
void isis_audit_if_due(struct isis_fib *fib)
{
	struct isis_loop *loop = &fib->core->loop;

	if (!test_bit(ISIS_FIB_AUDIT, &fib->requests))
		return;
	if (loop->state != ISIS_LOOP_RUNNING || isis_fib_has_writes(fib) ||
	    isis_pass_allowed(loop, &fib->audit, fib->group_count)) {
		isis_timer_cancel(loop, &fib->audit.timer);
		audit(fib);
	}
}

void isis_audit_delay_over(struct isis_timer *timer)
{
	isis_fib_request(container_of(timer, struct isis_fib, audit.timer), ISIS_FIB_AUDIT);
}
