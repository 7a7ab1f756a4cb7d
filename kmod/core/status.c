// SPDX-License-Identifier: GPL-2.0
/* Why the router sets the overload bit, and whether another router has its system ID. */
#include "core/core.h"

#define DUPLICATE_SHOWN_MS (120 * MSEC_PER_SEC)
/* Longer than a neighbour takes to offer a refused LSP again. */
#define OVER_LIMIT_MS 30000

/* ISO 10589 7.3.19: a router that lacks part of the database asks not to be crossed. */
void isis_over_limit(struct isis_core *core, const char *limit)
{
	isis_count(core, ISIS_COUNTER_OVER_LIMIT);
	core->status.limit = limit;
	isis_timer_set_ms(&core->loop, &core->status.limit_timer, OVER_LIMIT_MS);
	if (core->status.over_limit)
		return;
	core->status.over_limit = true;
	isis_log(core, "%s is reached; the overload bit is set", limit);
	core->status.overload_changed(core);
}

static void within_limits(struct isis_timer *timer)
{
	struct isis_core *core = container_of(timer, struct isis_core, status.limit_timer);

	core->status.over_limit = false;
	isis_log(core, "the database is within its limits again");
	core->status.overload_changed(core);
}

static void startup_ended(struct isis_timer *timer)
{
	struct isis_core *core = container_of(timer, struct isis_core, status.startup_timer);

	core->status.phase = ISIS_PHASE_RUNNING;
	isis_log(core, "the overload on start-up has ended");
	core->status.overload_changed(core);
}

static void time_startup(struct isis_core *core)
{
	isis_timer_set(&core->loop, &core->status.startup_timer,
		       ktime_add_ms(core->status.created,
				    core->config->startup_overload * MSEC_PER_SEC));
}

void isis_status_init(struct isis_core *core, void (*overload_changed)(struct isis_core *core))
{
	core->status.overload_changed = overload_changed;
	isis_timer_init(&core->status.limit_timer, within_limits);
	isis_timer_init(&core->status.startup_timer, startup_ended);
}

void isis_status_start(struct isis_core *core)
{
	core->status.created = core->loop.now;
	if (!core->config->startup_overload)
		return;
	core->status.phase = ISIS_PHASE_STARTING;
	time_startup(core);
}

/* A restart is no start-up, but one that was under way goes on. */
void isis_status_restore(struct isis_core *core, u32 uptime_s, bool starting)
{
	core->status.created = ktime_sub(core->loop.now, ktime_set(uptime_s, 0));
	if (core->status.phase != ISIS_PHASE_STARTING)
		return;
	if (starting) {
		time_startup(core);
		return;
	}
	isis_timer_cancel(&core->loop, &core->status.startup_timer);
	core->status.phase = ISIS_PHASE_RUNNING;
	core->status.overload_changed(core);
}

/* A new setting moves the end of a start-up, but begins none. */
void isis_status_reconfigure(struct isis_core *core, const struct isis_core_config *old)
{
	if (core->config->system_id != old->system_id)
		core->status.duplicate_until = 0;
	if (core->status.phase == ISIS_PHASE_STARTING)
		time_startup(core);
}

void isis_saw_duplicate(struct isis_core *core)
{
	if (!(isis_status_flags(core) & ISIS_ROUTER_F_DUPLICATE_ID))
		isis_log(core, "duplicate system ID: another router uses ours");
	core->status.duplicate_until = ktime_add_ms(core->loop.now, DUPLICATE_SHOWN_MS);
}

/* Returns enum isis_router_flag. */
u32 isis_status_flags(const struct isis_core *core)
{
	u32 flags = 0;

	if (ktime_before(core->loop.now, core->status.duplicate_until))
		flags |= ISIS_ROUTER_F_DUPLICATE_ID;
	if (core->status.over_limit)
		flags |= ISIS_ROUTER_F_OVER_LIMIT;
	if (core->status.phase == ISIS_PHASE_STARTING)
		flags |= ISIS_ROUTER_F_STARTING;
	return flags;
}
