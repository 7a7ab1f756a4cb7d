// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "isis/parse/command.h"
#include "isis/parse/error.h"
#include "isis/parse/param.h"
#include "version.h"

#define UPGRADE "install both from one release, then \"rmmod isis\" or reboot"

static const char *error_file;
static unsigned long error_line;

void error_locate(const char *file, unsigned long line)
{
	error_file = file;
	error_line = line;
}

void error_print(const char *fmt, ...)
{
	va_list args;
	char *safe;

	va_start(args, fmt);
	safe = format_message(fmt, args);
	va_end(args);

	fflush(stdout);
	if (error_file)
		fprintf(stderr, "isis: %s:%lu: %s\n", error_file, error_line, safe);
	else
		fprintf(stderr, "isis: %s\n", safe);
	free(safe);
}

void error_print_open(int err)
{
	if (err == -ENOENT)
		error_print("the isis module is not loaded, and the kernel could not load it; %s",
			    "\"modprobe isis\" tells why, and \"dkms status\" whether it is built");
	else if (err == -EPROTONOSUPPORT)
		error_print("the isis module and this program are of different versions; %s",
			    UPGRADE);
	else
		error_print("cannot open a netlink socket: %s", strerror(-err));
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

	if (extack->missing && missing) {
		error_print("\"%s\" is missing: %s", missing, why);
	} else if (given->param && given->value && !(given->param->flags & PARAM_SECRET)) {
		const char *label = param_label(given->param);

		error_print("%s%s\"%.*s\": %s%s", label, *label ? " " : "", QUOTED_MAX,
			    given->value, why, format_limits(extack, given->param).s);
	} else if (given->param) {
		error_print("%s: %s", given->param->word, why);
	} else {
		error_print("%s", why);
	}
}

/* What netlink itself answers to a command, or an attribute, that the module never heard of. */
static bool module_is_older(const struct extack *extack, int err)
{
	if (err == -EOPNOTSUPP)
		return !extack->message[0];
	return err == -EINVAL && (!strcmp(extack->message, "Unknown attribute type") ||
				  !strcmp(extack->message, "Unsupported attribute"));
}

void error_print_refusal(struct client *client, const struct request *req, int err)
{
	struct extack extack = client->extack;
	/* ENOENT also means no such interface, rule or route. */
	bool no_router = err == -ENOENT &&
			 client_get(client, ISIS_CMD_ROUTER_GET, NULL, NULL) == -ENOENT;

	if (no_router && client->vrf[0])
		error_print("no router in vrf %s; try \"isis router add vrf %s net NET\"",
			    client->vrf, client->vrf);
	else if (no_router)
		error_print("no router in this network namespace; try \"isis router add net NET\"");
	else if (module_is_older(&extack, err))
		error_print("the loaded module is older than this program (%s); %s",
			    ISIS_VERSION, UPGRADE);
	else if (err == -EPERM && !extack.message[0])
		error_print("%s: a change needs CAP_NET_ADMIN", strerror(EPERM));
	else if ((err == -ENOMEM || err == -ENOBUFS || err == -ENFILE) && extack.message[0])
		error_print("%s: %s", extack.message, strerror(-err));
	else if (err == -ESHUTDOWN)
		error_print("the isis module was unloaded");
	else
		print_extack(&extack, req, err);
}
