/* SPDX-License-Identifier: GPL-2.0 */
/* Small helpers. A program that runs out of memory says so and exits. */
#ifndef ISIS_LIB_UTIL_H
#define ISIS_LIB_UTIL_H

#include <stdint.h>

#include "wire/cursor.h"
#include "wire/writer.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define __printf(fmt, first)	__attribute__((format(printf, fmt, first)))

/* An empty array may be NULL, to which C lets nothing be added, not even zero. */
#define array_for_each(item, array, count) \
	for ((item) = (array); (count) && (item) != (array) + (count); (item)++)

#define USEC_PER_MSEC	1000ULL
#define USEC_PER_SEC	1000000ULL

/* The exit statuses of ip. */
enum status {
	STATUS_OK,
	STATUS_USAGE,
	STATUS_FAILED,
	STATUS_DIFFERS,		/* a file differs, or the doctor has found a fault */
};

static inline int cmp_u64(u64 a, u64 b)
{
	return (a > b) - (a < b);
}

/* The shorter first, and else as memcmp(). */
static inline int cursor_cmp(struct isis_cursor a, struct isis_cursor b)
{
	return cmp_u64(a.left, b.left) ?: a.left ? memcmp(a.pos, b.pos, a.left) : 0;
}

/* wire/ keeps a bandwidth as the bits of an IEEE 754 single. */
static inline float as_float(u32 single)
{
	float value;

	memcpy(&value, &single, sizeof(value));
	return value;
}

static inline bool abbreviates(const char *word, const char *full)
{
	return *word && !strncmp(word, full, strlen(word));
}

static inline struct isis_cursor cursor_of_string(const char *string)
{
	return isis_cursor_of(string, strlen(string));
}

static inline struct isis_cursor cursor_of_writer(const struct isis_writer *w)
{
	return isis_cursor_of(w->data, w->len);
}

bool is_listed(const char *word, const char *list);

void *must_alloc(void *allocated) __attribute__((returns_nonnull));
void *array_new(size_t count, size_t size) __attribute__((returns_nonnull));
void *array_grow(void *array, size_t count, size_t size) __attribute__((returns_nonnull));

#endif
