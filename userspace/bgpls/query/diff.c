// SPDX-License-Identifier: GPL-2.0
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

#include "bgpls/query/diff.h"
#include "bgpls/query/topology.h"
#include "lib/out.h"

#define KEY_MAX_LEN 256

/* A table's route has the key for an NLRI, and what is shown of the object for an attribute. */
struct object {
	struct route route;
	enum object_kind kind;
	const struct map *map;
	const struct te_node *node;
	const struct te_link *link;
	const struct isis_prefix *prefix;
};

static const char *const events[OBJECT_KINDS][2] = {
	[OBJECT_NODE] = { "node", "node-deleted" },
	[OBJECT_LINK] = { "link", "link-deleted" },
	[OBJECT_INTER_AS] = { "inter-as-link", "inter-as-link-deleted" },
	[OBJECT_PREFIX] = { "prefix", "prefix-deleted" },
};

static void print_object(const struct object *object)
{
	const struct te_node *node = object->node;

	if (object->kind == OBJECT_NODE) {
		topology_print_node(node);
		return;
	}
	if (object->kind == OBJECT_PREFIX) {
		out_string("prefix", "", format_prefix(object->prefix).s);
		out_id("node-id", "node", node->id, ISIS_NODE_ID_LEN);
		out_string("hostname", "", node->name);
		out_uint("as", "as", node->as);
	} else {
		if (object->kind == OBJECT_INTER_AS)
			out_string("state", "", topology_pairing(object->link));
		topology_print_half(&object->map->graph, object->link, 1);
	}
	out_uint("identifier", node->domain ? "identifier" : NULL, node->domain);
}

static void take_word(const char *word, void *file)
{
	fwrite(word, 1, strlen(word) + 1, file);
}

/* An object has changed if it prints differently. Text rounds, so the numbers count too. */
static void describe(struct object *object)
{
	bool details = out_options.details;
	size_t len;
	char *text;
	FILE *file = must_alloc(open_memstream(&text, &len));

	out_options.details = true;
	out_divert(take_word, file);
	out_object_begin(NULL);
	print_object(object);
	out_object_end();
	out_divert(NULL, NULL);
	out_options.details = details;
	if (object->link)
		fwrite(&object->link->info.attrs, 1, offsetof(struct isis_link_attrs, anomalous),
		       file);
	fclose(file);
	route_set_attribute(&object->route, isis_cursor_of(must_alloc(text), len));
	free(text);
}

static void put_node(struct isis_writer *key, const struct te_node *node)
{
	isis_put_u32(key, node->as);
	isis_put_uint(key, sizeof(node->domain), node->domain);
	isis_put_uint(key, sizeof(node->id), node->id);
}

static void put_link(struct isis_writer *key, const struct te_graph *graph,
		     const struct te_link *link)
{
	if (link->kind == TE_LINK_IGP) {
		put_node(key, &graph->nodes[link->to]);
		isis_put_u8(key, link->levels);
		isis_put_u16(key, link->mt_id);
	} else {
		isis_put_u32(key, link->info.remote_as);
		isis_put_bytes(key, &link->info.remote_asbr, sizeof(link->info.remote_asbr));
	}
	isis_put_bytes(key, &link->info.key, sizeof(link->info.key));
}

static void add(struct inventory *inventory, struct object wanted)
{
	struct table *table = &inventory->objects[wanted.kind];
	u8 bytes[KEY_MAX_LEN];
	struct isis_writer key = isis_writer_of(bytes, sizeof(bytes));
	struct object *object;

	put_node(&key, wanted.node);
	if (wanted.link) {
		put_link(&key, &wanted.map->graph, wanted.link);
		/* Two links may differ only in descriptors that we do not know. */
		if (table_find(table, cursor_of_writer(&key)))
			isis_put_u32(&key, table->count);
	} else if (wanted.prefix) {
		isis_put_u8(&key, wanted.prefix->family);
		isis_put_bytes(&key, wanted.prefix->addr, isis_family_bytes(wanted.prefix->family));
		isis_put_u8(&key, wanted.prefix->len);
	}
	object = (struct object *)table_get(table, cursor_of_writer(&key), sizeof(*object));
	wanted.route = object->route;
	*object = wanted;
	if (!object->prefix)
		describe(object);
}

void inventory_take(struct inventory *inventory, const struct map *map)
{
	const struct te_graph *graph = &map->graph;
	const struct te_entry *entry;
	const struct te_node *node;
	const struct te_link *link;

	te_for_each_node(node, graph) {
		struct te_key key = te_key_of(node - graph->nodes, 0, 0);

		add(inventory, (struct object){ .kind = OBJECT_NODE, map, node });
		te_index_for_each(entry, &map->prefixes_by_node, key)
			add(inventory, (struct object){
				.kind = OBJECT_PREFIX, map, node, NULL, &map->prefixes[entry->value]
			});
	}
	te_for_each_link(link, graph)
		add(inventory, (struct object){
			.kind = link->kind == TE_LINK_IGP ? OBJECT_LINK : OBJECT_INTER_AS,
			map, &graph->nodes[link->from], link
		});
}

void inventory_free(struct inventory *inventory)
{
	enum object_kind kind;

	for (kind = 0; kind < OBJECT_KINDS; kind++)
		table_clear(&inventory->objects[kind]);
}

static void print_event(const struct route *route, bool deleted)
{
	const struct object *object = (const struct object *)route;

	out_event_begin(events[object->kind][deleted]);
	print_object(object);
	out_object_end();
}

static void print_if_deleted(struct route *route, void *new)
{
	if (!table_find(new, route->nlri))
		print_event(route, true);
}

static void print_if_changed(struct route *route, void *old)
{
	const struct route *before = table_find(old, route->nlri);

	if (!before || !isis_cursor_equal(before->attribute, route->attribute))
		print_event(route, false);
}

void inventory_print_changes(const struct inventory *old, const struct inventory *new)
{
	int kind;

	for (kind = OBJECT_KINDS - 1; kind >= 0; kind--)
		table_walk(&old->objects[kind], print_if_deleted, (void *)&new->objects[kind]);
	for (kind = 0; kind < OBJECT_KINDS; kind++)
		table_walk(&new->objects[kind], print_if_changed, (void *)&old->objects[kind]);
}
