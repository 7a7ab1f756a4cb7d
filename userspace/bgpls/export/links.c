// SPDX-License-Identifier: GPL-2.0
#include "bgpls/export/convert.h"
#include "bgpls/export/links.h"
#include "lib/te/build.h"
#include "lib/te/index.h"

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

static struct isis_link_key unique_addresses(const struct te_link *link)
{
	return (struct isis_link_key){
		without_link_local(link->info.key.local), without_link_local(link->info.key.remote)
	};
}

static struct te_key ends_of(const struct te_link *link)
{
	if (link->kind != TE_LINK_IGP)
		return te_key_of(link->from, TE_NONE, link->info.remote_as);
	return te_key_of(link->from, link->to, link->mt_id << 8 | link->levels);
}

/* Whether a parallel link has the same addresses, as far as they are descriptors. */
static bool has_twin(const struct te_graph *graph, const struct te_index *by_ends,
		     const struct te_link *link)
{
	struct isis_link_key own = unique_addresses(link);
	const struct te_entry *entry;

	te_index_for_each(entry, by_ends, ends_of(link)) {
		const struct te_link *other = &graph->links[entry->value];
		struct isis_link_key key = unique_addresses(other);

		if (other != link && !memcmp(&own, &key, sizeof(key)) &&
		    !memcmp(&link->info.remote_asbr, &other->info.remote_asbr,
			    sizeof(link->info.remote_asbr)))
			return true;
	}
	return false;
}

/* For a link that has only link-local addresses to tell it apart: the last bytes of each. */
static u32 made_up_id(const struct isis_link_key *key)
{
	struct isis_cursor addresses[] = {
		isis_te_address_any(&key->local), isis_te_address_any(&key->remote)
	};
	u32 id = 0, word;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(addresses); i++)
		if (addresses[i].left &&
		    isis_cursor_skip(&addresses[i], addresses[i].left - sizeof(word)) &&
		    isis_cursor_u32(&addresses[i], &word))
			id = id << 16 ^ word;
	return id;
}

/* An IGP link has its identifiers only where addresses will not do; a stub link always. */
static void add_key(struct tlvset *set, const struct te_link *link, bool twin)
{
	struct isis_link_key addresses = unique_addresses(link);
	u64 ids = (u64)link->info.key.local_id << 32 | link->info.key.remote_id;

	if (!ids && twin)
		ids = (u64)made_up_id(&link->info.key) << 32;
	if (ids && (twin || te_key_is_empty(&addresses) || link->kind != TE_LINK_IGP))
		tlvset_add_uint(set, LS_LINK_IDS, sizeof(ids), ids);
	add_addresses(set, LS_INTERFACE, LS_INTERFACE6, &addresses.local);
	add_addresses(set, LS_NEIGHBOR, LS_NEIGHBOR6, &addresses.remote);
}

/*
 * No hello tells an ASBR the far end's identifier, so only the addresses pair parallel
 * stub links. One that may not be a descriptor goes in the attribute.
 */
static void add_link_local(struct tlvset *set, u16 type, u16 type6,
			   struct isis_te_addresses addresses)
{
	struct isis_te_addresses unique = without_link_local(addresses);
	enum isis_family family;

	for (family = 0; family < ISIS_FAMILIES; family++)
		if (isis_te_address(&unique, family).left)
			memset(addresses.of[family], 0, sizeof(addresses.of[family]));
	add_addresses(set, type, type6, &addresses);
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
			     const struct te_link *link, bool twin)
{
	const struct te_node *from = &graph->nodes[link->from], *to = &graph->nodes[link->to];
	struct route_builder builder;

	builder_init(&builder);
	builder_add_node(&builder, producer, LS_LOCAL_NODE, from->id, isis_cursor_of(NULL, 0));
	builder_add_node(&builder, producer, LS_REMOTE_NODE, to->id, isis_cursor_of(NULL, 0));
	add_key(&builder.descriptors, link, twin);
	builder_add_topology(&builder, link->mt_id);

	add_addresses(&builder.attribute, LS_ROUTER_ID, LS_ROUTER_ID6, &from->ids);
	add_addresses(&builder.attribute, LS_REMOTE_ROUTER_ID, LS_REMOTE_ROUTER_ID6, &to->ids);
	add_properties(&builder.attribute, link);
	builder_submit(&builder, producer, LS_LINK, link->levels);
}

/* The IDs that TLV 141 gives its ASBR, and that of any family which it leaves out. */
static void add_asbr(struct route_builder *builder, const struct producer *producer,
		     const struct te_node *asbr, const struct te_link *link)
{
	struct isis_te_addresses ids = link->info.local_asbr;
	u8 bytes[ROUTER_IDS_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	enum isis_family family;

	for (family = 0; family < ISIS_FAMILIES; family++) {
		/* A proxy has the IDs of its leader. */
		if (!link->behind_proxy)
			isis_te_address_add(&ids, isis_te_address(&asbr->ids, family));
		if (isis_te_address(&ids, family).left)
			ls_put_tlv(&w, family == ISIS_IPV4 ? LS_ROUTER_ID : LS_ROUTER_ID6,
				   isis_te_address(&ids, family));
	}
	builder_add_node(builder, producer, LS_LOCAL_NODE, asbr->id, cursor_of_writer(&w));
}

/* draft-ietf-idr-bgpls-inter-as-topology-ext, sections 5 to 7 */
static void produce_stub_link(const struct producer *producer, const struct te_node *asbr,
			      const struct te_link *link, bool twin)
{
	/* A level that has the link only as a leaked copy has no node to tie it to. */
	unsigned int levels = link->levels & asbr->levels ?: asbr->levels;
	struct route_builder builder;

	builder_init(&builder);
	add_asbr(&builder, producer, asbr, link);
	add_key(&builder.descriptors, link, twin);
	tlvset_add_uint(&builder.descriptors, LS_REMOTE_AS, sizeof(link->info.remote_as),
			link->info.remote_as);
	add_addresses(&builder.descriptors, LS_REMOTE_ASBR, LS_REMOTE_ASBR6,
		      &link->info.remote_asbr);
	add_link_local(&builder.attribute, LS_INTERFACE, LS_INTERFACE6, link->info.key.local);
	add_link_local(&builder.attribute, LS_NEIGHBOR, LS_NEIGHBOR6, link->info.key.remote);
	add_properties(&builder.attribute, link);

	if (levels & ISIS_LEVELS_1)
		builder_submit(&builder, producer, LS_STUB_LINK, LS_PROTOCOL_LEVEL_1);
	if (levels & ISIS_LEVELS_2)
		builder_submit(&builder, producer, LS_STUB_LINK, LS_PROTOCOL_LEVEL_2);
}

void produce_links(const struct producer *producer)
{
	struct te_index by_ends = {};
	struct te_graph graph = {};
	const struct te_link *link;

	te_graph_build(&graph, producer->db, producer->as);
	te_for_each_link(link, &graph)
		te_index_add(&by_ends, ends_of(link), link - graph.links);
	te_index_sort(&by_ends);

	te_for_each_link(link, &graph) {
		bool twin;

		if (link->from == TE_NONE)
			continue;
		twin = has_twin(&graph, &by_ends, link);
		if (link->kind == TE_LINK_IGP)
			produce_igp_link(producer, &graph, link, twin);
		else
			produce_stub_link(producer, &graph.nodes[link->from], link, twin);
	}
	te_index_free(&by_ends);
	te_graph_free(&graph);
}
