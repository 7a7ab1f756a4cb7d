/* SPDX-License-Identifier: GPL-2.0 */
/* The queue of Dijkstra's algorithm. Start with a zeroed one. */
#ifndef ISIS_LIB_TEHEAP_H
#define ISIS_LIB_TEHEAP_H

#include <limits.h>

#include "lib/util.h"

/* @tie decides between equal metrics. */
struct te_cost {
	long long metric;
	long long tie;
};

#define TE_UNREACHED ((struct te_cost){ LLONG_MAX, 0 })

struct te_queued {
	struct te_cost cost;
	size_t vertex;
};

struct te_heap {
	struct te_queued *items;
	size_t count;
	size_t size;
};

static inline struct te_cost te_cost_add(struct te_cost a, struct te_cost b)
{
	return (struct te_cost){ a.metric + b.metric, a.tie + b.tie };
}

static inline struct te_cost te_cost_sub(struct te_cost a, struct te_cost b)
{
	return (struct te_cost){ a.metric - b.metric, a.tie - b.tie };
}

static inline bool te_cost_less(struct te_cost a, struct te_cost b)
{
	return a.metric != b.metric ? a.metric < b.metric : a.tie < b.tie;
}

static inline bool te_cost_is_reached(struct te_cost cost)
{
	return cost.metric != LLONG_MAX;
}

void te_heap_push(struct te_heap *heap, struct te_cost cost, size_t vertex);
bool te_heap_pop(struct te_heap *heap, struct te_queued *top);
void te_heap_free(struct te_heap *heap);

#endif
