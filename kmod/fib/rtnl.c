// SPDX-License-Identifier: GPL-2.0
/*
 * Speaking rtnetlink from inside the kernel, which exports no other way to add
 * a route. A batch is carried out by the time that it has been sent.
 */
#include <linux/net.h>
#include <linux/nexthop.h>
#include <net/netlink.h>

#include "fib/internal.h"
#include "memory.h"

#define ROUTE_MESSAGE_LEN	(NLMSG_SPACE(sizeof(struct rtmsg)) + NLA_HDRLEN + 16 + \
				 3 * (NLA_HDRLEN + sizeof(u32)))
#define BUFFER_LEN		(ISIS_BATCH_MESSAGES * ROUTE_MESSAGE_LEN)

int isis_rtnl_open(struct isis_rtnl *rtnl, struct net *net)
{
	int err;

	/* So no message, and no batch, can fail to fit. */
	BUILD_BUG_ON(BUFFER_LEN < 64 + ISIS_MAX_PATHS * sizeof(struct nexthop_grp));

	rtnl->buffer = alloc_skb(BUFFER_LEN, ISIS_GFP);
	if (!rtnl->buffer)
		return -ENOMEM;
	err = sock_create_kern(net, AF_NETLINK, SOCK_RAW, NETLINK_ROUTE, &rtnl->sock);
	if (err)
		consume_skb(rtnl->buffer);
	return err;
}

void isis_rtnl_close(struct isis_rtnl *rtnl)
{
	sock_release(rtnl->sock);
	consume_skb(rtnl->buffer);
}

void isis_rtnl_reset(struct isis_rtnl *rtnl)
{
	skb_trim(rtnl->buffer, 0);
	rtnl->count = 0;
}

/* The sequence number is the message's index in the batch. */
static struct nlmsghdr *message_begin(struct isis_rtnl *rtnl, u16 type, u16 flags,
				      const void *header, size_t len)
{
	struct nlmsghdr *nlh = __nlmsg_put(rtnl->buffer, 0, rtnl->count++, type, len,
					   NLM_F_REQUEST | flags);

	memcpy(nlmsg_data(nlh), header, len);
	return nlh;
}

static void put_u32(struct isis_rtnl *rtnl, int type, u32 value)
{
	__nla_put(rtnl->buffer, type, sizeof(value), &value);
}

static u8 address_family(enum isis_family family)
{
	return family == ISIS_IPV4 ? AF_INET : AF_INET6;
}

/*
 * Group 0 is a discard route. Protocol, metric and group are all given, so a
 * deletion matches our route or none. Returns the message's index.
 */
int isis_rtnl_route(struct isis_fib *fib, u16 type, u16 flags, const struct isis_prefix *prefix,
		    u32 group_id)
{
	const struct rtmsg header = {
		.rtm_family = address_family(prefix->family),
		.rtm_dst_len = prefix->len,
		.rtm_protocol = RTPROT_ISIS,
		.rtm_scope = type == RTM_DELROUTE ? RT_SCOPE_NOWHERE : RT_SCOPE_UNIVERSE,
		.rtm_type = group_id ? RTN_UNICAST : RTN_BLACKHOLE,
	};
	struct isis_rtnl *rtnl = &fib->rtnl;
	struct nlmsghdr *nlh = message_begin(rtnl, type, flags, &header, sizeof(header));

	__nla_put(rtnl->buffer, RTA_DST, isis_family_bytes(prefix->family), prefix->addr);
	put_u32(rtnl, RTA_TABLE, fib->table);
	put_u32(rtnl, RTA_PRIORITY, fib->metric);
	if (group_id)
		put_u32(rtnl, RTA_NH_ID, group_id);
	nlmsg_end(rtnl->buffer, nlh);
	return nlh->nlmsg_seq;
}

/* A neighbour is on the link by definition, whatever subnet its IPv4 address is in. */
void isis_rtnl_nexthop(struct isis_rtnl *rtnl, u32 id, const struct isis_nexthop *nexthop)
{
	const struct nhmsg header = {
		.nh_family = address_family(nexthop->family),
		.nh_protocol = RTPROT_ISIS,
		.nh_flags = nexthop->family == ISIS_IPV4 ? RTNH_F_ONLINK : 0,
	};
	struct nlmsghdr *nlh = message_begin(rtnl, RTM_NEWNEXTHOP, NLM_F_CREATE | NLM_F_EXCL,
					     &header, sizeof(header));

	put_u32(rtnl, NHA_ID, id);
	put_u32(rtnl, NHA_OIF, nexthop->gateway.ifindex);
	__nla_put(rtnl->buffer, NHA_GATEWAY, isis_family_bytes(nexthop->family),
		  nexthop->gateway.addr);
	nlmsg_end(rtnl->buffer, nlh);
}

void isis_rtnl_group(struct isis_rtnl *rtnl, u32 id, u16 flags, const struct isis_hopset *set)
{
	const struct nhmsg header = { .nh_protocol = RTPROT_ISIS };
	struct nlmsghdr *nlh = message_begin(rtnl, RTM_NEWNEXTHOP, flags, &header, sizeof(header));
	struct nexthop_grp *members;
	u32 i;

	put_u32(rtnl, NHA_ID, id);
	members = nla_data(__nla_reserve(rtnl->buffer, NHA_GROUP, set->count * sizeof(*members)));
	for (i = 0; i < set->count; i++)
		members[i] = (struct nexthop_grp){ .id = set->members[i]->id };
	nlmsg_end(rtnl->buffer, nlh);
}

void isis_rtnl_delete_nexthop(struct isis_rtnl *rtnl, u32 id)
{
	const struct nhmsg header = {};
	struct nlmsghdr *nlh = message_begin(rtnl, RTM_DELNEXTHOP, 0, &header, sizeof(header));

	put_u32(rtnl, NHA_ID, id);
	nlmsg_end(rtnl->buffer, nlh);
}

static bool read_errors(struct isis_rtnl *rtnl)
{
	bool complete = true;
	struct {
		struct nlmsghdr header;
		int error;
	} reply;
	int len;

	for (;;) {
		struct kvec vec = { .iov_base = &reply, .iov_len = sizeof(reply) };
		struct msghdr msg = {};

		len = kernel_recvmsg(rtnl->sock, &msg, &vec, 1, sizeof(reply), MSG_DONTWAIT);
		if (len == -ENOBUFS)
			complete = false;
		else if (len < 0)
			return complete;
		else if (len == sizeof(reply) && reply.header.nlmsg_type == NLMSG_ERROR &&
			 reply.header.nlmsg_seq < rtnl->count)
			rtnl->errors[reply.header.nlmsg_seq] = min(-reply.error, (int)U8_MAX);
	}
}

/* Fills in @rtnl->errors. False if some were lost, so that a 0 there proves nothing. */
bool isis_rtnl_send(struct isis_rtnl *rtnl)
{
	/* The socket has no file. Without an address, the kernel looks there for credentials. */
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK };
	struct msghdr msg = { .msg_name = &kernel, .msg_namelen = sizeof(kernel) };
	struct kvec vec = { .iov_base = rtnl->buffer->data, .iov_len = rtnl->buffer->len };
	int sent = kernel_sendmsg(rtnl->sock, &msg, &vec, 1, vec.iov_len);

	memset(rtnl->errors, sent < 0 ? min(-sent, (int)U8_MAX) : 0, rtnl->count);
	return read_errors(rtnl);
}
