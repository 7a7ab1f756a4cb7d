// SPDX-License-Identifier: GPL-2.0
#include "isis/decode/srtlv.h"
#include "isis/decode/subtlv.h"
#include "isis/decode/tlv.h"
#include "isis/output/names.h"
#include "isis/output/print.h"
#include "lib/util.h"
#include "wire/hello.h"
#include "wire/reach.h"
#include "wire/te.h"

#define NLPID_CLNP		0x81

static bool print_areas(struct field *field)
{
	struct isis_cursor area;
	bool ok = true;

	out_array_begin(field->name, NULL);
	while (ok && isis_cursor_counted(&field->value, &area)) {
		ok = area.left && area.left <= ISIS_AREA_MAX_LEN;
		if (ok)
			out_string(NULL, "", format_area(area).s);
	}
	out_array_end();
	return ok;
}

static void print_mt_id(struct field *field)
{
	if (isis_tlv_has_mt_id(field->type))
		field_mt_id(field);
}

static bool print_links(struct field *field)
{
	struct isis_reach_iter iter = isis_reach_iter_of(field->whole);
	struct isis_link_reach link;

	print_mt_id(field);
	out_array_begin("neighbors", NULL);
	while (isis_link_next(&iter, &link)) {
		out_object_begin(NULL);
		out_line(field->indent);
		print_system("neighbor-id", "", link.neighbor, ISIS_NODE_ID_LEN);
		out_uint("metric", "metric", link.metric);
		subtlvs_print(link_subtlvs, link.subtlvs, field->indent + 1);
		out_object_end();
	}
	out_array_end();
	return !iter.malformed && field_done(field);
}

static bool print_prefixes(struct field *field)
{
	struct isis_reach_iter iter = isis_reach_iter_of(field->whole);
	struct isis_prefix_reach reach;

	print_mt_id(field);
	out_array_begin("prefixes", NULL);
	while (isis_prefix_next(&iter, &reach)) {
		out_object_begin(NULL);
		out_line(field->indent);
		out_string("prefix", "", format_prefix(&reach.prefix).s);
		out_uint("metric", "metric", reach.metric);
		out_bits("flags", "", prefix_flag_names, reach.flags);
		subtlvs_print(prefix_subtlvs, reach.subtlvs, field->indent + 1);
		out_object_end();
	}
	out_array_end();
	return !iter.malformed && field_done(field);
}

static bool print_snpas(struct field *field)
{
	struct isis_cursor snpa;

	out_array_begin("snpas", NULL);
	while (isis_cursor_take(&field->value, ISIS_SNPA_LEN, &snpa))
		out_string(NULL, "", format_snpa(snpa).s);
	out_array_end();
	return true;
}

/* RFC 8202 3.1 */
static bool print_instance(struct field *field)
{
	if (!field_u16(field))
		return false;
	field_uints(field, "topologies", "topologies", 2);
	return true;
}

static bool print_padding(struct field *field)
{
	out_uint(NULL, "length", field->value.left);
	return field_done(field);
}

void tlv_print_lsp_entry(const struct isis_lsp_entry *entry)
{
	print_system("lsp-id", "", entry->id, ISIS_LSP_ID_LEN);
	out_column(29);
	out_uint_hex("sequence", "seq", entry->sequence, 8);
	out_uint_hex("checksum", "checksum", entry->checksum, 4);
	out_time("remaining-lifetime", "lifetime", entry->lifetime * USEC_PER_SEC, USEC_PER_SEC);
}

static bool print_lsp_entries(struct field *field)
{
	struct isis_lsp_entry entry;

	out_array_begin(field->name, NULL);
	while (isis_cursor_lsp_entry(&field->value, &entry)) {
		out_object_begin(NULL);
		out_line(field->indent);
		tlv_print_lsp_entry(&entry);
		out_object_end();
	}
	out_array_end();
	return true;
}

/* Any other type may be a password, for all we know. */
static bool is_digest(u8 type)
{
	return type == ISIS_AUTH_GENERIC || type == ISIS_AUTH_HMAC_MD5;
}

static bool print_authentication(struct field *field)
{
	static const struct name types[] = {
		{ ISIS_AUTH_CLEARTEXT, "cleartext" },
		{ ISIS_AUTH_GENERIC, "cryptographic" },
		{ ISIS_AUTH_HMAC_MD5, "hmac-md5" },
		{}
	};
	u8 type;

	if (!isis_cursor_u8(&field->value, &type))
		return false;
	out_name("authentication-type", "", types, type);
	if (type == ISIS_AUTH_GENERIC && !field_uint(field, "key-id", "key-id", 2))
		return false;
	if (is_digest(type))
		out_hex("digest", "digest", field->value);
	return field_done(field);
}

bool tlvs_hold_secret(struct isis_cursor tlvs)
{
	struct isis_cursor value;
	u8 type = 0;

	while (isis_tlv_find(&tlvs, ISIS_TLV_AUTHENTICATION, &value))
		if (isis_cursor_u8(&value, &type) && !is_digest(type))
			return true;
	/* One that overruns the PDU. */
	return isis_cursor_u8(&tlvs, &type) && type == ISIS_TLV_AUTHENTICATION;
}

/* RFC 6232 3 */
static bool print_purge_originator(struct field *field)
{
	u8 count;

	if (!isis_cursor_u8(&field->value, &count) || count < 1 || count > 2 ||
	    !field_id(field, "originator", "", ISIS_SYSTEM_ID_LEN))
		return false;
	return count == 1 || field_id(field, "received-from", "received-from", ISIS_SYSTEM_ID_LEN);
}

static bool print_flooding(struct field *field)
{
	fields_print("sub-tlvs", flooding_subtlvs, field->value, field->indent);
	return field_done(field);
}

static bool print_protocols(struct field *field)
{
	static const struct name names[] = {
		{ ISIS_NLPID_IPV4, "ipv4" },
		{ ISIS_NLPID_IPV6, "ipv6" },
		{ NLPID_CLNP, "clnp" },
		{}
	};
	u8 nlpid;

	out_array_begin(field->name, NULL);
	while (isis_cursor_u8(&field->value, &nlpid))
		out_name(NULL, "", names, nlpid);
	out_array_end();
	return true;
}

static bool print_addresses(struct field *field)
{
	bool ipv4 = field->type == ISIS_TLV_IPV4_ADDRESSES;

	out_array_begin(ipv4 ? "ipv4-addresses" : "ipv6-addresses", NULL);
	while (ipv4 ? field_ipv4(field) : field_ipv6(field))
		;
	out_array_end();
	return true;
}

static bool print_hostname(struct field *field)
{
	out_untrusted(field->name, "", field->value);
	return field->value.left && field_done(field);
}

static bool print_srlg_link(struct field *field, u8 flags)
{
	if (field->type == ISIS_TLV_IPV6_SRLG)
		return field_address(field, "local-if-ipv6-addr", "local", 16) &&
		       (!(flags & ISIS_SRLG6_HAS_NEIGHBOR) ||
			field_address(field, "remote-if-ipv6-addr", "remote", 16));
	if (flags & ISIS_SRLG_NUMBERED)
		return field_address(field, "local-if-ipv4-addr", "local", 4) &&
		       field_address(field, "remote-if-ipv4-addr", "remote", 4);
	return subtlv_print_link_ids(field);
}

static bool print_srlgs(struct field *field)
{
	u64 neighbor;
	u8 flags;

	if (!isis_cursor_id(&field->value, ISIS_NODE_ID_LEN, &neighbor) ||
	    !isis_cursor_u8(&field->value, &flags))
		return false;
	print_system("neighbor-id", "", neighbor, ISIS_NODE_ID_LEN);
	if (!print_srlg_link(field, flags))
		return false;
	field_uints(field, "srlgs", "srlgs", 4);
	return true;
}

static void print_scope(bool domain, bool down)
{
	out_name("scope", "scope", scope_names, domain ? ISIS_SCOPE_DOMAIN : ISIS_SCOPE_AREA);
	out_flag("down", "down", down);
}

static bool print_inter_as(struct field *field)
{
	struct isis_inter_as link;

	if (!isis_inter_as_parse(field->value, &link))
		return false;
	out_address("router-id", "router-id",
		    isis_cursor_of(link.router_id, sizeof(link.router_id)));
	out_uint("metric", "metric", link.metric);
	print_scope(link.flags & ISIS_INTER_AS_S, link.flags & ISIS_INTER_AS_D);
	out_flag("ignored", "ignored", !isis_inter_as_usable(&link));
	fields_print("sub-tlvs", link_subtlvs, link.subtlvs, field->indent);
	return isis_cursor_skip(&field->value,
				link.subtlvs.pos + link.subtlvs.left - field->value.pos);
}

static bool print_topologies(struct field *field)
{
	u16 entry;

	out_array_begin(field->name, NULL);
	while (isis_cursor_u16(&field->value, &entry)) {
		out_object_begin(NULL);
		out_uint("mt-id", "", entry & ISIS_MT_ID_MASK);
		out_flag("overload", "overload", entry & ISIS_MT_OVERLOAD);
		out_flag("attached", "attached", entry & ISIS_MT_ATTACHED);
		out_object_end();
	}
	out_array_end();
	return true;
}

static bool print_three_way(struct field *field)
{
	struct isis_three_way three_way;

	if (!isis_three_way_parse(field->value, &three_way))
		return false;
	out_name("state", "", adjacency_state_names, three_way.state);
	if (three_way.has_circuit)
		out_uint("extended-circuit-id", "circuit-id", three_way.circuit);
	if (three_way.has_neighbor)
		out_id("neighbor-sysid", "neighbor", three_way.neighbor, ISIS_SYSTEM_ID_LEN);
	if (three_way.has_neighbor_circuit)
		out_uint("neighbor-extended-circuit-id", "circuit-id", three_way.neighbor_circuit);
	return field_done(field);
}

void tlv_print_capability(const struct isis_capability *capability, unsigned int indent)
{
	out_address("router-id", "router-id",
		    isis_cursor_of(capability->router_id, sizeof(capability->router_id)));
	print_scope(capability->flags & ISIS_CAPABILITY_S, capability->flags & ISIS_CAPABILITY_D);
	fields_print("sub-tlvs", capability_subtlvs, capability->subtlvs, indent);
}

static bool print_capability(struct field *field)
{
	struct isis_capability capability;

	if (!isis_capability_parse(field->value, &capability))
		return false;
	tlv_print_capability(&capability, field->indent);
	return field_done(field);
}

static const struct field_format formats[] = {
	{ ISIS_TLV_AREAS, "area-address", print_areas },
	{ ISIS_TLV_IS_REACH, "is-neighbor", print_links },
	{ ISIS_TLV_LAN_NEIGHBORS, "lan-neighbors", print_snpas },
	{ ISIS_TLV_INSTANCE_ID, "instance-id", print_instance },
	{ ISIS_TLV_PADDING, "padding", print_padding },
	{ ISIS_TLV_LSP_ENTRIES, "lsp-entries", print_lsp_entries },
	{ ISIS_TLV_AUTHENTICATION, "authentication", print_authentication, .secret = true },
	{ ISIS_TLV_PURGE_ORIGINATOR, "purge-originator", print_purge_originator },
	{ ISIS_TLV_LSP_BUFFER_SIZE, "lsp-buffer-size", field_u16 },
	{ ISIS_TLV_AREA_PROXY, "area-proxy", srtlv_print_area_proxy },
	{ ISIS_TLV_FLOODING, "flooding-parameters", print_flooding },
	{ ISIS_TLV_EXT_IS_REACH, "extended-is-neighbor", print_links },
	{ ISIS_TLV_SRV6_LOCATOR, "srv6-locators", srtlv_print_locators },
	{ ISIS_TLV_IP_INTERNAL, "ipv4-internal-reachability", print_prefixes },
	{ ISIS_TLV_PROTOCOLS, "protocol-supported", print_protocols },
	{ ISIS_TLV_IP_EXTERNAL, "ipv4-external-reachability", print_prefixes },
	{ ISIS_TLV_IPV4_ADDRESSES, "ipv4-addresses", print_addresses },
	{ ISIS_TLV_TE_ROUTER_ID, "ipv4-te-routerid", field_ipv4 },
	{ ISIS_TLV_EXT_IP_REACH, "extended-ipv4-reachability", print_prefixes },
	{ ISIS_TLV_HOSTNAME, "dynamic-hostname", print_hostname },
	{ ISIS_TLV_SRLG, "link-srlgs", print_srlgs },
	{ ISIS_TLV_IPV6_SRLG, "ipv6-link-srlgs", print_srlgs },
	{ ISIS_TLV_IPV6_TE_ROUTER_ID, "ipv6-te-routerid", field_ipv6 },
	{ ISIS_TLV_INTER_AS, "inter-as-reachability", print_inter_as },
	{ ISIS_TLV_BINDING, "sid-binding", srtlv_print_binding },
	{ ISIS_TLV_MT_BINDING, "mt-sid-binding", srtlv_print_binding },
	{ ISIS_TLV_MT_IS_REACH, "mt-is-neighbor", print_links },
	{ ISIS_TLV_TOPOLOGIES, "topologies", print_topologies },
	{ ISIS_TLV_IPV6_ADDRESSES, "ipv6-addresses", print_addresses },
	{ ISIS_TLV_IPV6_GLOBAL_ADDRESSES, "ipv6-global-addresses", print_addresses },
	{ ISIS_TLV_MT_IP_REACH, "mt-extended-ipv4-reachability", print_prefixes },
	{ ISIS_TLV_IPV6_REACH, "ipv6-reachability", print_prefixes },
	{ ISIS_TLV_MT_IPV6_REACH, "mt-ipv6-reachability", print_prefixes },
	{ ISIS_TLV_THREE_WAY, "three-way-adjacency", print_three_way },
	{ ISIS_TLV_CAPABILITY, "router-capability", print_capability },
	{}
};

void tlvs_print(struct isis_cursor tlvs)
{
	fields_print("tlvs", formats, tlvs, 1);
}
