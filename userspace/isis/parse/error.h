/* SPDX-License-Identifier: GPL-2.0 */
/* Messages on standard error. */
#ifndef ISIS_PARSE_ERROR_H
#define ISIS_PARSE_ERROR_H

#include "isis/parse/request.h"
#include "lib/client.h"

/* Later messages start with @file and @line; a NULL @file ends that. */
void error_locate(const char *file, unsigned long line);
__printf(1, 2) void error_print(const char *fmt, ...);

void error_print_open(int err);
void error_print_refusal(struct client *client, const struct request *req, int err);

#endif
