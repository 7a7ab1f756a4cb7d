// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <stdlib.h>

#include "isis/parse/grammar.h"

void grammar_add_all(struct grammar *grammar, const char *const *strings)
{
	for (; *strings; strings++) {
		size_t len = strlen(*strings);

		grammar->text = must_alloc(realloc(grammar->text, grammar->len + len + 1));
		memcpy(grammar->text + grammar->len, *strings, len + 1);
		grammar->len += len;
	}
}

bool grammar_has_word(const struct grammar *grammar, const char *word)
{
	const char *at = grammar->text;
	size_t len = strlen(word);

	for (; at && (at = strstr(at, word)); at += len)
		if ((at == grammar->text || isspace(at[-1])) && (!at[len] || isspace(at[len])))
			return true;
	return false;
}

void grammar_add_choice(struct grammar *grammar, const char *first, const struct name *names,
			const char *gap)
{
	grammar_add(grammar, "{ ", first ?: names++->word);
	for (; names->word; names++)
		grammar_add(grammar, " |", gap, names->word);
	grammar_add(grammar, " }");
}

static void add_value(struct grammar *grammar, const struct param *param)
{
	if (!param->syntax && param->names)
		grammar_add_choice(grammar, param->type->syntax, param->names, " ");
	else
		grammar_add(grammar, param->syntax ?: param->type->syntax);
}

/* The word and its value, without brackets. */
static void add_param(struct grammar *grammar, const struct param *param)
{
	const struct param *alternative;

	if (param->flags & PARAM_BARE) {
		grammar_add(grammar, param->syntax ?: param->word);
		return;
	}
	grammar_add(grammar, param->word);
	if (param->type == &value_rest) {
		grammar_add(grammar, " ", param->syntax);
	} else if (param->params) {
		grammar_add(grammar, " { ");
		add_value(grammar, param);
		for_each_param(alternative, param->params) {
			grammar_add(grammar, " | ", alternative->word, " ");
			add_value(grammar, alternative);
		}
		grammar_add(grammar, " }");
	} else if (param->type->parse) {
		grammar_add(grammar, " ");
		add_value(grammar, param);
	}
}

static bool is_optional(const struct param *param, bool deleting)
{
	unsigned int needed = PARAM_KEY | PARAM_OR_NEXT | (deleting ? 0 : PARAM_REQUIRED);

	return param->flags & PARAM_REPEATS || !(param->flags & needed);
}

/* One pair of brackets, which may hold several parameters. Returns the last of them. */
static const struct param *add_item(struct grammar *grammar, const struct param *param,
				    bool deleting)
{
	bool optional = is_optional(param, deleting), choice = param->flags & PARAM_OR_NEXT;
	bool repeats = param->flags & PARAM_REPEATS;

	grammar_add(grammar, optional ? "[ " : choice ? "{ " : "");
	add_param(grammar, param);
	while (param->flags & PARAM_OR_NEXT) {
		grammar_add(grammar, " | ");
		add_param(grammar, ++param);
	}
	/* The syntax of the first includes the second. */
	if (param->flags & PARAM_NEEDS_NEXT)
		param++;
	while (param[1].flags & PARAM_DEPENDENT) {
		grammar_add(grammar, " [ ");
		add_param(grammar, ++param);
		grammar_add(grammar, " ]");
	}
	grammar_add(grammar, optional ? " ]" : choice ? " }" : "", repeats ? "..." : "");
	return param;
}

void grammar_add_params(struct grammar *grammar, const struct param *params, bool deleting)
{
	const struct param *param;

	for_each_param(param, params) {
		const char *group = param->type->group;

		if (deleting && param->flags & PARAM_NOT_IN_DEL)
			continue;
		if (group) {
			grammar_add(grammar, GRAMMAR_GAP "[ ", group, " ]");
			while (param[1].word && param[1].type->group)
				param++;
			continue;
		}
		grammar_add(grammar, param->flags & PARAM_NEW_LINE ? GRAMMAR_BREAK : GRAMMAR_GAP);
		param = add_item(grammar, param, deleting);
	}
}

void grammar_add_group(struct grammar *grammar, const struct param *params)
{
	const struct param *param;

	for_each_param(param, params) {
		grammar_add(grammar, param == params ? "" : GRAMMAR_GAP);
		param = add_item(grammar, param, false);
	}
}
