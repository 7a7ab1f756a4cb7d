// SPDX-License-Identifier: GPL-2.0
/* The first hops that the adjacencies give. */
#include <linux/sort.h>

#include "core/memory.h"
#include "topology/internal.h"
#include "wire/reach.h"

/* Paths beyond maximum-paths are left out from the end of this order. */
static int first_hop_cmp(const void *a, const void *b)
{
	const struct isis_first_hop *x = a, *y = b;

	return isis_neighbor_cmp(x, y) ?: memcmp(x->gateway, y->gateway, sizeof(x->gateway));
}

/* RFC 5305 3: a link with the largest metric is not for SPF. */
static u8 usable_topologies(const struct isis_circuit *circuit, enum isis_level level)
{
	int count = circuit->core->config->multi_topology ? ISIS_TOPOLOGIES : 1, topology;
	u8 topologies = 0;

	for (topology = 0; topology < count; topology++)
		if (isis_link_metric(circuit, &circuit->routed_offset, level, topology) <
		    ISIS_LINK_METRIC_MAX)
			topologies |= BIT(topology);
	return topologies;
}

static void first_hop_set(struct isis_first_hop *hop, const struct isis_adj *adj,
			  enum isis_level level)
{
	const struct isis_circuit *circuit = adj->circuit;
	int topology, family;

	hop->system_id = adj->system_id;
	hop->own_id = circuit->port.system_id;
	hop->lan_id = circuit->lan_id[level];
	hop->former_lan_id = circuit->handover[level].lan_id;
	hop->ifindex = circuit->ifindex;
	hop->levels = BIT(level);
	hop->leaving = adj->drain_at;
	hop->topologies = isis_adj_topologies(adj) & usable_topologies(circuit, level);
	for (topology = 0; topology < ISIS_TOPOLOGIES; topology++)
		hop->metric[topology] = isis_link_metric(circuit, &circuit->routed_offset, level,
							 topology);
	for (family = 0; family < ISIS_FAMILIES; family++)
		if (isis_adj_gateway(adj, family, &hop->gateway[family]))
			hop->gateways |= BIT(family);
}

/* With NULL @hops it only counts. */
static u32 read_level(const struct isis_topo *topo, enum isis_level level,
		      struct isis_first_hop *hops)
{
	const struct isis_circuit *circuit;
	const struct isis_adj *adj;
	u32 count = 0;

	list_for_each_entry(circuit, &topo->circuits->list, list) {
		if (!usable_topologies(circuit, level) ||
		    (circuit->lan && !circuit->lan_id[level] && !circuit->handover[level].lan_id))
			continue;
		list_for_each_entry(adj, &circuit->adjacencies, list) {
			if (hops && isis_adj_is_usable(adj, level))
				first_hop_set(&hops[count], adj, level);
			count += isis_adj_is_usable(adj, level);
		}
	}
	return count;
}

/*
 * With one topology, SPF may choose a link that lacks a family. Another link to
 * the same neighbour can stand in for it; a detour through a third router could
 * lead back to us.
 */
static void borrow_gateways(struct isis_first_hop *first, struct isis_first_hop *end,
			    enum isis_family family)
{
	struct isis_first_hop *hop, *lender = NULL;

	for (hop = first; hop < end; hop++)
		if (hop->gateways & BIT(family) && (!lender || *hop->metric < *lender->metric))
			lender = hop;
	for (hop = first; lender && hop < end; hop++) {
		if (!(hop->gateways & BIT(family)))
			hop->gateway[family] = lender->gateway[family];
		hop->gateways |= BIT(family);
	}
}

static void share_gateways(struct isis_first_hop *hops, u32 count)
{
	struct isis_first_hop *first, *end;

	for (first = hops; first < hops + count; first = end) {
		for (end = first; end < hops + count && end->system_id == first->system_id; end++)
			;
		borrow_gateways(first, end, ISIS_IPV4);
		borrow_gateways(first, end, ISIS_IPV6);
	}
}

/* NULL without memory. Free with kvfree(). */
struct isis_first_hop *isis_first_hops_read(const struct isis_topo *topo, enum isis_level level,
					    u32 *count)
{
	enum isis_level other = isis_other_level(level);
	u32 own = read_level(topo, level, NULL), i;
	u32 total = own ? own + read_level(topo, other, NULL) : 0;
	struct isis_first_hop *hops = kvcalloc(total + 1, sizeof(*hops), ISIS_GFP);

	*count = 0;
	if (!hops || !total)
		return hops;
	read_level(topo, level, hops);
	read_level(topo, other, hops + own);
	sort(hops, total, sizeof(*hops), first_hop_cmp, NULL);
	if (!topo->core->config->multi_topology)
		share_gateways(hops, total);
	for (i = 0; i < total; i++)
		if (hops[i].levels & BIT(level))
			memmove(&hops[(*count)++], &hops[i], sizeof(*hops));
	return hops;
}

bool isis_spt_has_first_hops(const struct isis_spt *spt, const struct isis_first_hop *hops,
			     u32 count)
{
	return count == spt->first_hop_count &&
	       (!count || !memcmp(hops, spt->first_hops, count * sizeof(*hops)));
}
