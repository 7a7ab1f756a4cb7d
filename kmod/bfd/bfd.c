// SPDX-License-Identifier: GPL-2.0
/* A router's sessions: making and ending them, and bringing their news to the loop. */
#include "bfd/internal.h"
#include "core/memory.h"

/* For the peer to hear of a failure, and for the adjacency to come back to the same session. */
#define AFTER_FAILURE_MS	30000
#define ADMIN_DOWN_MAX_MS	60000
/* Hellos can make and end sessions at any rate. */
#define LINGERING_MAX		1024

void isis_bfd_init(struct isis_bfd *bfd, struct isis_core *core, isis_bfd_callback changed)
{
	bfd->core = core;
	bfd->changed = changed;
	INIT_LIST_HEAD(&bfd->sessions);
	INIT_LIST_HEAD(&bfd->news);
	spin_lock_init(&bfd->news_lock);
}

/* Under the session's lock. */
void isis_bfd_tell(struct isis_bfd_session *session)
{
	struct isis_bfd *bfd = session->bfd;

	spin_lock(&bfd->news_lock);
	if (list_empty(&session->news))
		list_add_tail(&session->news, &bfd->news);
	spin_unlock(&bfd->news_lock);
	isis_loop_wake(&bfd->core->loop);
}

static struct isis_bfd_session *next_news(struct isis_bfd *bfd)
{
	struct isis_bfd_session *session;

	spin_lock_bh(&bfd->news_lock);
	session = list_first_entry_or_null(&bfd->news, struct isis_bfd_session, news);
	if (session)
		list_del_init(&session->news);
	spin_unlock_bh(&bfd->news_lock);
	return session;
}

static void report(struct isis_bfd_session *session)
{
	struct isis_bfd *bfd = session->bfd;
	bool failed;

	spin_lock_bh(&session->lock);
	failed = session->failed;
	session->failed = false;
	session->was_up = session->status.state == ISIS_BFD_UP;
	spin_unlock_bh(&session->lock);
	bfd->reporting = session;
	bfd->changed(bfd->core, session, failed);
	bfd->reporting = NULL;
}

/* One step. True if there may be more. */
bool isis_bfd_poll(struct isis_bfd *bfd)
{
	struct isis_bfd_session *session;
	ktime_t began;

	if (list_empty(&bfd->news))
		return false;
	began = ktime_get();
	while ((session = next_news(bfd))) {
		report(session);
		if (isis_part_over(began))
			return true;
	}
	return false;
}

static void release_hooks(struct isis_bfd *bfd)
{
	if (!list_empty(&bfd->sessions))
		return;
	isis_bfd_hooks_put(bfd->hooks);
	bfd->hooks = NULL;
}

/* It has no user. */
static void session_free(struct isis_bfd_session *session)
{
	struct isis_bfd *bfd = session->bfd;

	isis_bfd_table_del(session);
	isis_session_end(session);
	spin_lock_bh(&bfd->news_lock);
	list_del(&session->news);
	spin_unlock_bh(&bfd->news_lock);
	isis_timer_cancel(&bfd->core->loop, &session->linger);
	list_del(&session->list);
	bfd->lingering--;
	kfree_rcu(session, rcu);
	release_hooks(bfd);
}

static u64 disable_ms(struct isis_bfd_session *session)
{
	return min_t(u64, DIV_ROUND_UP_ULL(isis_session_disable(session), USEC_PER_MSEC),
		     ADMIN_DOWN_MAX_MS);
}

static void linger_over(struct isis_timer *timer)
{
	struct isis_bfd_session *session = container_of(timer, struct isis_bfd_session, linger);
	u64 ms = disable_ms(session);

	if (ms)
		isis_timer_set_ms(&session->bfd->core->loop, timer, ms);
	else
		session_free(session);
}

static struct isis_bfd_session *session_new(struct isis_bfd *bfd, const struct isis_bfd_path *path,
					    const struct isis_bfd_timers *timers, u32 discriminator)
{
	struct isis_bfd_session *session;

	bfd->hooks = bfd->hooks ?: isis_bfd_hooks_get(bfd->core->net);
	if (!bfd->hooks)
		return NULL;
	session = kzalloc(sizeof(*session), ISIS_GFP);
	if (!session) {
		release_hooks(bfd);
		return NULL;
	}
	session->bfd = bfd;
	session->net = bfd->core->net;
	memcpy(&session->path, path, sizeof(*path));
	session->serial = ++bfd->last_serial;
	session->pause_s = bfd->pause_s;
	INIT_LIST_HEAD(&session->news);
	isis_timer_init(&session->linger, linger_over);
	isis_session_init(session, timers);
	list_add_tail(&session->list, &bfd->sessions);
	bfd->lingering++;
	isis_bfd_table_add(session, discriminator);
	return session;
}

/* The users of one path share its session. NULL without memory. */
struct isis_bfd_session *isis_bfd_get(struct isis_bfd *bfd, const struct isis_bfd_path *path,
				      const struct isis_bfd_timers *timers)
{
	struct isis_bfd_session *session;

	session = isis_bfd_by_path(bfd, path) ?: session_new(bfd, path, timers, 0);
	if (!session)
		return NULL;
	bfd->lingering -= !session->users;
	WRITE_ONCE(session->users, session->users + 1);
	isis_timer_cancel(&bfd->core->loop, &session->linger);
	isis_bfd_set_timers(session, timers);
	isis_session_enable(session);
	return session;
}

/*
 * A callback may put the session that it is told of, and still read it.
 * If the path has @failed the peer must hear that, and not AdminDown.
 */
void isis_bfd_put(struct isis_bfd_session *session, bool failed)
{
	struct isis_bfd *bfd;
	u64 ms;

	if (!session)
		return;
	WRITE_ONCE(session->users, session->users - 1);
	if (session->users)
		return;
	bfd = session->bfd;
	ms = failed ? AFTER_FAILURE_MS : disable_ms(session);
	if (++bfd->lingering > LINGERING_MAX && session != bfd->reporting)
		session_free(session);
	else
		isis_timer_set_ms(&bfd->core->loop, &session->linger, ms);
}

/* The peers are to bear a silence of so many @seconds. 0 returns to the configured timers. */
void isis_bfd_plan_pause(struct isis_bfd *bfd, u32 seconds)
{
	struct isis_bfd_session *session;

	bfd->pause_s = seconds;
	list_for_each_entry(session, &bfd->sessions, list)
		isis_session_set_pause(session, seconds);
}

bool isis_bfd_pause_is_agreed(struct isis_bfd *bfd)
{
	struct isis_bfd_session *session;

	list_for_each_entry(session, &bfd->sessions, list)
		if (!isis_session_pause_is_agreed(session))
			return false;
	return true;
}

/* No session sends anything from now on, not even when it is put. */
void isis_bfd_silence(struct isis_bfd *bfd)
{
	struct isis_bfd_session *session;

	list_for_each_entry(session, &bfd->sessions, list)
		isis_session_end(session);
}

/*
 * Carries on the session whose peer last sent @heard. Unless it is got before the
 * lock is dropped, it goes on to say AdminDown.
 */
void isis_bfd_resume(struct isis_bfd *bfd, const struct isis_bfd_path *path,
		     const struct isis_bfd_timers *timers, const struct isis_bfd_packet *heard)
{
	struct isis_bfd_session *session;

	if (isis_bfd_by_path(bfd, path) || bfd->lingering >= LINGERING_MAX)
		return;
	session = session_new(bfd, path, timers, heard->your_discriminator);
	if (!session)
		return;
	isis_session_resume(session, heard);
	session->was_up = true;
	isis_timer_soon(&bfd->core->loop, &session->linger);
}

/* The loop has stopped, and every session has been put. */
void isis_bfd_stop(struct isis_bfd *bfd)
{
	struct isis_bfd_session *session, *next;

	list_for_each_entry_safe(session, next, &bfd->sessions, list) {
		isis_session_disable(session);
		session_free(session);
	}
}
