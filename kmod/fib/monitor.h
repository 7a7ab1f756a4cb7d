/* SPDX-License-Identifier: GPL-2.0 */
/* What the routers of one namespace share of the kernel's FIB. */
#ifndef ISIS_FIB_MONITOR_H
#define ISIS_FIB_MONITOR_H

#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include "core/listener.h"
#include "wire/prefix.h"

/* All of it is private to fib/. */
struct isis_fib_monitor {
	struct net *net;
	struct mutex lock;		/* the next three; taken before RTNL */
	u32 users;
	struct isis_listener listeners[ISIS_FAMILIES];
	struct notifier_block nexthop_notifier;
	spinlock_t fibs_lock;		/* the next; taken in softirq */
	struct list_head fibs;

	struct work_struct loss;
	atomic_t foreign_routes;	/* IPv4, in all tables; an estimate */
	struct delayed_work recount;

	/* One count for all routers, so that none takes an ID that another believes to hold. */
	atomic_t nexthop_ids;
};

void isis_fib_monitor_init(struct isis_fib_monitor *monitor, struct net *net);

#endif
