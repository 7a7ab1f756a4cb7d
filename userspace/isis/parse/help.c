// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "isis/parse/grammar.h"
#include "isis/parse/help.h"
#include "isis/parse/teparam.h"

#define WIDTH		80
#define COMMAND_INDENT	12

/* Placeholders that several objects use. One may use those after it. */
static const struct term {
	const char *name;
	const char *text;
	const struct param *params;	/* their grammar stands before the text */
} terms[] = {
	{ "LEVEL", "{ 1 | 2 | 1-2 }" },
	{ "BOOL", "{ on | off }" },
	{ "TE", "; the value \"none\" unsets a word", te_params },
	{ "RATE", "NUMBER[ bit | kbit | mbit | gbit | tbit ], or as in tc" },
	{ "TIME", "NUMBER[ us | ms | s | min | h ], seconds by default" },
	{}
};

/* Prints @text from @column on, and breaks the lines at its gaps. */
static void print_wrapped(FILE *to, const char *text, int column, int indent)
{
	char gap = 0;

	while (*text) {
		int len = (int)strcspn(text, GRAMMAR_GAP GRAMMAR_BREAK);

		if (gap == *GRAMMAR_BREAK || (gap && column + 1 + len > WIDTH))
			column = fprintf(to, "\n%*s", indent, "") - 1;
		else if (gap)
			column += fprintf(to, " ");
		column += fprintf(to, "%.*s", len, text);
		gap = text[len];
		text += len + !!gap;
	}
	fputc('\n', to);
}

static void print_definition(FILE *to, const char *name, const char *text)
{
	int column = fprintf(to, "%s := ", name);

	print_wrapped(to, text, column, *text == '{' ? column + 2 : column);
}

void help_print_program(FILE *to, const struct object *const *objects)
{
	const struct object *const *object;
	struct grammar list = {};

	for (object = objects; *object; object++)
		grammar_add(&list, object == objects ? "{ " : " |" GRAMMAR_GAP, (*object)->word);
	grammar_add(&list, " }");

	fputs("Usage: isis [ OPTIONS ] OBJECT { COMMAND | help }\n"
	      "       isis [ OPTIONS ] [ -force ] -batch FILE\n", to);
	print_definition(to, "where  OBJECT", list.text);
	fputs("       OPTIONS := { -j[son] | -p[retty] | -d[etails] | -s[tatistics] |\n"
	      "                    -br[ief] | -c[olor] | -4 | -6 |\n"
	      "                    -n[etns] NAME | -h[elp] | -V[ersion] }\n"
	      "Any command takes \"vrf NAME\", for the router of that VRF; show takes \"vrf all\".\n",
	      to);
	free(list.text);
}

static bool is_delete(const struct command *command)
{
	return !strcmp(command->word, "delete");
}

static bool have_same_grammar(const struct command *a, const struct command *b)
{
	struct grammar of_a = {}, of_b = {};
	bool same;

	grammar_add_params(&of_a, a->params, is_delete(a));
	grammar_add_params(&of_b, b->params, is_delete(b));
	same = !strcmp(of_a.text ?: "", of_b.text ?: "");
	free(of_a.text);
	free(of_b.text);
	return same;
}

/* Adds the words of all commands that share @like's line, and returns a bit for each. */
static unsigned int add_command_words(struct grammar *line, const struct command *commands,
				      const struct command *like)
{
	unsigned int shared = 0, i;
	const char *before;
	bool several;

	for (i = 0; commands[i].word; i++)
		if (have_same_grammar(&commands[i], like))
			shared |= 1U << i;
	several = shared & (shared - 1);
	before = several ? " { " : " ";
	for (i = 0; commands[i].word; i++) {
		if (!(shared & 1U << i) || !*commands[i].word)
			continue;
		grammar_add(line, before, is_delete(&commands[i]) ? "del" : commands[i].word);
		before = " | ";
	}
	grammar_add(line, several ? " }" : "");
	return shared;
}

/* A table starts with "show", the default. The help has it after the commands that configure. */
static unsigned int first_in_help(const struct command *commands)
{
	return commands[1].word &&
	       (commands[1].flags & COMMAND_ADDS || !strcmp(commands[1].word, "set"));
}

static void print_commands(FILE *to, const struct object *object, struct grammar *printed)
{
	const struct command *commands = object->commands;
	unsigned int count = 0, done = 0, i;

	while (commands[count].word)
		count++;
	for (i = 0; i < count; i++) {
		unsigned int index = (first_in_help(commands) + i) % count;
		const struct command *command = &commands[index];
		struct grammar line = {};

		if (done & 1U << index)
			continue;
		grammar_add(&line, done ? "       isis " : "Usage: isis ");
		if (object->help_options)
			grammar_add(&line, object->help_options, " ");
		grammar_add(&line, object->word);
		done |= add_command_words(&line, commands, command);
		grammar_add_params(&line, command->params, is_delete(command));
		print_wrapped(to, line.text, 0, COMMAND_INDENT);
		grammar_add(printed, line.text, " ");
		free(line.text);
	}
}

static bool is_term(const char *name)
{
	const struct term *term = terms;

	while (term->name && strcmp(term->name, name) != 0)
		term++;
	return term->name;
}

/* A parameter that takes only names, and has a placeholder for them, defines it. */
static void print_name_lists(FILE *to, const struct object *object)
{
	const struct param *param, *params = NULL;
	const struct command *command;

	for (command = object->commands; command->word; command++) {
		if (command->params == params)
			continue;
		params = command->params;
		for_each_param(param, params) {
			struct grammar list = {};

			if (!param->syntax || !param->names || param->type->syntax ||
			    is_term(param->syntax))
				continue;
			grammar_add_choice(&list, NULL, param->names, GRAMMAR_GAP);
			print_definition(to, param->syntax, list.text);
			free(list.text);
		}
	}
}

static void print_terms(FILE *to, struct grammar *printed)
{
	const struct term *term;

	for (term = terms; term->name; term++) {
		struct grammar definition = {};

		if (!grammar_has_word(printed, term->name))
			continue;
		grammar_add_group(&definition, term->params);
		grammar_add(&definition, term->text);
		print_definition(to, term->name, definition.text);
		grammar_add(printed, definition.text, " ");
		free(definition.text);
	}
}

void help_print_object(FILE *to, const struct object *object)
{
	struct grammar printed = {};

	print_commands(to, object, &printed);
	if (object->help_terms)
		fputs(object->help_terms, to);
	print_name_lists(to, object);
	print_terms(to, &printed);
	free(printed.text);
}
