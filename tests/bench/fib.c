// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <linux/rtnetlink.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "fib.h"
#include "lib/attrs.h"
#include "lib/format.h"
#include "machine.h"

#define BUFFER_SIZE	32768
#define FILL_BATCH	128
#define FILL_GROUP	2
#define ELSEWHERE	(1 << SIDES)

union address {
	struct sockaddr any;
	struct sockaddr_in in;
	struct sockaddr_in6 in6;
};

static _Alignas(struct nlmsghdr) char buffer[BUFFER_SIZE];

static u8 address_family(const struct fib *fib)
{
	return fib->map->family == ISIS_IPV4 ? AF_INET : AF_INET6;
}

void fib_open(struct fib *fib, const struct lab *lab, const struct map *map)
{
	*fib = (struct fib){ .lab = lab, .map = map };
	fib->probe = lab_router_socket(lab, address_family(fib), SOCK_DGRAM, 0);
	fib->rtnetlink = lab_router_socket(lab, AF_NETLINK, SOCK_RAW, NETLINK_ROUTE);
	fib->found = must_alloc(malloc(map_max_routes(map)));
}

void fib_close(struct fib *fib)
{
	close(fib->probe);
	close(fib->rtnetlink);
	free(fib->found);
}

/*
 * Connecting a UDP socket looks the route up and sends nothing; the source
 * address that it gets tells the link. RTM_GETROUTE would queue for the RTNL
 * behind whoever is writing routes.
 */
u8 fib_lookup(const struct fib *fib, unsigned int route)
{
	enum isis_family family = fib->map->family;
	union address address = { .in6 = { address_family(fib), htons(9) } };
	void *bytes = family == ISIS_IPV4 ? (void *)&address.in.sin_addr : &address.in6.sin6_addr;
	socklen_t len = sizeof(address);
	struct isis_prefix prefix;
	enum side side;

	map_prefix(fib->map, route, &prefix);
	prefix.addr[isis_family_bytes(family) - 1] |= !isis_prefix_is_host(&prefix);
	memcpy(bytes, prefix.addr, isis_family_bytes(family));
	if (connect(fib->probe, &address.any, len))
		return 0;
	must(getsockname(fib->probe, &address.any, &len), "getsockname");
	must(connect(fib->probe, &(struct sockaddr){ AF_UNSPEC }, sizeof(address.any)), "connect");

	for (side = SIDE_A; side < SIDES; side++)
		if (!memcmp(bytes, lab_router_address(family, side).addr,
			    isis_family_bytes(family)))
			return 1 << side;
	return 0;
}

static u8 read_hop(const struct fib *fib, u64 ifindex, const struct attrs *attrs)
{
	enum isis_family family = fib->map->family;
	enum side side;

	for (side = SIDE_A; side < SIDES; side++)
		if (ifindex == fib->lab->router_ifindex[side] &&
		    isis_cursor_equal(attrs_bytes(attrs, RTA_GATEWAY),
				      isis_cursor_of(lab_next_hop(family, side).addr,
						     isis_family_bytes(family))))
			return 1 << side;
	return ELSEWHERE;
}

/*
 * With nexthop_compat_mode, the default, a route shows the members of its nexthop group.
 * A backup is the first of them, and has less weight than the next.
 */
static u8 read_hops(const struct fib *fib, const struct attrs *route)
{
	struct isis_cursor rest = attrs_bytes(route, RTA_MULTIPATH), payload;
	struct rtnexthop hop;
	struct attrs attrs;
	u8 hops = 0, weight = 0;

	if (!rest.left)
		return read_hop(fib, attrs_uint(route, RTA_OIF), route);
	while (isis_cursor_bytes(&rest, &hop, sizeof(hop)) &&
	       isis_cursor_take(&rest, hop.rtnh_len - sizeof(hop), &payload)) {
		attrs_of_payload(&attrs, payload.pos, payload.left);
		if (hop.rtnh_hops > weight)
			hops = 0;
		weight = hop.rtnh_hops;
		hops |= read_hop(fib, hop.rtnh_ifindex, &attrs);
	}
	return hops;
}

/* False for a route of IS-IS that the map does not have. */
static bool read_route(const struct fib *fib, const struct nlmsghdr *nlh)
{
	const struct rtmsg *rtm = mnl_nlmsg_get_payload(nlh);
	struct isis_prefix prefix;
	struct attrs attrs;
	unsigned int route;

	if (rtm->rtm_protocol != RTPROT_ISIS)
		return true;
	attrs_of_payload(&attrs, rtm + 1, mnl_nlmsg_get_payload_len(nlh) - sizeof(*rtm));
	isis_prefix_set(&prefix, fib->map->family, attrs_bytes(&attrs, RTA_DST).pos,
			rtm->rtm_dst_len);
	if (!map_find_prefix(fib->map, &prefix, &route))
		return false;
	fib->found[route] |= read_hops(fib, &attrs);
	return true;
}

static struct nlmsghdr *put_request(const struct fib *fib, void *at, u16 type, u16 flags)
{
	struct nlmsghdr *nlh = mnl_nlmsg_put_header(at);
	struct rtmsg *rtm = mnl_nlmsg_put_extra_header(nlh, sizeof(*rtm));

	nlh->nlmsg_type = type;
	nlh->nlmsg_flags = NLM_F_REQUEST | flags;
	rtm->rtm_family = address_family(fib);
	return nlh;
}

unsigned int fib_count_wrong(const struct fib *fib, const u8 *hops)
{
	const struct nlmsghdr *nlh = put_request(fib, buffer, RTM_GETROUTE, NLM_F_DUMP);
	unsigned int wrong = 0, route;
	int len = 0;

	memset(fib->found, 0, fib->map->routes);
	must(send(fib->rtnetlink, nlh, nlh->nlmsg_len, 0), "RTM_GETROUTE");
	for (;; nlh = mnl_nlmsg_next(nlh, &len)) {
		if (!mnl_nlmsg_ok(nlh, len)) {
			len = must(recv(fib->rtnetlink, buffer, sizeof(buffer), 0), "RTM_GETROUTE");
			nlh = (const void *)buffer;
		}
		if (nlh->nlmsg_type == NLMSG_DONE)
			break;
		if (nlh->nlmsg_type != RTM_NEWROUTE)
			errx(EXIT_FAILURE, "the kernel refused an rtnetlink request");
		wrong += !read_route(fib, nlh);
	}
	for (route = 0; route < fib->map->routes; route++)
		wrong += fib->found[route] != hops[route];
	return wrong;
}

static size_t put_route(const struct fib *fib, void *at, unsigned int route)
{
	struct nlmsghdr *nlh = put_request(fib, at, RTM_NEWROUTE, NLM_F_CREATE | NLM_F_EXCL);
	struct rtmsg *rtm = mnl_nlmsg_get_payload(nlh);
	struct isis_prefix prefix;

	map_prefix(fib->map, route, &prefix);
	rtm->rtm_dst_len = prefix.len;
	rtm->rtm_table = RT_TABLE_MAIN;
	rtm->rtm_protocol = RTPROT_ISIS;
	rtm->rtm_type = RTN_UNICAST;
	mnl_attr_put(nlh, RTA_DST, isis_family_bytes(prefix.family), prefix.addr);
	mnl_attr_put_u32(nlh, RTA_NH_ID, FILL_GROUP);
	return nlh->nlmsg_len;
}

/* The kernel answers only to refuse, and the next dump stumbles on that. */
double fib_fill(const struct fib *fib)
{
	struct isis_prefix hop = lab_next_hop(fib->map->family, SIDE_A);
	unsigned int route;
	size_t len = 0;
	double start;

	snprintf(buffer, sizeof(buffer),
		 "ip nexthop add id 1 via %s dev %s && ip nexthop add id %d group 1",
		 format_address(isis_cursor_of(hop.addr, isis_family_bytes(hop.family))).s,
		 lab_devices[SIDE_A], FILL_GROUP);
	if (!lab_run(fib->lab, buffer))
		errx(EXIT_FAILURE, "cannot add a nexthop group");

	start = now();
	for (route = 0; route < fib->map->routes; route++) {
		len += put_route(fib, buffer + len, route);
		if ((route + 1) % FILL_BATCH == 0 || route + 1 == fib->map->routes) {
			must(send(fib->rtnetlink, buffer, len, 0), "RTM_NEWROUTE");
			len = 0;
		}
	}
	return now() - start;
}
