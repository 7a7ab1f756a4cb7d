// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>

#include "isis/config/lookalike.h"
#include "lib/scan.h"
#include "lib/util.h"

static const char *describe(u32 code)
{
	static const struct lookalike {
		u32 first, last;
		const char *name;
	} lookalikes[] = {
		{ 0, 0x1f, "a control character" },
		{ 0x7f, 0x9f, "a control character" },
		{ 0xad, 0xad, "an invisible character" },
		{ 0x2000, 0x200a, "an unusual space" },
		{ 0x200b, 0x200f, "an invisible character" },
		{ 0x2010, 0x2015, "a typographic dash" },
		{ 0x2018, 0x201f, "a typographic quotation mark" },
		{ 0x2028, 0x202e, "an invisible character" },
		{ 0x2060, 0x206f, "an invisible character" },
		{ 0x2212, 0x2212, "a typographic dash" },
		{ 0x3000, 0x3000, "an unusual space" },
		{ 0xff01, 0xff5e, "a full-width character" },
	};
	const struct lookalike *each;

	array_for_each(each, lookalikes, ARRAY_SIZE(lookalikes))
		if (code >= each->first && code <= each->last)
			return each->name;
	return NULL;
}

struct text lookalike_in(const char *word)
{
	struct isis_cursor rest = cursor_of_string(word);
	struct text text = {};
	u32 code;

	while (rest.left && !text.s[0]) {
		if (!scan_utf8(&rest, &code))
			return (struct text){ "a byte that is not UTF-8" };
		if (describe(code))
			snprintf(text.s, sizeof(text.s), "%s (U+%04X)", describe(code), code);
	}
	return text;
}
