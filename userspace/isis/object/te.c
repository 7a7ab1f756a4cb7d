// SPDX-License-Identifier: GPL-2.0
/* isis te */
#include <errno.h>
#include <stdlib.h>

#include "isis/object/objects.h"
#include "isis/parse/teparam.h"
#include "lib/te/build.h"
#include "lib/te/print.h"

enum query_attr {
	QUERY_LEVEL = 1,
	QUERY_FROM,
	QUERY_TO,
	QUERY_BANDWIDTH,
	QUERY_INCLUDE_ANY,
	QUERY_INCLUDE_ALL,
	QUERY_EXCLUDE,
	QUERY_EXCLUDE_SRLG,
};

static const struct param show_params[] = {
	{ "level", NULL, QUERY_LEVEL, &value_level },
	{}
};

static const struct param targets[] = {
	{ "as", NULL, QUERY_TO, &value_number, .syntax = "ASN" },
	{ "asbr", NULL, QUERY_TO, &value_address },
	{}
};

static const struct param path_params[] = {
	{ "from", NULL, QUERY_FROM, &value_text, .syntax = "NODE" },
	{ "to", NULL, QUERY_TO, &value_text, PARAM_KEY, .params = targets, .syntax = "NODE" },
	{ "bandwidth", NULL, QUERY_BANDWIDTH, &value_rate },
	{ "include-any", NULL, QUERY_INCLUDE_ANY, &value_number, .syntax = "MASK" },
	{ "include-all", NULL, QUERY_INCLUDE_ALL, &value_number, .syntax = "MASK" },
	{ "exclude", NULL, QUERY_EXCLUDE, &value_number, .syntax = "MASK" },
	{ "exclude-srlg", NULL, QUERY_EXCLUDE_SRLG, &value_number, PARAM_REPEATS },
	{}
};

static void list_begin(const char *key, const char *heading)
{
	out_line(0);
	out_word(heading);
	out_array_begin(key, NULL);
}

static void print_routers(const struct te_graph *graph, u8 levels)
{
	const struct te_node *node;

	list_begin("routers", "routers:");
	te_for_each_node(node, graph) {
		if (te_node_is_lan(node) || !(node->levels & levels))
			continue;
		out_object_begin(NULL);
		out_line(1);
		te_print_node(node);
		out_object_end();
	}
	out_array_end();
}

static void print_links(const struct te_graph *graph, u8 levels)
{
	const struct te_link *link;

	list_begin("links", "links:");
	te_for_each_link(link, graph) {
		if (link->kind != TE_LINK_IGP || !(link->levels & levels))
			continue;
		out_object_begin(NULL);
		out_line(1);
		te_print_link(graph, link, 2);
		out_object_end();
	}
	out_array_end();
}

static void print_inter_as_link(const struct te_graph *graph, const struct te_link *link)
{
	out_object_begin(NULL);
	out_line(1);
	out_flag("proxied", "reverse", link->kind == TE_LINK_PROXIED);
	te_print_link(graph, link, 2);
	if (link->reverse != TE_NONE) {
		out_object_begin("reverse");
		out_line(2);
		out_word("reverse");
		te_print_link(graph, &graph->links[link->reverse], 3);
		out_object_end();
	}
	out_object_end();
}

static void print_inter_as_links(const struct te_graph *graph, u8 levels)
{
	const struct te_link *link;
	size_t unattributed = 0;

	list_begin("inter-as-links", "inter-AS links:");
	te_for_each_link(link, graph) {
		if (link->kind == TE_LINK_IGP || !(link->levels & levels) ||
		    (link->kind == TE_LINK_PROXIED && link->reverse != TE_NONE))
			continue;
		print_inter_as_link(graph, link);
		unattributed += te_link_is_unattributed(link);
	}
	out_array_end();
	out_line(0);
	out_uint("unattributed", unattributed ? "inter-AS links whose ASBR is not listed:" : NULL,
		 unattributed);
}

static int print_graph(const struct te_graph *graph, struct request *req)
{
	u8 levels = attrs_uint(&req->attrs, QUERY_LEVEL) ?: ISIS_LEVELS_1_2;

	out_object_begin(NULL);
	print_routers(graph, levels);
	print_links(graph, levels);
	print_inter_as_links(graph, levels);
	out_object_end();
	return 0;
}

static bool find_router(const struct te_graph *graph, struct request *req, u32 attr, size_t *node)
{
	size_t found = te_graph_find(graph, request_given(req, attr)->value, node);

	req->current = *request_given(req, attr);
	if (found > 1)
		return request_fail_value(req, "names %zu routers; use a system ID", found);
	return found || request_fail_value(req, "is not a reachable router");
}

static bool find_source(const struct te_graph *graph, struct request *req, size_t *node)
{
	if (attrs_have(&req->attrs, QUERY_FROM))
		return find_router(graph, req, QUERY_FROM, node);
	for (*node = 0; *node < graph->node_count; (*node)++)
		if (graph->nodes[*node].self)
			return true;
	return request_fail(req, "this router has no LSP yet");
}

static bool find_target(const struct te_graph *graph, struct request *req, struct te_query *query)
{
	const struct param_type *type = request_given(req, QUERY_TO)->param->type;

	if (type == &value_number) {
		query->target = TE_TO_AS;
		query->as = attrs_uint(&req->attrs, QUERY_TO);
		return true;
	}
	if (type == &value_address) {
		query->target = TE_TO_ASBR;
		return isis_te_address_add(&query->asbr, attrs_bytes(&req->attrs, QUERY_TO));
	}
	query->target = TE_TO_NODE;
	return find_router(graph, req, QUERY_TO, &query->node);
}

static int print_path(const struct te_graph *graph, struct request *req)
{
	const struct attrs *attrs = &req->attrs;
	u32 srlgs[REQUEST_SIZE / sizeof(u32)];
	struct te_query query = {
		/* Rounded as it is on the wire, so that a link offers what it was given. */
		.bandwidth = (float)attrs_uint(attrs, QUERY_BANDWIDTH) / 8,
		.include_any = attrs_uint(attrs, QUERY_INCLUDE_ANY),
		.include_all = attrs_uint(attrs, QUERY_INCLUDE_ALL),
		.exclude = attrs_uint(attrs, QUERY_EXCLUDE),
		.exclude_srlgs = srlgs,
	};
	const struct nlattr *attr;
	struct te_path path;
	char *why;

	attrs_for_each(attr, attrs, QUERY_EXCLUDE_SRLG)
		srlgs[query.exclude_srlg_count++] = attr_uint(attr);
	if (!find_source(graph, req, &query.from) || !find_target(graph, req, &query))
		return -ENXIO;

	if (te_path_find(graph, &query, &path)) {
		te_print_path(graph, &query, &path);
	} else {
		why = te_explain_cut(graph, &path);
		request_fail(req, "%s", why);
		free(why);
	}
	te_path_free(&path);
	return req->error[0] ? -ENETUNREACH : 0;
}

static void keep_as(u8 cmd, const struct attrs *attrs, void *as)
{
	*(u32 *)as = attrs_uint(attrs, ISIS_A_ROUTER_AS);
}

static int with_graph(struct client *client, struct request *req,
		      int (*use)(const struct te_graph *graph, struct request *req))
{
	struct te_graph graph = {};
	struct lspdb db = {};
	u32 as = 0;
	int err;

	err = lspdb_load(&db, client) ?: client_get(client, ISIS_CMD_ROUTER_GET, keep_as, &as);
	if (!err) {
		te_graph_build(&graph, &db, as);
		err = use(&graph, req);
	}
	te_graph_free(&graph);
	lspdb_free(&db);
	return err;
}

static int show(struct client *client, struct request *req)
{
	return with_graph(client, req, print_graph);
}

static int find_path(struct client *client, struct request *req)
{
	return with_graph(client, req, print_path);
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_LSP_GET, show_params, show },
	{ "path", ISIS_CMD_LSP_GET, path_params, find_path },
	{}
};

const struct object te_object = {
	.word = "te",
	.commands = commands,
	.help_terms = "NODE := { HOSTNAME | SYSTEM-ID | TE-ROUTER-ID }\n",
};
