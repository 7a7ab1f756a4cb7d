// SPDX-License-Identifier: GPL-2.0
/*
 * The memory of the flows' sets. It grows before the database does, so that
 * marking an LSP can never fail, and shrinks after it.
 */
#include <linux/bitmap.h>

#include "core/memory.h"
#include "lsdb/internal.h"

#define MIN_CAPACITY 64U

/* The sets share one allocation, which begins with the first and ends with the times. */
static bool flow_resize(struct isis_flow *flow, u32 capacity)
{
	u32 words = BITS_TO_LONGS(capacity), kept = min(capacity, flow->capacity);
	unsigned long *sets, *old = flow->set[0];
	int i;

	if (capacity == flow->capacity)
		return true;
	sets = kvzalloc(ISIS_SETS * words * sizeof(*sets) + capacity * sizeof(*flow->sent_ms),
			ISIS_GFP);
	if (!sets)
		return false;
	for (i = 0; i < ISIS_SETS; i++, sets += words) {
		if (old)
			bitmap_copy(sets, flow->set[i], kept);
		flow->set[i] = sets;
	}
	if (old)
		memcpy(sets, flow->sent_ms, kept * sizeof(*flow->sent_ms));
	flow->sent_ms = (u32 *)sets;
	flow->capacity = capacity;
	kvfree(old);
	return true;
}

/* False without memory. */
bool isis_sets_join(struct isis_flow *flow)
{
	struct isis_lsdb *db = flow->db;

	if (!flow_resize(flow, max(db->capacity, MIN_CAPACITY)))
		return false;
	list_add_tail(&flow->list, &db->flows);
	db->flow_count++;
	return true;
}

void isis_sets_leave(struct isis_flow *flow)
{
	list_del(&flow->list);
	flow->db->flow_count--;
	kvfree(flow->set[0]);
	memset(flow->set, 0, sizeof(flow->set));
	flow->sent_ms = NULL;
	flow->capacity = 0;
}

static bool flows_resize(struct isis_lsdb *db, u32 capacity)
{
	struct isis_flow *flow;

	list_for_each_entry(flow, &db->flows, list) {
		if (!flow_resize(flow, capacity))
			return false;
		cond_resched();
	}
	return true;
}

static bool index_resize(struct isis_lsdb *db, u32 capacity)
{
	struct isis_lsp **by_bit;

	by_bit = isis_array_grow(db->by_bit, db->count, capacity, sizeof(*by_bit));
	if (!by_bit)
		return false;
	db->by_bit = by_bit;
	db->capacity = capacity;
	return true;
}

/* Counts @lsp, and gives it a bit. False without memory. */
bool isis_sets_add(struct isis_lsp *lsp)
{
	struct isis_lsdb *db = lsp->db;
	u32 capacity = max(2 * db->capacity, MIN_CAPACITY);

	if (db->count == db->capacity &&
	    !(flows_resize(db, capacity) && index_resize(db, capacity)))
		return false;
	lsp->bit = db->count++;
	db->by_bit[lsp->bit] = lsp;
	return true;
}

static void flow_move(struct isis_flow *flow, u32 from, u32 to)
{
	int i;

	for (i = 0; i < ISIS_SETS; i++)
		if (__test_and_clear_bit(from, flow->set[i]))
			__set_bit(to, flow->set[i]);
	flow->sent_ms[to] = flow->sent_ms[from];
}

/* @lsp is in no set. The last LSP takes its bit, so that no survivor keeps the sets large. */
void isis_sets_remove(struct isis_lsp *lsp)
{
	struct isis_lsdb *db = lsp->db;
	struct isis_lsp *last = db->by_bit[--db->count];
	struct isis_flow *flow;

	list_for_each_entry(flow, &db->flows, list)
		flow_move(flow, last->bit, lsp->bit);
	last->bit = lsp->bit;
	db->by_bit[last->bit] = last;

	/* A flow that finds no memory for this stays larger than it need be. */
	if (db->capacity > MIN_CAPACITY && db->count <= db->capacity / 4 &&
	    index_resize(db, db->capacity / 2))
		flows_resize(db, db->capacity);
}

size_t isis_sets_bytes_per_lsp(const struct isis_lsdb *db)
{
	return db->flow_count * (sizeof(u32) + BITS_TO_BYTES(ISIS_SETS));
}
