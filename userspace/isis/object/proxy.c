// SPDX-License-Identifier: GPL-2.0
/* isis proxy */
#include "isis/object/objects.h"
#include "isis/output/names.h"
#include "isis/output/problem.h"
#include "isis/parse/value.h"
#include "lib/scan.h"

static bool parse_system_id(struct request *req, const struct param *param, const char *value)
{
	u8 id[ISIS_SYSTEM_ID_LEN] = {};
	struct isis_writer w = isis_writer_of(id, sizeof(id));

	if (strcmp(value, "none") != 0 && (!scan_hex(value, &w) || w.len != sizeof(id)))
		return request_fail_value(req, "is not none or an ID such as 0000.0000.00a1");
	return request_put(req, param->attr, id, sizeof(id));
}

static void print_system_id(const struct param *param, const struct attrs *attrs)
{
	u64 id = attrs_id(attrs, param->attr);

	if (id)
		out_id(param->key, param->word, id, ISIS_SYSTEM_ID_LEN);
}

static bool parse_area_sid(struct request *req, const struct param *param, const char *value)
{
	if (!strcmp(value, "none"))
		return request_put(req, param->attr, "", 0);
	return value_prefix.parse(req, param, value);
}

static void print_area_sid(const struct param *param, const struct attrs *attrs)
{
	value_prefix.print(param, attrs);
}

static void print_index(const struct param *param, const struct attrs *attrs)
{
	if (attrs_bytes(attrs, ISIS_A_ROUTER_AREA_SID_PREFIX).left)
		value_number.print(param, attrs);
}

static const struct param_type value_system_id = {
	parse_system_id, print_system_id, .syntax = "{ SYSID | none }"
};
static const struct param_type value_area_sid = {
	parse_area_sid, print_area_sid, .syntax = "{ PREFIX index N | none }"
};
static const struct param_type value_index = { value_parse_number, print_index };

static const struct param params[] = {
	{ "enable", "enabled", ISIS_A_ROUTER_PROXY, &value_bool },
	{ "system-id", "system-id", ISIS_A_ROUTER_PROXY_SYSTEM_ID, &value_system_id },
	{ "hostname", "hostname", ISIS_A_ROUTER_PROXY_HOSTNAME, &value_text },
	{ "priority", "priority", ISIS_A_ROUTER_PROXY_PRIORITY, &value_number },
	{ "area-sid", "area-sid", ISIS_A_ROUTER_AREA_SID_PREFIX, &value_area_sid,
	  PARAM_NEEDS_NEXT },
	{ "index", "index", ISIS_A_ROUTER_AREA_SID_INDEX, &value_index },
	{ "strict", "strict", ATTR_OF(ROUTER_AREA_PROXY, STRICT), &value_bool, PARAM_LATER,
	  .default_value = true },
	{ "copy-overload", "copy-overload", ATTR_OF(ROUTER_AREA_PROXY, COPY_OVERLOAD), &value_bool,
	  PARAM_LATER, .default_value = true },
	{}
};

/* Two replies make one record, which the first opens. */
static void print_settings(u8 cmd, const struct attrs *attrs, void *arg)
{
	out_object_begin(NULL);
	params_print(params, attrs);
}

static void print_router(const char *key, const char *label, const struct nlattr *attr)
{
	out_object_begin(key);
	print_system("system-id", label, attr_id(attr), ISIS_SYSTEM_ID_LEN);
	out_object_end();
}

static void list_begin(const char *key)
{
	out_line(1);
	out_array_begin(key, key);
}

static void print_faults(const struct attrs *attrs)
{
	const struct nlattr *attr;

	list_begin("not-ready");
	attrs_for_each(attr, attrs, ISIS_A_PROXY_NOT_READY)
		print_router(NULL, "", attr);
	out_array_end();

	list_begin("conflicting-ids");
	attrs_for_each(attr, attrs, ISIS_A_PROXY_CONFLICTING_ID)
		out_id(NULL, "", attr_id(attr), ISIS_SYSTEM_ID_LEN);
	out_array_end();

	out_line(1);
	out_flag("srgb-mismatch", "srgb-mismatch: the inside SRGBs must start at one label",
		 attrs_uint(attrs, ISIS_A_PROXY_SRGB_MISMATCH));
}

static void print_state(u8 cmd, const struct attrs *attrs, void *arg)
{
	static const struct name roles[] = {
		{ ISIS_PROXY_INSIDE, "inside" },
		{ ISIS_PROXY_EDGE, "edge" },
		{ ISIS_PROXY_CANDIDATE, "candidate" },
		{ ISIS_PROXY_LEADER, "leader" },
		{}
	};
	u64 inside = attrs_uint(attrs, ISIS_A_PROXY_INSIDE_ROUTERS);
	const struct nlattr *attr;

	out_line(1);
	out_bits("roles", "roles", roles, attrs_uint(attrs, ISIS_A_PROXY_ROLES));
	out_line(1);
	if (attrs_have(attrs, ISIS_A_PROXY_LEADER))
		print_router("leader", "leader", attrs_get(attrs, ISIS_A_PROXY_LEADER));
	if (attrs_have(attrs, ISIS_A_PROXY_SYSTEM_ID))
		out_id("proxy-id", "proxy-id", attrs_id(attrs, ISIS_A_PROXY_SYSTEM_ID),
		       ISIS_SYSTEM_ID_LEN);
	out_uint("inside-routers", inside ? "inside-routers" : NULL, inside);

	list_begin("boundaries");
	attrs_for_each(attr, attrs, ISIS_A_PROXY_BOUNDARY)
		out_untrusted(NULL, "", attr_string(attr));
	out_array_end();
	print_faults(attrs);
	problems_print(attrs);
}

static int show(struct client *client, struct request *req)
{
	int err;

	err = names_load(client) ?: client_get(client, ISIS_CMD_ROUTER_GET, print_settings, NULL);
	if (err)
		return err;
	err = client_call(client, &req->nlh, print_state, NULL);
	out_object_end();
	return err;
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_PROXY_GET, .run = show },
	{ "set", ISIS_CMD_ROUTER_SET, params },
	{}
};

const struct object proxy_object = {
	.word = "proxy",
	.commands = commands,
};
