/* SPDX-License-Identifier: GPL-2.0 */
/* The network behind the neighbours A and B, which exists only as LSPs. */
#ifndef BENCH_MAP_H
#define BENCH_MAP_H

#include "wire/pdu.h"
#include "wire/prefix.h"

#define MAX_NEW_PREFIXES	16
#define LSP_SIZE		1492
#define METRIC			10

/* The system ID of the router under test, which router.sh gives it too. */
#define ROUTER_ID		0x10000ULL

enum side {
	SIDE_A,
	SIDE_B,
	SIDES
};

enum numbering {
	NUMBERING_STUBS,	/* each router has 20 prefixes, and its links have none */
	NUMBERING_LINKS,	/* each has a loopback, and both ends advertise a link's subnet */
};

#define NO_SUBNET (~0U)

struct link {
	unsigned int to;
	u32 metric;
	unsigned int subnet;	/* a route */
};

struct node {
	struct link *links;
	unsigned int link_count;
	unsigned int first_lsp;
};

struct lsp {
	u64 id;
	u32 sequence;
	struct isis_cursor pdu;
};

/*
 * The nodes are the @routers, and then A and B; the LSPs are in the same order.
 * The routes are the @subnets of links, and then each router's own. Those added
 * later belong to the last router.
 */
struct map {
	enum isis_family family;
	enum numbering numbering;
	struct node *nodes;
	struct lsp *lsps;
	unsigned int routers;
	unsigned int lsp_count;
	unsigned int subnets;
	unsigned int routes;
	u32 metric_back;	/* from A and from B to the router */
	bool a_is_cut;
	unsigned short random[3];
};

static inline unsigned int map_nodes(const struct map *map)
{
	return map->routers + SIDES;
}

/* A and B have one each. */
static inline unsigned int map_router_lsps(const struct map *map)
{
	return map->lsp_count - SIDES;
}

static inline unsigned int map_first_route(const struct map *map, unsigned int router)
{
	return map->subnets + router * (map->numbering == NUMBERING_STUBS ? 20 : 1);
}

static inline unsigned int map_end_route(const struct map *map, unsigned int router)
{
	return router + 1 == map->routers ? map->routes : map_first_route(map, router + 1);
}

static inline unsigned int map_max_routes(const struct map *map)
{
	return map_first_route(map, map->routers) + MAX_NEW_PREFIXES;
}

void map_grid(struct map *map, enum isis_family family, enum numbering numbering,
	      unsigned int width);
void map_fabric(struct map *map, enum isis_family family, enum numbering numbering,
		unsigned int leaves);
void map_read(struct map *map, enum isis_family family, enum numbering numbering,
	      const char *path);
void map_make_alternates(struct map *map);
void map_free(struct map *map);

/* Sets a bit for each side that a route should take. */
void map_next_hops(const struct map *map, u8 *hops);

/* Each change returns the one LSP that it has reissued. */
unsigned int map_add_prefix(struct map *map);
unsigned int map_swap_sides(struct map *map);
unsigned int map_worsen_link(struct map *map);

/* lsp.c */
u64 map_system_id(unsigned int node);
bool map_find_lsp(const struct map *map, u64 id, unsigned int *lsp);
void map_prefix(const struct map *map, unsigned int route, struct isis_prefix *prefix);
bool map_find_prefix(const struct map *map, const struct isis_prefix *prefix, unsigned int *route);
void map_put_system(const struct map *map, struct isis_writer *w);
void map_issue_all(struct map *map);
/* Reissues the LSP of @node that has its link number @link, and returns it. */
unsigned int map_issue(struct map *map, unsigned int node, unsigned int link);

#endif
