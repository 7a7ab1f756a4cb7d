// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "lib/te/read.h"
#include "wire/te.h"

bool te_read_rate(struct isis_cursor *c, float *rate)
{
	u32 bits;

	if (!isis_cursor_u32(c, &bits))
		return false;
	memcpy(rate, &bits, sizeof(*rate));
	return isfinite(*rate) && *rate >= 0;
}

static bool read_address(struct isis_cursor *c, enum isis_family family, struct te_addresses *to)
{
	struct isis_cursor address;

	return isis_cursor_take(c, isis_family_bytes(family), &address) &&
	       te_address_add(to, address);
}

static bool read_link_ids(struct isis_cursor *c, struct te_link_key *key)
{
	return isis_cursor_u32(c, &key->local_id) && isis_cursor_u32(c, &key->remote_id);
}

static bool is_first(struct te_attrs *attrs, enum te_attr attr)
{
	bool first = !(attrs->has & attr);

	attrs->has |= attr;
	return first;
}

static bool read_unreserved(struct isis_cursor *c, float *rates)
{
	int i;

	for (i = 0; i < TE_PRIORITIES; i++)
		if (!te_read_rate(c, &rates[i]))
			return false;
	return true;
}

static bool read_delay(struct isis_cursor *c, struct te_attrs *attrs)
{
	u8 flags;

	if (!isis_cursor_u8(c, &flags))
		return false;
	attrs->anomalous = flags & ISIS_DELAY_ANOMALOUS;
	return isis_cursor_u24(c, &attrs->delay);
}

/* If this returns false, @link is spoilt. */
static bool read_subtlv(struct te_link *link, u8 type, struct isis_cursor *c)
{
	struct te_attrs *attrs = &link->attrs;
	struct te_link_key *key = &link->key;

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
		return is_first(attrs, TE_HAS_ADMIN_GROUP) &&
		       isis_cursor_u32(c, &attrs->admin_group);
	case ISIS_LINK_SUB_BANDWIDTH:
		return is_first(attrs, TE_HAS_BANDWIDTH) && te_read_rate(c, &attrs->bandwidth);
	case ISIS_LINK_SUB_RESERVABLE:
		return is_first(attrs, TE_HAS_RESERVABLE) && te_read_rate(c, &attrs->reservable);
	case ISIS_LINK_SUB_UNRESERVED:
		return is_first(attrs, TE_HAS_UNRESERVED) && read_unreserved(c, attrs->unreserved);
	case ISIS_LINK_SUB_TE_METRIC:
		return is_first(attrs, TE_HAS_METRIC) && isis_cursor_u24(c, &attrs->metric);
	case ISIS_LINK_SUB_DELAY:
		return is_first(attrs, TE_HAS_DELAY) && read_delay(c, attrs);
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

void te_read_subtlvs(struct te_link *link, struct isis_cursor subtlvs)
{
	struct isis_tlv sub;

	while (isis_tlv_next(&subtlvs, &sub)) {
		struct te_link changed = *link;

		if (read_subtlv(&changed, sub.type, &sub.value) && !sub.value.left)
			*link = changed;
	}
}

static bool read_srlg_key(struct isis_cursor *c, u8 type, u8 flags, struct te_link_key *key)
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
bool te_read_srlg_tlv(const struct isis_tlv *tlv, struct te_srlg_tlv *srlg)
{
	u8 flags;

	*srlg = (struct te_srlg_tlv){ .srlgs = tlv->value };
	return (tlv->type == ISIS_TLV_SRLG || tlv->type == ISIS_TLV_IPV6_SRLG) &&
	       isis_cursor_id(&srlg->srlgs, ISIS_NODE_ID_LEN, &srlg->neighbor) &&
	       isis_cursor_u8(&srlg->srlgs, &flags) &&
	       read_srlg_key(&srlg->srlgs, tlv->type, flags, &srlg->key);
}
