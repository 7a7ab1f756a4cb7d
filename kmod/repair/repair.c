// SPDX-License-Identifier: GPL-2.0
/* The part's life, and when the survey runs. enum isis_repair_state has the picture. */
#include "core/memory.h"
#include "repair/internal.h"

/* Between two looks at whether the FIB has the primary routes. */
#define WAIT_MS		5
/*
 * So long after an SPF, routes that it left alone keep their backups. Most come out of the
 * survey the same, and withdrawing them at once would replace every group twice for each SPF.
 */
#define STALE_MAX_MS	100

static bool is_on(const struct isis_repair *repair)
{
	return repair->config->fast_reroute != ISIS_FRR_OFF;
}

static bool is_current(const struct isis_repair *repair)
{
	const struct isis_topo *topo = repair->topo;

	return repair->version == topo->version && repair->runs == topo->runs &&
	       topo->phase == ISIS_SPF_IDLE;
}

enum isis_repair_state isis_repair_state(const struct isis_repair *repair)
{
	if (repair->state == ISIS_REPAIR_READY && !is_current(repair))
		return ISIS_REPAIR_STALE;
	return repair->state;
}

static void set_state(struct isis_repair *repair, enum isis_repair_state state)
{
	repair->state = state;
	repair->ops->changed(repair->core);
}

/* While an SPF is only waiting, the backups are as good as the routes. */
static void limit_staleness(struct isis_repair *repair)
{
	if (repair->state == ISIS_REPAIR_STALE && repair->topo->phase == ISIS_SPF_IDLE)
		isis_timer_reduce_ms(&repair->core->loop, &repair->stale_timer, STALE_MAX_MS);
}

/* A repair may be all that carries the traffic until the next SPF, so the backups stay for that. */
static bool withdraw_backups(struct isis_repair *repair)
{
	if (repair->topo->phase != ISIS_SPF_IDLE || isis_topo_has_work(repair->topo))
		return false;
	set_state(repair, ISIS_REPAIR_NONE);
	return true;
}

static void stale_too_long(struct isis_timer *timer)
{
	struct isis_repair *repair = container_of(timer, struct isis_repair, stale_timer);

	repair->overdue = repair->state == ISIS_REPAIR_READY;
	if (repair->state == ISIS_REPAIR_STALE)
		withdraw_backups(repair);
}

/* Every route has followed the last change of state. */
void isis_repair_applied(struct isis_repair *repair)
{
	repair->overdue = false;
	isis_timer_cancel(&repair->core->loop, &repair->stale_timer);
}

/* Something that the survey reads may have changed. */
void isis_repair_invalidate(struct isis_repair *repair)
{
	if (!is_on(repair))
		return;
	repair->version = repair->topo->version;
	repair->runs = repair->topo->runs;
	repair->surveying = false;
	if (repair->state == ISIS_REPAIR_READY && !(repair->overdue && withdraw_backups(repair)))
		repair->state = ISIS_REPAIR_STALE;
	isis_timer_set_ms(&repair->core->loop, &repair->step_timer, WAIT_MS);
}

/* After each step of route/ that is not in the middle of an SPF. */
void isis_repair_routes_computed(struct isis_repair *repair)
{
	bool ran = repair->runs != repair->topo->runs;

	if (ran || repair->version != repair->topo->version)
		isis_repair_invalidate(repair);
	if (ran)
		limit_staleness(repair);
}

/* @lsp is about to have the TLVs @new. SIDs change with no SPF. */
void isis_repair_lsp_changing(struct isis_repair *repair, const struct isis_lsp *lsp,
			      struct isis_cursor new)
{
	if (repair->config->fast_reroute == ISIS_FRR_TI_LFA &&
	    isis_segments_digest(isis_lsp_tlvs(lsp)) != isis_segments_digest(new))
		isis_repair_invalidate(repair);
}

static bool lsps_unread(const struct isis_topo *topo)
{
	return isis_lsdb_first_changed(topo->lsdb[ISIS_L1]) ||
	       isis_lsdb_first_changed(topo->lsdb[ISIS_L2]);
}

static bool may_begin(const struct isis_repair *repair)
{
	return !isis_fib_busy(repair->fib) && !isis_topo_has_work(repair->topo) &&
	       !lsps_unread(repair->topo);
}

static void step_due(struct isis_timer *timer)
{
	struct isis_repair *repair = container_of(timer, struct isis_repair, step_timer);
	struct isis_loop *loop = &repair->core->loop;
	int more;

	/* The end of the SPF starts it again. */
	if (repair->topo->phase != ISIS_SPF_IDLE)
		return;
	limit_staleness(repair);
	if (!is_current(repair) || (!repair->surveying && !may_begin(repair))) {
		isis_repair_invalidate(repair);
		return;
	}
	if (!repair->surveying)
		isis_survey_reset(repair);
	repair->surveying = true;
	do
		more = isis_survey_step(repair);
	while (more > 0 && !isis_step_over(loop));

	if (more > 0)
		isis_timer_soon(loop, timer);
	else if (more < 0)
		isis_retry(repair->core, timer);
	else
		set_state(repair, ISIS_REPAIR_READY);
}

bool isis_repair_busy(const struct isis_repair *repair)
{
	return isis_timer_pending(&repair->step_timer) || isis_timer_pending(&repair->delay.timer);
}

void isis_repair_reconfigure(struct isis_repair *repair, const struct isis_repair_config *old)
{
	const struct isis_repair_config *new = repair->config;
	bool was_on = old->fast_reroute != ISIS_FRR_OFF;

	repair->topo->watch_links = is_on(repair) && new->microloop_delay;
	if (!memcmp(new, old, sizeof(*old)))
		return;
	isis_delay_end(repair);
	isis_repair_invalidate(repair);
	if (is_on(repair) == was_on)
		return;

	/* Every route moves to a group of the other type. */
	isis_spf_invalidate(repair->topo);
	if (is_on(repair))
		return;
	isis_timer_cancel(&repair->core->loop, &repair->step_timer);
	isis_survey_reset(repair);
	isis_tree_clear(&repair->scratch);
	set_state(repair, ISIS_REPAIR_NONE);
}

struct isis_repair *isis_repair_new(const struct isis_repair_config *config, struct isis_topo *topo,
				    const struct isis_repair_ops *ops)
{
	struct isis_repair *repair = kzalloc(sizeof(*repair), ISIS_GFP);

	if (!repair)
		return NULL;
	repair->core = topo->core;
	repair->config = config;
	repair->topo = topo;
	repair->fib = topo->circuits->fib;
	repair->ops = ops;
	INIT_LIST_HEAD(&repair->blocks);
	isis_timer_init(&repair->step_timer, step_due);
	isis_timer_init(&repair->stale_timer, stale_too_long);
	isis_timer_init(&repair->delay.timer, isis_delay_over);
	return repair;
}

void isis_repair_free(struct isis_repair *repair)
{
	if (!repair)
		return;
	isis_survey_reset(repair);
	isis_tree_clear(&repair->scratch);
	kfree(repair);
}
