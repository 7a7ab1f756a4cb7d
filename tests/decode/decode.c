// SPDX-License-Identifier: GPL-2.0
/*
 * isis-decode [ -text ]: reads PDUs in hex, one a line, and prints what the
 * module's parser and the TLV printer of isis make of each. Not installed.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "isis/decode/tlv.h"
#include "isis/object/events.h"
#include "isis/output/drop.h"
#include "isis/output/print.h"
#include "lib/scan.h"
#include "wire/hello.h"

static void print_hello(const struct isis_pdu *pdu)
{
	out_id("source", "source", pdu->hello.source, ISIS_SYSTEM_ID_LEN);
	print_levels("circuit-type", "level", pdu->hello.circuit_type);
	out_uint("hold-time", "hold", pdu->hello.hold_time);
	if (pdu->kind == ISIS_PDU_P2P_HELLO) {
		out_uint("circuit-id", "circuit-id", pdu->hello.circuit_id);
	} else {
		out_uint("priority", "priority", pdu->hello.priority);
		out_id("lan-id", "lan-id", pdu->hello.lan_id, ISIS_NODE_ID_LEN);
	}
}

static void print_snp(const struct isis_pdu *pdu)
{
	out_id("source", "source", pdu->snp.source, ISIS_NODE_ID_LEN);
	if (pdu->kind == ISIS_PDU_CSNP) {
		out_id("first", "first", pdu->snp.first, ISIS_LSP_ID_LEN);
		out_id("last", "last", pdu->snp.last, ISIS_LSP_ID_LEN);
	}
}

static void print_contents(const struct isis_pdu *pdu)
{
	out_uint("pdu-type", "pdu-type", pdu->type);
	if (pdu->kind == ISIS_PDU_LSP) {
		lsp_print(&(struct lsp){ .pdu = *pdu, .flags = ISIS_LSP_F_REACHABLE });
		return;
	}
	out_uint("length", "length", pdu->whole.left);
	if (pdu->kind <= ISIS_PDU_P2P_HELLO)
		print_hello(pdu);
	else
		print_snp(pdu);
	tlvs_print(pdu->tlvs);
}

static void print_pdu(struct isis_cursor bytes)
{
	struct isis_hello hello;
	enum isis_drop drop;
	struct isis_pdu pdu;

	drop = isis_pdu_parse(bytes, &pdu);
	if (!drop && pdu.kind <= ISIS_PDU_P2P_HELLO)
		drop = isis_hello_parse(pdu.tlvs, &hello);

	out_object_begin(NULL);
	out_string("drop", "drop", name_of(drop_names, drop));
	if (pdu.whole.left >= isis_pdu_header_len(pdu.kind))
		print_contents(&pdu);
	out_object_end();
}

int main(int argc, char **argv)
{
	static u8 bytes[UINT16_MAX];
	char *line = NULL;
	size_t size = 0;

	out_options.json = argc < 2 || strcmp(argv[1], "-text") != 0;
	out_options.details = true;
	while (getline(&line, &size, stdin) >= 0) {
		struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

		line[strcspn(line, "\n")] = '\0';
		if (!scan_hex(line, &w))
			errx(EXIT_FAILURE, "a line is not a PDU in hex");
		print_pdu(isis_cursor_of(bytes, w.len));
	}
	free(line);
	return EXIT_SUCCESS;
}
