// SPDX-License-Identifier: GPL-2.0
/* isis router */
#include <linux/rtnetlink.h>
#include <stdio.h>

#include "isis/object/events.h"
#include "isis/object/objects.h"
#include "isis/output/backup.h"
#include "isis/output/print.h"
#include "isis/output/state.h"
#include "isis/parse/value.h"
#include "lib/client.h"
#include "lib/scan.h"

#define NET_TAIL_LEN (ISIS_SYSTEM_ID_LEN + 1)	/* the system ID and the selector */

/* A NET is an area address, the system ID and a selector of zero (ISO 10589 7.1.1). */
static bool parse_net(struct request *req, const struct param *param, const char *value)
{
	u8 bytes[ISIS_AREA_MAX_LEN + NET_TAIL_LEN], selector;
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	struct isis_cursor net, area, system;
	const struct nlattr *attr;
	unsigned int areas = 0;
	struct attrs earlier;

	net = isis_cursor_of(bytes, scan_hex(value, &w) ? w.len : 0);
	if (net.left <= NET_TAIL_LEN || !isis_cursor_take(&net, net.left - NET_TAIL_LEN, &area) ||
	    !isis_cursor_take(&net, ISIS_SYSTEM_ID_LEN, &system) ||
	    !isis_cursor_u8(&net, &selector))
		return request_fail_value(req, "is not a NET such as 49.0001.0000.0000.0001.00");
	if (selector)
		return request_fail_value(req, "does not end in 00");

	attrs_of_message(&earlier, &req->nlh);
	attrs_for_each(attr, &earlier, ISIS_A_ROUTER_AREA)
		areas++;
	if (areas == ISIS_MAX_AREAS)
		return request_fail_value(req, "is one more than the %d allowed", ISIS_MAX_AREAS);
	if (areas && !isis_cursor_equal(system, attrs_bytes(&earlier, param->attr)))
		return request_fail_value(req, "has another system ID than the net before it");

	return (areas || request_put(req, param->attr, system.pos, system.left)) &&
	       request_put(req, ISIS_A_ROUTER_AREA, area.pos, area.left);
}

static void print_net(const struct param *param, const struct attrs *attrs)
{
	struct text system = format_id(attrs_id(attrs, param->attr), ISIS_SYSTEM_ID_LEN);
	char net[2 * sizeof(struct text) + sizeof(".00")];
	const struct nlattr *attr;

	out_string(param->key, NULL, system.s);
	out_array_begin("area-address", NULL);
	attrs_for_each(attr, attrs, ISIS_A_ROUTER_AREA) {
		struct text area = format_area(attr_bytes(attr));

		out_string(NULL, NULL, area.s);
		snprintf(net, sizeof(net), "%s.%s.00", area.s, system.s);
		out_word(param->word);
		out_word(net);
	}
	out_array_end();
}

static const struct param_type value_net = { parse_net, print_net, .syntax = "NET" };

static const struct name metric_styles[] = {
	{ ISIS_METRIC_WIDE, "wide" },
	{ ISIS_METRIC_NARROW, "narrow" },
	{ ISIS_METRIC_TRANSITION, "transition" },
	{}
};

static const struct name tables[] = {
	{ RT_TABLE_MAIN, "main" },
	{}
};

static const struct name route_protocols[] = {
	{ RTPROT_ISIS, "isis" },
	{}
};

static const struct name inline_nexthops[] = {
	{ ISIS_INLINE_OFF, "off" },
	{ ISIS_INLINE_HOST, "host" },
	{ ISIS_INLINE_ALL, "all" },
	{}
};

static const struct name attached[] = {
	{ ISIS_ATTACHED_AUTO, "auto" },
	{ ISIS_ATTACHED_NEVER, "never" },
	{ ISIS_ATTACHED_ALWAYS, "always" },
	{}
};

static const struct name fast_reroute[] = {
	{ ISIS_FRR_OFF, "off" },
	{ ISIS_FRR_LFA, "lfa" },
	{ ISIS_FRR_TI_LFA, "ti-lfa" },
	{}
};

static const struct param params[] = {
	{ "net", "system-id", ISIS_A_ROUTER_SYSTEM_ID, &value_net, PARAM_REQUIRED | PARAM_REPEATS },
	{ "level", "level-type", ISIS_A_ROUTER_LEVELS, &value_name, .names = levels_names,
	  .syntax = "LEVEL" },
	{ "hostname", "hostname", ISIS_A_ROUTER_HOSTNAME, &value_text },
	{ "metric-style", "metric-type", ISIS_A_ROUTER_METRIC_STYLE, &value_name, PARAM_NEW_LINE,
	  metric_styles },
	{ "multi-topology", "multi-topology", ISIS_A_ROUTER_MULTI_TOPOLOGY, &value_bool },
	{ "overload", "overload", ISIS_A_ROUTER_OVERLOAD, &value_bool },
	{ "overload-on-startup", "overload-on-startup", ISIS_A_ROUTER_STARTUP_OVERLOAD,
	  &value_seconds, PARAM_FALLBACK },
	{ "attached", "attached", ATTR_OF(ROUTER_ATTACHED, MODE), &value_name, PARAM_LATER,
	  attached },
	{ "use-attached", "use-attached", ATTR_OF(ROUTER_ATTACHED, USE), &value_bool, PARAM_LATER,
	  .default_value = true },
	{ "shutdown", "shutdown", ATTR_OF(ROUTER_MAINTENANCE, SHUTDOWN), &value_bool,
	  PARAM_LATER },
	{ "drain", "drain", ATTR_OF(ROUTER_MAINTENANCE, DRAIN), &value_bool, PARAM_LATER },
	{ "router-id", "ipv4-router-id", ISIS_A_ROUTER_ROUTER_ID, &value_ipv4, PARAM_NEW_LINE },
	{ "router-id6", "ipv6-router-id", ISIS_A_ROUTER_ROUTER_ID6, &value_ipv6 },
	{ "as", "as", ISIS_A_ROUTER_AS, &value_nonzero, .names = none_names,
	  .syntax = "{ ASN | none }" },
	{ "te", "te", ISIS_A_ROUTER_TE, &value_bool },
	{ "table", "table", ISIS_A_ROUTER_TABLE, &value_number, PARAM_NEW_LINE, tables,
	  .syntax = "{ main | ID }" },
	{ "route-metric", "route-metric", ISIS_A_ROUTER_ROUTE_METRIC, &value_number },
	{ "maximum-paths", "paths", ISIS_A_ROUTER_MAX_PATHS, &value_number },
	{ "route-protocol", "route-protocol", ATTR_OF(ROUTER_FIB, PROTOCOL), &value_number,
	  PARAM_LATER, route_protocols, .default_value = RTPROT_ISIS,
	  .syntax = "{ isis | N }" },
	{ "inline-nexthops", "inline-nexthops", ATTR_OF(ROUTER_FIB, INLINE_NEXTHOPS), &value_name,
	  PARAM_LATER, inline_nexthops },
	{ "source", "source", ATTR_OF(ROUTER_FIB, SOURCE), &value_ipv4, PARAM_FALLBACK,
	  none_names },
	{ "source6", "source6", ATTR_OF(ROUTER_FIB, SOURCE6), &value_ipv6, PARAM_FALLBACK,
	  none_names },
	{ "ipv4-via-ipv6", "ipv4-via-ipv6", ATTR_OF(ROUTER_FIB, IPV4_VIA_IPV6), &value_bool,
	  PARAM_LATER },
	{ "lsp-mtu", "lsp-mtu", ISIS_A_ROUTER_LSP_MTU, &value_number, PARAM_NEW_LINE,
	  .syntax = "BYTES" },
	{ "lsp-lifetime", "lsp-lifetime", ISIS_A_ROUTER_LSP_LIFETIME, &value_seconds },
	{ "lsp-refresh", "lsp-refresh", ISIS_A_ROUTER_LSP_REFRESH, &value_seconds },
	{ "min-lifetime", "min-lifetime", ISIS_A_ROUTER_MIN_LIFETIME, &value_seconds },
	{ "spf-initial", "initial-delay", ISIS_A_ROUTER_SPF_INITIAL, &value_ms, PARAM_NEW_LINE },
	{ "spf-short", "short-delay", ISIS_A_ROUTER_SPF_SHORT, &value_ms },
	{ "spf-long", "long-delay", ISIS_A_ROUTER_SPF_LONG, &value_ms },
	{ "spf-learn", "time-to-learn", ISIS_A_ROUTER_SPF_LEARN, &value_ms },
	{ "spf-holddown", "hold-down", ISIS_A_ROUTER_SPF_HOLDDOWN, &value_ms },
	{ "fast-reroute", "fast-reroute", ATTR_OF(ROUTER_REPAIR, FAST_REROUTE), &value_name,
	  PARAM_LATER, fast_reroute },
	{ "protect", "protect", ATTR_OF(ROUTER_REPAIR, PROTECT), &value_name, PARAM_LATER,
	  protect_names },
	{ "microloop-delay", "microloop-delay", ATTR_OF(ROUTER_REPAIR, MICROLOOP_DELAY), &value_ms,
	  PARAM_LATER },
	{ "flood-burst", "flood-burst", ISIS_A_ROUTER_FLOOD_BURST, &value_number, PARAM_NEW_LINE },
	{ "flood-interval", "flood-interval", ISIS_A_ROUTER_FLOOD_INTERVAL, &value_us },
	{ "max-lsps", "max-lsps", ISIS_A_ROUTER_MAX_LSPS, &value_number, PARAM_NEW_LINE },
	{ "max-database", "max-database", ISIS_A_ROUTER_MAX_DATABASE, &value_number,
	  .syntax = "BYTES" },
	{ "max-routes", "max-routes", ISIS_A_ROUTER_MAX_ROUTES, &value_number },
	{ "max-adjacencies", "max-adjacencies", ISIS_A_ROUTER_MAX_ADJACENCIES, &value_number },
	{ "max-queue", "max-queue", ISIS_A_ROUTER_MAX_QUEUE, &value_number },
	{ "max-redistributed", "max-redistributed", ATTR_OF(ROUTER_REDISTRIBUTE, LIMIT),
	  &value_nonzero, PARAM_FALLBACK, none_names },
	{}
};

static void print_state(const struct attrs *attrs)
{
	static const struct name spf_states[] = {
		{ ISIS_SPF_QUIET, "quiet" },
		{ ISIS_SPF_SHORT_WAIT, "short-wait" },
		{ ISIS_SPF_LONG_WAIT, "long-wait" },
		{}
	};
	u64 omitted = attrs_uint(attrs, ISIS_A_ROUTER_OMITTED);

	out_line(1);
	out_uint("lsps", "lsps", attrs_uint(attrs, ISIS_A_ROUTER_LSPS));
	out_uint("routes", "routes", attrs_uint(attrs, ISIS_A_ROUTER_ROUTES));
	out_uint("omitted", omitted ? "omitted" : NULL, omitted);
	out_name("current-state", "spf", spf_states, attrs_uint(attrs, ISIS_A_ROUTER_SPF_STATE));
	out_bits("flags", "flags", router_flag_names, attrs_uint(attrs, ISIS_A_ROUTER_FLAGS));
}

static void print_coverage(const struct attrs *attrs)
{
	u64 protected = attrs_uint(attrs, ISIS_A_ROUTER_PROTECTED);
	u64 routes = attrs_uint(attrs, ISIS_A_ROUTER_PROTECTABLE);
	/* Rounded down, so that 100% means all. */
	u64 percent = routes ? 100 * protected / routes : 100;
	struct text text;

	if (!attrs_have(attrs, ISIS_A_ROUTER_PROTECTABLE))
		return;
	snprintf(text.s, sizeof(text.s), "%llu%%", percent);
	out_line(1);
	out_object_begin("protection");
	out_uint("protected-routes", "protected", protected);
	out_uint("total-routes", "of", routes);
	out_real("coverage", "coverage", (double)percent, text.s);
	out_object_end();
}

static void print_status(const struct nlattr *nest)
{
	struct attrs status;
	u64 phase;

	if (!nest)
		return;
	attrs_of_nest(&status, nest);
	out_line(1);
	out_age("uptime", "uptime", attrs_uint(&status, ISIS_A_STATUS_UPTIME));
	out_uint("interfaces", "interfaces", attrs_uint(&status, ISIS_A_STATUS_INTERFACES));
	out_uint("adjacencies", "adjacencies", attrs_uint(&status, ISIS_A_STATUS_ADJACENCIES));
	out_address("active-ipv4-router-id", "active-router-id",
		    attrs_bytes(&status, ISIS_A_STATUS_ROUTER_ID));
	out_address("active-ipv6-router-id", "active-router-id6",
		    attrs_bytes(&status, ISIS_A_STATUS_ROUTER_ID6));
	phase = attrs_uint(&status, ISIS_A_STATUS_RESTART);
	out_name("restart", phase ? "restart" : NULL, restart_phase_names, phase);
}

static void print_run(const struct nlattr *nest)
{
	struct attrs run;

	attrs_of_nest(&run, nest);
	out_object_begin(NULL);
	out_line(2);
	out_age("age", "", attrs_uint(&run, ISIS_A_RUN_AGE));
	out_word("ago");
	out_column(19);
	run_print(&run, 30);
	out_object_end();
}

static void print_log(const struct attrs *attrs)
{
	const struct nlattr *attr;

	out_line(1);
	out_word("recent computations:");
	out_array_begin("spf-log", NULL);
	attrs_for_each(attr, attrs, ISIS_A_ROUTER_RUN)
		print_run(attr);
	out_array_end();
}

static void print_router(u8 cmd, const struct attrs *attrs, void *arg)
{
	out_object_begin(NULL);
	if (!out_has_vrf())
		params_print(vrf_params, attrs);
	params_print(params, attrs);
	print_state(attrs);
	print_status(attrs_get(attrs, ISIS_A_ROUTER_STATUS));
	print_coverage(attrs);
	if (out_options.statistics) {
		print_counters("system-counters", "counters:", counter_names,
			       attrs_get(attrs, ISIS_A_ROUTER_COUNTERS));
		print_log(attrs);
	}
	out_object_end();
}

static int show(struct client *client, struct request *req)
{
	return client_call(client, &req->nlh, print_router, NULL);
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_ROUTER_GET, .run = show },
	{ "add", ISIS_CMD_ROUTER_ADD, params, .flags = COMMAND_ADDS },
	{ "set", ISIS_CMD_ROUTER_SET, params },
	{ "delete", ISIS_CMD_ROUTER_DEL, .flags = COMMAND_DRASTIC },
	{ "clear-counters", ISIS_CMD_ROUTER_CLEAR_COUNTERS },
	{}
};

const struct object router_object = {
	.word = "router",
	.commands = commands,
	.help_terms = "NET := AREA.SYSTEM-ID.00, such as 49.0001.0000.0000.0001.00\n",
};
