// SPDX-License-Identifier: GPL-2.0
/* The update process (ISO 10589 7.3.15), judged by what leaves each port. */
#include <linux/skbuff.h>

#include "lower.h"
#include "lsdb/port.h"

enum { IN, OUT, LAN, PORTS };

#define SOME_ID		TEST_ID(7)
#define BLOCKED_ID	TEST_ID(8)
#define RETRANSMIT_MS	5000

struct wire {
	struct isis_port port;
	u32 lsps;
	struct isis_lsp_entry last_lsp;
	u32 listed;			/* entries of PSNPs */
	struct isis_lsp_entry last_listed;
};

struct fixture {
	struct lower lower;
	struct wire wire[PORTS];
	enum isis_filter verdict;	/* on BLOCKED_ID */
};

static struct sk_buff *wire_alloc(struct isis_port *port, size_t len, struct isis_writer *w)
{
	struct sk_buff *skb = alloc_skb(len, GFP_KERNEL);

	if (skb)
		*w = isis_writer_of(skb->data, len);
	return skb;
}

static void wire_send(struct isis_port *port, struct sk_buff *skb, const struct isis_writer *w,
		      enum isis_pdu_kind kind, enum isis_level level)
{
	struct wire *wire = container_of(port, struct wire, port);
	struct isis_cursor entries;
	struct isis_pdu pdu = {};

	KUNIT_EXPECT_EQ(current->kunit_test, isis_pdu_parse(isis_cursor_of(w->data, w->len), &pdu),
			ISIS_DROP_NONE);
	if (kind == ISIS_PDU_LSP) {
		wire->lsps++;
		wire->last_lsp = pdu.lsp.entry;
	}
	while (kind == ISIS_PDU_PSNP && isis_tlv_find(&pdu.tlvs, ISIS_TLV_LSP_ENTRIES, &entries))
		while (isis_cursor_lsp_entry(&entries, &wire->last_listed))
			wire->listed++;
	consume_skb(skb);
}

static const struct isis_port_ops wire_ops = { wire_alloc, wire_send };

static enum isis_drop receive_lsp(struct fixture *f, int port, u64 id, u32 sequence, u16 lifetime)
{
	const struct isis_pdu header = { ISIS_PDU_LSP, ISIS_L2,
					 .lsp = { { id, sequence, lifetime }, ISIS_LEVELS_1_2 } };
	struct isis_pdu pdu = lower_pdu(&f->lower, header, isis_cursor_of(NULL, 0));

	return isis_port_receive(&f->wire[port].port, &pdu);
}

/* A CSNP covers every ID. @entry may be NULL. */
static void receive_snp(struct fixture *f, int port, enum isis_pdu_kind kind,
			const struct isis_lsp_entry *entry)
{
	const struct isis_pdu header = { kind, ISIS_L2, .snp = { SOME_ID, 0, ISIS_ID_LAST } };
	u8 bytes[ISIS_TLV_HEADER_LEN + ISIS_LSP_ENTRY_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	size_t mark = isis_tlv_begin(&w, ISIS_TLV_LSP_ENTRIES);
	struct isis_pdu pdu;

	if (entry)
		isis_put_lsp_entry(&w, entry);
	isis_counted_end(&w, mark);
	pdu = lower_pdu(&f->lower, header, isis_cursor_of(w.data, w.len));
	isis_port_receive(&f->wire[port].port, &pdu);
}

static void news_leaves_by_every_other_port_and_is_acknowledged(struct kunit *test)
{
	struct fixture *f = test->priv;

	guard(mutex)(&f->lower.core.loop.lock);
	KUNIT_EXPECT_EQ(test, receive_lsp(f, IN, SOME_ID, 5, 1200), ISIS_DROP_NONE);
	lower_run(&f->lower, ISIS_PSNP_INTERVAL_MS);
	KUNIT_EXPECT_EQ(test, f->wire[IN].lsps, 0);
	KUNIT_EXPECT_EQ(test, f->wire[OUT].lsps, 1);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].lsps, 1);
	KUNIT_EXPECT_EQ(test, f->wire[OUT].last_lsp.lifetime, 1199);
	KUNIT_EXPECT_EQ(test, f->wire[IN].listed, 1);
	KUNIT_EXPECT_EQ(test, f->wire[IN].last_listed.sequence, 5);

	/* A duplicate is acknowledged and goes no further; an older one is answered with ours. */
	receive_lsp(f, IN, SOME_ID, 5, 1200);
	receive_lsp(f, LAN, SOME_ID, 4, 1200);
	lower_run(&f->lower, ISIS_PSNP_INTERVAL_MS);
	KUNIT_EXPECT_EQ(test, f->wire[IN].listed, 2);
	KUNIT_EXPECT_EQ(test, f->wire[OUT].lsps, 1);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].lsps, 2);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].last_lsp.sequence, 5);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].listed, 0);
}

static void only_point_to_point_links_retransmit_until_acknowledged(struct kunit *test)
{
	struct fixture *f = test->priv;

	guard(mutex)(&f->lower.core.loop.lock);
	receive_lsp(f, IN, SOME_ID, 5, 1200);
	lower_run(&f->lower, RETRANSMIT_MS - 1);
	KUNIT_EXPECT_EQ(test, f->wire[OUT].lsps, 1);
	lower_run(&f->lower, RETRANSMIT_MS + 1);
	KUNIT_EXPECT_EQ(test, f->wire[OUT].lsps, 3);

	receive_snp(f, OUT, ISIS_PDU_PSNP, &f->wire[OUT].last_lsp);
	lower_run(&f->lower, 10 * RETRANSMIT_MS);
	KUNIT_EXPECT_EQ(test, f->wire[OUT].lsps, 3);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].lsps, 1);
}

static void a_csnp_shows_what_either_side_lacks(struct kunit *test)
{
	const struct isis_lsp_entry unknown = { TEST_ID(9), 3, 1000, 0x1234 };
	struct fixture *f = test->priv;

	guard(mutex)(&f->lower.core.loop.lock);
	receive_lsp(f, LAN, SOME_ID, 5, 1200);
	receive_snp(f, LAN, ISIS_PDU_CSNP, &unknown);
	lower_run(&f->lower, 0);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].lsps, 1);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].last_listed.id, unknown.id);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].last_listed.sequence, 0);

	/* A member of later rank waits, and keeps still if another has answered. */
	isis_port_set_role(&f->wire[LAN].port, ISIS_L2, 1, false);
	receive_snp(f, LAN, ISIS_PDU_CSNP, NULL);
	lower_run(&f->lower, 50);
	receive_lsp(f, LAN, SOME_ID, 5, 1200);
	lower_run(&f->lower, 1000);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].lsps, 1);
	receive_snp(f, LAN, ISIS_PDU_CSNP, NULL);
	lower_run(&f->lower, 1000);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].lsps, 2);
}

static void an_lsp_ages_into_a_purge_and_then_goes(struct kunit *test)
{
	struct fixture *f = test->priv;

	guard(mutex)(&f->lower.core.loop.lock);
	receive_lsp(f, IN, SOME_ID, 5, 30);
	lower_run(&f->lower, 30 * MSEC_PER_SEC - 1);
	KUNIT_EXPECT_EQ(test, f->wire[IN].lsps, 0);
	lower_run(&f->lower, 1);
	KUNIT_EXPECT_EQ(test, f->wire[IN].lsps, 1);
	KUNIT_EXPECT_EQ(test, f->wire[IN].last_lsp.lifetime, 0);
	lower_run(&f->lower, ISIS_ZERO_AGE_LIFETIME * MSEC_PER_SEC);
	KUNIT_EXPECT_EQ(test, f->lower.lsdb[ISIS_L2]->count, 0);
	KUNIT_EXPECT_EQ(test, f->wire[OUT].port.unacked, 0);

	/* 7.3.16.4 a: the purge of an LSP that we lack is only acknowledged. */
	receive_lsp(f, IN, SOME_ID, 5, 0);
	KUNIT_EXPECT_EQ(test, f->lower.lsdb[ISIS_L2]->count, 0);
}

static void a_leftover_of_ours_is_purged(struct kunit *test)
{
	struct fixture *f = test->priv;

	guard(mutex)(&f->lower.core.loop.lock);
	receive_lsp(f, IN, OWN_ID | 3, 5, 1200);
	lower_run(&f->lower, 0);
	KUNIT_EXPECT_EQ(test, f->wire[IN].lsps, 1);
	KUNIT_EXPECT_EQ(test, f->wire[IN].last_lsp.lifetime, 0);
	KUNIT_EXPECT_EQ(test, f->wire[IN].last_lsp.sequence, 5);
}

static void a_full_database_refuses_only_new_lsps(struct kunit *test)
{
	struct fixture *f = test->priv;

	guard(mutex)(&f->lower.core.loop.lock);
	f->lower.lsdb_config.max_lsps = 1;
	KUNIT_EXPECT_EQ(test, receive_lsp(f, IN, SOME_ID, 5, 1200), ISIS_DROP_NONE);
	KUNIT_EXPECT_EQ(test, receive_lsp(f, IN, SOME_ID | 1, 5, 1200), ISIS_DROP_DATABASE_FULL);
	KUNIT_EXPECT_EQ(test, receive_lsp(f, IN, SOME_ID, 6, 1200), ISIS_DROP_NONE);
	lower_run(&f->lower, ISIS_PSNP_INTERVAL_MS);
	KUNIT_EXPECT_EQ(test, f->wire[IN].listed, 2);
	KUNIT_EXPECT_TRUE(test, isis_overloaded(&f->lower.core));
	lower_run(&f->lower, 60 * MSEC_PER_SEC);
	KUNIT_EXPECT_FALSE(test, isis_overloaded(&f->lower.core));
}

static void the_sets_shrink_and_keep_what_is_unacknowledged(struct kunit *test)
{
	struct fixture *f = test->priv;
	struct isis_lsdb *db = f->lower.lsdb[ISIS_L2];
	struct wire *out = &f->wire[OUT];
	u32 i, sent;

	guard(mutex)(&f->lower.core.loop.lock);
	for (i = 1; i <= 500; i++)
		receive_lsp(f, IN, TEST_ID(100 + i), 5, 1200);
	lower_run(&f->lower, 2000);
	KUNIT_EXPECT_EQ(test, out->port.flow[ISIS_L2].capacity, 512);
	for (i = 1; i < 500; i++)
		isis_lsdb_remove(isis_lsdb_find(db, TEST_ID(100 + i)));
	KUNIT_EXPECT_EQ(test, db->capacity, 64);
	KUNIT_EXPECT_EQ(test, out->port.flow[ISIS_L2].capacity, 64);

	sent = out->lsps;
	lower_run(&f->lower, 2000);
	KUNIT_EXPECT_EQ(test, out->lsps, sent);
	lower_run(&f->lower, 3000);
	KUNIT_EXPECT_EQ(test, out->lsps, sent + 1);
	KUNIT_EXPECT_EQ(test, out->last_lsp.id, TEST_ID(600));
	receive_snp(f, OUT, ISIS_PDU_PSNP, &out->last_lsp);
	KUNIT_EXPECT_EQ(test, out->port.unacked, 0);
}

static void only_open_flows_have_sets_and_the_limit_counts_them(struct kunit *test)
{
	struct fixture *f = test->priv;

	guard(mutex)(&f->lower.core.loop.lock);
	f->lower.lsdb_config.max_database = 2 * (ISIS_LSP_HEADER_LEN + 5 * (PORTS - 1));
	KUNIT_EXPECT_EQ(test, receive_lsp(f, IN, TEST_ID(7), 5, 1200), ISIS_DROP_NONE);
	KUNIT_EXPECT_EQ(test, receive_lsp(f, IN, TEST_ID(8), 5, 1200), ISIS_DROP_DATABASE_FULL);
	isis_port_set_levels(&f->wire[OUT].port, 0, 0);
	KUNIT_EXPECT_EQ(test, receive_lsp(f, IN, TEST_ID(8), 5, 1200), ISIS_DROP_NONE);
	KUNIT_EXPECT_EQ(test, f->wire[OUT].port.flow[ISIS_L2].capacity, 0);
	KUNIT_EXPECT_EQ(test, f->wire[IN].port.flow[ISIS_L1].capacity, 0);
}

static void the_window_bounds_what_is_unacknowledged(struct kunit *test)
{
	struct fixture *f = test->priv;
	u32 i;

	guard(mutex)(&f->lower.core.loop.lock);
	isis_port_set_pace(&f->wire[OUT].port, &(struct isis_flood_params){ .window = 4 });
	for (i = 0; i < 100; i++)
		receive_lsp(f, IN, SOME_ID | i, 5, 1200);
	lower_run(&f->lower, 1000);
	KUNIT_EXPECT_EQ(test, f->wire[OUT].lsps, 4);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].lsps, 100);
	receive_snp(f, OUT, ISIS_PDU_PSNP, &f->wire[OUT].last_lsp);
	lower_run(&f->lower, 1000);
	KUNIT_EXPECT_EQ(test, f->wire[OUT].lsps, 5);
}

static enum isis_filter filter(struct isis_core *core, const struct isis_lsp *lsp)
{
	const struct fixture *f = container_of(core, struct fixture, lower.core);

	return lsp->id == BLOCKED_ID ? f->verdict : ISIS_FILTER_PASS;
}

static void a_filter_holds_back_until_it_has_decided(struct kunit *test)
{
	struct fixture *f = test->priv;

	guard(mutex)(&f->lower.core.loop.lock);
	f->lower.ops.filter = filter;
	f->wire[LAN].port.filtered = true;
	receive_lsp(f, IN, SOME_ID, 5, 1200);
	receive_lsp(f, IN, BLOCKED_ID, 5, 1200);
	lower_run(&f->lower, 3000);
	KUNIT_EXPECT_EQ(test, f->wire[OUT].lsps, 2);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].lsps, 1);

	f->verdict = ISIS_FILTER_PASS;
	lower_run(&f->lower, 1000);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].lsps, 2);

	f->verdict = ISIS_FILTER_BLOCK;
	receive_lsp(f, IN, BLOCKED_ID, 6, 1200);
	receive_snp(f, LAN, ISIS_PDU_CSNP, NULL);
	lower_run(&f->lower, 3000);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].lsps, 3);
	KUNIT_EXPECT_EQ(test, f->wire[LAN].last_lsp.id, SOME_ID);
}

static int fixture_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);
	struct isis_port *port;
	int i;

	if (!f || !lower_init(&f->lower))
		return -ENOMEM;
	guard(mutex)(&f->lower.core.loop.lock);
	for (i = 0; i < PORTS; i++) {
		port = &f->wire[i].port;
		isis_port_init(port, f->lower.lsdb, &wire_ops);
		port->system_id = OWN_ID;
		port->pdu_max = ISIS_LSP_MTU_DEFAULT;
		port->lan = i == LAN;
		isis_port_set_pace(port, &(struct isis_flood_params){});
		isis_port_set_levels(port, ISIS_LEVELS_2, 0);
	}
	lower_run(&f->lower, 0);
	test->priv = f;
	return 0;
}

static void fixture_exit(struct kunit *test)
{
	struct fixture *f = test->priv;
	int i;

	if (!f)
		return;
	scoped_guard(mutex, &f->lower.core.loop.lock) {
		isis_loop_clear(&f->lower.core.loop);
		for (i = 0; i < PORTS; i++)
			isis_port_destroy(&f->wire[i].port);
	}
	lower_exit(&f->lower);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(news_leaves_by_every_other_port_and_is_acknowledged),
	KUNIT_CASE(only_point_to_point_links_retransmit_until_acknowledged),
	KUNIT_CASE(a_csnp_shows_what_either_side_lacks),
	KUNIT_CASE(an_lsp_ages_into_a_purge_and_then_goes),
	KUNIT_CASE(a_leftover_of_ours_is_purged),
	KUNIT_CASE(a_full_database_refuses_only_new_lsps),
	KUNIT_CASE(the_sets_shrink_and_keep_what_is_unacknowledged),
	KUNIT_CASE(only_open_flows_have_sets_and_the_limit_counts_them),
	KUNIT_CASE(the_window_bounds_what_is_unacknowledged),
	KUNIT_CASE(a_filter_holds_back_until_it_has_decided),
	{}
};

static struct kunit_suite flood_suite = {
	.name = "isis-flooding",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = cases,
};

kunit_test_suite(flood_suite);
