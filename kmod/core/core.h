/* SPDX-License-Identifier: GPL-2.0 */
/* What all parts of one router share: its loop, its identity, its counters and its status. */
#ifndef ISIS_CORE_CORE_H
#define ISIS_CORE_CORE_H

#include <linux/printk.h>
#include <linux/sched.h>

#include "core/config.h"
#include "core/loop.h"

struct isis_core;

/*
 *            overload-on-startup has passed
 *  STARTING --------------------------------> RUNNING
 *
 * A router without that setting begins in RUNNING.
 */
enum isis_phase {
	ISIS_PHASE_RUNNING,
	ISIS_PHASE_STARTING,
};

struct isis_status {
	enum isis_phase phase;
	enum isis_restart_phase restart;	/* router/restart.h has the picture */
	u32 planned_s;			/* so long the neighbours are asked to wait */
	ktime_t created;
	struct isis_timer startup_timer;
	bool over_limit;		/* the database is incomplete */
	const char *limit;		/* that was last passed */
	struct isis_timer limit_timer;
	ktime_t duplicate_until;	/* another system was seen to use our ID */
	char deleter[TASK_COMM_LEN];	/* the last program to delete a route of ours */
	ktime_t deleted_at;
	void (*overload_changed)(struct isis_core *core);
};

struct isis_core {
	struct net *net;
	struct isis_loop loop;
	/* The settings of all parts are written under RTNL and the lock; either is enough. */
	const struct isis_core_config *config;
	struct isis_status status;
	u64 counters[__ISIS_COUNTER_MAX];
};

#define ISIS_SYSTEM_FMT		"%04x.%04x.%04x"

/* Logs a line that starts with the router's system ID, and its VRF. */
#define isis_print(printer, core, fmt, ...) do {					\
	const struct isis_core_config *__c = (core)->config;				\
	printer(ISIS_SYSTEM_FMT "%s%s: " fmt "\n", isis_system_word(__c->system_id, 0),	\
		isis_system_word(__c->system_id, 1),					\
		isis_system_word(__c->system_id, 2),					\
		__c->vrf[0] ? " vrf " : "", __c->vrf, ##__VA_ARGS__);			\
} while (0)

#define isis_log(core, fmt, ...) isis_print(pr_info_ratelimited, core, fmt, ##__VA_ARGS__)

/* status.c */
void isis_status_init(struct isis_core *core, void (*overload_changed)(struct isis_core *core));
void isis_status_start(struct isis_core *core);
void isis_status_restore(struct isis_core *core, u32 uptime_s, bool starting);
void isis_status_reconfigure(struct isis_core *core, const struct isis_core_config *old);
void isis_over_limit(struct isis_core *core, const char *limit);
void isis_saw_duplicate(struct isis_core *core);
u32 isis_status_flags(const struct isis_core *core);

static inline u16 isis_system_word(u64 id, unsigned int index)
{
	return id >> (48 - 16 * index);
}

static inline void isis_count(struct isis_core *core, enum isis_counter counter)
{
	lockdep_assert_held(&core->loop.lock);

	core->counters[counter]++;
}

/* Counts a failed allocation and has @timer try again. */
static inline void isis_retry(struct isis_core *core, struct isis_timer *timer)
{
	isis_count(core, ISIS_COUNTER_ALLOC_FAILURES);
	isis_timer_reduce_ms(&core->loop, timer, ISIS_RETRY_MS);
}

static inline bool isis_overloaded(const struct isis_core *core)
{
	return core->config->overload || core->status.over_limit ||
	       core->status.phase == ISIS_PHASE_STARTING;
}

/* It sends no PDU, and takes none. */
static inline bool isis_is_mute(const struct isis_core *core)
{
	return core->status.restart == ISIS_RESTART_LEAVING ||
	       core->status.restart == ISIS_RESTART_LOADING;
}

/* RFC 8706 3.4.1.1: the LSPs of our last life stand, and we neither replace nor purge them. */
static inline bool isis_withholds_lsps(const struct isis_core *core)
{
	return core->status.restart >= ISIS_RESTART_LEAVING &&
	       core->status.restart < ISIS_RESTART_ISSUING;
}

static inline bool isis_runs(const struct isis_core *core, enum isis_level level)
{
	return core->config->levels & BIT(level);
}

#endif
