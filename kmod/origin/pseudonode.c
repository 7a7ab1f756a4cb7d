// SPDX-License-Identifier: GPL-2.0
/* The pseudonodes of the LANs where we are the DIS (ISO 10589 7.3.8 and 7.3.10). */
#include "core/memory.h"
#include "origin/internal.h"

/* For the next DIS to take over, once the members have missed us. */
#define SUCCESSION_MS 3000

struct isis_pseudonode *isis_pseudonode_find(const struct isis_origin *origin,
					     enum isis_level level, u64 id)
{
	struct isis_pseudonode *lan;

	list_for_each_entry(lan, &origin->pseudonodes, list)
		if (lan->set.db->level == level && lan->set.id == id)
			return lan;
	return NULL;
}

static struct isis_pseudonode *pseudonode_get(struct isis_origin *origin, enum isis_level level,
					      u64 id)
{
	struct isis_pseudonode *lan = isis_pseudonode_find(origin, level, id);

	if (lan)
		return lan;
	lan = kzalloc(sizeof(*lan), ISIS_GFP);
	if (lan) {
		isis_lspset_init(&lan->set, origin->own[level].db, id, origin->own[level].issuer);
		list_add_tail(&lan->list, &origin->pseudonodes);
	}
	return lan;
}

/* We are leaving its LAN. If it joins others, the next DIS purges it (ISO 10589 8.4.4). */
void isis_pseudonode_leave(struct isis_pseudonode *lan)
{
	list_del(&lan->list);
	if (lan->needed_ms)
		isis_lspset_clear(&lan->set);
	else
		isis_lspset_withdraw(&lan->set, true);
	kfree(lan);
}

static bool describe_pseudonode(struct isis_origin *origin, const struct isis_circuit *circuit,
				enum isis_level level, u64 id)
{
	struct isis_pseudonode *lan = pseudonode_get(origin, level, id);
	u32 common = isis_lan_common_metric(circuit, level);
	bool dis = circuit->dis_levels & BIT(level);
	const struct isis_adj *adj;
	u32 others = 0;

	if (!lan)
		return false;
	if (dis && lan->resigned)
		isis_lspset_force(&lan->set);
	lan->wanted = true;
	lan->resigned = !dis;
	lan->retire_at = 0;
	isis_lspset_begin(&lan->set, 0);
	/* RFC 9666 3.1. A boundary LAN is outside. */
	if ((!circuit->port.filtered && !isis_proxy_put_tlv(origin->proxy, &lan->set)) ||
	    !isis_member_put(&lan->set, circuit->port.system_id,
			     isis_lan_member_metric(circuit, NULL, common)))
		return false;
	list_for_each_entry(adj, &circuit->adjacencies, list) {
		if (!isis_adj_is_usable(adj, level))
			continue;
		if (!isis_member_put(&lan->set, adj->system_id,
				     isis_lan_member_metric(circuit, adj, common)))
			return false;
		others++;
	}
	lan->needed_ms = 0;
	if (dis && others > 1)
		lan->needed_ms = isis_circuit_hold_ms(circuit, level) + SUCCESSION_MS;
	isis_lspset_end(&lan->set);
	return true;
}

/* The ID of the circuit's pseudonode, as its DIS or while we hand over; else 0. */
static u64 pseudonode_id(const struct isis_circuit *circuit, enum isis_level level)
{
	u64 former = circuit->handover[level].lan_id;

	if (circuit->dis_levels & BIT(level))
		return circuit->lan_id[level];
	return isis_id_system(former) == circuit->core->config->system_id ? former : 0;
}

/* Cut off from a LAN, we must not purge what still joins its other members. */
static void retire(struct isis_origin *origin, struct isis_pseudonode *lan)
{
	struct isis_loop *loop = &origin->core->loop;

	lan->resigned = true;
	lan->retire_at = lan->retire_at ?: ktime_add_ms(loop->now, lan->needed_ms);
	if (ktime_before(loop->now, lan->retire_at)) {
		isis_timer_reduce(loop, &origin->retire_timer, lan->retire_at);
		return;
	}
	list_del(&lan->list);
	isis_lspset_withdraw(&lan->set, false);
	kfree(lan);
}

void isis_pseudonodes_due(struct isis_timer *timer)
{
	isis_origin_refresh(container_of(timer, struct isis_origin, retire_timer));
}

bool isis_pseudonodes_describe(struct isis_origin *origin)
{
	const struct isis_circuit *circuit;
	struct isis_pseudonode *lan, *next;
	u64 id;

	list_for_each_entry(lan, &origin->pseudonodes, list)
		lan->wanted = false;
	list_for_each_entry(circuit, &origin->circuits->list, list) {
		isis_for_each_level() {
			id = pseudonode_id(circuit, level);
			if (id && !describe_pseudonode(origin, circuit, level, id))
				return false;
		}
	}
	list_for_each_entry_safe(lan, next, &origin->pseudonodes, list)
		if (!lan->wanted)
			retire(origin, lan);
	return true;
}
