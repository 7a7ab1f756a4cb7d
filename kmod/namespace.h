/* SPDX-License-Identifier: GPL-2.0 */
/* What the module keeps for each network namespace. */
#ifndef ISIS_NAMESPACE_H
#define ISIS_NAMESPACE_H

#include <linux/mutex.h>

struct isis_router;
struct net;

struct isis_namespace {
	struct mutex lock;	/* these fields; held through a request or a chunk of a dump */
	struct isis_router *router;
	bool open;		/* a router may be made */
};

struct isis_namespace *isis_namespace(const struct net *net);
void isis_namespace_remove_router(struct isis_namespace *ns);

#endif
