// SPDX-License-Identifier: GPL-2.0
/* The election of an area leader, from censuses that a case makes up. */
#include <kunit/test.h>

#include "proxy/election.h"

#define SELF		0x10000
#define OTHER		0x20000
#define PROXY_ID	0xaa0000

struct rig {
	struct isis_election election;
	struct isis_census census;
	ktime_t now;
};

/* Steps now, and then whenever the election asks for it, as the timer would. */
static void run(struct rig *rig, u32 ms)
{
	ktime_t end = ktime_add_ms(rig->now, ms), next;

	while ((next = isis_election_step(&rig->election, &rig->census, rig->now)) <= end) {
		rig->census.grown = false;
		rig->now = next;
	}
	rig->census.grown = false;
	rig->now = end;
}

#define EXPECT_AFTER(ms, wanted, id) expect_after(test, ms, ISIS_ELECTION_##wanted, id, __LINE__)

static void expect_after(struct kunit *test, u32 ms, enum isis_election_state state, u64 id,
			 int line)
{
	struct rig *rig = test->priv;

	run(rig, ms);
	KUNIT_EXPECT_EQ_MSG(test, rig->election.state, state, "line %d", line);
	KUNIT_EXPECT_EQ_MSG(test, rig->election.in_use.system_id, id, "line %d", line);
}

static void add_rival(struct rig *rig, u8 priority)
{
	rig->census.best_other = (struct isis_candidate){ OTHER, priority, { PROXY_ID } };
	rig->census.others_offer = true;
}

static void a_candidate_leads_once_the_databases_are_still(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig->census.behind = true;
	EXPECT_AFTER(5000, SYNCING, 0);
	rig->census.behind = false;
	rig->census.last_received = rig->now;
	EXPECT_AFTER(400, SYNCING, 0);
	EXPECT_AFTER(200, ELECTED, PROXY_ID);
	EXPECT_AFTER(500, LEADER, PROXY_ID);
}

static void endless_churn_does_not_keep_it_from_leading(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig->census.behind = true;
	EXPECT_AFTER(20000, LEADER, PROXY_ID);
}

static void priority_and_then_id_decide(struct kunit *test)
{
	struct rig *rig = test->priv;

	add_rival(rig, 63);
	EXPECT_AFTER(2000, LEADER, PROXY_ID);
	add_rival(rig, 64);
	EXPECT_AFTER(0, FOLLOWER, PROXY_ID);
	KUNIT_EXPECT_EQ(test, rig->election.leader, OTHER);
	rig->census.best_other = (struct isis_candidate){};
	EXPECT_AFTER(0, ELECTED, PROXY_ID);
	EXPECT_AFTER(500, LEADER, PROXY_ID);
}

static void a_lone_leader_stands_down_and_syncs_before_it_returns(struct kunit *test)
{
	struct rig *rig = test->priv;

	EXPECT_AFTER(2000, LEADER, PROXY_ID);
	rig->census.alone = true;
	EXPECT_AFTER(900, ELECTED, PROXY_ID);
	EXPECT_AFTER(100, ISOLATED, 0);
	EXPECT_AFTER(600000, ISOLATED, 0);

	rig->census.alone = false;
	add_rival(rig, 1);
	EXPECT_AFTER(0, SYNCING, PROXY_ID);
	KUNIT_EXPECT_EQ(test, rig->election.leader, OTHER);
	EXPECT_AFTER(1000, LEADER, PROXY_ID);

	rig->census.alone = true;
	rig->census.adjacent = false;
	EXPECT_AFTER(0, ISOLATED, 0);
}

static void a_part_without_a_boundary_issues_nothing(struct kunit *test)
{
	struct rig *rig = test->priv;

	EXPECT_AFTER(2000, LEADER, PROXY_ID);
	rig->census.walled_in = true;
	EXPECT_AFTER(60000, ELECTED, PROXY_ID);
	rig->census.walled_in = false;
	rig->census.grown = true;
	EXPECT_AFTER(0, SYNCING, PROXY_ID);
	EXPECT_AFTER(1000, LEADER, PROXY_ID);
}

static void an_unprepared_router_stops_only_a_strict_proxy(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig->census.incomplete = true;
	EXPECT_AFTER(60000, FOLLOWER, 0);
	rig->census.incomplete = false;
	EXPECT_AFTER(500, LEADER, PROXY_ID);
	rig->census.incomplete = true;
	EXPECT_AFTER(60000, LEADER, PROXY_ID);
	rig->census.must_stop = true;
	EXPECT_AFTER(9900, LEADER, PROXY_ID);
	EXPECT_AFTER(100, FOLLOWER, 0);
}

static void an_id_outlives_a_lost_leader_but_not_a_withdrawal(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig->census.self.offer.system_id = 0;
	add_rival(rig, 1);
	EXPECT_AFTER(2000, FOLLOWER, PROXY_ID);
	rig->census.best_other.offer.system_id = 0;
	EXPECT_AFTER(0, FOLLOWER, 0);

	add_rival(rig, 1);
	EXPECT_AFTER(0, FOLLOWER, PROXY_ID);
	rig->census.best_other = (struct isis_candidate){};
	EXPECT_AFTER(9900, FOLLOWER, PROXY_ID);
	EXPECT_AFTER(100, FOLLOWER, 0);
}

static u32 strikes_until_standby(struct rig *rig)
{
	u32 strikes;

	rig->census.proxy_lsp_lives = true;
	for (strikes = 0; strikes < 10 && rig->election.state == ISIS_ELECTION_LEADER; strikes++) {
		isis_election_contested(&rig->election, rig->now);
		run(rig, 1000);
	}
	return strikes;
}

static void the_smaller_part_gives_way_first(struct kunit *test)
{
	struct rig *rig = test->priv;

	EXPECT_AFTER(2000, LEADER, PROXY_ID);
	KUNIT_EXPECT_EQ(test, strikes_until_standby(rig), 4);
	EXPECT_AFTER(600000, STANDBY, 0);

	rig->census.grown = true;
	rig->census.outnumbered = true;
	EXPECT_AFTER(1000, LEADER, PROXY_ID);
	KUNIT_EXPECT_EQ(test, strikes_until_standby(rig), 2);

	/* The rival's Proxy LSP ages out here, and one sign of life ends the new try. */
	rig->census.proxy_lsp_lives = false;
	EXPECT_AFTER(1000, LEADER, PROXY_ID);
	KUNIT_EXPECT_EQ(test, strikes_until_standby(rig), 1);
	EXPECT_AFTER(1190000, STANDBY, 0);
	EXPECT_AFTER(11000, LEADER, PROXY_ID);
}

static void rare_rivals_are_forgotten(struct kunit *test)
{
	struct rig *rig = test->priv;
	int i;

	rig->census.proxy_lsp_lives = true;
	rig->census.outnumbered = true;
	for (i = 0; i < 10; i++) {
		EXPECT_AFTER(61000, LEADER, PROXY_ID);
		isis_election_contested(&rig->election, rig->now);
	}
	rig->census.on = false;
	EXPECT_AFTER(0, OFF, 0);
}

static int rig_init(struct kunit *test)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	if (!rig)
		return -ENOMEM;
	rig->census = (struct isis_census){ true, { SELF, 64, { PROXY_ID } }, .adjacent = true };
	rig->now = ktime_set(1000, 0);
	test->priv = rig;
	return 0;
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_candidate_leads_once_the_databases_are_still),
	KUNIT_CASE(endless_churn_does_not_keep_it_from_leading),
	KUNIT_CASE(priority_and_then_id_decide),
	KUNIT_CASE(a_lone_leader_stands_down_and_syncs_before_it_returns),
	KUNIT_CASE(a_part_without_a_boundary_issues_nothing),
	KUNIT_CASE(an_unprepared_router_stops_only_a_strict_proxy),
	KUNIT_CASE(an_id_outlives_a_lost_leader_but_not_a_withdrawal),
	KUNIT_CASE(the_smaller_part_gives_way_first),
	KUNIT_CASE(rare_rivals_are_forgotten),
	{}
};

static struct kunit_suite election_suite = {
	.name = "isis-election",
	.init = rig_init,
	.test_cases = cases,
};

kunit_test_suite(election_suite);
