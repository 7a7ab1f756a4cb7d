// SPDX-License-Identifier: GPL-2.0
/* How entries are spread over fragments. */
#include <kunit/test.h>
#include <linux/prandom.h>

#include "lspset/lspset.h"

#define ROOM 200

struct fixture {
	struct isis_core core;
	struct isis_lsdb db;
	struct isis_lspset set;
	u8 value[ROOM];
	u8 bytes[ROOM];
};

static void put(struct kunit *test, u32 key, enum isis_rank rank, u8 type, size_t len)
{
	struct fixture *f = test->priv;
	const struct isis_entry entry = {
		.key = isis_cursor_of(&key, sizeof(key)),
		.rank = rank,
		.type = type,
		.mt_id = type == ISIS_TLV_MT_IPV6_REACH ? ISIS_MT_IPV6 : 0,
		.value = isis_cursor_of(f->value, len),
	};

	KUNIT_ASSERT_TRUE(test, isis_lspset_put(&f->set, &entry));
}

static void del(struct kunit *test, u32 key)
{
	struct fixture *f = test->priv;

	isis_lspset_del(&f->set, ISIS_SECTION_DESCRIPTION, isis_cursor_of(&key, sizeof(key)));
}

/* Checks each fragment that would be reissued, and returns their number. */
static u32 place(struct kunit *test)
{
	struct fixture *f = test->priv;
	u32 number, count = 0;
	struct isis_writer w;

	KUNIT_ASSERT_TRUE(test, isis_lspset_place(&f->set));
	for_each_set_bit(number, f->set.dirty, ISIS_MAX_FRAGMENTS) {
		w = isis_writer_of(f->bytes, ROOM);
		isis_own_lsp_put_tlvs(f->set.fragments[number], &w);
		KUNIT_ASSERT_FALSE(test, w.overflow);
		KUNIT_ASSERT_EQ(test, w.len, f->set.fragments[number]->size);
		KUNIT_ASSERT_TRUE(test, isis_tlvs_well_framed(isis_cursor_of(w.data, w.len)));
		count++;
	}
	bitmap_zero(f->set.dirty, ISIS_MAX_FRAGMENTS);
	return count;
}

static void one_change_reissues_one_fragment(struct kunit *test)
{
	struct fixture *f = test->priv;
	u32 key;

	for (key = 0; key < 1000; key++)
		put(test, key, ISIS_RANK_OTHER, ISIS_TLV_EXT_IP_REACH, 9);
	KUNIT_EXPECT_GT(test, place(test), 40);

	put(test, 500, ISIS_RANK_OTHER, ISIS_TLV_EXT_IP_REACH, 9);
	KUNIT_EXPECT_EQ(test, place(test), 0);
	f->value[0]++;
	put(test, 500, ISIS_RANK_OTHER, ISIS_TLV_EXT_IP_REACH, 9);
	KUNIT_EXPECT_EQ(test, place(test), 1);
	del(test, 3);
	KUNIT_EXPECT_EQ(test, place(test), 1);
	/* What takes another's place goes where that one was. */
	del(test, 700);
	put(test, 2000, ISIS_RANK_OTHER, ISIS_TLV_EXT_IP_REACH, 9);
	KUNIT_EXPECT_EQ(test, place(test), 1);
}

static void links_push_prefixes_out_of_full_fragments(struct kunit *test)
{
	struct fixture *f = test->priv;
	u32 key;

	for (key = 0; key < 600; key++)
		put(test, key, ISIS_RANK_OTHER, ISIS_TLV_EXT_IP_REACH, 96);
	place(test);
	KUNIT_EXPECT_EQ(test, f->set.waiting_count, 600 - 2 * ISIS_MAX_FRAGMENTS);

	put(test, 1000, ISIS_RANK_LINK, ISIS_TLV_EXT_IS_REACH, 11);
	put(test, 1001, ISIS_RANK_FIRST, 0, 100);
	place(test);
	KUNIT_EXPECT_TRUE(test, list_empty(&f->set.waiting[ISIS_RANK_FIRST]));
	KUNIT_EXPECT_TRUE(test, list_empty(&f->set.waiting[ISIS_RANK_LINK]));

	for (key = 0; key < 200; key++)
		del(test, key);
	place(test);
	KUNIT_EXPECT_EQ(test, f->set.waiting_count, 0);
}

static void no_fragment_outgrows_its_room(struct kunit *test)
{
	static const u8 types[] = { ISIS_TLV_IS_REACH, ISIS_TLV_EXT_IP_REACH,
				    ISIS_TLV_MT_IPV6_REACH };
	struct rnd_state rnd;
	u32 round, random;

	prandom_seed_state(&rnd, 1195);
	for (round = 0; round < 5000; round++) {
		random = prandom_u32_state(&rnd);
		if (random % 4)
			put(test, (random >> 2) % 300, 1 + (random >> 12) % 3,
			    types[(random >> 16) % 3], 1 + (random >> 20) % 60);
		else
			del(test, (random >> 2) % 300);
		if (round % 7 == 0)
			place(test);
	}
}

static int fixture_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);

	test->priv = f;
	if (!f)
		return -ENOMEM;
	isis_loop_init(&f->core.loop, NULL);
	f->db.core = &f->core;
	isis_lspset_init(&f->set, &f->db, 0, NULL);
	isis_lspset_configure(&f->set, 0, ROOM);
	return 0;
}

static void fixture_exit(struct kunit *test)
{
	struct fixture *f = test->priv;

	if (!f)
		return;
	isis_loop_lock(&f->core.loop);
	isis_lspset_clear(&f->set);
	isis_loop_unlock(&f->core.loop);
	isis_loop_destroy(&f->core.loop);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(one_change_reissues_one_fragment),
	KUNIT_CASE(links_push_prefixes_out_of_full_fragments),
	KUNIT_CASE(no_fragment_outgrows_its_room),
	{}
};

static struct kunit_suite lspset_suite = {
	.name = "isis-lspset",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = cases,
};

kunit_test_suite(lspset_suite);
