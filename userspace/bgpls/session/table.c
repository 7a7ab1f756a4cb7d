// SPDX-License-Identifier: GPL-2.0
#include <search.h>
#include <stdlib.h>

#include "bgpls/session/table.h"
#include "lib/util.h"

static int route_cmp(const void *a, const void *b)
{
	return cursor_cmp(((const struct route *)a)->nlri, ((const struct route *)b)->nlri);
}

static struct isis_cursor copy_to(void *to, struct isis_cursor bytes)
{
	struct isis_cursor copy = isis_cursor_of(to, bytes.left);

	isis_cursor_bytes(&bytes, to, bytes.left);
	return copy;
}

struct route *table_find(const struct table *table, struct isis_cursor nlri)
{
	const struct route key = { .nlri = nlri };
	struct route **slot = tfind(&key, &table->root, route_cmp);

	return slot ? *slot : NULL;
}

struct route *table_get(struct table *table, struct isis_cursor nlri, size_t size)
{
	struct route key = { .nlri = nlri };
	struct route **slot = must_alloc(tsearch(&key, &table->root, route_cmp));

	if (*slot == &key) {
		*slot = must_alloc(calloc(1, size + nlri.left));
		(*slot)->nlri = copy_to((u8 *)*slot + size, nlri);
		table->count++;
	}
	return *slot;
}

static void route_free(void *route)
{
	free((void *)((struct route *)route)->attribute.pos);
	free(route);
}

void table_remove(struct table *table, struct route *route)
{
	tdelete(route, &table->root, route_cmp);
	table->count--;
	route_free(route);
}

void table_clear(struct table *table)
{
	tdestroy(table->root, route_free);
	*table = (struct table){};
}

struct walk {
	route_visitor *visit;
	void *arg;
};

static void step(const void *slot, VISIT when, void *arg)
{
	const struct walk *walk = arg;

	if (when == postorder || when == leaf)
		walk->visit(*(struct route *const *)slot, walk->arg);
}

void table_walk(const struct table *table, route_visitor *visit, void *arg)
{
	twalk_r(table->root, step, &(struct walk){ visit, arg });
}

bool route_set_attribute(struct route *route, struct isis_cursor attribute)
{
	if (isis_cursor_equal(route->attribute, attribute))
		return false;
	free((void *)route->attribute.pos);
	route->attribute = copy_to(must_alloc(malloc(attribute.left ?: 1)), attribute);
	return true;
}
