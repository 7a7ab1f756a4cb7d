/* SPDX-License-Identifier: GPL-2.0 */
/* Finding the secrets of the running keys in files, since the kernel never returns one. */
#ifndef ISIS_CONFIG_SECRET_H
#define ISIS_CONFIG_SECRET_H

#include "isis/config/setting.h"

/* Set the first three, and zero the rest. */
struct secrets {
	struct client *client;
	const struct object *const *objects;
	const char *first_path;		/* the configuration file that is searched first */
	struct settings first;
	struct settings other;		/* the one that was last needed */
	char *other_path;
	struct settings scoped;		/* likewise, read as the file of one VRF */
};

struct secret {
	char *file;			/* a secret-file, or else */
	struct isis_cursor text;	/* which lasts until the next search */
};

/* Only one that the kernel has confirmed. The caller frees @found->file. */
bool secrets_find(struct secrets *secrets, const struct setting *key, struct secret *found);
void secrets_free(struct secrets *secrets);

#endif
