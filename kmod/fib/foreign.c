// SPDX-License-Identifier: GPL-2.0
/*
 * Which of the others' routes stands for a prefix, for redistribution.
 *
 * The FIB notifier reports the first route of each prefix, and that is nearly
 * always the answer. For IPv6 the table is consulted each time. For IPv4 it
 * cannot be, so a prefix whose first route has a TOS or no carrier is noted as
 * irregular, and found in a dump whenever rtnetlink reports a change to it.
 */
#include <linux/jhash.h>
#include <net/addrconf.h>
#include <net/ip6_fib.h>
#include <net/ip6_route.h>
#include <net/netlink.h>
#include <net/rtnh.h>

#include "fib/internal.h"

/* After a link failure, rerouting comes first. */
#define RESCAN_DELAY_MS	20

/* An IPv6 route gets one of these if it is given none, so it says nothing. */
bool isis_kernel_metric_is_unset(const struct isis_kernel_route *route)
{
	return route->prefix.family == ISIS_IPV6 &&
	       (route->metric == IP6_RT_PRIO_USER || route->metric == IP6_RT_PRIO_ADDRCONF);
}

static u32 prefix_bit(const struct isis_prefix *prefix)
{
	return jhash(prefix, sizeof(*prefix), 0) % ISIS_FOREIGN_FILTER_BITS;
}

/* These two are for any context. */
void isis_foreign_note_irregular(struct isis_fib *fib, const struct isis_prefix *prefix)
{
	set_bit(prefix_bit(prefix), fib->foreign.irregular);
}

void isis_foreign_note_device(struct isis_fib *fib, u32 ifindex)
{
	set_bit(ifindex % ISIS_FOREIGN_FILTER_BITS, fib->foreign.devices);
}

static bool is_irregular(const struct isis_fib *fib, const struct isis_prefix *prefix)
{
	return test_bit(prefix_bit(prefix), fib->foreign.irregular);
}

static bool any_irregular(const struct isis_fib *fib)
{
	return !bitmap_empty(fib->foreign.irregular, ISIS_FOREIGN_FILTER_BITS);
}

static void rescan_due(struct isis_timer *timer)
{
	isis_fib_request(container_of(timer, struct isis_fib, foreign.timer), ISIS_FIB_RESCAN);
}

void isis_foreign_rescan_soon(struct isis_fib *fib)
{
	struct isis_loop *loop = &fib->core->loop;

	isis_timer_reduce(loop, &fib->foreign.timer,
			  max(ktime_add_ms(loop->now, RESCAN_DELAY_MS), fib->foreign.next_dump_at));
}

void isis_foreign_rescan_end(struct isis_fib *fib, ktime_t began)
{
	fib->foreign.rescanning = false;
	fib->foreign.next_dump_at = isis_next_dump_time(began);
}

/* The kernel marks the routes of a device that loses or regains carrier, and does not notify. */
void isis_foreign_link_changed(struct isis_fib *fib, int ifindex)
{
	if (fib->foreign.rescanning ||
	    test_bit((u32)ifindex % ISIS_FOREIGN_FILTER_BITS, fib->foreign.devices))
		isis_foreign_rescan_soon(fib);
}

/* For any context. IPv4 routes go with an address or a next hop, with no notification. */
void isis_foreign_recheck_default(struct isis_fib *fib)
{
	if (READ_ONCE(fib->watch.defaults) & BIT(ISIS_IPV4))
		isis_fib_request(fib, ISIS_FIB_RESCAN_SOON);
}

void isis_fib_addresses_changed(struct isis_fib *fib)
{
	isis_foreign_recheck_default(fib);
}

struct search6 {
	struct isis_fib *fib;
	struct isis_kernel_route *route;
	bool below_ours;
	bool blocked;		/* by a route that has no carrier, and is used all the same */
};

static bool consider6(const struct fib6_info *rt, void *data)
{
	struct search6 *search = data;
	struct isis_kernel_route *route = search->route;
	const struct fib6_nh *nh = rt->nh ? NULL : rt->fib6_nh;

	/* Each leg of a multipath route is a route of its own, with the same metric. */
	if (search->blocked && rt->fib6_metric != route->metric)
		return true;
	route->metric = rt->fib6_metric;
	if (isis_protocol_is_ours(search->fib, rt->fib6_protocol)) {
		search->below_ours = true;
		return false;
	}
	if (nh && nh->fib_nh_dev && rt->fib6_type == RTN_UNICAST) {
		if (test_bit(rt->fib6_protocol, search->fib->watch.exported))
			isis_foreign_note_device(search->fib, nh->fib_nh_dev->ifindex);
		if (nh->fib_nh_flags & RTNH_F_DEAD)
			return false;
		if (nh->fib_nh_flags & RTNH_F_LINKDOWN) {
			search->blocked |= !ip6_ignore_linkdown(nh->fib_nh_dev);
			return false;
		}
	}
	/* Our route hides a backup, but not one that would win in IPv4. */
	if (isis_route_type_forwards(rt->fib6_type) &&
	    (!search->below_ours || isis_kernel_metric_is_unset(route)))
		route->protocol = rt->fib6_protocol;
	return true;
}

/* Not the unreachable default that ends the table of a VRF. */
static bool is_usable_default(u8 type, u8 path_flags)
{
	return type == RTN_BLACKHOLE ||
	       (type == RTN_UNICAST && !(path_flags & (RTNH_F_DEAD | RTNH_F_LINKDOWN)));
}

static bool is_default6(const struct fib6_info *rt, void *fib)
{
	const struct fib6_nh *nh = rt->nh ? NULL : rt->fib6_nh;

	if (isis_protocol_is_ours(fib, rt->fib6_protocol))
		return false;
	if (nh && nh->fib_nh_dev)
		isis_foreign_note_device(fib, nh->fib_nh_dev->ifindex);
	return is_usable_default(rt->fib6_type, nh ? nh->fib_nh_flags : 0);
}

static void report_default6(struct isis_fib *fib)
{
	const struct isis_prefix everything = { ISIS_IPV6 };

	if (fib->watch.defaults & BIT(ISIS_IPV6))
		fib->ops->kernel_default(fib->core, ISIS_IPV6,
					 isis_routes6_visit(fib->core->net, fib->table,
							    &everything, is_default6, fib));
}

/* After a rescan. */
void isis_foreign_report_defaults(struct isis_fib *fib)
{
	if (fib->watch.defaults & BIT(ISIS_IPV4))
		fib->ops->kernel_default(fib->core, ISIS_IPV4, fib->foreign.has_default);
	report_default6(fib);
}

/* Passes on the first route of a prefix, or for IPv6 the one that counts. False without memory. */
bool isis_foreign_report(struct isis_fib *fib, struct isis_kernel_route route)
{
	struct search6 search = { fib, &route };

	if (route.prefix.family == ISIS_IPV6) {
		route.protocol = RTPROT_UNSPEC;
		isis_routes6_visit(fib->core->net, fib->table, &route.prefix, consider6, &search);
		if (!route.prefix.len)
			report_default6(fib);
	}
	return fib->ops->kernel_route(fib->core, &route);
}

static void route_notified(struct isis_listener *listener, const struct nlmsghdr *nlh)
{
	struct isis_fib *fib = container_of(listener, struct isis_fib, foreign.listener);
	struct isis_kernel_route route;
	const struct rtmsg *header;

	if (!nlh) {
		isis_fib_request(fib, ISIS_FIB_RESCAN_SOON);
		return;
	}
	header = nlmsg_data(nlh);
	if (header->rtm_family == AF_INET6 && isis_protocol_is_ours(fib, header->rtm_protocol))
		return;
	if (!isis_route_message_read(nlh, READ_ONCE(fib->table), &route))
		return;
	if (route.prefix.family == ISIS_IPV6)
		isis_watch_queue_foreign(fib, &route, false);
	else if (is_irregular(fib, &route.prefix))
		isis_fib_request(fib, ISIS_FIB_RESCAN_SOON);
}

static int join_groups(struct isis_fib *fib)
{
	u32 groups = READ_ONCE(fib->watch.exporting) ? isis_listener_group(RTNLGRP_IPV6_ROUTE) : 0;

	if (any_irregular(fib))
		groups |= isis_listener_group(RTNLGRP_IPV4_ROUTE);
	return isis_listener_join(&fib->foreign.listener, groups);
}

/* Without the lock, before the notifier's dump, which fills the filters anew. */
bool isis_foreign_dump_begin(struct isis_fib *fib)
{
	bitmap_zero(fib->foreign.irregular, ISIS_FOREIGN_FILTER_BITS);
	bitmap_zero(fib->foreign.devices, ISIS_FOREIGN_FILTER_BITS);
	/* Whoever has announced a change under RTNL may not have made it yet. */
	rtnl_lock();
	rtnl_unlock();
	return join_groups(fib) >= 0;
}

struct dump4 {
	struct isis_fib *fib;
	struct isis_prefix decided;
};

/* Returns the flags that all of the route's paths have. */
static u8 read_paths(struct isis_fib *fib, const struct nlmsghdr *nlh)
{
	const struct nlattr *paths = isis_route_attribute(nlh, RTA_MULTIPATH);
	const struct nlattr *device = isis_route_attribute(nlh, RTA_OIF);
	const struct rtmsg *header = nlmsg_data(nlh);
	const struct rtnexthop *path;
	u8 flags = U8_MAX;
	int left;

	if (device)
		isis_foreign_note_device(fib, nla_get_u32(device));
	if (!paths)
		return header->rtm_flags;
	left = nla_len(paths);
	for (path = nla_data(paths); rtnh_ok(path, left); path = rtnh_next(path, &left)) {
		isis_foreign_note_device(fib, path->rtnh_ifindex);
		flags &= path->rtnh_flags;
	}
	return flags;
}

static void consider4(const struct nlmsghdr *nlh, void *data)
{
	const struct rtmsg *header = nlmsg_data(nlh);
	struct isis_kernel_route route;
	struct dump4 *dump = data;
	u8 flags;

	if (header->rtm_tos || !isis_route_message_read(nlh, READ_ONCE(dump->fib->table), &route) ||
	    !is_irregular(dump->fib, &route.prefix))
		return;
	if (isis_protocol_is_ours(dump->fib, header->rtm_protocol)) {
		dump->decided = route.prefix;
		return;
	}
	flags = read_paths(dump->fib, nlh);
	if (!route.prefix.len && is_usable_default(header->rtm_type, flags))
		dump->fib->foreign.has_default = true;
	/* With ignore_routes_with_linkdown it is dead too, and the kernel turns to the next. */
	if (flags & RTNH_F_DEAD || !isis_prefix_cmp(&route.prefix, &dump->decided))
		return;
	dump->decided = route.prefix;
	if (!(flags & RTNH_F_LINKDOWN))
		isis_watch_queue_foreign(dump->fib, &route, true);
}

/* Without the lock, after the notifier's dump. */
bool isis_foreign_dump_irregular(struct isis_fib *fib)
{
	struct dump4 dump = { fib, { .family = ISIS_FAMILIES } };

	fib->foreign.has_default = false;
	/* Another's default counts even below ours, where the notifier does not see it. */
	if (READ_ONCE(fib->watch.defaults) & BIT(ISIS_IPV4))
		isis_foreign_note_irregular(fib, &(struct isis_prefix){ ISIS_IPV4 });
	return !any_irregular(fib) ||
	       (join_groups(fib) >= 0 &&
		!fib->rtnl.ops->dump_routes(fib->core->net, AF_INET, consider4, &dump));
}

void isis_foreign_init(struct isis_fib *fib)
{
	isis_timer_init(&fib->foreign.timer, rescan_due);
}

int isis_foreign_listen(struct isis_fib *fib)
{
	return isis_listener_open(&fib->foreign.listener, fib->core->net, route_notified);
}
