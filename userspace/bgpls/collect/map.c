// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "bgpls/collect/route.h"
#include "lib/format.h"
#include "lib/te/boundary.h"
#include "wire/reach.h"
#include "wire/te.h"

/* As operators make a system ID of an address: 192.0.2.1 is 1920.0000.2001. */
static u64 id_of_addresses(const struct isis_te_addresses *addresses)
{
	struct isis_cursor address = isis_te_address_any(addresses);
	u64 id = 0;
	u8 byte;

	if (address.left > ISIS_SYSTEM_ID_LEN) {
		isis_cursor_skip(&address, address.left - ISIS_SYSTEM_ID_LEN);
		isis_cursor_uint(&address, ISIS_SYSTEM_ID_LEN, &id);
	}
	while (isis_cursor_u8(&address, &byte))
		id = id << 12 | byte / 100 << 8 | byte / 10 % 10 << 4 | byte % 10;
	return id << 8 * (ISIS_LSP_ID_LEN - ISIS_SYSTEM_ID_LEN);
}

/* RFC 9552 5.2.1.1. A system is one node at both levels, whatever its TLV 513. */
static bool read_node_key(const struct ls_nlri *nlri, u16 type, struct te_key *key)
{
	struct isis_cursor node = ls_find(nlri->descriptors, type);
	struct isis_te_addresses ids = {};
	u64 as = 0, id;

	ls_find_uint(node, LS_AS, 4, &as);
	if (!ls_read_isis_id(ls_find(node, LS_IGP_ID), &id)) {
		read_descriptor_ids(&ids, nlri, type);
		if (ls_is_isis(nlri) || !isis_te_address_any(&ids).left)
			return false;
		id = id_of_addresses(&ids);
	}
	*key = te_key_of(as, nlri->identifier, id);
	return true;
}

static bool read_route(struct map_route *route, struct isis_cursor whole)
{
	const struct ls_nlri *nlri = &route->nlri;
	u64 value;

	if (!ls_nlri_parse(whole, &route->nlri))
		return false;
	if (ls_is_isis(nlri))
		route->levels = nlri->protocol;
	else if ((nlri->protocol == LS_PROTOCOL_DIRECT || nlri->protocol == LS_PROTOCOL_STATIC) &&
		 nlri->type != LS_IPV4_PREFIX && nlri->type != LS_IPV6_PREFIX)
		route->other_protocol = nlri->protocol;
	else
		return false;

	if (nlri->type != LS_NODE && ls_find_uint(nlri->descriptors, LS_TOPOLOGIES, 2, &value))
		route->mt_id = value & ISIS_MT_ID_MASK;
	route->overloaded = ls_find_uint(route->attribute, LS_NODE_FLAGS, 1, &value) &&
			    value & LS_NODE_OVERLOAD;
	return read_node_key(nlri, LS_LOCAL_NODE, &route->local) &&
	       (nlri->type != LS_LINK || read_node_key(nlri, LS_REMOTE_NODE, &route->remote));
}

void map_add(struct route *route, void *arg)
{
	struct map *map = arg;
	struct map_route new = {
		.attribute = route->attribute, .source = route->source, .order = map->route_count
	};

	if (!read_route(&new, route->nlri)) {
		map->left_out++;
		return;
	}
	map->routes = array_grow(map->routes, map->route_count, sizeof(new));
	map->routes[map->route_count++] = new;
}

/* Any NLRI that names a node makes it; a Node NLRI only adds attributes. */
static void add_nodes(struct map *map)
{
	struct te_index named = {};
	const struct map_route *route;
	size_t i;

	for_each_route(route, map) {
		te_index_add(&named, route->local, 0);
		if (route->nlri.type == LS_LINK)
			te_index_add(&named, route->remote, 0);
	}
	te_index_sort(&named);
	for (i = 0; i < named.count; i++) {
		const struct te_key *key = &named.entries[i].key;
		struct te_node node = {
			.as = key->words[0], .domain = key->words[1], .id = key->words[2]
		};

		if (!te_index_first(&map->nodes, *key))
			te_index_add(&map->nodes, *key, te_graph_add_node(&map->graph, &node));
	}
	te_index_free(&named);
}

static size_t node_at_level(struct map *map, struct te_key key, unsigned int level)
{
	size_t node = te_index_first(&map->nodes, key)->value;

	map->graph.nodes[node].levels |= level;
	return node;
}

static void describe_node(struct te_node *node, const struct map_route *route)
{
	struct isis_cursor name = ls_find(route->attribute, LS_NODE_NAME);

	node->described |= route->attribute.left != 0;
	if (!node->name && name.left)
		node->name = format_untrusted(name);
	map_read_srgb(node, route->attribute);
	te_node_read_area_proxy(node, ls_find(route->attribute, LS_OPAQUE_NODE));
	read_addresses(&node->ids, route->attribute, LS_ROUTER_ID, LS_ROUTER_ID6);
	if (route->overloaded)
		node->overloaded |= route->nlri.protocol;
}

static void add_prefix(struct map *map, size_t node, const struct map_route *route)
{
	const struct ls_nlri *nlri = &route->nlri;
	struct isis_prefix prefix;

	if (!ls_read_prefix(ls_find(nlri->descriptors, LS_PREFIX), nlri->type, &prefix)) {
		map->left_out++;
		return;
	}
	map_read_prefix_sid(&map->graph, node, route, &prefix);
	map->prefixes = array_grow(map->prefixes, map->prefix_count, sizeof(prefix));
	te_index_add(&map->prefixes_by_node, te_key_of(node, 0, 0), map->prefix_count);
	map->prefixes[map->prefix_count++] = prefix;
}

/* These have the value of an IS-IS sub-TLV (RFC 9552 5.2.2 and 5.3.2), and are read as one. */
static const struct {
	u16 type;
	u8 subtlv;
} equivalents[] = {
	{ LS_LINK_IDS, ISIS_LINK_SUB_IDENTIFIERS },
	{ LS_INTERFACE, ISIS_LINK_SUB_ADDRESS },
	{ LS_NEIGHBOR, ISIS_LINK_SUB_NEIGHBOR },
	{ LS_INTERFACE6, ISIS_LINK_SUB_ADDRESS6 },
	{ LS_NEIGHBOR6, ISIS_LINK_SUB_NEIGHBOR6 },
	{ LS_REMOTE_AS, ISIS_LINK_SUB_REMOTE_AS },
	{ LS_REMOTE_ASBR, ISIS_LINK_SUB_REMOTE_ID },
	{ LS_REMOTE_ASBR6, ISIS_LINK_SUB_REMOTE_ID6 },
	{ LS_ADMIN_GROUP, ISIS_LINK_SUB_ADMIN_GROUP },
	{ LS_BANDWIDTH, ISIS_LINK_SUB_BANDWIDTH },
	{ LS_RESERVABLE, ISIS_LINK_SUB_RESERVABLE },
	{ LS_UNRESERVED, ISIS_LINK_SUB_UNRESERVED },
	{ LS_DELAY, ISIS_LINK_SUB_DELAY },
};

static void read_equivalents(struct te_link *link, struct isis_cursor tlvs)
{
	u8 bytes[ISIS_TLV_HEADER_LEN + ISIS_TLV_MAX_LEN];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(equivalents); i++) {
		struct isis_cursor value = ls_find(tlvs, equivalents[i].type);
		struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

		isis_put_tlv(&w, equivalents[i].subtlv, value.pos, value.left);
		if (value.left && !w.overflow)
			isis_link_info_read(&link->info, cursor_of_writer(&w));
	}
}

/* RFC 9552 5.3.2.3 to 5.3.2.5 */
static void read_metrics(struct te_link *link, struct isis_cursor attribute)
{
	struct isis_cursor srlgs = ls_find(attribute, LS_SRLGS);
	u64 value;
	u32 srlg;

	if (ls_find_uint(attribute, LS_IGP_METRIC, 3, &value) ||
	    ls_find_uint(attribute, LS_IGP_METRIC, 2, &value))
		link->metric = value;
	else if (ls_find_uint(attribute, LS_IGP_METRIC, 1, &value))
		link->metric = value & ISIS_NARROW_METRIC_MAX;
	if (ls_find_uint(attribute, LS_TE_METRIC, 4, &value) ||
	    ls_find_uint(attribute, LS_TE_METRIC, 3, &value)) {
		link->info.attrs.has |= ISIS_LINK_HAS_METRIC;
		link->info.attrs.metric = value;
	}
	while (isis_cursor_u32(&srlgs, &srlg))
		te_link_add_srlg(link, srlg);
}

/* The draft puts the ASBR's IDs in the descriptor. Failing that, the node may have them. */
static void read_asbr(struct te_link *link, struct te_node *node, const struct map_route *route)
{
	struct isis_te_addresses *asbr = &link->info.local_asbr;

	read_descriptor_ids(asbr, &route->nlri, LS_LOCAL_NODE);
	read_addresses(asbr, route->attribute, LS_ROUTER_ID, LS_ROUTER_ID6);
	if (!isis_te_address_any(asbr).left)
		*asbr = node->ids;
	isis_te_address_add(&node->ids, isis_te_address(asbr, ISIS_IPV4));
	isis_te_address_add(&node->ids, isis_te_address(asbr, ISIS_IPV6));
}

static void add_link(struct map *map, size_t from, const struct map_route *route)
{
	struct te_link link = { TE_LINK_IGP, from, TE_NONE, .levels = route->levels };
	struct isis_cursor descriptors = route->nlri.descriptors;

	link.described = route->attribute.left;
	link.other_protocol = route->other_protocol;
	read_equivalents(&link, descriptors);
	read_equivalents(&link, route->attribute);
	/* A link whose attribute was discarded must not look free. Leaving a LAN is. */
	link.metric = te_node_is_lan(&map->graph.nodes[from]) ? 0 : ISIS_LINK_METRIC_MAX;
	read_metrics(&link, route->attribute);
	map_read_adjacency_sids(&link, route->attribute);
	if (route->nlri.type == LS_STUB_LINK) {
		link.kind = TE_LINK_INTER_AS;
		read_asbr(&link, &map->graph.nodes[from], route);
	} else {
		link.to = node_at_level(map, route->remote, route->nlri.protocol);
		link.mt_id = route->mt_id;
	}
	te_graph_add_link(&map->graph, &link);
}

static void add_route(struct map *map, const struct map_route *route)
{
	size_t node = node_at_level(map, route->local, route->levels);
	struct te_graph *graph = &map->graph;

	if (route->nlri.type == LS_NODE)
		describe_node(&graph->nodes[node], route);
	else if (route->nlri.type == LS_STUB_LINK || route->nlri.type == LS_LINK)
		add_link(map, node, route);
	else
		add_prefix(map, node, route);
}

void map_join(struct map *map)
{
	const struct map_route *route;

	if (!map->route_count)
		return;
	map_assign_ases(map);
	map_place_direct(map);
	map_merge(map);
	add_nodes(map);
	for_each_route(route, map)
		add_route(map, route);
	te_index_sort(&map->prefixes_by_node);
	te_boundary_retire_proxies(&map->graph);
	te_graph_pair(&map->graph);
	te_graph_mark_shared_names(&map->graph);
}

void map_free(struct map *map)
{
	while (map->merged_count)
		free(map->merged[--map->merged_count]);
	free(map->merged);
	free(map->routes);
	free(map->prefixes);
	te_graph_free(&map->graph);
	te_index_free(&map->nodes);
	te_index_free(&map->prefixes_by_node);
}
