// SPDX-License-Identifier: GPL-2.0
/* A neighbour's addresses as next hops: choosing them, and keeping them resolved. */
#include <linux/in.h>
#include <net/addrconf.h>
#include <net/arp.h>
#include <net/ipv6.h>
#include <net/l3mdev.h>
#include <net/ndisc.h>
#include <net/route.h>

#include "circuit/internal.h"

/* So that neither a scan of a subnet nor a stream of hellos makes us resolve without pause. */
#define RESOLVE_DELAY_MS 50

static bool is_ours(const struct isis_circuit *circuit, __be32 addr)
{
	u32 table = l3mdev_fib_table(circuit->dev) ?: RT_TABLE_LOCAL;

	return inet_addr_type_table(circuit->core->net, addr, table) == RTN_LOCAL;
}

bool isis_adj_lists(const struct isis_adj *adj, __be32 addr)
{
	int i;

	for (i = 0; i < adj->ipv4_count; i++)
		if (adj->ipv4[i] == addr)
			return true;
	return false;
}

static bool is_shared(const struct isis_adj *adj, __be32 addr)
{
	const struct isis_adj *other;

	list_for_each_entry(other, &adj->circuit->adjacencies, list)
		if (other->system_id != adj->system_id && isis_adj_lists(other, addr))
			return true;
	return false;
}

enum score {
	SCORE_UNUSABLE,
	SCORE_SHARED,		/* anycast: another router on the LAN may answer too */
	SCORE_ON_LINK,		/* in no subnet of ours, but taken to be on the link */
	SCORE_IN_SUBNET,
};

static enum score ipv4_score(const struct isis_adj *adj, __be32 addr, u32 position)
{
	const struct isis_circuit *circuit = adj->circuit;
	struct isis_prefix host;
	unsigned int i;

	if (ipv4_is_zeronet(addr) || ipv4_is_loopback(addr) || is_ours(circuit, addr) ||
	    inet_addr_type_dev_table(circuit->core->net, circuit->dev, addr) != RTN_UNICAST)
		return SCORE_UNUSABLE;
	isis_prefix_set(&host, ISIS_IPV4, &addr, 32);
	for (i = 0; !circuit->unnumbered && i < circuit->ipv4_count; i++)
		if (isis_prefix_covers(&circuit->ipv4[i].subnet, &host))
			return SCORE_IN_SUBNET;
	/* Only the first few are compared, as a hello can list thousands. */
	return position < ARRAY_SIZE(adj->ipv4) && !is_shared(adj, addr) ? SCORE_ON_LINK :
									    SCORE_SHARED;
}

static void set_gateway(struct isis_adj *adj, enum isis_family family, const void *addr)
{
	memset(adj->gateway[family], 0, sizeof(adj->gateway[family]));
	adj->gateways &= ~BIT(family);
	if (!addr || !(adj->system.families & BIT(family)))
		return;
	memcpy(adj->gateway[family], addr, isis_family_bytes(family));
	adj->gateways |= BIT(family);
}

/* Of equals the first wins, and a router lists its router ID first. */
static void offer_ipv4(struct isis_adj *adj, __be32 addr, u32 position, enum score *best)
{
	enum score score = ipv4_score(adj, addr, position);

	if (score > *best) {
		*best = score;
		set_gateway(adj, ISIS_IPV4, &addr);
	}
}

static void read_ipv4(struct isis_adj *adj, struct isis_cursor tlvs)
{
	enum score best = SCORE_UNUSABLE;
	struct isis_cursor list;
	u32 position = 0;
	__be32 addr;

	set_gateway(adj, ISIS_IPV4, NULL);
	adj->ipv4_count = 0;
	while (isis_tlv_find(&tlvs, ISIS_TLV_IPV4_ADDRESSES, &list)) {
		while (isis_cursor_bytes(&list, &addr, sizeof(addr))) {
			if (adj->ipv4_count < ARRAY_SIZE(adj->ipv4))
				adj->ipv4[adj->ipv4_count++] = addr;
			if (best < SCORE_IN_SUBNET)
				offer_ipv4(adj, addr, position++, &best);
		}
	}
}

/* Our first one counts even while it is tentative. With none, the kernel may lack IPv6. */
static bool is_ours6(const struct isis_circuit *circuit, const struct in6_addr *addr)
{
	return circuit->families & BIT(ISIS_IPV6) &&
	       (ipv6_addr_equal(addr, &circuit->link_local) ||
		ipv6_chk_addr(circuit->core->net, addr, circuit->dev, true));
}

static void read_ipv6(struct isis_adj *adj, struct isis_cursor tlvs)
{
	struct isis_cursor list;
	struct in6_addr addr;

	set_gateway(adj, ISIS_IPV6, NULL);
	adj->lists_our_link_local = false;
	while (isis_tlv_find(&tlvs, ISIS_TLV_IPV6_ADDRESSES, &list)) {
		while (isis_cursor_bytes(&list, &addr, sizeof(addr))) {
			if (ipv6_addr_type(&addr) != (IPV6_ADDR_UNICAST | IPV6_ADDR_LINKLOCAL))
				continue;
			if (!is_ours6(adj->circuit, &addr)) {
				set_gateway(adj, ISIS_IPV6, &addr);
				return;
			}
			adj->lists_our_link_local = true;
		}
	}
}

/* From a hello. */
void isis_gateways_read(struct isis_adj *adj, struct isis_cursor tlvs)
{
	read_ipv4(adj, tlvs);
	read_ipv6(adj, tlvs);
}

static __be32 ipv4_gateway(const struct isis_adj *adj)
{
	__be32 addr;

	memcpy(&addr, adj->gateway[ISIS_IPV4], sizeof(addr));
	return addr;
}

bool isis_gateways_usable(const struct isis_adj *adj)
{
	return !adj->ipv4_count || ipv4_score(adj, ipv4_gateway(adj), U32_MAX) != SCORE_UNUSABLE;
}

/* After a change in our addresses: the gateway may have become one of them. */
void isis_gateways_revalidate(struct isis_adj *adj)
{
	enum score best = SCORE_UNUSABLE;
	int i;

	/* We may have a new family, whose gateway nobody has asked for yet. */
	isis_gateways_resolve(adj->circuit);
	if (isis_gateways_usable(adj))
		return;
	set_gateway(adj, ISIS_IPV4, NULL);
	for (i = 0; i < adj->ipv4_count; i++)
		offer_ipv4(adj, adj->ipv4[i], i, &best);
}

/* Whether IPv4 goes by the neighbour's link-local address, as it does in RFC 9229. */
static bool ipv4_goes_via_ipv6(const struct isis_adj *adj)
{
	const struct isis_circuit *circuit = adj->circuit;

	return circuit->circuits->config->ipv4_via_ipv6 && adj->system.families & BIT(ISIS_IPV4) &&
	       adj->gateways & circuit->families & BIT(ISIS_IPV6) &&
	       (circuit->unnumbered || !(adj->gateways & BIT(ISIS_IPV4)));
}

/* The next hop for routes of @family; false if there is none. */
bool isis_adj_gateway(const struct isis_adj *adj, enum isis_family family,
		      struct isis_nexthop *gateway)
{
	enum isis_family via = family == ISIS_IPV4 && ipv4_goes_via_ipv6(adj) ? ISIS_IPV6 : family;

	*gateway = (struct isis_nexthop){};
	if (!(adj->circuit->families & BIT(family)) || !(adj->gateways & BIT(via)))
		return false;
	gateway->ifindex = adj->circuit->ifindex;
	gateway->family = via;
	memcpy(gateway->addr, adj->gateway[via], sizeof(gateway->addr));
	return true;
}

/* The address of ours that leaves the neighbour without a next hop in @family, or NULL. */
const void *isis_adj_address_clash(const struct isis_adj *adj, enum isis_family family)
{
	const struct isis_circuit *circuit = adj->circuit;
	struct isis_nexthop gateway;
	int i;

	if (!(circuit->families & adj->system.families & BIT(family)) ||
	    isis_adj_gateway(adj, family, &gateway))
		return NULL;
	if (family == ISIS_IPV6)
		return adj->lists_our_link_local ? &circuit->link_local : NULL;
	for (i = 0; i < circuit->ipv4_count; i++)
		if (isis_adj_lists(adj, *(const __be32 *)circuit->ipv4[i].local))
			return circuit->ipv4[i].local;
	return NULL;
}

static bool serves_as(const struct isis_adj *adj, enum isis_family family,
		      const struct isis_nexthop *gateway)
{
	enum isis_topology topology = isis_family_topology(adj->circuit->core->config, family);
	struct isis_nexthop own;

	return !(adj->bfd_blocked & BIT(topology)) && isis_adj_gateway(adj, family, &own) &&
	       isis_same_gateway(&own, gateway);
}

/* Whether it belongs to an adjacency that is up. Its encapsulation does not matter. */
bool isis_gateway_is_up(const struct isis_circuits *circuits, const struct isis_nexthop *gateway)
{
	const struct isis_circuit *circuit = isis_circuit_on(circuits, gateway->ifindex);
	const struct isis_adj *adj;

	if (!circuit)
		return false;
	list_for_each_entry(adj, &circuit->adjacencies, list)
		if (adj->state == ISIS_ADJ_UP && !adj->suppressed &&
		    (serves_as(adj, ISIS_IPV4, gateway) || serves_as(adj, ISIS_IPV6, gateway)))
			return true;
	return false;
}

/* True if that began a resolution. */
static bool resolve(struct neigh_table *table, const void *addr, struct net_device *dev)
{
	struct neighbour *neighbor = __neigh_lookup(table, addr, dev, true);
	bool needed;

	/* The kernel takes a gateway that has no entry for a good one. */
	if (!neighbor)
		return false;
	needed = !(READ_ONCE(neighbor->nud_state) & (NUD_VALID | NUD_INCOMPLETE));
	if (needed)
		neigh_event_send(neighbor, NULL);
	neigh_release(neighbor);
	return needed;
}

/*
 * On an unnumbered link the kernel asks from the first address of the loopback.
 * A neighbour that has the same, for anycast, does not answer that.
 */
static void ask_from_unshared_address(const struct isis_adj *adj)
{
	const struct isis_circuit *circuit = adj->circuit;
	bool shared = false;
	__be32 source = 0, addr;
	int i;

	for (i = 0; circuit->unnumbered && i < circuit->ipv4_count; i++) {
		memcpy(&addr, circuit->ipv4[i].local, sizeof(addr));
		if (isis_adj_lists(adj, addr))
			shared = true;
		else if (!source)
			source = addr;
	}
	if (shared && source)
		arp_send(ARPOP_REQUEST, ETH_P_ARP, ipv4_gateway(adj), circuit->dev, source, NULL,
			 NULL, NULL);
}

/*
 * The kernel skips an ECMP member whose gateway has failed, so no packet has it
 * resolved again. And a gateway that is resolved can take over without a wait.
 */
static void resolve_adjacency(const struct isis_adj *adj)
{
	u8 families = adj->state == ISIS_ADJ_UP ? adj->gateways & adj->circuit->families : 0;
	struct net_device *dev = adj->circuit->dev;

	if (!families || dev->flags & IFF_NOARP)
		return;
	if (families & BIT(ISIS_IPV4) && !ipv4_goes_via_ipv6(adj) &&
	    resolve(&arp_tbl, adj->gateway[ISIS_IPV4], dev))
		ask_from_unshared_address(adj);
	if (families & BIT(ISIS_IPV6))
		resolve(&nd_tbl, adj->gateway[ISIS_IPV6], dev);
}

/* RCU keeps a device that goes down from flushing its neighbours before ours are made. */
static void resolve_circuit(const struct isis_circuit *circuit)
{
	const struct isis_adj *adj;

	list_for_each_entry(adj, &circuit->adjacencies, list) {
		rcu_read_lock();
		if (READ_ONCE(circuit->attached))
			resolve_adjacency(adj);
		rcu_read_unlock();
	}
}

static void resolve_due(struct isis_timer *timer)
{
	struct isis_circuits *circuits = container_of(timer, struct isis_circuits, resolve_timer);
	struct isis_loop *loop = &circuits->core->loop;
	struct isis_circuit *circuit;

	list_for_each_entry(circuit, &circuits->list, list) {
		if (!atomic_xchg(&circuit->unresolved, 0))
			continue;
		resolve_circuit(circuit);
		if (isis_step_over(loop)) {
			isis_timer_soon(loop, timer);
			return;
		}
	}
}

static void resolve_soon(struct isis_circuits *circuits)
{
	isis_timer_reduce_ms(&circuits->core->loop, &circuits->resolve_timer, RESOLVE_DELAY_MS);
}

void isis_gateways_resolve(struct isis_circuit *circuit)
{
	atomic_set(&circuit->unresolved, 1);
	resolve_soon(circuit->circuits);
}

void isis_gateways_poll(struct isis_circuits *circuits)
{
	if (atomic_xchg(&circuits->resolution_failed, 0))
		resolve_soon(circuits);
}

/* In atomic context. */
void isis_gateways_failed(struct isis_tracker *tracker)
{
	struct isis_circuit *circuit = container_of(tracker, struct isis_circuit, tracker);

	if (atomic_xchg(&circuit->unresolved, 1))
		return;
	atomic_set(&circuit->circuits->resolution_failed, 1);
	isis_loop_wake(&circuit->core->loop);
}

void isis_gateways_init(struct isis_circuits *circuits)
{
	isis_timer_init(&circuits->resolve_timer, resolve_due);
}
