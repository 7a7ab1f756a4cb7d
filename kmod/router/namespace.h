/* SPDX-License-Identifier: GPL-2.0 */
/* What the module keeps for each network namespace: a router outside the VRFs, and one in each. */
#ifndef ISIS_ROUTER_NAMESPACE_H
#define ISIS_ROUTER_NAMESPACE_H

#include <linux/list.h>
#include <linux/mutex.h>

#include "fib/monitor.h"

struct isis_config;
struct isis_router;
struct net;
struct netlink_ext_ack;

struct isis_namespace {
	struct mutex lock;	/* the next four; held through a request or a chunk of a dump */
	struct list_head routers;
	u32 router_count;
	u32 last_serial;
	bool open;		/* a router may be made */

	struct isis_fib_monitor fib_monitor;

	/* While the module is being unloaded. */
	struct net *net;
	struct list_head unloading;
};

struct isis_namespace *isis_namespace(const struct net *net);
struct isis_router *isis_namespace_find_router(const struct net *net, const char *vrf);
int isis_namespace_add_router(struct net *net, const struct isis_config *config, bool resume,
			      struct netlink_ext_ack *extack);
void isis_namespace_remove_router(struct isis_router *router);

int isis_namespaces_init(void);
void isis_namespaces_exit(void);
int isis_namespaces_open(void);
void isis_namespaces_close(void);

#endif
