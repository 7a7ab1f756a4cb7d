/* SPDX-License-Identifier: GPL-2.0 */
/* The state machine of one BGP session (RFC 4271 8). */
#ifndef BGPLS_SESSION_SESSION_H
#define BGPLS_SESSION_SESSION_H

#include "bgpls/codec/update.h"
#include "bgpls/config/config.h"
#include "bgpls/io/loop.h"

#define SESSION_BUFFER_SIZE 65536

enum session_state {
	SESSION_IDLE,		/* until the next attempt to connect */
	SESSION_CONNECT,
	SESSION_ACTIVE,		/* until the peer connects */
	SESSION_OPEN_SENT,
	SESSION_OPEN_CONFIRM,
	SESSION_ESTABLISHED,
};

struct session;

/* What an established session is for. Any but @down may be NULL. */
struct session_ops {
	/* The peer wants every route: the session has come up, or it asks for a refresh. */
	void (*wanted)(struct session *session);
	void (*down)(struct session *session);
	enum bgp_error (*update)(struct session *session, const struct bgp_update *update);
	/* Writes whole messages while it has any and BGP_MAX_LEN bytes are free. */
	void (*fill)(struct session *session, struct isis_writer *w);
};

struct discard {
	u64 count;
	size_t len;
	u8 latest[256];		/* or its start */
};

/* Since the program started. */
struct session_counters {
	u64 established;
	u64 ttl_refused;
	u64 updates;
	u64 announced;
	u64 withdrawn;
	u64 nlri_discarded;
	u64 attributes_discarded;
	u64 treated_as_withdraw;
	struct discard discards[LS_FAULTS];
};

struct session {
	const struct config *config;
	const struct peer_config *peer;
	const struct session_ops *ops;
	unsigned int index;	/* of @peer in @config */

	enum session_state state;
	u64 since;
	char last_error[96];
	u32 peer_id;
	u16 hold_time;
	union endpoint local;
	struct bgp_path path;

	/* Kept by @ops: how many NLRI the receiving end holds, and whether that is all. */
	size_t nlri;
	bool end_of_rib;
	struct session_counters counters;

	struct watch watch;
	u64 expiry;		/* of the state: the hold timer, or the wait to connect */
	u64 keepalive_due;
	u64 backoff;

	size_t received;
	size_t sent;		/* of @out */
	struct isis_writer out;
	u8 in_buffer[SESSION_BUFFER_SIZE];
	u8 out_buffer[SESSION_BUFFER_SIZE];
};

/* One for each peer. They connect, or wait for session_accept() if they are passive. */
struct session *sessions_start(const struct config *config, const struct session_ops *ops);
void sessions_stop(struct session *sessions);

/* Takes a connection that the peer has made. */
void session_accept(struct session *session, int fd);
/* Has @ops->fill called once the socket takes more. */
void session_wake(struct session *session);

__printf(2, 3) void session_log(const struct session *session, const char *fmt, ...);

#endif
