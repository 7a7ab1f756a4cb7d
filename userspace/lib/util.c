// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdlib.h>

#include "lib/util.h"

/* @list is words with a space between them. */
bool is_listed(const char *word, const char *list)
{
	size_t len;

	for (; *list; list += len + !!list[len]) {
		len = strcspn(list, " ");
		if (len == strlen(word) && !strncmp(list, word, len))
			return true;
	}
	return false;
}

void *must_alloc(void *allocated)
{
	if (!allocated)
		errx(EXIT_FAILURE, "out of memory");
	return allocated;
}

/* Zeroed. calloc() may return NULL for no elements. */
void *array_new(size_t count, size_t size)
{
	return must_alloc(calloc(count ?: 1, size));
}

/* Makes room for one more behind @count elements. The capacity is the next power of two. */
void *array_grow(void *array, size_t count, size_t size)
{
	if (count & (count - 1))
		return array;
	return must_alloc(reallocarray(array, count ? 2 * count : 1, size));
}
