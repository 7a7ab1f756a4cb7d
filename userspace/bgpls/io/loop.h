/* SPDX-License-Identifier: GPL-2.0 */
/* The event loop of the one thread, its clock and its log. */
#ifndef BGPLS_IO_LOOP_H
#define BGPLS_IO_LOOP_H

#include <poll.h>

#include "lib/util.h"

#define MSEC_PER_SEC	1000ULL
#define NEVER		(~0ULL)

/* Its owner changes the first three fields at will. */
struct watch {
	int fd;			/* -1 for none */
	short events;
	u64 deadline;		/* by loop_now(); becomes NEVER before @due is called */
	void (*ready)(void *owner, short events);
	void (*due)(void *owner);
	void *owner;
};

/* In milliseconds. */
u64 loop_now(void);

/* Before the loop runs, and for good. */
void loop_add(struct watch *watch);
/* Returns on SIGINT or SIGTERM. */
void loop_run(void);

/* A line on standard error, unless there have been too many: others decide how often we log. */
__printf(1, 2) void loop_log(const char *fmt, ...);

#endif
