// SPDX-License-Identifier: GPL-2.0
/* isis log */
#include <stdlib.h>

#include "isis/object/events.h"
#include "isis/object/objects.h"
#include "isis/output/names.h"
#include "isis/output/print.h"
#include "isis/output/state.h"
#include "isis/parse/value.h"
#include "lib/dump.h"

#define KIND_ATTR(kind) ((kind) + 1)

static const struct param params[] = {
	{ "neighbor", NULL, KIND_ATTR(ISIS_LOG_NEIGHBOR), &value_switch,
	  PARAM_REPEATS | PARAM_OR_NEXT },
	{ "lsp", NULL, KIND_ATTR(ISIS_LOG_LSP), &value_switch, PARAM_REPEATS | PARAM_OR_NEXT },
	{ "spf", NULL, KIND_ATTR(ISIS_LOG_SPF), &value_switch, PARAM_REPEATS },
	{}
};

/* What follows the kind of computation begins at @column, at the least. */
void run_print(const struct attrs *run, unsigned int column)
{
	static const struct name kinds[] = {
		{ ISIS_RUN_SPF, "full" },
		{ ISIS_RUN_PREFIX, "route-only" },
		{}
	};
	static const struct name causes[] = {
		{ ISIS_CAUSE_LSP, "lsp" },
		{ ISIS_CAUSE_ADJACENCY, "adjacency" },
		{ ISIS_CAUSE_CONFIGURATION, "configuration" },
		{ ISIS_CAUSE_LOCAL_PREFIX, "local-prefix" },
		{}
	};

	out_name("spf-type", "", kinds, attrs_uint(run, ISIS_A_RUN_KIND));
	out_column(column);
	print_levels("level-type", "level", attrs_uint(run, ISIS_A_RUN_LEVELS));
	out_time("duration", "took", attrs_uint(run, ISIS_A_RUN_DURATION), 1);
	out_uint("routes-changed", "routes-changed", attrs_uint(run, ISIS_A_RUN_ROUTES_CHANGED));
	out_name("cause", "cause", causes, attrs_uint(run, ISIS_A_RUN_CAUSE));
	if (attrs_have(run, ISIS_A_RUN_LSP_ID))
		print_system("trigger-lsp", "", attrs_id(run, ISIS_A_RUN_LSP_ID), ISIS_LSP_ID_LEN);
}

static void print_spf(const struct attrs *record)
{
	struct attrs run;

	attrs_of_nest(&run, attrs_get(record, ISIS_A_LOG_RUN));
	run_print(&run, 0);
}

static void print_neighbor(const struct attrs *record)
{
	bool obvious = attrs_uint(record, ISIS_A_LOG_STATE) == ISIS_ADJ_UP &&
		       attrs_uint(record, ISIS_A_LOG_REASON) != ISIS_ADJ_RESUMED;

	print_system("neighbor-sysid", "", attrs_id(record, ISIS_A_LOG_ID), ISIS_SYSTEM_ID_LEN);
	out_untrusted("interface", "dev", attrs_string(record, ISIS_A_LOG_IFNAME));
	print_levels("usage", "level", attrs_uint(record, ISIS_A_LOG_LEVELS));
	out_name("state", "state", adjacency_state_names, attrs_uint(record, ISIS_A_LOG_STATE));
	out_name("reason", obvious ? NULL : "reason", adjacency_reason_names,
		 attrs_uint(record, ISIS_A_LOG_REASON));
}

static void print_difference(const struct attrs *record)
{
	static const struct name kinds[] = {
		{ ISIS_DIFFERENCE_ADDED, "added" },
		{ ISIS_DIFFERENCE_REMOVED, "removed" },
		{ ISIS_DIFFERENCE_METRIC, "modified" },
		{ ISIS_DIFFERENCE_ATTRIBUTES, "modified" },
		{}
	};
	struct isis_prefix prefix;

	out_object_begin("first-difference");
	if (attrs_prefix(record, ISIS_A_LOG_PREFIX, &prefix))
		out_string("prefix", "prefix", format_prefix(&prefix).s);
	else
		print_system("neighbor-id", "link-to", attrs_id(record, ISIS_A_LOG_NEIGHBOR),
			     ISIS_NODE_ID_LEN);
	out_name("change", "", kinds, attrs_uint(record, ISIS_A_LOG_DIFFERENCE));
	out_uint("metric", "metric", attrs_uint(record, ISIS_A_LOG_METRIC));
	print_uint_if_any("old-metric", "was", record, ISIS_A_LOG_OLD_METRIC);
	out_object_end();
}

static void print_lsp(const struct attrs *record)
{
	u64 changes = attrs_uint(record, ISIS_A_LOG_CHANGES);
	bool overload = attrs_have(record, ISIS_A_LOG_OVERLOAD);
	bool attached = attrs_have(record, ISIS_A_LOG_ATTACHED);
	const struct name names[] = {
		{ ISIS_CHANGE_NEW, "new" },
		{ ISIS_CHANGE_PURGED, "purged" },
		{ ISIS_CHANGE_OVERLOAD, overload ? "overload-set" : "overload-cleared" },
		{ ISIS_CHANGE_ATTACHED, attached ? "attached-set" : "attached-cleared" },
		{ ISIS_CHANGE_LINKS, "links" },
		{ ISIS_CHANGE_PREFIXES, "prefixes" },
		{ ISIS_CHANGE_OTHER, "other" },
		{}
	};

	print_system("lsp-id", "", attrs_id(record, ISIS_A_LOG_ID), ISIS_LSP_ID_LEN);
	out_uint("level", "level", attrs_uint(record, ISIS_A_LOG_LEVELS));
	out_uint_hex("sequence", "seq", attrs_uint(record, ISIS_A_LOG_SEQUENCE), 8);
	out_bits("changes", "changes", names, changes);
	if (!changes)
		out_word("refreshed");
	if (attrs_have(record, ISIS_A_LOG_DIFFERENCE))
		print_difference(record);
}

static void print_record(const struct attrs *record, u64 kind)
{
	static void (*const printers[])(const struct attrs *record) = {
		[ISIS_LOG_NEIGHBOR] = print_neighbor,
		[ISIS_LOG_LSP] = print_lsp,
		[ISIS_LOG_SPF] = print_spf,
	};
	u64 count = attrs_uint(record, ISIS_A_LOG_COUNT);

	out_object_begin(NULL);
	out_string("timestamp", "", format_clock(attrs_uint(record, ISIS_A_LOG_TIME)).s);
	out_age("age", NULL, attrs_uint(record, ISIS_A_LOG_AGE));
	out_string("log", "", params[kind].word);
	printers[kind](record);
	out_uint("count", count > 1 ? "count" : NULL, count);
	out_age("span", count > 1 ? "in" : NULL, attrs_uint(record, ISIS_A_LOG_SPAN));
	out_object_end();
}

/* Within one step of the router, a cause comes before its effects. */
static int record_cmp(const void *a, const void *b)
{
	return cmp_u64(attrs_uint(a, ISIS_A_LOG_TIME), attrs_uint(b, ISIS_A_LOG_TIME)) ?:
	       cmp_u64(attrs_uint(a, ISIS_A_LOG_KIND), attrs_uint(b, ISIS_A_LOG_KIND));
}

static int show(struct client *client, struct request *req)
{
	const struct attrs *record;
	struct dump log = {};
	bool all = true;
	int err = names_load(client) ?: dump_load(&log, client, ISIS_CMD_LOG_GET);
	u64 kind;

	for (kind = 0; params[kind].word; kind++)
		all &= !attrs_have(&req->attrs, KIND_ATTR(kind));
	if (log.count)
		qsort(log.entries, log.count, sizeof(*log.entries), record_cmp);
	dump_for_each(record, &log)
		if (attrs_have(record, ISIS_A_LOG_HOSTNAME))
			names_set(attrs_id(record, ISIS_A_LOG_ID),
				  attrs_bytes(record, ISIS_A_LOG_HOSTNAME));
	dump_for_each(record, &log) {
		kind = attrs_uint(record, ISIS_A_LOG_KIND);
		if (!err && kind <= ISIS_LOG_SPF &&
		    (all || attrs_have(&req->attrs, KIND_ATTR(kind))))
			print_record(record, kind);
	}
	dump_free(&log);
	return err;
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_LOG_GET, params, show, COMMAND_LISTS },
	{}
};

const struct object log_object = {
	.word = "log",
	.commands = commands,
};
