// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/format.h"
#include "lib/te/boundary.h"
#include "lib/te/build.h"
#include "lib/te/owner.h"
#include "wire/reach.h"
#include "wire/te.h"

/* One entry of an LSP. A link may have several parts, and an inter-AS link leaked copies too. */
struct part {
	struct te_link link;
	struct isis_cursor subtlvs;
	size_t advertiser;
	u64 neighbor;		/* 0 for an inter-AS link, as in its SRLG TLVs */
	size_t order;		/* by level, LSP ID and place in the LSP */
	bool narrow;
	bool leaked;
};

struct builder {
	struct te_graph *graph;
	const struct lspdb *db;
	struct te_index by_id;		/* nodes */
	struct te_index proxy_ids;	/* that the candidates of our area offer */
	struct te_owners owners;
	struct te_index by_neighbor;	/* links, by advertiser, neighbour and level */
	struct part *parts;
	size_t part_count;
};

/* The node with this ID, if it is reachable at @level. */
static size_t find_node(const struct builder *builder, u64 id, unsigned int level)
{
	const struct te_entry *entry = te_index_first(&builder->by_id, te_key_of(id, 0, 0));

	return entry && builder->graph->nodes[entry->value].levels & level ? entry->value : TE_NONE;
}

/* A node counts only while its fragment 0 does (ISO 10589 7.2.5). */
static void add_nodes(struct builder *builder)
{
	struct te_index *index = &builder->by_id, firsts = {};
	struct te_graph *graph = builder->graph;
	const struct lsp *lsp;
	size_t i;

	lspdb_for_each(lsp, builder->db)
		if (!isis_id_fragment(lsp_id(lsp)) && lsp_is_usable(lsp))
			te_index_add(&firsts, te_key_of(lsp_id(lsp), 0, 0),
				     lsp - builder->db->lsps);
	te_index_sort(&firsts);

	for (i = 0; i < firsts.count; i++) {
		struct te_node *node;

		lsp = &builder->db->lsps[firsts.entries[i].value];
		if (!i || graph->nodes[graph->node_count - 1].id != lsp_id(lsp))
			te_index_add(index, firsts.entries[i].key,
				     te_graph_add_node(graph, &(struct te_node){ lsp_id(lsp) }));
		node = &graph->nodes[graph->node_count - 1];
		node->levels |= lsp_level(lsp);
		if (te_node_is_lan(node))
			continue;
		node->self = lsp->flags & ISIS_LSP_F_OWN;
		if (lsp->pdu.lsp.flags & ISIS_LSP_OVERLOAD)
			node->overloaded |= lsp_level(lsp);
	}
	te_index_free(&firsts);
}

static void visit_lsps(struct builder *builder,
		       void (*visit)(struct builder *builder, size_t node, const struct lsp *lsp))
{
	const struct lsp *lsp;

	lspdb_for_each(lsp, builder->db) {
		size_t node = find_node(builder, isis_id_node(lsp_id(lsp)), lsp_level(lsp));

		if (node != TE_NONE && !lsp_is_purge(lsp))
			visit(builder, node, lsp);
	}
}

static void read_identity(struct builder *builder, size_t index, const struct lsp *lsp)
{
	struct te_node *node = &builder->graph->nodes[index];
	struct isis_cursor name;

	if (te_node_is_lan(node))
		return;
	if (!node->name && lsp_hostname(lsp, &name))
		node->name = format_untrusted(name);
	te_read_ids(&node->ids, lsp->pdu.tlvs, ISIS_TLV_TE_ROUTER_ID, ISIS_TLV_IPV6_TE_ROUTER_ID);
	te_owners_note_lsp(&builder->owners, index, lsp);
	if (lsp_level(lsp) == ISIS_LEVELS_2)
		te_node_read_area_proxy(node, lsp->pdu.tlvs);
	if (node->proxy_id)
		te_index_add(&builder->proxy_ids, te_key_of(node->proxy_id, 0, 0), index);
}

static void add_part(struct builder *builder, struct part *part)
{
	part->order = builder->part_count;
	builder->parts = array_grow(builder->parts, builder->part_count, sizeof(*part));
	builder->parts[builder->part_count++] = *part;
}

static bool is_our_proxy(const struct builder *builder, const struct part *part)
{
	return part->link.levels == ISIS_LEVELS_2 &&
	       te_index_first(&builder->proxy_ids, te_key_of(part->neighbor, 0, 0));
}

static void read_igp_links(struct builder *builder, size_t node, const struct lsp *lsp)
{
	struct isis_reach_iter iter = isis_reach_iter_of(lsp->pdu.tlvs);
	struct isis_link_reach reach;

	while (isis_link_next(&iter, &reach)) {
		struct part part = {
			.link = {
				.kind = TE_LINK_IGP,
				.from = node,
				.to = find_node(builder, reach.neighbor, lsp_level(lsp)),
				.levels = lsp_level(lsp),
				.mt_id = iter.mt_id,
				.metric = reach.metric,
			},
			.subtlvs = reach.subtlvs,
			.advertiser = node,
			.neighbor = reach.neighbor,
			.narrow = isis_tlv_is_narrow(iter.type),
		};

		isis_link_info_read(&part.link.info, reach.subtlvs);
		if (part.link.to == TE_NONE ? is_our_proxy(builder, &part) : part.link.to != node)
			add_part(builder, &part);
	}
}

static void read_inter_as_links(struct builder *builder, size_t node, const struct lsp *lsp)
{
	struct isis_cursor tlvs = lsp->pdu.tlvs, value;
	struct isis_inter_as inter_as;

	while (isis_tlv_find(&tlvs, ISIS_TLV_INTER_AS, &value)) {
		struct part part = {
			.link = { TE_LINK_INTER_AS, TE_NONE, TE_NONE, .levels = lsp_level(lsp) },
			.advertiser = node,
		};
		struct te_link *link = &part.link;

		if (!isis_inter_as_parse(value, &inter_as))
			continue;
		part.subtlvs = inter_as.subtlvs;
		link->metric = inter_as.metric;
		link->domain_scope = inter_as.flags & ISIS_INTER_AS_S;
		memcpy(link->info.local_asbr.of[ISIS_IPV4], inter_as.router_id,
		       sizeof(inter_as.router_id));
		isis_link_info_read(&link->info, inter_as.subtlvs);
		/* RFC 9346 3.4.1 to 3.4.4 */
		if (!link->info.remote_as || !isis_te_address_any(&link->info.remote_asbr).left ||
		    !isis_te_address_any(&link->info.local_asbr).left)
			continue;
		te_owners_note_half(&builder->owners, link, node, inter_as.flags & ISIS_INTER_AS_D);
		add_part(builder, &part);
	}
}

static void attribute_inter_as_links(struct builder *builder)
{
	struct part *part;

	te_owners_sort(&builder->owners);
	array_for_each(part, builder->parts, builder->part_count) {
		struct te_link *link = &part->link;

		if (link->kind == TE_LINK_IGP)
			continue;
		te_owners_attribute(&builder->owners, link, part->advertiser);
		part->leaked = link->from != part->advertiser && link->to != part->advertiser;
	}
}

static int ends_cmp(const struct te_link *a, const struct te_link *b)
{
	int order = cmp_u64(a->kind, b->kind) ?: cmp_u64(a->from, b->from) ?: cmp_u64(a->to, b->to);

	if (order || a->kind == TE_LINK_IGP)
		return order ?: cmp_u64(a->levels, b->levels) ?: cmp_u64(a->mt_id, b->mt_id);
	return cmp_u64(a->info.remote_as, b->info.remote_as) ?:
	       memcmp(&a->info.remote_asbr, &b->info.remote_asbr, sizeof(a->info.remote_asbr)) ?:
	       memcmp(&a->info.local_asbr, &b->info.local_asbr, sizeof(a->info.local_asbr));
}

static int key_cmp(const struct te_link *a, const struct te_link *b)
{
	return memcmp(&a->info.key, &b->info.key, sizeof(a->info.key));
}

/* The parts of a link come together, with the one to believe first. */
static int part_cmp(const void *left, const void *right)
{
	const struct part *a = left, *b = right;

	return ends_cmp(&a->link, &b->link) ?: cmp_u64(a->narrow, b->narrow) ?:
	       key_cmp(&a->link, &b->link) ?: cmp_u64(a->leaked, b->leaked) ?:
	       cmp_u64(a->order, b->order);
}

static void note_part(struct te_link *link, const struct part *part)
{
	link->narrow = part->narrow;
	if (!part->subtlvs.left)
		return;
	link->parts = array_grow(link->parts, link->part_count, sizeof(*link->parts));
	link->parts[link->part_count++] = part->subtlvs;
}

static void start_link(struct builder *builder, const struct part *part)
{
	const struct te_link *link = &part->link;
	size_t index = te_graph_add_link(builder->graph, link);

	te_index_add(&builder->by_neighbor,
		     te_key_of(part->advertiser, part->neighbor, link->levels), index);
	note_part(&builder->graph->links[index], part);
}

static void continue_link(struct te_link *link, const struct part *first, const struct part *part)
{
	link->levels |= part->link.levels;
	/* Another router's copy may be out of date. */
	if (part->advertiser != first->advertiser || part->link.levels != first->link.levels)
		return;
	isis_link_info_read(&link->info, part->subtlvs);
	note_part(link, part);
	/* Without a key they may as well be parallel links, of which SPF takes the cheapest. */
	if (!te_key_is_empty(&link->info.key) || part->link.metric >= link->metric)
		return;
	link->metric = part->link.metric;
	/* And its adjacency SIDs come first. */
	if (part->subtlvs.left) {
		link->parts[link->part_count - 1] = link->parts[0];
		link->parts[0] = part->subtlvs;
	}
}

/* Entries for the proxy that have no key may each lead to another edge router. */
static bool stands_alone(const struct te_link *link)
{
	return link->kind == TE_LINK_IGP && link->to == TE_NONE && te_key_is_empty(&link->info.key);
}

static void merge_parts(struct builder *builder)
{
	const struct part *part, *first = NULL;
	struct te_graph *graph = builder->graph;

	if (!builder->part_count)
		return;
	qsort(builder->parts, builder->part_count, sizeof(*part), part_cmp);
	for (part = builder->parts; part != builder->parts + builder->part_count; part++) {
		bool same_ends = first && !ends_cmp(&first->link, &part->link);

		/* In transition a link is there in both metric styles (RFC 3787 5). */
		if (same_ends && part->narrow && !first->narrow)
			continue;
		if (same_ends && !key_cmp(&first->link, &part->link) &&
		    !stands_alone(&part->link)) {
			continue_link(&graph->links[graph->link_count - 1], first, part);
		} else {
			start_link(builder, part);
			first = part;
		}
	}
	te_index_sort(&builder->by_neighbor);
}

/* By the near end; a proxied half may know only the far one. */
static bool names_link(const struct isis_link_key *named, const struct isis_link_key *key)
{
	if (isis_te_address_any(&named->local).left)
		return isis_te_addresses_overlap(&named->local, &key->local);
	if (isis_te_address_any(&named->remote).left)
		return isis_te_addresses_overlap(&named->remote, &key->remote);
	if (named->local_id)
		return named->local_id == key->local_id;
	return named->remote_id && named->remote_id == key->remote_id;
}

static void add_srlgs(struct te_link *link, struct isis_cursor srlgs)
{
	u32 srlg;

	while (isis_cursor_u32(&srlgs, &srlg))
		te_link_add_srlg(link, srlg);
}

/* Parallel links may share their near end, so one that fits in everything comes first. */
static void attach_srlgs(struct builder *builder, struct te_key ends,
			 const struct isis_srlg_tlv *srlg)
{
	struct te_link *links = builder->graph->links;
	const struct te_entry *entry;
	bool exact = false;

	te_index_for_each(entry, &builder->by_neighbor, ends) {
		if (te_keys_agree(&srlg->key, &links[entry->value].info.key) != TE_FIT_EXACT)
			continue;
		add_srlgs(&links[entry->value], srlg->srlgs);
		exact = true;
	}
	if (exact)
		return;
	te_index_for_each(entry, &builder->by_neighbor, ends)
		if (names_link(&srlg->key, &links[entry->value].info.key))
			add_srlgs(&links[entry->value], srlg->srlgs);
}

static void read_srlgs(struct builder *builder, size_t node, const struct lsp *lsp)
{
	struct isis_cursor tlvs = lsp->pdu.tlvs;
	struct isis_srlg_tlv srlg;
	struct isis_tlv tlv;

	while (isis_tlv_next(&tlvs, &tlv))
		if (isis_srlg_tlv_parse(&tlv, &srlg))
			attach_srlgs(builder, te_key_of(node, srlg.neighbor, lsp_level(lsp)),
				     &srlg);
}

/* A LAN goes by the name of its DIS, which is the node before it or before its other LANs. */
static void name_lans(struct te_graph *graph)
{
	size_t i;

	for (i = 1; i < graph->node_count; i++) {
		const struct te_node *before = &graph->nodes[i - 1];

		if (before->name &&
		    isis_id_system(before->id) == isis_id_system(graph->nodes[i].id))
			graph->nodes[i].name = must_alloc(strdup(before->name));
	}
}

void te_graph_build(struct te_graph *graph, const struct lspdb *db, u32 as)
{
	struct builder builder = { .graph = graph, .db = db, .owners = { graph, db, as } };

	add_nodes(&builder);
	visit_lsps(&builder, read_identity);
	name_lans(graph);
	te_index_sort(&builder.proxy_ids);
	visit_lsps(&builder, read_igp_links);
	visit_lsps(&builder, read_inter_as_links);
	attribute_inter_as_links(&builder);
	merge_parts(&builder);
	visit_lsps(&builder, read_srlgs);
	te_boundary_resolve(graph);
	te_graph_pair(graph);
	te_graph_mark_shared_names(graph);

	te_index_free(&builder.by_id);
	te_index_free(&builder.proxy_ids);
	te_owners_free(&builder.owners);
	te_index_free(&builder.by_neighbor);
	free(builder.parts);
}
