// SPDX-License-Identifier: GPL-2.0
/* Reading the kernel's routes: from its tables, and from its messages. */
#include <net/ip6_fib.h>
#include <net/ip_fib.h>
#include <net/l3mdev.h>
#include <net/nexthop.h>

#include "fib/internal.h"

/* The routes of exactly @prefix, best first. The kernel does not export its own search. */
static struct fib6_info *routes6_of(struct fib6_table *table, const struct isis_prefix *prefix)
{
	const struct fib6_node *node = &table->tb6_root;
	struct fib6_info *first;

	while (node && node->fn_bit < prefix->len) {
		if (prefix->addr[node->fn_bit / 8] & 0x80 >> node->fn_bit % 8)
			node = rcu_dereference(node->right);
		else
			node = rcu_dereference(node->left);
	}
	first = node && node->fn_flags & RTN_RTINFO ? rcu_dereference(node->leaf) : NULL;
	if (!first || first->fib6_table != table || first->fib6_dst.plen != prefix->len ||
	    memcmp(&first->fib6_dst.addr, prefix->addr, sizeof(prefix->addr)))
		return NULL;
	return first;
}

/*
 * Shows @visit the IPv6 routes of @prefix, best first, until it returns true;
 * returns whether it did. A notifier runs before the change is made, so
 * this takes the lock under which that happens.
 */
bool isis_routes6_visit(struct net *net, u32 table_id, const struct isis_prefix *prefix,
			bool (*visit)(const struct fib6_info *rt, void *data), void *data)
{
	struct fib6_table *table = fib6_get_table(net, table_id);
	const struct fib6_info *rt;

	if (!table)
		return false;
	rcu_read_lock();
	spin_lock_bh(&table->tb6_lock);
	for (rt = routes6_of(table, prefix); rt && !visit(rt, data);
	     rt = rcu_dereference(rt->fib6_next))
		;
	spin_unlock_bh(&table->tb6_lock);
	rcu_read_unlock();
	return rt;
}

static bool leads_onto(const struct fib6_info *rt, void *dev)
{
	const struct fib6_nh *nh = rt->nh ? nexthop_fib6_nh(rt->nh) : rt->fib6_nh;

	return nh && nh->fib_nh_dev == dev && !nh->fib_nh_gw_family;
}

/* IPv4 has no search by prefix. So it asks for an address that is seldom a host's own. */
static bool ipv4_is_on_link(const struct net_device *dev, const struct isis_prefix *subnet)
{
	struct flowi4 flow = { .flowi4_oif = dev->ifindex, .flowi4_scope = RT_SCOPE_LINK };
	struct fib_result result;
	u8 low;

	memcpy(&flow.daddr, subnet->addr, sizeof(flow.daddr));
	for (low = 0; low < 2; low++) {
		flow.daddr |= htonl(low);
		if (!fib_lookup(dev_net(dev), &flow, &result, FIB_LOOKUP_IGNORE_LINKSTATE) &&
		    result.prefixlen == subnet->len && result.nhc->nhc_dev == dev)
			return true;
	}
	return false;
}

/* Whether a route without a gateway leads to @subnet through @dev. Under RCU. */
bool isis_subnet_is_on_link(const struct net_device *dev, const struct isis_prefix *subnet)
{
	if (subnet->family == ISIS_IPV4)
		return ipv4_is_on_link(dev, subnet);
	return isis_routes6_visit(dev_net(dev), l3mdev_fib_table_rcu(dev) ?: RT_TABLE_MAIN, subnet,
				  leads_onto, (void *)dev);
}

bool isis_route_message_is_on_link(const struct nlmsghdr *nlh)
{
	return isis_route_attribute(nlh, RTA_OIF) && !isis_route_attribute(nlh, RTA_GATEWAY) &&
	       !isis_route_attribute(nlh, RTA_VIA);
}

bool isis_route_type_forwards(u8 type)
{
	return type == RTN_UNICAST || type == RTN_BLACKHOLE || type == RTN_UNREACHABLE ||
	       type == RTN_PROHIBIT;
}

/* False unless it is of an IP route in @table. */
bool isis_route_message_read(const struct nlmsghdr *nlh, u32 table, struct isis_kernel_route *route)
{
	const struct nlattr *metric = isis_route_attribute(nlh, RTA_PRIORITY);
	const struct nlattr *in_table = isis_route_attribute(nlh, RTA_TABLE);
	const struct nlattr *dst = isis_route_attribute(nlh, RTA_DST);
	const struct rtmsg *header = nlmsg_data(nlh);
	u8 addr[sizeof(route->prefix.addr)] = {};

	if ((header->rtm_family != AF_INET && header->rtm_family != AF_INET6) || !in_table ||
	    nla_get_u32(in_table) != table || header->rtm_flags & RTM_F_CLONED)
		return false;
	if (dst)
		nla_memcpy(addr, dst, sizeof(addr));
	isis_prefix_set(&route->prefix, header->rtm_family == AF_INET ? ISIS_IPV4 : ISIS_IPV6, addr,
			header->rtm_dst_len);
	route->protocol = isis_route_type_forwards(header->rtm_type) ? header->rtm_protocol : 0;
	route->metric = metric ? nla_get_u32(metric) : 0;
	return true;
}
