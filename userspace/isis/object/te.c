// SPDX-License-Identifier: GPL-2.0
/* isis te */
#include <errno.h>
#include <stdlib.h>

#include "isis/object/objects.h"
#include "isis/parse/teparam.h"
#include "lib/te/answer.h"
#include "lib/te/build.h"
#include "lib/te/print.h"
#include "lib/te/sid.h"

enum query_attr {
	QUERY_LEVEL = 1,
	QUERY_FROM,
	QUERY_TO,
	QUERY_BANDWIDTH,
	QUERY_INCLUDE_ANY,
	QUERY_INCLUDE_ALL,
	QUERY_EXCLUDE,
	QUERY_EXCLUDE_SRLG,
	QUERY_METRIC_TYPE,
	QUERY_DISJOINT,
	QUERY_SEGMENTS,
};

/* What the module has told us. */
struct view {
	struct lspdb db;
	struct te_graph graph;
	struct te_head_end head_end;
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
	{ "metric-type", NULL, QUERY_METRIC_TYPE, &value_name, .names = te_metric_names },
	{ "disjoint", NULL, QUERY_DISJOINT, &value_name, .names = te_disjoint_names },
	{ "segments", NULL, QUERY_SEGMENTS, &value_switch },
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

static int print_graph(const struct view *view, struct request *req)
{
	const struct te_graph *graph = &view->graph;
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

static int print_path(const struct view *view, struct request *req)
{
	static const struct te_head_end unknown;
	const struct te_graph *graph = &view->graph;
	const struct attrs *attrs = &req->attrs;
	u32 srlgs[REQUEST_SIZE / sizeof(u32)];
	struct te_query query = {
		/* Rounded as it is on the wire, so that a link offers what it was given. */
		.bandwidth = (float)attrs_uint(attrs, QUERY_BANDWIDTH) / 8,
		.include_any = attrs_uint(attrs, QUERY_INCLUDE_ANY),
		.include_all = attrs_uint(attrs, QUERY_INCLUDE_ALL),
		.exclude = attrs_uint(attrs, QUERY_EXCLUDE),
		.exclude_srlgs = srlgs,
		.metric_type = attrs_uint(attrs, QUERY_METRIC_TYPE),
		.disjoint = attrs_uint(attrs, QUERY_DISJOINT),
		.segments = attrs_uint(attrs, QUERY_SEGMENTS),
	};
	const struct nlattr *attr;
	char *why;

	attrs_for_each(attr, attrs, QUERY_EXCLUDE_SRLG)
		srlgs[query.exclude_srlg_count++] = attr_uint(attr);
	if (!find_source(graph, req, &query.from) || !find_target(graph, req, &query))
		return -ENXIO;

	why = te_answer(graph, &query, graph->nodes[query.from].self ? &view->head_end : &unknown);
	if (!why)
		return 0;
	request_fail(req, "%s", why);
	free(why);
	return -ENETUNREACH;
}

static void keep_as(u8 cmd, const struct attrs *attrs, void *as)
{
	*(u32 *)as = attrs_uint(attrs, ISIS_A_ROUTER_AS);
}

static void keep_gateway(u8 cmd, const struct attrs *attrs, void *arg)
{
	struct te_gateway gateway = { attrs_uint(attrs, ISIS_A_SID_LABEL) };
	const struct nlattr *nest = attrs_get(attrs, ISIS_A_SID_NEXTHOP);
	struct te_head_end *head_end = arg;
	struct attrs hop;

	if (attrs_uint(attrs, ISIS_A_SID_KIND) != ISIS_SID_ADJACENCY || !gateway.label || !nest)
		return;
	attrs_of_nest(&hop, nest);
	if (!isis_te_address_add(&gateway.address, attrs_bytes(&hop, ISIS_A_NEXTHOP_GATEWAY)) ||
	    !if_indextoname(attrs_uint(&hop, ISIS_A_NEXTHOP_IFINDEX), gateway.device))
		return;
	head_end->gateways = array_grow(head_end->gateways, head_end->gateway_count,
					sizeof(gateway));
	head_end->gateways[head_end->gateway_count++] = gateway;
}

static int load(struct view *view, struct client *client, bool with_sids)
{
	u32 as = 0;
	int err = lspdb_load(&view->db, client) ?:
		  client_get(client, ISIS_CMD_ROUTER_GET, keep_as, &as);

	if (err)
		return err;
	te_graph_build(&view->graph, &view->db, as);
	if (!with_sids)
		return 0;
	te_graph_read_sids(&view->graph, &view->db);
	view->head_end.vrf = client->vrf;
	return client_dump(client, ISIS_CMD_SID_GET, keep_gateway, &view->head_end);
}

static int with_graph(struct client *client, struct request *req,
		      int (*use)(const struct view *view, struct request *req))
{
	struct view view = {};
	int err = load(&view, client, attrs_have(&req->attrs, QUERY_SEGMENTS)) ?: use(&view, req);

	free(view.head_end.gateways);
	te_graph_free(&view.graph);
	lspdb_free(&view.db);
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
