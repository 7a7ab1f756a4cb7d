// SPDX-License-Identifier: GPL-2.0
#include "lib/field.h"
#include "wire/te.h"

#define for_each_field(field, fields) \
	for ((field) = (fields); (field)->print || (field)->len; (field)++)

static bool read_uint(struct isis_cursor value, u64 *number)
{
	return value.left && value.left <= sizeof(*number) &&
	       isis_cursor_uint(&value, value.left, number);
}

bool field_uint(const char *key, const char *label, struct isis_cursor value)
{
	u64 number;

	if (!read_uint(value, &number))
		return false;
	out_uint(key, label, number);
	return true;
}

bool field_bits(const char *key, const char *label, struct isis_cursor value)
{
	u64 bits;

	if (!read_uint(value, &bits))
		return false;
	out_uint_hex(key, label, bits, 2 * (int)value.left);
	return true;
}

bool field_hex(const char *key, const char *label, struct isis_cursor value)
{
	out_hex(key, label, value);
	return true;
}

bool field_address(const char *key, const char *label, struct isis_cursor value)
{
	if (!*format_address(value).s)
		return false;
	out_address(key, label, value);
	return true;
}

bool field_id(const char *key, const char *label, struct isis_cursor value)
{
	size_t len = value.left;
	u64 id;

	if (len < ISIS_SYSTEM_ID_LEN || len > ISIS_LSP_ID_LEN || !isis_cursor_id(&value, len, &id))
		return false;
	out_id(key, label, id, len);
	return true;
}

bool field_text(const char *key, const char *label, struct isis_cursor value)
{
	out_untrusted(key, label, value);
	return true;
}

bool field_rate(const char *key, const char *label, struct isis_cursor value)
{
	u32 single;

	if (!isis_cursor_bandwidth(&value, &single) || value.left)
		return false;
	out_rate(key, label, as_float(single));
	return true;
}

static bool print_time(const char *key, const char *label, struct isis_cursor value, u64 unit)
{
	u64 time;

	if (!read_uint(value, &time))
		return false;
	out_time(key, label, time * unit, unit);
	return true;
}

bool field_us(const char *key, const char *label, struct isis_cursor value)
{
	return print_time(key, label, value, 1);
}

bool field_ms(const char *key, const char *label, struct isis_cursor value)
{
	return print_time(key, label, value, USEC_PER_MSEC);
}

bool field_next(struct isis_cursor *from, field_printer *print, const char *key, const char *label,
		size_t len)
{
	struct isis_cursor value;

	return isis_cursor_take(from, len, &value) && print(key, label, value);
}

/* Whether the fields are all there, whatever their values. */
bool fields_skip(struct isis_cursor *from, const struct field *fields)
{
	const struct field *field;

	for_each_field(field, fields) {
		if (field->repeats && from->left % field->len)
			return false;
		if (!isis_cursor_skip(from,
				      field->repeats || !field->len ? from->left : field->len))
			return false;
	}
	return true;
}

static bool print_one(struct isis_cursor *from, const struct field *field, const char *key,
		      const char *label, enum field_invalid invalid)
{
	struct isis_cursor value;

	if (!isis_cursor_take(from, field->len ?: from->left, &value))
		return false;
	return !field->print || field->print(key, label, value) ||
	       (invalid == FIELD_INVALID_AS_HEX && field_hex("hex", "hex", value));
}

static bool print_repeated(struct isis_cursor *from, const struct field *field, const char *key,
			   enum field_invalid invalid)
{
	bool ok = true;

	out_array_begin(key, field->label);
	while (ok && from->left >= field->len)
		ok = print_one(from, field, NULL, "", invalid);
	out_array_end();
	return ok;
}

/* Returns false at the first field that is cut short. */
bool fields_print(struct isis_cursor *from, const struct field *fields, const char *main_key,
		  enum field_invalid invalid)
{
	const struct field *field;

	for_each_field(field, fields) {
		const char *key = field->key ?: main_key;

		if (field->repeats ? !print_repeated(from, field, key, invalid) :
				     !print_one(from, field, key, field->label, invalid))
			return false;
	}
	return true;
}
