// SPDX-License-Identifier: GPL-2.0
#include "bgpls/export/convert.h"
#include "bgpls/export/links.h"
#include "lib/te/build.h"

#define ROUTER_IDS_LEN (2 * LS_TLV_HEADER_LEN + 4 + 16)

static void add_addresses(struct tlvset *set, u16 type, u16 type6,
			  const struct isis_te_addresses *addresses)
{
	tlvset_add(set, type, isis_te_address(addresses, ISIS_IPV4));
	tlvset_add(set, type6, isis_te_address(addresses, ISIS_IPV6));
}

/* RFC 9552 5.2.2: a link-local address is not unique, and so describes no link. */
static struct isis_te_addresses without_link_local(struct isis_te_addresses addresses)
{
	u8 *ipv4 = addresses.of[ISIS_IPV4], *ipv6 = addresses.of[ISIS_IPV6];

	if (ipv4[0] == 169 && ipv4[1] == 254)
		memset(ipv4, 0, sizeof(addresses.of[ISIS_IPV4]));
	if (ipv6[0] == 0xfe && (ipv6[1] & 0xc0) == 0x80)
		memset(ipv6, 0, sizeof(addresses.of[ISIS_IPV6]));
	return addresses;
}

/* An IGP link has its identifiers only for want of addresses; a stub link has all there is. */
static void add_key(struct tlvset *set, const struct te_link *link)
{
	struct isis_te_addresses local = without_link_local(link->info.key.local);
	struct isis_te_addresses remote = without_link_local(link->info.key.remote);
	bool numbered = isis_te_address_any(&local).left || isis_te_address_any(&remote).left;
	u64 ids = (u64)link->info.key.local_id << 32 | link->info.key.remote_id;

	if (ids && (!numbered || link->kind != TE_LINK_IGP))
		tlvset_add_uint(set, LS_LINK_IDS, sizeof(ids), ids);
	add_addresses(set, LS_INTERFACE, LS_INTERFACE6, &local);
	add_addresses(set, LS_NEIGHBOR, LS_NEIGHBOR6, &remote);
}

static void add_properties(struct tlvset *set, const struct te_link *link)
{
	u8 bytes[BGP_MAX_LEN];
	struct isis_writer srlgs = isis_writer_of(bytes, sizeof(bytes));
	size_t i;

	/* RFC 9552 5.3.2.4 */
	tlvset_add_uint(set, LS_IGP_METRIC, link->narrow ? 1 : 3, link->metric);
	for (i = 0; i < link->srlg_count; i++)
		isis_put_u32(&srlgs, link->srlgs[i]);
	tlvset_add_written(set, LS_SRLGS, &srlgs);
	for (i = 0; i < link->part_count; i++)
		convert_link(set, link->parts[i]);
}

static void produce_igp_link(const struct producer *producer, const struct te_graph *graph,
			     const struct te_link *link)
{
	const struct te_node *from = &graph->nodes[link->from], *to = &graph->nodes[link->to];
	struct route_builder builder;

	builder_init(&builder);
	builder_add_node(&builder, producer, LS_LOCAL_NODE, from->id, isis_cursor_of(NULL, 0));
	builder_add_node(&builder, producer, LS_REMOTE_NODE, to->id, isis_cursor_of(NULL, 0));
	add_key(&builder.descriptors, link);
	builder_add_topology(&builder, link->mt_id);

	add_addresses(&builder.attribute, LS_ROUTER_ID, LS_ROUTER_ID6, &from->ids);
	add_addresses(&builder.attribute, LS_REMOTE_ROUTER_ID, LS_REMOTE_ROUTER_ID6, &to->ids);
	add_properties(&builder.attribute, link);
	builder_submit(&builder, producer, LS_LINK, link->levels);
}

/* The IDs that TLV 141 gives its ASBR, and that of any family which it leaves out. */
static void add_asbr(struct route_builder *builder, const struct producer *producer,
		     const struct te_node *asbr, struct isis_te_addresses ids)
{
	u8 bytes[ROUTER_IDS_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	enum isis_family family;

	for (family = 0; family < ISIS_FAMILIES; family++) {
		isis_te_address_add(&ids, isis_te_address(&asbr->ids, family));
		if (isis_te_address(&ids, family).left)
			ls_put_tlv(&w, family == ISIS_IPV4 ? LS_ROUTER_ID : LS_ROUTER_ID6,
				   isis_te_address(&ids, family));
	}
	builder_add_node(builder, producer, LS_LOCAL_NODE, asbr->id, cursor_of_writer(&w));
}

/* draft-ietf-idr-bgpls-inter-as-topology-ext, sections 5 to 7 */
static void produce_stub_link(const struct producer *producer, const struct te_node *asbr,
			      const struct te_link *link)
{
	/* A level that has the link only as a leaked copy has no node to tie it to. */
	unsigned int levels = link->levels & asbr->levels ?: asbr->levels;
	struct route_builder builder;

	builder_init(&builder);
	add_asbr(&builder, producer, asbr, link->info.local_asbr);
	add_key(&builder.descriptors, link);
	tlvset_add_uint(&builder.descriptors, LS_REMOTE_AS, sizeof(link->info.remote_as),
			link->info.remote_as);
	add_addresses(&builder.descriptors, LS_REMOTE_ASBR, LS_REMOTE_ASBR6,
		      &link->info.remote_asbr);
	add_properties(&builder.attribute, link);

	if (levels & ISIS_LEVELS_1)
		builder_submit(&builder, producer, LS_STUB_LINK, LS_PROTOCOL_LEVEL_1);
	if (levels & ISIS_LEVELS_2)
		builder_submit(&builder, producer, LS_STUB_LINK, LS_PROTOCOL_LEVEL_2);
}

void produce_links(const struct producer *producer)
{
	struct te_graph graph = {};
	const struct te_link *link;

	te_graph_build(&graph, producer->db);
	te_for_each_link(link, &graph) {
		if (link->kind == TE_LINK_IGP)
			produce_igp_link(producer, &graph, link);
		else if (link->kind == TE_LINK_INTER_AS && !te_link_is_unattributed(link))
			produce_stub_link(producer, &graph.nodes[link->from], link);
	}
	te_graph_free(&graph);
}
