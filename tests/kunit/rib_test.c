// SPDX-License-Identifier: GPL-2.0
/* The order of the decision process's steps, in a router of its own. */
#include <kunit/test.h>
#include <net/net_namespace.h>

#include "netlink/settings.h"
#include "route/internal.h"
#include "router/router.h"

/* More than an SPF of two empty levels makes. */
#define ALLOCATIONS 16

static void step(struct isis_rib *rib)
{
	rib->step_timer.run(&rib->step_timer);
}

/* A new route is stale, and is freed when it is selected. Returns whether the SPF failed. */
static bool fail_spf_and_rest(struct kunit *test, struct isis_router *router, unsigned int nth)
{
	const struct isis_prefix prefix = { ISIS_IPV4, { 192, 0, 2 }, 24 };
	struct isis_rib *rib = router->rib;
	bool failed;

	step(rib);
	rib->topo->stale = BIT(isis_tree_index(ISIS_L2, ISIS_TOPOLOGY_STANDARD, 0));
	rib->topo->phase = ISIS_SPF_DUE;
	rib->rest_until = KTIME_MAX;
	current->fail_nth = nth;
	step(rib);
	current->fail_nth = 0;
	failed = rib->topo->stale;

	KUNIT_EXPECT_NOT_NULL(test, isis_route_get(rib, &prefix));
	isis_fib_hold(router->fib, true);
	step(rib);
	KUNIT_EXPECT_TRUE(test, rib->stale.count || !rib->topo->stale);
	return failed;
}

static void no_route_is_selected_after_a_failed_spf(struct kunit *test)
{
	unsigned int nth, failures = 0;
	struct isis_router *router;
	struct isis_config config;

	isis_config_init(&config, "");
	config.core.system_id = isis_id_make(1ULL << 16, 0, 0);
	config.core.areas = (struct isis_areas){ 1, { { 1, { 0x49 } } } };
	router = isis_router_create(&init_net, &config, false);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, router);

	isis_loop_lock(&router->core.loop);
	for (nth = 1; nth <= ALLOCATIONS; nth++)
		failures += fail_spf_and_rest(test, router, nth);
	isis_loop_unlock(&router->core.loop);
	isis_router_destroy(router);
	KUNIT_EXPECT_GT(test, failures, 0);
}

static struct kunit_case rib_cases[] = {
	KUNIT_CASE(no_route_is_selected_after_a_failed_spf),
	{}
};

static struct kunit_suite rib_suite = { .name = "isis-rib", .test_cases = rib_cases };

kunit_test_suite(rib_suite);
