// SPDX-License-Identifier: GPL-2.0
/* Which devices are the router's. A VRF is configured by name, and may not exist yet. */
#include <linux/rtnetlink.h>
#include <net/l3mdev.h>

#include "circuit/internal.h"

int isis_vrf_check(struct net *net, const char *name, struct netlink_ext_ack *extack)
{
	const struct net_device *dev;
	bool wrong;

	if (!dev_valid_name(name))
		return isis_refuse(extack, -EINVAL, "That is not a valid VRF name");
	rcu_read_lock();
	dev = dev_get_by_name_rcu(net, name);
	wrong = dev && !netif_is_l3_master(dev);
	rcu_read_unlock();
	return wrong ? isis_refuse(extack, -EINVAL, "That device is not a vrf") : 0;
}

void isis_vrf_sync(struct isis_circuits *circuits)
{
	struct isis_core *core = circuits->core;
	struct net_device *dev;
	u32 table = RT_TABLE_UNSPEC;
	int ifindex = 0;

	ASSERT_RTNL();

	if (!core->config->vrf[0])
		return;
	dev = isis_device_named(core->net, core->config->vrf);
	if (dev && netif_is_l3_master(dev)) {
		ifindex = dev->ifindex;
		table = l3mdev_fib_table(dev);
	}
	/* It can be replaced, ifindex and all, while the router is busy. */
	if (ifindex == circuits->vrf_ifindex &&
	    (!ifindex || table == isis_fib_config(circuits->fib)->table))
		return;
	circuits->vrf_ifindex = ifindex;
	circuits->ops->table(core, table);
	/* For the speeds of the devices that are ours now. */
	queue_work(isis_workqueue, &circuits->device_work);
}

static void vrf_changed(struct isis_tracker *tracker)
{
	isis_vrf_sync(tracker->circuits);
}

const struct isis_tracker_ops isis_vrf_tracker_ops = { .changed = vrf_changed };

/* The VRF's own device is in it too. */
bool isis_vrf_holds(const struct isis_circuits *circuits, struct net_device *dev)
{
	int master = l3mdev_master_ifindex(dev);

	return master == circuits->vrf_ifindex && (master || !circuits->core->config->vrf[0]);
}

/* The router outside the VRFs can also run in one whose table it was given. */
bool isis_vrf_admits(const struct isis_circuits *circuits, struct net_device *dev)
{
	return isis_vrf_holds(circuits, dev) ||
	       (!circuits->core->config->vrf[0] &&
		l3mdev_fib_table(dev) == isis_fib_config(circuits->fib)->table);
}
