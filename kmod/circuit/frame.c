// SPDX-License-Identifier: GPL-2.0
/* Frames in and out: the packet hook, the receive queues, and LLC framing. */
#include <linux/etherdevice.h>
#include <linux/pkt_sched.h>
#include <net/dst.h>

#include "circuit/internal.h"
#include "core/memory.h"
#include "core/trace.h"

/* LLC in a frame that is too long for an 802.3 length field. */
#define ETH_P_JUMBO_LLC		0x8870

/* GRE's protocol type for the OSI network layer (RFC 1701). */
#define GRE_PROTO_OSI		0x00fe

#define HELLO_QUEUE_LEN		256
#define FRAMES_PER_STEP		64
#define FRAMES_PER_TURN		16

struct frame_cb {
	u32 arrival;
	u8 snpa[ETH_ALEN];
};

static const u8 llc_header[ISIS_LLC_LEN] = { 0xfe, 0xfe, 0x03 };

enum { ALL_ISS = ISIS_LEVEL_COUNT, GROUPS };

static const u8 groups[GROUPS][ETH_ALEN] = {
	[ISIS_L1] = { 0x01, 0x80, 0xc2, 0x00, 0x00, 0x14 },
	[ISIS_L2] = { 0x01, 0x80, 0xc2, 0x00, 0x00, 0x15 },
	[ALL_ISS] = { 0x09, 0x00, 0x2b, 0x00, 0x00, 0x05 },	/* RFC 5309 4.1 */
};

static const enum isis_pdu_counter pdu_counters[] = {
	[ISIS_PDU_LAN_HELLO] = ISIS_PDUS_HELLO,
	[ISIS_PDU_P2P_HELLO] = ISIS_PDUS_HELLO,
	[ISIS_PDU_LSP] = ISIS_PDUS_LSP,
	[ISIS_PDU_CSNP] = ISIS_PDUS_CSNP,
	[ISIS_PDU_PSNP] = ISIS_PDUS_PSNP,
};

static struct frame_cb *frame_cb(struct sk_buff *skb)
{
	BUILD_BUG_ON(sizeof(struct frame_cb) > sizeof(skb->cb));
	return (struct frame_cb *)skb->cb;
}

/* ES-IS and CLNP share the LLC address, and other protocols the frame type. */
static bool is_isis(const struct isis_circuit *circuit, struct sk_buff *skb, bool *hello)
{
	u8 copy[ISIS_LLC_LEN + 5];
	unsigned int len = min_t(unsigned int, skb->len, sizeof(copy));
	struct isis_cursor head = isis_cursor_of(skb_header_pointer(skb, 0, len, copy), len), llc;
	u32 llc_len = isis_llc_len(circuit->tunnel);
	u8 discriminator;

	if (!circuit->tunnel &&
	    (!skb_mac_header_was_set(skb) || skb_mac_header(skb) + ETH_HLEN > skb->data))
		return false;
	if (!head.pos || !isis_cursor_take(&head, llc_len, &llc) ||
	    !isis_cursor_equal(llc, isis_cursor_of(llc_header, llc_len)))
		return false;
	*hello = isis_pdu_is_hello(head);
	return isis_cursor_u8(&head, &discriminator) && discriminator == ISIS_DISCRIMINATOR;
}

static bool enqueue(struct isis_circuit *circuit, struct sk_buff *skb, bool hello)
{
	struct sk_buff_head *queue = hello ? &circuit->hellos : &circuit->updates;
	struct isis_circuits *circuits = circuit->circuits;
	bool room;

	spin_lock(&circuits->ready_lock);
	room = circuit->attached &&
	       skb_queue_len(queue) < (hello ? HELLO_QUEUE_LEN : READ_ONCE(circuit->queue_len));
	if (room) {
		frame_cb(skb)->arrival = circuit->arrivals++;
		__skb_queue_tail(queue, skb);
		if (list_empty(&circuit->ready))
			list_add_tail(&circuit->ready, &circuits->ready);
	}
	spin_unlock(&circuits->ready_lock);
	return room;
}

/* In softirq. A device's hook is also given the frames of VLANs and bonds above it. */
static int frame_hook(struct sk_buff *skb, struct net_device *dev, struct packet_type *hook,
		      struct net_device *orig_dev)
{
	struct isis_circuit *circuit = hook->af_packet_priv;
	bool hello;

	if (dev != hook->dev || skb->pkt_type == PACKET_OTHERHOST ||
	    !is_isis(circuit, skb, &hello)) {
		consume_skb(skb);
		return NET_RX_SUCCESS;
	}
	skb = skb_share_check(skb, ISIS_GFP_ATOMIC);
	if (!skb) {
		atomic64_inc(&circuit->stats.drops[ISIS_DROP_NO_MEMORY]);
		return NET_RX_DROP;
	}

	if (circuit->tunnel)
		eth_zero_addr(frame_cb(skb)->snpa);
	else
		memcpy(frame_cb(skb)->snpa, eth_hdr(skb)->h_source, ETH_ALEN);
	skb_orphan(skb);
	skb_dst_drop(skb);
	if (!enqueue(circuit, skb, hello)) {
		atomic64_inc(&circuit->stats.drops[ISIS_DROP_QUEUE_FULL]);
		kfree_skb(skb);
		return NET_RX_DROP;
	}
	isis_loop_wake(&circuit->core->loop);
	return NET_RX_SUCCESS;
}

/* Unlike dev_set_allmulti(), this takes no lock that a notifier may hold. */
void isis_hook_join_groups(struct isis_circuit *circuit)
{
	int i;

	for (i = 0; !circuit->tunnel && i < GROUPS; i++) {
		if (circuit->groups_joined & BIT(i))
			continue;
		if (dev_mc_add(circuit->dev, groups[i]))
			isis_retry(circuit->core, &circuit->join_retry);
		else
			circuit->groups_joined |= BIT(i);
	}
}

static void hook_add(struct isis_circuit *circuit, struct packet_type *hook, u16 type)
{
	*hook = (struct packet_type){
		.type = htons(type),
		.dev = circuit->dev,
		.func = frame_hook,
		.af_packet_priv = circuit,
	};
	dev_add_pack(hook);
}

/* Waits until the hook that was detached is not running. One wait serves all detached before. */
void isis_hook_quiesce(struct isis_circuit *circuit)
{
	if (circuit->hook[0].func && !poll_state_synchronize_rcu(circuit->detached_at))
		synchronize_net();
	circuit->hook[0].func = NULL;
}

static void set_attached(struct isis_circuit *circuit, bool attached)
{
	spin_lock_bh(&circuit->circuits->ready_lock);
	WRITE_ONCE(circuit->attached, attached);
	list_del_init(&circuit->ready);
	spin_unlock_bh(&circuit->circuits->ready_lock);
}

void isis_hook_attach(struct isis_circuit *circuit)
{
	isis_hook_quiesce(circuit);
	set_attached(circuit, true);
	if (circuit->tunnel) {
		hook_add(circuit, &circuit->hook[0], GRE_PROTO_OSI);
		return;
	}
	isis_hook_join_groups(circuit);
	hook_add(circuit, &circuit->hook[0], ETH_P_802_2);
	hook_add(circuit, &circuit->hook[1], ETH_P_JUMBO_LLC);
}

/* Under RTNL alone. No frame passes after it, and nothing of ours is left on the device. */
void isis_hook_detach(struct isis_circuit *circuit)
{
	int i;

	if (!circuit->attached)
		return;
	set_attached(circuit, false);
	__dev_remove_pack(&circuit->hook[0]);
	if (!circuit->tunnel)
		__dev_remove_pack(&circuit->hook[1]);
	circuit->detached_at = start_poll_synchronize_rcu();
	for (i = 0; i < GROUPS; i++)
		if (circuit->groups_joined & BIT(i))
			dev_mc_del(circuit->dev, groups[i]);
	circuit->groups_joined = 0;
	__skb_queue_purge(&circuit->hellos);
	__skb_queue_purge(&circuit->updates);
}

static enum isis_drop receive_update(struct isis_circuit *circuit, const struct isis_pdu *pdu,
				     const u8 *snpa)
{
	struct isis_adj *adj = isis_adj_find(circuit, pdu->level, snpa);
	enum isis_drop drop;

	if (!adj || !isis_adj_is_up(adj, pdu->level))
		return ISIS_DROP_NO_ADJACENCY;
	drop = isis_auth_check(circuit->circuits->keys, isis_level_scope(pdu->level), pdu,
			       circuit->core->loop.now);
	if (drop)
		return drop;
	if (pdu->kind == ISIS_PDU_PSNP) {
		isis_flood_params_update(pdu->tlvs, &adj->flood);
		isis_adjs_update_pace(circuit);
	}
	/* RFC 8706 3.4 */
	if (pdu->kind == ISIS_PDU_CSNP &&
	    (!circuit->lan || adj->restart != ISIS_NEIGHBOR_RESTART_RESTARTING))
		isis_port_note_csnp(&circuit->port, pdu);
	return isis_port_receive(&circuit->port, pdu);
}

static enum isis_drop receive_pdu(struct isis_circuit *circuit, struct sk_buff *skb,
				  struct isis_pdu *pdu)
{
	const u8 *snpa = frame_cb(skb)->snpa;
	struct isis_cursor data;
	enum isis_drop drop;

	if (skb_linearize(skb))
		return ISIS_DROP_NO_MEMORY;
	data = isis_cursor_of(skb->data, skb->len);
	isis_cursor_skip(&data, isis_llc_len(circuit->tunnel));
	drop = isis_pdu_parse(data, pdu);
	if (drop) {
		*pdu = (struct isis_pdu){};
		return drop;
	}

	trace_isis_pdu_in(circuit->dev->ifindex, pdu->type, pdu->whole.left);
	atomic64_inc(&circuit->stats.received[pdu_counters[pdu->kind]]);
	if (isis_circuit_is_silent(circuit) && pdu->kind > ISIS_PDU_P2P_HELLO)
		return ISIS_DROP_PROXY_PENDING;
	if (isis_is_other_instance(pdu->tlvs))
		return ISIS_DROP_OTHER_INSTANCE;
	if (pdu->kind > ISIS_PDU_P2P_HELLO)
		return receive_update(circuit, pdu, snpa);
	return isis_auth_check(circuit->circuits->keys, isis_interface_scope(circuit->config.name),
			       pdu, circuit->core->loop.now) ?:
	       isis_hello_receive(circuit, pdu, snpa);
}

static void receive_frame(struct isis_circuit *circuit, struct sk_buff *skb)
{
	struct isis_pdu pdu = {};
	enum isis_drop drop;

	if (isis_is_mute(circuit->core)) {
		consume_skb(skb);
		return;
	}
	drop = receive_pdu(circuit, skb, &pdu);
	if (drop) {
		trace_isis_pdu_drop(circuit->dev->ifindex, drop);
		isis_note_drop(circuit, drop, &pdu, frame_cb(skb)->snpa);
		kfree_skb(skb);
	} else {
		isis_note_accepted(circuit, &pdu, frame_cb(skb)->snpa);
		consume_skb(skb);
	}
}

static struct sk_buff *dequeue_oldest(struct isis_circuit *circuit)
{
	struct sk_buff *hello = skb_peek(&circuit->hellos), *update = skb_peek(&circuit->updates);

	if (hello && (!update || (s32)(frame_cb(hello)->arrival - frame_cb(update)->arrival) < 0))
		return __skb_dequeue(&circuit->hellos);
	return __skb_dequeue(&circuit->updates);
}

/*
 * Frames keep their order, so that a neighbour's last LSPs come before its
 * goodbye. Only when there is a backlog do hellos overtake the rest.
 */
static struct isis_circuit *take_frames(struct isis_circuits *circuits, struct sk_buff_head *batch)
{
	struct isis_circuit *circuit;
	struct sk_buff *skb;

	spin_lock_bh(&circuits->ready_lock);
	circuit = list_first_entry_or_null(&circuits->ready, struct isis_circuit, ready);
	if (circuit) {
		while (skb_queue_len(batch) < FRAMES_PER_TURN && (skb = dequeue_oldest(circuit)))
			__skb_queue_tail(batch, skb);
		if (skb_queue_len(&circuit->updates) > FRAMES_PER_STEP - FRAMES_PER_TURN)
			while (skb_queue_len(batch) < 2 * FRAMES_PER_TURN &&
			       (skb = __skb_dequeue(&circuit->hellos)))
				__skb_queue_tail(batch, skb);
		if (skb_queue_empty(&circuit->updates) && skb_queue_empty(&circuit->hellos))
			list_del_init(&circuit->ready);
		else
			list_move_tail(&circuit->ready, &circuits->ready);
	}
	spin_unlock_bh(&circuits->ready_lock);
	return circuit;
}

/* Circuits take turns, so a storm on one delays no other. True if there may be more. */
bool isis_frames_poll(struct isis_circuits *circuits)
{
	struct isis_circuit *circuit;
	struct sk_buff_head batch;
	unsigned int done = 0;
	struct sk_buff *skb;

	__skb_queue_head_init(&batch);
	while ((circuit = take_frames(circuits, &batch))) {
		for (; (skb = __skb_dequeue(&batch)); done++)
			receive_frame(circuit, skb);
		if (done >= FRAMES_PER_STEP || isis_step_over(&circuits->core->loop))
			return true;
	}
	return false;
}

struct sk_buff *isis_frame_alloc(struct isis_circuit *circuit, size_t len, struct isis_writer *w)
{
	struct net_device *dev = circuit->dev;
	unsigned int headroom = LL_RESERVED_SPACE(dev) + ISIS_LLC_LEN;
	struct sk_buff *skb = alloc_skb(headroom + len + dev->needed_tailroom, ISIS_GFP);

	if (!skb)
		return NULL;
	skb_reserve(skb, headroom);
	*w = isis_writer_of(skb->data, len);
	return skb;
}

/* Puts the headers before the PDU that @w wrote. On failure the frame is freed. */
bool isis_frame_finish(struct isis_circuit *circuit, struct sk_buff *skb,
		       const struct isis_writer *w, enum isis_level level)
{
	u16 type = w->len + ISIS_LLC_LEN > ETH_DATA_LEN ? ETH_P_JUMBO_LLC : ETH_P_802_2;
	bool ok;

	skb_put(skb, w->len);
	if (circuit->tunnel)
		type = GRE_PROTO_OSI;
	else
		memcpy(skb_push(skb, ISIS_LLC_LEN), llc_header, ISIS_LLC_LEN);
	skb_reset_network_header(skb);
	skb->dev = circuit->dev;
	skb->protocol = htons(type);
	skb->priority = TC_PRIO_CONTROL;
	/* Our reference does not keep what a lost device stands on, such as an ipvlan's parent. */
	rcu_read_lock();
	ok = !w->overflow && READ_ONCE(circuit->attached) &&
	     dev_hard_header(skb, skb->dev, type, groups[circuit->lan ? level : ALL_ISS],
			     circuit->snpa, skb->len) >= 0;
	rcu_read_unlock();
	if (ok)
		return true;
	atomic64_inc(&circuit->stats.send_errors);
	kfree_skb(skb);
	return false;
}

/* From any context but hard interrupts. */
void isis_frame_transmit(struct isis_circuit *circuit, struct sk_buff *skb,
			 enum isis_pdu_counter counter)
{
	int status = NET_XMIT_DROP;

	/* A device is not taken apart, or moved, within the grace period of its going down. */
	rcu_read_lock();
	if (READ_ONCE(circuit->attached))
		status = dev_queue_xmit(skb);
	else
		kfree_skb(skb);
	rcu_read_unlock();
	if (net_xmit_eval(status))
		atomic64_inc(&circuit->stats.send_errors);
	else
		atomic64_inc(&circuit->stats.sent[counter]);
}

static struct sk_buff *port_alloc(struct isis_port *port, size_t len, struct isis_writer *w)
{
	return isis_frame_alloc(container_of(port, struct isis_circuit, port), len, w);
}

static void port_send(struct isis_port *port, struct sk_buff *skb, const struct isis_writer *w,
		      enum isis_pdu_kind kind, enum isis_level level)
{
	struct isis_circuit *circuit = container_of(port, struct isis_circuit, port);

	if (isis_frame_finish(circuit, skb, w, level))
		isis_frame_transmit(circuit, skb, pdu_counters[kind]);
}

const struct isis_port_ops isis_frame_port_ops = {
	.alloc = port_alloc,
	.send = port_send,
};
