// SPDX-License-Identifier: GPL-2.0
/* The log object. */
#include "netlink/internal.h"

void isis_msg_run(struct isis_msg *msg, int attr, const struct isis_run *run)
{
	struct nlattr *nest = isis_msg_nest(msg, attr);

	isis_msg_age(msg, ISIS_A_RUN_AGE, run->started);
	isis_msg_u32(msg, ISIS_A_RUN_KIND, run->kind);
	isis_msg_u32(msg, ISIS_A_RUN_CAUSE, run->cause);
	if (run->lsp_id)
		isis_msg_id(msg, ISIS_A_RUN_LSP_ID, ISIS_LSP_ID_LEN, run->lsp_id);
	isis_msg_u32(msg, ISIS_A_RUN_LEVELS, run->levels ?: msg->router->settings.core.levels);
	isis_msg_u32(msg, ISIS_A_RUN_DURATION, run->duration_us);
	isis_msg_u32(msg, ISIS_A_RUN_ROUTES_CHANGED, run->routes_changed);
	isis_msg_nest_end(msg, nest);
}

static void put_difference(struct isis_msg *msg, const struct isis_record *record)
{
	const struct isis_lsp_difference *difference = &record->difference;

	isis_msg_u32(msg, ISIS_A_LOG_DIFFERENCE, difference->kind);
	if (record->key.changes & ISIS_CHANGE_LINKS)
		isis_msg_id(msg, ISIS_A_LOG_NEIGHBOR, ISIS_NODE_ID_LEN, record->key.link);
	else
		isis_msg_prefix(msg, ISIS_A_LOG_PREFIX, &difference->prefix);
	if (difference->kind == ISIS_DIFFERENCE_METRIC)
		isis_msg_u32(msg, ISIS_A_LOG_OLD_METRIC, difference->old_metric);
	isis_msg_u32(msg, ISIS_A_LOG_METRIC, difference->metric);
}

static void put_lsp_event(struct isis_msg *msg, const struct isis_record *record)
{
	isis_msg_u32(msg, ISIS_A_LOG_KIND, ISIS_LOG_LSP);
	isis_msg_id(msg, ISIS_A_LOG_ID, ISIS_LSP_ID_LEN, record->key.id);
	isis_msg_u32(msg, ISIS_A_LOG_SEQUENCE, record->sequence);
	isis_msg_u32(msg, ISIS_A_LOG_CHANGES, record->key.changes);
	if (record->key.bits & ISIS_LSP_OVERLOAD)
		isis_msg_put(msg, ISIS_A_LOG_OVERLOAD, "", 0);
	if (record->key.bits & ISIS_LSP_ATTACHED_ANY)
		isis_msg_put(msg, ISIS_A_LOG_ATTACHED, "", 0);
	if (record->difference.kind)
		put_difference(msg, record);
}

static void put_neighbor_event(struct isis_msg *msg, const struct isis_record_key *key)
{
	isis_msg_u32(msg, ISIS_A_LOG_KIND, ISIS_LOG_NEIGHBOR);
	isis_msg_id(msg, ISIS_A_LOG_ID, ISIS_SYSTEM_ID_LEN, key->id);
	isis_msg_string(msg, ISIS_A_LOG_IFNAME, key->ifname);
	isis_msg_u32(msg, ISIS_A_LOG_STATE, key->state);
	isis_msg_u32(msg, ISIS_A_LOG_REASON, key->reason);
}

static void put_record(struct isis_msg *msg, const struct isis_record *record)
{
	const struct isis_record_key *key = &record->key;

	isis_msg_u64(msg, ISIS_A_LOG_TIME, ktime_to_us(record->clock));
	isis_msg_age(msg, ISIS_A_LOG_AGE, record->last);
	isis_msg_u32(msg, ISIS_A_LOG_COUNT, record->count);
	isis_msg_u64(msg, ISIS_A_LOG_SPAN, ktime_ms_delta(record->last, record->first));
	if (key->ring == ISIS_RING_SPF || key->ring == ISIS_RING_PREFIX_RUN) {
		isis_msg_u32(msg, ISIS_A_LOG_KIND, ISIS_LOG_SPF);
		isis_msg_run(msg, ISIS_A_LOG_RUN, &record->run);
		return;
	}
	isis_msg_u32(msg, ISIS_A_LOG_LEVELS, key->levels);
	if (!isis_msg_hostname(msg, ISIS_A_LOG_HOSTNAME, isis_id_system(key->id)) &&
	    record->hostname_len)
		isis_msg_put(msg, ISIS_A_LOG_HOSTNAME, record->hostname, record->hostname_len);
	if (key->ring == ISIS_RING_NEIGHBOR)
		put_neighbor_event(msg, key);
	else
		put_lsp_event(msg, record);
}

bool isis_nl_log_dump(struct isis_dump *dump)
{
	const struct isis_record *record;

	list_for_each_entry(record, &dump->msg.router->history.records, all) {
		/* A refresh is news only if another follows it within a minute. */
		if (record->slot < dump->position->outer ||
		    (record->key.ring == ISIS_RING_LSP_REFRESH && record->count == 1))
			continue;
		dump->position->outer = record->slot;
		put_record(isis_dump_begin(dump), record);
		if (!isis_dump_end(dump))
			return false;
	}
	return true;
}
