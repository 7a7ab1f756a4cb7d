// SPDX-License-Identifier: GPL-2.0
/* The family: who may ask, under which locks each command runs, and how answers travel. */
#include <linux/module.h>
#include <linux/rtnetlink.h>
#include <net/sock.h>

#include "memory.h"
#include "netlink/internal.h"

static bool user_namespaces;
module_param(user_namespaces, bool, 0644);
MODULE_PARM_DESC(user_namespaces,
		 "Let CAP_NET_ADMIN in a container's user namespace run a router (default: no)");

enum needs {
	NEEDS_ADMIN = BIT(0),
	NEEDS_ROUTER = BIT(1),
	NEEDS_RTNL = BIT(2),
	NEEDS_LOCK = BIT(3),
	READS = NEEDS_ROUTER | NEEDS_LOCK,
	WRITES = READS | NEEDS_ADMIN,
};

static const struct handler {
	int (*doit)(struct isis_namespace *ns, struct genl_info *info);
	enum needs needs;
	bool (*dump)(struct isis_dump *dump);
} handlers[__ISIS_CMD_MAX] = {
	[ISIS_CMD_ROUTER_ADD] = { isis_nl_router_add, NEEDS_ADMIN },
	[ISIS_CMD_ROUTER_SET] = { isis_nl_router_set, WRITES | NEEDS_RTNL },
	[ISIS_CMD_ROUTER_DEL] = { isis_nl_router_del, NEEDS_ADMIN | NEEDS_ROUTER },
	[ISIS_CMD_ROUTER_GET] = { isis_nl_router_get, READS },
	[ISIS_CMD_INTERFACE_ADD] = { isis_nl_interface_add, WRITES | NEEDS_RTNL },
	[ISIS_CMD_INTERFACE_SET] = { isis_nl_interface_set, WRITES | NEEDS_RTNL },
	[ISIS_CMD_INTERFACE_DEL] = { isis_nl_interface_del, WRITES | NEEDS_RTNL },
	[ISIS_CMD_INTERFACE_GET] = { .dump = isis_nl_interface_dump },
	[ISIS_CMD_NEIGHBOR_GET] = { .dump = isis_nl_neighbor_dump },
	[ISIS_CMD_NEIGHBOR_CLEAR] = { isis_nl_neighbor_clear, WRITES },
	[ISIS_CMD_LSP_GET] = { .dump = isis_nl_lsp_dump },
	[ISIS_CMD_ROUTE_GET] = { isis_nl_route_get, READS, isis_nl_route_dump },
	[ISIS_CMD_NODE_GET] = { .dump = isis_nl_node_dump },
	[ISIS_CMD_RULE_ADD] = { isis_nl_rule_add, WRITES },
	[ISIS_CMD_RULE_DEL] = { isis_nl_rule_del, WRITES },
	[ISIS_CMD_RULE_GET] = { .dump = isis_nl_rule_dump },
	[ISIS_CMD_INTERAS_ADD] = { isis_nl_interas_add, WRITES | NEEDS_RTNL },
	[ISIS_CMD_INTERAS_SET] = { isis_nl_interas_set, WRITES | NEEDS_RTNL },
	[ISIS_CMD_INTERAS_DEL] = { isis_nl_interas_del, WRITES | NEEDS_RTNL },
	[ISIS_CMD_INTERAS_GET] = { .dump = isis_nl_interas_dump },
	[ISIS_CMD_SID_GET] = { .dump = isis_nl_segment_dump },
	[ISIS_CMD_PROXY_GET] = { isis_nl_proxy_get, READS },
	[ISIS_CMD_KEY_ADD] = { isis_nl_key_add, NEEDS_ADMIN | NEEDS_ROUTER },
	[ISIS_CMD_KEY_SET] = { isis_nl_key_set, WRITES },
	[ISIS_CMD_KEY_DEL] = { isis_nl_key_del, WRITES },
	[ISIS_CMD_KEY_GET] = { .dump = isis_nl_key_dump },
};

/* By default a user cannot reach the parsers through a namespace of their own making. */
static int check_admin(struct sk_buff *skb, struct genl_info *info)
{
	if (netlink_capable(skb, CAP_NET_ADMIN))
		return 0;
	if (!netlink_net_capable(skb, CAP_NET_ADMIN))
		return isis_refuse(info->extack, -EPERM, "A change needs CAP_NET_ADMIN");
	if (!READ_ONCE(user_namespaces))
		return isis_refuse(info->extack, -EPERM,
				   "A change needs CAP_NET_ADMIN in the initial user namespace, or the module parameter user_namespaces=1");
	return 0;
}

static int no_router(struct netlink_ext_ack *extack)
{
	return isis_refuse(extack, -ENOENT, "There is no router in this network namespace");
}

static int run_handler(const struct handler *handler, struct isis_namespace *ns,
		       struct genl_info *info)
{
	int err;

	if (handler->needs & NEEDS_ROUTER && !ns->router)
		return no_router(info->extack);
	if (!(handler->needs & NEEDS_LOCK))
		return handler->doit(ns, info);

	if (handler->needs & NEEDS_RTNL)
		rtnl_lock();
	isis_loop_lock(&ns->router->loop);
	err = handler->doit(ns, info);
	isis_loop_unlock(&ns->router->loop);
	if (handler->needs & NEEDS_RTNL)
		rtnl_unlock();
	return err;
}

static int family_doit(struct sk_buff *skb, struct genl_info *info)
{
	const struct handler *handler = &handlers[info->genlhdr->cmd];
	struct isis_namespace *ns = isis_namespace(genl_info_net(info));
	int err = handler->needs & NEEDS_ADMIN ? check_admin(skb, info) : 0;

	if (err)
		return err;
	mutex_lock(&ns->lock);
	err = run_handler(handler, ns, info);
	mutex_unlock(&ns->lock);
	if (err == -ENOMEM)
		NL_SET_ERR_MSG(info->extack, "The kernel is out of memory; nothing was changed");
	return err;
}

static u8 dump_command(const struct netlink_callback *cb)
{
	return ((const struct genlmsghdr *)nlmsg_data(cb->nlh))->cmd;
}

static int family_dump_start(struct netlink_callback *cb)
{
	cb->min_dump_alloc = ISIS_NL_MESSAGE_MAX;
	return 0;
}

static int family_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct isis_namespace *ns = isis_namespace(sock_net(skb->sk));
	struct isis_dump dump = { .cb = cb, .msg.skb = skb, .position = (void *)cb->ctx };
	int ret;

	BUILD_BUG_ON(sizeof(*dump.position) > sizeof(cb->ctx));

	mutex_lock(&ns->lock);
	dump.msg.router = ns->router;
	if (ns->router) {
		isis_loop_lock(&ns->router->loop);
		ret = handlers[dump_command(cb)].dump(&dump) ? 0 : skb->len ?: -EMSGSIZE;
		isis_loop_unlock(&ns->router->loop);
	} else {
		ret = no_router(cb->extack);
	}
	mutex_unlock(&ns->lock);
	return ret;
}

static struct isis_msg *msg_begin(struct isis_msg *msg, u32 portid, u32 seq, int flags, u8 command)
{
	msg->header = genlmsg_put(msg->skb, portid, seq, &isis_family, flags, command);
	msg->full = !msg->header;
	return msg;
}

/* False if the message did not fit, and then nothing of it is left. */
static bool msg_end(struct isis_msg *msg)
{
	if (msg->full)
		genlmsg_cancel(msg->skb, msg->header);
	else
		genlmsg_end(msg->skb, msg->header);
	return !msg->full;
}

struct isis_msg *isis_dump_begin(struct isis_dump *dump)
{
	return msg_begin(&dump->msg, NETLINK_CB(dump->cb->skb).portid, dump->cb->nlh->nlmsg_seq,
			 NLM_F_MULTI, dump_command(dump->cb));
}

bool isis_dump_end(struct isis_dump *dump)
{
	return msg_end(&dump->msg);
}

int isis_reply_begin(struct isis_msg *msg, struct isis_router *router, struct genl_info *info)
{
	msg->router = router;
	msg->skb = genlmsg_new(ISIS_NL_MESSAGE_MAX, ISIS_GFP);
	if (!msg->skb)
		return -ENOMEM;
	msg_begin(msg, info->snd_portid, info->snd_seq, 0, info->genlhdr->cmd);
	return 0;
}

int isis_reply_end(struct isis_msg *msg, struct genl_info *info)
{
	if (msg_end(msg))
		return genlmsg_reply(msg->skb, info);
	nlmsg_free(msg->skb);
	return isis_refuse(info->extack, -EMSGSIZE, "The reply is too long");
}

bool isis_event_wanted(struct net *net, enum isis_nl_group group)
{
	return genl_has_listeners(&isis_family, net, group);
}

static bool event_begin(struct isis_msg *msg, struct net *net, enum isis_nl_group group,
			enum isis_command command, size_t len)
{
	if (!isis_event_wanted(net, group))
		return false;
	msg->skb = genlmsg_new(len, ISIS_GFP);
	if (msg->skb)
		msg_begin(msg, 0, 0, 0, command);
	else
		genl_set_err(&isis_family, net, 0, group, -ENOBUFS);
	return msg->skb;
}

/* Listeners learn of a lost event as they do of an overrun, so that they can dump again. */
static void event_end(struct isis_msg *msg, struct net *net, enum isis_nl_group group)
{
	if (msg_end(msg)) {
		/*
		 * If it may sleep, netlink yields the CPU to a slow listener,
		 * with our lock held.
		 */
		genlmsg_multicast_netns(&isis_family, net, msg->skb, 0, group, ISIS_GFP_ATOMIC);
	} else {
		nlmsg_free(msg->skb);
		genl_set_err(&isis_family, net, 0, group, -ENOBUFS);
	}
}

/* False if there is nothing to write. */
bool isis_event_begin(struct isis_msg *msg, struct isis_router *router, enum isis_nl_group group,
		      enum isis_command command, size_t len)
{
	msg->router = router;
	return event_begin(msg, router->net, group, command, len);
}

void isis_event_end(struct isis_msg *msg, enum isis_nl_group group)
{
	event_end(msg, msg->router->net, group);
}

void isis_notify_router_gone(struct net *net)
{
	struct isis_msg msg;
	int group;

	for (group = 0; group < ISIS_NL_GROUPS; group++)
		if (event_begin(&msg, net, group, ISIS_CMD_ROUTER_DEL_NTF, 0))
			event_end(&msg, net, group);
}

#define DO		.doit = family_doit
#define DUMP		.start = family_dump_start, .dumpit = family_dumpit
#define TAKES(object)	.policy = isis_##object##_policy, \
			.maxattr = ARRAY_SIZE(isis_##object##_policy) - 1

static const struct genl_ops ops[] = {
	{ .cmd = ISIS_CMD_ROUTER_ADD, DO, TAKES(router) },
	{ .cmd = ISIS_CMD_ROUTER_SET, DO, TAKES(router) },
	{ .cmd = ISIS_CMD_ROUTER_DEL, DO },
	{ .cmd = ISIS_CMD_ROUTER_GET, DO },
	{ .cmd = ISIS_CMD_INTERFACE_ADD, DO, TAKES(interface) },
	{ .cmd = ISIS_CMD_INTERFACE_SET, DO, TAKES(interface) },
	{ .cmd = ISIS_CMD_INTERFACE_DEL, DO, TAKES(interface) },
	{ .cmd = ISIS_CMD_INTERFACE_GET, DUMP },
	{ .cmd = ISIS_CMD_NEIGHBOR_GET, DUMP },
	{ .cmd = ISIS_CMD_NEIGHBOR_CLEAR, DO, TAKES(neighbor) },
	{ .cmd = ISIS_CMD_LSP_GET, DUMP },
	{ .cmd = ISIS_CMD_ROUTE_GET, DO, DUMP, TAKES(route) },
	{ .cmd = ISIS_CMD_NODE_GET, DUMP },
	{ .cmd = ISIS_CMD_RULE_ADD, DO, TAKES(rule) },
	{ .cmd = ISIS_CMD_RULE_DEL, DO, TAKES(rule) },
	{ .cmd = ISIS_CMD_RULE_GET, DUMP },
	{ .cmd = ISIS_CMD_INTERAS_ADD, DO, TAKES(interas) },
	{ .cmd = ISIS_CMD_INTERAS_SET, DO, TAKES(interas) },
	{ .cmd = ISIS_CMD_INTERAS_DEL, DO, TAKES(interas) },
	{ .cmd = ISIS_CMD_INTERAS_GET, DUMP },
	{ .cmd = ISIS_CMD_SID_GET, DUMP },
	{ .cmd = ISIS_CMD_PROXY_GET, DO },
	{ .cmd = ISIS_CMD_KEY_ADD, DO, TAKES(key) },
	{ .cmd = ISIS_CMD_KEY_SET, DO, TAKES(key) },
	{ .cmd = ISIS_CMD_KEY_DEL, DO, TAKES(key) },
	{ .cmd = ISIS_CMD_KEY_GET, DUMP },
};

static const struct genl_multicast_group groups[ISIS_NL_GROUPS] = {
	[ISIS_NL_GROUP_NEIGHBOR] = { .name = ISIS_MCGRP_NEIGHBOR },
	[ISIS_NL_GROUP_DATABASE] = { .name = ISIS_MCGRP_DATABASE },
	[ISIS_NL_GROUP_ROUTE] = { .name = ISIS_MCGRP_ROUTE },
};

struct genl_family isis_family __ro_after_init = {
	.name = ISIS_GENL_NAME,
	.version = ISIS_GENL_VERSION,
	.module = THIS_MODULE,
	.netnsok = true,
	.parallel_ops = true,
	.ops = ops,
	.n_ops = ARRAY_SIZE(ops),
	.mcgrps = groups,
	.n_mcgrps = ARRAY_SIZE(groups),
};
