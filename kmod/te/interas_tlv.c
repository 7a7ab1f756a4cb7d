// SPDX-License-Identifier: GPL-2.0
/* Our links to other ASes, as TLV 141 (RFC 9346 3.2 and 4). */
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
static bool put_half(struct isis_lspset *set, const struct isis_interas_config *config,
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

static bool read_local(const struct isis_te *te, struct asbr *local)
{
	*local = (struct asbr){ .as = te->config->as };
	isis_router_id(te->circuits, ISIS_IPV4, local->id[ISIS_IPV4]);
	isis_router_id(te->circuits, ISIS_IPV6, local->id[ISIS_IPV6]);
	return has_id(local, ISIS_IPV4) || has_id(local, ISIS_IPV6);
}

enum isis_interas_state isis_interas_state(const struct isis_interas *interas)
{
	const struct isis_te *te = interas->te;
	struct asbr local;

	if (!interas->actual.ifindex)
		return ISIS_INTERAS_ABSENT;
	if (!interas->actual.up)
		return ISIS_INTERAS_DOWN;
	if (!te->config->on)
		return ISIS_INTERAS_TE_OFF;
	if (!read_local(te, &local))
		return ISIS_INTERAS_NO_ROUTER_ID;
	if (!interas->advertised.up)
		return ISIS_INTERAS_SUPPRESSED;
	if (!isis_interas_levels(te->core, &interas->advertised.config))
		return ISIS_INTERAS_NO_LEVEL;
	return ISIS_INTERAS_ADVERTISED;
}

static bool put_interas(struct isis_lspset *set, const struct isis_interas *interas)
{
	const struct isis_interas_config *config = &interas->advertised.config;
	struct asbr local, remote = { .as = config->remote_as };
	struct isis_te_link link;

	read_local(interas->te, &local);
	memcpy(remote.id, config->remote_id, sizeof(remote.id));
	isis_te_link_init(&link, interas->te->circuits, interas->advertised.ifindex, &config->te,
			  interas->advertised.speed);
	link.near.identifier = interas->id;
	if (!put_half(set, config, &local, &remote, &link))
		return false;
	if (!local.as)
		return true;

	swap(link.near, link.far);
	link.fallback = link.te;
	link.te = &config->reverse;
	return put_half(set, config, &remote, &local, &link);
}

bool isis_interas_put(const struct isis_te *te, struct isis_lspset *set)
{
	enum isis_level level = set->db->level;
	const struct isis_interas *interas;

	list_for_each_entry(interas, &te->interas, list)
		if (isis_interas_state(interas) == ISIS_INTERAS_ADVERTISED &&
		    isis_interas_levels(te->core, &interas->advertised.config) & BIT(level) &&
		    !put_interas(set, interas))
			return false;
	return true;
}

bool isis_interas_span_domain(const struct isis_te *te)
{
	const struct isis_interas *interas;

	list_for_each_entry(interas, &te->interas, list)
		if (isis_interas_state(interas) == ISIS_INTERAS_ADVERTISED &&
		    interas->advertised.config.scope == ISIS_SCOPE_DOMAIN)
			return true;
	return false;
}
