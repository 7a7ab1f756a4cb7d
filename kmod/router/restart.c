// SPDX-License-Identifier: GPL-2.0
#include "router/router.h"
#include "te/interas.h"

#define POLL_MS			25
/* Nothing acknowledges a long holding time, so it is sent several times. */
#define ANNOUNCEMENTS		3
#define ANNOUNCE_GAP_MS		50
#define ANNOUNCE_MAX_MS		3000
/* RFC 8706 3.1 */
#define T1_MS			3000
#define T2_MS			60000
/* Between the end of the wait for our neighbours and the expiry of an LSP of ours. */
#define LIFETIME_MARGIN_S	3
/* In a network that keeps changing, a phase ends at the first pause after this. */
#define SETTLE_MS		5000
#define SETTLE_MAX_MS		120000

static s64 phase_ms(const struct isis_router *router)
{
	return ktime_ms_delta(router->core.loop.now, router->restarter.entered);
}

static void enter(struct isis_router *router, enum isis_restart_phase phase)
{
	router->core.status.restart = phase;
	router->restarter.entered = router->core.loop.now;
	router->restarter.polls = 0;
}

/* Returns the time until the next look. */
static u32 go_on_announcing(struct isis_router *router)
{
	struct isis_restarter *restarter = &router->restarter;
	bool repeat = ++restarter->polls < ANNOUNCEMENTS;
	bool known = isis_circuits_announce(router->circuits, repeat);

	restarter->ready = phase_ms(router) > ANNOUNCE_MAX_MS ||
			   (!repeat && known && isis_bfd_pause_is_agreed(&router->circuits->bfd) &&
			    !isis_origin_busy(router->origin) && !isis_fib_busy(router->fib));
	return restarter->ready ? router->core.status.planned_s * MSEC_PER_SEC / 2 :
				  ANNOUNCE_GAP_MS;
}

/* Returns how many seconds the neighbours have left to wait. */
u32 isis_restart_announce(struct isis_router *router, u32 hold_s)
{
	struct isis_status *status = &router->core.status;

	if (status->restart == ISIS_RESTART_NONE) {
		enter(router, ISIS_RESTART_ANNOUNCED);
		router->restarter.ready = false;
		status->planned_s = min(hold_s, router->config.lspset.lsp_lifetime * 3 / 4) ?: 1;
		isis_origin_outlast(router->origin, status->planned_s + T2_MS / MSEC_PER_SEC);
		isis_bfd_plan_pause(&router->circuits->bfd, status->planned_s);
		isis_circuits_announce(router->circuits, true);
		isis_timer_set_ms(&router->core.loop, &router->restarter.timer, ANNOUNCE_GAP_MS);
	}
	return max_t(s64, status->planned_s - div_s64(phase_ms(router), MSEC_PER_SEC), 0);
}

void isis_restart_abort(struct isis_router *router)
{
	enter(router, ISIS_RESTART_NONE);
	isis_timer_cancel(&router->core.loop, &router->restarter.timer);
	isis_bfd_plan_pause(&router->circuits->bfd, 0);
	isis_circuits_announce(router->circuits, false);
}

static void set_labels(const struct isis_router *router, struct isis_footprint *footprint)
{
	if (!router->config.sr.on)
		return;
	footprint->labels[0] = router->config.sr.srgb;
	footprint->labels[1] = router->config.sr.srlb;
}

void isis_restart_footprint(const struct isis_router *router, struct isis_footprint *footprint)
{
	isis_fib_footprint(router->fib, footprint);
	set_labels(router, footprint);
}

void isis_restart_resume(struct isis_router *router)
{
	const struct isis_fib_config *config = &router->config.fib;
	struct isis_footprint guess = { config->table, config->route_metric,
					config->route_protocol };
	struct isis_restarter *restarter = &router->restarter;
	struct isis_loop *loop = &router->core.loop;

	set_labels(router, &guess);
	isis_takeover_expect(router->fib, &guess);
	enter(router, ISIS_RESTART_SYNCING);
	restarter->sync_until = ktime_add_ms(loop->now, T2_MS);
	restarter->repeat_at = ktime_add_ms(loop->now, T1_MS);
	isis_circuits_resume(router->circuits);
	isis_interas_renumber(router->te);
	isis_proxy_elect_soon(router->proxy);
	isis_timer_set_ms(loop, &restarter->timer, POLL_MS);
}

static bool own_lsp_runs_out(const struct isis_lsdb *db, u64 system_id)
{
	const struct isis_lsp *lsp;

	for (lsp = isis_lsdb_seek(db, system_id); lsp && isis_id_system(lsp->id) == system_id;
	     lsp = isis_lsp_next(lsp))
		if (!lsp->purged && isis_lsp_entry(lsp).lifetime <= LIFETIME_MARGIN_S)
			return true;
	return false;
}

/* RFC 8706 3.4 */
static bool sync_is_over(struct isis_router *router)
{
	struct isis_restarter *restarter = &router->restarter;
	ktime_t now = router->core.loop.now;
	bool synced, overdue = !ktime_before(now, restarter->sync_until);

	synced = isis_circuits_resync(router->circuits, phase_ms(router), restarter->has_database);
	isis_for_each_level() {
		synced &= !isis_lsdb_lacks_any(router->lsdb[level]);
		overdue |= own_lsp_runs_out(router->lsdb[level], router->config.core.system_id);
	}
	if (!ktime_before(now, restarter->repeat_at)) {
		restarter->repeat_at = ktime_add_ms(now, T1_MS);
		isis_circuits_repeat_requests(router->circuits);
	}
	if (overdue && !synced)
		isis_log(&router->core, "restart: going on without the neighbors' whole database");
	return synced || overdue;
}

/* Two polls in a row, since a work item may be about to pass something on. */
static bool has_settled(struct isis_router *router)
{
	enum isis_restart_phase phase = router->core.status.restart;
	bool caught_up = !isis_rib_is_behind(router->rib) && !isis_fib_scanning(router->fib) &&
			!(phase >= ISIS_RESTART_ELECTING && isis_proxy_busy(router->proxy));
	bool idle = caught_up && !isis_rib_busy(router->rib) && !isis_sr_busy(router->sr) &&
		    !isis_policy_busy(router->policy) && !isis_circuits_busy(router->circuits) &&
		    !isis_repair_busy(router->repair) &&
		    !(phase == ISIS_RESTART_ISSUING && isis_origin_busy(router->origin));

	if (isis_fib_busy(router->fib) && phase == ISIS_RESTART_ADOPTING)
		return phase_ms(router) > SETTLE_MAX_MS;
	router->restarter.polls = idle ? router->restarter.polls + 1 : 0;
	return router->restarter.polls > 1 ||
	       phase_ms(router) > (caught_up ? SETTLE_MS : SETTLE_MAX_MS);
}

static void begin_next_phase(struct isis_router *router)
{
	enum isis_restart_phase phase = router->core.status.restart;

	if (phase == ISIS_RESTART_ISSUING && !isis_origin_purge_leftovers(router->origin))
		return;
	enter(router, phase == ISIS_RESTART_ISSUING ? ISIS_RESTART_NONE : phase + 1);
	switch (router->core.status.restart) {
	case ISIS_RESTART_COMPUTING:
		isis_circuits_end_resync(router->circuits);
		isis_for_each_level()
			isis_lsdb_forget_missing(router->lsdb[level]);
		isis_spf_invalidate(router->topo);
		break;
	case ISIS_RESTART_ELECTING:
		isis_proxy_elect_soon(router->proxy);
		break;
	case ISIS_RESTART_ADOPTING:
		isis_takeover_begin(router->fib);
		break;
	case ISIS_RESTART_ISSUING:
		isis_origin_refresh(router->origin);
		break;
	default:
		isis_log(&router->core, "restart: resumed with %u routes in the FIB",
			 isis_fib_route_count(router->fib));
		isis_takeover_end(router->fib);
	}
}

static void restart_due(struct isis_timer *timer)
{
	struct isis_router *router = container_of(timer, struct isis_router, restarter.timer);
	enum isis_restart_phase phase = router->core.status.restart;
	struct isis_loop *loop = &router->core.loop;

	if (phase == ISIS_RESTART_ANNOUNCED && router->restarter.ready) {
		isis_log(&router->core, "restart: it was announced, but did not come");
		isis_restart_abort(router);
	} else if (phase == ISIS_RESTART_ANNOUNCED) {
		isis_timer_set_ms(loop, timer, go_on_announcing(router));
	} else if (phase >= ISIS_RESTART_SYNCING) {
		if (phase == ISIS_RESTART_SYNCING ? sync_is_over(router) : has_settled(router))
			begin_next_phase(router);
		if (router->core.status.restart)
			isis_timer_set_ms(loop, timer, POLL_MS);
	}
}

/* Before the router starts. */
void isis_restart_init(struct isis_router *router, bool resume)
{
	isis_timer_init(&router->restarter.timer, restart_due);
	if (!resume)
		return;
	router->core.status.restart = ISIS_RESTART_LOADING;
	isis_takeover_await(router->fib);
}
