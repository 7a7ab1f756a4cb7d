// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "isis/input/split.h"
#include "isis/object/echo.h"
#include "isis/object/objects.h"
#include "isis/parse/value.h"

static void take_word(const char *word, void *to)
{
	putc(' ', to);
	write_word(to, word);
}

static bool has_any(const struct param *params, const struct attrs *request)
{
	const struct param *param;

	for_each_param(param, params)
		if (attrs_have(request, param->attr))
			return true;
	return false;
}

static bool is_unset(const struct param *param, const struct attrs *request)
{
	u32 nest = ATTR_NEST(param->attr);

	return nest && nest < ISIS_SETTINGS_NEST_MIN &&
	       attrs_uint(request, ATTR_IN(nest, ISIS_A_TE_UNSET)) & 1U << ATTR_TYPE(param->attr);
}

/* A value that "show" leaves out, as it means that nothing is set, is printed here. */
static void write_param(FILE *to, const struct param *param, const struct attrs *request)
{
	struct param shown = *param;
	long before = ftell(to);

	shown.flags &= ~PARAM_HIDE_DEFAULT;
	if (attrs_have(request, param->attr))
		param_print(&shown, request);
	else if (!is_unset(param, request))
		return;
	if (ftell(to) == before && param->key && param->type->parse &&
	    !(param->flags & PARAM_OR_NEXT))
		fprintf(to, " %s %s", param->word,
			param->names ? param->names->word :
			param->type == &value_own_levels ? "auto" : "none");
}

/* Several objects send router-set. Those whose words it lacks are left out. */
char *request_as_command(u8 cmd, const struct attrs *request)
{
	static const struct object *const objects[] = { ROUTER_OBJECTS, NULL };
	bool is_rule = cmd == ISIS_CMD_RULE_ADD || cmd == ISIS_CMD_RULE_DEL;
	const struct object *const *object;
	const struct param *param;
	char *text = NULL;
	size_t len;
	FILE *to = must_alloc(open_memstream(&text, &len));

	out_divert(take_word, to);
	for (object = objects; *object; object++) {
		const struct command *command = cmd ? command_for(*object, cmd) : NULL;

		if (!command ||
		    (cmd == ISIS_CMD_ROUTER_SET && !has_any(command->params, request)) ||
		    (is_rule && (*object)->rule_kind != attrs_uint(request, ISIS_A_RULE_KIND)))
			continue;
		fprintf(to, "%s%s %s", ftell(to) ? "; " : "", (*object)->word, command->word);
		for_each_param(param, command->params)
			write_param(to, param, request);
	}
	out_divert(NULL, NULL);
	return must_alloc(fclose(to) ? NULL : text);
}
