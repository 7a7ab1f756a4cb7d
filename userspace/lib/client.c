// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <linux/genetlink.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/client.h"
#include "lib/format.h"
#include "lib/util.h"

#define SMALL_MESSAGE_SIZE	64
#define EVENT_QUEUE_BYTES	(4 << 20)

struct nlmsghdr *client_message(void *buffer, u8 cmd)
{
	struct nlmsghdr *nlh = mnl_nlmsg_put_header(buffer);
	struct genlmsghdr *genl = mnl_nlmsg_put_extra_header(nlh, sizeof(*genl));

	genl->cmd = cmd;
	genl->version = ISIS_GENL_VERSION;
	return nlh;
}

static u8 client_command(const struct nlmsghdr *nlh)
{
	const struct genlmsghdr *genl = mnl_nlmsg_get_payload(nlh);

	return genl->cmd;
}

/* Empty for the router outside every VRF. */
void client_choose_vrf(struct client *client, struct isis_cursor vrf)
{
	snprintf(client->vrf, sizeof(client->vrf), "%.*s", (int)vrf.left, vrf.pos);
}

static void read_limits(struct extack *extack, const struct nlattr *nest)
{
	struct attrs policy;

	attrs_of_nest(&policy, nest);
	if (attrs_have(&policy, NL_POLICY_TYPE_ATTR_MAX_VALUE_U)) {
		extack->limits = LIMITS_VALUE;
		extack->min = attrs_uint(&policy, NL_POLICY_TYPE_ATTR_MIN_VALUE_U);
		extack->max = attrs_uint(&policy, NL_POLICY_TYPE_ATTR_MAX_VALUE_U);
	} else if (attrs_have(&policy, NL_POLICY_TYPE_ATTR_MAX_LENGTH)) {
		extack->limits = LIMITS_LENGTH;
		extack->min = attrs_uint(&policy, NL_POLICY_TYPE_ATTR_MIN_LENGTH);
		extack->max = attrs_uint(&policy, NL_POLICY_TYPE_ATTR_MAX_LENGTH);
	}
}

static u32 attr_at(const struct nlmsghdr *request, size_t offset)
{
	const struct nlattr *wrong = (const void *)((const char *)request + offset), *attr;

	mnl_attr_for_each(attr, request, GENL_HDRLEN)
		if (attr < wrong && wrong < mnl_attr_next(attr))
			return ATTR_IN(mnl_attr_get_type(attr), mnl_attr_get_type(wrong));
	return mnl_attr_get_type(wrong);
}

static void read_extack(struct extack *extack, const struct attrs *attrs,
			const struct nlmsghdr *request)
{
	struct isis_cursor message = attrs_string(attrs, NLMSGERR_ATTR_MSG);
	u64 offset = attrs_uint(attrs, NLMSGERR_ATTR_OFFS);

	snprintf(extack->message, sizeof(extack->message), "%.*s", (int)message.left, message.pos);
	extack->missing = attrs_have(attrs, NLMSGERR_ATTR_MISS_TYPE);
	if (extack->missing)
		extack->attr = attrs_uint(attrs, NLMSGERR_ATTR_MISS_TYPE);
	else if (offset && offset + NLA_HDRLEN <= request->nlmsg_len)
		extack->attr = attr_at(request, offset);
	read_limits(extack, attrs_get(attrs, NLMSGERR_ATTR_POLICY));
}

/* An acknowledgement and the end of a dump both start with an errno. */
static int read_verdict(struct client *client, const struct nlmsghdr *nlh,
			const struct nlmsghdr *request)
{
	size_t fixed = nlh->nlmsg_type == NLMSG_ERROR ? sizeof(struct nlmsgerr) : sizeof(int);
	size_t len = mnl_nlmsg_get_payload_len(nlh);
	const int *err = mnl_nlmsg_get_payload(nlh);
	struct attrs attrs;

	if (len < fixed)
		return -EBADMSG;
	attrs_of_payload(&attrs, mnl_nlmsg_get_payload_offset(nlh, fixed), len - fixed);
	read_extack(&client->extack, &attrs, request);
	return *err < 0 ? *err : 0;
}

static int receive(struct client *client)
{
	ssize_t len;

	do {
		len = mnl_socket_recvfrom(client->socket, client->buffer, sizeof(client->buffer));
	} while (len < 0 && errno == EINTR);
	return len < 0 ? -errno : (int)len;
}

#define for_each_message(nlh, client, len) \
	for ((nlh) = (const void *)(client)->buffer; mnl_nlmsg_ok(nlh, len); \
	     (nlh) = mnl_nlmsg_next(nlh, &(len)))

/* The replies to one request, each in memory of its own. */
struct replies {
	struct nlmsghdr **messages;
	size_t count;
};

static void keep_reply(struct replies *replies, const struct nlmsghdr *nlh)
{
	struct nlmsghdr *copy = must_alloc(malloc(nlh->nlmsg_len));

	memcpy(copy, nlh, nlh->nlmsg_len);
	replies->messages = array_grow(replies->messages, replies->count,
				       sizeof(struct nlmsghdr *));
	replies->messages[replies->count++] = copy;
}

static int read_replies(struct client *client, const struct nlmsghdr *request,
			struct replies *replies)
{
	const struct nlmsghdr *nlh;
	int len;

	while ((len = receive(client)) >= 0) {
		for_each_message(nlh, client, len) {
			if (nlh->nlmsg_seq != client->sequence)
				continue;
			if (nlh->nlmsg_type == NLMSG_ERROR || nlh->nlmsg_type == NLMSG_DONE)
				return read_verdict(client, nlh, request);
			if (nlh->nlmsg_type == request->nlmsg_type)
				keep_reply(replies, nlh);
		}
	}
	return len;
}

/*
 * An unfinished dump holds a reference to the module, and a handler that prints
 * can wait for a pager without end. So all replies are read before any is handled.
 */
static int exchange(struct client *client, struct nlmsghdr *request, u16 family,
		    client_handler *handler, void *arg)
{
	struct replies replies = {};
	struct attrs attrs;
	size_t i;
	int err;

	client->extack = (struct extack){};
	request->nlmsg_type = family;
	request->nlmsg_flags |= NLM_F_REQUEST | NLM_F_ACK;
	request->nlmsg_seq = ++client->sequence;
	if (mnl_socket_sendto(client->socket, request, request->nlmsg_len) < 0)
		return -errno;

	err = read_replies(client, request, &replies);
	for (i = 0; i < replies.count; i++) {
		attrs_of_message(&attrs, replies.messages[i]);
		if (handler)
			handler(client_command(replies.messages[i]), &attrs, arg);
		free(replies.messages[i]);
	}
	free(replies.messages);
	return err;
}

int client_call(struct client *client, struct nlmsghdr *request, client_handler *handler,
		void *arg)
{
	return exchange(client, request, client->family, handler, arg);
}

/* What netlink itself answers to a command, or an attribute, that the module never heard of. */
bool client_module_is_older(const struct extack *extack, int err)
{
	if (err == -EOPNOTSUPP)
		return !extack->message[0];
	return err == -EINVAL && (!strcmp(extack->message, "Unknown attribute type") ||
				  !strcmp(extack->message, "Unsupported attribute"));
}

static int call_bare(struct client *client, u8 cmd, u16 flags, client_handler *handler, void *arg)
{
	_Alignas(struct nlmsghdr) char buffer[SMALL_MESSAGE_SIZE] = {};
	struct nlmsghdr *nlh = client_message(buffer, cmd);

	nlh->nlmsg_flags = flags;
	if (client->vrf[0])
		mnl_attr_put_strz(nlh, ISIS_A_VRF, client->vrf);
	return client_call(client, nlh, handler, arg);
}

int client_get(struct client *client, u8 cmd, client_handler *handler, void *arg)
{
	return call_bare(client, cmd, 0, handler, arg);
}

int client_dump(struct client *client, u8 cmd, client_handler *handler, void *arg)
{
	return call_bare(client, cmd, NLM_F_DUMP, handler, arg);
}

struct family {
	u16 id;
	u32 version;
	/* The groups to look for, and their IDs. */
	struct text group_names[CLIENT_MAX_GROUPS];
	size_t group_count;
	u32 groups[CLIENT_MAX_GROUPS];
};

static void read_family(u8 cmd, const struct attrs *attrs, void *arg)
{
	const struct nlattr *groups = attrs_get(attrs, CTRL_ATTR_MCAST_GROUPS), *nest;
	struct family *family = arg;
	struct attrs group;
	size_t i;

	family->id = attrs_uint(attrs, CTRL_ATTR_FAMILY_ID);
	family->version = attrs_uint(attrs, CTRL_ATTR_VERSION);
	if (!groups)
		return;
	mnl_attr_for_each_nested(nest, groups) {
		attrs_of_nest(&group, nest);
		for (i = 0; i < family->group_count; i++)
			if (isis_cursor_equal(attrs_string(&group, CTRL_ATTR_MCAST_GRP_NAME),
					      cursor_of_string(family->group_names[i].s)))
				family->groups[i] = attrs_uint(&group, CTRL_ATTR_MCAST_GRP_ID);
	}
}

static int find_family(struct client *client, struct family *family)
{
	_Alignas(struct nlmsghdr) char buffer[SMALL_MESSAGE_SIZE] = {};
	struct nlmsghdr *nlh = client_message(buffer, CTRL_CMD_GETFAMILY);

	mnl_attr_put_strz(nlh, CTRL_ATTR_FAMILY_NAME, ISIS_GENL_NAME);
	return exchange(client, nlh, GENL_ID_CTRL, read_family, family);
}

static int set_option(struct client *client, int option, int value)
{
	return mnl_socket_setsockopt(client->socket, option, &value, sizeof(value)) ? -errno : 0;
}

int client_open(struct client *client)
{
	struct family family = {};
	int err;

	client->socket = mnl_socket_open2(NETLINK_GENERIC, SOCK_CLOEXEC);
	if (!client->socket)
		return -errno;
	err = mnl_socket_bind(client->socket, 0, MNL_SOCKET_AUTOPID) ? -errno : 0;
	/* Capped, so that the extack follows a header of fixed size. */
	err = err ?: set_option(client, NETLINK_CAP_ACK, 1);
	err = err ?: set_option(client, NETLINK_EXT_ACK, 1);
	err = err ?: find_family(client, &family);
	if (!err && family.version != ISIS_GENL_VERSION)
		err = -EPROTONOSUPPORT;
	if (err)
		client_close(client);
	client->family = family.id;
	return err;
}

void client_close(struct client *client)
{
	if (client->socket)
		mnl_socket_close(client->socket);
	client->socket = NULL;
}

int client_subscribe(struct client *client, const char *const *groups, size_t count)
{
	int fd = mnl_socket_get_fd(client->socket), size = EVENT_QUEUE_BYTES, err;
	struct family family = { .group_count = count };
	size_t i;

	/* Only the privileged may pass rmem_max. A smaller queue just overflows sooner. */
	if (setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &size, sizeof(size)))
		setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &size, sizeof(size));

	if (count > CLIENT_MAX_GROUPS)
		return -EINVAL;
	for (i = 0; i < count; i++)
		snprintf(family.group_names[i].s, sizeof(struct text), "%s%s",
			 client->vrf[0] ? "vrf-" : "", groups[i]);
	err = find_family(client, &family);
	for (i = 0; i < count && !err; i++)
		err = family.groups[i] ?
			      set_option(client, NETLINK_ADD_MEMBERSHIP, (int)family.groups[i]) :
			      -EOPNOTSUPP;
	/* The controller's own group, whose ID is fixed, tells when a family goes away. */
	return err ?: set_option(client, NETLINK_ADD_MEMBERSHIP, GENL_ID_CTRL);
}

int client_listen(struct client *client, client_handler *handler, void *arg)
{
	const struct nlmsghdr *nlh;
	int len = receive(client);
	struct attrs attrs;

	if (len < 0)
		return len;
	for_each_message(nlh, client, len) {
		attrs_of_message(&attrs, nlh);
		if (nlh->nlmsg_type == client->family && attrs_in_vrf(&attrs, client->vrf))
			handler(client_command(nlh), &attrs, arg);
		else if (nlh->nlmsg_type == GENL_ID_CTRL &&
			 client_command(nlh) == CTRL_CMD_DELFAMILY &&
			 attrs_uint(&attrs, CTRL_ATTR_FAMILY_ID) == client->family)
			return -ESHUTDOWN;
	}
	return 0;
}
