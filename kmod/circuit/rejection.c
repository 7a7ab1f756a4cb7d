// SPDX-License-Identifier: GPL-2.0
/* Counting dropped PDUs, and remembering whose are being dropped at present, and why. */
#include "circuit/internal.h"
#include "core/memory.h"

#define REJECTIONS_MAX		8
/* An LSP is sent again, and a DIS's CSNP comes, well within this time. */
#define LASTS_MS		30000
/* For so long, a refused hello explains the PDUs that follow it better than they do. */
#define HELLO_DROP_STICKS_MS	60000

static void forget(struct isis_circuit *circuit, struct isis_rejection *rejection)
{
	list_del(&rejection->list);
	circuit->rejection_count--;
	kfree(rejection);
}

void isis_rejections_forget(struct isis_circuit *circuit)
{
	struct isis_rejection *rejection, *next;

	list_for_each_entry_safe(rejection, next, &circuit->rejections, list)
		forget(circuit, rejection);
}

static bool is_hello(const struct isis_pdu *pdu)
{
	return pdu->type && pdu->kind <= ISIS_PDU_P2P_HELLO;
}

/* A sender that changes its level or its circuit type no longer sends the old hellos. */
static bool is_superseded(const struct isis_rejection *rejection, const struct isis_pdu *pdu)
{
	if (rejection->pdu_type == pdu->type)
		return true;
	return is_hello(pdu) && (rejection->reason == ISIS_DROP_NO_ADJACENCY ||
				 rejection->reason == ISIS_DROP_CIRCUIT_TYPE_MISMATCH);
}

void isis_note_accepted(struct isis_circuit *circuit, const struct isis_pdu *pdu, const u8 *snpa)
{
	struct isis_rejection *rejection, *next;

	list_for_each_entry_safe(rejection, next, &circuit->rejections, list)
		if (!isis_rejection_is_current(circuit, rejection) ||
		    (ether_addr_equal_unaligned(rejection->snpa, snpa) &&
		     is_superseded(rejection, pdu)))
			forget(circuit, rejection);
}

/* That of this sender and PDU type, or else a new one, or else the oldest. */
static struct isis_rejection *take_rejection(struct isis_circuit *circuit, enum isis_drop drop,
					     u8 pdu_type, const u8 *snpa)
{
	struct isis_rejection *rejection;

	list_for_each_entry(rejection, &circuit->rejections, list)
		if (rejection->pdu_type == pdu_type &&
		    ether_addr_equal_unaligned(rejection->snpa, snpa))
			return rejection;
	if (circuit->rejection_count == REJECTIONS_MAX) {
		if (drop == ISIS_DROP_NO_ADJACENCY)
			return NULL;
		forget(circuit, list_first_entry(&circuit->rejections, typeof(*rejection), list));
	}
	rejection = kzalloc(sizeof(*rejection), ISIS_GFP);
	if (rejection) {
		list_add_tail(&rejection->list, &circuit->rejections);
		circuit->rejection_count++;
	}
	return rejection;
}

static void read_sender(struct isis_circuit *circuit, struct isis_rejection *rejection,
			const struct isis_pdu *pdu)
{
	const struct isis_adj *adj;
	struct isis_system system;

	rejection->pdu_type = pdu->type;
	rejection->len = pdu->whole.left;
	isis_auth_describe(pdu, &rejection->auth_type, &rejection->key_id);
	if (!is_hello(pdu)) {
		adj = isis_adj_find(circuit, pdu->level, rejection->snpa);
		rejection->system_id = adj ? adj->system_id : 0;
		return;
	}
	isis_system_parse(pdu->tlvs, &system);
	rejection->areas = system.areas;
	rejection->system_id = pdu->hello.source;
	rejection->circuit_type = pdu->hello.circuit_type;
	rejection->lasts_ms = pdu->hello.hold_time * MSEC_PER_SEC;
}

static void log_bad_key(const struct isis_circuit *circuit, const struct isis_rejection *rejection,
			const struct isis_pdu *pdu)
{
	static const char *const kinds[] = {
		[ISIS_PDU_LAN_HELLO] = "hello",
		[ISIS_PDU_P2P_HELLO] = "hello",
		[ISIS_PDU_LSP] = "LSP",
		[ISIS_PDU_CSNP] = "CSNP",
		[ISIS_PDU_PSNP] = "PSNP",
	};
	char level[sizeof("level-255 ")] = "", key[sizeof(" with key ID 65535")] = "";

	if (pdu->kind != ISIS_PDU_P2P_HELLO)
		snprintf(level, sizeof(level), "level-%u ", (u8)(pdu->level + 1));
	if (rejection->auth_type == ISIS_AUTH_GENERIC)
		snprintf(key, sizeof(key), " with key ID %u", rejection->key_id);
	isis_log(circuit->core, "authentication %s on %s: a %s%s from %pM%s",
		 rejection->reason == ISIS_DROP_AUTH_FAILED ? "failed" : "is missing",
		 circuit->config.name, level, kinds[pdu->kind], rejection->snpa, key);
}

static void remember(struct isis_circuit *circuit, enum isis_drop drop, const struct isis_pdu *pdu,
		     const u8 *snpa)
{
	struct isis_rejection *rejection = take_rejection(circuit, drop, pdu->type, snpa);
	bool news;

	if (!rejection)
		return;
	news = rejection->reason != drop || !isis_rejection_is_current(circuit, rejection);
	list_move_tail(&rejection->list, &circuit->rejections);
	memset_startat(rejection, 0, reason);
	rejection->reason = drop;
	rejection->at = circuit->core->loop.now;
	rejection->lasts_ms = LASTS_MS;
	memcpy(rejection->snpa, snpa, ETH_ALEN);
	if (pdu->type)
		read_sender(circuit, rejection, pdu);
	if (news && (drop == ISIS_DROP_AUTH_FAILED || drop == ISIS_DROP_AUTH_MISSING))
		log_bad_key(circuit, rejection, pdu);
}

/* @pdu is all zeros if it could not be parsed. */
void isis_note_drop(struct isis_circuit *circuit, enum isis_drop drop, const struct isis_pdu *pdu,
		    const u8 *snpa)
{
	struct isis_circuit_stats *stats = &circuit->stats;
	ktime_t now = circuit->core->loop.now;

	atomic64_inc(&stats->drops[drop]);
	if (drop == ISIS_DROP_NO_MEMORY)
		isis_count(circuit->core, ISIS_COUNTER_ALLOC_FAILURES);
	remember(circuit, drop, pdu, snpa);
	if (drop == ISIS_DROP_NO_ADJACENCY && stats->last_drop && stats->last_drop != drop &&
	    ktime_ms_delta(now, stats->last_drop_at) < HELLO_DROP_STICKS_MS)
		return;
	stats->last_drop = drop;
	stats->last_drop_at = now;
	memcpy(stats->last_drop_snpa, snpa, ETH_ALEN);
}

bool isis_last_drop_is_current(const struct isis_circuit *circuit)
{
	const struct isis_rejection *rejection;

	list_for_each_entry(rejection, &circuit->rejections, list)
		if (rejection->reason == circuit->stats.last_drop &&
		    isis_rejection_is_current(circuit, rejection))
			return true;
	return false;
}

void isis_circuit_clear_counters(struct isis_circuit *circuit)
{
	struct isis_circuit_stats *stats = &circuit->stats;
	int i;

	for (i = 0; i < __ISIS_PDUS_MAX; i++) {
		atomic64_set(&stats->sent[i], 0);
		atomic64_set(&stats->received[i], 0);
	}
	for (i = 0; i < __ISIS_DROP_MAX; i++)
		atomic64_set(&stats->drops[i], 0);
	atomic64_set(&stats->send_errors, 0);
	stats->last_drop = ISIS_DROP_NONE;
	isis_rejections_forget(circuit);
}
