// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>

#include "isis/diagnose/device.h"
#include "lib/rtnl.h"
#include "lib/util.h"

struct device *devices_find(const struct devices *devices, u32 ifindex)
{
	struct device *device;

	array_for_each(device, devices->items, devices->count)
		if (device->ifindex == ifindex)
			return device;
	return NULL;
}

static void copy_name(char name[IFNAMSIZ], struct isis_cursor text)
{
	snprintf(name, IFNAMSIZ, "%.*s", (int)text.left, text.pos);
}

static int take_link(const struct nlmsghdr *nlh, void *arg)
{
	const struct ifinfomsg *header = mnl_nlmsg_get_payload(nlh);
	struct devices *devices = arg;
	struct device device = {
		.ifindex = header->ifi_index,
		.lacks_carrier = (header->ifi_flags & (IFF_UP | IFF_RUNNING)) == IFF_UP,
	};
	struct attrs link;

	rtnl_attrs(&link, nlh, sizeof(*header));
	copy_name(device.name, attrs_string(&link, IFLA_IFNAME));
	device.master = attrs_uint(&link, IFLA_MASTER);
	copy_name(device.master_kind,
		  attrs_string(&link, ATTR_IN(IFLA_LINKINFO, IFLA_INFO_SLAVE_KIND)));
	devices->items = array_grow(devices->items, devices->count, sizeof(device));
	devices->items[devices->count++] = device;
	return MNL_CB_OK;
}

static int take_address(const struct nlmsghdr *nlh, void *devices)
{
	const struct ifaddrmsg *header = mnl_nlmsg_get_payload(nlh);
	struct device *device = devices_find(devices, header->ifa_index);

	if (device && header->ifa_family == AF_INET)
		device->has_address[ISIS_IPV4] = true;
	if (device && header->ifa_family == AF_INET6 && header->ifa_scope != RT_SCOPE_LINK)
		device->has_address[ISIS_IPV6] = true;
	return MNL_CB_OK;
}

void devices_load(struct devices *devices)
{
	*devices = (struct devices){};
	rtnl_dump(RTM_GETLINK, AF_UNSPEC, sizeof(struct ifinfomsg), take_link, devices);
	rtnl_dump(RTM_GETADDR, AF_UNSPEC, sizeof(struct ifaddrmsg), take_address, devices);
}
