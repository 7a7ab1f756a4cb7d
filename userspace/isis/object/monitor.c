// SPDX-License-Identifier: GPL-2.0
/* isis monitor */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "isis/object/echo.h"
#include "isis/object/events.h"
#include "isis/object/objects.h"
#include "isis/output/names.h"
#include "isis/parse/error.h"
#include "isis/parse/value.h"

enum group_attr {
	GROUP_NEIGHBOR = 1,
	GROUP_DATABASE,
	GROUP_ROUTE,
	GROUP_INTERFACE,
	GROUP_CONFIG,
};

/* The words are the names of the multicast groups. */
static const struct param params[] = {
	{ ISIS_MCGRP_NEIGHBOR, NULL, GROUP_NEIGHBOR, &value_switch, PARAM_REPEATS | PARAM_OR_NEXT },
	{ ISIS_MCGRP_DATABASE, NULL, GROUP_DATABASE, &value_switch, PARAM_REPEATS | PARAM_OR_NEXT },
	{ ISIS_MCGRP_ROUTE, NULL, GROUP_ROUTE, &value_switch, PARAM_REPEATS | PARAM_OR_NEXT },
	{ ISIS_MCGRP_INTERFACE, NULL, GROUP_INTERFACE, &value_switch,
	  PARAM_REPEATS | PARAM_OR_NEXT },
	{ ISIS_MCGRP_CONFIG, NULL, GROUP_CONFIG, &value_switch, PARAM_REPEATS },
	{}
};

struct monitor {
	const char *groups[ARRAY_SIZE(params)];
	size_t group_count;
	size_t deletions;	/* ROUTER_DEL_NTF comes once for each group */
	bool all;
	bool follows_names;
};

static void event_end(void)
{
	out_object_end();
	fflush(stdout);
}

static void print_notice(const char *event, const char *text)
{
	out_event_begin(event);
	out_word(text);
	event_end();
}

static void print_event(const char *event, void (*print)(const struct attrs *),
			const struct attrs *attrs)
{
	out_event_begin(event);
	print(attrs);
	event_end();
}

static void print_lsp(const struct attrs *attrs)
{
	struct lsp lsp;

	if (!lsp_of_attrs(&lsp, attrs))
		return;
	names_learn(&lsp);
	lsp_print(&lsp);
}

static void print_deleted_lsp(const struct attrs *attrs)
{
	u64 id = attrs_id(attrs, ISIS_A_LSP_ID);

	out_uint("level", "level", attrs_uint(attrs, ISIS_A_LSP_LEVEL));
	print_system("lsp-id", "", id, ISIS_LSP_ID_LEN);
	/* Or the names would pile up for as long as we run. */
	if (id == isis_id_system(id))
		names_set(id, isis_cursor_of(NULL, 0));
}

static void print_reachability(const struct attrs *attrs)
{
	bool reachable = attrs_uint(attrs, ISIS_A_LSP_FLAGS) & ISIS_LSP_F_REACHABLE;

	out_uint("level", "level", attrs_uint(attrs, ISIS_A_LSP_LEVEL));
	print_system("node-id", "", attrs_id(attrs, ISIS_A_LSP_ID), ISIS_NODE_ID_LEN);
	out_bool("reachable", NULL, reachable);
	out_word(reachable ? "reachable" : "unreachable");
}

static void print_fib(const struct attrs *attrs)
{
	out_word("synchronized");
	out_uint("routes", "routes", attrs_uint(attrs, ISIS_A_ROUTER_ROUTES));
}

static void print_config(const struct attrs *attrs)
{
	struct attrs request;
	char *command;

	attrs_of_nest(&request, attrs_get(attrs, ISIS_A_CONFIG_REQUEST));
	command = request_as_command(attrs_uint(attrs, ISIS_A_CONFIG_COMMAND), &request);
	out_untrusted("program", "by", attrs_string(attrs, ISIS_A_CONFIG_PROGRAM));
	out_untrusted("command", "", cursor_of_string(command));
	free(command);
}

static void handle_event(u8 cmd, const struct attrs *attrs, void *arg)
{
	struct monitor *monitor = arg;

	if (cmd == ISIS_CMD_ROUTE_NTF || cmd == ISIS_CMD_ROUTE_DEL_NTF)
		if (!out_wants_family(attrs_bytes(attrs, ISIS_A_ROUTE_PREFIX).left))
			return;
	switch (cmd) {
	case ISIS_CMD_NEIGHBOR_NTF:
		print_event("neighbor", neighbor_print, attrs);
		break;
	case ISIS_CMD_BFD_NTF:
		print_event("bfd", bfd_print_event, attrs);
		break;
	case ISIS_CMD_LSP_NTF:
		print_event("lsp", print_lsp, attrs);
		break;
	case ISIS_CMD_LSP_DEL_NTF:
		print_event("lsp-deleted", print_deleted_lsp, attrs);
		break;
	case ISIS_CMD_REACHABILITY_NTF:
		print_event("reachability", print_reachability, attrs);
		break;
	case ISIS_CMD_ROUTE_NTF:
		print_event("route", route_print_event, attrs);
		break;
	case ISIS_CMD_ROUTE_DEL_NTF:
		print_event("route-deleted", route_print_prefix, attrs);
		break;
	case ISIS_CMD_FIB_NTF:
		print_event("fib", print_fib, attrs);
		break;
	case ISIS_CMD_INTERFACE_NTF:
		print_event("interface", interface_print_event, attrs);
		break;
	case ISIS_CMD_CONFIG_NTF:
		print_event("config", print_config, attrs);
		break;
	case ISIS_CMD_ROUTER_DEL_NTF:
		if (monitor->deletions++ % monitor->group_count == 0)
			print_notice("router-deleted", NULL);
		names_forget();
		break;
	default:
		break;
	}
	/* No event tells of a renamed device. */
	names_forget_devices();
}

static void choose_groups(struct monitor *monitor, const struct attrs *given)
{
	const struct param *param;

	monitor->all = true;
	for_each_param(param, params)
		monitor->all &= !attrs_have(given, param->attr);
	for_each_param(param, params)
		if (monitor->all || attrs_have(given, param->attr))
			monitor->groups[monitor->group_count++] = param->word;
	/* Hostnames would go stale without the database's events. */
	monitor->follows_names = monitor->all || attrs_have(given, GROUP_DATABASE);
}

static int listen_on(struct client *events, struct client *client, struct monitor *monitor)
{
	int err = client_subscribe(events, monitor->groups, monitor->group_count);

	/* An older module has only the first groups. */
	if (err == -EOPNOTSUPP && monitor->all) {
		monitor->group_count = GROUP_ROUTE;
		err = client_subscribe(events, monitor->groups, monitor->group_count);
	}
	if (err)
		return err;
	/* This fails while there is no router, and then there are no names either. */
	if (monitor->follows_names)
		names_load(client);
	print_notice("listening", NULL);

	while (!err && !ferror(stdout)) {
		err = client_listen(events, handle_event, monitor);
		if (err == -ENOBUFS) {
			print_notice("missed", "some events: they came faster than they were read");
			monitor->deletions = 0;
			err = 0;
		}
	}
	return err;
}

static int run(struct client *client, struct request *req)
{
	static struct client events;
	struct monitor monitor = {};
	int err;

	if (attrs_in_vrf(&req->attrs, "all")) {
		error_print("a monitor follows one router; start one for each VRF");
		return STATUS_USAGE;
	}
	choose_groups(&monitor, &req->attrs);
	client_choose_vrf(&events, cursor_of_string(client->vrf));
	err = client_open(&events) ?: listen_on(&events, client, &monitor);
	client_close(&events);
	return err;
}

static const struct command commands[] = {
	{ "", ISIS_CMD_UNSPEC, params, run },
	{}
};

const struct object monitor_object = {
	.word = "monitor",
	.commands = commands,
};
