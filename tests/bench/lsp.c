// SPDX-License-Identifier: GPL-2.0
/* The map as the router sees it: IDs, prefixes and LSPs. */
#include <err.h>
#include <stdlib.h>

#include "lib/util.h"
#include "map.h"
#include "wire/reach.h"
#include "wire/system.h"

#define FIRST_SYSTEM	0x100

/* The first prefix of each pool. The others are numbered in the 20 bits before its end. */
#define POOL_BITS	20
static const struct isis_prefix own_pools[][ISIS_FAMILIES] = {
	[NUMBERING_STUBS] = {
		{ ISIS_IPV4, { 10 }, 28 }, { ISIS_IPV6, { 0x20, 0x01, 0x0d, 0xb8 }, 64 },
	},
	[NUMBERING_LINKS] = {
		{ ISIS_IPV4, { 10 }, 32 }, { ISIS_IPV6, { 0x20, 0x01, 0x0d, 0xb8 }, 128 },
	},
};

static const struct isis_prefix subnet_pools[ISIS_FAMILIES] = {
	{ ISIS_IPV4, { 10, 128 }, 31 }, { ISIS_IPV6, { 0x20, 0x01, 0x0d, 0xb8, 0, 1 }, 127 },
};

/* A link and its subnet share a fragment, so that a change of metric is one LSP. */
static const unsigned int links_per_lsp[ISIS_FAMILIES] = { 64, 38 };

u64 map_system_id(unsigned int node)
{
	return (u64)(FIRST_SYSTEM + node) << 16;
}

bool map_find_lsp(const struct map *map, u64 id, unsigned int *lsp)
{
	u64 node = (id >> 16) - FIRST_SYSTEM;

	if (node >= map_nodes(map))
		return false;
	*lsp = map->nodes[node].first_lsp + isis_id_fragment(id);
	return *lsp < map->lsp_count && map->lsps[*lsp].id == id;
}

/* The offset of the four bytes in which @prefix ends. */
static unsigned int tail_offset(const struct isis_prefix *prefix)
{
	return (prefix->len + 7) / 8 - sizeof(u32);
}

static u32 tail_of(const struct isis_prefix *prefix)
{
	struct isis_cursor bytes = isis_cursor_of(prefix->addr + tail_offset(prefix), sizeof(u32));
	u32 tail = 0;

	isis_cursor_u32(&bytes, &tail);
	return tail;
}

static unsigned int spare_bits(const struct isis_prefix *prefix)
{
	return (8 - prefix->len % 8) % 8;
}

void map_prefix(const struct map *map, unsigned int route, struct isis_prefix *prefix)
{
	unsigned int number = route < map->subnets ? route : route - map->subnets;
	struct isis_writer w;

	*prefix = (route < map->subnets ? subnet_pools : own_pools[map->numbering])[map->family];
	w = isis_writer_of(prefix->addr + tail_offset(prefix), sizeof(u32));
	isis_put_uint(&w, sizeof(u32), tail_of(prefix) | number << spare_bits(prefix));
}

bool map_find_prefix(const struct map *map, const struct isis_prefix *prefix, unsigned int *route)
{
	struct isis_prefix ours;

	if (prefix->len == subnet_pools[map->family].len)
		*route = 0;
	else if (prefix->len == own_pools[map->numbering][map->family].len)
		*route = map->subnets;
	else
		return false;
	*route += tail_of(prefix) >> spare_bits(prefix) & ((1U << POOL_BITS) - 1);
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

static void pack_link(struct isis_packer *packer, struct isis_writer *w, u64 neighbor, u32 metric)
{
	u8 bytes[ISIS_TLV_MAX_LEN];
	struct isis_writer entry = isis_writer_of(bytes, sizeof(bytes));

	isis_put_link(&entry, ISIS_TLV_EXT_IS_REACH, &(struct isis_link_reach){ neighbor, metric });
	isis_pack(packer, w, ISIS_TLV_EXT_IS_REACH, 0, bytes, entry.len);
}

static void pack_route(struct isis_packer *packer, struct isis_writer *w, const struct map *map,
		       unsigned int route, u32 metric)
{
	u8 type = map->family == ISIS_IPV4 ? ISIS_TLV_EXT_IP_REACH : ISIS_TLV_IPV6_REACH;
	u8 bytes[ISIS_TLV_MAX_LEN];
	struct isis_writer entry = isis_writer_of(bytes, sizeof(bytes));
	struct isis_prefix_reach reach = { .metric = metric };

	map_prefix(map, route, &reach.prefix);
	isis_put_prefix(&entry, type, &reach);
	isis_pack(packer, w, type, 0, bytes, entry.len);
}

static void put_fragment(const struct map *map, unsigned int index, unsigned int fragment,
			 struct isis_writer *w)
{
	unsigned int first = fragment * links_per_lsp[map->family], i;
	unsigned int end = first + links_per_lsp[map->family];
	const struct node *node = &map->nodes[index];
	struct isis_packer packer = {};

	end = end < node->link_count ? end : node->link_count;
	if (!fragment)
		map_put_system(map, w);
	if (index >= map->routers)
		pack_link(&packer, w, ROUTER_ID, map->metric_back);
	for (i = first; i < end; i++)
		pack_link(&packer, w, map_system_id(node->links[i].to), node->links[i].metric);
	for (i = first; i < end; i++)
		if (node->links[i].subnet != NO_SUBNET)
			pack_route(&packer, w, map, node->links[i].subnet, node->links[i].metric);
	if (fragment || index >= map->routers)
		return;
	for (i = map_first_route(map, index); i < map_end_route(map, index); i++)
		pack_route(&packer, w, map, i, METRIC);
}

unsigned int map_issue(struct map *map, unsigned int node, unsigned int link)
{
	unsigned int fragment = link / links_per_lsp[map->family];
	struct lsp *lsp = &map->lsps[map->nodes[node].first_lsp + fragment];
	struct isis_pdu pdu = {
		.kind = ISIS_PDU_LSP,
		.level = ISIS_L2,
		.lsp = { { lsp->id, ++lsp->sequence, 3600 }, ISIS_LEVELS_1_2 },
	};
	struct isis_writer w;

	w = isis_writer_of(must_alloc(realloc((void *)lsp->pdu.pos, LSP_SIZE)), LSP_SIZE);
	isis_pdu_begin(&w, &pdu);
	put_fragment(map, node, fragment, &w);
	isis_pdu_end(&w, &pdu);
	if (w.overflow)
		errx(EXIT_FAILURE, "an LSP of router %u is too long", node);
	lsp->pdu = pdu.whole;
	return lsp - map->lsps;
}

void map_issue_all(struct map *map)
{
	unsigned int node, link;

	for (node = 0; node < map_nodes(map); node++) {
		u64 id = map_system_id(node);

		map->nodes[node].first_lsp = map->lsp_count;
		for (link = 0; !link || link < map->nodes[node].link_count;
		     link += links_per_lsp[map->family]) {
			map->lsps = array_grow(map->lsps, map->lsp_count, sizeof(*map->lsps));
			map->lsps[map->lsp_count++] = (struct lsp){ .id = id++ };
			map_issue(map, node, link);
		}
	}
}
