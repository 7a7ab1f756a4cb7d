// SPDX-License-Identifier: GPL-2.0
/* isis config */
#include "isis/config/change.h"
#include "isis/config/config.h"
#include "isis/config/file.h"
#include "isis/config/running.h"
#include "isis/parse/error.h"
#include "isis/parse/value.h"

enum {
	FILE_ATTR = 1,
	EXIT_CODE_ATTR,
};

static const struct param params[] = {
	{ "FILE", NULL, FILE_ATTR, &value_path, PARAM_BARE | PARAM_KEY },
	{}
};

static const struct param check_params[] = {
	{ "FILE", NULL, FILE_ATTR, &value_path, PARAM_BARE | PARAM_KEY },
	{ "exit-code", NULL, EXIT_CODE_ATTR, &value_switch },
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

static int with_file(struct client *client, struct request *req,
		     enum status (*use)(struct client *client, struct settings *wanted))
{
	struct settings wanted = settings_for(req);
	enum status status = STATUS_FAILED;
	int err = defaults_load(client);

	if (err)
		error_print_refusal(client, req, err);
	else if (config_file_read(req->objects, request_given(req, FILE_ATTR)->value, &wanted))
		status = use(client, &wanted);
	else
		status = STATUS_USAGE;
	settings_free(&wanted);
	return (int)status;
}

static int apply(struct client *client, struct request *req)
{
	return with_file(client, req, changes_apply);
}

static int check(struct client *client, struct request *req)
{
	int status = with_file(client, req, changes_print);

	if (status == STATUS_DIFFERS && !attrs_have(&req->attrs, EXIT_CODE_ATTR))
		return STATUS_OK;
	return status;
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_UNSPEC, NULL, show, COMMAND_LISTS },
	{ "apply", ISIS_CMD_UNSPEC, params, apply, COMMAND_REPORTS },
	{ "check", ISIS_CMD_UNSPEC, check_params, check, COMMAND_LISTS | COMMAND_REPORTS },
	{}
};

const struct object config_object = {
	.word = "config",
	.commands = commands,
};
