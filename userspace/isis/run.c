// SPDX-License-Identifier: GPL-2.0
#include <unistd.h>

#include "isis/config/config.h"
#include "isis/input/lines.h"
#include "isis/input/split.h"
#include "isis/object/objects.h"
#include "isis/output/names.h"
#include "isis/parse/error.h"
#include "isis/parse/help.h"
#include "isis/parse/param.h"
#include "isis/run.h"
#include "lib/out.h"

const struct object *const all_objects[] = { ROUTER_OBJECTS, &config_object, NULL };

static bool is_offline(const struct request *req)
{
	const struct param *param;

	for_each_param(param, req->command->params)
		if (param->flags & PARAM_OFFLINE && attrs_have(&req->attrs, param->attr))
			return true;
	return false;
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
	client_choose_vrf(&client, attrs_string(&req->attrs, ISIS_A_VRF));

	if (command->flags & COMMAND_LISTS)
		out_list_begin();
	err = command->run ? command->run(&client, req) :
			     client_call(&client, &req->nlh, NULL, NULL);
	if (command->flags & COMMAND_LISTS)
		out_list_end(err && err != STATUS_DIFFERS);
	names_forget();

	if (!err || command->flags & COMMAND_REPORTS)
		return err;
	if (req->error[0])
		error_print("%s", req->error);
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
