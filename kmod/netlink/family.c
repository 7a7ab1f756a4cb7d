// SPDX-License-Identifier: GPL-2.0
/* The family: who may ask, and under which locks each command runs. */
#include <linux/module.h>
#include <linux/rtnetlink.h>
#include <net/sock.h>

#include "netlink/internal.h"
#include "router/namespace.h"

static bool user_namespaces;
module_param(user_namespaces, bool, 0644);
MODULE_PARM_DESC(user_namespaces,
		 "Let CAP_NET_ADMIN in a container's user namespace run a router (default: no)");

enum needs {
	NEEDS_ROUTER = BIT(0),
	NEEDS_RTNL = BIT(1),
	NEEDS_LOCK = BIT(2),
	NEEDS_WIPE = BIT(3),
	NEEDS_EVENT = BIT(4),	/* it changes the settings */
	LOCKED = NEEDS_ROUTER | NEEDS_LOCK,
	CHANGE = LOCKED | NEEDS_EVENT,
};

static const struct handler {
	int (*doit)(struct isis_router *router, struct genl_info *info);
	enum needs needs;
	bool (*dump)(struct isis_dump *dump);
} handlers[__ISIS_CMD_MAX] = {
	[ISIS_CMD_ROUTER_ADD] = { isis_nl_router_add, NEEDS_EVENT },
	[ISIS_CMD_ROUTER_SET] = { isis_nl_router_set, CHANGE | NEEDS_RTNL },
	[ISIS_CMD_ROUTER_DEL] = { isis_nl_router_del, NEEDS_ROUTER },
	[ISIS_CMD_ROUTER_GET] = { isis_nl_router_get, LOCKED, isis_nl_router_dump },
	[ISIS_CMD_INTERFACE_ADD] = { isis_nl_interface_add, CHANGE | NEEDS_RTNL },
	[ISIS_CMD_INTERFACE_SET] = { isis_nl_interface_set, CHANGE | NEEDS_RTNL },
	[ISIS_CMD_INTERFACE_DEL] = { isis_nl_interface_del, CHANGE | NEEDS_RTNL },
	[ISIS_CMD_INTERFACE_GET] = { .dump = isis_nl_interface_dump },
	[ISIS_CMD_NEIGHBOR_GET] = { .dump = isis_nl_neighbor_dump },
	[ISIS_CMD_NEIGHBOR_CLEAR] = { isis_nl_neighbor_clear, LOCKED },
	[ISIS_CMD_LSP_GET] = { .dump = isis_nl_lsp_dump },
	[ISIS_CMD_ROUTE_GET] = { isis_nl_route_get, LOCKED, isis_nl_route_dump },
	[ISIS_CMD_NODE_GET] = { .dump = isis_nl_node_dump },
	[ISIS_CMD_RULE_ADD] = { isis_nl_rule_add, CHANGE },
	[ISIS_CMD_RULE_DEL] = { isis_nl_rule_del, CHANGE },
	[ISIS_CMD_RULE_GET] = { .dump = isis_nl_rule_dump },
	[ISIS_CMD_INTERAS_ADD] = { isis_nl_interas_add, CHANGE | NEEDS_RTNL },
	[ISIS_CMD_INTERAS_SET] = { isis_nl_interas_set, CHANGE | NEEDS_RTNL },
	[ISIS_CMD_INTERAS_DEL] = { isis_nl_interas_del, CHANGE | NEEDS_RTNL },
	[ISIS_CMD_INTERAS_GET] = { .dump = isis_nl_interas_dump },
	[ISIS_CMD_SID_GET] = { .dump = isis_nl_segment_dump },
	[ISIS_CMD_PROXY_GET] = { isis_nl_proxy_get, LOCKED },
	[ISIS_CMD_KEY_ADD] = { isis_nl_key_add, NEEDS_ROUTER | NEEDS_EVENT | NEEDS_WIPE },
	[ISIS_CMD_KEY_SET] = { isis_nl_key_set, CHANGE | NEEDS_WIPE },
	[ISIS_CMD_KEY_DEL] = { isis_nl_key_del, CHANGE | NEEDS_WIPE },
	[ISIS_CMD_KEY_GET] = { .dump = isis_nl_key_dump },
	[ISIS_CMD_KEY_CHECK] = { isis_nl_key_check, NEEDS_ROUTER | NEEDS_WIPE },
	[ISIS_CMD_DEFAULTS_GET] = { isis_nl_defaults_get },
	[ISIS_CMD_BFD_GET] = { .dump = isis_nl_bfd_dump },
	[ISIS_CMD_LOG_GET] = { .dump = isis_nl_log_dump },
	[ISIS_CMD_ROUTER_CLEAR_COUNTERS] = { isis_nl_router_clear_counters, LOCKED },
	[ISIS_CMD_INTERFACE_CLEAR_COUNTERS] = { isis_nl_interface_clear_counters, LOCKED },
	[ISIS_CMD_KEY_FORGET] = { isis_nl_key_forget, LOCKED },
	[ISIS_CMD_RESTART_ANNOUNCE] = { isis_nl_restart_announce, LOCKED },
	[ISIS_CMD_RESTART_ABORT] = { isis_nl_restart_abort, LOCKED },
	[ISIS_CMD_RESTART_GET] = { .dump = isis_nl_saved_dump },
	[ISIS_CMD_RESTART_LEAVE] = { isis_nl_restart_leave, NEEDS_ROUTER },
	[ISIS_CMD_RESTART_LOAD] = { isis_nl_restart_load, NEEDS_ROUTER },
	[ISIS_CMD_RESTART_RESUME] = { isis_nl_restart_resume, LOCKED | NEEDS_RTNL },
};

/* By default a user cannot reach the parsers through a namespace of their own making. */
static int check_admin(struct sk_buff *skb, struct netlink_ext_ack *extack)
{
	if (netlink_capable(skb, CAP_NET_ADMIN))
		return 0;
	if (!netlink_net_capable(skb, CAP_NET_ADMIN))
		return isis_refuse(extack, -EPERM, "A change needs CAP_NET_ADMIN");
	if (!READ_ONCE(user_namespaces))
		return isis_refuse(extack, -EPERM,
				   "A change needs CAP_NET_ADMIN in the initial user namespace, or the module parameter user_namespaces=1");
	return 0;
}

static int no_router(const char *vrf, struct netlink_ext_ack *extack)
{
	if (*vrf)
		return isis_refuse(extack, -ENOENT, "There is no router in that vrf");
	return isis_refuse(extack, -ENOENT, "There is no router in this network namespace");
}

static int run_locked(const struct handler *handler, struct isis_router *router,
		      struct genl_info *info)
{
	int err;

	isis_loop_lock(&router->core.loop);
	err = handler->doit(router, info);
	isis_loop_unlock(&router->core.loop);
	return err;
}

static int run_under_rtnl(const struct handler *handler, struct isis_router *router,
			  struct genl_info *info)
{
	int err;

	rtnl_lock();
	/* So that the first LSP with TE has the bandwidths too. */
	if (handler->doit == isis_nl_router_set && info->attrs[ISIS_A_ROUTER_TE] &&
	    nla_get_u32(info->attrs[ISIS_A_ROUTER_TE]))
		isis_speeds_read(router->te, true);
	isis_loop_lock_under_rtnl(&router->core.loop);
	err = handler->doit(router, info);
	isis_loop_unlock(&router->core.loop);
	isis_speeds_read(router->te, router->config.te.on);
	rtnl_unlock();
	return err;
}

static int run_handler(const struct handler *handler, struct genl_info *info)
{
	const char *vrf = isis_nl_vrf(info->nlhdr);
	struct isis_router *router = isis_namespace_find_router(genl_info_net(info), vrf);

	if (handler->needs & NEEDS_ROUTER && !router)
		return no_router(vrf, info->extack);
	if (!(handler->needs & NEEDS_LOCK))
		return handler->doit(router, info);
	if (handler->needs & NEEDS_RTNL)
		return run_under_rtnl(handler, router, info);
	return run_locked(handler, router, info);
}

static void announce_change(struct genl_info *info)
{
	struct isis_router *router = isis_namespace_find_router(genl_info_net(info),
								isis_nl_vrf(info->nlhdr));

	if (!isis_event_wanted(router, ISIS_NL_GROUP_CONFIG))
		return;
	isis_loop_lock(&router->core.loop);
	isis_notify_config(router, info);
	isis_loop_unlock(&router->core.loop);
}

/* A request that is refused already, with @err, still has its secret wiped. */
static int run_command(struct genl_info *info, int err)
{
	const struct handler *handler = &handlers[info->genlhdr->cmd];
	struct isis_namespace *ns = isis_namespace(genl_info_net(info));

	if (!err) {
		mutex_lock(&ns->lock);
		err = run_handler(handler, info);
		if (!err && handler->needs & NEEDS_EVENT)
			announce_change(info);
		mutex_unlock(&ns->lock);
	}
	if (handler->needs & NEEDS_WIPE)
		isis_nl_key_wipe(info);
	if (err == -ENOMEM)
		NL_SET_ERR_MSG(info->extack, "The kernel is out of memory; nothing was changed");
	return err;
}

int isis_nl_doit(struct sk_buff *skb, struct genl_info *info)
{
	return run_command(info, 0);
}

int isis_nl_doit_admin(struct sk_buff *skb, struct genl_info *info)
{
	return run_command(info, check_admin(skb, info->extack));
}

int isis_nl_dump_start(struct netlink_callback *cb)
{
	cb->min_dump_alloc = ISIS_NL_MESSAGE_MAX;
	return 0;
}

int isis_nl_dump_start_admin(struct netlink_callback *cb)
{
	return check_admin(cb->skb, cb->extack) ?: isis_nl_dump_start(cb);
}

static bool dump_router(struct isis_dump *dump, struct isis_router *router)
{
	bool done;

	dump->msg.router = router;
	isis_loop_lock(&router->core.loop);
	done = handlers[isis_nl_command(dump->cb->nlh)].dump(dump);
	isis_loop_unlock(&router->core.loop);
	return done;
}

static bool dump_all_routers(struct isis_dump *dump, struct isis_namespace *ns)
{
	struct isis_router *router;

	list_for_each_entry(router, &ns->routers, list) {
		if (router->serial < dump->position->outer)
			continue;
		dump->position->outer = router->serial;
		if (!dump_router(dump, router))
			return false;
	}
	return true;
}

int isis_nl_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct isis_dump dump = { .cb = cb, .msg.skb = skb, .position = (void *)cb->ctx };
	struct isis_namespace *ns = isis_namespace(sock_net(skb->sk));
	const char *vrf = isis_nl_vrf(cb->nlh);
	struct isis_router *router;
	bool done = true;
	int err = 0;

	BUILD_BUG_ON(sizeof(*dump.position) > sizeof(cb->ctx));

	mutex_lock(&ns->lock);
	router = isis_namespace_find_router(sock_net(skb->sk), vrf);
	if (isis_nl_command(cb->nlh) == ISIS_CMD_ROUTER_GET)
		done = dump_all_routers(&dump, ns);
	else if (router)
		done = dump_router(&dump, router);
	else
		err = no_router(vrf, cb->extack);
	mutex_unlock(&ns->lock);
	return done ? err : skb->len ?: -EMSGSIZE;
}
