// SPDX-License-Identifier: GPL-2.0
/* When our LSPs are issued. */
#include <linux/mm.h>

#include "core/memory.h"
#include "origin/internal.h"

/* The first change goes out at once. While more follow, the gap between issues doubles. */
#define ISSUE_GAP_FIRST_MS	10
#define ISSUE_GAP_MAX_MS	250
/* So long an issue waits for routes that are being selected, to tell of them all at once. */
#define PATIENCE_MS		20

/* Returns 1 if anything went out, 0 if not, or -ENOMEM. */
static int issue_all(struct isis_origin *origin)
{
	struct isis_lspset *set;
	u32 omitted = 0;
	int issued = 0;

	if (origin->description_stale && !isis_origin_describe(origin))
		return -ENOMEM;
	isis_for_each_level() {
		issued |= isis_lspset_issue(&origin->own[level]);
		omitted += origin->own[level].waiting_count;
	}
	list_for_each_entry(set, &origin->pseudonodes, list)
		issued |= isis_lspset_issue(set);
	issued |= isis_lspset_issue(&origin->proxy);
	omitted += origin->proxy.waiting_count;
	if (issued < 0)
		return -ENOMEM;

	isis_limits_set_omitted(origin, omitted);
	return issued;
}

static void issue_now(struct isis_origin *origin)
{
	ktime_t now = origin->router->loop.now;
	int issued = issue_all(origin);

	origin->patient_until = 0;
	if (issued < 0)
		isis_retry(origin->router, &origin->issue_timer);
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
		   origin->router->loop.now);
}

static void issue_due(struct isis_timer *timer)
{
	struct isis_origin *origin = container_of(timer, struct isis_origin, issue_timer);
	struct isis_loop *loop = &origin->router->loop;

	if (ktime_after(next_issue(origin), loop->now)) {
		isis_origin_schedule(origin);
		return;
	}
	origin->patient_until = origin->patient_until ?: ktime_add_ms(loop->now, PATIENCE_MS);
	if (ktime_before(loop->now, origin->patient_until) &&
	    (isis_rib_selecting(origin->router->rib) || isis_timer_pending(&origin->summary_timer)))
		isis_timer_set_ms(loop, timer, 1);
	else
		issue_now(origin);
}

/* Some entry has changed. */
void isis_origin_schedule(struct isis_origin *origin)
{
	if (!isis_timer_pending(&origin->issue_timer))
		isis_timer_set(&origin->router->loop, &origin->issue_timer, next_issue(origin));
}

/* Something that our LSPs describe may have changed. Only what really has is issued. */
void isis_origin_refresh(struct isis_origin *origin)
{
	origin->description_stale = true;
	isis_origin_schedule(origin);
}

/* The bit also decides whether we leak. */
void isis_origin_overload_changed(struct isis_origin *origin)
{
	isis_rules_apply(origin, ISIS_RULE_LEAK);
	isis_origin_refresh(origin);
}

void isis_origin_addresses_changed(struct isis_origin *origin)
{
	isis_timer_soon(&origin->router->loop, &origin->local_timer);
	isis_origin_refresh(origin);
}

static bool exports_differently(const struct isis_config *new, const struct isis_config *old)
{
	return new->system_id != old->system_id || new->levels != old->levels ||
	       new->metric_style != old->metric_style ||
	       new->multi_topology != old->multi_topology || new->overload != old->overload ||
	       new->max_paths != old->max_paths ||
	       new->max_redistributed != old->max_redistributed ||
	       new->sr != old->sr;
}

static void force_level(struct isis_origin *origin, enum isis_level level)
{
	struct isis_lspset *set;

	isis_lspset_force(&origin->own[level]);
	list_for_each_entry(set, &origin->pseudonodes, list)
		if (set->db->level == level)
			isis_lspset_force(set);
	if (level == ISIS_L2)
		isis_lspset_force(&origin->proxy);
}

void isis_origin_key_changed(struct isis_origin *origin, enum isis_level level)
{
	force_level(origin, level);
	origin->description_stale = true;
	issue_now(origin);
}

/* A new setting is issued at once, so that no adjacency made after it sees the old one. */
void isis_origin_reconfigure(struct isis_origin *origin, const struct isis_config *old)
{
	const struct isis_config *new = &origin->router->config;

	isis_for_each_level()
		origin->own[level].id = new->system_id;
	if (!old || exports_differently(new, old))
		isis_rules_apply(origin, ISIS_RULE_LEAK);
	if (old &&
	    (new->lsp_lifetime != old->lsp_lifetime || new->lsp_refresh != old->lsp_refresh)) {
		isis_for_each_level()
			force_level(origin, level);
	}
	origin->description_stale = true;
	issue_now(origin);
}

/* Purges all that we issue at @levels, while there still are adjacencies to tell. */
void isis_origin_withdraw(struct isis_origin *origin, u32 levels)
{
	struct isis_lspset *set, *next;

	if (levels && origin->proxy.id)
		isis_area_resign(origin, true);
	list_for_each_entry_safe(set, next, &origin->pseudonodes, list)
		if (levels & BIT(set->db->level))
			isis_pseudonode_leave(set);
	isis_for_each_level()
		if (levels & BIT(level))
			isis_lspset_withdraw(&origin->own[level], true);
}

/* True if @rival is a version of an LSP that we issue. Ours will then be reissued above it. */
bool isis_origin_defend(struct isis_origin *origin, enum isis_level level,
			const struct isis_lsp_entry *rival)
{
	u64 id = isis_id_node(rival->id);
	struct isis_lspset *set = &origin->own[level];

	if (level == ISIS_L2 && id && id == origin->proxy.id)
		return isis_area_defend(origin, rival);
	if (isis_id_system(id) != set->id)
		return false;
	if (id != set->id)
		set = isis_pseudonode_find(origin, level, id);
	return set && !set->resigned && isis_lspset_defend(set, rival);
}

bool isis_origin_waiting(const struct isis_origin *origin)
{
	const struct isis_lspset *set;

	list_for_each_entry(set, &origin->pseudonodes, list)
		if (isis_lspset_wrapped(set))
			return true;
	return isis_lspset_wrapped(&origin->own[ISIS_L1]) ||
	       isis_lspset_wrapped(&origin->own[ISIS_L2]);
}

struct isis_origin *isis_origin_new(struct isis_router *router)
{
	struct isis_origin *origin = kvzalloc(sizeof(*origin), ISIS_GFP);
	int i;

	if (!origin)
		return NULL;
	origin->router = router;
	isis_for_each_level()
		isis_lspset_init(&origin->own[level], router->lsdb[level], router->config.system_id,
				 &origin->issue_timer);
	isis_lspset_init(&origin->proxy, router->lsdb[ISIS_L2], 0, &origin->issue_timer);
	INIT_LIST_HEAD(&origin->pseudonodes);
	for (i = 0; i < ISIS_RULE_KINDS; i++)
		INIT_LIST_HEAD(&origin->rules[i]);
	for (i = 0; i < ISIS_LOCAL_KINDS; i++)
		INIT_LIST_HEAD(&origin->locals[i]);
	isis_timer_init(&origin->local_timer, isis_locals_update);
	isis_timer_init(&origin->summary_timer, isis_summaries_update);
	isis_timer_init(&origin->issue_timer, issue_due);
	isis_timer_init(&origin->limits.timer, isis_limits_due);
	isis_timer_init(&origin->retire_timer, isis_pseudonodes_due);
	isis_timer_init(&origin->area.timer, isis_area_due);
	return origin;
}

/* The pseudonodes and the Proxy LSP were withdrawn. */
void isis_origin_free(struct isis_origin *origin)
{
	struct isis_loop *loop;

	if (!origin)
		return;
	loop = &origin->router->loop;
	isis_for_each_level()
		isis_lspset_clear(&origin->own[level]);
	isis_locals_free(origin);
	isis_components_free(origin);
	isis_rules_free(origin);
	isis_timer_cancel(loop, &origin->local_timer);
	isis_timer_cancel(loop, &origin->summary_timer);
	isis_timer_cancel(loop, &origin->issue_timer);
	isis_timer_cancel(loop, &origin->limits.timer);
	isis_timer_cancel(loop, &origin->retire_timer);
	isis_timer_cancel(loop, &origin->area.timer);
	kvfree(origin);
}
