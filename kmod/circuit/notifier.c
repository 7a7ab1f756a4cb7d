// SPDX-License-Identifier: GPL-2.0
/*
 * The notifiers of devices, addresses and neighbours. All routers share them, and
 * an event reaches those that track the device or its VRF. None waits for a router.
 */
#include <linux/inetdevice.h>
#include <net/addrconf.h>
#include <net/l3mdev.h>
#include <net/netevent.h>

#include "circuit/registry.h"
#include "core/memory.h"

static DEFINE_HASHTABLE(registries, 8);
/* Writing @registries, and each one's count of routers. */
static DEFINE_MUTEX(registries_lock);

/* Under RCU or registries_lock. */
static struct isis_registry *registry_find(const struct net *net)
{
	struct isis_registry *registry;

	hash_for_each_possible_rcu(registries, registry, node, (unsigned long)net,
				   lockdep_is_held(&registries_lock))
		if (net_eq(registry->net, net))
			return registry;
	return NULL;
}

static bool tracks_vrf(const struct isis_tracker *tracker)
{
	return tracker == &tracker->circuits->vrf;
}

static void tell_of_address(struct isis_registry *registry, int ifindex, bool vrf,
			    const struct in6_addr *removed)
{
	spin_lock_bh(&registry->lock);
	isis_for_each_tracker(registry, ifindex) {
		if (tracks_vrf(tracker) == vrf)
			isis_addresses_changed(tracker->circuits, removed);
	}
	spin_unlock_bh(&registry->lock);
}

/* A link-local IPv6 address means nothing to a router that does not use the device. */
static void address_changed(struct isis_registry *registry, int ifindex, bool link_local,
			    const struct in6_addr *removed)
{
	tell_of_address(registry, ifindex, false, removed);
	if (!link_local)
		tell_of_address(registry, l3mdev_master_ifindex_by_index(registry->net, ifindex),
				true, removed);
}

static int ipv4_event(struct notifier_block *block, unsigned long event, void *info)
{
	const struct net_device *dev = ((struct in_ifaddr *)info)->ifa_dev->dev;
	struct isis_registry *registry;

	rcu_read_lock();
	registry = registry_find(dev_net(dev));
	if (registry)
		address_changed(registry, dev->ifindex, false, NULL);
	rcu_read_unlock();
	return NOTIFY_DONE;
}

static int ipv6_event(struct notifier_block *block, unsigned long event, void *info)
{
	const struct inet6_ifaddr *ifp = info;
	struct isis_registry *registry;

	rcu_read_lock();
	registry = registry_find(dev_net(ifp->idev->dev));
	if (registry)
		address_changed(registry, ifp->idev->dev->ifindex, isis_is_link_local(ifp),
				event == NETDEV_DOWN ? &ifp->addr : NULL);
	rcu_read_unlock();
	return NOTIFY_DONE;
}

/* No notifier tells how duplicate address detection has ended, or of a change in flags. */
static void address_heard(struct isis_listener *listener, const struct nlmsghdr *nlh)
{
	struct isis_registry *registry = container_of(listener, struct isis_registry, listener);
	const struct ifaddrmsg *address;

	if (!nlh) {
		queue_work(isis_workqueue, &registry->listener_work);
	} else if (nlh->nlmsg_type == RTM_NEWADDR || nlh->nlmsg_type == RTM_DELADDR) {
		address = nlmsg_data(nlh);
		address_changed(registry, address->ifa_index, address->ifa_scope == RT_SCOPE_LINK,
				NULL);
	}
}

static int listen_for_addresses(struct isis_registry *registry)
{
	return isis_listener_join(&registry->listener, isis_listener_group(RTNLGRP_IPV6_IFADDR));
}

/* The lost message may have been for any router. */
static void listener_recover(struct work_struct *work)
{
	struct isis_registry *registry = container_of(work, struct isis_registry, listener_work);
	struct isis_tracker *tracker;
	int bucket;

	mutex_lock(&registry->listener_lock);
	if (!registry->closed)
		listen_for_addresses(registry);
	mutex_unlock(&registry->listener_lock);
	spin_lock_bh(&registry->lock);
	hash_for_each(registry->by_index, bucket, tracker, by_index)
		isis_addresses_changed(tracker->circuits, NULL);
	spin_unlock_bh(&registry->lock);
}

/* In atomic context. */
static int neighbor_event(struct notifier_block *block, unsigned long event, void *data)
{
	const struct neighbour *neighbor = data;
	struct isis_registry *registry;

	if (event != NETEVENT_NEIGH_UPDATE || !(READ_ONCE(neighbor->nud_state) & NUD_FAILED))
		return NOTIFY_DONE;
	rcu_read_lock();
	registry = registry_find(dev_net(neighbor->dev));
	if (registry) {
		spin_lock_bh(&registry->lock);
		isis_for_each_tracker(registry, neighbor->dev->ifindex) {
			if (tracker->ops->neighbor_failed)
				tracker->ops->neighbor_failed(tracker);
		}
		spin_unlock_bh(&registry->lock);
	}
	rcu_read_unlock();
	return NOTIFY_DONE;
}

static int read_speed_soon(struct net_device *dev, struct netdev_nested_priv *priv)
{
	struct isis_registry *registry = priv->data;

	isis_for_each_tracker(registry, dev->ifindex) {
		if (tracker->circuits->watch_attributes && !tracks_vrf(tracker) &&
		    !tracker->going_down && isis_device_is_up(dev))
			queue_work(isis_workqueue, &tracker->circuits->device_work);
	}
	return 0;
}

/* The speed of a bond or a bridge changes with any device below it. */
static void read_speeds_soon(struct isis_registry *registry, struct net_device *dev)
{
	struct netdev_nested_priv priv = { .data = registry };

	read_speed_soon(dev, &priv);
	rcu_read_lock();
	netdev_walk_all_upper_dev_rcu(dev, read_speed_soon, &priv);
	rcu_read_unlock();
}

static void tell_trackers(struct isis_registry *registry, struct net_device *dev,
			  unsigned long event)
{
	bool lost = event == NETDEV_GOING_DOWN || event == NETDEV_UNREGISTER ||
		    !isis_device_is_up(dev);

	isis_for_each_tracker(registry, dev->ifindex) {
		tracker->going_down = event == NETDEV_GOING_DOWN;
		if (lost && tracker->ops->lost)
			tracker->ops->lost(tracker);
		isis_fib_link_changing(tracker->circuits->fib, dev->ifindex);
		isis_tracker_notify(tracker);
		/* "ip tunnel change" sets the MTU after the notifier. */
		if (isis_device_is_tunnel(dev))
			isis_tracker_recheck(tracker);
	}
}

static void link_changed(struct isis_registry *registry, struct net_device *dev)
{
	struct isis_circuits *circuits;

	/* Only the subnets of a running device are connected. */
	if (isis_device_has_addresses(dev))
		tell_of_address(registry, l3mdev_master_ifindex(dev), true, NULL);
	if (!netif_running(dev))
		isis_monitor_recount(registry->fib_monitor);
	spin_lock_bh(&registry->lock);
	hlist_for_each_entry(circuits, &registry->every_device, every_device)
		isis_fib_any_link_changed(circuits->fib, dev->ifindex);
	spin_unlock_bh(&registry->lock);
}

static void upper_changed(struct isis_registry *registry, struct net_device *dev,
			  struct net_device *upper)
{
	read_speeds_soon(registry, upper);
	if (!netif_is_l3_master(upper) || !isis_device_has_addresses(dev))
		return;
	tell_of_address(registry, upper->ifindex, true, NULL);
	tell_of_address(registry, 0, true, NULL);
}

/* Under RTNL. */
static int device_event(struct notifier_block *block, unsigned long event, void *info)
{
	struct isis_registry *registry = container_of(block, struct isis_registry, device_notifier);
	struct net_device *dev = netdev_notifier_info_to_dev(info);

	switch (event) {
	case NETDEV_REGISTER:
	case NETDEV_CHANGENAME:
		isis_trackers_rebind(registry, dev);
		tell_trackers(registry, dev, event);
		break;
	case NETDEV_UNREGISTER:
		/* It is repeated while the device is held, and its index may be another's. */
		if (__dev_get_by_index(registry->net, dev->ifindex))
			return NOTIFY_DONE;
		tell_trackers(registry, dev, event);
		isis_trackers_unbind(registry, dev);
		link_changed(registry, dev);
		break;
	case NETDEV_UP:
	case NETDEV_DOWN:
	case NETDEV_CHANGE:
		tell_trackers(registry, dev, event);
		link_changed(registry, dev);
		break;
	case NETDEV_CHANGEUPPER:
		tell_trackers(registry, dev, event);
		upper_changed(registry, dev,
			      ((struct netdev_notifier_changeupper_info *)info)->upper_dev);
		break;
	case NETDEV_GOING_DOWN:
	case NETDEV_CHANGEADDR:
	case NETDEV_CHANGEMTU:
		tell_trackers(registry, dev, event);
		break;
	case NETDEV_CHANGELOWERSTATE:
	case NETDEV_BONDING_FAILOVER:
		break;
	default:
		return NOTIFY_DONE;
	}
	read_speeds_soon(registry, dev);
	return NOTIFY_DONE;
}

/* The socket can queue the work until it is closed, and the work uses the socket. */
static void stop_listening(struct isis_registry *registry)
{
	mutex_lock(&registry->listener_lock);
	registry->closed = true;
	mutex_unlock(&registry->listener_lock);
	isis_listener_close(&registry->listener);
	cancel_work_sync(&registry->listener_work);
}

static struct isis_registry *registry_new(struct net *net, struct isis_fib_monitor *monitor)
{
	struct isis_registry *registry = kzalloc(sizeof(*registry), ISIS_GFP);
	int err;

	if (!registry)
		return ERR_PTR(-ENOMEM);
	registry->net = net;
	registry->fib_monitor = monitor;
	spin_lock_init(&registry->lock);
	mutex_init(&registry->listener_lock);
	INIT_WORK(&registry->listener_work, listener_recover);
	registry->device_notifier.notifier_call = device_event;
	err = isis_listener_open(&registry->listener, net, address_heard);
	if (err)
		goto err_free;
	err = listen_for_addresses(registry);
	if (err >= 0)
		err = register_netdevice_notifier_net(net, &registry->device_notifier);
	if (err)
		goto err_listener;
	hash_add_rcu(registries, &registry->node, (unsigned long)net);
	return registry;

err_listener:
	stop_listening(registry);
err_free:
	kfree(registry);
	return ERR_PTR(err);
}

/* These two take RTNL. The caller's FIB writer runs from before the one until after the other. */
struct isis_registry *isis_registry_get(struct net *net, struct isis_fib_monitor *monitor)
{
	struct isis_registry *registry;

	mutex_lock(&registries_lock);
	registry = registry_find(net) ?: registry_new(net, monitor);
	if (!IS_ERR(registry))
		registry->routers++;
	mutex_unlock(&registries_lock);
	return registry;
}

void isis_registry_put(struct isis_registry *registry)
{
	bool last;

	mutex_lock(&registries_lock);
	last = !--registry->routers;
	if (last)
		hash_del_rcu(&registry->node);
	mutex_unlock(&registries_lock);
	if (!last)
		return;
	unregister_netdevice_notifier_net(registry->net, &registry->device_notifier);
	stop_listening(registry);
	kfree_rcu(registry, rcu);
}

static struct notifier_block ipv4_notifier = { .notifier_call = ipv4_event };
static struct notifier_block ipv6_notifier = { .notifier_call = ipv6_event };
static struct notifier_block neighbor_notifier = { .notifier_call = neighbor_event };

int isis_trackers_module_init(void)
{
	int err = register_inetaddr_notifier(&ipv4_notifier);

	if (err)
		return err;
	err = register_inet6addr_notifier(&ipv6_notifier);
	if (err)
		goto err_ipv4;
	err = register_netevent_notifier(&neighbor_notifier);
	if (err)
		goto err_ipv6;
	return 0;

err_ipv6:
	unregister_inet6addr_notifier(&ipv6_notifier);
err_ipv4:
	unregister_inetaddr_notifier(&ipv4_notifier);
	return err;
}

void isis_trackers_module_exit(void)
{
	unregister_netevent_notifier(&neighbor_notifier);
	unregister_inet6addr_notifier(&ipv6_notifier);
	unregister_inetaddr_notifier(&ipv4_notifier);
}
