// SPDX-License-Identifier: GPL-2.0
/* The pseudonodes of the LANs where we are the DIS (ISO 10589 7.3.8 and 7.3.10). */
#include "circuit/circuit.h"
#include "core/memory.h"
#include "origin/internal.h"

/* For the next DIS to take over, once the members have missed us. */
#define SUCCESSION_MS 3000

struct isis_lspset *isis_pseudonode_find(const struct isis_origin *origin, enum isis_level level,
					 u64 id)
{
	struct isis_lspset *set;

	list_for_each_entry(set, &origin->pseudonodes, list)
		if (set->db->level == level && set->id == id)
			return set;
	return NULL;
}

static struct isis_lspset *pseudonode_get(struct isis_origin *origin, enum isis_level level, u64 id)
{
	struct isis_lspset *set = isis_pseudonode_find(origin, level, id);

	if (set)
		return set;
	set = kmalloc(sizeof(*set), ISIS_GFP);
	if (set) {
		isis_lspset_init(set, origin->router->lsdb[level], id, &origin->issue_timer);
		list_add_tail(&set->list, &origin->pseudonodes);
	}
	return set;
}

/* We are leaving its LAN. If it joins others, the next DIS purges it (ISO 10589 8.4.4). */
void isis_pseudonode_leave(struct isis_lspset *set)
{
	list_del(&set->list);
	if (set->needed_ms)
		isis_lspset_clear(set);
	else
		isis_lspset_withdraw(set, true);
	kfree(set);
}

static bool describe_pseudonode(struct isis_origin *origin, const struct isis_circuit *circuit,
				enum isis_level level, u64 id)
{
	struct isis_lspset *set = pseudonode_get(origin, level, id);
	bool dis = circuit->dis_levels & BIT(level);
	const struct isis_adj *adj;
	u32 others = 0;

	if (!set)
		return false;
	if (dis && set->resigned)
		isis_lspset_force(set);
	set->wanted = true;
	set->resigned = !dis;
	set->retire_at = 0;
	isis_origin_prepare(origin, set, 0);
	/* RFC 9666 3.1. A boundary LAN is outside. */
	if ((!circuit->port.boundary && !isis_area_put_tlv(origin, set)) ||
	    !isis_member_put(set, circuit->port.system_id))
		return false;
	list_for_each_entry(adj, &circuit->adjacencies, list) {
		if (!isis_adj_is_up(adj, level))
			continue;
		if (!isis_member_put(set, adj->system_id))
			return false;
		others++;
	}
	set->needed_ms = 0;
	if (dis && others > 1)
		set->needed_ms = isis_circuit_hold_ms(circuit, level) + SUCCESSION_MS;
	isis_origin_sweep(set);
	return true;
}

/* The ID of the circuit's pseudonode, as its DIS or while we hand over; else 0. */
static u64 pseudonode_id(const struct isis_circuit *circuit, enum isis_level level)
{
	u64 former = circuit->handover[level].lan_id;

	if (circuit->dis_levels & BIT(level))
		return circuit->lan_id[level];
	return isis_id_system(former) == circuit->router->config.system_id ? former : 0;
}

/* Cut off from a LAN, we must not purge what still joins its other members. */
static void retire(struct isis_origin *origin, struct isis_lspset *set)
{
	struct isis_loop *loop = &origin->router->loop;

	set->resigned = true;
	set->retire_at = set->retire_at ?: ktime_add_ms(loop->now, set->needed_ms);
	if (ktime_before(loop->now, set->retire_at)) {
		isis_timer_reduce(loop, &origin->retire_timer, set->retire_at);
		return;
	}
	list_del(&set->list);
	isis_lspset_withdraw(set, false);
	kfree(set);
}

void isis_pseudonodes_due(struct isis_timer *timer)
{
	isis_origin_refresh(container_of(timer, struct isis_origin, retire_timer));
}

bool isis_pseudonodes_describe(struct isis_origin *origin)
{
	const struct isis_circuit *circuit;
	struct isis_lspset *set, *next;
	u64 id;

	list_for_each_entry(set, &origin->pseudonodes, list)
		set->wanted = false;
	list_for_each_entry(circuit, &origin->router->circuits->list, list) {
		isis_for_each_level() {
			id = pseudonode_id(circuit, level);
			if (id && !describe_pseudonode(origin, circuit, level, id))
				return false;
		}
	}
	list_for_each_entry_safe(set, next, &origin->pseudonodes, list)
		if (!set->wanted)
			retire(origin, set);
	return true;
}
