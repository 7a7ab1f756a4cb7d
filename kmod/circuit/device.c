// SPDX-License-Identifier: GPL-2.0
/* Binding a circuit to the device of its name, and following what happens to that device. */
#include <linux/etherdevice.h>
#include <linux/if_arp.h>
#include <linux/rtnetlink.h>

#include "circuit/internal.h"
#include "core/memory.h"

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
bool isis_device_is_tunnel(const struct net_device *dev)
{
	return (dev->type == ARPHRD_IPGRE || dev->type == ARPHRD_IP6GRE) &&
	       dev->flags & IFF_POINTOPOINT && !dev->header_ops;
}

/* RFC 3719 5 */
static bool carries_lsps(const struct net_device *dev, u32 lsp_mtu)
{
	return dev->mtu >= lsp_mtu + isis_llc_len(isis_device_is_tunnel(dev));
}

int isis_device_check(const struct isis_core *core, const struct isis_circuit_config *config,
		      u32 lsp_mtu, struct netlink_ext_ack *extack)
{
	struct net_device *dev = isis_device_named(core->net, config->name);

	if (!dev || is_passive(dev, config))
		return 0;
	if (isis_device_is_tunnel(dev))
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
	if (!is_ethernet(dev) && !isis_device_is_tunnel(dev))
		return ISIS_INTERFACE_UNSUPPORTED;
	if (!carries_lsps(dev, circuit->core->config->lsp_mtu))
		return ISIS_INTERFACE_MTU_TOO_SMALL;
	return ISIS_INTERFACE_UP;
}

static void set_device(struct isis_circuit *circuit, struct net_device *dev)
{
	if (dev == circuit->dev)
		return;
	netdev_put(circuit->dev, &circuit->dev_tracker);
	netdev_hold(dev, &circuit->dev_tracker, ISIS_GFP);
	circuit->dev = dev;
	circuit->ifindex = dev ? dev->ifindex : 0;
	hash_del(&circuit->by_ifindex);
	if (dev)
		hash_add(circuit->circuits->by_ifindex, &circuit->by_ifindex, dev->ifindex);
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
		isis_timer_cancel(&circuit->core->loop, &circuit->join_retry);
		isis_timer_cancel(&circuit->core->loop, &circuit->review_timer);
	}
	set_device(circuit, NULL);
	circuit->awaits_addresses = true;
	circuit->families = 0;
	circuit->last_heard = 0;
	isis_rejections_forget(circuit);
	isis_addresses_invalidate(circuit->circuits);
}

/* On a LAN the address is what the neighbours know us by, so a new one is a new start. */
static bool identity_changed(const struct isis_circuit *circuit, const struct net_device *dev)
{
	return circuit->state == ISIS_INTERFACE_UP && circuit->lan &&
	       !ether_addr_equal_unaligned(circuit->snpa, dev->dev_addr);
}

/* It went down while the router was busy, and may be up again by now. */
static bool was_lost(const struct isis_circuit *circuit)
{
	return circuit->state == ISIS_INTERFACE_UP && !circuit->attached;
}

static void sync_state(struct isis_circuit *circuit)
{
	struct net_device *dev = isis_device_named(circuit->core->net, circuit->config.name);
	enum isis_interface_state state = wanted_state(circuit, dev);
	u32 levels = wanted_levels(circuit);
	bool was_up;

	ASSERT_RTNL();

	if (dev != circuit->dev || state != circuit->state || was_lost(circuit) ||
	    identity_changed(circuit, dev) || (dev && dev->ifindex != circuit->ifindex))
		isis_device_release(circuit, ISIS_ADJ_INTERFACE_DOWN);
	was_up = circuit->state == ISIS_INTERFACE_UP;
	if (was_up && circuit->lan)
		isis_hellos_stop(circuit, circuit->levels & ~levels);

	set_device(circuit, dev);
	if (state != circuit->state)
		circuit->state_since = circuit->core->loop.now;
	circuit->state = state;
	circuit->levels = levels;
	circuit->mtu = dev ? dev->mtu : 0;
	/* The hook reads it, and is attached only while the device stays the same. */
	if (!was_up && dev && circuit->tunnel != isis_device_is_tunnel(dev)) {
		isis_hook_quiesce(circuit);
		circuit->tunnel = !circuit->tunnel;
	}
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
	if (was_up) {
		isis_hook_join_groups(circuit);
		isis_adjs_revalidate(circuit);
	} else {
		isis_hook_attach(circuit);
	}
}

/* Brings the circuit in line with its settings and its device, disturbing no more than it must. */
void isis_device_sync(struct isis_circuit *circuit)
{
	sync_state(circuit);
	if (circuit->reported_state == circuit->state)
		return;
	circuit->reported_state = circuit->state;
	circuit->circuits->ops->state(circuit);
}

/* Joining the groups needs RTNL, which the loop does not take. */
void isis_device_retry(struct isis_timer *timer)
{
	isis_tracker_recheck(&container_of(timer, struct isis_circuit, join_retry)->tracker);
}

static void device_changed(struct isis_tracker *tracker)
{
	struct isis_circuit *circuit = container_of(tracker, struct isis_circuit, tracker);

	if (tracker->going_down)
		isis_device_release(circuit, ISIS_ADJ_INTERFACE_DOWN);
	else
		isis_device_sync(circuit);
}

/* All that cannot wait for the lock: the device is about to stop sending, or to go away. */
static void device_lost(struct isis_tracker *tracker)
{
	struct isis_circuit *circuit = container_of(tracker, struct isis_circuit, tracker);

	if (!circuit->attached)
		return;
	isis_for_each_level()
		isis_beacon_say_goodbye(&circuit->beacon[level]);
	isis_hook_detach(circuit);
}

const struct isis_tracker_ops isis_device_tracker_ops = {
	.changed = device_changed,
	.lost = device_lost,
	.neighbor_failed = isis_gateways_failed,
};
