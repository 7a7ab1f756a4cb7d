// SPDX-License-Identifier: GPL-2.0
/* isis interface */
#include <errno.h>

#include "isis/object/events.h"
#include "isis/object/objects.h"
#include "isis/output/drop.h"
#include "isis/output/print.h"
#include "isis/output/state.h"
#include "isis/parse/teparam.h"
#include "lib/client.h"

static const struct name types[] = {
	{ ISIS_INTERFACE_BROADCAST, "broadcast" },
	{ ISIS_INTERFACE_POINT_TO_POINT, "point-to-point" },
	{}
};

static const struct name inherit[] = {
	{ ISIS_INHERIT, "auto" },
	{}
};

#define LEVEL_PARAM(word, attr) { word, word, attr, &value_override, PARAM_FALLBACK, inherit }

static const struct param params[] = {
	{ "dev", "name", ISIS_A_INTERFACE_NAME, &value_device, PARAM_KEY },
	{ "type", "interface-type", ISIS_A_INTERFACE_TYPE, &value_name, PARAM_NEW_LINE, types },
	{ "level", "level-type", ISIS_A_INTERFACE_LEVELS, &value_own_levels },
	{ "metric", "metric", ISIS_A_INTERFACE_METRIC, &value_number },
	LEVEL_PARAM("metric-1", ISIS_A_INTERFACE_METRIC_1),
	LEVEL_PARAM("metric-2", ISIS_A_INTERFACE_METRIC_2),
	LEVEL_PARAM("metric6", ISIS_A_INTERFACE_METRIC6),
	{ "passive", "passive", ISIS_A_INTERFACE_PASSIVE, &value_bool },
	{ "advertise", "advertise", ATTR_OF(INTERFACE_PREFIXES, ADVERTISE), &value_bool,
	  PARAM_LATER, .default_value = true },
	{ "tag", "tag", ATTR_OF(INTERFACE_PREFIXES, TAG), &value_nonzero, PARAM_FALLBACK,
	  none_names },
	{ "ipv4", "ipv4", ISIS_A_INTERFACE_IPV4, &value_bool },
	{ "ipv6", "ipv6", ISIS_A_INTERFACE_IPV6, &value_bool },
	{ "hello-interval", "hello-interval", ISIS_A_INTERFACE_HELLO_INTERVAL, &value_ms_as_seconds,
	  PARAM_NEW_LINE },
	{ "hello-multiplier", "hello-multiplier", ISIS_A_INTERFACE_HELLO_MULTIPLIER,
	  &value_number },
	{ "padding", "hello-padding", ISIS_A_INTERFACE_PADDING, &value_bool },
	{ "priority", "priority", ISIS_A_INTERFACE_PRIORITY, &value_number },
	LEVEL_PARAM("priority-1", ISIS_A_INTERFACE_PRIORITY_1),
	LEVEL_PARAM("priority-2", ISIS_A_INTERFACE_PRIORITY_2),
	{ "bfd", "bfd", ATTR_OF(INTERFACE_BFD, ENABLE), &value_bool, PARAM_LATER },
	{ "bfd-interval", "bfd-interval", ATTR_OF(INTERFACE_BFD, INTERVAL), &value_us, PARAM_LATER,
	  .default_value = 100000 },
	{ "bfd-multiplier", "bfd-multiplier", ATTR_OF(INTERFACE_BFD, MULTIPLIER), &value_number,
	  PARAM_LATER, .default_value = 3 },
	{ "drain", "drain", ATTR_OF(INTERFACE_MAINTENANCE, DRAIN), &value_bool, PARAM_LATER },
	{ "reverse-metric", "reverse-metric", ATTR_OF(INTERFACE_MAINTENANCE, REVERSE_METRIC),
	  &value_bool, PARAM_LATER, .default_value = true },
	TE_PARAMS(ISIS_A_INTERFACE_TE),
	{}
};

static const struct param delete_params[] = {
	{ "dev", NULL, ISIS_A_INTERFACE_NAME, &value_device, PARAM_KEY },
	{}
};

static const struct param show_params[] = {
	{ "dev", NULL, ISIS_A_INTERFACE_NAME, &value_device },
	{}
};

static void print_state(const struct attrs *attrs)
{
	u64 offset = attrs_uint(attrs, ISIS_A_INTERFACE_METRIC_OFFSET);
	u64 state = attrs_uint(attrs, ISIS_A_INTERFACE_STATE);

	out_name("state", "state", interface_state_names, state);
	print_levels("active-levels", "level", attrs_uint(attrs, ISIS_A_INTERFACE_ACTIVE_LEVELS));
	out_uint("adjacency-number", "adjacencies",
		 attrs_uint(attrs, ISIS_A_INTERFACE_ADJACENCIES));
	print_uint_if_any("mtu", "mtu", attrs, ISIS_A_INTERFACE_MTU);
	out_uint("metric-offset", offset ? "metric-offset" : NULL, offset);
}

void interface_print_event(const struct attrs *attrs)
{
	out_untrusted(params[0].key, "", attrs_string(attrs, params[0].attr));
	print_state(attrs);
}

static void print_authentication(const struct attrs *attrs)
{
	static const struct name policies[] = {
		{ ISIS_AUTHENTICATION_OFF, "off" },
		{ ISIS_AUTHENTICATION_OPTIONAL, "optional" },
		{ ISIS_AUTHENTICATION_REQUIRED, "required" },
		{}
	};
	bool sends = attrs_uint(attrs, ISIS_A_INTERFACE_STATE) != ISIS_INTERFACE_PASSIVE;

	if (!attrs_have(attrs, ISIS_A_INTERFACE_AUTHENTICATION))
		return;
	out_line(1);
	out_name("hello-authentication", sends ? "hello-authentication" : NULL, policies,
		 attrs_uint(attrs, ISIS_A_INTERFACE_AUTHENTICATION));
	print_levels("authenticated-levels", sends ? "authenticated-levels" : NULL,
		     attrs_uint(attrs, ISIS_A_INTERFACE_AUTHENTICATED_LEVELS));
}

static void print_identifiers(const struct attrs *attrs)
{
	out_line(1);
	print_uint_if_any("ifindex", "ifindex", attrs, ISIS_A_INTERFACE_IFINDEX);
	out_uint("extended-circuit-id", "circuit-id",
		 attrs_uint(attrs, ISIS_A_INTERFACE_CIRCUIT_ID));
	out_uint("pseudonode", "pseudonode", attrs_uint(attrs, ISIS_A_INTERFACE_PSEUDONODE));
}

static void print_dis(const struct attrs *attrs, unsigned int level, u16 lan_id)
{
	if (!attrs_have(attrs, lan_id))
		return;
	out_object_begin(NULL);
	out_line(1);
	out_uint("level", "level", level);
	out_id("lan-id", "dis", attrs_id(attrs, lan_id), ISIS_NODE_ID_LEN);
	out_flag("self", "(this router)", attrs_uint(attrs, ISIS_A_INTERFACE_DIS_LEVELS) & level);
	out_object_end();
}

static void print_last_drop(const struct attrs *attrs)
{
	struct isis_cursor sender = attrs_bytes(attrs, ISIS_A_INTERFACE_LAST_DROP_SNPA);
	u64 reason = attrs_uint(attrs, ISIS_A_INTERFACE_LAST_DROP);
	bool current = !attrs_have(attrs, ISIS_A_INTERFACE_LAST_DROP_CURRENT) ||
		       attrs_uint(attrs, ISIS_A_INTERFACE_LAST_DROP_CURRENT);

	if (reason == ISIS_DROP_NONE)
		return;
	out_object_begin("last-drop");
	out_line(1);
	out_name("reason", "last drop", drop_names, reason);
	out_age("age", "", attrs_uint(attrs, ISIS_A_INTERFACE_LAST_DROP_AGE));
	out_word("ago");
	if (sender.left)
		out_string("snpa", "from", format_snpa(sender).s);
	out_flag("resolved", "(resolved)", !current);
	out_line(2);
	if (current)
		out_string("advice", "", name_of(drop_advice, reason));
	out_object_end();
}

static void print_packets(const struct attrs *attrs)
{
	struct attrs received, sent;
	const struct name *kind;

	attrs_of_nest(&received, attrs_get(attrs, ISIS_A_INTERFACE_RECEIVED));
	attrs_of_nest(&sent, attrs_get(attrs, ISIS_A_INTERFACE_SENT));
	out_line(1);
	out_word("packets:");
	out_object_begin("packet-counters");
	for (kind = pdu_counter_names; kind->word; kind++) {
		out_object_begin(kind->word);
		out_line(2);
		out_word(kind->word);
		out_column(13);
		out_uint("in", "in", attrs_uint(&received, kind->value));
		out_column(25);
		out_uint("out", "out", attrs_uint(&sent, kind->value));
		out_object_end();
	}
	out_object_end();
	out_line(2);
	out_uint("send-errors", "send-errors", attrs_uint(attrs, ISIS_A_INTERFACE_SEND_ERRORS));
}

struct listing {
	const struct attrs *filter;
	bool any;
};

static void print_interface(u8 cmd, const struct attrs *attrs, void *arg)
{
	struct listing *listing = arg;

	if (!attrs_match(attrs, listing->filter, ISIS_A_INTERFACE_NAME))
		return;
	listing->any = true;
	out_object_begin(NULL);
	interface_print_event(attrs);
	out_line(1);
	out_string(NULL, "",
		   name_of(interface_state_advice, attrs_uint(attrs, ISIS_A_INTERFACE_STATE)));
	params_print(params + 1, attrs);
	print_authentication(attrs);
	if (out_in_full())
		print_identifiers(attrs);
	out_array_begin("dis", NULL);
	print_dis(attrs, 1, ISIS_A_INTERFACE_LAN_ID_1);
	print_dis(attrs, 2, ISIS_A_INTERFACE_LAN_ID_2);
	out_array_end();
	print_last_drop(attrs);
	if (out_options.statistics) {
		print_packets(attrs);
		print_counters("drops", "drops:", drop_names,
			       attrs_get(attrs, ISIS_A_INTERFACE_DROPS));
	}
	out_object_end();
}

static int show(struct client *client, struct request *req)
{
	static const struct column columns[] = {
		{ "VRF", "vrf" },
		{ "INTERFACE", "name" },
		{ "STATE", "state" },
		{ "TYPE", "interface-type" },
		{ "LEVEL", "active-levels" },
		{ "METRIC", "metric" },
		{ "ADJACENCIES", "adjacency-number" },
		{ "AUTHENTICATION", "hello-authentication" },
		{}
	};
	const char *name = request_given(req, ISIS_A_INTERFACE_NAME)->value;
	struct listing listing = { &req->attrs };
	int err;

	out_list_columns(columns);
	err = client_dump(client, ISIS_CMD_INTERFACE_GET, print_interface, &listing);
	if (err || listing.any || !name || out_has_vrf())
		return err;
	request_fail(req, "\"%s\" is not an IS-IS interface; \"isis interface show\" lists them",
		     name);
	return -ENOENT;
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_INTERFACE_GET, show_params, show, COMMAND_LISTS },
	{ "add", ISIS_CMD_INTERFACE_ADD, params, .flags = COMMAND_ADDS },
	{ "set", ISIS_CMD_INTERFACE_SET, params },
	{ "delete", ISIS_CMD_INTERFACE_DEL, delete_params },
	{ "clear-counters", ISIS_CMD_INTERFACE_CLEAR_COUNTERS, show_params },
	{}
};

const struct object interface_object = {
	.word = "interface",
	.commands = commands,
};
