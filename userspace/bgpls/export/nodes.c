// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "bgpls/export/convert.h"
#include "bgpls/export/nodes.h"
#include "wire/reach.h"
#include "wire/system.h"

#define PREFIX_FLAG_X 0x80	/* RFC 7794 2.1 */

#define for_each_live_fragment(lsp, producer, first) \
	lspdb_for_each_fragment(lsp, (producer)->db, lsp_level(first), lsp_id(first)) \
		if (!lsp_is_purge(lsp))

/* One entry of a TLV. A prefix may have several: in two metric styles, or in parts. */
struct entry {
	struct isis_prefix_reach reach;
	u16 mt_id;
	bool narrow;
	size_t order;
};

static void begin(struct route_builder *builder, const struct producer *producer,
		  const struct lsp *first)
{
	builder_init(builder);
	builder_add_node(builder, producer, LS_LOCAL_NODE, lsp_id(first), isis_cursor_of(NULL, 0));
}

/* Both count in fragment 0 only (ISO 10589 7.2.5, RFC 5120 7.1). */
static void add_areas_and_topologies(struct tlvset *set, struct isis_cursor tlvs)
{
	u8 bytes[BGP_MAX_LEN];
	struct isis_writer topologies = isis_writer_of(bytes, sizeof(bytes));
	struct isis_cursor area;
	struct isis_tlv tlv;
	u16 topology;

	while (isis_tlv_next(&tlvs, &tlv)) {
		while (tlv.type == ISIS_TLV_AREAS && isis_cursor_counted(&tlv.value, &area))
			tlvset_add(set, LS_AREA, area);
		while (tlv.type == ISIS_TLV_TOPOLOGIES && isis_cursor_u16(&tlv.value, &topology))
			isis_put_u16(&topologies, topology);
	}
	tlvset_add_written(set, LS_TOPOLOGIES, &topologies);
}

/* One of domain scope may have been leaked, and then speaks of another router (RFC 7981 3). */
static bool is_own(const struct isis_capability *capability, const struct tlvset *set)
{
	struct isis_cursor id = { capability->router_id, sizeof(capability->router_id) };
	struct isis_cursor subtlvs = capability->subtlvs, id6;

	return !(capability->flags & ISIS_CAPABILITY_S) ||
	       isis_cursor_equal(id, tlvset_find(set, LS_ROUTER_ID)) ||
	       (isis_tlv_find(&subtlvs, ISIS_CAPABILITY_SUB_ROUTER_ID6, &id6) && id6.left &&
		isis_cursor_equal(id6, tlvset_find(set, LS_ROUTER_ID6)));
}

static void add_capabilities(struct tlvset *set, struct isis_cursor tlvs)
{
	struct isis_capability capability;
	struct isis_cursor value;

	while (isis_tlv_find(&tlvs, ISIS_TLV_CAPABILITY, &value))
		if (isis_capability_parse(value, &capability) &&
		    isis_capability_usable(&capability) && is_own(&capability, set))
			convert_capability(set, capability.subtlvs);
}

/* BGP-LS has no TLV of its own for Area Proxy, so it travels as it is (RFC 9552 5.3.1.5). */
static void add_area_proxy(struct tlvset *set, struct isis_cursor tlvs)
{
	u8 bytes[ISIS_TLV_HEADER_LEN + ISIS_TLV_MAX_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	struct isis_cursor value;

	if (tlvset_find(set, LS_OPAQUE_NODE).left ||
	    !isis_tlv_find(&tlvs, ISIS_TLV_AREA_PROXY, &value))
		return;
	isis_put_tlv(&w, ISIS_TLV_AREA_PROXY, value.pos, value.left);
	tlvset_add_written(set, LS_OPAQUE_NODE, &w);
}

static void describe_router(struct tlvset *set, const struct producer *producer,
			    const struct lsp *first)
{
	u8 flags = first->pdu.lsp.flags;
	const struct lsp *lsp;

	tlvset_add_uint(set, LS_NODE_FLAGS, 1,
			(flags & ISIS_LSP_OVERLOAD ? LS_NODE_OVERLOAD : 0) |
			(flags & ISIS_LSP_ATTACHED_ANY ? LS_NODE_ATTACHED : 0));
	add_areas_and_topologies(set, first->pdu.tlvs);
	for_each_live_fragment(lsp, producer, first)
		convert_system(set, lsp->pdu.tlvs);
	for_each_live_fragment(lsp, producer, first) {
		add_capabilities(set, lsp->pdu.tlvs);
		add_area_proxy(set, lsp->pdu.tlvs);
	}
}

static int prefix_cmp(const struct entry *a, const struct entry *b)
{
	return cmp_u64(a->mt_id, b->mt_id) ?: isis_prefix_cmp(&a->reach.prefix, &b->reach.prefix);
}

static int preference_cmp(const struct entry *a, const struct entry *b)
{
	return cmp_u64(a->narrow, b->narrow) ?:
	       cmp_u64(a->reach.flags & ISIS_PREFIX_F_DOWN, b->reach.flags & ISIS_PREFIX_F_DOWN) ?:
	       cmp_u64(a->reach.metric, b->reach.metric);
}

static int entry_cmp(const void *left, const void *right)
{
	const struct entry *a = left, *b = right;

	return prefix_cmp(a, b) ?: preference_cmp(a, b) ?: cmp_u64(a->order, b->order);
}

/* RFC 9085 2.3.2: the X flag of an IPv6 prefix is the one in the fixed part of its entry. */
static void add_prefix_flags(struct tlvset *set, const struct isis_prefix_reach *reach)
{
	struct isis_cursor subtlvs = reach->subtlvs, value = {};
	bool external = reach->flags & ISIS_PREFIX_F_EXTERNAL;
	u8 bytes[ISIS_TLV_MAX_LEN], flags = 0;
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_tlv_find(&subtlvs, ISIS_PREFIX_SUB_FLAGS, &value);
	if (!isis_cursor_u8(&value, &flags) && !external)
		return;
	isis_put_u8(&w, (flags & ~PREFIX_FLAG_X) | (external ? PREFIX_FLAG_X : 0));
	isis_put_bytes(&w, value.pos, value.left);
	tlvset_add_written(set, LS_PREFIX_FLAGS, &w);
}

/* @best, and the entries as good as it that follow before @end. */
static void produce_prefix(const struct producer *producer, const struct lsp *first,
			   const struct entry *best, const struct entry *end)
{
	const struct isis_prefix *prefix = &best->reach.prefix;
	u8 bytes[1 + sizeof(prefix->addr)];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	const struct entry *entry;
	struct route_builder builder;

	begin(&builder, producer, first);
	builder_add_topology(&builder, best->mt_id);
	isis_put_u8(&w, prefix->len);
	isis_put_bytes(&w, prefix->addr, (prefix->len + 7U) / 8);
	tlvset_add_written(&builder.descriptors, LS_PREFIX, &w);

	if (best->reach.flags & ISIS_PREFIX_F_DOWN)
		tlvset_add_uint(&builder.attribute, LS_IGP_FLAGS, 1, LS_IGP_DOWN);
	tlvset_add_uint(&builder.attribute, LS_PREFIX_METRIC, 4, best->reach.metric);
	for (entry = best; entry != end && !prefix_cmp(best, entry) && !preference_cmp(best, entry);
	     entry++) {
		if (!tlvset_find(&builder.attribute, LS_PREFIX_FLAGS).left)
			add_prefix_flags(&builder.attribute, &entry->reach);
		convert_prefix(&builder.attribute, entry->reach.subtlvs);
	}
	builder_submit(&builder, producer,
		       prefix->family == ISIS_IPV4 ? LS_IPV4_PREFIX : LS_IPV6_PREFIX,
		       lsp_level(first));
}

static void produce_prefixes(const struct producer *producer, const struct lsp *first)
{
	struct entry *entries = NULL;
	struct isis_prefix_reach reach;
	const struct lsp *lsp;
	size_t count = 0, i;

	for_each_live_fragment(lsp, producer, first) {
		struct isis_reach_iter iter = isis_reach_iter_of(lsp->pdu.tlvs);

		while (isis_prefix_next(&iter, &reach)) {
			/* RFC 5302 3.3 */
			if (iter.type == ISIS_TLV_IP_INTERNAL &&
			    reach.flags & ISIS_PREFIX_F_EXTERNAL_METRIC)
				continue;
			entries = array_grow(entries, count, sizeof(*entries));
			entries[count] = (struct entry){
				reach, iter.mt_id, isis_tlv_is_narrow(iter.type), count
			};
			count++;
		}
	}
	if (count)
		qsort(entries, count, sizeof(*entries), entry_cmp);
	for (i = 0; i < count; i++)
		if (!i || prefix_cmp(&entries[i - 1], &entries[i]))
			produce_prefix(producer, first, &entries[i], entries + count);
	free(entries);
}

void produce_node(const struct producer *producer, unsigned int level, u64 id)
{
	const struct lsp *first = lspdb_find(producer->db, level, id);
	struct route_builder builder;

	if (!first || !lsp_is_usable(first))
		return;
	begin(&builder, producer, first);
	/* With no attribute at all it would seem to have been discarded (RFC 9552 8.2.2). */
	if (isis_id_pseudonode(id))
		tlvset_add_uint(&builder.attribute, LS_NODE_FLAGS, 1, 0);
	else
		describe_router(&builder.attribute, producer, first);
	builder_submit(&builder, producer, LS_NODE, level);
	if (!isis_id_pseudonode(id))
		produce_prefixes(producer, first);
}
