/* SPDX-License-Identifier: GPL-2.0 */
/* The links that leave each node of a graph, or that enter it. Made in linear time. */
#ifndef ISIS_LIB_TEFAN_H
#define ISIS_LIB_TEFAN_H

#include "lib/te/graph.h"

struct te_fans {
	size_t *first;		/* by node */
	size_t *next;		/* by link */
};

/* By ascending index of the link. */
#define te_fan_for_each(index, fans, node) \
	for ((index) = (fans)->first[node]; (index) != TE_NONE; (index) = (fans)->next[index])

struct te_fans te_fans_out(const struct te_graph *graph);
struct te_fans te_fans_in(const struct te_graph *graph);
void te_fans_free(struct te_fans *fans);

#endif
