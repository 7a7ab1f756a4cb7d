// SPDX-License-Identifier: GPL-2.0
#include "bgpls/codec/nlri.h"
#include "lib/util.h"

/* What comes before the sub-TLVs: RFC 9514 4.1 and 4.2. */
#define END_X_FIXED_LEN		22
#define LAN_END_X_FIXED_LEN	28

bool ls_tlv_next(struct isis_cursor *tlvs, struct ls_tlv *tlv)
{
	struct isis_cursor rest = *tlvs;
	u16 len;

	return isis_cursor_u16(&rest, &tlv->type) && isis_cursor_u16(&rest, &len) &&
	       isis_cursor_take(&rest, len, &tlv->value) &&
	       isis_cursor_take(tlvs, LS_TLV_HEADER_LEN + len, &tlv->whole);
}

bool ls_tlvs_well_framed(struct isis_cursor tlvs)
{
	struct ls_tlv tlv;

	while (ls_tlv_next(&tlvs, &tlv))
		;
	return !tlvs.left;
}

/* RFC 9552 5.1: by type, then by length, then by value. */
int ls_tlv_cmp(const struct ls_tlv *a, const struct ls_tlv *b)
{
	return cmp_u64(a->type, b->type) ?: cursor_cmp(a->value, b->value);
}

struct isis_cursor ls_find(struct isis_cursor tlvs, u16 type)
{
	struct ls_tlv tlv;

	while (ls_tlv_next(&tlvs, &tlv))
		if (tlv.type == type)
			return tlv.value;
	return isis_cursor_of(NULL, 0);
}

bool ls_find_uint(struct isis_cursor tlvs, u16 type, size_t len, u64 *value)
{
	struct isis_cursor found = ls_find(tlvs, type);

	return found.left == len && isis_cursor_uint(&found, len, value);
}

bool ls_read_isis_id(struct isis_cursor value, u64 *id)
{
	return (value.left == ISIS_SYSTEM_ID_LEN || value.left == ISIS_NODE_ID_LEN) &&
	       isis_cursor_id(&value, value.left, id);
}

/* RFC 9552 5.2.3.2 */
bool ls_read_prefix(struct isis_cursor value, enum ls_nlri_type type, struct isis_prefix *prefix)
{
	enum isis_family family = type == LS_IPV4_PREFIX ? ISIS_IPV4 : ISIS_IPV6;
	u8 len;

	return isis_cursor_u8(&value, &len) && isis_cursor_prefix(&value, family, len, prefix) &&
	       !value.left;
}

/* RFC 9552 5.2.1.4: ascending, and one of each type at most. */
static enum ls_fault check_node(struct isis_cursor subtlvs)
{
	struct ls_tlv tlv;
	int last = -1;

	for (; ls_tlv_next(&subtlvs, &tlv); last = tlv.type)
		if (tlv.type <= last)
			return tlv.type == last ? LS_FAULT_NLRI_REPEAT : LS_FAULT_NLRI_ORDER;
	return subtlvs.left ? LS_FAULT_NLRI_LENGTH : LS_FAULT_NONE;
}

static enum ls_fault check_descriptors(struct isis_cursor tlvs)
{
	enum ls_fault fault = LS_FAULT_NONE;
	struct ls_tlv tlv, last = {};

	for (; ls_tlv_next(&tlvs, &tlv); last = tlv) {
		if (ls_tlv_cmp(&last, &tlv) > 0)
			return LS_FAULT_NLRI_ORDER;
		if (tlv.type == LS_LOCAL_NODE || tlv.type == LS_REMOTE_NODE)
			fault = check_node(tlv.value);
		if (fault)
			return fault;
	}
	return tlvs.left ? LS_FAULT_NLRI_LENGTH : LS_FAULT_NONE;
}

enum ls_fault ls_nlri_check(struct isis_cursor whole, struct ls_nlri *nlri)
{
	struct ls_tlv outer;

	*nlri = (struct ls_nlri){};
	if (!ls_tlv_next(&whole, &outer))
		return LS_FAULT_NLRI_LENGTH;
	nlri->type = outer.type;
	nlri->known = (outer.type >= LS_NODE && outer.type <= LS_IPV6_PREFIX) ||
		      outer.type == LS_STUB_LINK;
	if (!nlri->known)
		return LS_FAULT_NONE;
	if (!isis_cursor_u8(&outer.value, &nlri->protocol) ||
	    !isis_cursor_uint(&outer.value, sizeof(nlri->identifier), &nlri->identifier))
		return LS_FAULT_NLRI_LENGTH;
	nlri->descriptors = outer.value;
	return check_descriptors(nlri->descriptors);
}

/* RFC 9085 2.1.2: flags, a reserved byte, and then sizes that each have a sub-TLV. */
static bool ranges_are_valid(struct isis_cursor value)
{
	struct ls_tlv first;

	if (!isis_cursor_skip(&value, 2))
		return true;
	while (value.left)
		if (!isis_cursor_skip(&value, 3) || !ls_tlv_next(&value, &first))
			return false;
	return true;
}

static bool subtlvs_are_valid(struct ls_tlv tlv)
{
	switch (tlv.type) {
	case LS_SR_CAPABILITIES:
	case LS_SR_LOCAL_BLOCK:
		return ranges_are_valid(tlv.value);
	case LS_END_X_SID:
		return !isis_cursor_skip(&tlv.value, END_X_FIXED_LEN) ||
		       ls_tlvs_well_framed(tlv.value);
	case LS_LAN_END_X_SID:
		return !isis_cursor_skip(&tlv.value, LAN_END_X_FIXED_LEN) ||
		       ls_tlvs_well_framed(tlv.value);
	default:
		return true;
	}
}

bool ls_attribute_is_valid(struct isis_cursor tlvs)
{
	struct ls_tlv tlv;

	while (ls_tlv_next(&tlvs, &tlv))
		if (!subtlvs_are_valid(tlv))
			return false;
	return !tlvs.left;
}
