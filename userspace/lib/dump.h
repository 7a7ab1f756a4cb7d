/* SPDX-License-Identifier: GPL-2.0 */
/* The replies to a dump, kept so that they can be read more than once. */
#ifndef ISIS_LIB_DUMP_H
#define ISIS_LIB_DUMP_H

#include "lib/client.h"
#include "lib/util.h"

/* Start with a zeroed one. */
struct dump {
	struct attrs *entries;
	size_t count;
};

#define dump_for_each(entry, dump) array_for_each(entry, (dump)->entries, (dump)->count)

/* A client_handler that appends to the struct dump in @arg. */
void dump_append(u8 cmd, const struct attrs *attrs, void *arg);
/* Returns 0 or -errno. Free @dump whatever the result. */
int dump_load(struct dump *dump, struct client *client, u8 cmd);
void dump_free(struct dump *dump);

#endif
