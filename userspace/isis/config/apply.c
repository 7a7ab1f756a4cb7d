// SPDX-License-Identifier: GPL-2.0
/*
 * A change that is to be confirmed leaves a watchdog: a process of its own
 * session, with the old configuration in its memory. The watchdog holds a lock
 * on the file "pending", and to remove that file is to confirm the change.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <syslog.h>
#include <time.h>
#include <unistd.h>

#include "isis/config/apply.h"
#include "isis/config/change.h"
#include "isis/config/difference.h"
#include "isis/config/lock.h"
#include "isis/parse/error.h"
#include "lib/dump.h"
#include "lib/out.h"

#define PENDING		"pending"
#define PENDING_FD	(STDERR_FILENO + 1)

/* A file that a killed watchdog has left is not locked. */
bool config_is_pending(void)
{
	int fd = open(run_file(PENDING).s, O_RDONLY | O_CLOEXEC);
	bool locked = fd >= 0 && flock(fd, LOCK_EX | LOCK_NB);

	if (fd >= 0)
		close(fd);
	return locked;
}

bool config_refuse_if_pending(void)
{
	bool pending = config_is_pending();

	if (pending)
		error_report(ERROR_CONFIRM, "another change awaits \"isis config confirm\"");
	return pending;
}

static void end_pending(struct client *client)
{
	const struct attrs *router;
	struct dump routers = {};

	unlink(run_file(PENDING).s);
	dump_load(&routers, client, ISIS_CMD_ROUTER_GET);
	dump_for_each(router, &routers) {
		client_choose_vrf(client, attrs_string(router, ISIS_A_VRF));
		client_get(client, ISIS_CMD_KEY_FORGET, NULL, NULL);
	}
	dump_free(&routers);
}

static bool is_confirmed(void)
{
	struct stat pending;

	return !fstat(PENDING_FD, &pending) && !pending.st_nlink;
}

/* SIGTERM ends the wait: logind sends it to all processes of a session that has ended. */
static void wait_for_confirmation(u32 seconds)
{
	sigset_t term;

	sigemptyset(&term);
	sigaddset(&term, SIGTERM);
	while (seconds && !is_confirmed() && sigtimedwait(&term, NULL, &(struct timespec){ 1 }) < 0)
		seconds -= errno == EAGAIN;
}

/* Every signal is blocked. Whoever waits for our output or our lock must not wait for this. */
static void watch(struct client *client, struct settings *old, int pending, u32 seconds)
{
	int null = open("/dev/null", O_RDWR), fd;

	client_close(client);
	for (fd = 0; fd < PENDING_FD; fd++)
		dup2(null, fd);
	dup2(pending, PENDING_FD);
	closefrom(PENDING_FD + 1);
	wait_for_confirmation(seconds);

	if (!is_confirmed())
		config_lock();
	if (is_confirmed())
		return;
	openlog("isis", 0, LOG_DAEMON);
	if (!client_open(client) && changes_undo(client, old))
		syslog(LOG_WARNING, "a change was not confirmed, and is rolled back");
	else
		syslog(LOG_ERR, "a change was not confirmed, and could not be rolled back in full");
	if (client->socket)
		end_pending(client);
}

/* Through a second process, so that nobody has to wait for the watchdog. */
static bool start_watchdog(struct client *client, struct settings *old, int pending, u32 seconds)
{
	pid_t child;
	int status;

	fflush(NULL);
	child = fork();
	if (child)
		return child > 0 && (waitpid(child, &status, 0) < 0 || !status);
	setsid();
	child = fork();
	if (!child && !chdir("/"))
		watch(client, old, pending, seconds);
	_exit(child < 0);
}

static int begin_pending(struct client *client)
{
	int fd;

	if (config_refuse_if_pending())
		return -1;
	end_pending(client);
	fd = open(run_file(PENDING).s, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	if (fd < 0)
		error_report(ERROR_FILE, "\"confirm\" needs to write in " RUN_DIR ": %s",
			     strerror(errno));
	else
		flock(fd, LOCK_EX);
	return fd;
}

static enum status apply_pending(struct client *client, struct settings *wanted,
				 struct settings *old, u32 seconds)
{
	int pending = begin_pending(client);
	enum status status;

	if (pending < 0)
		return STATUS_FAILED;
	status = changes_apply(client, wanted, old, true);
	if (!status && !start_watchdog(client, old, pending, seconds)) {
		error_report(ERROR_SYSTEM, "cannot start the process that would roll back; %s",
			     changes_undo(client, old) ? "nothing was changed" :
							 "see \"isis config show\"");
		status = STATUS_FAILED;
	}
	if (status)
		end_pending(client);
	close(pending);
	return status;
}

enum status config_apply(struct client *client, struct settings *wanted, u32 confirm_s)
{
	struct settings old = {};
	int lock = config_lock();
	sigset_t all, old_mask;
	enum status status;

	/* A signal would leave it half done. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &old_mask);
	if (confirm_s)
		status = apply_pending(client, wanted, &old, confirm_s);
	/* The file of one VRF cannot stand in for a confirmation of the others' changes. */
	else if (wanted->vrf && config_refuse_if_pending())
		status = STATUS_FAILED;
	else
		status = changes_apply(client, wanted, &old, false);
	/* A rollback would undo this change too, which is the newer wish. */
	if (!status && !confirm_s && config_is_pending())
		end_pending(client);
	sigprocmask(SIG_SETMASK, &old_mask, NULL);
	config_unlock(lock);

	if (!status && out_options.json)
		difference_print(&old, wanted);
	settings_free(&old);
	return status;
}

enum status config_confirm(struct client *client)
{
	int lock = config_lock();
	bool pending = config_is_pending();

	if (pending)
		end_pending(client);
	else if (access(RUN_DIR, W_OK))
		error_report(ERROR_PERMISSION, "cannot use " RUN_DIR ": %s", strerror(errno));
	else
		error_report(ERROR_CONFIRM, "no change awaits confirmation; %s",
			     "if one did, it has been rolled back");
	config_unlock(lock);
	return pending ? STATUS_OK : STATUS_FAILED;
}
