// SPDX-License-Identifier: GPL-2.0
#include "wire/prefix.h"

/* Reads only the bytes of @addr that @len reaches, and no more than the family has. */
void isis_prefix_set(struct isis_prefix *prefix, enum isis_family family, const void *addr,
		     unsigned int len)
{
	if (len > isis_family_bits(family))
		len = isis_family_bits(family);

	*prefix = (struct isis_prefix){ .family = (u8)family, .len = (u8)len };
	if (len)
		memcpy(prefix->addr, addr, (len + 7) / 8);
	if (len % 8)
		prefix->addr[len / 8] &= (u8)(0xff00 >> len % 8);
}

/* A prefix of @len bits, in as few bytes as hold them. */
bool isis_cursor_prefix(struct isis_cursor *c, enum isis_family family, unsigned int len,
			struct isis_prefix *prefix)
{
	struct isis_cursor addr;

	if (len > isis_family_bits(family) || !isis_cursor_take(c, (len + 7) / 8, &addr))
		return false;
	isis_prefix_set(prefix, family, addr.pos, len);
	return true;
}

bool isis_prefix_covers(const struct isis_prefix *outer, const struct isis_prefix *inner)
{
	struct isis_prefix cut;

	if (outer->len > inner->len)
		return false;
	isis_prefix_set(&cut, inner->family, inner->addr, outer->len);
	return !isis_prefix_cmp(outer, &cut);
}

/* False for what never leaves a host or a link, and for multicast. */
bool isis_prefix_is_routable(const struct isis_prefix *prefix)
{
	static const struct isis_prefix martians[] = {
		{ ISIS_IPV4, { 127 }, 8 },
		{ ISIS_IPV4, { 169, 254 }, 16 },
		{ ISIS_IPV4, { 224 }, 4 },
		{ ISIS_IPV4, { 255, 255, 255, 255 }, 32 },
		{ ISIS_IPV6, { [15] = 1 }, 128 },
		{ ISIS_IPV6, { 0xfe, 0x80 }, 10 },
		{ ISIS_IPV6, { 0xff }, 8 },
	};
	size_t i;

	for (i = 0; i < sizeof(martians) / sizeof(*martians); i++)
		if ((prefix->addr[0] & 0xf0) == (martians[i].addr[0] & 0xf0) &&
		    isis_prefix_covers(&martians[i], prefix))
			return false;
	return true;
}
