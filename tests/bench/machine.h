/* SPDX-License-Identifier: GPL-2.0 */
/* The guest as a whole: its clock, its memory, its CPUs and its kernel's log. */
#ifndef BENCH_MACHINE_H
#define BENCH_MACHINE_H

#include <time.h>

#include "lib/util.h"

/* For calls that fail only if the guest is not as the benchmark needs it. */
int must(long result, const char *what);
void write_file(const char *path, const char *text);

static inline double seconds_of(const struct timespec *time)
{
	return (double)time->tv_sec + (double)time->tv_nsec / 1e9;
}

double now(void);
double machine_idle_seconds(void);
double machine_memory_used(void);
void machine_prepare(void);
unsigned int machine_new_stalls(void);

#endif
