// SPDX-License-Identifier: GPL-2.0
/* SPF against a brute-force reference, on seeded random graphs that keep changing. */
#include <kunit/test.h>
#include <linux/prandom.h>

#include "spf/spf.h"
#include "wire/reach.h"

#define VERTICES	40
#define SEEDS_MAX	70	/* more than one word of first hops */
#define NO_LINK		U32_MAX
#define NO_PATH		U64_MAX
#define DEARER_LINK	1	/* an admin group */

struct model {
	struct rnd_state rnd;
	struct isis_graph graph;
	struct isis_tree tree;
	DECLARE_BITMAP(inside, VERTICES);
	u32 metric[VERTICES][VERTICES];		/* as each vertex advertises it */
	struct isis_seed seeds[SEEDS_MAX];
	u64 cost[VERTICES][VERTICES];
};

static u32 below(struct model *m, u32 bound)
{
	return prandom_u32_state(&m->rnd) % bound;
}

/* Every fifth is a pseudonode. */
static u64 id_of(u32 vertex)
{
	return isis_id_make((u64)(vertex + 1) << 16, vertex % 5 == 4, 0);
}

/* Outside first, inside second, as one number. */
static u64 cost_of(u32 metric, bool inside)
{
	return inside ? metric : (u64)metric << 32;
}

static struct isis_edge edge_to(u32 vertex, u32 metric, u32 delay, u32 admin_group)
{
	return (struct isis_edge){ id_of(vertex), { metric, ISIS_NO_METRIC, delay }, admin_group,
				   .to = vertex };
}

/* Each link has a dearer one beside it, which alone has a delay. They come in the wrong order. */
static void advertise(struct kunit *test, struct model *m, u32 vertex)
{
	struct isis_edge *edges = kvcalloc(2 * VERTICES, sizeof(*edges), GFP_KERNEL);
	u32 count = 0, to = VERTICES, metric;

	KUNIT_ASSERT_NOT_NULL(test, edges);
	while (to--) {
		metric = m->metric[vertex][to];
		if (metric == NO_LINK)
			continue;
		edges[count++] = edge_to(to, metric + 1, metric + 7, DEARER_LINK);
		edges[count++] = edge_to(to, metric, ISIS_NO_METRIC, 0);
	}
	isis_edges_sort(edges, count);
	isis_graph_set_edges(&m->graph, vertex, edges, count);
}

/* Small metrics make many ties, and 0 the hardest ones. Some links go one way only. */
static void change_link(struct kunit *test, struct model *m)
{
	u32 a = below(m, VERTICES), b = (a + 1 + below(m, 6)) % VERTICES;
	bool cut = !below(m, 3);

	m->metric[a][b] = cut ? NO_LINK : below(m, 4);
	if (below(m, 8))
		m->metric[b][a] = cut ? NO_LINK : below(m, 4);
	advertise(test, m, a);
	advertise(test, m, b);
}

/* Floyd and Warshall. No path leaves an overloaded vertex. */
static void all_pairs(struct model *m)
{
	const struct isis_vertex *v = m->graph.vertices;
	u32 a, b, via;

	for (a = 0; a < VERTICES; a++) {
		for (b = 0; b < VERTICES; b++) {
			m->cost[a][b] = a == b ? 0 : NO_PATH;
			if (m->metric[a][b] != NO_LINK && m->metric[b][a] != NO_LINK &&
			    !v[a].overloaded)
				m->cost[a][b] = cost_of(m->metric[a][b],
							test_bit(a, m->inside) &&
							test_bit(b, m->inside));
		}
	}
	for (via = 0; via < VERTICES; via++)
		for (a = 0; a < VERTICES; a++)
			for (b = 0; b < VERTICES; b++)
				if (m->cost[a][via] != NO_PATH && m->cost[via][b] != NO_PATH)
					m->cost[a][b] = min(m->cost[a][b],
							    m->cost[a][via] + m->cost[via][b]);
}

static u64 cost_by(const struct model *m, const struct isis_seed *seed, u32 vertex)
{
	u64 rest = m->cost[seed->vertex][vertex];

	return rest == NO_PATH ? NO_PATH : cost_of(seed->metric, seed->inside) + rest;
}

/* Returns its number of first hops. */
static u32 check_vertex(struct kunit *test, struct model *m, const struct isis_query *input,
			u32 vertex)
{
	const struct isis_path *v = &m->tree.paths[vertex];
	const unsigned long *hops = isis_tree_hops(&m->tree, vertex);
	u64 best = NO_PATH;
	u32 i;

	for (i = 0; i < input->seed_count; i++)
		best = min(best, cost_by(m, &m->seeds[i], vertex));
	if (best == NO_PATH || best >> 32 > input->max_distance) {
		KUNIT_ASSERT_EQ(test, v->distance, ISIS_UNREACHABLE);
		return 0;
	}
	KUNIT_ASSERT_EQ(test, (u64)v->distance << 32 | v->inside_distance, best);
	for (i = 0; i < input->seed_count; i++)
		KUNIT_ASSERT_EQ(test, !!test_bit(i, hops),
				cost_by(m, &m->seeds[i], vertex) == best);
	return bitmap_weight(hops, input->hop_count);
}

static void run_rounds(struct kunit *test, bool proxied)
{
	struct model *m = test->priv;
	struct isis_query input = { ISIS_NO_VERTEX, .inside = m->inside };
	u32 round, i, shared = 0;

	for (round = 0; round < 300; round++) {
		for (i = 0; i < 4; i++)
			change_link(test, m);
		m->graph.vertices[below(m, VERTICES)].overloaded = !below(m, 8);
		i = below(m, VERTICES);
		__assign_bit(i, m->inside, proxied && below(m, 2));

		input.seeds = m->seeds;
		input.seed_count = 1 + below(m, round % 10 ? 4 : SEEDS_MAX);
		input.hop_count = input.seed_count;
		input.max_distance = round % 7 ? ISIS_PATH_METRIC_MAX : 6;
		for (i = 0; i < input.seed_count; i++)
			m->seeds[i] = (struct isis_seed){ below(m, VERTICES), 1 + below(m, 3), i,
							  proxied && below(m, 2) };
		KUNIT_ASSERT_GE(test, isis_spf(&m->graph, &input, &m->tree), 0);

		all_pairs(m);
		for (i = 0; i < VERTICES; i++)
			shared += check_vertex(test, m, &input, i) > 1;
	}
	KUNIT_EXPECT_GT(test, shared, 100);
}

static void agrees_with_brute_force(struct kunit *test)
{
	run_rounds(test, false);
}

static void agrees_with_brute_force_in_a_proxied_area(struct kunit *test)
{
	run_rounds(test, true);
}

/* RFC 5305 3 */
static void a_path_metric_saturates(struct kunit *test)
{
	const struct isis_seed seed = { 0, ISIS_PATH_METRIC_MAX - 5, 0 };
	const struct isis_query input = { ISIS_NO_VERTEX, .max_distance = ISIS_PATH_METRIC_MAX,
					  .seeds = &seed, .seed_count = 1, .hop_count = 1 };
	struct model *m = test->priv;
	u32 i;

	for (i = 0; i < 3; i++) {
		m->metric[i][i + 1] = ISIS_LINK_METRIC_MAX - 2;
		m->metric[i + 1][i] = 1;
	}
	for (i = 0; i < 4; i++)
		advertise(test, m, i);
	KUNIT_ASSERT_GE(test, isis_spf(&m->graph, &input, &m->tree), 0);
	KUNIT_EXPECT_EQ(test, m->tree.paths[3].distance, ISIS_PATH_METRIC_MAX);
}

static u32 distance_by(struct kunit *test, struct isis_query query, u32 vertex)
{
	struct model *m = test->priv;

	query.max_distance = ISIS_PATH_METRIC_MAX;
	KUNIT_ASSERT_GE(test, isis_spf(&m->graph, &query, &m->tree), 0);
	return isis_tree_distance(&m->tree, vertex);
}

static void check_rooted(struct kunit *test, struct model *m, u32 root, enum isis_direction way)
{
	u32 vertex;
	u64 cost;

	KUNIT_ASSERT_EQ(test, distance_by(test, (struct isis_query){ root, way }, root), 0);
	for (vertex = 0; vertex < VERTICES; vertex++) {
		if (vertex == root)
			continue;
		cost = way == ISIS_FROM_ROOT ? m->cost[root][vertex] : m->cost[vertex][root];
		KUNIT_ASSERT_EQ(test, isis_tree_distance(&m->tree, vertex),
				cost == NO_PATH ? ISIS_UNREACHABLE : (u32)(cost >> 32));
	}
}

static void any_root_in_either_direction(struct kunit *test)
{
	struct model *m = test->priv;
	u32 round, i, reached = 0;

	for (round = 0; round < 100; round++) {
		for (i = 0; i < 4; i++)
			change_link(test, m);
		all_pairs(m);
		check_rooted(test, m, below(m, VERTICES), ISIS_FROM_ROOT);
		check_rooted(test, m, below(m, VERTICES), ISIS_TO_ROOT);
		reached += isis_tree_distance(&m->tree, round % VERTICES) != ISIS_UNREACHABLE;
	}
	KUNIT_EXPECT_GT(test, reached, 50);
}

/* 0 - 1 - 2 at 10 a link, and 0 - 3 - 2 at 30. The way back costs 1 more a link. */
static void make_square(struct kunit *test, struct model *m)
{
	static const u8 links[][3] = { { 0, 1, 10 }, { 1, 2, 10 }, { 0, 3, 30 }, { 3, 2, 30 } };
	u32 i;

	for (i = 0; i < ARRAY_SIZE(links); i++) {
		m->metric[links[i][0]][links[i][1]] = links[i][2];
		m->metric[links[i][1]][links[i][0]] = links[i][2] + 1;
	}
	for (i = 0; i < 4; i++)
		advertise(test, m, i);
}

static bool is_cheap_from_0(const struct isis_query *query, u32 from, const struct isis_edge *edge)
{
	return !from && edge->admin_group != DEARER_LINK;
}

static void exclusions_and_other_metrics(struct kunit *test)
{
	const unsigned long vertex_1 = BIT(1);
	struct model *m = test->priv;
	struct isis_query query = {};

	make_square(test, m);
	KUNIT_EXPECT_EQ(test, distance_by(test, query, 2), 20);
	/* The first hop is the root's first edge: the cheaper of the two to vertex 1. */
	KUNIT_EXPECT_EQ(test, *isis_tree_hops(&m->tree, 2), BIT(0));

	query.excludes = is_cheap_from_0;
	KUNIT_EXPECT_EQ(test, distance_by(test, query, 2), 21);
	KUNIT_EXPECT_EQ(test, *isis_tree_hops(&m->tree, 2), BIT(1));
	query.root = 2;
	query.direction = ISIS_TO_ROOT;
	KUNIT_EXPECT_EQ(test, distance_by(test, query, 0), 21);

	KUNIT_EXPECT_EQ(test, distance_by(test, (struct isis_query){ .excluded = &vertex_1 }, 2),
			60);
	query = (struct isis_query){ .metric = ISIS_EDGE_DELAY };
	KUNIT_EXPECT_EQ(test, distance_by(test, query, 2), 34);
	query.metric = ISIS_EDGE_TE;
	KUNIT_EXPECT_EQ(test, distance_by(test, query, 2), ISIS_UNREACHABLE);

	/* An overloaded root starts and ends paths, but none crosses it. */
	m->graph.vertices[1].overloaded = true;
	KUNIT_EXPECT_EQ(test, distance_by(test, (struct isis_query){ 1 }, 2), 10);
	KUNIT_EXPECT_EQ(test, distance_by(test, (struct isis_query){ 0, ISIS_TO_ROOT }, 2), 62);
}

static void a_run_leaves_other_trees_alone(struct kunit *test)
{
	const struct isis_query query = { 0, .max_distance = ISIS_PATH_METRIC_MAX };
	struct model *m = test->priv;
	struct isis_tree first = {};

	make_square(test, m);
	KUNIT_EXPECT_GE(test, isis_spf(&m->graph, &query, &first), 0);
	KUNIT_EXPECT_EQ(test, distance_by(test, (struct isis_query){ 3 }, 2), 30);
	KUNIT_EXPECT_EQ(test, isis_tree_distance(&first, 2), 20);
	isis_tree_clear(&first);
}

static void only_the_cheapest_parallel_link_moves_paths(struct kunit *test)
{
	struct model *m = test->priv;
	const struct isis_vertex *vertex = &m->graph.vertices[0];
	struct isis_edge edges[4];

	make_square(test, m);
	KUNIT_ASSERT_EQ(test, vertex->edge_count, ARRAY_SIZE(edges));
	memcpy(edges, vertex->edges, sizeof(edges));
	KUNIT_EXPECT_TRUE(test, isis_vertex_has_edges(vertex, edges, 4));

	edges[0].metric[ISIS_EDGE_DELAY] = 5;
	edges[1].metric[ISIS_EDGE_IGP]++;
	KUNIT_EXPECT_FALSE(test, isis_vertex_has_edges(vertex, edges, 4));
	KUNIT_EXPECT_TRUE(test, isis_vertex_has_cheapest(vertex, edges, 4));
	KUNIT_EXPECT_TRUE(test, isis_vertex_has_cheapest(vertex, edges, 3));
	KUNIT_EXPECT_FALSE(test, isis_vertex_has_cheapest(vertex, edges, 2));
	edges[2].metric[ISIS_EDGE_IGP]--;
	KUNIT_EXPECT_FALSE(test, isis_vertex_has_cheapest(vertex, edges, 4));
}

static int model_init(struct kunit *test)
{
	struct model *m = kunit_kzalloc(test, sizeof(*m), GFP_KERNEL);
	u32 i;

	test->priv = m;
	if (!m || !isis_graph_reserve(&m->graph, VERTICES - 1))
		return -ENOMEM;
	prandom_seed_state(&m->rnd, 10589);
	memset(m->metric, 0xff, sizeof(m->metric));
	for (i = 0; i < VERTICES; i++)
		isis_graph_reset_vertex(&m->graph, i, id_of(i));
	return 0;
}

static void model_exit(struct kunit *test)
{
	struct model *m = test->priv;

	if (!m)
		return;
	isis_graph_destroy(&m->graph);
	isis_tree_clear(&m->tree);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(agrees_with_brute_force),
	KUNIT_CASE(agrees_with_brute_force_in_a_proxied_area),
	KUNIT_CASE(a_path_metric_saturates),
	KUNIT_CASE(any_root_in_either_direction),
	KUNIT_CASE(exclusions_and_other_metrics),
	KUNIT_CASE(a_run_leaves_other_trees_alone),
	KUNIT_CASE(only_the_cheapest_parallel_link_moves_paths),
	{}
};

static struct kunit_suite spf_suite = {
	.name = "isis-spf",
	.init = model_init,
	.exit = model_exit,
	.test_cases = cases,
};

kunit_test_suite(spf_suite);
