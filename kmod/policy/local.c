// SPDX-License-Identifier: GPL-2.0
/* Prefixes of our own: connected, redistributed and default. Each is an advert in the table. */
#include <linux/rtnetlink.h>

#include "core/memory.h"
#include "policy/internal.h"

struct local {
	struct isis_own_advert own;
	struct list_head list;
	enum isis_local_kind kind;
	u32 round;		/* in which it was last set */
};

static const u8 sources[ISIS_LOCAL_KINDS] = {
	[ISIS_LOCAL_CONNECTED] = ISIS_SOURCE_CONNECTED,
	[ISIS_LOCAL_REDISTRIBUTED_CONNECTED] = ISIS_SOURCE_REDISTRIBUTED,
	[ISIS_LOCAL_DEFAULT] = ISIS_SOURCE_DEFAULT,
	[ISIS_LOCAL_KERNEL] = ISIS_SOURCE_REDISTRIBUTED,
	[ISIS_LOCAL_SUMMARY] = ISIS_SOURCE_SUMMARY,
	[ISIS_LOCAL_PROXY_SUMMARY] = ISIS_SOURCE_SUMMARY,
};

static bool is_marked(const struct isis_policy *policy, const struct local *local)
{
	return local->round != policy->local_rounds[local->kind];
}

static struct local *local_find(const struct isis_policy *policy, enum isis_local_kind kind,
				const struct isis_prefix *prefix, u32 levels)
{
	struct isis_route *route = isis_rib_find(policy->rib, prefix);
	struct isis_advert *advert;

	if (!route)
		return NULL;
	hlist_for_each_entry(advert, &route->adverts, link)
		if (!advert->fragment && advert->levels == levels &&
		    container_of(advert, struct local, own.advert)->kind == kind)
			return container_of(advert, struct local, own.advert);
	return NULL;
}

/* It takes the levels, metric, flags and floating of @advert. False without memory. */
bool isis_local_set(struct isis_policy *policy, enum isis_local_kind kind,
		    const struct isis_prefix *prefix, const struct isis_advert *advert, u32 tag)
{
	struct local *local = local_find(policy, kind, prefix, advert->levels);
	struct isis_rib *rib = policy->rib;

	if (local) {
		if (is_marked(policy, local))
			list_move_tail(&local->list, &policy->locals[kind]);
		local->round = policy->local_rounds[kind];
		if (local->own.advert.metric == advert->metric &&
		    local->own.advert.flags == advert->flags &&
		    local->own.advert.floating == advert->floating && local->own.tag == tag)
			return true;
		local->own.advert.metric = advert->metric;
		local->own.advert.flags = advert->flags;
		local->own.advert.floating = advert->floating;
		local->own.tag = tag;
		local->own.advert.route->changed = true;
		isis_rib_advert_changed(rib, &local->own.advert);
		return true;
	}

	local = kzalloc(sizeof(*local), ISIS_GFP);
	if (!local)
		return false;
	local->kind = kind;
	local->round = policy->local_rounds[kind];
	local->own.advert = *advert;
	local->own.advert.source = sources[kind];
	local->own.tag = tag;
	if (!isis_rib_add_advert(rib, prefix, &local->own)) {
		kfree(local);
		return false;
	}
	list_add_tail(&local->list, &policy->locals[kind]);
	return true;
}

static void local_free(struct isis_policy *policy, struct local *local)
{
	isis_rib_del_advert(policy->rib, &local->own);
	list_del(&local->list);
	kfree(local);
}

void isis_local_unset(struct isis_policy *policy, enum isis_local_kind kind,
		      const struct isis_prefix *prefix, u32 levels)
{
	struct local *local = local_find(policy, kind, prefix, levels);

	if (local)
		local_free(policy, local);
}

/* Marks them all. One that is set from now on loses the mark, and goes behind the others. */
static void locals_mark(struct isis_policy *policy, enum isis_local_kind kind)
{
	policy->local_rounds[kind]++;
}

static bool sweep_one(struct isis_policy *policy, enum isis_local_kind kind)
{
	struct local *local = list_first_entry_or_null(&policy->locals[kind], struct local, list);

	if (!local || !is_marked(policy, local))
		return false;
	local_free(policy, local);
	return true;
}

static void locals_sweep(struct isis_policy *policy, enum isis_local_kind kind)
{
	while (sweep_one(policy, kind))
		;
}

void isis_locals_free(struct isis_policy *policy)
{
	int kind;

	for (kind = 0; kind < ISIS_LOCAL_KINDS; kind++) {
		locals_mark(policy, kind);
		locals_sweep(policy, kind);
	}
}

/* A route whose metric was set above ours is a backup, and yields to a learnt one. */
static bool is_floating(const struct isis_policy *policy, const struct isis_kernel_route *route)
{
	return route->metric > isis_fib_config(policy->fib)->route_metric &&
	       !isis_kernel_metric_is_unset(route);
}

static bool redistribute(struct isis_policy *policy, enum isis_local_kind kind,
			 const struct isis_kernel_route *route)
{
	const struct isis_prefix *prefix = &route->prefix;
	const struct isis_rule *rule;
	struct isis_advert advert;

	isis_for_each_level() {
		rule = isis_rule_match(policy, ISIS_RULE_REDISTRIBUTE,
				       &(struct isis_match){ prefix, level, route->protocol });
		if (!rule || rule->deny || !isis_prefix_is_routable(prefix)) {
			isis_local_unset(policy, kind, prefix, BIT(level));
			continue;
		}
		advert = (struct isis_advert){
			.levels = BIT(level),
			.metric = rule->metric,
			.flags = ISIS_PREFIX_F_EXTERNAL,
			.floating = is_floating(policy, route),
		};
		/* Only TLV 130 has a metric type. */
		if (rule->external_metric && prefix->family == ISIS_IPV4)
			advert.flags |= ISIS_PREFIX_F_EXTERNAL_METRIC;
		if (!isis_local_set(policy, kind, prefix, &advert, rule->tag))
			return false;
	}
	return true;
}

/* Connected prefixes come from the addresses instead: a loopback's have no route in the table. */
bool isis_policy_kernel_route(struct isis_policy *policy, const struct isis_kernel_route *route)
{
	struct isis_kernel_route seen = *route;

	if (seen.protocol == RTPROT_KERNEL)
		seen.protocol = RTPROT_UNSPEC;
	return redistribute(policy, ISIS_LOCAL_KERNEL, &seen);
}

void isis_policy_kernel_default(struct isis_policy *policy, enum isis_family family, bool present)
{
	if (present == !!(policy->kernel_defaults & BIT(family)))
		return;
	policy->kernel_defaults ^= BIT(family);
	isis_timer_soon(&policy->core->loop, &policy->local_timer);
}

/* max-redistributed has @room for so many more. */
void isis_locals_offer_withheld(struct isis_policy *policy, u32 room)
{
	struct isis_advert *advert;
	struct local *local;
	int kind;

	for (kind = 0; kind < ISIS_LOCAL_KINDS; kind++) {
		list_for_each_entry(local, &policy->locals[kind], list) {
			advert = &local->own.advert;
			if (!(advert->route->exported & ISIS_WITHHELD) || advert->route->stale)
				continue;
			isis_rib_advert_changed(policy->rib, advert);
			if (!--room)
				return;
		}
	}
}

void isis_policy_replay_begin(struct isis_policy *policy)
{
	locals_mark(policy, ISIS_LOCAL_KERNEL);
}

/* One step. False if there is more to do. */
bool isis_policy_replay_end(struct isis_policy *policy)
{
	while (sweep_one(policy, ISIS_LOCAL_KERNEL))
		if (isis_step_over(&policy->core->loop))
			return false;
	return true;
}

static bool advertise_at(struct isis_policy *policy, const struct isis_address *address,
			 u32 levels, u32 metric)
{
	struct isis_advert advert = { .levels = levels, .metric = metric };
	const struct local *twin = local_find(policy, ISIS_LOCAL_CONNECTED, &address->subnet,
					      advert.levels);

	if (twin && !is_marked(policy, twin) && twin->own.advert.metric <= advert.metric)
		return true;
	/* RFC 7794 2.1 */
	if (address->loopback && isis_prefix_is_host(&address->subnet))
		advert.flags = ISIS_PREFIX_F_NODE;
	return isis_local_set(policy, ISIS_LOCAL_CONNECTED, &address->subnet, &advert,
			      address->circuit->config.tag);
}

static bool advertise_address(struct isis_policy *policy, const struct isis_address *address)
{
	enum isis_topology topology = isis_family_topology(policy->core->config,
							   address->subnet.family);
	u32 metric1 = isis_circuit_metric_in(&address->circuit->config, ISIS_L1, topology);
	u32 metric2 = isis_circuit_metric_in(&address->circuit->config, ISIS_L2, topology);
	u32 levels = address->circuit->levels;

	if (!address->circuit->config.advertise)
		return true;
	if (levels == ISIS_LEVELS_1_2 && metric1 != metric2)
		return advertise_at(policy, address, ISIS_LEVELS_1, metric1) &&
		       advertise_at(policy, address, ISIS_LEVELS_2, metric2);
	return advertise_at(policy, address, levels, levels & ISIS_LEVELS_1 ? metric1 : metric2);
}

/*
 * Any connected prefix is kept from being learnt, at no level if it is not a
 * circuit's. The kernel would prefer our route to a connected IPv6 one.
 */
static bool note_address(struct isis_policy *policy, const struct isis_address *address)
{
	const struct isis_kernel_route route = { address->subnet, RTPROT_KERNEL };
	u32 table = isis_fib_config(policy->fib)->table;

	if ((table == RT_TABLE_MAIN || policy->core->config->vrf[0]) &&
	    !isis_local_set(policy, ISIS_LOCAL_CONNECTED, &address->subnet,
			    &(struct isis_advert){}, 0))
		return false;
	return address->tentative ||
	       redistribute(policy, ISIS_LOCAL_REDISTRIBUTED_CONNECTED, &route);
}

static bool read_addresses(struct isis_policy *policy)
{
	const struct isis_circuits *circuits = policy->circuits;
	const struct isis_address *address;
	u32 i;

	for (i = 0; i < circuits->address_count; i++) {
		address = &circuits->addresses[i];
		if (isis_prefix_is_routable(&address->subnet) &&
		    !(address->circuit ? advertise_address : note_address)(policy, address))
			return false;
	}
	return true;
}

static bool read_defaults(struct isis_policy *policy)
{
	const struct isis_rule *rule;

	list_for_each_entry(rule, &policy->rules[ISIS_RULE_DEFAULT], list) {
		const struct isis_advert advert = {
			.levels = rule->levels & policy->core->config->levels,
			.metric = rule->metric,
		};

		if (rule->conditional && !(policy->kernel_defaults & BIT(rule->prefix.family)))
			continue;
		if (advert.levels &&
		    !isis_local_set(policy, ISIS_LOCAL_DEFAULT, &rule->prefix, &advert, 0))
			return false;
	}
	return true;
}

/* The kinds that are made anew as a whole. */
void isis_locals_update(struct isis_timer *timer)
{
	struct isis_policy *policy = container_of(timer, struct isis_policy, local_timer);
	int kind;

	for (kind = 0; kind <= ISIS_LOCAL_DEFAULT; kind++)
		locals_mark(policy, kind);
	if (!read_addresses(policy) || !read_defaults(policy)) {
		isis_retry(policy->core, timer);
		return;
	}
	for (kind = 0; kind <= ISIS_LOCAL_DEFAULT; kind++)
		locals_sweep(policy, kind);
}
