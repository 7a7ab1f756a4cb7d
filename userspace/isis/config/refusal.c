// SPDX-License-Identifier: GPL-2.0
#include "isis/config/refusal.h"
#include "isis/parse/error.h"
#include "isis/parse/param.h"

static bool is_word(const char *word, const char *at, size_t len)
{
	return strlen(word) == len && !strncmp(word, at, len);
}

/* The first of the typed words that @message has; that of an object stands for its first. */
static const struct given *named_in(const char *message, const struct request *req)
{
	const struct given *given;
	size_t len;

	for (; *message; message += len + !!message[len]) {
		len = strcspn(message, " ,;:");
		for_each_given(given, req)
			if (given->param &&
			    (is_word(given->param->word, message, len) ||
			     (given->object != req->object &&
			      is_word(given->object->word, message, len))))
				return given;
	}
	return NULL;
}

/* The word that names the setting, or else its first. */
static const struct given *subject_of(const struct request *req)
{
	const struct given *given, *best = NULL;

	for_each_given(given, req)
		if (given->param && (!best || given->param->flags & PARAM_KEY))
			best = given;
	return best;
}

/* A refusal of several words together points at none of them, but its text names them. */
void refusal_print(struct client *client, const char *path, const struct setting *setting, int err)
{
	const struct request *req = &setting->req;
	struct extack *extack = &client->extack;
	const struct given *given = request_given(req, extack->attr);

	if (!given->param && !extack->missing) {
		given = named_in(extack->message, req) ?: subject_of(req) ?: given;
		extack->attr = given->attr;
	}
	client_choose_vrf(client, cursor_of_string(setting_vrf(setting)));
	if (setting->line)
		error_locate(path, given->line ?: setting->line);
	error_print_refusal(client, req, err);
	error_locate(NULL, 0);
}
