/* SPDX-License-Identifier: GPL-2.0 */
/* Links to other ASes (RFC 9346). They are advertised, and carry no IS-IS. */
#ifndef ISIS_TE_INTERAS_H
#define ISIS_TE_INTERAS_H

#include "circuit/circuit.h"

struct isis_border_config {
	char name[IFNAMSIZ];
	u32 remote_as;
	u8 remote_id[ISIS_FAMILIES][16];
	u32 levels;		/* none: those of the router */
	u32 scope;		/* enum isis_scope */
	u32 metric;
	struct isis_te_config te;
	struct isis_te_config reverse;
};

struct isis_border_state {
	struct isis_border_config config;
	u64 speed;
	int ifindex;		/* 0 if there is no such device */
	bool up;
};

struct isis_border {
	struct list_head list;		/* in the order of their IDs */
	struct isis_router *router;
	u32 id;
	struct isis_border_state actual;
	struct isis_border_state told;	/* what the damper has let through */
	struct isis_damper damper;
};

/* These need RTNL and the lock. */
int isis_border_add(struct isis_circuits *circuits, const struct isis_border_config *config,
		    bool force, struct netlink_ext_ack *extack);
int isis_border_configure(struct isis_border *border, const struct isis_border_config *config,
			  bool force, struct netlink_ext_ack *extack);
void isis_border_del(struct isis_border *border);

struct isis_border *isis_border_find(const struct isis_circuits *circuits, const char *name);

/* RFC 9346 3.2: a link of domain scope is at every level that we run. */
static inline u32 isis_border_levels(const struct isis_router *router,
				     const struct isis_border_config *config)
{
	if (config->scope == ISIS_SCOPE_DOMAIN || !config->levels)
		return router->config.levels;
	return config->levels & router->config.levels;
}

#endif
