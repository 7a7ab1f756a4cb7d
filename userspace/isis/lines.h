/* SPDX-License-Identifier: GPL-2.0 */
/* Reading a text file in whatever form an editor saved it. */
#ifndef ISIS_LINES_H
#define ISIS_LINES_H

#include <stdbool.h>
#include <stdio.h>

struct lines {
	FILE *file;		/* in UTF-8 */
	char *line;
	size_t len;
	bool after_cr;
};

/* "-" is the standard input. False with errno set; EILSEQ means broken UTF-16. */
bool lines_open(struct lines *lines, const char *name);
/* Fills in @lines->line and @lines->len. False at the end, or on an error of @lines->file. */
bool lines_next(struct lines *lines);
void lines_close(struct lines *lines);

#endif
