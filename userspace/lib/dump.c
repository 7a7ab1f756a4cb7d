// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/dump.h"

void dump_append(u8 cmd, const struct attrs *attrs, void *arg)
{
	size_t len = attrs->end - (const char *)attrs->start;
	void *copy = memcpy(array_new(len, 1), attrs->start, len);
	struct dump *dump = arg;

	dump->entries = array_grow(dump->entries, dump->count, sizeof(*dump->entries));
	attrs_of_payload(&dump->entries[dump->count++], copy, len);
}

int dump_load(struct dump *dump, struct client *client, u8 cmd)
{
	return client_dump(client, cmd, dump_append, dump);
}

void dump_free(struct dump *dump)
{
	const struct attrs *entry;

	dump_for_each(entry, dump)
		free((void *)entry->start);
	free(dump->entries);
	*dump = (struct dump){};
}
