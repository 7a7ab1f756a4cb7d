/* SPDX-License-Identifier: GPL-2.0 */
/* Links to other ASes (RFC 9346). They are advertised, and carry no IS-IS. */
#ifndef ISIS_TE_INTERAS_H
#define ISIS_TE_INTERAS_H

#include "te/te.h"

struct isis_interas_config {
	char name[IFNAMSIZ];
	u32 remote_as;
	u8 remote_id[ISIS_FAMILIES][16];
	u32 levels;		/* none: those of the router */
	u32 scope;		/* enum isis_scope */
	u32 metric;
	struct isis_link_config te;
	struct isis_link_config reverse;
};

struct isis_interas_view {
	struct isis_interas_config config;
	u64 speed;
	int ifindex;		/* 0 if there is no such device */
	bool up;
};

struct isis_interas {
	struct list_head list;		/* in the order of their IDs */
	struct isis_te *te;
	u32 id;
	struct isis_tracker tracker;
	/* Under RTNL alone, until they are in @actual. */
	int ifindex_read;		/* 0 unless the device was up */
	u64 speed_read;
	struct isis_interas_view actual;
	struct isis_interas_view advertised;	/* what the damper has let through */
	struct isis_damper damper;
};

/* These need RTNL and the lock. */
int isis_interas_add(struct isis_te *te, const struct isis_interas_config *config,
		     bool force, struct netlink_ext_ack *extack);
int isis_interas_configure(struct isis_interas *interas, const struct isis_interas_config *config,
			   bool force, struct netlink_ext_ack *extack);
void isis_interas_del(struct isis_interas *interas);
void isis_interas_sync(struct isis_interas *interas);
void isis_interas_set_speed(struct isis_interas *interas, u64 speed);

struct isis_interas *isis_interas_find(const struct isis_te *te, const char *name);
int isis_interas_name_check(const struct isis_te *te, const char *name,
			    struct netlink_ext_ack *extack);
void isis_interas_renumber(struct isis_te *te);
int isis_interas_check_as(const struct isis_te *te, u32 as, struct netlink_ext_ack *extack);
enum isis_interas_state isis_interas_state(const struct isis_interas *interas);
bool isis_interas_span_domain(const struct isis_te *te);

/* An inter-AS link comes up only once its speed has been read. */
static inline void isis_te_watch_devices(struct isis_te *te)
{
	te->circuits->watch_attributes = te->config->on || !list_empty(&te->interas);
}

/* RFC 9346 3.2: a link of domain scope is at every level that we run. */
static inline u32 isis_interas_levels(const struct isis_core *core,
				      const struct isis_interas_config *config)
{
	if (config->scope == ISIS_SCOPE_DOMAIN || !config->levels)
		return core->config->levels;
	return config->levels & core->config->levels;
}

#endif
