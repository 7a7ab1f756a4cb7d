/* SPDX-License-Identifier: GPL-2.0 */
/* What two paths may not share: links, LANs, and by the query routers or SRLGs. Each is a key. */
#ifndef ISIS_LIB_TERISK_H
#define ISIS_LIB_TERISK_H

#include "lib/te/index.h"
#include "lib/te/path.h"

/*
 * One wire is in the graph for each direction, level and topology, and one LAN may
 * be a node for each level. One of them stands for all.
 */
struct te_risks {
	const struct te_graph *graph;
	const struct te_query *query;
	size_t *wire;		/* by link */
	size_t *site;		/* by node */
};

void te_risks_init(struct te_risks *risks, const struct te_graph *graph,
		   const struct te_query *query);
void te_risks_free(struct te_risks *risks);

/* Whether @link ends the path at a remote ASBR that only one path may enter, and which. */
bool te_risks_exit(const struct te_risks *risks, const struct te_link *link, struct te_key *asbr);

/* Fills an empty @set, and sorts it. */
void te_risks_of_path(const struct te_risks *risks, const struct te_path *path,
		      struct te_index *set);
bool te_risks_touch(const struct te_risks *risks, size_t link, const struct te_index *set);
/* One that both paths have; an SRLG if there is one. */
bool te_risks_shared(const struct te_risks *risks, const struct te_path *a, const struct te_path *b,
		     struct te_key *risk);

#endif
