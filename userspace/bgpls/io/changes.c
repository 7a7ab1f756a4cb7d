// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <unistd.h>

#include "bgpls/io/changes.h"

/* Closing a pipe wakes all its readers, and never has to wait for one. */
static int ends[2] = { -1, -1 };

int changes_fd(void)
{
	return ends[0] < 0 && pipe2(ends, O_CLOEXEC) ? -1 : ends[0];
}

void changes_announce(void)
{
	if (ends[0] < 0)
		return;
	close(ends[0]);
	close(ends[1]);
	ends[0] = -1;
}
