// SPDX-License-Identifier: GPL-2.0
/* isis neighbor */
#include <errno.h>

#include "isis/object/events.h"
#include "isis/object/objects.h"
#include "isis/output/names.h"
#include "isis/output/print.h"
#include "isis/output/state.h"
#include "isis/parse/value.h"

static const struct param params[] = {
	{ "dev", NULL, ISIS_A_NEIGHBOR_IFNAME, &value_device },
	{}
};

enum { NODE_ATTR = __ISIS_A_NEIGHBOR_MAX };

static const struct param clear_params[] = {
	{ "dev", NULL, ISIS_A_NEIGHBOR_IFNAME, &value_device },
	{ "NODE", NULL, NODE_ATTR, &value_text, PARAM_BARE },
	{}
};

static void print_details(const struct attrs *attrs)
{
	const struct nlattr *attr;

	out_line(1);
	out_id(NULL, "system-id", attrs_id(attrs, ISIS_A_NEIGHBOR_SYSTEM_ID), ISIS_SYSTEM_ID_LEN);
	out_string("neighbor-snpa", "snpa",
		   format_snpa(attrs_bytes(attrs, ISIS_A_NEIGHBOR_SNPA)).s);
	print_levels("neighbor-sys-type", "offers-level",
		     attrs_uint(attrs, ISIS_A_NEIGHBOR_CIRCUIT_TYPE));
	print_uint_if_any("neighbor-priority", "priority", attrs, ISIS_A_NEIGHBOR_PRIORITY);
	print_uint_if_any("neighbor-extended-circuit-id", "circuit-id", attrs,
			  ISIS_A_NEIGHBOR_CIRCUIT_ID);

	out_line(1);
	out_array_begin("area-address", "area");
	attrs_for_each(attr, attrs, ISIS_A_NEIGHBOR_AREA)
		out_string(NULL, "", format_area(attr_bytes(attr)).s);
	out_array_end();
	out_array_begin("topologies", "topology");
	attrs_for_each(attr, attrs, ISIS_A_NEIGHBOR_TOPOLOGY)
		out_uint(NULL, "", attr_uint(attr));
	out_array_end();
	out_address("ipv4", "ipv4", attrs_bytes(attrs, ISIS_A_NEIGHBOR_IPV4));
	out_address("ipv6", "ipv6", attrs_bytes(attrs, ISIS_A_NEIGHBOR_IPV6));

	out_line(1);
	print_uint_if_any("flood-burst", "flood-burst", attrs, ISIS_A_NEIGHBOR_FLOOD_BURST);
	if (attrs_have(attrs, ISIS_A_NEIGHBOR_FLOOD_INTERVAL))
		out_time("flood-interval", "flood-interval",
			 attrs_uint(attrs, ISIS_A_NEIGHBOR_FLOOD_INTERVAL), 1);
	print_uint_if_any("flood-window", "flood-window", attrs, ISIS_A_NEIGHBOR_FLOOD_WINDOW);
}

static void print_flaps(const struct attrs *attrs, bool in_text)
{
	u64 flaps = attrs_uint(attrs, ISIS_A_NEIGHBOR_FLAPS);

	out_uint("flaps", in_text && flaps ? "flaps" : NULL, flaps);
	if (!flaps)
		return;
	out_object_begin("last-down");
	out_name("reason", in_text ? "last-down" : NULL, adjacency_reason_names,
		 attrs_uint(attrs, ISIS_A_NEIGHBOR_LAST_DOWN));
	out_age("age", in_text ? "" : NULL, attrs_uint(attrs, ISIS_A_NEIGHBOR_LAST_DOWN_AGE));
	out_word(in_text ? "ago" : NULL);
	out_object_end();
}

static void print_restart(const struct attrs *attrs)
{
	static const struct name names[] = {
		{ ISIS_NEIGHBOR_RESTART_ABSENT, "unsupported" },
		{ ISIS_NEIGHBOR_RESTART_CAPABLE, "capable" },
		{ ISIS_NEIGHBOR_RESTART_PLANNED, "planned" },
		{ ISIS_NEIGHBOR_RESTART_RESTARTING, "restarting" },
		{}
	};
	u64 restart = attrs_uint(attrs, ISIS_A_NEIGHBOR_RESTART);

	out_name("restart", restart >= ISIS_NEIGHBOR_RESTART_PLANNED ? "restart" : NULL, names,
		 restart);
	out_flag("suppressed", "suppressed", attrs_have(attrs, ISIS_A_NEIGHBOR_SUPPRESSED));
}

void neighbor_print(const struct attrs *attrs)
{
	bool event = attrs_have(attrs, ISIS_A_NEIGHBOR_REASON);
	u64 id = attrs_id(attrs, ISIS_A_NEIGHBOR_SYSTEM_ID);

	names_set(id, attrs_bytes(attrs, ISIS_A_NEIGHBOR_HOSTNAME));
	print_system("neighbor-sysid", "", id, ISIS_SYSTEM_ID_LEN);
	out_column(SYSTEM_ID_TEXT_LEN + 1);
	out_untrusted("interface", "dev", attrs_string(attrs, ISIS_A_NEIGHBOR_IFNAME));
	print_levels("usage", "level", attrs_uint(attrs, ISIS_A_NEIGHBOR_LEVELS));
	out_name("state", "state", adjacency_state_names, attrs_uint(attrs, ISIS_A_NEIGHBOR_STATE));
	out_age("age", event ? NULL : "for", attrs_uint(attrs, ISIS_A_NEIGHBOR_AGE));
	out_age("hold-timer", event ? NULL : "hold", attrs_uint(attrs, ISIS_A_NEIGHBOR_HOLD));
	if (event)
		out_name("reason", "reason", adjacency_reason_names,
			 attrs_uint(attrs, ISIS_A_NEIGHBOR_REASON));
	print_flaps(attrs, !event);
	print_restart(attrs);
	if (out_in_full())
		print_details(attrs);
}

static bool has_wanted_family(const struct attrs *attrs)
{
	const bool *only = out_options.only;

	return only[ISIS_IPV4] == only[ISIS_IPV6] ||
	       attrs_have(attrs, only[ISIS_IPV4] ? ISIS_A_NEIGHBOR_IPV4 : ISIS_A_NEIGHBOR_IPV6);
}

static void print_record(u8 cmd, const struct attrs *attrs, void *filter)
{
	if (!attrs_match(attrs, filter, ISIS_A_NEIGHBOR_IFNAME) || !has_wanted_family(attrs))
		return;
	out_object_begin(NULL);
	neighbor_print(attrs);
	out_object_end();
}

static int show(struct client *client, struct request *req)
{
	static const struct column columns[] = {
		{ "VRF", "vrf" },
		{ "NEIGHBOR", "neighbor-sysid" },
		{ "INTERFACE", "interface" },
		{ "LEVEL", "usage" },
		{ "STATE", "state" },
		{ "FOR", "age" },
		{ "HOLD", "hold-timer" },
		{ "FLAPS", "flaps" },
		{}
	};

	out_list_columns(columns);
	return names_load_for_text(client) ?:
	       client_dump(client, ISIS_CMD_NEIGHBOR_GET, print_record, &req->attrs);
}

struct search {
	struct request *req;
	u64 id;
	bool found;
};

/* The first that matches lends its system ID to the request. */
static void find_neighbor(u8 cmd, const struct attrs *attrs, void *arg)
{
	struct isis_cursor id = attrs_bytes(attrs, ISIS_A_NEIGHBOR_SYSTEM_ID);
	struct search *search = arg;

	if (!search->found && attrs_id(attrs, ISIS_A_NEIGHBOR_SYSTEM_ID) == search->id &&
	    attrs_match(attrs, &search->req->attrs, ISIS_A_NEIGHBOR_IFNAME))
		search->found = request_put(search->req, ISIS_A_NEIGHBOR_SYSTEM_ID, id.pos,
					    id.left);
}

static int choose_neighbor(struct client *client, struct request *req, const char *node)
{
	struct search search = { req };
	int err = names_load(client);

	if (!err && !names_find(req, node, &search.id))
		err = -ENOENT;
	err = err ?: client_dump(client, ISIS_CMD_NEIGHBOR_GET, find_neighbor, &search);
	if (!err && !search.found) {
		request_fail(req, "there is no adjacency with \"%.*s\"", QUOTED_MAX, node);
		err = -ENOENT;
	}
	request_unset(req, NODE_ATTR);
	return err;
}

static int clear(struct client *client, struct request *req)
{
	const char *node = request_given(req, NODE_ATTR)->value;

	return (node ? choose_neighbor(client, req, node) : 0) ?:
	       client_call(client, &req->nlh, NULL, NULL);
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_NEIGHBOR_GET, params, show, COMMAND_LISTS },
	{ "clear", ISIS_CMD_NEIGHBOR_CLEAR, clear_params, clear },
	{}
};

const struct object neighbor_object = {
	.word = "neighbor",
	.alias = "neighbour",
	.commands = commands,
};
