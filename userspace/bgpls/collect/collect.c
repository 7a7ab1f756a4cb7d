// SPDX-License-Identifier: GPL-2.0
/* The collector: who may connect, and what each peer has sent. */
#include <err.h>
#include <errno.h>
#include <unistd.h>

#include "bgpls/collect/discard.h"
#include "bgpls/session/speaker.h"
#include "lib/out.h"

#define ACCEPT_PAUSE MSEC_PER_SEC

static struct {
	const struct config *config;
	struct session *sessions;
	struct table tables[MAX_PEERS];
	struct watch listener;
	u64 strangers;
} collect;

static void withdraw(struct session *session, struct isis_cursor nlri)
{
	struct table *table = &collect.tables[session->index];
	struct route *route = table_find(table, nlri);

	if (route)
		table_remove(table, route);
	session->counters.withdrawn++;
}

static void announce(struct session *session, struct isis_cursor nlri,
		     const struct bgp_update *update)
{
	struct route *route = table_get(&collect.tables[session->index], nlri, sizeof(*route));
	u32 as = update->origin_as ?: session->peer->remote_as;

	route_set_attribute(route, update->attribute);
	route->source = (struct route_source){ as, session->index, as == collect.config->local_as };
	session->counters.announced++;
}

/* RFC 9552 8.2.2: a malformed NLRI is discarded alone. */
static bool next_valid(struct session *session, struct isis_cursor *list, struct ls_tlv *tlv,
		       struct ls_nlri *nlri)
{
	while (ls_tlv_next(list, tlv)) {
		enum ls_fault fault = ls_nlri_check(tlv->whole, nlri);

		if (!fault)
			return true;
		discard_note(session, fault, tlv->whole);
	}
	return false;
}

static void note_attributes(struct session *session, const struct bgp_update *update)
{
	if (update->treat_as_withdraw) {
		discard_note(session, LS_FAULT_PATH, update->bad_path);
		return;
	}
	if (update->attribute_fault)
		discard_note(session, update->attribute_fault, update->discarded);
	if (update->repeated.left)
		discard_note(session, LS_FAULT_ATTRIBUTE_REPEAT, update->repeated);
	discard_note_values(session, update->attribute);
}

static enum bgp_error on_update(struct session *session, const struct bgp_update *update)
{
	struct isis_cursor unreach = update->unreach, reach = update->reach;
	struct ls_nlri nlri;
	struct ls_tlv tlv;

	note_attributes(session, update);
	while (next_valid(session, &unreach, &tlv, &nlri))
		withdraw(session, tlv.whole);
	while (next_valid(session, &reach, &tlv, &nlri)) {
		if (update->treat_as_withdraw) {
			withdraw(session, tlv.whole);
		} else {
			discard_note_values(session, nlri.descriptors);
			announce(session, tlv.whole, update);
		}
	}
	session->counters.updates += !update->end_of_rib;
	session->end_of_rib |= update->end_of_rib;
	session->nlri = collect.tables[session->index].count;
	return session->nlri > session->peer->max_nlri ? BGP_CEASE_LIMIT : BGP_OK;
}

static void on_down(struct session *session)
{
	table_clear(&collect.tables[session->index]);
}

static struct session *find_session(struct isis_cursor address)
{
	unsigned int i;

	for (i = 0; i < collect.config->peer_count; i++)
		if (isis_cursor_equal(address, endpoint_address(&collect.config->peers[i].address)))
			return &collect.sessions[i];
	return NULL;
}

static void on_connection(void *owner, short events)
{
	struct session *session;
	union endpoint from;
	int fd = tcp_accept(collect.listener.fd, &from);

	if (fd == -EAGAIN || fd == -ECONNABORTED)
		return;
	if (fd < 0) {
		/* The connection still waits, and would wake us again at once. */
		loop_log("cannot accept a connection: %s", strerror(-fd));
		collect.listener.events = 0;
		collect.listener.deadline = loop_now() + ACCEPT_PAUSE;
		return;
	}
	session = find_session(endpoint_address(&from));
	if (session) {
		session_accept(session, fd);
		return;
	}
	collect.strangers++;
	loop_log("refused %s, which is not a peer", format_address(endpoint_address(&from)).s);
	close(fd);
}

static void on_pause_over(void *owner)
{
	collect.listener.events = POLLIN;
}

static int open_listener(const struct config *config)
{
	int fd = tcp_bind(&config->listen), err = fd < 0 ? fd : 0;
	const struct peer_config *peer;

	for (peer = config->peers; !err && peer != config->peers + config->peer_count; peer++) {
		err = tcp_set_password(fd, config->listen.any.sa_family, &peer->address,
				       &peer->password);
		if (err)
			errx(STATUS_FAILED, "cannot set a TCP-MD5 password: %s", strerror(-err));
	}
	err = err ?: tcp_listen(fd);
	if (err)
		errx(STATUS_FAILED, "cannot listen on %s port %u: %s",
		     format_address(endpoint_address(&config->listen)).s,
		     endpoint_port(&config->listen), strerror(-err));
	return fd;
}

static struct session *start(const struct config *config)
{
	static const struct session_ops ops = { .down = on_down, .update = on_update };

	collect.config = config;
	collect.sessions = sessions_start(config, &ops);
	collect.listener = (struct watch){
		open_listener(config), POLLIN, NEVER, on_connection, on_pause_over
	};
	loop_add(&collect.listener);
	return collect.sessions;
}

static void stop(void)
{
	close(collect.listener.fd);
}

static void walk(route_visitor *visit, void *arg)
{
	unsigned int i;

	for (i = 0; i < collect.config->peer_count; i++)
		table_walk(&collect.tables[i], visit, arg);
}

static void print_status(void)
{
	out_address("listen", "listen", endpoint_address(&collect.config->listen));
	out_uint("port", "port", endpoint_port(&collect.config->listen));
	out_uint("strangers-refused", "strangers-refused", collect.strangers);
}

const struct speaker collector = { start, stop, walk, print_status };
