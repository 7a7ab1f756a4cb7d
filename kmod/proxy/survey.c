// SPDX-License-Identifier: GPL-2.0
/*
 * Who is in the area, and whether it can be crossed. RFC 9666 takes that for
 * granted: to the outside, any boundary leads to any other and to every prefix.
 */
#include <linux/bsearch.h>
#include <linux/mm.h>
#include <linux/sort.h>

#include "core/memory.h"
#include "proxy/internal.h"

#define ALL_TOPOLOGIES GENMASK(ISIS_TOPOLOGIES - 1, 0)

/* Of a vertex. The last four are for one topology at a time. */
enum mark {
	INSIDE = BIT(0),
	JOINED = BIT(1),
	LOST = BIT(2),
	OUTSIDE = BIT(3),
	CROSSABLE = BIT(4),
	DETOUR = BIT(5),
	SERVED = BIT(6),
	BEHIND = BIT(7),
};

/* A breadth-first search of one level. */
struct walk {
	const struct isis_graph *graphs;
	u32 topology_count;
	u32 capacity;
	u8 *marks;
	u32 *queue;
	u32 queued;
};

struct surveyor {
	struct isis_proxy *proxy;
	struct isis_survey survey;
	struct walk walk[ISIS_LEVEL_COUNT];
	u32 detour_room;
};

static bool walk_init(struct walk *walk, const struct isis_topo *topo, enum isis_level level)
{
	u32 topology;

	walk->graphs = topo->level[level].graph;
	walk->topology_count = isis_topo_count(topo);
	for (topology = 0; topology < walk->topology_count; topology++)
		walk->capacity = max(walk->capacity, walk->graphs[topology].capacity);
	walk->marks = kvzalloc(walk->capacity + 1, ISIS_GFP);
	walk->queue = kvmalloc_array(walk->capacity + 1, sizeof(*walk->queue), ISIS_GFP);
	return walk->marks && walk->queue;
}

/* NULL if the topology's graph has none. */
static const struct isis_vertex *vertex_in(const struct walk *walk, u32 topology, u32 vertex)
{
	const struct isis_graph *graph = &walk->graphs[topology];

	return vertex < graph->capacity ? &graph->vertices[vertex] : NULL;
}

static bool has(const struct walk *walk, u32 vertex, enum mark mark)
{
	return vertex < walk->capacity && walk->marks[vertex] & mark;
}

/* Marks the vertex. With @onward the next spread() goes on from there. */
static void visit(struct walk *walk, u32 vertex, enum mark mark, bool onward)
{
	if (vertex >= walk->capacity || walk->marks[vertex] & mark)
		return;
	walk->marks[vertex] |= mark;
	if (onward)
		walk->queue[walk->queued++] = vertex;
}

/* No detour leads over the overloaded edge of another area, in either direction. */
static bool is_last_resort(const struct isis_graph *graph, const struct isis_vertex *from,
			   const struct isis_edge *edge)
{
	const struct isis_edge *back = isis_graph_edge(graph, edge->to, from->id);

	return edge->metric[ISIS_EDGE_IGP] >= ISIS_LAST_RESORT_METRIC || !back ||
	       back->metric[ISIS_EDGE_IGP] >= ISIS_LAST_RESORT_METRIC;
}

static bool leads_on(const struct walk *walk, u32 topology, const struct isis_vertex *from,
		     const struct isis_edge *edge, enum mark mark, enum mark within)
{
	if (edge->to == ISIS_NO_VERTEX || (within && !has(walk, edge->to, within)))
		return false;
	return mark != DETOUR || !is_last_resort(&walk->graphs[topology], from, edge);
}

/*
 * Marks all that have the mark @within, unless that is 0, and are connected to what
 * was visited. With one topology it follows packets, so it crosses no overloaded router.
 */
static void spread(struct walk *walk, u8 topologies, enum mark mark, enum mark within)
{
	const struct isis_vertex *from;
	const struct isis_edge *edge;
	u32 next, topology;

	for (next = 0; next < walk->queued; next++) {
		for (topology = 0; topology < walk->topology_count; topology++) {
			from = vertex_in(walk, topology, walk->queue[next]);
			if (!from || !(topologies & BIT(topology)))
				continue;
			for (edge = from->edges; edge < from->edges + from->edge_count; edge++)
				if (leads_on(walk, topology, from, edge, mark, within))
					visit(walk, edge->to, mark,
					      topologies == ALL_TOPOLOGIES ||
					      !vertex_in(walk, topology, edge->to)->overloaded);
		}
	}
	walk->queued = 0;
}

static u32 vertex_of(const struct surveyor *s, enum isis_level level, u64 id)
{
	const struct isis_node *node = isis_node_find(s->proxy->topo, level, id);

	return node ? node->vertex : ISIS_NO_VERTEX;
}

/* A detour starts with its ID. */
static int id_cmp(const void *a, const void *b)
{
	const u64 *x = a, *y = b;

	return (*x > *y) - (*x < *y);
}

/* The first whose ID is @id or above. */
struct isis_member *isis_member_seek(const struct isis_survey *survey, u64 id)
{
	u32 low = 0, high = survey->member_count, middle;

	while (low < high) {
		middle = low + (high - low) / 2;
		if (survey->members[middle].id < id)
			low = middle + 1;
		else
			high = middle;
	}
	return low < survey->member_count ? &survey->members[low] : NULL;
}

struct isis_member *isis_member_find(const struct isis_survey *survey, u64 id)
{
	struct isis_member *member = isis_member_seek(survey, id);

	return member && member->id == id ? member : NULL;
}

u8 isis_detour_topologies(const struct isis_survey *survey, u64 neighbor)
{
	const struct isis_detour *detour = bsearch(&neighbor, survey->detours, survey->detour_count,
						   sizeof(*survey->detours), id_cmp);

	return detour ? detour->topologies : 0;
}

static bool is_router(const struct walk *walk, const struct isis_node *node, enum mark mark)
{
	return !isis_id_pseudonode(node->id) && has(walk, node->vertex, mark);
}

static u32 count_routers(const struct surveyor *s, enum mark mark)
{
	u32 count = 0;

	isis_for_each_node(s->proxy->topo, ISIS_L1)
		count += is_router(&s->walk[ISIS_L1], node, mark);
	return count;
}

static bool find_members(struct surveyor *s)
{
	struct walk *one = &s->walk[ISIS_L1], *two = &s->walk[ISIS_L2];
	u64 own_id = s->proxy->core->config->system_id;
	struct isis_survey *survey = &s->survey;
	bool inside;
	u32 i;

	visit(one, vertex_of(s, ISIS_L1, own_id), INSIDE, true);
	spread(one, ALL_TOPOLOGIES, INSIDE, 0);
	survey->members = kvcalloc(count_routers(s, INSIDE) + 1, sizeof(*survey->members),
				   ISIS_GFP);
	if (!survey->members)
		return false;
	isis_for_each_node(s->proxy->topo, ISIS_L1)
		if (is_router(one, node, INSIDE))
			survey->members[survey->member_count++] = (struct isis_member){
				.id = node->id,
				.vertex = { node->vertex, vertex_of(s, ISIS_L2, node->id) },
			};

	isis_for_each_node(s->proxy->topo, ISIS_L2) {
		inside = isis_proxy_is_inside(s->proxy, node->id);
		if (!inside || isis_id_pseudonode(node->id) || isis_member_find(survey, node->id))
			visit(two, node->vertex, inside ? INSIDE : OUTSIDE, false);
	}
	visit(two, vertex_of(s, ISIS_L2, own_id), JOINED, true);
	spread(two, ALL_TOPOLOGIES, JOINED, INSIDE);
	for (i = 0; i < survey->member_count; i++)
		survey->members[i].joined = has(two, survey->members[i].vertex[ISIS_L2], JOINED);
	return true;
}

/* The LSPs of the routers that we have lost still show how they were connected. */
static void find_lost(struct surveyor *s)
{
	const struct isis_proxy *proxy = s->proxy;
	const struct isis_candidate self = { proxy->core->config->system_id,
					     proxy->config->priority };
	struct isis_candidate best = {}, each;
	u32 count;

	isis_for_each_node(proxy->topo, ISIS_L1) {
		if (isis_id_pseudonode(node->id) || node->id == self.id ||
		    has(&s->walk[ISIS_L2], vertex_of(s, ISIS_L2, node->id), JOINED))
			continue;
		s->survey.has_lost |= isis_proxy_offer_of(proxy, node->id, &each.offer);
		if (isis_candidate_read(proxy, node->id, &each) &&
		    isis_candidate_beats(&each, &best))
			best = each;
	}
	if (!best.id)
		return;
	visit(&s->walk[ISIS_L1], vertex_of(s, ISIS_L1, best.id), LOST, true);
	spread(&s->walk[ISIS_L1], ALL_TOPOLOGIES, LOST, 0);
	count = count_routers(s, LOST);
	s->survey.outnumbered = count > s->survey.member_count ||
				(count == s->survey.member_count &&
				 isis_candidate_beats(&best, &self));
}

/* The next boundary link of @from after @edge, which may be NULL, that works both ways. */
static const struct isis_edge *next_boundary(struct surveyor *s, enum isis_topology topology,
					     const struct isis_vertex *from,
					     const struct isis_edge *edge, u32 *far)
{
	const struct isis_topo *topo = s->proxy->topo;

	for (edge = edge ? edge + 1 : from->edges; edge < from->edges + from->edge_count; edge++) {
		if (edge->to != ISIS_NO_VERTEX || isis_proxy_is_inside(s->proxy, edge->id))
			continue;
		s->survey.has_boundary = true;
		*far = isis_vertex_listing(topo, isis_topo_spt(topo, ISIS_L2, topology), edge->id,
					   s->survey.proxy_id);
		if (*far != ISIS_NO_VERTEX)
			return edge;
	}
	return NULL;
}

/* The next member after @member, which may be NULL, that is joined to us; and its vertex. */
static struct isis_member *next_joined(const struct surveyor *s, enum isis_topology topology,
				       struct isis_member *member,
				       const struct isis_vertex **vertex)
{
	const struct isis_member *end = s->survey.members + s->survey.member_count;

	for (member = member ? member + 1 : s->survey.members; member < end; member++) {
		*vertex = vertex_in(&s->walk[ISIS_L2], topology, member->vertex[ISIS_L2]);
		if (member->joined && *vertex)
			return member;
	}
	return NULL;
}

/* The edges that are not overloaded have to reach each other. */
static void find_crossable(struct surveyor *s, enum isis_topology topology)
{
	struct walk *walk = &s->walk[ISIS_L2];
	const struct isis_vertex *vertex;
	struct isis_member *member = NULL;
	u8 bit = BIT(topology);
	u32 far;

	while ((member = next_joined(s, topology, member, &vertex))) {
		member->overloaded |= vertex->overloaded ? bit : 0;
		s->survey.has_overloaded |= vertex->overloaded;
		member->edge |= next_boundary(s, topology, vertex, NULL, &far) ? bit : 0;
		if (!walk->queued && member->edge & ~member->overloaded & bit)
			visit(walk, member->vertex[ISIS_L2], CROSSABLE, true);
	}
	spread(walk, bit, CROSSABLE, JOINED);
	while ((member = next_joined(s, topology, member, &vertex))) {
		if (has(walk, member->vertex[ISIS_L2], CROSSABLE))
			member->crossable |= bit;
		s->survey.blocked |= member->edge & ~member->overloaded & ~member->crossable & bit;
	}
}

/* Marks all outside that can get to one of those edges. True if these have several neighbours. */
static bool find_ways_in(struct surveyor *s, enum isis_topology topology)
{
	struct walk *walk = &s->walk[ISIS_L2];
	const struct isis_vertex *vertex;
	const struct isis_edge *edge = NULL;
	struct isis_member *member = NULL;
	u32 far, neighbors = 0;

	while ((member = next_joined(s, topology, member, &vertex))) {
		while (!vertex->overloaded &&
		       (edge = next_boundary(s, topology, vertex, edge, &far))) {
			neighbors += !has(walk, far, DETOUR);
			visit(walk, far, DETOUR, !vertex_in(walk, topology, far)->overloaded);
		}
	}
	spread(walk, BIT(topology), DETOUR, OUTSIDE);
	return neighbors > 1;
}

/* Returns 1 if @neighbor can do without the overloaded edge @member, 0 if not, or -ENOMEM. */
static int note_detour(struct surveyor *s, enum isis_topology topology,
		       const struct isis_member *member, u64 neighbor)
{
	struct isis_survey *survey = &s->survey;
	u32 room = max(2 * s->detour_room, 8U);
	struct isis_detour *grown;

	if (!(member->crossable & ~survey->blocked & BIT(topology)) ||
	    !has(&s->walk[ISIS_L2], vertex_of(s, ISIS_L2, neighbor), DETOUR))
		return 0;
	if (survey->detour_count == s->detour_room) {
		grown = isis_array_grow(survey->detours, s->detour_room, room, sizeof(*grown));
		if (!grown)
			return -ENOMEM;
		survey->detours = grown;
		s->detour_room = room;
	}
	survey->detours[survey->detour_count++] = (struct isis_detour){ neighbor, BIT(topology) };
	return 1;
}

/* Our own boundaries count while they are drained too, so that we know when to open them. */
static bool note_own_detours(struct surveyor *s, enum isis_topology topology,
			     const struct isis_member *self)
{
	const struct isis_circuit *circuit;
	const struct isis_adj *adj;

	list_for_each_entry(circuit, &s->proxy->circuits->list, list) {
		if (!isis_circuit_is_boundary(circuit))
			continue;
		if (note_detour(s, topology, self, circuit->last_heard) < 0)
			return false;
		list_for_each_entry(adj, &circuit->adjacencies, list)
			if (note_detour(s, topology, self, adj->system_id) < 0)
				return false;
	}
	return true;
}

static void start_serving(struct surveyor *s, const struct isis_member *member)
{
	isis_for_each_level()
		visit(&s->walk[level], member->vertex[level], SERVED, true);
}

/*
 * An overloaded edge stays a way in only for neighbours that have no other. The
 * area is then closed to transit, unless that would part the other edges' neighbours.
 */
static bool find_entrances(struct surveyor *s, enum isis_topology topology, bool has_transit)
{
	bool wide = s->proxy->core->config->metric_style == ISIS_METRIC_WIDE, needed = false;
	const struct isis_edge *edge = NULL;
	const struct isis_vertex *vertex;
	struct isis_member *member = NULL;
	int spared;
	u32 far;

	while ((member = next_joined(s, topology, member, &vertex))) {
		while ((edge = next_boundary(s, topology, vertex, edge, &far))) {
			spared = 0;
			if (vertex->overloaded)
				spared = note_detour(s, topology, member, edge->id);
			if (spared < 0)
				return false;
			if (!spared)
				start_serving(s, member);
			if (!vertex->overloaded || spared)
				continue;
			needed = true;
			/* What comes in there could only go back out. */
			s->survey.blocked |= ~member->crossable & BIT(topology);
		}
		if (vertex->overloaded && member->id == s->proxy->core->config->system_id &&
		    !note_own_detours(s, topology, member))
			return false;
	}
	/* A narrow metric is too small to keep traffic between such neighbours away. */
	if (needed && !(has_transit && wide))
		s->survey.blocked |= BIT(topology);
	return true;
}

/* With no boundary yet, all count as served. */
static void find_served(struct surveyor *s, enum isis_topology topology)
{
	bool all = !s->walk[ISIS_L2].queued;
	struct isis_member *member;
	u32 i;

	isis_for_each_level() {
		struct walk *walk = &s->walk[level];

		spread(walk, BIT(topology), SERVED, INSIDE);
		for (i = 0; i < s->survey.member_count; i++) {
			member = &s->survey.members[i];
			if (all ? level == ISIS_L1 || member->joined :
				  has(walk, member->vertex[level], SERVED))
				member->served[level] |= BIT(topology);
		}
		for (i = 0; i < walk->capacity; i++)
			walk->marks[i] &= ~(CROSSABLE | DETOUR | SERVED);
	}
}

/* Unless the area is closed, it draws the traffic for all that its overloaded edges lead to. */
static void find_behind(struct surveyor *s, enum isis_topology topology)
{
	struct walk *walk = &s->walk[ISIS_L2];
	const struct isis_edge *edge = NULL;
	const struct isis_vertex *vertex;
	struct isis_member *member = NULL;
	u32 far, i;

	if (s->survey.blocked & BIT(topology))
		return;
	while ((member = next_joined(s, topology, member, &vertex)))
		while (vertex->overloaded &&
		       (edge = next_boundary(s, topology, vertex, edge, &far)))
			visit(walk, far, BEHIND, !vertex_in(walk, topology, far)->overloaded);
	spread(walk, BIT(topology), BEHIND, OUTSIDE);
	for (i = 0; i < walk->capacity; i++) {
		s->survey.behind[i] |= has(walk, i, BEHIND) << topology;
		walk->marks[i] &= ~BEHIND;
	}
}

static void merge_detours(struct isis_survey *survey)
{
	struct isis_detour *detours = survey->detours;
	u32 i, kept = 0;

	sort(detours, survey->detour_count, sizeof(*detours), id_cmp, NULL);
	for (i = 0; i < survey->detour_count; i++) {
		if (kept && detours[kept - 1].neighbor == detours[i].neighbor)
			detours[kept - 1].topologies |= detours[i].topologies;
		else
			detours[kept++] = detours[i];
	}
	survey->detour_count = kept;
}

static bool survey_all(struct surveyor *s)
{
	const struct isis_topo *topo = s->proxy->topo;
	u32 topology;

	if (!walk_init(&s->walk[ISIS_L1], topo, ISIS_L1) ||
	    !walk_init(&s->walk[ISIS_L2], topo, ISIS_L2) || !find_members(s))
		return false;
	s->survey.vertex_count = s->walk[ISIS_L2].capacity;
	s->survey.behind = kvzalloc(s->survey.vertex_count + 1, ISIS_GFP);
	if (!s->survey.behind)
		return false;
	find_lost(s);
	for (topology = 0; topology < isis_topo_count(topo); topology++) {
		find_crossable(s, topology);
		if (!find_entrances(s, topology, find_ways_in(s, topology)))
			return false;
		find_served(s, topology);
		find_behind(s, topology);
	}
	merge_detours(&s->survey);
	return true;
}

static bool same_place(const struct isis_member *a, const struct isis_member *b)
{
	return a->joined == b->joined && a->overloaded == b->overloaded && a->edge == b->edge &&
	       a->crossable == b->crossable && !memcmp(a->served, b->served, sizeof(a->served));
}

/* The members that stay keep their claims. */
static struct isis_survey_news succeed(struct isis_survey *new, const struct isis_survey *old)
{
	struct isis_survey_news news = {
		.members = new->member_count != old->member_count,
		.detours = new->detour_count != old->detour_count || new->blocked != old->blocked,
	};
	const struct isis_member *was;
	struct isis_member *member;
	u32 i;

	for (member = new->members; member < new->members + new->member_count; member++) {
		was = isis_member_find(old, member->id);
		if (was)
			member->claims = was->claims;
		news.grown |= member->joined && !(was && was->joined);
		news.members |= !was || !same_place(member, was);
	}
	for (i = 0; !news.detours && i < new->detour_count; i++)
		news.detours = new->detours[i].neighbor != old->detours[i].neighbor ||
			       new->detours[i].topologies != old->detours[i].topologies;
	return news;
}

void isis_survey_clear(struct isis_survey *survey)
{
	kvfree(survey->members);
	kvfree(survey->detours);
	kvfree(survey->behind);
	*survey = (struct isis_survey){};
}

/* False without memory, and the last survey then stands. */
bool isis_survey_take(struct isis_proxy *proxy, struct isis_survey_news *news)
{
	struct surveyor s = { proxy, { proxy->topo->version, proxy->in_use.system_id } };
	bool ok = survey_all(&s);

	if (ok) {
		*news = succeed(&s.survey, &proxy->survey);
		swap(s.survey, proxy->survey);
	}
	isis_survey_clear(&s.survey);
	isis_for_each_level() {
		kvfree(s.walk[level].marks);
		kvfree(s.walk[level].queue);
	}
	return ok;
}
