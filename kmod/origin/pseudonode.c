// SPDX-License-Identifier: GPL-2.0
/* The pseudonodes of the LANs where we are the DIS (ISO 10589 7.3.8 and 7.3.10). */
#include "circuit/circuit.h"
#include "memory.h"
#include "origin/internal.h"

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

void isis_pseudonode_free(struct isis_lspset *set, bool at_once)
{
	list_del(&set->list);
	isis_lspset_withdraw(set, at_once);
	kfree(set);
}

static bool describe_pseudonode(struct isis_origin *origin, const struct isis_circuit *circuit,
				enum isis_level level)
{
	struct isis_lspset *set = pseudonode_get(origin, level, circuit->lan_id[level]);
	const struct isis_adj *adj;

	if (!set)
		return false;
	set->wanted = true;
	isis_origin_prepare(origin, set, 0);
	/* RFC 9666 3.1. A boundary LAN is outside. */
	if ((!circuit->port.boundary && !isis_area_put_tlv(origin, set)) ||
	    !isis_member_put(set, circuit->port.system_id))
		return false;
	list_for_each_entry(adj, &circuit->adjacencies, list)
		if (isis_adj_is_up(adj, level) && !isis_member_put(set, adj->system_id))
			return false;
	isis_origin_sweep(set);
	return true;
}

bool isis_pseudonodes_describe(struct isis_origin *origin)
{
	const struct isis_circuit *circuit;
	struct isis_lspset *set, *next;

	list_for_each_entry(set, &origin->pseudonodes, list)
		set->wanted = false;
	list_for_each_entry(circuit, &origin->router->circuits->list, list) {
		isis_for_each_level()
			if (circuit->dis_levels & BIT(level) &&
			    !describe_pseudonode(origin, circuit, level))
				return false;
	}
	list_for_each_entry_safe(set, next, &origin->pseudonodes, list)
		if (!set->wanted)
			isis_pseudonode_free(set, false);
	return true;
}
