// SPDX-License-Identifier: GPL-2.0
/* The wire codec, against bytes worked out from the standards. */
#include <kunit/test.h>
#include <linux/prandom.h>

#include "wire/checksum.h"
#include "wire/hello.h"
#include "wire/pdu.h"
#include "wire/reach.h"
#include "wire/sr.h"
#include "wire/te.h"

#define SYSTEM_ID	0x1921680010010000ULL
#define BYTES(...)	isis_cursor_of((const u8[]){ __VA_ARGS__ }, sizeof((u8[]){ __VA_ARGS__ }))

static struct isis_writer writer(struct kunit *test, size_t size)
{
	u8 *bytes = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, bytes);
	return isis_writer_of(bytes, size);
}

static struct isis_cursor written(const struct isis_writer *w)
{
	return isis_cursor_of(w->data, w->len);
}

static void expect_bytes(struct kunit *test, const struct isis_writer *w, struct isis_cursor wanted)
{
	KUNIT_ASSERT_EQ(test, w->len, wanted.left);
	KUNIT_EXPECT_MEMEQ(test, w->data, wanted.pos, wanted.left);
}

static void cursor_and_writer_stop_at_their_ends(struct kunit *test)
{
	struct isis_cursor c = BYTES(1, 2, 3), part;
	struct isis_writer w = writer(test, 3);
	u32 value;

	KUNIT_EXPECT_FALSE(test, isis_cursor_u32(&c, &value));
	KUNIT_EXPECT_FALSE(test, isis_cursor_take(&c, SIZE_MAX, &part));
	KUNIT_ASSERT_TRUE(test, isis_cursor_u24(&c, &value));
	KUNIT_EXPECT_EQ(test, value, 0x010203);

	isis_put_u16(&w, 0x0102);
	isis_put_u16(&w, 0x0304);
	isis_put_u8(&w, 5);
	KUNIT_EXPECT_TRUE(test, w.overflow);
	expect_bytes(test, &w, BYTES(1, 2));
}

/* ISO 8473 6.11, as it is defined: both sums are 0 modulo 255. */
static bool sums_vanish(const u8 *data, size_t len)
{
	u64 plain = 0, weighted = 0;
	size_t i;

	for (i = 0; i < len; i++) {
		plain += data[i];
		weighted += (u64)(len - i) * data[i];
	}
	return !do_div(plain, 255) && !do_div(weighted, 255);
}

static void checksum_meets_its_definition(struct kunit *test)
{
	struct isis_writer w = writer(test, 20000);
	size_t len, offset;
	struct rnd_state rnd;
	int round;
	u16 sum;

	prandom_seed_state(&rnd, 8473);
	for (round = 0; round < 300; round++) {
		len = 2 + prandom_u32_state(&rnd) % (round < 290 ? 600 : w.size - 2);
		offset = prandom_u32_state(&rnd) % (len - 1);
		prandom_bytes_state(&rnd, w.data, len);
		if (round % 10 == 9)
			memset(w.data, round & 16 ? 0 : 0xff, len);
		w.len = len;
		isis_patch_uint(&w, offset, 2, 0);
		sum = isis_checksum_make(written(&w), offset);
		isis_patch_uint(&w, offset, 2, sum);

		KUNIT_ASSERT_TRUE(test, sum >> 8 && sum & 0xff);
		KUNIT_ASSERT_TRUE(test, sums_vanish(w.data, len));
		KUNIT_ASSERT_TRUE(test, isis_checksum_ok(written(&w)));
		w.data[prandom_u32_state(&rnd) % len] ^= 0x10;
		KUNIT_ASSERT_FALSE(test, isis_checksum_ok(written(&w)));
	}
}

static struct isis_pdu sample_pdu(enum isis_pdu_kind kind, enum isis_level level)
{
	struct isis_pdu pdu = { .kind = kind, .level = level };

	if (kind == ISIS_PDU_LSP) {
		pdu.lsp.entry = (struct isis_lsp_entry){ SYSTEM_ID | 0x0102, 7, 1200 };
	} else if (kind <= ISIS_PDU_P2P_HELLO) {
		pdu.hello.source = SYSTEM_ID;
		pdu.hello.hold_time = 30;
		pdu.hello.circuit_type = ISIS_LEVELS_1_2;
	} else {
		pdu.snp.source = SYSTEM_ID;
	}
	return pdu;
}

/* Each prefix is parsed from a buffer of just its size, where KASAN sees any overrun. */
static void check_pdu(struct kunit *test, struct isis_pdu made, u8 type)
{
	struct isis_writer w = writer(test, 64);
	struct isis_pdu pdu;
	size_t len;
	u8 *copy;

	isis_pdu_begin(&w, &made);
	isis_put_tlv(&w, ISIS_TLV_HOSTNAME, "name", 4);
	isis_pdu_end(&w, &made);
	KUNIT_ASSERT_EQ(test, isis_pdu_parse(isis_cursor_of(w.data, w.size), &pdu), ISIS_DROP_NONE);
	KUNIT_EXPECT_EQ(test, pdu.type, type);
	KUNIT_EXPECT_EQ(test, pdu.kind, made.kind);
	KUNIT_EXPECT_EQ(test, pdu.whole.left, w.len);
	KUNIT_EXPECT_TRUE(test, isis_cursor_equal(pdu.tlvs, BYTES(137, 4, 'n', 'a', 'm', 'e')));
	KUNIT_EXPECT_MEMEQ(test, &pdu.hello, &made.hello, sizeof(pdu.hello));

	for (len = 1; len < w.len; len++) {
		copy = kunit_kmalloc(test, len, GFP_KERNEL);
		KUNIT_ASSERT_NOT_NULL(test, copy);
		memcpy(copy, w.data, len);
		KUNIT_EXPECT_EQ(test, isis_pdu_parse(isis_cursor_of(copy, len), &pdu),
				ISIS_DROP_TRUNCATED);
	}
}

static void all_nine_pdus_survive_and_no_part_of_one(struct kunit *test)
{
	check_pdu(test, sample_pdu(ISIS_PDU_LAN_HELLO, ISIS_L1), 15);
	check_pdu(test, sample_pdu(ISIS_PDU_LAN_HELLO, ISIS_L2), 16);
	check_pdu(test, sample_pdu(ISIS_PDU_P2P_HELLO, ISIS_L1), 17);
	check_pdu(test, sample_pdu(ISIS_PDU_LSP, ISIS_L1), 18);
	check_pdu(test, sample_pdu(ISIS_PDU_LSP, ISIS_L2), 20);
	check_pdu(test, sample_pdu(ISIS_PDU_CSNP, ISIS_L1), 24);
	check_pdu(test, sample_pdu(ISIS_PDU_CSNP, ISIS_L2), 25);
	check_pdu(test, sample_pdu(ISIS_PDU_PSNP, ISIS_L1), 26);
	check_pdu(test, sample_pdu(ISIS_PDU_PSNP, ISIS_L2), 27);
}

/* ISO 10589 7.3.16 and RFC 3719 10, oldest first. */
static void lsp_versions_are_ordered(struct kunit *test)
{
	static const struct isis_lsp_entry versions[] = {
		{ .sequence = 1, .lifetime = 1200, .checksum = 0xffff },
		{ .sequence = 1, .lifetime = 0, .checksum = 0 },
		{ .sequence = 2, .lifetime = 65535, .checksum = 0x00ff },
		{ .sequence = 2, .lifetime = 1, .checksum = 0xff00 },
		{ .sequence = 2, .lifetime = 0, .checksum = 0x0101 },
		{ .sequence = 0x80000000, .lifetime = 1, .checksum = 1 },
		{ .sequence = 0xffffffff, .lifetime = 1, .checksum = 1 },
	};
	struct isis_lsp_entry aged = versions[0], purge = versions[4];
	int i, j, order;

	for (i = 0; i < ARRAY_SIZE(versions); i++) {
		for (j = 0; j < ARRAY_SIZE(versions); j++) {
			order = isis_lsp_entry_cmp(&versions[i], &versions[j]);
			KUNIT_EXPECT_EQ(test, clamp(order, -1, 1), clamp(i - j, -1, 1));
		}
	}
	aged.lifetime = 3;
	purge.checksum = 0x7777;
	KUNIT_EXPECT_EQ(test, isis_lsp_entry_cmp(&aged, &versions[0]), 0);
	KUNIT_EXPECT_EQ(test, isis_lsp_entry_cmp(&purge, &versions[4]), 0);
}

static void check_prefix(struct kunit *test, u8 type, const struct isis_prefix_reach *reach,
			 struct isis_cursor wanted)
{
	struct isis_writer entry = writer(test, 40), tlv = writer(test, 50);
	struct isis_packer packer = {};
	struct isis_prefix_reach read;
	struct isis_reach_iter iter;

	isis_put_prefix(&entry, type, reach);
	expect_bytes(test, &entry, wanted);
	isis_pack(&packer, &tlv, type, isis_tlv_has_mt_id(type) ? 2 : 0, entry.data, entry.len);
	iter = isis_reach_iter_of(written(&tlv));
	KUNIT_ASSERT_TRUE(test, isis_prefix_next(&iter, &read));
	KUNIT_EXPECT_EQ(test, isis_prefix_cmp(&read.prefix, &reach->prefix), 0);
	KUNIT_EXPECT_EQ(test, read.metric, reach->metric);
	KUNIT_EXPECT_EQ(test, read.flags, reach->flags);
	KUNIT_EXPECT_FALSE(test, isis_prefix_next(&iter, &read) || iter.malformed);
}

static void prefixes_are_encoded_as_the_rfcs_draw_them(struct kunit *test)
{
	struct isis_prefix_reach v4 = { { ISIS_IPV4, { 10, 1, 128 }, 17 }, 9 };
	struct isis_prefix_reach v6 = { { ISIS_IPV6, { 0x20, 1, 0xd, 0xb8 }, 32 }, 0x01020304 };

	check_prefix(test, 135, &v4, BYTES(0, 0, 0, 9, 17, 10, 1, 128));
	check_prefix(test, 128, &v4, BYTES(9, 128, 128, 128, 10, 1, 128, 0, 255, 255, 128, 0));
	v4.flags = ISIS_PREFIX_F_DOWN | ISIS_PREFIX_F_EXTERNAL | ISIS_PREFIX_F_READVERTISED;
	check_prefix(test, 135, &v4, BYTES(0, 0, 0, 9, 0xd1, 10, 1, 128, 3, 4, 1, 0xc0));
	v4.flags = ISIS_PREFIX_F_DOWN | ISIS_PREFIX_F_EXTERNAL | ISIS_PREFIX_F_EXTERNAL_METRIC;
	check_prefix(test, 130, &v4, BYTES(0xc9, 128, 128, 128, 10, 1, 128, 0, 255, 255, 128, 0));
	v6.flags = ISIS_PREFIX_F_EXTERNAL;
	check_prefix(test, 237, &v6, BYTES(1, 2, 3, 4, 0x40, 32, 0x20, 1, 0xd, 0xb8));
}

/* RFC 8918 4 */
static void a_bad_entry_spoils_only_its_own_tlv(struct kunit *test)
{
	struct isis_reach_iter iter;
	struct isis_prefix_reach reach;

	iter = isis_reach_iter_of(BYTES(135, 10, 0, 0, 0, 1, 33, 1, 2, 3, 4, 5,
					135, 7, 0, 0, 0, 2, 0x44, 0x1f, 0));
	KUNIT_ASSERT_TRUE(test, isis_prefix_next(&iter, &reach));
	KUNIT_EXPECT_TRUE(test, iter.malformed);
	KUNIT_EXPECT_EQ(test, reach.metric, 2);
	KUNIT_EXPECT_EQ(test, reach.prefix.addr[0], 0x10);
	KUNIT_EXPECT_FALSE(test, isis_prefix_next(&iter, &reach));
}

static void padding_fills_all_but_a_single_byte(struct kunit *test)
{
	u8 *bytes = writer(test, 800).data;
	struct isis_writer w;
	size_t size;

	for (size = 0; size < 800; size++) {
		w = isis_writer_of(bytes, size);
		isis_put_padding(&w);
		KUNIT_ASSERT_EQ(test, w.len, size == 1 ? 0 : size);
		KUNIT_ASSERT_TRUE(test, !w.overflow && isis_tlvs_well_framed(written(&w)));
	}
}

static void three_way_tlv_has_four_lengths(struct kunit *test)
{
	static const u8 value[17] = { ISIS_ADJ_INIT };
	struct isis_three_way tlv;
	size_t len;

	for (len = 0; len <= sizeof(value); len++)
		KUNIT_EXPECT_EQ(test, isis_three_way_parse(isis_cursor_of(value, len), &tlv),
				len == 1 || len == 5 || len == 11 || len == 15);
	KUNIT_EXPECT_FALSE(test, isis_three_way_parse(BYTES(3), &tlv));
}

static void bandwidth_is_a_single_in_bytes(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, isis_bandwidth_encode(0), 0);
	KUNIT_EXPECT_EQ(test, isis_bandwidth_encode(1), 0x3e000000);
	KUNIT_EXPECT_EQ(test, isis_bandwidth_encode(8), 0x3f800000);
	KUNIT_EXPECT_EQ(test, isis_bandwidth_encode(1000000000), 0x4cee6b28);
	KUNIT_EXPECT_EQ(test, isis_bandwidth_encode(10000000000), 0x4e9502f9);
	/* Halfway cases go to the even neighbour, and the largest rounds up to 2^61. */
	KUNIT_EXPECT_EQ(test, isis_bandwidth_encode(8 * (BIT_ULL(24) + 1)), 0x4b800000);
	KUNIT_EXPECT_EQ(test, isis_bandwidth_encode(8 * (BIT_ULL(24) + 3)), 0x4b800002);
	KUNIT_EXPECT_EQ(test, isis_bandwidth_encode(U64_MAX), 0x5e000000);
}

/* The example of RFC 8667 3.1. */
static void an_index_counts_through_the_ranges(struct kunit *test)
{
	static const u32 cases[][2] = { { 0, 100 }, { 99, 199 }, { 100, 1000 }, { 200, 500 } };
	struct isis_cursor srgb = BYTES(0xc0, 0, 0, 100, 1, 3, 0, 0, 100,
					0, 0, 100, 1, 3, 0, 0x03, 0xe8,
					0, 0, 100, 1, 3, 0, 0x01, 0xf4);
	u32 label;
	int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		KUNIT_ASSERT_TRUE(test, isis_label_block_lookup(srgb, cases[i][0], &label));
		KUNIT_EXPECT_EQ(test, label, cases[i][1]);
	}
	KUNIT_EXPECT_FALSE(test, isis_label_block_lookup(srgb, 300, &label));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(cursor_and_writer_stop_at_their_ends),
	KUNIT_CASE(checksum_meets_its_definition),
	KUNIT_CASE(all_nine_pdus_survive_and_no_part_of_one),
	KUNIT_CASE(lsp_versions_are_ordered),
	KUNIT_CASE(prefixes_are_encoded_as_the_rfcs_draw_them),
	KUNIT_CASE(a_bad_entry_spoils_only_its_own_tlv),
	KUNIT_CASE(padding_fills_all_but_a_single_byte),
	KUNIT_CASE(three_way_tlv_has_four_lengths),
	KUNIT_CASE(bandwidth_is_a_single_in_bytes),
	KUNIT_CASE(an_index_counts_through_the_ranges),
	{}
};

static struct kunit_suite codec_suite = { .name = "isis-codec", .test_cases = cases };
kunit_test_suite(codec_suite);
