// SPDX-License-Identifier: GPL-2.0
#include <linux/random.h>
#include <net/netlink.h>
#include <net/sock.h>

#include "core/listener.h"

static int bind_to(struct socket *sock, u32 port, u32 groups)
{
	struct sockaddr_nl address = {
		.nl_family = AF_NETLINK,
		.nl_pid = port,
		.nl_groups = groups,
	};

	return kernel_bind(sock, (void *)&address, sizeof(address));
}

/* It is connected to the kernel, so that no process can send to it. */
int isis_rtnl_socket(struct net *net, struct socket **sock)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK };
	int err = sock_create_kern(net, AF_NETLINK, SOCK_RAW, NETLINK_ROUTE, sock);

	if (err)
		return err;
	/* Left to itself, the kernel would take the port that the calling process expects. */
	do
		err = bind_to(*sock, get_random_u32() | BIT(30), 0);
	while (err == -EADDRINUSE);
	err = err ?: kernel_connect(*sock, (void *)&kernel, sizeof(kernel), 0);
	if (err)
		sock_release(*sock);
	return err;
}

u32 isis_rtnl_port(struct socket *sock)
{
	struct sockaddr_storage address;

	kernel_getsockname(sock, (struct sockaddr *)&address);
	return ((struct sockaddr_nl *)&address)->nl_pid;
}

/* The start of the next message, without waiting. */
int isis_rtnl_receive(struct socket *sock, void *buffer, size_t len)
{
	struct kvec vec = { .iov_base = buffer, .iov_len = len };
	struct msghdr msg = {};

	return kernel_recvmsg(sock, &msg, &vec, 1, len, MSG_DONTWAIT);
}

/* Each message is taken as it is queued, so no burst can overrun the socket. */
static void listener_ready(struct sock *sk)
{
	struct isis_listener *listener = sk->sk_user_data;
	struct sk_buff *skb;

	while ((skb = skb_dequeue(&sk->sk_receive_queue))) {
		/* A privileged process can send to a group too. */
		if (!NETLINK_CB(skb).portid && nlmsg_ok(nlmsg_hdr(skb), skb_headlen(skb)))
			listener->heard(listener, nlmsg_hdr(skb));
		consume_skb(skb);
	}
}

/* The kernel had no memory for a message. */
static void listener_failed(struct sock *sk)
{
	struct isis_listener *listener = sk->sk_user_data;

	listener->heard(listener, NULL);
}

/* It hears nothing until it joins a group. */
int isis_listener_open(struct isis_listener *listener, struct net *net, isis_listener_fn heard)
{
	int err = isis_rtnl_socket(net, &listener->sock);

	if (err)
		return err;
	listener->heard = heard;
	listener->groups = 0;
	listener->sock->sk->sk_user_data = listener;
	listener->sock->sk->sk_data_ready = listener_ready;
	listener->sock->sk->sk_error_report = listener_failed;
	return 0;
}

/*
 * Listens to these groups alone, and recovers from a loss. Returns 1 if it may
 * have missed something until now, 0 if not, or an error.
 */
int isis_listener_join(struct isis_listener *listener, u32 groups)
{
	bool missed = groups & ~listener->groups;
	struct socket *sock = listener->sock;
	int err;

	/* After a loss the socket takes nothing until it has been read empty. */
	if (READ_ONCE(sock->sk->sk_err)) {
		missed = true;
		while (isis_rtnl_receive(sock, NULL, 0) != -EAGAIN)
			cond_resched();
	}
	if (groups == listener->groups)
		return missed;
	err = bind_to(sock, isis_rtnl_port(sock), groups);
	if (err)
		return err;
	listener->groups = groups;
	return missed;
}

/* The kernel waits for those who are sending to the groups. */
void isis_listener_close(struct isis_listener *listener)
{
	sock_release(listener->sock);
}
