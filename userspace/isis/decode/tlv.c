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

static bool print_areas(struct tlv *tlv)
{
	struct isis_cursor area;
	bool ok = true;

	out_array_begin(tlv->name, NULL);
	while (ok && isis_cursor_counted(&tlv->value, &area)) {
		ok = area.left && area.left <= ISIS_AREA_MAX_LEN;
		if (ok)
			out_string(NULL, "", format_area(area).s);
	}
	out_array_end();
	return ok;
}

/* RFC 5120 7.2 to 7.4 have topology 0 ignored. Its entries are shown, as those of @plain_type. */
static struct isis_reach_iter begin_entries(struct tlv *tlv, u8 plain_type)
{
	struct isis_reach_iter iter = isis_reach_iter_of(tlv->whole);
	bool ignored = isis_tlv_has_topology_0(&(struct isis_tlv){ tlv->type, tlv->value });

	if (isis_tlv_has_mt_id(tlv->type))
		tlv_mt_id(tlv);
	if (!ignored)
		return iter;
	out_flag("ignored", "ignored: RFC 5120 forbids topology 0 in this TLV", true);
	return (struct isis_reach_iter){ .entries = tlv->value, .type = plain_type };
}

static bool print_links(struct tlv *tlv)
{
	struct isis_reach_iter iter = begin_entries(tlv, ISIS_TLV_EXT_IS_REACH);
	struct isis_link_reach link;

	out_array_begin("neighbors", NULL);
	while (isis_link_next(&iter, &link)) {
		out_object_begin(NULL);
		out_line(tlv->indent);
		print_system("neighbor-id", "", link.neighbor, ISIS_NODE_ID_LEN);
		out_uint("metric", "metric", link.metric);
		subtlvs_print(link_subtlvs, link.subtlvs, tlv->indent + 1);
		out_object_end();
	}
	out_array_end();
	return !iter.malformed && tlv_done(tlv);
}

static bool print_prefixes(struct tlv *tlv)
{
	u8 plain = tlv->type == ISIS_TLV_MT_IP_REACH ? ISIS_TLV_EXT_IP_REACH : ISIS_TLV_IPV6_REACH;
	struct isis_reach_iter iter = begin_entries(tlv, plain);
	struct isis_prefix_reach reach;

	out_array_begin("prefixes", NULL);
	while (isis_prefix_next(&iter, &reach)) {
		out_object_begin(NULL);
		out_line(tlv->indent);
		out_string("prefix", "", format_prefix(&reach.prefix).s);
		out_uint("metric", "metric", reach.metric);
		out_bits("flags", "", prefix_flag_names, reach.flags);
		subtlvs_print(prefix_subtlvs, reach.subtlvs, tlv->indent + 1);
		out_object_end();
	}
	out_array_end();
	return !iter.malformed && tlv_done(tlv);
}

static bool print_snpas(struct tlv *tlv)
{
	struct isis_cursor snpa;

	out_array_begin("snpas", NULL);
	while (isis_cursor_take(&tlv->value, ISIS_SNPA_LEN, &snpa))
		out_string(NULL, "", format_snpa(snpa).s);
	out_array_end();
	return true;
}

static bool print_padding(struct tlv *tlv)
{
	out_uint(NULL, "length", tlv->value.left);
	return tlv_done(tlv);
}

void tlv_print_lsp_entry(const struct isis_lsp_entry *entry)
{
	print_system("lsp-id", "", entry->id, ISIS_LSP_ID_LEN);
	out_column(29);
	out_uint_hex("sequence", "seq", entry->sequence, 8);
	out_uint_hex("checksum", "checksum", entry->checksum, 4);
	out_time("remaining-lifetime", "lifetime", entry->lifetime * USEC_PER_SEC, USEC_PER_SEC);
}

static bool print_lsp_entries(struct tlv *tlv)
{
	struct isis_lsp_entry entry;

	out_array_begin(tlv->name, NULL);
	while (isis_cursor_lsp_entry(&tlv->value, &entry)) {
		out_object_begin(NULL);
		out_line(tlv->indent);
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

static bool print_authentication(struct tlv *tlv)
{
	static const struct name types[] = {
		{ ISIS_AUTH_CLEARTEXT, "cleartext" },
		{ ISIS_AUTH_GENERIC, "cryptographic" },
		{ ISIS_AUTH_HMAC_MD5, "hmac-md5" },
		{}
	};
	u8 type;

	if (!isis_cursor_u8(&tlv->value, &type))
		return false;
	out_name("authentication-type", "", types, type);
	if (type == ISIS_AUTH_GENERIC && !tlv_field(tlv, field_uint, "key-id", "key-id", 2))
		return false;
	if (is_digest(type))
		out_hex("digest", "digest", tlv->value);
	return tlv_done(tlv);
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
static bool print_purge_originator(struct tlv *tlv)
{
	u8 count;

	if (!isis_cursor_u8(&tlv->value, &count) || count < 1 || count > 2 ||
	    !tlv_field(tlv, field_id, "originator", "", ISIS_SYSTEM_ID_LEN))
		return false;
	return count == 1 ||
	       tlv_field(tlv, field_id, "received-from", "received-from", ISIS_SYSTEM_ID_LEN);
}

static bool print_flooding(struct tlv *tlv)
{
	tlv_list_print("sub-tlvs", flooding_subtlvs, tlv->value, tlv->indent);
	return tlv_done(tlv);
}

static bool print_reverse_metric(struct tlv *tlv)
{
	struct isis_reverse_metric reverse;

	if (!isis_reverse_metric_parse(tlv->value, &reverse))
		return false;
	out_uint("metric", "metric", reverse.metric);
	out_uint("te-metric", reverse.te_metric ? "te-metric" : NULL, reverse.te_metric);
	out_flag("whole-lan", "whole-lan", reverse.flags & ISIS_REVERSE_W);
	out_flag("allow-unreachable", "allow-unreachable", reverse.flags & ISIS_REVERSE_U);
	return tlv_done(tlv);
}

static bool print_restart(struct tlv *tlv)
{
	static const struct name flags[] = {
		{ ISIS_RESTART_RR, "rr" },
		{ ISIS_RESTART_RA, "ra" },
		{ ISIS_RESTART_SA, "sa" },
		{ ISIS_RESTART_PR, "pr" },
		{ ISIS_RESTART_PA, "pa" },
		{}
	};
	struct isis_restart restart;

	if (!isis_restart_parse(tlv->value, &restart))
		return false;
	out_bits("flags", "", flags, restart.flags);
	if (restart.flags & ~(ISIS_RESTART_RR | ISIS_RESTART_SA))
		out_uint("remaining-time", "remaining-time", restart.remaining);
	if (restart.neighbor)
		out_id("neighbor", "neighbor", restart.neighbor, ISIS_SYSTEM_ID_LEN);
	return tlv_done(tlv);
}

static const struct name nlpid_names[] = {
	{ ISIS_NLPID_IPV4, "ipv4" },
	{ ISIS_NLPID_IPV6, "ipv6" },
	{ NLPID_CLNP, "clnp" },
	{}
};

static bool print_bfd_enabled(struct tlv *tlv)
{
	bool whole = !(tlv->value.left % 3);
	u16 mt_id;
	u8 nlpid;

	out_array_begin(tlv->name, NULL);
	while (isis_cursor_u16(&tlv->value, &mt_id) && isis_cursor_u8(&tlv->value, &nlpid)) {
		out_object_begin(NULL);
		out_name("protocol", "", nlpid_names, nlpid);
		out_uint("mt-id", "topology", mt_id & ISIS_MT_ID_MASK);
		out_object_end();
	}
	out_array_end();
	return whole;
}

static bool print_protocols(struct tlv *tlv)
{
	u8 nlpid;

	out_array_begin(tlv->name, NULL);
	while (isis_cursor_u8(&tlv->value, &nlpid))
		out_name(NULL, "", nlpid_names, nlpid);
	out_array_end();
	return true;
}

static bool print_hostname(struct tlv *tlv)
{
	out_untrusted(tlv->name, "", tlv->value);
	return tlv->value.left && tlv_done(tlv);
}

static bool print_srlg_link(struct tlv *tlv, u8 flags)
{
	if (tlv->type == ISIS_TLV_IPV6_SRLG)
		return tlv_field(tlv, field_address, "local-if-ipv6-addr", "local", 16) &&
		       (!(flags & ISIS_SRLG6_HAS_NEIGHBOR) ||
			tlv_field(tlv, field_address, "remote-if-ipv6-addr", "remote", 16));
	if (flags & ISIS_SRLG_NUMBERED)
		return tlv_field(tlv, field_address, "local-if-ipv4-addr", "local", 4) &&
		       tlv_field(tlv, field_address, "remote-if-ipv4-addr", "remote", 4);
	return subtlv_print_link_ids(tlv);
}

static bool print_srlgs(struct tlv *tlv)
{
	static const struct field srlgs[] = { { "srlgs", "srlgs", field_uint, 4, true }, {} };
	u64 neighbor;
	u8 flags;

	if (!isis_cursor_id(&tlv->value, ISIS_NODE_ID_LEN, &neighbor) ||
	    !isis_cursor_u8(&tlv->value, &flags))
		return false;
	print_system("neighbor-id", "", neighbor, ISIS_NODE_ID_LEN);
	return print_srlg_link(tlv, flags) &&
	       fields_print(&tlv->value, srlgs, NULL, FIELD_INVALID_STOPS);
}

static void print_scope(bool domain, bool down)
{
	out_name("scope", "scope", scope_names, domain ? ISIS_SCOPE_DOMAIN : ISIS_SCOPE_AREA);
	out_flag("down", "down", down);
}

static bool print_inter_as(struct tlv *tlv)
{
	struct isis_inter_as link;

	if (!isis_inter_as_parse(tlv->value, &link))
		return false;
	out_address("router-id", "router-id",
		    isis_cursor_of(link.router_id, sizeof(link.router_id)));
	out_uint("metric", "metric", link.metric);
	print_scope(link.flags & ISIS_INTER_AS_S, link.flags & ISIS_INTER_AS_D);
	out_flag("ignored", "ignored", !isis_inter_as_usable(&link));
	tlv_list_print("sub-tlvs", link_subtlvs, link.subtlvs, tlv->indent);
	return isis_cursor_skip(&tlv->value, link.subtlvs.pos + link.subtlvs.left - tlv->value.pos);
}

static bool print_topologies(struct tlv *tlv)
{
	u16 entry;

	out_array_begin(tlv->name, NULL);
	while (isis_cursor_u16(&tlv->value, &entry)) {
		out_object_begin(NULL);
		out_uint("mt-id", "", entry & ISIS_MT_ID_MASK);
		out_flag("overload", "overload", entry & ISIS_MT_OVERLOAD);
		out_flag("attached", "attached", entry & ISIS_MT_ATTACHED);
		out_object_end();
	}
	out_array_end();
	return true;
}

static bool print_three_way(struct tlv *tlv)
{
	struct isis_three_way three_way;

	if (!isis_three_way_parse(tlv->value, &three_way))
		return false;
	out_name("state", "", adjacency_state_names, three_way.state);
	if (three_way.has_circuit)
		out_uint("extended-circuit-id", "circuit-id", three_way.circuit);
	if (three_way.has_neighbor)
		out_id("neighbor-sysid", "neighbor", three_way.neighbor, ISIS_SYSTEM_ID_LEN);
	if (three_way.has_neighbor_circuit)
		out_uint("neighbor-extended-circuit-id", "circuit-id", three_way.neighbor_circuit);
	return tlv_done(tlv);
}

void tlv_print_capability(const struct isis_capability *capability, unsigned int indent)
{
	out_address("router-id", "router-id",
		    isis_cursor_of(capability->router_id, sizeof(capability->router_id)));
	print_scope(capability->flags & ISIS_CAPABILITY_S, capability->flags & ISIS_CAPABILITY_D);
	tlv_list_print("sub-tlvs", capability_subtlvs, capability->subtlvs, indent);
}

static bool print_capability(struct tlv *tlv)
{
	struct isis_capability capability;

	if (!isis_capability_parse(tlv->value, &capability))
		return false;
	tlv_print_capability(&capability, tlv->indent);
	return tlv_done(tlv);
}

static const struct tlv_format formats[] = {
	{ ISIS_TLV_AREAS, "area-address", print_areas },
	{ ISIS_TLV_IS_REACH, "is-neighbor", print_links },
	{ ISIS_TLV_LAN_NEIGHBORS, "lan-neighbors", print_snpas },
	/* RFC 8202 3.1 */
	{ ISIS_TLV_INSTANCE_ID, "instance-id",
	  FIELDS(FIELD_VALUE(field_uint, 2), { "topologies", "topologies", field_uint, 2, true }) },
	{ ISIS_TLV_PADDING, "padding", print_padding },
	{ ISIS_TLV_LSP_ENTRIES, "lsp-entries", print_lsp_entries },
	{ ISIS_TLV_AUTHENTICATION, "authentication", print_authentication, .secret = true },
	{ ISIS_TLV_PURGE_ORIGINATOR, "purge-originator", print_purge_originator },
	{ ISIS_TLV_LSP_BUFFER_SIZE, "lsp-buffer-size", VALUE(field_uint, 2) },
	{ ISIS_TLV_REVERSE_METRIC, "reverse-metric", print_reverse_metric },
	{ ISIS_TLV_AREA_PROXY, "area-proxy", srtlv_print_area_proxy },
	{ ISIS_TLV_FLOODING, "flooding-parameters", print_flooding },
	{ ISIS_TLV_EXT_IS_REACH, "extended-is-neighbor", print_links },
	{ ISIS_TLV_SRV6_LOCATOR, "srv6-locators", srtlv_print_locators },
	{ ISIS_TLV_IP_INTERNAL, "ipv4-internal-reachability", print_prefixes },
	{ ISIS_TLV_PROTOCOLS, "protocol-supported", print_protocols },
	{ ISIS_TLV_IP_EXTERNAL, "ipv4-external-reachability", print_prefixes },
	{ ISIS_TLV_IPV4_ADDRESSES, "ipv4-addresses", VALUES(field_address, 4) },
	{ ISIS_TLV_TE_ROUTER_ID, "ipv4-te-routerid", VALUE(field_address, 4) },
	{ ISIS_TLV_EXT_IP_REACH, "extended-ipv4-reachability", print_prefixes },
	{ ISIS_TLV_HOSTNAME, "dynamic-hostname", print_hostname },
	{ ISIS_TLV_SRLG, "link-srlgs", print_srlgs },
	{ ISIS_TLV_IPV6_SRLG, "ipv6-link-srlgs", print_srlgs },
	{ ISIS_TLV_IPV6_TE_ROUTER_ID, "ipv6-te-routerid", VALUE(field_address, 16) },
	{ ISIS_TLV_INTER_AS, "inter-as-reachability", print_inter_as },
	{ ISIS_TLV_BFD_ENABLED, "bfd-enabled", print_bfd_enabled },
	{ ISIS_TLV_BINDING, "sid-binding", srtlv_print_binding },
	{ ISIS_TLV_MT_BINDING, "mt-sid-binding", srtlv_print_binding },
	{ ISIS_TLV_RESTART, "restart", print_restart },
	{ ISIS_TLV_MT_IS_REACH, "mt-is-neighbor", print_links },
	{ ISIS_TLV_TOPOLOGIES, "topologies", print_topologies },
	{ ISIS_TLV_IPV6_ADDRESSES, "ipv6-addresses", VALUES(field_address, 16) },
	{ ISIS_TLV_IPV6_GLOBAL_ADDRESSES, "ipv6-global-addresses",
	  FIELDS({ "ipv6-addresses", "", field_address, 16, true }) },
	{ ISIS_TLV_MT_IP_REACH, "mt-extended-ipv4-reachability", print_prefixes },
	{ ISIS_TLV_IPV6_REACH, "ipv6-reachability", print_prefixes },
	{ ISIS_TLV_MT_IPV6_REACH, "mt-ipv6-reachability", print_prefixes },
	{ ISIS_TLV_THREE_WAY, "three-way-adjacency", print_three_way },
	{ ISIS_TLV_CAPABILITY, "router-capability", print_capability },
	{}
};

void tlvs_print(struct isis_cursor tlvs)
{
	tlv_list_print("tlvs", formats, tlvs, 1);
}
