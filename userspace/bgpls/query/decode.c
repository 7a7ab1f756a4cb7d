// SPDX-License-Identifier: GPL-2.0
#include "bgpls/codec/nlri.h"
#include "bgpls/query/decode.h"
#include "lib/field.h"

#define MAX_FIELDS 8

struct format {
	u16 type;
	const char *name;
	struct field fields[MAX_FIELDS];
	bool has_subtlvs;
	u16 nlri_type;		/* if it is only for that one */
};

static bool print_area(const char *key, const char *label, struct isis_cursor value)
{
	if (value.left > ISIS_AREA_MAX_LEN)
		return false;
	out_string(key, label, format_area(value).s);
	return true;
}

/* RFC 9552 5.2.1.4: four bytes are an OSPF router's. */
static bool print_igp_id(const char *key, const char *label, struct isis_cursor value)
{
	size_t len = value.left;
	u64 id;

	if (!ls_read_isis_id(value, &id))
		return field_address(key, label, value);
	out_id(key, label, id, len);
	return true;
}

static bool print_prefix(const char *key, const char *label, struct isis_cursor value,
			 enum ls_nlri_type type)
{
	struct isis_prefix prefix;

	if (!ls_read_prefix(value, type, &prefix))
		return false;
	out_string(key, label, format_prefix(&prefix).s);
	return true;
}

static bool print_ipv4_prefix(const char *key, const char *label, struct isis_cursor value)
{
	return print_prefix(key, label, value, LS_IPV4_PREFIX);
}

static bool print_ipv6_prefix(const char *key, const char *label, struct isis_cursor value)
{
	return print_prefix(key, label, value, LS_IPV6_PREFIX);
}

/* RFC 9085 2.1.2 */
static bool print_range(const char *key, const char *label, struct isis_cursor value)
{
	u64 first;
	u32 size;

	if (!isis_cursor_u24(&value, &size) || !ls_find_uint(value, LS_SID_LABEL, 3, &first))
		return false;
	out_object_begin(key);
	out_uint("first", "first", first);
	out_uint("size", "size", size);
	out_object_end();
	return true;
}

/* RFC 8491 2 */
static bool print_msd(const char *key, const char *label, struct isis_cursor value)
{
	u8 type, depth;

	if (!isis_cursor_u8(&value, &type) || !isis_cursor_u8(&value, &depth))
		return false;
	out_object_begin(key);
	out_uint("type", "type", type);
	out_uint("depth", "depth", depth);
	out_object_end();
	return true;
}

#define VALUE(print, len)	{ FIELD_VALUE(print, len) }
#define VALUES(print, len)	{ FIELD_VALUES(print, len) }
#define UINT(key, len)		FIELD_UINT(key, len)
#define RESERVED(len)		FIELD_RESERVED(len)
#define FLAGS			FIELD_NAMED("flags", field_bits, 1)
#define NEIGHBOR		FIELD_NAMED("neighbor", print_igp_id, ISIS_SYSTEM_ID_LEN)
#define SRV6_SID		FIELD_NAMED("sid", field_address, 16)
#define RANGES			{ FLAGS, RESERVED(1), { "ranges", "", print_range, 10, true } }
#define END_X			UINT("behavior", 2), FLAGS, UINT("algorithm", 1), \
				UINT("weight", 1), RESERVED(1)

static const struct format formats[] = {
	{ LS_LOCAL_NODE, "local-node", .has_subtlvs = true },
	{ LS_REMOTE_NODE, "remote-node", .has_subtlvs = true },
	{ LS_LINK_IDS, "link-ids", { UINT("local", 4), UINT("remote", 4) } },
	{ LS_INTERFACE, "interface", VALUE(field_address, 4) },
	{ LS_NEIGHBOR, "neighbor", VALUE(field_address, 4) },
	{ LS_INTERFACE6, "interface", VALUE(field_address, 16) },
	{ LS_NEIGHBOR6, "neighbor", VALUE(field_address, 16) },
	{ LS_TOPOLOGIES, "topologies", VALUES(field_uint, 2) },
	{ LS_OSPF_ROUTE_TYPE, "ospf-route-type", VALUE(field_uint, 1) },
	{ LS_PREFIX, "prefix", VALUE(print_ipv4_prefix, FIELD_REST), .nlri_type = LS_IPV4_PREFIX },
	{ LS_PREFIX, "prefix", VALUE(print_ipv6_prefix, FIELD_REST), .nlri_type = LS_IPV6_PREFIX },
	{ LS_NODE_MSD, "node-msd", VALUES(print_msd, 2) },
	{ LS_LINK_MSD, "link-msd", VALUES(print_msd, 2) },
	{ LS_REMOTE_AS, "remote-as", VALUE(field_uint, 4) },
	{ LS_REMOTE_ASBR, "remote-asbr", VALUE(field_address, 4) },
	{ LS_REMOTE_ASBR6, "remote-asbr", VALUE(field_address, 16) },
	{ LS_AS, "as", VALUE(field_uint, 4) },
	{ LS_DOMAIN_ID, "bgp-ls-id", VALUE(field_uint, 4) },
	{ LS_OSPF_AREA, "ospf-area", VALUE(field_address, 4) },
	{ LS_IGP_ID, "igp-id", VALUE(print_igp_id, FIELD_REST) },
	{ LS_NODE_FLAGS, "node-flags", VALUE(field_bits, 1) },
	{ LS_NODE_NAME, "node-name", VALUE(field_text, FIELD_REST) },
	{ LS_AREA, "area", VALUE(print_area, FIELD_REST) },
	{ LS_ROUTER_ID, "router-id", VALUE(field_address, 4) },
	{ LS_ROUTER_ID6, "router-id", VALUE(field_address, 16) },
	{ LS_REMOTE_ROUTER_ID, "remote-router-id", VALUE(field_address, 4) },
	{ LS_REMOTE_ROUTER_ID6, "remote-router-id", VALUE(field_address, 16) },
	{ LS_SR_CAPABILITIES, "sr-capabilities", RANGES },
	{ LS_SR_ALGORITHMS, "sr-algorithms", VALUES(field_uint, 1) },
	{ LS_SR_LOCAL_BLOCK, "sr-local-block", RANGES },
	{ LS_SRMS_PREFERENCE, "srms-preference", VALUE(field_uint, 1) },
	{ LS_ADMIN_GROUP, "admin-group", VALUE(field_bits, 4) },
	{ LS_BANDWIDTH, "bandwidth", VALUE(field_rate, 4) },
	{ LS_RESERVABLE, "reservable", VALUE(field_rate, 4) },
	{ LS_UNRESERVED, "unreserved", VALUES(field_rate, 4) },
	{ LS_TE_METRIC, "te-metric", VALUE(field_uint, FIELD_REST) },
	{ LS_PROTECTION, "protection", { FLAGS, RESERVED(1) } },
	{ LS_IGP_METRIC, "igp-metric", VALUE(field_uint, FIELD_REST) },
	{ LS_SRLGS, "srlgs", VALUES(field_uint, 4) },
	{ LS_LINK_NAME, "link-name", VALUE(field_text, FIELD_REST) },
	{ LS_ADJACENCY_SID, "adjacency-sid",
	  { FLAGS, UINT("weight", 1), RESERVED(2), UINT("sid", FIELD_REST) } },
	{ LS_LAN_ADJACENCY_SID, "lan-adjacency-sid",
	  { FLAGS, UINT("weight", 1), RESERVED(2), NEIGHBOR, UINT("sid", FIELD_REST) } },
	{ LS_END_X_SID, "end-x-sid", { END_X, SRV6_SID }, true },
	{ LS_LAN_END_X_SID, "lan-end-x-sid", { END_X, NEIGHBOR, SRV6_SID }, true },
	{ LS_DELAY, "delay", { FLAGS, UINT("us", 3) } },
	{ LS_DELAY_RANGE, "delay-range", { FLAGS, UINT("min", 3), RESERVED(1), UINT("max", 3) } },
	{ LS_DELAY_VARIATION, "delay-variation", { RESERVED(1), UINT("us", 3) } },
	{ LS_LOSS, "loss", { FLAGS, UINT("units", 3) } },
	{ LS_RESIDUAL, "residual", VALUE(field_rate, 4) },
	{ LS_AVAILABLE, "available", VALUE(field_rate, 4) },
	{ LS_UTILIZED, "utilized", VALUE(field_rate, 4) },
	{ LS_IGP_FLAGS, "igp-flags", VALUE(field_bits, 1) },
	{ LS_TAGS, "tags", VALUES(field_uint, 4) },
	{ LS_TAGS64, "tags64", VALUES(field_uint, 8) },
	{ LS_PREFIX_METRIC, "prefix-metric", VALUE(field_uint, 4) },
	{ LS_PREFIX_SID, "prefix-sid",
	  { FLAGS, UINT("algorithm", 1), RESERVED(2), UINT("sid", FIELD_REST) } },
	{ LS_PREFIX_FLAGS, "prefix-flags", VALUE(field_bits, FIELD_REST) },
	{ LS_SOURCE_ROUTER_ID, "source-router-id", VALUE(field_address, FIELD_REST) },
	{ LS_SID_STRUCTURE, "sid-structure",
	  { UINT("block", 1), UINT("node", 1), UINT("function", 1), UINT("argument", 1) } },
	{}
};

static const struct name nlri_names[] = {
	{ LS_NODE, "node" },
	{ LS_LINK, "link" },
	{ LS_IPV4_PREFIX, "ipv4-prefix" },
	{ LS_IPV6_PREFIX, "ipv6-prefix" },
	{ LS_STUB_LINK, "stub-link" },
	{}
};

static bool fits(const struct format *format, struct isis_cursor value)
{
	if (!fields_skip(&value, format->fields))
		return false;
	return format->has_subtlvs ? ls_tlvs_well_framed(value) : !value.left;
}

static const struct format *find_format(const struct ls_tlv *tlv, u16 nlri_type)
{
	const struct format *format;

	for (format = formats; format->name; format++)
		if (format->type == tlv->type && (format->nlri_type ?: nlri_type) == nlri_type)
			return fits(format, tlv->value) ? format : NULL;
	return NULL;
}

/* Leaves the TLV's object open, and returns its sub-TLVs if it is of a kind to have any. */
static struct isis_cursor begin_tlv(struct ls_tlv tlv, u16 nlri_type, bool nested)
{
	const struct format *format = find_format(&tlv, nlri_type);

	out_object_begin(NULL);
	if (!format || (nested && format->has_subtlvs)) {
		out_uint("type", "tlv", tlv.type);
		out_hex("hex", "hex", tlv.value);
		return isis_cursor_of(NULL, 0);
	}
	out_uint("type", NULL, tlv.type);
	out_string("name", "", format->name);
	fields_print(&tlv.value, format->fields, "value", FIELD_INVALID_AS_HEX);
	return tlv.value;
}

static void print_subtlvs(struct isis_cursor subtlvs, u16 nlri_type)
{
	struct ls_tlv tlv;

	out_array_begin("sub-tlvs", NULL);
	while (ls_tlv_next(&subtlvs, &tlv)) {
		begin_tlv(tlv, nlri_type, true);
		out_object_end();
	}
	out_array_end();
}

static void print_tlvs(const char *key, struct isis_cursor tlvs, u16 nlri_type, unsigned int indent)
{
	struct isis_cursor subtlvs;
	struct ls_tlv tlv;

	out_array_begin(key, NULL);
	while (ls_tlv_next(&tlvs, &tlv)) {
		out_line(indent);
		subtlvs = begin_tlv(tlv, nlri_type, false);
		if (subtlvs.left)
			print_subtlvs(subtlvs, nlri_type);
		out_object_end();
	}
	out_array_end();
}

void route_print(struct route *route, void *unused)
{
	struct isis_cursor opaque = route->nlri;
	struct ls_nlri nlri;

	if (!ls_nlri_parse(route->nlri, &nlri))
		return;
	out_object_begin(NULL);
	out_uint("type", nlri.known ? NULL : "type", nlri.type);
	if (nlri.known) {
		out_name("name", "", nlri_names, nlri.type);
		out_uint("protocol", "protocol", nlri.protocol);
		out_uint("identifier", "identifier", nlri.identifier);
		print_tlvs("descriptors", nlri.descriptors, nlri.type, 1);
	} else if (isis_cursor_skip(&opaque, LS_TLV_HEADER_LEN)) {
		out_hex("hex", "hex", opaque);
	}
	print_tlvs("attribute", route->attribute, nlri.type, 2);
	out_object_end();
}
