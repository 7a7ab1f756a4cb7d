/* SPDX-License-Identifier: GPL-2.0 */
/* Traffic engineering: the attributes of our links, and the damping of their changes. */
#ifndef ISIS_TE_TE_H
#define ISIS_TE_TE_H

#include "circuit/circuit.h"

struct isis_te_config {
	u32 on;
	u32 as;
};

/* The fields are those of enum isis_te_attr. One that was not given is zero. */
struct isis_link_config {
	u64 bandwidth;
	u64 reservable;
	u64 unreserved;
	u32 given;		/* a bit for each attribute */
	u32 metric;
	u32 admin_group;
	u32 delay;
	u8 neighbor[ISIS_FAMILIES][16];
	u32 srlg_count;
	u32 srlgs[ISIS_MAX_SRLGS];
};

/* Lets a few changes through at once, and then one every few seconds. */
struct isis_damper {
	struct isis_timer timer;	/* calls the owner to try again */
	ktime_t bucket;
};

struct isis_te_circuit {
	struct isis_te *te;
	struct isis_circuit *circuit;
	struct isis_link_config config;
	u64 speed;
	u64 speed_read;			/* under RTNL alone, until it becomes @speed */
	/* What the damper has let through. */
	struct isis_link_config advertised;
	u64 advertised_speed;
	struct isis_damper damper;
};

struct isis_te {
	struct isis_core *core;
	const struct isis_te_config *config;
	struct isis_circuits *circuits;
	/* What our LSPs say of a link may have changed. */
	void (*changed)(struct isis_core *core);
	struct list_head interas;	/* written under RTNL and the lock */
};

struct isis_te *isis_te_new(const struct isis_te_config *config, struct isis_circuits *circuits,
			    void (*changed)(struct isis_core *core));
void isis_te_free(struct isis_te *te);

/* This takes RTNL and the lock. */
void isis_te_stop(struct isis_te *te);

/* This needs RTNL, and may drop it to take the lock. */
void isis_speeds_read(struct isis_te *te, bool on);

/* These need RTNL and the lock. */
void isis_te_reconfigure(struct isis_te *te);
int isis_te_circuit_add(struct isis_te *te, struct isis_circuit *circuit);
void isis_te_circuit_configure(struct isis_circuit *circuit, const struct isis_link_config *config);
void isis_te_circuit_advertise(struct isis_circuit *circuit);
void isis_te_circuit_del(struct isis_circuit *circuit);

bool isis_te_share_risk(const struct isis_te *te, int ifindex, int other);
bool isis_damper_allows(struct isis_core *core, struct isis_damper *damper);

static inline bool isis_te_has(const struct isis_link_config *config, enum isis_te_attr attr)
{
	return config->given & BIT(attr);
}

#endif
