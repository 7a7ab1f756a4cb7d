// SPDX-License-Identifier: GPL-2.0
/* isis redistribute */
#include <linux/rtnetlink.h>

#include "isis/object/rule.h"
#include "isis/output/print.h"

/* The names of iproute2's rt_protos, and "connected", which is how we print RTPROT_KERNEL. */
static const struct name protocols[] = {
	{ RTPROT_KERNEL, "connected" },
	{ RTPROT_STATIC, "static" },
	{ RTPROT_BGP, "bgp" },
	{ RTPROT_OSPF, "ospf" },
	{ RTPROT_RIP, "rip" },
	{ RTPROT_EIGRP, "eigrp" },
	{ RTPROT_BABEL, "babel" },
	{ RTPROT_ISIS, "isis" },
	{ RTPROT_REDIRECT, "redirect" },
	{ RTPROT_KERNEL, "kernel" },
	{ RTPROT_BOOT, "boot" },
	{ RTPROT_GATED, "gated" },
	{ RTPROT_RA, "ra" },
	{ RTPROT_MRT, "mrt" },
	{ RTPROT_ZEBRA, "zebra" },
	{ RTPROT_BIRD, "bird" },
	{ RTPROT_DNROUTED, "dnrouted" },
	{ RTPROT_XORP, "xorp" },
	{ RTPROT_NTK, "ntk" },
	{ RTPROT_DHCP, "dhcp" },
	{ RTPROT_KEEPALIVED, "keepalived" },
	{ RTPROT_OPENR, "openr" },
	{}
};

static const struct name metric_types[] = {
	{ false, "internal" },
	{ true, "external" },
	{}
};

static const struct param_type value_protocol = {
	value_parse_number, value_print_name, .syntax = "N"
};

static const struct param params[] = {
	{ "proto", "protocol", ISIS_A_RULE_PROTOCOL, &value_protocol, PARAM_KEY, protocols,
	  .syntax = "PROTO" },
	{ "level", "level-type", ISIS_A_RULE_LEVELS, &value_name, PARAM_REQUIRED, levels_names,
	  .syntax = "LEVEL" },
	{ "PREFIX", "prefix", ISIS_A_RULE_PREFIX, &value_prefix, PARAM_BARE },
	{ "ge", "ge", ISIS_A_RULE_GE, &value_number, PARAM_DEPENDENT },
	{ "le", "le", ISIS_A_RULE_LE, &value_number, PARAM_DEPENDENT },
	{ "metric", "metric", ISIS_A_RULE_METRIC, &value_number, PARAM_NOT_IN_DEL },
	{ "metric-type", "metric-type", ISIS_A_RULE_EXTERNAL_METRIC, &value_name, PARAM_NOT_IN_DEL,
	  metric_types },
	{ "tag", "tag", ISIS_A_RULE_TAG, &value_number, PARAM_NOT_IN_DEL },
	{ "deny", "deny", ISIS_A_RULE_DENY, &value_switch, PARAM_NOT_IN_DEL },
	{}
};

static const struct command commands[] = RULE_COMMANDS(params, rules_show_plain);

const struct object redistribute_object = {
	.word = "redistribute",
	.commands = commands,
	.rule_kind = ISIS_RULE_REDISTRIBUTE,
	.help_terms = "PROTO := { connected | static | bgp | NAME as in ip route | NUMBER }\n",
};
