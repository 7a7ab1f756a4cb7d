// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/random.h>

#include "bgpls/session/session.h"
#include "lib/out.h"

#define CONNECT_TIME	(30 * MSEC_PER_SEC)
#define OPEN_TIME	(240 * MSEC_PER_SEC)	/* RFC 4271 8.2.2 */
#define BACKOFF_MIN	MSEC_PER_SEC
#define BACKOFF_MAX	(64 * MSEC_PER_SEC)
/* A session that has lasted this long starts again from BACKOFF_MIN. */
#define STABLE_TIME	(60 * MSEC_PER_SEC)

static const struct name error_names[] = {
	{ BGP_ERR_NOT_SYNCHRONIZED, "connection not synchronized" },
	{ BGP_ERR_LENGTH, "bad message length" },
	{ BGP_ERR_TYPE, "bad message type" },
	{ BGP_ERR_OPEN, "malformed OPEN" },
	{ BGP_ERR_VERSION, "unsupported version" },
	{ BGP_ERR_PEER_AS, "bad peer AS" },
	{ BGP_ERR_IDENTIFIER, "bad BGP identifier" },
	{ BGP_ERR_PARAMETER, "unsupported optional parameter" },
	{ BGP_ERR_HOLD_TIME, "unacceptable hold time" },
	{ BGP_ERR_CAPABILITY, "unsupported capability" },
	{ BGP_ERR_ATTRIBUTE_LIST, "malformed attribute list" },
	{ BGP_ERR_WELL_KNOWN, "unrecognized well-known attribute" },
	{ BGP_ERR_OPTIONAL_ATTRIBUTE, "optional attribute error" },
	{ BGP_ERR_HOLD_EXPIRED, "hold timer expired" },
	{ BGP_ERR_IN_OPEN_SENT, "unexpected message in OpenSent" },
	{ BGP_ERR_IN_OPEN_CONFIRM, "unexpected message in OpenConfirm" },
	{ BGP_ERR_IN_ESTABLISHED, "unexpected message in Established" },
	{ BGP_CEASE_LIMIT, "maximum number of NLRI reached" },
	{ BGP_CEASE_SHUTDOWN, "administrative shutdown" },
	{ BGP_CEASE_DECONFIGURED, "peer de-configured" },
	{ BGP_CEASE_RESET, "administrative reset" },
	{ BGP_CEASE_REJECTED, "connection rejected" },
	{ BGP_CEASE_COLLISION, "connection collision" },
	{}
};

void session_log(const struct session *session, const char *fmt, ...)
{
	char text[256];
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);
	loop_log("peer %s: %s", format_address(endpoint_address(&session->peer->address)).s, text);
}

/* RFC 4271 10: three quarters of @time, or more. */
static u64 after_jittered(u64 time)
{
	u8 share = 0;

	if (getrandom(&share, sizeof(share), GRND_NONBLOCK) < 0)
		share = 0;
	return loop_now() + time - time * share / 1024;
}

static void enter(struct session *session, enum session_state state, u64 expiry)
{
	session->state = state;
	session->since = loop_now();
	session->expiry = expiry;
}

static u64 hold_expiry(const struct session *session)
{
	return session->hold_time ? loop_now() + session->hold_time * MSEC_PER_SEC : NEVER;
}

static void arm(struct session *session)
{
	session->watch.deadline = MIN(session->expiry, session->keepalive_due);
}

void session_wake(struct session *session)
{
	if (session->state >= SESSION_OPEN_SENT)
		session->watch.events |= POLLOUT;
}

/* Output that waits does a KEEPALIVE's work, and the buffer must not grow behind it. */
static void queue_keepalive(struct session *session)
{
	if (!session->out.len || session->state != SESSION_ESTABLISHED)
		bgp_put_keepalive(&session->out);
	session_wake(session);
	if (session->hold_time)
		session->keepalive_due = after_jittered(session->hold_time * MSEC_PER_SEC / 3);
}

static __printf(2, 3) void drop(struct session *session, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(session->last_error, sizeof(session->last_error), fmt, args);
	va_end(args);
	session_log(session, "%s", session->last_error);

	if (session->state == SESSION_ESTABLISHED) {
		session->ops->down(session);
		if (loop_now() - session->since >= STABLE_TIME)
			session->backoff = BACKOFF_MIN;
	}
	if (session->watch.fd >= 0)
		tcp_close(session->watch.fd);
	session->watch.fd = -1;
	session->nlri = 0;
	session->end_of_rib = false;
	session->keepalive_due = NEVER;

	if (session->peer->passive) {
		enter(session, SESSION_ACTIVE, NEVER);
		return;
	}
	enter(session, SESSION_IDLE, after_jittered(session->backoff));
	if (session->backoff < BACKOFF_MAX)
		session->backoff *= 2;
}

static void drop_notified(struct session *session, const char *verb, enum bgp_error error)
{
	drop(session, "%s NOTIFICATION %u/%u (%s)", verb, error >> 8, error & 0xff,
	     name_of(error_names, error) ?: "unknown");
}

/* Returns 0, whether or not the socket has taken everything, or a negative errno. */
static int flush(struct session *session)
{
	struct isis_writer *out = &session->out;
	ssize_t len = send(session->watch.fd, out->data + session->sent, out->len - session->sent,
			   MSG_NOSIGNAL);

	if (len < 0)
		return errno == EAGAIN ? 0 : -errno;
	session->sent += len;
	if (session->sent == out->len) {
		session->sent = 0;
		out->len = 0;
	}
	return 0;
}

/* A peer that is not reading does not get it. */
static void notify(struct session *session, struct bgp_notice notice)
{
	session->out.size = sizeof(session->out_buffer);
	bgp_put_notification(&session->out, notice);
	flush(session);
	drop_notified(session, "sent", notice.error);
}

static void transmit(struct session *session)
{
	int err;

	if (!session->out.len && session->state == SESSION_ESTABLISHED && session->ops->fill)
		session->ops->fill(session, &session->out);
	if (!session->out.len) {
		session->watch.events = POLLIN;
		return;
	}
	err = flush(session);
	if (err)
		drop(session, "%s", strerror(-err));
}

static void send_open(struct session *session)
{
	const struct config *config = session->config;
	const struct bgp_open open = { config->local_as, config->router_id, config->hold_time };

	/* The end of the buffer is kept for a NOTIFICATION. */
	session->out = isis_writer_of(session->out_buffer, SESSION_BUFFER_SIZE - BGP_MAX_LEN);
	session->sent = 0;
	session->received = 0;
	session->watch.events = POLLIN | POLLOUT;
	bgp_put_open(&session->out, &open);
	enter(session, SESSION_OPEN_SENT, loop_now() + OPEN_TIME);
}

static struct bgp_notice on_open(struct session *session, struct isis_cursor body)
{
	const struct config *config = session->config;
	bool external = session->peer->remote_as != config->local_as;
	struct bgp_notice notice;
	struct bgp_open open;

	notice = bgp_open_parse(body, &open);
	if (notice.error)
		return notice;
	if (open.as != session->peer->remote_as)
		return bgp_notice_of(BGP_ERR_PEER_AS);
	/* RFC 6286 2.2 */
	if (!external && open.id == config->router_id)
		return bgp_notice_of(BGP_ERR_IDENTIFIER);

	tcp_local_endpoint(session->watch.fd, &session->local);
	session->path = (struct bgp_path){
		config->local_as, external, open.as4, endpoint_address(&session->local)
	};
	session->peer_id = open.id;
	session->hold_time = MIN(open.hold_time, config->hold_time);
	enter(session, SESSION_OPEN_CONFIRM, hold_expiry(session));
	queue_keepalive(session);
	return notice;
}

static void offer_routes(struct session *session)
{
	if (session->ops->wanted)
		session->ops->wanted(session);
	session_wake(session);
}

static void establish(struct session *session)
{
	enter(session, SESSION_ESTABLISHED, hold_expiry(session));
	session->counters.established++;
	session_log(session, "established");
	offer_routes(session);
}

static struct bgp_notice on_established(struct session *session, const struct bgp_message *message)
{
	struct bgp_notice notice = {};
	struct bgp_update update;

	session->expiry = hold_expiry(session);
	switch (message->type) {
	case BGP_UPDATE:
		notice = bgp_update_parse(message->body, &session->path, &update);
		if (!notice.error && session->ops->update)
			notice.error = session->ops->update(session, &update);
		break;
	case BGP_ROUTE_REFRESH:
		if (bgp_refresh_is_request(message->body))
			offer_routes(session);
		break;
	case BGP_OPEN:
		notice.error = BGP_ERR_IN_ESTABLISHED;
		break;
	default:
		break;
	}
	return notice;
}

static struct bgp_notice on_message(struct session *session, const struct bgp_message *message)
{
	if (session->state == SESSION_ESTABLISHED)
		return on_established(session, message);
	if (session->state == SESSION_OPEN_SENT)
		return message->type == BGP_OPEN ? on_open(session, message->body) :
						   bgp_notice_of(BGP_ERR_IN_OPEN_SENT);
	if (message->type != BGP_KEEPALIVE)
		return bgp_notice_of(BGP_ERR_IN_OPEN_CONFIRM);
	establish(session);
	return bgp_notice_of(BGP_OK);
}

static void receive(struct session *session)
{
	ssize_t len = recv(session->watch.fd, session->in_buffer + session->received,
			   sizeof(session->in_buffer) - session->received, 0);
	struct bgp_message message;
	struct bgp_notice notice = {};
	struct isis_cursor stream;

	if (len <= 0) {
		if (!len || errno != EAGAIN)
			drop(session, "%s", len ? strerror(errno) : "closed by the peer");
		return;
	}
	stream = isis_cursor_of(session->in_buffer, session->received + len);
	while (!notice.error && bgp_message_next(&stream, &message, &notice)) {
		if (message.type == BGP_NOTIFICATION) {
			drop_notified(session, "received", bgp_notification_parse(message.body));
			return;
		}
		notice = on_message(session, &message);
	}
	if (notice.error) {
		notify(session, notice);
		return;
	}
	memmove(session->in_buffer, stream.pos, stream.left);
	session->received = stream.left;
}

static void connect_to_peer(struct session *session)
{
	const struct peer_config *peer = session->peer;
	int fd = tcp_connect(&peer->address, &peer->source, &peer->password, peer_min_ttl(peer));

	if (fd < 0) {
		drop(session, "cannot connect: %s", strerror(-fd));
		return;
	}
	session->watch.fd = fd;
	session->watch.events = POLLOUT;
	enter(session, SESSION_CONNECT, loop_now() + CONNECT_TIME);
}

static void on_connected(struct session *session)
{
	int err = tcp_error(session->watch.fd);

	if (err)
		drop(session, "cannot connect: %s", strerror(-err));
	else
		send_open(session);
}

static void on_ready(void *owner, short events)
{
	struct session *session = owner;

	if (session->state == SESSION_CONNECT)
		on_connected(session);
	else if (events & ~POLLOUT)
		receive(session);
	if (session->state >= SESSION_OPEN_SENT && events & POLLOUT)
		transmit(session);
	arm(session);
}

static void on_due(void *owner)
{
	struct session *session = owner;

	if (session->keepalive_due < session->expiry)
		queue_keepalive(session);
	else if (session->state == SESSION_IDLE)
		connect_to_peer(session);
	else if (session->state == SESSION_CONNECT)
		drop(session, "cannot connect: %s", strerror(ETIMEDOUT));
	else
		notify(session, bgp_notice_of(BGP_ERR_HOLD_EXPIRED));
	arm(session);
}

static void turn_away(int fd)
{
	u8 bytes[BGP_HEADER_LEN + 2];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	bgp_put_notification(&w, bgp_notice_of(BGP_CEASE_COLLISION));
	send(fd, bytes, w.len, MSG_NOSIGNAL);
	tcp_close(fd);
}

void session_accept(struct session *session, int fd)
{
	if (session->state == SESSION_ESTABLISHED) {
		/* RFC 4271 6.8. A peer that has restarted answers the KEEPALIVE with a reset. */
		session_log(session, "refused a second connection");
		turn_away(fd);
		queue_keepalive(session);
	} else {
		if (session->state != SESSION_ACTIVE)
			notify(session, bgp_notice_of(BGP_CEASE_COLLISION));
		session->watch.fd = fd;
		send_open(session);
	}
	arm(session);
}

struct session *sessions_start(const struct config *config, const struct session_ops *ops)
{
	struct session *sessions = must_alloc(calloc(config->peer_count, sizeof(*sessions)));
	unsigned int i;

	for (i = 0; i < config->peer_count; i++) {
		struct session *session = &sessions[i];

		session->config = config;
		session->peer = &config->peers[i];
		session->ops = ops;
		session->index = i;
		session->keepalive_due = NEVER;
		session->backoff = BACKOFF_MIN;
		session->watch = (struct watch){
			.fd = -1, .ready = on_ready, .due = on_due, .owner = session
		};
		if (session->peer->passive)
			enter(session, SESSION_ACTIVE, NEVER);
		else
			enter(session, SESSION_IDLE, 0);
		arm(session);
		loop_add(&session->watch);
	}
	return sessions;
}

void sessions_stop(struct session *sessions)
{
	unsigned int i;

	for (i = 0; i < sessions->config->peer_count; i++)
		if (sessions[i].state >= SESSION_OPEN_SENT)
			notify(&sessions[i], bgp_notice_of(BGP_CEASE_SHUTDOWN));
	free(sessions);
}
