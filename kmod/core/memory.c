// SPDX-License-Identifier: GPL-2.0
#include <linux/mm.h>
#include <linux/sizes.h>

#include "core/memory.h"

#define RESERVE_SHARE	10
#define RESERVE_MAX	SZ_64M

/*
 * Neighbours must not be able to take the last of it, whatever the limits are:
 * for its own part of a route the kernel would call the OOM killer.
 */
bool isis_memory_is_short(void)
{
	unsigned long reserve = min(totalram_pages() / RESERVE_SHARE, RESERVE_MAX / PAGE_SIZE);

	return si_mem_available() < reserve;
}

/* The new elements are zero. On failure @array is left as it was. Free with kvfree(). */
void *isis_array_grow(void *array, size_t old_count, size_t new_count, size_t size)
{
	void *grown = kvcalloc(new_count, size, ISIS_GFP);

	if (grown && array) {
		memcpy(grown, array, old_count * size);
		kvfree(array);
	}
	return grown;
}
