// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/util.h"
#include "map.h"
#include "wire/reach.h"
#include "wire/system.h"

#define FIRST_SYSTEM	0x100
#define METRIC		10
/* Each is far more than any path across the grid, so that one side takes every route. */
#define METRIC_BACKUP	50000
#define METRIC_SHUNNED	100000
#define UNREACHABLE	(~0U)

/* Routes are numbered in the 20 bits before the end of the prefix. */
#define ROUTE_BITS	20
static const struct isis_prefix route_zero[ISIS_FAMILIES] = {
	{ ISIS_IPV4, { 10 }, 28 },
	{ ISIS_IPV6, { 0x20, 0x01, 0x0d, 0xb8 }, 64 },
};

unsigned int map_random(struct map *map, unsigned int below)
{
	return nrand48(map->random) % below;
}

u64 map_system_id(unsigned int node)
{
	return (u64)(FIRST_SYSTEM + node) << 16;
}

bool map_find_lsp(const struct map *map, u64 id, unsigned int *node)
{
	*node = (id >> 16) - FIRST_SYSTEM;
	return *node < map_nodes(map) && id == map_system_id(*node);
}

void map_prefix(const struct map *map, unsigned int route, struct isis_prefix *prefix)
{
	struct isis_cursor zero = isis_cursor_of(route_zero[map->family].addr, sizeof(u64));
	struct isis_writer w = isis_writer_of(prefix->addr, sizeof(u64));
	u64 bits = 0;

	*prefix = route_zero[map->family];
	isis_cursor_uint(&zero, sizeof(bits), &bits);
	isis_put_uint(&w, sizeof(bits), bits | (u64)route << (64 - prefix->len));
}

bool map_find_prefix(const struct map *map, const struct isis_prefix *prefix, unsigned int *route)
{
	struct isis_cursor addr = isis_cursor_of(prefix->addr, sizeof(u64));
	struct isis_prefix ours;
	u64 bits = 0;

	isis_cursor_uint(&addr, sizeof(bits), &bits);
	*route = bits >> (64 - route_zero[map->family].len) & ((1U << ROUTE_BITS) - 1);
	map_prefix(map, *route, &ours);
	return *route < map->routes && !isis_prefix_cmp(prefix, &ours);
}

void map_put_system(const struct map *map, struct isis_writer *w)
{
	const struct isis_system system = {
		.areas = { 1, { { 3, { 0x49, 0x00, 0x01 } } } },
		.families = 1 << map->family,
	};

	isis_put_system(w, &system);
}

static unsigned int owner_of(const struct map *map, unsigned int route)
{
	unsigned int router = route / PREFIXES_PER_ROUTER;

	return router < map->routers ? router : map->routers - 1;
}

static void pack_link(struct isis_packer *packer, struct isis_writer *w, u64 neighbor, u32 metric)
{
	u8 bytes[ISIS_TLV_MAX_LEN];
	struct isis_writer entry = isis_writer_of(bytes, sizeof(bytes));

	isis_put_link(&entry, ISIS_TLV_EXT_IS_REACH, &(struct isis_link_reach){ neighbor, metric });
	isis_pack(packer, w, ISIS_TLV_EXT_IS_REACH, 0, bytes, entry.len);
}

static void pack_route(struct isis_packer *packer, struct isis_writer *w, const struct map *map,
		       unsigned int route)
{
	u8 type = map->family == ISIS_IPV4 ? ISIS_TLV_EXT_IP_REACH : ISIS_TLV_IPV6_REACH;
	u8 bytes[ISIS_TLV_MAX_LEN];
	struct isis_writer entry = isis_writer_of(bytes, sizeof(bytes));
	struct isis_prefix_reach reach = { .metric = METRIC };

	map_prefix(map, route, &reach.prefix);
	isis_put_prefix(&entry, type, &reach);
	isis_pack(packer, w, type, 0, bytes, entry.len);
}

static unsigned int issue_lsp(struct map *map, unsigned int index)
{
	struct node *node = &map->nodes[index];
	struct isis_pdu pdu = {
		.kind = ISIS_PDU_LSP,
		.level = ISIS_L2,
		.lsp = { { map_system_id(index), ++node->sequence, 3600 }, ISIS_LEVELS_1_2 },
	};
	struct isis_writer w;
	struct isis_packer packer = {};
	unsigned int i;

	w = isis_writer_of(must_alloc(realloc((void *)node->lsp.pos, LSP_SIZE)), LSP_SIZE);
	isis_pdu_begin(&w, &pdu);
	map_put_system(map, &w);
	if (index >= map->routers)
		pack_link(&packer, &w, ROUTER_ID, METRIC);
	for (i = 0; i < node->link_count; i++)
		pack_link(&packer, &w, map_system_id(node->links[i].to), node->links[i].metric);
	for (i = index * PREFIXES_PER_ROUTER; i < map->routes && owner_of(map, i) == index; i++)
		pack_route(&packer, &w, map, i);
	isis_pdu_end(&w, &pdu);
	if (w.overflow)
		errx(EXIT_FAILURE, "router %u has too many links for one LSP", index);
	node->lsp = pdu.whole;
	return index;
}

static void add_link(struct map *map, unsigned int from, unsigned int to, u32 metric)
{
	struct node *node = &map->nodes[from];

	node->links = array_grow(node->links, node->link_count, sizeof(*node->links));
	node->links[node->link_count++] = (struct link){ to, metric };
}

static void join(struct map *map, unsigned int one, unsigned int other, u32 metric)
{
	add_link(map, one, other, metric);
	add_link(map, other, one, metric);
}

/* The seed is fixed, so every router under test meets the same map. */
static void begin(struct map *map, enum isis_family family, unsigned int routers)
{
	*map = (struct map){
		.family = family,
		/* NOLINTNEXTLINE(clang-analyzer-optin.taint.TaintedAlloc): next_number() bounds it */
		.nodes = must_alloc(calloc(routers + SIDES, sizeof(*map->nodes))),
		.routers = routers,
		.routes = routers * PREFIXES_PER_ROUTER,
		.random = { 1, 2, 3 },
	};
}

static void finish(struct map *map, unsigned int behind_b, u32 metric_b)
{
	unsigned int i;

	join(map, map->routers + SIDE_A, 0, METRIC);
	join(map, map->routers + SIDE_B, behind_b, metric_b);
	for (i = 0; i < map_nodes(map); i++)
		issue_lsp(map, i);
}

/* A and B are at the two upper corners, and every route starts out through A. */
void map_grid(struct map *map, enum isis_family family, unsigned int width)
{
	unsigned int i;

	begin(map, family, width * width);
	for (i = 0; i < map->routers; i++) {
		if ((i + 1) % width)
			join(map, i, i + 1, 1 + map_random(map, 2 * METRIC));
		if (i + width < map->routers)
			join(map, i, i + width, 1 + map_random(map, 2 * METRIC));
	}
	finish(map, width - 1, METRIC_BACKUP);
}

static unsigned long next_number(char **rest, unsigned long below, const char *path)
{
	char *start = *rest;
	unsigned long number = strtoul(start, rest, 10);

	if (*rest == start || number >= below)
		errx(EXIT_FAILURE, "%s is not a map in Repetita's format", path);
	return number;
}

/* "NODES n" and their rows, then "EDGES m", a heading, and rows of "label from to weight ...". */
void map_read(struct map *map, enum isis_family family, const char *path)
{
	FILE *file = fopen(path, "re");
	char line[256], *rest;
	unsigned int from, to;

	if (!file || !fgets(line, sizeof(line), file))
		err(EXIT_FAILURE, "%s", path);
	rest = line + strcspn(line, " ");
	begin(map, family, next_number(&rest, (1U << ROUTE_BITS) / PREFIXES_PER_ROUTER, path));
	while (strncmp(line, "label src", 9) != 0)
		if (!fgets(line, sizeof(line), file))
			errx(EXIT_FAILURE, "%s has no edges", path);
	while (fgets(line, sizeof(line), file) && *line != '\n') {
		rest = line + strcspn(line, " ");
		from = next_number(&rest, map->routers, path);
		to = next_number(&rest, map->routers, path);
		add_link(map, from, to, next_number(&rest, METRIC_BACKUP, path));
	}
	fclose(file);
	finish(map, map->routers / 2, METRIC);
}

void map_free(struct map *map)
{
	unsigned int i;

	for (i = 0; i < map_nodes(map); i++) {
		free(map->nodes[i].links);
		free((void *)map->nodes[i].lsp.pos);
	}
	free(map->nodes);
}

static bool relax(const struct map *map, unsigned int from, u32 *distance)
{
	const struct node *node = &map->nodes[from];
	bool shorter = false;
	unsigned int i;

	for (i = 0; distance[from] != UNREACHABLE && i < node->link_count; i++) {
		const struct link *link = &node->links[i];

		if (distance[from] + link->metric < distance[link->to]) {
			distance[link->to] = distance[from] + link->metric;
			shorter = true;
		}
	}
	return shorter;
}

/* Bellman-Ford: it has nothing in common with what it checks. The caller frees the result. */
static u32 *distances_from(const struct map *map, enum side side)
{
	u32 *distance = must_alloc(calloc(map_nodes(map), sizeof(*distance)));
	bool shorter = true;
	unsigned int i;

	memset(distance, 0xff, map_nodes(map) * sizeof(*distance));
	if (side != SIDE_A || !map->a_is_cut)
		distance[map->routers + side] = 0;
	while (shorter)
		for (shorter = false, i = 0; i < map_nodes(map); i++)
			shorter |= relax(map, i, distance);
	return distance;
}

void map_next_hops(const struct map *map, u8 *hops)
{
	u32 *from_a = distances_from(map, SIDE_A), *from_b = distances_from(map, SIDE_B);
	unsigned int route;

	for (route = 0; route < map->routes; route++) {
		u32 a = from_a[owner_of(map, route)], b = from_b[owner_of(map, route)];

		hops[route] = (a != UNREACHABLE && a <= b) << SIDE_A |
			      (b != UNREACHABLE && b <= a) << SIDE_B;
	}
	free(from_a);
	free(from_b);
}

unsigned int map_add_prefix(struct map *map)
{
	return issue_lsp(map, owner_of(map, map->routes++));
}

unsigned int map_swap_sides(struct map *map)
{
	struct link *link = map->nodes[map->routers + SIDE_A].links;

	link->metric = link->metric == METRIC ? METRIC_SHUNNED : METRIC;
	return issue_lsp(map, map->routers + SIDE_A);
}

/* Draws links until one, made ten times as costly, moves some route to the other side. */
unsigned int map_worsen_link(struct map *map)
{
	u8 *before = must_alloc(calloc(2, map->routes)), *after = before + map->routes;
	unsigned int tries, router, route;
	struct link *link;

	map_next_hops(map, before);
	for (tries = 0; tries < 100 * map->routers; tries++) {
		router = map_random(map, map->routers);
		link = &map->nodes[router].links[map_random(map, map->nodes[router].link_count)];
		link->metric *= 10;
		map_next_hops(map, after);
		for (route = 0; route < map->routes; route++) {
			if (!(before[route] & after[route])) {
				free(before);
				return issue_lsp(map, router);
			}
		}
		link->metric /= 10;
	}
	errx(EXIT_FAILURE, "no link of this map moves a route");
}
