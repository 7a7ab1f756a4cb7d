/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A command line, parsed. The words become the attributes of a netlink message:
 * for a change, the message to send; for a show, its filter. Parsing does no
 * I/O and touches no global state.
 */
#ifndef ISIS_PARSE_REQUEST_H
#define ISIS_PARSE_REQUEST_H

#include "lib/attrs.h"
#include "lib/util.h"

#define REQUEST_SIZE	2048
#define GIVEN_MAX	128	/* more than the attributes of any one object */
#define QUOTED_MAX	100	/* how much of a wrong word an error repeats */

struct command;
struct object;
struct param;

/* What was typed. */
struct given {
	const struct param *param;
	const char *value;
	u32 attr;
	/* In a configuration file, where several lines make one request. */
	unsigned long line;
	const struct object *object;
};

struct request {
	const struct object *const *objects;	/* all that the line could have named */
	const struct object *object;
	const struct command *command;	/* NULL asks for help */
	const char *command_word;	/* as it was typed; NULL for the default */
	struct given current;
	struct given given[GIVEN_MAX];	/* in the order of the attributes that they became */
	size_t given_count;
	struct attrs attrs;		/* of the finished message */
	char error[512];
	union {
		struct nlmsghdr nlh;
		char buffer[REQUEST_SIZE];
	};
};

#define for_each_given(each, req) array_for_each(each, (req)->given, (req)->given_count)

const struct given *request_given(const struct request *req, u32 attr);
const struct nlattr *request_get(const struct request *req, u32 attr);
void request_unset(struct request *req, u32 attr);

/* These return false on an error, which they leave in @req->error. */
__printf(2, 3) bool request_fail(struct request *req, const char *fmt, ...);
__printf(2, 3) bool request_fail_value(struct request *req, const char *fmt, ...);
bool request_note(struct request *req, u32 attr);
bool request_put(struct request *req, u32 attr, const void *data, size_t len);
bool request_put_u32(struct request *req, u32 attr, u32 value);

#endif
