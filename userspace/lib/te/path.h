/* SPDX-License-Identifier: GPL-2.0 */
/* Constrained shortest paths in a TE graph. */
#ifndef ISIS_LIB_TEPATH_H
#define ISIS_LIB_TEPATH_H

#include "lib/out.h"
#include "lib/te/graph.h"

enum te_metric_type {
	TE_METRIC_TE,			/* or the IGP's, where a link has none */
	TE_METRIC_IGP,
	TE_METRIC_DELAY,		/* us */
};

/* What two paths may not share. Either of the last two includes the first. */
enum te_disjoint {
	TE_DISJOINT_LINK = 1,
	TE_DISJOINT_NODE,
	TE_DISJOINT_SRLG,
};

extern const struct name te_metric_names[];
extern const struct name te_disjoint_names[];

/* A constraint that is zero does not apply (RFC 3209 4.7.4). */
struct te_query {
	size_t from;
	enum { TE_TO_NODE, TE_TO_AS, TE_TO_ASBR } target;
	size_t node;
	u32 as;
	struct isis_te_addresses asbr;

	float bandwidth;		/* bytes a second */
	u32 include_any;
	u32 include_all;
	u32 exclude;
	const u32 *exclude_srlgs;
	size_t exclude_srlg_count;

	enum te_metric_type metric_type;
	enum te_disjoint disjoint;	/* 0 for a single path */
	bool segments;
};

/* In the order in which they are applied to find the one that cuts the last path. */
enum te_constraint {
	TE_CUT_TOPOLOGY,		/* there is no path even without constraints */
	TE_CUT_DELAY,			/* a link does not give its delay */
	TE_CUT_BANDWIDTH,
	TE_CUT_INCLUDE_ANY,
	TE_CUT_INCLUDE_ALL,
	TE_CUT_EXCLUDE,
	TE_CUT_EXCLUDE_SRLG,
};

struct te_path {
	size_t *links;			/* in order; none from a node to itself */
	size_t count;
	u64 metric;

	/* If there is no path. */
	enum te_constraint cut;
	size_t cut_link;		/* where it cut the last one, unless TE_CUT_TOPOLOGY */
	u32 cut_srlg;
};

static inline u32 te_link_cost(const struct te_link *link, enum te_metric_type type)
{
	if (type == TE_METRIC_DELAY)
		return link->info.attrs.delay;
	return type == TE_METRIC_IGP ? link->metric : te_link_metric(link);
}

/*
 * The path of least metric; of equals, one with the fewest links.
 * Both directions of a link must meet the constraints, but an inter-AS half may
 * stand alone. A path crosses no overloaded router and never returns to an AS
 * that it has left.
 *
 * Free @path whatever the result.
 */
bool te_path_find(const struct te_graph *graph, const struct te_query *query, struct te_path *path);
void te_path_free(struct te_path *path);

#endif
