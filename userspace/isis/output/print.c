// SPDX-License-Identifier: GPL-2.0
#include <linux/mpls.h>
#include <stdio.h>

#include "isis/output/names.h"
#include "isis/output/print.h"

#define COUNTER_COLUMN 37

const struct name scope_names[] = {
	{ ISIS_SCOPE_AREA, "area" },
	{ ISIS_SCOPE_DOMAIN, "domain" },
	{}
};

const struct name prefix_flag_names[] = {
	{ ISIS_PREFIX_F_DOWN, "down" },
	{ ISIS_PREFIX_F_EXTERNAL, "external" },
	{ ISIS_PREFIX_F_EXTERNAL_METRIC, "external-metric" },
	{ ISIS_PREFIX_F_READVERTISED, "readvertised" },
	{ ISIS_PREFIX_F_NODE, "node" },
	{}
};

const struct name adjacency_state_names[] = {
	{ ISIS_ADJ_UP, "up" },
	{ ISIS_ADJ_INIT, "init" },
	{ ISIS_ADJ_DOWN, "down" },
	{}
};

void print_levels(const char *key, const char *label, u64 levels)
{
	out_string(key, label, name_of(levels_names, levels) ?: "none");
}

void print_uint_if_any(const char *key, const char *label, const struct attrs *attrs, u16 type)
{
	if (attrs_have(attrs, type))
		out_uint(key, label, attrs_uint(attrs, type));
}

void print_label_range(const char *key, const char *label, u64 first, u64 last)
{
	struct text range;

	snprintf(range.s, sizeof(range.s), "%llu-%llu", first, last);
	out_object_begin(key);
	out_string(NULL, label, range.s);
	out_uint("lower-bound", NULL, first);
	out_uint("upper-bound", NULL, last);
	out_object_end();
}

static void print_out_label(u64 label)
{
	out_uint("out-label", label == MPLS_LABEL_IMPLNULL ? NULL : "as", label);
	if (label == MPLS_LABEL_IMPLNULL)
		out_word("pop");
}

/* As in ip: one next hop stays on the route's line, and several get a line each. */
void print_gateways(const struct attrs *attrs, u16 type)
{
	const struct nlattr *attr = attrs_get(attrs, type);
	bool several = attr && attrs_next(attrs, attr);
	struct attrs hop;

	out_array_begin("next-hops", NULL);
	attrs_for_each(attr, attrs, type) {
		attrs_of_nest(&hop, attr);
		out_object_begin(NULL);
		if (several)
			out_line(1);
		out_address("next-hop", "via", attrs_bytes(&hop, ISIS_A_NEXTHOP_GATEWAY));
		print_device("outgoing-interface", "dev", attrs_uint(&hop, ISIS_A_NEXTHOP_IFINDEX));
		if (attrs_have(&hop, ISIS_A_NEXTHOP_LABEL))
			print_out_label(attrs_uint(&hop, ISIS_A_NEXTHOP_LABEL));
		out_object_end();
	}
	out_array_end();
}

/* A nest of numbers whose types are the values of @names. */
void print_counters(const char *key, const char *heading, const struct name *names,
		    const struct nlattr *nest)
{
	struct attrs counters;

	attrs_of_nest(&counters, nest);
	out_line(1);
	out_word(heading);
	out_object_begin(key);
	for (; names->word; names++) {
		out_line(2);
		out_word(names->word);
		out_column(COUNTER_COLUMN);
		out_uint(names->word, "", attrs_uint(&counters, names->value));
	}
	out_object_end();
}
