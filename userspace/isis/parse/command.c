// SPDX-License-Identifier: GPL-2.0
#include "isis/parse/command.h"
#include "isis/parse/param.h"
#include "lib/client.h"
#include "lib/keyword.h"

/* As in ip, an abbreviation means the first that it fits. New objects go last. */
const struct object *const objects[] = {
	&route_object, &router_object, &interface_object, &neighbor_object, &database_object,
	&topology_object, &monitor_object, &leak_object, &summary_object, &redistribute_object,
	&default_object, &capability_object, &interas_object, &te_object, &sr_object, &sid_object,
	&proxy_object, &key_object, &config_object, NULL
};

static const struct object *find_object(const char *word)
{
	struct keyword_search search = { word };
	const struct object *const *object;

	if (!strcmp(word, "neighbour"))
		return &neighbor_object;
	for (object = objects; *object; object++)
		keyword_offer(&search, (*object)->word, *object);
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

/* NULL for a kind that only a newer module knows. */
const struct object *object_for_rule(enum isis_rule_kind kind)
{
	const struct object *const *object = objects;

	while (*object && (*object)->rule_kind != kind)
		object++;
	return *object;
}

/* "vrf NAME" may also stand before the object or the command. */
static void take_vrf(char *const **words, char *vrf[2])
{
	if (!vrf[0] && **words && !strcmp(**words, vrf_params->word) && (*words)[1]) {
		vrf[0] = *(*words)++;
		vrf[1] = *(*words)++;
	}
}

/* @words is one word or more and a NULL, and must outlive @req. */
bool command_parse(struct request *req, char *const *words)
{
	const struct command *command;
	char *vrf[3] = {};

	*req = (struct request){};
	take_vrf(&words, vrf);
	if (!*words)
		return request_fail(req, "an object is missing; try \"isis help\"");
	req->object = find_object(*words);
	if (!req->object)
		return abbreviates(*words, "help") ||
		       request_fail(req, "unknown object \"%.*s\"; try \"isis help\"", QUOTED_MAX,
				    *words);
	words++;
	take_vrf(&words, vrf);
	if (*words && abbreviates(*words, "help"))
		return true;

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
