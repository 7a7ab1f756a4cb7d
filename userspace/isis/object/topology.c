// SPDX-License-Identifier: GPL-2.0
/* isis topology */
#include <errno.h>

#include "isis/input/capture.h"
#include "isis/object/objects.h"
#include "isis/output/dot.h"
#include "isis/output/names.h"
#include "isis/output/print.h"
#include "isis/parse/value.h"

enum filter_attr {
	FILTER_LEVEL = ISIS_A_NODE_LEVEL,
	FILTER_DOT,
	FILTER_FILE,
};

static const struct param params[] = {
	{ "level", NULL, FILTER_LEVEL, &value_level },
	{ "dot", NULL, FILTER_DOT, &value_switch },
	CAPTURE_PARAM(FILTER_FILE, PARAM_DEPENDENT),
	{}
};

static void print_nexthops(const struct attrs *attrs)
{
	const struct nlattr *attr;
	struct attrs hop;

	out_array_begin("next-hops", NULL);
	attrs_for_each(attr, attrs, ISIS_A_NODE_NEXTHOP) {
		attrs_of_nest(&hop, attr);
		out_object_begin(NULL);
		if (attrs_have(&hop, ISIS_A_NEXTHOP_SYSTEM_ID))
			print_system("neighbor-sysid", "via",
				     attrs_id(&hop, ISIS_A_NEXTHOP_SYSTEM_ID), ISIS_SYSTEM_ID_LEN);
		print_device("outgoing-interface", "dev", attrs_uint(&hop, ISIS_A_NEXTHOP_IFINDEX));
		out_object_end();
	}
	out_array_end();
}

static void print_node(u8 cmd, const struct attrs *attrs, void *filter)
{
	static const struct name flags[] = {
		{ ISIS_NODE_F_SELF, "self" },
		{ ISIS_NODE_F_OVERLOAD, "overload" },
		{ ISIS_NODE_F_ATTACHED, "attached" },
		{}
	};
	u64 mt_id = attrs_uint(attrs, ISIS_A_NODE_TOPOLOGY);

	if (!attrs_match(attrs, filter, ISIS_A_NODE_LEVEL))
		return;
	out_object_begin(NULL);
	out_uint("level", "level", attrs_uint(attrs, ISIS_A_NODE_LEVEL));
	print_system("node-id", "", attrs_id(attrs, ISIS_A_NODE_ID), ISIS_NODE_ID_LEN);
	out_column(26);
	out_uint("mt-id", mt_id ? "topology" : NULL, mt_id);
	out_uint("distance", "distance", attrs_uint(attrs, ISIS_A_NODE_DISTANCE));
	print_uint_if_any("inside-distance", "inside", attrs, ISIS_A_NODE_INSIDE_DISTANCE);
	out_bits("flags", "", flags, attrs_uint(attrs, ISIS_A_NODE_FLAGS));
	print_nexthops(attrs);
	out_object_end();
}

static void learn_name(u8 cmd, const struct attrs *attrs, void *arg)
{
	if (attrs_have(attrs, ISIS_A_NODE_HOSTNAME))
		names_set(attrs_id(attrs, ISIS_A_NODE_ID),
			  attrs_bytes(attrs, ISIS_A_NODE_HOSTNAME));
}

static int list_nodes(struct client *client, struct attrs *filter)
{
	static const struct column columns[] = {
		{ "VRF", "vrf" },
		{ "LEVEL", "level" },
		{ "TOPOLOGY", "mt-id" },
		{ "NODE", "node-id" },
		{ "DISTANCE", "distance" },
		{ "VIA", "next-hops.neighbor-sysid" },
		{ "INTERFACE", "next-hops.outgoing-interface" },
		{ "FLAGS", "flags" },
		{}
	};
	/* A next hop may be listed after the nodes behind it, so the names come first. */
	int err = client_dump(client, ISIS_CMD_NODE_GET, learn_name, NULL);

	out_list_begin();
	out_list_columns(columns);
	err = err ?: client_dump(client, ISIS_CMD_NODE_GET, print_node, filter);
	out_list_end(err);
	return err;
}

static int draw(struct client *client, struct request *req)
{
	struct lspdb db = {};
	int err = capture_or_router_load(client, req, FILTER_FILE, &db);

	if (!err)
		dot_print(&db, attrs_uint(&req->attrs, FILTER_LEVEL));
	lspdb_free(&db);
	return err;
}

static int show(struct client *client, struct request *req)
{
	if (attrs_have(&req->attrs, FILTER_DOT))
		return draw(client, req);
	if (attrs_have(&req->attrs, FILTER_FILE)) {
		request_fail(req, "\"file\" needs \"dot\": a capture has no root for paths");
		return -EINVAL;
	}
	return list_nodes(client, &req->attrs);
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_NODE_GET, params, show },
	{}
};

const struct object topology_object = {
	.word = "topology",
	.commands = commands,
};
