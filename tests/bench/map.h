/* SPDX-License-Identifier: GPL-2.0 */
/* The network behind the neighbours A and B, which exists only as LSPs. */
#ifndef BENCH_MAP_H
#define BENCH_MAP_H

#include "wire/pdu.h"
#include "wire/prefix.h"

#define PREFIXES_PER_ROUTER	20
#define MAX_NEW_PREFIXES	16
#define LSP_SIZE		1492

/* The system ID of the router under test, which router.sh gives it too. */
#define ROUTER_ID		0x10000ULL

enum side {
	SIDE_A,
	SIDE_B,
	SIDES
};

struct link {
	unsigned int to;
	u32 metric;
};

struct node {
	struct link *links;
	unsigned int link_count;
	u32 sequence;
	struct isis_cursor lsp;
};

/*
 * The nodes are the @routers, and then A and B. Route n belongs to router
 * n / PREFIXES_PER_ROUTER; those added later belong to the last router.
 */
struct map {
	enum isis_family family;
	struct node *nodes;
	unsigned int routers;
	unsigned int routes;
	bool a_is_cut;
	unsigned short random[3];
};

static inline unsigned int map_nodes(const struct map *map)
{
	return map->routers + SIDES;
}

static inline unsigned int map_max_routes(const struct map *map)
{
	return map->routers * PREFIXES_PER_ROUTER + MAX_NEW_PREFIXES;
}

void map_grid(struct map *map, enum isis_family family, unsigned int width);
void map_read(struct map *map, enum isis_family family, const char *path);
void map_free(struct map *map);

unsigned int map_random(struct map *map, unsigned int below);
u64 map_system_id(unsigned int node);
bool map_find_lsp(const struct map *map, u64 id, unsigned int *node);
void map_prefix(const struct map *map, unsigned int route, struct isis_prefix *prefix);
bool map_find_prefix(const struct map *map, const struct isis_prefix *prefix, unsigned int *route);
void map_put_system(const struct map *map, struct isis_writer *w);

/* Sets a bit for each side that a route should take. */
void map_next_hops(const struct map *map, u8 *hops);

/* Each change returns the one node whose LSP it has reissued. */
unsigned int map_add_prefix(struct map *map);
unsigned int map_swap_sides(struct map *map);
unsigned int map_worsen_link(struct map *map);

#endif
