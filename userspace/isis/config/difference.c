// SPDX-License-Identifier: GPL-2.0
#include "isis/config/difference.h"
#include "lib/out.h"

/* Those lines of @setting that @other lacks. Either may be NULL. True if there are any. */
static bool print_lines(bool added, const struct setting *setting, const struct setting *other)
{
	bool new_secret = added && setting && setting->new_secret, any = false;
	size_t i;

	for (i = 0; setting && i < SETTING_LINES && setting->lines[i]; i++) {
		if (!new_secret && setting_has_line(other, setting->lines[i]))
			continue;
		out_object_begin(NULL);
		out_string("change", NULL, added ? "added" : "removed");
		out_word(added ? "+" : "-");
		out_untrusted("command", "", cursor_of_string(setting->lines[i]));
		out_flag("new-secret", "# with a new secret", new_secret);
		out_object_end();
		any = true;
	}
	return any;
}

bool difference_print(const struct settings *old, const struct settings *wanted)
{
	struct setting *const *each;
	bool differs = false;

	settings_for_each(each, old)
		if (!settings_find(wanted, *each))
			differs |= print_lines(false, *each, NULL);
	settings_for_each(each, wanted) {
		const struct setting *present = settings_find(old, *each);

		differs |= print_lines(false, present, *each);
		differs |= print_lines(true, *each, present);
	}
	return differs;
}
