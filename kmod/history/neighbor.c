// SPDX-License-Identifier: GPL-2.0
/* Adjacencies that come up and go down: their log, their flaps, and the kernel's log. */
#include <linux/ratelimit.h>

#include "core/memory.h"
#include "history/internal.h"

#define NEIGHBORS_MAX	4096
#define LOG_RETRY_MS	1000

/* For all routers together. What it holds back is logged later, so it reports no loss. */
static struct ratelimit_state log_limit =
	RATELIMIT_STATE_INIT_FLAGS(log_limit, 5 * HZ, 20, RATELIMIT_MSG_ON_RELEASE);

static const char *const reasons[] = {
	[ISIS_ADJ_HELLO] = ": its hellos no longer list us",
	[ISIS_ADJ_HOLD_EXPIRED] = ": the hold time expired",
	[ISIS_ADJ_INTERFACE_DOWN] = ": the interface went down",
	[ISIS_ADJ_CLEARED] = ": cleared by an operator",
	[ISIS_ADJ_RECONFIGURED] = ": our configuration changed",
	[ISIS_ADJ_NEIGHBOR_CHANGED] = ": its system ID, circuit ID or level changed",
	[ISIS_ADJ_REJECTED] = ": its hellos are rejected",
	[ISIS_ADJ_BFD_DOWN] = ": BFD detected a failure",
};

static void log_last_change(struct isis_history *history, struct isis_flaps *flaps)
{
	char skipped[sizeof(" (4294967295 earlier changes were not logged)")] = "";
	u64 id = flaps->system_id;

	if (flaps->changes_unlogged > 1)
		snprintf(skipped, sizeof(skipped), " (%u earlier changes were not logged)",
			 flaps->changes_unlogged - 1);
	isis_print(pr_info, history->core, "adjacency with " ISIS_SYSTEM_FMT " on %s is %s%s%s",
		   isis_system_word(id, 0), isis_system_word(id, 1), isis_system_word(id, 2),
		   flaps->ifname, flaps->up ? "up" : "down",
		   flaps->up ? "" : reasons[flaps->last_down], skipped);
	flaps->changes_unlogged = 0;
	list_del_init(&flaps->unlogged);
}

/* Neighbours take turns, so one that keeps flapping hides no other. */
static void log_changes(struct isis_timer *timer)
{
	struct isis_history *history = container_of(timer, struct isis_history, log_timer);
	struct isis_flaps *flaps, *next;

	list_for_each_entry_safe(flaps, next, &history->unlogged, unlogged) {
		if (!__ratelimit(&log_limit)) {
			isis_timer_set_ms(&history->core->loop, timer, LOG_RETRY_MS);
			return;
		}
		log_last_change(history, flaps);
	}
}

static u32 lan_levels(const struct isis_adj *adj)
{
	return adj->circuit->lan ? adj->levels : 0;
}

static u64 neighbor_hash(const struct isis_adj *adj)
{
	return adj->system_id ^ adj->circuit->id;
}

/* NULL if the adjacency has never been up, or is forgotten. */
struct isis_flaps *isis_history_flaps(const struct isis_history *history,
				      const struct isis_adj *adj)
{
	struct isis_flaps *flaps;

	hash_for_each_possible(history->by_neighbor, flaps, by_neighbor, neighbor_hash(adj))
		if (flaps->system_id == adj->system_id && flaps->circuit_id == adj->circuit->id &&
		    flaps->lan_levels == lan_levels(adj))
			return flaps;
	return NULL;
}

static void flaps_free(struct isis_history *history, struct isis_flaps *flaps)
{
	list_del(&flaps->by_use);
	list_del(&flaps->unlogged);
	hash_del(&flaps->by_neighbor);
	history->flaps_count--;
	kfree(flaps);
}

static struct isis_flaps *flaps_new(struct isis_history *history, const struct isis_adj *adj)
{
	struct isis_flaps *flaps = kzalloc(sizeof(*flaps), ISIS_GFP);

	if (!flaps)
		return NULL;
	if (history->flaps_count == NEIGHBORS_MAX)
		flaps_free(history, list_first_entry(&history->flaps, struct isis_flaps, by_use));
	flaps->system_id = adj->system_id;
	flaps->circuit_id = adj->circuit->id;
	flaps->lan_levels = lan_levels(adj);
	strscpy(flaps->ifname, adj->circuit->config.name, sizeof(flaps->ifname));
	INIT_LIST_HEAD(&flaps->unlogged);
	list_add_tail(&flaps->by_use, &history->flaps);
	hash_add(history->by_neighbor, &flaps->by_neighbor, neighbor_hash(adj));
	history->flaps_count++;
	return flaps;
}

static void count_change(struct isis_history *history, const struct isis_adj *adj,
			 enum isis_adj_reason reason)
{
	struct isis_flaps *flaps = isis_history_flaps(history, adj) ?: flaps_new(history, adj);

	if (!flaps)
		return;
	list_move_tail(&flaps->by_use, &history->flaps);
	flaps->up = adj->state == ISIS_ADJ_UP;
	if (!flaps->up) {
		flaps->count++;
		flaps->last_down = reason;
		flaps->last_down_at = history->core->loop.now;
	}
	if (!flaps->changes_unlogged++)
		list_add_tail(&flaps->unlogged, &history->unlogged);
	if (!isis_timer_pending(&history->log_timer))
		log_changes(&history->log_timer);
}

/* @adj has come up, or is no longer up. */
void isis_history_adjacency(struct isis_history *history, const struct isis_adj *adj,
			    enum isis_adj_reason reason)
{
	struct isis_record_key key = {
		.ring = ISIS_RING_NEIGHBOR,
		.id = adj->system_id,
		.levels = adj->levels,
		.state = adj->state,
		.reason = reason,
	};
	struct isis_record *record;

	strscpy_pad(key.ifname, adj->circuit->config.name, sizeof(key.ifname));
	record = isis_record_event(history, &key);
	if (record)
		isis_record_keep_hostname(history, record);
	count_change(history, adj, reason);
}

/* Of all circuits if @circuit is NULL. */
void isis_history_clear_flaps(struct isis_history *history, const struct isis_circuit *circuit)
{
	struct isis_flaps *flaps;

	list_for_each_entry(flaps, &history->flaps, by_use)
		if (!circuit || flaps->circuit_id == circuit->id)
			flaps->count = 0;
}

void isis_flaps_init(struct isis_history *history)
{
	INIT_LIST_HEAD(&history->flaps);
	INIT_LIST_HEAD(&history->unlogged);
	isis_timer_init(&history->log_timer, log_changes);
}

void isis_flaps_destroy(struct isis_history *history)
{
	struct isis_flaps *flaps, *next;

	if (!list_empty(&history->unlogged))
		isis_log(history->core, "the router is removed, and all its adjacencies are down");
	list_for_each_entry_safe(flaps, next, &history->flaps, by_use)
		flaps_free(history, flaps);
}
