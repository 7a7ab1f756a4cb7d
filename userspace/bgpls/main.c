// SPDX-License-Identifier: GPL-2.0
/* isis-bgpls: export the IS-IS database over BGP-LS, or join what several domains export. */
#include <signal.h>

#include "bgpls/collect/map.h"
#include "bgpls/query/control.h"
#include "bgpls/query/decode.h"
#include "bgpls/query/monitor.h"
#include "bgpls/query/path.h"
#include "bgpls/query/peers.h"
#include "bgpls/query/snapshot.h"
#include "bgpls/query/topology.h"
#include "bgpls/session/listener.h"
#include "lib/out.h"

static const struct speaker *speaker;
static struct session *sessions;

static enum status answer_from_map(const struct config *query)
{
	enum status status = STATUS_OK;
	struct map map = {};

	speaker->walk(map_add, &map);
	map_join(&map);
	if (query->role == ROLE_PATH)
		status = path_print(&map.graph, query);
	else if (query->dot)
		topology_print_dot(&map.graph);
	else
		topology_print(&map);
	map_free(&map);
	return status;
}

static enum status answer(const struct config *query)
{
	switch (query->role) {
	case ROLE_PEERS:
		peers_print(speaker, sessions);
		return STATUS_OK;
	case ROLE_NLRI:
		out_list_begin();
		speaker->walk(route_print, NULL);
		out_list_end(false);
		return STATUS_OK;
	case ROLE_TOPOLOGY:
	case ROLE_PATH:
		return answer_from_map(query);
	case ROLE_MONITOR:
		speaker->walk(snapshot_write, NULL);
		return STATUS_OK;
	default:
		return STATUS_USAGE;
	}
}

int main(int argc, char **argv)
{
	char *const *words = argv + (argc > 0);
	static struct config config;

	config_parse(&config, words);
	if (config.role == ROLE_MONITOR)
		return (int)monitor_run(&config, words);
	if (config.role != ROLE_EXPORT && config.role != ROLE_COLLECT)
		return (int)control_ask(&config, words);

	/* There is no file to read again, and a terminal that closes must not end the sessions. */
	signal(SIGHUP, SIG_IGN);
	speaker = config.role == ROLE_EXPORT ? &exporter : &collector;
	control_start(&config, answer);
	sessions = speaker->start(&config);
	listener_start(sessions);
	loop_run();
	listener_stop();
	sessions_stop(sessions);
	if (speaker->stop)
		speaker->stop();
	return STATUS_OK;
}
