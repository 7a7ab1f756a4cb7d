// SPDX-License-Identifier: GPL-2.0
#include "isis/parse/command.h"
#include "isis/parse/param.h"
#include "lib/client.h"
#include "lib/keyword.h"

static const struct object *find_object(const struct object *const *objects, const char *word)
{
	struct keyword_search search = { word };

	for (; *objects; objects++) {
		if ((*objects)->alias && !strcmp(word, (*objects)->alias))
			return *objects;
		keyword_offer(&search, (*objects)->word, *objects);
	}
	return search.first;
}

/* Takes the command's word from @words. An object's only command may have the empty word. */
static const struct command *find_command(const struct object *object, char *const **words)
{
	const struct command *command = object->commands;
	struct keyword_search search = { **words };

	if (!**words || !*command->word)
		return command;
	for (; command->word; command++)
		keyword_offer(&search, command->word, command);
	if (search.first)
		(*words)++;
	return search.first;
}

/* NULL if the object has none that sends @cmd. */
const struct command *command_for(const struct object *object, u8 cmd)
{
	const struct command *command = object->commands;

	while (command->word && command->cmd != cmd)
		command++;
	return command->word ? command : NULL;
}

/* "vrf NAME" may also stand before the object or the command. */
static void take_vrf(char *const **words, char *vrf[2])
{
	if (!vrf[0] && **words && !strcmp(**words, vrf_params->word) && (*words)[1]) {
		vrf[0] = *(*words)++;
		vrf[1] = *(*words)++;
	}
}

/* @objects ends with NULL. @words is one word or more and a NULL, and must outlive @req. */
bool command_parse(struct request *req, const struct object *const *objects, char *const *words)
{
	const struct command *command;
	char *vrf[3] = {};

	*req = (struct request){ .objects = objects };
	take_vrf(&words, vrf);
	if (!*words)
		return request_fail(req, "an object is missing; try \"isis help\"");
	if (abbreviates(*words, "help"))
		return true;
	req->object = find_object(objects, *words);
	if (!req->object)
		return request_fail(req, "unknown object \"%.*s\"; try \"isis help\"", QUOTED_MAX,
				    *words);
	words++;
	take_vrf(&words, vrf);
	if (*words && abbreviates(*words, "help"))
		return true;

	req->command_word = *words;
	command = find_command(req->object, &words);
	if (!command)
		return request_fail(req, "unknown command \"%.*s\"; try \"isis %s help\"",
				    QUOTED_MAX, *words, req->object->word);
	if (*words && !strcmp(*words, "help"))
		return true;

	req->command = command;
	client_message(req->buffer, command->cmd);
	if (req->object->rule_kind)
		request_put_u32(req, ISIS_A_RULE_KIND, req->object->rule_kind);
	if (!params_parse(req, NULL, vrf, 0) ||
	    !params_parse(req, command->params, words,
			  PARAM_KEY | (command->flags & COMMAND_ADDS ? PARAM_REQUIRED : 0)))
		return false;
	attrs_of_message(&req->attrs, &req->nlh);
	return true;
}
