// SPDX-License-Identifier: GPL-2.0
/* SPF against a brute-force reference, on seeded random graphs that keep changing. */
#include <kunit/test.h>
#include <linux/prandom.h>

#include "spf/graph.h"
#include "wire/reach.h"

#define VERTICES	40
#define SEEDS_MAX	70	/* more than one word of first hops */
#define NO_LINK		U32_MAX
#define NO_PATH		U64_MAX

struct model {
	struct rnd_state rnd;
	struct isis_graph graph;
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

/* Each link is given twice, the second time with a higher metric, and in the wrong order. */
static void advertise(struct kunit *test, struct model *m, u32 vertex)
{
	struct isis_edge *edges = kvcalloc(2 * VERTICES, sizeof(*edges), GFP_KERNEL);
	u32 count = 0, to = VERTICES, metric;

	KUNIT_ASSERT_NOT_NULL(test, edges);
	while (to--) {
		metric = m->metric[vertex][to];
		if (metric == NO_LINK)
			continue;
		edges[count++] = (struct isis_edge){ id_of(to), metric, to };
		edges[count++] = (struct isis_edge){ id_of(to), metric + 1, to };
	}
	isis_graph_set_edges(&m->graph, vertex, edges, isis_edges_normalize(edges, count));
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
							v[a].inside && v[b].inside);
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
static u32 check_vertex(struct kunit *test, struct model *m, const struct isis_spf_input *input,
			u32 vertex)
{
	const struct isis_vertex *v = &m->graph.vertices[vertex];
	const unsigned long *hops = isis_graph_hops(&m->graph, vertex);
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
	struct isis_spf_input input = {};
	struct model *m = test->priv;
	u32 round, i, shared = 0;

	for (round = 0; round < 300; round++) {
		for (i = 0; i < 4; i++)
			change_link(test, m);
		m->graph.vertices[below(m, VERTICES)].overloaded = !below(m, 8);
		m->graph.vertices[below(m, VERTICES)].inside = proxied && below(m, 2);

		input.seeds = m->seeds;
		input.seed_count = 1 + below(m, round % 10 ? 4 : SEEDS_MAX);
		input.hop_count = input.seed_count;
		input.max_distance = round % 7 ? ISIS_PATH_METRIC_MAX : 6;
		for (i = 0; i < input.seed_count; i++)
			m->seeds[i] = (struct isis_seed){ below(m, VERTICES), 1 + below(m, 3), i,
							  proxied && below(m, 2) };
		KUNIT_ASSERT_TRUE(test, isis_spf_reserve(&m->graph, input.hop_count));
		isis_spf(&m->graph, &input);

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
	const struct isis_spf_input input = { &seed, 1, 1, ISIS_PATH_METRIC_MAX };
	struct model *m = test->priv;
	u32 i;

	for (i = 0; i < 3; i++) {
		m->metric[i][i + 1] = ISIS_LINK_METRIC_MAX - 2;
		m->metric[i + 1][i] = 1;
	}
	for (i = 0; i < 4; i++)
		advertise(test, m, i);
	KUNIT_ASSERT_TRUE(test, isis_spf_reserve(&m->graph, 1));
	isis_spf(&m->graph, &input);
	KUNIT_EXPECT_EQ(test, m->graph.vertices[3].distance, ISIS_PATH_METRIC_MAX);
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

	if (m)
		isis_graph_destroy(&m->graph);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(agrees_with_brute_force),
	KUNIT_CASE(agrees_with_brute_force_in_a_proxied_area),
	KUNIT_CASE(a_path_metric_saturates),
	{}
};

static struct kunit_suite spf_suite = {
	.name = "isis-spf",
	.init = model_init,
	.exit = model_exit,
	.test_cases = cases,
};

kunit_test_suite(spf_suite);
