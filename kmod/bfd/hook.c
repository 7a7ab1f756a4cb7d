// SPDX-License-Identifier: GPL-2.0
/*
 * Receiving. A netfilter hook takes the packets of our sessions, after the firewall and
 * before UDP. It binds no port, so another program can run BFD beside us.
 */
#include <linux/inetdevice.h>
#include <linux/netfilter_ipv4.h>
#include <linux/netfilter_ipv6.h>
#include <linux/udp.h>
#include <net/ip.h>
#include <net/ip6_checksum.h>

#include "bfd/internal.h"
#include "core/memory.h"

#ifdef CONFIG_NETFILTER

/* The routers of a namespace share them. */
struct isis_bfd_hooks {
	struct list_head list;
	struct net *net;
	u32 users;
};

/* What the IP header says. */
struct arrival {
	struct net *net;
	enum isis_family family;
	int ifindex;			/* of the link, also in a VRF */
	const u8 *source;
	u8 ttl;
	u32 offset;			/* of the UDP header */
	bool early;			/* it has yet to be routed */
};

static DEFINE_MUTEX(hooks_lock);
static LIST_HEAD(all_hooks);

static bool checksum_is_right(const struct sk_buff *skb, const struct arrival *arrival,
			      const struct udphdr *udp)
{
	u32 len = ntohs(udp->len);
	__wsum sum;

	if (!udp->check)
		return arrival->family == ISIS_IPV4;
	if (skb_csum_unnecessary(skb))
		return true;
	sum = skb_checksum(skb, arrival->offset, len, 0);
	if (arrival->family == ISIS_IPV4)
		return !csum_tcpudp_magic(ip_hdr(skb)->saddr, ip_hdr(skb)->daddr, len, IPPROTO_UDP,
					  sum);
	return !csum_ipv6_magic(&ipv6_hdr(skb)->saddr, &ipv6_hdr(skb)->daddr, len, IPPROTO_UDP,
				sum);
}

static bool read_packet(const struct sk_buff *skb, const struct arrival *arrival,
			const struct udphdr *udp, struct isis_bfd_packet *packet)
{
	u8 head[ISIS_BFD_PACKET_LEN];
	u32 len = ntohs(udp->len);

	return len >= sizeof(*udp) + sizeof(head) && len <= skb->len - arrival->offset &&
	       !skb_copy_bits(skb, arrival->offset + sizeof(*udp), head, sizeof(head)) &&
	       checksum_is_right(skb, arrival, udp) &&
	       isis_bfd_parse(isis_cursor_of(head, sizeof(head)), len - sizeof(*udp), packet);
}

/* RFC 5881 3 and 5: over its own link, and from no farther than the neighbour. */
static bool came_by_path(const struct isis_bfd_session *session, const struct arrival *arrival)
{
	return session->path.ifindex == arrival->ifindex &&
	       session->path.family == arrival->family && arrival->ttl == ISIS_BFD_TTL;
}

static unsigned int receive(struct sk_buff *skb, const struct arrival *arrival)
{
	struct isis_bfd_session *session;
	struct isis_bfd_packet packet;
	const struct udphdr *udp;
	struct udphdr copy;
	bool valid;

	udp = skb_header_pointer(skb, arrival->offset, sizeof(copy), &copy);
	if (!udp || udp->dest != htons(ISIS_BFD_PORT) || skb->pkt_type != PACKET_HOST ||
	    skb->dev->flags & IFF_LOOPBACK)
		return NF_ACCEPT;
	valid = read_packet(skb, arrival, udp, &packet);
	if (valid && packet.your_discriminator)
		session = isis_bfd_by_discriminator(packet.your_discriminator);
	else
		session = isis_bfd_by_sender(arrival->net, arrival->ifindex, arrival->family,
					     arrival->source);
	if (!session || session->net != arrival->net)
		return NF_ACCEPT;

	valid = valid && came_by_path(session, arrival);
	if ((arrival->early && !(valid && session->path.unnumbered)) ||
	    !isis_session_receive(session, valid ? &packet : NULL))
		return NF_ACCEPT;
	consume_skb(skb);
	return NF_STOLEN;
}

static unsigned int receive4(struct sk_buff *skb, struct net *net, int ifindex, bool early)
{
	const struct iphdr *ip = ip_hdr(skb);

	if (ip->protocol != IPPROTO_UDP || ip_is_fragment(ip))
		return NF_ACCEPT;
	return receive(skb, &(struct arrival){ net, ISIS_IPV4, ifindex, (const u8 *)&ip->saddr,
					       ip->ttl, skb_network_offset(skb) + ip_hdrlen(skb),
					       early });
}

static unsigned int hook4(void *priv, struct sk_buff *skb, const struct nf_hook_state *state)
{
	return receive4(skb, state->net, IPCB(skb)->iif, false);
}

/*
 * On an unnumbered link rp_filter wants a route to the neighbour over that link. There is
 * none while the adjacency waits for BFD, or while the link is drained.
 */
static unsigned int hook4_early(void *priv, struct sk_buff *skb, const struct nf_hook_state *state)
{
	struct in_device *in_dev = __in_dev_get_rcu(state->in);

	if (ip_hdr(skb)->ttl != ISIS_BFD_TTL || !in_dev || !IN_DEV_RPFILTER(in_dev))
		return NF_ACCEPT;
	return receive4(skb, state->net, state->in->ifindex, true);
}

static unsigned int hook6(void *priv, struct sk_buff *skb, const struct nf_hook_state *state)
{
	const struct ipv6hdr *ip = ipv6_hdr(skb);

	if (ip->nexthdr != IPPROTO_UDP)
		return NF_ACCEPT;
	return receive(skb, &(struct arrival){ state->net, ISIS_IPV6, IP6CB(skb)->iif,
					       ip->saddr.s6_addr, ip->hop_limit,
					       skb_network_offset(skb) + sizeof(*ip) });
}

static const struct nf_hook_ops hook_ops[] = {
	{ .hook = hook4_early, .pf = NFPROTO_IPV4, .hooknum = NF_INET_PRE_ROUTING,
	  .priority = NF_IP_PRI_LAST },
	{ .hook = hook4, .pf = NFPROTO_IPV4, .hooknum = NF_INET_LOCAL_IN,
	  .priority = NF_IP_PRI_LAST },
	{ .hook = hook6, .pf = NFPROTO_IPV6, .hooknum = NF_INET_LOCAL_IN,
	  .priority = NF_IP6_PRI_LAST },
};

static struct isis_bfd_hooks *hooks_of(struct net *net)
{
	struct isis_bfd_hooks *hooks;

	list_for_each_entry(hooks, &all_hooks, list)
		if (hooks->net == net)
			return hooks;
	hooks = kzalloc(sizeof(*hooks), ISIS_GFP);
	if (!hooks || nf_register_net_hooks(net, hook_ops, ARRAY_SIZE(hook_ops))) {
		kfree(hooks);
		return NULL;
	}
	hooks->net = net;
	list_add(&hooks->list, &all_hooks);
	return hooks;
}

/* NULL without memory. */
struct isis_bfd_hooks *isis_bfd_hooks_get(struct net *net)
{
	struct isis_bfd_hooks *hooks;

	mutex_lock(&hooks_lock);
	hooks = hooks_of(net);
	if (hooks)
		hooks->users++;
	mutex_unlock(&hooks_lock);
	return hooks;
}

/* A hook may run for one more grace period, which unloading the module waits for. */
void isis_bfd_hooks_put(struct isis_bfd_hooks *hooks)
{
	mutex_lock(&hooks_lock);
	if (!--hooks->users) {
		nf_unregister_net_hooks(hooks->net, hook_ops, ARRAY_SIZE(hook_ops));
		list_del(&hooks->list);
		kfree(hooks);
	}
	mutex_unlock(&hooks_lock);
}

#else /* "bfd on" is refused */

struct isis_bfd_hooks *isis_bfd_hooks_get(struct net *net)
{
	return NULL;
}

void isis_bfd_hooks_put(struct isis_bfd_hooks *hooks)
{
}

#endif
