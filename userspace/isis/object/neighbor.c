// SPDX-License-Identifier: GPL-2.0
/* isis neighbor */
#include "isis/object/events.h"
#include "isis/object/objects.h"
#include "isis/output/names.h"
#include "isis/output/print.h"
#include "isis/parse/value.h"

static const struct param params[] = {
	{ "dev", NULL, ISIS_A_NEIGHBOR_IFNAME, &value_device },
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

void neighbor_print(const struct attrs *attrs)
{
	static const struct name reasons[] = {
		{ ISIS_ADJ_HELLO, "hello" },
		{ ISIS_ADJ_HOLD_EXPIRED, "hold-expired" },
		{ ISIS_ADJ_INTERFACE_DOWN, "interface-down" },
		{ ISIS_ADJ_CLEARED, "cleared" },
		{ ISIS_ADJ_RECONFIGURED, "reconfigured" },
		{ ISIS_ADJ_NEIGHBOR_CHANGED, "neighbor-changed" },
		{ ISIS_ADJ_REJECTED, "rejected" },
		{ ISIS_ADJ_BFD_DOWN, "bfd-down" },
		{}
	};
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
		out_name("reason", "reason", reasons, attrs_uint(attrs, ISIS_A_NEIGHBOR_REASON));
	if (out_in_full())
		print_details(attrs);
}

static void print_record(u8 cmd, const struct attrs *attrs, void *filter)
{
	if (!attrs_match(attrs, filter, ISIS_A_NEIGHBOR_IFNAME))
		return;
	out_object_begin(NULL);
	neighbor_print(attrs);
	out_object_end();
}

static int show(struct client *client, struct request *req)
{
	return client_dump(client, ISIS_CMD_NEIGHBOR_GET, print_record, &req->attrs);
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_NEIGHBOR_GET, params, show, COMMAND_LISTS },
	{ "clear", ISIS_CMD_NEIGHBOR_CLEAR, params },
	{}
};

const struct object neighbor_object = {
	.word = "neighbor",
	.alias = "neighbour",
	.commands = commands,
};
