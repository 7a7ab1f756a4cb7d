// SPDX-License-Identifier: GPL-2.0
/* isis config */
#include <sys/stat.h>

#include "isis/config/apply.h"
#include "isis/config/change.h"
#include "isis/config/config.h"
#include "isis/config/file.h"
#include "isis/config/running.h"
#include "isis/config/save.h"
#include "isis/import/frr.h"
#include "isis/parse/error.h"
#include "isis/parse/value.h"

enum {
	FILE_ATTR = 1,
	EXIT_CODE_ATTR,
	OFFLINE_ATTR,
	CONFIRM_ATTR,
};

static const struct param apply_params[] = {
	{ "FILE", NULL, FILE_ATTR, &value_path, PARAM_BARE | PARAM_KEY },
	{ "confirm", NULL, CONFIRM_ATTR, &value_seconds, PARAM_FALLBACK },
	{}
};

static const struct param check_params[] = {
	{ "FILE", NULL, FILE_ATTR, &value_path, PARAM_BARE | PARAM_KEY },
	{ "exit-code", NULL, EXIT_CODE_ATTR, &value_switch },
	{ "offline", NULL, OFFLINE_ATTR, &value_switch, PARAM_OFFLINE | PARAM_FALLBACK },
	{}
};

static const struct param save_params[] = {
	{ "FILE", NULL, FILE_ATTR, &value_path, PARAM_BARE },
	{}
};

static const struct param import_params[] = {
	{ "frr", NULL, FILE_ATTR, &value_path, PARAM_KEY | PARAM_OFFLINE },
	{}
};

static struct settings settings_for(const struct request *req)
{
	const struct nlattr *vrf = attrs_get(&req->attrs, ISIS_A_VRF);

	return (struct settings){ .vrf = vrf ? mnl_attr_get_str(vrf) : NULL };
}

static void print_line(const char *line)
{
	out_object_begin(NULL);
	/* Text is a file that has to read back the same; it holds only what root has typed. */
	if (out_options.json)
		out_untrusted("command", NULL, cursor_of_string(line));
	else
		out_word(line);
	out_object_end();
}

static int show(struct client *client, struct request *req)
{
	struct settings running = settings_for(req);
	int err = defaults_load(client) ?: running_load(client, &running);
	struct setting *const *setting;
	size_t i;

	settings_for_each(setting, &running)
		for (i = 0; !err && i < SETTING_LINES && (*setting)->lines[i]; i++)
			print_line((*setting)->lines[i]);
	settings_free(&running);
	return err;
}

static enum status load_defaults(struct client *client, const struct request *req)
{
	int err = defaults_load(client);

	if (err)
		error_print_refusal(client, req, err);
	return err ? STATUS_FAILED : STATUS_OK;
}

static enum status read_file(const struct request *req, enum reading reading,
			     struct settings *wanted)
{
	wanted->reading = reading;
	return config_file_read(req->objects, request_given(req, FILE_ATTR)->value, wanted) ?
		       STATUS_OK : STATUS_USAGE;
}

static int apply(struct client *client, struct request *req)
{
	u32 confirm_s = attrs_uint(&req->attrs, CONFIRM_ATTR);
	struct settings wanted = settings_for(req);
	enum status status;

	if (attrs_have(&req->attrs, CONFIRM_ATTR) && !confirm_s) {
		error_print("\"confirm\" needs a time of at least 1s");
		return STATUS_USAGE;
	}
	status = load_defaults(client, req) ?: read_file(req, READ_TO_APPLY, &wanted) ?:
		 config_apply(client, &wanted, confirm_s);
	settings_free(&wanted);
	return (int)status;
}

static enum status check_offline(struct request *req, struct settings *wanted)
{
	enum status status = read_file(req, READ_OFFLINE, wanted);

	if (attrs_have(&req->attrs, EXIT_CODE_ATTR))
		error_print("\"exit-code\" needs the module, so it cannot go with \"offline\"");
	else if (!status && !wanted->has_text)
		error_print("\"%s\" is empty", wanted->path);
	else
		return status;
	return STATUS_USAGE;
}

static int check(struct client *client, struct request *req)
{
	struct settings wanted = settings_for(req);
	enum status status;

	if (attrs_have(&req->attrs, OFFLINE_ATTR))
		status = check_offline(req, &wanted);
	else
		status = load_defaults(client, req) ?: read_file(req, READ_TO_CHECK, &wanted) ?:
			 changes_check(client, &wanted);
	settings_free(&wanted);
	if (status == STATUS_DIFFERS && !attrs_have(&req->attrs, EXIT_CODE_ATTR))
		return STATUS_OK;
	return (int)status;
}

/* That of process 1, as isis.service has it. */
static bool in_initial_namespace(void)
{
	struct stat ours, first;

	if (stat("/proc/self/ns/net", &ours) || stat("/proc/1/ns/net", &first))
		return !out_options.netns;
	return ours.st_ino == first.st_ino;
}

static int save(struct client *client, struct request *req)
{
	const char *path = request_given(req, FILE_ATTR)->value, *vrf = settings_for(req).vrf;

	if (!path && (vrf || !in_initial_namespace())) {
		error_print("%s, name the file: " BOOT_FILE " is for %s",
			    vrf ? "with \"vrf\"" : "in this namespace",
			    "all routers of the initial namespace");
		return STATUS_USAGE;
	}
	return (int)(load_defaults(client, req) ?:
		     config_save(client, req->objects, vrf, path ?: BOOT_FILE));
}

static int confirm(struct client *client, struct request *req)
{
	return (int)config_confirm(client);
}

static int import(struct client *client, struct request *req)
{
	return (int)frr_import(request_given(req, FILE_ATTR)->value);
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_UNSPEC, NULL, show, COMMAND_LISTS | COMMAND_ALL_VRFS },
	{ "apply", ISIS_CMD_UNSPEC, apply_params, apply, COMMAND_LISTS | COMMAND_REPORTS },
	{ "check", ISIS_CMD_UNSPEC, check_params, check, COMMAND_LISTS | COMMAND_REPORTS },
	{ "save", ISIS_CMD_UNSPEC, save_params, save, COMMAND_REPORTS },
	{ "confirm", ISIS_CMD_UNSPEC, NULL, confirm, COMMAND_REPORTS },
	{ "import", ISIS_CMD_UNSPEC, import_params, import, COMMAND_LISTS | COMMAND_REPORTS },
	{}
};

const struct object config_object = {
	.word = "config",
	.commands = commands,
};
