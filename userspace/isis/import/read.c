// SPDX-License-Identifier: GPL-2.0
#include "isis/import/pattern.h"
#include "isis/import/read.h"
#include "isis/import/syntax.h"
#include "isis/input/lines.h"

struct reader {
	struct frr_config *config;
	enum frr_node node;
	struct frr_section *section;
};

/* A file that was copied from a web page is indented with no-break spaces. */
static size_t blank_len(const char *at)
{
	static const char * const blanks[] = { " ", "\t", "\u00a0", "\ufeff" };
	const char *const *blank;

	array_for_each(blank, blanks, ARRAY_SIZE(blanks))
		if (!strncmp(at, *blank, strlen(*blank)))
			return strlen(*blank);
	return 0;
}

/* Not split_line(): FRR has no quoting, and a password may begin with # or a quotation mark. */
static void split_words(struct frr_line *line, size_t len)
{
	bool in_word = false;
	size_t blank;
	char *at;

	/* A NUL must not cut a password short. As DEL it is refused like any control character. */
	for (at = line->buffer; (at = memchr(at, 0, line->buffer + len - at));)
		*at = '\x7f';
	for (at = line->buffer; *at; at += blank ?: 1) {
		blank = blank_len(at);
		if (blank)
			*at = '\0';
		else if (!in_word && line->count++ < FRR_WORDS_MAX)
			line->words[line->count - 1] = at;
		in_word = !blank;
	}
}

static const struct frr_command *find_in(const struct frr_command *commands, struct frr_line *line)
{
	const struct frr_command *command;

	for (command = commands; command->pattern; command++)
		if (pattern_match(command->pattern, line, false))
			return command;
	for (command = commands; command->pattern; command++) {
		line->negated = pattern_match(command->pattern, line, true);
		if (line->negated)
			return command;
	}
	return NULL;
}

/* Like FRR, go by the commands and not by the indentation: try @node, and then its parents. */
static const struct frr_command *find_command(enum frr_node *node, struct frr_line *line)
{
	const struct frr_command *command;

	while (!(command = find_in(frr_nodes[*node].commands, line)) && *node != NODE_TOP)
		*node = frr_nodes[*node].parent;
	return command;
}

static bool is_about_isis(struct frr_line *line)
{
	const char *const *pattern;

	for (pattern = frr_isis_patterns; *pattern; pattern++)
		if (pattern_match(*pattern, line, false))
			return true;
	return false;
}

static void go_to(struct reader *reader, enum frr_node node)
{
	reader->node = node;
	if (node == NODE_TOP || node == NODE_BFD || node == NODE_BFD_PEER)
		reader->section = &reader->config->top;
}

static void open_section(struct reader *reader, struct frr_line *line)
{
	const char *name = line->values.texts[0], *vrf = line->values.texts[1];
	struct frr_config *config = reader->config;

	if (!vrf || !strcmp(vrf, "default"))
		vrf = "";
	if (line->key == FRR_ROUTER)
		reader->section = sections_open(&config->routers, name, vrf);
	else if (line->key == FRR_INTERFACE)
		reader->section = sections_open(&config->interfaces, name, vrf);
	else if (line->key == FRR_PROFILE)
		reader->section = sections_open(&config->profiles, name, "");
}

static void take_command(struct reader *reader, struct frr_line *line,
			 const struct frr_command *command, enum frr_node node)
{
	line->key = command->key;
	line->shown = line->count;
	line->shared = frr_nodes[node].shared || line->key == FRR_INTERFACE;
	if (command->note && !line->negated)
		line_note(line, command->note);

	/* FRR would leave the section here. Staying loses none of the lines that follow. */
	if (node == NODE_TOP && !command->opens) {
		section_add(&reader->config->top, line);
		return;
	}
	go_to(reader, node);
	if (command->opens && !line->negated) {
		go_to(reader, command->opens);
		open_section(reader, line);
	}
	section_add(reader->section, line);
}

/*
 * The words past those that fit a command stay out of its note, since a
 * mistyped or wrapped line may hold a password anywhere.
 */
static void take_unknown(struct reader *reader, struct frr_line *line, bool shared)
{
	line->key = FRR_NOTHING;
	line->shared = shared;
	line_note(line, "the command is unknown or out of place, or a value is wrong");
	section_add(reader->section, line);
}

/* False if the line is of no use. */
static bool take_line(struct reader *reader, struct frr_line *line)
{
	const struct frr_node_syntax *syntax = &frr_nodes[reader->node];
	enum frr_node node = reader->node;
	const struct frr_command *command;

	if (!line->count || strchr("!#", *line->words[0]))
		return false;
	if (pattern_match("exit|quit|exit-link-params", line, false)) {
		go_to(reader, syntax->parent);
		return false;
	}
	command = find_command(&node, line);
	if (command && command->key != FRR_FOREIGN && !(line->negated && node == NODE_TOP)) {
		take_command(reader, line, command, node);
		return true;
	}
	if (command && command->opens && !line->negated)
		go_to(reader, command->opens);
	if (is_about_isis(line))
		take_unknown(reader, line, false);
	else if (!command && syntax->strict)
		take_unknown(reader, line, syntax->shared);
	else
		return false;
	return true;
}

bool frr_read(const char *path, struct frr_config *config)
{
	struct reader reader = { config, NODE_TOP, &config->top };
	struct frr_line *line;
	struct lines lines;

	if (!lines_open(&lines, path))
		return false;
	while (lines_next(&lines)) {
		line = array_new(1, sizeof(*line));
		line->number = lines.number;
		line->buffer = lines.line;
		lines.line = NULL;
		split_words(line, lines.len);
		if (take_line(&reader, line))
			section_add(&config->file, line);
		else
			line_free(line);
	}
	return lines_close(&lines);
}
