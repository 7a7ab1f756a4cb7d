// SPDX-License-Identifier: GPL-2.0
/* Our links, and the pseudonodes of the LANs where we are the DIS (ISO 10589 7.3.7 to 7.3.10). */
#include "circuit/circuit.h"
#include "memory.h"
#include "origin/internal.h"

#define LINK_ENTRY_LEN 11

/* @index tells parallel links apart. */
static bool put_entry(struct isis_lspset *set, u8 type, u32 index,
		      const struct isis_link_reach *link)
{
	u8 key_bytes[2 + sizeof(index) + ISIS_NODE_ID_LEN], bytes[LINK_ENTRY_LEN];
	struct isis_writer key = isis_writer_of(key_bytes, sizeof(key_bytes));
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_put_u8(&key, ISIS_SUBJECT_LINK);
	isis_put_u8(&key, type);
	isis_put_u32(&key, index);
	isis_put_id(&key, ISIS_NODE_ID_LEN, link->neighbor);
	isis_put_link(&w, type, link);
	return isis_lspset_put(set, &(struct isis_entry){
		.section = ISIS_SECTION_DESCRIPTION,
		.key = isis_written(&key),
		.rank = ISIS_RANK_LINK,
		.type = type,
		.mt_id = isis_tlv_has_mt_id(type) ? ISIS_MT_IPV6 : ISIS_MT_STANDARD,
		.value = isis_written(&w),
	});
}

static bool put_link(struct isis_lspset *set, u32 index, const struct isis_link_reach *link,
		     u8 topologies)
{
	u32 style = set->db->router->config.metric_style;

	if (topologies & BIT(ISIS_TOPOLOGY_IPV6) &&
	    !put_entry(set, ISIS_TLV_MT_IS_REACH, index, link))
		return false;
	if (!(topologies & BIT(ISIS_TOPOLOGY_STANDARD)))
		return true;
	return (style == ISIS_METRIC_WIDE || put_entry(set, ISIS_TLV_IS_REACH, index, link)) &&
	       (style == ISIS_METRIC_NARROW || put_entry(set, ISIS_TLV_EXT_IS_REACH, index, link));
}

/* RFC 5120 3: a circuit is in the topologies that it shares with some neighbour. */
bool isis_links_put(struct isis_origin *origin, enum isis_level level)
{
	const struct isis_circuit *circuit;
	struct isis_link_reach link = {};
	const struct isis_adj *adj;
	u8 topologies;

	list_for_each_entry(circuit, &origin->router->circuits->list, list) {
		topologies = 0;
		list_for_each_entry(adj, &circuit->adjacencies, list) {
			if (!isis_adj_is_up(adj, level))
				continue;
			topologies |= isis_adj_topologies(adj);
			link.neighbor = circuit->lan ? circuit->lan_id[level] : adj->system_id;
		}
		link.metric = circuit->config.metric;
		if (topologies && link.neighbor &&
		    !put_link(&origin->own[level], circuit->id, &link, topologies))
			return false;
	}
	return true;
}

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

static bool put_member(struct isis_lspset *set, u64 system_id)
{
	return put_link(set, 0, &(struct isis_link_reach){ .neighbor = system_id },
			BIT(ISIS_TOPOLOGY_STANDARD));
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
	if (!put_member(set, circuit->port.system_id))
		return false;
	list_for_each_entry(adj, &circuit->adjacencies, list)
		if (isis_adj_is_up(adj, level) && !put_member(set, adj->system_id))
			return false;
	isis_lspset_sweep(set, ISIS_SECTION_DESCRIPTION);
	return true;
}

bool isis_pseudonodes_describe(struct isis_origin *origin)
{
	const struct isis_circuit *circuit;
	struct isis_lspset *set, *next;

	list_for_each_entry(set, &origin->pseudonodes, list)
		set->wanted = false;
	list_for_each_entry(circuit, &origin->router->circuits->list, list) {
		isis_for_each_level(level)
			if (circuit->dis_levels & BIT(level) &&
			    !describe_pseudonode(origin, circuit, level))
				return false;
	}
	list_for_each_entry_safe(set, next, &origin->pseudonodes, list)
		if (!set->wanted)
			isis_pseudonode_free(set, false);
	return true;
}
