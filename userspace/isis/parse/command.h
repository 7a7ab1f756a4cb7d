/* SPDX-License-Identifier: GPL-2.0 */
/* Objects and their commands, and parsing a command line by them. */
#ifndef ISIS_PARSE_COMMAND_H
#define ISIS_PARSE_COMMAND_H

#include "isis/parse/request.h"
#include "lib/util.h"

enum command_flag {
	COMMAND_ADDS	= 1 << 0,
	COMMAND_LISTS	= 1 << 1,	/* its records make a JSON array */
	COMMAND_REPORTS	= 1 << 2,	/* it prints its own errors, and returns an enum status */
	COMMAND_DRASTIC	= 1 << 3,	/* at a prompt, one or two letters are not enough */
	COMMAND_ALL_VRFS = 1 << 4,	/* without "vrf" it is about every router */
	COMMAND_OFFLINE	= 1 << 5,	/* it needs no module */
};

struct client;

/* A table of these ends with a NULL word. The first is the default, and wins an abbreviation. */
struct command {
	const char *word;
	u8 cmd;
	const struct param *params;
	/* Returns 0 or -errno, which request_fail() may explain. If NULL, the request is sent. */
	int (*run)(struct client *client, struct request *req);
	unsigned int flags;
};

struct object {
	const char *word;
	const char *alias;		/* another spelling, never abbreviated */
	const struct command *commands;
	enum isis_rule_kind rule_kind;
	/* For the help: options to point out, and lines that define its own placeholders. */
	const char *help_options;
	const char *help_terms;
};

const struct command *command_for(const struct object *object, u8 cmd);
bool command_parse(struct request *req, const struct object *const *objects, char *const *words);

#endif
