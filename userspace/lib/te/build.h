/* SPDX-License-Identifier: GPL-2.0 */
/* The TE graph of a link-state database. */
#ifndef ISIS_LIB_TEBUILD_H
#define ISIS_LIB_TEBUILD_H

#include "lib/lspdb.h"
#include "lib/te/graph.h"

/*
 * Fills an empty @graph with the reachable systems, in O(n log n), and pairs
 * its links. Only their @parts point into @db.
 *
 * A system is one node whatever its levels, and nodes are sorted by ID. A LAN
 * has the name of its DIS. A link is there once for each level and topology,
 * with its parts merged (RFC 9885) and its SRLGs. An inter-AS half is there
 * once, however many routers leak it. @as is ours, or 0 if it is not known; it
 * helps to tell an exit from its reverse half.
 */
void te_graph_build(struct te_graph *graph, const struct lspdb *db, u32 as);

#endif
