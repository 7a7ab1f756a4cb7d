// SPDX-License-Identifier: GPL-2.0
/* isis bfd */
#include "isis/object/events.h"
#include "isis/object/objects.h"
#include "isis/output/names.h"
#include "isis/output/print.h"
#include "isis/parse/value.h"

static const struct param params[] = {
	{ "dev", NULL, ISIS_A_BFD_IFNAME, &value_device },
	{}
};

static const struct name states[] = {
	{ ISIS_BFD_ADMIN_DOWN, "admin-down" },
	{ ISIS_BFD_DOWN, "down" },
	{ ISIS_BFD_INIT, "init" },
	{ ISIS_BFD_UP, "up" },
	{}
};

static void print_diag(const char *key, const char *label, u64 diag)
{
	static const struct name names[] = {
		{ ISIS_BFD_DIAG_NONE, "none" },
		{ ISIS_BFD_DIAG_EXPIRED, "control-expiry" },
		{ ISIS_BFD_DIAG_ECHO_FAILED, "echo-failed" },
		{ ISIS_BFD_DIAG_NEIGHBOR_DOWN, "neighbor-down" },
		{ ISIS_BFD_DIAG_FORWARDING_RESET, "forwarding-reset" },
		{ ISIS_BFD_DIAG_PATH_DOWN, "path-down" },
		{ ISIS_BFD_DIAG_CONCATENATED_DOWN, "concatenated-path-down" },
		{ ISIS_BFD_DIAG_ADMIN_DOWN, "admin-down" },
		{ ISIS_BFD_DIAG_REVERSE_CONCATENATED_DOWN, "reverse-concatenated-path-down" },
		{}
	};

	out_name(key, diag ? label : NULL, names, diag);
}

static void print_session(const struct attrs *attrs, bool event)
{
	u64 id = attrs_id(attrs, ISIS_A_BFD_SYSTEM_ID);

	names_set(id, attrs_bytes(attrs, ISIS_A_BFD_HOSTNAME));
	print_system("neighbor-sysid", "", id, ISIS_SYSTEM_ID_LEN);
	out_column(SYSTEM_ID_TEXT_LEN + 1);
	out_untrusted("interface", "dev", attrs_string(attrs, ISIS_A_BFD_IFNAME));
	out_address("dest-addr", "peer", attrs_bytes(attrs, ISIS_A_BFD_PEER));
	out_name("state", "state", states, attrs_uint(attrs, ISIS_A_BFD_STATE));
	out_age("age", event ? NULL : "for", attrs_uint(attrs, ISIS_A_BFD_AGE));
	print_diag("local-diagnostic", "last-down", attrs_uint(attrs, ISIS_A_BFD_DIAG));
}

static void print_timers(const struct attrs *attrs)
{
	out_line(1);
	out_time("negotiated-tx-interval", "tx", attrs_uint(attrs, ISIS_A_BFD_TX_INTERVAL), 1);
	out_time("negotiated-rx-interval", "rx", attrs_uint(attrs, ISIS_A_BFD_RX_INTERVAL), 1);
	out_uint("local-multiplier", "multiplier", attrs_uint(attrs, ISIS_A_BFD_MULTIPLIER));
	out_time("detection-time", "detection-time", attrs_uint(attrs, ISIS_A_BFD_DETECTION_TIME),
		 1);
	out_uint("down-count", "failures", attrs_uint(attrs, ISIS_A_BFD_FAILURES));
}

static void print_details(const struct attrs *attrs)
{
	out_line(1);
	out_address("source-addr", "local", attrs_bytes(attrs, ISIS_A_BFD_LOCAL));
	out_uint("local-discriminator", "discriminator",
		 attrs_uint(attrs, ISIS_A_BFD_DISCRIMINATOR));
	out_line(1);
	out_word("remote:");
	out_name("remote-state", "state", states, attrs_uint(attrs, ISIS_A_BFD_REMOTE_STATE));
	out_uint("remote-discriminator", "discriminator",
		 attrs_uint(attrs, ISIS_A_BFD_REMOTE_DISCRIMINATOR));
	out_uint("remote-multiplier", "multiplier",
		 attrs_uint(attrs, ISIS_A_BFD_REMOTE_MULTIPLIER));
	print_diag("remote-diagnostic", "diagnostic", attrs_uint(attrs, ISIS_A_BFD_REMOTE_DIAG));
}

static void print_packets(const struct attrs *attrs)
{
	out_line(1);
	out_word("packets:");
	out_uint("receive-packet-count", "in", attrs_uint(attrs, ISIS_A_BFD_RECEIVED));
	out_uint("send-packet-count", "out", attrs_uint(attrs, ISIS_A_BFD_SENT));
	out_uint("receive-invalid-packet-count", "dropped", attrs_uint(attrs, ISIS_A_BFD_DROPPED));
	out_uint("send-failed-packet-count", "send-errors",
		 attrs_uint(attrs, ISIS_A_BFD_SEND_ERRORS));
}

void bfd_print_event(const struct attrs *attrs)
{
	print_session(attrs, true);
}

static void print_record(u8 cmd, const struct attrs *attrs, void *filter)
{
	if (!attrs_match(attrs, filter, ISIS_A_BFD_IFNAME) ||
	    !out_wants_family(attrs_bytes(attrs, ISIS_A_BFD_PEER).left))
		return;
	out_object_begin(NULL);
	print_session(attrs, false);
	print_timers(attrs);
	if (out_in_full())
		print_details(attrs);
	if (out_options.statistics)
		print_packets(attrs);
	out_object_end();
}

static int show(struct client *client, struct request *req)
{
	static const struct column columns[] = {
		{ "VRF", "vrf" },
		{ "NEIGHBOR", "neighbor-sysid" },
		{ "INTERFACE", "interface" },
		{ "PEER", "dest-addr" },
		{ "STATE", "state" },
		{ "FOR", "age" },
		{ "DETECTION", "detection-time" },
		{ "FAILURES", "down-count" },
		{}
	};

	out_list_columns(columns);
	return names_load_for_text(client) ?:
	       client_dump(client, ISIS_CMD_BFD_GET, print_record, &req->attrs);
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_BFD_GET, params, show, COMMAND_LISTS },
	{}
};

const struct object bfd_object = {
	.word = "bfd",
	.commands = commands,
};
