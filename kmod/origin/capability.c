// SPDX-License-Identifier: GPL-2.0
/* Our Router CAPABILITY TLVs (RFC 7981 3): one for each scope, and more only when that is full. */
#include "origin/internal.h"

/* How many labels the kernel can push. */
#define LINUX_MSD 30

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

/* False if the router has no ID of either family, without which nobody may use the TLV. */
static bool tlv_open(struct builder *b)
{
	u8 id[4], id6[16];
	bool has_id = isis_origin_router_id(b->origin, ISIS_IPV4, id);

	b->w = isis_writer_of(b->bytes, sizeof(b->bytes));
	b->mark = isis_tlv_begin(&b->w, ISIS_TLV_CAPABILITY);
	isis_put_bytes(&b->w, id, sizeof(id));
	isis_put_u8(&b->w, b->scope == ISIS_SCOPE_DOMAIN ? ISIS_CAPABILITY_S : 0);
	if (!has_id) {
		if (!isis_origin_router_id(b->origin, ISIS_IPV6, id6))
			return false;
		isis_put_tlv(&b->w, ISIS_CAPABILITY_SUB_ROUTER_ID6, id6, sizeof(id6));
	}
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
		isis_log(b->origin->router, "capability %u does not fit beside an IPv6 router ID",
			 type);
		return;
	}
	if (ISIS_TLV_HEADER_LEN + len > isis_writer_room(&b->w)) {
		tlv_close(b);
		tlv_open(b);
	}
	isis_put_tlv(&b->w, type, value, len);
}

static struct isis_label_range range_of(const struct isis_label_block *block)
{
	return (struct isis_label_range){ block->first, block->last - block->first + 1 };
}

static void put_features(struct isis_writer *w, const struct isis_config *config)
{
	if (config->sr) {
		isis_put_label_block(w, ISIS_CAPABILITY_SUB_SRGB, ISIS_SRGB_IPV4 | ISIS_SRGB_IPV6,
				     range_of(&config->srgb));
		isis_put_tlv_uint(w, ISIS_CAPABILITY_SUB_ALGORITHMS, 1, ISIS_ALGORITHM_SPF);
		isis_put_label_block(w, ISIS_CAPABILITY_SUB_SRLB, 0, range_of(&config->srlb));
		isis_put_tlv_uint(w, ISIS_CAPABILITY_SUB_MSD, 2,
				  ISIS_MSD_BASE_MPLS << 8 | LINUX_MSD);
	}
	/* The priority, and algorithm 0. */
	if (config->proxy && config->proxy_offer.system_id)
		isis_put_tlv_uint(w, ISIS_CAPABILITY_SUB_AREA_LEADER, 2,
				  config->proxy_priority << 8);
	if (config->te)
		isis_put_tlv(w, ISIS_CAPABILITY_SUB_MULTI_PART, NULL, 0);
}

/* One TLV of area scope with our Router ID, for the Proxy LSP. @subtlvs fit it. */
bool isis_capability_put(struct isis_origin *origin, struct isis_lspset *set,
			 struct isis_cursor subtlvs)
{
	struct builder b = { .origin = origin, .set = set, .scope = ISIS_SCOPE_AREA };

	if (!tlv_open(&b))
		return true;
	isis_put_bytes(&b.w, subtlvs.pos, subtlvs.left);
	tlv_close(&b);
	return !b.failed;
}

static bool put_scope(struct isis_origin *origin, enum isis_level level, enum isis_scope scope)
{
	struct builder b = { .origin = origin, .set = &origin->own[level], .scope = scope };
	bool ids_wanted = scope == ISIS_SCOPE_DOMAIN && isis_borders_span_domain(origin);
	const struct isis_rule *rule;
	u8 id[4];

	if (!tlv_open(&b))
		return true;
	if (scope == ISIS_SCOPE_AREA)
		put_features(&b.w, &origin->router->config);
	/* RFC 9346 3.3. An IPv6-only router's ID is there already. */
	if (ids_wanted && isis_origin_router_id(origin, ISIS_IPV4, id))
		isis_put_router_ids(origin, &b.w, ISIS_CAPABILITY_SUB_ROUTER_ID,
				    ISIS_CAPABILITY_SUB_ROUTER_ID6);
	list_for_each_entry(rule, &origin->rules[ISIS_RULE_CAPABILITY], list)
		if (rule->scope == scope)
			add_subtlv(&b, rule->type, rule->value, rule->value_len);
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
