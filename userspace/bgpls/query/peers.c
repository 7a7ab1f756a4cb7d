// SPDX-License-Identifier: GPL-2.0
#include "bgpls/collect/discard.h"
#include "bgpls/query/peers.h"
#include "bgpls/session/listener.h"
#include "lib/out.h"

static const struct name state_names[] = {
	{ SESSION_IDLE, "idle" },
	{ SESSION_CONNECT, "connect" },
	{ SESSION_ACTIVE, "active" },
	{ SESSION_OPEN_SENT, "open-sent" },
	{ SESSION_OPEN_CONFIRM, "open-confirm" },
	{ SESSION_ESTABLISHED, "established" },
	{}
};

static void print_router_id(u32 id)
{
	u32 address = htonl(id);

	out_address("router-id", "router-id", isis_cursor_of(&address, sizeof(address)));
}

/* Text leaves out the errors that have not happened. */
static void print_errors(const char *key, u64 count)
{
	out_uint(key, count ? key : NULL, count);
}

static void print_counters(const struct session_counters *counters)
{
	out_uint("sessions", "sessions", counters->established);
	out_uint("updates", "updates", counters->updates);
	out_uint("announced", "announced", counters->announced);
	out_uint("withdrawn", "withdrawn", counters->withdrawn);
	print_errors("ttl-refused", counters->ttl_refused);
	print_errors("nlri-discarded", counters->nlri_discarded);
	print_errors("attributes-discarded", counters->attributes_discarded);
	print_errors("treated-as-withdraw", counters->treated_as_withdraw);
	print_errors("tlvs-ignored", counters->discards[LS_FAULT_VALUE].count);
}

static void print_session(const struct session *session)
{
	bool exports = session->config->role == ROLE_EXPORT;
	const struct peer_config *peer = session->peer;

	out_object_begin(NULL);
	out_line(0);
	out_address("address", "peer", endpoint_address(&peer->address));
	out_uint("remote-as", "remote-as", peer->remote_as);
	if (!peer->passive)
		out_uint("port", "port", endpoint_port(&peer->address));
	if (exports)
		out_bool("inter-as", "inter-as", peer->inter_as);
	/* Text leaves out what is usual for the role. */
	out_bool("passive", peer->passive == exports ? "passive" : NULL, peer->passive);
	if (peer->ttl_hops)
		out_uint("ttl-security", "ttl-security", peer->ttl_hops);
	out_flag("tcp-md5", "tcp-md5", peer->password.len);
	out_name("state", "", state_names, session->state);
	out_age("age", "for", loop_now() - session->since);

	out_line(1);
	if (session->state == SESSION_ESTABLISHED) {
		print_router_id(session->peer_id);
		out_time("hold-time", "hold-time", session->hold_time * USEC_PER_SEC, USEC_PER_SEC);
	}
	out_uint("nlri", "nlri", session->nlri);
	out_flag("end-of-rib", "end-of-rib", session->end_of_rib);
	out_line(1);
	print_counters(&session->counters);
	discards_print(session);
	out_line(1);
	out_string("last-error", "last-error", *session->last_error ? session->last_error : NULL);
	out_object_end();
}

void peers_print(const struct speaker *speaker, const struct session *sessions)
{
	const struct config *config = sessions->config;
	unsigned int i;

	out_object_begin(NULL);
	out_string("role", "", role_name(config->role));
	out_uint("local-as", "local-as", config->local_as);
	print_router_id(config->router_id);
	listener_print();
	if (speaker->print_status)
		speaker->print_status();
	out_array_begin("peers", NULL);
	for (i = 0; i < config->peer_count; i++)
		print_session(&sessions[i]);
	out_array_end();
	out_object_end();
}
