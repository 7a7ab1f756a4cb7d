// SPDX-License-Identifier: GPL-2.0
#include "te/tlv.h"
#include "wire/te.h"

/* Our end of a link that is numbered from 169.254/16. IPv6 allows no such thing (RFC 6119 4.2). */
static const u8 *address_facing(const struct isis_circuits *circuits, int ifindex, const u8 *far)
{
	struct isis_prefix host = { .family = ISIS_IPV4, .len = 32 };
	const struct isis_address *address = NULL;

	memcpy(host.addr, far, isis_family_bytes(ISIS_IPV4));
	while ((address = isis_device_next_address(circuits, ifindex, address)))
		if (isis_prefix_covers(&address->subnet, &host))
			return address->local;
	return NULL;
}

/* The far end is as configured; the caller may know more of it. */
void isis_te_link_init(struct isis_te_link *link, const struct isis_circuits *circuits, int ifindex,
		       const struct isis_link_config *te, u64 speed)
{
	const struct isis_address *address;
	int family;

	*link = (struct isis_te_link){ .te = te, .speed = speed };
	for (family = 0; family < ISIS_FAMILIES; family++) {
		address = isis_device_address(circuits, ifindex, family);
		link->near.address[family] = address ? address->local : NULL;
		link->numbered[family] = address && isis_address_is_unique(circuits, address);
		if (isis_te_has(te, ISIS_A_TE_NEIGHBOR + family))
			link->far.address[family] = te->neighbor[family];
	}
	if (!link->near.address[ISIS_IPV4] && link->far.address[ISIS_IPV4])
		link->near.address[ISIS_IPV4] = address_facing(circuits, ifindex,
							       link->far.address[ISIS_IPV4]);
}

static void put_address(struct isis_writer *w, u8 type, const struct isis_te_end *end,
			enum isis_family family)
{
	if (end->address[family])
		isis_put_tlv(w, type, end->address[family], isis_family_bytes(family));
}

/* What tells the link from others to the same neighbour; each part repeats it (RFC 9885 3.2.1). */
void isis_put_te_keys(struct isis_writer *w, const struct isis_te_link *link)
{
	if (!link->numbered[ISIS_IPV4] && !link->numbered[ISIS_IPV6])
		isis_put_tlv_uint(w, ISIS_LINK_SUB_IDENTIFIERS, 8,
				  (u64)link->near.identifier << 32 | link->far.identifier);
	put_address(w, ISIS_LINK_SUB_ADDRESS, &link->near, ISIS_IPV4);
	put_address(w, ISIS_LINK_SUB_NEIGHBOR, &link->far, ISIS_IPV4);
	put_address(w, ISIS_LINK_SUB_ADDRESS6, &link->near, ISIS_IPV6);
	put_address(w, ISIS_LINK_SUB_NEIGHBOR6, &link->far, ISIS_IPV6);
}

/* The settings that give @attr, or NULL. */
static const struct isis_link_config *config_with(const struct isis_te_link *link,
						  enum isis_te_attr attr)
{
	if (isis_te_has(link->te, attr))
		return link->te;
	return link->fallback && isis_te_has(link->fallback, attr) ? link->fallback : NULL;
}

/* Each defaults to the one before it. */
static void put_bandwidths(struct isis_writer *w, const struct isis_te_link *link)
{
	const struct isis_link_config *te = config_with(link, ISIS_A_TE_BANDWIDTH);
	u64 rate = te ? te->bandwidth : link->speed;
	bool known = te || rate;
	size_t mark;
	int i;

	if (known)
		isis_put_tlv_uint(w, ISIS_LINK_SUB_BANDWIDTH, 4, isis_bandwidth_encode(rate));

	te = config_with(link, ISIS_A_TE_RESERVABLE);
	rate = te ? te->reservable : rate;
	known = known || te;
	if (known)
		isis_put_tlv_uint(w, ISIS_LINK_SUB_RESERVABLE, 4, isis_bandwidth_encode(rate));

	te = config_with(link, ISIS_A_TE_UNRESERVED);
	if (!known && !te)
		return;
	mark = isis_tlv_begin(w, ISIS_LINK_SUB_UNRESERVED);
	for (i = 0; i < ISIS_TE_PRIORITIES; i++)
		isis_put_u32(w, isis_bandwidth_encode(te ? te->unreserved : rate));
	isis_counted_end(w, mark);
}

void isis_put_te_attributes(struct isis_writer *w, const struct isis_te_link *link)
{
	const struct isis_link_config *te = config_with(link, ISIS_A_TE_ADMIN_GROUP);

	if (te)
		isis_put_tlv_uint(w, ISIS_LINK_SUB_ADMIN_GROUP, 4, te->admin_group);
	put_bandwidths(w, link);
	te = config_with(link, ISIS_A_TE_METRIC);
	if (te)
		isis_put_tlv_uint(w, ISIS_LINK_SUB_TE_METRIC, 3,
				  isis_metric_raise(te->metric, link->offset.te_metric,
						    link->offset.flags, false));
	te = config_with(link, ISIS_A_TE_DELAY);
	if (te)
		isis_put_tlv_uint(w, ISIS_LINK_SUB_DELAY, 4, te->delay);
}

static void put_end(struct isis_writer *w, const struct isis_te_end *end, enum isis_family family)
{
	if (end->address[family])
		isis_put_bytes(w, end->address[family], isis_family_bytes(family));
	else
		isis_put_zeros(w, isis_family_bytes(family));
}

/* RFC 6119 4.4: TLV 139 only where TLV 138 cannot name the link. Returns the TLV's mark. */
static size_t srlg_tlv_begin(struct isis_writer *w, const struct isis_te_link *link)
{
	bool ipv4 = link->numbered[ISIS_IPV4], ipv6 = !ipv4 && link->numbered[ISIS_IPV6];
	size_t mark = isis_tlv_begin(w, ipv6 ? ISIS_TLV_IPV6_SRLG : ISIS_TLV_SRLG);

	isis_put_id(w, ISIS_NODE_ID_LEN, link->neighbor);
	if (ipv4) {
		isis_put_u8(w, ISIS_SRLG_NUMBERED);
		put_end(w, &link->near, ISIS_IPV4);
		put_end(w, &link->far, ISIS_IPV4);
	} else if (ipv6) {
		isis_put_u8(w, link->far.address[ISIS_IPV6] ? ISIS_SRLG6_HAS_NEIGHBOR : 0);
		put_end(w, &link->near, ISIS_IPV6);
		if (link->far.address[ISIS_IPV6])
			put_end(w, &link->far, ISIS_IPV6);
	} else {
		isis_put_u8(w, 0);
		isis_put_u32(w, link->near.identifier);
		isis_put_u32(w, link->far.identifier);
	}
	return mark;
}

/* Over as many TLVs as they need (RFC 9885 6). */
bool isis_srlgs_put(struct isis_lspset *set, const struct isis_te_link *link)
{
	const struct isis_link_config *te = config_with(link, ISIS_A_TE_SRLGS);
	u8 bytes[ISIS_TLV_SIZE_MAX];
	struct isis_writer w;
	size_t mark;
	u32 i = 0;

	while (te && i < te->srlg_count) {
		w = isis_writer_of(bytes, sizeof(bytes));
		mark = srlg_tlv_begin(&w, link);
		while (i < te->srlg_count && isis_writer_room(&w) >= sizeof(u32))
			isis_put_u32(&w, te->srlgs[i++]);
		isis_counted_end(&w, mark);
		if (!isis_lspset_put_tlv(set, isis_written(&w), ISIS_RANK_OWN))
			return false;
	}
	return true;
}
