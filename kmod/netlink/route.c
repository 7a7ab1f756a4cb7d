// SPDX-License-Identifier: GPL-2.0
/* The route object. */
#include "netlink/internal.h"

#define CANDIDATES_MAX		64
#define ROUTE_ATTRIBUTES_LEN	(192 + 8 * ISIS_TAGS_MAX + 8 * ISIS_LABEL_STACK_MAX)
#define NEXTHOP_LEN		32

static u64 advertiser(const struct isis_msg *msg, const struct isis_advert *advert)
{
	return advert->fragment ? isis_advert_lsp_id(advert) : msg->router->config.core.system_id;
}

static void put_forwarding(struct isis_msg *msg, const struct isis_fib_route *route)
{
	const struct isis_nexthop *gateway;
	enum isis_fib_state state;
	struct nlattr *nest;
	u32 i, detail;

	for (i = 0; (gateway = isis_hopset_nexthop(isis_fib_route_hops(route), i)); i++) {
		nest = isis_msg_nest(msg, ISIS_A_ROUTE_NEXTHOP);
		isis_msg_u32(msg, ISIS_A_NEXTHOP_IFINDEX, gateway->ifindex);
		isis_msg_put(msg, ISIS_A_NEXTHOP_GATEWAY, gateway->addr,
			     isis_family_bytes(gateway->family));
		isis_msg_nest_end(msg, nest);
	}
	state = isis_fib_route_state(route, &detail);
	isis_msg_u32(msg, ISIS_A_ROUTE_FIB_STATE, state);
	if (state == ISIS_FIB_REFUSED)
		isis_msg_u32(msg, ISIS_A_ROUTE_FIB_ERROR, detail);
	else if (state == ISIS_FIB_INSTALLED && detail)
		isis_msg_u32(msg, ISIS_A_ROUTE_GROUP_ID, detail);
}

static void put_tags(struct isis_msg *msg, const struct isis_advert *advert)
{
	u32 tags[ISIS_TAGS_MAX], count = isis_advert_tags(msg->router->rib, advert, tags), i;

	for (i = 0; i < count; i++)
		isis_msg_u32(msg, ISIS_A_ROUTE_TAG, tags[i]);
}

static void put_route(struct isis_msg *msg, const struct isis_route *route,
		      const struct isis_choice *best)
{
	isis_msg_prefix(msg, ISIS_A_ROUTE_PREFIX, &route->fib.prefix);
	isis_msg_u32(msg, ISIS_A_ROUTE_SOURCE, best->advert->source);
	isis_msg_u32(msg, ISIS_A_ROUTE_LEVELS, best->advert->levels);
	if (best->class)
		isis_msg_u32(msg, ISIS_A_ROUTE_CLASS, best->class);
	isis_msg_u32(msg, ISIS_A_ROUTE_METRIC, best->metric);
	isis_msg_u32(msg, ISIS_A_ROUTE_FLAGS, best->advert->flags);
	isis_msg_id(msg, ISIS_A_ROUTE_ADVERTISER, ISIS_SYSTEM_ID_LEN,
		    advertiser(msg, best->advert));
	put_tags(msg, best->advert);
	put_forwarding(msg, &route->fib);
	isis_msg_route_backup(msg, best);
}

static void put_candidate(struct isis_msg *msg, const struct isis_choice *choice)
{
	struct nlattr *nest = isis_msg_nest(msg, ISIS_A_ROUTE_CANDIDATE);
	const struct isis_advert *advert = choice->advert;

	isis_msg_u32(msg, ISIS_A_CANDIDATE_SOURCE, advert->source);
	isis_msg_id(msg, ISIS_A_CANDIDATE_ADVERTISER, ISIS_SYSTEM_ID_LEN, advertiser(msg, advert));
	isis_msg_u32(msg, ISIS_A_CANDIDATE_LEVELS, advert->levels);
	if (choice->class)
		isis_msg_u32(msg, ISIS_A_CANDIDATE_CLASS, choice->class);
	isis_msg_u32(msg, ISIS_A_CANDIDATE_PREFIX_METRIC, advert->metric);
	if (choice->verdict != ISIS_VERDICT_UNREACHABLE) {
		isis_msg_u32(msg, ISIS_A_CANDIDATE_METRIC, choice->metric);
		isis_msg_u32(msg, ISIS_A_CANDIDATE_DISTANCE, choice->distance);
	}
	isis_msg_u32(msg, ISIS_A_CANDIDATE_FLAGS, advert->flags);
	isis_msg_u32(msg, ISIS_A_CANDIDATE_VERDICT, choice->verdict);
	isis_msg_nest_end(msg, nest);
}

/* Returns @count, with the winners or the losers added. */
static u32 put_candidates(struct isis_msg *msg, const struct isis_route *route,
			  const struct isis_choice *best, bool winners, u32 count)
{
	const struct isis_advert *advert;
	struct isis_choice choice;
	bool won;

	hlist_for_each_entry(advert, &route->adverts, link) {
		/* A circuit's prefix is also there as that of a mere device. */
		if (!advert->levels && advert != best->advert)
			continue;
		choice = isis_route_judge(msg->router->rib, advert, best);
		won = choice.verdict == ISIS_VERDICT_BEST;
		if (won == winners && count++ < CANDIDATES_MAX)
			put_candidate(msg, &choice);
	}
	return count;
}

static struct isis_route *longest_match(const struct isis_rib *rib, enum isis_family family,
					const void *address, struct isis_choice *best)
{
	struct isis_prefix prefix;
	struct isis_route *route;
	int len;

	for (len = isis_family_bits(family); len >= 0; len--) {
		isis_prefix_set(&prefix, family, address, len);
		route = isis_rib_find(rib, &prefix);
		if (route && isis_route_best(rib, route, best))
			return route;
	}
	return NULL;
}

int isis_nl_route_get(struct isis_router *router, struct genl_info *info)
{
	const struct nlattr *address = info->attrs[ISIS_A_ROUTE_PREFIX];
	struct isis_choice best;
	struct isis_route *route;
	struct isis_msg msg;
	int family, err;
	u32 count;

	if (GENL_REQ_ATTR_CHECK(info, ISIS_A_ROUTE_PREFIX))
		return isis_refuse(info->extack, -EINVAL, "The address is missing");
	family = isis_nl_read_family(address, info->extack);
	if (family < 0)
		return family;
	route = longest_match(router->rib, family, nla_data(address), &best);
	if (!route)
		return isis_refuse(info->extack, -ENETUNREACH,
				   "IS-IS has no route to that address");

	err = isis_reply_begin(&msg, router, info);
	if (err)
		return err;
	put_route(&msg, route, &best);
	count = put_candidates(&msg, route, &best, true, 0);
	count = put_candidates(&msg, route, &best, false, count);
	isis_msg_u32(&msg, ISIS_A_ROUTE_CANDIDATES, count);
	return isis_reply_end(&msg, info);
}

/* The prefix of a device that is no circuit is no business of IS-IS. */
static bool is_shown(const struct isis_rib *rib, const struct isis_route *route,
		     struct isis_choice *best)
{
	return isis_route_best(rib, route, best) && best->advert->levels;
}

bool isis_nl_route_dump(struct isis_dump *dump)
{
	const struct isis_rib *rib = dump->msg.router->rib;
	const struct isis_route *route;
	struct isis_choice best;

	for (route = isis_rib_seek(rib, &dump->position->prefix); route;
	     route = isis_route_next(route)) {
		if (!is_shown(rib, route, &best))
			continue;
		dump->position->prefix = route->fib.prefix;
		put_route(isis_dump_begin(dump), route, &best);
		if (!isis_dump_end(dump))
			return false;
	}
	return true;
}

bool isis_routes_have_listeners(const struct isis_router *router)
{
	return isis_event_wanted(router, ISIS_NL_GROUP_ROUTE);
}

void isis_notify_routes_missed(const struct isis_router *router)
{
	isis_events_missed(router, ISIS_NL_GROUP_ROUTE);
}

bool isis_notify_route(struct isis_router *router, const struct isis_route *route)
{
	struct isis_choice best;
	struct isis_msg msg;
	u32 paths = 0;
	bool shown;

	if (!isis_routes_have_listeners(router))
		return false;
	shown = is_shown(router->rib, route, &best);
	while (isis_hopset_nexthop(isis_fib_route_hops(&route->fib), paths))
		paths++;
	if (!isis_event_begin(&msg, router, ISIS_NL_GROUP_ROUTE,
			      shown ? ISIS_CMD_ROUTE_NTF : ISIS_CMD_ROUTE_DEL_NTF,
			      ROUTE_ATTRIBUTES_LEN + paths * NEXTHOP_LEN))
		return false;
	if (shown)
		put_route(&msg, route, &best);
	else
		isis_msg_prefix(&msg, ISIS_A_ROUTE_PREFIX, &route->fib.prefix);
	isis_event_end(&msg, ISIS_NL_GROUP_ROUTE);
	isis_outbox_await_fib(router);
	/* A route's event has waited for the FIB already. */
	return isis_outbox_flush(router);
}

void isis_notify_fib(struct isis_router *router)
{
	struct isis_msg msg;

	if (!isis_event_begin(&msg, router, ISIS_NL_GROUP_ROUTE, ISIS_CMD_FIB_NTF,
			      nla_total_size(sizeof(u32))))
		return;
	isis_msg_u32(&msg, ISIS_A_ROUTER_ROUTES, isis_fib_route_count(router->fib));
	isis_event_end(&msg, ISIS_NL_GROUP_ROUTE);
	isis_outbox_flush(router);
}
