// SPDX-License-Identifier: GPL-2.0
/* The state of Area Proxy. */
#include "netlink/internal.h"

#define NOT_READY_MAX	256
#define BOUNDARIES_MAX	512
#define PROBLEMS_MAX	60

struct listing {
	struct isis_msg *msg;
	u32 count;
};

static u32 roles(const struct isis_router *router)
{
	u32 roles = ISIS_PROXY_INSIDE;

	if (isis_circuits_have_boundary(router->circuits))
		roles |= ISIS_PROXY_EDGE;
	if (router->config.proxy.offer.system_id)
		roles |= ISIS_PROXY_CANDIDATE;
	if (router->proxy->election.leader == router->config.core.system_id)
		roles |= ISIS_PROXY_LEADER;
	return roles;
}

static void put_system_id(struct isis_msg *msg, int attr, u64 id)
{
	if (id)
		isis_msg_id(msg, attr, ISIS_SYSTEM_ID_LEN, id);
}

static void put_members(struct isis_msg *msg, const struct isis_router *router)
{
	u32 not_ready = 0, boundaries = 0;
	const struct isis_circuit *circuit;
	struct isis_area_proxy offer;

	isis_for_each_member(router->proxy)
		if (!isis_proxy_offer_of(router->proxy, member->id, &offer) &&
		    not_ready++ < NOT_READY_MAX)
			put_system_id(msg, ISIS_A_PROXY_NOT_READY, member->id);
	isis_msg_u32(msg, ISIS_A_PROXY_INSIDE_ROUTERS, router->proxy->survey.member_count);
	list_for_each_entry(circuit, &router->circuits->list, list)
		if (isis_circuit_is_boundary(circuit) && boundaries++ < BOUNDARIES_MAX)
			isis_msg_string(msg, ISIS_A_PROXY_BOUNDARY, circuit->config.name);
}

static void put_problem(enum isis_proxy_problem problem, u64 system_id, const char *interface,
			void *data)
{
	struct listing *listing = data;
	struct isis_msg *msg = listing->msg;
	struct nlattr *nest;

	if (listing->count++ >= PROBLEMS_MAX)
		return;
	nest = isis_msg_nest(msg, ISIS_A_PROXY_PROBLEM);
	isis_msg_u32(msg, ISIS_A_PROBLEM_KIND, problem);
	put_system_id(msg, ISIS_A_PROBLEM_SYSTEM_ID, system_id);
	if (interface)
		isis_msg_string(msg, ISIS_A_PROBLEM_IFNAME, interface);
	isis_msg_nest_end(msg, nest);
}

int isis_nl_proxy_get(struct isis_router *router, struct genl_info *info)
{
	const struct isis_proxy *proxy = router->proxy;
	struct isis_msg msg;
	int err = isis_reply_begin(&msg, router, info);
	u32 i;

	if (err)
		return err;
	isis_msg_u32(&msg, ISIS_A_PROXY_ROLES, router->config.proxy.on ? roles(router) : 0);
	put_system_id(&msg, ISIS_A_PROXY_LEADER, proxy->election.leader);
	put_system_id(&msg, ISIS_A_PROXY_SYSTEM_ID, proxy->in_use.system_id);
	for (i = 0; i < proxy->conflict_count; i++)
		put_system_id(&msg, ISIS_A_PROXY_CONFLICTING_ID, proxy->conflicts[i]);
	isis_msg_u32(&msg, ISIS_A_PROXY_SRGB_MISMATCH, proxy->srgb_mismatch);
	if (router->config.proxy.on) {
		put_members(&msg, router);
		isis_proxy_visit_problems(proxy, put_problem, &(struct listing){ &msg });
	}
	return isis_reply_end(&msg, info);
}
