// SPDX-License-Identifier: GPL-2.0
/* The election of a LAN's DIS (ISO 10589 8.4.4), and the handover from one to the next. */
#include "circuit/internal.h"

#define HANDOVER_POLL_MS	50
/* For the LSPs that complete a handover to spread ahead of those that end it. */
#define HANDOVER_MARGIN_MS	250
/* A router may let two hello intervals pass before it acts as the DIS. */
#define HANDOVER_MAX_MS		8000

bool isis_lan_outranks(u8 priority, const u8 *snpa, u8 other_priority, const u8 *other_snpa)
{
	if (priority != other_priority)
		return priority > other_priority;
	return memcmp(snpa, other_snpa, ISIS_SNPA_LEN) > 0;
}

/*
 * ISO 10589 8.4.4 a 2: the DIS before us may be gone, and then cannot purge for
 * itself. A hello can name any LAN, so only one that lists us is taken for ours.
 */
static void purge_pseudonode(struct isis_lsdb *db, u64 lan_id)
{
	struct isis_lsp *lsp;

	if (!isis_lsdb_lists(db, lan_id, db->core->config->system_id, 0))
		return;
	for (lsp = isis_lsdb_first_fragment(db, lan_id); lsp; lsp = isis_lsp_next_fragment(lsp))
		if (!lsp->purged)
			isis_lsdb_purge(db, lsp->id, lsp->sequence);
}

/* Our own pseudonode is purged once no circuit has its ID. */
static void handover_end(struct isis_circuit *circuit, enum isis_level level)
{
	struct isis_core *core = circuit->core;
	u64 lan_id = circuit->handover[level].lan_id;

	if (lan_id && lan_id != circuit->lan_id[level] && circuit->dis_levels & BIT(level) &&
	    isis_id_system(lan_id) != core->config->system_id)
		purge_pseudonode(circuit->circuits->lsdb[level], lan_id);
	circuit->handover[level] = (struct isis_handover){};
}

/* A pseudonode that never came to join all members is no better than the one before it. */
static void handover_begin(struct isis_circuit *circuit, enum isis_level level, u64 old_id)
{
	struct isis_handover *handover = &circuit->handover[level];
	struct isis_loop *loop = &circuit->core->loop;

	if (!handover->lan_id || handover->complete) {
		handover_end(circuit, level);
		handover->lan_id = old_id;
	}
	if (handover->lan_id == circuit->lan_id[level])
		handover->lan_id = 0;
	handover->until = ktime_add_ms(loop->now, HANDOVER_MAX_MS);
	if (handover->lan_id)
		isis_timer_reduce_ms(loop, &circuit->handover_timer, HANDOVER_POLL_MS);
}

static bool handover_is_complete(const struct isis_circuit *circuit, enum isis_level level)
{
	const struct isis_lsdb *db = circuit->circuits->lsdb[level];
	u64 lan_id = circuit->lan_id[level];
	const struct isis_adj *adj;

	if (!lan_id || !isis_lsdb_lists(db, lan_id, circuit->port.system_id, 0))
		return false;
	list_for_each_entry(adj, &circuit->adjacencies, list)
		if (isis_adj_is_up(adj, level) &&
		    isis_lsdb_lists(db, adj->system_id, circuit->handover[level].lan_id, 0) &&
		    !(isis_lsdb_lists(db, adj->system_id, lan_id, 0) &&
		      isis_lsdb_lists(db, lan_id, adj->system_id, 0)))
			return false;
	return true;
}

void isis_dis_handover_due(struct isis_timer *timer)
{
	struct isis_circuit *circuit = container_of(timer, struct isis_circuit, handover_timer);
	struct isis_core *core = circuit->core;
	struct isis_handover *handover;

	isis_for_each_level() {
		handover = &circuit->handover[level];
		if (!handover->lan_id)
			continue;
		if (!handover->complete && handover_is_complete(circuit, level)) {
			handover->complete = true;
			handover->until = ktime_add_ms(core->loop.now, HANDOVER_MARGIN_MS);
		}
		if (ktime_before(core->loop.now, handover->until)) {
			isis_timer_set_ms(&core->loop, timer, HANDOVER_POLL_MS);
			continue;
		}
		handover_end(circuit, level);
		isis_adjs_report(circuit);
	}
}

static bool outranks_us(const struct isis_adj *adj, enum isis_level level)
{
	const struct isis_circuit *circuit = adj->circuit;

	return isis_lan_outranks(adj->priority, adj->snpa,
				 isis_circuit_priority(&circuit->config, level), circuit->snpa);
}

/* The LAN ID that the winner announces; 0 if it has yet to learn that it has won. */
static u64 announced_id(const struct isis_adj *winner)
{
	u64 system_id = isis_id_system(winner->lan_id);

	if (!isis_id_pseudonode(winner->lan_id) || !system_id ||
	    system_id == winner->circuit->core->config->system_id)
		return 0;
	return winner->lan_id;
}

/*
 * ISO 10589 8.4.4, without its wait of two hello intervals: our hellos answer
 * at once, so the candidates are known within a round trip.
 */
void isis_dis_elect(struct isis_circuit *circuit, enum isis_level level)
{
	const struct isis_adj *adj, *best = NULL;
	u64 old_id = circuit->lan_id[level];
	u32 above = 0, members = 0, fewest_heard = U32_MAX;

	list_for_each_entry(adj, &circuit->adjacencies, list) {
		if (!isis_adj_is_up(adj, level))
			continue;
		above += outranks_us(adj, level);
		members++;
		fewest_heard = min_t(u32, fewest_heard, adj->hears);
		if (!best ||
		    isis_lan_outranks(adj->priority, adj->snpa, best->priority, best->snpa))
			best = adj;
	}
	isis_port_set_role(&circuit->port, level, above ? above - 1 : 0,
			   !above && fewest_heard < members);

	circuit->dis_levels &= ~BIT(level);
	if (!best) {
		circuit->lan_id[level] = 0;
		handover_end(circuit, level);
		return;
	}
	if (above) {
		circuit->lan_id[level] = announced_id(best);
	} else {
		circuit->dis_levels |= BIT(level);
		circuit->lan_id[level] = isis_id_make(circuit->core->config->system_id,
						      circuit->pseudonode, 0);
	}
	if (circuit->lan_id[level] != old_id)
		handover_begin(circuit, level, old_id);
}
