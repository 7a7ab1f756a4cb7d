// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/util.h"
#include "map.h"

/* Each is far more than any path across the grid, so that one side takes every route. */
#define METRIC_BACKUP	50000
#define METRIC_SHUNNED	100000
#define UNREACHABLE	(~0U)
#define MAX_ROUTERS	50000
#define SPINES		32

static unsigned int map_random(struct map *map, unsigned int below)
{
	return nrand48(map->random) % below;
}

static void add_link(struct map *map, unsigned int from, unsigned int to, u32 metric)
{
	struct node *node = &map->nodes[from];

	node->links = array_grow(node->links, node->link_count, sizeof(*node->links));
	node->links[node->link_count++] = (struct link){ to, metric, NO_SUBNET };
}

static void join(struct map *map, unsigned int one, unsigned int other, u32 metric)
{
	add_link(map, one, other, metric);
	add_link(map, other, one, metric);
}

/* The seed is fixed, so every router under test meets the same map. */
static void begin(struct map *map, enum isis_family family, enum numbering numbering,
		  unsigned int routers)
{
	*map = (struct map){
		.family = family,
		.numbering = numbering,
		/* NOLINTNEXTLINE(clang-analyzer-optin.taint.TaintedAlloc): next_number() bounds it */
		.nodes = must_alloc(calloc(routers + SIDES, sizeof(*map->nodes))),
		.routers = routers,
		.metric_back = METRIC,
		.random = { 1, 2, 3 },
	};
}

static void number_link(struct map *map, unsigned int from, struct link *link)
{
	const struct node *other = &map->nodes[link->to];
	struct link *back;

	link->subnet = map->subnets++;
	array_for_each(back, other->links, other->link_count) {
		if (back->to == from && back->subnet == NO_SUBNET) {
			back->subnet = link->subnet;
			return;
		}
	}
}

static void finish(struct map *map, unsigned int behind_b, u32 metric_b)
{
	struct link *link;
	unsigned int i;

	for (i = 0; i < map->routers && map->numbering == NUMBERING_LINKS; i++)
		array_for_each(link, map->nodes[i].links, map->nodes[i].link_count)
			if (link->subnet == NO_SUBNET)
				number_link(map, i, link);
	map->routes = map_first_route(map, map->routers);
	join(map, map->routers + SIDE_A, 0, METRIC);
	join(map, map->routers + SIDE_B, behind_b, metric_b);
	map_issue_all(map);
}

/* A and B are at the two upper corners, and every route starts out through A. */
void map_grid(struct map *map, enum isis_family family, enum numbering numbering,
	      unsigned int width)
{
	unsigned int i;

	begin(map, family, numbering, width * width);
	for (i = 0; i < map->routers; i++) {
		if ((i + 1) % width)
			join(map, i, i + 1, 1 + map_random(map, 2 * METRIC));
		if (i + width < map->routers)
			join(map, i, i + width, 1 + map_random(map, 2 * METRIC));
	}
	finish(map, width - 1, METRIC_BACKUP);
}

/* A and B are at the first two spines. B is a little further, so that each route has one side. */
void map_fabric(struct map *map, enum isis_family family, enum numbering numbering,
		unsigned int leaves)
{
	unsigned int spine, leaf;

	begin(map, family, numbering, SPINES + leaves);
	for (spine = 0; spine < SPINES; spine++)
		for (leaf = SPINES; leaf < map->routers; leaf++)
			join(map, spine, leaf, METRIC);
	finish(map, 1, METRIC + 1);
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
void map_read(struct map *map, enum isis_family family, enum numbering numbering,
	      const char *path)
{
	FILE *file = fopen(path, "re");
	char line[256], *rest;
	unsigned int from, to;

	if (!file || !fgets(line, sizeof(line), file))
		err(EXIT_FAILURE, "%s", path);
	rest = line + strcspn(line, " ");
	begin(map, family, numbering, next_number(&rest, MAX_ROUTERS, path));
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

/* Neither side then has a shortest path through the router, so each is an LFA (RFC 5286). */
void map_make_alternates(struct map *map)
{
	map->metric_back = 2 * METRIC_SHUNNED;
	map_issue(map, map->routers + SIDE_A, 0);
	map_issue(map, map->routers + SIDE_B, 0);
}

void map_free(struct map *map)
{
	unsigned int i;

	for (i = 0; i < map_nodes(map); i++)
		free(map->nodes[i].links);
	for (i = 0; i < map->lsp_count; i++)
		free((void *)map->lsps[i].pdu.pos);
	free(map->lsps);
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

/* Of each route, by its nearest advertiser. The caller frees the result. */
static u32 *costs_from(const struct map *map, enum side side)
{
	u32 *distance = distances_from(map, side), *cost = array_new(map->routes, sizeof(*cost));
	const struct link *link;
	unsigned int i, route;

	memset(cost, 0xff, map->routes * sizeof(*cost));
	for (i = 0; i < map->routers; i++) {
		if (distance[i] == UNREACHABLE)
			continue;
		for (route = map_first_route(map, i); route < map_end_route(map, i); route++)
			cost[route] = distance[i] + METRIC;
		array_for_each(link, map->nodes[i].links, map->nodes[i].link_count)
			if (link->subnet != NO_SUBNET &&
			    distance[i] + link->metric < cost[link->subnet])
				cost[link->subnet] = distance[i] + link->metric;
	}
	free(distance);
	return cost;
}

void map_next_hops(const struct map *map, u8 *hops)
{
	u32 *from_a = costs_from(map, SIDE_A), *from_b = costs_from(map, SIDE_B);
	unsigned int route;

	for (route = 0; route < map->routes; route++) {
		u32 a = from_a[route], b = from_b[route];

		hops[route] = (a != UNREACHABLE && a <= b) << SIDE_A |
			      (b != UNREACHABLE && b <= a) << SIDE_B;
	}
	free(from_a);
	free(from_b);
}

unsigned int map_add_prefix(struct map *map)
{
	map->routes++;
	return map_issue(map, map->routers - 1, 0);
}

unsigned int map_swap_sides(struct map *map)
{
	struct link *link = map->nodes[map->routers + SIDE_A].links;

	link->metric = link->metric == METRIC ? METRIC_SHUNNED : METRIC;
	return map_issue(map, map->routers + SIDE_A, 0);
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
				return map_issue(map, router, link - map->nodes[router].links);
			}
		}
		link->metric /= 10;
	}
	errx(EXIT_FAILURE, "no link of this map moves a route");
}
