// SPDX-License-Identifier: GPL-2.0
/* The first hops that the adjacencies give, and the vertices that SPF starts from by them. */
#include <linux/bsearch.h>
#include <linux/sort.h>

#include "circuit/circuit.h"
#include "core/memory.h"
#include "route/internal.h"
#include "wire/reach.h"

/* A pseudonode and the neighbour, twice over while the LAN changes its DIS. */
#define SEEDS_PER_HOP 4
/* No hello can list more. */
#define MEMBERS_MAX 4096

static int neighbor_cmp(const void *a, const void *b)
{
	const struct isis_first_hop *x = a, *y = b;

	if (x->system_id != y->system_id)
		return x->system_id < y->system_id ? -1 : 1;
	return x->ifindex - y->ifindex;
}

/* Paths beyond maximum-paths are left out from the end of this order. */
static int first_hop_cmp(const void *a, const void *b)
{
	const struct isis_first_hop *x = a, *y = b;

	return neighbor_cmp(x, y) ?: memcmp(x->gateway, y->gateway, sizeof(x->gateway));
}

/* RFC 5305 3: a link with the largest metric is not for SPF. */
static u8 usable_topologies(const struct isis_circuit *circuit, enum isis_level level)
{
	u8 topologies = 0;
	int topology;

	for (topology = 0; topology < isis_rib_topologies(circuit->router->rib); topology++)
		if (isis_circuit_metric_in(&circuit->config, level, topology) <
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
	hop->ifindex = circuit->dev->ifindex;
	hop->levels = BIT(level);
	hop->topologies = isis_adj_topologies(adj) & usable_topologies(circuit, level);
	for (topology = 0; topology < ISIS_TOPOLOGIES; topology++)
		hop->metric[topology] = isis_circuit_metric_in(&circuit->config, level, topology);
	for (family = 0; family < ISIS_FAMILIES; family++)
		if (isis_adj_gateway(adj, family, &hop->gateway[family]))
			hop->gateways |= BIT(family);
}

/* With NULL @hops it only counts. */
static u32 read_level(const struct isis_rib *rib, enum isis_level level,
		      struct isis_first_hop *hops)
{
	const struct isis_circuit *circuit;
	const struct isis_adj *adj;
	u32 count = 0;

	list_for_each_entry(circuit, &rib->router->circuits->list, list) {
		if (!usable_topologies(circuit, level) ||
		    (circuit->lan && !circuit->lan_id[level] && !circuit->handover[level].lan_id))
			continue;
		list_for_each_entry(adj, &circuit->adjacencies, list) {
			if (hops && isis_adj_is_up(adj, level))
				first_hop_set(&hops[count], adj, level);
			count += isis_adj_is_up(adj, level);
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
struct isis_first_hop *isis_first_hops_read(const struct isis_rib *rib, enum isis_level level,
					    u32 *count)
{
	enum isis_level other = isis_other_level(level);
	u32 own = read_level(rib, level, NULL), i;
	u32 total = own ? own + read_level(rib, other, NULL) : 0;
	struct isis_first_hop *hops = kvcalloc(total + 1, sizeof(*hops), ISIS_GFP);

	*count = 0;
	if (!hops || !total)
		return hops;
	read_level(rib, level, hops);
	read_level(rib, other, hops + own);
	sort(hops, total, sizeof(*hops), first_hop_cmp, NULL);
	if (!rib->router->config.multi_topology)
		share_gateways(hops, total);
	for (i = 0; i < total; i++)
		if (hops[i].levels & BIT(level))
			memmove(&hops[(*count)++], &hops[i], sizeof(*hops));
	return hops;
}

/* From those of the last SPF. Returns 1, 0 or -ENOMEM. */
int isis_first_hops_differ(struct isis_rib *rib, enum isis_level level)
{
	const struct isis_rib_level *last = &rib->level[level];
	struct isis_first_hop *hops;
	bool differ;
	u32 count;

	hops = isis_first_hops_read(rib, level, &count);
	if (!hops)
		return -ENOMEM;
	differ = count != last->first_hop_count ||
		 (count && memcmp(hops, last->first_hops, count * sizeof(*hops)));
	kvfree(hops);
	return differ;
}

/* Of several adjacencies on one LAN that have the DIS's ID, only the first of @hops counts. */
static bool is_dis(const struct isis_first_hop *hops, const struct isis_first_hop *hop, u64 lan_id)
{
	return lan_id && isis_id_system(lan_id) == hop->system_id &&
	       (hop == hops || neighbor_cmp(hop - 1, hop));
}

static u32 member_count(const struct isis_rib *rib, enum isis_level level, u64 lan_id)
{
	const struct isis_node *node = isis_node_find(rib, level, lan_id);
	const struct isis_graph *graph;
	u32 count = 0;
	int topology;

	for (topology = 0; node && topology < isis_rib_topologies(rib); topology++) {
		graph = &rib->level[level].graph[topology];
		if (node->vertex < graph->capacity)
			count = max(count, graph->vertices[node->vertex].edge_count);
	}
	return min_t(u32, count, MEMBERS_MAX);
}

/* The room that isis_seeds_put() needs once @hops are the level's. */
size_t isis_seeds_max(const struct isis_rib *rib, enum isis_level level,
		      const struct isis_first_hop *hops, u32 count)
{
	const struct isis_first_hop *hop;
	size_t room = 0;

	for (hop = hops; hop < hops + count; hop++) {
		room += SEEDS_PER_HOP;
		if (is_dis(hops, hop, hop->lan_id))
			room += member_count(rib, level, hop->lan_id);
		if (is_dis(hops, hop, hop->former_lan_id))
			room += member_count(rib, level, hop->former_lan_id);
	}
	return room;
}

struct seeding {
	const struct isis_rib *rib;
	enum isis_level level;
	const struct isis_graph *graph;
	enum isis_topology topology;
	const struct isis_first_hop *hop;
	struct isis_seed *next;
};

static void seed(struct seeding *s, u32 vertex, u32 metric, bool inside)
{
	u32 index = s->hop - s->rib->level[s->level].first_hops;

	*s->next++ = (struct isis_seed){ vertex, s->hop->metric[s->topology] + metric, index,
					 inside };
}

/* The two-way check: the neighbour has to list @id. */
static void seed_neighbor(struct seeding *s, u64 id)
{
	u32 vertex = isis_vertex_listing(s->rib, s->level, s->graph, s->hop->system_id, id);

	if (vertex != ISIS_NO_VERTEX)
		seed(s, vertex, 0, s->graph->vertices[vertex].inside);
}

/* RFC 1195 C.1.4, step 0: a member that we do not hear is reached through the DIS. */
static void seed_unheard(struct seeding *s, const struct isis_vertex *lan)
{
	const struct isis_rib_level *level = &s->rib->level[s->level];
	struct isis_first_hop key = { .ifindex = s->hop->ifindex };
	const struct isis_edge *edge;

	for (edge = lan->edges; edge < lan->edges + lan->edge_count; edge++) {
		key.system_id = edge->id;
		if (edge->to != ISIS_NO_VERTEX && !isis_id_pseudonode(edge->id) &&
		    !bsearch(&key, level->first_hops, level->first_hop_count, sizeof(key),
			     neighbor_cmp))
			seed(s, edge->to, edge->metric, lan->inside);
	}
}

/* False if the pseudonode does not join us to the neighbour. */
static bool seed_lan(struct seeding *s, u64 lan_id)
{
	u32 vertex = isis_vertex_listing(s->rib, s->level, s->graph, lan_id, s->hop->own_id);
	const struct isis_vertex *lan;
	const struct isis_edge *edge;

	if (!lan_id || vertex == ISIS_NO_VERTEX)
		return false;
	lan = &s->graph->vertices[vertex];
	*s->next++ = (struct isis_seed){ vertex, s->hop->metric[s->topology], ISIS_NO_HOP,
					 lan->inside };
	edge = isis_graph_edge(s->graph, vertex, s->hop->system_id);
	if (!edge || edge->to == ISIS_NO_VERTEX)
		return false;
	seed(s, edge->to, edge->metric, lan->inside);
	if (is_dis(s->rib->level[s->level].first_hops, s->hop, lan_id) &&
	    !s->graph->vertices[edge->to].overloaded && lan->edge_count <= MEMBERS_MAX)
		seed_unheard(s, lan);
	return true;
}

static void seed_hop(struct seeding *s)
{
	const struct isis_first_hop *hop = s->hop;
	bool joined;

	if (!hop->lan_id && !hop->former_lan_id) {
		seed_neighbor(s, hop->own_id);
		return;
	}
	joined = seed_lan(s, hop->lan_id);
	if (!hop->former_lan_id || seed_lan(s, hop->former_lan_id) || joined)
		return;
	/* A DIS of another make purges its pseudonode before the next one is complete. */
	seed_neighbor(s, hop->former_lan_id);
	if (hop->lan_id)
		seed_neighbor(s, hop->lan_id);
}

/* Returns their count. */
u32 isis_seeds_put(const struct isis_rib *rib, enum isis_level level, enum isis_topology topology,
		   struct isis_seed *seeds)
{
	const struct isis_rib_level *rib_level = &rib->level[level];
	struct seeding s = { rib, level, &rib_level->graph[topology], topology, .next = seeds };
	u32 i;

	for (i = 0; i < rib_level->first_hop_count; i++) {
		s.hop = &rib_level->first_hops[i];
		if (s.hop->topologies & BIT(topology))
			seed_hop(&s);
	}
	return s.next - seeds;
}
