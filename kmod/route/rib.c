// SPDX-License-Identifier: GPL-2.0
/*
 * When what is computed. Each step reads changed LSPs, computes one tree if SPF
 * is due, and selects stale routes once all trees are current. A change in
 * prefixes alone waits for no back-off, since it needs no SPF.
 */
#include <linux/mm.h>

#include "core/memory.h"
#include "route/internal.h"

#define LSPS_PER_STEP		64
#define LSPS_PER_SHORT_STEP	4
#define STALE_ALWAYS_ALLOWED	2048
#define FLOOD_SHARE		7
#define REST_POLL_MS		5

void isis_rib_note(struct isis_rib *rib, enum isis_run_cause cause, u32 levels, u64 lsp_id)
{
	isis_run_note(&rib->run, rib->core->loop.now, cause, levels, lsp_id);
}

static void run_finish(struct isis_rib *rib)
{
	if (rib->run.kind == ISIS_RUN_SPF || rib->run.routes_changed) {
		isis_count(rib->core, rib->run.kind == ISIS_RUN_SPF ? ISIS_COUNTER_SPF_RUNS :
									 ISIS_COUNTER_PREFIX_RUNS);
		rib->log[rib->runs_logged++ % ISIS_RUN_LOG_LEN] = rib->run;
		rib->ops->ran(rib->core, &rib->run);
	}
	rib->run = (struct isis_run){ .kind = ISIS_RUN_PREFIX };
}

/* The oldest has index 0. NULL past the latest. */
const struct isis_run *isis_rib_run(const struct isis_rib *rib, u32 index)
{
	u32 count = min_t(u32, rib->runs_logged, ISIS_RUN_LOG_LEN);

	return index < count ? &rib->log[(rib->runs_logged - count + index) % ISIS_RUN_LOG_LEN] :
			       NULL;
}

void isis_rib_wake(struct isis_rib *rib)
{
	isis_timer_soon(&rib->core->loop, &rib->step_timer);
}

/* A route outlives its last advertisement until it is selected anew, and no limit counts it. */
static bool too_many_stale(const struct isis_rib *rib)
{
	return rib->stale.count > STALE_ALWAYS_ALLOWED &&
	       (rib->stale.count > rib->config->max_routes || isis_memory_is_short());
}

/* The FIB writer needs the lock between its batches, and is what convergence waits for. */
static u32 lsps_per_step(const struct isis_rib *rib)
{
	return isis_fib_writing(rib->fib) && !isis_spf_is_due(rib->topo) ? LSPS_PER_SHORT_STEP :
									   LSPS_PER_STEP;
}

static bool read_changes(struct isis_rib *rib)
{
	u32 budget = lsps_per_step(rib), count;
	struct isis_lsp *lsp;

	if (!isis_topo_read_adjacencies(rib->topo))
		return false;
	isis_for_each_level() {
		for (count = 0; count < budget; count++) {
			lsp = isis_lsdb_first_changed(rib->lsdb[level]);
			if (!lsp || too_many_stale(rib))
				break;
			if (!isis_rib_read_lsp(rib, lsp))
				return false;
			isis_lsp_mark_read(lsp);
			if (count && isis_step_over(&rib->core->loop))
				break;
		}
	}
	return isis_topo_read_links(rib->topo);
}

static bool spf_running(const struct isis_rib *rib)
{
	return rib->topo->phase == ISIS_SPF_RUNNING;
}

static bool compute_paths(struct isis_rib *rib)
{
	bool ok;
	int more;

	if (!spf_running(rib)) {
		/* What this step has read is part of the run; what earlier ones began is not. */
		if (rib->run.duration_us)
			run_finish(rib);
		rib->run = isis_spf_begin(rib->topo);
	}
	more = isis_spf_step(rib->topo);
	if (more > 0)
		return true;
	ok = !more && isis_paths_update(rib);
	isis_spf_end(rib->topo, ok);
	if (ok)
		rib->sweep_left = rib->stale.count;
	return ok;
}

/*
 * A sweep of several steps keeps the FIB writer waiting. It then has as long to
 * itself, or else a router that keeps flapping would keep the FIB from changing.
 */
static bool may_compute(struct isis_rib *rib)
{
	if (rib->topo->phase != ISIS_SPF_DUE)
		return isis_spf_is_due(rib->topo);
	if (rib->sweep_left)
		return false;
	if (!ktime_before(rib->core->loop.now, rib->rest_until) || !isis_fib_busy(rib->fib))
		return true;
	isis_spf_postpone(rib->topo, REST_POLL_MS);
	return false;
}

static bool work_left(const struct isis_rib *rib)
{
	return rib->stale.count || isis_topo_has_work(rib->topo) ||
	       isis_lsdb_first_changed(rib->lsdb[ISIS_L1]) ||
	       isis_lsdb_first_changed(rib->lsdb[ISIS_L2]);
}

/* Nothing is read between the trees of one run, so that changes cannot keep it from ending. */
static void rib_step(struct isis_rib *rib)
{
	bool sweeping = rib->sweep_left, ok = spf_running(rib) || read_changes(rib);
	struct isis_timer *timer = &rib->step_timer;
	struct isis_core *core = rib->core;
	bool compute = may_compute(rib);

	/* The FIB is to see all that one SPF moved at once, or it cannot move groups whole. */
	isis_fib_hold(rib->fib, true);
	if (compute && !compute_paths(rib))
		ok = false;
	else if (!spf_running(rib))
		ok &= isis_routes_select_stale(rib);
	isis_fib_hold(rib->fib, ok && rib->sweep_left);
	if (sweeping && !rib->sweep_left)
		rib->rest_until = ktime_add_us(core->loop.now, rib->run.duration_us);
	if (!spf_running(rib))
		rib->ops->computed(core);

	rib->run.duration_us += max_t(s64, ktime_us_delta(ktime_get(), core->loop.now), 1);
	if (!rib->stale.count && !spf_running(rib))
		run_finish(rib);

	isis_timer_cancel(&core->loop, timer);
	if (!ok)
		isis_retry(core, timer);
	if (ok ? work_left(rib) : spf_running(rib))
		isis_timer_soon(&core->loop, timer);
}

/*
 * The rest of the network waits for what we flood. So while a flood passes,
 * it has FLOOD_SHARE times as long as the last step took.
 */
static void step_due(struct isis_timer *timer)
{
	struct isis_rib *rib = container_of(timer, struct isis_rib, step_timer);
	struct isis_loop *loop = &rib->core->loop;
	ktime_t end = min(rib->flood_until, loop->flooding_until);

	if (ktime_before(loop->now, loop->backlog ? rib->flood_until : end)) {
		rib->topo->unread_since = rib->topo->unread_since ?: loop->now;
		isis_timer_set(loop, timer, max(end, loop->now));
		return;
	}
	rib_step(rib);
	rib->topo->unread_since = 0;
	end = ktime_get();
	rib->flood_until = ktime_add(end, FLOOD_SHARE * ktime_sub(end, loop->now));
}

void isis_rib_reconfigure(struct isis_rib *rib, const struct isis_rib_config *old)
{
	const struct isis_rib_config *new = rib->config;

	if (new->inline_nexthops != old->inline_nexthops ||
	    new->use_attached != old->use_attached || new->max_paths != old->max_paths)
		isis_rib_reselect_all(rib);
	if (new->max_paths != old->max_paths || new->attached != old->attached)
		isis_spf_invalidate(rib->topo);
}

bool isis_rib_attached(const struct isis_rib *rib, enum isis_topology topology)
{
	return rib->attached & BIT(topology);
}

u32 isis_rib_max_paths(const struct isis_rib *rib)
{
	return rib->config->max_paths;
}

bool isis_rib_selecting(const struct isis_rib *rib)
{
	return rib->stale.count || (rib->leaked_levels && !list_empty(&rib->reports.advertisers));
}

/* Some LSP, adjacency or setting is yet to have any effect on the routes. */
bool isis_rib_is_behind(const struct isis_rib *rib)
{
	return work_left(rib) || isis_spf_is_due(rib->topo);
}

bool isis_rib_busy(const struct isis_rib *rib)
{
	return work_left(rib) || rib->topo->phase != ISIS_SPF_IDLE ||
	       isis_timer_pending(&rib->linger_timer) || isis_timer_pending(&rib->cut_off_timer) ||
	       isis_timer_pending(&rib->stranded_timer) || rib->resting.count ||
	       isis_timer_pending(&rib->reports.timer) || isis_timer_pending(&rib->protector.timer);
}

struct isis_rib *isis_rib_new(const struct isis_rib_config *config, struct isis_topo *topo,
			      struct isis_repair *repair, struct isis_fib *fib,
			      const struct isis_rib_ops *ops)
{
	struct isis_rib *rib = kvzalloc(sizeof(*rib), ISIS_GFP);

	if (!rib)
		return NULL;
	rib->core = topo->core;
	rib->config = config;
	rib->lsdb = topo->lsdb;
	rib->topo = topo;
	rib->repair = repair;
	rib->fib = fib;
	rib->ops = ops;
	rib->run.kind = ISIS_RUN_PREFIX;
	INIT_LIST_HEAD(&rib->lingering);
	isis_timer_init(&rib->linger_timer, isis_fragments_expire);
	isis_timer_init(&rib->cut_off_timer, isis_paths_release_cut_off);
	isis_timer_init(&rib->stranded_timer, isis_routes_mark_stranded);
	isis_reports_init(&rib->reports);
	isis_timer_init(&rib->crowd_timer, isis_routes_end_rest);
	isis_timer_init(&rib->protector.timer, isis_protector_due);
	isis_timer_init(&rib->step_timer, step_due);
	isis_timer_init(&rib->limit_timer, isis_rib_reread_cut_short);
	return rib;
}

/* Our own advertisements are gone by now. */
void isis_rib_free(struct isis_rib *rib)
{
	if (!rib)
		return;
	isis_for_each_level()
		isis_advertisers_free(rib, level);
	isis_routes_free(rib);
	kvfree(rib->reports.untold);
	kvfree(rib->merged_hops);
	kvfree(rib);
}
