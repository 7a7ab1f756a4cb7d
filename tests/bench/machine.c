// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "machine.h"

static int kmsg;

int must(long result, const char *what)
{
	if (result < 0)
		err(EXIT_FAILURE, "%s", what);
	return (int)result;
}

void write_file(const char *path, const char *text)
{
	int fd = must(open(path, O_WRONLY | O_CLOEXEC), path);

	must(write(fd, text, strlen(text)), path);
	close(fd);
}

double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return seconds_of(&time);
}

/* The sum, over the lines that start with @label, of the number in @column behind it. */
static double sum_of(const char *path, const char *label, int column)
{
	FILE *file = fopen(path, "re");
	char line[256], *rest;
	double sum = 0;
	int i;

	if (!file)
		err(EXIT_FAILURE, "%s", path);
	while (fgets(line, sizeof(line), file)) {
		rest = line + strspn(line, " ");
		if (strncmp(rest, label, strlen(label)) != 0)
			continue;
		rest += strlen(label);
		for (i = 0; i < column; i++)
			strtod(rest, &rest);
		sum += strtod(rest, NULL);
	}
	fclose(file);
	return sum;
}

/* Since boot, for the average CPU. */
double machine_idle_seconds(void)
{
	return sum_of("/proc/stat", "cpu ", 3) /
	       (double)(sysconf(_SC_CLK_TCK) * sysconf(_SC_NPROCESSORS_ONLN));
}

/*
 * Bytes that are neither free nor a cache of files, whoever holds them. MemFree
 * leaves out the free pages on per-CPU lists, which come to many megabytes.
 */
double machine_memory_used(void)
{
	double kib;

	write_file("/proc/sys/vm/stat_refresh", "1");
	kib = sum_of("/proc/meminfo", "MemTotal:", 0) - sum_of("/proc/meminfo", "MemFree:", 0) -
	      sum_of("/proc/meminfo", "Cached:", 0);
	return kib * 1024 - sum_of("/proc/zoneinfo", "count:", 0) * getpagesize();
}

void machine_prepare(void)
{
	/* isisd never sizes its packet socket, and would lose most of a burst of LSPs. */
	write_file("/proc/sys/net/core/rmem_max", "134217728");
	write_file("/proc/sys/net/core/rmem_default", "67108864");

	kmsg = must(open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC), "/dev/kmsg");
	lseek(kmsg, 0, SEEK_END);

	/* Our own pages must not come and go while we weigh the router. */
	mallopt(M_TRIM_THRESHOLD, INT32_MAX);
	mallopt(M_MMAP_MAX, 0);
	must(mlockall(MCL_CURRENT | MCL_FUTURE), "mlockall");
}

/* How often the kernel has complained of a stall since the last call. */
unsigned int machine_new_stalls(void)
{
	static const char *const signs[] = {
		"detected stall", "detected expedited stall", "soft lockup",
		"blocked for more than", "workqueue lockup",
	};
	unsigned int stalls = 0;
	char record[8192];
	ssize_t len;
	size_t i;

	while ((len = read(kmsg, record, sizeof(record))) > 0 || (len && errno == EPIPE))
		for (i = 0; len > 0 && i < ARRAY_SIZE(signs); i++)
			stalls += !!memmem(record, len, signs[i], strlen(signs[i]));
	return stalls;
}
