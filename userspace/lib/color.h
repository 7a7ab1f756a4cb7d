/* SPDX-License-Identifier: GPL-2.0 */
/* Which values stand out with -color. The colours are those of ip. */
#ifndef ISIS_LIB_COLOR_H
#define ISIS_LIB_COLOR_H

/* The escape sequence for @value under the JSON @key, which may be NULL; or NULL for none. */
const char *color_of(const char *key, const char *value);
void color_print(const char *color, const char *text);

#endif
