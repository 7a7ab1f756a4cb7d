// SPDX-License-Identifier: GPL-2.0
/*
 * Routes of the protocols Direct and Static (RFC 9552 5.2). They have no level,
 * need not have the Identifier of IS-IS, and may name a router by an address.
 */
#include "bgpls/collect/route.h"

/* The routes of IS-IS by their local node. */
struct directory {
	const struct map *map;
	struct te_index by_id;
	struct te_index by_router_id;
};

static struct te_key id_key(const struct te_key *node)
{
	return te_key_of(node->words[KEY_AS], node->words[KEY_ID], 0);
}

static struct te_key address_key(const struct te_key *node, const struct isis_te_addresses *ids,
				 enum isis_family family)
{
	struct te_key key = te_key_of_address(ids, family);

	key.words[0] |= node->words[KEY_AS] << 8;
	return key;
}

static void enter(struct directory *directory, const struct map_route *route)
{
	size_t index = route - directory->map->routes;
	struct isis_te_addresses ids = {};
	enum isis_family family;

	te_index_add(&directory->by_id, id_key(&route->local), index);
	read_descriptor_ids(&ids, &route->nlri, LS_LOCAL_NODE);
	read_addresses(&ids, route->attribute, LS_ROUTER_ID, LS_ROUTER_ID6);
	for (family = 0; family < ISIS_FAMILIES; family++)
		if (isis_te_address(&ids, family).left)
			te_index_add(&directory->by_router_id,
				     address_key(&route->local, &ids, family), index);
}

/* Makes @node one of those under @key: that with its own Identifier, or else the first. */
static bool move_to(const struct directory *directory, const struct te_index *index,
		    struct te_key key, struct te_key *node)
{
	const struct te_key *found = NULL;
	const struct te_entry *entry;

	te_index_for_each(entry, index, key) {
		const struct te_key *other = &directory->map->routes[entry->value].local;

		if (!found || other->words[KEY_DOMAIN] == node->words[KEY_DOMAIN])
			found = other;
	}
	if (found)
		*node = *found;
	return found;
}

/* A router that IS-IS does not know stays a node of its own. */
static void find_node(const struct directory *directory, const struct map_route *route, u16 type,
		      struct te_key *node)
{
	bool found = move_to(directory, &directory->by_id, id_key(node), node);
	struct isis_te_addresses ids = {};
	enum isis_family family;

	read_descriptor_ids(&ids, &route->nlri, type);
	for (family = 0; family < ISIS_FAMILIES && !found; family++)
		found = move_to(directory, &directory->by_router_id,
				address_key(node, &ids, family), node);
}

static bool is_same_node(const struct te_key *a, const struct te_key *b)
{
	return !memcmp(a, b, sizeof(*a));
}

/* Where IS-IS has @node; or, with @far, its links to that one. */
static u8 levels_of(const struct directory *directory, const struct te_key *node,
		    const struct te_key *far)
{
	const struct te_entry *entry;
	u8 levels = 0;

	te_index_for_each(entry, &directory->by_id, id_key(node)) {
		const struct map_route *route = &directory->map->routes[entry->value];

		if (is_same_node(&route->local, node) &&
		    (!far || is_same_node(&route->remote, far)))
			levels |= route->levels;
	}
	return levels;
}

/* Both halves must come to the same level, whichever protocol the other has. */
static u8 link_levels(const struct directory *directory, const struct te_key *a,
		      const struct te_key *b)
{
	u8 levels = levels_of(directory, a, b) | levels_of(directory, b, a);

	return levels ?: levels_of(directory, a, NULL) & levels_of(directory, b, NULL);
}

static void place(const struct directory *directory, struct map_route *route)
{
	u8 levels;

	find_node(directory, route, LS_LOCAL_NODE, &route->local);
	if (route->nlri.type == LS_LINK) {
		find_node(directory, route, LS_REMOTE_NODE, &route->remote);
		levels = link_levels(directory, &route->local, &route->remote);
	} else {
		levels = levels_of(directory, &route->local, NULL);
	}
	route->nlri.protocol = levels == ISIS_LEVELS_1 ? LS_PROTOCOL_LEVEL_1 : LS_PROTOCOL_LEVEL_2;
	route->levels = route->nlri.type == LS_STUB_LINK && levels ? levels : route->nlri.protocol;
}

void map_place_direct(struct map *map)
{
	struct directory directory = { map };
	struct map_route *route;
	bool any = false;

	for_each_route(route, map)
		any |= route->other_protocol;
	if (!any)
		return;
	for_each_route(route, map)
		if (!route->other_protocol)
			enter(&directory, route);
	te_index_sort(&directory.by_id);
	te_index_sort(&directory.by_router_id);
	for_each_route(route, map)
		if (route->other_protocol)
			place(&directory, route);
	te_index_free(&directory.by_id);
	te_index_free(&directory.by_router_id);
}
