// SPDX-License-Identifier: GPL-2.0
/* The state machines: handshake, election, SPF back-off, and the pace of flooding. */
#include <kunit/test.h>

#include "circuit/internal.h"
#include "lsdb/pace.h"
#include "topology/backoff.h"

static ktime_t at(u32 ms)
{
	return ms_to_ktime(100000 + ms);
}

/* The table of RFC 5303 3.2. */
static void three_way_handshake(struct kunit *test)
{
	static const enum isis_adj_state table[][3] = {
		{ ISIS_ADJ_DOWN, ISIS_ADJ_DOWN, ISIS_ADJ_INIT },
		{ ISIS_ADJ_DOWN, ISIS_ADJ_INIT, ISIS_ADJ_UP },
		{ ISIS_ADJ_DOWN, ISIS_ADJ_UP, ISIS_ADJ_DOWN },
		{ ISIS_ADJ_INIT, ISIS_ADJ_DOWN, ISIS_ADJ_INIT },
		{ ISIS_ADJ_INIT, ISIS_ADJ_INIT, ISIS_ADJ_UP },
		{ ISIS_ADJ_INIT, ISIS_ADJ_UP, ISIS_ADJ_UP },
		{ ISIS_ADJ_UP, ISIS_ADJ_DOWN, ISIS_ADJ_INIT },
		{ ISIS_ADJ_UP, ISIS_ADJ_INIT, ISIS_ADJ_UP },
		{ ISIS_ADJ_UP, ISIS_ADJ_UP, ISIS_ADJ_UP },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(table); i++)
		KUNIT_EXPECT_EQ(test, isis_three_way_next(table[i][0], table[i][1]), table[i][2]);
}

static void priority_and_then_address_elect(struct kunit *test)
{
	static const u8 low[] = { 2, 0, 0, 0, 0, 0xff }, high[] = { 2, 0, 0, 0, 1, 0 };

	KUNIT_EXPECT_TRUE(test, isis_lan_outranks(65, low, 64, high));
	KUNIT_EXPECT_FALSE(test, isis_lan_outranks(0, high, 1, low));
	KUNIT_EXPECT_TRUE(test, isis_lan_outranks(64, high, 64, low));
	KUNIT_EXPECT_FALSE(test, isis_lan_outranks(64, low, 64, high));
}

/* RFC 8405 5.4 */
static void spf_back_off(struct kunit *test)
{
	static const struct isis_spf_delays delays = { 1, 20, 300, 500, 1000 };
	struct isis_backoff backoff = {};

	KUNIT_EXPECT_EQ(test, isis_backoff_state(&backoff, at(0)), ISIS_SPF_QUIET);
	KUNIT_EXPECT_EQ(test, isis_backoff_event(&backoff, &delays, at(0)), 1);
	KUNIT_EXPECT_EQ(test, isis_backoff_event(&backoff, &delays, at(499)), 20);
	KUNIT_EXPECT_EQ(test, isis_backoff_state(&backoff, at(500)), ISIS_SPF_LONG_WAIT);
	/* Each event starts the hold-down again, and none the time to learn. */
	KUNIT_EXPECT_EQ(test, isis_backoff_event(&backoff, &delays, at(1498)), 300);
	KUNIT_EXPECT_EQ(test, isis_backoff_state(&backoff, at(2497)), ISIS_SPF_LONG_WAIT);
	KUNIT_EXPECT_EQ(test, isis_backoff_event(&backoff, &delays, at(2498)), 1);
	KUNIT_EXPECT_EQ(test, isis_backoff_state(&backoff, at(2499)), ISIS_SPF_SHORT_WAIT);
}

static void bucket_gives_a_burst_and_then_a_rate(struct kunit *test)
{
	ktime_t bucket = 0;
	int i;

	for (i = 0; i < 3; i++)
		KUNIT_EXPECT_EQ(test, isis_bucket_take(&bucket, at(0), 3, 100), 0);
	KUNIT_EXPECT_EQ(test, isis_bucket_take(&bucket, at(40), 3, 100), ms_to_ktime(60));
	KUNIT_EXPECT_EQ(test, isis_bucket_take(&bucket, at(100), 3, 100), 0);
	KUNIT_EXPECT_EQ(test, isis_bucket_take(&bucket, at(100), 3, 100), ms_to_ktime(100));
}

static u32 send_all(struct isis_pace *pace, ktime_t now)
{
	u32 sent;

	for (sent = 0; sent < 10000 && !ktime_after(isis_pace_next(pace), now); sent++)
		isis_pace_sent(pace, now);
	return sent;
}

static struct isis_pace pace_of(struct isis_flood_params params)
{
	struct isis_pace pace = {};

	isis_pace_reset(&pace);
	isis_pace_configure(&pace, &params);
	return pace;
}

/* RFC 9681 6.2.1.1 */
static void rate_follows_burst_and_interval(struct kunit *test)
{
	struct isis_pace pace = pace_of((struct isis_flood_params){ 10, 2000 });

	KUNIT_EXPECT_EQ(test, send_all(&pace, at(0)), 10);
	KUNIT_EXPECT_EQ(test, send_all(&pace, at(1)), 0);
	KUNIT_EXPECT_EQ(test, send_all(&pace, at(6)), 3);
	KUNIT_EXPECT_EQ(test, send_all(&pace, at(5000)), 10);
}

/* One round trip, with the window kept full. Returns how many LSPs are in flight after it. */
static u32 round_trip(struct isis_pace *pace, ktime_t now)
{
	u32 acks = pace->in_flight;

	while (acks--) {
		isis_pace_acked(pace, now, 1);
		send_all(pace, now);
	}
	return pace->in_flight;
}

/* RFC 9681 6.2.2 */
static void congestion_window_grows_and_collapses(struct kunit *test)
{
	struct isis_pace pace = pace_of((struct isis_flood_params){ 1000, 0, 9, 100, 100 });

	KUNIT_EXPECT_EQ(test, send_all(&pace, at(0)), 10);
	KUNIT_EXPECT_EQ(test, round_trip(&pace, at(1)), 20);
	KUNIT_EXPECT_EQ(test, round_trip(&pace, at(2)), 40);
	KUNIT_EXPECT_EQ(test, round_trip(&pace, at(3)), 80);
	KUNIT_EXPECT_EQ(test, round_trip(&pace, at(4)), 100);

	/* Silence for longer than the neighbour may take is the signal. */
	KUNIT_EXPECT_EQ(test, send_all(&pace, at(100)), 0);
	KUNIT_EXPECT_EQ(test, send_all(&pace, at(110)), 10);
	KUNIT_EXPECT_EQ(test, round_trip(&pace, at(111)), 20);
	KUNIT_EXPECT_EQ(test, round_trip(&pace, at(112)), 40);
	/* Past half of what it was, it grows by one in each round trip. */
	KUNIT_EXPECT_EQ(test, round_trip(&pace, at(113)), 50);
	KUNIT_EXPECT_EQ(test, round_trip(&pace, at(114)), 51);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(three_way_handshake),
	KUNIT_CASE(priority_and_then_address_elect),
	KUNIT_CASE(spf_back_off),
	KUNIT_CASE(bucket_gives_a_burst_and_then_a_rate),
	KUNIT_CASE(rate_follows_burst_and_interval),
	KUNIT_CASE(congestion_window_grows_and_collapses),
	{}
};

static struct kunit_suite machine_suite = { .name = "isis-machines", .test_cases = cases };
kunit_test_suite(machine_suite);
