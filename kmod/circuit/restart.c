// SPDX-License-Identifier: GPL-2.0
/* Our own restart: what our hellos signal, and when a circuit has caught up (RFC 8706 3.3, 3.4). */
#include <linux/list_sort.h>

#include "circuit/internal.h"

/* Three times T1. */
#define REQUEST_MS		9000
/* A helper renews its holding time only once, so that has to outlast our requests. */
#define REQUEST_HOLD_S		30
/* Longer than a DIS waits between CSNPs, or a neighbour between hellos. */
#define PATIENCE_MS		12000
/* A neighbour that owes us no CSNP has answered ours when it has sent no news for so long. */
#define QUIET_MS		1000
#define QUIET_WITHOUT_LSPS_MS	3000

static u32 planned_s(const struct isis_core *core)
{
	if (core->status.restart != ISIS_RESTART_ANNOUNCED)
		return 0;
	return core->status.planned_s;
}

struct isis_restart isis_restart_signal(const struct isis_circuit *circuit)
{
	if (planned_s(circuit->core))
		return (struct isis_restart){ ISIS_RESTART_PR, planned_s(circuit->core) };
	return (struct isis_restart){ circuit->restart.request_until ? ISIS_RESTART_RR : 0 };
}

/* The least holding time for our hellos. It is all that a neighbour without RFC 8706 needs. */
u32 isis_restart_hold_s(const struct isis_circuit *circuit)
{
	return circuit->restart.request_until ? REQUEST_HOLD_S : planned_s(circuit->core);
}

/* Has the hellos follow the router's phase. True if all helpers have acknowledged a plan. */
bool isis_circuits_announce(struct isis_circuits *circuits, bool repeat)
{
	struct isis_circuit *circuit;
	struct isis_adj *adj;
	bool known = true;

	list_for_each_entry(circuit, &circuits->list, list) {
		isis_hellos_refresh(circuit, repeat);
		list_for_each_entry(adj, &circuit->adjacencies, list) {
			adj->knows_our_plan &= !!planned_s(circuits->core);
			known &= adj->knows_our_plan || !adj->restart || adj->state != ISIS_ADJ_UP;
		}
	}
	return known;
}

static void stop_requesting(struct isis_circuit *circuit)
{
	if (!circuit->restart.request_until)
		return;
	circuit->restart.request_until = 0;
	isis_hellos_refresh(circuit, false);
}

bool isis_restart_is_acked(const struct isis_circuit *circuit, const struct isis_heard *heard)
{
	const struct isis_restart *tlv = &heard->tlvs.restart;

	return circuit->restart.request_until && tlv->flags & ISIS_RESTART_RA &&
	       (!tlv->neighbor || tlv->neighbor == circuit->port.system_id);
}

/* RFC 8706 3.3.1, for an acceptable hello that is about to be taken in. */
void isis_restart_note_hello(struct isis_circuit *circuit, const struct isis_heard *heard)
{
	struct isis_circuit_restart *restart = &circuit->restart;
	u64 lan_id = circuit->lan ? heard->pdu->hello.lan_id : 0;
	ktime_t now = circuit->core->loop.now;

	if (!restart->request_until)
		return;
	if (!restart->restored && !circuit->dis_levels && isis_id_pseudonode(lan_id) &&
	    isis_id_system(lan_id) == circuit->core->config->system_id)
		isis_circuit_take_pseudonode(circuit, isis_id_pseudonode(lan_id));
	if (isis_restart_is_acked(circuit, heard)) {
		restart->acked |= heard->levels;
		/* In the place of T3: an ordinary hello renews the helper's timer in time. */
		restart->request_until = min(restart->request_until,
					     ktime_add_ms(now, heard->tlvs.restart.remaining *
								MSEC_PER_SEC / 2));
	} else if (!circuit->lan && !heard->tlvs.has_restart) {
		stop_requesting(circuit);
	}
}

static bool has_helper(const struct isis_circuit *circuit)
{
	const struct isis_adj *adj;

	list_for_each_entry(adj, &circuit->adjacencies, list)
		if (adj->restart)
			return true;
	return false;
}

static int lower_id_first(void *priv, const struct list_head *a, const struct list_head *b)
{
	return list_entry(a, struct isis_circuit, list)->id >
	       list_entry(b, struct isis_circuit, list)->id;
}

/* The router is no longer mute. */
void isis_circuits_resume(struct isis_circuits *circuits)
{
	struct isis_circuit *circuit;

	list_sort(NULL, &circuits->list, lower_id_first);
	list_for_each_entry(circuit, &circuits->list, list) {
		if (circuit->state != ISIS_INTERFACE_UP)
			continue;
		if (!circuit->restart.restored || has_helper(circuit))
			circuit->restart.request_until = ktime_add_ms(circuits->core->loop.now,
								      REQUEST_MS);
		/* Otherwise its first hello follows them. */
		if (circuit->awaits_addresses)
			continue;
		isis_adjs_changed(circuit, true);
		isis_port_send_none(&circuit->port);
	}
}

/* At each expiry of T1. */
void isis_circuits_repeat_requests(struct isis_circuits *circuits)
{
	struct isis_circuit *circuit;

	list_for_each_entry(circuit, &circuits->list, list)
		if (circuit->restart.request_until)
			isis_hellos_refresh(circuit, true);
}

static u32 levels_up(const struct isis_circuit *circuit)
{
	const struct isis_adj *adj;
	u32 levels = 0;

	list_for_each_entry(adj, &circuit->adjacencies, list)
		if (adj->state == ISIS_ADJ_UP)
			levels |= adj->levels;
	return levels;
}

static bool request_is_met(const struct isis_circuit *circuit)
{
	u32 levels = levels_up(circuit);

	isis_for_each_level()
		if (levels & BIT(level) && !isis_port_has_csnps(&circuit->port, level))
			return false;
	return levels && !(levels & ~circuit->restart.acked);
}

static bool has_neighbors_lsps(const struct isis_circuit *circuit, enum isis_level level)
{
	const struct isis_adj *adj;

	list_for_each_entry(adj, &circuit->adjacencies, list)
		if (isis_adj_is_up(adj, level) &&
		    !isis_lsdb_find(circuit->circuits->lsdb[level], adj->system_id))
			return false;
	return true;
}

static bool level_has_caught_up(const struct isis_circuit *circuit, enum isis_level level,
				s64 waited_ms, bool has_database)
{
	const struct isis_lsdb *db = circuit->circuits->lsdb[level];
	bool owed = circuit->lan ? !(circuit->dis_levels & BIT(level)) :
				   !circuit->restart.restored || has_helper(circuit);
	s64 quiet_ms = min(waited_ms, ktime_ms_delta(circuit->core->loop.now, db->last_received));

	if (isis_port_has_csnps(&circuit->port, level) || (has_database && waited_ms > PATIENCE_MS))
		return true;
	if (owed)
		return false;
	return has_database ? quiet_ms > QUIET_MS :
			      quiet_ms > QUIET_WITHOUT_LSPS_MS &&
	       has_neighbors_lsps(circuit, level);
}

static bool has_caught_up(const struct isis_circuit *circuit, s64 waited_ms, bool has_database)
{
	u32 levels = levels_up(circuit);

	/* It may have neighbours that we have yet to meet again. */
	if (!circuit->restart.restored && !has_database && waited_ms <= PATIENCE_MS &&
	    (circuit->restart.request_until || !levels))
		return false;
	isis_for_each_level()
		if (levels & BIT(level) &&
		    !level_has_caught_up(circuit, level, waited_ms, has_database))
			return false;
	return true;
}

/*
 * Ends the requests that have been met. True if the neighbours have named all that they have.
 * @has_database: the saved one was loaded, so that at worst we are some changes behind.
 */
bool isis_circuits_resync(struct isis_circuits *circuits, s64 waited_ms, bool has_database)
{
	struct isis_circuit *circuit;
	bool done = true;

	list_for_each_entry(circuit, &circuits->list, list) {
		if (request_is_met(circuit) ||
		    !ktime_before(circuits->core->loop.now, circuit->restart.request_until))
			stop_requesting(circuit);
		if (circuit->state == ISIS_INTERFACE_UP && !isis_circuit_is_silent(circuit))
			done &= has_caught_up(circuit, waited_ms, has_database);
	}
	return done;
}

void isis_circuits_end_resync(struct isis_circuits *circuits)
{
	struct isis_circuit *circuit;

	list_for_each_entry(circuit, &circuits->list, list) {
		stop_requesting(circuit);
		/* Nothing acknowledges a CSNP, and the first set may have been lost. */
		if (circuit->restart.restored && !circuit->lan)
			isis_port_send_csnps(&circuit->port, ISIS_LEVELS_1_2);
	}
}
