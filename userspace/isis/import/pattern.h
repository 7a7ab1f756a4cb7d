/* SPDX-License-Identifier: GPL-2.0 */
/* Matching a line of FRR against the form of a command. */
#ifndef ISIS_IMPORT_PATTERN_H
#define ISIS_IMPORT_PATTERN_H

#include "isis/import/model.h"

/*
 * A pattern is terms with a space between them:
 *
 *   word, one|other	a keyword
 *   1-600		a number in that range
 *   TEXT		any one word
 *   LEVEL		level-1 or level-2
 *   TYPE		level-1, level-1-2 or level-2-only
 *   *			the rest of the line, if any
 *   [term term]	may be left out as a whole; not nested
 *
 * With @negated the line begins with "no", and may end where a value is due.
 * A match fills in @line->values. Even a mismatch raises @line->shown to the
 * number of words that did fit.
 */
bool pattern_match(const char *pattern, struct frr_line *line, bool negated);

#endif
