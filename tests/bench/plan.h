/* SPDX-License-Identifier: GPL-2.0 */
/* What is measured, on which networks, of which routers. */
#ifndef BENCH_PLAN_H
#define BENCH_PLAN_H

#include "lib/out.h"
#include "map.h"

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
	MEASURE_MONITOR,
	MEASURE_SILENT_CUT,
	MEASURES
};

enum network {
	NETWORK_IPV4,
	NETWORK_IPV6,
	NETWORK_ISP,
	NETWORK_LARGE,
	NETWORK_SUBNETS,
	NETWORK_SUBNETS_LARGE,
	NETWORK_ISP_IPV4,
	NETWORK_ISP_IPV6,
	NETWORK_FABRIC,
	NETWORK_PROTECTED,
	NETWORK_PROTECTED_LARGE,
	NETWORKS
};

enum router {
	ROUTER_ISIS,
	ROUTER_FRR_INTERVAL,
	ROUTER_FRR_IETF,
	ROUTER_NEWEST_INTERVAL,
	ROUTER_NEWEST_IETF,
	ROUTER_FLOOR,		/* no router: the routes go straight through rtnetlink */
	ROUTERS
};

#define ROUTERS_IETF	(BIT(ROUTER_FRR_IETF) | BIT(ROUTER_NEWEST_IETF))
#define ROUTERS_FRR	(BIT(ROUTER_FRR_INTERVAL) | BIT(ROUTER_NEWEST_INTERVAL) | ROUTERS_IETF)

/* In the order of the enums. */
extern const struct name measure_names[], network_names[], router_names[];

enum shape {
	SHAPE_GRID,
	SHAPE_FABRIC,
	SHAPE_FILE,
};

/* A target of 0 is none. */
struct network_plan {
	enum isis_family family;
	enum numbering numbering;
	enum shape shape;
	unsigned int size;		/* the width of a grid, or the leaves of a fabric */
	unsigned int measures;
	unsigned int routers;		/* unless others are asked for */
	double ratio[MEASURES];		/* the least for the best FRR's figure divided by ours */
	double over_floor;		/* the most for our cold start divided by the floor's */
	double growth[MEASURES];	/* the most for our figure divided by that on @base */
	enum network base;
	bool protected;			/* the router has LFA and BFD, and each side is an alternate */
};

extern const struct network_plan network_plans[NETWORKS];

#endif
