/* SPDX-License-Identifier: GPL-2.0 */
/* Reading a text file in whatever form an editor saved it. */
#ifndef ISIS_INPUT_LINES_H
#define ISIS_INPUT_LINES_H

#include <stdbool.h>
#include <stdio.h>

struct lines {
	FILE *file;		/* in UTF-8 */
	const char *name;
	unsigned long number;
	char *line;
	size_t len;
	bool after_cr;
	bool too_long;
};

/* "-" is the standard input. These two say what went wrong, and then return false. */
bool lines_open(struct lines *lines, const char *name);
bool lines_close(struct lines *lines);

/* Fills in the line, its length and its number, which errors then name. False if there is none. */
bool lines_next(struct lines *lines);

#endif
