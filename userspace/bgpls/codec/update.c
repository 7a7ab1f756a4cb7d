// SPDX-License-Identifier: GPL-2.0
#include "bgpls/codec/nlri.h"
#include "bgpls/codec/update.h"

#define OPTIONAL		0x80
#define TRANSITIVE		0x40
#define EXTENDED_LENGTH		0x10

#define ORIGIN_IGP		0
#define ORIGIN_INCOMPLETE	2
#define AS_SEQUENCE		2
#define AS_CONFED_SET		4
#define DEFAULT_LOCAL_PREF	100

enum attribute_type {
	ORIGIN			= 1,
	AS_PATH			= 2,
	MULTI_EXIT_DISC		= 4,
	LOCAL_PREF		= 5,
	ATOMIC_AGGREGATE	= 6,
	ORIGINATOR_ID		= 9,
	CLUSTER_LIST		= 10,
	MP_REACH_NLRI		= 14,
	MP_UNREACH_NLRI		= 15,
	AS4_PATH		= 17,
	LINK_STATE		= 29,
	ATTRIBUTE_TYPES		= 256
};

struct attribute {
	u8 kind;		/* the flags OPTIONAL and TRANSITIVE */
	u8 type;
	struct isis_cursor value;
	struct isis_cursor whole;
};

static bool attribute_next(struct isis_cursor *list, struct attribute *attribute)
{
	struct isis_cursor rest = *list;
	u8 flags;
	u64 len;

	if (!isis_cursor_u8(&rest, &flags) || !isis_cursor_u8(&rest, &attribute->type) ||
	    !isis_cursor_uint(&rest, flags & EXTENDED_LENGTH ? 2 : 1, &len) ||
	    !isis_cursor_take(&rest, len, &attribute->value))
		return false;
	attribute->kind = flags & (OPTIONAL | TRANSITIVE);
	return isis_cursor_take(list, list->left - rest.left, &attribute->whole);
}

/* RFC 7606 7.2 */
static bool as_path_is_valid(struct isis_cursor segments, size_t as_len)
{
	u8 type, count;

	while (isis_cursor_u8(&segments, &type))
		if (!type || type > AS_CONFED_SET || !isis_cursor_u8(&segments, &count) || !count ||
		    !isis_cursor_skip(&segments, count * as_len))
			return false;
	return true;
}

/* RFC 7606 3(c) and 7. What only an internal peer may send is ignored from an external one. */
static bool calls_for_withdrawal(const struct attribute *attribute, const struct bgp_path *path)
{
	struct isis_cursor value = attribute->value;
	u8 origin;

	switch (attribute->type) {
	case ORIGIN:
		return attribute->kind != TRANSITIVE || !isis_cursor_u8(&value, &origin) ||
		       value.left || origin > ORIGIN_INCOMPLETE;
	case AS_PATH:
		return attribute->kind != TRANSITIVE || !as_path_is_valid(value, path->as4 ? 4 : 2);
	case MULTI_EXIT_DISC:
		return attribute->kind != OPTIONAL || value.left != 4;
	case LOCAL_PREF:
		return !path->external && (attribute->kind != TRANSITIVE || value.left != 4);
	case ORIGINATOR_ID:
		return !path->external && (attribute->kind != OPTIONAL || value.left != 4);
	case CLUSTER_LIST:
		return !path->external &&
		       (attribute->kind != OPTIONAL || !value.left || value.left % 4);
	default:
		return false;
	}
}

/* RFC 9552 5.5, and the reserved byte behind it. */
static bool skip_next_hop(struct isis_cursor *value)
{
	struct isis_cursor hop;

	return isis_cursor_counted(value, &hop) && isis_cursor_skip(value, 1) &&
	       (hop.left == 4 || hop.left == 16 || hop.left == 32);
}

static bool read_multiprotocol(const struct attribute *attribute, struct bgp_update *update)
{
	struct isis_cursor value = attribute->value;
	u16 afi;
	u8 safi;

	if (attribute->kind != OPTIONAL || !isis_cursor_u16(&value, &afi) ||
	    !isis_cursor_u8(&value, &safi))
		return false;
	if (afi != BGP_AFI_LS || safi != BGP_SAFI_LS)
		return true;
	if (attribute->type == MP_UNREACH_NLRI) {
		update->unreach = value;
		update->end_of_rib = !value.left;
	} else if (skip_next_hop(&value)) {
		update->reach = value;
	} else {
		return false;
	}
	return ls_tlvs_well_framed(value);
}

/* RFC 7606 3(c) makes wrong flags an error, and RFC 9552 8.2.2 says what an error here costs. */
static void read_link_state(const struct attribute *attribute, struct bgp_update *update)
{
	if (attribute->kind != OPTIONAL)
		update->attribute_fault = LS_FAULT_ATTRIBUTE_FLAGS;
	else if (!ls_attribute_is_valid(attribute->value))
		update->attribute_fault = LS_FAULT_ATTRIBUTE_LENGTH;

	if (update->attribute_fault)
		update->discarded = attribute->whole;
	else
		update->attribute = attribute->value;
}

/* The last AS of a path, if it ends in a sequence. */
static u32 origin_of(struct isis_cursor segments, size_t as_len)
{
	u8 type = 0, count;
	u64 as = 0;

	while (isis_cursor_u8(&segments, &type))
		if (!isis_cursor_u8(&segments, &count) || !count ||
		    !isis_cursor_skip(&segments, (count - 1) * as_len) ||
		    !isis_cursor_uint(&segments, as_len, &as))
			return 0;
	return type == AS_SEQUENCE ? as : 0;
}

static enum bgp_error read_attribute(const struct attribute *attribute, bool repeated,
				     const struct bgp_path *path, struct bgp_update *update)
{
	/* RFC 7606 3(g), RFC 9552 8.2.2: if the NLRI cannot be found, the session ends. */
	if (attribute->type == MP_REACH_NLRI || attribute->type == MP_UNREACH_NLRI) {
		if (repeated)
			return BGP_ERR_ATTRIBUTE_LIST;
		return read_multiprotocol(attribute, update) ? BGP_OK : BGP_ERR_OPTIONAL_ATTRIBUTE;
	}
	if (repeated) {
		if (attribute->type == LINK_STATE)
			update->repeated = attribute->whole;
		return BGP_OK;
	}

	if (attribute->type == LINK_STATE) {
		read_link_state(attribute, update);
	} else if (calls_for_withdrawal(attribute, path)) {
		update->treat_as_withdraw = true;
		update->bad_path = attribute->whole;
	} else if (attribute->type == AS_PATH) {
		update->origin_as = origin_of(attribute->value, path->as4 ? 4 : 2);
	} else if (!(attribute->kind & OPTIONAL) &&
		   (!attribute->type || attribute->type > ATOMIC_AGGREGATE)) {
		return BGP_ERR_WELL_KNOWN;
	}
	return BGP_OK;
}

/* The fields for IPv4 routes are passed over: that family is never negotiated. */
struct bgp_notice bgp_update_parse(struct isis_cursor body, const struct bgp_path *path,
				   struct bgp_update *update)
{
	bool seen[ATTRIBUTE_TYPES] = {};
	struct attribute attribute;
	struct isis_cursor list;
	enum bgp_error error;
	u32 as4_origin = 0;
	u16 len;

	*update = (struct bgp_update){};
	if (!isis_cursor_u16(&body, &len) || !isis_cursor_skip(&body, len) ||
	    !isis_cursor_u16(&body, &len) || !isis_cursor_take(&body, len, &list))
		return bgp_notice_of(BGP_ERR_ATTRIBUTE_LIST);

	while (attribute_next(&list, &attribute)) {
		error = read_attribute(&attribute, seen[attribute.type], path, update);
		if (error == BGP_ERR_ATTRIBUTE_LIST)
			return bgp_notice_of(error);
		if (error)
			return (struct bgp_notice){ error, attribute.whole };
		if (attribute.type == AS4_PATH && !seen[AS4_PATH])
			as4_origin = origin_of(attribute.value, 4);
		seen[attribute.type] = true;
	}
	if (list.left)
		return bgp_notice_of(BGP_ERR_ATTRIBUTE_LIST);

	/* RFC 6793 4.2.3 */
	if (update->origin_as == BGP_AS_TRANS)
		update->origin_as = as4_origin;
	/* RFC 7606 3(d) */
	if (update->reach.left && !(seen[ORIGIN] && seen[AS_PATH]))
		update->treat_as_withdraw = true;
	if (seen[MP_REACH_NLRI])
		update->end_of_rib = false;
	return bgp_notice_of(BGP_OK);
}

static void put_header(struct isis_writer *w, u8 kind, enum attribute_type type, size_t len)
{
	bool extended = len > 0xff;

	isis_put_u8(w, kind | (extended ? EXTENDED_LENGTH : 0));
	isis_put_u8(w, type);
	isis_put_uint(w, extended ? 2 : 1, len);
}

static void put_as_path(struct isis_writer *w, u8 kind, enum attribute_type type, size_t as_len,
			u32 as)
{
	put_header(w, kind, type, 2 + as_len);
	isis_put_u8(w, AS_SEQUENCE);
	isis_put_u8(w, 1);
	isis_put_uint(w, as_len, as);
}

static void put_path(struct isis_writer *w, const struct bgp_path *path)
{
	put_header(w, TRANSITIVE, ORIGIN, 1);
	isis_put_u8(w, ORIGIN_IGP);

	if (!path->external) {
		put_header(w, TRANSITIVE, AS_PATH, 0);
		put_header(w, TRANSITIVE, LOCAL_PREF, 4);
		isis_put_u32(w, DEFAULT_LOCAL_PREF);
	} else if (path->as4) {
		put_as_path(w, TRANSITIVE, AS_PATH, 4, path->local_as);
	} else {
		/* RFC 6793 4.2.2 */
		put_as_path(w, TRANSITIVE, AS_PATH, 2, bgp_two_octet_as(path->local_as));
		if (bgp_two_octet_as(path->local_as) != path->local_as)
			put_as_path(w, OPTIONAL | TRANSITIVE, AS4_PATH, 4, path->local_as);
	}
}

/* RFC 7606 5.1: the attribute with the NLRI comes first. @len is what follows its family. */
static size_t update_begin(struct isis_writer *w, enum attribute_type type, size_t len)
{
	size_t mark = bgp_message_begin(w, BGP_UPDATE);

	isis_put_u16(w, 0);
	isis_put_u16(w, 0);
	put_header(w, OPTIONAL, type, 3 + len);
	isis_put_u16(w, BGP_AFI_LS);
	isis_put_u8(w, BGP_SAFI_LS);
	return mark;
}

static void update_end(struct isis_writer *w, size_t mark)
{
	size_t attributes = mark + BGP_HEADER_LEN + 4;

	isis_patch_uint(w, attributes - 2, 2, w->len - attributes);
	bgp_message_end(w, mark);
}

void bgp_put_reach(struct isis_writer *w, const struct bgp_path *path, struct isis_cursor nlris,
		   struct isis_cursor attribute)
{
	size_t mark = update_begin(w, MP_REACH_NLRI, 1 + path->next_hop.left + 1 + nlris.left);

	isis_put_u8(w, path->next_hop.left);
	isis_put_bytes(w, path->next_hop.pos, path->next_hop.left);
	isis_put_u8(w, 0);
	isis_put_bytes(w, nlris.pos, nlris.left);
	put_path(w, path);
	if (attribute.left) {
		put_header(w, OPTIONAL, LINK_STATE, attribute.left);
		isis_put_bytes(w, attribute.pos, attribute.left);
	}
	update_end(w, mark);
}

void bgp_put_unreach(struct isis_writer *w, struct isis_cursor nlris)
{
	size_t mark = update_begin(w, MP_UNREACH_NLRI, nlris.left);

	isis_put_bytes(w, nlris.pos, nlris.left);
	update_end(w, mark);
}
