// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "isis/config/apply.h"
#include "isis/config/lock.h"
#include "isis/config/running.h"
#include "isis/config/save.h"
#include "isis/config/secret.h"
#include "isis/input/split.h"
#include "isis/output/state.h"
#include "isis/parse/error.h"
#include "lib/dump.h"

struct saving {
	struct client *client;
	struct settings running;
	struct secrets secrets;
	char *directory;
	char *path;		/* absolute, and with no link in it */
	bool holds_secrets;
};

/* A running router keeps these, but would refuse them if they were new. */
static const char *why_refused(const struct setting *router, const struct setting *setting)
{
	const struct attrs *attrs = &setting->req.attrs, *of_router = &router->req.attrs;
	u64 levels = 0;

	if (setting->kind == SETTING_INTERFACE)
		levels = attrs_uint(attrs, ISIS_A_INTERFACE_LEVELS);
	else if (setting->kind == SETTING_INTERAS)
		levels = attrs_uint(attrs, ISIS_A_INTERAS_LEVELS);
	if (levels && !(levels & attrs_uint(of_router, ISIS_A_ROUTER_LEVELS)))
		return "the router does not run that level";
	if (setting->kind == SETTING_RULE && attrs_uint(attrs, ISIS_A_RULE_INDEX) >
	    attrs_uint(of_router, ISIS_A_ROUTER_SRGB_LAST) -
	    attrs_uint(of_router, ISIS_A_ROUTER_SRGB_FIRST))
		return "the index lies outside the SRGB";
	return NULL;
}

static bool check_devices(struct client *client, const struct setting *router)
{
	const struct attrs *interface;
	struct dump interfaces = {};
	bool good = true;
	u64 state;

	client_choose_vrf(client, cursor_of_string(setting_vrf(router)));
	dump_load(&interfaces, client, ISIS_CMD_INTERFACE_GET);
	dump_for_each(interface, &interfaces) {
		state = attrs_uint(interface, ISIS_A_INTERFACE_STATE);
		if (state != ISIS_INTERFACE_MTU_TOO_SMALL && state != ISIS_INTERFACE_UNSUPPORTED)
			continue;
		error_report(ERROR_REFUSED, "interface %s would be refused at boot: %s",
			     mnl_attr_get_str(attrs_get(interface, ISIS_A_INTERFACE_NAME)),
			     name_of(interface_state_advice, state));
		good = false;
	}
	dump_free(&interfaces);
	return good;
}

static bool check_settings(struct saving *saving)
{
	struct setting *const *each;
	bool good = true;
	const char *why;

	settings_for_each(each, &saving->running) {
		why = why_refused(settings_find_router(&saving->running, setting_vrf(*each)),
				  *each);
		if (why)
			error_report(ERROR_REFUSED, "\"%s\" would be refused at boot: %s",
				     (*each)->lines[0], why);
		good &= !why && ((*each)->kind != SETTING_ROUTER ||
				 check_devices(saving->client, *each));
	}
	return good;
}

static bool is_volatile(const char *path)
{
	struct statfs fs;

	return !statfs(path, &fs) && (fs.f_type == TMPFS_MAGIC || fs.f_type == RAMFS_MAGIC);
}

static bool check_secret_file(const struct saving *saving, const char *file)
{
	if (strpbrk(file, "\r\n"))
		error_report(ERROR_SECRET, "the name \"%s\" does not fit on one line", file);
	else if (is_volatile(file) && !is_volatile(saving->directory))
		error_report(ERROR_SECRET, "\"%s\" will not survive a reboot; %s %s", file,
			     "copy it, and name the copy in the key's line in", saving->path);
	else
		return true;
	return false;
}

static bool write_secret(struct saving *saving, const struct setting *key, FILE *to)
{
	char text[ISIS_SECRET_MAX_LEN + 1];
	struct secret secret;
	bool good;

	if (!secrets_find(&saving->secrets, key, &secret)) {
		error_report(ERROR_SECRET, "no file has the secret of \"%s\"; %s %s", key->lines[0],
			     "add that line with its secret or secret-file to", saving->path);
		return false;
	}
	good = !secret.file || check_secret_file(saving, secret.file);
	if (!secret.file)
		snprintf(text, sizeof(text), "%.*s", (int)secret.text.left, secret.text.pos);
	fputs(secret.file ? " secret-file " : " secret ", to);
	write_word(to, secret.file ?: text);
	saving->holds_secrets |= !secret.file;
	explicit_bzero(text, sizeof(text));
	free(secret.file);
	return good;
}

static bool write_settings(struct saving *saving, FILE *to)
{
	struct setting *const *each;
	bool good = true;
	size_t i;

	fputs("# Written by \"isis config save\".\n", to);
	settings_for_each(each, &saving->running) {
		for (i = 0; i < SETTING_LINES && (*each)->lines[i]; i++) {
			fputs((*each)->lines[i], to);
			if ((*each)->kind == SETTING_KEY)
				good &= write_secret(saving, *each, to);
			putc('\n', to);
		}
	}
	return good;
}

/* The old file's owner and mode stay, but others may not read a secret. False with errno set. */
static bool put_in_place(const struct saving *saving, FILE *file, const char *temporary)
{
	int fd = fileno(file), directory;
	struct stat old;

	if (!stat(saving->path, &old) && !fchown(fd, old.st_uid, old.st_gid) &&
	    fchmod(fd, old.st_mode & (saving->holds_secrets ? 0600 : 0666)))
		return false;
	if (fflush(file) || ferror(file) || fsync(fd) || rename(temporary, saving->path))
		return false;
	directory = open(saving->directory, O_RDONLY | O_CLOEXEC);
	if (directory >= 0) {
		fsync(directory);
		close(directory);
	}
	return true;
}

static bool write_file(struct saving *saving)
{
	char *temporary = format_text("%s/.isis.XXXXXX", saving->directory);
	int fd = mkostemp(temporary, O_CLOEXEC);
	FILE *file = fd < 0 ? NULL : must_alloc(fdopen(fd, "w"));
	bool whole = !file || write_settings(saving, file);
	bool saved = file && whole && put_in_place(saving, file, temporary);

	if (whole && !saved)
		error_report(ERROR_FILE, "cannot write \"%s\": %s", saving->path, strerror(errno));
	if (file)
		fclose(file);
	if (file && !saved)
		unlink(temporary);
	free(temporary);
	return saved;
}

/* As fs.protected_symlinks and fs.protected_regular would judge it, if we opened it. */
static bool is_planted(const char *path)
{
	char *parent = format_text("%s", path);
	struct stat entry, directory;
	bool planted = !lstat(path, &entry) && !stat(dirname(parent), &directory) &&
		       directory.st_mode & S_IWOTH && entry.st_uid && entry.st_uid != geteuid();

	free(parent);
	return planted;
}

static const char *why_unfit(const char *path, const char *real)
{
	struct stat old;

	if (is_planted(path) || is_planted(real))
		return "another user owns it, in a directory that anyone can write to";
	if (!strcmp(path, "-") || (!stat(path, &old) && !S_ISREG(old.st_mode)))
		return "it is not a regular file";
	return NULL;
}

/* A symbolic link stays, and its target is replaced. */
static bool resolve(struct saving *saving, const char *path)
{
	char *real = realpath(path, NULL), *name = format_text("%s", real ?: path);
	char *parent = format_text("%s", name);
	const char *unfit = why_unfit(path, name);

	saving->directory = unfit ? NULL : realpath(dirname(parent), NULL);
	if (saving->directory)
		saving->path = format_text("%s/%s", saving->directory, basename(name));
	else
		error_report(ERROR_FILE, "cannot write \"%s\": %s", path, unfit ?: strerror(errno));
	free(parent);
	free(name);
	free(real);
	return saving->path;
}

static enum status save(struct saving *saving)
{
	int err = running_load(saving->client, &saving->running);

	saving->secrets.first_path = saving->path;
	/* After a rollback, the file would hold neither the running keys nor a working setup. */
	if (config_refuse_if_pending())
		return STATUS_FAILED;
	if (err)
		error_report(error_code_of(err), "cannot read the running configuration: %s",
			     strerror(-err));
	else if (!saving->running.count)
		error_report(ERROR_NO_ROUTER, "there is no router to save");
	else if (check_settings(saving) && write_file(saving))
		return STATUS_OK;
	return STATUS_FAILED;
}

enum status config_save(struct client *client, const struct object *const *objects,
			const char *vrf, const char *path)
{
	struct saving saving = { client, { vrf }, { client, objects } };
	int lock = config_lock();
	enum status status = resolve(&saving, path) ? save(&saving) : STATUS_USAGE;

	config_unlock(lock);
	secrets_free(&saving.secrets);
	settings_free(&saving.running);
	free(saving.directory);
	free(saving.path);
	return status;
}
