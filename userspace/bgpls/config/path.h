/* SPDX-License-Identifier: GPL-2.0 */
/* The words of "isis-bgpls path", which are those of "isis te path". */
#ifndef BGPLS_CONFIG_PATH_H
#define BGPLS_CONFIG_PATH_H

#include "lib/te/path.h"

#define MAX_EXCLUDED_SRLGS 256

struct path_config {
	const char *from;
	const char *to;		/* a node, or the value behind "as" or "asbr" */
	struct te_query query;	/* without its nodes */
	u32 srlgs[MAX_EXCLUDED_SRLGS];
};

/* Fills a zeroed @path and returns NULL, or says what is wrong. The caller frees that. */
char *path_config_parse(struct path_config *path, char *const *words);

#endif
