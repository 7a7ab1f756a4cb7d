/* SPDX-License-Identifier: GPL-2.0 */
/* Values as text. */
#ifndef ISIS_LIB_FORMAT_H
#define ISIS_LIB_FORMAT_H

#include <stdarg.h>

#include "lib/util.h"
#include "wire/id.h"
#include "wire/prefix.h"

/* Returned by value: format_id(...).s lasts to the end of the expression. */
struct text {
	char s[64];
};

/* The length of a system ID as text; the longer IDs go on from there. */
#define SYSTEM_ID_TEXT_LEN 14

struct text format_id(u64 id, size_t len);
struct text format_area(struct isis_cursor area);
struct text format_snpa(struct isis_cursor snpa);
struct text format_address(struct isis_cursor address);
struct text format_prefix(const struct isis_prefix *prefix);
struct text format_time(u64 us);
struct text format_age(u64 ms);
struct text format_clock(u64 us);
struct text format_exact_rate(u64 bits_per_second);
struct text format_rate(double bytes_per_second);

/* The caller frees these. */
__printf(1, 2) char *format_text(const char *fmt, ...);
char *format_hex(struct isis_cursor bytes);
char *format_untrusted(struct isis_cursor bytes);
__printf(1, 0) char *format_message(const char *fmt, va_list args);

#endif
