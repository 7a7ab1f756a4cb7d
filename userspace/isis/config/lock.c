// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "isis/config/lock.h"

#define NAMESPACE "/proc/self/ns/net"

struct text run_file(const char *ending)
{
	struct stat namespace = {};
	struct text path;

	stat(NAMESPACE, &namespace);
	snprintf(path.s, sizeof(path.s), RUN_DIR "/net-%llu.%s", (u64)namespace.st_ino, ending);
	return path;
}

/* Any user could hold a lock on the namespace itself, so that is only for want of RUN_DIR. */
int config_lock(void)
{
	int lock;

	mkdir(RUN_DIR, 0700);
	lock = open(run_file("lock").s, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);
	if (lock < 0)
		lock = open(NAMESPACE, O_RDONLY | O_CLOEXEC);
	while (lock >= 0 && flock(lock, LOCK_EX) && errno == EINTR)
		;
	return lock;
}

void config_unlock(int lock)
{
	if (lock >= 0)
		close(lock);
}
