// SPDX-License-Identifier: GPL-2.0
#include <linux/rtnetlink.h>
#include <stdio.h>

#include "isis/diagnose/device.h"
#include "lib/client.h"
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

	attrs_of_payload(&link, header + 1, mnl_nlmsg_get_payload_len(nlh) - sizeof(*header));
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

static void dump(u16 type, size_t header_len, mnl_cb_t take, struct devices *devices)
{
	struct mnl_socket *socket = mnl_socket_open2(NETLINK_ROUTE, SOCK_CLOEXEC);
	static _Alignas(struct nlmsghdr) char buffer[CLIENT_BUFFER_SIZE];
	struct nlmsghdr *nlh = mnl_nlmsg_put_header(buffer);
	ssize_t len;

	if (!socket)
		return;
	nlh->nlmsg_type = type;
	nlh->nlmsg_flags = NLM_F_REQUEST | NLM_F_DUMP;
	mnl_nlmsg_put_extra_header(nlh, header_len);
	len = mnl_socket_sendto(socket, nlh, nlh->nlmsg_len);
	while (len > 0) {
		len = mnl_socket_recvfrom(socket, buffer, sizeof(buffer));
		if (len > 0)
			len = mnl_cb_run(buffer, len, 0, 0, take, devices);
	}
	mnl_socket_close(socket);
}

void devices_load(struct devices *devices)
{
	*devices = (struct devices){};
	dump(RTM_GETLINK, sizeof(struct ifinfomsg), take_link, devices);
	dump(RTM_GETADDR, sizeof(struct ifaddrmsg), take_address, devices);
}
