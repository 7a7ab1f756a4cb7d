// SPDX-License-Identifier: GPL-2.0
/*
 * The speeds of the devices, for TE. A driver may be slow to answer, and on Linux 7
 * takes the instance locks of the device and of those below it. So they are read
 * under RTNL alone, and the router's lock is taken only if one has changed.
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

/* The device of an inter-AS link, if it is up. */
static struct net_device *running_device(const struct isis_interas *interas)
{
	struct net_device *dev = __dev_get_by_index(interas->te->core->net,
						    interas->actual.ifindex);

	return dev && isis_device_is_up(dev) ? dev : NULL;
}

static bool is_news(const struct isis_interas *interas)
{
	return interas->ifindex_read == interas->actual.ifindex && running_device(interas) &&
	       (!interas->actual.up || interas->speed_read != interas->actual.speed);
}

/* True if any differs from what the router has. */
static bool read_speeds(struct isis_te *te, bool on)
{
	struct isis_circuit *circuit;
	struct isis_interas *interas;
	struct net_device *dev;
	bool news = false;

	list_for_each_entry(circuit, &te->circuits->list, list) {
		if (!circuit->attached)
			continue;
		circuit->te->speed_read = on ? device_speed(circuit->dev) : 0;
		news |= circuit->te->speed_read != circuit->te->speed;
	}
	list_for_each_entry(interas, &te->interas, list) {
		dev = running_device(interas);
		interas->ifindex_read = dev ? dev->ifindex : 0;
		interas->speed_read = dev && on ? device_speed(dev) : 0;
		news |= is_news(interas);
	}
	return news;
}

/* Unless @on, no driver is asked. What changes while RTNL is dropped has them read again. */
void isis_speeds_read(struct isis_te *te, bool on)
{
	struct isis_circuit *circuit;
	struct isis_interas *interas;

	ASSERT_RTNL();

	if (!read_speeds(te, on))
		return;
	isis_loop_lock_under_rtnl(&te->core->loop);
	list_for_each_entry(circuit, &te->circuits->list, list) {
		if (!circuit->attached || circuit->te->speed_read == circuit->te->speed)
			continue;
		circuit->te->speed = circuit->te->speed_read;
		isis_te_circuit_advertise(circuit);
	}
	list_for_each_entry(interas, &te->interas, list)
		if (is_news(interas))
			isis_interas_set_speed(interas, interas->speed_read);
	isis_loop_unlock(&te->core->loop);
}
