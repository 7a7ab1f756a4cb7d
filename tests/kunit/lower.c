// SPDX-License-Identifier: GPL-2.0
#include "lower.h"

void lower_ignore(struct isis_core *core)
{
}

static void ignore_replacing(struct isis_core *core, struct isis_lsp *lsp,
			     const struct isis_pdu *pdu, bool changed)
{
}

static void ignore_lsp(struct isis_core *core, const struct isis_lsp *lsp)
{
}

static void ignore_removed(struct isis_core *core, struct isis_lsp *lsp)
{
}

static bool defend_nothing(struct isis_core *core, enum isis_level level,
			   const struct isis_lsp_entry *rival)
{
	return false;
}

bool lower_init(struct lower *lower)
{
	lower->config = (struct isis_core_config){
		.system_id = OWN_ID,
		.areas = { 1, { { 1, { 0x49 } } } },
		.levels = ISIS_LEVELS_1_2,
		.metric_style = ISIS_METRIC_WIDE,
	};
	lower->lsdb_config = (struct isis_lsdb_config){ 0, 10, 2000, 1000, SZ_1M };
	lower->ops = (struct isis_lsdb_ops){ lower_ignore, ignore_replacing, ignore_lsp, ignore_lsp,
					     ignore_removed, defend_nothing };
	lower->core.config = &lower->config;
	isis_loop_init(&lower->core.loop, NULL);
	lower->core.loop.state = ISIS_LOOP_STOPPED;
	lower->core.loop.now = ktime_set(1000, 0);
	isis_status_init(&lower->core, lower_ignore);
	isis_keys_init(&lower->keys);
	return isis_lsdbs_new(lower->lsdb, &lower->core, &lower->lsdb_config, &lower->keys,
			      &lower->ops);
}

/* The caller has cleared the loop, and freed the parts above. */
void lower_exit(struct lower *lower)
{
	scoped_guard(mutex, &lower->core.loop.lock) {
		isis_for_each_level()
			isis_lsdb_free(lower->lsdb[level]);
	}
	isis_loop_destroy(&lower->core.loop);
}

/* Lets so much time pass. */
void lower_run(struct lower *lower, u32 ms)
{
	struct isis_loop *loop = &lower->core.loop;
	ktime_t end = ktime_add_ms(loop->now, ms);
	struct timerqueue_node *first;
	struct isis_timer *timer;

	while ((first = timerqueue_getnext(&loop->timers)) && first->expires <= end) {
		loop->now = max(loop->now, first->expires);
		timer = container_of(first, struct isis_timer, node);
		isis_timer_cancel(loop, timer);
		timer->run(timer);
	}
	loop->now = end;
}

/* As it would be received. */
struct isis_pdu lower_pdu(struct lower *lower, struct isis_pdu header, struct isis_cursor tlvs)
{
	struct isis_writer w = isis_writer_of(lower->bytes, sizeof(lower->bytes));
	struct isis_pdu pdu = {};

	isis_pdu_begin(&w, &header);
	if (tlvs.left)
		isis_put_bytes(&w, tlvs.pos, tlvs.left);
	isis_pdu_end(&w, &header);
	KUNIT_EXPECT_EQ(current->kunit_test, isis_pdu_parse(isis_cursor_of(w.data, w.len), &pdu),
			ISIS_DROP_NONE);
	return pdu;
}
