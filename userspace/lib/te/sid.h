/* SPDX-License-Identifier: GPL-2.0 */
/* Adds SIDs to a TE graph (RFC 8667), from LSPs or one at a time. */
#ifndef ISIS_LIB_TESID_H
#define ISIS_LIB_TESID_H

#include "lib/lspdb.h"
#include "lib/te/graph.h"

/* @graph was built from @db. */
void te_graph_read_sids(struct te_graph *graph, const struct lspdb *db);

/* False for a range that is no good, which ends the SRGB. */
bool te_node_add_range(struct te_node *node, struct isis_label_range range);
/* @value is that of the sub-TLV, with @reserved more bytes behind its first two (RFC 9085 2). */
void te_link_add_sid(struct te_link *link, struct isis_cursor value, bool lan, size_t reserved);
void te_prefix_add_sid(struct te_prefix *prefix, struct isis_cursor value, size_t reserved);
/* Keeps it only if it is a host or has a SID. */
void te_graph_add_prefix(struct te_graph *graph, const struct te_prefix *prefix);

bool te_node_label(const struct te_node *node, u32 index, u32 *label);

static inline bool te_prefix_is_host(const struct te_prefix *prefix)
{
	return prefix->prefix.len == isis_family_bits(prefix->prefix.family);
}

#endif
