// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdlib.h>

#include "bgpls/query/path.h"
#include "lib/format.h"
#include "lib/scan.h"
#include "lib/te/answer.h"

/* NAME@ASN, as two ASes may use the same names and IDs. */
static size_t find_in_as(const struct te_graph *graph, const char *word, size_t *index)
{
	const char *at = strrchr(word, '@');
	struct te_graph part = {};
	struct te_node *node;
	size_t found;
	char *name;
	u32 as;

	if (!at || !scan_u32(at + 1, &as))
		return 0;
	te_for_each_node(node, graph)
		if (node->as == as && !part.node_count++)
			part.nodes = node;
	name = must_alloc(strndup(word, at - word));
	found = te_graph_find(&part, name, index);
	free(name);
	if (found)
		*index += part.nodes - graph->nodes;
	return found;
}

static bool find_router(const struct te_graph *graph, const char *word, size_t *index)
{
	size_t found = te_graph_find(graph, word, index) ?: find_in_as(graph, word, index);
	char *safe = format_untrusted(cursor_of_string(word));

	if (!found)
		warnx("no router \"%s\" is in the map", safe);
	else if (found > 1)
		warnx("%zu routers are \"%s\"; try NODE@ASN or a router ID", found, safe);
	free(safe);
	return found == 1;
}

enum status path_print(const struct te_graph *graph, const struct config *query)
{
	struct te_query wanted = query->path.query;
	char *why;

	if (!find_router(graph, query->path.from, &wanted.from) ||
	    (wanted.target == TE_TO_NODE && !find_router(graph, query->path.to, &wanted.node)))
		return STATUS_USAGE;

	why = te_answer(graph, &wanted, &(struct te_head_end){});
	if (!why)
		return STATUS_OK;
	warnx("%s", why);
	free(why);
	return STATUS_FAILED;
}
