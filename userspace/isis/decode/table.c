// SPDX-License-Identifier: GPL-2.0
#include "isis/decode/table.h"

static const struct tlv_format *find_format(const struct tlv_format *formats, u8 type)
{
	for (; formats->name; formats++)
		if (formats->type == type)
			return formats;
	return NULL;
}

static void print_malformed(const struct tlv_format *format, struct isis_cursor bytes,
			    unsigned int indent)
{
	out_line(indent);
	out_flag("malformed", "malformed", true);
	if (!format || !format->secret)
		out_hex("value", "", bytes);
}

static void print_tlv(const struct tlv_format *format, struct tlv *tlv)
{
	struct isis_cursor value = tlv->value;

	out_object_begin(NULL);
	out_line(tlv->indent - 1);
	out_uint("type", format ? NULL : "type", tlv->type);
	out_uint("length", NULL, value.left);
	if (format) {
		tlv->name = format->name;
		out_string("name", "", format->name);
		if (!fields_print(&tlv->value, format->fields, tlv->name, FIELD_INVALID_STOPS) ||
		    (format->print && !format->print(tlv)) || tlv->value.left)
			print_malformed(format, value, tlv->indent);
	} else {
		out_hex("value", "value", value);
	}
	out_object_end();
}

void tlv_list_print(const char *key, const struct tlv_format *formats, struct isis_cursor tlvs,
		    unsigned int indent)
{
	struct isis_cursor rest = tlvs;
	struct isis_tlv next;

	out_array_begin(key, NULL);
	while (isis_tlv_next(&rest, &next)) {
		struct tlv tlv = { .type = next.type, .value = next.value, .indent = indent + 1 };

		isis_cursor_take(&tlvs, tlvs.left - rest.left, &tlv.whole);
		print_tlv(find_format(formats, next.type), &tlv);
	}
	if (isis_cursor_u8(&rest, &next.type)) {
		out_object_begin(NULL);
		print_malformed(find_format(formats, next.type), tlvs, indent);
		out_object_end();
	}
	out_array_end();
}

/* The key is left out if there are none. */
void subtlvs_print(const struct tlv_format *formats, struct isis_cursor subtlvs,
		   unsigned int indent)
{
	if (subtlvs.left)
		tlv_list_print("sub-tlvs", formats, subtlvs, indent);
}

/* All that is left. */
bool tlv_subtlvs(struct tlv *tlv, const struct tlv_format *formats)
{
	subtlvs_print(formats, tlv->value, tlv->indent);
	return tlv_done(tlv);
}

bool tlv_mt_id(struct tlv *tlv)
{
	u16 mt_id;

	if (!isis_cursor_u16(&tlv->value, &mt_id))
		return false;
	out_uint("mt-id", "topology", mt_id & ISIS_MT_ID_MASK);
	return true;
}
