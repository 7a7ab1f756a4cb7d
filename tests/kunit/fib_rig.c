// SPDX-License-Identifier: GPL-2.0
/* Driving fib/ as route selection does, and comparing the model with what was asked for. */
#include <net/net_namespace.h>

#include "fib_rig.h"

static struct fib_rig *rig_of(struct isis_core *core)
{
	return container_of(core, struct fib_rig, core);
}

static struct isis_fib_route *find(struct isis_core *core, const struct isis_prefix *prefix)
{
	return &rig_of(core)->routes[fib_model_index(prefix->addr)];
}

static void released(struct isis_core *core, struct isis_fib_route *route)
{
	KUNIT_EXPECT_TRUE(rig_of(core)->test, isis_fib_route_idle(route));
	rig_of(core)->released++;
}

static void ignore(struct isis_core *core)
{
}

static bool kernel_route(struct isis_core *core, const struct isis_kernel_route *route)
{
	return true;
}

static bool replay_end(struct isis_core *core)
{
	struct fib_rig *rig = rig_of(core);

	complete(&rig->replaying);
	return !rig->endless_replay;
}

static const struct isis_fib_ops rig_ops = {
	.find = find,
	.released = released,
	.kernel_route = kernel_route,
	.replay_begin = ignore,
	.replay_end = replay_end,
};

/* Lets the writer run until it is idle. It runs only if fib/ has woken it. */
void rig_run(struct fib_rig *rig)
{
	isis_loop_unlock(rig->loop);
	while (flush_work(&rig->fib->work))
		;
	isis_loop_lock(rig->loop);
}

/* Runs the timer and then the writer. False if the timer was not armed. */
bool rig_fire(struct fib_rig *rig, struct isis_timer *timer)
{
	if (!isis_timer_pending(timer))
		return false;
	isis_timer_cancel(rig->loop, timer);
	timer->run(timer);
	rig_run(rig);
	return true;
}

void rig_reset_counts(struct fib_rig *rig)
{
	u32 i;

	memset(rig->model.sent, 0, sizeof(rig->model.sent));
	for (i = 0; i < MODEL_PREFIXES; i++)
		rig->model.routes[i].changes = 0;
}

struct fib_rig *rig_start(struct kunit *test, enum isis_family family)
{
	struct fib_rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);
	u32 i;

	KUNIT_ASSERT_NOT_NULL(test, rig);
	rig->test = test;
	init_completion(&rig->replaying);
	rig->core.net = &init_net;
	rig->core.config = &rig->core_config;
	rig->config.table = RIG_TABLE;
	rig->config.route_metric = RIG_METRIC;
	rig->config.route_protocol = RTPROT_ISIS;
	rig->loop = &rig->core.loop;
	isis_loop_init(rig->loop, NULL);
	isis_fib_monitor_init(&rig->monitor, &init_net);
	rig->fib = isis_fib_new(&rig->core, &rig->config, &rig->monitor, &rig_ops);
	KUNIT_ASSERT_NOT_NULL(test, rig->fib);
	fib_model_init(&rig->model, test, rig->fib, family);
	for (i = 0; i < MODEL_PREFIXES; i++) {
		rig->routes[i].prefix = fib_model_prefix(&rig->model, i);
		rig->bundle_of[i] = WITHDRAWN;
	}
	isis_loop_lock(rig->loop);
	isis_loop_stop(rig->loop);
	isis_loop_unlock(rig->loop);
	KUNIT_ASSERT_EQ(test, isis_fib_start(rig->fib), 0);
	isis_loop_lock(rig->loop);
	rig_run(rig);
	return rig;
}

static void expect_only_static_left(struct fib_rig *rig)
{
	const struct fib_model *model = &rig->model;
	const struct model_object *object;
	u32 left = 0, i;

	for (i = 0; i < MODEL_PREFIXES; i++)
		left += model->routes[i].protocol && model->routes[i].protocol != RTPROT_STATIC;
	for (i = 0; i < MODEL_LABELS; i++)
		left += model->labels[i].protocol && model->labels[i].protocol != RTPROT_STATIC;
	list_for_each_entry(object, &model->objects, list)
		left += object->nh.protocol != RTPROT_STATIC;
	KUNIT_EXPECT_EQ(rig->test, left, 0);
}

/* Proves that the kernel has nothing of ours left, and that no reference or timer is. */
void rig_stop(struct fib_rig *rig)
{
	struct isis_fib *fib = rig->fib;
	struct kunit *test = rig->test;
	u32 i;

	isis_loop_unlock(rig->loop);
	isis_fib_stop(fib);
	isis_loop_lock(rig->loop);
	expect_only_static_left(rig);
	KUNIT_EXPECT_EQ(test, isis_fib_route_count(fib), 0);

	for (i = 0; i < MODEL_PREFIXES; i++)
		isis_fib_route_forget(&rig->routes[i]);
	for (i = 0; i < RIG_BUNDLES; i++)
		isis_bundle_put(rig->bundles[i]);
	KUNIT_EXPECT_TRUE(test, list_is_singular(&fib->groups));
	KUNIT_EXPECT_TRUE(test, list_is_singular(&fib->unreachable.bundles));
	KUNIT_EXPECT_TRUE(test, RB_EMPTY_ROOT(&fib->hopsets));
	KUNIT_EXPECT_TRUE(test, RB_EMPTY_ROOT(&fib->labels.root));
	isis_fib_free(fib);
	KUNIT_EXPECT_NULL(test, timerqueue_getnext(&rig->loop->timers));
	isis_loop_unlock(rig->loop);
	isis_loop_destroy(rig->loop);
	fib_model_free(&rig->model);
}

void rig_configure(struct fib_rig *rig, u32 table, u32 metric, u8 protocol)
{
	rig->config.table = table;
	rig->config.route_metric = metric;
	rig->config.route_protocol = protocol;
	isis_fib_reconfigure(rig->fib);
}

static u32 make_nexthops(const struct fib_rig *rig, u32 links, struct isis_nexthop *nexthops)
{
	u32 count = 0;
	int i;

	for (i = 1; i <= MODEL_LINKS; i++)
		if (links & LINK(i))
			nexthops[count++] = (struct isis_nexthop){ i, rig->model.family, { i } };
	return count;
}

static struct isis_bundle *get_bundle(struct fib_rig *rig, int bundle)
{
	static const struct isis_fib_route idle;

	if (bundle == WITHDRAWN)
		return NULL;
	if (!rig->bundles[bundle])
		rig->bundles[bundle] = isis_bundle_new(rig->fib, &idle);
	return rig->bundles[bundle];
}

/* With no @links, the bundle is unreachable. */
void rig_set_links(struct fib_rig *rig, int bundle, u32 links)
{
	struct isis_nexthop nexthops[MODEL_LINKS];
	u32 count = make_nexthops(rig, links, nexthops);
	struct isis_hopset *set = NULL;

	if (links)
		set = isis_hopset_get(rig->fib, rig->model.family, nexthops, count);
	if (links & INLINE)
		KUNIT_EXPECT_TRUE(rig->test, isis_hopset_make_inline(&set));
	isis_bundle_set_nexthops(get_bundle(rig, bundle), set);
	isis_hopset_put(set);
	rig->links[bundle] = links & ~INLINE;
}

void rig_move(struct fib_rig *rig, u32 first, u32 count, int bundle)
{
	u32 i;

	for (i = first; i < first + count; i++) {
		isis_fib_route_move(rig->fib, &rig->routes[i], get_bundle(rig, bundle));
		rig->bundle_of[i] = bundle;
	}
}

void rig_set_label(struct fib_rig *rig, u32 index, u32 links, u32 outgoing)
{
	struct isis_nexthop nexthops[MODEL_LINKS];
	u32 count = make_nexthops(rig, links, nexthops), i;

	for (i = 0; i < count; i++)
		isis_encap_add_label(&nexthops[i].encap, outgoing);
	KUNIT_EXPECT_TRUE(rig->test,
			  isis_fib_label_set(rig->fib, MODEL_FIRST_LABEL + index, nexthops, count));
}

void rig_set_carrier(struct fib_rig *rig, int ifindex, bool carrier)
{
	if (carrier)
		rig->model.no_carrier &= ~LINK(ifindex);
	else
		fib_model_lose_carrier(&rig->model, ifindex);
	isis_fib_link_changing(rig->fib, ifindex);
	isis_fib_link_changed(rig->fib, carrier);
}

/* The prefixes that the model does not forward as was asked for. */
u32 rig_wrong_routes(const struct fib_rig *rig)
{
	u32 wrong = 0, i;

	for (i = 0; i < MODEL_PREFIXES; i++)
		wrong += rig->model.routes[i].forwarding !=
			 (rig->bundle_of[i] == WITHDRAWN ? 0 : rig->links[rig->bundle_of[i]]);
	return wrong;
}

/* 1 means that no route has had anything but its old next hops and then its new ones. */
u32 rig_most_changes(const struct fib_rig *rig)
{
	u32 most = 0, i;

	for (i = 0; i < MODEL_PREFIXES; i++)
		most = max(most, rig->model.routes[i].changes);
	return most;
}

u32 rig_messages(const struct fib_rig *rig)
{
	u32 total = 0, kind;

	for (kind = 0; kind < MSG_KINDS; kind++)
		total += rig->model.sent[kind];
	return total;
}

u64 rig_counter(const struct fib_rig *rig, enum isis_counter counter)
{
	return rig->core.counters[counter];
}
