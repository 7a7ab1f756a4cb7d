/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Whose an inter-AS half is. Nothing in TLV 141 marks a proxied half, a leaked
 * copy or a copy in a Proxy LSP, and the other AS may use a router ID that one
 * of ours has too. So the whole database is asked which end is ours.
 */
#ifndef ISIS_LIB_TEOWNER_H
#define ISIS_LIB_TEOWNER_H

#include "lib/lspdb.h"
#include "lib/te/index.h"

/* Set the first three, zero the rest, note everything, sort, and then attribute. */
struct te_owners {
	const struct te_graph *graph;
	const struct lspdb *db;
	u32 as;				/* ours, or 0 */

	struct te_index by_router_id;	/* nodes */
	struct te_index announced;	/* the IDs in TLVs 242 of domain scope */
	struct te_index halves;		/* by their ASBRs, and who says so */
	struct te_index proxies;	/* nodes that may be an Area Proxy */
	struct te_index by_inside_id;	/* the same, by the routers that they stand for */
	size_t examined;		/* one more than the last node asked if it is a proxy */
};

/* Adds the first of each of two TLV types, which hold an IPv4 and an IPv6 address. */
void te_read_ids(struct isis_te_addresses *ids, struct isis_cursor tlvs, u8 ipv4, u8 ipv6);

void te_owners_note_lsp(struct te_owners *owners, size_t node, const struct lsp *lsp);
void te_owners_note_half(struct te_owners *owners, const struct te_link *half, size_t advertiser,
			 bool down);
void te_owners_sort(struct te_owners *owners);

/* Sets the kind of @half and the end that is ours. */
void te_owners_attribute(const struct te_owners *owners, struct te_link *half, size_t advertiser);
void te_owners_free(struct te_owners *owners);

#endif
