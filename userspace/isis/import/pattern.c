// SPDX-License-Identifier: GPL-2.0
#include <assert.h>
#include <ctype.h>

#include "isis/import/pattern.h"
#include "lib/out.h"
#include "lib/scan.h"

#define TERM_LEN_MAX 128

struct term {
	char text[TERM_LEN_MAX];
	bool opens, closes;	/* an optional group */
};

static const struct name levels[] = {
	{ ISIS_LEVELS_1, "level-1" },
	{ ISIS_LEVELS_2, "level-2" },
	{}
};

static const struct name types[] = {
	{ ISIS_LEVELS_1, "level-1" },
	{ ISIS_LEVELS_2, "level-2-only" },
	{ ISIS_LEVELS_1_2, "level-1-2" },
	{}
};

static bool next_term(const char **pattern, struct term *term)
{
	const char *start = *pattern;
	size_t len = strcspn(start, " ");

	if (!len)
		return false;
	*pattern += len + (start[len] == ' ');
	term->opens = *start == '[';
	term->closes = start[len - 1] == ']';
	len -= term->opens + term->closes;
	assert(len < sizeof(term->text));
	memcpy(term->text, start + term->opens, len);
	term->text[len] = '\0';
	return true;
}

static bool is_one_of(const char *choices, const char *word)
{
	size_t len;

	for (; *choices; choices += len + (choices[len] == '|')) {
		len = strcspn(choices, "|");
		if (!strncmp(choices, word, len) && !word[len])
			return true;
	}
	return false;
}

static bool take_levels(const struct name *names, const char *word, struct frr_values *values)
{
	for (; names->word; names++) {
		if (!strcmp(names->word, word)) {
			values->levels = names->value;
			return true;
		}
	}
	return false;
}

static bool take_word(const char *term, const struct frr_line *line, size_t at,
		      struct frr_values *values)
{
	const char *word = at < line->count && at < FRR_WORDS_MAX ? line->words[at] : NULL;
	u32 min, max, number;

	if (!word)
		return false;
	if (!strcmp(term, "LEVEL"))
		return take_levels(levels, word, values);
	if (!strcmp(term, "TYPE"))
		return take_levels(types, word, values);
	if (!strcmp(term, "TEXT")) {
		assert(values->text_count < FRR_TEXTS_MAX);
		values->texts[values->text_count++] = word;
	} else if (scan_range(term, &min, &max)) {
		if (!scan_u32(word, &number) || number < min || number > max)
			return false;
		assert(values->number_count < FRR_NUMBERS_MAX);
		values->numbers[values->number_count++] = number;
	} else if (is_one_of(term, word)) {
		values->keywords |= 1U << at;
	} else {
		return false;
	}
	return true;
}

static bool is_value(const struct term *term)
{
	return !islower((u8)*term->text) || strchr(term->text, '|');
}

bool pattern_match(const char *pattern, struct frr_line *line, bool negated)
{
	struct frr_values values = { .levels = ISIS_LEVELS_1_2 };
	size_t at = negated;
	struct term term;

	if (negated && strcmp(line->words[0], "no") != 0)
		return false;
	while (next_term(&pattern, &term)) {
		if (*term.text == '*') {
			at = line->count;
		} else if (take_word(term.text, line, at, &values)) {
			at++;
			line->shown = at > line->shown ? at : line->shown;
		} else if (term.opens) {
			while (!term.closes && next_term(&pattern, &term))
				;
		} else {
			if (!negated || at == 1 || !is_value(&term))
				return false;
			break;
		}
	}
	if (at != line->count)
		return false;
	line->values = values;
	return true;
}
