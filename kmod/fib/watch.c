// SPDX-License-Identifier: GPL-2.0
/*
 * Following what others do to the FIB: to our routes and next hops, so that
 * they heal, and to their own, for redistribution. The route notifier tells of
 * the best route for each prefix, and of no other.
 */
#include <net/fib_notifier.h>
#include <net/ip6_fib.h>
#include <net/ip_fib.h>
#include <net/nexthop.h>

#include "fib/internal.h"
#include "memory.h"

#define EVENTS_MAX	65536
#define EVENTS_PER_STEP	1024

struct route_event {
	struct llist_node node;
	struct isis_kernel_route route;
	u32 group_id;
	bool deleted;
	bool by_us;
};

static bool is_forwarding_type(u8 type)
{
	return type == RTN_UNICAST || type == RTN_BLACKHOLE || type == RTN_UNREACHABLE ||
	       type == RTN_PROHIBIT;
}

static bool read_ipv4(struct fib_notifier_info *info, u32 table, struct route_event *event)
{
	const struct fib_entry_notifier_info *entry = container_of(info, typeof(*entry), info);
	__be32 dst = htonl(entry->dst);

	if (entry->tb_id != table || entry->dscp)
		return false;
	isis_prefix_set(&event->route.prefix, ISIS_IPV4, &dst, entry->dst_len);
	event->route.protocol = is_forwarding_type(entry->type) ? entry->fi->fib_protocol : 0;
	event->route.metric = entry->fi->fib_priority;
	event->group_id = entry->fi->nh ? entry->fi->nh->id : 0;
	return true;
}

static bool read_ipv6(struct fib_notifier_info *info, u32 table, struct route_event *event)
{
	const struct fib6_info *rt = container_of(info, struct fib6_entry_notifier_info, info)->rt;

	if (!rt->fib6_table || rt->fib6_table->tb6_id != table || rt->fib6_src.plen)
		return false;
	isis_prefix_set(&event->route.prefix, ISIS_IPV6, &rt->fib6_dst.addr, rt->fib6_dst.plen);
	event->route.protocol = is_forwarding_type(rt->fib6_type) ? rt->fib6_protocol : 0;
	event->route.metric = rt->fib6_metric;
	event->group_id = rt->nh ? rt->nh->id : 0;
	return true;
}

static bool in_writer(const struct isis_fib *fib)
{
	return in_task() && READ_ONCE(fib->writer) == current;
}

/* The kernel works through a batch in order. */
static void note_seen(struct isis_fib *fib, const struct isis_prefix *prefix)
{
	u32 i;

	for (i = fib->batch_seen; i < fib->batch_len; i++) {
		if (!isis_prefix_cmp(&fib->batch[i].route->prefix, prefix)) {
			fib->batch[i].seen = true;
			fib->batch_seen = i + 1;
			return;
		}
	}
}

/* Events that nobody would act on are not worth their memory. */
static bool event_matters(struct isis_fib *fib, struct route_event *event)
{
	bool ours = event->route.protocol == RTPROT_ISIS;
	struct isis_watch *watch = &fib->watch;

	if (!in_writer(fib))
		return !(ours && event->deleted && event->group_id &&
			 event->group_id == READ_ONCE(watch->dying_id));
	if (watch->replaying)
		return ours || test_bit(event->route.protocol, watch->exported);

	event->by_us = true;
	if (ours && !event->deleted)
		note_seen(fib, &event->route.prefix);
	return READ_ONCE(watch->exporting);
}

/* In atomic context. */
static int route_notify(struct notifier_block *block, unsigned long type, void *data)
{
	struct isis_fib *fib = container_of(block, struct isis_fib, watch.route_notifier);
	struct route_event event = { .deleted = type == FIB_EVENT_ENTRY_DEL }, *copy = NULL;
	struct isis_watch *watch = &fib->watch;
	struct fib_notifier_info *info = data;
	u32 table = READ_ONCE(fib->table);

	if (type > FIB_EVENT_ENTRY_DEL ||
	    !((info->family == AF_INET && read_ipv4(info, table, &event)) ||
	      (info->family == AF_INET6 && read_ipv6(info, table, &event))) ||
	    !event_matters(fib, &event))
		return NOTIFY_DONE;

	/* A replay is as long as the table, which the kernel holds already. */
	if (atomic_read(&watch->queued) < EVENTS_MAX || in_writer(fib))
		copy = kmemdup(&event, sizeof(event), ISIS_GFP_ATOMIC);
	if (!copy) {
		set_bit(ISIS_FIB_EVENTS_LOST, &fib->requests);
	} else {
		atomic_inc(&watch->queued);
		llist_add(&copy->node, &watch->events);
	}
	queue_work(isis_workqueue, &fib->work);
	return NOTIFY_DONE;
}

/* Under RTNL. What exactly happened is for the audit to see. */
static int nexthop_notify(struct notifier_block *block, unsigned long type, void *data)
{
	struct isis_fib *fib = container_of(block, struct isis_fib, watch.nexthop_notifier);
	const struct nh_notifier_info *info = data;

	if (info->id < ISIS_NEXTHOP_ID_FIRST || info->id > ISIS_NEXTHOP_ID_LAST || in_writer(fib))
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
	} else if (!group->retired && !group_intact(nh, group->written)) {
		isis_group_set_written(group, NULL);
		isis_group_requeue(fib, group);
	}
}

static void audit(struct isis_fib *fib)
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

static void route_doubt(struct isis_fib *fib, struct isis_fib_route *route)
{
	route->suspect = route->installed;
	route->refused = false;
	isis_route_place(fib, route);
}

static void check_own_route(struct isis_fib *fib, const struct route_event *event)
{
	struct isis_fib_route *route = fib->ops->find(fib->router, &event->route.prefix);

	if (!route || isis_fib_route_idle(route))
		return;
	route->visible = !event->deleted && event->route.protocol == RTPROT_ISIS &&
			 event->route.metric == fib->metric && route->installed &&
			 event->group_id == route->installed->id;
	/* Ours may lie below a route with a lower metric, but not below any other. */
	if (!route->visible && (event->deleted || event->route.metric >= fib->metric))
		route_doubt(fib, route);
}

static void take_event(struct isis_fib *fib, struct route_event *event)
{
	if (!event->by_us)
		check_own_route(fib, event);
	if (event->deleted)
		event->route.protocol = RTPROT_UNSPEC;
	if (fib->watch.exporting && !fib->ops->kernel_route(fib->router, &event->route))
		set_bit(ISIS_FIB_EVENTS_LOST, &fib->requests);
}

static void take_events(struct isis_fib *fib, bool act)
{
	struct llist_node *events = llist_reverse_order(llist_del_all(&fib->watch.events));
	struct route_event *event, *next;
	unsigned int count = 0;

	llist_for_each_entry_safe(event, next, events, node) {
		if (act)
			take_event(fib, event);
		kfree(event);
		atomic_dec(&fib->watch.queued);
		if (++count % EVENTS_PER_STEP == 0)
			isis_loop_yield(&fib->router->loop);
	}
}

/* Before a replay no route is visible. After it, one that still is not is in @doubt. */
static void walk_installed(struct isis_fib *fib, bool doubt)
{
	struct isis_fib_route *route, *next;
	struct isis_bundle *bundle;
	struct isis_group *group;

	list_for_each_entry(route, &fib->refused, link)
		route->visible = false;
	list_for_each_entry(group, &fib->groups, all) {
		list_for_each_entry(bundle, &group->bundles, member) {
			list_for_each_entry(route, &bundle->dirty, link)
				route->visible = false;
			list_for_each_entry_safe(route, next, &bundle->clean, link)
				if (!doubt)
					route->visible = false;
				else if (route->installed && !route->visible)
					route_doubt(fib, route);
		}
		cond_resched();
	}
}

/* A dump that the kernel has to start again may have told of routes that are gone. */
static void discard_events(struct notifier_block *block)
{
	struct isis_fib *fib = container_of(block, struct isis_fib, watch.route_notifier);

	isis_loop_lock(&fib->router->loop);
	take_events(fib, false);
	isis_loop_unlock(&fib->router->loop);
}

/* Registering the notifier is what has the kernel tell of every route. */
static void replay(struct isis_fib *fib)
{
	struct isis_router *router = fib->router;
	struct isis_watch *watch = &fib->watch;

	isis_loop_unlock(&router->loop);
	if (watch->registered)
		unregister_fib_notifier(router->net, &watch->route_notifier);
	discard_events(&watch->route_notifier);
	clear_bit(ISIS_FIB_EVENTS_LOST, &fib->requests);
	watch->replaying = true;
	WRITE_ONCE(fib->writer, current);
	watch->registered = !register_fib_notifier(router->net, &watch->route_notifier,
						   discard_events, NULL);
	WRITE_ONCE(fib->writer, NULL);
	watch->replaying = false;
	isis_loop_lock(&router->loop);

	walk_installed(fib, false);
	if (!watch->registered)
		set_bit(ISIS_FIB_EVENTS_LOST, &fib->requests);
	fib->ops->replay_begin(router);
	take_events(fib, watch->registered);
	if (test_bit(ISIS_FIB_EVENTS_LOST, &fib->requests))
		return;
	fib->ops->replay_end(router);
	walk_installed(fib, true);
}

/* Before each write. It drops the lock if it has to ask the kernel. */
void isis_watch_catch_up(struct isis_fib *fib)
{
	if (test_and_clear_bit(ISIS_FIB_REPLAY, &fib->requests) && !fib->stopping)
		replay(fib);
	if (test_bit(ISIS_FIB_AUDIT, &fib->requests))
		audit(fib);
	take_events(fib, true);
	if (test_and_clear_bit(ISIS_FIB_LABEL_EVENTS, &fib->requests))
		isis_labels_catch_up(fib);
	/* The retry timer asks for the replay, so that a starved kernel is not hounded. */
	if (test_bit(ISIS_FIB_EVENTS_LOST, &fib->requests))
		isis_fib_retry_later(fib);
}

int isis_watch_start(struct isis_fib *fib)
{
	struct isis_watch *watch = &fib->watch;
	int err;

	watch->route_notifier.notifier_call = route_notify;
	watch->nexthop_notifier.notifier_call = nexthop_notify;
	err = register_nexthop_notifier(fib->router->net, &watch->nexthop_notifier, NULL);
	if (err)
		return err;
	err = isis_labels_listen(fib);
	if (err)
		unregister_nexthop_notifier(fib->router->net, &watch->nexthop_notifier);
	return err;
}

/* The writer has stopped. */
void isis_watch_stop(struct isis_fib *fib)
{
	struct isis_watch *watch = &fib->watch;

	sock_release(fib->labels.listener);
	unregister_nexthop_notifier(fib->router->net, &watch->nexthop_notifier);
	if (watch->registered)
		unregister_fib_notifier(fib->router->net, &watch->route_notifier);
	discard_events(&watch->route_notifier);
}
