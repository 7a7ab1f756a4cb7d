// SPDX-License-Identifier: GPL-2.0
/* Binding trackers to devices, and passing on a change without waiting for the router's lock. */
#include <linux/jhash.h>
#include <linux/rtnetlink.h>

#include "circuit/registry.h"

static u32 name_hash(const char *name)
{
	return jhash(name, strlen(name), 0);
}

static void bind(struct isis_tracker *tracker, int ifindex)
{
	struct isis_registry *registry = tracker->circuits->registry;

	spin_lock_bh(&registry->lock);
	hash_del(&tracker->by_index);
	tracker->ifindex = ifindex;
	if (ifindex != ISIS_NO_DEVICE)
		hlist_add_head(&tracker->by_index, isis_registry_bucket(registry, ifindex));
	spin_unlock_bh(&registry->lock);
}

/* An empty @name is that of the VRF of the devices that are in none. */
void isis_tracker_add(struct isis_tracker *tracker, struct isis_circuits *circuits,
		      const char *name, const struct isis_tracker_ops *ops)
{
	const struct net_device *dev = isis_device_named(circuits->core->net, name);

	ASSERT_RTNL();

	*tracker = (struct isis_tracker){ .circuits = circuits, .ops = ops };
	strscpy(tracker->name, name, sizeof(tracker->name));
	INIT_LIST_HEAD(&tracker->pending);
	hash_add(circuits->registry->by_name, &tracker->by_name, name_hash(name));
	bind(tracker, dev ? dev->ifindex : *name ? ISIS_NO_DEVICE : 0);
}

static void set_pending(struct isis_tracker *tracker, bool pending)
{
	struct isis_circuits *circuits = tracker->circuits;

	spin_lock_bh(&circuits->registry->lock);
	if (pending)
		list_move_tail(&tracker->pending, &circuits->pending);
	else
		list_del_init(&tracker->pending);
	spin_unlock_bh(&circuits->registry->lock);
}

void isis_tracker_del(struct isis_tracker *tracker)
{
	ASSERT_RTNL();

	hash_del(&tracker->by_name);
	bind(tracker, ISIS_NO_DEVICE);
	set_pending(tracker, false);
	/* The addresses may be waiting for it. */
	isis_loop_wake(&tracker->circuits->core->loop);
}

/* Has @changed called soon. From any context. */
void isis_tracker_recheck(struct isis_tracker *tracker)
{
	set_pending(tracker, true);
	queue_work(isis_workqueue, &tracker->circuits->device_work);
}

static struct isis_tracker *first_pending(struct isis_circuits *circuits)
{
	struct isis_tracker *tracker;

	spin_lock_bh(&circuits->registry->lock);
	tracker = list_first_entry_or_null(&circuits->pending, struct isis_tracker, pending);
	if (tracker)
		list_del_init(&tracker->pending);
	spin_unlock_bh(&circuits->registry->lock);
	return tracker;
}

static bool is_up(const struct isis_tracker *tracker)
{
	const struct net_device *dev = __dev_get_by_index(tracker->circuits->core->net,
							  tracker->ifindex);

	return dev && !tracker->going_down && isis_device_is_up(dev);
}

/* One step, under RTNL and the lock. What a circuit may do depends on the VRF, so that is first. */
static void run_pending(struct isis_circuits *circuits)
{
	struct isis_loop *loop = &circuits->core->loop;
	struct isis_tracker *tracker;

	isis_vrf_sync(circuits);
	while ((tracker = first_pending(circuits))) {
		tracker->ops->changed(tracker);
		isis_fib_link_changed(circuits->fib, is_up(tracker));
		if (isis_step_over(loop))
			break;
	}
	if (isis_trackers_pending(circuits))
		queue_work(isis_workqueue, &circuits->device_work);
	else if (atomic_read(&circuits->addresses_stale))
		isis_loop_wake(loop);
}

/* In the notifier, which on Linux 7 may run under the instance lock of the device. */
void isis_tracker_notify(struct isis_tracker *tracker)
{
	struct isis_circuits *circuits = tracker->circuits;

	set_pending(tracker, true);
	if (isis_loop_trylock(&circuits->core->loop)) {
		run_pending(circuits);
		isis_loop_unlock(&circuits->core->loop);
	} else {
		queue_work(isis_workqueue, &circuits->device_work);
	}
}

/* Does what the notifier had to leave, and reads what it cannot: the speeds. */
void isis_trackers_work(struct work_struct *work)
{
	struct isis_circuits *circuits = container_of(work, struct isis_circuits, device_work);
	struct isis_loop *loop = &circuits->core->loop;

	rtnl_lock();
	if (isis_trackers_pending(circuits)) {
		isis_loop_lock_under_rtnl(loop);
		/* That may have dropped RTNL, and the router may have stopped meanwhile. */
		if (isis_trackers_pending(circuits))
			run_pending(circuits);
		isis_loop_unlock(loop);
	}
	if (circuits->watch_attributes && !isis_trackers_pending(circuits))
		circuits->ops->attributes(circuits->core);
	rtnl_unlock();
}

static void unbind(struct isis_registry *registry, const struct net_device *dev, const char *keep)
{
	struct isis_tracker *tracker, *next;

	for (tracker = isis_tracker_first(registry, dev->ifindex); tracker; tracker = next) {
		next = isis_tracker_next(tracker);
		if (keep && !strcmp(tracker->name, keep))
			continue;
		bind(tracker, ISIS_NO_DEVICE);
		isis_tracker_notify(tracker);
	}
}

/* @dev is new, or has a new name. */
void isis_trackers_rebind(struct isis_registry *registry, const struct net_device *dev)
{
	struct isis_tracker *tracker;

	unbind(registry, dev, dev->name);
	hash_for_each_possible(registry->by_name, tracker, by_name, name_hash(dev->name))
		if (!strcmp(tracker->name, dev->name))
			bind(tracker, dev->ifindex);
}

void isis_trackers_unbind(struct isis_registry *registry, const struct net_device *dev)
{
	unbind(registry, dev, NULL);
}

/* Another's route in our table can lead through any device. Under the lock. */
void isis_circuits_follow_every_link(struct isis_circuits *circuits, bool follow)
{
	struct isis_registry *registry = circuits->registry;

	if (!registry)
		return;
	spin_lock_bh(&registry->lock);
	hlist_del_init(&circuits->every_device);
	if (follow)
		hlist_add_head(&circuits->every_device, &registry->every_device);
	spin_unlock_bh(&registry->lock);
}
