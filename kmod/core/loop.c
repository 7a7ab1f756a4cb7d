// SPDX-License-Identifier: GPL-2.0
#include <linux/rtnetlink.h>
#include <linux/sched.h>

#include "core/compat.h"
#include "core/loop.h"

/* A flood is a run of more LSPs than this, less than so far apart. */
#define FLOOD_LSPS	16
#define FLOOD_GAP_US	200

/* Timers that may run before frames are looked at again. */
#define TIMERS_PER_POLL 4

#define PAUSE_MAX_MS		256

#define PASS_BURST		4
#define PASS_ITEMS_PER_MS	5
#define PASS_GAP_MAX_MS		250

struct workqueue_struct *isis_workqueue;

void isis_timer_init(struct isis_timer *timer, void (*run)(struct isis_timer *timer))
{
	timerqueue_init(&timer->node);
	timer->run = run;
}

void isis_timer_cancel(struct isis_loop *loop, struct isis_timer *timer)
{
	lockdep_assert_held(&loop->lock);

	if (isis_timer_pending(timer))
		timerqueue_del(&loop->timers, &timer->node);
}

void isis_timer_set(struct isis_loop *loop, struct isis_timer *timer, ktime_t deadline)
{
	isis_timer_cancel(loop, timer);
	timer->node.expires = deadline;
	if (loop->state != ISIS_LOOP_CLEARED)
		timerqueue_add(&loop->timers, &timer->node);
}

/* ISO 10589 10.1: a period is shortened at random, so that routers do not fall into step. */
u64 isis_jitter(u64 interval, unsigned int percent)
{
	return interval - div_u64(interval * percent * get_random_u8(), 100 * 256);
}

/*
 * A token bucket, kept as the time at which it will be full again. Takes a
 * token and returns 0, or returns how long it is until there is one.
 */
ktime_t isis_bucket_take(ktime_t *full_at, ktime_t now, u32 burst, u32 gap_ms)
{
	ktime_t wait = ktime_sub_ms(ktime_sub(*full_at, now), (burst - 1) * gap_ms);

	if (wait > 0)
		return wait;
	*full_at = ktime_add_ms(max(*full_at, now), gap_ms);
	return 0;
}

/*
 * The first few passes run at once. Then the gap between them grows with the
 * @items that each looks at, so a burst of changes costs in proportion to its
 * length and not to the size of the router. If not now, the timer says when.
 */
bool isis_pass_allowed(struct isis_loop *loop, struct isis_pass *pass, u32 items)
{
	u32 gap_ms = min_t(u32, items / PASS_ITEMS_PER_MS, PASS_GAP_MAX_MS);
	ktime_t wait = isis_bucket_take(&pass->bucket, loop->now, PASS_BURST, gap_ms);

	if (wait)
		isis_timer_reduce(loop, &pass->timer, ktime_add(loop->now, wait));
	else
		isis_timer_cancel(loop, &pass->timer);
	return !wait;
}

static ktime_t next_deadline(struct isis_loop *loop)
{
	struct timerqueue_node *first = timerqueue_getnext(&loop->timers);

	return first ? first->expires : KTIME_MAX;
}

/* From any context. The caller must have stopped for good before isis_loop_destroy(). */
void isis_loop_wake(struct isis_loop *loop)
{
	queue_work(isis_workqueue, &loop->work);
}

/* A computation may have the lock, and the whole machine would wait for it behind RTNL. */
void isis_loop_lock(struct isis_loop *loop)
{
#ifdef CONFIG_PROVE_LOCKING
	lockdep_assert(!lockdep_rtnl_is_held());
#endif
	mutex_lock(&loop->lock);
	loop->now = ktime_get();
}

bool isis_loop_trylock(struct isis_loop *loop)
{
	if (!mutex_trylock(&loop->lock))
		return false;
	loop->now = ktime_get();
	return true;
}

/*
 * Returns with RTNL and the lock, but may have dropped RTNL meanwhile: it waits
 * for neither while it holds the other. If both are busy, the loop pauses for
 * longer each time, so that the lock is still free when RTNL comes.
 */
void isis_loop_lock_under_rtnl(struct isis_loop *loop)
{
	u32 pause_ms = 1;

	while (!isis_loop_trylock(loop)) {
		rtnl_unlock();
		isis_loop_lock(loop);
		if (rtnl_trylock())
			break;
		loop->paused_until = ktime_add_ms(loop->now, pause_ms);
		pause_ms = min_t(u32, 2 * pause_ms, PAUSE_MAX_MS);
		isis_loop_unlock(loop);
		rtnl_lock();
	}
	loop->paused_until = min(loop->paused_until, loop->now);
}

static bool loop_may_run(const struct isis_loop *loop)
{
	return loop->state == ISIS_LOOP_RUNNING && !ktime_before(loop->now, loop->paused_until);
}

void isis_loop_unlock(struct isis_loop *loop)
{
	/* The end of a pause is due like a timer, for the frames that came during it. */
	ktime_t deadline = loop->paused_until ?: next_deadline(loop);

	if (!ktime_before(loop->now, loop->paused_until))
		loop->paused_until = 0;
	if (loop->state != ISIS_LOOP_RUNNING) {
		/* Nothing runs any more. */
	} else if (!ktime_after(deadline, loop->now)) {
		isis_loop_wake(loop);
	} else if (deadline != loop->alarm_at) {
		loop->alarm_at = deadline;
		if (deadline == KTIME_MAX)
			hrtimer_try_to_cancel(&loop->alarm);
		else
			hrtimer_start(&loop->alarm, deadline, HRTIMER_MODE_ABS);
	}
	mutex_unlock(&loop->lock);
}

static enum hrtimer_restart loop_alarm(struct hrtimer *alarm)
{
	isis_loop_wake(container_of(alarm, struct isis_loop, alarm));
	return HRTIMER_NORESTART;
}

/* Lets others have the lock and the CPU between two steps. */
void isis_loop_yield(struct isis_loop *loop)
{
	if (current_work() == &loop->work)
		mutex_unlock(&loop->lock);
	else
		isis_loop_unlock(loop);
	cond_resched();
	isis_loop_lock(loop);
}

/* @lsps have come in or gone out. */
void isis_loop_note_flood(struct isis_loop *loop, u32 lsps)
{
	ktime_t from = ktime_sub_us(loop->now, FLOOD_LSPS * FLOOD_GAP_US);

	from = max(from, loop->flooding_until);
	loop->flooding_until = min(ktime_add_us(from, lsps * FLOOD_GAP_US),
				   ktime_add_us(loop->now, ISIS_STEP_US));
}

static bool loop_run_timer(struct isis_loop *loop)
{
	struct isis_timer *timer;

	if (!loop_may_run(loop) || ktime_after(next_deadline(loop), loop->now))
		return false;
	timer = container_of(timerqueue_getnext(&loop->timers), struct isis_timer, node);
	isis_timer_cancel(loop, timer);
	timer->run(timer);
	return true;
}

static void loop_work(struct work_struct *work)
{
	struct isis_loop *loop = container_of(work, struct isis_loop, work);
	ktime_t poll_at;
	int i;

	isis_loop_lock(loop);
	loop->backlog = loop_may_run(loop) && loop->poll(loop);
	/* The first timer has a whole step, and frames wait for no second long one. */
	loop->now = ktime_get();
	poll_at = ktime_add_us(loop->now, ISIS_STEP_US);
	for (i = 0; i < TIMERS_PER_POLL && loop->now < poll_at && loop_run_timer(loop); i++)
		isis_loop_yield(loop);
	if (loop->backlog)
		isis_loop_wake(loop);
	isis_loop_unlock(loop);
	cond_resched();
}

void isis_loop_init(struct isis_loop *loop, bool (*poll)(struct isis_loop *loop))
{
	mutex_init(&loop->lock);
	timerqueue_init_head(&loop->timers);
	isis_hrtimer_setup(&loop->alarm, loop_alarm, HRTIMER_MODE_ABS);
	INIT_WORK(&loop->work, loop_work);
	loop->poll = poll;
	loop->alarm_at = KTIME_MAX;
}

void isis_loop_stop(struct isis_loop *loop)
{
	lockdep_assert_held(&loop->lock);

	loop->state = ISIS_LOOP_STOPPED;
}

void isis_loop_clear(struct isis_loop *loop)
{
	struct timerqueue_node *first;

	lockdep_assert_held(&loop->lock);

	loop->state = ISIS_LOOP_CLEARED;
	while ((first = timerqueue_getnext(&loop->timers)))
		timerqueue_del(&loop->timers, first);
}

void isis_loop_destroy(struct isis_loop *loop)
{
	hrtimer_cancel(&loop->alarm);
	cancel_work_sync(&loop->work);
	mutex_destroy(&loop->lock);
}
