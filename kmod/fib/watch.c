// SPDX-License-Identifier: GPL-2.0
/*
 * Following what others do to the FIB: to our routes, to restore them, and to
 * their own, for redistribution. The kernel notifies only the best route of each prefix.
 */
#include <net/fib_notifier.h>
#include <net/ip6_fib.h>
#include <net/ip_fib.h>
#include <net/nexthop.h>

#include "core/compat.h"
#include "core/memory.h"
#include "fib/internal.h"

#define EVENTS_MAX	65536
#define EVENTS_PER_STEP	1024

struct route_event {
	struct llist_node node;
	struct isis_kernel_route route;
	u32 group_id;
	bool ours;
	bool deleted;
	bool flushed;		/* by the kernel, with an address, a link or its group */
	bool group_is_dead;
	bool has_tos;		/* it says nothing of the route that others use */
	bool no_carrier;
	bool hides_others;	/* IPv6: more routes of the prefix follow it */
	bool only_export;	/* it tells nothing new of our own route */
};

static bool is_exported(const struct isis_fib *fib, const struct route_event *event)
{
	return !event->ours && test_bit(event->route.protocol, fib->watch.exported);
}

static bool is_irregular(const struct route_event *event)
{
	return !event->deleted && (event->has_tos || event->no_carrier);
}

static bool read_ipv4(struct isis_fib *fib, struct fib_notifier_info *info,
		      struct route_event *event)
{
	const struct fib_entry_notifier_info *entry = container_of(info, typeof(*entry), info);
	const struct fib_info *fi = entry->fi;
	__be32 dst = htonl(entry->dst);
	int i;

	if (entry->tb_id != READ_ONCE(fib->table))
		return false;
	isis_prefix_set(&event->route.prefix, ISIS_IPV4, &dst, entry->dst_len);
	event->route.protocol = isis_route_type_forwards(entry->type) ? fi->fib_protocol : 0;
	event->route.metric = fi->fib_priority;
	event->ours = isis_protocol_is_ours(fib, fi->fib_protocol);
	event->group_id = fi->nh ? fi->nh->id : 0;
	event->flushed = fi->fib_flags & RTNH_F_DEAD;
	event->group_is_dead = fi->nh && isis_nexthop_is_dead(fi->nh);
	event->has_tos = !!entry->dscp;
	/* A nexthop object is removed with its carrier. The route's own flag misses multipath. */
	event->no_carrier = !fi->nh && !event->ours;
	for (i = 0; !fi->nh && i < fi->fib_nhs; i++) {
		event->no_carrier &= !!(fi->fib_nh[i].fib_nh_flags & RTNH_F_LINKDOWN);
		if (is_exported(fib, event))
			isis_foreign_note_device(fib, fi->fib_nh[i].fib_nh_oif);
	}
	if (is_irregular(event) && READ_ONCE(fib->watch.exporting))
		isis_foreign_note_irregular(fib, &event->route.prefix);
	return true;
}

static bool read_ipv6(const struct isis_fib *fib, struct fib_notifier_info *info,
		      struct route_event *event)
{
	const struct fib6_info *rt = container_of(info, struct fib6_entry_notifier_info, info)->rt;

	if (!rt->fib6_table || rt->fib6_table->tb6_id != READ_ONCE(fib->table) || rt->fib6_src.plen)
		return false;
	isis_prefix_set(&event->route.prefix, ISIS_IPV6, &rt->fib6_dst.addr, rt->fib6_dst.plen);
	event->route.protocol = isis_route_type_forwards(rt->fib6_type) ? rt->fib6_protocol : 0;
	event->route.metric = rt->fib6_metric;
	event->ours = isis_protocol_is_ours(fib, rt->fib6_protocol);
	event->group_id = rt->nh ? rt->nh->id : 0;
	event->hides_others = rcu_access_pointer(rt->fib6_next);
	return true;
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

static bool read_event(struct isis_fib *fib, unsigned long type, struct fib_notifier_info *info,
		       struct route_event *event)
{
	event->deleted = type == FIB_EVENT_ENTRY_DEL;
	if (type > FIB_EVENT_ENTRY_DEL)
		return false;
	if (info->family == AF_INET)
		return read_ipv4(fib, info, event);
	return info->family == AF_INET6 && read_ipv6(fib, info, event);
}

static bool event_queue(struct llist_head *queue, const struct route_event *event)
{
	struct route_event *copy = kmemdup(event, sizeof(*event), ISIS_GFP_ATOMIC);

	if (copy)
		llist_add(&copy->node, queue);
	return copy;
}

/* Events that nobody would act on are not worth their memory. */
static bool event_matters(struct isis_fib *fib, struct route_event *event)
{
	if (!isis_in_writer(fib)) {
		if (!event->ours || !event->deleted)
			return true;
		if (event->group_is_dead ||
		    (event->group_id && event->group_id == READ_ONCE(fib->watch.deleting_id)))
			return false;
		if (!event->flushed)
			isis_deletion_note(fib);
		return true;
	}
	event->only_export = true;
	if (event->ours && !event->deleted)
		note_seen(fib, &event->route.prefix);
	return READ_ONCE(fib->watch.exporting);
}

static void queue_live(struct isis_fib *fib, const struct route_event *event)
{
	struct isis_watch *watch = &fib->watch;

	if (atomic_inc_return(&watch->queued) > EVENTS_MAX || !event_queue(&watch->events, event))
		isis_fib_request(fib, ISIS_FIB_EVENTS_LOST);
	queue_work(isis_workqueue, &fib->work);
}

/* A dump is as long as the table, which the kernel holds already, so it has no limit. */
static void queue_dumped(struct isis_fib *fib, const struct route_event *event)
{
	if (!event_queue(&fib->watch.dumped, event))
		isis_fib_request(fib, ISIS_FIB_EVENTS_LOST);
}

/* In atomic context, as are the next two. */
void isis_watch_queue_foreign(struct isis_fib *fib, const struct isis_kernel_route *route,
			      bool dumped)
{
	const struct route_event event = { .route = *route, .only_export = true };

	if (dumped)
		queue_dumped(fib, &event);
	else
		queue_live(fib, &event);
}

static int route_notify(struct notifier_block *block, unsigned long type, void *data)
{
	struct isis_fib *fib = container_of(block, struct isis_fib, watch.route_notifier);
	struct route_event event = {};

	if (!READ_ONCE(fib->watch.registered) || !read_event(fib, type, data, &event) ||
	    !event_matters(fib, &event))
		return NOTIFY_DONE;
	queue_live(fib, &event);
	if (is_irregular(&event) && READ_ONCE(fib->watch.exporting))
		isis_fib_request(fib, ISIS_FIB_RESCAN_SOON);
	return NOTIFY_DONE;
}

static int dump_notify(struct notifier_block *block, unsigned long type, void *data)
{
	struct isis_fib *fib = container_of(block, struct isis_fib, watch.dump_notifier);
	struct route_event event = { .only_export = !fib->watch.replaying };

	if (!isis_in_writer(fib) || !read_event(fib, type, data, &event))
		return NOTIFY_DONE;
	if ((event.ours && fib->watch.replaying) ||
	    (is_exported(fib, &event) && !is_irregular(&event)) ||
	    (event.hides_others && READ_ONCE(fib->watch.exporting)))
		queue_dumped(fib, &event);
	return NOTIFY_DONE;
}

static void route_set_best(struct isis_fib_route *route, bool best)
{
	if (route->presence < ISIS_PRESENCE_MAYBE_DELETED)
		route->presence = best ? ISIS_PRESENCE_BEST : ISIS_PRESENCE_UNCONFIRMED;
}

static void route_mark_maybe_deleted(struct isis_fib *fib, struct isis_fib_route *route)
{
	if (route->installed && route->presence != ISIS_PRESENCE_ACK_LOST)
		route->presence = ISIS_PRESENCE_MAYBE_DELETED;
	isis_route_requeue(fib, route, false);
}

static void check_own_route(struct isis_fib *fib, const struct route_event *event)
{
	struct isis_fib_route *route = fib->ops->find(fib->core, &event->route.prefix);
	bool best;

	if (!route || isis_fib_route_idle(route))
		return;
	best = !event->deleted && !event->has_tos && event->ours && route->installed &&
	       event->route.metric == fib->metric && event->group_id == route->installed->id;
	route_set_best(route, best);
	/* Ours may lie below a route with a TOS or a lower metric, but not below any other. */
	if (!best && (event->deleted || (!event->has_tos && event->route.metric >= fib->metric)))
		route_mark_maybe_deleted(fib, route);
}

static void take_event(struct isis_fib *fib, struct route_event *event)
{
	if (!event->only_export)
		check_own_route(fib, event);
	if (!fib->watch.exporting || (event->has_tos && !event->deleted))
		return;
	if (event->deleted || event->no_carrier || event->ours)
		event->route.protocol = RTPROT_UNSPEC;
	if (!isis_foreign_report(fib, event->route))
		set_bit(ISIS_FIB_EVENTS_LOST, &fib->requests);
}

static void take_events(struct isis_fib *fib, struct llist_head *queue)
{
	struct llist_node *events = llist_reverse_order(llist_del_all(queue));
	struct route_event *event, *next;
	unsigned int count = 0;

	if (queue == &fib->watch.events)
		atomic_set(&fib->watch.queued, 0);
	llist_for_each_entry_safe(event, next, events, node) {
		take_event(fib, event);
		kfree(event);
		if (++count % EVENTS_PER_STEP == 0)
			isis_loop_yield(&fib->core->loop);
	}
}

static void discard_events(struct llist_head *queue)
{
	struct route_event *event, *next;

	llist_for_each_entry_safe(event, next, llist_del_all(queue), node)
		kfree(event);
}

/* Before a replay no route is the best. @after it, one that still is not may be deleted. */
static void walk_installed(struct isis_fib *fib, bool after)
{
	struct isis_fib_route *route, *next;
	struct isis_bundle *bundle;
	struct isis_group *group;

	list_for_each_entry(route, &fib->refused, link)
		route_set_best(route, false);
	list_for_each_entry(group, &fib->groups, all) {
		list_for_each_entry(bundle, &group->bundles, member) {
			list_for_each_entry(route, &bundle->dirty, link)
				route_set_best(route, false);
			list_for_each_entry_safe(route, next, &bundle->clean, link)
				if (!after)
					route_set_best(route, false);
				else if (route->installed && route->presence != ISIS_PRESENCE_BEST)
					route_mark_maybe_deleted(fib, route);
		}
		cond_resched();
	}
}

/* A dump that the kernel has to start again may have reported routes that are gone. */
static void dump_restarted(struct notifier_block *block)
{
	discard_events(&container_of(block, struct isis_watch, dump_notifier)->dumped);
}

/*
 * Registering a notifier is what has the kernel dump every route. It gives
 * up if the tables keep changing, so the dump has a notifier of its own.
 */
static bool dump_routes(struct isis_fib *fib)
{
	struct isis_watch *watch = &fib->watch;
	struct net *net = fib->core->net;
	int err = 0;

	if (!watch->registered)
		err = register_fib_notifier(net, &watch->route_notifier, NULL, NULL);
	if (err)
		return false;
	WRITE_ONCE(watch->registered, true);
	if (!isis_foreign_dump_begin(fib))
		return false;

	WRITE_ONCE(fib->writer, current);
	err = register_fib_notifier(net, &watch->dump_notifier, dump_restarted, NULL);
	WRITE_ONCE(fib->writer, NULL);
	if (err)
		return false;
	unregister_fib_notifier(net, &watch->dump_notifier);
	return isis_foreign_dump_irregular(fib);
}

/* Reads the others' routes anew, and with @replay checks our own as well. */
static void rescan(struct isis_fib *fib, bool replay)
{
	struct isis_core *core = fib->core;
	bool dumped;

	take_events(fib, &fib->watch.events);
	if (replay)
		clear_bit(ISIS_FIB_EVENTS_LOST, &fib->requests);
	fib->watch.replaying = replay;
	isis_loop_unlock(&core->loop);
	dumped = dump_routes(fib);
	isis_loop_lock(&core->loop);
	if (!dumped) {
		discard_events(&fib->watch.dumped);
		set_bit(ISIS_FIB_EVENTS_LOST, &fib->requests);
		return;
	}

	if (replay)
		walk_installed(fib, false);
	fib->ops->replay_begin(core);
	take_events(fib, &fib->watch.dumped);
	if (test_bit(ISIS_FIB_EVENTS_LOST, &fib->requests))
		return;
	fib->ops->replay_end(core);
	isis_foreign_report_defaults(fib);
	if (replay)
		walk_installed(fib, true);
}

/* Before each write. It drops the lock if it has to ask the kernel. */
void isis_watch_catch_up(struct isis_fib *fib)
{
	bool replay = test_and_clear_bit(ISIS_FIB_REPLAY, &fib->requests);

	if ((test_and_clear_bit(ISIS_FIB_RESCAN, &fib->requests) || replay) &&
	    fib->state < ISIS_WRITER_STOPPING) {
		ktime_t began = ktime_get();

		fib->foreign.rescanning = fib->watch.exporting;
		rescan(fib, replay);
		isis_foreign_rescan_end(fib, began);
	}
	if (test_and_clear_bit(ISIS_FIB_RESCAN_SOON, &fib->requests))
		isis_foreign_rescan_soon(fib);
	if (test_bit(ISIS_FIB_AUDIT, &fib->requests))
		isis_audit(fib);
	take_events(fib, &fib->watch.events);
	isis_deletions_report(fib);
	if (test_and_clear_bit(ISIS_FIB_AUDIT_LABELS, &fib->requests))
		isis_labels_audit(fib);
	/* The retry timer asks for the replay, to back off while memory is short. */
	if (test_bit(ISIS_FIB_EVENTS_LOST, &fib->requests))
		isis_fib_retry_later(fib);
}

int isis_watch_start(struct isis_fib *fib)
{
	struct isis_watch *watch = &fib->watch;
	int err;

	watch->route_notifier.notifier_call = route_notify;
	watch->nexthop_notifier.notifier_call = isis_audit_notify;
	watch->dump_notifier.notifier_call = dump_notify;
	err = register_nexthop_notifier(fib->core->net, &watch->nexthop_notifier, NULL);
	if (err)
		return err;
	err = isis_labels_listen(fib);
	if (err)
		goto err_notifier;
	err = isis_foreign_listen(fib);
	if (err)
		goto err_labels;
	return 0;

err_labels:
	isis_listener_close(&fib->labels.listener);
err_notifier:
	unregister_nexthop_notifier(fib->core->net, &watch->nexthop_notifier);
	return err;
}

/* The writer has stopped. */
void isis_watch_stop(struct isis_fib *fib)
{
	struct isis_watch *watch = &fib->watch;

	isis_listener_close(&fib->foreign.listener);
	isis_listener_close(&fib->labels.listener);
	unregister_nexthop_notifier(fib->core->net, &watch->nexthop_notifier);
	if (watch->registered)
		unregister_fib_notifier(fib->core->net, &watch->route_notifier);
	discard_events(&watch->events);
}
