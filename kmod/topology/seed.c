// SPDX-License-Identifier: GPL-2.0
/* The vertices that our SPF starts from, by way of the first hops. */
#include <linux/bsearch.h>

#include "core/memory.h"
#include "topology/internal.h"

/* A pseudonode and the neighbour, twice over while the LAN changes its DIS. */
#define SEEDS_PER_HOP 4
/* No hello can list more. */
#define MEMBERS_MAX 4096

struct seeding {
	const struct isis_topo *topo;
	const struct isis_spt *spt;
	const struct isis_graph *graph;
	const struct isis_query *query;
	const struct isis_first_hop *hops;
	const struct isis_first_hop *hop;
	struct isis_seed *next;
};

/* Of several adjacencies on one LAN that have the DIS's ID, only the first counts. */
static bool is_dis(const struct seeding *s, u64 lan_id)
{
	return lan_id && isis_id_system(lan_id) == s->hop->system_id &&
	       (s->hop == s->hops || isis_neighbor_cmp(s->hop - 1, s->hop));
}

/* The most that seed_unheard() adds. */
static u32 member_count(const struct seeding *s, u64 lan_id)
{
	const struct isis_node *node = isis_node_find(s->topo, s->spt->level, lan_id);

	if (!is_dis(s, lan_id) || !node || node->vertex >= s->graph->capacity)
		return 0;
	return min_t(u32, s->graph->vertices[node->vertex].edge_count, MEMBERS_MAX);
}

/* @over is the vertex whose being inside a proxied area makes the link so. */
static void seed(struct seeding *s, u32 vertex, u32 metric, u32 hop, u32 over)
{
	*s->next++ = (struct isis_seed){ vertex, s->hop->metric[s->spt->topology] + metric, hop,
					 s->query->inside && test_bit(over, s->query->inside) };
}

/* The two-way check: the neighbour has to list @id. */
static void seed_neighbor(struct seeding *s, u64 id)
{
	u32 vertex = isis_vertex_listing(s->topo, s->spt, s->hop->system_id, id);

	if (vertex != ISIS_NO_VERTEX)
		seed(s, vertex, 0, s->hop - s->hops, vertex);
}

static void seed_member(struct seeding *s, u32 lan, const struct isis_edge *edge)
{
	seed(s, edge->to, edge->metric[ISIS_EDGE_IGP], s->hop - s->hops, lan);
}

/* RFC 1195 C.1.4, step 0: a member that we do not hear is reached through the DIS. */
static void seed_unheard(struct seeding *s, u32 lan)
{
	const struct isis_vertex *vertex = &s->graph->vertices[lan];
	struct isis_first_hop key = { .ifindex = s->hop->ifindex };
	const struct isis_edge *edge;

	if (vertex->edge_count > MEMBERS_MAX)
		return;
	for (edge = vertex->edges; edge < vertex->edges + vertex->edge_count; edge++) {
		key.system_id = edge->id;
		if (edge->to != ISIS_NO_VERTEX && !isis_id_pseudonode(edge->id) &&
		    !bsearch(&key, s->hops, s->query->hop_count, sizeof(key), isis_neighbor_cmp))
			seed_member(s, lan, edge);
	}
}

/* False if the pseudonode does not join us to the neighbour. */
static bool seed_lan(struct seeding *s, u64 lan_id)
{
	u32 lan = isis_vertex_listing(s->topo, s->spt, lan_id, s->hop->own_id);
	const struct isis_edge *edge;

	if (!lan_id || lan == ISIS_NO_VERTEX)
		return false;
	seed(s, lan, 0, ISIS_NO_HOP, lan);
	edge = isis_graph_edge(s->graph, lan, s->hop->system_id);
	if (!edge || edge->to == ISIS_NO_VERTEX)
		return false;
	seed(s, edge->to, s->hop->leaving ? 0 : edge->metric[ISIS_EDGE_IGP], s->hop - s->hops, lan);
	if (is_dis(s, lan_id) && !s->graph->vertices[edge->to].overloaded)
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

/* From the query's hop_count of @hops. Sets its seed_count; NULL without memory. */
struct isis_seed *isis_seeds_make(const struct isis_topo *topo, const struct isis_spt *spt,
				  const struct isis_first_hop *hops, struct isis_query *query)
{
	struct seeding s = { topo, spt, isis_spt_graph(topo, spt), query, hops };
	struct isis_seed *seeds;
	size_t room = 1;

	for (s.hop = hops; s.hop < hops + query->hop_count; s.hop++)
		room += SEEDS_PER_HOP + member_count(&s, s.hop->lan_id) +
			member_count(&s, s.hop->former_lan_id);
	seeds = kvmalloc_array(room, sizeof(*seeds), ISIS_GFP);
	if (!seeds)
		return NULL;
	s.next = seeds;
	for (s.hop = hops; s.hop < hops + query->hop_count; s.hop++)
		if (s.hop->topologies & BIT(spt->topology))
			seed_hop(&s);
	query->seed_count = s.next - seeds;
	return seeds;
}
