// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "isis/split.h"

#define BLANKS " \t\r\n"

/* As in ip's batch files: a word may be quoted, and one that starts with # ends the line. */
const char *split_line(char *line, size_t len, char *words[SPLIT_MAX_WORDS + 1])
{
	size_t count = 0;
	char *end;

	if (strlen(line) != len)
		return "the line holds a NUL byte";
	for (line += strspn(line, BLANKS); *line && *line != '#'; line += strspn(line, BLANKS)) {
		if (count == SPLIT_MAX_WORDS)
			return "the line has too many words";
		if (*line == '"' || *line == '\'') {
			end = strchr(line + 1, *line);
			if (!end)
				return "a quotation mark is not closed";
			if (end[1] && !strchr(BLANKS, end[1]))
				return "a space must follow a closing quotation mark";
			line++;
		} else {
			end = line + strcspn(line, BLANKS);
		}
		words[count++] = line;
		line = *end ? end + 1 : end;
		*end = '\0';
	}
	words[count] = NULL;
	return NULL;
}
