// SPDX-License-Identifier: GPL-2.0
/* Reading the kernel's routes from its tables. */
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

/* The first node after all that lie below @node. */
static const struct fib6_node *node_skip(const struct fib6_node *node)
{
	const struct fib6_node *parent, *right;

	for (; !(node->fn_flags & RTN_ROOT); node = parent) {
		parent = rcu_dereference(node->parent);
		right = rcu_dereference(parent->right);
		if (right && right != node)
			return right;
	}
	return NULL;
}

/* A node that has no route points at one that lies below it. */
static void node_prefix(const struct fib6_node *node, struct isis_prefix *prefix)
{
	const struct fib6_info *leaf = rcu_dereference(node->leaf);

	isis_prefix_set(prefix, ISIS_IPV6, leaf ? &leaf->fib6_dst.addr : &in6addr_any,
			node->fn_bit);
}

/* The first node that is not before @from, by address and then by length. */
static const struct fib6_node *node_seek(const struct fib6_node *node,
					 const struct isis_prefix *from)
{
	const struct fib6_node *left, *right;
	struct isis_prefix prefix, common;

	for (;;) {
		node_prefix(node, &prefix);
		isis_prefix_set(&common, ISIS_IPV6, from->addr, prefix.len);
		if (prefix.len >= from->len || isis_prefix_cmp(&prefix, &common))
			return memcmp(prefix.addr, from->addr, sizeof(prefix.addr)) >= 0 ?
			       node : node_skip(node);
		left = rcu_dereference(node->left);
		right = rcu_dereference(node->right);
		if (from->addr[prefix.len / 8] & 0x80 >> prefix.len % 8) {
			if (!right)
				return node_skip(node);
			node = right;
		} else {
			if (!left)
				return right ?: node_skip(node);
			node = left;
		}
	}
}

/*
 * Shows @visit the IPv6 prefixes from @next on until it returns false, and returns whether
 * there are more, from @next on. The kernel's own dump would walk from the root again after
 * any change, with the table locked, and could miss routes.
 */
bool isis_routes6_walk(struct net *net, u32 table_id, struct isis_prefix *next,
		       bool (*visit)(const struct isis_prefix *prefix,
				     const struct fib6_info *first, void *data), void *data)
{
	struct fib6_table *table = fib6_get_table(net, table_id);
	const struct fib6_node *node;
	bool go_on = true;

	if (!table)
		return false;
	rcu_read_lock();
	spin_lock_bh(&table->tb6_lock);
	for (node = node_seek(&table->tb6_root, next); node;
	     node = rcu_dereference(node->left) ?: rcu_dereference(node->right) ?:
		    node_skip(node)) {
		if (!(node->fn_flags & RTN_RTINFO))
			continue;
		node_prefix(node, next);
		if (!go_on)
			break;
		go_on = visit(next, rcu_dereference(node->leaf), data);
	}
	spin_unlock_bh(&table->tb6_lock);
	rcu_read_unlock();
	return node;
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

bool isis_route_type_forwards(u8 type)
{
	return type == RTN_UNICAST || type == RTN_BLACKHOLE || type == RTN_UNREACHABLE ||
	       type == RTN_PROHIBIT;
}
