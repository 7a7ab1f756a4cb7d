// SPDX-License-Identifier: GPL-2.0
/*
 * The local convergence delay (RFC 8333). When one link of ours fails and nothing else has
 * changed, the repaired routes stay on their backups until the other routers have converged.
 * SPF runs as usual, so a route that has no backup does not wait.
 */
#include "repair/internal.h"

static bool is_active(const struct isis_repair *repair)
{
	return isis_timer_pending(&repair->delay.timer);
}

/* A first hop may have borrowed its gateways from a parallel link. */
static void keep_repairs(struct isis_repair *repair, bool keep)
{
	const struct isis_first_hop *hop = &repair->delay.hop;
	int family;

	isis_fib_keep_repairs(repair->fib, keep);
	for (family = 0; family < ISIS_FAMILIES; family++)
		if (hop->gateways & BIT(family))
			isis_fib_gateways_changed(repair->fib, hop->gateway[family].ifindex);
}

static void release(struct isis_repair *repair)
{
	keep_repairs(repair, false);
	repair->ops->released(repair->core);
}

void isis_delay_over(struct isis_timer *timer)
{
	release(container_of(timer, struct isis_repair, delay.timer));
}

/* RFC 8333 5.4: after a second change the repairs may loop. Its echoes must start no new delay. */
void isis_delay_end(struct isis_repair *repair)
{
	struct isis_delay *delay = &repair->delay;

	if (!is_active(repair))
		return;
	delay->barred_until = isis_timer_deadline(&delay->timer);
	isis_timer_cancel(&repair->core->loop, &delay->timer);
	release(repair);
}

/* @hop may be NULL. The backups must have taken in every earlier change. */
static void begin(struct isis_repair *repair, const struct isis_first_hop *hop, bool disowned)
{
	struct isis_loop *loop = &repair->core->loop;
	struct isis_delay *delay = &repair->delay;

	if (!hop || repair->topo->phase != ISIS_SPF_IDLE || repair->overdue ||
	    isis_timer_pending(&repair->stale_timer) ||
	    ktime_before(loop->now, delay->barred_until))
		return;
	delay->hop = *hop;
	delay->disowned = disowned;
	isis_timer_set_ms(loop, &delay->timer, repair->config->microloop_delay);
	keep_repairs(repair, true);
}

/* Of those that the routes have now. */
static const struct isis_first_hop *
find_hop(const struct isis_repair *repair,
	 bool (*matches)(const struct isis_first_hop *hop, const void *key), const void *key)
{
	const struct isis_spt *spt;
	u32 i;

	isis_for_each_level() {
		spt = isis_topo_spt(repair->topo, level, ISIS_TOPOLOGY_STANDARD);
		for (i = 0; i < spt->first_hop_count; i++)
			if (matches(&spt->first_hops[i], key))
				return &spt->first_hops[i];
	}
	return NULL;
}

static bool is_adjacency(const struct isis_first_hop *hop, const void *key)
{
	const struct isis_adj *adj = key;

	return hop->ifindex == adj->circuit->ifindex && hop->system_id == adj->system_id;
}

/* @adj has a new state. */
void isis_delay_adjacency(struct isis_repair *repair, const struct isis_adj *adj)
{
	const struct isis_first_hop *hop;

	if (!repair->topo->watch_links)
		return;
	hop = find_hop(repair, is_adjacency, adj);
	if (adj->state == ISIS_ADJ_UP)
		isis_delay_end(repair);
	else if (!is_active(repair))
		begin(repair, hop, false);
	else if (hop && hop->ifindex != repair->delay.hop.ifindex)
		isis_delay_end(repair);
}

static bool is_dropped_by(const struct isis_first_hop *hop, const void *key)
{
	const struct isis_link_change *change = key;

	if (hop->lan_id)
		return !hop->former_lan_id && change->near == hop->lan_id &&
		       change->far == hop->system_id;
	return change->near == hop->system_id && change->far == hop->own_id;
}

/* A LAN has a pseudonode at each level, and we know only that of one. */
static bool is_on_link(const struct isis_repair *repair, u64 id)
{
	const struct isis_first_hop *hop = &repair->delay.hop;
	const struct isis_circuit *circuit = isis_circuit_on(repair->topo->circuits, hop->ifindex);

	if (!id)
		return false;
	return id == repair->core->config->system_id || id == hop->own_id ||
	       id == hop->system_id || id == hop->lan_id ||
	       (circuit && (id == circuit->lan_id[ISIS_L1] || id == circuit->lan_id[ISIS_L2]));
}

/* RFC 8333 5.2: the far end may report the failure before we notice it. */
void isis_delay_link(struct isis_repair *repair, const struct isis_link_change *change)
{
	if (!is_active(repair))
		begin(repair, change->gone ? find_hop(repair, is_dropped_by, change) : NULL, true);
	else if (!change->worse || !is_on_link(repair, change->near) ||
		 !is_on_link(repair, change->far))
		isis_delay_end(repair);
}

/* Whether it has failed although its adjacency is still up. */
bool isis_delay_disowns(const struct isis_repair *repair, const struct isis_nexthop *gateway)
{
	const struct isis_delay *delay = &repair->delay;

	return is_active(repair) && delay->disowned &&
	       (isis_same_gateway(&delay->hop.gateway[ISIS_IPV4], gateway) ||
		isis_same_gateway(&delay->hop.gateway[ISIS_IPV6], gateway));
}
