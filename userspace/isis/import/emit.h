/* SPDX-License-Identifier: GPL-2.0 */
/* Printing the commands, and the notes on what is not carried over. */
#ifndef ISIS_IMPORT_EMIT_H
#define ISIS_IMPORT_EMIT_H

#include <stdio.h>

#include "isis/import/model.h"

/* A command that is being put together. */
struct emit {
	FILE *file;
	char *text;
	size_t len;
};

/* Whether @text can be printed as it is. No other text of the file may go into a command. */
bool emit_can_hold(const char *text);

void emit_begin(struct emit *emit, const char *command, const char *vrf);
/* For our own words, and numbers. */
__printf(2, 3) void emit_words(struct emit *emit, const char *fmt, ...);
/* For text from the file. */
void emit_text(struct emit *emit, const char *keyword, const char *text);
void emit_end(struct emit *emit);

void emit_note(const struct frr_line *line);

#endif
