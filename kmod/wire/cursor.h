/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The only way that packet bytes are read. A read that would pass the end
 * returns false and moves nothing.
 */
#ifndef ISIS_WIRE_CURSOR_H
#define ISIS_WIRE_CURSOR_H

#include "wire/base.h"

struct isis_cursor {
	const u8 *pos;
	size_t left;
};

static inline struct isis_cursor isis_cursor_of(const void *data, size_t len)
{
	return (struct isis_cursor){ .pos = data, .left = len };
}

static inline bool isis_cursor_skip(struct isis_cursor *c, size_t len)
{
	if (len > c->left)
		return false;
	/* A zeroed cursor is an empty one, and NULL + 0 is undefined. */
	if (len)
		c->pos += len;
	c->left -= len;
	return true;
}

/* Splits off the next @len bytes as a cursor of their own. */
static inline bool isis_cursor_take(struct isis_cursor *c, size_t len, struct isis_cursor *part)
{
	const u8 *start = c->pos;

	if (!isis_cursor_skip(c, len))
		return false;
	*part = isis_cursor_of(start, len);
	return true;
}

static inline bool isis_cursor_bytes(struct isis_cursor *c, void *to, size_t len)
{
	if (len > c->left)
		return false;
	if (len)
		memcpy(to, c->pos, len);
	return isis_cursor_skip(c, len);
}

/* A big-endian number of up to eight bytes. */
static inline bool isis_cursor_uint(struct isis_cursor *c, size_t len, u64 *value)
{
	u64 sum = 0;
	size_t i;

	if (len > c->left)
		return false;
	for (i = 0; i < len; i++)
		sum = sum << 8 | c->pos[i];
	*value = sum;
	return isis_cursor_skip(c, len);
}

static inline bool isis_cursor_u8(struct isis_cursor *c, u8 *value)
{
	return isis_cursor_bytes(c, value, 1);
}

static inline bool isis_cursor_u16(struct isis_cursor *c, u16 *value)
{
	u64 wide;

	if (!isis_cursor_uint(c, 2, &wide))
		return false;
	*value = (u16)wide;
	return true;
}

static inline bool isis_cursor_u24(struct isis_cursor *c, u32 *value)
{
	u64 wide;

	if (!isis_cursor_uint(c, 3, &wide))
		return false;
	*value = (u32)wide;
	return true;
}

static inline bool isis_cursor_u32(struct isis_cursor *c, u32 *value)
{
	u64 wide;

	if (!isis_cursor_uint(c, 4, &wide))
		return false;
	*value = (u32)wide;
	return true;
}

/* A length byte and that many bytes. */
static inline bool isis_cursor_counted(struct isis_cursor *c, struct isis_cursor *part)
{
	struct isis_cursor rest = *c;
	u8 len;

	if (!isis_cursor_u8(&rest, &len) || !isis_cursor_take(&rest, len, part))
		return false;
	*c = rest;
	return true;
}

static inline bool isis_cursor_equal(struct isis_cursor a, struct isis_cursor b)
{
	return a.left == b.left && (!a.left || !memcmp(a.pos, b.pos, a.left));
}

#endif
