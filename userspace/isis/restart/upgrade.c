// SPDX-License-Identifier: GPL-2.0
/*
 * Each namespace's running configuration waits in a file beside its saved state. Both stay
 * until its routers are back, so that an upgrade that has failed can be run again.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "isis/config/apply.h"
#include "isis/config/change.h"
#include "isis/config/file.h"
#include "isis/config/lock.h"
#include "isis/config/save.h"
#include "isis/parse/error.h"
#include "isis/restart/namespaces.h"
#include "isis/restart/prepare.h"
#include "isis/restart/state.h"
#include "isis/restart/upgrade.h"
#include "lib/out.h"

#define UNLOAD_TRIES	50
#define UNLOAD_RETRY_US	100000

struct upgrade {
	const struct object *const *objects;
	const char *file;
	u32 hold_s;
	struct namespaces namespaces;
	const struct namespace *current;
};

bool module_is_loaded(void)
{
	return !access("/sys/module/isis", F_OK) || access("/sys/module", F_OK);
}

/* The functions from here to each_namespace() run in a process of one namespace. */
static struct client *connect_to_module(void)
{
	static struct client client;
	int err = client_open(&client) ?: defaults_load(&client);

	if (!err)
		return &client;
	error_print_open(err);
	_exit(STATUS_FAILED);
}

static bool has_routers(void)
{
	static struct client client;
	struct dump routers = {};
	size_t count;

	if (module_is_loaded() && !client_open(&client))
		dump_load(&routers, &client, ISIS_CMD_ROUTER_GET);
	client_close(&client);
	count = routers.count;
	dump_free(&routers);
	return count;
}

static int takes_part(void *unused)
{
	return has_routers() || state_exists() || !access(state_file("conf").s, F_OK);
}

/* In the directory that isis.service reads it in. */
static bool read_config(const struct upgrade *upgrade, const char *path, struct settings *wanted)
{
	(void)!chdir(BOOT_DIR);
	return config_file_read(upgrade->objects, path, wanted);
}

/* A module that keeps no origin of its keys cannot be saved, but this file may say it all. */
static bool runs_boot_file(const struct upgrade *upgrade, struct client *client)
{
	struct settings wanted = { .reading = READ_TO_CHECK };
	bool same;

	error_mute(true);
	same = freopen("/dev/null", "w", stdout) && read_config(upgrade, BOOT_FILE, &wanted) &&
	       !changes_check(client, &wanted);
	error_mute(false);
	settings_free(&wanted);
	return same;
}

static int keep_config(void *arg)
{
	struct text path = state_file("conf");
	struct client *client;
	struct stat old;

	/* An earlier try has stopped all of its routers, or some. */
	if (!has_routers() || (state_exists() && !access(path.s, F_OK)))
		return STATUS_OK;
	client = connect_to_module();
	if (!config_would_start(client))
		return STATUS_FAILED;
	mkdir(RUN_DIR, 0700);
	if (!lstat(path.s, &old) && S_ISLNK(old.st_mode))
		unlink(path.s);
	if (runs_boot_file(arg, client) && !symlink(BOOT_FILE, path.s))
		return STATUS_OK;
	return config_save(client, ((struct upgrade *)arg)->objects, NULL, path.s);
}

static int drop_config(void *arg)
{
	if (has_routers() && !state_exists())
		unlink(state_file("conf").s);
	return STATUS_OK;
}

static int stop_routers(void *arg)
{
	const struct upgrade *upgrade = arg;
	struct client *client;

	if (!has_routers())
		return STATUS_OK;
	client = connect_to_module();
	if (restart_is_supported(client))
		return restart_prepare(client, upgrade->hold_s);
	error_report(ERROR_RESTART, "%s: the loaded module is too old to save its routers; %s",
		     upgrade->current->path, "they restart cold");
	return STATUS_OK;
}

static int start_routers(void *arg)
{
	struct settings wanted = { .reading = READ_TO_APPLY };
	struct client *client = connect_to_module();
	struct text path = state_file("conf");
	enum status status = STATUS_FAILED;

	if (access(path.s, F_OK) && state_exists()) {
		error_report(ERROR_RESTART, "%s: its routers were stopped by hand; " RESTART_ADVICE,
			     ((struct upgrade *)arg)->current->path);
		return STATUS_OK;
	}
	out_options.json = false;
	if (read_config(arg, path.s, &wanted))
		status = config_apply(client, &wanted, 0);
	settings_free(&wanted);
	return status;
}

static int say_what_forwards(void *arg)
{
	const char *name = ((struct upgrade *)arg)->current->path;
	struct state state;

	if (!access(state_file("conf").s, F_OK) && !state_read(&state)) {
		if (state.verdict == STATE_FRESH)
			error_report(ERROR_RESTART,
				     "%s: its routes still forward, and its neighbors wait for %s more",
				     name, format_age(state.expires_ms - state_now_ms()).s);
		else if (state.verdict)
			error_report(ERROR_RESTART, "%s: its routes are still in the FIB, but %s",
				     name, "its neighbors have stopped waiting");
		else
			error_report(ERROR_RESTART, "%s: it has no IS-IS routes", name);
		state_free(&state);
	}
	return STATUS_OK;
}

/* False if it has failed in any. It then goes on to the others only with @all. */
static bool each_namespace(struct upgrade *upgrade, int (*run)(void *arg), bool all)
{
	bool ok = true;

	namespaces_for_each(upgrade->current, &upgrade->namespaces)
		if ((ok || all) && namespace_run(upgrade->current, run, upgrade))
			ok = false;
	return ok;
}

static bool run_program(char *const *argv)
{
	int status = 0, err;
	pid_t child;

	fflush(NULL);
	err = posix_spawnp(&child, *argv, NULL, NULL, argv, environ);
	if (err)
		error_report(ERROR_SYSTEM, "cannot run %s: %s", *argv, strerror(err));
	return !err && waitpid(child, &status, 0) == child && !status;
}

static bool module_is_there(const char *file)
{
	if (file ? !access(file, R_OK) :
		   run_program((char *[]){ "sh", "-c", "modinfo -n isis >/dev/null", NULL }))
		return true;
	error_report(ERROR_NO_MODULE, "there is no new module%s%s; nothing was changed",
		     file ? " in " : " for this kernel", file ?: "");
	return false;
}

/* A module that is too old to count them cannot save them either. */
static bool routers_are_left(void)
{
	FILE *file = fopen("/sys/module/isis/parameters/routers", "re");
	bool left = file && fgetc(file) != '0';

	if (file)
		fclose(file);
	return left;
}

/* Those of a namespace that was deleted just now take a moment to go. */
static bool all_have_stopped(void)
{
	int tries;

	for (tries = 0; tries < UNLOAD_TRIES; tries++) {
		if (!routers_are_left())
			return true;
		usleep(UNLOAD_RETRY_US);
	}
	error_report(ERROR_RESTART, "a router runs in a namespace that cannot be found; %s",
		     "give that namespace a name in /run/netns");
	return false;
}

/* A dump that is under way holds the module for a moment. */
static bool unload_module(void)
{
	int tries;

	for (tries = 0; tries < UNLOAD_TRIES; tries++) {
		if (!syscall(SYS_delete_module, "isis", O_NONBLOCK) || errno == ENOENT)
			return true;
		if (errno != EWOULDBLOCK)
			break;
		usleep(UNLOAD_RETRY_US);
	}
	error_report(ERROR_SYSTEM, "cannot unload the old module: %s", strerror(errno));
	return false;
}

static bool load_module(const char *file)
{
	return run_program(file ? (char *[]){ "insmod", (char *)file, NULL } :
				  (char *[]){ "modprobe", "isis", NULL });
}

static enum status replace_module(struct upgrade *upgrade)
{
	bool replaced = each_namespace(upgrade, stop_routers, false) && all_have_stopped() &&
			unload_module();

	if (replaced && !load_module(upgrade->file)) {
		error_report(ERROR_NO_MODULE, "the new module does not load");
		replaced = false;
	}
	/* With whichever module there is. */
	if (module_is_loaded() && each_namespace(upgrade, start_routers, true)) {
		if (!replaced)
			error_report(ERROR_RESTART, "the routers run, but %s",
				     "on the module that was loaded already");
		return replaced ? STATUS_OK : STATUS_FAILED;
	}
	each_namespace(upgrade, say_what_forwards, true);
	error_report(ERROR_RESTART, "fix that and run \"isis restart upgrade\" again; %s",
		     "\"isis restart cancel\" removes the routes of a namespace");
	return STATUS_FAILED;
}

enum status restart_upgrade(const struct object *const *objects, const char *file, u32 hold_s)
{
	struct upgrade upgrade = { objects, file, hold_s };
	enum status status = STATUS_FAILED;
	sigset_t all, old;

	if (geteuid()) {
		error_report(ERROR_PERMISSION, "only root can replace the module");
		return status;
	}
	if (!module_is_there(file))
		return status;
	namespaces_load(&upgrade.namespaces, takes_part);
	if (each_namespace(&upgrade, keep_config, false)) {
		/* The operator's session may end, and the routers must come back all the same. */
		sigfillset(&all);
		sigprocmask(SIG_BLOCK, &all, &old);
		status = replace_module(&upgrade);
		sigprocmask(SIG_SETMASK, &old, NULL);
	} else {
		each_namespace(&upgrade, drop_config, true);
		error_report(ERROR_RESTART, "a configuration cannot be saved; nothing was changed");
	}
	namespaces_free(&upgrade.namespaces);
	return status;
}
