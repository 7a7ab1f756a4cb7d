// SPDX-License-Identifier: GPL-2.0
#include "auth/auth.h"
#include "circuit/circuit.h"
#include "core/memory.h"
#include "fib/fib.h"
#include "lsdb/lsdb.h"
#include "origin/origin.h"
#include "route/rib.h"
#include "router/router.h"

#define DUPLICATE_SHOWN_MS (120 * MSEC_PER_SEC)
/* Longer than a neighbour takes to offer a refused LSP again. */
#define OVER_LIMIT_MS 30000

static const struct isis_fib_ops fib_ops = {
	.find = isis_rib_find_fib_route,
	.released = isis_rib_fib_route_released,
	.kernel_route = isis_origin_kernel_route,
	.kernel_default = isis_origin_kernel_default,
	.replay_begin = isis_origin_replay_begin,
	.replay_end = isis_origin_replay_end,
};

static bool router_poll(struct isis_loop *loop)
{
	return isis_circuits_poll(container_of(loop, struct isis_router, loop)->circuits);
}

/* ISO 10589 7.3.19: a router that lacks part of the database asks not to be crossed. */
void isis_router_over_limit(struct isis_router *router, const char *limit)
{
	bool news = !isis_timer_pending(&router->over_limit);

	isis_count(router, ISIS_COUNTER_OVER_LIMIT);
	isis_timer_set_ms(&router->loop, &router->over_limit, OVER_LIMIT_MS);
	if (!news)
		return;
	isis_log(router, "%s is reached; the overload bit is set", limit);
	isis_origin_overload_changed(router->origin);
}

static void router_within_limits(struct isis_timer *timer)
{
	struct isis_router *router = container_of(timer, struct isis_router, over_limit);

	isis_log(router, "the database is within its limits again");
	isis_origin_overload_changed(router->origin);
}

static void router_started(struct isis_timer *timer)
{
	struct isis_router *router = container_of(timer, struct isis_router, startup);

	isis_log(router, "the overload on start-up has ended");
	isis_origin_overload_changed(router->origin);
}

/* A new setting moves the end of a start-up, but begins none. */
static void router_time_startup(struct isis_router *router)
{
	isis_timer_set(&router->loop, &router->startup,
		       ktime_add_ms(router->created,
				    router->config.startup_overload * MSEC_PER_SEC));
}

/* Nothing but the caller can reach the router by now. Any part may be missing. */
static void router_free(struct isis_router *router)
{
	isis_loop_lock(&router->loop);
	isis_loop_stop(&router->loop);
	isis_timer_cancel(&router->loop, &router->over_limit);
	isis_timer_cancel(&router->loop, &router->startup);
	isis_origin_free(router->origin);
	isis_rib_free(router->rib);
	isis_fib_free(router->fib);
	isis_circuits_free(router->circuits);
	isis_for_each_level()
		isis_lsdb_free(router->lsdb[level]);
	isis_loop_unlock(&router->loop);
	isis_keys_free(router);
	isis_loop_destroy(&router->loop);
	kfree(router);
}

static bool router_alloc_parts(struct isis_router *router)
{
	router->circuits = isis_circuits_new(router);
	isis_for_each_level()
		router->lsdb[level] = isis_lsdb_new(router, level);
	router->fib = isis_fib_new(router, &fib_ops);
	router->rib = isis_rib_new(router);
	router->origin = isis_origin_new(router);
	return router->circuits && router->lsdb[ISIS_L1] && router->lsdb[ISIS_L2] && router->fib &&
	       router->rib && router->origin;
}

struct isis_router *isis_router_create(struct net *net, const struct isis_config *config)
{
	struct isis_router *router = kzalloc(sizeof(*router), ISIS_GFP);
	int err = -ENOMEM;

	if (!router)
		return ERR_PTR(err);
	router->net = net;
	router->settings = *config;
	isis_config_take_effect(&router->config, config);
	INIT_LIST_HEAD(&router->keys);
	isis_loop_init(&router->loop, router_poll);
	isis_timer_init(&router->over_limit, router_within_limits);
	isis_timer_init(&router->startup, router_started);
	if (!router_alloc_parts(router))
		goto err_free;

	err = isis_fib_start(router->fib);
	if (err)
		goto err_free;
	err = isis_circuits_start(router->circuits);
	if (err)
		goto err_fib;

	isis_loop_lock(&router->loop);
	router->created = router->loop.now;
	if (config->startup_overload)
		router_time_startup(router);
	isis_origin_reconfigure(router->origin, NULL);
	isis_loop_unlock(&router->loop);
	return router;

err_fib:
	isis_fib_stop(router->fib);
err_free:
	router_free(router);
	return ERR_PTR(err);
}

/* Tells the neighbours, and takes our routes out of the kernel. */
void isis_router_destroy(struct isis_router *router)
{
	isis_loop_lock(&router->loop);
	isis_loop_stop(&router->loop);
	isis_origin_withdraw(router->origin, ISIS_LEVELS_1_2);
	isis_loop_unlock(&router->loop);

	isis_circuits_stop(router->circuits);
	isis_fib_stop(router->fib);
	router_free(router);
}

/* Under RTNL and the lock. All that can fail is checked before anything changes. */
int isis_router_configure(struct isis_router *router, const struct isis_config *config,
			  bool force, struct netlink_ext_ack *extack)
{
	const struct isis_config old = router->config;
	bool new_identity = config->system_id != old.system_id;
	u32 ended = config->shutdown ? old.levels : old.levels & ~config->levels;
	int err = (force ? 0 : isis_fib_check(router->net, config, &router->settings, extack)) ?:
		  isis_rules_check(router->origin, config, extack) ?:
		  isis_circuits_check(router->circuits, config, force, extack);

	if (err)
		return err;

	/* What ends is withdrawn under the old settings, while its adjacencies last. */
	isis_origin_withdraw(router->origin, new_identity ? ISIS_LEVELS_1_2 : ended);
	if (new_identity) {
		isis_circuits_silence(router->circuits);
		router->duplicate_until = 0;
	}

	router->settings = *config;
	isis_config_take_effect(&router->config, config);
	if (isis_timer_pending(&router->startup))
		router_time_startup(router);
	isis_circuits_reconfigure(router->circuits);
	isis_for_each_level()
		if (ended & BIT(level))
			isis_lsdb_clear(router->lsdb[level]);
	isis_rib_reconfigure(router->rib, &old);
	isis_fib_reconfigure(router->fib);
	isis_origin_reconfigure(router->origin, &old);
	return 0;
}

/* Under RTNL and the lock: the router's VRF has come, gone, or been replaced. */
void isis_router_set_table(struct isis_router *router, u32 table)
{
	router->settings.table = table;
	router->config.table = table;
	isis_circuits_reconfigure(router->circuits);
	isis_fib_reconfigure(router->fib);
}

void isis_router_saw_duplicate(struct isis_router *router)
{
	if (!(isis_router_flags(router) & ISIS_ROUTER_F_DUPLICATE_ID))
		isis_log(router, "duplicate system ID: another router uses ours");
	router->duplicate_until = ktime_add_ms(router->loop.now, DUPLICATE_SHOWN_MS);
}

/* Returns enum isis_router_flag. */
u32 isis_router_flags(const struct isis_router *router)
{
	u32 flags = 0;

	if (isis_rib_attached(router->rib, ISIS_TOPOLOGY_STANDARD))
		flags |= ISIS_ROUTER_F_ATTACHED;
	if (isis_rib_attached(router->rib, ISIS_TOPOLOGY_IPV6))
		flags |= ISIS_ROUTER_F_ATTACHED_IPV6;
	if (ktime_before(router->loop.now, router->duplicate_until))
		flags |= ISIS_ROUTER_F_DUPLICATE_ID;
	if (isis_origin_waiting(router->origin))
		flags |= ISIS_ROUTER_F_SEQUENCE_WAIT;
	if (isis_rib_busy(router->rib) || isis_fib_busy(router->fib))
		flags |= ISIS_ROUTER_F_CONVERGING;
	if (isis_timer_pending(&router->over_limit))
		flags |= ISIS_ROUTER_F_OVER_LIMIT;
	if (isis_timer_pending(&router->startup))
		flags |= ISIS_ROUTER_F_STARTING;
	if (!router->config.table)
		flags |= ISIS_ROUTER_F_VRF_ABSENT;
	if (isis_origin_omitted(router->origin))
		flags |= ISIS_ROUTER_F_FRAGMENTS_FULL;
	if (isis_origin_withheld(router->origin))
		flags |= ISIS_ROUTER_F_MAX_REDISTRIBUTED;
	return flags;
}
