// SPDX-License-Identifier: GPL-2.0
#include "isis/output/names.h"
#include "isis/output/problem.h"
#include "lib/out.h"

const struct name problem_names[] = {
	{ ISIS_PROBLEM_ISOLATED, "isolated" },
	{ ISIS_PROBLEM_STANDBY, "standby" },
	{ ISIS_PROBLEM_CUT_OFF, "cut-off" },
	{ ISIS_PROBLEM_NOT_A_BOUNDARY, "not-a-boundary" },
	{ ISIS_PROBLEM_OVERLOADED_EDGE, "overloaded-edge" },
	{ ISIS_PROBLEM_OVERLOADED, "overloaded" },
	{ ISIS_PROBLEM_NOT_CROSSABLE, "not-crossable" },
	{ ISIS_PROBLEM_LEVEL_1_ONLY, "level-1-only" },
	{ ISIS_PROBLEM_MAXIMUM_METRIC, "maximum-metric" },
	{ ISIS_PROBLEM_OVERLOAD_COPIED, "overload-copied" },
	{ ISIS_PROBLEM_ONE_FAMILY, "one-family" },
	{ ISIS_PROBLEM_LEVEL_1_DEFAULT, "level-1-default" },
	{ ISIS_PROBLEM_SID_CONFLICT, "sid-conflict" },
	{}
};

const struct name problem_advice[] = {
	{ ISIS_PROBLEM_ISOLATED,
	  "it has no level-2 path to another inside router, so its boundaries are silent" },
	{ ISIS_PROBLEM_STANDBY,
	  "the area has split, and the other part issues the Proxy LSP; join the parts" },
	{ ISIS_PROBLEM_CUT_OFF, "it has level-1 LSPs, but no working link leads to it" },
	{ ISIS_PROBLEM_NOT_A_BOUNDARY,
	  "an outside router is on this interface; give the interface \"level 2\"" },
	{ ISIS_PROBLEM_OVERLOADED_EDGE, "outside routers avoid this edge router if they can" },
	{ ISIS_PROBLEM_OVERLOADED, "it is overloaded, and the area cannot be crossed" },
	{ ISIS_PROBLEM_NOT_CROSSABLE,
	  "this edge has no path to the others, so the area carries no transit" },
	{ ISIS_PROBLEM_LEVEL_1_ONLY, "links inside the area must run level 1-2" },
	{ ISIS_PROBLEM_MAXIMUM_METRIC, "no path uses a link with the maximum metric" },
	{ ISIS_PROBLEM_OVERLOAD_COPIED,
	  "its overload bit stops all IPv6 transit; see \"copy-overload off\"" },
	{ ISIS_PROBLEM_ONE_FAMILY, "it lacks an address family that the area carries" },
	{ ISIS_PROBLEM_LEVEL_1_DEFAULT,
	  "this default route stays inside; only one of level 2 leaves the area" },
	{ ISIS_PROBLEM_SID_CONFLICT, "one of its SIDs has no label; see \"isis sid show\"" },
	{}
};

static void print_problem(const struct attrs *attrs)
{
	u64 kind = attrs_uint(attrs, ISIS_A_PROBLEM_KIND);

	out_object_begin(NULL);
	out_line(1);
	out_string("problem", "problem", name_of(problem_names, kind));
	print_system("system-id", "router", attrs_id(attrs, ISIS_A_PROBLEM_SYSTEM_ID),
		     ISIS_SYSTEM_ID_LEN);
	if (attrs_have(attrs, ISIS_A_PROBLEM_IFNAME))
		out_untrusted("ifname", "dev",
			      attr_string(attrs_get(attrs, ISIS_A_PROBLEM_IFNAME)));
	out_string("advice", "because", name_of(problem_advice, kind));
	out_object_end();
}

void problems_print(const struct attrs *proxy)
{
	const struct nlattr *attr;
	struct attrs problem;

	out_array_begin("problems", "");
	attrs_for_each(attr, proxy, ISIS_A_PROXY_PROBLEM) {
		attrs_of_nest(&problem, attr);
		print_problem(&problem);
	}
	out_array_end();
}
