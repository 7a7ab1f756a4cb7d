/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A router's thread of control: one lock, one work item, and timers that run
 * under the lock. Work that is due at once is a timer too. Each callback does
 * a bounded step and arms itself again if there is more.
 */
#ifndef ISIS_CORE_LOOP_H
#define ISIS_CORE_LOOP_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/timerqueue.h>
#include <linux/workqueue.h>

/* How long work that lacked memory waits before it is tried again. */
#define ISIS_RETRY_MS 250

/* How long a step may hold the lock before it leaves the rest to the next. */
#define ISIS_STEP_US 2000

struct isis_timer {
	struct timerqueue_node node;
	void (*run)(struct isis_timer *timer);
};

/* Work that looks at everything of a kind, however little has changed. */
struct isis_pass {
	struct isis_timer timer;
	ktime_t bucket;
};

/*
 *  RUNNING --isis_loop_stop()--> STOPPED --isis_loop_clear()--> CLEARED
 *
 * No callback runs once it is STOPPED. No timer is armed once it is CLEARED, so
 * the parts can be freed without cancelling theirs.
 */
enum isis_loop_state {
	ISIS_LOOP_RUNNING,
	ISIS_LOOP_STOPPED,
	ISIS_LOOP_CLEARED,
};

struct isis_loop {
	struct mutex lock;		/* all of the router, where nothing else is named */
	struct timerqueue_head timers;
	struct hrtimer alarm;
	struct work_struct work;
	/* Takes in what other contexts have left; true if there is more. */
	bool (*poll)(struct isis_loop *loop);
	ktime_t now;			/* when the lock was taken */
	ktime_t alarm_at;
	ktime_t paused_until;		/* for someone who needs RTNL too; or 0 */
	ktime_t flooding_until;		/* more LSPs are likely to pass before then */
	bool backlog;			/* the last poll left some for the next */
	enum isis_loop_state state;
};

extern struct workqueue_struct *isis_workqueue;

void isis_loop_init(struct isis_loop *loop, bool (*poll)(struct isis_loop *loop));
void isis_loop_stop(struct isis_loop *loop);
void isis_loop_clear(struct isis_loop *loop);
void isis_loop_destroy(struct isis_loop *loop);
void isis_loop_lock(struct isis_loop *loop);
bool isis_loop_trylock(struct isis_loop *loop);
void isis_loop_lock_under_rtnl(struct isis_loop *loop);
void isis_loop_unlock(struct isis_loop *loop);
void isis_loop_yield(struct isis_loop *loop);
void isis_loop_wake(struct isis_loop *loop);
void isis_loop_note_flood(struct isis_loop *loop, u32 lsps);

void isis_timer_init(struct isis_timer *timer, void (*run)(struct isis_timer *timer));
void isis_timer_set(struct isis_loop *loop, struct isis_timer *timer, ktime_t deadline);
void isis_timer_cancel(struct isis_loop *loop, struct isis_timer *timer);
ktime_t isis_bucket_take(ktime_t *full_at, ktime_t now, u32 burst, u32 gap_ms);
bool isis_pass_allowed(struct isis_loop *loop, struct isis_pass *pass, u32 items);
u64 isis_jitter(u64 interval, unsigned int percent);

/* For a step of several parts, none of which may starve the next. */
static inline bool isis_part_over(ktime_t began)
{
	return ktime_get() - began > ISIS_STEP_US * NSEC_PER_USEC;
}

/* Whether the step that holds the lock has had its time. A step does one item before it asks. */
static inline bool isis_step_over(const struct isis_loop *loop)
{
	return isis_part_over(loop->now);
}

static inline bool isis_timer_pending(const struct isis_timer *timer)
{
	return !RB_EMPTY_NODE(&timer->node.node);
}

static inline ktime_t isis_timer_deadline(const struct isis_timer *timer)
{
	return timer->node.expires;
}

static inline void isis_timer_set_ms(struct isis_loop *loop, struct isis_timer *timer, u64 ms)
{
	isis_timer_set(loop, timer, ktime_add_ms(loop->now, ms));
}

/* Arms the timer, unless it is to run by @deadline already. */
static inline void isis_timer_reduce(struct isis_loop *loop, struct isis_timer *timer,
				     ktime_t deadline)
{
	if (!isis_timer_pending(timer) || ktime_before(deadline, isis_timer_deadline(timer)))
		isis_timer_set(loop, timer, deadline);
}

static inline void isis_timer_reduce_ms(struct isis_loop *loop, struct isis_timer *timer, u64 ms)
{
	isis_timer_reduce(loop, timer, ktime_add_ms(loop->now, ms));
}

/* Timers that are armed this way run in the order of their arming. */
static inline void isis_timer_soon(struct isis_loop *loop, struct isis_timer *timer)
{
	isis_timer_reduce(loop, timer, loop->now);
}

#endif
