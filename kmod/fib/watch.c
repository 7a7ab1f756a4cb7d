// SPDX-License-Identifier: GPL-2.0
/*
 * Following what others do to our routes, to restore them. Only a route with our prefix and
 * metric can take the place of ours, so the writer is told of no other.
 */
#include "fib/internal.h"

/* In the writer. The kernel works through a batch in order. */
void isis_watch_note_written(struct isis_fib *fib, const struct nlmsghdr *nlh)
{
	struct isis_prefix prefix;
	u32 i;

	if (!fib->batch_len || nlh->nlmsg_type != RTM_NEWROUTE)
		return;
	isis_route_message_prefix(nlh, &prefix);
	for (i = fib->batch_seen; i < fib->batch_len; i++) {
		if (!isis_prefix_cmp(&fib->batch[i].route->prefix, &prefix)) {
			fib->batch[i].seen = true;
			fib->batch_seen = i + 1;
			return;
		}
	}
}

/* The audit deals with all routes of a group at once. The kernel removes the group first. */
static bool went_with_group(const struct isis_fib *fib, const struct isis_route_message *message)
{
	bool gone;

	if (message->port || !message->group_id)
		return false;
	rcu_read_lock();
	gone = !fib->rtnl.ops->find_nexthop(fib->core->net, message->group_id);
	rcu_read_unlock();
	return gone;
}

static bool went_with_source(const struct isis_route_message *message)
{
	return !message->port && message->route.prefix.family == ISIS_IPV4 &&
	       message->uses & ISIS_USES_SOURCE;
}

/* In atomic context, for what another has done in our table. */
void isis_watch_note_route(struct isis_fib *fib, const struct isis_route_message *message)
{
	if (message->route.metric != READ_ONCE(fib->metric))
		return;
	if (message->deleted && isis_protocol_is_ours(fib, message->route.protocol)) {
		if (went_with_group(fib, message))
			return;
		if (!went_with_source(message))
			isis_deletion_note(fib);
	}
	if (!isis_event_queue(&fib->watch.events, message))
		isis_scan_request(fib, ISIS_SCAN_LOST_OURS);
	queue_work(isis_workqueue, &fib->work);
}

static void route_mark_maybe_deleted(struct isis_fib *fib, struct isis_fib_route *route)
{
	if (route->installed && route->presence != ISIS_PRESENCE_ACK_LOST)
		route->presence = ISIS_PRESENCE_MAYBE_DELETED;
	isis_route_requeue(fib, route, false);
}

static void route_unconfirm(struct isis_fib_route *route)
{
	if (route->presence == ISIS_PRESENCE_CONFIRMED)
		route->presence = ISIS_PRESENCE_UNCONFIRMED;
	else if (route->presence == ISIS_PRESENCE_MAYBE_FLUSHED)
		route->presence = ISIS_PRESENCE_MAYBE_DELETED;
}

/* Whether another's new route has left ours first, and by itself. */
static bool lies_behind(const struct isis_route_message *message, const struct isis_group *group)
{
	if (message->flags & (NLM_F_REPLACE | NLM_F_EXCL))
		return false;
	if (message->route.prefix.family == ISIS_IPV4)
		return message->flags & NLM_F_APPEND;
	/* IPv6 makes one multipath route of all that have a gateway. */
	return !group->set->is_inline;
}

static bool leaves_ours_alone(const struct isis_fib *fib, struct isis_fib_route *route,
			      const struct isis_route_message *message)
{
	bool ours = isis_protocol_is_ours(fib, message->route.protocol);
	const struct isis_group *group = route->installed;

	if (message->deleted)
		return !ours && !(group->set->is_inline && route->prefix.family == ISIS_IPV6);
	/* A route is announced again when its group or its offload flags change. */
	if (!message->flags || (ours && group->id && message->group_id == group->id))
		return true;
	route->followed = true;
	return lies_behind(message, group) && route->presence != ISIS_PRESENCE_MAYBE_FLUSHED;
}

static void check_own_route(struct isis_fib *fib, const struct isis_route_message *message)
{
	struct isis_fib_route *route = fib->ops->find(fib->core, &message->route.prefix);

	if (route && !isis_fib_route_idle(route) &&
	    (!route->installed || !leaves_ours_alone(fib, route, message)))
		route_mark_maybe_deleted(fib, route);
}

/* Before each write. It drops the lock if it has to ask the kernel. */
void isis_watch_catch_up(struct isis_fib *fib)
{
	struct isis_event *event, *next;
	struct llist_node *events;

	isis_audit_if_due(fib);
	events = isis_events_take(&fib->watch.events);
	llist_for_each_entry_safe(event, next, events, node) {
		check_own_route(fib, &event->message);
		kfree(event);
		if (isis_step_over(&fib->core->loop))
			isis_loop_yield(&fib->core->loop);
	}
	/* The events may have made work for the writer. */
	if (events)
		isis_audit_if_due(fib);
	isis_deletions_report(fib);
	if (test_and_clear_bit(ISIS_FIB_AUDIT_LABELS, &fib->requests))
		isis_labels_audit(fib);
}

static void verify_route(struct isis_fib *fib, struct isis_fib_route *route, bool done)
{
	if (!done) {
		route_unconfirm(route);
	} else if (route->installed && route->presence == ISIS_PRESENCE_UNCONFIRMED) {
		route->presence = ISIS_PRESENCE_MAYBE_DELETED;
		if (route->state == ISIS_SYNC_SYNCED)
			isis_route_requeue(fib, route, false);
	}
}

/*
 * After a loss of messages no route is confirmed until a scan finds it. When the scan is
 * @done, one that it has not found is written again.
 */
void isis_watch_verify(struct isis_fib *fib, bool done)
{
	struct isis_fib_route *route, *next;
	struct isis_bundle *bundle;
	struct isis_group *group;

	list_for_each_entry(route, &fib->refused, link)
		verify_route(fib, route, done);
	list_for_each_entry(group, &fib->groups, all) {
		list_for_each_entry(bundle, &group->bundles, member) {
			list_for_each_entry(route, &bundle->dirty, link)
				verify_route(fib, route, done);
			list_for_each_entry_safe(route, next, &bundle->clean, link)
				verify_route(fib, route, done);
		}
		cond_resched();
	}
}

/* The first route of @prefix with our metric has our protocol, and this group. */
void isis_watch_confirm(struct isis_fib *fib, const struct isis_prefix *prefix, u32 group_id)
{
	struct isis_fib_route *route = fib->ops->find(fib->core, prefix);

	if (route && route->installed && route->installed->id == group_id &&
	    route->presence == ISIS_PRESENCE_UNCONFIRMED)
		route->presence = ISIS_PRESENCE_CONFIRMED;
}

int isis_watch_start(struct isis_fib *fib)
{
	int err = isis_labels_listen(fib);

	if (err)
		return err;
	err = isis_monitor_attach(fib);
	if (err)
		isis_listener_close(&fib->labels.listener);
	return err;
}

/* The writer has stopped. */
void isis_watch_stop(struct isis_fib *fib)
{
	/* The scan uses the monitor, and the monitor may wake the scan until it is detached. */
	flush_work(&fib->scan.work);
	isis_monitor_detach(fib);
	cancel_work_sync(&fib->scan.work);
	isis_listener_close(&fib->labels.listener);
	isis_events_discard(&fib->watch.events);
	isis_events_discard(&fib->foreign.events);
	isis_mirror_free(&fib->foreign.mirror);
}
