// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>

#include "lib/color.h"
#include "lib/out.h"

#define RED	"\033[31m"
#define GREEN	"\033[32m"
#define BLUE	"\033[34m"
#define MAGENTA	"\033[35m"
#define CYAN	"\033[36m"
#define PLAIN	"\033[0m"

const char *color_of(const char *key, const char *value)
{
	if (!out_options.color || !key || !value)
		return NULL;
	if (is_listed(key, "state fib"))
		return is_listed(value, "up passive installed advertised none") ? GREEN : RED;
	if (is_listed(key, "fault"))
		return RED;
	if (is_listed(key, "interface outgoing-interface"))
		return CYAN;
	if (is_listed(key, "prefix next-hop dest-addr source-addr ipv4 ipv6") &&
	    strpbrk(value, ".:"))
		return strchr(value, ':') ? BLUE : MAGENTA;
	return NULL;
}

void color_print(const char *color, const char *text)
{
	if (color)
		printf("%s%s" PLAIN, color, text);
	else
		fputs(text, stdout);
}
