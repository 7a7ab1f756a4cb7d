/* SPDX-License-Identifier: GPL-2.0 */
/* The cheapest pair of paths that share no link, router or SRLG. */
#ifndef ISIS_LIB_TEDISJOINT_H
#define ISIS_LIB_TEDISJOINT_H

#include "lib/te/path.h"

struct te_pair {
	struct te_path paths[2];	/* the cheaper first */
	bool found;
	/* The search reached its limit, and may have missed the cheapest or only pair. */
	bool gave_up;
};

/* Each path is one that te_path_find() would allow. Free @pair whatever the result. */
void te_pair_find(const struct te_graph *graph, const struct te_query *query, struct te_pair *pair);
void te_pair_free(struct te_pair *pair);

#endif
