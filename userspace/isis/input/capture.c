// SPDX-License-Identifier: GPL-2.0
#include <dlfcn.h>
#include <errno.h>
#include <pcap/pcap.h>

#include "isis/input/capture.h"
#include "isis/input/frame.h"
#include "isis/output/names.h"
#include "isis/parse/error.h"

/* libpcap is loaded only when it is needed: it brings seven more libraries, slow to start. */
static struct {
	typeof(pcap_open_offline) *open_offline;
	typeof(pcap_datalink) *datalink;
	typeof(pcap_next_ex) *next_ex;
	typeof(pcap_geterr) *geterr;
	typeof(pcap_close) *close;
} pcap;

#define BIND(library, name) (pcap.name = dlsym(library, "pcap_" #name))

/* Debian has its own name for it. */
static bool load_libpcap(void)
{
	void *library = dlopen("libpcap.so.0.8", RTLD_NOW) ?: dlopen("libpcap.so.1", RTLD_NOW);

	return library && BIND(library, open_offline) && BIND(library, datalink) &&
	       BIND(library, next_ex) && BIND(library, geterr) && BIND(library, close);
}

/* As a router would: the newest sound version. A damaged one is shown if there is no other. */
static bool supersedes(const struct lsp *lsp, const struct lsp *old)
{
	if (!old || !lsp->fault != !old->fault)
		return !old || old->fault;
	return isis_lsp_entry_cmp(&lsp->pdu.lsp.entry, &old->pdu.lsp.entry) > 0;
}

/* False for an LSP that is too damaged to show. */
static bool take_pdu(struct lspdb *db, struct isis_cursor bytes)
{
	struct lsp lsp = { .captured = true };

	lsp.fault = isis_pdu_parse(bytes, &lsp.pdu);
	if (lsp.pdu.kind != ISIS_PDU_LSP)
		return true;
	if (lsp.pdu.whole.left < ISIS_LSP_HEADER_LEN)
		return false;
	lsp.flags = lsp.fault ? 0 : ISIS_LSP_F_REACHABLE;
	if (supersedes(&lsp, lspdb_find(db, lsp_level(&lsp), lsp_id(&lsp))))
		lspdb_put(db, &lsp);
	return true;
}

/* A capture that ends in mid-packet is common, and what came before is still good. */
static void read_packets(pcap_t *file, const char *path, frame_reader *read, struct lspdb *db)
{
	struct pcap_pkthdr *header;
	unsigned long skipped = 0;
	const u8 *data;
	int status;

	while ((status = pcap.next_ex(file, &header, &data)) > 0) {
		struct isis_cursor frame = isis_cursor_of(data, header->caplen);

		skipped += read(&frame) && !take_pdu(db, frame);
	}
	if (status != PCAP_ERROR_BREAK)
		error_print("warning: \"%s\" was read in part: %s", path, pcap.geterr(file));
	if (skipped)
		error_print("warning: \"%s\" has %lu LSPs that are cut short; %s", path, skipped,
			    "was the snapshot length too small?");
}

static bool load_file(struct request *req, const char *path, struct lspdb *db)
{
	char error[PCAP_ERRBUF_SIZE];
	frame_reader *read;
	pcap_t *file;

	if (!load_libpcap())
		return request_fail(req, "reading a capture needs libpcap; please install it");
	file = pcap.open_offline(path, error);
	if (!file)
		return request_fail(req, "cannot read \"%s\": %s", path, error);
	read = frame_reader_for(pcap.datalink(file));
	if (read)
		read_packets(file, path, read, db);
	else
		request_fail(req, "\"%s\" has link type %d, which is not supported", path,
			     pcap.datalink(file));
	pcap.close(file);
	names_learn_all(db);
	return read;
}

int capture_or_router_load(struct client *client, struct request *req, u32 attr, struct lspdb *db)
{
	const char *path = request_given(req, attr)->value;

	if (!path)
		return names_load_with(client, db);
	return load_file(req, path, db) ? 0 : -EINVAL;
}
