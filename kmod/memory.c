// SPDX-License-Identifier: GPL-2.0
#include <linux/mm.h>

#include "memory.h"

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
