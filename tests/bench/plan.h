/* SPDX-License-Identifier: GPL-2.0 */
/* What is measured, on which networks, of which routers. */
#ifndef BENCH_PLAN_H
#define BENCH_PLAN_H

#include "lib/out.h"

#define BIT(n) (1U << (n))

enum measure {
	MEASURE_FLOOD,
	MEASURE_COLD_START,
	MEASURE_MEMORY,
	MEASURE_PREFIX,
	MEASURE_REROUTE,
	MEASURE_CARRIER,
	MEASURE_LINK,
	MEASURE_HELLO_GAP,
	MEASURES
};

enum network {
	NETWORK_IPV4,
	NETWORK_IPV6,
	NETWORK_ISP,
	NETWORK_LARGE,
	NETWORKS
};

enum router {
	ROUTER_ISIS,
	ROUTER_FRR_INTERVAL,
	ROUTER_FRR_IETF,
	ROUTER_FLOOR,		/* no router: the routes go straight through rtnetlink */
	ROUTERS
};

#define ROUTERS_FRR (BIT(ROUTER_FRR_INTERVAL) | BIT(ROUTER_FRR_IETF))

/* In the order of the enums. */
extern const struct name measure_names[], network_names[], router_names[];

struct network_plan {
	enum isis_family family;
	unsigned int width;	/* of the grid; 0 for a map from a file */
	unsigned int measures;
	unsigned int routers;	/* unless others are asked for */
};

extern const struct network_plan network_plans[NETWORKS];

#endif
