// SPDX-License-Identifier: GPL-2.0
/* Our links to other ASes, as TLV 141 (RFC 9346 3.2 and 4). */
#include "origin/internal.h"
#include "te/interas.h"
#include "te/tlv.h"
#include "wire/te.h"

/* A border router. An ID that it lacks is zero. */
struct asbr {
	u32 as;
	u8 id[ISIS_FAMILIES][16];
};

static bool has_id(const struct asbr *asbr, enum isis_family family)
{
	return memchr_inv(asbr->id[family], 0, isis_family_bytes(family));
}

static void put_id(struct isis_writer *w, u8 type, const struct asbr *asbr, enum isis_family family)
{
	if (has_id(asbr, family))
		isis_put_tlv(w, type, asbr->id[family], isis_family_bytes(family));
}

/* One direction of the link, as the router @from would advertise it. It always fits one TLV. */
static bool put_half(struct isis_lspset *set, const struct isis_border_config *config,
		     const struct asbr *from, const struct asbr *to,
		     const struct isis_te_link *link)
{
	u8 bytes[ISIS_TLV_SIZE_MAX];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	size_t mark = isis_tlv_begin(&w, ISIS_TLV_INTER_AS), subtlvs;

	isis_put_bytes(&w, from->id[ISIS_IPV4], 4);
	isis_put_u24(&w, config->metric);
	isis_put_u8(&w, config->scope == ISIS_SCOPE_DOMAIN ? ISIS_INTER_AS_S : 0);
	subtlvs = isis_counted_begin(&w);
	isis_put_tlv_uint(&w, ISIS_LINK_SUB_REMOTE_AS, 4, to->as);
	put_id(&w, ISIS_LINK_SUB_REMOTE_ID, to, ISIS_IPV4);
	put_id(&w, ISIS_LINK_SUB_REMOTE_ID6, to, ISIS_IPV6);
	put_id(&w, ISIS_LINK_SUB_LOCAL_ID6, from, ISIS_IPV6);
	isis_put_te_keys(&w, link);
	isis_put_te_attributes(&w, link);
	isis_counted_end(&w, subtlvs);
	isis_counted_end(&w, mark);
	return isis_lspset_put_tlv(set, isis_written(&w), ISIS_RANK_OWN) &&
	       isis_srlgs_put(set, link);
}

static bool read_local(const struct isis_origin *origin, struct asbr *local)
{
	*local = (struct asbr){ .as = origin->router->config.as };
	isis_origin_router_id(origin, ISIS_IPV4, local->id[ISIS_IPV4]);
	isis_origin_router_id(origin, ISIS_IPV6, local->id[ISIS_IPV6]);
	return has_id(local, ISIS_IPV4) || has_id(local, ISIS_IPV6);
}

enum isis_interas_state isis_origin_border_state(const struct isis_origin *origin,
						 const struct isis_border *border)
{
	struct asbr local;

	if (!border->actual.ifindex)
		return ISIS_INTERAS_ABSENT;
	if (!border->actual.up)
		return ISIS_INTERAS_DOWN;
	if (!origin->router->config.te)
		return ISIS_INTERAS_TE_OFF;
	if (!read_local(origin, &local))
		return ISIS_INTERAS_NO_ROUTER_ID;
	if (!border->told.up)
		return ISIS_INTERAS_SUPPRESSED;
	if (!isis_border_levels(origin->router, &border->told.config))
		return ISIS_INTERAS_NO_LEVEL;
	return ISIS_INTERAS_ADVERTISED;
}

static bool put_border(struct isis_origin *origin, enum isis_level level,
		       const struct isis_border *border)
{
	const struct isis_border_config *config = &border->told.config;
	struct asbr local, remote = { .as = config->remote_as };
	struct isis_lspset *set = &origin->own[level];
	struct isis_te_link link;

	read_local(origin, &local);
	memcpy(remote.id, config->remote_id, sizeof(remote.id));
	isis_te_link_init(&link, origin->router, border->told.ifindex, &config->te,
			  border->told.speed);
	link.near.identifier = border->id;
	if (!put_half(set, config, &local, &remote, &link))
		return false;
	if (!local.as)
		return true;

	swap(link.near, link.far);
	link.fallback = link.te;
	link.te = &config->reverse;
	return put_half(set, config, &remote, &local, &link);
}

bool isis_borders_put(struct isis_origin *origin, enum isis_level level)
{
	const struct isis_border *border;

	list_for_each_entry(border, &origin->router->circuits->borders, list)
		if (isis_origin_border_state(origin, border) == ISIS_INTERAS_ADVERTISED &&
		    isis_border_levels(origin->router, &border->told.config) & BIT(level) &&
		    !put_border(origin, level, border))
			return false;
	return true;
}

bool isis_borders_span_domain(const struct isis_origin *origin)
{
	const struct isis_border *border;

	list_for_each_entry(border, &origin->router->circuits->borders, list)
		if (isis_origin_border_state(origin, border) == ISIS_INTERAS_ADVERTISED &&
		    border->told.config.scope == ISIS_SCOPE_DOMAIN)
			return true;
	return false;
}
