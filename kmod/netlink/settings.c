// SPDX-License-Identifier: GPL-2.0
/*
 * A row for each plain setting: its attribute, its member and its default.
 * Requests, replies and new objects all follow these rows; isis.yaml has the ranges.
 */
#include <linux/rtnetlink.h>
#include <linux/sizes.h>

#include "netlink/internal.h"

#define U32(attr, member, value) \
	{ ISIS_A_##attr, ISIS_NL_U32(OBJECT, member), .initial = (value) }
#define U32_IN(feature, attr, member, value) \
	{ ISIS_A_##feature##_##attr, ISIS_NL_U32(OBJECT, member), ISIS_A_##feature, (value) }

/* An address, which is zero by default. */
#define BYTES(attr, member, len) { ISIS_A_##attr, offsetof(OBJECT, member), (len) }
#define BYTES_IN(feature, attr, member, len) \
	{ ISIS_A_##feature##_##attr, offsetof(OBJECT, member), (len), ISIS_A_##feature }

#define OBJECT struct isis_config
const struct isis_nl_field isis_router_fields[] = {
	BYTES(ROUTER_ROUTER_ID, circuits.router_id, 4),
	BYTES(ROUTER_ROUTER_ID6, circuits.router_id6, 16),
	U32(ROUTER_LEVELS, core.levels, ISIS_LEVELS_1_2),
	U32(ROUTER_METRIC_STYLE, core.metric_style, ISIS_METRIC_WIDE),
	U32(ROUTER_MULTI_TOPOLOGY, core.multi_topology, false),
	U32(ROUTER_OVERLOAD, core.overload, false),
	U32(ROUTER_TABLE, fib.table, RT_TABLE_MAIN),
	U32(ROUTER_ROUTE_METRIC, fib.route_metric, 115),
	U32(ROUTER_MAX_PATHS, rib.max_paths, 64),
	U32(ROUTER_LSP_MTU, core.lsp_mtu, ISIS_LSP_MTU_DEFAULT),
	U32(ROUTER_LSP_LIFETIME, lspset.lsp_lifetime, 1200),
	U32(ROUTER_LSP_REFRESH, lspset.lsp_refresh, 900),
	U32(ROUTER_SPF_INITIAL, topo.spf.initial, 0),
	U32(ROUTER_SPF_SHORT, topo.spf.short_wait, 50),
	U32(ROUTER_SPF_LONG, topo.spf.long_wait, 200),
	U32(ROUTER_SPF_LEARN, topo.spf.learn, 500),
	U32(ROUTER_SPF_HOLDDOWN, topo.spf.holddown, 1000),
	U32(ROUTER_FLOOD_BURST, lsdb.flood_burst, 10),
	U32(ROUTER_FLOOD_INTERVAL, lsdb.flood_interval, 2000),
	U32(ROUTER_AS, te.as, 0),
	U32(ROUTER_TE, te.on, false),
	U32(ROUTER_SR, sr.on, false),
	U32(ROUTER_SRGB_FIRST, sr.srgb.first, 16000),
	U32(ROUTER_SRGB_LAST, sr.srgb.last, 23999),
	U32(ROUTER_SRLB_FIRST, sr.srlb.first, 15000),
	U32(ROUTER_SRLB_LAST, sr.srlb.last, 15999),
	U32(ROUTER_PROXY, proxy.on, false),
	U32(ROUTER_PROXY_PRIORITY, proxy.priority, 64),
	U32(ROUTER_MAX_LSPS, lsdb.max_lsps, 50000),
	U32(ROUTER_MAX_DATABASE, lsdb.max_database, 32 * SZ_1M),
	U32(ROUTER_MAX_ROUTES, rib.max_routes, 500000),
	U32(ROUTER_MAX_ADJACENCIES, circuits.max_adjacencies, 4096),
	U32(ROUTER_MAX_QUEUE, circuits.max_queue, 1024),
	U32(ROUTER_MIN_LIFETIME, lsdb.min_lifetime, 0),
	U32(ROUTER_STARTUP_OVERLOAD, core.startup_overload, 0),
	U32_IN(ROUTER_FIB, PROTOCOL, fib.route_protocol, RTPROT_ISIS),
	U32_IN(ROUTER_FIB, INLINE_NEXTHOPS, rib.inline_nexthops, ISIS_INLINE_OFF),
	BYTES_IN(ROUTER_FIB, SOURCE, circuits.source[ISIS_IPV4], 4),
	BYTES_IN(ROUTER_FIB, SOURCE6, circuits.source[ISIS_IPV6], 16),
	U32_IN(ROUTER_FIB, IPV4_VIA_IPV6, circuits.ipv4_via_ipv6, false),
	U32_IN(ROUTER_REDISTRIBUTE, LIMIT, policy.max_redistributed, 0),
	U32_IN(ROUTER_ATTACHED, MODE, rib.attached, ISIS_ATTACHED_AUTO),
	U32_IN(ROUTER_ATTACHED, USE, rib.use_attached, true),
	U32_IN(ROUTER_MAINTENANCE, SHUTDOWN, core.shutdown, false),
	U32_IN(ROUTER_MAINTENANCE, DRAIN, circuits.drain, false),
	U32_IN(ROUTER_AREA_PROXY, STRICT, proxy.strict, true),
	U32_IN(ROUTER_AREA_PROXY, COPY_OVERLOAD, proxy.copy_overload, true),
	U32_IN(ROUTER_REPAIR, FAST_REROUTE, repair.fast_reroute, ISIS_FRR_OFF),
	U32_IN(ROUTER_REPAIR, PROTECT, repair.protect, ISIS_PROTECT_LINK),
	U32_IN(ROUTER_REPAIR, MICROLOOP_DELAY, repair.microloop_delay, 0),
	{}
};

#undef OBJECT
#define OBJECT struct isis_circuit_config
const struct isis_nl_field isis_interface_fields[] = {
	U32(INTERFACE_TYPE, type, ISIS_INTERFACE_BROADCAST),
	U32(INTERFACE_LEVELS, levels, ISIS_LEVELS_NONE),
	U32(INTERFACE_METRIC, metric, 10),
	U32(INTERFACE_PASSIVE, passive, false),
	U32(INTERFACE_PRIORITY, priority, 64),
	U32(INTERFACE_PADDING, padding, true),
	U32(INTERFACE_HELLO_INTERVAL, hello_interval, 3000),
	U32(INTERFACE_HELLO_MULTIPLIER, hello_multiplier, 10),
	U32(INTERFACE_IPV4, family_on[ISIS_IPV4], true),
	U32(INTERFACE_IPV6, family_on[ISIS_IPV6], true),
	U32(INTERFACE_METRIC_1, level_metric[ISIS_L1], ISIS_INHERIT),
	U32(INTERFACE_METRIC_2, level_metric[ISIS_L2], ISIS_INHERIT),
	U32(INTERFACE_PRIORITY_1, level_priority[ISIS_L1], ISIS_INHERIT),
	U32(INTERFACE_PRIORITY_2, level_priority[ISIS_L2], ISIS_INHERIT),
	U32(INTERFACE_METRIC6, metric6, ISIS_INHERIT),
	U32_IN(INTERFACE_PREFIXES, ADVERTISE, advertise, true),
	U32_IN(INTERFACE_PREFIXES, TAG, tag, 0),
	U32_IN(INTERFACE_BFD, ENABLE, bfd, false),
	U32_IN(INTERFACE_BFD, INTERVAL, bfd_timers.interval, 100000),
	U32_IN(INTERFACE_BFD, MULTIPLIER, bfd_timers.multiplier, 3),
	U32_IN(INTERFACE_MAINTENANCE, DRAIN, drain, false),
	U32_IN(INTERFACE_MAINTENANCE, REVERSE_METRIC, reverse_metric, true),
	{}
};

#undef OBJECT
#define OBJECT struct isis_interas_config
const struct isis_nl_field isis_interas_fields[] = {
	U32(INTERAS_REMOTE_AS, remote_as, 0),
	U32(INTERAS_LEVELS, levels, ISIS_LEVELS_NONE),
	U32(INTERAS_SCOPE, scope, ISIS_SCOPE_AREA),
	U32(INTERAS_METRIC, metric, 10),
	BYTES(INTERAS_REMOTE_ID, remote_id[ISIS_IPV4], 4),
	BYTES(INTERAS_REMOTE_ID6, remote_id[ISIS_IPV6], 16),
	{}
};

static void set_defaults(void *object, size_t size, const struct isis_nl_field *fields)
{
	memset(object, 0, size);
	for (; fields->attr; fields++)
		if (fields->initial)
			*(u32 *)(object + fields->offset) = fields->initial;
}

void isis_config_init(struct isis_config *config, const char *vrf)
{
	set_defaults(config, sizeof(*config), isis_router_fields);
	strscpy(config->core.vrf, vrf, sizeof(config->core.vrf));
	if (*vrf)
		config->fib.table = RT_TABLE_UNSPEC;
}

void isis_circuit_config_init(struct isis_circuit_config *config)
{
	set_defaults(config, sizeof(*config), isis_interface_fields);
}

void isis_interas_config_init(struct isis_interas_config *config)
{
	set_defaults(config, sizeof(*config), isis_interas_fields);
}
