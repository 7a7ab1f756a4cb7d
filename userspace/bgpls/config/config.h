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
};

struct peer_config {
	union endpoint address;
	union endpoint source;
	u32 remote_as;
	u32 max_nlri;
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
	union endpoint listen;
	struct peer_config peers[MAX_PEERS];
	unsigned int peer_count;

	bool dot;
	struct path_config path;
};

/* @words end with a NULL and must outlive @config. Exits if they are wrong, or ask for help. */
void config_parse(struct config *config, char *const *words);
const char *role_name(enum role role);

#endif
