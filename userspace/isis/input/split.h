/* SPDX-License-Identifier: GPL-2.0 */
/* A line of a file as the words of a command. */
#ifndef ISIS_INPUT_SPLIT_H
#define ISIS_INPUT_SPLIT_H

#include <stdbool.h>
#include <stdio.h>

#define SPLIT_MAX_WORDS 1024

/* Changes @line, and ends @words with NULL. Returns what is wrong with the line, or NULL. */
const char *split_line(char *line, size_t len, char *words[SPLIT_MAX_WORDS + 1]);
bool word_was_quoted(const char *line, const char *word);
void write_word(FILE *to, const char *word);

#endif
