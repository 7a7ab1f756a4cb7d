// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "lib/format.h"
#include "lib/scan.h"
#include "lib/util.h"

static __printf(2, 3) void append(struct text *text, const char *fmt, ...)
{
	size_t len = strlen(text->s);
	va_list args;

	va_start(args, fmt);
	vsnprintf(text->s + len, sizeof(text->s) - len, fmt, args);
	va_end(args);
}

/* @len is ISIS_SYSTEM_ID_LEN, ISIS_NODE_ID_LEN or ISIS_LSP_ID_LEN. */
struct text format_id(u64 id, size_t len)
{
	struct text text = {};

	append(&text, "%04x.%04x.%04x", (u16)(id >> 48), (u16)(id >> 32), (u16)(id >> 16));
	if (len >= ISIS_NODE_ID_LEN)
		append(&text, ".%02x", isis_id_pseudonode(id));
	if (len >= ISIS_LSP_ID_LEN)
		append(&text, "-%02x", isis_id_fragment(id));
	return text;
}

/* The AFI, and then groups of two bytes. */
struct text format_area(struct isis_cursor area)
{
	struct text text = {};
	unsigned int i;
	u8 byte;

	for (i = 0; isis_cursor_u8(&area, &byte); i++)
		append(&text, "%s%02x", i % 2 ? "." : "", byte);
	return text;
}

struct text format_snpa(struct isis_cursor snpa)
{
	struct text text = {};
	u8 byte;

	while (isis_cursor_u8(&snpa, &byte))
		append(&text, "%s%02x", text.s[0] ? ":" : "", byte);
	return text;
}

/* Empty unless @address has 4 or 16 bytes. */
struct text format_address(struct isis_cursor address)
{
	struct text text = {};

	if (address.left == sizeof(struct in_addr))
		inet_ntop(AF_INET, address.pos, text.s, sizeof(text.s));
	else if (address.left == sizeof(struct in6_addr))
		inet_ntop(AF_INET6, address.pos, text.s, sizeof(text.s));
	return text;
}

struct text format_prefix(const struct isis_prefix *prefix)
{
	struct text text;

	text = format_address(isis_cursor_of(prefix->addr, isis_family_bytes(prefix->family)));
	append(&text, "/%u", prefix->len);
	return text;
}

/* Exact, in a form that scan_time() reads. */
struct text format_time(u64 us)
{
	struct text text = {};

	if (us % USEC_PER_MSEC)
		append(&text, "%lluus", us);
	else if (us % USEC_PER_SEC)
		append(&text, "%llums", us / USEC_PER_MSEC);
	else
		append(&text, "%llus", us / USEC_PER_SEC);
	return text;
}

/* Rounded down to the two units that matter. */
struct text format_age(u64 ms)
{
	u64 s = ms / 1000, min = s / 60, h = min / 60;
	struct text text = {};

	if (h >= 24)
		append(&text, "%llud%02lluh", h / 24, h % 24);
	else if (h)
		append(&text, "%lluh%02llum", h, min % 60);
	else if (min)
		append(&text, "%llum%02llus", min, s % 60);
	else
		append(&text, "%llu.%llus", s, ms % 1000 / 100);
	return text;
}

/* A time of day in UTC, as in RFC 3339, from microseconds since 1970. */
struct text format_clock(u64 us)
{
	time_t seconds = (time_t)(us / USEC_PER_SEC);
	struct text text = {};
	struct tm utc = {};

	gmtime_r(&seconds, &utc);
	strftime(text.s, sizeof(text.s), "%FT%T", &utc);
	append(&text, ".%06lluZ", us % USEC_PER_SEC);
	return text;
}

static const char *const units[] = { "bit", "kbit", "mbit", "gbit", "tbit" };

/* In a form that scan_rate() reads, with at most three decimals. */
struct text format_exact_rate(u64 bits_per_second)
{
	u64 whole = bits_per_second, fraction = 0;
	struct text text = {};
	size_t unit;

	for (unit = 0; whole >= 1000 && !fraction && unit + 1 < ARRAY_SIZE(units); unit++) {
		fraction = whole % 1000;
		whole /= 1000;
	}
	append(&text, "%llu%s", whole, fraction ? "." : "");
	for (; fraction; fraction = fraction % 100 * 10)
		append(&text, "%llu", fraction / 100);
	append(&text, "%s", units[unit]);
	return text;
}

/* In bits, as tc writes a rate. */
struct text format_rate(double bytes_per_second)
{
	double rate = 8 * bytes_per_second;
	struct text text = {};
	size_t unit;

	/* A float holds six digits, so 100gbit arrives as a little less. */
	for (unit = 0; rate >= 999.9995 && unit + 1 < ARRAY_SIZE(units); unit++)
		rate /= 1000;
	append(&text, "%.6g%s", rate, units[unit]);
	return text;
}

static char *put_hex(char *to, u8 byte)
{
	static const char digits[] = "0123456789abcdef";

	*to++ = digits[byte >> 4];
	*to++ = digits[byte & 0xf];
	return to;
}

char *format_hex(struct isis_cursor bytes)
{
	char *text = must_alloc(calloc(bytes.left + 1, 2)), *to = text;
	u8 byte;

	while (isis_cursor_u8(&bytes, &byte))
		to = put_hex(to, byte);
	return text;
}

/* Not iswprint(): the answer must not depend on the locale, and that one passes bidi controls. */
static bool is_printable(u32 code)
{
	static const u32 hidden[][2] = {
		{ 0, 0x1f }, { 0x7f, 0x9f },		/* controls */
		{ '\\', '\\' },				/* so that an escape is never ambiguous */
		{ 0xad, 0xad }, { 0x61c, 0x61c },	/* invisible, or reordering the line */
		{ 0x200b, 0x200f }, { 0x2028, 0x202e }, { 0x2060, 0x206f }, { 0xfeff, 0xfeff },
		{ 0xe0000, 0xe007f },
		{ 0xd800, 0xdfff }, { 0xfffe, 0xffff }, { 0x110000, ~0U },	/* no characters */
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(hidden); i++)
		if (code >= hidden[i][0] && code <= hidden[i][1])
			return false;
	return true;
}

/* Any bytes as printable UTF-8, with \xNN for those that are not. */
char *format_untrusted(struct isis_cursor bytes)
{
	char *text = must_alloc(calloc(bytes.left + 1, strlen("\\xNN"))), *to = text;

	while (bytes.left) {
		struct isis_cursor rest = bytes;
		u32 code;
		u8 byte;

		if (scan_utf8(&rest, &code) && is_printable(code)) {
			size_t len = bytes.left - rest.left;

			isis_cursor_bytes(&bytes, to, len);
			to += len;
		} else if (isis_cursor_u8(&bytes, &byte)) {
			to = put_hex(stpcpy(to, "\\x"), byte);
		}
	}
	return text;
}

/* A message repeats words from a file or a command line, which may hold anything. */
char *format_message(const char *fmt, va_list args)
{
	char message[1024];

	vsnprintf(message, sizeof(message), fmt, args);
	return format_untrusted(cursor_of_string(message));
}

char *format_text(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	if (vasprintf(&text, fmt, args) < 0)
		text = NULL;
	va_end(args);
	return must_alloc(text);
}
