/* SPDX-License-Identifier: GPL-2.0 */
/* IPv4 and IPv6 prefixes. */
#ifndef ISIS_WIRE_PREFIX_H
#define ISIS_WIRE_PREFIX_H

#include "wire/cursor.h"

enum isis_family {
	ISIS_IPV4,
	ISIS_IPV6,
	ISIS_FAMILIES
};

/* Bits past @len are zero. Byte order is sort order: a prefix, then what it covers. */
struct isis_prefix {
	u8 family;
	u8 addr[16];
	u8 len;
};

static inline unsigned int isis_family_bytes(enum isis_family family)
{
	return family == ISIS_IPV4 ? 4 : 16;
}

static inline unsigned int isis_family_bits(enum isis_family family)
{
	return 8 * isis_family_bytes(family);
}

static inline bool isis_prefix_is_host(const struct isis_prefix *prefix)
{
	return prefix->len == isis_family_bits(prefix->family);
}

/* The first eight bytes decide nearly every step of a search. */
static inline int isis_prefix_cmp(const struct isis_prefix *a, const struct isis_prefix *b)
{
	__be64 head_a, head_b;

	memcpy(&head_a, a, sizeof(head_a));
	memcpy(&head_b, b, sizeof(head_b));
	if (head_a == head_b)
		return memcmp(a, b, sizeof(*a));
	return __be64_to_cpu(head_a) < __be64_to_cpu(head_b) ? -1 : 1;
}

void isis_prefix_set(struct isis_prefix *prefix, enum isis_family family, const void *addr,
		     unsigned int len);
bool isis_cursor_prefix(struct isis_cursor *c, enum isis_family family, unsigned int len,
			struct isis_prefix *prefix);
bool isis_prefix_covers(const struct isis_prefix *outer, const struct isis_prefix *inner);
bool isis_prefix_is_routable(const struct isis_prefix *prefix);

#endif
