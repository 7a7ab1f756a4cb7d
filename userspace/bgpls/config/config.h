/* SPDX-License-Identifier: GPL-2.0 */
/* The command line. */
#ifndef BGPLS_CONFIG_CONFIG_H
#define BGPLS_CONFIG_CONFIG_H

#include "bgpls/config/path.h"
#include "bgpls/io/tcp.h"
#include "lib/util.h"

#define MAX_PEERS 64

enum role {
	ROLE_EXPORT,
	ROLE_COLLECT,
	/* These ask a program that runs in one of the first two. */
	ROLE_PEERS,
	ROLE_NLRI,
	ROLE_TOPOLOGY,
	ROLE_PATH,
	ROLE_MONITOR,
};

struct peer_config {
	union endpoint address;
	union endpoint source;
	u32 remote_as;
	u32 max_nlri;
	u16 port;		/* as given, or 0 */
	u8 ttl_hops;		/* 0 without TTL security */
	bool passive;		/* we wait for it to connect */
	bool inter_as;
	struct password password;
};

struct config {
	enum role role;
	const char *socket;	/* NULL for the default */

	u32 local_as;
	u32 router_id;
	u16 hold_time;		/* s */
	u64 instance_id;
	const char *vrf;	/* of the router to export; NULL outside every VRF */
	u64 restart_time;	/* ms */
	union endpoint listen;	/* of the family AF_UNSPEC for none */
	struct peer_config peers[MAX_PEERS];
	unsigned int peer_count;
	unsigned int peers_before_listen;

	bool dot;
	struct path_config path;
};

/* RFC 5082 3: a neighbour on the same link is one hop away, and its packets have the full TTL. */
static inline u8 peer_min_ttl(const struct peer_config *peer)
{
	return peer->ttl_hops ? MAX_TTL + 1 - peer->ttl_hops : 0;
}

/* @words end with a NULL and must outlive @config. Exits if they are wrong, or ask for help. */
void config_parse(struct config *config, char *const *words);
const char *role_name(enum role role);

#endif
