// SPDX-License-Identifier: GPL-2.0
#include "isis/object/rule.h"
#include "lib/client.h"

struct listing {
	const struct attrs *filter;
	void (*print)(const struct attrs *attrs);
};

const struct object *object_for_rule(enum isis_rule_kind kind)
{
	static const struct object *const objects[] = { ROUTER_OBJECTS, NULL };
	const struct object *const *object = objects;

	while (*object && (*object)->rule_kind != kind)
		object++;
	return *object;
}

static void print_record(u8 cmd, const struct attrs *attrs, void *arg)
{
	const struct listing *listing = arg;

	if (!attrs_match(attrs, listing->filter, ISIS_A_RULE_KIND) ||
	    !out_wants_family(attrs_bytes(attrs, ISIS_A_RULE_PREFIX).left))
		return;
	out_object_begin(NULL);
	listing->print(attrs);
	out_object_end();
}

static void print_params(const struct attrs *attrs)
{
	const struct object *object = object_for_rule(attrs_uint(attrs, ISIS_A_RULE_KIND));

	params_print(command_for(object, ISIS_CMD_RULE_ADD)->params, attrs);
}

int rules_show_plain(struct client *client, struct request *req)
{
	return rules_show(client, req, print_params);
}

int rules_show(struct client *client, struct request *req, void (*print)(const struct attrs *))
{
	struct listing listing = { &req->attrs, print };

	return client_dump(client, ISIS_CMD_RULE_GET, print_record, &listing);
}
