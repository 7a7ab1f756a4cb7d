/* SPDX-License-Identifier: GPL-2.0 */
/* Small helpers. A program that runs out of memory says so and exits. */
#ifndef ISIS_LIB_UTIL_H
#define ISIS_LIB_UTIL_H

#include <stdint.h>

#include "wire/cursor.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define __printf(fmt, first)	__attribute__((format(printf, fmt, first)))

#define USEC_PER_MSEC	1000ULL
#define USEC_PER_SEC	1000000ULL

static inline int cmp_u64(u64 a, u64 b)
{
	return (a > b) - (a < b);
}

static inline struct isis_cursor cursor_of_string(const char *string)
{
	return isis_cursor_of(string, strlen(string));
}

void *must_alloc(void *allocated) __attribute__((returns_nonnull));
void *array_grow(void *array, size_t count, size_t size) __attribute__((returns_nonnull));

#endif
