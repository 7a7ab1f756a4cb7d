// SPDX-License-Identifier: GPL-2.0
#include <unistd.h>

#include "isis/config/config.h"
#include "isis/diagnose/doctor.h"
#include "isis/input/lines.h"
#include "isis/input/split.h"
#include "isis/object/objects.h"
#include "isis/output/names.h"
#include "isis/parse/error.h"
#include "isis/parse/help.h"
#include "isis/parse/param.h"
#include "isis/restart/restart.h"
#include "isis/run.h"
#include "lib/dump.h"
#include "lib/out.h"

const struct object *const all_objects[] = {
	ROUTER_OBJECTS, &config_object, &log_object, &hostname_object, &doctor_object,
	&metrics_object, &restart_object, NULL
};

static bool is_offline(const struct request *req)
{
	const struct param *param;

	for_each_param(param, req->command->params)
		if (param->flags & PARAM_OFFLINE && attrs_have(&req->attrs, param->attr))
			return true;
	return req->command->flags & COMMAND_OFFLINE;
}

static void choose_vrf(struct request *req, const char *vrf)
{
	request_unset(req, ISIS_A_VRF);
	if (vrf)
		request_put(req, ISIS_A_VRF, vrf, strlen(vrf) + 1);
	attrs_of_message(&req->attrs, &req->nlh);
}

/* The kernel lets no device be called "all". */
static bool names_all_vrfs(const struct request *req)
{
	return attrs_in_vrf(&req->attrs, "all") &&
	       (req->command->flags & COMMAND_ALL_VRFS || !strcmp(req->command->word, "show"));
}

static int show_all_vrfs(struct client *client, struct request *req)
{
	const struct attrs *router;
	struct dump routers = {};
	int err = dump_load(&routers, client, ISIS_CMD_ROUTER_GET);

	out_list_begin();
	dump_for_each(router, &routers) {
		if (err)
			break;
		client_choose_vrf(client, attrs_string(router, ISIS_A_VRF));
		choose_vrf(req, client->vrf);
		out_set_vrf(client->vrf[0] ? client->vrf : "default");
		err = req->command->run(client, req);
		names_forget();
	}
	out_set_vrf(NULL);
	out_list_end(err);
	dump_free(&routers);
	return err;
}

static int call(struct client *client, struct request *req)
{
	const struct command *command = req->command;

	if (names_all_vrfs(req)) {
		choose_vrf(req, NULL);
		client->vrf[0] = '\0';
		if (!(command->flags & COMMAND_ALL_VRFS) && !is_offline(req))
			return show_all_vrfs(client, req);
	}
	if (command->run)
		return command->run(client, req);
	return client_call(client, &req->nlh, NULL, NULL);
}

static enum status run_request(struct request *req)
{
	/* Opened by the first command that needs it, and kept for the rest of a batch. */
	static struct client client;
	const struct command *command = req->command;
	bool offline = is_offline(req);
	int err = offline || client.socket ? 0 : client_open(&client);

	if (err) {
		error_print_open(err);
		return STATUS_FAILED;
	}
	if (command->cmd == ISIS_CMD_ROUTER_ADD && restart_refuse_new_router())
		return STATUS_FAILED;
	client_choose_vrf(&client, attrs_string(&req->attrs, ISIS_A_VRF));

	if (command->flags & COMMAND_LISTS)
		out_list_begin();
	err = call(&client, req);
	if (command->flags & COMMAND_LISTS)
		out_list_end(err && err != STATUS_DIFFERS);
	names_forget();

	if (!err || command->flags & COMMAND_REPORTS)
		return err;
	if (req->error[0])
		error_report(offline ? ERROR_FILE : error_code_of(err), "%s", req->error);
	else
		error_print_refusal(&client, req, err);
	return offline ? STATUS_USAGE : STATUS_FAILED;
}

/* A script that runs in a terminal leads the foreground job, and we are only part of that. */
static bool is_at_a_prompt(void)
{
	return isatty(STDIN_FILENO) &&
	       (getpgrp() == getpid() || tcgetpgrp(STDIN_FILENO) != getpgrp());
}

static bool is_a_slip(const struct request *req)
{
	return req->command && req->command->flags & COMMAND_DRASTIC &&
	       strlen(req->command_word) < strlen("del") && is_at_a_prompt();
}

static enum status run_words(char *const *words, bool in_batch)
{
	struct request req;

	if (!command_parse(&req, all_objects, words)) {
		error_print("%s", req.error);
		return STATUS_USAGE;
	}
	if (!in_batch && is_a_slip(&req)) {
		error_print("\"%s\" would delete the %s; type \"%s\" in full if you mean that",
			    req.command_word, req.object->word, req.command->word);
		return STATUS_USAGE;
	}
	if (req.command)
		return run_request(&req);
	if (req.object)
		help_print_object(stdout, req.object);
	else
		help_print_program(stdout, all_objects);
	return STATUS_OK;
}

enum status run_command(char *const *words)
{
	return run_words(words, false);
}

static enum status run_line(char *line, size_t len)
{
	char *words[SPLIT_MAX_WORDS + 1];
	const char *fault = split_line(line, len, words);

	if (fault) {
		error_print("%s", fault);
		return STATUS_USAGE;
	}
	return *words ? run_words(words, true) : STATUS_OK;
}

/* Returns the status of the first line that failed. */
enum status run_batch(const char *name, bool force)
{
	enum status first = STATUS_OK, status;
	struct lines lines;

	if (!lines_open(&lines, name))
		return STATUS_USAGE;
	while ((force || !first) && lines_next(&lines)) {
		status = run_line(lines.line, lines.len);
		first = first ?: status;
		/* Whoever feeds us through a pipe may be waiting for the answer. */
		fflush(stdout);
	}
	return lines_close(&lines) || first ? first : STATUS_USAGE;
}
