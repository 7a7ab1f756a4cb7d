// SPDX-License-Identifier: GPL-2.0
/* Making hellos, and the checks on received ones that both circuit types share. */
#include <linux/etherdevice.h>

#include "circuit/internal.h"

/* ISO 10589 8.4.3: the DIS is heard more often, so that its loss is noticed sooner. */
#define DIS_SPEEDUP		3
#define GOODBYE_HOLD_TIME	1	/* s */
/* A handshake that has lasted this long is stuck. */
#define STUCK_MS		500

/* Between 1501 and 1535 the field of an 802.3 frame is neither a length nor a type. */
static u32 hello_max_len(const struct isis_circuit *circuit)
{
	if (!circuit->tunnel && circuit->mtu > ETH_DATA_LEN && circuit->mtu < ETH_P_802_3_MIN)
		return ETH_DATA_LEN - ISIS_LLC_LEN;
	return circuit->port.pdu_max;
}

static enum isis_pdu_kind hello_kind(const struct isis_circuit *circuit)
{
	return circuit->lan ? ISIS_PDU_LAN_HELLO : ISIS_PDU_P2P_HELLO;
}

static u32 hello_interval(const struct isis_circuit *circuit, enum isis_level level)
{
	return circuit->config.hello_interval /
	       (circuit->dis_levels & BIT(level) ? DIS_SPEEDUP : 1);
}

u32 isis_circuit_hold_ms(const struct isis_circuit *circuit, enum isis_level level)
{
	return hello_interval(circuit, level) * circuit->config.hello_multiplier;
}

static void put_addresses(const struct isis_circuit *circuit, struct isis_writer *w)
{
	struct isis_packer packer = {};
	unsigned int i;

	for (i = 0; i < circuit->ipv4_count; i++)
		if (!i ||
		    memcmp(circuit->ipv4[i].local, circuit->ipv4[i - 1].local, sizeof(__be32)))
			isis_pack(&packer, w, ISIS_TLV_IPV4_ADDRESSES, 0, circuit->ipv4[i].local,
				  sizeof(__be32));
	if (circuit->families & BIT(ISIS_IPV6))
		isis_put_tlv(w, ISIS_TLV_IPV6_ADDRESSES, &circuit->link_local,
			     sizeof(circuit->link_local));

	/* RFC 6119 4.5 */
	if (circuit->circuits->config->global_address && !ipv6_addr_any(&circuit->global))
		isis_put_tlv(w, ISIS_TLV_IPV6_GLOBAL_ADDRESSES, &circuit->global,
			     sizeof(circuit->global));
}

/* RFC 9681 6.2.1.1: half of the queue is left for SNPs. */
static void put_flood_params(const struct isis_circuits_config *config, struct isis_writer *w)
{
	const struct isis_flood_params params = {
		.burst = config->max_queue / 2,
		.interval_us = ISIS_RECEIVE_INTERVAL_US,
		.lsps_per_psnp = ISIS_LSPS_PER_PSNP,
		.psnp_interval_ms = ISIS_PSNP_INTERVAL_MS,
		.window = config->max_queue / 2,
	};

	isis_put_flood_params(w, &params);
}

static struct isis_pdu hello_header(const struct isis_circuit *circuit, enum isis_level level,
				    bool goodbye)
{
	u32 hold_s = DIV_ROUND_UP(isis_circuit_hold_ms(circuit, level), MSEC_PER_SEC);
	u64 own_lan_id = isis_id_make(circuit->core->config->system_id, circuit->pseudonode, 0);

	/* A boundary does not show our own ID unless we are its DIS (RFC 9666 2). */
	if (circuit->port.filtered)
		own_lan_id = 0;
	return (struct isis_pdu){
		.kind = hello_kind(circuit),
		.level = level,
		.hello.source = circuit->port.system_id,
		.hello.circuit_type = circuit->levels,
		.hello.hold_time = goodbye ? GOODBYE_HOLD_TIME :
					     max(hold_s, isis_restart_hold_s(circuit)),
		.hello.priority = goodbye ? 0 : isis_circuit_priority(&circuit->config, level),
		.hello.lan_id = circuit->lan_id[level] ?: own_lan_id,
		.hello.circuit_id = circuit->id,
	};
}

/*
 * A goodbye names no neighbour, which takes their adjacencies down at once.
 * An @answer takes the place of our own Restart TLV.
 */
struct sk_buff *isis_hello_build(struct isis_circuit *circuit, enum isis_level level, bool goodbye,
				 const struct isis_restart *answer)
{
	struct isis_restart own = goodbye ? (struct isis_restart){} : isis_restart_signal(circuit);
	struct isis_pdu pdu = hello_header(circuit, level, goodbye);
	const struct isis_system system = {
		.areas = circuit->core->config->areas,
		.families = circuit->families,
		.topologies = isis_circuit_topologies(circuit),
	};
	const struct isis_key *key;
	struct isis_writer w;
	struct sk_buff *skb;

	skb = isis_frame_alloc(circuit, hello_max_len(circuit), &w);
	if (!skb)
		return NULL;

	key = isis_key_to_send(circuit->circuits->keys, isis_interface_scope(circuit->config.name));
	isis_auth_begin(key, &w, &pdu);
	isis_put_system(&w, &system);
	put_addresses(circuit, &w);
	if (!circuit->lan)
		isis_p2p_put_three_way(circuit, goodbye, &w);
	else if (!goodbye)
		isis_lan_put_neighbors(circuit, level, &w);
	put_flood_params(circuit->circuits->config, &w);
	isis_liveness_put_tlv(circuit, &w);
	isis_drain_put_tlv(circuit, &w);
	isis_put_restart(&w, answer ?: &own);
	if (circuit->config.padding && !goodbye)
		isis_put_padding(&w);
	isis_auth_end(key, &w, &pdu);
	return isis_frame_finish(circuit, skb, &w, level) ? skb : NULL;
}

/* The hello leaves first. False without memory. */
static bool beacon_refresh(struct isis_circuit *circuit, enum isis_level level, bool at_once)
{
	struct isis_beacon *beacon = &circuit->beacon[level];
	struct sk_buff *skb = isis_hello_build(circuit, level, false, NULL);
	bool same;

	if (!skb)
		return false;
	same = isis_beacon_repeats(beacon, skb) && READ_ONCE(beacon->goodbye);
	isis_beacon_set(beacon, skb, hello_interval(circuit, level), at_once);
	if (same)
		return true;
	skb = isis_hello_build(circuit, level, true, NULL);
	isis_beacon_set_goodbye(beacon, skb);
	return skb;
}

static bool may_speak(const struct isis_circuit *circuit)
{
	return READ_ONCE(circuit->attached) && !isis_is_mute(circuit->core);
}

void isis_hellos_refresh(struct isis_circuit *circuit, bool at_once)
{
	if (circuit->state != ISIS_INTERFACE_UP || isis_circuit_is_silent(circuit) ||
	    !may_speak(circuit))
		return;
	isis_for_each_level()
		if (isis_beacon_levels(circuit) & BIT(level) &&
		    !beacon_refresh(circuit, level, at_once))
			isis_retry(circuit->core, &circuit->hello_retry);
}

void isis_hellos_stop(struct isis_circuit *circuit, u32 levels)
{
	struct isis_beacon *beacon;

	isis_for_each_level() {
		beacon = &circuit->beacon[level];
		if (!(levels & BIT(level)) || !beacon->frame)
			continue;
		isis_beacon_stop(beacon);
		/* The settings may have changed since the ready-made one. */
		isis_beacon_set_goodbye(beacon, may_speak(circuit) ?
					isis_hello_build(circuit, level, true, NULL) : NULL);
		isis_beacon_say_goodbye(beacon);
	}
	if (levels == ISIS_LEVELS_1_2)
		isis_timer_cancel(&circuit->core->loop, &circuit->hello_retry);
}

static void hellos_retry(struct isis_timer *timer)
{
	isis_hellos_refresh(container_of(timer, struct isis_circuit, hello_retry), false);
}

void isis_hellos_init(struct isis_circuit *circuit)
{
	isis_for_each_level()
		isis_beacon_init(&circuit->beacon[level], circuit);
	isis_timer_init(&circuit->hello_retry, hellos_retry);
}

/*
 * The end with the smaller MTU never sees the other's padded hellos. The other
 * end can tell: the neighbour pads to less than it does, and does not hear it.
 */
enum isis_drop isis_hello_diagnose(const struct isis_adj *adj, const struct isis_heard *heard)
{
	const struct isis_circuit *circuit = adj->circuit;

	if (adj->state != ISIS_ADJ_INIT ||
	    ktime_ms_delta(circuit->core->loop.now, adj->since) <= STUCK_MS)
		return ISIS_DROP_NONE;
	if (circuit->config.padding && heard->tlvs.padded &&
	    heard->pdu->whole.left + 1 < hello_max_len(circuit))
		return ISIS_DROP_MTU_MISMATCH;
	if (isis_liveness_holds_down(adj))
		return ISIS_DROP_BFD_DOWN;
	return ISIS_DROP_NONE;
}

/* Two of our own interfaces may share a LAN. */
static bool sent_by_us(const struct isis_circuits *circuits, const u8 *snpa)
{
	const struct isis_circuit *circuit;

	list_for_each_entry(circuit, &circuits->list, list)
		if (circuit->state == ISIS_INTERFACE_UP && !circuit->tunnel &&
		    ether_addr_equal_unaligned(circuit->snpa, snpa))
			return true;
	return false;
}

/* ISO 10589 8.2.4.2 and 8.4.1.2: a neighbour that no longer qualifies is dropped at once. */
static void reject_sender(struct isis_circuit *circuit, const struct isis_heard *heard)
{
	struct isis_adj *adj = isis_adj_find(circuit, heard->pdu->level, heard->snpa);

	if (adj && adj->system_id == heard->pdu->hello.source) {
		isis_adj_del(adj, ISIS_ADJ_REJECTED);
		isis_adjs_changed(circuit, true);
	}
}

/* That is all that a silent circuit knows of its neighbour. */
static void note_sender(struct isis_circuit *circuit, u64 system_id)
{
	bool another = circuit->last_heard != system_id;

	circuit->last_heard = system_id;
	if (another && system_id && circuit->drained)
		isis_adjs_report(circuit);
}

enum isis_drop isis_hello_receive(struct isis_circuit *circuit, const struct isis_pdu *pdu,
				  const u8 *snpa)
{
	struct isis_heard heard = { .pdu = pdu, .snpa = snpa, .levels = pdu->hello.circuit_type };
	enum isis_drop drop = isis_hello_parse(pdu->tlvs, &heard.tlvs);

	if (drop)
		return drop;
	note_sender(circuit, pdu->hello.source);
	if (isis_circuit_is_silent(circuit))
		return ISIS_DROP_PROXY_PENDING;
	/* The sender will answer our first hello. */
	if (circuit->awaits_addresses && !circuit->families)
		return ISIS_DROP_NONE;
	if (pdu->kind != hello_kind(circuit))
		return ISIS_DROP_CIRCUIT_TYPE_MISMATCH;
	if (pdu->whole.left > circuit->port.pdu_max)
		return ISIS_DROP_MTU_MISMATCH;
	if (!pdu->hello.source || is_multicast_ether_addr(snpa))
		return ISIS_DROP_BAD_HEADER;
	/* RFC 9666 2: two edge routers cannot share a boundary LAN. */
	if (circuit->port.filtered && pdu->hello.source == circuit->port.system_id)
		return ISIS_DROP_DUPLICATE_SYSTEM_ID;
	if (pdu->hello.source == circuit->core->config->system_id) {
		if (!sent_by_us(circuit->circuits, snpa))
			isis_saw_duplicate(circuit->core);
		return ISIS_DROP_DUPLICATE_SYSTEM_ID;
	}

	if (circuit->lan)
		heard.levels &= BIT(pdu->level);
	drop = isis_adj_match(circuit, &heard.tlvs.system, pdu->hello.circuit_type, &heard.levels);
	if (drop) {
		reject_sender(circuit, &heard);
		return drop;
	}
	isis_restart_note_hello(circuit, &heard);
	return circuit->lan ? isis_lan_receive(circuit, &heard) : isis_p2p_receive(circuit, &heard);
}
