/* SPDX-License-Identifier: GPL-2.0 */
/* The trackers of one namespace, for tracker.c to keep and notifier.c to search. */
#ifndef ISIS_CIRCUIT_REGISTRY_H
#define ISIS_CIRCUIT_REGISTRY_H

#include <linux/hashtable.h>

#include "circuit/internal.h"

/* In place of an ifindex. And 0 stands for the VRF of the devices that are in none. */
#define ISIS_NO_DEVICE		(-1)

#define ISIS_REGISTRY_BITS	8

/* A namespace has one while it has a router. */
struct isis_registry {
	struct net *net;
	struct isis_fib_monitor *fib_monitor;
	struct hlist_node node;
	struct rcu_head rcu;
	u32 routers;

	DECLARE_HASHTABLE(by_name, ISIS_REGISTRY_BITS);	/* under RTNL */
	/* The next two, and each router's pending trackers. RTNL is enough to read @by_index. */
	spinlock_t lock;
	DECLARE_HASHTABLE(by_index, ISIS_REGISTRY_BITS);
	struct hlist_head every_device;	/* routers that follow every link */

	struct notifier_block device_notifier;
	struct isis_listener listener;
	struct work_struct listener_work;
	struct mutex listener_lock;	/* @closed, and the work's use of the socket */
	bool closed;
};

/* Indexes are consecutive, so they need no hash. */
static inline struct hlist_head *isis_registry_bucket(struct isis_registry *registry, int ifindex)
{
	return &registry->by_index[(u32)ifindex % HASH_SIZE(registry->by_index)];
}

static inline struct isis_tracker *isis_tracker_seek(struct hlist_node *node, int ifindex)
{
	struct isis_tracker *tracker = hlist_entry_safe(node, struct isis_tracker, by_index);

	hlist_for_each_entry_from(tracker, by_index)
		if (tracker->ifindex == ifindex)
			break;
	return tracker;
}

static inline struct isis_tracker *isis_tracker_first(struct isis_registry *registry, int ifindex)
{
	return isis_tracker_seek(isis_registry_bucket(registry, ifindex)->first, ifindex);
}

static inline struct isis_tracker *isis_tracker_next(const struct isis_tracker *tracker)
{
	return isis_tracker_seek(tracker->by_index.next, tracker->ifindex);
}

/* Declares `tracker`. */
#define isis_for_each_tracker(registry, ifindex)					\
	for (struct isis_tracker *tracker = isis_tracker_first(registry, ifindex);	\
	     tracker; tracker = isis_tracker_next(tracker))

/* notifier.c */
struct isis_registry *isis_registry_get(struct net *net, struct isis_fib_monitor *monitor);
void isis_registry_put(struct isis_registry *registry);

/* tracker.c; under RTNL */
void isis_trackers_rebind(struct isis_registry *registry, const struct net_device *dev);
void isis_trackers_unbind(struct isis_registry *registry, const struct net_device *dev);
void isis_tracker_notify(struct isis_tracker *tracker);

#endif
