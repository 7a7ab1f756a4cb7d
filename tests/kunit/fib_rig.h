/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The owner of a FIB writer under test, in the place of a router.
 *
 * A case holds the lock from rig_start() to rig_stop(), so the writer runs only
 * inside rig_run(). The loop is stopped, so a timer runs only in rig_fire().
 * A case must reach rig_stop(), so it uses no KUNIT_ASSERT.
 */
#ifndef ISIS_FIB_RIG_H
#define ISIS_FIB_RIG_H

#include "fib_model.h"

#define RIG_BUNDLES	8
#define RIG_TABLE	100
#define RIG_METRIC	115
#define WITHDRAWN	(-1)		/* in the place of a bundle */
#define INLINE		BIT(31)		/* among the links: use no nexthop object */

struct fib_rig {
	struct kunit *test;
	struct isis_core core;
	struct isis_core_config core_config;
	struct isis_fib_config config;
	struct isis_fib_monitor monitor;
	struct completion replaying;
	bool endless_replay;
	struct isis_loop *loop;
	struct isis_fib *fib;
	struct fib_model model;
	struct isis_bundle *bundles[RIG_BUNDLES];
	u32 links[RIG_BUNDLES];
	struct isis_fib_route routes[MODEL_PREFIXES];
	int bundle_of[MODEL_PREFIXES];
	u32 released;
};

struct fib_rig *rig_start(struct kunit *test, enum isis_family family);
void rig_stop(struct fib_rig *rig);
void rig_run(struct fib_rig *rig);
bool rig_fire(struct fib_rig *rig, struct isis_timer *timer);
void rig_reset_counts(struct fib_rig *rig);

void rig_configure(struct fib_rig *rig, u32 table, u32 metric, u8 protocol);
void rig_set_links(struct fib_rig *rig, int bundle, u32 links);
void rig_move(struct fib_rig *rig, u32 first, u32 count, int bundle);
void rig_set_label(struct fib_rig *rig, u32 index, u32 links, u32 outgoing);
void rig_set_carrier(struct fib_rig *rig, int ifindex, bool carrier);

u32 rig_wrong_routes(const struct fib_rig *rig);
u32 rig_most_changes(const struct fib_rig *rig);
u32 rig_messages(const struct fib_rig *rig);
u64 rig_counter(const struct fib_rig *rig, enum isis_counter counter);

#endif
