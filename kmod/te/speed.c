// SPDX-License-Identifier: GPL-2.0
/*
 * The speeds of the devices, for TE. Asking for one takes the instance lock of
 * the device and of those below it, under which a notifier may run and take the
 * router's lock. So it is done under RTNL alone.
 */
#include <linux/ethtool.h>
#include <linux/rtnetlink.h>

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

/* Unless @on, no driver is asked. */
void isis_speeds_read(struct isis_te *te, bool on)
{
	struct isis_core *core = te->core;
	struct isis_circuit *circuit;
	struct isis_interas *interas;
	struct net_device *dev;
	u64 speed;

	ASSERT_RTNL();

	list_for_each_entry(circuit, &te->circuits->list, list) {
		if (circuit->state != ISIS_INTERFACE_UP)
			continue;
		speed = on ? device_speed(circuit->dev) : 0;
		if (speed == circuit->te->speed)
			continue;
		isis_loop_lock(&core->loop);
		circuit->te->speed = speed;
		isis_te_circuit_advertise(circuit);
		isis_loop_unlock(&core->loop);
	}
	list_for_each_entry(interas, &te->interas, list) {
		dev = __dev_get_by_index(core->net, interas->actual.ifindex);
		if (!dev || !isis_device_is_up(dev))
			continue;
		speed = on ? device_speed(dev) : 0;
		if (interas->actual.up && speed == interas->actual.speed)
			continue;
		isis_loop_lock(&core->loop);
		isis_interas_set_speed(interas, speed);
		isis_loop_unlock(&core->loop);
	}
}
