/* SPDX-License-Identifier: GPL-2.0 */
/* The attributes of one message or nest. One that is absent reads as zero, or as empty. */
#ifndef ISIS_LIB_ATTRS_H
#define ISIS_LIB_ATTRS_H

#include <libmnl/libmnl.h>

#include "wire/cursor.h"
#include "wire/prefix.h"

/* Higher types, which a newer module may send, are passed over. */
#define ATTRS_COUNT 64

/* One number for an attribute inside a nest. That of any other attribute is its type. */
#define ATTR_IN(nest, type)	((nest) * ATTRS_COUNT + (type))
#define ATTR_NEST(attr)		((attr) / ATTRS_COUNT)
#define ATTR_TYPE(attr)		((attr) % ATTRS_COUNT)

struct attrs {
	const struct nlattr *first[ATTRS_COUNT];
	const char *end;
};

void attrs_of_payload(struct attrs *attrs, const void *payload, size_t len);
void attrs_of_message(struct attrs *attrs, const struct nlmsghdr *nlh);
void attrs_of_nest(struct attrs *attrs, const struct nlattr *nest);
const struct nlattr *attrs_next(const struct attrs *attrs, const struct nlattr *attr);

#define attrs_for_each(attr, attrs, type) \
	for ((attr) = (attrs)->first[type]; (attr); (attr) = attrs_next(attrs, attr))

struct isis_cursor attr_bytes(const struct nlattr *attr);
struct isis_cursor attr_string(const struct nlattr *attr);
u64 attr_uint(const struct nlattr *attr);
u64 attr_id(const struct nlattr *attr);

static inline bool attrs_have(const struct attrs *attrs, u16 type)
{
	return attrs->first[type];
}

static inline struct isis_cursor attrs_bytes(const struct attrs *attrs, u16 type)
{
	return attr_bytes(attrs->first[type]);
}

static inline u64 attrs_uint(const struct attrs *attrs, u16 type)
{
	return attr_uint(attrs->first[type]);
}

static inline struct isis_cursor attrs_string(const struct attrs *attrs, u16 type)
{
	return attr_string(attrs->first[type]);
}

static inline u64 attrs_id(const struct attrs *attrs, u16 type)
{
	return attr_id(attrs->first[type]);
}

bool attrs_in_vrf(const struct attrs *attrs, const char *vrf);
bool attrs_prefix(const struct attrs *attrs, u16 type, struct isis_prefix *prefix);
bool attrs_match(const struct attrs *attrs, const struct attrs *filter, u16 type);

#endif
