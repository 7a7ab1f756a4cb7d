// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "isis/input/lines.h"
#include "isis/parse/error.h"
#include "lib/util.h"

/* Far more than any command needs. */
#define LINE_LEN_MAX (4 << 20)

/* False with errno set. */
static bool copy_as_utf8(FILE *from, FILE *to, iconv_t converter)
{
	char in[BUFSIZ], out[2 * BUFSIZ];
	size_t have = 0, got;

	while ((got = fread(in + have, 1, sizeof(in) - have, from))) {
		char *next = in, *end = out;
		size_t room = sizeof(out);

		have += got;
		/* EINVAL: the rest of the last character is still to be read. */
		if (iconv(converter, &next, &have, &end, &room) == (size_t)-1 && errno != EINVAL)
			return false;
		memmove(in, next, have);
		fwrite(out, 1, end - out, to);
	}
	if (have)
		errno = EILSEQ;
	return !have && !ferror(from) && !ferror(to) && !fseek(to, 0, SEEK_SET);
}

/* All of it is converted first, so that no line of a broken file is run. Closes @file. */
static FILE *convert_utf16(FILE *file)
{
	iconv_t converter = iconv_open("UTF-8", "UTF-16");
	bool usable = (intptr_t)converter != -1;
	FILE *copy = usable ? fdopen(memfd_create("text", MFD_CLOEXEC), "w+") : NULL;
	int err = copy && copy_as_utf8(file, copy, converter) ? 0 : errno;

	if (usable)
		iconv_close(converter);
	if (copy && err)
		fclose(copy);
	fclose(file);
	errno = err;
	return err ? NULL : copy;
}

bool lines_open(struct lines *lines, const char *name)
{
	int first;

	*lines = (struct lines){ strcmp(name, "-") != 0 ? fopen(name, "re") : stdin, name };
	first = lines->file ? ungetc(getc(lines->file), lines->file) : EOF;
	/* The byte-order mark of UTF-16; UTF-8 has neither byte. */
	if (first == 0xfe || first == 0xff)
		lines->file = convert_utf16(lines->file);
	if (!lines->file)
		error_report(ERROR_FILE, "cannot open \"%s\": %s", name,
			     errno == EILSEQ ? "it is neither UTF-8 nor UTF-16" : strerror(errno));
	return lines->file;
}

/* A line ends at once with its CR, as the next byte of a pipe may be long in coming. */
bool lines_next(struct lines *lines)
{
	int c = getc(lines->file);
	size_t len = 0;
	FILE *line;

	if (c == '\n' && lines->after_cr)
		c = getc(lines->file);
	if (c == EOF)
		return false;

	error_locate(lines->name, ++lines->number);
	free(lines->line);
	line = must_alloc(open_memstream(&lines->line, &lines->len));
	for (; c != EOF && c != '\n' && c != '\r' && len++ < LINE_LEN_MAX; c = getc(lines->file))
		putc(c, line);
	lines->too_long = len > LINE_LEN_MAX;
	lines->after_cr = c == '\r';
	must_alloc(fclose(line) ? NULL : lines->line);
	if (lines->too_long)
		error_print("the line is longer than %d MiB", LINE_LEN_MAX >> 20);
	return !lines->too_long && !ferror(lines->file);
}

bool lines_close(struct lines *lines)
{
	bool whole = !ferror(lines->file);

	error_locate(NULL, 0);
	if (!whole)
		error_report(ERROR_FILE, "cannot read \"%s\": %s", lines->name, strerror(errno));
	free(lines->line);
	fclose(lines->file);
	return whole && !lines->too_long;
}
