// SPDX-License-Identifier: GPL-2.0
/* Our links, in TLVs 2, 22 and 222 (ISO 10589 7.3.7 and 7.3.9). */
#include <net/ipv6.h>

#include "origin/internal.h"
#include "te/tlv.h"

#define LINK_FIXED_LEN	11
#define SUBTLVS_MAX	(ISIS_TLV_MAX_LEN - 2 - LINK_FIXED_LEN)

struct link {
	struct isis_lspset *set;
	const struct isis_circuit *circuit;	/* NULL in a pseudonode */
	u64 neighbor;
	u8 topologies;
	u32 member_metric;			/* in a pseudonode */
	struct isis_te_link te;			/* if its te is set */
};

static u32 link_metric(const struct link *link, u8 type)
{
	if (!link->circuit)
		return link->member_metric;
	return isis_link_metric(link->circuit, isis_circuit_offset(link->circuit),
				link->set->db->level,
				isis_tlv_has_mt_id(type) ? ISIS_TOPOLOGY_IPV6 :
							   ISIS_TOPOLOGY_STANDARD);
}

/* The circuit's ID tells parallel links apart. */
static bool put_part(const struct link *link, u8 type, u8 part, struct isis_cursor subtlvs)
{
	u8 key_bytes[3 + sizeof(u32) + ISIS_NODE_ID_LEN], bytes[LINK_FIXED_LEN + SUBTLVS_MAX];
	struct isis_writer key = isis_writer_of(key_bytes, sizeof(key_bytes));
	const struct isis_link_reach reach = { link->neighbor, link_metric(link, type), subtlvs };
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_put_u8(&key, ISIS_SUBJECT_LINK);
	isis_put_u8(&key, type);
	isis_put_u8(&key, part);
	isis_put_u32(&key, link->circuit ? link->circuit->id : 0);
	isis_put_id(&key, ISIS_NODE_ID_LEN, link->neighbor);
	isis_put_link(&w, type, &reach);
	return isis_lspset_put(link->set, &(struct isis_entry){
		.section = ISIS_SECTION_DESCRIPTION,
		.key = isis_written(&key),
		.rank = ISIS_RANK_LINK,
		.type = type,
		.mt_id = isis_tlv_has_mt_id(type) ? ISIS_MT_IPV6 : ISIS_MT_STANDARD,
		.value = isis_written(&w),
	});
}

/* The sub-TLVs of one entry, and of the further parts that they overflow into (RFC 9885). */
struct parts {
	const struct link *link;
	u8 type;
	u8 count;
	size_t key_len;
	struct isis_writer w;
};

static bool put_adj_sids(struct parts *parts, const struct isis_adj *adj,
			 enum isis_topology topology)
{
	const struct isis_circuit *circuit = adj->circuit;
	int family;

	for (family = 0; family < ISIS_FAMILIES; family++) {
		if (!adj->label[family] ||
		    isis_family_topology(circuit->core->config, family) != topology)
			continue;
		if (isis_writer_room(&parts->w) < ISIS_ADJ_SID_SIZE_MAX) {
			if (!put_part(parts->link, parts->type, parts->count++,
				      isis_written(&parts->w)))
				return false;
			parts->w.len = parts->key_len;
		}
		isis_put_adj_sid(&parts->w, family, circuit->lan ? adj->system_id : 0,
				 adj->label[family]);
	}
	return true;
}

static bool put_wide(const struct link *link, enum isis_topology topology)
{
	const struct isis_adj *adj;
	u8 bytes[SUBTLVS_MAX];
	struct parts parts = {
		.link = link,
		.type = topology == ISIS_TOPOLOGY_IPV6 ? ISIS_TLV_MT_IS_REACH :
							 ISIS_TLV_EXT_IS_REACH,
		.w = isis_writer_of(bytes, sizeof(bytes)),
	};

	if (link->te.te) {
		isis_put_te_keys(&parts.w, &link->te);
		parts.key_len = parts.w.len;
		isis_put_te_attributes(&parts.w, &link->te);
	}
	if (link->circuit) {
		list_for_each_entry(adj, &link->circuit->adjacencies, list)
			if (isis_adj_is_usable(adj, link->set->db->level) &&
			    !put_adj_sids(&parts, adj, topology))
				return false;
	}
	return put_part(link, parts.type, parts.count, isis_written(&parts.w));
}

static bool put_link(const struct link *link)
{
	u32 style = link->set->db->core->config->metric_style;

	if (link->topologies & BIT(ISIS_TOPOLOGY_IPV6) && !put_wide(link, ISIS_TOPOLOGY_IPV6))
		return false;
	if (!(link->topologies & BIT(ISIS_TOPOLOGY_STANDARD)))
		return true;
	if (style != ISIS_METRIC_WIDE &&
	    !put_part(link, ISIS_TLV_IS_REACH, 0, isis_cursor_of(NULL, 0)))
		return false;
	return style == ISIS_METRIC_NARROW || put_wide(link, ISIS_TOPOLOGY_STANDARD);
}

/* A pseudonode's link to one router on its LAN. */
bool isis_member_put(struct isis_lspset *set, u64 system_id, u32 metric)
{
	const struct link link = { set, NULL, system_id, BIT(ISIS_TOPOLOGY_STANDARD), metric };

	return put_link(&link);
}

/* What is not configured of the far end, a point-to-point neighbour's hellos tell. */
static void read_te(struct link *link, const struct isis_adj *adj)
{
	const struct isis_circuit *circuit = link->circuit;
	struct isis_te_end *near = &link->te.near, *far = &link->te.far;

	isis_te_link_init(&link->te, circuit->circuits, circuit->ifindex,
			  &circuit->te->advertised, circuit->te->advertised_speed);
	link->te.neighbor = link->neighbor;
	link->te.offset = *isis_circuit_offset(circuit);
	near->identifier = circuit->id;
	if (circuit->lan)
		return;
	far->identifier = adj->circuit_id;
	if (!far->address[ISIS_IPV4] && near->address[ISIS_IPV4] && adj->gateways & BIT(ISIS_IPV4))
		far->address[ISIS_IPV4] = adj->gateway[ISIS_IPV4];
	if (!far->address[ISIS_IPV6] && near->address[ISIS_IPV6] && !ipv6_addr_any(&adj->global))
		far->address[ISIS_IPV6] = adj->global.s6_addr;
}

static bool put_neighbor(struct link link, u64 neighbor, const struct isis_adj *adj)
{
	link.neighbor = neighbor;
	if (!neighbor)
		return true;
	if (!link.circuit->te->te->config->on)
		return put_link(&link);
	read_te(&link, adj);
	return put_link(&link) && isis_srlgs_put(link.set, &link.te);
}

/* RFC 5120 3: a circuit is in the topologies that it shares with some neighbour. */
static bool put_circuit(struct isis_lspset *set, const struct isis_circuit *circuit)
{
	enum isis_level level = set->db->level;
	struct link link = { set, circuit };
	const struct isis_adj *adj, *up = NULL;

	list_for_each_entry(adj, &circuit->adjacencies, list) {
		if (isis_adj_is_usable(adj, level)) {
			link.topologies |= isis_adj_topologies(adj);
			up = adj;
		}
	}
	if (!link.topologies)
		return true;
	if (!circuit->lan)
		return put_neighbor(link, up->system_id, up);
	return put_neighbor(link, circuit->lan_id[level], up) &&
	       put_neighbor(link, circuit->handover[level].lan_id, up);
}

bool isis_links_put(struct isis_origin *origin, enum isis_level level)
{
	const struct isis_circuit *circuit;

	list_for_each_entry(circuit, &origin->circuits->list, list)
		if (!put_circuit(&origin->own[level], circuit))
			return false;
	return true;
}
