/* SPDX-License-Identifier: GPL-2.0 */
/* Characters that a word processor or a web page puts in, and that the eye does not notice. */
#ifndef ISIS_CONFIG_LOOKALIKE_H
#define ISIS_CONFIG_LOOKALIKE_H

#include "lib/format.h"

/* Describes the first in @word; empty if there is none. */
struct text lookalike_in(const char *word);

#endif
