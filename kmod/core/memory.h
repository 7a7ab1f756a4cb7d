/* SPDX-License-Identifier: GPL-2.0 */
#ifndef ISIS_CORE_MEMORY_H
#define ISIS_CORE_MEMORY_H

#include <linux/slab.h>

/* Every caller copes with failure, so these fail rather than call the OOM killer. */
#define ISIS_GFP	(GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN)
#define ISIS_GFP_ATOMIC	(GFP_ATOMIC | __GFP_NOWARN)

/* What a log line calls the limit that isis_memory_is_short() tells of. */
#define ISIS_MEMORY_LIMIT "the machine's memory reserve"

bool isis_memory_is_short(void);
void *isis_array_grow(void *array, size_t old_count, size_t new_count, size_t size);

#endif
