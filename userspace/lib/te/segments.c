// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/te/segments.h"
#include "lib/te/sid.h"

/* Each costs an SPF, and a router may advertise thousands. */
#define MAX_SIDS_TRIED 8

/* A router on the path, behind the first. */
struct stop {
	struct te_step step;		/* that leads to it */
	size_t labels;			/* the fewest that get here; TE_NONE if none do */
	size_t since;			/* the stop that reads the last of them */
	struct te_segment segment;	/* and that label */
};

struct planner {
	const struct te_graph *graph;
	enum isis_family family;
	struct te_igp igp;
	struct stop *stops;
	size_t count;
};

static void find_stops(struct planner *planner, const struct te_path *path)
{
	const struct te_graph *graph = planner->graph;
	const struct te_link *first = NULL;
	size_t i;

	planner->stops = array_new(path->count, sizeof(*planner->stops));
	for (i = 0; i < path->count; i++) {
		const struct te_link *link = &graph->links[path->links[i]];

		first = first ?: link;
		if (link->to != TE_NONE && te_node_is_lan(&graph->nodes[link->to]))
			continue;
		planner->stops[planner->count++] = (struct stop){ { first, link }, TE_NONE };
		first = NULL;
	}
}

static u32 label_of(const struct planner *planner, struct te_step step, const struct te_link *link)
{
	const struct te_node *nodes = planner->graph->nodes;
	bool on_lan = step.first != step.last && step.last->to != TE_NONE;
	u64 neighbor = on_lan ? nodes[step.last->to].id : 0;
	const struct te_adjacency_sid *sid;

	array_for_each(sid, link->sids, link->sid_count) {
		u32 label = sid->value;

		if (sid->family == planner->family && sid->neighbor == neighbor &&
		    (!sid->is_index || te_node_label(&nodes[link->from], sid->value, &label)))
			return label;
	}
	return 0;
}

/* Or 0. The path may have taken the link in the topology of the other family. */
static u32 adjacency_label(const struct planner *planner, struct te_step step)
{
	u32 label = label_of(planner, step, step.first);
	size_t i;

	te_fan_for_each(i, &planner->igp.out, step.first->from)
		if (!label && te_step_starts_with(planner->graph, step, &planner->graph->links[i]))
			label = label_of(planner, step, &planner->graph->links[i]);
	return label;
}

/* Routers leave out every SID that is in conflict, or each may pick another winner. */
static bool is_in_conflict(const struct te_graph *graph, const struct te_prefix *own)
{
	const struct te_node *node = &graph->nodes[own->node];
	const struct te_prefix *other;

	array_for_each(other, graph->prefixes, graph->prefix_count) {
		bool same_index = other->index == own->index;

		if (other->has_sid && graph->nodes[other->node].as == node->as &&
		    graph->nodes[other->node].domain == node->domain &&
		    same_index != !isis_prefix_cmp(&other->prefix, &own->prefix))
			return true;
	}
	return false;
}

/* The first of equals stays, and so a prefix SID, which outlives an adjacency's. */
static void offer(struct planner *planner, size_t since, size_t until, u32 label,
		  const struct te_prefix *prefix)
{
	size_t before = planner->stops[since].labels;
	struct stop *stop = &planner->stops[until];

	if (before == TE_NONE || before + 1 >= stop->labels)
		return;
	stop->labels = before + 1;
	stop->since = since;
	stop->segment = (struct te_segment){
		label, prefix, stop->step.last - planner->graph->links
	};
}

/* It steers from each stop before @until from which the IGP has no way but the path. */
static void try_prefix_sid(struct planner *planner, size_t until, const struct te_prefix *prefix)
{
	size_t at;
	u32 label;

	if (!te_node_label(&planner->graph->nodes[prefix->node], prefix->index, &label) ||
	    is_in_conflict(planner->graph, prefix))
		return;
	te_igp_aim(&planner->igp, prefix);
	for (at = until; at; at--) {
		struct te_step step = planner->stops[at].step;

		if (!te_igp_takes(&planner->igp, step) ||
		    !te_node_label(&planner->graph->nodes[step.first->from], prefix->index, &label))
			return;
		offer(planner, at - 1, until, label, prefix);
	}
}

static void plan_stop(struct planner *planner, size_t at)
{
	struct te_step step = planner->stops[at].step;
	const struct te_graph *graph = planner->graph;
	const struct te_prefix *prefix;
	unsigned int tried = 0;
	u32 label;

	array_for_each(prefix, graph->prefixes, graph->prefix_count)
		if (prefix->node == step.last->to && prefix->prefix.family == planner->family &&
		    prefix->has_sid && !prefix->passed_on && te_prefix_is_host(prefix) &&
		    tried++ < MAX_SIDS_TRIED)
			try_prefix_sid(planner, at, prefix);
	label = adjacency_label(planner, step);
	if (label)
		offer(planner, at - 1, at, label, NULL);
}

static bool collect(const struct planner *planner, struct te_stack *stack)
{
	size_t at = planner->count - 1, i;

	if (planner->stops[at].labels == TE_NONE) {
		while (planner->stops[at - 1].labels == TE_NONE)
			at--;
		stack->gap = planner->stops[at].step;
		return false;
	}
	stack->count = planner->stops[at].labels;
	stack->segments = array_new(stack->count, sizeof(*stack->segments));
	for (i = stack->count; i--; at = planner->stops[at].since)
		stack->segments[i] = planner->stops[at].segment;
	return true;
}

bool te_stack_find(const struct te_graph *graph, const struct te_path *path,
		   enum isis_family family, struct te_stack *stack)
{
	struct planner planner = { graph, family };
	bool found;
	size_t at;

	te_igp_init(&planner.igp, graph);
	find_stops(&planner, path);
	planner.stops[0].labels = 0;
	for (at = 1; at < planner.count; at++)
		plan_stop(&planner, at);

	*stack = (struct te_stack){ planner.stops[0].step };
	stack->start_label = adjacency_label(&planner, stack->start);
	found = collect(&planner, stack);
	te_igp_free(&planner.igp);
	free(planner.stops);
	return found;
}

void te_stack_free(struct te_stack *stack)
{
	free(stack->segments);
	*stack = (struct te_stack){};
}
