/* SPDX-License-Identifier: GPL-2.0 */
/* The attributes of one message or nest. One that is absent reads as zero, or as empty. */
#ifndef ISIS_LIB_ATTRS_H
#define ISIS_LIB_ATTRS_H

#include <libmnl/libmnl.h>

#include "wire/cursor.h"
#include "wire/prefix.h"

/* One number for an attribute inside a nest. That of any other attribute is its type. */
#define ATTR_IN(nest, type)	((u32)(nest) << 16 | (type))
#define ATTR_NEST(attr)		((attr) >> 16)
#define ATTR_TYPE(attr)		((attr) & 0xffff)

/* A setting in the nest of its feature, such as ATTR_OF(ROUTER_FIB, PROTOCOL). */
#define ATTR_OF(feature, name)	ATTR_IN(ISIS_A_##feature, ISIS_A_##feature##_##name)

/* Lower types are looked up at once; higher ones are searched for. */
#define ATTRS_INDEXED 64

struct attrs {
	const struct nlattr *index[ATTRS_INDEXED];	/* the first of each type */
	const struct nlattr *start;
	const char *end;
};

void attrs_of_payload(struct attrs *attrs, const void *payload, size_t len);
void attrs_of_message(struct attrs *attrs, const struct nlmsghdr *nlh);
void attrs_of_nest(struct attrs *attrs, const struct nlattr *nest);
const struct nlattr *attrs_get(const struct attrs *attrs, u32 attr);
const struct nlattr *attrs_after(const struct attrs *attrs, const struct nlattr *attr);
const struct nlattr *attrs_next(const struct attrs *attrs, const struct nlattr *attr);

#define attrs_for_all(attr, attrs) \
	for ((attr) = attrs_after(attrs, NULL); (attr); (attr) = attrs_after(attrs, attr))

/* Those of one type, which is not an ATTR_IN(). */
#define attrs_for_each(attr, attrs, type) \
	for ((attr) = attrs_get(attrs, type); (attr); (attr) = attrs_next(attrs, attr))

struct isis_cursor attr_bytes(const struct nlattr *attr);
struct isis_cursor attr_string(const struct nlattr *attr);
u64 attr_uint(const struct nlattr *attr);
u64 attr_id(const struct nlattr *attr);

static inline bool attrs_have(const struct attrs *attrs, u32 type)
{
	return attrs_get(attrs, type);
}

static inline struct isis_cursor attrs_bytes(const struct attrs *attrs, u32 type)
{
	return attr_bytes(attrs_get(attrs, type));
}

static inline u64 attrs_uint(const struct attrs *attrs, u32 type)
{
	return attr_uint(attrs_get(attrs, type));
}

static inline struct isis_cursor attrs_string(const struct attrs *attrs, u32 type)
{
	return attr_string(attrs_get(attrs, type));
}

static inline u64 attrs_id(const struct attrs *attrs, u32 type)
{
	return attr_id(attrs_get(attrs, type));
}

bool attrs_in_vrf(const struct attrs *attrs, const char *vrf);
bool attrs_prefix(const struct attrs *attrs, u32 type, struct isis_prefix *prefix);
bool attrs_match(const struct attrs *attrs, const struct attrs *filter, u32 type);

#endif
