// SPDX-License-Identifier: GPL-2.0
/* isis sr */
#include "isis/object/objects.h"
#include "isis/output/print.h"
#include "isis/parse/value.h"
#include "lib/client.h"
#include "lib/scan.h"

/* The next attribute has the last label. */
static bool parse_block(struct request *req, const struct param *param, const char *value)
{
	u32 first, last;

	if (!scan_range(value, &first, &last))
		return request_fail_value(req, "is not a range of labels such as 16000-23999");
	return request_put_u32(req, param->attr, first) &&
	       request_put_u32(req, param->attr + 1, last);
}

static void print_block(const struct param *param, const struct attrs *attrs)
{
	print_label_range(param->key, param->word, attrs_uint(attrs, param->attr),
			  attrs_uint(attrs, param->attr + 1));
}

static const struct param_type value_block = { parse_block, print_block, .syntax = "FIRST-LAST" };

static const struct param params[] = {
	{ "enable", "enabled", ISIS_A_ROUTER_SR, &value_bool },
	{ "srgb", "srgb", ISIS_A_ROUTER_SRGB_FIRST, &value_block },
	{ "srlb", "srlb", ISIS_A_ROUTER_SRLB_FIRST, &value_block },
	{}
};

static void print_settings(u8 cmd, const struct attrs *attrs, void *arg)
{
	out_object_begin(NULL);
	params_print(params, attrs);
	out_object_end();
}

static int show(struct client *client, struct request *req)
{
	return client_call(client, &req->nlh, print_settings, NULL);
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_ROUTER_GET, .run = show },
	{ "set", ISIS_CMD_ROUTER_SET, params },
	{}
};

const struct object sr_object = {
	.word = "sr",
	.commands = commands,
};
