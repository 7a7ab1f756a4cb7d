// SPDX-License-Identifier: GPL-2.0
#include <assert.h>
#include <json.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "lib/out.h"
#include "lib/util.h"

#define MAX_DEPTH	16
#define INDENT_WIDTH	4

struct out_options out_options;

static struct {
	struct json_object *open[MAX_DEPTH];
	unsigned int depth;
	bool in_list;
	size_t records;

	unsigned int column;
	unsigned int next_column;	/* where the next word starts, at the least */
	bool break_line;
	const char *array_label;

	void (*take)(const char *word, void *arg);
	void *take_arg;
	bool was_json;
} out;

const struct name levels_names[] = {
	{ ISIS_LEVELS_1, "1" },
	{ ISIS_LEVELS_2, "2" },
	{ ISIS_LEVELS_1_2, "1-2" },
	{}
};

const char *name_of(const struct name *names, u64 value)
{
	for (; names->word; names++)
		if (names->value == value)
			return names->word;
	return NULL;
}

static void end_line(void)
{
	if (out.column)
		putchar('\n');
	out.column = 0;
	out.break_line = false;
}

void out_divert(void (*take)(const char *word, void *arg), void *arg)
{
	if (take)
		out.was_json = out_options.json;
	out_options.json = !take && out.was_json;
	out.take = take;
	out.take_arg = arg;
}

/* Diverted words become a configuration, which leaves the defaults out. */
bool out_shows_defaults(void)
{
	return out_in_full() && !out.take;
}

static void put_word(const char *word)
{
	if (!word || !*word)
		return;
	if (out.take) {
		out.take(word, out.take_arg);
		return;
	}
	if (out.break_line)
		end_line();
	if (out.column && out.next_column <= out.column)
		out.next_column = out.column + 1;
	for (; out.column < out.next_column; out.column++)
		putchar(' ');
	fputs(word, stdout);
	out.column += strlen(word);
	out.next_column = 0;
}

void out_word(const char *word)
{
	if (out_options.json)
		return;
	put_word(out.array_label);
	out.array_label = NULL;
	put_word(word);
}

void out_line(unsigned int indent)
{
	out.break_line = true;
	out.next_column = indent * INDENT_WIDTH;
}

void out_column(unsigned int column)
{
	out.next_column = column;
}

static void put_text(const char *label, const char *value)
{
	if (!label)
		return;
	out_word(label);
	out_word(value);
}

/* Keys are string constants, which json-c need not copy. */
static void put_json(const char *key, struct json_object *value)
{
	struct json_object *parent = out.open[out.depth - 1];

	must_alloc(value);
	if (json_object_is_type(parent, json_type_array))
		json_object_array_add(parent, value);
	else if (key)
		json_object_object_add_ex(parent, key, value, JSON_C_OBJECT_KEY_IS_CONSTANT);
	else
		json_object_put(value);
}

static void write_record(struct json_object *record)
{
	int flags = JSON_C_TO_STRING_NOSLASHESCAPE;

	if (out_options.pretty)
		flags |= JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED;
	if (out.in_list)
		putchar(out.records++ ? ',' : '[');
	fputs(must_alloc((void *)json_object_to_json_string_ext(record, flags)), stdout);
	if (!out.in_list)
		putchar('\n');
	json_object_put(record);
}

void out_list_begin(void)
{
	out.in_list = true;
	out.records = 0;
}

/* A list that failed part-way is left open, so that no reader takes it for the whole. */
void out_list_end(bool failed)
{
	out.in_list = false;
	if (out_options.json && !failed)
		puts(out.records ? "]" : "[]");
	else if (out.records)
		putchar('\n');
}

static void begin(const char *key, struct json_object *(*make)(void))
{
	assert(out.depth < MAX_DEPTH);
	if (out_options.json) {
		out.open[out.depth] = must_alloc(make());
		if (out.depth)
			put_json(key, json_object_get(out.open[out.depth]));
	}
	out.depth++;
}

static void end(void)
{
	struct json_object *closed = out.open[--out.depth];

	if (!out_options.json) {
		if (!out.depth)
			end_line();
	} else if (out.depth) {
		json_object_put(closed);
	} else {
		write_record(closed);
	}
}

void out_object_begin(const char *key)
{
	if (!out.depth)
		out_line(0);
	begin(key, json_object_new_object);
}

void out_object_end(void)
{
	end();
}

void out_event_begin(const char *event)
{
	char seconds[sizeof("2000-01-01T00:00:00")];
	struct timespec now;
	struct text stamp;
	struct tm utc;

	clock_gettime(CLOCK_REALTIME, &now);
	strftime(seconds, sizeof(seconds), "%FT%T", gmtime_r(&now.tv_sec, &utc));
	snprintf(stamp.s, sizeof(stamp.s), "%s.%06ldZ", seconds, now.tv_nsec / 1000);

	out_object_begin(NULL);
	out_string("timestamp", "", stamp.s);
	out_string("event", "", event);
}

void out_array_begin(const char *key, const char *label)
{
	begin(key, json_object_new_array);
	out.array_label = label;
}

void out_array_end(void)
{
	out.array_label = NULL;
	end();
}

/* A NULL @value is left out. */
void out_string(const char *key, const char *label, const char *value)
{
	if (!value)
		return;
	if (out_options.json) {
		put_json(key, json_object_new_string(value));
	} else if (out.take && label) {
		out_word(label);
		out.take(value, out.take_arg);
	} else {
		put_text(label, *value ? value : "\"\"");
	}
}

static void out_and_free(const char *key, const char *label, char *value)
{
	out_string(key, label, value);
	free(value);
}

void out_untrusted(const char *key, const char *label, struct isis_cursor bytes)
{
	if (out.take)
		out_and_free(key, label, must_alloc(strndup((const char *)bytes.pos, bytes.left)));
	else
		out_and_free(key, label, format_untrusted(bytes));
}

void out_hex(const char *key, const char *label, struct isis_cursor bytes)
{
	out_and_free(key, label, format_hex(bytes));
}

/* An empty @address is left out. */
void out_address(const char *key, const char *label, struct isis_cursor address)
{
	if (address.left)
		out_string(key, label, format_address(address).s);
}

void out_id(const char *key, const char *label, u64 id, size_t len)
{
	if (out_options.json || label)
		out_string(key, label, format_id(id, len).s);
}

/* A value without a name is printed as its number. */
void out_name(const char *key, const char *label, const struct name *names, u64 value)
{
	const char *word = name_of(names, value);
	struct text number;

	if (!word) {
		snprintf(number.s, sizeof(number.s), "%llu", value);
		word = number.s;
	}
	out_string(key, label, word);
}

void out_bits(const char *key, const char *label, const struct name *names, u64 bits)
{
	out_array_begin(key, label);
	for (; names->word; names++)
		if (bits & names->value)
			out_string(NULL, label ? "" : NULL, names->word);
	out_array_end();
}

static void out_number(const char *key, const char *label, u64 value, const char *text)
{
	if (out_options.json)
		put_json(key, json_object_new_uint64(value));
	else
		put_text(label, text);
}

void out_uint(const char *key, const char *label, u64 value)
{
	char text[sizeof("18446744073709551615")] = "";

	if (!out_options.json)
		snprintf(text, sizeof(text), "%llu", value);
	out_number(key, label, value, text);
}

void out_uint_hex(const char *key, const char *label, u64 value, int digits)
{
	struct text text;

	snprintf(text.s, sizeof(text.s), "0x%0*llx", digits, value);
	out_number(key, label, value, text.s);
}

/* For a number whose text, with its unit, the caller has made. */
void out_real(const char *key, const char *label, double value, const char *text)
{
	struct text digits;

	if (!out_options.json) {
		put_text(label, text);
		return;
	}
	/* Left to itself, json-c writes 0.1 with seventeen digits and 3 as 3.0. */
	snprintf(digits.s, sizeof(digits.s), "%.15g", value);
	put_json(key, json_object_new_double_s(value, digits.s));
}

/* JSON counts in @json_unit microseconds. */
void out_time(const char *key, const char *label, u64 us, u64 json_unit)
{
	out_real(key, label, (double)us / (double)json_unit, format_time(us).s);
}

/* JSON counts in seconds. */
void out_age(const char *key, const char *label, u64 ms)
{
	out_real(key, label, (double)ms / 1000, format_age(ms).s);
}

void out_rate(const char *key, const char *label, double bytes_per_second)
{
	out_real(key, label, bytes_per_second, format_rate(bytes_per_second).s);
}

void out_bool(const char *key, const char *label, bool value)
{
	if (out_options.json)
		put_json(key, json_object_new_boolean(value));
	else
		put_text(label, value ? "on" : "off");
}

void out_flag(const char *key, const char *label, bool value)
{
	if (out_options.json)
		out_bool(key, NULL, value);
	else if (value)
		put_text(label, NULL);
}
