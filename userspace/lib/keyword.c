// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/keyword.h"

void keyword_offer(struct keyword_search *search, const char *word, const void *entry)
{
	if (!abbreviates(search->typed, word))
		return;
	if (!search->matches++)
		search->first = entry;
	if (!search->exact && !strcmp(search->typed, word))
		search->exact = entry;
}

static const struct cli_option *find_option(const struct cli_option *options, const char *word)
{
	char *name = must_alloc(strndup(word, strcspn(word, "=")));
	struct keyword_search search = { name + (name[1] == '-' ? 2 : 1) };

	for (; options->word; options++)
		if (options->implied || !strchr(word, '='))
			keyword_offer(&search, options->word, options);
	free(name);
	return search.first;
}

bool options_parse(const struct cli_option *options, char *const **words,
		   const struct cli_option **incomplete)
{
	const struct cli_option *option = NULL;

	while (**words && ***words == '-' && !(option && option->is_last)) {
		option = find_option(options, **words);
		if (!option || (option->value && !option->implied && !(*words)[1])) {
			*incomplete = option;
			return false;
		}
		if (option->value && option->implied)
			*option->value = strchr(**words, '=') ? strchr(**words, '=') + 1 :
								option->implied;
		else if (option->value)
			*option->value = *++*words;
		else
			*option->flag = true;
		++*words;
	}
	return true;
}
