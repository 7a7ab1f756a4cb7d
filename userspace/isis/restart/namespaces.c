// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "isis/restart/namespaces.h"
#include "lib/format.h"

int namespace_run(const struct namespace *namespace, int (*run)(void *arg), void *arg)
{
	int status = 0;
	pid_t child;

	fflush(NULL);
	child = fork();
	if (!child) {
		status = setns(namespace->fd, CLONE_NEWNET) ? STATUS_FAILED : run(arg);
		fflush(NULL);
		_exit(status);
	}
	while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
		;
	return child > 0 && WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_FAILED;
}

static bool is_known(const struct namespaces *namespaces, ino_t inode)
{
	const struct namespace *each;

	namespaces_for_each(each, namespaces)
		if (each->inode == inode)
			return true;
	return false;
}

static void consider(struct namespaces *namespaces, const char *path, int (*wanted)(void *arg))
{
	struct namespace namespace = { .fd = open(path, O_RDONLY | O_CLOEXEC) };
	struct stat file;

	if (namespace.fd < 0)
		return;
	if (fstat(namespace.fd, &file) || is_known(namespaces, file.st_ino)) {
		close(namespace.fd);
		return;
	}
	if (namespace_run(&namespace, wanted, NULL) != 1) {
		close(namespace.fd);
		namespace.fd = -1;
	}
	namespace.inode = file.st_ino;
	namespace.path = format_text("%s", path);
	namespaces->items = array_grow(namespaces->items, namespaces->count, sizeof(namespace));
	namespaces->items[namespaces->count++] = namespace;
}

void namespaces_load(struct namespaces *namespaces, int (*wanted)(void *arg))
{
	size_t i, held = 0;
	glob_t found;

	*namespaces = (struct namespaces){};
	if (glob("{/run/netns/*,/run/docker/netns/*,/proc/[0-9]*/ns/net}", GLOB_BRACE, NULL,
		 &found))
		return;
	for (i = 0; i < found.gl_pathc; i++)
		consider(namespaces, found.gl_pathv[i], wanted);
	globfree(&found);
	for (i = 0; i < namespaces->count; i++) {
		if (namespaces->items[i].fd < 0)
			free(namespaces->items[i].path);
		else
			namespaces->items[held++] = namespaces->items[i];
	}
	namespaces->count = held;
}

void namespaces_free(struct namespaces *namespaces)
{
	const struct namespace *each;

	namespaces_for_each(each, namespaces) {
		close(each->fd);
		free(each->path);
	}
	free(namespaces->items);
}
