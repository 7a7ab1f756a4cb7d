// SPDX-License-Identifier: GPL-2.0
#include <search.h>
#include <stdlib.h>

#include "lib/format.h"
#include "lib/namemap.h"
#include "lib/util.h"

struct named {
	u64 key;
	char *name;
};

static int entry_cmp(const void *a, const void *b)
{
	return cmp_u64(((const struct named *)a)->key, ((const struct named *)b)->key);
}

static void entry_free(void *entry)
{
	free(((struct named *)entry)->name);
	free(entry);
}

static struct named *find(const struct namemap *map, u64 key)
{
	struct named **node = tfind(&(struct named){ .key = key }, &map->root, entry_cmp);

	return node ? *node : NULL;
}

void namemap_set(struct namemap *map, u64 key, struct isis_cursor name)
{
	struct named *entry = find(map, key);

	if (entry) {
		tdelete(entry, &map->root, entry_cmp);
		entry_free(entry);
	}
	if (!name.left)
		return;
	entry = must_alloc(malloc(sizeof(*entry)));
	*entry = (struct named){ .key = key, .name = format_untrusted(name) };
	must_alloc(tsearch(entry, &map->root, entry_cmp));
}

const char *namemap_get(const struct namemap *map, u64 key)
{
	const struct named *entry = find(map, key);

	return entry ? entry->name : NULL;
}

void namemap_clear(struct namemap *map)
{
	tdestroy(map->root, entry_free);
	map->root = NULL;
}
