// SPDX-License-Identifier: GPL-2.0
/*
 * The speeds of the devices, for TE. Asking for one takes the instance lock of
 * the device and of those below it, under which a notifier may run and take the
 * router's lock. So it is done under RTNL alone.
 */
#include <linux/ethtool.h>
#include <linux/rtnetlink.h>

#include "circuit/internal.h"
#include "te/interas.h"

/* In bit/s; 0 if it is unknown. */
static u64 device_speed(struct net_device *dev)
{
	struct ethtool_link_ksettings settings;

	if (__ethtool_get_link_ksettings(dev, &settings) ||
	    settings.base.speed == (u32)SPEED_UNKNOWN)
		return 0;
	return settings.base.speed * 1000000ULL;
}

/* Without @te no driver is asked. */
void isis_speeds_read(struct isis_circuits *circuits, bool te)
{
	struct isis_router *router = circuits->router;
	struct isis_circuit *circuit;
	struct isis_border *border;
	struct net_device *dev;
	u64 speed;

	ASSERT_RTNL();

	list_for_each_entry(circuit, &circuits->list, list) {
		if (circuit->state != ISIS_INTERFACE_UP)
			continue;
		speed = te ? device_speed(circuit->dev) : 0;
		if (speed == circuit->speed)
			continue;
		isis_loop_lock(&router->loop);
		circuit->speed = speed;
		isis_circuit_tell_te(&circuit->damper.timer);
		isis_loop_unlock(&router->loop);
	}
	list_for_each_entry(border, &circuits->borders, list) {
		dev = __dev_get_by_index(router->net, border->actual.ifindex);
		if (!dev || !isis_device_is_up(dev))
			continue;
		speed = te ? device_speed(dev) : 0;
		if (border->actual.up && speed == border->actual.speed)
			continue;
		isis_loop_lock(&router->loop);
		isis_border_set_speed(border, speed);
		isis_loop_unlock(&router->loop);
	}
}
