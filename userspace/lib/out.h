/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One print path for text and JSON, on standard output.
 *
 * Each value has a JSON @key and a text @label. Text is "label value", or the
 * value alone for the label "", or nothing for the label NULL. Inside an array
 * the key is not used; elsewhere a NULL key keeps the value out of JSON.
 *
 * An outermost object is a record. It is written as soon as it ends, so memory
 * does not grow with the length of a list.
 */
#ifndef ISIS_LIB_OUT_H
#define ISIS_LIB_OUT_H

#include "lib/format.h"
#include "lib/grid.h"

struct out_options {
	bool json;
	bool pretty;
	bool details;
	bool statistics;
	bool brief;
	bool color;
	bool only[ISIS_FAMILIES];	/* -4 and -6 */
	const char *netns;		/* for the commands that are printed as advice */
};

extern struct out_options out_options;

bool out_shows_defaults(void);

/* What text keeps for -details, JSON always has. */
static inline bool out_in_full(void)
{
	return out_options.json || out_options.details;
}

/* @address_len is 4 or 16; or 0 for what belongs to no family. */
static inline bool out_wants_family(size_t address_len)
{
	enum isis_family family = address_len == 4 ? ISIS_IPV4 : ISIS_IPV6;

	return !address_len || out_options.only[family] || !out_options.only[!family];
}

/* A table of these ends with a NULL word. */
struct name {
	u32 value;
	const char *word;
};

extern const struct name levels_names[];

const char *name_of(const struct name *names, u64 value);

/* Records between these two make a JSON array. One that failed before it began prints nothing. */
void out_list_begin(void);
void out_list_end(bool failed);
/* Between those two: with -brief, the list is a table. */
void out_list_columns(const struct column *columns);
/* Until called with NULL, each record begins with this VRF. */
void out_set_vrf(const char *vrf);
bool out_has_vrf(void);

void out_object_begin(const char *key);
void out_object_end(void);
/* Begins a record of a monitor, with the time and the name of the event. */
void out_event_begin(const char *event);
void out_array_begin(const char *key, const char *label);
void out_array_end(void);

/* Text only. Neither a new line nor an array's label appears until a word follows it. */
void out_line(unsigned int indent);
void out_column(unsigned int column);
void out_word(const char *word);

/* Until called with NULL, each word of text goes to @take instead: unescaped, and perhaps empty. */
void out_divert(void (*take)(const char *word, void *arg), void *arg);

void out_string(const char *key, const char *label, const char *value);
void out_untrusted(const char *key, const char *label, struct isis_cursor bytes);
void out_hex(const char *key, const char *label, struct isis_cursor bytes);
void out_address(const char *key, const char *label, struct isis_cursor address);
void out_id(const char *key, const char *label, u64 id, size_t len);
void out_name(const char *key, const char *label, const struct name *names, u64 value);
void out_bits(const char *key, const char *label, const struct name *names, u64 bits);

void out_uint(const char *key, const char *label, u64 value);
void out_uint_hex(const char *key, const char *label, u64 value, int digits);
void out_real(const char *key, const char *label, double value, const char *text);
void out_time(const char *key, const char *label, u64 us, u64 json_unit);
void out_age(const char *key, const char *label, u64 ms);
void out_rate(const char *key, const char *label, double bytes_per_second);

/* In text, "label on" or "label off"; for a flag, the label if it is set. */
void out_bool(const char *key, const char *label, bool value);
void out_flag(const char *key, const char *label, bool value);

#endif
