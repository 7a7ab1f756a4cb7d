/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A command line, parsed. The words become the attributes of a netlink message:
 * for a change, the message to send; for a show, its filter. Parsing does no
 * I/O and touches no global state.
 */
#ifndef ISIS_REQUEST_H
#define ISIS_REQUEST_H

#include "lib/attrs.h"
#include "lib/util.h"

#define REQUEST_SIZE	1024
#define QUOTED_MAX	100	/* how much of a wrong word an error repeats */

struct command;
struct object;
struct param;

/* What was typed. */
struct given {
	const struct param *param;
	const char *value;
};

struct request {
	const struct object *object;
	const struct command *command;	/* NULL asks for help */
	struct given current;
	struct given given[ATTRS_COUNT];	/* by the attribute that it became */
	struct attrs attrs;		/* of the finished message */
	char error[512];
	union {
		struct nlmsghdr nlh;
		char buffer[REQUEST_SIZE];
	};
};

/* These return false on an error, which they leave in @req->error. */
__printf(2, 3) bool request_fail(struct request *req, const char *fmt, ...);
__printf(2, 3) bool request_fail_value(struct request *req, const char *fmt, ...);
bool request_put(struct request *req, u16 attr, const void *data, size_t len);
bool request_put_u32(struct request *req, u16 attr, u32 value);

#endif
