// SPDX-License-Identifier: GPL-2.0
/* A snapshot of the namespace's addresses, taken again whenever one changes. */
#include <linux/inetdevice.h>
#include <linux/rtnetlink.h>
#include <net/addrconf.h>

#include "circuit/internal.h"
#include "core/memory.h"

/* Room for what is added between counting the addresses and copying them. */
#define SNAPSHOT_SLACK 16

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
		if (ifp->state != INET6_IFADDR_STATE_DEAD && !(ifp->flags & IFA_F_DADFAILED))
			snapshot_add(snap, ISIS_IPV6, &ifp->addr, &ifp->addr, ifp->prefix_len,
				     ifp->flags & ~(awaits_dad(ifp) ? 0 : IFA_F_TENTATIVE));
}

static void snapshot_take(struct isis_circuits *circuits, struct snapshot *snap)
{
	struct isis_circuit *circuit;
	struct net_device *dev;

	snap->count = 0;
	/* No notifier tells how duplicate address detection has ended. */
	snap->groups = isis_listener_group(RTNLGRP_IPV6_IFADDR);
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
	for_each_netdev_rcu(circuits->core->net, dev) {
		if (!netif_running(dev) || !netif_carrier_ok(dev) || !isis_vrf_holds(circuits, dev))
			continue;
		snap->dev = dev;
		snapshot_ipv4(snap);
		snapshot_ipv6(snap);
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

/* The snapshot has the circuits' addresses first, in the order of the circuits. */
static void update_circuits(struct isis_circuits *circuits)
{
	const struct isis_address *address = circuits->addresses;
	const struct isis_address *end = address + circuits->address_count;
	struct isis_circuit *circuit;
	struct loans loans = {};
	u32 i;

	choose_loans(circuits, &loans);
	list_for_each_entry(circuit, &circuits->list, list) {
		circuit->families = 0;
		circuit->ipv4_count = 0;
		if (circuit->state != ISIS_INTERFACE_UP && circuit->state != ISIS_INTERFACE_PASSIVE)
			continue;
		for (; address < end && address->ifindex == circuit->dev->ifindex; address++)
			if (address->circuit)
				circuit_take_address(circuit, address);
		if (circuit->state != ISIS_INTERFACE_UP)
			continue;
		circuit->unnumbered = !circuit->ipv4_count && circuit->config.family_on[ISIS_IPV4];
		for (i = 0; circuit->unnumbered && i < loans.count; i++)
			borrow(circuit, loans.addresses[i]);
		/* It can forward IPv4 without any address of that family. */
		if (circuit->unnumbered && circuits->config->ipv4_via_ipv6 &&
		    circuit->families & BIT(ISIS_IPV6))
			circuit->families |= BIT(ISIS_IPV4);
		isis_adjs_revalidate(circuit);
	}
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
	struct isis_circuits *circuits = container_of(timer, struct isis_circuits, address_retry);
	struct snapshot snap = { .count = circuits->address_count };
	int news;

	do {
		kvfree(snap.addresses);
		snap.size = snap.count + SNAPSHOT_SLACK;
		snap.addresses = kvmalloc_array(snap.size, sizeof(*snap.addresses), ISIS_GFP);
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
	choose_principals(circuits);
	update_circuits(circuits);
	update_source(circuits, ISIS_IPV4);
	update_source(circuits, ISIS_IPV6);
	if (atomic_xchg(&circuits->source6_removed, 0))
		isis_fib_renew_source6(circuits->fib);
	circuits->ops->addresses(circuits->core);
}

/* The device's first address of @family that is of use beyond its link, or NULL. */
const struct isis_address *isis_device_address(const struct isis_circuits *circuits, int ifindex,
					       enum isis_family family)
{
	const struct isis_address *address;
	u32 i;

	for (i = 0; i < circuits->address_count; i++) {
		address = &circuits->addresses[i];
		if (address->ifindex == ifindex && address->subnet.family == family &&
		    isis_prefix_is_routable(&address->subnet))
			return address;
	}
	return NULL;
}

void isis_addresses_poll(struct isis_circuits *circuits)
{
	if (atomic_xchg(&circuits->addresses_stale, 0))
		addresses_read(&circuits->address_retry);
}

/* From any context. */
void isis_addresses_invalidate(struct isis_circuits *circuits)
{
	atomic_set(&circuits->addresses_stale, 1);
	isis_loop_wake(&circuits->core->loop);
}

static int address_event(struct isis_circuits *circuits, const struct net_device *dev)
{
	if (net_eq(dev_net(dev), circuits->core->net))
		isis_addresses_invalidate(circuits);
	return NOTIFY_DONE;
}

static int ipv4_event(struct notifier_block *block, unsigned long event, void *info)
{
	return address_event(container_of(block, struct isis_circuits, ipv4_notifier),
			     ((struct in_ifaddr *)info)->ifa_dev->dev);
}

static int ipv6_event(struct notifier_block *block, unsigned long event, void *info)
{
	struct isis_circuits *circuits = container_of(block, struct isis_circuits, ipv6_notifier);
	const struct inet6_ifaddr *ifp = info;

	/* A setting that changes meanwhile has the routes rewritten anyway. */
	if (event == NETDEV_DOWN && net_eq(dev_net(ifp->idev->dev), circuits->core->net) &&
	    !memcmp(&ifp->addr, circuits->config->source[ISIS_IPV6], sizeof(ifp->addr)))
		atomic_set(&circuits->source6_removed, 1);
	return address_event(circuits, ifp->idev->dev);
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

	if (nlh && (nlh->nlmsg_type == RTM_NEWADDR || nlh->nlmsg_type == RTM_DELADDR))
		isis_addresses_invalidate(circuits);
	else if (!nlh || isis_route_message_is_on_link(nlh))
		queue_work(isis_workqueue, &circuits->route_work);
}

void isis_addresses_init(struct isis_circuits *circuits)
{
	circuits->ipv4_notifier.notifier_call = ipv4_event;
	circuits->ipv6_notifier.notifier_call = ipv6_event;
	isis_timer_init(&circuits->address_retry, addresses_read);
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

int isis_addresses_watch(struct isis_circuits *circuits)
{
	int err = register_inetaddr_notifier(&circuits->ipv4_notifier);

	if (err)
		return err;
	err = register_inet6addr_notifier(&circuits->ipv6_notifier);
	if (err)
		unregister_inetaddr_notifier(&circuits->ipv4_notifier);
	else
		isis_addresses_invalidate(circuits);
	return err;
}

void isis_addresses_unwatch(struct isis_circuits *circuits)
{
	unregister_inet6addr_notifier(&circuits->ipv6_notifier);
	unregister_inetaddr_notifier(&circuits->ipv4_notifier);
}
