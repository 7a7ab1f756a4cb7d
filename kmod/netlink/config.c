// SPDX-License-Identifier: GPL-2.0
/* Telling listeners of a request that has changed the settings. */
#include "netlink/internal.h"

#define REQUEST_LEN_MAX		2048
#define ATTRIBUTES_LEN		64

/* Anyone may listen. */
static bool is_private(u8 command, const struct nlattr *attr)
{
	return (command == ISIS_CMD_KEY_ADD || command == ISIS_CMD_KEY_SET ||
		command == ISIS_CMD_KEY_DEL) &&
	       (nla_type(attr) == ISIS_A_KEY_SECRET || nla_type(attr) == ISIS_A_KEY_ORIGIN);
}

static void put_request(struct isis_msg *msg, const struct genl_info *info)
{
	struct nlattr *copy = nla_nest_start_noflag(msg->skb, ISIS_A_CONFIG_REQUEST);
	const struct nlattr *attr;
	int left;

	msg->full |= !copy;
	nlmsg_for_each_attr(attr, info->nlhdr, GENL_HDRLEN, left)
		if (!is_private(info->genlhdr->cmd, attr))
			isis_msg_put(msg, attr->nla_type, nla_data(attr), nla_len(attr));
	isis_msg_nest_end(msg, copy);
}

void isis_notify_config(struct isis_router *router, const struct genl_info *info)
{
	size_t len = nlmsg_attrlen(info->nlhdr, GENL_HDRLEN);
	char program[TASK_COMM_LEN];
	struct isis_msg msg;

	if (!isis_event_begin(&msg, router, ISIS_NL_GROUP_CONFIG, ISIS_CMD_CONFIG_NTF,
			      ATTRIBUTES_LEN + min_t(size_t, len, REQUEST_LEN_MAX)))
		return;
	isis_msg_u32(&msg, ISIS_A_CONFIG_COMMAND, info->genlhdr->cmd);
	isis_msg_string(&msg, ISIS_A_CONFIG_PROGRAM, get_task_comm(program, current));
	if (len <= REQUEST_LEN_MAX)
		put_request(&msg, info);
	isis_event_end(&msg, ISIS_NL_GROUP_CONFIG);
}
