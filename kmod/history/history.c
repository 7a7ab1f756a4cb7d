// SPDX-License-Identifier: GPL-2.0
/* Bounded logs, in which an event that repeats takes no more room. */
#include <linux/jhash.h>

#include "core/memory.h"
#include "history/internal.h"

#define RING_LEN	256
/* An event is folded into an equal one that is at most this old. */
#define FOLD_MS		60000

static struct isis_record *find_recent(struct isis_history *history,
				       const struct isis_record_key *key, u32 hash)
{
	struct isis_record *record;

	hash_for_each_possible(history->by_key, record, by_key, hash) {
		if (memcmp(&record->key, key, sizeof(*key)))
			continue;
		if (ktime_ms_delta(history->core->loop.now, record->last) <= FOLD_MS)
			return record;
		hash_del(&record->by_key);
		break;
	}
	return NULL;
}

/* A new one, or else the ring's oldest. */
static struct isis_record *take_record(struct isis_history *history, enum isis_ring ring)
{
	struct list_head *records = &history->rings[ring].records;
	struct isis_record *record = NULL;

	if (history->rings[ring].count < RING_LEN)
		record = kzalloc(sizeof(*record), ISIS_GFP);
	if (!record)
		return list_first_entry_or_null(records, struct isis_record, in_ring);
	record->slot = history->record_count++;
	list_add_tail(&record->all, &history->records);
	list_add_tail(&record->in_ring, records);
	history->rings[ring].count++;
	return record;
}

/* The caller fills in the details. NULL without memory: no log is worth a retry. */
struct isis_record *isis_record_event(struct isis_history *history,
				      const struct isis_record_key *key)
{
	u32 hash = jhash2((const u32 *)key, sizeof(*key) / sizeof(u32), 0);
	struct isis_record *record = find_recent(history, key, hash);
	ktime_t now = history->core->loop.now;

	if (!record) {
		record = take_record(history, key->ring);
		if (!record)
			return NULL;
		hash_del(&record->by_key);
		memset_startat(record, 0, count);
		record->key = *key;
		record->first = now;
		hash_add(history->by_key, &record->by_key, hash);
	}
	record->count += record->count < U32_MAX;
	record->last = now;
	record->clock = ktime_mono_to_real(now);
	list_move_tail(&record->in_ring, &history->rings[key->ring].records);
	return record;
}

void isis_record_keep_hostname(const struct isis_history *history, struct isis_record *record)
{
	struct isis_cursor name;

	isis_for_each_level() {
		name = isis_lsdb_hostname(history->lsdb[level], isis_id_system(record->key.id));
		if (!name.left)
			continue;
		record->hostname_len = min(name.left, sizeof(record->hostname));
		isis_cursor_bytes(&name, record->hostname, record->hostname_len);
		return;
	}
}

void isis_history_run(struct isis_history *history, const struct isis_run *run)
{
	const struct isis_record_key key = {
		.ring = run->kind == ISIS_RUN_SPF ? ISIS_RING_SPF : ISIS_RING_PREFIX_RUN,
		.id = run->lsp_id,
		.levels = run->levels,
		.reason = run->cause,
	};
	struct isis_record *record = isis_record_event(history, &key);

	if (record)
		record->run = *run;
}

void isis_history_init(struct isis_history *history, struct isis_core *core,
		       struct isis_lsdb *const *lsdb)
{
	int ring;

	history->core = core;
	history->lsdb = lsdb;
	INIT_LIST_HEAD(&history->records);
	for (ring = 0; ring < ISIS_RINGS; ring++)
		INIT_LIST_HEAD(&history->rings[ring].records);
	isis_flaps_init(history);
}

void isis_history_destroy(struct isis_history *history)
{
	struct isis_record *record, *next;

	list_for_each_entry_safe(record, next, &history->records, all)
		kfree(record);
	isis_flaps_destroy(history);
}
