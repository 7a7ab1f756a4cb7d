// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "isis/input/split.h"
#include "lib/util.h"

/* Editors and web pages bring the no-break space and the byte-order mark, and show neither. */
static size_t blank_len(const char *at)
{
	static const char * const blanks[] = { " ", "\t", "\u00a0", "\u2007", "\u202f", "\ufeff" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(blanks); i++)
		if (!strncmp(at, blanks[i], strlen(blanks[i])))
			return strlen(blanks[i]);
	return 0;
}

static char *skip_blanks(char *at)
{
	while (blank_len(at))
		at += blank_len(at);
	return at;
}

/* Inside quotation marks, two of them stand for one. Returns the closing one, or NULL. */
static char *unquote(char *word)
{
	char mark = *word, *end = word;

	while ((end = strchr(end + 1, mark)) && end[1] == mark)
		memmove(end, end + 1, strlen(end));
	return end;
}

/* What a line that was pasted from a shell begins with. */
static bool is_shell_word(const char *word, size_t count)
{
	return !count && (!strcmp(word, "isis") || !strcmp(word, "sudo") || !strcmp(word, "$"));
}

/* As in ip's batch files: a word may be quoted, and one that starts with # ends the line. */
const char *split_line(char *line, size_t len, char *words[SPLIT_MAX_WORDS + 1])
{
	size_t count = 0;
	char *end;

	if (strlen(line) != len)
		return "the line holds a NUL byte; is it UTF-16 with no byte-order mark?";
	for (line = skip_blanks(line); *line && *line != '#'; line = skip_blanks(line)) {
		if (count == SPLIT_MAX_WORDS)
			return "the line has too many words";
		if (*line == '"' || *line == '\'') {
			end = unquote(line);
			if (!end)
				return "a quotation mark is not closed";
			if (end[1] && !blank_len(end + 1))
				return "a space must follow a closing quotation mark";
			line++;
		} else {
			for (end = line; *end && !blank_len(end); end++)
				;
		}
		words[count++] = line;
		line = *end ? end + (blank_len(end) ?: 1) : end;
		*end = '\0';
		count -= is_shell_word(words[count - 1], count - 1);
	}
	words[count] = NULL;
	return NULL;
}

/* For a word of a @line that has been split. */
bool word_was_quoted(const char *line, const char *word)
{
	return word > line && (word[-1] == '"' || word[-1] == '\'');
}

/* In a form that split_line() reads back as one word. */
void write_word(FILE *to, const char *word)
{
	bool plain = *word && !strchr("#'\"", *word) && strcmp(word, "\\") != 0;
	const char *at;

	for (at = word; *at; at++)
		plain &= *at > ' ' && *at <= '~';
	if (plain) {
		fputs(word, to);
		return;
	}
	putc('"', to);
	for (at = word; *at; at++) {
		if (*at == '"')
			putc('"', to);
		putc(*at, to);
	}
	putc('"', to);
}
