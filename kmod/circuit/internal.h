/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of circuit/, and their tests. */
#ifndef ISIS_CIRCUIT_INTERNAL_H
#define ISIS_CIRCUIT_INTERNAL_H

#include <net/ipv6.h>

#include "circuit/circuit.h"

#define ISIS_LLC_LEN 3
#define ISIS_HOLD_UNCHANGED U32_MAX

/* A hello that passed the checks that both kinds share. */
struct isis_heard {
	const struct isis_pdu *pdu;
	const u8 *snpa;
	struct isis_hello tlvs;
	u32 levels;		/* that an adjacency with its sender would have */
};

/* For each address of the snapshot: one bucket of each hash table, and its place in them. */
struct isis_address_links {
	const struct isis_address *first_by_device, *next_by_device;
	const struct isis_address *first_by_local, *next_by_local;
};

/* address.c */
void isis_addresses_init(struct isis_circuits *circuits);
int isis_addresses_listen(struct isis_circuits *circuits);
void isis_addresses_stop_listening(struct isis_circuits *circuits);
bool isis_device_has_addresses(const struct net_device *dev);
void isis_addresses_changed(struct isis_circuits *circuits, const struct in6_addr *removed);
void isis_addresses_invalidate(struct isis_circuits *circuits);
void isis_addresses_poll(struct isis_circuits *circuits);

/* adjacency.c */
enum isis_drop isis_adj_match(const struct isis_circuit *circuit, const struct isis_system *system,
			      u32 circuit_type, u32 *levels);
enum isis_drop isis_adj_new(struct isis_circuit *circuit, const struct isis_heard *heard,
			    struct isis_adj **made);
void isis_adj_heard(struct isis_adj *adj, const struct isis_heard *heard,
		    enum isis_adj_state state);
void isis_adj_del(struct isis_adj *adj, enum isis_adj_reason reason);
void isis_adjs_drop(struct isis_circuit *circuit, enum isis_adj_reason reason);
void isis_adjs_revalidate(struct isis_circuit *circuit);
void isis_adjs_review(struct isis_timer *timer);
void isis_first_hops_due(struct isis_timer *timer);
void isis_adjs_report(struct isis_circuit *circuit);
void isis_adjs_changed(struct isis_circuit *circuit, bool say_hello);
void isis_adjs_update_pace(struct isis_circuit *circuit);

/* beacon.c */
void isis_beacon_init(struct isis_beacon *beacon, struct isis_circuit *circuit);
bool isis_beacon_may_send_extra(struct isis_beacon *beacon);
bool isis_beacon_repeats(const struct isis_beacon *beacon, const struct sk_buff *frame);
void isis_beacon_set(struct isis_beacon *beacon, struct sk_buff *frame, u32 interval_ms,
		     bool at_once);
void isis_beacon_set_goodbye(struct isis_beacon *beacon, struct sk_buff *frame);
void isis_beacon_say_goodbye(struct isis_beacon *beacon);
void isis_beacon_stop(struct isis_beacon *beacon);

/* circuit.c */
void isis_circuit_update_identity(struct isis_circuit *circuit);

/* device.c */
extern const struct isis_tracker_ops isis_device_tracker_ops;
bool isis_device_is_tunnel(const struct net_device *dev);
int isis_device_check(const struct isis_core *core, const struct isis_circuit_config *config,
		      u32 lsp_mtu, struct netlink_ext_ack *extack);
void isis_device_sync(struct isis_circuit *circuit);
void isis_device_release(struct isis_circuit *circuit, enum isis_adj_reason reason);
void isis_device_retry(struct isis_timer *timer);

/* dis.c */
bool isis_lan_outranks(u8 priority, const u8 *snpa, u8 other_priority, const u8 *other_snpa);
void isis_dis_elect(struct isis_circuit *circuit, enum isis_level level);
void isis_dis_handover_due(struct isis_timer *timer);

/* drain.c */
void isis_drain_put_tlv(const struct isis_circuit *circuit, struct isis_writer *w);
void isis_drain_review(struct isis_circuit *circuit);
void isis_drains_due(struct isis_timer *timer);

/* frame.c */
extern const struct isis_port_ops isis_frame_port_ops;
void isis_hook_attach(struct isis_circuit *circuit);
void isis_hook_join_groups(struct isis_circuit *circuit);
void isis_hook_detach(struct isis_circuit *circuit);
void isis_hook_quiesce(struct isis_circuit *circuit);
bool isis_frames_poll(struct isis_circuits *circuits);
struct sk_buff *isis_frame_alloc(struct isis_circuit *circuit, size_t len, struct isis_writer *w);
bool isis_frame_finish(struct isis_circuit *circuit, struct sk_buff *skb,
		       const struct isis_writer *w, enum isis_level level);
void isis_frame_transmit(struct isis_circuit *circuit, struct sk_buff *skb,
			 enum isis_pdu_counter counter);

/* gateway.c */
bool isis_adj_lists(const struct isis_adj *adj, __be32 addr);
void isis_gateways_read(struct isis_adj *adj, struct isis_cursor tlvs);
bool isis_gateways_usable(const struct isis_adj *adj);
void isis_gateways_revalidate(struct isis_adj *adj);
void isis_gateways_resolve(struct isis_circuit *circuit);
void isis_gateways_init(struct isis_circuits *circuits);
void isis_gateways_poll(struct isis_circuits *circuits);
void isis_gateways_failed(struct isis_tracker *tracker);

/* hello.c */
struct sk_buff *isis_hello_build(struct isis_circuit *circuit, enum isis_level level, bool goodbye,
				 const struct isis_restart *answer);
void isis_hellos_init(struct isis_circuit *circuit);
void isis_hellos_refresh(struct isis_circuit *circuit, bool at_once);
void isis_hellos_stop(struct isis_circuit *circuit, u32 levels);
enum isis_drop isis_hello_receive(struct isis_circuit *circuit, const struct isis_pdu *pdu,
				  const u8 *snpa);
enum isis_drop isis_hello_diagnose(const struct isis_adj *adj, const struct isis_heard *heard);

/* helper.c */
bool isis_helper_keeps(const struct isis_adj *adj, const struct isis_heard *heard);
u32 isis_helper_note(struct isis_adj *adj, const struct isis_heard *heard);
void isis_helper_answer(struct isis_adj *adj, const struct isis_heard *heard, bool was_up);

/* lan.c */
struct isis_adj *isis_lan_find(const struct isis_circuit *circuit, enum isis_level level,
			       const u8 *snpa);
enum isis_drop isis_lan_receive(struct isis_circuit *circuit, const struct isis_heard *heard);
u16 isis_lan_count_heard(struct isis_cursor hello_tlvs);
void isis_lan_put_neighbors(const struct isis_circuit *circuit, enum isis_level level,
			    struct isis_writer *w);

/* liveness.c */
void isis_liveness_put_tlv(const struct isis_circuit *circuit, struct isis_writer *w);
void isis_liveness_sync(struct isis_adj *adj, bool stays_up);
void isis_liveness_heard(struct isis_adj *adj, u32 hold_ms);
void isis_liveness_end(struct isis_adj *adj, enum isis_adj_reason reason);
bool isis_liveness_holds_down(const struct isis_adj *adj);
bool isis_liveness_is_owed(const struct isis_adj *adj);
void isis_liveness_returned(struct isis_adj *adj);

/* lookup.c */
void isis_addresses_index(struct isis_circuits *circuits);

/* p2p.c */
enum isis_adj_state isis_three_way_next(enum isis_adj_state ours, enum isis_adj_state theirs);
enum isis_drop isis_p2p_receive(struct isis_circuit *circuit, const struct isis_heard *heard);
void isis_p2p_put_three_way(const struct isis_circuit *circuit, bool goodbye,
			    struct isis_writer *w);

/* rejection.c */
void isis_note_drop(struct isis_circuit *circuit, enum isis_drop drop, const struct isis_pdu *pdu,
		    const u8 *snpa);
void isis_note_accepted(struct isis_circuit *circuit, const struct isis_pdu *pdu, const u8 *snpa);
void isis_rejections_forget(struct isis_circuit *circuit);

/* restart.c */
struct isis_restart isis_restart_signal(const struct isis_circuit *circuit);
u32 isis_restart_hold_s(const struct isis_circuit *circuit);
bool isis_restart_is_acked(const struct isis_circuit *circuit, const struct isis_heard *heard);
void isis_restart_note_hello(struct isis_circuit *circuit, const struct isis_heard *heard);

/* saved.c */
void isis_circuit_take_pseudonode(struct isis_circuit *circuit, u8 pseudonode);

/* tracker.c */
void isis_tracker_recheck(struct isis_tracker *tracker);
void isis_trackers_work(struct work_struct *work);

/* vrf.c */
extern const struct isis_tracker_ops isis_vrf_tracker_ops;
void isis_vrf_sync(struct isis_circuits *circuits);
bool isis_vrf_holds(const struct isis_circuits *circuits, struct net_device *dev);

/* Some device has changed, and the router has yet to see how. */
static inline bool isis_trackers_pending(const struct isis_circuits *circuits)
{
	return !list_empty(&circuits->pending);
}

static inline bool isis_is_link_local(const struct inet6_ifaddr *ifp)
{
	return ipv6_addr_type(&ifp->addr) & IPV6_ADDR_LINKLOCAL;
}

static inline u32 isis_llc_len(bool tunnel)
{
	return tunnel ? 0 : ISIS_LLC_LEN;
}

/* A VRF's own device is its loopback. */
static inline bool isis_device_is_loopback(const struct net_device *dev)
{
	return dev->flags & IFF_LOOPBACK || netif_is_l3_master(dev);
}

static inline struct isis_adj *isis_p2p_adj(const struct isis_circuit *circuit)
{
	if (list_empty(&circuit->adjacencies))
		return NULL;
	return list_first_entry(&circuit->adjacencies, struct isis_adj, list);
}

/* A point-to-point circuit has one hello for both levels, in the first beacon. */
static inline u32 isis_beacon_levels(const struct isis_circuit *circuit)
{
	return circuit->lan ? circuit->levels : BIT(ISIS_L1);
}

/* The adjacency that a PDU of @level from @snpa belongs to, in any state. */
static inline struct isis_adj *isis_adj_find(const struct isis_circuit *circuit,
					     enum isis_level level, const u8 *snpa)
{
	return circuit->lan ? isis_lan_find(circuit, level, snpa) : isis_p2p_adj(circuit);
}

#endif
