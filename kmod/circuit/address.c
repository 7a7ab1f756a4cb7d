// SPDX-License-Identifier: GPL-2.0
/* A snapshot of the addresses in the router's VRF, taken again whenever one changes. */
#include <linux/inetdevice.h>
#include <linux/rtnetlink.h>
#include <net/addrconf.h>

#include "circuit/internal.h"
#include "core/memory.h"

/* Room for what is added between counting the addresses and copying them. */
#define SNAPSHOT_SLACK 16
/* So many entries of a snapshot make about the work of one circuit. */
#define ADDRESSES_PER_ITEM 3

struct snapshot {
	struct isis_address *addresses;
	u32 size;
	u32 count;		/* may pass @size */
	const struct net_device *dev;
	const struct isis_circuit *circuit;
	u32 groups;		/* of rtnetlink, that tell when it is out of date */
};

static const u8 route_groups[ISIS_FAMILIES] = { RTNLGRP_IPV4_ROUTE, RTNLGRP_IPV6_ROUTE };

static void snapshot_add(struct snapshot *snap, enum isis_family family, const void *local,
			 const void *subnet, unsigned int len, u32 flags)
{
	struct isis_address *address;

	if (snap->count++ >= snap->size)
		return;
	address = &snap->addresses[snap->count - 1];
	*address = (struct isis_address){
		.ifindex = snap->dev->ifindex,
		.loopback = isis_device_is_loopback(snap->dev),
	};
	memcpy(address->local, local, isis_family_bytes(family));
	isis_prefix_set(&address->subnet, family, subnet, len);
	/* Its subnet is connected only if someone has added a route to say so. */
	if (flags & IFA_F_NOPREFIXROUTE && !isis_prefix_is_host(&address->subnet) &&
	    isis_prefix_is_routable(&address->subnet)) {
		snap->groups |= isis_listener_group(route_groups[family]);
		if (!isis_subnet_is_on_link(snap->dev, &address->subnet))
			isis_prefix_set(&address->subnet, family, local, isis_family_bits(family));
	}
	/* An adjacency need not wait for its link-local address. */
	address->tentative = flags & IFA_F_TENTATIVE && isis_prefix_is_routable(&address->subnet);
	if (snap->circuit && snap->circuit->config.family_on[family] && !address->tentative)
		address->circuit = snap->circuit;
}

static void snapshot_ipv4(struct snapshot *snap)
{
	struct in_device *in_dev = __in_dev_get_rcu(snap->dev);
	const struct in_ifaddr *ifa;

	if (!in_dev)
		return;
	in_dev_for_each_ifa_rcu(ifa, in_dev) {
		if (ifa->ifa_scope == RT_SCOPE_HOST)
			continue;
		snapshot_add(snap, ISIS_IPV4, &ifa->ifa_local, &ifa->ifa_address,
			     ifa->ifa_prefixlen, ifa->ifa_flags & IFA_F_NOPREFIXROUTE);
		/* An address with a peer lies outside the subnet that it names. */
		if (!inet_ifa_match(ifa->ifa_local, ifa))
			snapshot_add(snap, ISIS_IPV4, &ifa->ifa_local, &ifa->ifa_local, 32, 0);
	}
}

/* Without duplicate address detection, an address is tentative only for an instant. */
static bool awaits_dad(const struct inet6_ifaddr *ifp)
{
	const struct net_device *dev = ifp->idev->dev;

	return !(ifp->flags & (IFA_F_OPTIMISTIC | IFA_F_NODAD)) &&
	       !(dev->flags & (IFF_NOARP | IFF_LOOPBACK)) &&
	       (READ_ONCE(ifp->idev->cnf.accept_dad) > 0 ||
		READ_ONCE(dev_net(dev)->ipv6.devconf_all->accept_dad) > 0);
}

static void snapshot_ipv6(struct snapshot *snap)
{
	struct inet6_dev *idev = __in6_dev_get(snap->dev);
	const struct inet6_ifaddr *ifp;

	if (!idev)
		return;
	list_for_each_entry_rcu(ifp, &idev->addr_list, if_list)
		if (ifp->state != INET6_IFADDR_STATE_DEAD && !(ifp->flags & IFA_F_DADFAILED) &&
		    (snap->circuit || !isis_is_link_local(ifp)))
			snapshot_add(snap, ISIS_IPV6, &ifp->addr, &ifp->addr, ifp->prefix_len,
				     ifp->flags & ~(awaits_dad(ifp) ? 0 : IFA_F_TENTATIVE));
}

/* Whether it has any that a snapshot takes from a device that is no circuit's. */
bool isis_device_has_addresses(const struct net_device *dev)
{
	struct snapshot snap = { .dev = dev };

	rcu_read_lock();
	snapshot_ipv4(&snap);
	snapshot_ipv6(&snap);
	rcu_read_unlock();
	return snap.count;
}

static void snapshot_other(const struct isis_circuits *circuits, struct snapshot *snap,
			   struct net_device *dev)
{
	if (!netif_running(dev) || !netif_carrier_ok(dev) || !isis_vrf_holds(circuits, dev))
		return;
	snap->dev = dev;
	snapshot_ipv4(snap);
	snapshot_ipv6(snap);
}

static void snapshot_vrf(const struct isis_circuits *circuits, struct snapshot *snap)
{
	struct net_device *vrf = dev_get_by_index_rcu(circuits->core->net, circuits->vrf_ifindex);
	struct list_head *position;
	struct net_device *dev;

	if (!vrf)
		return;
	snapshot_other(circuits, snap, vrf);
	position = &vrf->adj_list.lower;
	while ((dev = netdev_next_lower_dev_rcu(vrf, &position)))
		snapshot_other(circuits, snap, dev);
}

static void snapshot_take(struct isis_circuits *circuits, struct snapshot *snap)
{
	struct isis_circuit *circuit;
	struct net_device *dev;

	snap->count = 0;
	snap->groups = 0;
	rcu_read_lock();
	list_for_each_entry(circuit, &circuits->list, list) {
		if (circuit->state != ISIS_INTERFACE_UP && circuit->state != ISIS_INTERFACE_PASSIVE)
			continue;
		snap->dev = circuit->dev;
		snap->circuit = circuit;
		snapshot_ipv4(snap);
		snapshot_ipv6(snap);
	}
	snap->circuit = NULL;
	if (circuits->core->config->vrf[0]) {
		snapshot_vrf(circuits, snap);
	} else {
		for_each_netdev_rcu(circuits->core->net, dev)
			snapshot_other(circuits, snap, dev);
	}
	rcu_read_unlock();
}

/* A loopback's or a passive interface's address outlives any link. 0: it will not do. */
static int principal_rank(const struct isis_address *address)
{
	if (!isis_prefix_is_routable(&address->subnet))
		return 0;
	if (!address->circuit)
		return address->loopback;
	return address->loopback ? 4 : address->circuit->state == ISIS_INTERFACE_PASSIVE ? 3 : 2;
}

static bool better_principal(const struct isis_address *a, const struct isis_address *b)
{
	int order = principal_rank(a) - (b ? principal_rank(b) : 0);

	return order > 0 || (!order && b && memcmp(a->local, b->local, sizeof(a->local)) < 0);
}

static void choose_principals(struct isis_circuits *circuits)
{
	const struct isis_address **best;
	u32 i;

	memset(circuits->principal, 0, sizeof(circuits->principal));
	for (i = 0; i < circuits->address_count; i++) {
		const struct isis_address *address = &circuits->addresses[i];

		best = &circuits->principal[address->subnet.family];
		if (better_principal(address, *best))
			*best = address;
	}
}

static void circuit_take_address(struct isis_circuit *circuit, const struct isis_address *address)
{
	struct in6_addr addr6;

	if (address->subnet.family == ISIS_IPV4) {
		if (circuit->ipv4_count < ISIS_HELLO_ADDRESSES)
			circuit->ipv4[circuit->ipv4_count++] = *address;
		circuit->families |= BIT(ISIS_IPV4);
		return;
	}
	memcpy(&addr6, address->local, sizeof(addr6));
	if (ipv6_addr_type(&addr6) & IPV6_ADDR_LINKLOCAL && !(circuit->families & BIT(ISIS_IPV6))) {
		circuit->link_local = addr6;
		circuit->families |= BIT(ISIS_IPV6);
	}
}

static void borrow(struct isis_circuit *circuit, const struct isis_address *address)
{
	unsigned int i;

	for (i = 0; i < circuit->ipv4_count; i++)
		if (!memcmp(circuit->ipv4[i].local, address->local, sizeof(address->local)))
			return;
	circuit_take_address(circuit, address);
}

/* What an unnumbered link offers as next hops. The neighbour may have any one of them too. */
struct loans {
	const struct isis_address *addresses[ISIS_HELLO_ADDRESSES];
	u32 count;
};

/* The router ID if that is an address of ours, the principal, and the others of its kind. */
static void choose_loans(const struct isis_circuits *circuits, struct loans *loans)
{
	const struct isis_address *principal = circuits->principal[ISIS_IPV4], *address;
	const struct isis_address *end = circuits->addresses + circuits->address_count;
	const __be32 *router_id = &circuits->config->router_id;

	for (address = circuits->addresses; address < end && !loans->count; address++)
		if (address->subnet.family == ISIS_IPV4 &&
		    !memcmp(address->local, router_id, sizeof(*router_id)))
			loans->addresses[loans->count++] = address;
	if (!principal)
		return;
	loans->addresses[loans->count++] = principal;
	for (address = circuits->addresses; address < end; address++)
		if (address->subnet.family == ISIS_IPV4 && address->loopback &&
		    principal_rank(address) == principal_rank(principal) &&
		    loans->count < ARRAY_SIZE(loans->addresses))
			loans->addresses[loans->count++] = address;
}

static void take_addresses(struct isis_circuit *circuit, const struct loans *loans)
{
	const struct isis_circuits *circuits = circuit->circuits;
	const struct isis_address *address = NULL;
	u32 i;

	while ((address = isis_device_next_address(circuits, circuit->ifindex, address)))
		if (address->circuit == circuit)
			circuit_take_address(circuit, address);
	if (circuit->state != ISIS_INTERFACE_UP)
		return;
	address = isis_device_address(circuits, circuit->ifindex, ISIS_IPV6);
	memcpy(&circuit->global, address ? address->local : in6addr_any.s6_addr,
	       sizeof(circuit->global));
	circuit->unnumbered = !circuit->ipv4_count && circuit->config.family_on[ISIS_IPV4];
	for (i = 0; circuit->unnumbered && i < loans->count; i++)
		borrow(circuit, loans->addresses[i]);
	/* It can forward IPv4 without any address of that family. */
	if (circuit->unnumbered && circuits->config->ipv4_via_ipv6 &&
	    circuit->families & BIT(ISIS_IPV6))
		circuit->families |= BIT(ISIS_IPV4);
}

/* What a circuit's hellos and adjacencies depend on, in a form for memcmp(). */
struct summary {
	struct in6_addr link_local;
	struct in6_addr global;
	__be32 ipv4[ISIS_HELLO_ADDRESSES];
	u8 ipv4_count;
	u8 families;
	bool unnumbered;
};

static void summarize(const struct isis_circuit *circuit, struct summary *summary)
{
	u32 i;

	memset(summary, 0, sizeof(*summary));
	summary->link_local = circuit->link_local;
	summary->global = circuit->global;
	for (i = 0; i < circuit->ipv4_count; i++)
		memcpy(&summary->ipv4[i], circuit->ipv4[i].local, sizeof(__be32));
	summary->ipv4_count = circuit->ipv4_count;
	summary->families = circuit->families;
	summary->unnumbered = circuit->unnumbered;
}

/* A gateway may have become an address of ours, on any device. */
static bool gateways_usable(const struct isis_circuit *circuit)
{
	const struct isis_adj *adj;

	list_for_each_entry(adj, &circuit->adjacencies, list)
		if (!isis_gateways_usable(adj))
			return false;
	return true;
}

static void update_circuit(struct isis_circuit *circuit, const struct loans *loans)
{
	struct isis_loop *loop = &circuit->core->loop;
	struct summary before, after;

	summarize(circuit, &before);
	circuit->families = 0;
	circuit->ipv4_count = 0;
	if (circuit->state == ISIS_INTERFACE_UP || circuit->state == ISIS_INTERFACE_PASSIVE)
		take_addresses(circuit, loans);
	if (circuit->state != ISIS_INTERFACE_UP)
		return;
	summarize(circuit, &after);
	if (!circuit->awaits_addresses && !memcmp(&before, &after, sizeof(before)) &&
	    gateways_usable(circuit))
		return;
	circuit->awaits_addresses = false;
	if (isis_step_over(loop))
		isis_timer_soon(loop, &circuit->review_timer);
	else
		isis_adjs_revalidate(circuit);
}

static void update_circuits(struct isis_circuits *circuits)
{
	struct isis_circuit *circuit;
	struct loans loans = {};

	choose_loans(circuits, &loans);
	list_for_each_entry(circuit, &circuits->list, list)
		update_circuit(circuit, &loans);
}

/* The kernel refuses a route whose preferred source is not an address of its own. */
static void update_source(const struct isis_circuits *circuits, enum isis_family family)
{
	const struct isis_address *address, *end = circuits->addresses + circuits->address_count;
	const u8 *wanted = circuits->config->source[family];

	for (address = circuits->addresses; address < end; address++)
		if (address->subnet.family == family && !address->tentative &&
		    !memcmp(address->local, wanted, sizeof(address->local)))
			break;
	isis_fib_set_source(circuits->fib, family, address < end ? wanted : NULL);
}

static void addresses_read(struct isis_timer *timer)
{
	struct isis_circuits *circuits = container_of(timer, struct isis_circuits, snapshot.timer);
	struct snapshot snap = { .count = circuits->address_count };
	int news;

	/* A device that has just gone has lost its addresses, which is not what happened to it. */
	if (isis_trackers_pending(circuits)) {
		atomic_set(&circuits->addresses_stale, 1);
		return;
	}
	if (!isis_pass_allowed(&circuits->core->loop, &circuits->snapshot,
			       circuits->address_count / ADDRESSES_PER_ITEM))
		return;
	do {
		kvfree(snap.addresses);
		snap.size = snap.count + SNAPSHOT_SLACK;
		snap.addresses = kvmalloc_array(snap.size, sizeof(*snap.addresses) +
						sizeof(*circuits->address_links), ISIS_GFP);
		if (!snap.addresses) {
			isis_retry(circuits->core, timer);
			return;
		}
		snapshot_take(circuits, &snap);
	} while (snap.count > snap.size);

	/* What happened before it listened for that, another snapshot shows. */
	news = isis_listener_join(&circuits->listener, snap.groups);
	if (news < 0)
		isis_retry(circuits->core, timer);
	else if (news)
		isis_addresses_invalidate(circuits);

	kvfree(circuits->addresses);
	circuits->addresses = snap.addresses;
	circuits->address_count = snap.count;
	circuits->address_links = (void *)(snap.addresses + snap.size);
	isis_addresses_index(circuits);
	choose_principals(circuits);
	update_circuits(circuits);
	update_source(circuits, ISIS_IPV4);
	update_source(circuits, ISIS_IPV6);
	if (atomic_xchg(&circuits->source6_removed, 0))
		isis_fib_renew_source6(circuits->fib);
	circuits->ops->addresses(circuits->core);
}

void isis_addresses_poll(struct isis_circuits *circuits)
{
	if (atomic_xchg(&circuits->addresses_stale, 0))
		addresses_read(&circuits->snapshot.timer);
}

/* From any context. */
void isis_addresses_invalidate(struct isis_circuits *circuits)
{
	atomic_set(&circuits->addresses_stale, 1);
	isis_loop_wake(&circuits->core->loop);
}

/* From any context. @removed is an IPv6 address that has gone, or NULL. */
void isis_addresses_changed(struct isis_circuits *circuits, const struct in6_addr *removed)
{
	/* A setting that changes meanwhile has the routes rewritten anyway. */
	if (removed && !memcmp(removed, circuits->config->source[ISIS_IPV6], sizeof(*removed)))
		atomic_set(&circuits->source6_removed, 1);
	isis_addresses_invalidate(circuits);
}

/* IPv4 announces the removal of a route first, and then carries it out under the same RTNL. */
static void route_settled(struct work_struct *work)
{
	rtnl_lock();
	isis_addresses_invalidate(container_of(work, struct isis_circuits, route_work));
	rtnl_unlock();
}

static void rtnetlink_heard(struct isis_listener *listener, const struct nlmsghdr *nlh)
{
	struct isis_circuits *circuits = container_of(listener, struct isis_circuits, listener);

	if (!nlh || isis_route_message_is_on_link(nlh))
		queue_work(isis_workqueue, &circuits->route_work);
}

void isis_addresses_init(struct isis_circuits *circuits)
{
	isis_timer_init(&circuits->snapshot.timer, addresses_read);
	INIT_WORK(&circuits->route_work, route_settled);
}

/* Before anything can ask for a snapshot. */
int isis_addresses_listen(struct isis_circuits *circuits)
{
	return isis_listener_open(&circuits->listener, circuits->core->net, rtnetlink_heard);
}

/* The loop has stopped, so no snapshot is being taken. */
void isis_addresses_stop_listening(struct isis_circuits *circuits)
{
	isis_listener_close(&circuits->listener);
	cancel_work_sync(&circuits->route_work);
}
