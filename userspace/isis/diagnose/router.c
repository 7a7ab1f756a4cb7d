// SPDX-License-Identifier: GPL-2.0
/* Faults that the module itself has noticed: limits, the FIB, SIDs and Area Proxy. */
#include <errno.h>
#include <linux/rtnetlink.h>
#include <stdlib.h>

#include "isis/diagnose/exam.h"
#include "isis/output/problem.h"

#define STATUS(name)		ATTR_IN(ISIS_A_ROUTER_STATUS, ISIS_A_STATUS_##name)
/* zebra sweeps three minutes after it starts, and a network manager at each reload. */
#define DELETION_RECENT_MS	600000
#define REFUSED_SHOWN		10

static void report_limit(struct exam *exam)
{
	static const struct name limits[] = {
		{ ISIS_A_ROUTER_MAX_LSPS, "max-lsps" },
		{ ISIS_A_ROUTER_MAX_DATABASE, "max-database" },
		{ ISIS_A_ROUTER_MAX_ROUTES, "max-routes" },
		{}
	};
	char *reached = format_untrusted(attrs_string(exam->router, STATUS(LIMIT)));
	struct finding finding = { "over-limit" };
	const struct name *limit;

	finding.problem = format_text("%s is reached, so %s", reached,
				      "routes are missing and the overload bit is set");
	for (limit = limits; limit->word; limit++)
		if (!strcmp(reached, limit->word) &&
		    exam_setting(exam, limit->value) <= INT32_MAX / 2)
			finding.fixes[0] = fix_isis(exam, "router set %s %llu", limit->word,
						    2 * exam_setting(exam, limit->value));
	exam_report(exam, &finding);
	free(reached);
}

static void check_flags(struct exam *exam)
{
	static const struct {
		u32 flag;
		const char *fault;
		const char *problem;
	} faults[] = {
		{ ISIS_ROUTER_F_DUPLICATE_ID, "duplicate-system-id",
		  "another router has our system ID; change the NET of one of the two" },
		{ ISIS_ROUTER_F_SEQUENCE_WAIT, "sequence-wait",
		  "an LSP of ours has reached the maximum sequence number, and must age out" },
		{ ISIS_ROUTER_F_VRF_ABSENT, "vrf-absent", "no VRF has this name" },
		{ ISIS_ROUTER_F_FRAGMENTS_FULL, "fragments-full",
		  "our 256 LSP fragments are full; summarize, or redistribute and leak less" },
		{ ISIS_ROUTER_F_MAX_REDISTRIBUTED, "max-redistributed",
		  "max-redistributed keeps prefixes out; narrow the rules, or raise the limit" },
	};
	u64 flags = exam_setting(exam, ISIS_A_ROUTER_FLAGS);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(faults); i++)
		if (flags & faults[i].flag)
			REPORT(exam, faults[i].fault,
			       .problem = format_text("%s", faults[i].problem));
	if (flags & ISIS_ROUTER_F_OVER_LIMIT)
		report_limit(exam);
}

static void report_refused(struct exam *exam, const struct attrs *route)
{
	int error = (int)attrs_uint(route, ISIS_A_ROUTE_FIB_ERROR);
	struct finding finding = { "route-refused" };
	struct isis_prefix prefix = {};

	attrs_prefix(route, ISIS_A_ROUTE_PREFIX, &prefix);
	finding.problem = format_text("the kernel refuses the route to %s: %s",
				      format_prefix(&prefix).s,
				      error == EEXIST ? "another route has its prefix and metric" :
							strerror(error));
	if (error == EEXIST)
		finding.fixes[0] = fix_ip("route del %s metric %llu table %llu",
					  format_prefix(&prefix).s,
					  exam_setting(exam, ISIS_A_ROUTER_ROUTE_METRIC),
					  exam_setting(exam, ISIS_A_ROUTER_TABLE));
	exam_report(exam, &finding);
}

static void check_refused(struct exam *exam)
{
	size_t i;

	for (i = 0; i < exam->refused.count && i < REFUSED_SHOWN; i++)
		report_refused(exam, &exam->refused.entries[i]);
	if (i < exam->refused.count)
		REPORT(exam, "route-refused",
		       .problem = format_text("%zu more are refused; see \"isis route show\"",
					      exam->refused.count - i));
}

static void check_deleter(struct exam *exam)
{
	u64 age = exam_setting(exam, STATUS(DELETER_AGE));
	struct finding finding = { "routes-deleted" };
	const char *advice = "stop it, then clear the router's counters";
	char *program;

	if (!attrs_have(exam->router, STATUS(DELETER)) || age > DELETION_RECENT_MS)
		return;
	program = format_untrusted(attrs_string(exam->router, STATUS(DELETER)));
	/* A task's name is cut short. */
	if (abbreviates("systemd-network", program))
		advice = "set ManageForeignRoutes=no and ManageForeignNextHops=no";
	else if (abbreviates("NetworkManager", program))
		advice = "list the IS-IS interfaces in its unmanaged-devices";
	if (abbreviates("zebra", program) &&
	    exam_setting(exam, ATTR_OF(ROUTER_FIB, PROTOCOL)) == RTPROT_ISIS) {
		advice = "it treats routes with \"proto isis\" as its own";
		finding.fixes[0] = fix_isis(exam, "router set route-protocol 99");
		finding.fixes[1] = fix_isis(exam, "router clear-counters");
	}
	finding.problem = format_text("\"%s\" deleted routes or next hops of ours %s ago; %s",
				      program, format_age(age).s, advice);
	exam_report(exam, &finding);
	free(program);
}

static void check_segment(struct exam *exam, const struct attrs *segment)
{
	u64 state = attrs_uint(segment, ISIS_A_SID_STATE);
	u64 index = attrs_uint(segment, ISIS_A_SID_INDEX);
	struct finding finding = { .system_id = attrs_id(segment, ISIS_A_SID_SYSTEM_ID) };
	struct isis_prefix prefix = {};

	attrs_prefix(segment, ISIS_A_SID_PREFIX, &prefix);
	if (state == ISIS_SID_CONFLICT) {
		finding.fault = "duplicate-sid";
		finding.problem = format_text("%s has the index %llu, but %s",
					      format_prefix(&prefix).s, index,
					      "it is in conflict with another prefix SID");
	} else if (state == ISIS_SID_OUT_OF_RANGE) {
		finding.fault = "sid-out-of-range";
		finding.problem = format_text("the index %llu of %s is past the end of our SRGB",
					      index, format_prefix(&prefix).s);
	} else if (state == ISIS_SID_REFUSED) {
		finding.fault = "label-refused";
		finding.problem = format_text("the kernel refuses the label %llu: %s",
					      attrs_uint(segment, ISIS_A_SID_LABEL),
					      strerror((int)attrs_uint(segment, ISIS_A_SID_ERROR)));
	}
	if (finding.fault)
		exam_report(exam, &finding);
}

static void report_problem(struct exam *exam, const struct attrs *problem, bool leads)
{
	u64 kind = attrs_uint(problem, ISIS_A_PROBLEM_KIND);
	char *fault = format_text("proxy-%s", name_of(problem_names, kind) ?: "problem");
	struct finding finding = {
		fault, attrs_string(problem, ISIS_A_PROBLEM_IFNAME),
		attrs_id(problem, ISIS_A_PROBLEM_SYSTEM_ID),
		format_text("%s", name_of(problem_advice, kind) ?: "see \"isis proxy show\""),
	};

	if (finding.dev.left && (kind == ISIS_PROBLEM_NOT_A_BOUNDARY ||
				 kind == ISIS_PROBLEM_LEVEL_1_ONLY))
		finding.fixes[0] = fix_isis(exam, "interface set dev %s level %s",
					    shell_word(finding.dev).s,
					    kind == ISIS_PROBLEM_LEVEL_1_ONLY ? "1-2" : "2");
	else if (kind == ISIS_PROBLEM_OVERLOAD_COPIED && leads)
		finding.fixes[0] = fix_isis(exam, "proxy set copy-overload off");
	exam_report(exam, &finding);
	free(fault);
}

static void check_proxy(struct exam *exam, const struct attrs *proxy)
{
	const struct nlattr *attr;
	struct attrs problem;

	attrs_for_each(attr, proxy, ISIS_A_PROXY_NOT_READY)
		REPORT(exam, "proxy-not-ready", .system_id = attr_id(attr),
		       .problem = format_text("it is in the area, but does not run Area Proxy"));
	attrs_for_each(attr, proxy, ISIS_A_PROXY_CONFLICTING_ID)
		REPORT(exam, "proxy-conflicting-id",
		       .problem = format_text("a candidate for leader offers another proxy ID, %s",
					      format_id(attr_id(attr), ISIS_SYSTEM_ID_LEN).s));
	if (attrs_uint(proxy, ISIS_A_PROXY_SRGB_MISMATCH))
		REPORT(exam, "proxy-srgb-mismatch",
		       .problem = format_text("the SRGBs inside the area must start at one label"));
	attrs_for_each(attr, proxy, ISIS_A_PROXY_PROBLEM) {
		attrs_of_nest(&problem, attr);
		report_problem(exam, &problem,
			       attrs_uint(proxy, ISIS_A_PROXY_ROLES) & ISIS_PROXY_LEADER);
	}
}

void check_router(struct exam *exam)
{
	const struct attrs *each;

	check_flags(exam);
	check_refused(exam);
	check_deleter(exam);
	dump_for_each(each, &exam->segments)
		check_segment(exam, each);
	dump_for_each(each, &exam->proxy)
		check_proxy(exam, each);
}
