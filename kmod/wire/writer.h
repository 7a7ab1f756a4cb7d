/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The only way that packet bytes are written. A write that does not fit sets
 * @overflow and every later one does nothing, so one check at the end is enough.
 */
#ifndef ISIS_WIRE_WRITER_H
#define ISIS_WIRE_WRITER_H

#include "wire/base.h"

struct isis_writer {
	u8 *data;
	size_t len;
	size_t size;
	bool overflow;
};

static inline struct isis_writer isis_writer_of(void *data, size_t size)
{
	return (struct isis_writer){ .data = data, .size = size };
}

static inline size_t isis_writer_room(const struct isis_writer *w)
{
	return w->overflow ? 0 : w->size - w->len;
}

static inline u8 *isis_writer_claim(struct isis_writer *w, size_t len)
{
	if (w->overflow || len > w->size - w->len) {
		w->overflow = true;
		return NULL;
	}
	w->len += len;
	return w->data + w->len - len;
}

static inline void isis_put_bytes(struct isis_writer *w, const void *from, size_t len)
{
	u8 *to = isis_writer_claim(w, len);

	if (to && len)
		memcpy(to, from, len);
}

static inline void isis_put_zeros(struct isis_writer *w, size_t len)
{
	u8 *to = isis_writer_claim(w, len);

	if (to)
		memset(to, 0, len);
}

/* The low @len bytes of @value, big-endian. */
static inline void isis_put_uint(struct isis_writer *w, size_t len, u64 value)
{
	u8 *to = isis_writer_claim(w, len);

	for (; to && len; value >>= 8)
		to[--len] = (u8)value;
}

static inline void isis_put_u8(struct isis_writer *w, u8 value)
{
	isis_put_uint(w, 1, value);
}

static inline void isis_put_u16(struct isis_writer *w, u16 value)
{
	isis_put_uint(w, 2, value);
}

static inline void isis_put_u24(struct isis_writer *w, u32 value)
{
	isis_put_uint(w, 3, value);
}

static inline void isis_put_u32(struct isis_writer *w, u32 value)
{
	isis_put_uint(w, 4, value);
}

/* Overwrites a number of @len bytes that was already written at @offset. */
static inline void isis_patch_uint(struct isis_writer *w, size_t offset, size_t len, u64 value)
{
	struct isis_writer field = isis_writer_of(w->data, w->len);

	isis_writer_claim(&field, offset);
	isis_put_uint(&field, len, value);
	w->overflow |= field.overflow;
}

/* Opens a run of bytes behind a length byte; close it with the mark returned. */
static inline size_t isis_counted_begin(struct isis_writer *w)
{
	isis_put_u8(w, 0);
	return w->len;
}

static inline void isis_counted_end(struct isis_writer *w, size_t mark)
{
	if (w->len - mark > 0xff)
		w->overflow = true;
	if (!w->overflow)
		isis_patch_uint(w, mark - 1, 1, w->len - mark);
}

#endif
