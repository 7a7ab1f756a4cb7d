// SPDX-License-Identifier: GPL-2.0
/* Next hops with a label stack. They go to the real kernel, which alone can judge the encoding. */
#include <linux/etherdevice.h>
#include <linux/lwtunnel.h>
#include <linux/mpls_iptunnel.h>
#include <net/rtnh.h>

#include "fib_rig.h"

#define INNER_LABEL 1000

/* The paths of our routes in a dump. */
struct tally {
	u32 paths;
	u32 labelled;		/* with the stack that they were given */
};

static netdev_tx_t drop(struct sk_buff *skb, struct net_device *dev)
{
	dev_kfree_skb_any(skb);
	return NETDEV_TX_OK;
}

static struct net_device *add_device(struct kunit *test)
{
	static const struct net_device_ops ops = { .ndo_start_xmit = drop };
	struct net_device *dev = alloc_etherdev(0);

	KUNIT_ASSERT_NOT_NULL(test, dev);
	dev->netdev_ops = &ops;
	dev->priv_flags |= IFF_NO_QUEUE;
	dev->needs_free_netdev = true;
	eth_hw_addr_random(dev);
	KUNIT_ASSERT_EQ(test, register_netdev(dev), 0);
	rtnl_lock();
	KUNIT_EXPECT_EQ(test, dev_open(dev, NULL), 0);
	rtnl_unlock();
	return dev;
}

static void count_path(struct tally *tally, const struct nlattr *attrs, int len)
{
	const struct nlattr *type = nla_find(attrs, len, RTA_ENCAP_TYPE);
	const struct nlattr *encap = nla_find(attrs, len, RTA_ENCAP);
	__be32 stack[ISIS_LABEL_STACK_MAX];
	const struct nlattr *labels;
	u32 i;

	for (i = 0; i < ISIS_LABEL_STACK_MAX; i++)
		stack[i] = htonl((i ? INNER_LABEL + i : MODEL_FIRST_LABEL + tally->paths) <<
				 MPLS_LS_LABEL_SHIFT);
	stack[i - 1] |= htonl(MPLS_LS_S_MASK);
	tally->paths++;
	if (!type || !encap || nla_get_u16(type) != LWTUNNEL_ENCAP_MPLS)
		return;
	labels = nla_find_nested(encap, MPLS_IPTUNNEL_DST);
	tally->labelled += labels && !nla_memcmp(labels, stack, sizeof(stack));
}

static void count_route(const struct nlmsghdr *nlh, void *tally)
{
	const struct nlattr *paths = isis_route_attribute(nlh, RTA_MULTIPATH);
	struct isis_route_message message;
	const struct rtnexthop *path;
	int left;

	if (!isis_route_message_read(nlh, &message) || message.table != RIG_TABLE)
		return;
	if (!paths) {
		count_path(tally, nlmsg_attrdata(nlh, sizeof(struct rtmsg)),
			   nlmsg_attrlen(nlh, sizeof(struct rtmsg)));
		return;
	}
	left = nla_len(paths);
	for (path = nla_data(paths); rtnh_ok(path, left); path = rtnh_next(path, &left))
		count_path(tally, rtnh_attrs(path), rtnh_attrlen(path));
}

static void expect_paths(struct kunit *test, enum isis_family family, u32 paths, u32 labelled)
{
	u8 af = family == ISIS_IPV4 ? AF_INET : AF_INET6;
	struct tally tally = {};

	KUNIT_EXPECT_EQ(test, isis_rtnl_kernel.dump_routes(&init_net, af, count_route, &tally), 0);
	KUNIT_EXPECT_EQ(test, tally.paths, paths);
	KUNIT_EXPECT_EQ(test, tally.labelled, labelled);
}

static void install(struct fib_rig *rig, const struct isis_nexthop *nexthops, u32 count,
		    bool is_inline)
{
	struct isis_hopset *set = isis_hopset_get(rig->fib, rig->model.family, nexthops, count);
	u32 detail;

	if (is_inline)
		KUNIT_EXPECT_TRUE(rig->test, isis_hopset_make_inline(&set));
	isis_fib_route_set_nexthops(&rig->routes[0], set);
	isis_hopset_put(set);
	rig_run(rig);
	KUNIT_EXPECT_EQ_MSG(rig->test, isis_fib_route_state(&rig->routes[0], &detail),
			    ISIS_FIB_INSTALLED, "%u paths: errno %u", count, detail);
}

static void install_and_read(struct fib_rig *rig, const struct isis_nexthop *nexthops, u32 count,
			     bool is_inline)
{
	install(rig, nexthops, count, is_inline);
	isis_loop_unlock(rig->loop);
	expect_paths(rig->test, rig->model.family, count, nexthops->encap.count ? count : 0);
	isis_loop_lock(rig->loop);
}

static void try_stacks(struct kunit *test, enum isis_family family, bool is_inline)
{
	struct isis_nexthop *nexthops, plain;
	struct net_device *dev;
	struct fib_rig *rig;
	u32 i, depth;

	nexthops = kunit_kcalloc(test, ISIS_MAX_PATHS, sizeof(*nexthops), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, nexthops);
	dev = add_device(test);
	for (i = 0; i < ISIS_MAX_PATHS; i++) {
		nexthops[i] = (struct isis_nexthop){ dev->ifindex, family, { 10, 0, i, 1 } };
		if (family == ISIS_IPV6)
			memcpy(nexthops[i].addr, "\xfe\x80", 2);
		isis_encap_add_label(&nexthops[i].encap, MODEL_FIRST_LABEL + i);
		for (depth = 1; depth < ISIS_LABEL_STACK_MAX; depth++)
			isis_encap_add_label(&nexthops[i].encap, INNER_LABEL + depth);
	}
	plain = nexthops[0];
	plain.encap = (struct isis_encap){};

	rig = rig_start(test, family);
	rig->fib->rtnl.ops = &isis_rtnl_kernel;
	rig_move(rig, 0, 1, 0);
	install_and_read(rig, nexthops, 1, is_inline);
	/* It differs only in its encapsulation, and is another next hop. */
	install_and_read(rig, &plain, 1, is_inline);
	install_and_read(rig, nexthops, 3, is_inline);
	/* The largest messages, a deletion and an addition, fit into one batch. */
	if (is_inline) {
		install(rig, nexthops, ISIS_MAX_PATHS, true);
		rig->routes[0].presence = ISIS_PRESENCE_UNCONFIRMED;
		install(rig, nexthops + 1, ISIS_MAX_PATHS - 1, true);
	}
	rig_stop(rig);
	expect_paths(test, family, 0, 0);
	unregister_netdev(dev);
}

static void a_nexthop_object_pushes_labels(struct kunit *test)
{
	try_stacks(test, ISIS_IPV4, false);
	try_stacks(test, ISIS_IPV6, false);
}

static void an_inline_route_pushes_labels(struct kunit *test)
{
	try_stacks(test, ISIS_IPV4, true);
	try_stacks(test, ISIS_IPV6, true);
}

static void a_stack_omits_implicit_null_and_has_a_limit(struct kunit *test)
{
	struct isis_encap encap = {};
	u32 i;

	KUNIT_EXPECT_TRUE(test, isis_encap_add_label(&encap, MPLS_LABEL_IMPLNULL));
	KUNIT_EXPECT_NULL(test, memchr_inv(&encap, 0, sizeof(encap)));
	KUNIT_EXPECT_EQ(test, isis_encap_top_label(&encap), MPLS_LABEL_IMPLNULL);
	for (i = 0; i < ISIS_LABEL_STACK_MAX; i++)
		KUNIT_EXPECT_TRUE(test, isis_encap_add_label(&encap, MPLS_LABEL_IPV4NULL));
	KUNIT_EXPECT_FALSE(test, isis_encap_add_label(&encap, INNER_LABEL));
	KUNIT_EXPECT_EQ(test, isis_encap_top_label(&encap), MPLS_LABEL_IPV4NULL);
}

static struct kunit_case encap_cases[] = {
	KUNIT_CASE(a_nexthop_object_pushes_labels),
	KUNIT_CASE(an_inline_route_pushes_labels),
	KUNIT_CASE(a_stack_omits_implicit_null_and_has_a_limit),
	{}
};

static struct kunit_suite encap_suite = { .name = "isis-fib-encap", .test_cases = encap_cases };

kunit_test_suite(encap_suite);
