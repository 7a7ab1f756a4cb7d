// SPDX-License-Identifier: GPL-2.0
/* The Proxy LSP: what the area says of itself, and its links (RFC 9666 4.4). */
#include "core/memory.h"
#include "proxy/internal.h"
#include "wire/scope.h"
#include "wire/te.h"

#define MSD_TYPES	256
#define MSD_TYPES_SENT	64
#define TOPOLOGIES_MAX	32

/* What the inside routers have in common. A count is of those that advertise the thing. */
struct isis_merger {
	struct isis_proxy *proxy;
	struct isis_lspset *set;
	u64 next;			/* these two: the LSP to go on from */
	enum isis_level level;
	u64 member_id;			/* whose LSPs are being read */
	const struct isis_member *member;	/* that one, within a step */
	bool ready;			/* it has the Area Proxy TLV */
	bool wide_noted;		/* its neighbours in TLV 22 */
	bool failed;
	u32 routers;

	u8 families;
	bool te[ISIS_FAMILIES];
	u32 topology_count;
	u16 topologies[TOPOLOGIES_MAX];

	u32 srgb_count;
	u8 srgb_flags;
	struct isis_label_range srgb;
	bool bases_differ;
	u32 srv6_count;
	u16 srv6_flags;
	u32 msd_count[MSD_TYPES];
	u8 msd[MSD_TYPES];

	u8 bytes[ISIS_LSP_MTU_MIN];	/* room for what is being written */
};

static bool find_capability(const struct isis_merger *m, u64 id, u8 type,
			    struct isis_cursor *value)
{
	struct isis_lsdb *const *lsdb = m->proxy->lsdb;

	return isis_lsdb_capability(lsdb[ISIS_L1], id, type, value) ||
	       isis_lsdb_capability(lsdb[ISIS_L2], id, type, value);
}

/* 2.1 and 4.4.8. Past its first range, a router's labels are no longer those of the others. */
static void merge_srgb(struct isis_merger *m, struct isis_cursor value)
{
	struct isis_label_range range;
	u8 flags;

	if (!isis_cursor_u8(&value, &flags) || !isis_label_range_next(&value, &range))
		return;
	if (!m->srgb_count++)
		m->srgb = range;
	m->bases_differ |= range.first != m->srgb.first;
	m->srgb.size = min(m->srgb.size, range.size);
	m->srgb_flags &= flags;
}

static void merge_msd(struct isis_merger *m, struct isis_cursor value)
{
	u8 type, depth;

	while (isis_cursor_u8(&value, &type) && isis_cursor_u8(&value, &depth)) {
		/* Only if each router before had it, and this one has not been counted yet. */
		if (m->msd_count[type] != m->routers)
			continue;
		m->msd[type] = m->msd_count[type]++ ? min(m->msd[type], depth) : depth;
	}
}

static void merge_capabilities(struct isis_merger *m, u64 id)
{
	struct isis_cursor value;
	u16 flags;

	if (find_capability(m, id, ISIS_CAPABILITY_SUB_SRGB, &value))
		merge_srgb(m, value);
	if (find_capability(m, id, ISIS_CAPABILITY_SUB_MSD, &value))
		merge_msd(m, value);
	if (find_capability(m, id, ISIS_CAPABILITY_SUB_SRV6, &value) &&
	    isis_cursor_u16(&value, &flags)) {
		m->srv6_count++;
		m->srv6_flags &= flags;
	}
}

/*
 * 4.4.9: every topology, with any O or A bit that a router has for it; in the
 * order of their IDs.
 */
static void merge_topologies(struct isis_merger *m, struct isis_cursor value)
{
	u16 entry, *slot, *end;

	while (isis_cursor_u16(&value, &entry)) {
		entry &= (m->proxy->config->copy_overload ? ISIS_MT_OVERLOAD : 0) |
			 ISIS_MT_ATTACHED | ISIS_MT_ID_MASK;
		end = m->topologies + m->topology_count;
		for (slot = m->topologies; slot < end; slot++)
			if ((*slot & ISIS_MT_ID_MASK) >= (entry & ISIS_MT_ID_MASK))
				break;
		if (slot < end && !((*slot ^ entry) & ISIS_MT_ID_MASK)) {
			*slot |= entry;
		} else if (m->topology_count < TOPOLOGIES_MAX) {
			memmove(slot + 1, slot, (end - slot) * sizeof(*slot));
			*slot = entry;
			m->topology_count++;
		}
	}
}

/* NULL unless @id is outside. */
static struct isis_neighbor *outside_neighbor(struct isis_merger *m, u64 id)
{
	struct isis_neighbor *neighbor;

	if (isis_member_find(&m->proxy->survey, id))
		return NULL;
	neighbor = isis_neighbor_get(m->proxy, id);
	m->failed |= !neighbor;
	return neighbor && neighbor->outside ? neighbor : NULL;
}

static void copy_tlv(struct isis_merger *m, const struct isis_tlv *tlv)
{
	struct isis_writer w = isis_writer_of(m->bytes, sizeof(m->bytes));

	isis_put_tlv(&w, tlv->type, tlv->value.pos, tlv->value.left);
	m->failed |= !isis_lspset_put_tlv(m->set, isis_written(&w), ISIS_RANK_OWN);
}

/* A router that is not ready has its own ID on its outside links. */
static bool has_boundaries(const struct isis_merger *m, const struct isis_lsp *lsp)
{
	return lsp->db->level == ISIS_L2 && m->ready && m->member->joined;
}

static void merge_tlv(struct isis_merger *m, const struct isis_lsp *lsp,
		      const struct isis_tlv *tlv)
{
	struct isis_cursor value = tlv->value;
	struct isis_scope_bits scope;
	u64 neighbor;

	switch (tlv->type) {
	case ISIS_TLV_TOPOLOGIES:
		if (!isis_id_fragment(lsp->id))
			merge_topologies(m, value);
		break;
	case ISIS_TLV_TE_ROUTER_ID:
	case ISIS_TLV_IPV6_TE_ROUTER_ID:
		m->te[tlv->type == ISIS_TLV_TE_ROUTER_ID ? ISIS_IPV4 : ISIS_IPV6] = true;
		break;
	case ISIS_TLV_SRLG:
	case ISIS_TLV_IPV6_SRLG:
		if (has_boundaries(m, lsp) &&
		    isis_cursor_id(&value, ISIS_NODE_ID_LEN, &neighbor) &&
		    outside_neighbor(m, neighbor))
			copy_tlv(m, tlv);
		break;
	case ISIS_TLV_BINDING:
	case ISIS_TLV_MT_BINDING:
	case ISIS_TLV_SRV6_LOCATOR:
		copy_tlv(m, tlv);
		break;
	default:
		/* RFC 7981 3 and RFC 9346 3.2: the domain does not end at our boundary. */
		if (isis_scope_read(tlv, &scope) && scope.domain && !scope.down)
			copy_tlv(m, tlv);
	}
}

/* 4.4.5. An adjacency SID of local significance would mean something else at another edge. */
static bool is_copied(const struct isis_tlv *sub)
{
	struct isis_cursor value = sub->value;
	u8 flags;

	switch (sub->type) {
	case ISIS_LINK_SUB_ADJ_SID:
	case ISIS_LINK_SUB_LAN_ADJ_SID:
		return isis_cursor_u8(&value, &flags) && !(flags & ISIS_ADJ_SID_L);
	case ISIS_LINK_SUB_ADMIN_GROUP:
	case ISIS_LINK_SUB_IDENTIFIERS:
	case ISIS_LINK_SUB_ADDRESS:
	case ISIS_LINK_SUB_NEIGHBOR ... ISIS_LINK_SUB_EXT_ADMIN_GROUP:
	case ISIS_LINK_SUB_TE_METRIC:
	case ISIS_LINK_SUB_DELAY ... ISIS_LINK_SUB_UTILIZED:
	case ISIS_LINK_SUB_END_X:
	case ISIS_LINK_SUB_LAN_END_X:
		return true;
	default:
		return false;
	}
}

/* The entry is its own key, so links that look the same from outside are one. */
static void copy_link(struct isis_merger *m, const struct isis_reach_iter *iter,
		      struct isis_link_reach link)
{
	u8 subtlvs[ISIS_TLV_MAX_LEN];
	struct isis_writer kept = isis_writer_of(subtlvs, sizeof(subtlvs));
	struct isis_writer w = isis_writer_of(m->bytes, sizeof(m->bytes));
	struct isis_tlv sub;
	size_t key_len;

	while (isis_tlv_next(&link.subtlvs, &sub))
		if (is_copied(&sub))
			isis_put_tlv(&kept, sub.type, sub.value.pos, sub.value.left);
	link.subtlvs = isis_written(&kept);

	isis_put_u8(&w, ISIS_SUBJECT_LINK);
	isis_put_u8(&w, iter->type);
	isis_put_u16(&w, iter->mt_id);
	key_len = w.len;
	isis_put_link(&w, iter->type, &link);
	m->failed |= !isis_lspset_put(m->set, &(struct isis_entry){
		.section = ISIS_SECTION_DESCRIPTION,
		.key = isis_written(&w),
		.rank = ISIS_RANK_LINK,
		.type = iter->type,
		.mt_id = iter->mt_id,
		.value = isis_cursor_of(w.data + key_len, w.len - key_len),
	});
}

/*
 * False if the link of an overloaded edge is left out, as its neighbour has another
 * way in. Else it gets the highest metric, and so carries nothing that can go around.
 */
static bool weigh_link(const struct isis_merger *m, const struct isis_reach_iter *iter,
		       struct isis_link_reach *link)
{
	u8 topologies = isis_mt_topologies(m->proxy, iter->mt_id) & m->member->overloaded;

	if (!topologies)
		return true;
	link->metric = max_t(u32, link->metric, ISIS_LAST_RESORT_METRIC);
	return !(topologies & m->member->crossable &
		 isis_detour_topologies(&m->proxy->survey, link->neighbor));
}

static void note_wide_links(struct isis_merger *m)
{
	const struct isis_lsp *lsp = isis_lsdb_first_fragment(m->set->db, m->member_id);
	struct isis_neighbor *neighbor;
	struct isis_reach_iter iter;
	struct isis_link_reach link;

	for (; lsp; lsp = isis_lsp_next_fragment(lsp)) {
		iter = isis_reach_iter_of(isis_lsp_tlvs(lsp));
		while (isis_link_next(&iter, &link)) {
			if (iter.type != ISIS_TLV_EXT_IS_REACH)
				continue;
			neighbor = outside_neighbor(m, link.neighbor);
			if (neighbor)
				neighbor->wide_from = m->member_id;
		}
	}
	m->wide_noted = true;
}

/* 4.4.4 to 4.4.6: no neighbour is in both TLV 2 and TLV 22. */
static void copy_links(struct isis_merger *m, const struct isis_lsp *lsp)
{
	struct isis_reach_iter iter = isis_reach_iter_of(isis_lsp_tlvs(lsp));
	const struct isis_neighbor *neighbor;
	struct isis_link_reach link;

	while (isis_link_next(&iter, &link)) {
		neighbor = outside_neighbor(m, link.neighbor);
		if (!neighbor || !weigh_link(m, &iter, &link))
			continue;
		if (iter.type == ISIS_TLV_IS_REACH && !m->wide_noted)
			note_wide_links(m);
		if (iter.type != ISIS_TLV_IS_REACH || neighbor->wide_from != m->member_id)
			copy_link(m, &iter, link);
	}
}

static void merge_lsp(struct isis_merger *m, const struct isis_lsp *lsp)
{
	struct isis_cursor tlvs = isis_lsp_tlvs(lsp);
	struct isis_system system;
	struct isis_tlv tlv;

	if (!isis_id_fragment(lsp->id)) {
		isis_system_parse(tlvs, &system);
		m->families |= system.families;
	}
	while (isis_tlv_next(&tlvs, &tlv))
		merge_tlv(m, lsp, &tlv);
	if (has_boundaries(m, lsp))
		copy_links(m, lsp);
}

static void put_system(struct isis_merger *m)
{
	const struct isis_proxy_config *config = m->proxy->config;
	const struct isis_system system = { m->proxy->core->config->areas, m->families };
	struct isis_writer w = isis_writer_of(m->bytes, sizeof(m->bytes));
	struct isis_packer packer = {};
	__be16 entry;
	u32 i;

	isis_put_system(&w, &system);
	if (config->hostname[0])
		isis_put_tlv(&w, ISIS_TLV_HOSTNAME, config->hostname,
			     strlen(config->hostname));
	isis_put_router_ids(m->proxy->circuits, &w,
			    m->te[ISIS_IPV4] ? ISIS_TLV_TE_ROUTER_ID : 0,
			    m->te[ISIS_IPV6] ? ISIS_TLV_IPV6_TE_ROUTER_ID : 0);
	for (i = 0; i < m->topology_count; i++) {
		entry = htons(m->topologies[i]);
		if ((m->topologies[i] & ISIS_MT_ID_MASK) == ISIS_MT_IPV6 &&
		    m->proxy->survey.blocked & BIT(ISIS_TOPOLOGY_IPV6))
			entry |= htons(ISIS_MT_OVERLOAD);
		isis_pack(&packer, &w, ISIS_TLV_TOPOLOGIES, 0, &entry, sizeof(entry));
	}
	m->failed |= !isis_lspset_put_system(m->set, isis_written(&w));
}

static void put_msd(const struct isis_merger *m, struct isis_writer *w)
{
	struct isis_packer packer = {};
	u32 type, sent = 0;
	u8 pair[2];

	for (type = 0; type < MSD_TYPES && sent < MSD_TYPES_SENT; type++) {
		if (m->msd_count[type] != m->routers)
			continue;
		pair[0] = type;
		pair[1] = m->msd[type];
		isis_pack(&packer, w, ISIS_CAPABILITY_SUB_MSD, 0, pair, sizeof(pair));
		sent++;
	}
}

/* 4.4.8: what every inside router can do. */
static void put_capabilities(struct isis_merger *m)
{
	struct isis_writer w = isis_writer_of(m->bytes, sizeof(m->bytes));
	size_t mark = isis_tlv_begin(&w, ISIS_TLV_CAPABILITY), head_len;

	if (m->bases_differ && !m->proxy->srgb_mismatch)
		isis_log(m->proxy->core,
			 "error: the SRGBs in the area start at different labels; the proxy has none");
	m->proxy->srgb_mismatch = m->bases_differ;

	if (!isis_put_capability_head(m->proxy->circuits, &w, 0))
		return;
	head_len = w.len;
	if (m->srgb_count == m->routers && !m->bases_differ) {
		isis_put_label_block(&w, ISIS_CAPABILITY_SUB_SRGB, m->srgb_flags, m->srgb);
		isis_put_tlv_uint(&w, ISIS_CAPABILITY_SUB_ALGORITHMS, 1, ISIS_ALGORITHM_SPF);
	}
	put_msd(m, &w);
	if (m->srv6_count == m->routers)
		isis_put_tlv_uint(&w, ISIS_CAPABILITY_SUB_SRV6, 2, m->srv6_flags);
	isis_counted_end(&w, mark);
	/* FRR looks for the SRGB in fragment 0 alone. */
	if (w.len > head_len)
		m->failed |= !isis_lspset_put_tlv(m->set, isis_written(&w), ISIS_RANK_EARLY);
}

static void begin_member(struct isis_merger *m)
{
	struct isis_area_proxy offer;

	m->member_id = m->member->id;
	m->next = m->member_id;
	m->level = ISIS_L1;
	m->ready = isis_proxy_offer_of(m->proxy, m->member_id, &offer);
	m->wide_noted = false;
	merge_capabilities(m, m->member_id);
	m->routers++;
}

/* One LSP of a member. False past the last. */
static bool merge_next(struct isis_merger *m)
{
	const struct isis_lsp *lsp;

	m->member = isis_member_seek(&m->proxy->survey, isis_id_node(m->next));
	if (!m->member)
		return false;
	if (m->member->id != m->member_id)
		begin_member(m);
	lsp = isis_lsp_if_of(isis_lsdb_seek(m->proxy->lsdb[m->level], m->next), m->member_id);
	if (lsp) {
		merge_lsp(m, lsp);
		lsp = isis_lsp_next_fragment(lsp);
	}
	if (lsp) {
		m->next = lsp->id;
	} else if (m->level == ISIS_L1) {
		m->next = m->member_id;
		m->level = ISIS_L2;
	} else {
		m->next = m->member_id + ISIS_MAX_FRAGMENTS;
	}
	return true;
}

static u8 header_flags(const struct isis_proxy *proxy)
{
	return proxy->survey.blocked & BIT(ISIS_TOPOLOGY_STANDARD) ? ISIS_LSP_OVERLOAD : 0;
}

static bool merger_new(struct isis_proxy *proxy)
{
	struct isis_merger *m = kzalloc(sizeof(*m), ISIS_GFP);

	if (!m)
		return false;
	m->proxy = proxy;
	m->set = &proxy->set;
	m->member_id = ISIS_ID_LAST;
	m->srgb_flags = ISIS_SRGB_IPV4 | ISIS_SRGB_IPV6;
	m->srv6_flags = U16_MAX;
	proxy->merger = m;
	return true;
}

static int merger_end(struct isis_proxy *proxy)
{
	bool failed = proxy->merger->failed;

	kfree(proxy->merger);
	proxy->merger = NULL;
	proxy->description_stale |= failed;
	return failed ? -ENOMEM : 0;
}

void isis_description_abandon(struct isis_proxy *proxy)
{
	if (proxy->merger)
		merger_end(proxy);
	proxy->description_stale = true;
}

/* All but the prefixes, from the LSPs of the members and no others. */
int isis_description_update(struct isis_proxy *proxy)
{
	struct isis_merger *m;

	if (!proxy->merger) {
		if (!isis_neighbors_recheck(proxy))
			return 1;
		if (!proxy->description_stale)
			return 0;
		if (!merger_new(proxy))
			return -ENOMEM;
		proxy->description_stale = false;
		isis_neighbors_clear(proxy);
		isis_lspset_begin(&proxy->set, header_flags(proxy));
	}
	m = proxy->merger;
	while (!m->failed && merge_next(m))
		if (isis_step_over(&proxy->core->loop))
			return 1;
	if (m->failed)
		return merger_end(proxy);
	put_system(m);
	if (m->routers)
		put_capabilities(m);
	if (!m->failed)
		isis_lspset_end(m->set);
	return merger_end(proxy);
}

static void load_fragment(struct isis_merger *m, const struct isis_lsp *lsp)
{
	struct isis_reach_iter iter = isis_reach_iter_of(isis_lsp_tlvs(lsp));
	struct isis_cursor tlvs = isis_lsp_tlvs(lsp);
	struct isis_link_reach link;
	struct isis_tlv tlv;

	m->failed |= !isis_lspset_load_into(m->set, lsp) || !isis_prefixes_load(m->set, lsp);
	while (isis_link_next(&iter, &link))
		copy_link(m, &iter, link);
	/* Those that we do not copy whole are swept before any is issued. */
	while (isis_tlv_next(&tlvs, &tlv))
		if (!isis_tlv_has_prefixes(tlv.type) && !isis_tlv_has_links(tlv.type))
			copy_tlv(m, &tlv);
	isis_lspset_load_into(m->set, NULL);
}

/*
 * A new leader starts from the last one's entries, each in its fragment. If one moved,
 * it would be missing outside between the new versions of the two fragments.
 */
int isis_description_take_over(struct isis_proxy *proxy)
{
	struct isis_lspset *set = &proxy->set;
	const struct isis_lsp *lsp;

	if (set->adopted)
		return 0;
	if (!proxy->merger) {
		if (!merger_new(proxy))
			return -ENOMEM;
		proxy->merger->next = set->id;
		isis_lspset_clear(set);
		isis_lspset_begin(set, 0);
	}
	lsp = isis_lsp_if_of(isis_lsdb_seek(set->db, proxy->merger->next), set->id);
	while (lsp && !proxy->merger->failed) {
		load_fragment(proxy->merger, lsp);
		lsp = isis_lsp_next_fragment(lsp);
		if (lsp && isis_step_over(&proxy->core->loop)) {
			proxy->merger->next = lsp->id;
			return 1;
		}
	}
	isis_lspset_mark(set, ISIS_SECTION_WIDE_PREFIX);
	return merger_end(proxy);
}
