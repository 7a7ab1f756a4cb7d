// SPDX-License-Identifier: GPL-2.0
/* The BFD object. */
#include "netlink/internal.h"

#define BFD_MESSAGE_MAX 640

static void put_path(struct isis_msg *msg, const struct isis_bfd_path *path)
{
	isis_msg_string(msg, ISIS_A_BFD_IFNAME, path->ifname);
	isis_msg_u32(msg, ISIS_A_BFD_IFINDEX, path->ifindex);
	isis_msg_id(msg, ISIS_A_BFD_SYSTEM_ID, ISIS_SYSTEM_ID_LEN, path->system_id);
	isis_msg_hostname(msg, ISIS_A_BFD_HOSTNAME, path->system_id);
	isis_msg_put(msg, ISIS_A_BFD_LOCAL, path->local, isis_family_bytes(path->family));
	isis_msg_put(msg, ISIS_A_BFD_PEER, path->peer, isis_family_bytes(path->family));
}

static void put_session(struct isis_msg *msg, struct isis_bfd_session *session)
{
	const struct isis_bfd_status status = isis_bfd_status(session);

	put_path(msg, &session->path);
	isis_msg_u32(msg, ISIS_A_BFD_STATE, status.state);
	isis_msg_u32(msg, ISIS_A_BFD_REMOTE_STATE, status.heard.state);
	isis_msg_u32(msg, ISIS_A_BFD_DIAG, status.diag);
	isis_msg_u32(msg, ISIS_A_BFD_REMOTE_DIAG, status.heard.diag);
	isis_msg_age(msg, ISIS_A_BFD_AGE, min(status.since, msg->router->core.loop.now));
	isis_msg_u32(msg, ISIS_A_BFD_DISCRIMINATOR, session->discriminator);
	isis_msg_u32(msg, ISIS_A_BFD_REMOTE_DISCRIMINATOR, status.heard.my_discriminator);
	isis_msg_u32(msg, ISIS_A_BFD_TX_INTERVAL, isis_bfd_tx_interval(&status));
	isis_msg_u32(msg, ISIS_A_BFD_RX_INTERVAL, isis_bfd_rx_interval(&status));
	isis_msg_u32(msg, ISIS_A_BFD_MULTIPLIER, status.multiplier);
	isis_msg_u32(msg, ISIS_A_BFD_REMOTE_MULTIPLIER, status.heard.multiplier);
	isis_msg_u64(msg, ISIS_A_BFD_DETECTION_TIME, isis_bfd_detection_us(&status));
	isis_msg_u32(msg, ISIS_A_BFD_FAILURES, status.failures);
	isis_msg_u64(msg, ISIS_A_BFD_RECEIVED, status.received);
	isis_msg_u64(msg, ISIS_A_BFD_SENT, status.sent);
	isis_msg_u64(msg, ISIS_A_BFD_DROPPED, status.dropped);
	isis_msg_u64(msg, ISIS_A_BFD_SEND_ERRORS, status.send_errors);
}

bool isis_nl_bfd_dump(struct isis_dump *dump)
{
	struct isis_bfd_session *session;

	list_for_each_entry(session, &dump->msg.router->circuits->bfd.sessions, list) {
		if (session->serial < dump->position->outer)
			continue;
		dump->position->outer = session->serial;
		put_session(isis_dump_begin(dump), session);
		if (!isis_dump_end(dump))
			return false;
	}
	return true;
}

void isis_notify_bfd(struct isis_router *router, struct isis_bfd_session *session)
{
	struct isis_msg msg;

	if (!isis_event_begin(&msg, router, ISIS_NL_GROUP_NEIGHBOR, ISIS_CMD_BFD_NTF,
			      BFD_MESSAGE_MAX))
		return;
	put_session(&msg, session);
	isis_event_end(&msg, ISIS_NL_GROUP_NEIGHBOR);
}
