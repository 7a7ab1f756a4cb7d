// SPDX-License-Identifier: GPL-2.0
/* isis metrics: the text format of Prometheus. Its names and labels are an interface. */
#include <stdio.h>
#include <stdlib.h>

#include "isis/object/objects.h"
#include "isis/object/routers.h"
#include "isis/output/drop.h"
#include "isis/output/state.h"

#define STATUS(name) ATTR_IN(ISIS_A_ROUTER_STATUS, ISIS_A_STATUS_##name)

enum subject { ROUTER, INTERFACE, NEIGHBOR, BFD, KEY, SUBJECTS };

enum reading {
	VALUE,
	SECONDS,	/* of milliseconds */
	EQUALS,		/* 1 if it is @wanted */
	INFO,		/* always 1, and with more labels */
	EACH_BIT,	/* a sample for each of @names */
	EACH_MEMBER,	/* likewise, of a nest */
};

struct metric {
	const char *name;
	const char *help;
	enum subject subject;
	u32 attr;
	enum reading reading;
	const char *label;
	const struct name *names;
	u32 wanted;
};

static const struct metric metrics[] = {
	{ "router_info", "The router's system ID and hostname.", ROUTER, ISIS_A_ROUTER_SYSTEM_ID,
	  INFO },
	{ "router_uptime_seconds", "Time since the router was added.", ROUTER, STATUS(UPTIME),
	  SECONDS },
	{ "router_overload", "Whether overload is configured.", ROUTER, ISIS_A_ROUTER_OVERLOAD },
	{ "router_flag", "Whether the router is in this condition.", ROUTER, ISIS_A_ROUTER_FLAGS,
	  EACH_BIT, "flag", router_flag_names },
	{ "router_events_total", "What the router has done.", ROUTER, ISIS_A_ROUTER_COUNTERS,
	  EACH_MEMBER, "event", counter_names },
	{ "adjacencies", "Adjacencies that are up.", ROUTER, STATUS(ADJACENCIES) },
	{ "lsps", "LSPs in the databases of both levels.", ROUTER, ISIS_A_ROUTER_LSPS },
	{ "routes", "Routes in the FIB.", ROUTER, ISIS_A_ROUTER_ROUTES },
	{ "protectable_routes", "With fast reroute, routes that have a next hop.", ROUTER,
	  ISIS_A_ROUTER_PROTECTABLE },
	{ "protected_routes", "Routes that have a backup, or several links.", ROUTER,
	  ISIS_A_ROUTER_PROTECTED },
	{ "interface_state", "Whether the interface is in this state.", INTERFACE,
	  ISIS_A_INTERFACE_STATE, EQUALS, "state", interface_state_names },
	{ "interface_adjacencies", "Adjacencies that are up.", INTERFACE,
	  ISIS_A_INTERFACE_ADJACENCIES },
	{ "interface_received_pdus_total", "PDUs received.", INTERFACE, ISIS_A_INTERFACE_RECEIVED,
	  EACH_MEMBER, "pdu", pdu_counter_names },
	{ "interface_sent_pdus_total", "PDUs sent.", INTERFACE, ISIS_A_INTERFACE_SENT, EACH_MEMBER,
	  "pdu", pdu_counter_names },
	{ "interface_dropped_pdus_total", "Received PDUs that were dropped.", INTERFACE,
	  ISIS_A_INTERFACE_DROPS, EACH_MEMBER, "reason", drop_names },
	{ "interface_send_errors_total", "PDUs that could not be sent.", INTERFACE,
	  ISIS_A_INTERFACE_SEND_ERRORS },
	{ "neighbor_info", "The neighbour's hostname.", NEIGHBOR, ISIS_A_NEIGHBOR_HOSTNAME, INFO },
	{ "neighbor_up", "Whether the adjacency is up.", NEIGHBOR, ISIS_A_NEIGHBOR_STATE, EQUALS,
	  .wanted = ISIS_ADJ_UP },
	{ "neighbor_state_age_seconds", "Time in the present state.", NEIGHBOR, ISIS_A_NEIGHBOR_AGE,
	  SECONDS },
	{ "neighbor_flaps_total", "How often the adjacency has gone down.", NEIGHBOR,
	  ISIS_A_NEIGHBOR_FLAPS },
	{ "bfd_up", "Whether the BFD session is up.", BFD, ISIS_A_BFD_STATE, EQUALS,
	  .wanted = ISIS_BFD_UP },
	{ "bfd_failures_total", "How often the session has gone down.", BFD, ISIS_A_BFD_FAILURES },
	{ "key_accepted_pdus_total", "Received PDUs that the key has authenticated.", KEY,
	  ISIS_A_KEY_ACCEPTED },
};

/* A value must be UTF-8, with a backslash before each backslash and quotation mark. */
static void print_label(const char *label, struct isis_cursor value)
{
	char *text = format_untrusted(value);
	const char *at;

	printf("%s%s=\"", strcmp(label, "vrf") ? "," : "", label);
	for (at = text; *at; at++) {
		if (*at == '\\' || *at == '"')
			putchar('\\');
		putchar(*at);
	}
	putchar('"');
	free(text);
}

static void print_word(const char *label, const char *value)
{
	print_label(label, cursor_of_string(value ?: ""));
}

static void print_id(const struct attrs *attrs, u16 type)
{
	print_word("system_id", format_id(attrs_id(attrs, type), ISIS_SYSTEM_ID_LEN).s);
}

/* Those that tell one from another. */
static void print_labels(const struct metric *metric, const struct attrs *attrs)
{
	struct isis_cursor vrf = attrs_string(attrs, ISIS_A_VRF);

	print_label("vrf", vrf.left ? vrf : cursor_of_string("default"));
	if (metric->subject == ROUTER && metric->reading == INFO) {
		print_id(attrs, ISIS_A_ROUTER_SYSTEM_ID);
		print_label("hostname", attrs_string(attrs, ISIS_A_ROUTER_HOSTNAME));
	} else if (metric->subject == INTERFACE) {
		print_label("interface", attrs_string(attrs, ISIS_A_INTERFACE_NAME));
	} else if (metric->subject == NEIGHBOR) {
		print_label("interface", attrs_string(attrs, ISIS_A_NEIGHBOR_IFNAME));
		print_id(attrs, ISIS_A_NEIGHBOR_SYSTEM_ID);
		print_word("snpa", format_snpa(attrs_bytes(attrs, ISIS_A_NEIGHBOR_SNPA)).s);
		print_word("level",
			   name_of(levels_names, attrs_uint(attrs, ISIS_A_NEIGHBOR_LEVELS)));
		if (metric->reading == INFO)
			print_label("hostname", attrs_bytes(attrs, ISIS_A_NEIGHBOR_HOSTNAME));
	} else if (metric->subject == BFD) {
		print_label("interface", attrs_string(attrs, ISIS_A_BFD_IFNAME));
		print_word("peer", format_address(attrs_bytes(attrs, ISIS_A_BFD_PEER)).s);
	} else if (metric->subject == KEY) {
		print_label("interface", attrs_string(attrs, ISIS_A_KEY_IFNAME));
		print_word("level", name_of(levels_names, attrs_uint(attrs, ISIS_A_KEY_LEVEL)));
		printf(",key_id=\"%llu\"", attrs_uint(attrs, ISIS_A_KEY_ID));
	}
}

/* @name is one of the metric's names, or NULL. */
static void print_sample(const struct metric *metric, const struct attrs *attrs,
			 const struct name *name)
{
	u64 value = attrs_uint(attrs, metric->attr), wanted = name ? name->value : metric->wanted;

	printf("isis_%s{", metric->name);
	print_labels(metric, attrs);
	if (name)
		print_word(metric->label, name->word);
	if (metric->reading == EQUALS)
		value = value == wanted;
	else if (metric->reading == INFO)
		value = 1;
	else if (metric->reading == EACH_BIT)
		value = !!(value & wanted);
	else if (metric->reading == EACH_MEMBER)
		value = attrs_uint(attrs, ATTR_IN(metric->attr, wanted));
	if (metric->reading == SECONDS)
		printf("} %llu.%03llu\n", value / 1000, value % 1000);
	else
		printf("} %llu\n", value);
}

static void print_metric(const struct metric *metric, const struct dump *subjects)
{
	const struct attrs *attrs;
	const struct name *name;

	printf("# HELP isis_%s %s\n# TYPE isis_%s %s\n", metric->name, metric->help, metric->name,
	       strstr(metric->name, "_total") ? "counter" : "gauge");
	dump_for_each(attrs, subjects) {
		if (!attrs_have(attrs, metric->attr))
			continue;
		if (!metric->names)
			print_sample(metric, attrs, NULL);
		for (name = metric->names; name && name->word; name++)
			print_sample(metric, attrs, name);
	}
}

static int run(struct client *client, struct request *req)
{
	static const u8 dump_commands[SUBJECTS] = {
		[INTERFACE] = ISIS_CMD_INTERFACE_GET,
		[NEIGHBOR] = ISIS_CMD_NEIGHBOR_GET,
		[BFD] = ISIS_CMD_BFD_GET,
		[KEY] = ISIS_CMD_KEY_GET,
	};
	struct dump dumps[SUBJECTS] = {};
	int err = routers_load(&dumps[ROUTER], client, req), subject;
	const struct attrs *router;
	size_t i;

	/* All samples of a metric must stand together, whichever router they are of. */
	dump_for_each(router, &dumps[ROUTER]) {
		client_choose_vrf(client, attrs_string(router, ISIS_A_VRF));
		for (subject = INTERFACE; subject < SUBJECTS; subject++)
			err = err ?: dump_load(&dumps[subject], client,
					       dump_commands[subject]);
	}
	for (i = 0; !err && i < ARRAY_SIZE(metrics); i++)
		print_metric(&metrics[i], &dumps[metrics[i].subject]);
	for (subject = 0; subject < SUBJECTS; subject++)
		dump_free(&dumps[subject]);
	return err;
}

static const struct command commands[] = {
	{ "", ISIS_CMD_UNSPEC, NULL, run, COMMAND_ALL_VRFS },
	{}
};

const struct object metrics_object = {
	.word = "metrics",
	.commands = commands,
};
