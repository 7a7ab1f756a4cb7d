/* SPDX-License-Identifier: GPL-2.0 */
/* Following a device by its name. A router hears only of the devices that concern it. */
#ifndef ISIS_CIRCUIT_TRACKER_H
#define ISIS_CIRCUIT_TRACKER_H

#include <linux/netdevice.h>

struct isis_circuits;
struct isis_tracker;

struct isis_tracker_ops {
	/* Under RTNL and the lock: in the notifier if the lock is free, and else soon after. */
	void (*changed)(struct isis_tracker *tracker);
	/* Optional. In the notifier, under RTNL alone: the device is down, or about to be. */
	void (*lost)(struct isis_tracker *tracker);
	/* Optional. In atomic context: ARP or ND has failed on the device. */
	void (*neighbor_failed)(struct isis_tracker *tracker);
};

struct isis_tracker {
	struct isis_circuits *circuits;
	const struct isis_tracker_ops *ops;
	char name[IFNAMSIZ];
	bool going_down;		/* under RTNL. The device still looks as if it were up */
	struct hlist_node by_name;	/* under RTNL */

	/* Under the lock of the namespace's registry. */
	int ifindex;
	struct hlist_node by_index;
	struct list_head pending;	/* @changed is still to be called */
};

/* These two need RTNL and the lock. */
void isis_tracker_add(struct isis_tracker *tracker, struct isis_circuits *circuits,
		      const char *name, const struct isis_tracker_ops *ops);
void isis_tracker_del(struct isis_tracker *tracker);

int isis_trackers_module_init(void);
void isis_trackers_module_exit(void);

#endif
