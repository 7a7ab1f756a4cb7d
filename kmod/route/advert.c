// SPDX-License-Identifier: GPL-2.0
/* Reading an LSP's prefixes, and finding which of them differ from its last version. */
#include <linux/bsearch.h>

#include "core/memory.h"
#include "route/internal.h"
#include "wire/reach.h"

/* A match farther away than this only costs a selection that changes nothing. */
#define MATCH_DISTANCE 256
/* Past so many, a withdrawal takes effect at once. */
#define LINGERING_MAX 65536

/* The prefixes of an LSP that count, then the default routes that its attached bits stand for. */
struct reader {
	const struct isis_core_config *config;
	enum isis_level level;
	struct isis_reach_iter iter;
	u8 attached;		/* a bit for each family */
	struct isis_cursor subtlvs;	/* of the last one */
};

static u8 attached_families(const struct isis_core_config *config, const struct isis_lsp *lsp)
{
	struct isis_system system;
	u8 families = 0;

	if (lsp->db->level != ISIS_L1 || isis_id_fragment(lsp->id))
		return 0;
	isis_system_parse(isis_lsp_tlvs(lsp), &system);
	/* An overloaded router is no way out of the area. */
	if (lsp->flags & ISIS_LSP_ATTACHED && !(lsp->flags & ISIS_LSP_OVERLOAD))
		families = BIT(ISIS_IPV4) | (config->multi_topology ? 0 : BIT(ISIS_IPV6));
	if (config->multi_topology && system.ipv6_bits == ISIS_MT_ATTACHED)
		families |= BIT(ISIS_IPV6);
	return families & (system.families ?: BIT(ISIS_IPV4));
}

/*
 * Our own prefixes reach the table from their sources, and a pseudonode has none.
 * RFC 9666 3.2 has the Proxy LSP ignored.
 */
static struct reader reader_of(const struct isis_rib *rib, const struct isis_lsp *lsp)
{
	struct reader reader = { .config = rib->core->config, .level = lsp->db->level };
	u64 id = isis_id_node(lsp->id);

	if (id != reader.config->system_id && id != rib->topo->proxy_id &&
	    !isis_id_pseudonode(id)) {
		reader.iter = isis_reach_iter_of(isis_lsp_tlvs(lsp));
		reader.attached = attached_families(reader.config, lsp);
	}
	return reader;
}

static bool prefix_counts(const struct reader *reader, const struct isis_prefix_reach *reach)
{
	enum isis_topology topology = isis_family_topology(reader->config, reach->prefix.family);

	/* RFC 5302 3.3 */
	if (reader->iter.type == ISIS_TLV_IP_INTERNAL &&
	    reach->flags & ISIS_PREFIX_F_EXTERNAL_METRIC)
		return false;
	return reader->iter.mt_id == isis_topology_mt_id(topology) &&
	       reach->metric <= ISIS_PATH_METRIC_MAX && isis_prefix_is_routable(&reach->prefix);
}

static bool has_other_subtlvs(struct isis_cursor subtlvs)
{
	struct isis_tlv sub;

	while (isis_tlv_next(&subtlvs, &sub))
		if (sub.type != ISIS_PREFIX_SUB_FLAGS)
			return true;
	return false;
}

static bool reader_next(struct reader *reader, struct isis_prefix *prefix,
			struct isis_advert *advert)
{
	struct isis_prefix_reach reach;

	*advert = (struct isis_advert){ .source = ISIS_SOURCE_LSP, .levels = BIT(reader->level) };
	while (isis_prefix_next(&reader->iter, &reach)) {
		if (!prefix_counts(reader, &reach))
			continue;
		*prefix = reach.prefix;
		advert->metric = reach.metric;
		/* RFC 7775 2: at level 2 the up/down bit means nothing. */
		advert->flags = reach.flags & ~(reader->level == ISIS_L2 ? ISIS_PREFIX_F_DOWN : 0);
		advert->has_flags = reach.has_flags;
		advert->has_subtlvs = has_other_subtlvs(reach.subtlvs);
		reader->subtlvs = reach.subtlvs;
		return true;
	}

	if (!reader->attached)
		return false;
	*prefix = (struct isis_prefix){ .family = __ffs(reader->attached) };
	reader->attached &= ~BIT(prefix->family);
	advert->source = ISIS_SOURCE_ATTACHED;
	return true;
}

static u32 count_adverts(struct reader reader, u32 *sids)
{
	struct isis_prefix_sid sid;
	struct isis_advert advert;
	struct isis_prefix prefix;
	u32 count = 0;

	for (*sids = 0; reader_next(&reader, &prefix, &advert); count++)
		while (advert.has_subtlvs && isis_prefix_sid_next(&reader.subtlvs, &sid))
			++*sids;
	return count;
}

static struct isis_advert_sid *sids_of(struct isis_fragment *fragment)
{
	return (struct isis_advert_sid *)(fragment->adverts + fragment->advert_count);
}

static void read_sids(struct isis_advert *advert, struct isis_cursor subtlvs)
{
	struct isis_fragment *fragment = advert->fragment;
	struct isis_prefix_sid sid;

	while (isis_prefix_sid_next(&subtlvs, &sid)) {
		sids_of(fragment)[fragment->sid_count++] = (struct isis_advert_sid){
			sid.index, advert - fragment->adverts, sid.algorithm, sid.flags
		};
		advert->has_sid = true;
	}
}

/* Finds each entry's route, and changes nothing that a failure would have to undo. */
static bool read_adverts(struct isis_rib *rib, struct reader reader, struct isis_fragment *fragment,
			 const struct isis_fragment *old)
{
	struct isis_advert *advert;
	struct isis_prefix prefix;
	u32 i;

	for (i = 0; i < fragment->advert_count; i++) {
		advert = &fragment->adverts[i];
		reader_next(&reader, &prefix, advert);
		advert->fragment = fragment;
		if (advert->has_subtlvs)
			read_sids(advert, reader.subtlvs);
		if (!prefix.len && !isis_advert_may_be_leaked(advert, 0))
			fragment->defaults |= BIT(prefix.family);
		if (old && i < old->advert_count &&
		    !isis_prefix_cmp(&prefix, &old->adverts[i].route->fib.prefix))
			advert->route = old->adverts[i].route;
		else
			advert->route = isis_route_get(rib, &prefix);
		if (!advert->route)
			return false;
	}
	return true;
}

/* Sub-TLVs are not compared, so an entry that has some may always have changed. */
static bool advert_unchanged(const struct isis_advert *old, const struct isis_advert *new)
{
	return old->route == new->route && old->metric == new->metric && old->flags == new->flags &&
	       old->source == new->source && old->has_flags == new->has_flags &&
	       !old->has_subtlvs && !new->has_subtlvs;
}

/* Entries mostly keep their order, so the search starts after the last match. */
static struct isis_advert *find_unchanged(struct isis_fragment *old, const struct isis_advert *new,
					  u32 *from)
{
	u32 i, index;

	for (i = 0; old && i < min_t(u32, old->advert_count, MATCH_DISTANCE); i++) {
		index = (*from + i) % old->advert_count;
		if (advert_unchanged(&old->adverts[index], new)) {
			*from = index + 1;
			return &old->adverts[index];
		}
	}
	return NULL;
}

static void withdraw(struct isis_rib *rib, struct isis_advert *advert)
{
	isis_advert_unbond(advert);
	advert->fragment->advertiser->bonds[advert->route->fib.prefix.family][ISIS_BOND_NONE]--;
	hlist_del(&advert->link);
	isis_route_mark_stale(rib, advert->route);
	advert->route = NULL;
}

/* Withdraws those of its advertisements that no newer version has taken over. */
void isis_fragment_free(struct isis_rib *rib, struct isis_fragment *fragment)
{
	u32 i;

	for (i = 0; i < fragment->advert_count; i++)
		if (fragment->adverts[i].route)
			withdraw(rib, &fragment->adverts[i]);
	if (fragment->linger_until) {
		list_del(&fragment->lingering);
		list_del(&fragment->of_advertiser);
		rib->lingering_adverts -= fragment->advert_count;
	} else {
		rib->advert_count -= fragment->advert_count;
	}
	kvfree(fragment);
}

/* What @new says differently of a prefix is at the head of its route's list. */
static bool may_have_moved(const struct isis_advert *advert, const struct isis_fragment *new)
{
	const struct isis_advert *latest = hlist_entry(advert->route->adverts.first,
						       struct isis_advert, link);

	return advert->source == ISIS_SOURCE_LSP && (!new || latest->fragment != new);
}

/*
 * A router that packs its LSP anew may move a prefix to a fragment that comes a
 * little later. So what @new, which may be NULL, leaves out of @old lingers.
 */
void isis_fragment_retire(struct isis_rib *rib, struct isis_fragment *old,
			  const struct isis_fragment *new)
{
	bool room = rib->lingering_adverts < LINGERING_MAX && !isis_memory_is_short();
	ktime_t until = ktime_add_ms(rib->core->loop.now, ISIS_LINGER_MS);
	struct isis_advert *advert;
	bool lingers = false;

	for (advert = old->adverts; room && advert < old->adverts + old->advert_count; advert++) {
		if (advert->route && !may_have_moved(advert, new))
			withdraw(rib, advert);
		if (advert->route)
			lingers = true;
	}
	if (!lingers) {
		isis_fragment_free(rib, old);
		return;
	}
	old->linger_until = until;
	list_add_tail(&old->lingering, &rib->lingering);
	list_add_tail(&old->of_advertiser, &old->advertiser->lingering);
	rib->advert_count -= old->advert_count;
	rib->lingering_adverts += old->advert_count;
	isis_timer_reduce(&rib->core->loop, &rib->linger_timer, until);
}

void isis_fragments_expire(struct isis_timer *timer)
{
	struct isis_rib *rib = container_of(timer, struct isis_rib, linger_timer);
	struct isis_loop *loop = &rib->core->loop;
	struct isis_fragment *fragment, *next;

	list_for_each_entry_safe(fragment, next, &rib->lingering, lingering) {
		if (ktime_after(fragment->linger_until, loop->now)) {
			isis_timer_set(loop, timer, fragment->linger_until);
			return;
		}
		isis_rib_note(rib, ISIS_CAUSE_LSP, BIT(fragment->advertiser->node.level),
			      fragment->advertiser->node.id | fragment->number);
		isis_fragment_free(rib, fragment);
		if (isis_step_over(loop)) {
			isis_timer_soon(loop, timer);
			return;
		}
	}
}

/* The caller retires @old next. NULL without memory, and @old then stands. */
struct isis_fragment *isis_fragment_read(struct isis_rib *rib, struct isis_advertiser *advertiser,
					 const struct isis_lsp *lsp, struct isis_fragment *old)
{
	struct reader reader = reader_of(rib, lsp);
	u32 sids, count = count_adverts(reader, &sids);
	u32 had = old ? old->advert_count : 0, from = 0;
	struct isis_advert *advert, *same;
	struct isis_fragment *fragment;
	bool cut_short;

	cut_short = count > had &&
		    (rib->advert_count + count - had > rib->config->max_routes ||
		     isis_memory_is_short());
	if (cut_short)
		count = had;
	fragment = kvzalloc(struct_size(fragment, adverts, count) +
			    sids * sizeof(struct isis_advert_sid), ISIS_GFP);
	if (!fragment)
		return NULL;
	fragment->advertiser = advertiser;
	fragment->number = isis_id_fragment(lsp->id);
	fragment->advert_count = count;
	fragment->cut_short = cut_short;
	if (!read_adverts(rib, reader, fragment, old)) {
		kvfree(fragment);
		return NULL;
	}

	for (advert = fragment->adverts; advert < fragment->adverts + count; advert++) {
		same = find_unchanged(old, advert, &from);
		if (same) {
			hlist_add_behind(&advert->link, &same->link);
			hlist_del(&same->link);
			advert->bundled = same->bundled;
			advert->bond = same->bond;
			same->route = NULL;
		} else {
			advertiser->bonds[advert->route->fib.prefix.family][ISIS_BOND_NONE]++;
			hlist_add_head(&advert->link, &advert->route->adverts);
			isis_route_mark_stale(rib, advert->route);
			isis_route_review_repair(rib, advert);
		}
	}
	rib->advert_count += count;
	return fragment;
}

/* For an advertisement that is not our own. */
u64 isis_advert_lsp_id(const struct isis_advert *advert)
{
	return advert->fragment->advertiser->node.id | advert->fragment->number;
}

static int sid_cmp(const void *position, const void *sid)
{
	return *(const u16 *)position - ((const struct isis_advert_sid *)sid)->advert;
}

/* Its LSP no longer has it, but another fragment soon may. */
bool isis_advert_lingers(const struct isis_advert *advert)
{
	return advert->fragment && advert->fragment->linger_until;
}

/* Its first SID for @algorithm. */
bool isis_advert_sid(const struct isis_advert *advert, u8 algorithm, struct isis_prefix_sid *sid)
{
	const struct isis_advert_sid *sids, *each;
	u16 position, count;

	if (!advert->has_sid)
		return false;
	sids = sids_of(advert->fragment);
	count = advert->fragment->sid_count;
	position = advert - advert->fragment->adverts;
	each = bsearch(&position, sids, count, sizeof(*sids), sid_cmp);
	while (each > sids && each[-1].advert == position)
		each--;
	for (; each < sids + count && each->advert == position; each++) {
		*sid = (struct isis_prefix_sid){ each->flags, each->index, each->algorithm };
		if (sid->algorithm == algorithm)
			return true;
	}
	return false;
}

/* Only SIDs are kept, so the others are read from the LSP again. */
struct isis_cursor isis_advert_subtlvs(const struct isis_rib *rib, const struct isis_advert *advert)
{
	const struct isis_lsdb *db = rib->lsdb[__ffs(advert->levels)];
	const struct isis_lsp *lsp = isis_lsdb_find(db, isis_advert_lsp_id(advert));
	struct isis_prefix_reach reach;
	struct reader reader;

	if (!lsp)
		return isis_cursor_of(NULL, 0);
	reader = (struct reader){ rib->core->config, db->level,
				  isis_reach_iter_of(isis_lsp_tlvs(lsp)) };
	while (isis_prefix_next(&reader.iter, &reach))
		if (reach.subtlvs.left && reach.metric == advert->metric &&
		    !isis_prefix_cmp(&reach.prefix, &advert->route->fib.prefix) &&
		    prefix_counts(&reader, &reach))
			return reach.subtlvs;
	return isis_cursor_of(NULL, 0);
}

/* RFC 5130 3.1. @tags has room for ISIS_TAGS_MAX; returns their count. */
u32 isis_advert_tags(const struct isis_rib *rib, const struct isis_advert *advert, u32 *tags)
{
	struct isis_cursor subtlvs, list;
	u32 count = 0;

	if (!advert->fragment) {
		tags[0] = isis_own_advert_of(advert)->tag;
		return !!tags[0];
	}
	if (!advert->has_subtlvs)
		return 0;
	subtlvs = isis_advert_subtlvs(rib, advert);
	while (isis_tlv_find(&subtlvs, ISIS_PREFIX_SUB_TAG, &list))
		while (count < ISIS_TAGS_MAX && isis_cursor_u32(&list, &tags[count]))
			count++;
	return count;
}
