/* SPDX-License-Identifier: GPL-2.0 */
/* A request that some program has sent, as the command that would send it. */
#ifndef ISIS_OBJECT_ECHO_H
#define ISIS_OBJECT_ECHO_H

#include "lib/attrs.h"

/* The caller frees it. It may hold any bytes. */
char *request_as_command(u8 cmd, const struct attrs *request);

#endif
