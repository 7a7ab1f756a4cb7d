// SPDX-License-Identifier: GPL-2.0
/* The prefixes of the Proxy LSP (RFC 9666 4.4.7 and 4.4.13). */
#include <linux/jhash.h>
#include <linux/mm.h>
#include <linux/sizes.h>

#include "core/memory.h"
#include "proxy/internal.h"

/* The most that an entry has besides its other sub-TLVs, in a TLV with an MT ID. */
#define ENTRY_OVERHEAD_MAX	28
#define OWN_TLV_MAX		(ISIS_TLV_HEADER_LEN + ENTRY_OVERHEAD_MAX + 8)
/* Of one prefix in one kind of TLV. */
#define ENTRIES_MAX		64
/* Six times what a Proxy LSP of the usual size can hold. */
#define COPIES_MAX		SZ_256K

/* What is the same in all copies that compete for an entry. */
struct identity {
	struct isis_prefix prefix;
	u16 mt_id;
	u8 type;
};

enum origin {
	FROM_LEVEL_1,
	FROM_LEVEL_2,
	FROM_US,
};

struct copy {
	struct rb_node node;
	struct isis_prefix_reach reach;
	u64 lsp_id;
	u32 pass;		/* the last that put its entries */
	u16 mt_id;
	u8 type;
	u8 origin;		/* enum origin */
};

/* One version of one LSP. Its TLVs follow the copies, which point into them. */
struct isis_proxy_source {
	struct list_head touched;
	struct isis_lsp_entry version;
	u8 served;
	bool cut_short;		/* its copies were past the limit */
	u32 pass;		/* the last that wanted it */
	u32 digest;		/* of its other TLVs */
	u32 count;
	struct copy copies[];
};

/* The sources that one pass has linked and unlinked. Their prefixes are put at its end. */
struct pass {
	struct isis_proxy *proxy;
	struct list_head linked;
	struct list_head unlinked;
	bool others_changed;
};

static struct copy *copy_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct copy, node);
}

static struct identity identity_of(const struct copy *copy)
{
	return (struct identity){ copy->reach.prefix, copy->mt_id, copy->type };
}

static int prefix_cmp(const void *prefix, const struct rb_node *node)
{
	return isis_prefix_cmp(prefix, &copy_of(node)->reach.prefix);
}

static int identity_cmp(const void *key, const struct rb_node *node)
{
	const struct identity *identity = key;

	return prefix_cmp(&identity->prefix, node) ?: identity->type - copy_of(node)->type ?:
	       identity->mt_id - copy_of(node)->mt_id;
}

/* Ours first, then the lowest metric; at a tie, the level-1 original before its leaked copy. */
static bool copy_less(struct rb_node *node, const struct rb_node *other)
{
	const struct copy *a = copy_of(node), *b = copy_of(other);
	const struct identity identity = identity_of(a);
	int order = identity_cmp(&identity, other) ?:
		    (b->origin == FROM_US) - (a->origin == FROM_US);

	if (order)
		return order < 0;
	if (a->reach.metric != b->reach.metric)
		return a->reach.metric < b->reach.metric;
	return a->origin != b->origin ? a->origin < b->origin : a->lsp_id < b->lsp_id;
}

#define KEY_LEN (sizeof(struct isis_prefix) + 4)

static struct isis_cursor make_key(u8 *bytes, const struct identity *identity, u8 ordinal)
{
	struct isis_writer w = isis_writer_of(bytes, KEY_LEN);

	isis_put_bytes(&w, &identity->prefix, sizeof(identity->prefix));
	isis_put_u8(&w, identity->type);
	isis_put_u16(&w, identity->mt_id);
	isis_put_u8(&w, ordinal);
	return isis_written(&w);
}

static bool has_entry(const struct isis_lspset *set, const struct identity *identity, u8 ordinal)
{
	u8 key[KEY_LEN];

	return isis_lspset_renewed(set, ISIS_SECTION_WIDE_PREFIX, make_key(key, identity, ordinal));
}

static bool put_entry(struct isis_lspset *set, const struct identity *identity, u8 ordinal,
		      struct isis_prefix_reach reach)
{
	u8 subtlvs[ISIS_TLV_MAX_LEN - ENTRY_OVERHEAD_MAX], bytes[ISIS_TLV_MAX_LEN], key[KEY_LEN];
	struct isis_writer kept = isis_writer_of(subtlvs, sizeof(subtlvs));
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	struct isis_tlv sub;

	while (isis_tlv_next(&reach.subtlvs, &sub)) {
		if (sub.type == ISIS_PREFIX_SUB_FLAGS ||
		    ISIS_TLV_HEADER_LEN + sub.value.left > isis_writer_room(&kept))
			continue;
		if (sub.type == ISIS_PREFIX_SUB_SID)
			isis_put_passed_on_sid(&kept, sub.value, 0);
		else
			isis_put_tlv(&kept, sub.type, sub.value.pos, sub.value.left);
	}
	reach.subtlvs = isis_written(&kept);
	reach.flags &= ~ISIS_PREFIX_F_DOWN;
	isis_put_prefix(&w, identity->type, &reach);
	return isis_lspset_put(set, &(struct isis_entry){
		.section = ISIS_SECTION_WIDE_PREFIX,
		.key = make_key(key, identity, ordinal),
		.rank = ISIS_RANK_OTHER,
		.type = identity->type,
		.mt_id = identity->mt_id,
		.value = isis_written(&w),
	});
}

/* Puts the prefixes of a fragment of the last leader's, for them to keep their place. */
bool isis_prefixes_load(struct isis_lspset *set, const struct isis_lsp *lsp)
{
	struct isis_reach_iter iter = isis_reach_iter_of(isis_lsp_tlvs(lsp));
	struct isis_prefix_reach reach;
	struct identity identity;
	u8 ordinal;

	while (isis_prefix_next(&iter, &reach)) {
		identity = (struct identity){ reach.prefix, iter.mt_id, iter.type };
		for (ordinal = 0; ordinal < ENTRIES_MAX - 1; ordinal++)
			if (!has_entry(set, &identity, ordinal))
				break;
		if (!put_entry(set, &identity, ordinal, reach))
			return false;
	}
	return true;
}

/* A boundary link's prefix is at level 2 alone, and has an entry for each set of sub-TLVs. */
static bool adds_subtlvs(const struct copy *best, const struct copy *copy)
{
	if (best->origin != FROM_LEVEL_2 || copy->origin != FROM_LEVEL_2 ||
	    !copy->reach.subtlvs.left)
		return false;
	for (; best != copy; best = copy_of(rb_next(&best->node)))
		if (best->origin == FROM_LEVEL_2 &&
		    isis_cursor_equal(best->reach.subtlvs, copy->reach.subtlvs))
			return false;
	return true;
}

static bool update_entries(struct isis_proxy *proxy, const struct identity *identity)
{
	struct rb_node *node = rb_find_first(identity, &proxy->index.copies, identity_cmp);
	struct copy *best = copy_of(node);
	u8 key[KEY_LEN], count = 0, seen;

	if (best && best->pass == proxy->index.pass)
		return true;
	if (best)
		best->pass = proxy->index.pass;
	if (best && best->origin != FROM_US &&
	    isis_summary_covers(proxy->policy, ISIS_INTO_PROXY, &identity->prefix))
		node = NULL;
	for (seen = 0; node && seen < ENTRIES_MAX; seen++) {
		if ((!seen || adds_subtlvs(best, copy_of(node))) &&
		    !put_entry(&proxy->set, identity, count++, copy_of(node)->reach))
			return false;
		node = best->origin == FROM_LEVEL_2 ? rb_next_match(identity, node, identity_cmp) :
						      NULL;
	}
	for (; count < ENTRIES_MAX && has_entry(&proxy->set, identity, count); count++)
		isis_lspset_del(&proxy->set, ISIS_SECTION_WIDE_PREFIX,
				make_key(key, identity, count));
	return true;
}

static bool update_component(struct isis_proxy *proxy, const struct isis_prefix *prefix)
{
	struct rb_node *node;

	if (!isis_summary_covers(proxy->policy, ISIS_INTO_PROXY, prefix))
		return true;
	rb_for_each(node, prefix, &proxy->index.copies, prefix_cmp)
		if (copy_of(node)->origin != FROM_US)
			return isis_component_set(proxy->policy, ISIS_INTO_PROXY,
						  &copy_of(node)->reach);
	isis_component_unset(proxy->policy, ISIS_INTO_PROXY, prefix);
	return true;
}

/*
 * What was leaked into the area is not the area's, and what was leaked up would
 * outlive its original for a moment. But a default leaves only once it is at level 2.
 */
static bool is_copied(const struct isis_proxy *proxy, const struct copy *copy, u8 served)
{
	const struct isis_prefix_reach *reach = &copy->reach;

	if (copy->origin == FROM_US)
		return true;
	if (!(served & isis_mt_topologies(proxy, copy->mt_id)))
		return false;
	if (copy->origin == FROM_LEVEL_1)
		return !(reach->flags & ISIS_PREFIX_F_DOWN) &&
		       isis_policy_lets_out(proxy->policy, &reach->prefix, reach->prefix.len);
	return (!reach->prefix.len || !(reach->flags & ISIS_PREFIX_F_READVERTISED)) &&
	       isis_policy_lets_out(proxy->policy, &reach->prefix, true);
}

/* With NULL @copies it only counts. @like has what they all share. */
static u32 read_copies(const struct isis_proxy *proxy, struct isis_cursor tlvs, struct copy like,
		       u8 served, struct copy *copies)
{
	struct isis_reach_iter iter = isis_reach_iter_of(tlvs);
	u32 count = 0;

	while (isis_prefix_next(&iter, &like.reach)) {
		like.mt_id = iter.mt_id;
		like.type = iter.type;
		if (!is_copied(proxy, &like, served))
			continue;
		if (copies)
			copies[count] = like;
		count++;
	}
	return count;
}

static u32 digest_of_others(struct isis_cursor tlvs)
{
	struct isis_tlv tlv;
	u32 digest = 0;

	while (isis_tlv_next(&tlvs, &tlv))
		if (!isis_tlv_has_prefixes(tlv.type) && tlv.type != ISIS_TLV_AUTHENTICATION)
			digest = jhash(tlv.value.pos, tlv.value.left, digest + tlv.type);
	return digest;
}

static struct isis_proxy_source *source_new(const struct isis_proxy *proxy, struct isis_cursor tlvs,
					    const struct copy *like, u8 served)
{
	u32 count = read_copies(proxy, tlvs, *like, served, NULL);
	bool cut_short = like->origin != FROM_US && proxy->index.count + count > COPIES_MAX;
	struct isis_proxy_source *source;
	u8 *bytes;

	if (cut_short)
		count = 0;
	if (count && isis_memory_is_short())
		return NULL;
	source = kvzalloc(struct_size(source, copies, count) + (count ? tlvs.left : 0), ISIS_GFP);
	if (!source)
		return NULL;
	source->served = served;
	source->cut_short = cut_short;
	source->digest = digest_of_others(tlvs);
	source->count = count;
	if (!count)
		return source;
	bytes = (u8 *)(source->copies + count);
	memcpy(bytes, tlvs.pos, tlvs.left);
	read_copies(proxy, isis_cursor_of(bytes, tlvs.left), *like, served, source->copies);
	return source;
}

/* Either may be NULL. */
static void source_replace(struct pass *pass, struct isis_proxy_source *old,
			   struct isis_proxy_source *new)
{
	struct rb_root *root = &pass->proxy->index.copies;
	u32 i;

	pass->others_changed |= (old ? old->digest : 0) != (new ? new->digest : 0);
	pass->proxy->index.count += (new ? new->count : 0) - (old ? old->count : 0);
	for (i = 0; old && i < old->count; i++)
		rb_erase(&old->copies[i].node, root);
	for (i = 0; new && i < new->count; i++)
		rb_add(&new->copies[i].node, root, copy_less);
	if (old)
		list_add_tail(&old->touched, &pass->unlinked);
	if (new)
		list_add_tail(&new->touched, &pass->linked);
}

static bool read_lsp(struct pass *pass, const struct isis_lsp *lsp, u8 served)
{
	struct isis_proxy_index *index = &pass->proxy->index;
	struct xarray *sources = &index->sources[lsp->db->level];
	struct isis_proxy_source *old = xa_load(sources, lsp->slot), *new = old;
	const struct copy like = { .lsp_id = lsp->id, .origin = lsp->db->level };

	if (!old || old->version.id != lsp->id || old->version.sequence != lsp->sequence ||
	    old->version.checksum != lsp->checksum || old->served != served ||
	    (old->cut_short && index->count < COPIES_MAX / 2)) {
		new = source_new(pass->proxy, isis_lsp_tlvs(lsp), &like, served);
		if (!new || xa_err(xa_store(sources, lsp->slot, new, ISIS_GFP))) {
			kvfree(new);
			return false;
		}
		new->version = isis_lsp_entry(lsp);
		source_replace(pass, old, new);
		cond_resched();
	}
	new->pass = index->pass;
	return true;
}

/* The graph of a topology that the router is not in cannot tell, so any other speaks for it. */
static u8 served_topologies(const struct isis_proxy *proxy, const struct isis_member *member,
			    enum isis_level level)
{
	u8 served = member->served[level];

	if (!served || served == GENMASK(isis_topo_count(proxy->topo) - 1, 0))
		return served;
	return served | (u8)~isis_member_system(proxy, member->id).topologies;
}

static bool read_members(struct pass *pass)
{
	struct isis_proxy *proxy = pass->proxy;
	struct isis_proxy_source *source;
	const struct isis_lsp *lsp;
	unsigned long slot;
	u8 served;

	proxy->index.pass++;
	isis_for_each_level() {
		isis_for_each_member(proxy) {
			served = served_topologies(proxy, member, level);
			lsp = isis_lsdb_first_fragment(proxy->lsdb[level], member->id);
			for (; lsp; lsp = isis_lsp_next_fragment(lsp))
				if (!lsp->purged && !read_lsp(pass, lsp, served))
					return false;
		}
		xa_for_each(&proxy->index.sources[level], slot, source)
			if (source->pass != proxy->index.pass)
				source_replace(pass, xa_erase(&proxy->index.sources[level], slot),
					       NULL);
	}
	return true;
}

static void put_own(struct isis_writer *w, u8 type, const struct isis_prefix_reach *reach)
{
	size_t mark = isis_tlv_begin(w, type);

	if (isis_tlv_has_mt_id(type))
		isis_put_u16(w, ISIS_MT_IPV6);
	isis_put_prefix(w, type, reach);
	isis_counted_end(w, mark);
}

/* A node SID that keeps its label up to the edge, which consumes it. */
static void put_area_sid(const struct isis_proxy *proxy, struct isis_writer *w)
{
	const struct isis_area_sid *area_sid = &proxy->in_use.sid;
	struct isis_prefix_sid sid = { ISIS_PREFIX_SID_P, area_sid->index };
	struct isis_prefix_reach reach = { area_sid->prefix };
	u8 bytes[8];
	struct isis_writer subtlvs = isis_writer_of(bytes, sizeof(bytes));

	if (!area_sid->present)
		return;
	if (isis_prefix_is_host(&area_sid->prefix)) {
		sid.flags |= ISIS_PREFIX_SID_N;
		reach.flags = ISIS_PREFIX_F_NODE;
	}
	isis_put_prefix_sid(&subtlvs, &sid);
	reach.subtlvs = isis_written(&subtlvs);
	put_own(w, isis_wide_prefix_tlv(proxy->core->config, reach.prefix.family), &reach);
}

static void put_summary(const struct isis_core_config *config, struct isis_writer *w,
			const struct isis_rule *summary)
{
	const struct isis_prefix_reach reach = { summary->prefix, summary->summary_metric };
	bool ipv4 = reach.prefix.family == ISIS_IPV4;

	if (ipv4 && config->metric_style != ISIS_METRIC_WIDE)
		put_own(w, ISIS_TLV_IP_INTERNAL, &reach);
	if (!ipv4 || config->metric_style != ISIS_METRIC_NARROW)
		put_own(w, isis_wide_prefix_tlv(config, reach.prefix.family), &reach);
}

/* The prefixes that the leader adds, as if they were an LSP. */
static bool read_own(struct pass *pass)
{
	struct isis_proxy *proxy = pass->proxy;
	const struct list_head *rules = isis_policy_rules(proxy->policy, ISIS_RULE_SUMMARY);
	const struct copy like = { .origin = FROM_US };
	struct isis_proxy_source *source;
	const struct isis_rule *summary;
	size_t size = OWN_TLV_MAX;
	struct isis_writer w;

	list_for_each_entry(summary, rules, list)
		size += 2 * OWN_TLV_MAX;
	w = isis_writer_of(kvmalloc(size, ISIS_GFP), size);
	if (!w.data)
		return false;
	put_area_sid(proxy, &w);
	list_for_each_entry(summary, rules, list)
		if (summary->levels == ISIS_LEVELS_PROXY && summary->components)
			put_summary(proxy->core->config, &w, summary);
	source = source_new(proxy, isis_written(&w), &like, 0);
	kvfree(w.data);
	if (!source)
		return false;
	source_replace(pass, proxy->index.own, source);
	proxy->index.own = source;
	return true;
}

static bool update_copy(struct isis_proxy *proxy, const struct copy *copy, bool entries)
{
	const struct identity identity = identity_of(copy);

	return entries ? update_entries(proxy, &identity) :
			 update_component(proxy, &identity.prefix);
}

/* For each prefix of the @sources: its @entries, or else its place in a summary. */
static bool update_all(struct isis_proxy *proxy, const struct list_head *sources, bool entries)
{
	const struct isis_proxy_source *source;
	u32 i;

	list_for_each_entry(source, sources, touched) {
		for (i = 0; i < source->count; i++)
			if (!update_copy(proxy, &source->copies[i], entries))
				return false;
		cond_resched();
	}
	return true;
}

static bool run_pass(struct pass *pass)
{
	struct isis_proxy *proxy = pass->proxy;

	if (!read_members(pass) || !update_all(proxy, &pass->linked, false) ||
	    !update_all(proxy, &pass->unlinked, false))
		return false;
	if (!isis_summaries_update(proxy->policy))
		return false;
	return read_own(pass) && update_all(proxy, &pass->linked, true) &&
	       update_all(proxy, &pass->unlinked, true);
}

/* Leaves the entries of the Proxy LSP as they are. */
void isis_index_clear(struct isis_proxy *proxy)
{
	struct isis_proxy_index *index = &proxy->index;
	struct isis_proxy_source *source;
	unsigned long slot;

	isis_for_each_level() {
		xa_for_each(&index->sources[level], slot, source)
			kvfree(source);
		xa_destroy(&index->sources[level]);
	}
	kvfree(index->own);
	index->own = NULL;
	index->copies = RB_ROOT;
	index->count = 0;
	index->stale = true;
	isis_components_clear(proxy->policy, ISIS_INTO_PROXY);
}

/*
 * Brings the prefixes in line with the members' LSPs, and reads only those that have
 * changed. Returns 1 if anything else in them has changed too, 0 if not, or -ENOMEM.
 */
int isis_index_update(struct isis_proxy *proxy)
{
	struct isis_proxy_source *source, *next;
	bool whole = proxy->index.stale;
	struct pass pass = { proxy };

	INIT_LIST_HEAD(&pass.linked);
	INIT_LIST_HEAD(&pass.unlinked);
	if (whole) {
		isis_index_clear(proxy);
		isis_lspset_mark(&proxy->set, ISIS_SECTION_WIDE_PREFIX);
	}
	proxy->index.stale = !run_pass(&pass);
	list_for_each_entry_safe(source, next, &pass.unlinked, touched)
		kvfree(source);
	if (proxy->index.stale)
		return -ENOMEM;
	if (whole)
		isis_lspset_sweep(&proxy->set, ISIS_SECTION_WIDE_PREFIX);
	return whole || pass.others_changed;
}
