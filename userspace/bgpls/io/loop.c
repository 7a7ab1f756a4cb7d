// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <time.h>
#include <unistd.h>

#include "bgpls/io/loop.h"

#define LOG_BURST	100
#define LOG_PERIOD	(10 * MSEC_PER_SEC)

static struct watch **watches;
static size_t count;

u64 loop_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * MSEC_PER_SEC + now.tv_nsec / 1000000;
}

void loop_add(struct watch *watch)
{
	watches = array_grow(watches, count, sizeof(struct watch *));
	watches[count++] = watch;
}

static int open_signals(void)
{
	sigset_t set;
	int fd;

	sigemptyset(&set);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGTERM);
	sigprocmask(SIG_BLOCK, &set, NULL);
	fd = signalfd(-1, &set, SFD_CLOEXEC);
	if (fd < 0)
		err(EXIT_FAILURE, "signalfd");
	return fd;
}

/* Returns poll()'s time-out. */
static int prepare(struct pollfd *fds)
{
	u64 first = NEVER, now = loop_now();
	size_t i;

	for (i = 0; i < count; i++) {
		fds[i] = (struct pollfd){ .fd = watches[i]->fd, .events = watches[i]->events };
		if (watches[i]->deadline < first)
			first = watches[i]->deadline;
	}
	if (first <= now)
		return 0;
	return first - now > INT_MAX ? -1 : (int)(first - now);
}

/* Deadlines are judged as of the poll, so a hold timer never expires with its input unread. */
static void dispatch(const struct pollfd *fds)
{
	u64 now = loop_now();
	size_t i;

	for (i = 0; i < count; i++) {
		struct watch *watch = watches[i];

		if (fds[i].revents && fds[i].fd == watch->fd)
			watch->ready(watch->owner, fds[i].revents);
		if (watch->deadline <= now) {
			watch->deadline = NEVER;
			watch->due(watch->owner);
		}
	}
}

void loop_run(void)
{
	struct pollfd *fds = must_alloc(calloc(count + 1, sizeof(*fds)));

	signal(SIGPIPE, SIG_IGN);
	fds[count] = (struct pollfd){ .fd = open_signals(), .events = POLLIN };
	while (!fds[count].revents) {
		if (poll(fds, count + 1, prepare(fds)) >= 0)
			dispatch(fds);
		else if (errno != EINTR)
			err(EXIT_FAILURE, "poll");
	}
	close(fds[count].fd);
	free(fds);
}

void loop_log(const char *fmt, ...)
{
	static unsigned int lines;
	static u64 period_end;
	va_list args;

	if (loop_now() >= period_end) {
		if (lines > LOG_BURST)
			warnx("%u lines were not logged", lines - LOG_BURST);
		period_end = loop_now() + LOG_PERIOD;
		lines = 0;
	}
	if (++lines > LOG_BURST)
		return;
	va_start(args, fmt);
	vwarnx(fmt, args);
	va_end(args);
}
