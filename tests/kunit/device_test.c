// SPDX-License-Identifier: GPL-2.0
/* Devices change while the test holds a router's lock, as a long computation would. */
#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/rtnetlink.h>

#include "netlink/settings.h"
#include "router/router.h"

#define DEVICE_NAME	"isistest"
#define PATIENCE_MS	10000

struct fixture {
	struct isis_router *router;
	struct isis_loop *loop;
	struct isis_circuit *circuit;
	struct net_device *dev;
	atomic_t hellos;
	u16 hold_time;		/* of the last one */
	struct work_struct request;
	bool asking;
};

static netdev_tx_t transmit(struct sk_buff *skb, struct net_device *dev)
{
	struct fixture *f = *(struct fixture **)netdev_priv(dev);
	struct isis_cursor data = isis_cursor_of(skb->data, skb_headlen(skb));
	struct isis_pdu pdu = {};

	isis_cursor_skip(&data, ETH_HLEN + 3);
	if (skb->protocol == htons(ETH_P_802_2) && !isis_pdu_parse(data, &pdu)) {
		f->hold_time = pdu.hello.hold_time;
		atomic_inc(&f->hellos);
	}
	consume_skb(skb);
	return NETDEV_TX_OK;
}

static const struct net_device_ops device_ops = { .ndo_start_xmit = transmit };

static bool wait_for_hellos(struct fixture *f, int count)
{
	int ms;

	for (ms = 0; ms < PATIENCE_MS && atomic_read(&f->hellos) < count; ms++)
		usleep_range(1000, 2000);
	return atomic_read(&f->hellos) >= count;
}

static int add_device(struct fixture *f)
{
	int err;

	f->dev = alloc_netdev(sizeof(f), DEVICE_NAME, NET_NAME_PREDICTABLE, ether_setup);
	if (!f->dev)
		return -ENOMEM;
	*(struct fixture **)netdev_priv(f->dev) = f;
	f->dev->netdev_ops = &device_ops;
	f->dev->priv_flags |= IFF_NO_QUEUE;
	f->dev->needs_free_netdev = true;
	eth_hw_addr_random(f->dev);
	err = register_netdev(f->dev);
	if (err)
		free_netdev(f->dev);
	return err;
}

static int fixture_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);
	struct isis_config *config = kunit_kzalloc(test, sizeof(*config), GFP_KERNEL);
	struct isis_circuit_config interface;

	if (!f || !config || add_device(f))
		return -ENOMEM;
	isis_config_init(config, "");
	config->core.system_id = isis_id_make(1ULL << 16, 0, 0);
	config->core.areas = (struct isis_areas){ 1, { { 1, { 0x49 } } } };
	f->router = isis_router_create(&init_net, config, false);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, f->router);
	f->loop = &f->router->core.loop;
	test->priv = f;

	isis_circuit_config_init(&interface);
	strscpy(interface.name, DEVICE_NAME, sizeof(interface.name));
	interface.type = ISIS_INTERFACE_POINT_TO_POINT;
	interface.family_on[ISIS_IPV6] = false;
	interface.hello_interval = 10 * PATIENCE_MS;
	rtnl_lock();
	dev_open(f->dev, NULL);
	isis_loop_lock_under_rtnl(f->loop);
	f->circuit = isis_circuit_add(f->router->circuits, &interface, false, NULL);
	isis_loop_unlock(f->loop);
	rtnl_unlock();
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, f->circuit);
	KUNIT_ASSERT_TRUE(test, wait_for_hellos(f, 1));
	return 0;
}

static void fixture_exit(struct kunit *test)
{
	struct fixture *f = test->priv;

	if (!f)
		return;
	isis_router_destroy(f->router);
	if (f->dev)
		unregister_netdev(f->dev);
}

static void a_flap_is_not_missed(struct kunit *test)
{
	struct fixture *f = test->priv;
	int hellos;

	isis_loop_lock(f->loop);
	hellos = atomic_read(&f->hellos);
	rtnl_lock();
	dev_close(f->dev);
	KUNIT_EXPECT_EQ(test, atomic_read(&f->hellos), hellos + 1);
	KUNIT_EXPECT_EQ(test, f->hold_time, 1);
	KUNIT_EXPECT_TRUE(test, list_empty(&f->dev->ptype_specific));
	dev_open(f->dev, NULL);
	rtnl_unlock();
	isis_loop_unlock(f->loop);

	KUNIT_EXPECT_TRUE(test, wait_for_hellos(f, hellos + 2));
	KUNIT_EXPECT_GT(test, f->hold_time, 1);
	KUNIT_EXPECT_FALSE(test, list_empty(&f->dev->ptype_specific));
}

static void a_device_is_deleted(struct kunit *test)
{
	struct fixture *f = test->priv;

	isis_loop_lock(f->loop);
	rtnl_lock();
	unregister_netdevice(f->dev);
	f->dev = NULL;
	/* The router has yet to let go of the device, and must be able to send in vain. */
	isis_circuit_clear(f->circuit, 0);
	isis_loop_unlock(f->loop);
	rtnl_unlock();

	isis_loop_lock(f->loop);
	KUNIT_EXPECT_EQ(test, f->circuit->state, ISIS_INTERFACE_ABSENT);
	KUNIT_EXPECT_NULL(test, f->circuit->dev);
	isis_loop_unlock(f->loop);
}

static void request(struct work_struct *work)
{
	struct fixture *f = container_of(work, struct fixture, request);

	rtnl_lock();
	WRITE_ONCE(f->asking, true);
	isis_loop_lock_under_rtnl(f->loop);
	WRITE_ONCE(f->asking, false);
	isis_loop_unlock(f->loop);
	rtnl_unlock();
}

static void a_request_waits_for_one_lock_at_a_time(struct kunit *test)
{
	struct fixture *f = test->priv;

	INIT_WORK(&f->request, request);
	isis_loop_lock(f->loop);
	queue_work(isis_workqueue, &f->request);
	while (!READ_ONCE(f->asking))
		usleep_range(1000, 2000);
	rtnl_lock();
	isis_loop_unlock(f->loop);

	/* Now RTNL is what it lacks, and the router goes on meanwhile. */
	msleep(20);
	while (!isis_loop_trylock(f->loop))
		usleep_range(1000, 2000);
	KUNIT_EXPECT_TRUE(test, READ_ONCE(f->asking));
	isis_timer_set_ms(f->loop, &f->circuit->hello_retry, 1);
	f->circuit->config.hello_multiplier++;
	isis_loop_unlock(f->loop);
	KUNIT_EXPECT_TRUE(test, wait_for_hellos(f, 2));
	rtnl_unlock();
	flush_work(&f->request);
	KUNIT_EXPECT_FALSE(test, f->asking);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_flap_is_not_missed),
	KUNIT_CASE(a_device_is_deleted),
	KUNIT_CASE(a_request_waits_for_one_lock_at_a_time),
	{}
};

static struct kunit_suite suite = {
	.name = "isis-device",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = cases,
};

kunit_test_suite(suite);
