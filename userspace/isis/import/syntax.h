/* SPDX-License-Identifier: GPL-2.0 */
/* The commands of FRR 8.4 to 10 that bear on IS-IS, and where each may stand. */
#ifndef ISIS_IMPORT_SYNTAX_H
#define ISIS_IMPORT_SYNTAX_H

#include "isis/import/model.h"

enum frr_node {
	NODE_SAME,		/* as the node that a command opens: none */
	NODE_TOP,		/* also stands for the nodes of other protocols */
	NODE_ROUTER,
	NODE_FLEX_ALGO,
	NODE_SRV6,
	NODE_SRV6_MSD,
	NODE_INTERFACE,
	NODE_LINK_PARAMS,
	NODE_BFD,
	NODE_BFD_PROFILE,
	NODE_BFD_PEER,
};

/* A table of these ends with a NULL pattern. The first that fits a line is taken. */
struct frr_command {
	const char *pattern;	/* see pattern.h */
	enum frr_key key;
	const char *note;
	enum frr_node opens;
};

struct frr_node_syntax {
	const struct frr_command *commands;
	enum frr_node parent;
	bool strict;		/* a line that no table has gets a note */
	bool shared;		/* other protocols use these lines too */
};

extern const struct frr_node_syntax frr_nodes[];
/* How the lines begin that are about IS-IS wherever they stand. Ends with NULL. */
extern const char *const frr_isis_patterns[];

#endif
