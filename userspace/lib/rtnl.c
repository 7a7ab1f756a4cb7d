// SPDX-License-Identifier: GPL-2.0
#include <errno.h>

#include "lib/client.h"
#include "lib/rtnl.h"

static int exchange(struct mnl_socket *socket, const struct nlmsghdr *request, mnl_cb_t take,
		    void *arg)
{
	static _Alignas(struct nlmsghdr) char buffer[CLIENT_BUFFER_SIZE];
	ssize_t len = mnl_socket_sendto(socket, request, request->nlmsg_len);
	struct nlmsghdr *nlh;
	int left;

	while (len > 0) {
		len = mnl_socket_recvfrom(socket, buffer, sizeof(buffer));
		/* libmnl would give up on a dump that a change has crossed, as BGP's always do. */
		for (nlh = (void *)buffer, left = (int)len; left > 0 && mnl_nlmsg_ok(nlh, left);
		     nlh = mnl_nlmsg_next(nlh, &left))
			nlh->nlmsg_flags &= ~NLM_F_DUMP_INTR;
		if (len > 0)
			len = mnl_cb_run(buffer, len, 0, 0, take, arg);
	}
	return len < 0 ? -errno : 0;
}

int rtnl_dump(u16 type, u8 family, size_t header_len, mnl_cb_t take, void *arg)
{
	struct mnl_socket *socket = mnl_socket_open2(NETLINK_ROUTE, SOCK_CLOEXEC);
	_Alignas(struct nlmsghdr) char buffer[NLMSG_SPACE(sizeof(struct ifinfomsg))];
	struct nlmsghdr *nlh = mnl_nlmsg_put_header(buffer);
	int err;

	if (!socket)
		return -errno;
	nlh->nlmsg_type = type;
	nlh->nlmsg_flags = NLM_F_REQUEST | NLM_F_DUMP;
	*(u8 *)mnl_nlmsg_put_extra_header(nlh, header_len) = family;
	err = exchange(socket, nlh, take, arg);
	mnl_socket_close(socket);
	return err;
}

int rtnl_change(struct mnl_socket *socket, struct nlmsghdr *request)
{
	request->nlmsg_flags |= NLM_F_REQUEST | NLM_F_ACK;
	return exchange(socket, request, NULL, NULL);
}
