// SPDX-License-Identifier: GPL-2.0
/* The router object. */
#include <linux/ctype.h>

#include "netlink/internal.h"
#include "router/namespace.h"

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
					    "A router can have at most three area addresses");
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

	if (config->core.vrf[0] && attrs[ISIS_A_ROUTER_TABLE]) {
		NL_SET_ERR_MSG_ATTR(extack, attrs[ISIS_A_ROUTER_TABLE],
				    "A router in a VRF uses the table of that VRF");
		return -EINVAL;
	}
	isis_nl_read_fields(attrs, isis_router_fields, config);
	isis_nl_read_system_id(attrs[ISIS_A_ROUTER_SYSTEM_ID], &config->core.system_id);
	isis_nl_read_system_id(attrs[ISIS_A_ROUTER_PROXY_SYSTEM_ID],
			       &config->proxy.offer.system_id);
	return read_areas(info, &config->core.areas) ?:
	       read_hostname(attrs[ISIS_A_ROUTER_HOSTNAME], config->origin.hostname, extack) ?:
	       read_hostname(attrs[ISIS_A_ROUTER_PROXY_HOSTNAME], config->proxy.hostname, extack) ?:
	       read_area_sid(info, &config->proxy.offer.sid) ?: isis_config_check(config, extack);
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
	       isis_namespace_add_router(net, &config, info->attrs[ISIS_A_ROUTER_RESUME],
					 info->extack);
}

int isis_nl_router_set(struct isis_router *router, struct genl_info *info)
{
	struct isis_config config = router->settings;

	if (isis_nl_replaces(info))
		isis_config_init(&config, router->config.core.vrf);
	if (config.core.vrf[0])
		config.fib.table = router->config.fib.table;
	return read_config(info, &config) ?:
	       isis_router_configure(router, &config, isis_nl_forces(info), info->extack);
}

int isis_nl_router_del(struct isis_router *router, struct genl_info *info)
{
	isis_namespace_remove_router(router);
	return 0;
}

int isis_nl_router_clear_counters(struct isis_router *router, struct genl_info *info)
{
	isis_router_clear_counters(router);
	return 0;
}

void isis_msg_router_config(struct isis_msg *msg, const struct isis_config *config)
{
	const struct isis_area_proxy *offer = &config->proxy.offer;

	isis_msg_id(msg, ISIS_A_ROUTER_SYSTEM_ID, ISIS_SYSTEM_ID_LEN, config->core.system_id);
	isis_msg_areas(msg, ISIS_A_ROUTER_AREA, &config->core.areas);
	isis_msg_string(msg, ISIS_A_ROUTER_HOSTNAME, config->origin.hostname);
	isis_msg_fields(msg, isis_router_fields, config, 0);
	isis_msg_id(msg, ISIS_A_ROUTER_PROXY_SYSTEM_ID, ISIS_SYSTEM_ID_LEN, offer->system_id);
	isis_msg_string(msg, ISIS_A_ROUTER_PROXY_HOSTNAME, config->proxy.hostname);
	if (offer->sid.present) {
		isis_msg_prefix(msg, ISIS_A_ROUTER_AREA_SID_PREFIX, &offer->sid.prefix);
		isis_msg_u32(msg, ISIS_A_ROUTER_AREA_SID_INDEX, offer->sid.index);
	}
}

static void put_status(struct isis_msg *msg, const struct isis_router *router)
{
	struct nlattr *nest = isis_msg_nest(msg, ISIS_A_ROUTER_STATUS);
	const struct isis_status *status = &router->core.status;
	const struct isis_circuit *circuit;
	u32 interfaces = 0, up = 0;
	u8 id[16];
	int family;

	list_for_each_entry(circuit, &router->circuits->list, list) {
		interfaces++;
		up += isis_circuit_adjacencies_up(circuit);
	}
	isis_msg_age(msg, ISIS_A_STATUS_UPTIME, status->created);
	isis_msg_u32(msg, ISIS_A_STATUS_RESTART, status->restart);
	isis_msg_u32(msg, ISIS_A_STATUS_INTERFACES, interfaces);
	isis_msg_u32(msg, ISIS_A_STATUS_ADJACENCIES, up);
	for (family = 0; family < ISIS_FAMILIES; family++)
		if (isis_router_id(router->circuits, family, id))
			isis_msg_put(msg, ISIS_A_STATUS_ROUTER_ID + family, id,
				     isis_family_bytes(family));
	if (status->over_limit)
		isis_msg_string(msg, ISIS_A_STATUS_LIMIT, status->limit);
	if (status->deleter[0]) {
		isis_msg_string(msg, ISIS_A_STATUS_DELETER, status->deleter);
		isis_msg_age(msg, ISIS_A_STATUS_DELETER_AGE, status->deleted_at);
	}
	isis_msg_nest_end(msg, nest);
}

static void put_coverage(struct isis_msg *msg)
{
	u32 routes, protected;

	isis_fib_coverage(msg->router->fib, &routes, &protected);
	isis_msg_u32(msg, ISIS_A_ROUTER_PROTECTABLE, routes);
	isis_msg_u32(msg, ISIS_A_ROUTER_PROTECTED, protected);
}

static void put_router(struct isis_msg *msg, const struct isis_router *router)
{
	const struct isis_run *run;
	struct nlattr *nest;
	u32 i;

	isis_msg_router_config(msg, &router->settings);
	isis_msg_u32(msg, ISIS_A_ROUTER_FLAGS, isis_router_flags(router));
	isis_msg_u32(msg, ISIS_A_ROUTER_SPF_STATE,
		     isis_backoff_state(&router->topo->backoff, router->core.loop.now));
	isis_msg_u32(msg, ISIS_A_ROUTER_LSPS,
		     router->lsdb[ISIS_L1]->count + router->lsdb[ISIS_L2]->count);
	isis_msg_u32(msg, ISIS_A_ROUTER_ROUTES, isis_fib_route_count(router->fib));
	isis_msg_u32(msg, ISIS_A_ROUTER_OMITTED, isis_origin_omitted(router->origin));
	if (router->config.fib.backups)
		put_coverage(msg);
	put_status(msg, router);

	nest = isis_msg_nest(msg, ISIS_A_ROUTER_COUNTERS);
	for (i = 1; i < __ISIS_COUNTER_MAX; i++)
		isis_msg_u64(msg, i, router->core.counters[i]);
	isis_msg_nest_end(msg, nest);
	for (i = 0; (run = isis_rib_run(router->rib, i)); i++)
		isis_msg_run(msg, ISIS_A_ROUTER_RUN, run);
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
