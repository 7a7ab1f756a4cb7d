// SPDX-License-Identifier: GPL-2.0
#include "plan.h"

const struct name measure_names[] = {
	{ MEASURE_FLOOD, "flood" },
	{ MEASURE_COLD_START, "cold-start" },
	{ MEASURE_MEMORY, "memory" },
	{ MEASURE_PREFIX, "prefix" },
	{ MEASURE_REROUTE, "reroute" },
	{ MEASURE_CARRIER, "carrier" },
	{ MEASURE_LINK, "link" },
	{ MEASURE_HELLO_GAP, "hello-gap" },
	{ MEASURE_MONITOR, "monitor" },
	{ MEASURE_SILENT_CUT, "silent-cut" },
	{}
};

const struct name network_names[] = {
	{ NETWORK_IPV4, "ipv4" },
	{ NETWORK_IPV6, "ipv6" },
	{ NETWORK_ISP, "as1239" },
	{ NETWORK_LARGE, "large" },
	{ NETWORK_SUBNETS, "subnets" },
	{ NETWORK_SUBNETS_LARGE, "subnets-large" },
	{ NETWORK_ISP_IPV4, "isp-ipv4" },
	{ NETWORK_ISP_IPV6, "isp-ipv6" },
	{ NETWORK_FABRIC, "fabric" },
	{ NETWORK_PROTECTED, "protected" },
	{ NETWORK_PROTECTED_LARGE, "protected-large" },
	{}
};

const struct name router_names[] = {
	{ ROUTER_ISIS, "isis" },
	{ ROUTER_FRR_INTERVAL, "frr-interval" },
	{ ROUTER_FRR_IETF, "frr-ietf" },
	{ ROUTER_NEWEST_INTERVAL, "frr-newest-interval" },
	{ ROUTER_NEWEST_IETF, "frr-newest-ietf" },
	{ ROUTER_FLOOR, "floor" },
	{}
};

#define GROWTH	(BIT(MEASURE_COLD_START) | BIT(MEASURE_MEMORY) | BIT(MEASURE_PREFIX))
#define USUAL	(BIT(MEASURE_FLOOD) | BIT(MEASURE_COLD_START) | BIT(MEASURE_PREFIX) | \
		 BIT(MEASURE_REROUTE) | BIT(MEASURE_CARRIER))
#define ALL	(BIT(ROUTERS) - 1)

const struct network_plan network_plans[NETWORKS] = {
	[NETWORK_IPV4] = {
		ISIS_IPV4, NUMBERING_STUBS, SHAPE_GRID, 32,
		USUAL | BIT(MEASURE_MEMORY) | BIT(MEASURE_MONITOR), ALL,
		.ratio = { [MEASURE_FLOOD] = 12, [MEASURE_COLD_START] = 10, [MEASURE_MEMORY] = 5,
			   [MEASURE_PREFIX] = 410, [MEASURE_REROUTE] = 640 },
		.over_floor = 1.3,
	},
	[NETWORK_IPV6] = {
		ISIS_IPV6, NUMBERING_STUBS, SHAPE_GRID, 32, USUAL | BIT(MEASURE_MEMORY), ALL,
		.ratio = { [MEASURE_FLOOD] = 12, [MEASURE_COLD_START] = 10, [MEASURE_MEMORY] = 5,
			   [MEASURE_PREFIX] = 100, [MEASURE_REROUTE] = 100 },
		.over_floor = 1.3,
	},
	[NETWORK_ISP] = {
		ISIS_IPV4, NUMBERING_STUBS, SHAPE_FILE, 0, BIT(MEASURE_LINK), ALL,
		.ratio = { [MEASURE_LINK] = 100 },
	},
	[NETWORK_LARGE] = {
		ISIS_IPV4, NUMBERING_STUBS, SHAPE_GRID, 100, GROWTH | BIT(MEASURE_HELLO_GAP),
		ALL & ~ROUTERS_FRR,
		.growth = { [MEASURE_COLD_START] = 12, [MEASURE_MEMORY] = 12,
			    [MEASURE_PREFIX] = 2 },
		.base = NETWORK_IPV4,
	},
	[NETWORK_SUBNETS] = {
		ISIS_IPV4, NUMBERING_LINKS, SHAPE_GRID, 32, USUAL | BIT(MEASURE_MONITOR), ALL,
		.ratio = { [MEASURE_FLOOD] = 12, [MEASURE_COLD_START] = 15, [MEASURE_PREFIX] = 150,
			   [MEASURE_REROUTE] = 100 },
	},
	[NETWORK_SUBNETS_LARGE] = {
		ISIS_IPV4, NUMBERING_LINKS, SHAPE_GRID, 100, BIT(MEASURE_REROUTE), BIT(ROUTER_ISIS),
		.growth = { [MEASURE_REROUTE] = 2 },
		.base = NETWORK_SUBNETS,
	},
	[NETWORK_ISP_IPV4] = {
		ISIS_IPV4, NUMBERING_LINKS, SHAPE_FILE, 0, USUAL | BIT(MEASURE_LINK), ALL,
		.ratio = { [MEASURE_LINK] = 100 },
	},
	[NETWORK_ISP_IPV6] = {
		ISIS_IPV6, NUMBERING_LINKS, SHAPE_FILE, 0, USUAL | BIT(MEASURE_LINK), ALL,
		.ratio = { [MEASURE_LINK] = 100 },
	},
	[NETWORK_FABRIC] = {
		ISIS_IPV4, NUMBERING_LINKS, SHAPE_FABRIC, 512, USUAL | BIT(MEASURE_LINK), ALL,
	},
	[NETWORK_PROTECTED] = {
		ISIS_IPV4, NUMBERING_STUBS, SHAPE_GRID, 32,
		BIT(MEASURE_REROUTE) | BIT(MEASURE_CARRIER) | BIT(MEASURE_SILENT_CUT),
		/* With LFA and spf-interval, FRR runs SPF too often to finish loading the grid. */
		BIT(ROUTER_ISIS) | BIT(ROUTER_NEWEST_IETF),
		.ratio = { [MEASURE_CARRIER] = 100 },
		.growth = { [MEASURE_REROUTE] = 1.2 },
		.base = NETWORK_IPV4,
		.protected = true,
	},
	[NETWORK_PROTECTED_LARGE] = {
		ISIS_IPV4, NUMBERING_STUBS, SHAPE_GRID, 100, BIT(MEASURE_CARRIER), BIT(ROUTER_ISIS),
		.growth = { [MEASURE_CARRIER] = 2 },
		.base = NETWORK_PROTECTED,
		.protected = true,
	},
};
