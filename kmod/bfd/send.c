// SPDX-License-Identifier: GPL-2.0
/* Sending. A packet goes straight to the device, so that it takes no other link (RFC 5881 6). */
#include <linux/pkt_sched.h>
#include <linux/udp.h>
#include <net/ip.h>
#include <net/ip6_checksum.h>
#include <net/ipv6.h>

#include "bfd/internal.h"
#include "core/memory.h"

#define SOURCE_PORT_FIRST	49152
#define SOURCE_PORTS		16384
#define UDP_LEN			(sizeof(struct udphdr) + ISIS_BFD_PACKET_LEN)

static __sum16 push_ipv4(struct sk_buff *skb, const struct isis_bfd_path *path, __wsum sum)
{
	struct iphdr *ip = skb_push(skb, sizeof(*ip));

	*ip = (struct iphdr){
		.version = IPVERSION,
		.ihl = sizeof(*ip) / 4,
		.tos = IPTOS_PREC_INTERNETCONTROL,
		.tot_len = htons(skb->len),
		.frag_off = htons(IP_DF),
		.ttl = ISIS_BFD_TTL,
		.protocol = IPPROTO_UDP,
	};
	memcpy(&ip->saddr, path->local, sizeof(ip->saddr));
	memcpy(&ip->daddr, path->peer, sizeof(ip->daddr));
	ip_send_check(ip);
	skb->protocol = htons(ETH_P_IP);
	return csum_tcpudp_magic(ip->saddr, ip->daddr, UDP_LEN, IPPROTO_UDP, sum);
}

static __sum16 push_ipv6(struct sk_buff *skb, const struct isis_bfd_path *path, __wsum sum)
{
	struct ipv6hdr *ip = skb_push(skb, sizeof(*ip));

	ip6_flow_hdr(ip, IPTOS_PREC_INTERNETCONTROL, 0);
	ip->payload_len = htons(UDP_LEN);
	ip->nexthdr = IPPROTO_UDP;
	ip->hop_limit = ISIS_BFD_TTL;
	memcpy(&ip->saddr, path->local, sizeof(ip->saddr));
	memcpy(&ip->daddr, path->peer, sizeof(ip->daddr));
	skb->protocol = htons(ETH_P_IPV6);
	return csum_ipv6_magic(&ip->saddr, &ip->daddr, UDP_LEN, IPPROTO_UDP, sum);
}

static void fill(struct sk_buff *skb, const struct isis_bfd_session *session,
		 const struct isis_bfd_packet *packet)
{
	struct udphdr *udp = skb_put_zero(skb, UDP_LEN);
	struct isis_writer w = isis_writer_of(udp + 1, ISIS_BFD_PACKET_LEN);
	const struct isis_bfd_path *path = &session->path;
	__wsum sum;

	isis_put_bfd(&w, packet);
	udp->source = htons(SOURCE_PORT_FIRST + session->discriminator % SOURCE_PORTS);
	udp->dest = htons(ISIS_BFD_PORT);
	udp->len = htons(UDP_LEN);
	skb_reset_transport_header(skb);
	sum = csum_partial(udp, UDP_LEN, 0);
	udp->check = (path->family == ISIS_IPV4 ? push_ipv4(skb, path, sum) :
						  push_ipv6(skb, path, sum)) ?: CSUM_MANGLED_0;
	skb_reset_network_header(skb);
	skb->priority = TC_PRIO_CONTROL;
}

static bool send_on(struct net_device *dev, const struct isis_bfd_session *session,
		    const struct isis_bfd_packet *packet)
{
	unsigned int headroom = LL_RESERVED_SPACE(dev) + sizeof(struct ipv6hdr);
	struct sk_buff *skb = alloc_skb(headroom + UDP_LEN + dev->needed_tailroom, ISIS_GFP_ATOMIC);
	int status;

	if (!skb)
		return false;
	skb_reserve(skb, headroom);
	fill(skb, session, packet);
	skb->dev = dev;
	if (dev_hard_header(skb, dev, ntohs(skb->protocol), session->path.snpa, NULL,
			    skb->len) < 0) {
		kfree_skb(skb);
		return false;
	}
	status = dev_queue_xmit(skb);
	return !net_xmit_eval(status);
}

/* A session can outlive its circuit, and another device may have taken the index since. */
static bool can_carry(const struct net_device *dev)
{
	return dev && netif_running(dev) && (!dev->header_ops || dev->addr_len == ETH_ALEN);
}

/* In atomic context. */
bool isis_bfd_send(const struct isis_bfd_session *session, const struct isis_bfd_packet *packet)
{
	struct net_device *dev;
	bool sent;

	rcu_read_lock();
	dev = dev_get_by_index_rcu(session->net, session->path.ifindex);
	sent = can_carry(dev) && send_on(dev, session, packet);
	rcu_read_unlock();
	return sent;
}
