// SPDX-License-Identifier: GPL-2.0
/* An adjacency's life, and what follows from a change in one. */
#include <net/ipv6.h>

#include "circuit/internal.h"
#include "core/memory.h"

#define REPRIEVE_MS 100

/* Narrows the @levels that a neighbour offers to those that it can have with us. */
enum isis_drop isis_adj_match(const struct isis_circuit *circuit, const struct isis_system *system,
			      u32 circuit_type, u32 *levels)
{
	bool our_area = isis_areas_overlap(&system->areas, &circuit->core->config->areas);
	u8 topologies = isis_circuit_topologies(circuit);

	*levels &= circuit->levels;
	if (!*levels)
		return ISIS_DROP_LEVEL_MISMATCH;
	if (!our_area)
		*levels &= ~ISIS_LEVELS_1;
	if (!*levels)
		return ISIS_DROP_AREA_MISMATCH;
	/* RFC 9666 2: a router outside would be sent every LSP of the inside. */
	if (circuit->circuits->config->boundaries && circuit->levels == ISIS_LEVELS_1_2 &&
	    *levels & ISIS_LEVELS_2 && !(our_area && circuit_type & ISIS_LEVELS_1))
		return ISIS_DROP_NOT_A_BOUNDARY;
	/* RFC 5120 2.1 and 2.2: on a LAN all must agree on the DIS, whatever their topologies. */
	if (circuit->lan && system->families && circuit->families &&
	    (system->topologies | topologies) & BIT(ISIS_TOPOLOGY_IPV6))
		return ISIS_DROP_NONE;
	if (!(system->families & circuit->families))
		return ISIS_DROP_NO_COMMON_FAMILY;
	if (!circuit->lan && !(system->topologies & topologies))
		return ISIS_DROP_NO_COMMON_TOPOLOGY;
	return ISIS_DROP_NONE;
}

static void adj_set_state(struct isis_adj *adj, enum isis_adj_state state,
			  enum isis_adj_reason reason)
{
	struct isis_core *core = adj->circuit->core;
	bool was_up = adj->state == ISIS_ADJ_UP;

	if ((was_up || state == ISIS_ADJ_UP) && !isis_is_mute(core))
		isis_count(core, ISIS_COUNTER_ADJACENCY_CHANGES);
	adj->state = state;
	adj->since = core->loop.now;
	adj->circuit->circuits->ops->adjacency_state(adj, was_up, reason);
}

/* The caller follows this with isis_adjs_changed(). */
void isis_adj_del(struct isis_adj *adj, enum isis_adj_reason reason)
{
	if (adj->state != ISIS_ADJ_DOWN)
		adj_set_state(adj, ISIS_ADJ_DOWN, reason);
	isis_liveness_end(adj, reason);
	isis_timer_cancel(&adj->circuit->core->loop, &adj->hold);
	adj->circuit->adjacency_count--;
	adj->circuit->circuits->adjacency_count--;
	list_del(&adj->list);
	kfree(adj);
}

static void adj_expire(struct isis_timer *timer)
{
	struct isis_adj *adj = container_of(timer, struct isis_adj, hold);
	struct isis_circuit *circuit = adj->circuit;

	/* Its hello may only be waiting for its turn. */
	if (!adj->reprieved && !skb_queue_empty_lockless(&circuit->hellos)) {
		adj->reprieved = true;
		isis_timer_set_ms(&circuit->core->loop, timer, REPRIEVE_MS);
		return;
	}
	isis_adj_del(adj, ISIS_ADJ_HOLD_EXPIRED);
	isis_adjs_changed(circuit, false);
}

static struct list_head *insertion_point(struct isis_circuit *circuit, const struct isis_adj *new)
{
	struct isis_adj *adj;

	list_for_each_entry(adj, &circuit->adjacencies, list)
		if (isis_adj_order(adj) > isis_adj_order(new))
			return &adj->list;
	return &circuit->adjacencies;
}

/* The caller follows this with isis_adj_heard(). */
enum isis_drop isis_adj_new(struct isis_circuit *circuit, const struct isis_heard *heard,
			    struct isis_adj **made)
{
	struct isis_circuits *circuits = circuit->circuits;
	struct isis_adj *adj;

	if (circuits->adjacency_count >= circuits->config->max_adjacencies) {
		isis_log(circuit->core, "max-adjacencies is reached; a new neighbour is refused");
		return ISIS_DROP_ADJACENCY_LIMIT;
	}
	adj = kzalloc(sizeof(*adj), ISIS_GFP);
	if (!adj)
		return ISIS_DROP_NO_MEMORY;
	adj->circuit = circuit;
	adj->system_id = heard->pdu->hello.source;
	adj->levels = heard->levels;
	adj->state = ISIS_ADJ_DOWN;
	memcpy(adj->snpa, heard->snpa, ISIS_SNPA_LEN);
	isis_timer_init(&adj->hold, adj_expire);
	list_add_tail(&adj->list, insertion_point(circuit, adj));
	circuit->adjacency_count++;
	circuits->adjacency_count++;
	*made = adj;
	return ISIS_DROP_NONE;
}

static void read_global_address(struct isis_adj *adj, struct isis_cursor tlvs)
{
	struct isis_cursor list;

	if (!isis_tlv_find(&tlvs, ISIS_TLV_IPV6_GLOBAL_ADDRESSES, &list) ||
	    !isis_cursor_bytes(&list, &adj->global, sizeof(adj->global)) ||
	    ipv6_addr_src_scope(&adj->global) != IPV6_ADDR_SCOPE_GLOBAL)
		adj->global = in6addr_any;
}

/* In what the election, our LSPs or the routes depend on. */
static bool adj_differs(const struct isis_adj *a, const struct isis_adj *b)
{
	return a->priority != b->priority || a->lan_id != b->lan_id || a->hears != b->hears ||
	       a->has_circuit_id != b->has_circuit_id || a->circuit_id != b->circuit_id ||
	       a->system.topologies != b->system.topologies ||
	       a->system.families != b->system.families || a->bfd_blocked != b->bfd_blocked ||
	       a->reverse.metric != b->reverse.metric || a->reverse.flags != b->reverse.flags ||
	       a->reverse.te_metric != b->reverse.te_metric || a->suppressed != b->suppressed ||
	       !ipv6_addr_equal(&a->global, &b->global) ||
	       memcmp(a->gateway, b->gateway, sizeof(a->gateway));
}

/* RFC 8500 3.5 */
static void log_reverse_metric(const struct isis_adj *adj)
{
	u64 id = adj->system_id;

	isis_log(adj->circuit->core, ISIS_SYSTEM_FMT " on %s asks for a reverse metric of %u",
		 isis_system_word(id, 0), isis_system_word(id, 1), isis_system_word(id, 2),
		 adj->circuit->config.name, adj->reverse.metric);
}

/* Takes in an acceptable hello, and the state that it leads to. */
void isis_adj_heard(struct isis_adj *adj, const struct isis_heard *heard, enum isis_adj_state state)
{
	struct isis_circuit *circuit = adj->circuit;
	const struct isis_pdu *pdu = heard->pdu;
	const struct isis_adj old = *adj;
	bool restored = circuit->circuits->restoring;
	u32 hold_s = isis_helper_note(adj, heard);
	bool returned = old.restart == ISIS_NEIGHBOR_RESTART_PLANNED && adj->restart != old.restart;

	memcpy(adj->snpa, heard->snpa, ISIS_SNPA_LEN);
	adj->reprieved = false;
	adj->circuit_type = pdu->hello.circuit_type;
	adj->priority = pdu->hello.priority;
	/* RFC 8706 3.3.1 */
	if (adj->restart != ISIS_NEIGHBOR_RESTART_RESTARTING) {
		adj->lan_id = pdu->hello.lan_id;
		adj->hears = isis_lan_count_heard(pdu->tlvs);
	}
	adj->system = heard->tlvs.system;
	adj->has_circuit_id = heard->tlvs.three_way.has_circuit;
	adj->circuit_id = heard->tlvs.three_way.circuit;
	isis_gateways_read(adj, pdu->tlvs);
	read_global_address(adj, pdu->tlvs);
	isis_flood_params_update(pdu->tlvs, &adj->flood);
	adj->bfd_offer = heard->tlvs.bfd;
	adj->reverse = heard->tlvs.reverse;
	isis_liveness_sync(adj, (old.state == ISIS_ADJ_UP || restored) && state == ISIS_ADJ_UP);
	isis_liveness_heard(adj, pdu->hello.hold_time * MSEC_PER_SEC);
	if (isis_liveness_holds_down(adj))
		state = ISIS_ADJ_INIT;
	if (returned)
		isis_liveness_returned(adj);
	/* RFC 8706 3.2.3 a: the long holding time ends with the restart, whatever BFD says. */
	if (hold_s != ISIS_HOLD_UNCHANGED &&
	    (state != ISIS_ADJ_UP || returned || !isis_liveness_is_owed(adj)))
		isis_timer_set_ms(&circuit->core->loop, &adj->hold, hold_s * MSEC_PER_SEC);

	if (adj->reverse.metric != old.reverse.metric && circuit->config.reverse_metric)
		log_reverse_metric(adj);
	if (state != old.state)
		adj_set_state(adj, state, restored ? ISIS_ADJ_RESUMED : ISIS_ADJ_HELLO);
	if (state != old.state || adj_differs(adj, &old))
		isis_adjs_changed(circuit, state != old.state);
	else if (memcmp(&adj->flood, &old.flood, sizeof(old.flood)))
		isis_adjs_update_pace(circuit);
	if (state != old.state || memcmp(adj->gateway, old.gateway, sizeof(old.gateway)))
		isis_gateways_resolve(circuit);
	if (state != old.state && state == ISIS_ADJ_UP)
		isis_port_neighbor_joined(&circuit->port, adj->levels);
	isis_helper_answer(adj, heard, old.state == ISIS_ADJ_UP);
}

void isis_adjs_drop(struct isis_circuit *circuit, enum isis_adj_reason reason)
{
	struct isis_adj *adj, *next;

	list_for_each_entry_safe(adj, next, &circuit->adjacencies, list)
		isis_adj_del(adj, reason);
	isis_adjs_changed(circuit, true);
}

/* After a change on our side: drops those that their last hello would no longer make. */
void isis_adjs_revalidate(struct isis_circuit *circuit)
{
	struct isis_adj *adj, *next;
	u32 levels;

	list_for_each_entry_safe(adj, next, &circuit->adjacencies, list) {
		levels = circuit->lan ? adj->levels : adj->circuit_type;
		if (isis_adj_match(circuit, &adj->system, adj->circuit_type, &levels) ||
		    levels != adj->levels) {
			isis_adj_del(adj, ISIS_ADJ_RECONFIGURED);
			continue;
		}
		isis_gateways_revalidate(adj);
		isis_liveness_sync(adj, adj->state == ISIS_ADJ_UP);
	}
	isis_adjs_changed(circuit, false);
}

void isis_adjs_review(struct isis_timer *timer)
{
	isis_adjs_revalidate(container_of(timer, struct isis_circuit, review_timer));
}

/* Whoever takes the news reads every adjacency. */
void isis_first_hops_due(struct isis_timer *timer)
{
	struct isis_circuits *circuits = container_of(timer, typeof(*circuits), first_hops.timer);

	if (isis_pass_allowed(&circuits->core->loop, &circuits->first_hops,
			      circuits->adjacency_count))
		circuits->ops->first_hops(circuits->core);
}

/* RFC 9681 4.7: on a LAN, the most careful value of each parameter. */
void isis_adjs_update_pace(struct isis_circuit *circuit)
{
	const struct isis_lsdb_config *config = circuit->circuits->lsdb[ISIS_L1]->config;
	struct isis_flood_params params = {};
	const struct isis_adj *adj;

	list_for_each_entry(adj, &circuit->adjacencies, list) {
		if (!circuit->lan) {
			params = adj->flood;
		} else if (adj->state == ISIS_ADJ_UP) {
			params.burst = min_not_zero(params.burst,
						    adj->flood.burst ?: config->flood_burst);
			params.interval_us = max(params.interval_us,
						 adj->flood.interval_us ?: config->flood_interval);
		}
	}
	isis_port_set_pace(&circuit->port, &params);
}

void isis_adjs_report(struct isis_circuit *circuit)
{
	struct isis_circuits *circuits = circuit->circuits;

	circuits->ops->adjacencies(circuit);
	if (!isis_timer_pending(&circuits->first_hops.timer))
		isis_timer_soon(&circuit->core->loop, &circuits->first_hops.timer);
}

/*
 * Passes on the state of the circuit's adjacencies; those who take it see for
 * themselves whether it is news. The hello goes first, because the neighbour
 * accepts no LSP until it has seen it.
 */
void isis_adjs_changed(struct isis_circuit *circuit, bool say_hello)
{
	struct isis_adj *adj;
	u32 open = 0;

	if (isis_is_mute(circuit->core))
		return;
	list_for_each_entry(adj, &circuit->adjacencies, list)
		if (adj->state == ISIS_ADJ_UP)
			open |= adj->levels;
	if (circuit->lan) {
		isis_for_each_level()
			isis_dis_elect(circuit, level);
	}

	isis_hellos_refresh(circuit, say_hello);
	isis_drain_review(circuit);
	isis_adjs_update_pace(circuit);
	isis_port_set_levels(&circuit->port, open, circuit->dis_levels);
	isis_adjs_report(circuit);
}
