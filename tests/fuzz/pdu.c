// SPDX-License-Identifier: GPL-2.0
/*
 * Options, then PDUs, each behind an LLC header. They are read as the module reads them and
 * printed as isis prints them, and the LSPs among them make a TE graph. All that
 * follows the options is also read as a captured frame, and as a BFD packet.
 */
#include <assert.h>
#include <stdlib.h>

#include "fuzz.h"
#include "isis/decode/tlv.h"
#include "isis/input/frame.h"
#include "isis/object/events.h"
#include "isis/output/names.h"
#include "lib/out.h"
#include "lib/te/build.h"
#include "lib/te/print.h"
#include "lib/te/sid.h"
#include "wire/bfd.h"
#include "wire/hello.h"
#include "wire/proxy.h"
#include "wire/reach.h"
#include "wire/scope.h"
#include "wire/sr.h"

#define LINK_TYPES 300
#define LLC "\xfe\xfe\x03"

static void mend(struct isis_writer *w)
{
	struct isis_pdu pdu;

	/* The type is known before the length is checked. */
	isis_pdu_parse(cursor_of_writer(w), &pdu);
	if (pdu.type && w->len >= isis_pdu_header_len(pdu.kind))
		isis_pdu_end(w, &pdu);
}

static void read_hello(struct isis_cursor tlvs)
{
	static const u8 snpa[ISIS_SNPA_LEN] = { 2, 0, 0, 0, 0, 1 };
	struct isis_flood_params params = {};
	struct isis_hello hello;

	isis_hello_parse(tlvs, &hello);
	isis_hello_lists(tlvs, snpa);
	isis_flood_params_update(tlvs, &params);
}

/* The module passes prefixes on to the other level, so what it reads it must be able to write. */
static void read_prefixes(struct isis_cursor tlvs)
{
	struct isis_reach_iter iter = isis_reach_iter_of(tlvs);
	struct isis_prefix_reach reach;
	struct isis_prefix_sid sid;
	u8 bytes[ISIS_TLV_SIZE_MAX];

	while (isis_prefix_next(&iter, &reach)) {
		struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

		assert(reach.prefix.len <= 8 * isis_family_bytes(reach.prefix.family));
		while (isis_prefix_sid_next(&reach.subtlvs, &sid))
			continue;
		isis_put_prefix(&w, iter.type, &reach);
		assert(!w.overflow);
	}
}

static void read_label_blocks(struct isis_cursor tlvs, u32 index)
{
	struct isis_capability capability;
	struct isis_cursor value, block;
	u32 label;

	while (isis_tlv_find(&tlvs, ISIS_TLV_CAPABILITY, &value))
		if (isis_capability_parse(value, &capability) &&
		    isis_tlv_find(&capability.subtlvs, ISIS_CAPABILITY_SUB_SRGB, &block) &&
		    isis_label_block_lookup(block, index, &label))
			assert(label >= ISIS_LABEL_MIN && label <= ISIS_LABEL_MAX);
}

static void read_adjacency_sids(struct isis_cursor tlvs, u64 lan_neighbor)
{
	struct isis_reach_iter iter = isis_reach_iter_of(tlvs);
	struct isis_link_reach link;
	u32 label;

	while (isis_link_next(&iter, &link))
		if (isis_adj_sid_find(link.subtlvs, ISIS_IPV4, 0, &label) ||
		    isis_adj_sid_find(link.subtlvs, ISIS_IPV6, lan_neighbor, &label))
			assert(label >= ISIS_LABEL_MIN && label <= ISIS_LABEL_MAX);
}

static void leak_scoped(struct isis_cursor tlvs)
{
	struct isis_scope_bits bits;
	u8 bytes[ISIS_TLV_SIZE_MAX];
	struct isis_tlv tlv;

	while (isis_tlv_next(&tlvs, &tlv)) {
		struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

		if (isis_scope_read(&tlv, &bits))
			isis_put_scoped(&w, &tlv, !bits.down);
		assert(!w.overflow);
	}
}

static void read_lsp(const struct isis_pdu *pdu)
{
	struct isis_area_proxy proxy = {};
	struct isis_system system = {};

	isis_system_parse(pdu->tlvs, &system);
	isis_area_proxy_find(pdu->tlvs, &proxy);
	isis_has_domain_scope(pdu->tlvs);
	read_prefixes(pdu->tlvs);
	/* The sequence number is a field that mutations reach and nothing else depends on. */
	read_label_blocks(pdu->tlvs, pdu->lsp.entry.sequence);
	read_adjacency_sids(pdu->tlvs, isis_id_system(pdu->lsp.entry.id));
	leak_scoped(pdu->tlvs);
}

static void receive(struct isis_cursor bytes, struct lspdb *db)
{
	struct lsp lsp = { .flags = ISIS_LSP_F_REACHABLE };
	enum isis_drop drop = isis_pdu_parse(bytes, &lsp.pdu);
	bool is_hello = isis_pdu_is_hello(bytes);

	/* A PDU that is dropped for its contents can still be shown. */
	if (lsp.pdu.whole.left < isis_pdu_header_len(lsp.pdu.kind)) {
		assert(drop);
		return;
	}
	assert(is_hello == (lsp.pdu.kind <= ISIS_PDU_P2P_HELLO));
	isis_is_other_instance(lsp.pdu.tlvs);
	tlvs_hold_secret(lsp.pdu.tlvs);
	out_object_begin(NULL);
	if (lsp.pdu.kind == ISIS_PDU_LSP) {
		names_learn(&lsp);
		lsp_print(&lsp);
		read_lsp(&lsp.pdu);
		if (!drop)
			lspdb_put(db, &lsp);
	} else {
		tlvs_print(lsp.pdu.tlvs);
		read_hello(lsp.pdu.tlvs);
	}
	out_object_end();
}

static void print_te_graph(const struct lspdb *db)
{
	struct te_graph graph = {};
	size_t i;

	te_graph_build(&graph, db, 65001);
	for (i = 0; i < graph.node_count; i++) {
		out_object_begin(NULL);
		te_print_node(&graph.nodes[i]);
		out_object_end();
	}
	for (i = 0; i < graph.link_count; i++) {
		out_object_begin(NULL);
		te_print_link(&graph, &graph.links[i], 1);
		out_object_end();
	}
	te_graph_read_sids(&graph, db);
	fuzz_paths(&graph);
	te_graph_free(&graph);
}

/* As a capture of each link type would hold it. */
static void read_as_frame(struct isis_cursor input)
{
	int link_type;

	for (link_type = 0; link_type < LINK_TYPES; link_type++) {
		frame_reader *read = frame_reader_for(link_type);
		struct isis_cursor frame = input;

		if (read)
			read(&frame);
	}
}

/* RFC 5880 6.8.6. What is accepted reads the same after it was written. */
static void read_as_bfd(struct isis_cursor input)
{
	struct isis_bfd_packet packet, again;
	u8 bytes[ISIS_BFD_PACKET_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	bool accepted;

	if (!isis_bfd_parse(input, input.left, &packet))
		return;
	assert(packet.multiplier && packet.my_discriminator);
	isis_put_bfd(&w, &packet);
	accepted = isis_bfd_parse(cursor_of_writer(&w), w.len, &again);
	assert(accepted && again.state == packet.state && again.flags == packet.flags &&
	       again.your_discriminator == packet.your_discriminator &&
	       again.desired_tx == packet.desired_tx && again.required_rx == packet.required_rx);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct isis_cursor input = isis_cursor_of(data, size), llc = cursor_of_string(LLC);
	u8 options = fuzz_options(&input);
	struct isis_writer part;
	struct lspdb db = {};

	read_as_frame(input);
	read_as_bfd(input);
	while (isis_cursor_skip(&input, llc.left) && fuzz_next_part(&input, llc, &part)) {
		if (!(options & FUZZ_AS_IS))
			mend(&part);
		receive(cursor_of_writer(&part), &db);
		free(part.data);
	}
	print_te_graph(&db);
	lspdb_free(&db);
	names_forget();
	return 0;
}
