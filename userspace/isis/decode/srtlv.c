// SPDX-License-Identifier: GPL-2.0
#include "isis/decode/srtlv.h"
#include "isis/decode/subtlv.h"
#include "isis/output/print.h"
#include "wire/proxy.h"
#include "wire/reach.h"
#include "wire/sr.h"
#include "wire/te.h"

#define BINDING_F	0x80	/* RFC 8667 2.4.1 */
#define LOCATOR_D	0x80	/* RFC 9352 7.1 */

static bool print_flags(struct field *field, const struct name *names, size_t len)
{
	u64 flags;

	if (!isis_cursor_uint(&field->value, len, &flags))
		return false;
	out_bits("flags", "", names, flags);
	return true;
}

static bool print_prefix(struct field *field, bool ipv6)
{
	struct isis_prefix prefix;
	u8 len;

	if (!isis_cursor_u8(&field->value, &len) ||
	    !isis_cursor_prefix(&field->value, ipv6 ? ISIS_IPV6 : ISIS_IPV4, len, &prefix))
		return false;
	out_string("prefix", "", format_prefix(&prefix).s);
	return true;
}

static bool print_label(struct field *field)
{
	u32 label;

	if (!isis_cursor_u24(&field->value, &label))
		return false;
	out_uint("label", "label", label & ISIS_LABEL_MAX);
	return true;
}

static bool print_index(struct field *field)
{
	return field_uint(field, "index", "index", 4);
}

/* RFC 8667 2.3: a SID that ends its TLV is known by its length. */
static bool print_sid(struct field *field)
{
	return print_index(field) || print_label(field);
}

static bool print_lan_neighbor(struct field *field)
{
	return field_id(field, "neighbor-sysid", "neighbor", ISIS_SYSTEM_ID_LEN);
}

/* RFC 8667 2.1 */
bool srtlv_print_prefix_sid(struct field *field)
{
	static const struct name flags[] = {
		{ ISIS_PREFIX_SID_R, "readvertised" },
		{ ISIS_PREFIX_SID_N, "node" },
		{ ISIS_PREFIX_SID_P, "no-php" },
		{ ISIS_PREFIX_SID_E, "explicit-null" },
		{ ISIS_PREFIX_SID_V, "value" },
		{ ISIS_PREFIX_SID_L, "local" },
		{}
	};

	return print_flags(field, flags, 1) && field_uint(field, "algorithm", "algorithm", 1) &&
	       print_sid(field);
}

/* RFC 8667 2.2 */
bool srtlv_print_adj_sid(struct field *field)
{
	static const struct name flags[] = {
		{ ISIS_ADJ_SID_F, "ipv6" },
		{ 0x40, "backup" },
		{ ISIS_ADJ_SID_V, "value" },
		{ ISIS_ADJ_SID_L, "local" },
		{ 0x08, "set" },
		{ 0x04, "persistent" },
		{}
	};

	return print_flags(field, flags, 1) && field_uint(field, "weight", "weight", 1) &&
	       (field->type == ISIS_LINK_SUB_ADJ_SID || print_lan_neighbor(field)) &&
	       print_sid(field);
}

/* RFC 8667 2.4 and 2.5 */
bool srtlv_print_binding(struct field *field)
{
	static const struct name names[] = {
		{ BINDING_F, "ipv6" },
		{ 0x40, "mirror" },
		{ 0x20, "domain" },
		{ 0x10, "down" },
		{ 0x08, "attached" },
		{}
	};
	static const struct field_format subtlvs[] = {
		{ ISIS_BINDING_SUB_SID_LABEL, "sid-label", print_sid },
		{ ISIS_BINDING_SUB_PREFIX_SID, "prefix-sid", srtlv_print_prefix_sid },
		{}
	};
	u16 range;
	u8 flags;

	if ((field->type == ISIS_TLV_MT_BINDING && !field_mt_id(field)) ||
	    !isis_cursor_u8(&field->value, &flags) || !isis_cursor_skip(&field->value, 1) ||
	    !isis_cursor_u16(&field->value, &range) || !print_prefix(field, flags & BINDING_F))
		return false;
	out_uint("range", "range", range);
	out_bits("flags", "", names, flags);
	return field_subtlvs(field, subtlvs);
}

/* RFC 8667 3.1 and 3.3 */
bool srtlv_print_block(struct field *field)
{
	static const struct name flags[] = {
		{ ISIS_SRGB_IPV4, "ipv4" },
		{ ISIS_SRGB_IPV6, "ipv6" },
		{}
	}, no_flags[] = { {} };
	struct isis_label_range range;
	bool ok = true;

	if (!print_flags(field, field->type == ISIS_CAPABILITY_SUB_SRGB ? flags : no_flags, 1))
		return false;
	out_array_begin("ranges", NULL);
	while (ok && field->value.left) {
		ok = isis_label_range_next(&field->value, &range);
		if (ok)
			print_label_range(NULL, "", range.first, range.first + range.size - 1);
	}
	out_array_end();
	return ok;
}

bool srtlv_print_algorithms(struct field *field)
{
	field_uints(field, field->name, NULL, 1);
	return true;
}

/* RFC 8491 2 and 3 */
bool srtlv_print_depths(struct field *field)
{
	u16 pair;

	out_array_begin(field->name, NULL);
	while (isis_cursor_u16(&field->value, &pair)) {
		out_object_begin(NULL);
		out_uint("msd-type", "type", pair >> 8);
		out_uint("msd-value", "depth", pair & 0xff);
		out_object_end();
	}
	out_array_end();
	return true;
}

/* RFC 9352 2 */
bool srtlv_print_srv6(struct field *field)
{
	static const struct name flags[] = { { 0x4000, "oam" }, {} };
	static const struct field_format subtlvs[] = { {} };

	return print_flags(field, flags, 2) && field_subtlvs(field, subtlvs);
}

/* RFC 9352 9: the bits in each part of a SID. */
static bool print_structure(struct field *field)
{
	return field_uint(field, "block", "block", 1) && field_uint(field, "node", "node", 1) &&
	       field_uint(field, "function", "function", 1) &&
	       field_uint(field, "argument", "argument", 1);
}

static bool print_counted(struct field *field, const struct field_format *formats,
			  unsigned int indent)
{
	struct isis_cursor subtlvs;

	if (!isis_cursor_counted(&field->value, &subtlvs))
		return false;
	subtlvs_print(formats, subtlvs, indent);
	return true;
}

static bool print_srv6_sid(struct field *field)
{
	static const struct field_format subtlvs[] = {
		{ ISIS_SRV6_SID_SUB_STRUCTURE, "srv6-sid-structure", print_structure },
		{}
	};

	return field_uint(field, "behavior", "behavior", 2) &&
	       field_address(field, "sid", "sid", isis_family_bytes(ISIS_IPV6)) &&
	       print_counted(field, subtlvs, field->indent);
}

/* RFC 9352 8 */
bool srtlv_print_end_x(struct field *field)
{
	static const struct name flags[] = {
		{ 0x80, "backup" },
		{ 0x40, "set" },
		{ 0x20, "persistent" },
		{}
	};

	return (field->type == ISIS_LINK_SUB_END_X || print_lan_neighbor(field)) &&
	       print_flags(field, flags, 1) && field_uint(field, "algorithm", "algorithm", 1) &&
	       field_uint(field, "weight", "weight", 1) && print_srv6_sid(field);
}

/* RFC 9352 7.2: it has no flags yet. */
bool srtlv_print_end(struct field *field)
{
	return isis_cursor_skip(&field->value, 1) && print_srv6_sid(field);
}

/* RFC 9352 7.1 */
static bool print_locator(struct field *field)
{
	u8 flags, algorithm;
	u32 metric;

	if (!isis_cursor_u32(&field->value, &metric) || !isis_cursor_u8(&field->value, &flags) ||
	    !isis_cursor_u8(&field->value, &algorithm) || !print_prefix(field, true))
		return false;
	out_uint("metric", "metric", metric);
	out_flag("down", "down", flags & LOCATOR_D);
	out_uint("algorithm", "algorithm", algorithm);
	return print_counted(field, prefix_subtlvs, field->indent + 1);
}

bool srtlv_print_locators(struct field *field)
{
	bool ok = field_mt_id(field);

	out_array_begin("locators", NULL);
	while (ok && field->value.left) {
		out_object_begin(NULL);
		out_line(field->indent);
		ok = print_locator(field);
		out_object_end();
	}
	out_array_end();
	return ok;
}

/* RFC 9667 5.1.1 */
bool srtlv_print_area_leader(struct field *field)
{
	return field_uint(field, "priority", "priority", 1) &&
	       field_uint(field, "algorithm", "algorithm", 1);
}

static bool print_proxy_id(struct field *field)
{
	return field_id(field, field->name, "", ISIS_SYSTEM_ID_LEN);
}

static bool print_area_sid(struct field *field)
{
	u8 flags;

	return isis_cursor_u8(&field->value, &flags) &&
	       (flags & ISIS_AREA_SID_V ? print_label(field) : print_index(field)) &&
	       print_prefix(field, flags & ISIS_AREA_SID_F);
}

/* RFC 9666 4.3 */
bool srtlv_print_area_proxy(struct field *field)
{
	static const struct field_format subtlvs[] = {
		{ ISIS_PROXY_SUB_SYSTEM_ID, "proxy-system-id", print_proxy_id },
		{ ISIS_PROXY_SUB_AREA_SID, "area-sid", print_area_sid },
		{}
	};

	return field_subtlvs(field, subtlvs);
}
