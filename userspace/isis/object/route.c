// SPDX-License-Identifier: GPL-2.0
/* isis route */
#include <errno.h>
#include <stdlib.h>

#include "isis/diagnose/unreachable.h"
#include "isis/object/events.h"
#include "isis/object/objects.h"
#include "isis/output/backup.h"
#include "isis/output/names.h"
#include "isis/output/print.h"
#include "isis/parse/value.h"
#include "lib/scan.h"

enum filter_attr {
	FILTER_DEV = __ISIS_A_ROUTE_MAX,
	FILTER_LEVEL,
	FILTER_ROOT,
	FILTER_ROOT_LEN,
	FILTER_FROM,
};

static const struct param show_params[] = {
	{ "PREFIX", "prefix", ISIS_A_ROUTE_PREFIX, &value_prefix, PARAM_BARE },
	{ "unprotected", NULL, ISIS_A_ROUTE_BACKUP, &value_switch },
	{ "dev", NULL, FILTER_DEV, &value_device },
	{ "level", NULL, FILTER_LEVEL, &value_level },
	{ "root", NULL, FILTER_ROOT, &value_prefix },
	{ "from", NULL, FILTER_FROM, &value_text, .syntax = "NODE" },
	{}
};

static const struct param get_params[] = {
	{ "ADDRESS", NULL, ISIS_A_ROUTE_PREFIX, &value_address, PARAM_BARE | PARAM_KEY },
	{}
};

static bool is_learnt(u64 source)
{
	return source == ISIS_SOURCE_LSP || source == ISIS_SOURCE_ATTACHED;
}

static void print_source(u64 source, u64 levels)
{
	static const struct name sources[] = {
		{ ISIS_SOURCE_CONNECTED, "connected" },
		{ ISIS_SOURCE_REDISTRIBUTED, "redistributed" },
		{ ISIS_SOURCE_DEFAULT, "default" },
		{ ISIS_SOURCE_SUMMARY, "summary" },
		{ ISIS_SOURCE_LSP, "lsp" },
		{ ISIS_SOURCE_ATTACHED, "attached" },
		{}
	};

	out_name("source", source == ISIS_SOURCE_LSP ? NULL : "", sources, source);
	if (is_learnt(source))
		out_uint("level", "level", levels);
	else
		print_levels("level-type", "level", levels);
}

static void print_advertiser(const struct attrs *attrs, u16 type)
{
	if (attrs_have(attrs, type))
		print_system("advertiser", "from", attrs_id(attrs, type), ISIS_SYSTEM_ID_LEN);
}

static void print_tags(const struct attrs *attrs)
{
	const struct nlattr *attr;

	if (!attrs_have(attrs, ISIS_A_ROUTE_TAG))
		return;
	out_array_begin("tag", NULL);
	attrs_for_each(attr, attrs, ISIS_A_ROUTE_TAG)
		out_uint(NULL, "tag", attr_uint(attr));
	out_array_end();
}

static void print_fib(const struct attrs *attrs, bool event)
{
	static const struct name states[] = {
		{ ISIS_FIB_NONE, "none" },
		{ ISIS_FIB_PENDING, "pending" },
		{ ISIS_FIB_INSTALLED, "installed" },
		{ ISIS_FIB_REFUSED, "refused" },
		{}
	};
	u64 state = attrs_uint(attrs, ISIS_A_ROUTE_FIB_STATE);
	int error = (int)attrs_uint(attrs, ISIS_A_ROUTE_FIB_ERROR);

	if (out_in_full() || state == ISIS_FIB_PENDING || state == ISIS_FIB_REFUSED ||
	    (event && state == ISIS_FIB_INSTALLED))
		out_name("fib", "fib", states, state);
	if (error)
		out_string("fib-error", "because", strerror(error));
	if (out_in_full())
		print_uint_if_any("nexthop-group", "nhid", attrs, ISIS_A_ROUTE_GROUP_ID);
}

void route_print_prefix(const struct attrs *attrs)
{
	param_print(show_params, attrs);
}

static void print_route(const struct attrs *attrs, bool event)
{
	route_print_prefix(attrs);
	print_source(attrs_uint(attrs, ISIS_A_ROUTE_SOURCE),
		     attrs_uint(attrs, ISIS_A_ROUTE_LEVELS));
	if (out_in_full())
		print_uint_if_any("class", "class", attrs, ISIS_A_ROUTE_CLASS);
	out_uint("metric", "metric", attrs_uint(attrs, ISIS_A_ROUTE_METRIC));
	out_bits("flags", "", prefix_flag_names, attrs_uint(attrs, ISIS_A_ROUTE_FLAGS));
	print_tags(attrs);
	print_advertiser(attrs, ISIS_A_ROUTE_ADVERTISER);
	print_fib(attrs, event);
	print_gateways(attrs, ISIS_A_ROUTE_NEXTHOP);
	if (out_in_full())
		backup_print(attrs_get(attrs, ISIS_A_ROUTE_BACKUP));
}

void route_print_event(const struct attrs *attrs)
{
	print_route(attrs, true);
}

static void print_why_unprotected(const struct nlattr *backup)
{
	if (backup) {
		if (!out_in_full())
			backup_print(backup);
		return;
	}
	out_object_begin("unprotected");
	out_line(1);
	out_string("cause", "unprotected", "off");
	out_string("reason", "because", "the router has \"fast-reroute off\"");
	out_object_end();
}

struct filter {
	const struct attrs *given;
	u32 ifindex;
	u64 advertiser;
};

static bool leaves_by(const struct attrs *route, u32 ifindex)
{
	const struct nlattr *attr;
	struct attrs hop;

	attrs_for_each(attr, route, ISIS_A_ROUTE_NEXTHOP) {
		attrs_of_nest(&hop, attr);
		if (attrs_uint(&hop, ISIS_A_NEXTHOP_IFINDEX) == ifindex)
			return true;
	}
	return false;
}

static bool passes(const struct attrs *route, const struct filter *filter)
{
	u64 level = attrs_uint(filter->given, FILTER_LEVEL);
	struct isis_prefix prefix, root;

	if (!attrs_prefix(route, ISIS_A_ROUTE_PREFIX, &prefix) ||
	    (attrs_prefix(filter->given, FILTER_ROOT, &root) &&
	     !isis_prefix_covers(&root, &prefix)))
		return false;
	return out_wants_family(isis_family_bytes(prefix.family)) &&
	       attrs_match(route, filter->given, ISIS_A_ROUTE_PREFIX) &&
	       attrs_match(route, filter->given, ISIS_A_ROUTE_PREFIX_LEN) &&
	       (!level || attrs_uint(route, ISIS_A_ROUTE_LEVELS) & level) &&
	       (!filter->ifindex || leaves_by(route, filter->ifindex)) &&
	       (!attrs_have(filter->given, FILTER_FROM) ||
		attrs_id(route, ISIS_A_ROUTE_ADVERTISER) == filter->advertiser);
}

static void print_record(u8 cmd, const struct attrs *attrs, void *arg)
{
	const struct nlattr *backup = attrs_get(attrs, ISIS_A_ROUTE_BACKUP);
	const struct filter *filter = arg;
	bool unprotected = attrs_have(filter->given, ISIS_A_ROUTE_BACKUP);

	if (!passes(attrs, filter) ||
	    (unprotected && (!attrs_have(attrs, ISIS_A_ROUTE_NEXTHOP) || backup_protects(backup))))
		return;
	out_object_begin(NULL);
	print_route(attrs, false);
	if (unprotected)
		print_why_unprotected(backup);
	out_object_end();
}

static int show(struct client *client, struct request *req)
{
	static const struct column columns[] = {
		{ "VRF", "vrf" },
		{ "PREFIX", "prefix" },
		{ "LEVEL", "level level-type" },
		{ "METRIC", "metric" },
		{ "FROM", "advertiser" },
		{ "VIA", "next-hops.next-hop" },
		{ "INTERFACE", "next-hops.outgoing-interface" },
		{ "FIB", "fib" },
		{ "UNPROTECTED", "unprotected.cause" },
		{}
	};
	const char *dev = request_given(req, FILTER_DEV)->value;
	const char *from = request_given(req, FILTER_FROM)->value;
	struct filter filter = { &req->attrs, dev ? if_nametoindex(dev) : 0 };
	int err = names_load(client);

	if (err)
		return err;
	if (dev && !filter.ifindex) {
		request_fail(req, "no device is called \"%s\"", dev);
		return -ENODEV;
	}
	/* With "vrf all", some routers may not know the name. */
	if (from && !names_find(req, from, &filter.advertiser))
		return out_has_vrf() ? 0 : -ENOENT;
	out_list_columns(columns);
	return client_dump(client, ISIS_CMD_ROUTE_GET, print_record, &filter);
}

static const struct verdict {
	const char *word;
	const char *why_lost;
	const char *why_won;	/* said of the winner, if this is how its closest rival lost */
} verdicts[] = {
	[ISIS_VERDICT_BEST] = { "best", NULL, "it is the only candidate" },
	[ISIS_VERDICT_UNREACHABLE] = {
		"unreachable",
		"its advertiser cannot be reached in this family, or within the largest metric",
		"no other candidate can be used" },
	[ISIS_VERDICT_WORSE_SOURCE] = {
		"worse-source", "the winner comes from a preferred source",
		"its source is preferred, whatever the metrics" },
	[ISIS_VERDICT_WORSE_CLASS] = {
		"worse-class", "the winner has a better class (RFC 5302 3.2), whatever the metrics",
		"it has the best class (RFC 5302 3.2), whatever the metrics" },
	[ISIS_VERDICT_WORSE_METRIC] = {
		"worse-metric", "the winner has a lower metric",
		"it has the lowest metric of the best class" },
	[ISIS_VERDICT_FARTHER] = {
		"farther", "the external metrics are equal, and the winner's advertiser is nearer",
		"its advertiser is the nearest of those with the lowest external metric" },
	[ISIS_VERDICT_NOT_USED] = {
		"not-used",
		"an attached router ignores the attached bit, or a detour could loop",
		"no other candidate can be used" },
	[ISIS_VERDICT_FARTHER_INSIDE] = {
		"farther-inside",
		"the metrics outside the proxied area are equal, and the winner is nearer inside",
		"it is the nearest inside the area of those with the lowest metric outside it" },
};

/* But for NOT_USED, the verdicts are in the order of the comparison: the last is the closest. */
static const char *why_best(const struct attrs *attrs)
{
	u64 closest = ISIS_VERDICT_BEST, verdict;
	const struct nlattr *attr;
	unsigned int winners = 0;
	struct attrs candidate;

	attrs_for_each(attr, attrs, ISIS_A_ROUTE_CANDIDATE) {
		attrs_of_nest(&candidate, attr);
		verdict = attrs_uint(&candidate, ISIS_A_CANDIDATE_VERDICT);
		winners += verdict == ISIS_VERDICT_BEST;
		if (verdict == ISIS_VERDICT_NOT_USED || verdict >= ARRAY_SIZE(verdicts))
			verdict = ISIS_VERDICT_UNREACHABLE;
		if (verdict > closest)
			closest = verdict;
	}
	return winners > 1 ? "it ties for best, and the winners' next hops are joined" :
			     verdicts[closest].why_won;
}

static void print_candidate(const struct nlattr *nest, const char *why_won)
{
	struct attrs attrs;
	u64 verdict;

	attrs_of_nest(&attrs, nest);
	out_object_begin(NULL);
	out_line(1);
	out_word("candidate");
	print_advertiser(&attrs, ISIS_A_CANDIDATE_ADVERTISER);
	print_source(attrs_uint(&attrs, ISIS_A_CANDIDATE_SOURCE),
		     attrs_uint(&attrs, ISIS_A_CANDIDATE_LEVELS));
	print_uint_if_any("class", "class", &attrs, ISIS_A_CANDIDATE_CLASS);
	print_uint_if_any("metric", "metric", &attrs, ISIS_A_CANDIDATE_METRIC);
	print_uint_if_any("distance", "distance", &attrs, ISIS_A_CANDIDATE_DISTANCE);
	out_uint("prefix-metric", "advertised", attrs_uint(&attrs, ISIS_A_CANDIDATE_PREFIX_METRIC));
	out_bits("flags", "", prefix_flag_names, attrs_uint(&attrs, ISIS_A_CANDIDATE_FLAGS));

	verdict = attrs_uint(&attrs, ISIS_A_CANDIDATE_VERDICT);
	if (verdict < ARRAY_SIZE(verdicts)) {
		out_line(2);
		out_string("verdict", "", verdicts[verdict].word);
		out_string("reason", "because", verdicts[verdict].why_lost ?: why_won);
	}
	out_object_end();
}

/* A prefix that would have been the match, had it a route. */
static void print_unreachable(const struct unreachable *unreachable)
{
	out_object_begin("unreachable");
	out_line(1);
	out_string("prefix", "no route to", format_prefix(&unreachable->prefix).s);
	print_system("advertiser", "from", unreachable->advertiser, ISIS_SYSTEM_ID_LEN);
	out_string("reason", "because", unreachable->reason);
	out_object_end();
}

static void print_explained(const struct attrs *attrs, const struct unreachable *unreachable)
{
	u64 count = attrs_uint(attrs, ISIS_A_ROUTE_CANDIDATES), shown = 0;
	const char *why_won = why_best(attrs);
	const struct nlattr *attr;

	out_object_begin(NULL);
	print_route(attrs, false);
	out_array_begin("candidates", NULL);
	attrs_for_each(attr, attrs, ISIS_A_ROUTE_CANDIDATE) {
		print_candidate(attr, why_won);
		shown++;
	}
	out_array_end();
	out_line(1);
	out_uint("candidate-count", count > shown ? "candidates in all:" : NULL, count);
	if (unreachable->reason)
		print_unreachable(unreachable);
	out_object_end();
}

static int get(struct client *client, struct request *req)
{
	struct unreachable unreachable = {};
	struct isis_prefix host, match;
	struct dump route = {}, nodes = {};
	struct lspdb db = {};
	int err = names_load_with(client, &db) ?: dump_load(&nodes, client, ISIS_CMD_NODE_GET) ?:
		  client_call(client, &req->nlh, dump_append, &route);
	bool matched = route.count && attrs_prefix(route.entries, ISIS_A_ROUTE_PREFIX, &match);

	if ((matched || err == -ENETUNREACH) &&
	    scan_address(request_given(req, ISIS_A_ROUTE_PREFIX)->value, &host))
		unreachable_find(&unreachable, &db, &nodes, &host, matched ? match.len + 1 : 0);
	if (matched)
		print_explained(route.entries, &unreachable);
	else if (unreachable.reason)
		request_fail(req, "IS-IS has no route to that address: %s advertises %s, but %s",
			     name_of_system(unreachable.advertiser, ISIS_SYSTEM_ID_LEN).s,
			     format_prefix(&unreachable.prefix).s, unreachable.reason);
	free(unreachable.reason);
	dump_free(&route);
	dump_free(&nodes);
	lspdb_free(&db);
	return err;
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_ROUTE_GET, show_params, show, COMMAND_LISTS },
	{ "get", ISIS_CMD_ROUTE_GET, get_params, get },
	{}
};

const struct object route_object = {
	.word = "route",
	.commands = commands,
};
