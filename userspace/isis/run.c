// SPDX-License-Identifier: GPL-2.0
#include <errno.h>

#include "isis/error.h"
#include "isis/lines.h"
#include "isis/names.h"
#include "isis/run.h"
#include "isis/split.h"
#include "lib/out.h"

void print_usage(FILE *to)
{
	fputs("Usage: isis [ OPTIONS ] OBJECT { COMMAND | help }\n"
	      "       isis [ OPTIONS ] [ -force ] -batch FILE\n"
	      "where  OBJECT := { router | interface | neighbor | database | route |\n"
	      "                   topology | monitor | leak | summary | redistribute |\n"
	      "                   default | capability | interas | te | sr | sid | proxy |\n"
	      "                   key }\n"
	      "       OPTIONS := { -j[son] | -p[retty] | -d[etails] | -s[tatistics] |\n"
	      "                    -n[etns] NAME | -h[elp] | -V[ersion] }\n", to);
}

static enum status run_request(struct request *req)
{
	/* Opened by the first command that needs it, and kept for the rest of a batch. */
	static struct client client;
	const struct command *command = req->command;
	int err = client.socket ? 0 : client_open(&client);

	if (err) {
		error_print_open(err);
		return STATUS_REFUSED;
	}

	if (command->flags & COMMAND_LISTS)
		out_list_begin();
	err = command->run ? command->run(&client, req) :
			     client_call(&client, &req->nlh, NULL, NULL);
	if (command->flags & COMMAND_LISTS)
		out_list_end(err);
	names_forget();

	if (err && req->error[0])
		error_print("%s", req->error);
	else if (err)
		error_print_refusal(&client, req, err);
	return err ? STATUS_REFUSED : STATUS_OK;
}

enum status run_command(char *const *words)
{
	struct request req;

	if (!command_parse(&req, words)) {
		error_print("%s", req.error);
		return STATUS_USAGE;
	}
	if (req.command)
		return run_request(&req);
	if (req.object)
		fputs(req.object->usage, stdout);
	else
		print_usage(stdout);
	return STATUS_OK;
}

static enum status run_line(char *line, size_t len)
{
	char *words[SPLIT_MAX_WORDS + 1];
	const char *fault = split_line(line, len, words);

	if (fault) {
		error_print("%s", fault);
		return STATUS_USAGE;
	}
	return *words ? run_command(words) : STATUS_OK;
}

/* Returns the status of the first line that failed. */
enum status run_batch(const char *name, bool force)
{
	enum status first = STATUS_OK, status;
	unsigned long number = 0;
	struct lines lines;

	if (!lines_open(&lines, name)) {
		error_print("cannot open \"%s\": %s", name,
			    errno == EILSEQ ? "it is neither UTF-8 nor UTF-16" : strerror(errno));
		return STATUS_USAGE;
	}
	while ((force || !first) && lines_next(&lines)) {
		error_locate(name, ++number);
		status = run_line(lines.line, lines.len);
		first = first ?: status;
		/* Whoever feeds us through a pipe may be waiting for the answer. */
		fflush(stdout);
	}
	error_locate(NULL, 0);
	if (ferror(lines.file)) {
		error_print("cannot read \"%s\": %s", name, strerror(errno));
		first = first ?: STATUS_USAGE;
	}
	lines_close(&lines);
	return first;
}
