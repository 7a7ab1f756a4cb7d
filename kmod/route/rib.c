// SPDX-License-Identifier: GPL-2.0
/*
 * When what is computed. Each step reads changed LSPs, runs SPF if its delay
 * is over, and selects stale routes. A change in prefixes alone waits for no
 * back-off, since it needs no SPF.
 */
#include <linux/mm.h>

#include "core/memory.h"
#include "origin/origin.h"
#include "route/internal.h"

#define LSPS_PER_STEP		64
#define LSPS_PER_SHORT_STEP	4
#define EDGES_PER_STEP		8192
#define ROUTES_PER_STEP		2048
#define FLOOD_SHARE		7
#define REST_POLL_MS		5
#define LIMIT_RETRY_MS		5000

/* The first cause of a run is the one that its log entry names. */
static void run_note(struct isis_run *run, ktime_t now, enum isis_run_cause cause, u32 levels,
		     u64 lsp_id)
{
	if (!run->started)
		*run = (struct isis_run){ now, ISIS_RUN_PREFIX, cause, lsp_id };
	run->levels |= levels;
}

void isis_rib_note(struct isis_rib *rib, enum isis_run_cause cause, u32 levels, u64 lsp_id)
{
	run_note(&rib->run, rib->router->loop.now, cause, levels, lsp_id);
}

static void run_finish(struct isis_rib *rib)
{
	if (rib->run.kind == ISIS_RUN_SPF || rib->run.routes_changed) {
		isis_count(rib->router, rib->run.kind == ISIS_RUN_SPF ? ISIS_COUNTER_SPF_RUNS :
									 ISIS_COUNTER_PREFIX_RUNS);
		rib->log[rib->runs_logged++ % ISIS_RUN_LOG_LEN] = rib->run;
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

/* An "IGP event" of RFC 8405. */
void isis_rib_topology_changed(struct isis_rib *rib, enum isis_level level,
			       enum isis_run_cause cause, u64 lsp_id)
{
	struct isis_loop *loop = &rib->router->loop;
	u32 delay = isis_backoff_event(&rib->backoff, &rib->router->config.spf, loop->now);

	rib->level[level].spf_needed = true;
	/* Level 1 says who is inside a proxied area. */
	rib->level[ISIS_L2].spf_needed |= !!rib->router->proxy.system_id;
	run_note(&rib->spf_cause, loop->now, cause, BIT(level), lsp_id);
	if (rib->spf_due || isis_timer_pending(&rib->spf_timer))
		return;
	if (delay) {
		/* If reading LSPs was put off for flooding, the delay runs from then. */
		isis_timer_set(loop, &rib->spf_timer,
			       ktime_add_ms(rib->put_off_since ?: loop->now, delay));
	} else {
		rib->spf_due = true;
		isis_timer_soon(loop, &rib->step_timer);
	}
}

void isis_rib_lsps_changed(struct isis_rib *rib)
{
	isis_timer_soon(&rib->router->loop, &rib->step_timer);
}

void isis_rib_adjacencies_changed(struct isis_rib *rib)
{
	rib->adjacencies_changed = true;
	isis_timer_soon(&rib->router->loop, &rib->step_timer);
}

static bool read_adjacencies(struct isis_rib *rib)
{
	int differ;

	isis_for_each_level() {
		differ = isis_first_hops_differ(rib, level);
		if (differ < 0)
			return false;
		if (differ)
			isis_rib_topology_changed(rib, level, ISIS_CAUSE_ADJACENCY, 0);
	}
	rib->adjacencies_changed = false;
	return true;
}

/* A route outlives its last advertisement until it is selected anew, and no limit counts it. */
static bool too_many_stale(const struct isis_rib *rib)
{
	return rib->stale_count > ROUTES_PER_STEP &&
	       (rib->stale_count > rib->router->config.max_routes || isis_memory_is_short());
}

/* The FIB writer needs the lock between its batches, and is what convergence waits for. */
static u32 lsps_per_step(const struct isis_rib *rib)
{
	return isis_fib_writing(rib->router->fib) && !rib->spf_due ? LSPS_PER_SHORT_STEP :
								     LSPS_PER_STEP;
}

static bool read_changes(struct isis_rib *rib)
{
	u32 budget = lsps_per_step(rib), count;
	struct isis_node *node;
	struct isis_lsp *lsp;

	if (rib->adjacencies_changed && !read_adjacencies(rib))
		return false;
	isis_for_each_level() {
		for (count = 0; count < budget; count++) {
			lsp = isis_lsdb_first_changed(rib->router->lsdb[level]);
			if (!lsp || too_many_stale(rib))
				break;
			if (!isis_node_read_lsp(rib, lsp))
				return false;
			isis_lsp_mark_read(lsp);
		}
	}
	rib->edges_read = 0;
	while (rib->edges_read < EDGES_PER_STEP &&
	       (node = list_first_entry_or_null(&rib->relink, struct isis_node, relink)))
		if (!isis_node_relink(rib, node))
			return false;
	return true;
}

static bool compute_paths(struct isis_rib *rib)
{
	/* Prefixes read in this step are part of the run; what earlier steps began is not. */
	if (rib->run.duration_us)
		run_finish(rib);
	rib->spf_cause.started = rib->router->loop.now;
	rib->spf_cause.kind = ISIS_RUN_SPF;
	rib->run = rib->spf_cause;

	rib->paths_broken = true;
	isis_for_each_level() {
		if (rib->level[level].spf_needed && !isis_paths_compute(rib, level))
			return false;
		rib->level[level].spf_needed = false;
	}
	isis_paths_update_attached(rib);
	rib->spf_cause.started = 0;
	rib->spf_due = false;
	rib->paths_broken = false;
	rib->sweep_left = rib->stale_count;
	return true;
}

/*
 * A sweep of several steps keeps the FIB writer waiting. It then has as long to
 * itself, or else a router that keeps flapping would keep the FIB from changing.
 */
static bool may_compute(struct isis_rib *rib)
{
	struct isis_loop *loop = &rib->router->loop;

	if (rib->paths_broken)
		return true;
	if (!rib->spf_due || rib->sweep_left)
		return false;
	if (!ktime_before(loop->now, rib->rest_until) || !isis_fib_busy(rib->router->fib))
		return true;
	rib->spf_due = false;
	isis_timer_set_ms(loop, &rib->spf_timer, REST_POLL_MS);
	return false;
}

static bool work_left(const struct isis_rib *rib)
{
	return rib->stale || rib->spf_due || rib->adjacencies_changed ||
	       !list_empty(&rib->relink) || isis_lsdb_first_changed(rib->router->lsdb[ISIS_L1]) ||
	       isis_lsdb_first_changed(rib->router->lsdb[ISIS_L2]);
}

static void rib_step(struct isis_rib *rib)
{
	struct isis_timer *timer = &rib->step_timer;
	struct isis_router *router = rib->router;
	bool sweeping = rib->sweep_left, ok = read_changes(rib), compute = may_compute(rib);

	/* The FIB is to see all that one SPF moved at once, or it cannot move groups whole. */
	isis_fib_hold(router->fib, true);
	if (compute && !compute_paths(rib))
		ok = false;
	else
		ok &= isis_routes_select_stale(rib, ROUTES_PER_STEP);
	isis_fib_hold(router->fib, ok && rib->sweep_left);
	if (sweeping && !rib->sweep_left)
		rib->rest_until = ktime_add_us(router->loop.now, rib->run.duration_us);
	isis_rib_segments_changed(rib);
	if (router->config.proxy)
		isis_origin_refresh(router->origin);

	rib->run.duration_us += max_t(s64, ktime_us_delta(ktime_get(), router->loop.now), 1);
	if (!rib->stale)
		run_finish(rib);

	isis_timer_cancel(&router->loop, timer);
	if (!ok)
		isis_retry(router, timer);
	else if (work_left(rib))
		isis_timer_soon(&router->loop, timer);
}

/*
 * The rest of the network waits for what we flood. So while frames queue up,
 * they have FLOOD_SHARE times as long as the last step took.
 */
static void step_due(struct isis_timer *timer)
{
	struct isis_rib *rib = container_of(timer, struct isis_rib, step_timer);
	struct isis_loop *loop = &rib->router->loop;
	ktime_t end;

	if (loop->backlog && ktime_before(loop->now, rib->flood_until)) {
		rib->put_off_since = rib->put_off_since ?: loop->now;
		isis_timer_soon(loop, timer);
		return;
	}
	rib_step(rib);
	rib->put_off_since = 0;
	end = ktime_get();
	rib->flood_until = ktime_add(end, FLOOD_SHARE * ktime_sub(end, loop->now));
}

static void spf_delay_over(struct isis_timer *timer)
{
	struct isis_rib *rib = container_of(timer, struct isis_rib, spf_timer);

	rib->spf_due = true;
	step_due(&rib->step_timer);
}

/* Some prefixes were left out. They are tried again until all fit. */
void isis_rib_over_limit(struct isis_rib *rib)
{
	isis_router_over_limit(rib->router,
			       isis_memory_is_short() ? ISIS_MEMORY_LIMIT : "max-routes");
	isis_timer_reduce_ms(&rib->router->loop, &rib->limit_timer, LIMIT_RETRY_MS);
}

static void reread_cut_short(struct isis_timer *timer)
{
	struct isis_rib *rib = container_of(timer, struct isis_rib, limit_timer);
	const struct isis_fragment *fragment;
	const struct isis_node *node;
	struct isis_lsp *lsp;

	isis_for_each_level() {
		for (node = isis_node_first(rib, level); node; node = isis_node_next(node)) {
			for (fragment = node->fragments; fragment; fragment = fragment->next) {
				if (!fragment->cut_short)
					continue;
				lsp = isis_lsdb_find(rib->router->lsdb[level],
						     node->id | fragment->number);
				if (lsp)
					isis_lsp_mark_changed(lsp);
			}
		}
	}
}

static void reread_node(struct isis_lsdb *db, u64 id)
{
	struct isis_lsp *lsp;

	for (lsp = isis_lsdb_first_fragment(db, id); lsp; lsp = isis_lsp_next_fragment(lsp))
		isis_lsp_mark_changed(lsp);
}

void isis_rib_proxy_changed(struct isis_rib *rib, u64 old_id)
{
	reread_node(rib->router->lsdb[ISIS_L2], old_id);
	reread_node(rib->router->lsdb[ISIS_L2], rib->router->proxy.system_id);
	isis_rib_topology_changed(rib, ISIS_L2, ISIS_CAUSE_CONFIGURATION, 0);
}

static bool reads_differently(const struct isis_config *new, const struct isis_config *old)
{
	return new->system_id != old->system_id || new->multi_topology != old->multi_topology ||
	       memcmp(&new->areas, &old->areas, sizeof(new->areas));
}

static void reread_lsps(struct isis_lsdb *db)
{
	struct isis_lsp *lsp;

	for (lsp = isis_lsdb_seek(db, 0); lsp; lsp = isis_lsp_next(lsp))
		isis_lsp_mark_changed(lsp);
}

void isis_rib_reconfigure(struct isis_rib *rib, const struct isis_config *old)
{
	const struct isis_config *new = &rib->router->config;
	bool reread = reads_differently(new, old);

	isis_rib_segments_changed(rib);
	if (new->inline_nexthops != old->inline_nexthops || new->use_attached != old->use_attached)
		isis_rib_reselect_all(rib, rib->leaked_levels);
	if (!reread && new->levels == old->levels && new->metric_style == old->metric_style &&
	    new->max_paths == old->max_paths && new->attached == old->attached)
		return;
	isis_for_each_level() {
		if (reread)
			reread_lsps(rib->router->lsdb[level]);
		if (new->multi_topology != old->multi_topology)
			isis_spf_forget(&rib->level[level].graph[ISIS_TOPOLOGY_IPV6]);
		isis_rib_topology_changed(rib, level, ISIS_CAUSE_CONFIGURATION, 0);
	}
	/* Until that SPF, the nodes' results do not go with the graphs that the settings name. */
	isis_timer_cancel(&rib->router->loop, &rib->spf_timer);
	rib->spf_due = true;
	rib->paths_broken = true;
	isis_timer_soon(&rib->router->loop, &rib->step_timer);
}

bool isis_rib_attached(const struct isis_rib *rib, enum isis_topology topology)
{
	return rib->attached & BIT(topology);
}

bool isis_rib_selecting(const struct isis_rib *rib)
{
	return rib->stale;
}

bool isis_rib_busy(const struct isis_rib *rib)
{
	return work_left(rib) || isis_timer_pending(&rib->spf_timer) ||
	       isis_timer_pending(&rib->segment_timer) || isis_timer_pending(&rib->linger_timer) ||
	       isis_timer_pending(&rib->cut_off_timer) || isis_timer_pending(&rib->stranded_timer);
}

enum isis_spf_state isis_rib_spf_state(const struct isis_rib *rib)
{
	return isis_backoff_state(&rib->backoff, rib->router->loop.now);
}

struct isis_rib *isis_rib_new(struct isis_router *router)
{
	struct isis_rib *rib = kvzalloc(sizeof(*rib), ISIS_GFP);

	if (!rib)
		return NULL;
	rib->router = router;
	rib->stale_tail = &rib->stale;
	rib->run.kind = ISIS_RUN_PREFIX;
	INIT_LIST_HEAD(&rib->relink);
	INIT_LIST_HEAD(&rib->lingering);
	isis_timer_init(&rib->linger_timer, isis_fragments_expire);
	isis_timer_init(&rib->cut_off_timer, isis_paths_release_cut_off);
	isis_timer_init(&rib->stranded_timer, isis_routes_mark_stranded);
	isis_timer_init(&rib->step_timer, step_due);
	isis_timer_init(&rib->spf_timer, spf_delay_over);
	isis_timer_init(&rib->limit_timer, reread_cut_short);
	isis_timer_init(&rib->segment_timer, isis_segments_update);
	isis_for_each_level() {
		xa_init_flags(&rib->level[level].vertices, XA_FLAGS_ALLOC);
		INIT_LIST_HEAD(&rib->level[level].scoped);
	}
	return rib;
}

/* Our own advertisements are gone by now. */
void isis_rib_free(struct isis_rib *rib)
{
	int topology;

	if (!rib)
		return;
	isis_for_each_level() {
		struct isis_rib_level *rib_level = &rib->level[level];

		isis_nodes_free(rib, level);
		for (topology = 0; topology < ISIS_TOPOLOGIES; topology++)
			isis_graph_destroy(&rib_level->graph[topology]);
		xa_destroy(&rib_level->vertices);
		kvfree(rib_level->first_hops);
		bitmap_free(rib_level->merged_hops);
	}
	isis_routes_free(rib);
	isis_timer_cancel(&rib->router->loop, &rib->step_timer);
	isis_timer_cancel(&rib->router->loop, &rib->spf_timer);
	isis_timer_cancel(&rib->router->loop, &rib->segment_timer);
	isis_timer_cancel(&rib->router->loop, &rib->limit_timer);
	isis_timer_cancel(&rib->router->loop, &rib->linger_timer);
	isis_timer_cancel(&rib->router->loop, &rib->cut_off_timer);
	isis_timer_cancel(&rib->router->loop, &rib->stranded_timer);
	kvfree(rib->segments);
	kvfree(rib);
}
