// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "isis/split.h"
#include "lib/util.h"

/* Editors and web pages bring the no-break space and the byte-order mark, and show neither. */
static size_t blank_len(const char *at)
{
	static const char * const blanks[] = { " ", "\t", "\u00a0", "\ufeff" };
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

/* As in ip's batch files: a word may be quoted, and one that starts with # ends the line. */
const char *split_line(char *line, size_t len, char *words[SPLIT_MAX_WORDS + 1])
{
	size_t count = 0;
	char *end;

	if (strlen(line) != len)
		return "the line holds a NUL byte";
	for (line = skip_blanks(line); *line && *line != '#'; line = skip_blanks(line)) {
		if (count == SPLIT_MAX_WORDS)
			return "the line has too many words";
		if (*line == '"' || *line == '\'') {
			end = strchr(line + 1, *line);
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
	}
	words[count] = NULL;
	return NULL;
}
