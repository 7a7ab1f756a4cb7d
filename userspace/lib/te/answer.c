// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/te/answer.h"
#include "lib/te/disjoint.h"
#include "lib/te/print.h"

#define MAX_LABELS 30	/* that Linux pushes */

struct steering {
	struct te_stack stack;
	char *command;
};

struct answer {
	const struct te_graph *graph;
	const struct te_query *query;
	const struct te_head_end *head_end;
	struct te_pair pair;		/* a single path is its first */
	struct steering steering[2];
};

static char *explain_gap(const struct te_graph *graph, struct te_step gap)
{
	char *name = te_link_name(graph, gap.first, gap.last);
	char *why = format_text("no segments: no SID steers over %s", name);

	free(name);
	return why;
}

static char *steer_in(struct answer *answer, unsigned int rank, enum isis_family family,
		      const struct isis_prefix *host)
{
	struct steering *steering = &answer->steering[rank];
	struct te_stack *stack = &steering->stack;

	te_stack_free(stack);
	if (!te_stack_find(answer->graph, &answer->pair.paths[rank], family, stack))
		return explain_gap(answer->graph, stack->gap);
	if (stack->count > MAX_LABELS)
		return format_text("no segments: the path needs %zu labels, and Linux pushes %d",
				   stack->count, MAX_LABELS);
	if (host)
		steering->command = te_route_command(answer->graph, answer->head_end, stack, host,
						     rank);
	return NULL;
}

/* IPv4 if that will do. A family in which the last router has no address is the last resort. */
static char *steer(struct answer *answer, unsigned int rank)
{
	const struct te_path *path = &answer->pair.paths[rank];
	const struct te_graph *graph = answer->graph;
	char *first = NULL, *why;
	struct isis_prefix host;
	unsigned int turn;

	for (turn = 0; path->count && turn < 2 * ISIS_FAMILIES; turn++) {
		enum isis_family family = turn % ISIS_FAMILIES;
		bool has_host = te_destination(graph, &graph->links[path->links[path->count - 1]],
					       family, &host);

		if (turn < ISIS_FAMILIES ? !has_host : has_host)
			continue;
		why = steer_in(answer, rank, family, has_host ? &host : NULL);
		if (!why) {
			free(first);
			return NULL;
		}
		if (first)
			free(why);
		else
			first = why;
	}
	return first;
}

static char *find(struct answer *answer)
{
	const struct te_query *query = answer->query;
	const char *kind = name_of(te_disjoint_names, query->disjoint);
	struct te_pair *pair = &answer->pair;

	if (!te_path_find(answer->graph, query, &pair->paths[0]))
		return te_explain_cut(answer->graph, &pair->paths[0]);
	if (!query->disjoint)
		return NULL;
	te_pair_free(pair);
	te_pair_find(answer->graph, query, pair);
	if (pair->found)
		return NULL;
	if (pair->gave_up)
		return format_text("gave up the search for two %s-disjoint paths; they may exist",
				   kind);
	return format_text("no path: there is one, but no two that are %s-disjoint", kind);
}

static void print_path(const struct answer *answer, unsigned int rank)
{
	const struct steering *steering = &answer->steering[rank];
	const struct te_path *path = &answer->pair.paths[rank];

	out_object_begin(NULL);
	te_print_path(answer->graph, answer->query, path);
	if (answer->query->segments) {
		te_print_segments(answer->graph, &steering->stack);
		out_line(1);
		out_string("ip-route", "", steering->command);
		if (!steering->command && path->count)
			out_word("no command: the next hop or the destination is not known");
	}
	out_object_end();
}

static void print_pair(const struct answer *answer)
{
	const struct te_pair *pair = &answer->pair;

	out_object_begin(NULL);
	out_name("disjoint", "disjoint", te_disjoint_names, answer->query->disjoint);
	out_uint("metric", "metric", pair->paths[0].metric + pair->paths[1].metric);
	out_flag("gave-up", "gave up: a cheaper pair may exist", pair->gave_up);
	out_array_begin("paths", NULL);
	print_path(answer, 0);
	print_path(answer, 1);
	out_array_end();
	out_object_end();
}

char *te_answer(const struct te_graph *graph, const struct te_query *query,
		const struct te_head_end *head_end)
{
	struct answer answer = { graph, query, head_end };
	char *why = find(&answer);
	unsigned int rank;

	for (rank = 0; query->segments && !why && rank < ARRAY_SIZE(answer.steering); rank++)
		why = steer(&answer, rank);
	if (!why && query->disjoint)
		print_pair(&answer);
	else if (!why)
		print_path(&answer, 0);

	for (rank = 0; rank < ARRAY_SIZE(answer.steering); rank++) {
		te_stack_free(&answer.steering[rank].stack);
		free(answer.steering[rank].command);
	}
	te_pair_free(&answer.pair);
	return why;
}
