// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <sys/param.h>
#include <unistd.h>

#include "bgpls/session/listener.h"
#include "lib/out.h"

#define ACCEPT_PAUSE MSEC_PER_SEC

#define for_each_peer(peer) \
	array_for_each(peer, listener.config->peers, listener.config->peer_count)

static struct {
	const struct config *config;	/* NULL if we do not listen */
	struct session *sessions;
	struct watch watch;
	u8 min_ttl;			/* the lowest that any peer may have */
	u64 strangers;
} listener;

static struct session *find_session(struct isis_cursor address)
{
	const struct peer_config *peer;

	for_each_peer(peer)
		if (peer->passive && isis_cursor_equal(address, endpoint_address(&peer->address)))
			return &listener.sessions[peer - listener.config->peers];
	return NULL;
}

/*
 * RFC 5082 3. The socket has only had the listener's limit so far, and may hold a whole
 * session's messages already. So a peer with a stricter limit is judged by its SYN.
 */
static bool is_near_enough(struct session *session, int fd)
{
	u8 min_ttl = peer_min_ttl(session->peer);
	int ttl = min_ttl > listener.min_ttl ? tcp_syn_ttl(fd) : min_ttl;

	if (ttl >= min_ttl)
		ttl = tcp_set_ttls(fd, min_ttl, min_ttl) ?: ttl;
	if (ttl >= min_ttl)
		return true;
	session->counters.ttl_refused++;
	if (ttl < 0)
		session_log(session, "refused: cannot check the TTL: %s", strerror(-ttl));
	else
		session_log(session, "refused: TTL %d is below %u", ttl, min_ttl);
	return false;
}

static void on_connection(void *owner, short events)
{
	struct session *session;
	union endpoint from;
	int fd = tcp_accept(listener.watch.fd, &from);

	if (fd == -EAGAIN || fd == -ECONNABORTED)
		return;
	if (fd < 0) {
		/* The connection still waits, and would wake us again at once. */
		loop_log("cannot accept a connection: %s", strerror(-fd));
		listener.watch.events = 0;
		listener.watch.deadline = loop_now() + ACCEPT_PAUSE;
		return;
	}
	session = find_session(endpoint_address(&from));
	if (session && is_near_enough(session, fd)) {
		session_accept(session, fd);
		return;
	}
	if (!session) {
		listener.strangers++;
		loop_log("refused %s, which is not a configured passive peer",
			 format_address(endpoint_address(&from)).s);
	}
	close(fd);
}

static void on_pause_over(void *owner)
{
	listener.watch.events = POLLIN;
}

static void protect(int fd)
{
	const struct peer_config *peer;
	bool any_limit = false;
	int err;

	listener.min_ttl = MAX_TTL;
	for_each_peer(peer) {
		if (!peer->passive)
			continue;
		err = tcp_set_password(fd, listener.config->listen.any.sa_family, &peer->address,
				       &peer->password);
		if (err)
			errx(STATUS_FAILED, "cannot set a TCP-MD5 password: %s", strerror(-err));
		listener.min_ttl = MIN(listener.min_ttl, peer_min_ttl(peer));
		any_limit |= peer->ttl_hops;
	}
	/* The SYN-ACK leaves before we know whose it is. */
	err = any_limit ? tcp_set_ttls(fd, true, listener.min_ttl) ?: tcp_keep_syns(fd) : 0;
	if (err)
		errx(STATUS_FAILED, "cannot set up TTL security: %s", strerror(-err));
}

void listener_start(struct session *sessions)
{
	const union endpoint *address = &sessions->config->listen;
	int fd, err;

	if (!address->any.sa_family)
		return;
	listener.config = sessions->config;
	listener.sessions = sessions;
	fd = tcp_bind(address);
	if (fd >= 0)
		protect(fd);
	err = fd < 0 ? fd : tcp_listen(fd);
	if (err)
		errx(STATUS_FAILED, "cannot listen on %s port %u: %s",
		     format_address(endpoint_address(address)).s, endpoint_port(address),
		     strerror(-err));
	listener.watch = (struct watch){ fd, POLLIN, NEVER, on_connection, on_pause_over };
	loop_add(&listener.watch);
}

void listener_stop(void)
{
	if (listener.config)
		close(listener.watch.fd);
}

void listener_print(void)
{
	if (!listener.config)
		return;
	out_address("listen", "listen", endpoint_address(&listener.config->listen));
	out_uint("port", "port", endpoint_port(&listener.config->listen));
	out_uint("strangers-refused", "strangers-refused", listener.strangers);
}
