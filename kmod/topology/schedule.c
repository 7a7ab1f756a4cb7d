// SPDX-License-Identifier: GPL-2.0
/* When SPF runs. enum isis_spf_phase has the picture. */
#include "topology/internal.h"

static void mark_stale(struct isis_topo *topo, enum isis_level level)
{
	u32 i;

	for (i = 0; i < ISIS_TREES; i++)
		if (topo->trees[i].level == level &&
		    topo->trees[i].topology < isis_topo_count(topo))
			__set_bit(i, &topo->stale);
}

void isis_spf_delay_over(struct isis_timer *timer)
{
	struct isis_topo *topo = container_of(timer, struct isis_topo, timer);

	topo->phase = ISIS_SPF_DUE;
	topo->ops->wake(topo->core);
}

/* An "IGP event" of RFC 8405. */
void isis_spf_schedule(struct isis_topo *topo, enum isis_level level, enum isis_run_cause cause,
		       u64 lsp_id)
{
	struct isis_loop *loop = &topo->core->loop;
	u32 delay = isis_backoff_event(&topo->backoff, &topo->config->spf, loop->now);

	mark_stale(topo, level);
	/* Level 1 says who is inside a proxied area. */
	if (topo->proxy_id)
		mark_stale(topo, ISIS_L2);
	isis_run_note(&topo->cause, loop->now, cause, BIT(level), lsp_id);
	if (topo->phase != ISIS_SPF_IDLE)
		return;
	if (!delay) {
		isis_spf_delay_over(&topo->timer);
		return;
	}
	topo->phase = ISIS_SPF_WAITING;
	isis_timer_set(loop, &topo->timer, ktime_add_ms(topo->unread_since ?: loop->now, delay));
}

/* After new settings: every tree is computed anew, at once. */
void isis_spf_invalidate(struct isis_topo *topo)
{
	topo->phase = ISIS_SPF_INVALID;
	topo->version++;
	isis_timer_cancel(&topo->core->loop, &topo->timer);
	isis_for_each_level()
		isis_spf_schedule(topo, level, ISIS_CAUSE_CONFIGURATION, 0);
	topo->ops->wake(topo->core);
}

void isis_spf_postpone(struct isis_topo *topo, u32 ms)
{
	topo->phase = ISIS_SPF_WAITING;
	isis_timer_set_ms(&topo->core->loop, &topo->timer, ms);
}

/* Returns the start of the run's log entry. */
struct isis_run isis_spf_begin(struct isis_topo *topo)
{
	topo->phase = ISIS_SPF_RUNNING;
	topo->cause.started = topo->core->loop.now;
	topo->cause.kind = ISIS_RUN_SPF;
	return topo->cause;
}

/* Computes one tree. Returns 1 if more are stale, 0 if the run can end, or -ENOMEM. */
int isis_spf_step(struct isis_topo *topo)
{
	if (topo->stale) {
		if (!isis_spt_compute(topo, &topo->trees[__ffs(topo->stale)]))
			return -ENOMEM;
		__clear_bit(__ffs(topo->stale), &topo->stale);
	}
	if (topo->stale)
		return 1;
	isis_for_each_level()
		if (topo->computed & BIT(level))
			isis_nodes_update_reached(topo, level);
	return 0;
}

/* @ok: the caller has taken over the new trees. */
void isis_spf_end(struct isis_topo *topo, bool ok)
{
	topo->phase = ok ? ISIS_SPF_IDLE : ISIS_SPF_INVALID;
	if (!ok)
		return;
	topo->runs++;
	topo->cause.started = 0;
	topo->computed = 0;
	topo->new_first_hops = 0;
}
