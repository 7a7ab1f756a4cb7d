// SPDX-License-Identifier: GPL-2.0
/*
 * Speaking rtnetlink from inside the kernel, which exports no other way to add
 * a route. A batch is carried out by the time that it has been sent.
 */
#include <linux/lwtunnel.h>
#include <linux/mpls_iptunnel.h>
#include <linux/net.h>
#include <linux/nexthop.h>
#include <linux/sizes.h>
#include <net/nexthop.h>

#include "core/compat.h"
#include "core/memory.h"
#include "fib/internal.h"

#define ROUTE_MESSAGE_LEN	(NLMSG_SPACE(sizeof(struct rtmsg)) + 2 * (NLA_HDRLEN + 16) + \
				 3 * (NLA_HDRLEN + sizeof(u32)))
#define PATH_LEN		32
#define ENCAP_LEN		(16 + ISIS_LABEL_STACK_MAX * sizeof(__be32))
/* Up to ISIS_BACKED_PATHS_MAX divide it, and a weight of 1 beside 255 gets none of them. */
#define BUCKETS			60
#define PRIMARY_WEIGHT		255
#define DUMP_CHUNK_LEN		SZ_32K	/* the most that netlink sends at a time */
#define BUFFER_LEN	(2 * ROUTE_MESSAGE_LEN + ISIS_MAX_PATHS * (2 * PATH_LEN + ENCAP_LEN))

int isis_rtnl_open(struct isis_rtnl *rtnl, struct net *net)
{
	int err;

	/* So no message, and no batch, can fail to fit. */
	BUILD_BUG_ON(BUFFER_LEN / ROUTE_MESSAGE_LEN < ISIS_BATCH_MESSAGES);
	BUILD_BUG_ON(BUFFER_LEN < 64 + ISIS_LABEL_HOPS_MAX * (PATH_LEN + ENCAP_LEN));

	rtnl->buffer = alloc_skb(BUFFER_LEN, ISIS_GFP);
	if (!rtnl->buffer)
		return -ENOMEM;
	err = isis_rtnl_socket(net, &rtnl->sock);
	if (err) {
		consume_skb(rtnl->buffer);
		return err;
	}
	rtnl->port = isis_rtnl_port(rtnl->sock);
	return 0;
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

/* A neighbour is on the link by definition, whatever subnet its IPv4 address is in. */
static u8 gateway_flags(const struct isis_nexthop *nexthop)
{
	return nexthop->family == ISIS_IPV4 ? RTNH_F_ONLINK : 0;
}

static void put_via(struct isis_rtnl *rtnl, const struct isis_nexthop *nexthop)
{
	size_t len = isis_family_bytes(nexthop->family);
	struct rtvia *via = nla_data(__nla_reserve(rtnl->buffer, RTA_VIA, sizeof(*via) + len));

	via->rtvia_family = address_family(nexthop->family);
	memcpy(via->rtvia_addr, nexthop->addr, len);
}

static void put_gateway(struct isis_rtnl *rtnl, enum isis_family family,
			const struct isis_nexthop *nexthop)
{
	if (nexthop->family == family)
		__nla_put(rtnl->buffer, RTA_GATEWAY, isis_family_bytes(family), nexthop->addr);
	else
		put_via(rtnl, nexthop);
}

static void put_labels(struct isis_rtnl *rtnl, int type, const u32 *labels, u32 count)
{
	__be32 *stack = nla_data(__nla_reserve(rtnl->buffer, type, count * sizeof(*stack)));
	u32 i;

	for (i = 0; i < count; i++)
		stack[i] = htonl(labels[i] << MPLS_LS_LABEL_SHIFT);
	stack[count - 1] |= htonl(MPLS_LS_S_MASK);
}

/* As a lightweight tunnel. Routes and nexthop objects number its two attributes differently. */
static void put_encap(struct isis_rtnl *rtnl, int type_attr, int encap_attr,
		      const struct isis_encap *encap)
{
	const u16 type = LWTUNNEL_ENCAP_MPLS;
	struct nlattr *nest;

	if (encap->type != ISIS_ENCAP_MPLS)
		return;
	__nla_put(rtnl->buffer, type_attr, sizeof(type), &type);
	nest = __nla_reserve(rtnl->buffer, encap_attr | NLA_F_NESTED, 0);
	put_labels(rtnl, MPLS_IPTUNNEL_DST, encap->labels, encap->count);
	nla_nest_end(rtnl->buffer, nest);
}

static struct rtnexthop *path_begin(struct isis_rtnl *rtnl, const struct isis_nexthop *nexthop)
{
	struct rtnexthop *path = __nla_reserve_nohdr(rtnl->buffer, sizeof(*path));

	path->rtnh_ifindex = nexthop->ifindex;
	return path;
}

static void path_end(struct isis_rtnl *rtnl, struct rtnexthop *path)
{
	path->rtnh_len = skb_tail_pointer(rtnl->buffer) - (u8 *)path;
}

/* A deletion is matched by device and gateway, so it needs no encapsulation. */
static void put_inline(struct isis_rtnl *rtnl, struct nlmsghdr *nlh, const struct isis_hopset *set)
{
	bool add = nlh->nlmsg_type == RTM_NEWROUTE;
	struct rtmsg *header = nlmsg_data(nlh);
	const struct isis_nexthop *nexthop = &set->members[0]->nexthop;
	struct rtnexthop *path;
	struct nlattr *paths;
	u32 i;

	if (set->count == 1) {
		header->rtm_flags = gateway_flags(nexthop);
		put_u32(rtnl, RTA_OIF, nexthop->ifindex);
		put_gateway(rtnl, set->family, nexthop);
		if (add)
			put_encap(rtnl, RTA_ENCAP_TYPE, RTA_ENCAP, &nexthop->encap);
		return;
	}
	paths = __nla_reserve(rtnl->buffer, RTA_MULTIPATH, 0);
	for (i = 0; i < set->count; i++) {
		nexthop = &set->members[i]->nexthop;
		path = path_begin(rtnl, nexthop);
		path->rtnh_flags = gateway_flags(nexthop);
		put_gateway(rtnl, set->family, nexthop);
		if (add)
			put_encap(rtnl, RTA_ENCAP_TYPE, RTA_ENCAP, &nexthop->encap);
		path_end(rtnl, path);
	}
	nla_nest_end(rtnl->buffer, paths);
}

static size_t route_message_len(const struct isis_group *group, size_t path_len)
{
	const struct isis_hopset *set = group ? group->set : NULL;

	return ROUTE_MESSAGE_LEN + (set && set->is_inline ? set->count * path_len : 0);
}

/* For the deletion of @route, and its addition to @group. */
bool isis_rtnl_has_room(const struct isis_rtnl *rtnl, const struct isis_fib_route *route,
			const struct isis_group *group)
{
	return rtnl->count + 2 <= ISIS_BATCH_MESSAGES &&
	       route_message_len(route->installed, PATH_LEN) +
	       route_message_len(group, PATH_LEN + ENCAP_LEN) <= BUFFER_LEN - rtnl->buffer->len;
}

static struct nlmsghdr *route_begin(struct isis_fib *fib, u16 type, u16 flags,
				    const struct isis_prefix *prefix,
				    const struct isis_group *group)
{
	const struct rtmsg header = {
		.rtm_family = address_family(prefix->family),
		.rtm_dst_len = prefix->len,
		.rtm_protocol = group->protocol,
		.rtm_scope = type == RTM_DELROUTE ? RT_SCOPE_NOWHERE : RT_SCOPE_UNIVERSE,
		.rtm_type = group->set->count ? RTN_UNICAST : RTN_BLACKHOLE,
	};
	struct isis_rtnl *rtnl = &fib->rtnl;
	struct nlmsghdr *nlh = message_begin(rtnl, type, flags, &header, sizeof(header));

	__nla_put(rtnl->buffer, RTA_DST, isis_family_bytes(prefix->family), prefix->addr);
	put_u32(rtnl, RTA_TABLE, fib->table);
	put_u32(rtnl, RTA_PRIORITY, fib->metric);
	return nlh;
}

/* These two return the message's index. */
int isis_rtnl_add_route(struct isis_fib *fib, u16 flags, const struct isis_prefix *prefix,
			const struct isis_group *group)
{
	struct nlmsghdr *nlh = route_begin(fib, RTM_NEWROUTE, NLM_F_CREATE | flags, prefix, group);
	const u8 *source = fib->attrs.source[prefix->family];
	size_t len = isis_family_bytes(prefix->family);
	struct isis_rtnl *rtnl = &fib->rtnl;

	if (group->set->count && memchr_inv(source, 0, len))
		__nla_put(rtnl->buffer, RTA_PREFSRC, len, source);
	if (group->set->is_inline)
		put_inline(rtnl, nlh, group->set);
	else if (group->id)
		put_u32(rtnl, RTA_NH_ID, group->id);
	nlmsg_end(rtnl->buffer, nlh);
	return nlh->nlmsg_seq;
}

/* Protocol, metric and any group are all given, so it matches our route or none. */
int isis_rtnl_del_route(struct isis_fib *fib, const struct isis_fib_route *route)
{
	struct nlmsghdr *nlh = route_begin(fib, RTM_DELROUTE, 0, &route->prefix, route->installed);
	struct rtmsg *header = nlmsg_data(nlh);

	if (route->installed->inherited)
		header->rtm_type = RTN_UNSPEC;
	if (route->presence == ISIS_PRESENCE_ACK_LOST)
		header->rtm_type = RTN_UNSPEC;
	else if (route->installed->id)
		put_u32(&fib->rtnl, RTA_NH_ID, route->installed->id);
	/* IPv6 would delete every leg of the route, also one that another program has appended. */
	else if (route->installed->set->is_inline && route->prefix.family == ISIS_IPV6)
		put_inline(&fib->rtnl, nlh, route->installed->set);
	nlmsg_end(fib->rtnl.buffer, nlh);
	return nlh->nlmsg_seq;
}

void isis_rtnl_nexthop(struct isis_rtnl *rtnl, u32 id, u16 flags, u8 protocol,
		       const struct isis_nexthop *nexthop)
{
	const struct nhmsg header = {
		.nh_family = address_family(nexthop->family),
		.nh_protocol = protocol,
		.nh_flags = gateway_flags(nexthop),
	};
	struct nlmsghdr *nlh = message_begin(rtnl, RTM_NEWNEXTHOP, flags, &header, sizeof(header));

	put_u32(rtnl, NHA_ID, id);
	put_u32(rtnl, NHA_OIF, nexthop->ifindex);
	__nla_put(rtnl->buffer, NHA_GATEWAY, isis_family_bytes(nexthop->family), nexthop->addr);
	put_encap(rtnl, NHA_ENCAP_TYPE, NHA_ENCAP, &nexthop->encap);
	nlmsg_end(rtnl->buffer, nlh);
}

/* With no idle time, a bucket that is in use moves at once too. */
static void put_resilient(struct isis_rtnl *rtnl)
{
	const u16 type = NEXTHOP_GRP_TYPE_RES, buckets = BUCKETS;
	struct nlattr *nest;

	__nla_put(rtnl->buffer, NHA_GROUP_TYPE, sizeof(type), &type);
	nest = __nla_reserve(rtnl->buffer, NHA_RES_GROUP | NLA_F_NESTED, 0);
	__nla_put(rtnl->buffer, NHA_RES_GROUP_BUCKETS, sizeof(buckets), &buckets);
	put_u32(rtnl, NHA_RES_GROUP_IDLE_TIMER, 0);
	nla_nest_end(rtnl->buffer, nest);
}

void isis_rtnl_group(struct isis_rtnl *rtnl, u32 id, u16 flags, const struct isis_group *group)
{
	const struct nhmsg header = { .nh_protocol = group->protocol };
	const struct isis_hopset *set = group->set;
	struct nlmsghdr *nlh = message_begin(rtnl, RTM_NEWNEXTHOP, flags, &header, sizeof(header));
	struct nexthop_grp *member;
	struct nlattr *members;
	u32 position, index;

	put_u32(rtnl, NHA_ID, id);
	members = __nla_reserve(rtnl->buffer, NHA_GROUP, 0);
	for (position = 0; position < isis_hopset_size(set); position++) {
		index = isis_member_at(set, position);
		if (!isis_member_is_present(set, index))
			continue;
		member = __nla_reserve_nohdr(rtnl->buffer, sizeof(*member));
		member->id = set->members[index]->id;
		/* The message has a weight less one. */
		if (set->has_backup && index < set->count)
			member->weight = PRIMARY_WEIGHT - 1;
	}
	nla_nest_end(rtnl->buffer, members);
	if (isis_hopset_is_resilient(set))
		put_resilient(rtnl);
	nlmsg_end(rtnl->buffer, nlh);
}

void isis_rtnl_delete_nexthop(struct isis_rtnl *rtnl, u32 id)
{
	const struct nhmsg header = {};
	struct nlmsghdr *nlh = message_begin(rtnl, RTM_DELNEXTHOP, 0, &header, sizeof(header));

	put_u32(rtnl, NHA_ID, id);
	nlmsg_end(rtnl->buffer, nlh);
}

/* With no @hops, it deletes the label's route. @skipped has a bit for each to leave out. */
void isis_rtnl_label(struct isis_rtnl *rtnl, u32 label, bool replace, u8 protocol,
		     const struct isis_nexthop *hops, u32 count, u64 skipped)
{
	const struct rtmsg header = {
		.rtm_family = AF_MPLS,
		.rtm_dst_len = hweight32(MPLS_LS_LABEL_MASK),
		.rtm_table = RT_TABLE_MAIN,
		.rtm_protocol = protocol,
		.rtm_type = RTN_UNICAST,
	};
	u16 flags = count ? NLM_F_CREATE | (replace ? NLM_F_REPLACE : NLM_F_EXCL) : 0;
	struct nlmsghdr *nlh = message_begin(rtnl, count ? RTM_NEWROUTE : RTM_DELROUTE, flags,
					     &header, sizeof(header));
	const struct isis_nexthop *hop;
	struct rtnexthop *path;
	struct nlattr *paths;

	put_labels(rtnl, RTA_DST, &label, 1);
	if (count) {
		paths = __nla_reserve(rtnl->buffer, RTA_MULTIPATH, 0);
		for (hop = hops; hop < hops + count; hop++) {
			if (skipped & BIT_ULL(hop - hops))
				continue;
			path = path_begin(rtnl, hop);
			if (hop->family < ISIS_FAMILIES)
				put_via(rtnl, hop);
			if (hop->encap.type == ISIS_ENCAP_MPLS)
				put_labels(rtnl, RTA_NEWDST, hop->encap.labels, hop->encap.count);
			path_end(rtnl, path);
		}
		nla_nest_end(rtnl->buffer, paths);
	}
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
		len = isis_rtnl_receive(rtnl->sock, &reply, sizeof(reply));
		if (len == -ENOBUFS)
			complete = false;
		else if (len < 0)
			return complete;
		else if (len == sizeof(reply) && reply.header.nlmsg_type == NLMSG_ERROR &&
			 reply.header.nlmsg_seq < rtnl->count)
			rtnl->errors[reply.header.nlmsg_seq] = min(-reply.error, (int)U8_MAX);
	}
}

static int send_messages(struct socket *sock, void *data, size_t len)
{
	/* The socket has no file. Without an address, the kernel looks there for credentials. */
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK };
	struct msghdr msg = { .msg_name = &kernel, .msg_namelen = sizeof(kernel) };
	struct kvec vec = { .iov_base = data, .iov_len = len };

	return kernel_sendmsg(sock, &msg, &vec, 1, len);
}

/*
 * Fills in @rtnl->errors. False if some were lost, so that a 0 there proves nothing.
 * It sends a page at a time: for more the kernel needs vmalloc(), which fails loudly.
 */
static bool send_batch(struct isis_rtnl *rtnl)
{
	struct nlmsghdr *nlh = (struct nlmsghdr *)rtnl->buffer->data;
	int left = rtnl->buffer->len, sent;

	while (left) {
		struct nlmsghdr *first = nlh;
		u32 count = 0, len = 0;

		do {
			count++;
			len += nlh->nlmsg_len;
			nlh = nlmsg_next(nlh, &left);
		} while (left && len + nlh->nlmsg_len <= NLMSG_GOODSIZE);
		sent = send_messages(rtnl->sock, first, len);
		memset(rtnl->errors + first->nlmsg_seq, clamp(-sent, 0, (int)U8_MAX), count);
	}
	return read_errors(rtnl);
}

/* The kernel sizes each chunk by our last read. So that the first can hold any route, read once. */
static int announce_chunk_size(struct isis_dump *dump)
{
	struct nlmsghdr noop = { sizeof(noop), NLMSG_NOOP, NLM_F_REQUEST | NLM_F_ACK };
	int err = send_messages(dump->sock, &noop, sizeof(noop));

	return err < 0 ? err : min(isis_rtnl_receive(dump->sock, dump->chunk, DUMP_CHUNK_LEN), 0);
}

/* The routes of an address family, in the kernel's order. For IPv4, a @table of 0 means all. */
int isis_dump_open(struct isis_dump *dump, struct net *net, u8 family, u32 table)
{
	struct {
		struct nlmsghdr header;
		struct rtmsg route;
		struct nlattr attribute;
		u32 table;
	} request = {
		{ NLMSG_LENGTH(sizeof(struct rtmsg)), RTM_GETROUTE, NLM_F_REQUEST | NLM_F_DUMP },
		{ .rtm_family = family },
		{ NLA_HDRLEN + sizeof(table), RTA_TABLE },
		table,
	};
	int on = 1, err;

	if (table)
		request.header.nlmsg_len = sizeof(request);
	dump->chunk = kvmalloc(DUMP_CHUNK_LEN, ISIS_GFP);
	err = dump->chunk ? isis_rtnl_socket(net, &dump->sock) : -ENOMEM;
	if (err) {
		kvfree(dump->chunk);
		return err;
	}
	/* Otherwise the kernel ignores the table. */
	err = dump->sock->ops->setsockopt(dump->sock, SOL_NETLINK, NETLINK_GET_STRICT_CHK,
					  KERNEL_SOCKPTR(&on), sizeof(on)) ?:
	      announce_chunk_size(dump) ?:
	      send_messages(dump->sock, &request, request.header.nlmsg_len);
	if (err < 0)
		isis_dump_close(dump);
	return min(err, 0);
}

/* Reads one chunk, and may take RTNL. Returns 1 if more follow, 0 if not, or an error. */
int isis_dump_next(struct isis_dump *dump, isis_route_visitor visit, void *data)
{
	int len = isis_rtnl_receive(dump->sock, dump->chunk, DUMP_CHUNK_LEN), left, err;
	struct nlmsghdr *nlh;

	if (len < 0)
		return len;
	nlmsg_for_each_msg(nlh, dump->chunk, len, left) {
		if (nlh->nlmsg_type == NLMSG_DONE || nlh->nlmsg_type == NLMSG_ERROR) {
			err = *(int *)nlmsg_data(nlh);
			/* A table exists only once it has had a route. */
			return err == -ENOENT ? 0 : min(err, 0);
		}
		visit(nlh, data);
	}
	cond_resched();
	return 1;
}

void isis_dump_close(struct isis_dump *dump)
{
	sock_release(dump->sock);
	kvfree(dump->chunk);
}

static int dump_routes(struct net *net, u8 family, isis_route_visitor visit, void *data)
{
	struct isis_dump dump;
	int more;

	/* For a family that it does not know, the kernel would dump all others. */
	if (family == AF_MPLS && !isis_mpls_loaded(net))
		return 0;
	more = isis_dump_open(&dump, net, family, RT_TABLE_UNSPEC);
	if (more)
		return more;
	do
		more = isis_dump_next(&dump, visit, data);
	while (more > 0);
	isis_dump_close(&dump);
	return more;
}

const struct isis_rtnl_ops isis_rtnl_kernel = { send_batch, dump_routes, nexthop_find_by_id };
