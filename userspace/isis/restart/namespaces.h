/* SPDX-License-Identifier: GPL-2.0 */
/* The network namespaces of the machine: the named ones, and those of any process. */
#ifndef ISIS_RESTART_NAMESPACES_H
#define ISIS_RESTART_NAMESPACES_H

#include <sys/types.h>

#include "lib/util.h"

struct namespace {
	char *path;
	ino_t inode;
	int fd;				/* -1 unless it is held */
};

struct namespaces {
	struct namespace *items;
	size_t count;
};

#define namespaces_for_each(each, namespaces) \
	array_for_each(each, (namespaces)->items, (namespaces)->count)

/* Holds those in which @wanted is true. */
void namespaces_load(struct namespaces *namespaces, int (*wanted)(void *arg));
void namespaces_free(struct namespaces *namespaces);
/* In a process of its own. Returns its result, which is below 256, or STATUS_FAILED. */
int namespace_run(const struct namespace *namespace, int (*run)(void *arg), void *arg);

#endif
