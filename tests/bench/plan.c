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
	{}
};

const struct name network_names[] = {
	{ NETWORK_IPV4, "ipv4" },
	{ NETWORK_IPV6, "ipv6" },
	{ NETWORK_ISP, "as1239" },
	{ NETWORK_LARGE, "large" },
	{}
};

const struct name router_names[] = {
	{ ROUTER_ISIS, "isis" },
	{ ROUTER_FRR_INTERVAL, "frr-interval" },
	{ ROUTER_FRR_IETF, "frr-ietf" },
	{ ROUTER_FLOOR, "floor" },
	{}
};

#define GROWTH	(BIT(MEASURE_COLD_START) | BIT(MEASURE_MEMORY) | BIT(MEASURE_PREFIX))
#define GRID	(GROWTH | BIT(MEASURE_FLOOD) | BIT(MEASURE_REROUTE) | BIT(MEASURE_CARRIER))
#define ALL	(BIT(ROUTERS) - 1)

const struct network_plan network_plans[NETWORKS] = {
	[NETWORK_IPV4]	= { ISIS_IPV4, 32, GRID, ALL },
	[NETWORK_IPV6]	= { ISIS_IPV6, 32, GRID, ALL },
	[NETWORK_ISP]	= { ISIS_IPV4, 0, BIT(MEASURE_LINK), ALL },
	[NETWORK_LARGE]	= { ISIS_IPV4, 100, GROWTH | BIT(MEASURE_HELLO_GAP), ALL & ~ROUTERS_FRR },
};
