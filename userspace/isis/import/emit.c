// SPDX-License-Identifier: GPL-2.0
#include <assert.h>
#include <stdlib.h>

#include "isis/import/emit.h"
#include "isis/input/split.h"
#include "lib/out.h"

#define SHOWN_WORD_MAX 64

/* Each byte that format_untrusted() escapes becomes \xNN. Only a backslash may be among them. */
bool emit_can_hold(const char *text)
{
	char *escaped = format_untrusted(cursor_of_string(text));
	const char *at = escaped;

	while ((at = strchr(at, '\\')) && !strncmp(at, "\\x5c", strlen("\\x5c")))
		at++;
	free(escaped);
	return !at;
}

void emit_begin(struct emit *emit, const char *command, const char *vrf)
{
	emit->file = must_alloc(open_memstream(&emit->text, &emit->len));
	fputs(command, emit->file);
	if (*vrf)
		emit_text(emit, "vrf", vrf);
}

void emit_words(struct emit *emit, const char *fmt, ...)
{
	va_list args;

	putc(' ', emit->file);
	va_start(args, fmt);
	vfprintf(emit->file, fmt, args);
	va_end(args);
}

void emit_text(struct emit *emit, const char *keyword, const char *text)
{
	assert(emit_can_hold(text));
	fprintf(emit->file, " %s ", keyword);
	write_word(emit->file, text);
}

void emit_end(struct emit *emit)
{
	must_alloc(fclose(emit->file) ? NULL : emit->text);
	out_object_begin(NULL);
	out_string("command", "", emit->text);
	out_object_end();
	explicit_bzero(emit->text, emit->len);
	free(emit->text);
}

/* Nothing after "password" is repeated, wherever in a line or in a word that stands. */
static char *quote_line(const struct frr_line *line)
{
	char text[FRR_WORDS_MAX * (SHOWN_WORD_MAX + sizeof(" ..."))] = "", *end = text;
	bool cut = false;
	size_t i;

	for (i = 0; !cut && i < line->shown && i < FRR_WORDS_MAX; i++) {
		const char *word = line->words[i], *password = strcasestr(word, "password");
		size_t len = password ? password - word + strlen("password") : strlen(word);

		len = len < SHOWN_WORD_MAX ? len : SHOWN_WORD_MAX;
		cut = password || word[len];
		end += sprintf(end, "%s%.*s", i ? " " : "", (int)len, word);
	}
	if (cut || i < line->count)
		sprintf(end, "%s...", i ? " " : "");
	return format_untrusted(cursor_of_string(text));
}

void emit_note(const struct frr_line *line)
{
	char *text = quote_line(line);
	char *comment = format_text("# not carried over, line %lu: %s: %s", line->number, text,
				    line->note);

	out_object_begin(NULL);
	out_word(comment);
	out_uint("line", NULL, line->number);
	out_string("text", NULL, text);
	out_string("reason", NULL, line->note);
	out_object_end();
	free(comment);
	free(text);
}
