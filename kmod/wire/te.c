// SPDX-License-Identifier: GPL-2.0
#include "wire/system.h"
#include "wire/te.h"

#define FRACTION_BITS	23
#define EXPONENT_BIAS	127
#define INFINITY_BITS	0x7f800000U
#define MINUS_ZERO_BITS	0x80000000U

bool isis_inter_as_parse(struct isis_cursor value, struct isis_inter_as *link)
{
	return isis_cursor_bytes(&value, link->router_id, sizeof(link->router_id)) &&
	       isis_cursor_u24(&value, &link->metric) && isis_cursor_u8(&value, &link->flags) &&
	       isis_cursor_counted(&value, &link->subtlvs);
}

/* RFC 9346 3.4.4 */
bool isis_inter_as_usable(const struct isis_inter_as *link)
{
	return isis_names_router(link->router_id, link->subtlvs, ISIS_LINK_SUB_LOCAL_ID6);
}

/* Bytes a second as an IEEE 754 single, rounded to the nearest even, without an FPU. */
u32 isis_bandwidth_encode(u64 bits_per_second)
{
	u64 rest, half = 1ULL << 63, value = bits_per_second;
	u32 exponent = EXPONENT_BIAS + 63 - 3, single, shift;

	if (!value)
		return 0;
	for (shift = 32; shift; shift /= 2) {
		if (!(value >> (64 - shift))) {
			value <<= shift;
			exponent -= shift;
		}
	}

	/*
	 * The leading 1 is implied. A carry out of the fraction raises the
	 * exponent, as it should.
	 */
	single = exponent << FRACTION_BITS | (u32)(value << 1 >> (64 - FRACTION_BITS));
	rest = value << (FRACTION_BITS + 1);
	return single + (rest > half || (rest == half && single & 1));
}

/* False too for a NaN, an infinity or a negative number. */
bool isis_cursor_bandwidth(struct isis_cursor *c, u32 *single)
{
	return isis_cursor_u32(c, single) &&
	       (*single < INFINITY_BITS || *single == MINUS_ZERO_BITS);
}

struct isis_cursor isis_te_address(const struct isis_te_addresses *addresses,
				   enum isis_family family)
{
	static const u8 none[sizeof(addresses->of[0])];
	const u8 *address = addresses->of[family];

	return isis_cursor_of(address,
			      memcmp(address, none, sizeof(none)) ? isis_family_bytes(family) : 0);
}

struct isis_cursor isis_te_address_any(const struct isis_te_addresses *addresses)
{
	struct isis_cursor ipv4 = isis_te_address(addresses, ISIS_IPV4);

	return ipv4.left ? ipv4 : isis_te_address(addresses, ISIS_IPV6);
}

bool isis_te_address_add(struct isis_te_addresses *addresses, struct isis_cursor address)
{
	enum isis_family family = address.left == 4 ? ISIS_IPV4 : ISIS_IPV6;

	if (address.left != isis_family_bytes(family))
		return false;
	return isis_te_address(addresses, family).left ||
	       isis_cursor_bytes(&address, addresses->of[family], address.left);
}

bool isis_te_addresses_overlap(const struct isis_te_addresses *a, const struct isis_te_addresses *b)
{
	enum isis_family family;

	for (family = 0; family < ISIS_FAMILIES; family++)
		if (isis_te_address(a, family).left &&
		    isis_cursor_equal(isis_te_address(a, family), isis_te_address(b, family)))
			return true;
	return false;
}

static bool read_address(struct isis_cursor *c, enum isis_family family,
			 struct isis_te_addresses *to)
{
	struct isis_cursor address;

	return isis_cursor_take(c, isis_family_bytes(family), &address) &&
	       isis_te_address_add(to, address);
}

static bool read_link_ids(struct isis_cursor *c, struct isis_link_key *key)
{
	return isis_cursor_u32(c, &key->local_id) && isis_cursor_u32(c, &key->remote_id);
}

static bool is_first(struct isis_link_attrs *attrs, enum isis_link_attr attr)
{
	bool first = !(attrs->has & attr);

	attrs->has |= attr;
	return first;
}

static bool read_unreserved(struct isis_cursor *c, u32 *rates)
{
	int i;

	for (i = 0; i < ISIS_TE_PRIORITIES; i++)
		if (!isis_cursor_bandwidth(c, &rates[i]))
			return false;
	return true;
}

static bool read_delay(struct isis_cursor *c, struct isis_link_attrs *attrs)
{
	u8 flags;

	if (!isis_cursor_u8(c, &flags))
		return false;
	attrs->anomalous = flags & ISIS_DELAY_ANOMALOUS;
	return isis_cursor_u24(c, &attrs->delay);
}

/* If this returns false, @link may be partly written. */
static bool read_subtlv(struct isis_link_info *link, u8 type, struct isis_cursor *c)
{
	struct isis_link_attrs *attrs = &link->attrs;
	struct isis_link_key *key = &link->key;

	switch (type) {
	case ISIS_LINK_SUB_IDENTIFIERS:
		return !key->local_id && !key->remote_id && read_link_ids(c, key);
	case ISIS_LINK_SUB_ADDRESS:
		return read_address(c, ISIS_IPV4, &key->local);
	case ISIS_LINK_SUB_NEIGHBOR:
		return read_address(c, ISIS_IPV4, &key->remote);
	case ISIS_LINK_SUB_ADDRESS6:
		return read_address(c, ISIS_IPV6, &key->local);
	case ISIS_LINK_SUB_NEIGHBOR6:
		return read_address(c, ISIS_IPV6, &key->remote);
	case ISIS_LINK_SUB_ADMIN_GROUP:
		return is_first(attrs, ISIS_LINK_HAS_ADMIN_GROUP) &&
		       isis_cursor_u32(c, &attrs->admin_group);
	case ISIS_LINK_SUB_BANDWIDTH:
		return is_first(attrs, ISIS_LINK_HAS_BANDWIDTH) &&
		       isis_cursor_bandwidth(c, &attrs->bandwidth);
	case ISIS_LINK_SUB_RESERVABLE:
		return is_first(attrs, ISIS_LINK_HAS_RESERVABLE) &&
		       isis_cursor_bandwidth(c, &attrs->reservable);
	case ISIS_LINK_SUB_UNRESERVED:
		return is_first(attrs, ISIS_LINK_HAS_UNRESERVED) &&
		       read_unreserved(c, attrs->unreserved);
	case ISIS_LINK_SUB_TE_METRIC:
		return is_first(attrs, ISIS_LINK_HAS_METRIC) && isis_cursor_u24(c, &attrs->metric);
	case ISIS_LINK_SUB_DELAY:
		return is_first(attrs, ISIS_LINK_HAS_DELAY) && read_delay(c, attrs);
	case ISIS_LINK_SUB_REMOTE_AS:
		return !link->remote_as && isis_cursor_u32(c, &link->remote_as);
	case ISIS_LINK_SUB_REMOTE_ID:
		return read_address(c, ISIS_IPV4, &link->remote_asbr);
	case ISIS_LINK_SUB_REMOTE_ID6:
		return read_address(c, ISIS_IPV6, &link->remote_asbr);
	case ISIS_LINK_SUB_LOCAL_ID6:
		return read_address(c, ISIS_IPV6, &link->local_asbr);
	default:
		return false;
	}
}

/* Adds what @link lacks: the first occurrence counts (RFC 9885 5). Skips what is malformed. */
void isis_link_info_read(struct isis_link_info *link, struct isis_cursor subtlvs)
{
	struct isis_tlv sub;

	while (isis_tlv_next(&subtlvs, &sub)) {
		struct isis_link_info changed = *link;

		if (read_subtlv(&changed, sub.type, &sub.value) && !sub.value.left)
			*link = changed;
	}
}

static bool read_srlg_key(struct isis_cursor *c, u8 type, u8 flags, struct isis_link_key *key)
{
	if (type == ISIS_TLV_IPV6_SRLG)
		return read_address(c, ISIS_IPV6, &key->local) &&
		       (!(flags & ISIS_SRLG6_HAS_NEIGHBOR) ||
			read_address(c, ISIS_IPV6, &key->remote));
	if (flags & ISIS_SRLG_NUMBERED)
		return read_address(c, ISIS_IPV4, &key->local) &&
		       read_address(c, ISIS_IPV4, &key->remote);
	return read_link_ids(c, key);
}

/* RFC 5307 1.4, RFC 6119 4.4 */
bool isis_srlg_tlv_parse(const struct isis_tlv *tlv, struct isis_srlg_tlv *srlg)
{
	u8 flags;

	*srlg = (struct isis_srlg_tlv){ .srlgs = tlv->value };
	return (tlv->type == ISIS_TLV_SRLG || tlv->type == ISIS_TLV_IPV6_SRLG) &&
	       isis_cursor_id(&srlg->srlgs, ISIS_NODE_ID_LEN, &srlg->neighbor) &&
	       isis_cursor_u8(&srlg->srlgs, &flags) &&
	       read_srlg_key(&srlg->srlgs, tlv->type, flags, &srlg->key);
}
