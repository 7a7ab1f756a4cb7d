/* SPDX-License-Identifier: GPL-2.0 */
/* A router's settings. Numbers and switches are all u32, as they are in netlink. */
#ifndef ISIS_ROUTER_CONFIG_H
#define ISIS_ROUTER_CONFIG_H

#include <linux/if.h>
#include <linux/in6.h>
#include <linux/netlink.h>

#include "wire/pdu.h"
#include "wire/proxy.h"
#include "wire/system.h"

#define ISIS_LSP_MTU_DEFAULT	1492

/* RFC 8405 6, in ms. */
struct isis_spf_delays {
	u32 initial;
	u32 short_wait;
	u32 long_wait;
	u32 learn;
	u32 holddown;
};

struct isis_label_block {
	u32 first;
	u32 last;
};

struct isis_config {
	char vrf[IFNAMSIZ];	/* empty outside every VRF; it never changes */
	u64 system_id;
	struct isis_areas areas;
	char hostname[ISIS_HOSTNAME_MAX_LEN + 1];
	__be32 router_id;
	struct in6_addr router_id6;
	u32 levels;		/* enum isis_levels */
	u32 metric_style;	/* enum isis_metric_style */
	u32 multi_topology;
	u32 overload;
	u32 startup_overload;	/* s */
	u32 attached;		/* enum isis_attached */
	u32 use_attached;
	u32 shutdown;
	u32 table;		/* in a VRF: its table, or 0 while it is absent */
	u32 route_metric;
	u32 route_protocol;
	u32 inline_nexthops;	/* enum isis_inline_nexthops */
	u8 source[ISIS_FAMILIES][16];
	u32 ipv4_via_ipv6;
	u32 max_paths;
	u32 lsp_mtu;
	u32 lsp_lifetime;	/* s */
	u32 min_lifetime;	/* s */
	u32 lsp_refresh;	/* s */
	struct isis_spf_delays spf;
	u32 flood_burst;
	u32 flood_interval;	/* us */
	u32 max_lsps;
	u32 max_database;	/* bytes */
	u32 max_routes;
	u32 max_adjacencies;
	u32 max_queue;
	u32 max_redistributed;	/* 0 for no limit */
	u32 as;
	u32 te;
	u32 sr;
	struct isis_label_block srgb;
	struct isis_label_block srlb;
	u32 proxy;
	u32 proxy_priority;
	struct isis_area_proxy proxy_offer;	/* with a system ID, we are a candidate */
	char proxy_hostname[ISIS_HOSTNAME_MAX_LEN + 1];
};

/* Declares the variable "level" for its body. */
#define isis_for_each_level() \
	for (enum isis_level level = ISIS_L1; level < ISIS_LEVEL_COUNT; level++)

static inline enum isis_level isis_other_level(enum isis_level level)
{
	return level == ISIS_L1 ? ISIS_L2 : ISIS_L1;
}

/* The topology whose SPF gives the routes of @family. */
static inline enum isis_topology isis_family_topology(const struct isis_config *config,
						      enum isis_family family)
{
	return family == ISIS_IPV6 && config->multi_topology ? ISIS_TOPOLOGY_IPV6 :
							       ISIS_TOPOLOGY_STANDARD;
}

void isis_config_take_effect(struct isis_config *config, const struct isis_config *settings);
int isis_config_check(const struct isis_config *config, struct netlink_ext_ack *extack);

/* Sets the message that goes with a refusal, and is the error. */
#define isis_refuse(extack, error, message) \
	({ NL_SET_ERR_MSG(extack, message); (error); })

#endif
