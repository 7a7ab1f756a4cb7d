// SPDX-License-Identifier: GPL-2.0
/* Reading and writing attributes. */
#include "netlink/internal.h"

/* Empty for none. The request has passed its policy. */
const char *isis_nl_vrf(const struct nlmsghdr *request)
{
	const struct nlattr *attr = nlmsg_find_attr(request, GENL_HDRLEN, ISIS_A_VRF);

	return attr ? nla_data(attr) : "";
}

int isis_nl_need_name(struct genl_info *info, int attr)
{
	if (!GENL_REQ_ATTR_CHECK(info, attr))
		return 0;
	return isis_refuse(info->extack, -EINVAL, "The device's name is missing");
}

/* Of a repeated attribute the last counts, in a nest as in a message. */
static const struct nlattr *find_field(struct nlattr **attrs, const struct isis_nl_field *field)
{
	const struct nlattr *attr, *found = NULL;
	int left;

	if (!field->nest)
		return attrs[field->attr];
	if (attrs[field->nest])
		nla_for_each_nested(attr, attrs[field->nest], left)
			if (nla_type(attr) == field->attr)
				found = attr;
	return found;
}

void isis_nl_read_fields(struct nlattr **attrs, const struct isis_nl_field *fields, void *object)
{
	for (; fields->attr; fields++) {
		const struct nlattr *attr = find_field(attrs, fields);

		if (attr)
			nla_memcpy(object + fields->offset, attr, fields->len);
	}
}

/* The family of an address, by its length; or an error. */
int isis_nl_read_family(const struct nlattr *address, struct netlink_ext_ack *extack)
{
	int family;

	for (family = 0; family < ISIS_FAMILIES; family++)
		if (nla_len(address) == isis_family_bytes(family))
			return family;
	NL_SET_ERR_MSG_ATTR(extack, address, "An address has 4 or 16 bytes");
	return -EINVAL;
}

/* The address in the attribute @attr, and the length, 0 if absent, in the next one. */
int isis_nl_read_prefix(struct genl_info *info, int attr, struct isis_prefix *prefix)
{
	const struct nlattr *address = info->attrs[attr];
	const struct nlattr *len_attr = info->attrs[attr + 1];
	int family = isis_nl_read_family(address, info->extack);
	u32 len = len_attr ? nla_get_u32(len_attr) : 0;

	if (family < 0)
		return family;
	isis_prefix_set(prefix, family, nla_data(address), len);
	if (prefix->len == len && !nla_memcmp(address, prefix->addr, isis_family_bytes(family)))
		return 0;
	NL_SET_ERR_MSG_ATTR(info->extack, address,
			    "The prefix is too long, or has bits set past its length");
	return -EINVAL;
}

/* Without @attr, @id stays as it is. */
void isis_nl_read_system_id(const struct nlattr *attr, u64 *id)
{
	struct isis_cursor bytes;

	if (!attr)
		return;
	bytes = isis_cursor_of(nla_data(attr), nla_len(attr));
	isis_cursor_id(&bytes, ISIS_SYSTEM_ID_LEN, id);
}

void isis_msg_put(struct isis_msg *msg, int attr, const void *data, size_t len)
{
	msg->full = msg->full || nla_put(msg->skb, attr, len, data);
}

void isis_msg_flag(struct isis_msg *msg, int attr, bool set)
{
	if (set)
		isis_msg_put(msg, attr, "", 0);
}

void isis_msg_u32(struct isis_msg *msg, int attr, u32 value)
{
	isis_msg_put(msg, attr, &value, sizeof(value));
}

/* Aligned to four bytes only, as any attribute is. */
void isis_msg_u64(struct isis_msg *msg, int attr, u64 value)
{
	isis_msg_put(msg, attr, &value, sizeof(value));
}

void isis_msg_age(struct isis_msg *msg, int attr, ktime_t since)
{
	isis_msg_u64(msg, attr, ktime_ms_delta(msg->router->core.loop.now, since));
}

void isis_msg_string(struct isis_msg *msg, int attr, const char *text)
{
	isis_msg_put(msg, attr, text, strlen(text) + 1);
}

static void put_fields(struct isis_msg *msg, const struct isis_nl_field *fields, u16 nest,
		       const void *object, u32 only)
{
	for (; fields->attr; fields++)
		if (fields->nest == nest && (!only || only & BIT_ULL(fields->attr)))
			isis_msg_put(msg, fields->attr, object + fields->offset, fields->len);
}

/* @only has a bit for each attribute outside the nests that is wanted, or is 0 for all. */
void isis_msg_fields(struct isis_msg *msg, const struct isis_nl_field *fields, const void *object,
		     u32 only)
{
	const struct isis_nl_field *field;
	u16 type, last = 0;

	put_fields(msg, fields, 0, object, only);
	for (field = fields; field->attr; field++)
		last = max(last, field->nest);
	for (type = ISIS_SETTINGS_NEST_MIN; type <= last; type++) {
		struct nlattr *nest = isis_msg_nest(msg, type);

		put_fields(msg, fields, type, object, 0);
		isis_msg_nest_end(msg, nest);
	}
}

void isis_msg_id(struct isis_msg *msg, int attr, size_t len, u64 id)
{
	__be64 bytes = cpu_to_be64(id);

	isis_msg_put(msg, attr, &bytes, len);
}

/* The address in @attr, and the length in the next one. */
void isis_msg_prefix(struct isis_msg *msg, int attr, const struct isis_prefix *prefix)
{
	isis_msg_put(msg, attr, prefix->addr, isis_family_bytes(prefix->family));
	isis_msg_u32(msg, attr + 1, prefix->len);
}

void isis_msg_areas(struct isis_msg *msg, int attr, const struct isis_areas *areas)
{
	unsigned int i;

	for (i = 0; i < areas->count; i++)
		isis_msg_put(msg, attr, areas->area[i].addr, areas->area[i].len);
}

/* False if the database has none. */
bool isis_msg_hostname(struct isis_msg *msg, int attr, u64 system_id)
{
	struct isis_cursor name;

	isis_for_each_level() {
		name = isis_lsdb_hostname(msg->router->lsdb[level], system_id);
		if (name.left) {
			isis_msg_put(msg, attr, name.pos, name.left);
			return true;
		}
	}
	return false;
}

struct nlattr *isis_msg_nest(struct isis_msg *msg, int attr)
{
	struct nlattr *nest = msg->full ? NULL : nla_nest_start(msg->skb, attr);

	msg->full = !nest;
	return nest;
}

void isis_msg_nest_end(struct isis_msg *msg, struct nlattr *nest)
{
	if (nest)
		nla_nest_end(msg->skb, nest);
}
