// SPDX-License-Identifier: GPL-2.0
/* Issuing our fragments: sequence numbers, refresh, purges and rivals (ISO 10589 7.3.16). */
#include "core/memory.h"
#include "lsdb/port.h"
#include "lspset/lspset.h"

#define REFRESH_JITTER_PERCENT	10
/* A restart meets a few old copies. Only a router with our ID keeps answering ours. */
#define STRIKES_FOR_DUPLICATE	5
#define STRIKE_MEMORY_MS	60000
#define DUPLICATE_HOLD_MS	30000

static struct isis_lsp *stored_copy(const struct isis_own_lsp *own)
{
	return isis_lsdb_find(own->set->db, own->set->id | own->number);
}

void isis_own_lsp_due(struct isis_timer *timer)
{
	struct isis_own_lsp *own = container_of(timer, struct isis_own_lsp, timer);

	if (own->wrapped)
		own->sequence = 0;
	own->wrapped = false;
	own->forced = true;
	own->held_until = 0;
	__set_bit(own->number, own->set->dirty);
	own->set->issuer->due(own->set->db->core);
}

/* 7.3.16.1: every copy must have aged out before the numbers start again. */
static void wait_for_wrap(struct isis_own_lsp *own, struct isis_lsp *stored)
{
	struct isis_core *core = own->set->db->core;
	u32 wait = max_t(u32, own->set->issuer->config->lsp_lifetime, own->rival_lifetime) +
		   ISIS_ZERO_AGE_LIFETIME;

	isis_log(core, "sequence numbers of fragment %u at level %u are used up; silent for %u s",
		 own->number, own->set->db->level + 1, wait);
	isis_count(core, ISIS_COUNTER_SEQUENCE_WRAPS);
	own->wrapped = true;
	isis_timer_set_ms(&core->loop, &own->timer, wait * MSEC_PER_SEC);
	if (stored)
		isis_lsdb_remove(stored);
}

static bool build(const struct isis_own_lsp *own, u32 sequence, struct isis_writer *w,
		  struct isis_pdu *pdu)
{
	const struct isis_lspset *set = own->set;
	const struct isis_key *key = isis_key_to_send(set->db->keys,
						      isis_level_scope(set->db->level));

	*pdu = (struct isis_pdu){
		.kind = ISIS_PDU_LSP,
		.level = set->db->level,
		.lsp.entry.id = set->id | own->number,
		.lsp.entry.sequence = sequence,
		.lsp.entry.lifetime = set->issuer->config->lsp_lifetime,
		.lsp.flags = own->number ? set->flags & ISIS_LSP_IS_TYPE : set->flags,
	};
	isis_auth_begin(key, w, pdu);
	isis_own_lsp_put_tlvs(own, w);
	return isis_auth_end(key, w, pdu);
}

/* After a restart, a version that is just what we would issue stands until its refresh. */
static bool inherit(struct isis_own_lsp *own, const struct isis_lsp *stored, struct isis_writer w)
{
	const struct isis_lspset_config *config = own->set->issuer->config;
	s32 age = config->lsp_lifetime - isis_lsp_entry(stored).lifetime;
	struct isis_core *core = own->set->db->core;
	struct isis_pdu pdu;

	if (core->status.restart != ISIS_RESTART_ISSUING || isis_timer_pending(&own->timer) ||
	    own->forced || stored->purged || age < 0 || age >= config->lsp_refresh)
		return false;
	if (!build(own, stored->sequence, &w, &pdu) || pdu.lsp.flags != stored->flags ||
	    !isis_cursor_equal(pdu.tlvs, isis_lsp_tlvs(stored)))
		return false;
	isis_timer_set_ms(&core->loop, &own->timer, (config->lsp_refresh - age) * MSEC_PER_SEC);
	return true;
}

/* These four return 1 if they issued a version, 0 if there was no need, or -ENOMEM. */
static int issue_purge(struct isis_own_lsp *own)
{
	struct isis_lsp *stored = stored_copy(own);

	isis_timer_cancel(&own->set->db->core->loop, &own->timer);
	own->forced = false;
	if (!stored || stored->purged)
		return 0;
	return isis_lsdb_purge(own->set->db, stored->id, max(own->sequence, stored->sequence)) ?
	       1 : -ENOMEM;
}

static int issue_content(struct isis_own_lsp *own, struct isis_writer w)
{
	struct isis_core *core = own->set->db->core;
	struct isis_lsp *stored = stored_copy(own);
	struct isis_pdu pdu;

	if (stored)
		own->sequence = max(own->sequence, stored->sequence);
	if (stored && inherit(own, stored, w))
		return 0;
	if (!build(own, own->sequence + 1, &w, &pdu))
		return -ENOMEM;
	if (stored && !isis_lsp_differs(stored, &pdu) && isis_timer_pending(&own->timer) &&
	    (!own->forced || ktime_before(core->loop.now, own->held_until)))
		return 0;
	if (own->sequence == U32_MAX) {
		wait_for_wrap(own, stored);
		return 0;
	}
	if (!isis_lsdb_store(own->set->db, &pdu))
		return -ENOMEM;

	own->sequence++;
	own->forced = false;
	isis_count(core, ISIS_COUNTER_LSPS_ORIGINATED);
	isis_timer_set_ms(&core->loop, &own->timer,
			  isis_jitter(own->set->issuer->config->lsp_refresh * MSEC_PER_SEC,
				      REFRESH_JITTER_PERCENT));
	return 1;
}

static int issue_fragment(struct isis_own_lsp *own, struct isis_writer w)
{
	const struct isis_lsp *stored = stored_copy(own);

	if (own->wrapped)
		return 0;
	if (!list_empty(&own->items) || (own->set->adopted && stored && !stored->purged))
		return issue_content(own, w);
	return issue_purge(own);
}

/* All that changed goes out in one step, so an entry that moved is never missing for long. */
int isis_lspset_issue(struct isis_lspset *set)
{
	u32 size = set->db->core->config->lsp_mtu, number;
	struct isis_own_lsp *own;
	int ret, issued = 0;
	u8 *buffer;

	if (!isis_lspset_place(set))
		return -ENOMEM;
	if (bitmap_empty(set->dirty, ISIS_MAX_FRAGMENTS))
		return 0;
	buffer = kmalloc(size, ISIS_GFP);
	if (!buffer)
		return -ENOMEM;

	for_each_set_bit(number, set->dirty, ISIS_MAX_FRAGMENTS) {
		own = set->fragments[number];
		ret = issue_fragment(own, isis_writer_of(buffer, size));
		if (ret < 0) {
			issued = ret;
			break;
		}
		issued |= ret;
		__clear_bit(number, set->dirty);
	}
	kfree(buffer);
	return issued;
}

/* Has every fragment issued again, though its entries are as they were. */
void isis_lspset_force(struct isis_lspset *set)
{
	u32 i;

	for (i = 0; i < ISIS_MAX_FRAGMENTS && set->fragments[i]; i++) {
		set->fragments[i]->forced = true;
		__set_bit(i, set->dirty);
	}
}

/* Likewise, those that would expire within so many @seconds. */
void isis_lspset_outlast(struct isis_lspset *set, u32 seconds)
{
	const struct isis_lsp *stored;
	u32 i;

	for (i = 0; i < ISIS_MAX_FRAGMENTS && set->fragments[i]; i++) {
		stored = stored_copy(set->fragments[i]);
		if (!stored || stored->purged || isis_lsp_entry(stored).lifetime > seconds)
			continue;
		set->fragments[i]->forced = true;
		__set_bit(i, set->dirty);
	}
}

bool isis_lspset_issues(const struct isis_lspset *set, u8 number)
{
	const struct isis_own_lsp *own = set->fragments[number];

	return own && (!list_empty(&own->items) || own->wrapped);
}

/* Purges every fragment and clears the set. @at_once: the adjacencies are about to end. */
void isis_lspset_withdraw(struct isis_lspset *set, bool at_once)
{
	u32 i;

	for (i = 0; i < ISIS_MAX_FRAGMENTS && set->fragments[i]; i++)
		if (issue_purge(set->fragments[i]) > 0 && at_once)
			isis_flood_at_once(stored_copy(set->fragments[i]));
	isis_lspset_clear(set);
}

/* Answering a router with our ID at once would have the two outbid each other without end. */
static void count_strike(struct isis_own_lsp *own)
{
	struct isis_core *core = own->set->db->core;
	ktime_t now = core->loop.now;

	if (ktime_ms_delta(now, own->last_strike) > STRIKE_MEMORY_MS)
		own->strikes = 0;
	own->last_strike = now;
	own->strikes += own->strikes < STRIKES_FOR_DUPLICATE;
	if (own->strikes < STRIKES_FOR_DUPLICATE || ktime_before(now, own->held_until))
		return;
	isis_saw_duplicate(core);
	own->held_until = ktime_add_ms(now, DUPLICATE_HOLD_MS);
}

/* False if we do not issue the LSP that @rival is a version of. */
bool isis_lspset_defend(struct isis_lspset *set, const struct isis_lsp_entry *rival)
{
	struct isis_own_lsp *own = set->fragments[isis_id_fragment(rival->id)];
	struct isis_core *core = set->db->core;

	if (!isis_lspset_issues(set, isis_id_fragment(rival->id)))
		return false;
	if (own->wrapped || (own->forced && rival->sequence <= own->sequence))
		return true;

	isis_count(core, rival->lifetime ? ISIS_COUNTER_SEQUENCE_SKIPS :
					     ISIS_COUNTER_OWN_LSP_PURGES);
	own->sequence = max(own->sequence, rival->sequence);
	own->rival_lifetime = rival->lifetime;
	own->forced = true;
	count_strike(own);
	isis_timer_reduce(&core->loop, &own->timer, max(own->held_until, core->loop.now));
	return true;
}

bool isis_lspset_wrapped(const struct isis_lspset *set)
{
	u32 i;

	for (i = 0; i < ISIS_MAX_FRAGMENTS && set->fragments[i]; i++)
		if (set->fragments[i]->wrapped)
			return true;
	return false;
}
