// SPDX-License-Identifier: GPL-2.0
/* Our Router CAPABILITY TLVs (RFC 7981 3): one for each scope, and more only when that is full. */
#include "core/memory.h"
#include "origin/internal.h"
#include "te/interas.h"

#define CAPABILITIES_MAX 4096

struct builder {
	struct isis_origin *origin;
	struct isis_lspset *set;
	enum isis_scope scope;
	u8 bytes[ISIS_TLV_SIZE_MAX];
	struct isis_writer w;
	size_t mark;
	size_t lead_len;	/* of what each of its TLVs starts with */
	bool continued;		/* this is not the scope's first TLV */
	bool failed;
};

static bool tlv_open(struct builder *b)
{
	b->w = isis_writer_of(b->bytes, sizeof(b->bytes));
	b->mark = isis_tlv_begin(&b->w, ISIS_TLV_CAPABILITY);
	if (!isis_put_capability_head(b->origin->circuits, &b->w,
				      b->scope == ISIS_SCOPE_DOMAIN ? ISIS_CAPABILITY_S : 0))
		return false;
	b->lead_len = b->w.len;
	return true;
}

/* FRR looks for the SRGB in fragment 0 alone. */
static void tlv_close(struct builder *b)
{
	bool has_features = b->scope == ISIS_SCOPE_AREA && !b->continued;

	isis_counted_end(&b->w, b->mark);
	b->failed |= !isis_lspset_put_tlv(b->set, isis_written(&b->w),
					  has_features ? ISIS_RANK_EARLY : ISIS_RANK_LINK);
	b->continued = true;
}

static void add_subtlv(struct builder *b, u8 type, const void *value, size_t len)
{
	if (b->lead_len + ISIS_TLV_HEADER_LEN + len > sizeof(b->bytes)) {
		isis_log(b->origin->core, "capability %u does not fit beside an IPv6 router ID",
			 type);
		return;
	}
	if (ISIS_TLV_HEADER_LEN + len > isis_writer_room(&b->w)) {
		tlv_close(b);
		tlv_open(b);
	}
	isis_put_tlv(&b->w, type, value, len);
}

static void put_features(const struct isis_origin *origin, struct isis_writer *w)
{
	isis_sr_put_capabilities(origin->sr, w);
	isis_proxy_put_capabilities(origin->proxy, w);
	if (origin->te->config->on)
		isis_put_tlv(w, ISIS_CAPABILITY_SUB_MULTI_PART, NULL, 0);
}

static bool put_scope(struct isis_origin *origin, enum isis_level level, enum isis_scope scope)
{
	struct builder b = { .origin = origin, .set = &origin->own[level], .scope = scope };
	bool ids_wanted = scope == ISIS_SCOPE_DOMAIN && isis_interas_span_domain(origin->te);
	const struct isis_own_capability *each;
	u8 id[4];

	if (!tlv_open(&b))
		return true;
	if (scope == ISIS_SCOPE_AREA)
		put_features(origin, &b.w);
	/* RFC 9346 3.3. An IPv6-only router's ID is there already. */
	if (ids_wanted && isis_router_id(origin->circuits, ISIS_IPV4, id))
		isis_put_router_ids(origin->circuits, &b.w, ISIS_CAPABILITY_SUB_ROUTER_ID,
				    ISIS_CAPABILITY_SUB_ROUTER_ID6);
	list_for_each_entry(each, &origin->capabilities, list)
		if (each->scope == scope)
			add_subtlv(&b, each->type, each->value, each->len);
	/* The one of area scope is worth sending for its Router ID alone. */
	if (scope == ISIS_SCOPE_AREA || ids_wanted || b.w.len > b.lead_len)
		tlv_close(&b);
	return !b.failed;
}

bool isis_capabilities_put(struct isis_origin *origin, enum isis_level level)
{
	return put_scope(origin, level, ISIS_SCOPE_AREA) &&
	       put_scope(origin, level, ISIS_SCOPE_DOMAIN);
}

/* The only one that agrees with @pattern in @attrs; NULL for none, an error for several. */
static struct isis_own_capability *single_out(const struct isis_origin *origin,
					      const struct isis_own_capability *pattern, u32 attrs)
{
	struct isis_own_capability *each, *found = NULL;

	list_for_each_entry(each, &origin->capabilities, list) {
		if ((attrs & BIT(ISIS_A_RULE_TYPE) && each->type != pattern->type) ||
		    (attrs & BIT(ISIS_A_RULE_SCOPE) && each->scope != pattern->scope) ||
		    (attrs & BIT(ISIS_A_RULE_VALUE) &&
		     (each->len != pattern->len || memcmp(each->value, pattern->value, each->len))))
			continue;
		if (found)
			return ERR_PTR(-ENOTUNIQ);
		found = each;
	}
	return found;
}

static void capability_free(struct isis_origin *origin, struct isis_own_capability *capability)
{
	list_del(&capability->list);
	kfree(capability);
	origin->capability_count--;
}

int isis_capability_add(struct isis_origin *origin, const struct isis_own_capability *new,
			bool replace, struct netlink_ext_ack *extack)
{
	struct isis_own_capability *old = single_out(origin, new, U32_MAX), *capability;

	if (old && !replace)
		return isis_refuse(extack, -EEXIST, "That rule already exists");
	if (origin->capability_count == CAPABILITIES_MAX && !old)
		return isis_refuse(extack, -ENOSPC, "A router can have at most 4096 capabilities");
	capability = kmemdup(new, sizeof(*new), ISIS_GFP);
	if (!capability)
		return -ENOMEM;

	if (old)
		capability_free(origin, old);
	capability->id = ++origin->last_capability_id;
	list_add_tail(&capability->list, &origin->capabilities);
	origin->capability_count++;
	isis_origin_refresh(origin);
	return 0;
}

int isis_capability_del(struct isis_origin *origin, const struct isis_own_capability *pattern,
			struct netlink_ext_ack *extack)
{
	struct isis_own_capability *capability = single_out(origin, pattern, U32_MAX) ?:
						 single_out(origin, pattern, pattern->given);

	if (!capability)
		return isis_refuse(extack, -ENOENT, "There is no such rule");
	if (IS_ERR(capability))
		return isis_refuse(extack, -ENOTUNIQ,
				   "Several rules match; give more parameters to select one");
	capability_free(origin, capability);
	isis_origin_refresh(origin);
	return 0;
}

const struct list_head *isis_origin_capabilities(const struct isis_origin *origin)
{
	return &origin->capabilities;
}

void isis_capabilities_free(struct isis_origin *origin)
{
	struct isis_own_capability *each, *next;

	list_for_each_entry_safe(each, next, &origin->capabilities, list)
		capability_free(origin, each);
}
