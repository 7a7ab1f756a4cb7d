// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/te/heap.h"

void te_heap_push(struct te_heap *heap, struct te_cost cost, size_t vertex)
{
	size_t at = heap->count++;

	if (at == heap->size) {
		heap->size = 2 * heap->size + 1;
		heap->items = must_alloc(reallocarray(heap->items, heap->size,
						      sizeof(*heap->items)));
	}
	for (; at && te_cost_less(cost, heap->items[(at - 1) / 2].cost); at = (at - 1) / 2)
		heap->items[at] = heap->items[(at - 1) / 2];
	heap->items[at] = (struct te_queued){ cost, vertex };
}

bool te_heap_pop(struct te_heap *heap, struct te_queued *top)
{
	struct te_queued *items = heap->items, moved;
	size_t at = 0, child;

	if (!heap->count)
		return false;
	*top = items[0];
	moved = items[--heap->count];
	for (; (child = 2 * at + 1) < heap->count; at = child) {
		if (child + 1 < heap->count &&
		    te_cost_less(items[child + 1].cost, items[child].cost))
			child++;
		if (!te_cost_less(items[child].cost, moved.cost))
			break;
		items[at] = items[child];
	}
	items[at] = moved;
	return true;
}

void te_heap_free(struct te_heap *heap)
{
	free(heap->items);
	*heap = (struct te_heap){};
}
