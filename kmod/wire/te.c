// SPDX-License-Identifier: GPL-2.0
#include "wire/system.h"
#include "wire/te.h"

#define FRACTION_BITS	23
#define EXPONENT_BIAS	127

bool isis_inter_as_parse(struct isis_cursor value, struct isis_inter_as *link)
{
	return isis_cursor_bytes(&value, link->router_id, sizeof(link->router_id)) &&
	       isis_cursor_u24(&value, &link->metric) && isis_cursor_u8(&value, &link->flags) &&
	       isis_cursor_counted(&value, &link->subtlvs);
}

/* RFC 9346 3.4.4 */
bool isis_inter_as_usable(const struct isis_inter_as *link)
{
	return isis_names_router(link->router_id, link->subtlvs, ISIS_LINK_SUB_LOCAL_ID6);
}

/* Bytes a second as an IEEE 754 single, rounded to the nearest even, without an FPU. */
u32 isis_bandwidth_encode(u64 bits_per_second)
{
	u64 rest, half = 1ULL << 63, value = bits_per_second;
	u32 exponent = EXPONENT_BIAS + 63 - 3, single;

	if (!value)
		return 0;
	for (; !(value & half); value <<= 1)
		exponent--;

	/*
	 * The leading 1 is implied. A carry out of the fraction raises the
	 * exponent, as it should.
	 */
	single = exponent << FRACTION_BITS | (u32)(value << 1 >> (64 - FRACTION_BITS));
	rest = value << (FRACTION_BITS + 1);
	return single + (rest > half || (rest == half && single & 1));
}
