// SPDX-License-Identifier: GPL-2.0
/* isis interas */
#include "isis/object/objects.h"
#include "isis/output/print.h"
#include "isis/parse/teparam.h"
#include "lib/client.h"

static const struct param reverse_params[] = {
	TE_ATTRIBUTE_PARAMS(ISIS_A_INTERAS_REVERSE, 0),
	{}
};

static const struct param params[] = {
	{ "dev", "name", ISIS_A_INTERAS_NAME, &value_device, PARAM_KEY },
	{ "remote-as", "remote-as", ISIS_A_INTERAS_REMOTE_AS, &value_number,
	  PARAM_REQUIRED | PARAM_NEW_LINE, .syntax = "ASN" },
	{ "remote-id", "remote-asbr-ipv4", ISIS_A_INTERAS_REMOTE_ID, &value_ipv4 },
	{ "remote-id6", "remote-asbr-ipv6", ISIS_A_INTERAS_REMOTE_ID6, &value_ipv6 },
	{ "level", "level-type", ISIS_A_INTERAS_LEVELS, &value_own_levels },
	{ "scope", "scope", ISIS_A_INTERAS_SCOPE, &value_name, .names = scope_names },
	{ "metric", "metric", ISIS_A_INTERAS_METRIC, &value_number },
	TE_PARAMS(ISIS_A_INTERAS_TE),
	{ "reverse", "reverse", ISIS_A_INTERAS_REVERSE, &value_rest, PARAM_NEW_LINE,
	  .params = reverse_params, .syntax = "TE" },
	{}
};

static const struct param delete_params[] = {
	{ "dev", NULL, ISIS_A_INTERAS_NAME, &value_device, PARAM_KEY },
	{}
};

static const struct param show_params[] = {
	{ "dev", NULL, ISIS_A_INTERAS_NAME, &value_device },
	{}
};

static void print_state(const struct attrs *attrs)
{
	static const struct name states[] = {
		{ ISIS_INTERAS_ABSENT, "absent" },
		{ ISIS_INTERAS_DOWN, "down" },
		{ ISIS_INTERAS_ADVERTISED, "advertised" },
		{ ISIS_INTERAS_TE_OFF, "te-off" },
		{ ISIS_INTERAS_NO_ROUTER_ID, "no-router-id" },
		{ ISIS_INTERAS_NO_LEVEL, "no-level" },
		{ ISIS_INTERAS_SUPPRESSED, "suppressed" },
		{}
	};
	static const struct name advice[] = {
		{ ISIS_INTERAS_ABSENT, "no device has this name yet" },
		{ ISIS_INTERAS_TE_OFF, "try \"isis router set te on\"" },
		{ ISIS_INTERAS_NO_ROUTER_ID, "the router needs a router-id or a router-id6" },
		{ ISIS_INTERAS_NO_LEVEL, "the router does not run this link's level" },
		{ ISIS_INTERAS_SUPPRESSED, "it has been flapping, and will be advertised shortly" },
		{}
	};
	u64 state = attrs_uint(attrs, ISIS_A_INTERAS_STATE);

	out_name("state", "state", states, state);
	out_flag("damped", "damped", attrs_uint(attrs, ISIS_A_INTERAS_DAMPED));
	out_line(1);
	out_string(NULL, "", name_of(advice, state));
}

static void print_link(u8 cmd, const struct attrs *attrs, void *filter)
{
	if (!attrs_match(attrs, filter, ISIS_A_INTERAS_NAME))
		return;
	out_object_begin(NULL);
	out_untrusted(params[0].key, "", attrs_string(attrs, params[0].attr));
	print_state(attrs);
	params_print(params + 1, attrs);
	out_object_end();
}

static int show(struct client *client, struct request *req)
{
	return client_dump(client, ISIS_CMD_INTERAS_GET, print_link, &req->attrs);
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_INTERAS_GET, show_params, show, COMMAND_LISTS },
	{ "add", ISIS_CMD_INTERAS_ADD, params, .flags = COMMAND_ADDS },
	{ "set", ISIS_CMD_INTERAS_SET, params },
	{ "delete", ISIS_CMD_INTERAS_DEL, delete_params },
	{}
};

const struct object interas_object = {
	.word = "interas",
	.commands = commands,
};
