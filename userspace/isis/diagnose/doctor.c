// SPDX-License-Identifier: GPL-2.0
#include <errno.h>

#include "isis/diagnose/doctor.h"
#include "isis/diagnose/exam.h"
#include "isis/object/routers.h"
#include "isis/parse/error.h"
#include "isis/restart/state.h"

static void keep_refused(u8 cmd, const struct attrs *route, void *refused)
{
	if (attrs_uint(route, ISIS_A_ROUTE_FIB_STATE) == ISIS_FIB_REFUSED)
		dump_append(cmd, route, refused);
}

static int load(struct exam *exam, struct client *client)
{
	client_choose_vrf(client, attrs_string(exam->router, ISIS_A_VRF));
	return dump_load(&exam->interfaces, client, ISIS_CMD_INTERFACE_GET) ?:
	       dump_load(&exam->neighbors, client, ISIS_CMD_NEIGHBOR_GET) ?:
	       dump_load(&exam->keys, client, ISIS_CMD_KEY_GET) ?:
	       dump_load(&exam->rules, client, ISIS_CMD_RULE_GET) ?:
	       dump_load(&exam->segments, client, ISIS_CMD_SID_GET) ?:
	       dump_load(&exam->log, client, ISIS_CMD_LOG_GET) ?:
	       client_get(client, ISIS_CMD_PROXY_GET, dump_append, &exam->proxy) ?:
	       client_dump(client, ISIS_CMD_ROUTE_GET, keep_refused, &exam->refused) ?:
	       names_load_with(client, &exam->db);
}

static int examine(struct client *client, const struct attrs *router, size_t *findings)
{
	u64 phase = attrs_uint(router, RESTART_PHASE);
	struct exam exam = { router };
	int err = load(&exam, client);

	if (!err && phase == ISIS_RESTART_LOADING)
		REPORT(&exam, "restart-unfinished",
		       .problem = format_text("the router is silent until its restart ends; %s",
					      RESTART_ADVICE));
	/* One that is shut down is as the operator wants it. One that resumes is catching up. */
	if (!err && !exam_setting(&exam, ATTR_OF(ROUTER_MAINTENANCE, SHUTDOWN)) &&
	    phase < ISIS_RESTART_LOADING) {
		check_host(&exam);
		check_interfaces(&exam);
		check_database(&exam);
		check_router(&exam);
	}
	*findings += exam.findings;
	dump_free(&exam.interfaces);
	dump_free(&exam.neighbors);
	dump_free(&exam.keys);
	dump_free(&exam.rules);
	dump_free(&exam.segments);
	dump_free(&exam.log);
	dump_free(&exam.proxy);
	dump_free(&exam.refused);
	lspdb_free(&exam.db);
	names_forget();
	return err;
}

static int run(struct client *client, struct request *req)
{
	const struct attrs *router;
	struct dump routers = {};
	size_t findings = 0;
	int err = routers_load(&routers, client, req);

	if (!err && !routers.count)
		err = -ENOENT;
	dump_for_each(router, &routers)
		err = err ?: examine(client, router, &findings);
	dump_free(&routers);
	if (!err)
		return findings ? STATUS_DIFFERS : STATUS_OK;
	error_print_refusal(client, req, err);
	return STATUS_FAILED;
}

static const struct command commands[] = {
	{ "", ISIS_CMD_UNSPEC, NULL, run, COMMAND_LISTS | COMMAND_REPORTS | COMMAND_ALL_VRFS },
	{}
};

const struct object doctor_object = {
	.word = "doctor",
	.commands = commands,
};
