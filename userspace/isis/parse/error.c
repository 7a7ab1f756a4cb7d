// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <json.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "isis/parse/command.h"
#include "isis/parse/error.h"
#include "isis/restart/state.h"
#include "isis/parse/param.h"
#include "version.h"

#define UPGRADE "install both from one release, then \"rmmod isis\" or reboot"

static const char *error_file;
static unsigned long error_line;
static bool muted;

void error_locate(const char *file, unsigned long line)
{
	error_file = file;
	error_line = line;
}

void error_mute(bool mute)
{
	muted = mute;
}

static void add_text(struct json_object *object, const char *key, const char *text)
{
	json_object_object_add(object, key, must_alloc(json_object_new_string(text)));
}

/* One line, whose message is the whole of the text that it stands for. */
static void print_json(enum error_code code, const char *file, const char *message)
{
	static const char *const codes[] = {
		[ERROR_USAGE] = "usage",
		[ERROR_FILE] = "file",
		[ERROR_NO_MODULE] = "no-module",
		[ERROR_VERSION] = "version",
		[ERROR_NO_ROUTER] = "no-router",
		[ERROR_PERMISSION] = "permission",
		[ERROR_NOT_FOUND] = "not-found",
		[ERROR_EXISTS] = "exists",
		[ERROR_REFUSED] = "refused",
		[ERROR_SYSTEM] = "system",
		[ERROR_ROLLBACK] = "rollback",
		[ERROR_CONFIRM] = "confirm",
		[ERROR_SECRET] = "secret",
		[ERROR_RESTART] = "restart",
	};
	struct json_object *error = must_alloc(json_object_new_object());

	add_text(error, "code", codes[code]);
	add_text(error, "message", message);
	if (file) {
		add_text(error, "file", file);
		json_object_object_add(error, "line",
				       must_alloc(json_object_new_uint64(error_line)));
	}
	fprintf(stderr, "%s\n",
		json_object_to_json_string_ext(error, JSON_C_TO_STRING_NOSLASHESCAPE));
	json_object_put(error);
}

void error_report(enum error_code code, const char *fmt, ...)
{
	char *file = error_file ? format_untrusted(cursor_of_string(error_file)) : NULL;
	char *safe, *message;
	va_list args;

	va_start(args, fmt);
	safe = format_message(fmt, args);
	va_end(args);
	message = file ? format_text("isis: %s:%lu: %s", file, error_line, safe) :
			 format_text("isis: %s", safe);

	fflush(stdout);
	if (!muted && out_options.json)
		print_json(code, file, message);
	else if (!muted)
		fprintf(stderr, "%s\n", message);
	free(message);
	free(safe);
	free(file);
}

/* For the kernel's answer to a request. */
enum error_code error_code_of(int err)
{
	switch (-err) {
	case ENOENT:
	case ENODEV:
	case ENETUNREACH:
		return ERROR_NOT_FOUND;
	case EEXIST:
		return ERROR_EXISTS;
	case EPERM:
	case EACCES:
		return ERROR_PERMISSION;
	case ENOMEM:
	case ENOBUFS:
	case ENFILE:
		return ERROR_SYSTEM;
	default:
		return ERROR_REFUSED;
	}
}

void error_print_open(int err)
{
	if (err == -ENOENT)
		error_report(ERROR_NO_MODULE,
			     "the isis module is not loaded, and the kernel could not load it; %s",
			     "\"modprobe isis\" tells why, and \"dkms status\" whether it is built");
	else if (err == -EPROTONOSUPPORT)
		error_report(ERROR_VERSION,
			     "the isis module and this program are of different versions; %s",
			     UPGRADE);
	else
		error_report(ERROR_SYSTEM, "cannot open a netlink socket: %s", strerror(-err));
}

static struct text format_limits(const struct extack *extack, const struct param *param)
{
	u64 unit = param->type->unit;
	struct text text = {};

	if (extack->limits == LIMITS_LENGTH)
		snprintf(text.s, sizeof(text.s), " (%llu to %llu bytes)", extack->min, extack->max);
	else if (extack->limits == LIMITS_VALUE && unit)
		snprintf(text.s, sizeof(text.s), " (%.24s to %.24s)",
			 format_time(extack->min * unit).s, format_time(extack->max * unit).s);
	else if (extack->limits == LIMITS_VALUE)
		snprintf(text.s, sizeof(text.s), " (%llu to %llu)", extack->min, extack->max);
	return text;
}

static const char *word_for_attr(const struct param *params, u32 attr)
{
	for (; params && params->word; params++)
		if (params->attr == attr)
			return params->word;
	return NULL;
}

static void print_extack(const struct extack *extack, const struct request *req, int err)
{
	const char *why = extack->message[0] ? extack->message : strerror(-err);
	const char *missing = word_for_attr(req->command->params, extack->attr);
	const struct given *given = request_given(req, extack->attr);
	enum error_code code = error_code_of(err);

	if (extack->missing && missing) {
		error_report(code, "\"%s\" is missing: %s", missing, why);
	} else if (given->param && given->value && !(given->param->flags & PARAM_SECRET)) {
		const char *label = param_label(given->param);

		error_report(code, "%s%s\"%.*s\": %s%s", label, *label ? " " : "", QUOTED_MAX,
			     given->value, why, format_limits(extack, given->param).s);
	} else if (given->param) {
		error_report(code, "%s: %s", given->param->word, why);
	} else {
		error_report(code, "%s", why);
	}
}

void error_print_refusal(struct client *client, const struct request *req, int err)
{
	struct extack extack = client->extack;
	/* ENOENT also means no such interface, rule or route. */
	bool no_router = err == -ENOENT &&
			 client_get(client, ISIS_CMD_ROUTER_GET, NULL, NULL) == -ENOENT;

	if (no_router && state_exists())
		error_report(ERROR_NO_ROUTER, "no router, since a restart is prepared; %s",
			     RESTART_ADVICE);
	else if (no_router && client->vrf[0])
		error_report(ERROR_NO_ROUTER,
			     "no router in vrf %s; try \"isis router add vrf %s net NET\"",
			     client->vrf, client->vrf);
	else if (no_router)
		error_report(ERROR_NO_ROUTER,
			     "no router in this network namespace; try \"isis router add net NET\"");
	else if (client_module_is_older(&extack, err))
		error_report(ERROR_VERSION, "the loaded module is older than this program (%s); %s",
			     ISIS_VERSION, UPGRADE);
	else if (err == -EPERM && !extack.message[0])
		error_report(ERROR_PERMISSION, "%s: a change needs CAP_NET_ADMIN", strerror(EPERM));
	else if (error_code_of(err) == ERROR_SYSTEM && extack.message[0])
		error_report(ERROR_SYSTEM, "%s: %s", extack.message, strerror(-err));
	else if (err == -ESHUTDOWN)
		error_report(ERROR_NO_MODULE, "the isis module was unloaded");
	else
		print_extack(&extack, req, err);
}
