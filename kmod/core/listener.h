/* SPDX-License-Identifier: GPL-2.0 */
/* Sockets for rtnetlink, and listening on one for what the kernel tells no notifier of. */
#ifndef ISIS_CORE_LISTENER_H
#define ISIS_CORE_LISTENER_H

#include <linux/net.h>
#include <linux/rtnetlink.h>

struct isis_listener;

/* In any context, as the message is sent. A NULL @nlh means that some were lost. */
typedef void (*isis_listener_fn)(struct isis_listener *listener, const struct nlmsghdr *nlh);

struct isis_listener {
	struct socket *sock;
	isis_listener_fn heard;
	u32 groups;
};

int isis_rtnl_socket(struct net *net, struct socket **sock);
u32 isis_rtnl_port(struct socket *sock);
int isis_rtnl_receive(struct socket *sock, void *buffer, size_t len);

int isis_listener_open(struct isis_listener *listener, struct net *net, isis_listener_fn heard);
int isis_listener_join(struct isis_listener *listener, u32 groups);
void isis_listener_close(struct isis_listener *listener);

static inline u32 isis_listener_group(enum rtnetlink_groups group)
{
	return BIT(group - 1);
}

#endif
