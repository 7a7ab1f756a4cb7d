/* SPDX-License-Identifier: GPL-2.0 */
/* One IS-IS router: its settings, its loop, and the parts that do its work. */
#ifndef ISIS_ROUTER_ROUTER_H
#define ISIS_ROUTER_ROUTER_H

#include <linux/printk.h>

#include "core/loop.h"
#include "router/config.h"

struct isis_router {
	struct list_head list;		/* these two are the namespace's */
	u32 serial;

	struct net *net;
	struct isis_loop loop;
	/* Written under RTNL and the lock, so either is enough to read these two. */
	struct isis_config settings;	/* as the operator gave them */
	struct isis_config config;	/* as they are in effect */
	u64 counters[__ISIS_COUNTER_MAX];
	struct isis_area_proxy proxy;	/* the one in use; origin/ writes it */
	ktime_t duplicate_until;	/* another system was seen to use our ID */
	struct isis_timer over_limit;	/* pending while the database is incomplete */
	struct isis_timer startup;	/* pending during the overload on start-up */
	ktime_t created;

	struct list_head keys;		/* these three are auth/'s */
	u32 key_count;
	u32 last_key_serial;

	struct isis_circuits *circuits;
	struct isis_lsdb *lsdb[ISIS_LEVEL_COUNT];
	struct isis_rib *rib;
	struct isis_origin *origin;
	struct isis_fib *fib;
};

#define ISIS_SYSTEM_FMT		"%04x.%04x.%04x"

/* Logs a line that starts with the router's system ID, and its VRF. */
#define isis_log(router, fmt, ...) do {							\
	const struct isis_config *__c = &(router)->config;				\
	pr_info_ratelimited(ISIS_SYSTEM_FMT "%s%s: " fmt "\n",				\
			    isis_system_word(__c->system_id, 0),			\
			    isis_system_word(__c->system_id, 1),			\
			    isis_system_word(__c->system_id, 2),			\
			    __c->vrf[0] ? " vrf " : "", __c->vrf, ##__VA_ARGS__);	\
} while (0)

static inline u16 isis_system_word(u64 id, unsigned int index)
{
	return id >> (48 - 16 * index);
}

static inline void isis_count(struct isis_router *router, enum isis_counter counter)
{
	lockdep_assert_held(&router->loop.lock);

	router->counters[counter]++;
}

/* Counts a failed allocation and has @timer try again. */
static inline void isis_retry(struct isis_router *router, struct isis_timer *timer)
{
	isis_count(router, ISIS_COUNTER_ALLOC_FAILURES);
	isis_timer_reduce_ms(&router->loop, timer, ISIS_RETRY_MS);
}

static inline bool isis_router_overloaded(const struct isis_router *router)
{
	return router->config.overload || isis_timer_pending(&router->over_limit) ||
	       isis_timer_pending(&router->startup);
}

static inline bool isis_router_runs(const struct isis_router *router, enum isis_level level)
{
	return router->config.levels & BIT(level);
}

struct isis_router *isis_router_create(struct net *net, const struct isis_config *config);
void isis_router_destroy(struct isis_router *router);
int isis_router_configure(struct isis_router *router, const struct isis_config *config,
			  bool force, struct netlink_ext_ack *extack);
void isis_router_set_table(struct isis_router *router, u32 table);
void isis_router_over_limit(struct isis_router *router, const char *limit);
void isis_router_saw_duplicate(struct isis_router *router);
u32 isis_router_flags(const struct isis_router *router);

#endif
