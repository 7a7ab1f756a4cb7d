// SPDX-License-Identifier: GPL-2.0
#include "lib/te/owner.h"
#include "wire/reach.h"
#include "wire/system.h"

/* In a key of @halves, in place of an advertiser. */
#define BY_ANYONE	TE_NONE
#define TO_OUR_AS	(TE_NONE - 1)

/* What speaks for an end being ours. The end with the greater sum is. */
enum evidence {
	IS_SILENT	= -2,	/* its router has neither half, though both are there */
	IS_NODE		= 1,
	IS_ORIGIN	= 1,	/* at level 1 and not leaked down, so it cannot be a copy */
	ADVERTISES	= 2,
	IS_INSIDE_PROXY	= 2,
	IS_ANNOUNCED	= 5,	/* as RFC 9346 3.3 asks of the ASBR */
	IS_IN_OUR_AS	= 16,
};

void te_read_ids(struct isis_te_addresses *ids, struct isis_cursor tlvs, u8 ipv4, u8 ipv6)
{
	struct isis_tlv tlv;

	while (isis_tlv_next(&tlvs, &tlv))
		if ((tlv.type == ipv4 && tlv.value.left == isis_family_bytes(ISIS_IPV4)) ||
		    (tlv.type == ipv6 && tlv.value.left == isis_family_bytes(ISIS_IPV6)))
			isis_te_address_add(ids, tlv.value);
}

/* The TE Router IDs in the next TLV 242 (RFC 9346 3.3). */
static bool next_capability(struct isis_cursor *tlvs, struct isis_te_addresses *ids, u8 *flags)
{
	struct isis_capability capability;
	struct isis_cursor value;

	while (isis_tlv_find(tlvs, ISIS_TLV_CAPABILITY, &value)) {
		if (!isis_capability_parse(value, &capability) ||
		    !isis_capability_usable(&capability))
			continue;
		*ids = (struct isis_te_addresses){};
		te_read_ids(ids, capability.subtlvs, ISIS_CAPABILITY_SUB_ROUTER_ID,
			    ISIS_CAPABILITY_SUB_ROUTER_ID6);
		*flags = capability.flags;
		return true;
	}
	return false;
}

/* A TLV of domain scope may be a leaked one, so it says only that the IDs are in our AS. */
void te_owners_note_lsp(struct te_owners *owners, size_t node, const struct lsp *lsp)
{
	struct isis_cursor tlvs = lsp->pdu.tlvs;
	struct isis_te_addresses ids;
	u8 flags;

	while (next_capability(&tlvs, &ids, &flags))
		te_index_add_addresses(flags & ISIS_CAPABILITY_S ? &owners->announced :
								   &owners->by_router_id,
				       &ids, node);
}

/*
 * RFC 9666 gives a Proxy LSP no mark. But it is of level 2 alone, and a proxy has no
 * interface whose address it could list, as a router must (RFC 1195 5.2).
 */
static bool may_be_proxy(const struct te_owners *owners, const struct te_node *node)
{
	const struct lsp *lsp;
	struct isis_tlv tlv;

	if (node->levels != ISIS_LEVELS_2 || te_node_is_lan(node))
		return false;
	lspdb_for_each_fragment(lsp, owners->db, ISIS_LEVELS_2, node->id) {
		struct isis_cursor tlvs = lsp->pdu.tlvs;

		while (isis_tlv_next(&tlvs, &tlv))
			if (tlv.type == ISIS_TLV_IPV4_ADDRESSES ||
			    tlv.type == ISIS_TLV_IPV6_ADDRESSES)
				return false;
	}
	return true;
}

/* An inside router shows by its TLV 242, or by its ID as a prefix that was not leaked. */
static void note_inside_ids(struct te_owners *owners, size_t node, const struct lsp *lsp)
{
	struct isis_reach_iter iter = isis_reach_iter_of(lsp->pdu.tlvs);
	struct isis_cursor tlvs = lsp->pdu.tlvs;
	struct isis_prefix_reach reach;
	struct isis_te_addresses ids;
	u8 flags;

	while (next_capability(&tlvs, &ids, &flags))
		te_index_add_addresses(&owners->by_inside_id, &ids, node);
	while (isis_prefix_next(&iter, &reach)) {
		if (reach.prefix.len != isis_family_bits(reach.prefix.family) ||
		    reach.flags & (ISIS_PREFIX_F_EXTERNAL | ISIS_PREFIX_F_READVERTISED))
			continue;
		ids = (struct isis_te_addresses){};
		isis_te_address_add(&ids, isis_cursor_of(reach.prefix.addr, reach.prefix.len / 8));
		te_index_add_addresses(&owners->by_inside_id, &ids, node);
	}
}

static void examine(struct te_owners *owners, size_t index)
{
	const struct te_node *node = &owners->graph->nodes[index];
	const struct lsp *lsp;

	owners->examined = index + 1;
	if (!may_be_proxy(owners, node))
		return;
	te_index_add(&owners->proxies, te_key_of(index, 0, 0), index);
	lspdb_for_each_fragment(lsp, owners->db, ISIS_LEVELS_2, node->id)
		if (!lsp_is_purge(lsp))
			note_inside_ids(owners, index, lsp);
}

/* An ID as one word of a key. The multiplier spreads the first half of an IPv6 one. */
static u64 fold(const struct isis_te_addresses *ids)
{
	enum isis_family family = isis_te_address(ids, ISIS_IPV4).left ? ISIS_IPV4 : ISIS_IPV6;
	struct te_key key = te_key_of_address(ids, family);

	return key.words[1] * 0x9e3779b97f4a7c15ULL + key.words[2];
}

void te_owners_note_half(struct te_owners *owners, const struct te_link *half, size_t advertiser,
			 bool down)
{
	u64 local = fold(&half->info.local_asbr), remote = fold(&half->info.remote_asbr);

	if (owners->examined != advertiser + 1)
		examine(owners, advertiser);
	te_index_add(&owners->halves, te_key_of(local, remote, BY_ANYONE), 0);
	if (half->info.remote_as == owners->as)
		te_index_add(&owners->halves, te_key_of(local, remote, TO_OUR_AS), 0);
	if (!down)
		te_index_add(&owners->halves, te_key_of(local, remote, advertiser), half->levels);
}

void te_owners_sort(struct te_owners *owners)
{
	size_t i;

	for (i = 0; i < owners->graph->node_count; i++)
		te_index_add_addresses(&owners->by_router_id, &owners->graph->nodes[i].ids, i);
	te_index_sort(&owners->by_router_id);
	te_index_sort(&owners->announced);
	te_index_sort(&owners->halves);
	te_index_sort(&owners->proxies);
	te_index_sort(&owners->by_inside_id);
}

static size_t find(const struct te_index *index, const struct isis_te_addresses *ids)
{
	const struct te_entry *entry = te_index_first(index, te_key_of_address(ids, ISIS_IPV4)) ?:
				       te_index_first(index, te_key_of_address(ids, ISIS_IPV6));

	return entry ? entry->value : TE_NONE;
}

/* One end of a half. */
struct end {
	const struct isis_te_addresses *ids;
	u64 word;
	size_t node;
};

static struct end end_of(const struct te_owners *owners, const struct isis_te_addresses *ids,
			 size_t advertiser)
{
	bool own = isis_te_addresses_overlap(&owners->graph->nodes[advertiser].ids, ids);

	return (struct end){ ids, fold(ids), own ? advertiser : find(&owners->by_router_id, ids) };
}

static const struct te_entry *find_half(const struct te_owners *owners, const struct end *from,
					const struct end *to, size_t who)
{
	return te_index_first(&owners->halves, te_key_of(from->word, to->word, who));
}

static int weigh(const struct te_owners *owners, const struct te_link *half, const struct end *end,
		 const struct end *other)
{
	bool both = find_half(owners, end, other, BY_ANYONE) &&
		    find_half(owners, other, end, BY_ANYONE);
	const struct te_entry *own = NULL;
	int weight = 0;

	if (end->node != TE_NONE) {
		own = find_half(owners, end, other, end->node) ?:
		      find_half(owners, other, end, end->node);
		weight += IS_NODE;
		if (own)
			weight += ADVERTISES + (own->value == ISIS_LEVELS_1 ? IS_ORIGIN : 0);
		else if (both)
			weight += IS_SILENT;
	} else if (find(&owners->by_inside_id, end->ids) != TE_NONE) {
		weight += IS_INSIDE_PROXY;
	}
	if (half->domain_scope && find(&owners->announced, end->ids) != TE_NONE)
		weight += IS_ANNOUNCED;
	/* A router's own half, with no other, may lead to another IGP domain of our AS. */
	if (find_half(owners, other, end, TO_OUR_AS) &&
	    (both || !find_half(owners, other, end, other->node) || other->node == TE_NONE))
		weight += IS_IN_OUR_AS;
	return weight;
}

/* Two halves of area scope were not leaked, so in a Proxy LSP they are an inside router's. */
static size_t proxy_for(const struct te_owners *owners, const struct te_link *half,
			const struct end *end, size_t advertiser, bool both)
{
	if (both && !half->domain_scope &&
	    te_index_first(&owners->proxies, te_key_of(advertiser, 0, 0)))
		return advertiser;
	return find(&owners->by_inside_id, end->ids);
}

void te_owners_attribute(const struct te_owners *owners, struct te_link *half, size_t advertiser)
{
	struct end local = end_of(owners, &half->info.local_asbr, advertiser);
	struct end remote = end_of(owners, &half->info.remote_asbr, advertiser);
	int weight = weigh(owners, half, &local, &remote);
	int lead = weight - weigh(owners, half, &remote, &local);
	bool both = find_half(owners, &remote, &local, BY_ANYONE);
	const struct end *ours;
	size_t node;

	if ((!half->domain_scope || !lead) &&
	    (local.node == advertiser || remote.node == advertiser))
		lead = local.node == advertiser ? 1 : -1;
	/* One of the two halves leads into our AS, and nothing says which. */
	if (!lead && weight <= ADVERTISES && both)
		return;

	ours = lead < 0 ? &remote : &local;
	node = ours->node;
	if (node == TE_NONE) {
		node = proxy_for(owners, half, ours, advertiser, both);
		half->behind_proxy = node != TE_NONE;
	}
	if (lead < 0) {
		half->kind = TE_LINK_PROXIED;
		half->to = node;
	} else {
		half->from = node;
	}
}

void te_owners_free(struct te_owners *owners)
{
	te_index_free(&owners->by_router_id);
	te_index_free(&owners->announced);
	te_index_free(&owners->halves);
	te_index_free(&owners->proxies);
	te_index_free(&owners->by_inside_id);
}
