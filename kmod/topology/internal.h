/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of topology/ alone. */
#ifndef ISIS_TOPOLOGY_INTERNAL_H
#define ISIS_TOPOLOGY_INTERNAL_H

#include "topology/topology.h"

/* In lsp->read_as: what its last version that was read has. The database may be ahead of that. */
enum isis_read_as {
	ISIS_READ_LIVE = BIT(0),
	ISIS_READ_LINKS = BIT(1),
	ISIS_READ_SCOPED = BIT(2),
};

/* hops.c */
struct isis_first_hop *isis_first_hops_read(const struct isis_topo *topo, enum isis_level level,
					    u32 *count);
bool isis_spt_has_first_hops(const struct isis_spt *spt, const struct isis_first_hop *hops,
			     u32 count);

/* node.c */
void isis_nodes_update_reached(struct isis_topo *topo, enum isis_level level);

/* schedule.c */
void isis_spf_delay_over(struct isis_timer *timer);

/* seed.c */
struct isis_seed *isis_seeds_make(const struct isis_topo *topo, const struct isis_spt *spt,
				  const struct isis_first_hop *hops, struct isis_query *query);

/* tree.c */
bool isis_spt_compute(struct isis_topo *topo, struct isis_spt *spt);

/* The order of first hops. */
static inline int isis_neighbor_cmp(const void *a, const void *b)
{
	const struct isis_first_hop *x = a, *y = b;

	if (x->system_id != y->system_id)
		return x->system_id < y->system_id ? -1 : 1;
	return x->ifindex - y->ifindex;
}

#endif
