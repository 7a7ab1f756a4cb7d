// SPDX-License-Identifier: GPL-2.0
/* The FIB writer, judged by what a model of the kernel holds and by the messages that it took. */
#include <linux/mpls.h>
#include <linux/prandom.h>

#include "fib_rig.h"

#define ROUTE_WRITES	(BIT(MSG_ROUTE_ADD) | BIT(MSG_ROUTE_REPLACE))

#define EXPECT_SENT(rig, kind, count) \
	KUNIT_EXPECT_EQ(test, (rig)->model.sent[kind], count)

static const enum isis_family families[] = { ISIS_IPV4, ISIS_IPV6 };

static void describe_family(const enum isis_family *family, char *text)
{
	strscpy(text, *family == ISIS_IPV4 ? "IPv4" : "IPv6", KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(family, families, describe_family);

static struct fib_rig *start(struct kunit *test)
{
	return rig_start(test, *(const enum isis_family *)test->param_value);
}

/* Bundle 0 has prefixes 0 to 199 and bundle 1 the next 20. Both are installed over @links. */
static struct fib_rig *start_with_routes(struct kunit *test, u32 links)
{
	struct fib_rig *rig = start(test);

	rig_set_links(rig, 0, links);
	rig_set_links(rig, 1, links);
	rig_move(rig, 0, 200, 0);
	rig_move(rig, 200, 20, 1);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 0);
	rig_reset_counts(rig);
	return rig;
}

/* Every route is right, and went there in one step. */
static void expect_hitless(struct fib_rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test, rig_wrong_routes(rig), 0);
	KUNIT_EXPECT_LE(rig->test, rig_most_changes(rig), 1);
	KUNIT_EXPECT_FALSE(rig->test, isis_fib_busy(rig->fib));
}

static void expect_state(struct fib_rig *rig, u32 index, enum isis_fib_state state, u32 detail)
{
	u32 found = 0;

	KUNIT_EXPECT_EQ(rig->test, isis_fib_route_state(&rig->routes[index], &found), state);
	KUNIT_EXPECT_EQ(rig->test, found, detail);
}

static void refuse(struct fib_rig *rig, u32 kinds, int prefix, u8 error)
{
	rig->model.refused_kinds = kinds;
	rig->model.refused_prefix = prefix;
	rig->model.refusal = error;
}

static void stop_refusing(struct fib_rig *rig)
{
	refuse(rig, 0, MODEL_ANY, 0);
	rig->model.lose_acks = false;
}

static void retry(struct fib_rig *rig)
{
	stop_refusing(rig);
	KUNIT_EXPECT_TRUE(rig->test, rig_fire(rig, &rig->fib->retry_timer));
}

static void equal_next_hops_share_one_group(struct kunit *test)
{
	struct fib_rig *rig = start(test);

	rig_set_links(rig, 0, LINK(1) | LINK(2));
	rig_set_links(rig, 1, LINK(1) | LINK(2));
	rig_move(rig, 0, 150, 0);
	rig_move(rig, 150, 150, 1);
	expect_state(rig, 0, ISIS_FIB_PENDING, 0);
	rig_run(rig);
	expect_hitless(rig);
	EXPECT_SENT(rig, MSG_NEXTHOP_WRITE, 2);
	EXPECT_SENT(rig, MSG_GROUP_ADD, 1);
	EXPECT_SENT(rig, MSG_ROUTE_ADD, 300);
	KUNIT_EXPECT_EQ(test, rig_messages(rig), 303);
	KUNIT_EXPECT_EQ(test, isis_fib_route_count(rig->fib), 300);
	expect_state(rig, 0, ISIS_FIB_INSTALLED, rig->model.routes[0].group_id);
	rig_stop(rig);
}

static void a_reroute_replaces_one_group_and_no_route(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	rig_set_links(rig, 0, LINK(2));
	rig_set_links(rig, 1, LINK(2));
	rig_run(rig);
	expect_hitless(rig);
	EXPECT_SENT(rig, MSG_NEXTHOP_WRITE, 1);
	EXPECT_SENT(rig, MSG_GROUP_REPLACE, 1);
	EXPECT_SENT(rig, MSG_OBJECT_DELETE, 1);
	KUNIT_EXPECT_EQ(test, rig_messages(rig), 3);
	rig_stop(rig);
}

static void routes_that_stay_leave_before_the_group_is_replaced(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	rig_set_links(rig, 0, LINK(2));
	rig_run(rig);
	expect_hitless(rig);
	EXPECT_SENT(rig, MSG_GROUP_REPLACE, 1);
	EXPECT_SENT(rig, MSG_ROUTE_REPLACE, 20);
	KUNIT_EXPECT_EQ(test, rig->model.routes[200].changes, 0);
	rig_stop(rig);
}

static void a_minority_is_rewritten(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	rig_set_links(rig, 1, LINK(2));
	rig_run(rig);
	expect_hitless(rig);
	EXPECT_SENT(rig, MSG_GROUP_REPLACE, 0);
	EXPECT_SENT(rig, MSG_ROUTE_REPLACE, 20);
	rig_stop(rig);
}

static void a_change_that_is_undone_in_time_sends_nothing(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	isis_fib_hold(rig->fib, true);
	rig_set_links(rig, 0, LINK(2));
	rig_move(rig, 200, 20, WITHDRAWN);
	rig_run(rig);
	rig_set_links(rig, 0, LINK(1));
	rig_move(rig, 200, 20, 1);
	isis_fib_hold(rig->fib, false);
	rig_run(rig);
	expect_hitless(rig);
	KUNIT_EXPECT_EQ(test, rig_messages(rig), 0);
	rig_stop(rig);
}

static void duplicate_groups_are_merged_later(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	rig_set_links(rig, 1, LINK(2));
	rig_run(rig);
	rig_set_links(rig, 0, LINK(2));
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, fib_model_objects(&rig->model, true), 2);
	rig_reset_counts(rig);
	KUNIT_EXPECT_TRUE(test, rig_fire(rig, &rig->fib->merge_timer));
	KUNIT_EXPECT_EQ(test, fib_model_objects(&rig->model, true), 1);
	KUNIT_EXPECT_EQ(test, rig_most_changes(rig), 0);
	EXPECT_SENT(rig, MSG_ROUTE_REPLACE, 20);
	rig_stop(rig);
}

static void withdrawn_routes_are_released_and_their_objects_deleted(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1) | LINK(2));

	rig_move(rig, 0, 200, WITHDRAWN);
	rig_set_links(rig, 0, 0);
	rig_set_links(rig, 1, 0);
	KUNIT_EXPECT_EQ(test, rig->released, 0);
	rig_run(rig);
	expect_hitless(rig);
	EXPECT_SENT(rig, MSG_ROUTE_DELETE, 220);
	KUNIT_EXPECT_EQ(test, rig->released, 200);
	KUNIT_EXPECT_TRUE(test, list_empty(&rig->model.objects));
	expect_state(rig, 200, ISIS_FIB_NONE, 0);
	rig_stop(rig);
}

static void inline_and_discard_routes_use_no_object(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	rig_set_links(rig, 0, INLINE | LINK(1) | LINK(2) | LINK(3) | LINK(4));
	rig_set_links(rig, 1, DISCARD);
	rig_run(rig);
	expect_hitless(rig);
	EXPECT_SENT(rig, MSG_ROUTE_REPLACE, 220);
	KUNIT_EXPECT_TRUE(test, list_empty(&rig->model.objects));
	rig_stop(rig);
}

static void withdraw_in_flight(struct fib_model *model)
{
	struct fib_rig *rig = container_of(model, struct fib_rig, model);

	isis_loop_lock(rig->loop);
	KUNIT_EXPECT_TRUE(rig->test, isis_fib_writing(rig->fib));
	rig_move(rig, 0, 1, WITHDRAWN);
	KUNIT_EXPECT_FALSE(rig->test, isis_fib_route_idle(&rig->routes[0]));
	rig_set_links(rig, 0, LINK(2));
	isis_loop_unlock(rig->loop);
}

static void a_route_outlives_the_batch_that_it_is_in(struct kunit *test)
{
	struct fib_rig *rig = start(test);

	rig->model.during_batch = withdraw_in_flight;
	rig_set_links(rig, 0, LINK(1));
	rig_move(rig, 0, 200, 0);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 0);
	KUNIT_EXPECT_EQ(test, rig->released, 1);
	rig_stop(rig);
}

static void a_refused_route_is_retried_alone(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	refuse(rig, ROUTE_WRITES, 225, ENOMEM);
	rig_move(rig, 220, 10, 0);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 1);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, ISIS_COUNTER_FIB_ERRORS), 1);
	expect_state(rig, 225, ISIS_FIB_REFUSED, ENOMEM);
	rig_reset_counts(rig);
	retry(rig);
	expect_hitless(rig);
	KUNIT_EXPECT_EQ(test, rig_messages(rig), 1);
	rig_stop(rig);
}

static void a_refused_replacement_keeps_the_old_next_hops(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	refuse(rig, BIT(MSG_GROUP_REPLACE), MODEL_ANY, ENOMEM);
	rig_set_links(rig, 0, LINK(2));
	rig_set_links(rig, 1, LINK(2));
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_most_changes(rig), 0);
	expect_state(rig, 0, ISIS_FIB_REFUSED, ENOMEM);
	retry(rig);
	expect_hitless(rig);
	EXPECT_SENT(rig, MSG_ROUTE_REPLACE, 0);
	rig_stop(rig);
}

static void a_route_that_cannot_leave_keeps_its_group_unchanged(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	refuse(rig, ROUTE_WRITES, 200, ENOMEM);
	rig_set_links(rig, 0, LINK(2));
	rig_run(rig);
	expect_hitless(rig);
	EXPECT_SENT(rig, MSG_GROUP_REPLACE, 0);
	retry(rig);
	expect_hitless(rig);
	KUNIT_EXPECT_EQ(test, fib_model_objects(&rig->model, true), 2);
	rig_stop(rig);
}

static void a_lost_refusal_is_not_taken_for_success(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	refuse(rig, ROUTE_WRITES, 205, ENOMEM);
	rig->model.lose_acks = true;
	rig_set_links(rig, 1, LINK(2));
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 1);
	expect_state(rig, 205, ISIS_FIB_REFUSED, ENOBUFS);
	/* The notifier has confirmed the others. */
	expect_state(rig, 206, ISIS_FIB_INSTALLED, rig->model.routes[206].group_id);
	retry(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 0);
	rig_stop(rig);
}

static void a_route_whose_ack_was_lost_may_outlive_its_new_group(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	refuse(rig, ROUTE_WRITES, 205, ENOMEM);
	rig->model.lose_acks = true;
	rig_set_links(rig, 1, LINK(2));
	rig_run(rig);
	rig_set_carrier(rig, 2, false);
	rig_set_links(rig, 1, LINK(3));
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig->model.routes[205].forwarding, LINK(1));
	retry(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 0);
	rig_stop(rig);
}

static void a_lost_refusal_to_delete_is_retried(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	refuse(rig, BIT(MSG_ROUTE_DELETE), 0, ENOMEM);
	rig->model.lose_acks = true;
	rig_move(rig, 0, 1, WITHDRAWN);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig->released, 0);
	retry(rig);
	expect_hitless(rig);
	KUNIT_EXPECT_EQ(test, rig->released, 1);
	rig_stop(rig);
}

static void a_deleted_route_is_restored(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	fib_model_set_route(&rig->model, 7, 0, 0);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 0);
	EXPECT_SENT(rig, MSG_ROUTE_ADD, 1);
	rig_stop(rig);
}

static void a_deleted_group_is_restored_with_its_routes(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	fib_model_set_object(&rig->model, rig->model.routes[0].group_id, 0);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 0);
	KUNIT_EXPECT_EQ(test, isis_fib_route_count(rig->fib), 220);
	EXPECT_SENT(rig, MSG_GROUP_ADD, 1);
	EXPECT_SENT(rig, MSG_ROUTE_ADD, 220);
	KUNIT_EXPECT_EQ(test, rig_messages(rig), 221);
	rig_stop(rig);
}

static void a_foreign_route_is_never_replaced(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	fib_model_set_route(&rig->model, 205, RTPROT_STATIC, LINK(4));
	rig_set_links(rig, 1, LINK(2));
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig->model.routes[205].forwarding, LINK(4));
	expect_state(rig, 205, ISIS_FIB_REFUSED, EEXIST);
	fib_model_set_route(&rig->model, 205, 0, 0);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 0);

	fib_model_set_route(&rig->model, 206, RTPROT_STATIC, LINK(4));
	rig_stop(rig);
	KUNIT_EXPECT_EQ(test, rig->model.routes[206].forwarding, LINK(4));
}

static void a_route_with_others_beside_it_is_replaced_in_place(struct kunit *test)
{
	struct fib_rig *rig = start(test);
	u32 i;

	rig_set_links(rig, 0, LINK(1));
	rig_move(rig, 0, 3, 0);
	rig_run(rig);
	rig_reset_counts(rig);
	for (i = 0; i < 3; i++)
		fib_model_pass_by(&rig->model, i, RIG_METRIC - 1 + i);
	rig_set_links(rig, 0, LINK(2));
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 0);
	EXPECT_SENT(rig, MSG_ROUTE_DELETE, 0);
	EXPECT_SENT(rig, MSG_ROUTE_REPLACE, 3);
	rig_stop(rig);
}

static void the_writer_does_not_wait_for_a_replay(struct kunit *test)
{
	DECLARE_BITMAP(protocols, ISIS_PROTOCOLS) = { BIT(RTPROT_STATIC) };
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	rig->endless_replay = true;
	isis_fib_export(rig->fib, protocols, 0);
	isis_loop_unlock(rig->loop);
	wait_for_completion(&rig->replaying);
	isis_loop_lock(rig->loop);
	rig_move(rig, 0, 1, WITHDRAWN);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig->model.routes[0].protocol, 0);
	rig->endless_replay = false;
	rig_stop(rig);
}

static void lost_messages_have_missing_routes_written_again(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));
	struct isis_listener *listener = &rig->monitor.listeners[rig->model.family];

	rig->model.routes[0] = (struct model_route){};
	listener->heard(listener, NULL);
	do {
		isis_loop_unlock(rig->loop);
		flush_work(&rig->monitor.loss);
		flush_work(&rig->fib->scan.work);
		isis_loop_lock(rig->loop);
	} while (rig_fire(rig, &rig->fib->scan.timer));
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 0);
	rig_stop(rig);
}

static void foreign_ids_are_left_alone(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));
	u32 id = rig->model.routes[0].group_id;

	fib_model_set_object(&rig->model, id, RTPROT_STATIC);
	fib_model_set_object(&rig->model, id + 1, RTPROT_STATIC);
	rig_run(rig);
	expect_hitless(rig);
	KUNIT_EXPECT_EQ(test, rig->model.routes[0].group_id, id + 2);
	EXPECT_SENT(rig, MSG_OBJECT_DELETE, 0);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, ISIS_COUNTER_FIB_ERRORS), 0);
	rig_stop(rig);
}

static void an_ecmp_member_returns_after_a_flap(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1) | LINK(2));

	rig_set_carrier(rig, 1, false);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig->model.routes[0].forwarding, LINK(2));
	KUNIT_EXPECT_EQ(test, rig_counter(rig, ISIS_COUNTER_FIB_ERRORS), 0);
	rig_reset_counts(rig);
	rig_set_carrier(rig, 1, true);
	rig_run(rig);
	expect_hitless(rig);
	EXPECT_SENT(rig, MSG_GROUP_REPLACE, 1);
	KUNIT_EXPECT_EQ(test, rig_messages(rig), 2);
	rig_stop(rig);
}

static void routes_that_went_with_the_carrier_are_added_anew(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	rig_set_carrier(rig, 1, false);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, isis_fib_route_count(rig->fib), 0);
	expect_state(rig, 0, ISIS_FIB_REFUSED, ENETDOWN);
	rig_set_links(rig, 0, LINK(2));
	rig_set_links(rig, 1, LINK(2));
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 0);
	EXPECT_SENT(rig, MSG_ROUTE_ADD, 220);
	EXPECT_SENT(rig, MSG_ROUTE_DELETE, 0);
	rig_stop(rig);
}

static void a_new_table_or_metric_flushes_first(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	rig_configure(rig, RIG_TABLE, 20, RTPROT_ISIS);
	KUNIT_EXPECT_TRUE(test, isis_fib_busy(rig->fib));
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 0);
	KUNIT_EXPECT_EQ(test, rig->model.routes[0].metric, 20);

	/* Table 0 is a VRF that does not exist. */
	rig_configure(rig, 0, 20, RTPROT_ISIS);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_routes(rig), 220);
	rig_reset_counts(rig);
	rig_move(rig, 220, 10, 0);
	rig_configure(rig, 0, 30, RTPROT_ISIS);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig_messages(rig), 0);
	KUNIT_EXPECT_FALSE(test, isis_fib_busy(rig->fib));

	rig_configure(rig, RIG_TABLE + 1, 30, RTPROT_ISIS);
	rig_run(rig);
	expect_hitless(rig);
	KUNIT_EXPECT_EQ(test, rig->model.routes[0].table, RIG_TABLE + 1);
	KUNIT_EXPECT_EQ(test, rig->model.routes[0].metric, 30);
	rig_stop(rig);
}

static void a_new_protocol_or_source_replaces_routes_in_place(struct kunit *test)
{
	static const u8 source[16] = { 192, 0, 2, 1 };
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	rig_set_label(rig, 0, LINK(1), 17000);
	rig_run(rig);
	rig_configure(rig, RIG_TABLE, RIG_METRIC, 99);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig->model.routes[0].protocol, 99);
	KUNIT_EXPECT_EQ(test, rig->model.labels[0].protocol, 99);
	isis_fib_set_source(rig->fib, rig->model.family, source);
	rig_run(rig);
	KUNIT_EXPECT_TRUE(test, rig->model.routes[0].has_source);
	EXPECT_SENT(rig, MSG_ROUTE_REPLACE, 440);
	KUNIT_EXPECT_EQ(test, rig_most_changes(rig), 0);
	rig_stop(rig);
}

static void stopping_overrides_a_hold_and_pending_retries(struct kunit *test)
{
	struct fib_rig *rig = start_with_routes(test, LINK(1));

	refuse(rig, ROUTE_WRITES | BIT(MSG_LABEL_WRITE), MODEL_ANY, ENOMEM);
	rig_set_links(rig, 1, LINK(2));
	rig_set_label(rig, 0, LINK(1), 17000);
	rig_run(rig);
	isis_fib_hold(rig->fib, true);
	rig_set_links(rig, 0, LINK(3));
	rig_stop(rig);
}

static void only_labels_that_differ_are_written(struct kunit *test)
{
	struct fib_rig *rig = start(test);
	const struct model_label *labels = rig->model.labels;

	rig_set_label(rig, 0, LINK(1) | LINK(2), 17000);
	rig_set_label(rig, 1, LINK(1), 17001);
	rig_set_label(rig, 2, LINK(1), 17002);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, labels[0].links, LINK(1) | LINK(2));
	KUNIT_EXPECT_EQ(test, labels[0].outgoing[2], 17000);
	rig_reset_counts(rig);

	isis_fib_labels_mark(rig->fib);
	rig_set_label(rig, 0, LINK(1) | LINK(2), 17000);
	rig_set_label(rig, 1, LINK(1), MPLS_LABEL_IMPLNULL);
	isis_fib_labels_sweep(rig->fib);
	rig_run(rig);
	EXPECT_SENT(rig, MSG_LABEL_WRITE, 1);
	EXPECT_SENT(rig, MSG_LABEL_DELETE, 1);
	KUNIT_EXPECT_EQ(test, labels[1].outgoing[1], 0);
	KUNIT_EXPECT_EQ(test, labels[2].protocol, 0);
	KUNIT_EXPECT_EQ(test, isis_fib_label(rig->fib, MODEL_FIRST_LABEL).state,
			ISIS_SID_INSTALLED);
	rig_stop(rig);
}

static void a_deleted_label_is_restored_and_a_foreign_one_kept(struct kunit *test)
{
	struct fib_rig *rig = start(test);

	rig_set_label(rig, 0, LINK(1), 17000);
	rig_set_label(rig, 1, LINK(1), 17001);
	rig_run(rig);
	fib_model_set_label(&rig->model, 0, 0);
	fib_model_set_label(&rig->model, 1, RTPROT_STATIC);
	rig_run(rig);
	KUNIT_EXPECT_EQ(test, rig->model.labels[0].outgoing[1], 17000);
	KUNIT_EXPECT_EQ(test, isis_fib_label(rig->fib, MODEL_FIRST_LABEL + 1).error, EEXIST);
	rig_stop(rig);
	KUNIT_EXPECT_EQ(test, rig->model.labels[1].protocol, RTPROT_STATIC);
}

static u32 pick(struct rnd_state *random, u32 below)
{
	return (prandom_u32_state(random) >> 8) % below;
}

static void random_change(struct fib_rig *rig, struct rnd_state *random)
{
	u32 links = pick(random, BIT(MODEL_LINKS)) << 1, first = pick(random, MODEL_PREFIXES);
	u32 count = pick(random, min(MODEL_PREFIXES - first, 100U) + 1);
	int bundle = pick(random, RIG_BUNDLES);

	if (!pick(random, 8))
		links = links ? links | INLINE : DISCARD;
	if (pick(random, 3))
		rig_set_links(rig, bundle, links);
	else
		rig_move(rig, first, count, pick(random, 8) ? bundle : WITHDRAWN);
}

static void random_fault(struct fib_rig *rig, struct rnd_state *random)
{
	u32 prefix = pick(random, MODEL_PREFIXES), kinds = pick(random, BIT(MSG_KINDS));
	int link = 1 + pick(random, MODEL_LINKS);

	switch (pick(random, 5)) {
	case 0:
		fib_model_set_route(&rig->model, prefix, 0, 0);
		break;
	case 1:
		fib_model_set_object(&rig->model, rig->model.routes[prefix].group_id, 0);
		break;
	case 2:
		rig_set_carrier(rig, link, false);
		break;
	default:
		refuse(rig, kinds, pick(random, 2) ? MODEL_ANY : prefix, ENOMEM);
		rig->model.lose_acks = pick(random, 2);
	}
}

static void random_changes_are_hitless(struct kunit *test)
{
	struct fib_rig *rig = start(test);
	struct rnd_state random;
	u32 round, i;

	prandom_seed_state(&random, 1 + rig->model.family);
	for (round = 0; round < 200 && test->status != KUNIT_FAILURE; round++) {
		rig_reset_counts(rig);
		for (i = pick(&random, 6); i; i--)
			random_change(rig, &random);
		rig_run(rig);
		if (!pick(&random, 8))
			rig_fire(rig, &rig->fib->merge_timer);
		expect_hitless(rig);
	}
	rig_stop(rig);
}

static void the_fib_converges_after_random_faults(struct kunit *test)
{
	struct fib_rig *rig = start(test);
	struct rnd_state random;
	u32 round, i;

	prandom_seed_state(&random, 3 + rig->model.family);
	for (round = 0; round < 200 && test->status != KUNIT_FAILURE; round++) {
		for (i = 0; i < 3; i++) {
			random_fault(rig, &random);
			random_change(rig, &random);
			random_change(rig, &random);
			rig_run(rig);
		}
		stop_refusing(rig);
		for (i = 1; i <= MODEL_LINKS; i++)
			if (rig->model.no_carrier & LINK(i))
				rig_set_carrier(rig, i, true);
		rig_run(rig);
		for (i = 0; i < 3; i++)
			rig_fire(rig, &rig->fib->retry_timer);
		KUNIT_EXPECT_EQ_MSG(test, rig_wrong_routes(rig), 0, "in round %u", round);
		KUNIT_EXPECT_FALSE(test, isis_timer_pending(&rig->fib->retry_timer));
	}
	rig_stop(rig);
}

#define FIB_CASE(name) KUNIT_CASE_PARAM(name, family_gen_params)

static struct kunit_case fib_cases[] = {
	FIB_CASE(equal_next_hops_share_one_group),
	FIB_CASE(a_reroute_replaces_one_group_and_no_route),
	FIB_CASE(routes_that_stay_leave_before_the_group_is_replaced),
	FIB_CASE(a_minority_is_rewritten),
	FIB_CASE(a_change_that_is_undone_in_time_sends_nothing),
	FIB_CASE(duplicate_groups_are_merged_later),
	FIB_CASE(withdrawn_routes_are_released_and_their_objects_deleted),
	FIB_CASE(inline_and_discard_routes_use_no_object),
	FIB_CASE(a_route_outlives_the_batch_that_it_is_in),
	FIB_CASE(a_refused_route_is_retried_alone),
	FIB_CASE(a_refused_replacement_keeps_the_old_next_hops),
	FIB_CASE(a_route_that_cannot_leave_keeps_its_group_unchanged),
	FIB_CASE(a_lost_refusal_is_not_taken_for_success),
	FIB_CASE(a_route_whose_ack_was_lost_may_outlive_its_new_group),
	FIB_CASE(a_lost_refusal_to_delete_is_retried),
	FIB_CASE(a_deleted_route_is_restored),
	FIB_CASE(a_deleted_group_is_restored_with_its_routes),
	FIB_CASE(a_foreign_route_is_never_replaced),
	FIB_CASE(a_route_with_others_beside_it_is_replaced_in_place),
	FIB_CASE(the_writer_does_not_wait_for_a_replay),
	FIB_CASE(lost_messages_have_missing_routes_written_again),
	FIB_CASE(foreign_ids_are_left_alone),
	FIB_CASE(an_ecmp_member_returns_after_a_flap),
	FIB_CASE(routes_that_went_with_the_carrier_are_added_anew),
	FIB_CASE(a_new_table_or_metric_flushes_first),
	FIB_CASE(a_new_protocol_or_source_replaces_routes_in_place),
	FIB_CASE(stopping_overrides_a_hold_and_pending_retries),
	FIB_CASE(only_labels_that_differ_are_written),
	FIB_CASE(a_deleted_label_is_restored_and_a_foreign_one_kept),
	FIB_CASE(random_changes_are_hitless),
	FIB_CASE(the_fib_converges_after_random_faults),
	{}
};

static struct kunit_suite fib_suite = { .name = "isis-fib", .test_cases = fib_cases };

kunit_test_suite(fib_suite);
