// SPDX-License-Identifier: GPL-2.0
#include "isis/decode/field.h"

static const struct field_format *find_format(const struct field_format *formats, u8 type)
{
	for (; formats->name; formats++)
		if (formats->type == type)
			return formats;
	return NULL;
}

static void print_malformed(const struct field_format *format, struct isis_cursor bytes,
			    unsigned int indent)
{
	out_line(indent);
	out_flag("malformed", "malformed", true);
	if (!format || !format->secret)
		out_hex("value", "", bytes);
}

static void print_field(const struct field_format *format, struct field *field)
{
	struct isis_cursor value = field->value;

	out_object_begin(NULL);
	out_line(field->indent - 1);
	out_uint("type", format ? NULL : "type", field->type);
	out_uint("length", NULL, value.left);
	if (format) {
		field->name = format->name;
		out_string("name", "", format->name);
		if (!format->print(field) || field->value.left)
			print_malformed(format, value, field->indent);
	} else {
		out_hex("value", "value", value);
	}
	out_object_end();
}

void fields_print(const char *key, const struct field_format *formats, struct isis_cursor tlvs,
		  unsigned int indent)
{
	struct isis_cursor rest = tlvs;
	struct isis_tlv tlv;

	out_array_begin(key, NULL);
	while (isis_tlv_next(&rest, &tlv)) {
		struct field field = { .type = tlv.type, .value = tlv.value, .indent = indent + 1 };

		isis_cursor_take(&tlvs, tlvs.left - rest.left, &field.whole);
		print_field(find_format(formats, tlv.type), &field);
	}
	if (isis_cursor_u8(&rest, &tlv.type)) {
		out_object_begin(NULL);
		print_malformed(find_format(formats, tlv.type), tlvs, indent);
		out_object_end();
	}
	out_array_end();
}

/* The key is left out if there are none. */
void subtlvs_print(const struct field_format *formats, struct isis_cursor subtlvs,
		   unsigned int indent)
{
	if (subtlvs.left)
		fields_print("sub-tlvs", formats, subtlvs, indent);
}

/* All that is left. */
bool field_subtlvs(struct field *field, const struct field_format *formats)
{
	subtlvs_print(formats, field->value, field->indent);
	return field_done(field);
}

bool field_mt_id(struct field *field)
{
	u16 mt_id;

	if (!isis_cursor_u16(&field->value, &mt_id))
		return false;
	out_uint("mt-id", "topology", mt_id & ISIS_MT_ID_MASK);
	return true;
}

bool field_address(struct field *field, const char *key, const char *label, size_t len)
{
	struct isis_cursor address;

	if (!isis_cursor_take(&field->value, len, &address))
		return false;
	out_address(key, label, address);
	return true;
}

bool field_uint(struct field *field, const char *key, const char *label, size_t len)
{
	u64 number;

	if (!isis_cursor_uint(&field->value, len, &number))
		return false;
	out_uint(key, label, number);
	return true;
}

bool field_id(struct field *field, const char *key, const char *label, size_t len)
{
	u64 id;

	if (!isis_cursor_id(&field->value, len, &id))
		return false;
	out_id(key, label, id, len);
	return true;
}

/* As many numbers as are left. */
void field_uints(struct field *field, const char *key, const char *label, size_t len)
{
	out_array_begin(key, label);
	while (field_uint(field, NULL, "", len))
		;
	out_array_end();
}

bool field_ipv4(struct field *field)
{
	return field_address(field, field->name, "", isis_family_bytes(ISIS_IPV4));
}

bool field_ipv6(struct field *field)
{
	return field_address(field, field->name, "", isis_family_bytes(ISIS_IPV6));
}

bool field_u16(struct field *field)
{
	return field_uint(field, field->name, "", 2);
}

bool field_u24(struct field *field)
{
	return field_uint(field, field->name, "", 3);
}

bool field_u32(struct field *field)
{
	return field_uint(field, field->name, "", 4);
}
