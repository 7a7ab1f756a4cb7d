// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <stdlib.h>

#include "lib/out.h"
#include "lib/te/print.h"

/* What people call one end of a link: its node, or else its ASBR. The caller frees it. */
static char *end_name(const struct te_graph *graph, size_t index,
		      const struct isis_te_addresses *asbr)
{
	const struct te_node *node;
	struct text id;

	if (index == TE_NONE)
		return format_text("%s", format_address(isis_te_address_any(asbr)).s);
	node = &graph->nodes[index];
	id = format_id(node->id, te_node_is_lan(node) ? ISIS_NODE_ID_LEN : ISIS_SYSTEM_ID_LEN);
	if (!node->name)
		return format_text("%s", id.s);
	if (node->shares_name)
		return format_text("%s(%.*s)%s", node->name, SYSTEM_ID_TEXT_LEN, id.s,
				   &id.s[SYSTEM_ID_TEXT_LEN]);
	return format_text("%s%s", node->name, &id.s[SYSTEM_ID_TEXT_LEN]);
}

static void print_addresses(const char *key4, const char *key6, const char *label,
			    const struct isis_te_addresses *addresses)
{
	struct isis_cursor ipv4 = isis_te_address(addresses, ISIS_IPV4);

	out_address(key4, label, ipv4);
	out_address(key6, ipv4.left && label ? "" : label, isis_te_address(addresses, ISIS_IPV6));
}

static void print_router_ids(const char *label, const struct isis_te_addresses *ids)
{
	print_addresses("ipv4-te-routerid", "ipv6-te-routerid", label, ids);
}

static void print_te_levels(u8 levels)
{
	out_string("level-type", "level", name_of(levels_names, levels));
}

void te_print_node(const struct te_node *node)
{
	out_id("node-id", NULL, node->id, ISIS_NODE_ID_LEN);
	out_string("hostname", "", node->name);
	out_id(NULL, "", node->id, te_node_is_lan(node) ? ISIS_NODE_ID_LEN : ISIS_SYSTEM_ID_LEN);
	if (node->as)
		out_uint("as", "as", node->as);
	print_te_levels(node->levels);
	print_router_ids("router-id", &node->ids);
	out_flag("overload", "overload", node->overloaded);
	out_flag("self", "self", node->self);
}

/* Text has the name, and JSON what the name is made of. */
static void print_end(const struct te_graph *graph, const char *label, size_t index,
		      const struct isis_te_addresses *asbr)
{
	char *name = end_name(graph, index, asbr);

	out_string(NULL, label, name);
	free(name);
	if (index == TE_NONE)
		return;
	out_id("node-id", NULL, graph->nodes[index].id, ISIS_NODE_ID_LEN);
	out_string("hostname", NULL, graph->nodes[index].name);
}

static void print_key(const struct isis_link_key *key)
{
	print_addresses("local-if-ipv4-addr", "local-if-ipv6-addr", "local", &key->local);
	print_addresses("remote-if-ipv4-addr", "remote-if-ipv6-addr", "remote", &key->remote);
	if (key->local_id)
		out_uint("link-local-id", "local-id", key->local_id);
	if (key->remote_id)
		out_uint("link-remote-id", "remote-id", key->remote_id);
}

/* Text has one value where all priorities have the same. */
static void print_unreserved(const u32 *rates)
{
	size_t count = out_options.json ? ISIS_TE_PRIORITIES : 1, i;

	for (i = 1; i < ISIS_TE_PRIORITIES; i++)
		if (as_float(rates[i]) != as_float(rates[0]))
			count = ISIS_TE_PRIORITIES;
	out_array_begin("unreserved-bandwidths", "unreserved");
	for (i = 0; i < count; i++)
		out_rate(NULL, "", as_float(rates[i]));
	out_array_end();
}

static void print_attrs(const struct te_link *link, unsigned int indent)
{
	const struct isis_link_attrs *attrs = &link->info.attrs;
	size_t i;

	out_line(indent);
	if (attrs->has & ISIS_LINK_HAS_BANDWIDTH)
		out_rate("max-bandwidth", "bandwidth", as_float(attrs->bandwidth));
	if (attrs->has & ISIS_LINK_HAS_RESERVABLE)
		out_rate("max-reservable-bandwidth", "reservable", as_float(attrs->reservable));
	if (attrs->has & ISIS_LINK_HAS_UNRESERVED)
		print_unreserved(attrs->unreserved);
	out_line(indent);
	if (attrs->has & ISIS_LINK_HAS_METRIC)
		out_uint("te-metric", "te-metric", attrs->metric);
	if (attrs->has & ISIS_LINK_HAS_ADMIN_GROUP)
		out_uint_hex("admin-group", "admin-group", attrs->admin_group, 1);
	if (attrs->has & ISIS_LINK_HAS_DELAY) {
		out_time("unidirectional-link-delay", "delay", attrs->delay, 1);
		out_flag("anomalous", "anomalous", attrs->anomalous);
	}
	out_array_begin("srlgs", "srlgs");
	for (i = 0; i < link->srlg_count; i++)
		out_uint(NULL, "", link->srlgs[i]);
	out_array_end();
}

void te_print_link(const struct te_graph *graph, const struct te_link *link, unsigned int indent)
{
	out_object_begin("from");
	print_end(graph, "", link->from, &link->info.local_asbr);
	print_router_ids(NULL, &link->info.local_asbr);
	out_object_end();
	out_object_begin("to");
	print_end(graph, "->", link->to, &link->info.remote_asbr);
	print_router_ids(NULL, &link->info.remote_asbr);
	out_object_end();

	if (link->kind != TE_LINK_IGP) {
		out_uint("remote-as", "as", link->info.remote_as);
		/* BGP-LS does not carry it. */
		if (link->part_count)
			out_string("scope", "scope", link->domain_scope ? "domain" : "area");
	}
	print_te_levels(link->levels);
	if (link->kind == TE_LINK_IGP)
		out_uint("mt-id", link->mt_id ? "topology" : NULL, link->mt_id);
	out_uint("metric", "metric", link->metric);
	out_flag("one-way", "one-way", link->reverse == TE_NONE);
	out_line(indent);
	print_key(&link->info.key);
	print_attrs(link, indent);
}

/* The router that a path has reached over @link; without one, where it starts. */
static void print_hop(const struct te_graph *graph, size_t node, const struct te_link *link,
		      u64 metric)
{
	static const struct isis_te_addresses none;
	const struct isis_te_addresses *asbr = link ? &link->info.remote_asbr : &none;

	out_object_begin(NULL);
	out_line(1);
	out_address("router-id", "",
		    isis_te_address_any(node == TE_NONE ? asbr : &graph->nodes[node].ids));
	out_column(20);
	if (node != TE_NONE)
		print_end(graph, "", node, asbr);
	if (link && link->kind != TE_LINK_IGP)
		out_uint("remote-as", "as", link->info.remote_as);
	out_column(30);
	out_uint("metric", "metric", metric);
	if (link) {
		struct isis_cursor address = isis_te_address_any(&link->info.key.remote);

		/* A LAN does not say it, but the router on it does. */
		if (!address.left && link->reverse != TE_NONE)
			address = isis_te_address_any(&graph->links[link->reverse].info.key.local);
		out_address("address", "via", address);
		if (link->info.key.local_id)
			out_uint("link-local-id", "local-id", link->info.key.local_id);
	}
	out_object_end();
}

void te_print_path(const struct te_graph *graph, const struct te_query *query,
		   const struct te_path *path)
{
	u64 metric = 0;
	size_t i;

	out_line(0);
	out_uint("metric", "path metric", path->metric);
	out_array_begin("hops", NULL);
	print_hop(graph, query->from, NULL, 0);
	for (i = 0; i < path->count; i++) {
		const struct te_link *link = &graph->links[path->links[i]];

		metric += te_link_cost(link, query->metric_type);
		if (link->to == TE_NONE || !te_node_is_lan(&graph->nodes[link->to]))
			print_hop(graph, link->to, link, metric);
	}
	out_array_end();
}

void te_print_segments(const struct te_graph *graph, const struct te_stack *stack)
{
	const struct te_segment *segment;

	out_array_begin("segments", NULL);
	array_for_each(segment, stack->segments, stack->count) {
		const struct te_link *last = &graph->links[segment->last_link];

		out_object_begin(NULL);
		out_line(1);
		out_uint("label", "label", segment->label);
		out_string("kind", "", segment->prefix ? "prefix" : "adjacency");
		if (segment->prefix)
			out_string("prefix", "", format_prefix(&segment->prefix->prefix).s);
		print_end(graph, "to", last->to, &last->info.remote_asbr);
		out_object_end();
	}
	out_array_end();
}

char *te_link_name(const struct te_graph *graph, const struct te_link *first,
		   const struct te_link *last)
{
	char *from = end_name(graph, first->from, &first->info.local_asbr);
	char *to = end_name(graph, last->to, &last->info.remote_asbr);
	char *name = format_text("%s -> %s", from, to);

	free(from);
	free(to);
	return name;
}

char *te_explain_cut(const struct te_graph *graph, const struct te_path *path)
{
	static const char *const words[] = {
		[TE_CUT_DELAY] = "metric-type delay",
		[TE_CUT_BANDWIDTH] = "bandwidth",
		[TE_CUT_INCLUDE_ANY] = "include-any",
		[TE_CUT_INCLUDE_ALL] = "include-all",
		[TE_CUT_EXCLUDE] = "exclude",
		[TE_CUT_EXCLUDE_SRLG] = "exclude-srlg",
	};
	const struct te_link *link;
	char *name, *text;
	struct text srlg = {};

	if (path->cut == TE_CUT_TOPOLOGY)
		return format_text("no path, even without constraints");
	if (path->cut == TE_CUT_EXCLUDE_SRLG)
		snprintf(srlg.s, sizeof(srlg.s), " %u", path->cut_srlg);
	link = &graph->links[path->cut_link];
	name = te_link_name(graph, link, link);
	text = format_text("no path: \"%s%s\" cut the last one, at %s", words[path->cut], srlg.s,
			   name);
	free(name);
	return text;
}
