// SPDX-License-Identifier: GPL-2.0
/* The commands of a restart. A saved record is as hostile as any request, and any PDU in it too. */
#include <linux/rtnetlink.h>

#include "netlink/internal.h"
#include "router/namespace.h"

#define HOLD_DEFAULT_S 120

static u32 get_u32(const struct genl_info *info, int attr)
{
	return info->attrs[attr] ? nla_get_u32(info->attrs[attr]) : 0;
}

static u64 get_id(const struct genl_info *info, int attr)
{
	u64 id = 0;

	isis_nl_read_system_id(info->attrs[attr], &id);
	return id;
}

static struct isis_cursor get_bytes(const struct genl_info *info, int attr)
{
	const struct nlattr *found = info->attrs[attr];

	return found ? isis_cursor_of(nla_data(found), nla_len(found)) : isis_cursor_of(NULL, 0);
}

int isis_nl_restart_announce(struct isis_router *router, struct genl_info *info)
{
	u32 hold_s = get_u32(info, ISIS_A_RESTART_HOLD_TIME) ?: HOLD_DEFAULT_S;
	struct isis_msg msg;
	int err;

	if (router->core.status.restart > ISIS_RESTART_ANNOUNCED)
		return isis_refuse(info->extack, -EBUSY,
				   "The router has not finished its last restart");
	err = isis_reply_begin(&msg, router, info);
	if (err)
		return err;
	isis_msg_u32(&msg, ISIS_A_RESTART_HOLD_TIME, isis_restart_announce(router, hold_s));
	isis_msg_flag(&msg, ISIS_A_RESTART_READY, router->restarter.ready);
	return isis_reply_end(&msg, info);
}

int isis_nl_restart_abort(struct isis_router *router, struct genl_info *info)
{
	if (router->core.status.restart == ISIS_RESTART_ANNOUNCED)
		isis_restart_abort(router);
	return 0;
}

int isis_nl_restart_leave(struct isis_router *router, struct genl_info *info)
{
	struct isis_core *core = &router->core;
	bool announced;

	isis_loop_lock(&core->loop);
	announced = core->status.restart == ISIS_RESTART_ANNOUNCED;
	if (announced) {
		isis_log(core, "restart: stopped, and left %u routes in the FIB",
			 isis_fib_route_count(router->fib));
		core->status.restart = ISIS_RESTART_LEAVING;
		isis_loop_stop(&core->loop);
	}
	isis_loop_unlock(&core->loop);
	if (!announced)
		return isis_refuse(info->extack, -EINVAL, "The router has not announced a restart");
	isis_namespace_remove_router(router);
	return 0;
}

static int check_loading(const struct isis_router *router, struct genl_info *info)
{
	if (router->core.status.restart == ISIS_RESTART_LOADING)
		return 0;
	return isis_refuse(info->extack, -EINVAL, "The router is not waiting for a saved state");
}

int isis_nl_restart_resume(struct isis_router *router, struct genl_info *info)
{
	int err = check_loading(router, info);

	if (!err)
		isis_restart_resume(router);
	return err;
}

static int load_routes(struct isis_router *router, struct genl_info *info)
{
	struct isis_footprint left = {
		get_u32(info, ISIS_A_SAVED_TABLE), get_u32(info, ISIS_A_SAVED_METRIC),
		get_u32(info, ISIS_A_SAVED_PROTOCOL),
	};
	int i;

	if (!left.protocol || (left.table == RT_TABLE_LOCAL && !router->config.core.vrf[0]))
		return -EINVAL;
	for (i = 0; i < ARRAY_SIZE(left.labels) && !router->config.core.vrf[0]; i++) {
		left.labels[i].first = get_u32(info, ISIS_A_SAVED_SRGB_FIRST + 2 * i);
		left.labels[i].last = get_u32(info, ISIS_A_SAVED_SRGB_LAST + 2 * i);
	}
	isis_takeover_expect(router->fib, &left);
	return 0;
}

static int load_router(struct isis_router *router, struct genl_info *info)
{
	if (get_id(info, ISIS_A_SAVED_SYSTEM_ID) != router->config.core.system_id)
		return -ESTALE;
	router->restarter.same_identity = true;
	router->restarter.has_database = !info->attrs[ISIS_A_SAVED_PARTIAL];
	isis_status_restore(&router->core, get_u32(info, ISIS_A_SAVED_AGE),
			    info->attrs[ISIS_A_SAVED_STARTING]);
	isis_circuits_reread_addresses(router->circuits);
	return 0;
}

static int load_proxy(struct isis_router *router, struct genl_info *info)
{
	struct isis_election saved = {
		.state = get_u32(info, ISIS_A_SAVED_ELECTION),
		.offering = info->attrs[ISIS_A_SAVED_OFFERING],
		.leader = get_id(info, ISIS_A_SAVED_LEADER),
		.source = get_id(info, ISIS_A_SAVED_SOURCE),
	};

	if (!isis_area_proxy_find(get_bytes(info, ISIS_A_SAVED_OFFER), &saved.in_use) ||
	    saved.in_use.system_id == router->config.core.system_id)
		return -EINVAL;
	if (!router->config.proxy.on)
		return -ESTALE;
	isis_proxy_restore(router->proxy, &saved);
	return 0;
}

static int load_lsp(struct isis_router *router, struct genl_info *info)
{
	u32 elapsed = get_u32(info, ISIS_A_SAVED_ELAPSED);
	struct isis_pdu pdu;
	u16 *lifetime = &pdu.lsp.entry.lifetime;

	if (isis_pdu_parse(get_bytes(info, ISIS_A_SAVED_PDU), &pdu) || pdu.kind != ISIS_PDU_LSP) {
		router->restarter.has_database = false;
		return -EINVAL;
	}
	/* If it was refreshed meanwhile, a neighbour has that version. */
	if (!isis_runs(&router->core, pdu.level) ||
	    elapsed >= (*lifetime ?: ISIS_ZERO_AGE_LIFETIME)) {
		router->restarter.has_database &= !*lifetime ||
			!isis_runs(&router->core, pdu.level);
		return -ESTALE;
	}
	if (*lifetime)
		*lifetime -= elapsed;
	if (isis_lsdb_restore(router->lsdb[pdu.level], &pdu, get_u32(info, ISIS_A_SAVED_FILTER)))
		return 0;
	router->restarter.has_database = false;
	return -ENOMEM;
}

static int load_layout(struct isis_router *router, struct genl_info *info)
{
	u32 level = get_u32(info, ISIS_A_SAVED_LEVEL);
	const struct nlattr *attr;
	int left, err = level ? 0 : -EINVAL;

	nlmsg_for_each_attr(attr, info->nlhdr, GENL_HDRLEN, left)
		if (!err && nla_type(attr) == ISIS_A_SAVED_ENTRY)
			err = isis_layout_add(&router->own[level - 1],
					      get_u32(info, ISIS_A_SAVED_FRAGMENT),
					      isis_cursor_of(nla_data(attr), nla_len(attr)));
	return err;
}

static struct isis_circuit *named_circuit(struct isis_router *router, struct genl_info *info)
{
	const struct nlattr *name = info->attrs[ISIS_A_SAVED_NAME];

	return name ? isis_circuit_find(router->circuits, nla_data(name)) : NULL;
}

static int load_interface(struct isis_router *router, struct genl_info *info)
{
	struct isis_circuit *circuit = named_circuit(router, info);
	struct isis_cursor snpa = get_bytes(info, ISIS_A_SAVED_SNPA);
	struct isis_saved_circuit saved = {
		.id = get_u32(info, ISIS_A_SAVED_CIRCUIT_ID),
		.pseudonode = get_u32(info, ISIS_A_SAVED_PSEUDONODE),
		.system_id = get_id(info, ISIS_A_SAVED_SYSTEM_ID),
		.last_heard = get_id(info, ISIS_A_SAVED_LAST_HEARD),
		.lan = info->attrs[ISIS_A_SAVED_LAN],
		.drained = info->attrs[ISIS_A_SAVED_DRAINED],
	};

	if (!saved.id || !isis_cursor_bytes(&snpa, saved.snpa, sizeof(saved.snpa)))
		return -EINVAL;
	return circuit && isis_circuit_restore(circuit, &saved) ? 0 : -ESTALE;
}

static int load_neighbor(struct isis_router *router, struct genl_info *info)
{
	struct isis_circuit *circuit = named_circuit(router, info);
	struct isis_cursor bytes = get_bytes(info, ISIS_A_SAVED_SNPA);
	struct isis_saved_adj saved = {
		.hello = get_bytes(info, ISIS_A_SAVED_PDU),
		.age = get_u32(info, ISIS_A_SAVED_AGE),
		.bfd_blocked = get_u32(info, ISIS_A_SAVED_BLOCKED),
	};
	struct isis_adj *adj;
	int family;

	if (!isis_cursor_bytes(&bytes, saved.snpa, sizeof(saved.snpa)))
		return -EINVAL;
	for (family = 0; family < ISIS_FAMILIES; family++) {
		bytes = get_bytes(info, ISIS_A_SAVED_BFD4 + family);
		if (bytes.left && !isis_bfd_parse(bytes, bytes.left, &saved.bfd[family]))
			return -EINVAL;
	}
	if (circuit && circuit->state == ISIS_INTERFACE_UP && circuit->awaits_addresses)
		return -EAGAIN;
	adj = circuit ? isis_adj_restore(circuit, &saved) : NULL;
	if (!adj)
		return -ESTALE;
	for (family = 0; family < ISIS_FAMILIES; family++)
		isis_sr_restore_label(router->sr, adj, family,
				      get_u32(info, ISIS_A_SAVED_LABEL4 + family));
	return 0;
}

static int (*const loaders[])(struct isis_router *router, struct genl_info *info) = {
	[ISIS_SAVED_ROUTES] = load_routes,
	[ISIS_SAVED_ROUTER] = load_router,
	[ISIS_SAVED_PROXY] = load_proxy,
	[ISIS_SAVED_LSP] = load_lsp,
	[ISIS_SAVED_LAYOUT] = load_layout,
	[ISIS_SAVED_INTERFACE] = load_interface,
	[ISIS_SAVED_NEIGHBOR] = load_neighbor,
};

static int load(struct isis_router *router, struct genl_info *info, enum isis_saved_kind kind)
{
	int err = check_loading(router, info);

	if (err)
		return err;
	err = kind > ISIS_SAVED_ROUTER && !router->restarter.same_identity ?
	      -ESTALE : loaders[kind](router, info);
	if (err == -EINVAL)
		NL_SET_ERR_MSG(info->extack, "The saved record is malformed");
	else if (err == -ESTALE)
		NL_SET_ERR_MSG(info->extack, "The saved record no longer applies");
	else if (err == -EAGAIN)
		NL_SET_ERR_MSG(info->extack, "The interface's addresses are yet to be read");
	return err;
}

/* Only an interface needs RTNL, which thousands of LSPs should not wait for. */
int isis_nl_restart_load(struct isis_router *router, struct genl_info *info)
{
	enum isis_saved_kind kind = get_u32(info, ISIS_A_SAVED_KIND);
	struct isis_loop *loop = &router->core.loop;
	int err;

	if (GENL_REQ_ATTR_CHECK(info, ISIS_A_SAVED_KIND))
		return isis_refuse(info->extack, -EINVAL, "The record's kind is missing");
	if (kind == ISIS_SAVED_INTERFACE) {
		rtnl_lock();
		isis_loop_lock_under_rtnl(loop);
	} else {
		isis_loop_lock(loop);
	}
	err = load(router, info, kind);
	isis_loop_unlock(loop);
	if (kind == ISIS_SAVED_INTERFACE)
		rtnl_unlock();
	return err;
}
