// SPDX-License-Identifier: GPL-2.0
/* The router object. */
#include <linux/ctype.h>

#include "lsdb/port.h"
#include "namespace.h"
#include "netlink/internal.h"
#include "origin/origin.h"
#include "wire/sr.h"

#define SETTING(attr, member) { ISIS_A_ROUTER_##attr, offsetof(struct isis_config, member) }

static ISIS_POLICY_RANGE lifetime = { .min = 2, .max = U16_MAX };
static ISIS_POLICY_RANGE refresh = { .min = 1, .max = U16_MAX - 1 };
static ISIS_POLICY_RANGE spf_delay = { .max = 600 * MSEC_PER_SEC };
static ISIS_POLICY_RANGE flood_burst = { .min = 1, .max = U16_MAX };
static ISIS_POLICY_RANGE flood_interval = { .max = USEC_PER_SEC };
static ISIS_POLICY_RANGE startup = { .max = 24 * 60 * 60 };
static ISIS_POLICY_RANGE limit = { .min = 1, .max = S32_MAX };
static ISIS_POLICY_RANGE label = { .min = ISIS_LABEL_MIN, .max = ISIS_LABEL_MAX };

const struct nla_policy isis_router_policy[] = {
	[ISIS_A_ROUTER_SYSTEM_ID] = NLA_POLICY_EXACT_LEN(ISIS_SYSTEM_ID_LEN),
	[ISIS_A_ROUTER_AREA] = NLA_POLICY_RANGE(NLA_BINARY, 1, ISIS_AREA_MAX_LEN),
	[ISIS_A_ROUTER_LEVELS] = NLA_POLICY_RANGE(NLA_U32, ISIS_LEVELS_1, ISIS_LEVELS_1_2),
	[ISIS_A_ROUTER_HOSTNAME] = { .type = NLA_NUL_STRING, .len = ISIS_HOSTNAME_MAX_LEN },
	[ISIS_A_ROUTER_METRIC_STYLE] = NLA_POLICY_MAX(NLA_U32, ISIS_METRIC_TRANSITION),
	[ISIS_A_ROUTER_MULTI_TOPOLOGY] = ISIS_NL_BOOL,
	[ISIS_A_ROUTER_OVERLOAD] = ISIS_NL_BOOL,
	[ISIS_A_ROUTER_ROUTER_ID] = NLA_POLICY_EXACT_LEN(sizeof(__be32)),
	[ISIS_A_ROUTER_ROUTER_ID6] = NLA_POLICY_EXACT_LEN(sizeof(struct in6_addr)),
	[ISIS_A_ROUTER_TABLE] = NLA_POLICY_FULL_RANGE(NLA_U32, &isis_range_positive),
	[ISIS_A_ROUTER_ROUTE_METRIC] = NLA_POLICY_FULL_RANGE(NLA_U32, &isis_range_positive),
	[ISIS_A_ROUTER_MAX_PATHS] = NLA_POLICY_RANGE(NLA_U32, 1, ISIS_MAX_PATHS),
	[ISIS_A_ROUTER_LSP_MTU] = NLA_POLICY_RANGE(NLA_U32, ISIS_LSP_MTU_MIN, ISIS_LSP_MTU_MAX),
	[ISIS_A_ROUTER_LSP_LIFETIME] = NLA_POLICY_FULL_RANGE(NLA_U32, &lifetime),
	[ISIS_A_ROUTER_LSP_REFRESH] = NLA_POLICY_FULL_RANGE(NLA_U32, &refresh),
	[ISIS_A_ROUTER_SPF_INITIAL] = NLA_POLICY_FULL_RANGE(NLA_U32, &spf_delay),
	[ISIS_A_ROUTER_SPF_SHORT] = NLA_POLICY_FULL_RANGE(NLA_U32, &spf_delay),
	[ISIS_A_ROUTER_SPF_LONG] = NLA_POLICY_FULL_RANGE(NLA_U32, &spf_delay),
	[ISIS_A_ROUTER_SPF_LEARN] = NLA_POLICY_FULL_RANGE(NLA_U32, &spf_delay),
	[ISIS_A_ROUTER_SPF_HOLDDOWN] = NLA_POLICY_FULL_RANGE(NLA_U32, &spf_delay),
	[ISIS_A_ROUTER_FLOOD_BURST] = NLA_POLICY_FULL_RANGE(NLA_U32, &flood_burst),
	[ISIS_A_ROUTER_FLOOD_INTERVAL] = NLA_POLICY_FULL_RANGE(NLA_U32, &flood_interval),
	[ISIS_A_ROUTER_AS] = { .type = NLA_U32 },
	[ISIS_A_ROUTER_TE] = ISIS_NL_BOOL,
	[ISIS_A_ROUTER_SR] = ISIS_NL_BOOL,
	[ISIS_A_ROUTER_SRGB_FIRST] = NLA_POLICY_FULL_RANGE(NLA_U32, &label),
	[ISIS_A_ROUTER_SRGB_LAST] = NLA_POLICY_FULL_RANGE(NLA_U32, &label),
	[ISIS_A_ROUTER_SRLB_FIRST] = NLA_POLICY_FULL_RANGE(NLA_U32, &label),
	[ISIS_A_ROUTER_SRLB_LAST] = NLA_POLICY_FULL_RANGE(NLA_U32, &label),
	[ISIS_A_ROUTER_PROXY] = ISIS_NL_BOOL,
	[ISIS_A_ROUTER_PROXY_SYSTEM_ID] = NLA_POLICY_EXACT_LEN(ISIS_SYSTEM_ID_LEN),
	[ISIS_A_ROUTER_PROXY_HOSTNAME] = { .type = NLA_NUL_STRING, .len = ISIS_HOSTNAME_MAX_LEN },
	[ISIS_A_ROUTER_PROXY_PRIORITY] = NLA_POLICY_MAX(NLA_U32, U8_MAX),
	[ISIS_A_ROUTER_AREA_SID_PREFIX] = NLA_POLICY_MAX(NLA_BINARY, 16),
	[ISIS_A_ROUTER_AREA_SID_PREFIX_LEN] = NLA_POLICY_MAX(NLA_U32, 128),
	[ISIS_A_ROUTER_AREA_SID_INDEX] = { .type = NLA_U32 },
	[ISIS_A_ROUTER_MAX_LSPS] = NLA_POLICY_FULL_RANGE(NLA_U32, &limit),
	[ISIS_A_ROUTER_MAX_DATABASE] = NLA_POLICY_FULL_RANGE(NLA_U32, &limit),
	[ISIS_A_ROUTER_MAX_ROUTES] = NLA_POLICY_FULL_RANGE(NLA_U32, &limit),
	[ISIS_A_ROUTER_MAX_ADJACENCIES] = NLA_POLICY_FULL_RANGE(NLA_U32, &limit),
	[ISIS_A_ROUTER_MAX_QUEUE] = NLA_POLICY_RANGE(NLA_U32, 2 * ISIS_LSPS_PER_PSNP, 16384),
	[ISIS_A_ROUTER_MIN_LIFETIME] = NLA_POLICY_FULL_RANGE(NLA_U32, &isis_range_u16),
	[ISIS_A_ROUTER_STARTUP_OVERLOAD] = NLA_POLICY_FULL_RANGE(NLA_U32, &startup),
	[ISIS_A_ROUTER_ROUTE_PROTOCOL] = NLA_POLICY_RANGE(NLA_U32, RTPROT_STATIC + 1, U8_MAX),
	[ISIS_A_ROUTER_INLINE_NEXTHOPS] = NLA_POLICY_MAX(NLA_U32, ISIS_INLINE_ALL),
	[ISIS_A_ROUTER_SOURCE] = NLA_POLICY_EXACT_LEN(sizeof(__be32)),
	[ISIS_A_ROUTER_SOURCE6] = NLA_POLICY_EXACT_LEN(sizeof(struct in6_addr)),
	[ISIS_A_ROUTER_IPV4_VIA_IPV6] = ISIS_NL_BOOL,
	[ISIS_A_ROUTER_MAX_REDISTRIBUTED] = { .type = NLA_U32 },
	[ISIS_A_ROUTER_ATTACHED] = NLA_POLICY_MAX(NLA_U32, ISIS_ATTACHED_ALWAYS),
	[ISIS_A_ROUTER_USE_ATTACHED] = ISIS_NL_BOOL,
	[ISIS_A_ROUTER_SHUTDOWN] = ISIS_NL_BOOL,
	[ISIS_A_FORCE] = { .type = NLA_FLAG },
	[ISIS_A_REPLACE] = { .type = NLA_FLAG },
	[ISIS_A_VRF] = ISIS_NL_NAME,
};

static const struct isis_nl_field settings[] = {
	SETTING(LEVELS, levels),
	SETTING(METRIC_STYLE, metric_style),
	SETTING(MULTI_TOPOLOGY, multi_topology),
	SETTING(OVERLOAD, overload),
	SETTING(TABLE, table),
	SETTING(ROUTE_METRIC, route_metric),
	SETTING(MAX_PATHS, max_paths),
	SETTING(LSP_MTU, lsp_mtu),
	SETTING(LSP_LIFETIME, lsp_lifetime),
	SETTING(LSP_REFRESH, lsp_refresh),
	SETTING(SPF_INITIAL, spf.initial),
	SETTING(SPF_SHORT, spf.short_wait),
	SETTING(SPF_LONG, spf.long_wait),
	SETTING(SPF_LEARN, spf.learn),
	SETTING(SPF_HOLDDOWN, spf.holddown),
	SETTING(FLOOD_BURST, flood_burst),
	SETTING(FLOOD_INTERVAL, flood_interval),
	SETTING(AS, as),
	SETTING(TE, te),
	SETTING(SR, sr),
	SETTING(SRGB_FIRST, srgb.first),
	SETTING(SRGB_LAST, srgb.last),
	SETTING(SRLB_FIRST, srlb.first),
	SETTING(SRLB_LAST, srlb.last),
	SETTING(PROXY, proxy),
	SETTING(PROXY_PRIORITY, proxy_priority),
	SETTING(MAX_LSPS, max_lsps),
	SETTING(MAX_DATABASE, max_database),
	SETTING(MAX_ROUTES, max_routes),
	SETTING(MAX_ADJACENCIES, max_adjacencies),
	SETTING(MAX_QUEUE, max_queue),
	SETTING(MIN_LIFETIME, min_lifetime),
	SETTING(STARTUP_OVERLOAD, startup_overload),
	SETTING(ROUTE_PROTOCOL, route_protocol),
	SETTING(INLINE_NEXTHOPS, inline_nexthops),
	SETTING(IPV4_VIA_IPV6, ipv4_via_ipv6),
	SETTING(MAX_REDISTRIBUTED, max_redistributed),
	SETTING(ATTACHED, attached),
	SETTING(USE_ATTACHED, use_attached),
	SETTING(SHUTDOWN, shutdown),
	{}
};

static struct isis_cursor attr_bytes(const struct nlattr *attr)
{
	return isis_cursor_of(nla_data(attr), nla_len(attr));
}

static int read_areas(struct genl_info *info, struct isis_areas *areas)
{
	const struct nlattr *attr;
	int left;

	if (!info->attrs[ISIS_A_ROUTER_AREA])
		return 0;
	memset(areas, 0, sizeof(*areas));
	nlmsg_for_each_attr(attr, info->nlhdr, GENL_HDRLEN, left) {
		if (nla_type(attr) == ISIS_A_ROUTER_AREA &&
		    !isis_areas_add(areas, attr_bytes(attr))) {
			NL_SET_ERR_MSG_ATTR(info->extack, attr,
					    "A router can have three area addresses");
			return -E2BIG;
		}
	}
	return 0;
}

/* RFC 5301 3 */
static int read_hostname(const struct nlattr *attr, char *hostname, struct netlink_ext_ack *extack)
{
	const char *c;

	if (!attr)
		return 0;
	nla_strscpy(hostname, attr, ISIS_HOSTNAME_MAX_LEN + 1);
	for (c = hostname; *c; c++) {
		if (!isascii(*c) || !isgraph(*c)) {
			NL_SET_ERR_MSG_ATTR(extack, attr,
					    "A hostname is printable ASCII with no spaces");
			return -EINVAL;
		}
	}
	return 0;
}

static void read_system_id(const struct nlattr *attr, u64 *id)
{
	struct isis_cursor bytes;

	if (!attr)
		return;
	bytes = attr_bytes(attr);
	isis_cursor_id(&bytes, ISIS_SYSTEM_ID_LEN, id);
}

static int read_area_sid(struct genl_info *info, struct isis_area_sid *sid)
{
	const struct nlattr *prefix = info->attrs[ISIS_A_ROUTER_AREA_SID_PREFIX];
	const struct nlattr *len = info->attrs[ISIS_A_ROUTER_AREA_SID_PREFIX_LEN];
	const struct nlattr *index = info->attrs[ISIS_A_ROUTER_AREA_SID_INDEX];

	if (!prefix && !len && !index)
		return 0;
	memset(sid, 0, sizeof(*sid));
	if (prefix && !nla_len(prefix))
		return 0;
	if (!prefix || !len || !index)
		return isis_refuse(info->extack, -EINVAL, "area-sid needs a prefix and an index");
	sid->present = true;
	sid->index = nla_get_u32(index);
	return isis_nl_read_prefix(info, ISIS_A_ROUTER_AREA_SID_PREFIX, &sid->prefix);
}

static int read_config(struct genl_info *info, struct isis_config *config)
{
	struct netlink_ext_ack *extack = info->extack;
	struct nlattr **attrs = info->attrs;
	int family;

	if (config->vrf[0] && attrs[ISIS_A_ROUTER_TABLE]) {
		NL_SET_ERR_MSG_ATTR(extack, attrs[ISIS_A_ROUTER_TABLE],
				    "A router in a VRF uses the table of that VRF");
		return -EINVAL;
	}
	isis_nl_read_fields(attrs, settings, config);
	read_system_id(attrs[ISIS_A_ROUTER_SYSTEM_ID], &config->system_id);
	read_system_id(attrs[ISIS_A_ROUTER_PROXY_SYSTEM_ID], &config->proxy_offer.system_id);
	if (attrs[ISIS_A_ROUTER_ROUTER_ID])
		config->router_id = nla_get_in_addr(attrs[ISIS_A_ROUTER_ROUTER_ID]);
	if (attrs[ISIS_A_ROUTER_ROUTER_ID6])
		config->router_id6 = nla_get_in6_addr(attrs[ISIS_A_ROUTER_ROUTER_ID6]);
	for (family = 0; family < ISIS_FAMILIES; family++)
		if (attrs[ISIS_A_ROUTER_SOURCE + family])
			nla_memcpy(config->source[family], attrs[ISIS_A_ROUTER_SOURCE + family],
				   sizeof(config->source[family]));
	return read_areas(info, &config->areas) ?:
	       read_hostname(attrs[ISIS_A_ROUTER_HOSTNAME], config->hostname, extack) ?:
	       read_hostname(attrs[ISIS_A_ROUTER_PROXY_HOSTNAME], config->proxy_hostname, extack) ?:
	       read_area_sid(info, &config->proxy_offer.sid) ?: isis_config_check(config, extack);
}

int isis_nl_router_add(struct isis_router *router, struct genl_info *info)
{
	const char *vrf = isis_nl_vrf(info->nlhdr);
	struct net *net = genl_info_net(info);
	struct isis_config config;

	if (router && *vrf)
		return isis_refuse(info->extack, -EEXIST, "That vrf has a router already");
	if (router)
		return isis_refuse(info->extack, -EEXIST,
				   "This network namespace has a router already");
	isis_config_init(&config, vrf);
	return (*vrf ? isis_vrf_check(net, vrf, info->extack) : 0) ?: read_config(info, &config) ?:
	       isis_namespace_add_router(net, &config, info->extack);
}

int isis_nl_router_set(struct isis_router *router, struct genl_info *info)
{
	struct isis_config config = router->settings;

	if (isis_nl_replaces(info))
		isis_config_init(&config, router->config.vrf);
	if (config.vrf[0])
		config.table = router->config.table;
	return read_config(info, &config) ?:
	       isis_router_configure(router, &config, isis_nl_forces(info), info->extack);
}

int isis_nl_router_del(struct isis_router *router, struct genl_info *info)
{
	isis_namespace_remove_router(router);
	return 0;
}

void isis_msg_router_config(struct isis_msg *msg, const struct isis_config *config)
{
	const struct isis_area_proxy *offer = &config->proxy_offer;
	int family;

	isis_msg_id(msg, ISIS_A_ROUTER_SYSTEM_ID, ISIS_SYSTEM_ID_LEN, config->system_id);
	isis_msg_areas(msg, ISIS_A_ROUTER_AREA, &config->areas);
	isis_msg_string(msg, ISIS_A_ROUTER_HOSTNAME, config->hostname);
	isis_msg_put(msg, ISIS_A_ROUTER_ROUTER_ID, &config->router_id, sizeof(config->router_id));
	isis_msg_put(msg, ISIS_A_ROUTER_ROUTER_ID6, &config->router_id6,
		     sizeof(config->router_id6));
	for (family = 0; family < ISIS_FAMILIES; family++)
		isis_msg_put(msg, ISIS_A_ROUTER_SOURCE + family, config->source[family],
			     isis_family_bytes(family));
	isis_msg_fields(msg, settings, config, 0);
	isis_msg_id(msg, ISIS_A_ROUTER_PROXY_SYSTEM_ID, ISIS_SYSTEM_ID_LEN, offer->system_id);
	isis_msg_string(msg, ISIS_A_ROUTER_PROXY_HOSTNAME, config->proxy_hostname);
	if (offer->sid.present) {
		isis_msg_prefix(msg, ISIS_A_ROUTER_AREA_SID_PREFIX, &offer->sid.prefix);
		isis_msg_u32(msg, ISIS_A_ROUTER_AREA_SID_INDEX, offer->sid.index);
	}
}

static void put_run(struct isis_msg *msg, const struct isis_run *run)
{
	struct nlattr *nest = isis_msg_nest(msg, ISIS_A_ROUTER_RUN);

	isis_msg_age(msg, ISIS_A_RUN_AGE, run->started);
	isis_msg_u32(msg, ISIS_A_RUN_KIND, run->kind);
	isis_msg_u32(msg, ISIS_A_RUN_CAUSE, run->cause);
	if (run->lsp_id)
		isis_msg_id(msg, ISIS_A_RUN_LSP_ID, ISIS_LSP_ID_LEN, run->lsp_id);
	isis_msg_u32(msg, ISIS_A_RUN_LEVELS, run->levels ?: msg->router->settings.levels);
	isis_msg_u32(msg, ISIS_A_RUN_DURATION, run->duration_us);
	isis_msg_u32(msg, ISIS_A_RUN_ROUTES_CHANGED, run->routes_changed);
	isis_msg_nest_end(msg, nest);
}

static void put_router(struct isis_msg *msg, const struct isis_router *router)
{
	const struct isis_run *run;
	struct nlattr *nest;
	u32 i;

	isis_msg_router_config(msg, &router->settings);
	isis_msg_u32(msg, ISIS_A_ROUTER_FLAGS, isis_router_flags(router));
	isis_msg_u32(msg, ISIS_A_ROUTER_SPF_STATE, isis_rib_spf_state(router->rib));
	isis_msg_u32(msg, ISIS_A_ROUTER_LSPS,
		     router->lsdb[ISIS_L1]->count + router->lsdb[ISIS_L2]->count);
	isis_msg_u32(msg, ISIS_A_ROUTER_ROUTES, isis_fib_route_count(router->fib));
	isis_msg_u32(msg, ISIS_A_ROUTER_OMITTED, isis_origin_omitted(router->origin));

	nest = isis_msg_nest(msg, ISIS_A_ROUTER_COUNTERS);
	for (i = 1; i < __ISIS_COUNTER_MAX; i++)
		isis_msg_u64(msg, i, router->counters[i]);
	isis_msg_nest_end(msg, nest);
	for (i = 0; (run = isis_rib_run(router->rib, i)); i++)
		put_run(msg, run);
}

int isis_nl_router_get(struct isis_router *router, struct genl_info *info)
{
	struct isis_msg msg;
	int err = isis_reply_begin(&msg, router, info);

	if (err)
		return err;
	put_router(&msg, router);
	return isis_reply_end(&msg, info);
}

bool isis_nl_router_dump(struct isis_dump *dump)
{
	put_router(isis_dump_begin(dump), dump->msg.router);
	return isis_dump_end(dump);
}
