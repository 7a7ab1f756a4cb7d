/* SPDX-License-Identifier: GPL-2.0 */
/* The difference between two maps, as events. */
#ifndef BGPLS_QUERY_DIFF_H
#define BGPLS_QUERY_DIFF_H

#include "bgpls/collect/map.h"

/* In the order in which they appear. They are deleted in the opposite one. */
enum object_kind { OBJECT_NODE, OBJECT_LINK, OBJECT_INTER_AS, OBJECT_PREFIX, OBJECT_KINDS };

/* The objects of a map, under keys that hold from one map to the next. */
struct inventory {
	struct table objects[OBJECT_KINDS];
};

/* @inventory is a zeroed one, which @map must outlive. */
void inventory_take(struct inventory *inventory, const struct map *map);
void inventory_free(struct inventory *inventory);
void inventory_print_changes(const struct inventory *old, const struct inventory *new);

#endif
