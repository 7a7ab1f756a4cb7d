// SPDX-License-Identifier: GPL-2.0
/* One session's state and timers (RFC 5880 6.8). The static functions need its lock. */
#include "bfd/internal.h"
#include "core/compat.h"

/* RFC 5880 6.8.3: no faster than this unless it is up. */
#define SLOW_INTERVAL_US	1000000U
#define JITTER_PERCENT		25
#define JITTER_LEAST_PERCENT	10	/* with a multiplier of 1 */

/* The most that some routers take. It keeps the interval of a pause within their range too. */
#define PAUSE_MULTIPLIER	50U

/* RFC 5880 6.8.7 */
static u64 next_gap_us(const struct isis_bfd_status *status)
{
	u64 interval = isis_bfd_tx_interval(status);

	if (status->multiplier > 1)
		return isis_jitter(interval, JITTER_PERCENT);
	return isis_jitter(interval, JITTER_PERCENT - JITTER_LEAST_PERCENT) -
	       div_u64(interval * JITTER_LEAST_PERCENT, 100);
}

static bool peer_wants_packets(const struct isis_bfd_session *session)
{
	const struct isis_bfd_status *status = &session->status;

	return status->heard.required_rx &&
	       !(status->heard.flags & ISIS_BFD_DEMAND && status->state == ISIS_BFD_UP &&
		 status->heard.state == ISIS_BFD_UP && !session->polling);
}

static void send_packet(struct isis_bfd_session *session, u8 flags)
{
	struct isis_bfd_status *status = &session->status;
	const struct isis_bfd_packet packet = {
		.state = status->state,
		.diag = status->state == ISIS_BFD_UP ? ISIS_BFD_DIAG_NONE : status->diag,
		.flags = flags,
		.multiplier = status->multiplier,
		.my_discriminator = session->discriminator,
		.your_discriminator = status->heard.my_discriminator,
		.desired_tx = session->announced_tx,
		.required_rx = session->announced_rx,
	};

	if (session->ended)
		return;
	if (isis_bfd_send(session, &packet))
		status->sent++;
	else
		status->send_errors++;
}

static void schedule_tx(struct isis_bfd_session *session)
{
	if (session->ended)
		return;
	hrtimer_start(&session->tx_timer,
		      ktime_add_us(session->last_sent, next_gap_us(&session->status)),
		      HRTIMER_MODE_ABS_SOFT);
}

static void send_now(struct isis_bfd_session *session, ktime_t now)
{
	send_packet(session, session->polling ? ISIS_BFD_POLL : 0);
	session->last_sent = now;
	schedule_tx(session);
}

static u32 wanted_tx(const struct isis_bfd_session *session)
{
	return max_t(u32, session->interval, session->pause_s * (USEC_PER_SEC / PAUSE_MULTIPLIER));
}

static void update_multiplier(struct isis_bfd_session *session)
{
	session->status.multiplier = max(session->multiplier,
					 session->pause_s ? PAUSE_MULTIPLIER : 0);
}

/* RFC 5880 6.8.3: while it is up, the careful one of old and new holds until the peer answers. */
static void negotiate(struct isis_bfd_session *session)
{
	struct isis_bfd_status *status = &session->status;
	u32 interval = session->interval, tx = wanted_tx(session);

	if (status->state != ISIS_BFD_UP) {
		session->polling = false;
		session->announced_tx = max(interval, SLOW_INTERVAL_US);
		session->announced_rx = interval;
		status->rx_interval = interval;
		/* A peer that has missed one AdminDown still expects the old rate. */
		if (status->state != ISIS_BFD_ADMIN_DOWN)
			status->tx_interval = session->announced_tx;
	} else if (!session->polling &&
		   (session->announced_tx != tx || session->announced_rx != interval)) {
		session->polling = true;
		session->announced_tx = tx;
		session->announced_rx = interval;
		status->tx_interval = min(status->tx_interval, tx);
		status->rx_interval = max(status->rx_interval, interval);
	}
}

static void set_state(struct isis_bfd_session *session, enum isis_bfd_state state, ktime_t now)
{
	session->status.state = state;
	session->status.since = now;
	negotiate(session);
	send_now(session, now);
	isis_bfd_tell(session);
}

/* RFC 5882 3.2: AdminDown says nothing about the path. */
static void go_down(struct isis_bfd_session *session, enum isis_bfd_diag diag, ktime_t now)
{
	struct isis_bfd_status *status = &session->status;

	if (status->state == ISIS_BFD_UP && status->heard.state != ISIS_BFD_ADMIN_DOWN) {
		session->failed = true;
		status->failures++;
	}
	status->diag = diag;
	set_state(session, ISIS_BFD_DOWN, now);
}

static enum hrtimer_restart tx_due(struct hrtimer *timer)
{
	struct isis_bfd_session *session = container_of(timer, typeof(*session), tx_timer);

	spin_lock(&session->lock);
	/* It may have been started anew while we waited for the lock. */
	if (!session->ended && !hrtimer_is_queued(timer) && peer_wants_packets(session))
		send_now(session, ktime_get());
	spin_unlock(&session->lock);
	return HRTIMER_NORESTART;
}

static ktime_t detection_deadline(const struct isis_bfd_session *session)
{
	return ktime_add_us(session->last_heard, isis_bfd_detection_us(&session->status));
}

static void detect(struct isis_bfd_session *session, ktime_t now)
{
	struct isis_bfd_status *status = &session->status;
	ktime_t deadline = detection_deadline(session);
	u32 interval = isis_bfd_rx_interval(status);

	/* A timer that comes this late shows that we were not listening, as in a paused guest. */
	if (!session->reprieved && ktime_us_delta(now, deadline) > interval / 4) {
		session->reprieved = true;
		deadline = ktime_add_us(now, interval);
	}
	if (ktime_before(now, deadline)) {
		hrtimer_start(&session->detect_timer, deadline, HRTIMER_MODE_ABS_SOFT);
		return;
	}

	/* RFC 5880 6.8.1 and 6.8.4 */
	status->heard.my_discriminator = 0;
	status->heard.required_rx = 1;
	if (status->state > ISIS_BFD_DOWN)
		go_down(session, ISIS_BFD_DIAG_EXPIRED, now);
	else if (!hrtimer_is_queued(&session->tx_timer))
		schedule_tx(session);
	status->heard.state = ISIS_BFD_DOWN;
}

static enum hrtimer_restart detect_due(struct hrtimer *timer)
{
	struct isis_bfd_session *session = container_of(timer, typeof(*session), detect_timer);

	spin_lock(&session->lock);
	if (!session->ended)
		detect(session, ktime_get());
	spin_unlock(&session->lock);
	return HRTIMER_NORESTART;
}

/* The timer is not moved for each packet. When it runs, it finds the later deadline. */
static void note_heard(struct isis_bfd_session *session, ktime_t now)
{
	struct hrtimer *timer = &session->detect_timer;

	session->last_heard = now;
	session->reprieved = false;
	session->doubted = false;
	if (!hrtimer_is_queued(timer) ||
	    ktime_before(detection_deadline(session), hrtimer_get_expires(timer)))
		hrtimer_start(timer, detection_deadline(session), HRTIMER_MODE_ABS_SOFT);
}

/* RFC 5880 6.8.6 */
static void follow_peer(struct isis_bfd_session *session, enum isis_bfd_state theirs, ktime_t now)
{
	enum isis_bfd_state ours = session->status.state;

	if (theirs == ISIS_BFD_ADMIN_DOWN ? ours != ISIS_BFD_DOWN :
					    theirs == ISIS_BFD_DOWN && ours == ISIS_BFD_UP)
		go_down(session, ISIS_BFD_DIAG_NEIGHBOR_DOWN, now);
	else if (ours == ISIS_BFD_DOWN && theirs == ISIS_BFD_DOWN)
		set_state(session, ISIS_BFD_INIT, now);
	else if ((ours == ISIS_BFD_DOWN && theirs == ISIS_BFD_INIT) ||
		 (ours == ISIS_BFD_INIT && theirs >= ISIS_BFD_INIT))
		set_state(session, ISIS_BFD_UP, now);
}

static void accept(struct isis_bfd_session *session, const struct isis_bfd_packet *packet)
{
	struct isis_bfd_status *status = &session->status;
	u32 interval = isis_bfd_tx_interval(status);
	bool sending = peer_wants_packets(session);
	ktime_t now = ktime_get();

	status->received++;
	status->heard = *packet;
	/* RFC 5880 6.8.3: only a packet without Final shows that the last poll is over. */
	if (!(packet->flags & ISIS_BFD_FINAL)) {
		negotiate(session);
	} else if (session->polling) {
		session->polling = false;
		status->tx_interval = session->announced_tx;
		status->rx_interval = session->announced_rx;
	}
	follow_peer(session, packet->state, now);
	if (packet->flags & ISIS_BFD_POLL)
		send_packet(session, ISIS_BFD_FINAL);
	if (interval != isis_bfd_tx_interval(status) || (!sending && peer_wants_packets(session)))
		schedule_tx(session);
	note_heard(session, now);
}

/* Another program on the neighbour may be looking for its own kind. */
static bool is_from_stranger(const struct isis_bfd_session *session,
			     const struct isis_bfd_packet *packet)
{
	return session->status.state == ISIS_BFD_UP && !session->doubted &&
	       !packet->your_discriminator &&
	       packet->my_discriminator != session->status.heard.my_discriminator;
}

/* The peer may be back with a new session, which must not have to wait for its pause to end. */
void isis_bfd_doubt(struct isis_bfd_session *session)
{
	spin_lock_bh(&session->lock);
	session->doubted = true;
	spin_unlock_bh(&session->lock);
}

/* A NULL @packet is one that has failed a check. True if the packet was for this session. */
bool isis_session_receive(struct isis_bfd_session *session, const struct isis_bfd_packet *packet)
{
	bool taken;

	spin_lock_bh(&session->lock);
	taken = packet && !is_from_stranger(session, packet);
	session->status.dropped += !packet;
	if (taken && !session->ended && session->status.state != ISIS_BFD_ADMIN_DOWN)
		accept(session, packet);
	spin_unlock_bh(&session->lock);
	return taken;
}

void isis_session_init(struct isis_bfd_session *session, const struct isis_bfd_timers *timers)
{
	spin_lock_init(&session->lock);
	isis_hrtimer_setup(&session->tx_timer, tx_due, HRTIMER_MODE_ABS_SOFT);
	isis_hrtimer_setup(&session->detect_timer, detect_due, HRTIMER_MODE_ABS_SOFT);
	session->status.state = ISIS_BFD_ADMIN_DOWN;
	session->status.heard.state = ISIS_BFD_DOWN;
	session->status.heard.required_rx = 1;
	isis_bfd_set_timers(session, timers);
}

/* A session that is up begins its poll with the peer's next packet. */
void isis_bfd_set_timers(struct isis_bfd_session *session, const struct isis_bfd_timers *timers)
{
	spin_lock_bh(&session->lock);
	session->interval = timers->interval;
	session->multiplier = timers->multiplier;
	update_multiplier(session);
	if (session->status.state != ISIS_BFD_UP)
		negotiate(session);
	spin_unlock_bh(&session->lock);
}

void isis_session_set_pause(struct isis_bfd_session *session, u32 seconds)
{
	spin_lock_bh(&session->lock);
	session->pause_s = seconds;
	update_multiplier(session);
	if (session->status.state == ISIS_BFD_UP) {
		negotiate(session);
		send_now(session, ktime_get());
	}
	spin_unlock_bh(&session->lock);
}

bool isis_session_pause_is_agreed(struct isis_bfd_session *session)
{
	bool agreed;

	spin_lock_bh(&session->lock);
	agreed = session->status.state != ISIS_BFD_UP ||
		 (!session->polling && session->announced_tx == wanted_tx(session));
	spin_unlock_bh(&session->lock);
	return agreed;
}

/* For a new session. Its first packet begins the poll that ends the pause. */
void isis_session_resume(struct isis_bfd_session *session, const struct isis_bfd_packet *heard)
{
	ktime_t now = ktime_get();

	spin_lock_bh(&session->lock);
	session->status.heard = *heard;
	session->status.tx_interval = session->interval;
	session->announced_tx = 0;
	set_state(session, ISIS_BFD_UP, now);
	note_heard(session, now);
	spin_unlock_bh(&session->lock);
}

/* These two: RFC 5880 6.8.16. */
void isis_session_enable(struct isis_bfd_session *session)
{
	spin_lock_bh(&session->lock);
	if (session->status.state == ISIS_BFD_ADMIN_DOWN) {
		/* The peer may have a new session by now. */
		session->status.heard.my_discriminator = 0;
		set_state(session, ISIS_BFD_DOWN, ktime_get());
	}
	spin_unlock_bh(&session->lock);
}

/* Returns for how many microseconds the peer is to be told so. */
u64 isis_session_disable(struct isis_bfd_session *session)
{
	struct isis_bfd_status *status = &session->status;
	u64 us = 0;

	spin_lock_bh(&session->lock);
	if (status->state != ISIS_BFD_ADMIN_DOWN) {
		if (status->heard.my_discriminator)
			us = (u64)status->multiplier * isis_bfd_tx_interval(status);
		status->diag = ISIS_BFD_DIAG_ADMIN_DOWN;
		set_state(session, ISIS_BFD_ADMIN_DOWN, ktime_get());
	}
	spin_unlock_bh(&session->lock);
	return us;
}

/* After it, no packet and no timer touches the session's router. */
void isis_session_end(struct isis_bfd_session *session)
{
	spin_lock_bh(&session->lock);
	session->ended = true;
	spin_unlock_bh(&session->lock);
	hrtimer_cancel(&session->tx_timer);
	hrtimer_cancel(&session->detect_timer);
}

struct isis_bfd_status isis_bfd_status(struct isis_bfd_session *session)
{
	struct isis_bfd_status status;

	spin_lock_bh(&session->lock);
	status = session->status;
	spin_unlock_bh(&session->lock);
	return status;
}
