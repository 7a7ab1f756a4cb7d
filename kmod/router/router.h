/* SPDX-License-Identifier: GPL-2.0 */
/* One IS-IS router: its settings, and the parts that do its work. */
#ifndef ISIS_ROUTER_ROUTER_H
#define ISIS_ROUTER_ROUTER_H

#include "history/history.h"
#include "router/config.h"
#include "router/restart.h"

struct isis_outbox {
	struct sk_buff_head events;
	ktime_t since;			/* the first of them was made */
	struct isis_timer timer;
	struct isis_timer fib_timer;	/* from a route's event until the FIB has caught up */
};

struct isis_router {
	struct list_head list;		/* these three are the namespace's */
	u32 serial;
	struct work_struct exit_work;

	/* Written under RTNL and the lock, so either is enough to read these two. */
	struct isis_config settings;	/* as the operator gave them */
	struct isis_config config;	/* as they are in effect */

	/* From the lowest to the highest. */
	struct isis_core core;
	struct isis_keys keys;
	struct isis_fib *fib;
	struct isis_lsdb *lsdb[ISIS_LEVEL_COUNT];
	struct isis_issuer issuer;
	struct isis_lspset own[ISIS_LEVEL_COUNT];
	struct isis_circuits *circuits;
	struct isis_topo *topo;
	struct isis_repair *repair;
	struct isis_rib *rib;
	struct isis_te *te;
	struct isis_sr *sr;
	struct isis_policy *policy;
	struct isis_proxy *proxy;
	struct isis_origin *origin;
	struct isis_history history;
	struct isis_outbox outbox;
	struct isis_restarter restarter;
};

/* outbox.c */
void isis_outbox_init(struct isis_outbox *outbox);
void isis_outbox_put(struct isis_router *router, struct sk_buff *skb);
bool isis_outbox_flush(struct isis_router *router);
void isis_outbox_await_fib(struct isis_router *router);

/* router.c */
struct isis_router *isis_router_create(struct net *net, const struct isis_config *config,
				       bool resume);
void isis_router_destroy(struct isis_router *router);
int isis_router_configure(struct isis_router *router, const struct isis_config *config,
			  bool force, struct netlink_ext_ack *extack);
void isis_router_key_changed(struct isis_router *router, struct isis_key_scope scope);
void isis_router_clear_counters(struct isis_router *router);
u32 isis_router_flags(const struct isis_router *router);

/* wiring.c */
bool isis_router_wire(struct isis_router *router, struct isis_fib_monitor *monitor);

#endif
