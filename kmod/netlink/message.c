// SPDX-License-Identifier: GPL-2.0
/* How answers travel: the entries of a dump, replies and events. */
#include "core/memory.h"
#include "netlink/internal.h"

static void msg_begin(struct isis_msg *msg, const char *vrf, u32 portid, u32 seq, int flags,
		      u8 command)
{
	msg->header = genlmsg_put(msg->skb, portid, seq, &isis_family, flags, command);
	msg->full = !msg->header;
	if (*vrf)
		isis_msg_string(msg, ISIS_A_VRF, vrf);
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
	const struct netlink_callback *cb = dump->cb;

	msg_begin(&dump->msg, dump->msg.router->config.core.vrf, NETLINK_CB(cb->skb).portid,
		  cb->nlh->nlmsg_seq, NLM_F_MULTI, isis_nl_command(cb->nlh));
	return &dump->msg;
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
	msg_begin(msg, isis_nl_vrf(info->nlhdr), info->snd_portid, info->snd_seq, 0,
		  info->genlhdr->cmd);
	return 0;
}

int isis_reply_end(struct isis_msg *msg, struct genl_info *info)
{
	if (msg_end(msg))
		return genlmsg_reply(msg->skb, info);
	nlmsg_free(msg->skb);
	return isis_refuse(info->extack, -EMSGSIZE, "The reply is too long");
}

/* Apart, so that a listener that knows nothing of VRFs never mistakes their events. */
static unsigned int group_in(const char *vrf, enum isis_nl_group group)
{
	return *vrf ? ISIS_NL_GROUPS + group : group;
}

bool isis_event_wanted(const struct isis_router *router, enum isis_nl_group group)
{
	return genl_has_listeners(&isis_family, router->core.net,
				  group_in(router->config.core.vrf, group));
}

/* Listeners learn of a lost event as of an overrun, and dump again. No older event may follow. */
static void event_lost(struct isis_msg *msg, struct net *net, unsigned int group)
{
	if (msg->router)
		isis_outbox_flush(msg->router);
	genl_set_err(&isis_family, net, 0, group, -ENOBUFS);
}

static bool event_begin(struct isis_msg *msg, struct net *net, const char *vrf,
			enum isis_nl_group group, enum isis_command command, size_t len)
{
	if (!genl_has_listeners(&isis_family, net, group_in(vrf, group)))
		return false;
	msg->skb = genlmsg_new(len + nla_total_size(IFNAMSIZ), ISIS_GFP);
	if (msg->skb)
		msg_begin(msg, vrf, 0, 0, 0, command);
	else
		event_lost(msg, net, group_in(vrf, group));
	return msg->skb;
}

static bool event_end(struct isis_msg *msg, struct net *net, unsigned int group)
{
	NETLINK_CB(msg->skb).dst_group = group;
	if (msg_end(msg))
		return true;
	nlmsg_free(msg->skb);
	event_lost(msg, net, group);
	return false;
}

/* If it may sleep, netlink yields the CPU to a slow listener, with our lock held. */
static bool event_send(struct net *net, struct sk_buff *skb)
{
	return !genlmsg_multicast_netns(&isis_family, net, skb, 0, NETLINK_CB(skb).dst_group,
					ISIS_GFP_ATOMIC);
}

/* False if there is nothing to write. */
bool isis_event_begin(struct isis_msg *msg, struct isis_router *router, enum isis_nl_group group,
		      enum isis_command command, size_t len)
{
	msg->router = router;
	return event_begin(msg, router->core.net, router->config.core.vrf, group, command, len);
}

void isis_event_end(struct isis_msg *msg, enum isis_nl_group group)
{
	struct isis_router *router = msg->router;

	if (event_end(msg, router->core.net, group_in(router->config.core.vrf, group)))
		isis_outbox_put(router, msg->skb);
}

void isis_events_missed(const struct isis_router *router, enum isis_nl_group group)
{
	genl_set_err(&isis_family, router->core.net, 0, group_in(router->config.core.vrf, group),
		     -ENOBUFS);
}

static void notify_router_gone(struct net *net, const char *vrf)
{
	struct isis_msg msg = {};
	int group;

	for (group = 0; group < ISIS_NL_GROUPS; group++)
		if (event_begin(&msg, net, vrf, group, ISIS_CMD_ROUTER_DEL_NTF, 0) &&
		    event_end(&msg, net, group_in(vrf, group)))
			event_send(net, msg.skb);
}

const struct isis_notifiers isis_nl_notifiers = {
	.neighbor = isis_notify_neighbor,
	.interface = isis_notify_interface,
	.bfd = isis_notify_bfd,
	.lsp = isis_notify_lsp,
	.reachability = isis_notify_reachability,
	.routes_watched = isis_routes_have_listeners,
	.route = isis_notify_route,
	.routes_missed = isis_notify_routes_missed,
	.fib = isis_notify_fib,
	.send = event_send,
	.router_gone = notify_router_gone,
};
