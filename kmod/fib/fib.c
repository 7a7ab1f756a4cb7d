// SPDX-License-Identifier: GPL-2.0
/* The life of the FIB writer: starting, retrying, flushing and stopping. */
#include <linux/delay.h>

#include "core/memory.h"
#include "fib/internal.h"

#define RETRY_FIRST_MS	250
#define RETRY_MAX_MS	4000
#define STOP_TRIES	50
#define STOP_RETRY_MS	100

void isis_fib_kick(struct isis_fib *fib)
{
	if (fib->state != ISIS_WRITER_STOPPED && !fib->held && current_work() != &fib->work)
		queue_work(isis_workqueue, &fib->work);
}

/* Even while it is held. */
void isis_fib_wake(struct isis_fib *fib)
{
	if (fib->state != ISIS_WRITER_STOPPED)
		queue_work(isis_workqueue, &fib->work);
}

/* From any context. */
void isis_fib_request(struct isis_fib *fib, enum isis_fib_request request)
{
	set_bit(request, &fib->requests);
	queue_work(isis_workqueue, &fib->work);
}

/* While held, nothing is written: the caller is in the middle of a change that belongs together. */
void isis_fib_hold(struct isis_fib *fib, bool hold)
{
	fib->held = hold;
	if (!hold && (isis_fib_busy(fib) || !list_empty(&fib->unused_nexthops)))
		isis_fib_kick(fib);
}

bool isis_fib_has_writes(const struct isis_fib *fib)
{
	int need;

	if (fib->takeover.state)
		return fib->takeover.state == ISIS_TAKEOVER_READING;
	for (need = 0; need < ISIS_NEED_RETRY; need++)
		if (isis_first_in_need(fib, need))
			return true;
	return fib->held || fib->writing || fib->state == ISIS_WRITER_FLUSHING ||
	       !list_empty(&fib->changed) || !list_empty(&fib->labels.dirty) ||
	       !list_empty(&fib->repairs) || !list_empty(&fib->labels.repairs) ||
	       test_bit(ISIS_FIB_NEW_ATTRS, &fib->requests);
}

bool isis_fib_busy(const struct isis_fib *fib)
{
	return isis_fib_has_writes(fib) || isis_timer_pending(&fib->audit.timer);
}

bool isis_fib_writing(const struct isis_fib *fib)
{
	return fib->writing;
}

u32 isis_fib_route_count(const struct isis_fib *fib)
{
	return fib->route_count;
}

void isis_fib_retry_later(struct isis_fib *fib)
{
	struct isis_loop *loop = &fib->core->loop;
	ktime_t last = isis_timer_deadline(&fib->retry_timer);

	if (isis_timer_pending(&fib->retry_timer))
		return;
	if (ktime_ms_delta(loop->now, last) > RETRY_MAX_MS)
		fib->retry_ms = 0;
	fib->retry_ms = clamp_t(u32, 2 * fib->retry_ms, RETRY_FIRST_MS, RETRY_MAX_MS);
	isis_timer_set_ms(loop, &fib->retry_timer, fib->retry_ms);
}

void isis_groups_retry(struct isis_fib *fib)
{
	struct isis_group *group;

	while ((group = isis_first_in_need(fib, ISIS_NEED_RETRY))) {
		group->failed = false;
		isis_group_requeue(fib, group);
	}
}

static void retry_all(struct isis_timer *timer)
{
	struct isis_fib *fib = container_of(timer, struct isis_fib, retry_timer);
	struct isis_fib_route *route, *next;

	isis_groups_retry(fib);
	isis_labels_retry(fib);
	list_splice_tail_init(&fib->refused_backups, &fib->repairs);
	list_for_each_entry_safe(route, next, &fib->refused, link)
		isis_route_requeue(fib, route, false);
	if (test_bit(ISIS_FIB_LABELS_UNKNOWN, &fib->requests))
		set_bit(ISIS_FIB_AUDIT_LABELS, &fib->requests);
	queue_work(isis_workqueue, &fib->work);
}

/* In the notifier of a device of ours, without the lock. isis_fib_link_changed() follows. */
void isis_fib_link_changing(struct isis_fib *fib, int ifindex)
{
	WRITE_ONCE(fib->watch.changing_link, current);
	isis_audit_note_link(fib, ifindex);
}

/* The kernel may have dropped next hops, or may now take ones that it refused. */
void isis_fib_link_changed(struct isis_fib *fib, bool up)
{
	if (up) {
		isis_groups_retry(fib);
		list_splice_tail_init(&fib->refused_backups, &fib->repairs);
	}
	if (RB_EMPTY_ROOT(&fib->nexthops))
		WRITE_ONCE(fib->watch.changing_link, NULL);
	else
		isis_fib_request(fib, ISIS_FIB_AUDIT);
}

/* In the notifier of any device, in atomic context. */
void isis_fib_any_link_changed(struct isis_fib *fib, int ifindex)
{
	isis_foreign_note_change(fib, isis_uses_device(ifindex));
}

struct isis_fib_monitor *isis_fib_monitor(const struct isis_fib *fib)
{
	return fib->monitor;
}

/* For a change that begins or ends a flush, and so moves every bundle. */
void isis_fib_set_state(struct isis_fib *fib, enum isis_writer_state state)
{
	struct isis_bundle *bundle;
	struct isis_group *group;

	fib->state = state;
	list_for_each_entry(group, &fib->groups, all)
		list_for_each_entry(bundle, &group->bundles, member)
			isis_bundle_mark_changed(bundle);
	retry_all(&fib->retry_timer);
}

/* The kernel has nothing of ours. Without a table it stays so, as table 0 would mean main. */
void isis_fib_flushed(struct isis_fib *fib)
{
	const struct isis_fib_config *config = fib->config;

	if (fib->state == ISIS_WRITER_STOPPING && RB_EMPTY_ROOT(&fib->labels.root))
		fib->state = ISIS_WRITER_STOPPED;
	if (fib->state != ISIS_WRITER_FLUSHING)
		return;
	WRITE_ONCE(fib->table, config->table);
	WRITE_ONCE(fib->metric, config->route_metric);
	if (isis_foreign_is_on(fib))
		isis_scan_request(fib, ISIS_SCAN_DUMP);
	isis_fib_set_state(fib, fib->table ? ISIS_WRITER_RUNNING : ISIS_WRITER_NO_TABLE);
}

const struct isis_fib_config *isis_fib_config(const struct isis_fib *fib)
{
	return fib->config;
}

void isis_fib_reconfigure(struct isis_fib *fib)
{
	const struct isis_fib_config *config = fib->config;

	if (fib->state < ISIS_WRITER_STOPPING && !fib->takeover.state &&
	    (config->table != fib->table || (fib->table && config->route_metric != fib->metric)))
		isis_fib_set_state(fib, ISIS_WRITER_FLUSHING);
	if (config->route_protocol != fib->wanted_attrs.protocol) {
		fib->wanted_attrs.protocol = config->route_protocol;
		isis_fib_request(fib, ISIS_FIB_NEW_ATTRS);
	}
}

struct isis_fib *isis_fib_new(struct isis_core *core, const struct isis_fib_config *config,
			      struct isis_fib_monitor *monitor, const struct isis_fib_ops *ops)
{
	struct isis_fib *fib = kvzalloc(sizeof(*fib), ISIS_GFP);
	int need;

	if (!fib)
		return NULL;
	fib->core = core;
	fib->config = config;
	fib->monitor = monitor;
	fib->ops = ops;
	fib->rtnl.ops = &isis_rtnl_kernel;
	fib->table = config->table;
	fib->metric = config->route_metric;
	fib->attrs.protocol = config->route_protocol;
	fib->wanted_attrs = fib->attrs;
	spin_lock_init(&fib->watch.deleter_lock);
	fib->state = ISIS_WRITER_STOPPED;
	INIT_LIST_HEAD(&fib->unused_nexthops);
	INIT_LIST_HEAD(&fib->repairs);
	INIT_LIST_HEAD(&fib->refused_backups);
	INIT_LIST_HEAD(&fib->groups);
	INIT_LIST_HEAD(&fib->changed);
	INIT_LIST_HEAD(&fib->refused);
	for (need = 0; need < ISIS_NEEDS; need++)
		INIT_LIST_HEAD(&fib->needs[need]);
	isis_labels_init(&fib->labels);
	isis_scan_init(fib);
	xa_init(&fib->takeover.groups);
	xa_init(&fib->takeover.members);
	isis_group_init(fib, &fib->unreachable);
	isis_bundle_init(&fib->withdrawn, fib, &fib->unreachable);
	isis_timer_init(&fib->retry_timer, retry_all);
	isis_timer_init(&fib->audit.timer, isis_audit_delay_over);
	isis_timer_init(&fib->merge_timer, isis_groups_merge);
	INIT_WORK(&fib->work, isis_writer_work);
	return fib;
}

int isis_fib_start(struct isis_fib *fib)
{
	int err = isis_rtnl_open(&fib->rtnl, fib->core->net);

	if (err)
		return err;
	err = isis_watch_start(fib);
	if (err) {
		cancel_work_sync(&fib->work);
		isis_rtnl_close(&fib->rtnl);
		return err;
	}
	isis_loop_lock(&fib->core->loop);
	fib->state = fib->table ? ISIS_WRITER_RUNNING : ISIS_WRITER_NO_TABLE;
	isis_loop_unlock(&fib->core->loop);
	return 0;
}

/* All but its labels. */
void isis_fib_footprint(const struct isis_fib *fib, struct isis_footprint *footprint)
{
	*footprint = (struct isis_footprint){ fib->table, fib->metric, fib->attrs.protocol };
}

/* What is in the kernel stays there, even through isis_fib_stop(). */
void isis_fib_leave(struct isis_fib *fib)
{
	fib->state = ISIS_WRITER_STOPPED;
}

/* The router's loop has stopped, so the retries are made from here. */
void isis_fib_stop(struct isis_fib *fib)
{
	struct isis_loop *loop = &fib->core->loop;
	unsigned int tries;

	isis_loop_lock(loop);
	isis_fib_labels_mark(fib);
	isis_fib_labels_sweep(fib);
	for (tries = 0; fib->state != ISIS_WRITER_STOPPED && tries < STOP_TRIES; tries++) {
		isis_fib_set_state(fib, ISIS_WRITER_STOPPING);
		isis_loop_unlock(loop);
		if (tries)
			msleep(STOP_RETRY_MS);
		flush_work(&fib->work);
		isis_loop_lock(loop);
	}
	if (fib->state != ISIS_WRITER_STOPPED)
		isis_log(fib->core, "the kernel would not remove all of our routes");
	fib->state = ISIS_WRITER_STOPPED;
	isis_loop_unlock(loop);

	flush_work(&fib->work);
	isis_watch_stop(fib);
	cancel_work_sync(&fib->work);
	isis_rtnl_close(&fib->rtnl);
}

/* Every bundle and set that the caller had is put by now. */
void isis_fib_free(struct isis_fib *fib)
{
	struct isis_nh_object *object, *next_object;
	struct isis_group *group, *next;

	if (!fib)
		return;
	isis_timer_cancel(&fib->core->loop, &fib->retry_timer);
	isis_timer_cancel(&fib->core->loop, &fib->merge_timer);
	isis_timer_cancel(&fib->core->loop, &fib->audit.timer);
	isis_timer_cancel(&fib->core->loop, &fib->scan.timer);
	isis_timer_cancel(&fib->core->loop, &fib->labels.audit_timer);
	list_for_each_entry_safe(group, next, &fib->groups, all)
		if (group != &fib->unreachable)
			isis_group_free(fib, group);
	list_for_each_entry_safe(object, next_object, &fib->unused_nexthops, unused)
		isis_nh_object_free(fib, object);
	isis_labels_free(&fib->labels);
	isis_takeover_free(&fib->takeover);
	kvfree(fib);
}
