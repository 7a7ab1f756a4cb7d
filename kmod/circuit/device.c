// SPDX-License-Identifier: GPL-2.0
/* Binding a circuit to the device of its name, and following what happens to that device. */
#include <linux/etherdevice.h>
#include <linux/if_arp.h>
#include <linux/rtnetlink.h>

#include "circuit/internal.h"

/* Alternative names do not count, or two circuits could share a device. */
struct net_device *isis_device_named(struct net *net, const char *name)
{
	struct net_device *dev = __dev_get_by_name(net, name);

	return dev && !strcmp(dev->name, name) ? dev : NULL;
}

bool isis_device_is_up(const struct net_device *dev)
{
	return netif_running(dev) && netif_oper_up(dev) && netif_carrier_ok(dev);
}

static bool is_passive(const struct net_device *dev, const struct isis_circuit_config *config)
{
	return config->passive || isis_device_is_loopback(dev);
}

static bool is_ethernet(const struct net_device *dev)
{
	return dev->type == ARPHRD_ETHER && dev->addr_len == ETH_ALEN;
}

/* One without a remote end has nowhere to send a hello. */
static bool is_tunnel(const struct net_device *dev)
{
	return (dev->type == ARPHRD_IPGRE || dev->type == ARPHRD_IP6GRE) &&
	       dev->flags & IFF_POINTOPOINT && !dev->header_ops;
}

/* RFC 3719 5 */
static bool carries_lsps(const struct net_device *dev, u32 lsp_mtu)
{
	return dev->mtu >= lsp_mtu + isis_llc_len(is_tunnel(dev));
}

int isis_device_check(const struct isis_core *core, const struct isis_circuit_config *config,
		      u32 lsp_mtu, struct netlink_ext_ack *extack)
{
	struct net_device *dev = isis_device_named(core->net, config->name);

	if (!dev || is_passive(dev, config))
		return 0;
	if (is_tunnel(dev))
		return carries_lsps(dev, lsp_mtu) ? 0 :
		       isis_refuse(extack, -EMSGSIZE, "lsp-mtu must fit the MTU of each tunnel");
	if (dev->type == ARPHRD_IPGRE || dev->type == ARPHRD_IP6GRE)
		return isis_refuse(extack, -EOPNOTSUPP,
				   "A gre device needs a local and a remote address, or passive on");
	if (!is_ethernet(dev))
		return isis_refuse(extack, -EOPNOTSUPP,
				   "The device is neither Ethernet-like nor gre; it can only be passive");
	if (!carries_lsps(dev, lsp_mtu))
		return isis_refuse(extack, -EMSGSIZE,
				   "lsp-mtu and 3 bytes of LLC must fit the MTU of each interface");
	return 0;
}

static u32 wanted_levels(const struct isis_circuit *circuit)
{
	return (circuit->config.levels ?: ISIS_LEVELS_1_2) & circuit->core->config->levels;
}

static enum isis_interface_state wanted_state(const struct isis_circuit *circuit,
					      struct net_device *dev)
{
	if (!dev)
		return ISIS_INTERFACE_ABSENT;
	if (!isis_vrf_admits(circuit->circuits, dev))
		return ISIS_INTERFACE_OTHER_VRF;
	if (circuit->core->config->shutdown)
		return ISIS_INTERFACE_SHUTDOWN;
	if (!wanted_levels(circuit))
		return ISIS_INTERFACE_NO_LEVEL;
	if (!isis_device_is_up(dev))
		return ISIS_INTERFACE_DOWN;
	if (is_passive(dev, &circuit->config))
		return ISIS_INTERFACE_PASSIVE;
	if (!is_ethernet(dev) && !is_tunnel(dev))
		return ISIS_INTERFACE_UNSUPPORTED;
	if (!carries_lsps(dev, circuit->core->config->lsp_mtu))
		return ISIS_INTERFACE_MTU_TOO_SMALL;
	return ISIS_INTERFACE_UP;
}

/* Says goodbye, if the link still carries it, and lets go of the device. */
void isis_device_release(struct isis_circuit *circuit, enum isis_adj_reason reason)
{
	bool was_up = circuit->state == ISIS_INTERFACE_UP;

	ASSERT_RTNL();

	circuit->state = ISIS_INTERFACE_ABSENT;
	if (was_up) {
		isis_hellos_stop(circuit, ISIS_LEVELS_1_2);
		isis_adjs_drop(circuit, reason);
		isis_hook_detach(circuit);
	}
	circuit->dev = NULL;
	circuit->families = 0;
	circuit->last_heard = 0;
	isis_addresses_invalidate(circuit->circuits);
}

/* On a LAN the address is what the neighbours know us by, so a new one is a new start. */
static bool identity_changed(const struct isis_circuit *circuit, const struct net_device *dev)
{
	return circuit->state == ISIS_INTERFACE_UP && circuit->lan &&
	       !ether_addr_equal_unaligned(circuit->snpa, dev->dev_addr);
}

/* Brings the circuit in line with its settings and its device, disturbing no more than it must. */
void isis_device_sync(struct isis_circuit *circuit)
{
	struct net_device *dev = isis_device_named(circuit->core->net, circuit->config.name);
	enum isis_interface_state state = wanted_state(circuit, dev);
	u32 levels = wanted_levels(circuit);
	bool was_up;

	ASSERT_RTNL();

	if (dev != circuit->dev || state != circuit->state || identity_changed(circuit, dev))
		isis_device_release(circuit, ISIS_ADJ_INTERFACE_DOWN);
	was_up = circuit->state == ISIS_INTERFACE_UP;
	if (was_up && circuit->lan)
		isis_hellos_stop(circuit, circuit->levels & ~levels);

	circuit->dev = dev;
	if (state != circuit->state)
		circuit->state_since = circuit->core->loop.now;
	circuit->state = state;
	circuit->levels = levels;
	circuit->mtu = dev ? dev->mtu : 0;
	/* The hook reads it, and is attached only while the device stays the same. */
	if (!was_up)
		circuit->tunnel = dev && is_tunnel(dev);
	circuit->lan = circuit->config.type == ISIS_INTERFACE_BROADCAST && !circuit->tunnel;
	isis_addresses_invalidate(circuit->circuits);
	if (state != ISIS_INTERFACE_UP)
		return;

	eth_zero_addr(circuit->snpa);
	if (!circuit->tunnel)
		memcpy(circuit->snpa, dev->dev_addr, ETH_ALEN);
	circuit->port.pdu_max = min_t(u32, dev->mtu, U16_MAX) - isis_llc_len(circuit->tunnel);
	WRITE_ONCE(circuit->queue_len, circuit->circuits->config->max_queue);
	circuit->port.lan = circuit->lan;
	isis_circuit_update_identity(circuit);
	circuit->circuits->ops->up(circuit);
	/* A new circuit's first hello waits for its addresses to be read. */
	if (was_up)
		isis_adjs_revalidate(circuit);
	else
		isis_hook_attach(circuit);
}

/* What a notifier cannot see: the speeds, and the MTU that "ip tunnel change" sets after it. */
void isis_devices_work(struct work_struct *work)
{
	struct isis_circuits *circuits = container_of(work, struct isis_circuits, device_work);
	struct isis_loop *loop = &circuits->core->loop;
	struct isis_circuit *circuit;

	rtnl_lock();
	isis_loop_lock(loop);
	list_for_each_entry(circuit, &circuits->list, list)
		if (circuit->dev && circuit->mtu != circuit->dev->mtu)
			isis_device_sync(circuit);
	isis_loop_unlock(loop);
	circuits->ops->attributes(circuits->core);
	rtnl_unlock();
}

/* The speed of a bond or a bridge changes with any device below it. */
static void look_again_soon(struct isis_circuits *circuits, const struct net_device *dev)
{
	if (circuits->watch_attributes || is_tunnel(dev))
		queue_work(isis_workqueue, &circuits->device_work);
}

/* Under RTNL, and on Linux 7 perhaps under the instance lock of the device. */
static int device_event(struct notifier_block *block, unsigned long event, void *info)
{
	struct isis_circuits *circuits = container_of(block, struct isis_circuits, device_notifier);
	struct net_device *dev = netdev_notifier_info_to_dev(info);
	struct isis_core *core = circuits->core;
	struct isis_circuit *circuit;

	switch (event) {
	case NETDEV_REGISTER:
	case NETDEV_UNREGISTER:
	case NETDEV_UP:
	case NETDEV_GOING_DOWN:
	case NETDEV_DOWN:
	case NETDEV_CHANGE:
	case NETDEV_CHANGENAME:
	case NETDEV_CHANGEADDR:
	case NETDEV_CHANGEMTU:
	case NETDEV_CHANGEUPPER:
		break;
	case NETDEV_CHANGELOWERSTATE:
	case NETDEV_BONDING_FAILOVER:
		look_again_soon(circuits, dev);
		return NOTIFY_DONE;
	default:
		return NOTIFY_DONE;
	}

	isis_loop_lock(&core->loop);
	isis_vrf_sync(circuits);
	list_for_each_entry(circuit, &circuits->list, list) {
		if (circuit->dev == dev &&
		    (event == NETDEV_GOING_DOWN || event == NETDEV_UNREGISTER))
			isis_device_release(circuit, ISIS_ADJ_INTERFACE_DOWN);
		else if (circuit->dev == dev || !strcmp(circuit->config.name, dev->name))
			isis_device_sync(circuit);
	}
	circuits->ops->device(core, dev);
	isis_addresses_invalidate(circuits);
	isis_fib_link_changed(circuits->fib, dev->ifindex);
	isis_loop_unlock(&core->loop);
	look_again_soon(circuits, dev);
	return NOTIFY_DONE;
}

int isis_devices_watch(struct isis_circuits *circuits)
{
	circuits->device_notifier.notifier_call = device_event;
	return register_netdevice_notifier_net(circuits->core->net, &circuits->device_notifier);
}

void isis_devices_unwatch(struct isis_circuits *circuits)
{
	unregister_netdevice_notifier_net(circuits->core->net, &circuits->device_notifier);
	cancel_work_sync(&circuits->device_work);
}
