// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdlib.h>

#include "bgpls/query/path.h"
#include "lib/format.h"
#include "lib/scan.h"
#include "lib/te/print.h"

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
	struct te_query wanted = {
		.target = TE_TO_NODE,
		.bandwidth = (float)query->bandwidth / 8,
	};
	struct te_path path;
	bool found;

	if (!find_router(graph, query->from, &wanted.from) ||
	    !find_router(graph, query->to, &wanted.node))
		return STATUS_USAGE;

	found = te_path_find(graph, &wanted, &path);
	if (found) {
		te_print_path(graph, &wanted, &path);
	} else {
		char *why = te_explain_cut(graph, &path);

		warnx("%s", why);
		free(why);
	}
	te_path_free(&path);
	return found ? STATUS_OK : STATUS_FAILED;
}
