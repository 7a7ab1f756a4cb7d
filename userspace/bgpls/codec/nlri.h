/* SPDX-License-Identifier: GPL-2.0 */
/* Reading Link-State NLRI and the BGP-LS Attribute (RFC 9552 5). No state and no I/O. */
#ifndef BGPLS_CODEC_NLRI_H
#define BGPLS_CODEC_NLRI_H

#include "bgpls/codec/fault.h"
#include "wire/id.h"
#include "wire/prefix.h"

#define LS_TLV_HEADER_LEN 4

enum ls_nlri_type {
	LS_NODE		= 1,
	LS_LINK		= 2,
	LS_IPV4_PREFIX	= 3,
	LS_IPV6_PREFIX	= 4,
	LS_STUB_LINK	= 7,	/* later named the Inter-AS Link NLRI */
};

/* The Protocol-IDs of IS-IS are its levels. */
#define LS_PROTOCOL_LEVEL_1	1
#define LS_PROTOCOL_LEVEL_2	2
#define LS_PROTOCOL_DIRECT	4
#define LS_PROTOCOL_STATIC	5

enum ls_tlv_type {
	LS_LOCAL_NODE		= 256,
	LS_REMOTE_NODE		= 257,
	LS_LINK_IDS		= 258,
	LS_INTERFACE		= 259,
	LS_NEIGHBOR		= 260,
	LS_INTERFACE6		= 261,
	LS_NEIGHBOR6		= 262,
	LS_TOPOLOGIES		= 263,
	LS_OSPF_ROUTE_TYPE	= 264,
	LS_PREFIX		= 265,
	LS_NODE_MSD		= 266,
	LS_LINK_MSD		= 267,
	LS_REMOTE_AS		= 270,
	LS_REMOTE_ASBR		= 271,
	LS_REMOTE_ASBR6		= 272,
	LS_AS			= 512,
	LS_DOMAIN_ID		= 513,
	LS_OSPF_AREA		= 514,
	LS_IGP_ID		= 515,
	LS_NODE_FLAGS		= 1024,
	LS_OPAQUE_NODE		= 1025,
	LS_NODE_NAME		= 1026,
	LS_AREA			= 1027,
	LS_ROUTER_ID		= 1028,
	LS_ROUTER_ID6		= 1029,
	LS_REMOTE_ROUTER_ID	= 1030,
	LS_REMOTE_ROUTER_ID6	= 1031,
	LS_SR_CAPABILITIES	= 1034,
	LS_SR_ALGORITHMS	= 1035,
	LS_SR_LOCAL_BLOCK	= 1036,
	LS_SRMS_PREFERENCE	= 1037,
	LS_ADMIN_GROUP		= 1088,
	LS_BANDWIDTH		= 1089,
	LS_RESERVABLE		= 1090,
	LS_UNRESERVED		= 1091,
	LS_TE_METRIC		= 1092,
	LS_PROTECTION		= 1093,
	LS_IGP_METRIC		= 1095,
	LS_SRLGS		= 1096,
	LS_LINK_NAME		= 1098,
	LS_ADJACENCY_SID	= 1099,
	LS_LAN_ADJACENCY_SID	= 1100,
	LS_END_X_SID		= 1106,
	LS_LAN_END_X_SID	= 1107,
	LS_DELAY		= 1114,
	LS_DELAY_RANGE		= 1115,
	LS_DELAY_VARIATION	= 1116,
	LS_LOSS			= 1117,
	LS_RESIDUAL		= 1118,
	LS_AVAILABLE		= 1119,
	LS_UTILIZED		= 1120,
	LS_IGP_FLAGS		= 1152,
	LS_TAGS			= 1153,
	LS_TAGS64		= 1154,
	LS_PREFIX_METRIC	= 1155,
	LS_PREFIX_SID		= 1158,
	LS_SID_LABEL		= 1161,
	LS_PREFIX_FLAGS		= 1170,
	LS_SOURCE_ROUTER_ID	= 1171,
	LS_SID_STRUCTURE	= 1252,
};

#define LS_NODE_OVERLOAD	0x80
#define LS_NODE_ATTACHED	0x40
#define LS_IGP_DOWN		0x80

/* An NLRI is framed as a TLV is. */
struct ls_tlv {
	u16 type;
	struct isis_cursor value;
	struct isis_cursor whole;
};

/* Of a type that we do not know, only @type is set. */
struct ls_nlri {
	u16 type;
	bool known;
	u8 protocol;
	u64 identifier;
	struct isis_cursor descriptors;
};

/* False at the end, or at a TLV that overruns it; then @tlvs is not left empty. */
bool ls_tlv_next(struct isis_cursor *tlvs, struct ls_tlv *tlv);
bool ls_tlvs_well_framed(struct isis_cursor tlvs);
int ls_tlv_cmp(const struct ls_tlv *a, const struct ls_tlv *b);

/* The value of the first TLV of @type; empty if there is none. */
struct isis_cursor ls_find(struct isis_cursor tlvs, u16 type);
/* The same as a number, if it has @len bytes. */
bool ls_find_uint(struct isis_cursor tlvs, u16 type, size_t len, u64 *value);

/* The values of an IGP Router-ID and of the IP Reachability Information in an NLRI of @type. */
bool ls_read_isis_id(struct isis_cursor value, u64 *id);
bool ls_read_prefix(struct isis_cursor value, enum ls_nlri_type type, struct isis_prefix *prefix);

/* These are the syntactic checks of RFC 9552 8.2.2. What a value means is not their concern. */
enum ls_fault ls_nlri_check(struct isis_cursor whole, struct ls_nlri *nlri);
bool ls_attribute_is_valid(struct isis_cursor tlvs);

static inline bool ls_nlri_parse(struct isis_cursor whole, struct ls_nlri *nlri)
{
	return !ls_nlri_check(whole, nlri);
}

static inline bool ls_is_isis(const struct ls_nlri *nlri)
{
	return nlri->protocol == LS_PROTOCOL_LEVEL_1 || nlri->protocol == LS_PROTOCOL_LEVEL_2;
}

#endif
