// SPDX-License-Identifier: GPL-2.0
/*
 * From LSPs and adjacencies to next hops, with a FIB that is never started.
 *
 *          10          10
 *     us ------ WEST ------ FAR      at both levels
 *      '------- EAST -------'
 *          10          10
 */
#include "lower.h"
#include "route/rib.h"
#include "wire/reach.h"

enum { US = 1, WEST, EAST, FAR };

#define BY_WEST		BIT(WEST)
#define BY_EAST		BIT(EAST)
#define SETTLE_MS	2000

static const struct isis_prefix prefix = { ISIS_IPV4, { 192, 0, 2 }, 24 };

struct neighbor {
	struct isis_circuit circuit;
	struct isis_adj adj;
};

struct fixture {
	struct lower lower;
	struct isis_fib_config fib_config;
	struct isis_circuits_config circuits_config;
	struct isis_topo_config topo_config;
	struct isis_rib_config rib_config;
	struct isis_fib_monitor fib_monitor;
	struct isis_circuits circuits;
	struct neighbor *neighbor[2];
	struct isis_fib *fib;
	struct isis_topo *topo;
	struct isis_rib *rib;
	u32 sequence;
	u32 selections;
};

static struct fixture *fixture_of(struct isis_core *core)
{
	return container_of(core, struct fixture, lower.core);
}

static void wake(struct isis_core *core)
{
	isis_rib_wake(fixture_of(core)->rib);
}

static void removed(struct isis_core *core, struct isis_lsp *lsp)
{
	isis_rib_lsp_removed(fixture_of(core)->rib, lsp);
}

static void released(struct isis_core *core, struct isis_fib_route *route)
{
	isis_rib_route_released(fixture_of(core)->rib, route);
}

static void ignore_reachability(struct isis_core *core, enum isis_level level, u64 id)
{
}

static bool selected(struct isis_core *core, struct isis_route *route,
		     const struct isis_choice *best)
{
	fixture_of(core)->selections++;
	return true;
}

static bool unwatched(struct isis_core *core)
{
	return false;
}

static const struct isis_fib_ops fib_ops = { .released = released };
static const struct isis_topo_ops topo_ops = { wake, ignore_reachability, lower_ignore };
static void ignore_run(struct isis_core *core, const struct isis_run *run)
{
}

static const struct isis_rib_ops rib_ops = { lower_ignore, ignore_run, lower_ignore, selected,
					     .watched = unwatched };

static void store(struct fixture *f, enum isis_level level, u64 id, u8 flags,
		  const struct isis_writer *tlvs)
{
	const struct isis_pdu header = { ISIS_PDU_LSP, level,
					 .lsp = { { id, ++f->sequence, 1200 }, flags | 3 } };
	struct isis_pdu pdu = lower_pdu(&f->lower, header, isis_cursor_of(tlvs->data, tlvs->len));

	KUNIT_EXPECT_NOT_NULL(current->kunit_test, isis_lsdb_store(f->lower.lsdb[level], &pdu));
}

/* Fragment 0: links of @metric to each router of @neighbors. */
static void set_links(struct fixture *f, enum isis_level level, int router, u32 neighbors,
		      u32 metric, u8 flags)
{
	u8 bytes[64];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	size_t mark = isis_tlv_begin(&w, ISIS_TLV_EXT_IS_REACH);
	int each;

	for (each = US; each <= FAR; each++)
		if (neighbors & BIT(each))
			isis_put_link(&w, ISIS_TLV_EXT_IS_REACH,
				      &(struct isis_link_reach){ TEST_ID(each), metric });
	isis_counted_end(&w, mark);
	store(f, level, TEST_ID(router), flags, &w);
}

static void put_fragment(struct fixture *f, enum isis_level level, u64 id, u8 type,
			 const struct isis_prefix_reach *reach)
{
	u8 bytes[64];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	size_t mark = isis_tlv_begin(&w, type);

	if (reach)
		isis_put_prefix(&w, type, reach);
	isis_counted_end(&w, mark);
	store(f, level, id, 0, &w);
}

static void advertise(struct fixture *f, enum isis_level level, int router, u32 metric, u32 flags)
{
	put_fragment(f, level, TEST_ID(router) | 1,
		     flags & ISIS_PREFIX_F_EXTERNAL ? ISIS_TLV_IP_EXTERNAL : ISIS_TLV_EXT_IP_REACH,
		     &(struct isis_prefix_reach){ prefix, metric, flags });
}

static void withdraw(struct fixture *f, enum isis_level level, int router)
{
	put_fragment(f, level, TEST_ID(router) | 1, ISIS_TLV_EXT_IP_REACH, NULL);
}

/* After @ms: a bit for each neighbour that the prefix is forwarded to. */
static u32 hops_after(struct fixture *f, u32 ms)
{
	const struct isis_nexthop *hop;
	const struct isis_route *route;
	u32 hops = 0, i;

	lower_run(&f->lower, ms);
	route = isis_rib_find(f->rib, &prefix);
	for (i = 0; route && (hop = isis_hopset_nexthop(isis_fib_route_hops(&route->fib), i)); i++)
		hops |= BIT(hop->ifindex);
	return hops;
}

static u64 spf_runs(const struct fixture *f)
{
	return f->lower.core.counters[ISIS_COUNTER_SPF_RUNS];
}

/* RFC 5302 3.2: each class beats the next, whatever the metrics. */
static void classes_come_before_metrics(struct kunit *test)
{
	const u32 external = ISIS_PREFIX_F_EXTERNAL | ISIS_PREFIX_F_EXTERNAL_METRIC;
	struct fixture *f = test->priv;

	guard(mutex)(&f->lower.core.loop.lock);
	advertise(f, ISIS_L2, WEST, 1, external);
	KUNIT_EXPECT_EQ(test, hops_after(f, 0), BY_WEST);
	advertise(f, ISIS_L1, EAST, 2, external);
	KUNIT_EXPECT_EQ(test, hops_after(f, 0), BY_EAST);
	advertise(f, ISIS_L1, WEST, 100, ISIS_PREFIX_F_DOWN);
	KUNIT_EXPECT_EQ(test, hops_after(f, 0), BY_WEST);
	advertise(f, ISIS_L2, EAST, 200, 0);
	KUNIT_EXPECT_EQ(test, hops_after(f, 0), BY_EAST);
	advertise(f, ISIS_L1, FAR, 300, 0);
	KUNIT_EXPECT_EQ(test, hops_after(f, 0), BY_WEST | BY_EAST);
	KUNIT_EXPECT_EQ(test, spf_runs(f), 0);
}

static void equal_advertisers_share_up_to_maximum_paths(struct kunit *test)
{
	struct fixture *f = test->priv;
	const struct isis_rib_config old = f->rib_config;

	guard(mutex)(&f->lower.core.loop.lock);
	advertise(f, ISIS_L2, WEST, 6, 0);
	advertise(f, ISIS_L2, EAST, 5, 0);
	KUNIT_EXPECT_EQ(test, hops_after(f, 0), BY_EAST);
	advertise(f, ISIS_L2, WEST, 5, 0);
	KUNIT_EXPECT_EQ(test, hops_after(f, 0), BY_WEST | BY_EAST);
	f->rib_config.max_paths = 1;
	isis_rib_reconfigure(f->rib, &old);
	KUNIT_EXPECT_EQ(test, hops_after(f, 0), BY_WEST);
}

static void a_route_follows_its_only_advertiser_unselected(struct kunit *test)
{
	struct fixture *f = test->priv;

	guard(mutex)(&f->lower.core.loop.lock);
	advertise(f, ISIS_L2, FAR, 1, 0);
	KUNIT_EXPECT_EQ(test, hops_after(f, 0), BY_WEST | BY_EAST);
	f->selections = 0;
	set_links(f, ISIS_L2, WEST, BIT(US) | BIT(FAR), 11, 0);
	KUNIT_EXPECT_EQ(test, hops_after(f, SETTLE_MS), BY_EAST);
	set_links(f, ISIS_L2, EAST, BIT(US) | BIT(FAR), 10, ISIS_LSP_OVERLOAD);
	KUNIT_EXPECT_EQ(test, hops_after(f, SETTLE_MS), BY_WEST);
	/* ISO 10589 7.2.8.2 */
	set_links(f, ISIS_L2, FAR, BIT(EAST), 10, 0);
	KUNIT_EXPECT_EQ(test, hops_after(f, SETTLE_MS), 0);
	KUNIT_EXPECT_EQ(test, f->selections, 0);
	KUNIT_EXPECT_EQ(test, spf_runs(f), 3);
}

static void a_withdrawn_prefix_lingers_for_another_fragment(struct kunit *test)
{
	struct fixture *f = test->priv;

	guard(mutex)(&f->lower.core.loop.lock);
	advertise(f, ISIS_L2, WEST, 1, 0);
	KUNIT_EXPECT_EQ(test, hops_after(f, 0), BY_WEST);
	withdraw(f, ISIS_L2, WEST);
	KUNIT_EXPECT_EQ(test, hops_after(f, 40), BY_WEST);
	KUNIT_EXPECT_EQ(test, hops_after(f, 20), 0);
}

static void our_own_prefix_is_not_forwarded(struct kunit *test)
{
	struct isis_own_advert own = { { .metric = 1000, .source = ISIS_SOURCE_CONNECTED,
					 .levels = ISIS_LEVELS_2 } };
	struct fixture *f = test->priv;

	guard(mutex)(&f->lower.core.loop.lock);
	advertise(f, ISIS_L1, WEST, 1, 0);
	KUNIT_EXPECT_TRUE(test, isis_rib_add_advert(f->rib, &prefix, &own));
	KUNIT_EXPECT_EQ(test, hops_after(f, 0), 0);
	isis_rib_del_advert(f->rib, &own);
	KUNIT_EXPECT_EQ(test, hops_after(f, 0), BY_WEST);
}

/* Our own edges are in the graph, but our paths start from the adjacencies. */
static void our_own_links_serve_other_roots_only(struct kunit *test)
{
	struct fixture *f = test->priv;
	struct isis_query query = { .max_distance = ISIS_PATH_METRIC_MAX };
	struct isis_tree tree = {};

	guard(mutex)(&f->lower.core.loop.lock);
	advertise(f, ISIS_L2, EAST, 1, 0);
	set_links(f, ISIS_L2, US, BIT(WEST) | BIT(EAST), 1, 0);
	KUNIT_EXPECT_EQ(test, hops_after(f, SETTLE_MS), BY_EAST);
	KUNIT_EXPECT_EQ(test, spf_runs(f), 0);

	query.root = isis_node_find(f->topo, ISIS_L2, TEST_ID(WEST))->vertex;
	KUNIT_EXPECT_GT(test, isis_spf(f->topo->level[ISIS_L2].graph, &query, &tree), 0);
	KUNIT_EXPECT_EQ(test, isis_tree_distance(&tree, isis_node_find(f->topo, ISIS_L2,
								       TEST_ID(EAST))->vertex), 11);
	isis_tree_clear(&tree);

	f->neighbor[1]->adj.state = ISIS_ADJ_INIT;
	set_links(f, ISIS_L2, FAR, BIT(WEST), 10, 0);
	isis_topo_adjacencies_changed(f->topo);
	KUNIT_EXPECT_EQ(test, hops_after(f, SETTLE_MS), 0);
}

static void each_step_computes_one_tree(struct kunit *test)
{
	struct fixture *f = test->priv;

	guard(mutex)(&f->lower.core.loop.lock);
	isis_spf_invalidate(f->topo);
	isis_spf_begin(f->topo);
	KUNIT_EXPECT_EQ(test, isis_spf_step(f->topo), 1);
	KUNIT_EXPECT_EQ(test, f->topo->computed, ISIS_LEVELS_1);
	advertise(f, ISIS_L2, WEST, 1, 0);
	KUNIT_EXPECT_EQ(test, hops_after(f, 0), BY_WEST);
	KUNIT_EXPECT_EQ(test, f->topo->phase, ISIS_SPF_IDLE);
}

static u32 sid_index(struct fixture *f, u8 algorithm)
{
	struct isis_prefix_sid sid;
	struct isis_choice best;

	isis_route_best(f->rib, isis_rib_find(f->rib, &prefix), &best);
	return isis_advert_sid(best.advert, algorithm, &sid) ? sid.index : 0;
}

static void sids_are_kept_by_algorithm(struct kunit *test)
{
	struct isis_prefix_reach reach = { prefix, 1 };
	struct fixture *f = test->priv;
	u8 bytes[16];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_put_prefix_sid(&w, &(struct isis_prefix_sid){ 0, 1128, 128 });
	isis_put_prefix_sid(&w, &(struct isis_prefix_sid){ 0, 7, ISIS_ALGORITHM_SPF });
	reach.subtlvs = isis_cursor_of(w.data, w.len);

	guard(mutex)(&f->lower.core.loop.lock);
	put_fragment(f, ISIS_L2, TEST_ID(WEST) | 1, ISIS_TLV_EXT_IP_REACH, &reach);
	lower_run(&f->lower, 0);
	KUNIT_EXPECT_EQ(test, sid_index(f, ISIS_ALGORITHM_SPF), 7);
	KUNIT_EXPECT_EQ(test, sid_index(f, 128), 1128);
	KUNIT_EXPECT_EQ(test, sid_index(f, 129), 0);
	/* It lingers with its prefix. */
	withdraw(f, ISIS_L2, WEST);
	lower_run(&f->lower, 10);
	KUNIT_EXPECT_EQ(test, sid_index(f, ISIS_ALGORITHM_SPF), 7);
}

/* Its device's index is its number. */
static void neighbor_init(struct fixture *f, struct neighbor *neighbor, int router)
{
	struct isis_circuit *circuit = &neighbor->circuit;
	struct isis_adj *adj = &neighbor->adj;

	circuit->core = &f->lower.core;
	circuit->circuits = &f->circuits;
	circuit->ifindex = router;
	circuit->config.level_metric[ISIS_L1] = 10;
	circuit->config.level_metric[ISIS_L2] = 10;
	circuit->families = BIT(ISIS_IPV4);
	circuit->port.system_id = OWN_ID;
	INIT_LIST_HEAD(&circuit->adjacencies);
	list_add_tail(&circuit->list, &f->circuits.list);

	adj->circuit = circuit;
	adj->system_id = TEST_ID(router);
	adj->state = ISIS_ADJ_UP;
	adj->levels = ISIS_LEVELS_1_2;
	adj->system.topologies = BIT(ISIS_TOPOLOGY_STANDARD);
	adj->gateways = BIT(ISIS_IPV4);
	adj->gateway[ISIS_IPV4][0] = router;
	list_add_tail(&adj->list, &circuit->adjacencies);
}

static int fixture_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);
	int i;

	if (!f || !lower_init(&f->lower))
		return -ENOMEM;
	f->lower.ops.changed = wake;
	f->lower.ops.removed = removed;
	f->fib_config.table = RT_TABLE_MAIN;
	f->rib_config = (struct isis_rib_config){ .max_paths = 64, .max_routes = 100 };
	f->circuits.core = &f->lower.core;
	f->circuits.config = &f->circuits_config;
	f->circuits.lsdb = f->lower.lsdb;
	INIT_LIST_HEAD(&f->circuits.list);
	for (i = 0; i < ARRAY_SIZE(f->neighbor); i++) {
		f->neighbor[i] = kunit_kzalloc(test, sizeof(*f->neighbor[i]), GFP_KERNEL);
		KUNIT_ASSERT_NOT_NULL(test, f->neighbor[i]);
		neighbor_init(f, f->neighbor[i], WEST + i);
	}
	isis_fib_monitor_init(&f->fib_monitor, &init_net);
	f->fib = isis_fib_new(&f->lower.core, &f->fib_config, &f->fib_monitor, &fib_ops);
	f->topo = isis_topo_new(&f->topo_config, &f->circuits, &topo_ops);
	f->rib = f->topo ? isis_rib_new(&f->rib_config, f->topo, NULL, f->fib, &rib_ops) : NULL;
	KUNIT_ASSERT_TRUE(test, f->fib && f->rib);

	guard(mutex)(&f->lower.core.loop.lock);
	isis_for_each_level() {
		set_links(f, level, WEST, BIT(US) | BIT(FAR), 10, 0);
		set_links(f, level, EAST, BIT(US) | BIT(FAR), 10, 0);
		set_links(f, level, FAR, BIT(WEST) | BIT(EAST), 10, 0);
	}
	lower_run(&f->lower, SETTLE_MS);
	f->lower.core.counters[ISIS_COUNTER_SPF_RUNS] = 0;
	test->priv = f;
	return 0;
}

static void fixture_exit(struct kunit *test)
{
	struct fixture *f = test->priv;

	if (!f)
		return;
	scoped_guard(mutex, &f->lower.core.loop.lock) {
		isis_loop_clear(&f->lower.core.loop);
		isis_rib_free(f->rib);
		isis_topo_free(f->topo);
		isis_fib_free(f->fib);
	}
	lower_exit(&f->lower);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(classes_come_before_metrics),
	KUNIT_CASE(equal_advertisers_share_up_to_maximum_paths),
	KUNIT_CASE(a_route_follows_its_only_advertiser_unselected),
	KUNIT_CASE(a_withdrawn_prefix_lingers_for_another_fragment),
	KUNIT_CASE(our_own_prefix_is_not_forwarded),
	KUNIT_CASE(our_own_links_serve_other_roots_only),
	KUNIT_CASE(each_step_computes_one_tree),
	KUNIT_CASE(sids_are_kept_by_algorithm),
	{}
};

static struct kunit_suite select_suite = {
	.name = "isis-selection",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = cases,
};

kunit_test_suite(select_suite);
