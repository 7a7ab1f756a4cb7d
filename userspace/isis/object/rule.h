/* SPDX-License-Identifier: GPL-2.0 */
/* What the objects that are rules have in common. */
#ifndef ISIS_OBJECT_RULE_H
#define ISIS_OBJECT_RULE_H

#include "isis/object/objects.h"
#include "isis/parse/value.h"

/* The commands of a rule, whose table of parameters also prints it. */
#define RULE_COMMANDS(params, show) {						\
	{ "show", ISIS_CMD_RULE_GET, NULL, show, COMMAND_LISTS },		\
	{ "add", ISIS_CMD_RULE_ADD, params, .flags = COMMAND_ADDS },		\
	{ "delete", ISIS_CMD_RULE_DEL, params },				\
	{}									\
}

/* NULL for a kind that only a newer module knows. */
const struct object *object_for_rule(enum isis_rule_kind kind);

/* Prints a record for each rule of the request's kind. */
int rules_show(struct client *client, struct request *req, void (*print)(const struct attrs *));
/* The same, with no more than the words that add it. */
int rules_show_plain(struct client *client, struct request *req);

#endif
