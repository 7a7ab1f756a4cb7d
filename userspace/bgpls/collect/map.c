// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "bgpls/codec/nlri.h"
#include "bgpls/collect/map.h"
#include "lib/format.h"
#include "wire/reach.h"
#include "wire/te.h"

struct map_route {
	struct ls_nlri nlri;
	struct isis_cursor attribute;
	struct te_key local;
	struct te_key remote;	/* of a Link NLRI */
	size_t order;
};

#define for_each_route(route, map) array_for_each(route, (map)->routes, (map)->route_count)

/* RFC 9552 5.2.1.1. A system is one node at both levels. */
static bool read_node_key(const struct ls_nlri *nlri, u16 type, struct te_key *key)
{
	struct isis_cursor node = ls_find(nlri->descriptors, type);
	u64 as = 0, id;

	ls_find_uint(node, LS_AS, 4, &as);
	if (!ls_read_isis_id(ls_find(node, LS_IGP_ID), &id))
		return false;
	*key = te_key_of(as, nlri->identifier, id);
	return true;
}

void map_add(struct route *route, void *arg)
{
	struct map *map = arg;
	struct map_route new = { .attribute = route->attribute, .order = map->route_count };

	if (!ls_nlri_parse(route->nlri, &new.nlri) || !ls_is_isis(&new.nlri) ||
	    !read_node_key(&new.nlri, LS_LOCAL_NODE, &new.local) ||
	    (new.nlri.type == LS_LINK && !read_node_key(&new.nlri, LS_REMOTE_NODE, &new.remote)))
		return;
	map->routes = array_grow(map->routes, map->route_count, sizeof(new));
	map->routes[map->route_count++] = new;
}

/* The same object, though perhaps at another level. */
static int object_cmp(const struct ls_nlri *a, const struct ls_nlri *b)
{
	return cmp_u64(a->type, b->type) ?: cmp_u64(a->identifier, b->identifier) ?:
	       cursor_cmp(a->descriptors, b->descriptors);
}

static int route_cmp(const void *left, const void *right)
{
	const struct map_route *a = left, *b = right;

	return object_cmp(&a->nlri, &b->nlri) ?: cmp_u64(a->nlri.protocol, b->nlri.protocol) ?:
	       cmp_u64(a->order, b->order);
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

static void read_addresses(struct isis_te_addresses *addresses, struct isis_cursor tlvs, u16 type,
			   u16 type6)
{
	isis_te_address_add(addresses, ls_find(tlvs, type));
	isis_te_address_add(addresses, ls_find(tlvs, type6));
}

static void describe_node(struct te_node *node, const struct map_route *route)
{
	struct isis_cursor name = ls_find(route->attribute, LS_NODE_NAME);
	u64 flags;

	if (!node->name && name.left)
		node->name = format_untrusted(name);
	read_addresses(&node->ids, route->attribute, LS_ROUTER_ID, LS_ROUTER_ID6);
	if (ls_find_uint(route->attribute, LS_NODE_FLAGS, 1, &flags) && flags & LS_NODE_OVERLOAD)
		node->overloaded |= route->nlri.protocol;
}

static void add_prefix(struct map *map, size_t node, const struct ls_nlri *nlri)
{
	struct isis_prefix prefix;

	if (!ls_read_prefix(ls_find(nlri->descriptors, LS_PREFIX), nlri->type, &prefix))
		return;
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

	if (ls_find_uint(attribute, LS_IGP_METRIC, 3, &value))
		link->metric = value;
	else if (ls_find_uint(attribute, LS_IGP_METRIC, 1, &value))
		link->metric = value & ISIS_NARROW_METRIC_MAX;
	if (ls_find_uint(attribute, LS_TE_METRIC, 4, &value)) {
		link->info.attrs.has |= ISIS_LINK_HAS_METRIC;
		link->info.attrs.metric = value;
	}
	while (isis_cursor_u32(&srlgs, &srlg))
		te_link_add_srlg(link, srlg);
}

static void add_link(struct map *map, size_t from, const struct map_route *route)
{
	struct te_link link = { TE_LINK_IGP, from, TE_NONE, .levels = route->nlri.protocol };
	struct isis_cursor descriptors = route->nlri.descriptors;
	u64 mt_id;

	read_equivalents(&link, descriptors);
	read_equivalents(&link, route->attribute);
	/* A link whose attribute was discarded must not look free. Leaving a LAN is. */
	link.metric = te_node_is_lan(&map->graph.nodes[from]) ? 0 : ISIS_LINK_METRIC_MAX;
	read_metrics(&link, route->attribute);
	if (route->nlri.type == LS_STUB_LINK) {
		link.kind = TE_LINK_INTER_AS;
		read_addresses(&link.info.local_asbr, ls_find(descriptors, LS_LOCAL_NODE),
			       LS_ROUTER_ID, LS_ROUTER_ID6);
		read_addresses(&map->graph.nodes[from].ids, ls_find(descriptors, LS_LOCAL_NODE),
			       LS_ROUTER_ID, LS_ROUTER_ID6);
	} else {
		link.to = node_at_level(map, route->remote, route->nlri.protocol);
		if (ls_find_uint(descriptors, LS_TOPOLOGIES, 2, &mt_id))
			link.mt_id = mt_id & ISIS_MT_ID_MASK;
	}
	te_graph_add_link(&map->graph, &link);
}

/* @again says that the route before it was for the same object at the other level. */
static void add_route(struct map *map, const struct map_route *route, bool again)
{
	size_t node = node_at_level(map, route->local, route->nlri.protocol);
	struct te_graph *graph = &map->graph;

	if (route->nlri.type == LS_NODE)
		describe_node(&graph->nodes[node], route);
	else if (route->nlri.type == LS_STUB_LINK && again)
		graph->links[graph->link_count - 1].levels |= route->nlri.protocol;
	else if (route->nlri.type == LS_STUB_LINK || route->nlri.type == LS_LINK)
		add_link(map, node, route);
	else if (!again)
		add_prefix(map, node, &route->nlri);
}

void map_join(struct map *map)
{
	const struct map_route *route;

	if (!map->route_count)
		return;
	qsort(map->routes, map->route_count, sizeof(*route), route_cmp);
	add_nodes(map);
	for_each_route(route, map) {
		bool again = route != map->routes && !object_cmp(&route[-1].nlri, &route->nlri);

		if (!again || route[-1].nlri.protocol != route->nlri.protocol)
			add_route(map, route, again);
	}
	te_index_sort(&map->prefixes_by_node);
	te_graph_pair(&map->graph);
}

void map_free(struct map *map)
{
	free(map->routes);
	free(map->prefixes);
	te_graph_free(&map->graph);
	te_index_free(&map->nodes);
	te_index_free(&map->prefixes_by_node);
}
