// SPDX-License-Identifier: GPL-2.0
#include <linux/genetlink.h>

#include "lib/attrs.h"
#include "wire/id.h"

/* The next one of any type, or the first if @attr is NULL. */
const struct nlattr *attrs_after(const struct attrs *attrs, const struct nlattr *attr)
{
	attr = attr ? mnl_attr_next(attr) : attrs->start;
	return attr && mnl_attr_ok(attr, (int)(attrs->end - (const char *)attr)) ? attr : NULL;
}

void attrs_of_payload(struct attrs *attrs, const void *payload, size_t len)
{
	const struct nlattr *attr;

	*attrs = (struct attrs){ .start = payload, .end = (const char *)payload + len };
	attrs_for_all(attr, attrs) {
		u16 type = mnl_attr_get_type(attr);

		if (type < ATTRS_INDEXED && !attrs->index[type])
			attrs->index[type] = attr;
	}
}

void attrs_of_message(struct attrs *attrs, const struct nlmsghdr *nlh)
{
	size_t len = mnl_nlmsg_get_payload_len(nlh);

	attrs_of_payload(attrs, mnl_nlmsg_get_payload_offset(nlh, GENL_HDRLEN),
			 len < GENL_HDRLEN ? 0 : len - GENL_HDRLEN);
}

void attrs_of_nest(struct attrs *attrs, const struct nlattr *nest)
{
	struct isis_cursor payload = attr_bytes(nest);

	attrs_of_payload(attrs, payload.pos, payload.left);
}

static const struct nlattr *search(const struct attrs *attrs, const struct nlattr *after, u16 type)
{
	const struct nlattr *attr = attrs_after(attrs, after);

	while (attr && mnl_attr_get_type(attr) != type)
		attr = attrs_after(attrs, attr);
	return attr;
}

static const struct nlattr *first_of(const struct attrs *attrs, u16 type)
{
	return type < ATTRS_INDEXED ? attrs->index[type] : search(attrs, NULL, type);
}

/* The first instance of @attr, which is a type or an ATTR_IN(); NULL if there is none. */
const struct nlattr *attrs_get(const struct attrs *attrs, u32 attr)
{
	struct attrs members;

	if (!ATTR_NEST(attr))
		return first_of(attrs, attr);
	attrs_of_nest(&members, first_of(attrs, ATTR_NEST(attr)));
	return first_of(&members, ATTR_TYPE(attr));
}

/* The next one of the same type. */
const struct nlattr *attrs_next(const struct attrs *attrs, const struct nlattr *attr)
{
	return search(attrs, attr, mnl_attr_get_type(attr));
}

struct isis_cursor attr_bytes(const struct nlattr *attr)
{
	if (!attr)
		return isis_cursor_of("", 0);
	return isis_cursor_of(mnl_attr_get_payload(attr), mnl_attr_get_payload_len(attr));
}

u64 attr_uint(const struct nlattr *attr)
{
	switch (attr_bytes(attr).left) {
	case sizeof(u16):
		return mnl_attr_get_u16(attr);
	case sizeof(u32):
		return mnl_attr_get_u32(attr);
	case sizeof(u64):
		return mnl_attr_get_u64(attr);
	default:
		return 0;
	}
}

/* Without its terminator. */
struct isis_cursor attr_string(const struct nlattr *attr)
{
	struct isis_cursor text = attr_bytes(attr);

	return isis_cursor_of(text.pos, strnlen((const char *)text.pos, text.left));
}

/* A system ID, node ID or LSP ID. */
u64 attr_id(const struct nlattr *attr)
{
	struct isis_cursor bytes = attr_bytes(attr);
	u64 id = 0;

	if (bytes.left >= ISIS_SYSTEM_ID_LEN && bytes.left <= ISIS_LSP_ID_LEN)
		isis_cursor_id(&bytes, bytes.left, &id);
	return id;
}

bool attrs_in_vrf(const struct attrs *attrs, const char *vrf)
{
	return isis_cursor_equal(attrs_string(attrs, ISIS_A_VRF), isis_cursor_of(vrf, strlen(vrf)));
}

/* The address is in @type and the length in the type after it. */
bool attrs_prefix(const struct attrs *attrs, u32 type, struct isis_prefix *prefix)
{
	struct isis_cursor address = attrs_bytes(attrs, type);
	enum isis_family family = address.left == sizeof(prefix->addr) ? ISIS_IPV6 : ISIS_IPV4;

	if (address.left != isis_family_bytes(family))
		return false;
	isis_prefix_set(prefix, family, address.pos, attrs_uint(attrs, type + 1));
	return true;
}

/* True if @filter lacks @type, or has it with the value that @attrs has. */
bool attrs_match(const struct attrs *attrs, const struct attrs *filter, u32 type)
{
	return !attrs_have(filter, type) ||
	       isis_cursor_equal(attrs_bytes(attrs, type), attrs_bytes(filter, type));
}
