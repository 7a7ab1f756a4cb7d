// SPDX-License-Identifier: GPL-2.0
/*
 * Following the kernel's routes and next hops, once for all routers of a namespace.
 *
 * Routes are followed over rtnetlink. The FIB notifier cannot be registered while any
 * route keeps changing, as the kernel first wants a whole dump with no change during it.
 */
#include <linux/delay.h>
#include <net/nexthop.h>

#include "fib/internal.h"

/* The count of routes only weighs two ways to reroute, so it may be too high for this long. */
#define RECOUNT_DELAY_S		60
#define RECOUNT_MIN_ROUTES	1024
#define RECOUNT_PAUSE_MS	20

static bool is_counted(const struct isis_route_message *message)
{
	return message->route.prefix.family == ISIS_IPV4 && !isis_id_is_ours(message->group_id);
}

static void count_dumped(const struct nlmsghdr *nlh, void *count)
{
	const struct nlattr *id = isis_route_attribute(nlh, RTA_NH_ID);

	*(int *)count += !id || !isis_id_is_ours(nla_get_u32(id));
}

/* Redistribution waits for such a dump, so the count leaves the CPU to it. */
static bool any_dumping(struct isis_fib_monitor *monitor)
{
	const struct isis_fib *fib;
	bool any = false;

	spin_lock_bh(&monitor->fibs_lock);
	list_for_each_entry(fib, &monitor->fibs, monitored)
		any |= READ_ONCE(fib->scan.dumping);
	spin_unlock_bh(&monitor->fibs_lock);
	return any;
}

static void recount(struct work_struct *work)
{
	struct isis_fib_monitor *monitor = container_of(work, typeof(*monitor), recount.work);
	int before = atomic_read(&monitor->foreign_routes), count = 0;
	struct isis_dump dump;
	int more = isis_dump_open(&dump, monitor->net, AF_INET, RT_TABLE_UNSPEC);

	if (!more) {
		do {
			while (any_dumping(monitor))
				msleep(RECOUNT_PAUSE_MS);
			more = isis_dump_next(&dump, count_dumped, &count);
		} while (more > 0 && READ_ONCE(monitor->users));
		isis_dump_close(&dump);
	}
	if (more)
		queue_delayed_work(isis_workqueue, &monitor->recount, RECOUNT_DELAY_S * HZ);
	else
		atomic_add(count - before, &monitor->foreign_routes);
}

/* The kernel may have removed IPv4 routes with no message. From any context. */
void isis_monitor_recount(struct isis_fib_monitor *monitor)
{
	if (atomic_read(&monitor->foreign_routes) >= RECOUNT_MIN_ROUTES)
		queue_delayed_work(isis_workqueue, &monitor->recount, RECOUNT_DELAY_S * HZ);
}

/* About how many routes a walk of all IPv4 tables passes. */
u32 isis_monitor_routes(struct isis_fib_monitor *monitor)
{
	u32 count = max(atomic_read(&monitor->foreign_routes), 0);
	const struct isis_fib *fib;

	spin_lock_bh(&monitor->fibs_lock);
	list_for_each_entry(fib, &monitor->fibs, monitored)
		count += READ_ONCE(fib->route_count);
	spin_unlock_bh(&monitor->fibs_lock);
	return count;
}

/* A work item, since netlink tells of a loss with interrupts off. */
static void messages_lost(struct work_struct *work)
{
	struct isis_fib_monitor *monitor = container_of(work, typeof(*monitor), loss);
	struct isis_fib *fib;

	spin_lock_bh(&monitor->fibs_lock);
	list_for_each_entry(fib, &monitor->fibs, monitored)
		isis_scan_request(fib, ISIS_SCAN_LOST_OURS);
	spin_unlock_bh(&monitor->fibs_lock);
	queue_delayed_work(isis_workqueue, &monitor->recount, RECOUNT_DELAY_S * HZ);
}

static void address_removed(struct isis_fib_monitor *monitor, const struct nlmsghdr *nlh)
{
	const struct nlattr *local = nlmsg_find_attr(nlh, sizeof(struct ifaddrmsg), IFA_LOCAL);
	const struct ifaddrmsg *header = nlmsg_data(nlh);
	unsigned long device = isis_uses_device(header->ifa_index);
	struct isis_fib *fib;

	/* disable_ipv6 removes a device's routes and addresses, and no device notifier tells. */
	if (header->ifa_family == AF_INET6 &&
	    !READ_ONCE(monitor->net->ipv6.sysctl.skip_notify_on_dev_down))
		return;
	spin_lock_bh(&monitor->fibs_lock);
	list_for_each_entry(fib, &monitor->fibs, monitored) {
		if (header->ifa_family == AF_INET6) {
			isis_audit_note_flush(fib, ISIS_IPV6, device);
			isis_foreign_note_change(fib, device);
			continue;
		}
		isis_audit_note_flush(fib, ISIS_IPV4, device);
		if (local && !nla_memcmp(local, fib->attrs.source[ISIS_IPV4], sizeof(__be32)))
			isis_audit_note_flush(fib, ISIS_IPV4, ISIS_USES_SOURCE);
		isis_foreign_note_change(fib, device | ISIS_USES_SOURCE);
	}
	spin_unlock_bh(&monitor->fibs_lock);
	isis_monitor_recount(monitor);
}

/* A deletion can make a dump skip a route, whoever makes it. */
static bool disturbs_dump(const struct isis_fib *fib, const struct nlmsghdr *nlh)
{
	return nlh->nlmsg_type == RTM_DELROUTE && READ_ONCE(fib->scan.dumping);
}

static void route_changed(struct isis_fib_monitor *monitor, const struct nlmsghdr *nlh)
{
	struct isis_fib *fib, *writer = isis_current_writer();
	bool written = writer && nlh->nlmsg_pid == writer->rtnl.port;
	struct isis_route_message message;

	if (written) {
		isis_watch_note_written(writer, nlh);
		if (READ_ONCE(monitor->users) == 1 && !disturbs_dump(writer, nlh))
			return;
	}
	if (!isis_route_message_read(nlh, &message))
		return;
	if (!written && is_counted(&message) && (message.deleted || message.flags & NLM_F_CREATE))
		atomic_add(message.deleted ? -1 : 1, &monitor->foreign_routes);

	spin_lock_bh(&monitor->fibs_lock);
	list_for_each_entry(fib, &monitor->fibs, monitored) {
		if (message.table != READ_ONCE(fib->table))
			continue;
		/* Of two that send at once, either may be the one to pass on both messages. */
		if (message.port != fib->rtnl.port)
			isis_watch_note_route(fib, &message);
		if (message.port != fib->rtnl.port || disturbs_dump(fib, nlh))
			isis_foreign_note_route(fib, &message);
	}
	spin_unlock_bh(&monitor->fibs_lock);
}

static void heard(struct isis_fib_monitor *monitor, const struct nlmsghdr *nlh)
{
	if (!nlh)
		queue_work(isis_workqueue, &monitor->loss);
	else if (nlh->nlmsg_type == RTM_DELADDR)
		address_removed(monitor, nlh);
	else if (nlh->nlmsg_type == RTM_NEWROUTE || nlh->nlmsg_type == RTM_DELROUTE)
		route_changed(monitor, nlh);
}

/* IPv4 has a socket of its own, on which RTNL keeps the messages in order. */
static void heard4(struct isis_listener *listener, const struct nlmsghdr *nlh)
{
	heard(container_of(listener, struct isis_fib_monitor, listeners[ISIS_IPV4]), nlh);
}

static void heard6(struct isis_listener *listener, const struct nlmsghdr *nlh)
{
	heard(container_of(listener, struct isis_fib_monitor, listeners[ISIS_IPV6]), nlh);
}

/* Under RTNL, before the object is removed. */
static bool has_routes(struct net *net, u32 id)
{
	const struct nexthop *nh = nexthop_find_by_id(net, id);

	return nh && !(list_empty(&nh->fi_list) && list_empty(&nh->f6i_list));
}

static int nexthop_notify(struct notifier_block *block, unsigned long type, void *data)
{
	struct isis_fib_monitor *monitor = container_of(block, typeof(*monitor), nexthop_notifier);
	const struct nh_notifier_info *info = data;
	bool flush = type == NEXTHOP_EVENT_DEL && has_routes(monitor->net, info->id);
	bool audit = isis_id_is_ours(info->id) && !isis_current_writer();
	struct isis_fib *fib;

	if (!flush && !audit)
		return NOTIFY_DONE;
	spin_lock_bh(&monitor->fibs_lock);
	list_for_each_entry(fib, &monitor->fibs, monitored) {
		if (audit)
			isis_audit_note_object(fib, type);
		if (flush)
			isis_foreign_note_change(fib, isis_uses_object(info->id));
	}
	spin_unlock_bh(&monitor->fibs_lock);
	if (!isis_id_is_ours(info->id))
		isis_monitor_recount(monitor);
	return NOTIFY_DONE;
}

static int join_groups(struct isis_fib_monitor *monitor)
{
	int err = isis_listener_join(&monitor->listeners[ISIS_IPV4],
				     isis_listener_group(RTNLGRP_IPV4_ROUTE) |
				     isis_listener_group(RTNLGRP_IPV4_IFADDR));

	if (err >= 0)
		err = isis_listener_join(&monitor->listeners[ISIS_IPV6],
					 isis_listener_group(RTNLGRP_IPV6_ROUTE) |
					 isis_listener_group(RTNLGRP_IPV6_IFADDR));
	return min(err, 0);
}

/* After a loss no message arrives until this is called. */
void isis_monitor_resume(struct isis_fib_monitor *monitor)
{
	mutex_lock(&monitor->lock);
	join_groups(monitor);
	mutex_unlock(&monitor->lock);
}

static int monitor_open(struct isis_fib_monitor *monitor)
{
	int err = isis_listener_open(&monitor->listeners[ISIS_IPV4], monitor->net, heard4);

	if (err)
		return err;
	err = isis_listener_open(&monitor->listeners[ISIS_IPV6], monitor->net, heard6);
	if (err)
		goto err_ipv4;
	err = join_groups(monitor) ?:
	      register_nexthop_notifier(monitor->net, &monitor->nexthop_notifier, NULL);
	if (!err)
		return 0;

	isis_listener_close(&monitor->listeners[ISIS_IPV6]);
err_ipv4:
	isis_listener_close(&monitor->listeners[ISIS_IPV4]);
	cancel_work_sync(&monitor->loss);
	cancel_delayed_work_sync(&monitor->recount);
	return err;
}

static void monitor_close(struct isis_fib_monitor *monitor)
{
	unregister_nexthop_notifier(monitor->net, &monitor->nexthop_notifier);
	isis_listener_close(&monitor->listeners[ISIS_IPV6]);
	isis_listener_close(&monitor->listeners[ISIS_IPV4]);
	cancel_work_sync(&monitor->loss);
	cancel_delayed_work_sync(&monitor->recount);
}

int isis_monitor_attach(struct isis_fib *fib)
{
	struct isis_fib_monitor *monitor = fib->monitor;
	int err;

	mutex_lock(&monitor->lock);
	err = monitor->users ? 0 : monitor_open(monitor);
	if (!err) {
		spin_lock_bh(&monitor->fibs_lock);
		list_add_tail(&fib->monitored, &monitor->fibs);
		spin_unlock_bh(&monitor->fibs_lock);
		/* A loss until now was not told to this router. */
		join_groups(monitor);
		WRITE_ONCE(monitor->users, monitor->users + 1);
		if (monitor->users == 1)
			mod_delayed_work(isis_workqueue, &monitor->recount, 0);
	}
	mutex_unlock(&monitor->lock);
	return err;
}

/* It waits for no RCU grace period. */
void isis_monitor_detach(struct isis_fib *fib)
{
	struct isis_fib_monitor *monitor = fib->monitor;

	mutex_lock(&monitor->lock);
	spin_lock_bh(&monitor->fibs_lock);
	list_del(&fib->monitored);
	spin_unlock_bh(&monitor->fibs_lock);
	WRITE_ONCE(monitor->users, monitor->users - 1);
	if (!monitor->users)
		monitor_close(monitor);
	mutex_unlock(&monitor->lock);
}

void isis_fib_monitor_init(struct isis_fib_monitor *monitor, struct net *net)
{
	*monitor = (struct isis_fib_monitor){ .net = net };
	mutex_init(&monitor->lock);
	spin_lock_init(&monitor->fibs_lock);
	INIT_LIST_HEAD(&monitor->fibs);
	INIT_WORK(&monitor->loss, messages_lost);
	INIT_DELAYED_WORK(&monitor->recount, recount);
	monitor->nexthop_notifier.notifier_call = nexthop_notify;
}
