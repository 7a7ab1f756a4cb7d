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

static bool print_flags(struct tlv *tlv, const struct name *names, size_t len)
{
	u64 flags;

	if (!isis_cursor_uint(&tlv->value, len, &flags))
		return false;
	out_bits("flags", "", names, flags);
	return true;
}

static bool print_prefix(struct tlv *tlv, bool ipv6)
{
	struct isis_prefix prefix;
	u8 len;

	if (!isis_cursor_u8(&tlv->value, &len) ||
	    !isis_cursor_prefix(&tlv->value, ipv6 ? ISIS_IPV6 : ISIS_IPV4, len, &prefix))
		return false;
	out_string("prefix", "", format_prefix(&prefix).s);
	return true;
}

static bool print_label(struct tlv *tlv)
{
	u32 label;

	if (!isis_cursor_u24(&tlv->value, &label))
		return false;
	out_uint("label", "label", label & ISIS_LABEL_MAX);
	return true;
}

static bool print_index(struct tlv *tlv)
{
	return tlv_field(tlv, field_uint, "index", "index", 4);
}

/* RFC 8667 2.3: a SID that ends its TLV is known by its length. */
static bool print_sid(struct tlv *tlv)
{
	return print_index(tlv) || print_label(tlv);
}

static bool print_lan_neighbor(struct tlv *tlv)
{
	return tlv_field(tlv, field_id, "neighbor-sysid", "neighbor", ISIS_SYSTEM_ID_LEN);
}

/* RFC 8667 2.1 */
bool srtlv_print_prefix_sid(struct tlv *tlv)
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

	return print_flags(tlv, flags, 1) &&
	       tlv_field(tlv, field_uint, "algorithm", "algorithm", 1) && print_sid(tlv);
}

/* RFC 8667 2.2 */
bool srtlv_print_adj_sid(struct tlv *tlv)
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

	return print_flags(tlv, flags, 1) && tlv_field(tlv, field_uint, "weight", "weight", 1) &&
	       (tlv->type == ISIS_LINK_SUB_ADJ_SID || print_lan_neighbor(tlv)) &&
	       print_sid(tlv);
}

/* RFC 8667 2.4 and 2.5 */
bool srtlv_print_binding(struct tlv *tlv)
{
	static const struct name names[] = {
		{ BINDING_F, "ipv6" },
		{ 0x40, "mirror" },
		{ 0x20, "domain" },
		{ 0x10, "down" },
		{ 0x08, "attached" },
		{}
	};
	static const struct tlv_format subtlvs[] = {
		{ ISIS_BINDING_SUB_SID_LABEL, "sid-label", print_sid },
		{ ISIS_BINDING_SUB_PREFIX_SID, "prefix-sid", srtlv_print_prefix_sid },
		{}
	};
	u16 range;
	u8 flags;

	if ((tlv->type == ISIS_TLV_MT_BINDING && !tlv_mt_id(tlv)) ||
	    !isis_cursor_u8(&tlv->value, &flags) || !isis_cursor_skip(&tlv->value, 1) ||
	    !isis_cursor_u16(&tlv->value, &range) || !print_prefix(tlv, flags & BINDING_F))
		return false;
	out_uint("range", "range", range);
	out_bits("flags", "", names, flags);
	return tlv_subtlvs(tlv, subtlvs);
}

/* RFC 8667 3.1 and 3.3 */
bool srtlv_print_block(struct tlv *tlv)
{
	static const struct name flags[] = {
		{ ISIS_SRGB_IPV4, "ipv4" },
		{ ISIS_SRGB_IPV6, "ipv6" },
		{}
	}, no_flags[] = { {} };
	struct isis_label_range range;
	bool ok = true;

	if (!print_flags(tlv, tlv->type == ISIS_CAPABILITY_SUB_SRGB ? flags : no_flags, 1))
		return false;
	out_array_begin("ranges", NULL);
	while (ok && tlv->value.left) {
		ok = isis_label_range_next(&tlv->value, &range);
		if (ok)
			print_label_range(NULL, "", range.first, range.first + range.size - 1);
	}
	out_array_end();
	return ok;
}

/* RFC 8491 2 and 3 */
bool srtlv_print_depths(struct tlv *tlv)
{
	u16 pair;

	out_array_begin(tlv->name, NULL);
	while (isis_cursor_u16(&tlv->value, &pair)) {
		out_object_begin(NULL);
		out_uint("msd-type", "type", pair >> 8);
		out_uint("msd-value", "depth", pair & 0xff);
		out_object_end();
	}
	out_array_end();
	return true;
}

/* RFC 9352 2 */
bool srtlv_print_srv6(struct tlv *tlv)
{
	static const struct name flags[] = { { 0x4000, "oam" }, {} };
	static const struct tlv_format subtlvs[] = { {} };

	return print_flags(tlv, flags, 2) && tlv_subtlvs(tlv, subtlvs);
}

static bool print_counted(struct tlv *tlv, const struct tlv_format *formats, unsigned int indent)
{
	struct isis_cursor subtlvs;

	if (!isis_cursor_counted(&tlv->value, &subtlvs))
		return false;
	subtlvs_print(formats, subtlvs, indent);
	return true;
}

static bool print_srv6_sid(struct tlv *tlv)
{
	static const struct tlv_format subtlvs[] = {
		/* RFC 9352 9: the bits in each part of a SID. */
		{ ISIS_SRV6_SID_SUB_STRUCTURE, "srv6-sid-structure",
		  FIELDS(FIELD_UINT("block", 1), FIELD_UINT("node", 1), FIELD_UINT("function", 1),
			 FIELD_UINT("argument", 1)) },
		{}
	};

	return tlv_field(tlv, field_uint, "behavior", "behavior", 2) &&
	       tlv_field(tlv, field_address, "sid", "sid", isis_family_bytes(ISIS_IPV6)) &&
	       print_counted(tlv, subtlvs, tlv->indent);
}

/* RFC 9352 8 */
bool srtlv_print_end_x(struct tlv *tlv)
{
	static const struct name flags[] = {
		{ 0x80, "backup" },
		{ 0x40, "set" },
		{ 0x20, "persistent" },
		{}
	};

	return (tlv->type == ISIS_LINK_SUB_END_X || print_lan_neighbor(tlv)) &&
	       print_flags(tlv, flags, 1) &&
	       tlv_field(tlv, field_uint, "algorithm", "algorithm", 1) &&
	       tlv_field(tlv, field_uint, "weight", "weight", 1) && print_srv6_sid(tlv);
}

/* RFC 9352 7.2: it has no flags yet. */
bool srtlv_print_end(struct tlv *tlv)
{
	return isis_cursor_skip(&tlv->value, 1) && print_srv6_sid(tlv);
}

/* RFC 9352 7.1 */
static bool print_locator(struct tlv *tlv)
{
	u8 flags, algorithm;
	u32 metric;

	if (!isis_cursor_u32(&tlv->value, &metric) || !isis_cursor_u8(&tlv->value, &flags) ||
	    !isis_cursor_u8(&tlv->value, &algorithm) || !print_prefix(tlv, true))
		return false;
	out_uint("metric", "metric", metric);
	out_flag("down", "down", flags & LOCATOR_D);
	out_uint("algorithm", "algorithm", algorithm);
	return print_counted(tlv, prefix_subtlvs, tlv->indent + 1);
}

bool srtlv_print_locators(struct tlv *tlv)
{
	bool ok = tlv_mt_id(tlv);

	out_array_begin("locators", NULL);
	while (ok && tlv->value.left) {
		out_object_begin(NULL);
		out_line(tlv->indent);
		ok = print_locator(tlv);
		out_object_end();
	}
	out_array_end();
	return ok;
}

static bool print_area_sid(struct tlv *tlv)
{
	u8 flags;

	return isis_cursor_u8(&tlv->value, &flags) &&
	       (flags & ISIS_AREA_SID_V ? print_label(tlv) : print_index(tlv)) &&
	       print_prefix(tlv, flags & ISIS_AREA_SID_F);
}

/* RFC 9666 4.3 */
bool srtlv_print_area_proxy(struct tlv *tlv)
{
	static const struct tlv_format subtlvs[] = {
		{ ISIS_PROXY_SUB_SYSTEM_ID, "proxy-system-id",
		  VALUE(field_id, ISIS_SYSTEM_ID_LEN) },
		{ ISIS_PROXY_SUB_AREA_SID, "area-sid", print_area_sid },
		{}
	};

	return tlv_subtlvs(tlv, subtlvs);
}
