/* SPDX-License-Identifier: GPL-2.0 */
/* Messages on standard error. */
#ifndef ISIS_PARSE_ERROR_H
#define ISIS_PARSE_ERROR_H

#include "isis/parse/request.h"
#include "lib/client.h"

/* With -json each is a word that scripts may rely on. */
enum error_code {
	ERROR_USAGE,		/* a wrong command, on the command line or in a file */
	ERROR_FILE,		/* one cannot be read or written */
	ERROR_NO_MODULE,
	ERROR_VERSION,
	ERROR_NO_ROUTER,
	ERROR_PERMISSION,
	ERROR_NOT_FOUND,
	ERROR_EXISTS,
	ERROR_REFUSED,
	ERROR_SYSTEM,
	ERROR_ROLLBACK,
	ERROR_CONFIRM,
	ERROR_SECRET,
	ERROR_RESTART,
};

/* Later messages start with @file and @line; a NULL @file ends that. */
void error_locate(const char *file, unsigned long line);
__printf(2, 3) void error_report(enum error_code code, const char *fmt, ...);
#define error_print(...) error_report(ERROR_USAGE, __VA_ARGS__)
void error_mute(bool mute);
enum error_code error_code_of(int err);

void error_print_open(int err);
void error_print_refusal(struct client *client, const struct request *req, int err);

#endif
