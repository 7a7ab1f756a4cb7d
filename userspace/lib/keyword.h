/* SPDX-License-Identifier: GPL-2.0 */
/* The keywords and options of a command line, which may be abbreviated as in ip. */
#ifndef ISIS_LIB_KEYWORD_H
#define ISIS_LIB_KEYWORD_H

#include "lib/util.h"

/* Set @typed, zero the rest, and offer each entry of a table that may stand there. */
struct keyword_search {
	const char *typed;
	const void *first;		/* the first entry that it abbreviates */
	const void *exact;		/* the first that it spells in full */
	unsigned int matches;
};

void keyword_offer(struct keyword_search *search, const char *word, const void *entry);

/* The entry that is spelled in full, or else the only one that fits; or NULL. */
static inline const void *keyword_unique(const struct keyword_search *search)
{
	return search->exact ?: search->matches == 1 ? search->first : NULL;
}

/* "-word" or "--word". A table ends with a NULL word; an abbreviation means the first it fits. */
struct cli_option {
	const char *word;
	bool *flag;			/* or else @value */
	const char **value;
	bool is_last;			/* the words after it are not looked at */
	const char *implied;		/* the value, unless "-word=value" gives one */
};

/*
 * Advances @words past the options. On an error it returns false and stays at the
 * wrong word; @incomplete is then the option that lacks its value, or NULL if the
 * word is unknown.
 */
bool options_parse(const struct cli_option *options, char *const **words,
		   const struct cli_option **incomplete);

#endif
