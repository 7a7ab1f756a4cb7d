// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/te/flow.h"

#define PATHS 2

/* Arc n ^ 1 undoes arc n, and has as much room as the even one carries. */
struct arc {
	size_t head;
	size_t next;		/* of the same tail */
	size_t link;		/* TE_NONE inside a place */
	struct te_cost cost;
	unsigned int room;
};

struct vertex {
	size_t first;		/* arc */
	size_t via;		/* likewise */
	struct te_cost distance;
	struct te_cost potential;	/* keeps the costs of undoing from being negative */
};

/*
 * A place is a vertex of the search, or a remote ASBR. It is two vertices here,
 * so that the arc between them can say how many paths may cross it.
 */
struct flow {
	const struct te_search *search;
	const struct te_risks *risks;
	struct te_index exits;		/* links, by their remote ASBR */
	struct vertex *vertices;
	size_t vertex_count;
	struct arc *arcs;
	size_t arc_count;
};

static size_t way_in(size_t place)
{
	return 2 * place;
}

static size_t way_out(size_t place)
{
	return 2 * place + 1;
}

static void append_arc(struct flow *flow, size_t tail, struct arc arc)
{
	arc.next = flow->vertices[tail].first;
	flow->vertices[tail].first = flow->arc_count;
	flow->arcs = array_grow(flow->arcs, flow->arc_count, sizeof(arc));
	flow->arcs[flow->arc_count++] = arc;
}

static void add_arc(struct flow *flow, size_t tail, size_t head, size_t link, unsigned int room)
{
	const struct te_search *search = flow->search;
	struct te_cost none = {}, cost = {};

	if (link != TE_NONE)
		cost = (struct te_cost){
			te_link_cost(&search->graph->links[link], search->query->metric_type), 1
		};
	append_arc(flow, tail, (struct arc){ head, .link = link, .cost = cost, .room = room });
	append_arc(flow, head, (struct arc){ tail, .link = link, .cost = te_cost_sub(none, cost) });
}

/* The cheapest usable link of each wire and direction, plus one. The caller frees the array. */
static size_t *choose_links(const struct flow *flow)
{
	const struct te_graph *graph = flow->search->graph;
	enum te_metric_type type = flow->search->query->metric_type;
	size_t *chosen = array_new(2 * graph->link_count, sizeof(*chosen)), i;

	for (i = 0; i < graph->link_count; i++) {
		const struct te_link *link = &graph->links[i];
		size_t *slot = &chosen[2 * flow->risks->wire[i] + (link->from < link->to)];

		if (te_search_head(flow->search, link) == TE_NONE ||
		    te_search_failing_half(flow->search, link))
			continue;
		if (!*slot ||
		    te_link_cost(link, type) < te_link_cost(&graph->links[*slot - 1], type))
			*slot = i + 1;
	}
	return chosen;
}

static size_t place_of_head(const struct flow *flow, const struct te_link *link)
{
	struct te_key asbr;

	if (!te_risks_exit(flow->risks, link, &asbr))
		return te_search_head(flow->search, link);
	return flow->search->graph->node_count + 1 +
	       (te_index_first(&flow->exits, asbr) - flow->exits.entries);
}

static void build(struct flow *flow)
{
	const struct te_graph *graph = flow->search->graph;
	bool by_node = flow->search->query->disjoint == TE_DISJOINT_NODE;
	size_t *chosen = choose_links(flow), places, i;
	struct te_key asbr;

	for (i = 0; i < graph->link_count; i++)
		if (te_risks_exit(flow->risks, &graph->links[i], &asbr))
			te_index_add(&flow->exits, asbr, i);
	te_index_sort(&flow->exits);
	places = graph->node_count + 1 + flow->exits.count;
	flow->vertex_count = way_in(places);
	flow->vertices = array_new(flow->vertex_count, sizeof(*flow->vertices));
	for (i = 0; i < flow->vertex_count; i++)
		flow->vertices[i].first = TE_NONE;

	for (i = 0; i < graph->node_count; i++)
		add_arc(flow, way_in(i), way_out(i), TE_NONE,
			by_node || te_node_is_lan(&graph->nodes[i]) ? 1 : PATHS);
	for (i = graph->node_count + 1; i < places; i++)
		add_arc(flow, way_in(i), way_in(flow->search->goal), TE_NONE, 1);
	for (i = 0; i < 2 * graph->link_count; i++) {
		const struct te_link *link;

		if (!chosen[i])
			continue;
		link = &graph->links[chosen[i] - 1];
		add_arc(flow, way_out(link->from), way_in(place_of_head(flow, link)), chosen[i] - 1,
			1);
	}
	free(chosen);
}

static void relax(struct flow *flow, struct te_heap *heap, const struct vertex *tail)
{
	struct te_cost base = te_cost_add(tail->distance, tail->potential);
	size_t i;

	for (i = tail->first; i != TE_NONE; i = flow->arcs[i].next) {
		const struct arc *arc = &flow->arcs[i];
		struct vertex *head = &flow->vertices[arc->head];
		struct te_cost cost = te_cost_sub(te_cost_add(base, arc->cost), head->potential);

		if (!arc->room || !te_cost_less(cost, head->distance))
			continue;
		head->distance = cost;
		head->via = i;
		te_heap_push(heap, cost, arc->head);
	}
}

/* Sends one more path, which may take back parts of the one before. */
static bool augment(struct flow *flow, size_t source, size_t sink)
{
	struct te_queued at = { .vertex = source };
	struct vertex *vertices = flow->vertices;
	struct te_heap heap = {};
	size_t i;

	for (i = 0; i < flow->vertex_count; i++)
		vertices[i].distance = TE_UNREACHED;
	vertices[source].distance = at.cost;
	do {
		if (!te_cost_less(vertices[at.vertex].distance, at.cost))
			relax(flow, &heap, &vertices[at.vertex]);
	} while (te_heap_pop(&heap, &at));
	te_heap_free(&heap);
	if (!te_cost_is_reached(vertices[sink].distance))
		return false;

	for (i = sink; i != source; i = flow->arcs[vertices[i].via ^ 1].head) {
		flow->arcs[vertices[i].via].room--;
		flow->arcs[vertices[i].via ^ 1].room++;
	}
	for (i = 0; i < flow->vertex_count; i++)
		if (te_cost_is_reached(vertices[i].distance))
			vertices[i].potential = te_cost_add(vertices[i].potential,
							    vertices[i].distance);
	return true;
}

/* Every link costs something, if only in the tie, so the flow has no loop. */
static void take_path(struct flow *flow, size_t at, size_t sink, struct te_path *path)
{
	while (at != sink) {
		size_t i = flow->vertices[at].first;

		while (i & 1 || !flow->arcs[i ^ 1].room)
			i = flow->arcs[i].next;
		flow->arcs[i ^ 1].room--;
		at = flow->arcs[i].head;
		if (flow->arcs[i].link == TE_NONE)
			continue;
		path->links = array_grow(path->links, path->count, sizeof(*path->links));
		path->links[path->count++] = flow->arcs[i].link;
		path->metric += flow->arcs[i].cost.metric;
	}
}

bool te_flow_find(const struct te_search *search, const struct te_risks *risks,
		  struct te_path *paths)
{
	size_t source = way_out(search->query->from), sink = way_in(search->goal), sent = 0, i;
	struct flow flow = { search, risks };

	build(&flow);
	while (sent < PATHS && augment(&flow, source, sink))
		sent++;
	for (i = 0; sent == PATHS && i < PATHS; i++)
		take_path(&flow, source, sink, &paths[i]);
	te_index_free(&flow.exits);
	free(flow.vertices);
	free(flow.arcs);
	return sent == PATHS;
}
