// SPDX-License-Identifier: GPL-2.0
#include <assert.h>
#include <json.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "lib/color.h"
#include "lib/out.h"
#include "lib/util.h"

#define MAX_DEPTH	16
#define INDENT_WIDTH	4

struct out_options out_options;

static struct {
	struct json_object *open[MAX_DEPTH];
	const char *keys[MAX_DEPTH];
	bool is_array[MAX_DEPTH];
	unsigned int depth;
	unsigned int lists;		/* an inner one is part of the outer */
	size_t records;
	struct grid grid;
	const char *vrf;

	unsigned int column;
	unsigned int next_column;	/* where the next word starts, at the least */
	unsigned int indent_columns;	/* that the VRF has taken of the first line */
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

static void put_word(const char *word, const char *color)
{
	if (!word || !*word || out.grid.columns)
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
	color_print(color, word);
	out.column += strlen(word);
	out.next_column = 0;
}

void out_word(const char *word)
{
	if (out_options.json)
		return;
	put_word(out.array_label, NULL);
	out.array_label = NULL;
	put_word(word, NULL);
}

void out_line(unsigned int indent)
{
	out.break_line = true;
	out.indent_columns = 0;
	out.next_column = indent * INDENT_WIDTH;
}

void out_column(unsigned int column)
{
	out.next_column = column + out.indent_columns;
}

static void put_cell(const char *key, const char *value)
{
	unsigned int depth = out.depth;

	if (out.is_array[depth - 1])
		key = out.keys[--depth];
	if (key)
		grid_put(&out.grid, depth > 1 ? out.keys[1] : NULL, key, value);
}

static void put_text(const char *key, const char *label, const char *value)
{
	if (out.grid.columns)
		put_cell(key, value ?: label ?: key);
	if (!label)
		return;
	out_word(label);
	put_word(value, color_of(key, value));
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
	if (out.lists)
		putchar(out.records++ ? ',' : '[');
	fputs(must_alloc((void *)json_object_to_json_string_ext(record, flags)), stdout);
	if (!out.lists)
		putchar('\n');
	json_object_put(record);
}

void out_list_begin(void)
{
	if (!out.lists++)
		out.records = 0;
}

void out_list_columns(const struct column *columns)
{
	if (out_options.brief && !out_options.json)
		out.grid.columns = columns;
}

void out_set_vrf(const char *vrf)
{
	out.vrf = vrf;
}

bool out_has_vrf(void)
{
	return out.vrf;
}

/* A list that failed part-way is left open, so that no reader takes it for the whole. */
void out_list_end(bool failed)
{
	if (--out.lists)
		return;
	grid_print(&out.grid);
	out.grid.columns = NULL;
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
	out.is_array[out.depth] = make == json_object_new_array;
	out.keys[out.depth++] = key;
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
	begin(key, json_object_new_object);
	if (out.depth > 1)
		return;
	out_line(0);
	if (out.grid.columns)
		grid_add_row(&out.grid);
	if (out.vrf)
		out_untrusted("vrf", "vrf", cursor_of_string(out.vrf));
	out.indent_columns = out.column ? out.column + 1 : 0;
}

void out_object_end(void)
{
	end();
}

void out_event_begin(const char *event)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	out_object_begin(NULL);
	out_string("timestamp", "", format_clock(now.tv_sec * USEC_PER_SEC + now.tv_nsec / 1000).s);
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
		put_text(key, label, *value ? value : "\"\"");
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
	if (out_options.json || label || out.grid.columns)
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
		put_text(key, label, text);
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
		put_text(key, label, text);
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
		put_text(key, label, value ? "on" : "off");
}

void out_flag(const char *key, const char *label, bool value)
{
	if (out_options.json)
		out_bool(key, NULL, value);
	else if (value)
		put_text(key, label, NULL);
}
