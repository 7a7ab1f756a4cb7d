// SPDX-License-Identifier: GPL-2.0
#include "wire/scope.h"
#include "wire/system.h"
#include "wire/te.h"

static bool capability_usable(struct isis_cursor value)
{
	struct isis_capability capability;

	return isis_capability_parse(value, &capability) && isis_capability_usable(&capability);
}

static bool inter_as_usable(struct isis_cursor value)
{
	struct isis_inter_as link;

	return isis_inter_as_parse(value, &link) && isis_inter_as_usable(&link);
}

static const struct scoped_type {
	u8 type;
	u8 flags_offset;
	u8 s_bit;
	u8 d_bit;
	bool (*usable)(struct isis_cursor value);
} scoped_types[] = {
	{ ISIS_TLV_CAPABILITY, ISIS_CAPABILITY_FLAGS_OFFSET, ISIS_CAPABILITY_S, ISIS_CAPABILITY_D,
	  capability_usable },
	{ ISIS_TLV_INTER_AS, ISIS_INTER_AS_FLAGS_OFFSET, ISIS_INTER_AS_S, ISIS_INTER_AS_D,
	  inter_as_usable },
};

static const struct scoped_type *read_flags(const struct isis_tlv *tlv, u8 *flags)
{
	struct isis_cursor value = tlv->value;
	size_t i;

	for (i = 0; i < sizeof(scoped_types) / sizeof(*scoped_types); i++)
		if (scoped_types[i].type == tlv->type)
			return isis_cursor_skip(&value, scoped_types[i].flags_offset) &&
			       isis_cursor_u8(&value, flags) ? &scoped_types[i] : NULL;
	return NULL;
}

/* False for a TLV of another type, and for one that must not be used. */
bool isis_scope_read(const struct isis_tlv *tlv, struct isis_scope_bits *bits)
{
	u8 flags;
	const struct scoped_type *type = read_flags(tlv, &flags);

	if (!type || !type->usable(tlv->value))
		return false;
	bits->domain = flags & type->s_bit;
	bits->down = flags & type->d_bit;
	return true;
}

bool isis_has_domain_scope(struct isis_cursor tlvs)
{
	struct isis_scope_bits bits;
	struct isis_tlv tlv;

	while (isis_tlv_next(&tlvs, &tlv))
		if (isis_scope_read(&tlv, &bits) && bits.domain)
			return true;
	return false;
}

/* Copies the TLV with its D bit as given. */
void isis_put_scoped(struct isis_writer *w, const struct isis_tlv *tlv, bool down)
{
	size_t value_at = w->len + ISIS_TLV_HEADER_LEN;
	u8 flags;
	const struct scoped_type *type = read_flags(tlv, &flags);

	isis_put_tlv(w, tlv->type, tlv->value.pos, tlv->value.left);
	if (type)
		isis_patch_uint(w, value_at + type->flags_offset, 1,
				down ? flags | type->d_bit : flags & ~type->d_bit);
}
