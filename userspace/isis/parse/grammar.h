/* SPDX-License-Identifier: GPL-2.0 */
/* A table of parameters in the notation of ip's help: [ optional ], { one | other }, more... */
#ifndef ISIS_PARSE_GRAMMAR_H
#define ISIS_PARSE_GRAMMAR_H

#include "isis/parse/param.h"

/* In the text, a space where a line may end, and one where it must. */
#define GRAMMAR_GAP	"\t"
#define GRAMMAR_BREAK	"\n"

/* Start with a zeroed one, and free @text. */
struct grammar {
	char *text;
	size_t len;
};

/* Appends any number of strings. */
#define grammar_add(grammar, ...) \
	grammar_add_all(grammar, (const char *const []){ __VA_ARGS__, NULL })
void grammar_add_all(struct grammar *grammar, const char *const *strings);

/* "{ @first | name | name }", with @gap after each bar. @first may be NULL. */
void grammar_add_choice(struct grammar *grammar, const char *first, const struct name *names,
			const char *gap);
/* Each parameter, after a gap. With @deleting, as "del" takes them. */
void grammar_add_params(struct grammar *grammar, const struct param *params, bool deleting);
/* The parameters that a group's placeholder stands for. */
void grammar_add_group(struct grammar *grammar, const struct param *params);

bool grammar_has_word(const struct grammar *grammar, const char *word);

#endif
