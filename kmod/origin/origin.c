// SPDX-License-Identifier: GPL-2.0
/* When our LSPs are issued. */
#include "core/memory.h"
#include "origin/internal.h"

/* The first change goes out at once. While more follow, the gap between issues doubles. */
#define ISSUE_GAP_FIRST_MS	10
#define ISSUE_GAP_MAX_MS	250
/* So long an issue waits for routes that are being selected, to tell of them all at once. */
#define BATCH_MS		20
/* So long, after that, it may take to place new entries step by step. */
#define PLACING_MS		1000
/* Routes come in bursts, and the log is to have the count that a burst ends with. */
#define REPORT_DELAY_MS		1000

/* Returns 1 if anything went out, 0 if not, or -ENOMEM. */
static int issue_all(struct isis_origin *origin)
{
	struct isis_pseudonode *lan;
	u32 omitted = 0;
	int issued = 0;

	if (origin->description_stale && !isis_origin_describe(origin))
		return -ENOMEM;
	isis_for_each_level() {
		issued |= isis_lspset_issue(&origin->own[level]);
		omitted += origin->own[level].waiting_count;
	}
	list_for_each_entry(lan, &origin->pseudonodes, list)
		issued |= isis_lspset_issue(&lan->set);
	issued |= isis_proxy_issue(origin->proxy);
	omitted += origin->proxy->omitted;
	if (issued < 0)
		return -ENOMEM;

	if (omitted != origin->omitted)
		isis_timer_reduce_ms(&origin->core->loop, &origin->omitted_timer, REPORT_DELAY_MS);
	origin->omitted = omitted;
	return issued;
}

static void report_omitted(struct isis_timer *timer)
{
	struct isis_origin *origin = container_of(timer, struct isis_origin, omitted_timer);

	if (origin->omitted && origin->omitted != origin->omitted_logged)
		isis_log(origin->core, "256 fragments are full; %u entries are left out",
			 origin->omitted);
	origin->omitted_logged = origin->omitted;
}

static void issue_now(struct isis_origin *origin)
{
	ktime_t now = origin->core->loop.now;
	int issued;

	if (isis_withholds_lsps(origin->core))
		return;
	issued = issue_all(origin);
	origin->batch_deadline = 0;
	if (issued < 0)
		isis_retry(origin->core, &origin->issue_timer);
	if (issued <= 0)
		return;
	if (ktime_ms_delta(now, origin->last_issue) > 2 * origin->issue_gap_ms)
		origin->issue_gap_ms = 0;
	origin->issue_gap_ms = clamp_t(u32, 2 * origin->issue_gap_ms, ISSUE_GAP_FIRST_MS,
				       ISSUE_GAP_MAX_MS);
	origin->last_issue = now;
}

static ktime_t next_issue(const struct isis_origin *origin)
{
	return max(ktime_add_ms(origin->last_issue, origin->issue_gap_ms),
		   origin->core->loop.now);
}

/* Does ahead of an issue what can be done in steps. True if there is more of that. */
static bool prepare(struct isis_origin *origin)
{
	/* Entries that keep coming must not hold back the news of a link for ever. */
	if (ktime_ms_delta(origin->core->loop.now, origin->batch_deadline) > PLACING_MS)
		return false;
	if (origin->description_stale && !isis_origin_describe(origin))
		return false;
	return isis_lspset_place_step(&origin->own[ISIS_L1]) ||
	       isis_lspset_place_step(&origin->own[ISIS_L2]) ||
	       isis_lspset_place_step(&origin->proxy->set);
}

static void issue_due(struct isis_timer *timer)
{
	struct isis_origin *origin = container_of(timer, struct isis_origin, issue_timer);
	struct isis_loop *loop = &origin->core->loop;

	if (isis_withholds_lsps(origin->core))
		return;
	if (ktime_after(next_issue(origin), loop->now)) {
		isis_origin_schedule(origin);
		return;
	}
	origin->batch_deadline = origin->batch_deadline ?: ktime_add_ms(loop->now, BATCH_MS);
	if (ktime_before(loop->now, origin->batch_deadline) &&
	    (isis_rib_selecting(origin->rib) || isis_policy_settling(origin->policy)))
		isis_timer_set_ms(loop, timer, 1);
	else if (prepare(origin))
		isis_timer_soon(loop, timer);
	else
		issue_now(origin);
}

/* Some entry has changed. */
void isis_origin_schedule(struct isis_origin *origin)
{
	if (!isis_timer_pending(&origin->issue_timer))
		isis_timer_set(&origin->core->loop, &origin->issue_timer, next_issue(origin));
}

/* A fragment's own timer has run. */
void isis_origin_issue_soon(struct isis_origin *origin)
{
	isis_timer_soon(&origin->core->loop, &origin->issue_timer);
}

/* Something that our LSPs describe may have changed. Only what really has is issued. */
void isis_origin_refresh(struct isis_origin *origin)
{
	origin->description_stale = true;
	isis_origin_schedule(origin);
}

static void force_level(struct isis_origin *origin, enum isis_level level)
{
	struct isis_pseudonode *lan;

	isis_lspset_force(&origin->own[level]);
	list_for_each_entry(lan, &origin->pseudonodes, list)
		if (lan->set.db->level == level)
			isis_lspset_force(&lan->set);
	if (level == ISIS_L2)
		isis_lspset_force(&origin->proxy->set);
}

void isis_origin_key_changed(struct isis_origin *origin, enum isis_level level)
{
	force_level(origin, level);
	/* The fragments have another size now. */
	origin->proxy->description_stale = true;
	origin->description_stale = true;
	issue_now(origin);
}

/* A new setting is issued at once, so that no adjacency made after it sees the old one. */
void isis_origin_reconfigure(struct isis_origin *origin, const struct isis_lspset_config *old)
{
	const struct isis_lspset_config *new = origin->own->issuer->config;

	isis_for_each_level()
		origin->own[level].id = origin->core->config->system_id;
	if (new->lsp_lifetime != old->lsp_lifetime || new->lsp_refresh != old->lsp_refresh) {
		isis_for_each_level()
			force_level(origin, level);
	}
	origin->description_stale = true;
	issue_now(origin);
}

/* Purges all that we issue at @levels, while there still are adjacencies to tell. */
void isis_origin_withdraw(struct isis_origin *origin, u32 levels)
{
	struct isis_pseudonode *lan, *next;

	if (levels && origin->proxy->set.id)
		isis_proxy_resign(origin->proxy, true);
	list_for_each_entry_safe(lan, next, &origin->pseudonodes, list)
		if (levels & BIT(lan->set.db->level))
			isis_pseudonode_leave(lan);
	isis_for_each_level()
		if (levels & BIT(level))
			isis_lspset_withdraw(&origin->own[level], true);
	if (isis_withholds_lsps(origin->core))
		isis_origin_withdraw_saved(origin, levels);
}

/* True if @rival is a version of an LSP that we issue. Ours will then be reissued above it. */
bool isis_origin_defend(struct isis_origin *origin, enum isis_level level,
			const struct isis_lsp_entry *rival)
{
	u64 id = isis_id_node(rival->id);
	struct isis_lspset *set = &origin->own[level];
	struct isis_pseudonode *lan;

	if (isis_withholds_lsps(origin->core))
		return false;
	if (level == ISIS_L2 && id && id == origin->proxy->set.id)
		return isis_proxy_defend(origin->proxy, rival);
	if (isis_id_system(id) != set->id)
		return false;
	if (id == set->id)
		return isis_lspset_defend(set, rival);
	lan = isis_pseudonode_find(origin, level, id);
	return lan && !lan->resigned && isis_lspset_defend(&lan->set, rival);
}

bool isis_origin_waiting(const struct isis_origin *origin)
{
	const struct isis_pseudonode *lan;

	list_for_each_entry(lan, &origin->pseudonodes, list)
		if (isis_lspset_wrapped(&lan->set))
			return true;
	return isis_lspset_wrapped(&origin->own[ISIS_L1]) ||
	       isis_lspset_wrapped(&origin->own[ISIS_L2]);
}

u32 isis_origin_omitted(const struct isis_origin *origin)
{
	return origin->omitted;
}

struct isis_origin *isis_origin_new(const struct isis_origin_config *config,
				    struct isis_lspset *own, const struct isis_te *te,
				    const struct isis_policy *policy, struct isis_proxy *proxy)
{
	struct isis_origin *origin = kmalloc(sizeof(*origin), ISIS_GFP);

	if (!origin)
		return NULL;
	*origin = (struct isis_origin){ proxy->core, config, proxy->circuits, proxy->topo,
					proxy->sr->rib, te, proxy->sr, policy, proxy, own };
	INIT_LIST_HEAD(&origin->pseudonodes);
	INIT_LIST_HEAD(&origin->capabilities);
	isis_timer_init(&origin->issue_timer, issue_due);
	isis_timer_init(&origin->omitted_timer, report_omitted);
	isis_timer_init(&origin->retire_timer, isis_pseudonodes_due);
	return origin;
}

/* What was not withdrawn stays in the network. */
void isis_origin_free(struct isis_origin *origin)
{
	struct isis_pseudonode *lan, *next;

	if (!origin)
		return;
	list_for_each_entry_safe(lan, next, &origin->pseudonodes, list) {
		isis_lspset_clear(&lan->set);
		kfree(lan);
	}
	isis_for_each_level()
		isis_lspset_clear(&origin->own[level]);
	isis_capabilities_free(origin);
	kfree(origin);
}
