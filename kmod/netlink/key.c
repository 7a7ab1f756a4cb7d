// SPDX-License-Identifier: GPL-2.0
/* The key object. A secret goes in, and never comes out. */
#include <linux/netdevice.h>

#include "netlink/internal.h"

static int read_name(struct genl_info *info, struct isis_key_scope *scope, u16 *id)
{
	const struct nlattr *name = info->attrs[ISIS_A_KEY_IFNAME];
	const struct nlattr *level = info->attrs[ISIS_A_KEY_LEVEL];

	if (!name == !level)
		return isis_refuse(info->extack, -EINVAL, "A key is for either a dev or a level");
	if (name && !dev_valid_name(nla_data(name)))
		return isis_refuse(info->extack, -EINVAL, "That is not a valid device name");
	if (GENL_REQ_ATTR_CHECK(info, ISIS_A_KEY_ID))
		return isis_refuse(info->extack, -EINVAL, "The key's id is missing");
	*scope = name ? isis_interface_scope(nla_data(name)) :
			isis_level_scope(nla_get_u32(level) - 1);
	*id = nla_get_u32(info->attrs[ISIS_A_KEY_ID]);
	return 0;
}

static bool on_by_default(const struct genl_info *info, enum isis_key_attr attr)
{
	return !info->attrs[attr] || nla_get_u32(info->attrs[attr]);
}

static struct isis_key *read_key(struct genl_info *info)
{
	const struct nlattr *secret = info->attrs[ISIS_A_KEY_SECRET];
	struct isis_key_scope scope;
	u16 id;
	int err = read_name(info, &scope, &id);

	if (!err && (!secret || !info->attrs[ISIS_A_KEY_ALGORITHM]))
		err = isis_refuse(info->extack, -EINVAL, "A key needs an algorithm and a secret");
	if (err)
		return ERR_PTR(err);
	return isis_key_new(scope, id, nla_get_u32(info->attrs[ISIS_A_KEY_ALGORITHM]),
			    isis_cursor_of(nla_data(secret), nla_len(secret)), info->extack);
}

/* After any request about a key. A refusal would echo it, and a freed message is not wiped. */
void isis_nl_key_wipe(struct genl_info *info)
{
	struct nlattr *attr;
	int left;

	nlmsg_for_each_attr(attr, info->nlhdr, GENL_HDRLEN, left)
		if (nla_type(attr) == ISIS_A_KEY_SECRET)
			memzero_explicit(nla_data(attr), nla_len(attr));
}

/* Under the lock. Takes @key, unless it fails. */
static int add_key(struct isis_router *router, struct isis_key *key, struct genl_info *info)
{
	int err;

	key->check = on_by_default(info, ISIS_A_KEY_CHECK);
	err = isis_key_add(&router->keys, key, on_by_default(info, ISIS_A_KEY_SEND),
			   isis_nl_replaces(info), info->attrs[ISIS_A_KEY_RETAIN], info->extack);
	if (err > 0)
		isis_router_key_changed(router, isis_key_scope(key));
	return min(err, 0);
}

static int restore_key(struct isis_router *router, struct genl_info *info)
{
	struct isis_key_scope scope;
	struct isis_key *key;
	u16 id;
	int err = read_name(info, &scope, &id);

	if (err)
		return err;
	if (info->attrs[ISIS_A_KEY_SECRET])
		return isis_refuse(info->extack, -EINVAL, "A key that is restored takes no secret");
	isis_loop_lock(&router->core.loop);
	key = isis_key_take_retained(&router->keys, scope, id);
	err = key ? add_key(router, key, info) :
		    isis_refuse(info->extack, -ENOENT, "No such key was retained");
	if (key && err)
		isis_key_retain(&router->keys, key);
	isis_loop_unlock(&router->core.loop);
	return err;
}

int isis_nl_key_add(struct isis_router *router, struct genl_info *info)
{
	struct isis_key *key;
	int err;

	if (info->attrs[ISIS_A_KEY_RESTORE])
		return restore_key(router, info);
	key = read_key(info);
	if (IS_ERR(key))
		return PTR_ERR(key);
	if (info->attrs[ISIS_A_KEY_ORIGIN])
		nla_strscpy(key->origin, info->attrs[ISIS_A_KEY_ORIGIN], sizeof(key->origin));
	isis_loop_lock(&router->core.loop);
	err = add_key(router, key, info);
	isis_loop_unlock(&router->core.loop);
	if (err)
		isis_key_free(key);
	return err;
}

int isis_nl_key_forget(struct isis_router *router, struct genl_info *info)
{
	isis_keys_forget_retained(&router->keys);
	return 0;
}

int isis_nl_key_check(struct isis_router *router, struct genl_info *info)
{
	struct isis_key *key = read_key(info);
	struct isis_msg msg;
	int matches, err;

	if (IS_ERR(key))
		return PTR_ERR(key);
	isis_loop_lock(&router->core.loop);
	matches = isis_key_matches(&router->keys, key);
	isis_loop_unlock(&router->core.loop);
	isis_key_free(key);

	err = matches < 0 ? matches : isis_reply_begin(&msg, router, info);
	if (err)
		return err;
	isis_msg_u32(&msg, ISIS_A_KEY_MATCHES, matches);
	return isis_reply_end(&msg, info);
}

static struct isis_key *named_key(struct isis_router *router, struct genl_info *info,
				  struct isis_key_scope *scope)
{
	u16 id;
	int err = read_name(info, scope, &id);

	if (!err && (info->attrs[ISIS_A_KEY_SECRET] || info->attrs[ISIS_A_KEY_ALGORITHM]))
		err = isis_refuse(info->extack, -EINVAL,
				  "Only a new key takes an algorithm or a secret");
	if (err)
		return ERR_PTR(err);
	return isis_key_find(&router->keys, *scope, id) ?:
	       ERR_PTR(isis_refuse(info->extack, -ENOENT, "There is no such key"));
}

int isis_nl_key_set(struct isis_router *router, struct genl_info *info)
{
	struct isis_key_scope scope;
	struct isis_key *key = named_key(router, info, &scope);

	if (IS_ERR(key))
		return PTR_ERR(key);
	if (info->attrs[ISIS_A_KEY_CHECK] || isis_nl_replaces(info))
		key->check = on_by_default(info, ISIS_A_KEY_CHECK);
	if (info->attrs[ISIS_A_KEY_SEND] &&
	    isis_key_set_send(&router->keys, key, on_by_default(info, ISIS_A_KEY_SEND)))
		isis_router_key_changed(router, scope);
	return 0;
}

int isis_nl_key_del(struct isis_router *router, struct genl_info *info)
{
	struct isis_key_scope scope;
	struct isis_key *key = named_key(router, info, &scope);

	if (IS_ERR(key))
		return PTR_ERR(key);
	if (isis_key_del(&router->keys, key, info->attrs[ISIS_A_KEY_RETAIN]))
		isis_router_key_changed(router, scope);
	return 0;
}

bool isis_nl_key_dump(struct isis_dump *dump)
{
	bool trusted = netlink_capable(dump->cb->skb, CAP_NET_ADMIN);
	const struct isis_key *key;
	struct isis_msg *msg;

	list_for_each_entry(key, &dump->msg.router->keys.list, list) {
		if (key->serial < dump->position->outer)
			continue;
		dump->position->outer = key->serial;
		msg = isis_dump_begin(dump);
		if (key->interface[0])
			isis_msg_string(msg, ISIS_A_KEY_IFNAME, key->interface);
		else
			isis_msg_u32(msg, ISIS_A_KEY_LEVEL, key->level + 1);
		isis_msg_u32(msg, ISIS_A_KEY_ID, key->id);
		isis_msg_u32(msg, ISIS_A_KEY_ALGORITHM, key->algorithm);
		isis_msg_u32(msg, ISIS_A_KEY_SEND, key->send);
		isis_msg_u32(msg, ISIS_A_KEY_CHECK, key->check);
		isis_msg_u64(msg, ISIS_A_KEY_ACCEPTED, key->accepted);
		if (key->accepted)
			isis_msg_age(msg, ISIS_A_KEY_ACCEPTED_AGE, key->accepted_at);
		if (trusted && key->origin[0])
			isis_msg_string(msg, ISIS_A_KEY_ORIGIN, key->origin);
		if (!isis_dump_end(dump))
			return false;
	}
	return true;
}
