/* SPDX-License-Identifier: GPL-2.0 */
/* Names by number, such as hostnames by system ID. Start with a zeroed map. */
#ifndef ISIS_LIB_NAMEMAP_H
#define ISIS_LIB_NAMEMAP_H

#include "wire/cursor.h"

struct namemap {
	void *root;
};

/* The name is kept as format_untrusted() writes it. An empty one is no name. */
void namemap_set(struct namemap *map, u64 key, struct isis_cursor name);
const char *namemap_get(const struct namemap *map, u64 key);
void namemap_clear(struct namemap *map);

#endif
