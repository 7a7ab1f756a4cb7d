// SPDX-License-Identifier: GPL-2.0
/* Where the prefixes of the Proxy LSP come from. Only a source that has changed is read. */
#include <linux/mm.h>
#include <linux/sizes.h>

#include "core/memory.h"
#include "proxy/internal.h"

#define OWN_TLV_MAX	(ISIS_TLV_HEADER_LEN + ISIS_ENTRY_OVERHEAD_MAX + 8)
/* Six times what a Proxy LSP of the usual size can hold. */
#define COPIES_MAX	SZ_256K

/* What our own sources have for an LSP ID. */
enum own_id {
	OWN_AREA_SID,
	OWN_SUMMARY,
};

struct source_key {
	enum isis_copy_origin origin;
	u64 id;
	struct isis_prefix summary;
};

/* An LSP of a member, a summary, or the Area SID. */
struct source {
	struct rb_node node;
	struct list_head queue;
	struct source_key key;
	struct isis_content *content;	/* NULL if it has no copies */
	u8 served;
	bool changed;
	bool cut_short;			/* its copies were past the limit */
};

static struct source *source_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct source, node);
}

static int source_cmp(const void *data, const struct rb_node *node)
{
	const struct source_key *a = data, *b = &source_of(node)->key;

	if (a->id != b->id)
		return a->id < b->id ? -1 : 1;
	return (int)a->origin - (int)b->origin ?: isis_prefix_cmp(&a->summary, &b->summary);
}

static bool source_less(struct rb_node *a, const struct rb_node *b)
{
	return source_cmp(&source_of(a)->key, b) < 0;
}

static void source_touch(struct isis_proxy_index *index, struct source *source)
{
	if (source->changed)
		return;
	source->changed = true;
	list_move_tail(&source->queue, source->key.origin == ISIS_FROM_US ? &index->own.next :
									    &index->lsps.next);
}

/* A new one is to be read. NULL without memory. */
static struct source *source_get(struct isis_proxy_index *index, const struct source_key *key)
{
	struct source *source = source_of(rb_find(key, &index->sources, source_cmp));

	if (source)
		return source;
	source = kzalloc(sizeof(*source), ISIS_GFP);
	if (!source)
		return NULL;
	source->key = *key;
	INIT_LIST_HEAD(&source->queue);
	rb_add(&source->node, &index->sources, source_less);
	source_touch(index, source);
	return source;
}

/* Without memory it is left to a scan. */
static void touch(struct isis_proxy *proxy, const struct source_key *key)
{
	struct source *source = source_get(&proxy->index, key);

	if (source)
		source_touch(&proxy->index, source);
	else
		proxy->index.stale = true;
}

static struct source_key key_of(const struct isis_lsp *lsp)
{
	return (struct source_key){ lsp->db->level == ISIS_L1 ? ISIS_FROM_LEVEL_1 :
								ISIS_FROM_LEVEL_2, lsp->id };
}

void isis_index_touch_lsp(struct isis_proxy *proxy, const struct isis_lsp *lsp)
{
	const struct source_key key = key_of(lsp);

	touch(proxy, &key);
}

/* A router that has left the area may be back before its sources have gone. */
void isis_index_touch_if_known(struct isis_proxy *proxy, const struct isis_lsp *lsp)
{
	const struct source_key key = key_of(lsp);
	struct source *source = source_of(rb_find(&key, &proxy->index.sources, source_cmp));

	if (source)
		source_touch(&proxy->index, source);
}

void isis_index_touch_summary(struct isis_proxy *proxy, const struct isis_prefix *summary)
{
	touch(proxy, &(struct source_key){ ISIS_FROM_US, OWN_SUMMARY, *summary });
}

/*
 * What was leaked into the area is not the area's, and what was leaked up would
 * outlive its original for a moment. But a default leaves only once it is at level 2.
 * The rules come in later, so that a new one needs no LSP read again.
 */
static bool is_copied(const struct isis_proxy *proxy, const struct isis_copy *copy, u8 served)
{
	const struct isis_prefix_reach *reach = &copy->reach;

	if (copy->origin == ISIS_FROM_US)
		return true;
	if (!(served & isis_mt_topologies(proxy, copy->mt_id)))
		return false;
	if (copy->origin == ISIS_FROM_LEVEL_1)
		return !(reach->flags & ISIS_PREFIX_F_DOWN);
	return !reach->prefix.len || !(reach->flags & ISIS_PREFIX_F_READVERTISED);
}

/* With NULL @copies it only counts. */
static u32 read_copies(const struct isis_proxy *proxy, const struct source *source,
		       struct isis_cursor tlvs, u8 served, struct isis_copy *copies)
{
	struct isis_copy copy = { .lsp_id = source->key.id, .origin = source->key.origin };
	struct isis_reach_iter iter = isis_reach_iter_of(tlvs);
	u32 count = 0;

	while (isis_prefix_next(&iter, &copy.reach)) {
		copy.mt_id = iter.mt_id;
		copy.type = iter.type;
		if (!is_copied(proxy, &copy, served))
			continue;
		if (copies)
			copies[count] = copy;
		count++;
	}
	return count;
}

/* False without memory. */
static bool source_fill(struct isis_proxy *proxy, struct source *source, struct isis_cursor tlvs,
			u8 served)
{
	u32 count = read_copies(proxy, source, tlvs, served, NULL);
	bool cut_short = count && source->key.origin != ISIS_FROM_US &&
			 proxy->index.count + count > COPIES_MAX;
	struct isis_content *content = NULL;
	u8 *bytes;

	if (count && !cut_short) {
		if (isis_memory_is_short())
			return false;
		content = kvzalloc(struct_size(content, copies, count) + tlvs.left, ISIS_GFP);
		if (!content)
			return false;
		content->count = count;
		bytes = (u8 *)(content->copies + count);
		memcpy(bytes, tlvs.pos, tlvs.left);
		read_copies(proxy, source, isis_cursor_of(bytes, tlvs.left), served,
			    content->copies);
	}
	isis_content_replace(&proxy->index, source->content, content);
	source->content = content;
	source->served = served;
	source->cut_short = cut_short;
	source->changed = false;
	return true;
}

static void source_free(struct isis_proxy_index *index, struct source *source)
{
	isis_content_replace(index, source->content, NULL);
	list_del(&source->queue);
	rb_erase(&source->node, &index->sources);
	kfree(source);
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

static bool read_lsp(struct isis_proxy *proxy, struct source *source)
{
	enum isis_level level = source->key.origin == ISIS_FROM_LEVEL_1 ? ISIS_L1 : ISIS_L2;
	const struct isis_lsp *lsp = isis_lsdb_find(proxy->lsdb[level], source->key.id);
	struct isis_proxy_index *index = &proxy->index;
	const struct isis_member *member;
	u8 served;

	member = isis_member_find(&proxy->survey, isis_id_node(source->key.id));
	if (!member || !lsp || lsp->purged) {
		source_free(index, source);
		return true;
	}
	served = served_topologies(proxy, member, level);
	if ((source->changed || source->served != served ||
	     (source->cut_short && index->count < COPIES_MAX / 2)) &&
	    !source_fill(proxy, source, isis_lsp_tlvs(lsp), served))
		return false;
	index->cut_short |= source->cut_short;
	list_move_tail(&source->queue, &index->fresh);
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

/* The prefixes that the leader adds, as if each were an LSP. */
static bool read_own(struct isis_proxy *proxy, struct source *source)
{
	u8 bytes[2 * OWN_TLV_MAX];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	const struct isis_rule *summary;

	if (source->key.id == OWN_AREA_SID) {
		put_area_sid(proxy, &w);
	} else {
		summary = isis_summary_find(proxy->policy, ISIS_INTO_PROXY, &source->key.summary);
		if (summary && summary->components)
			put_summary(proxy->core->config, &w, summary);
	}
	if (!w.len)
		source_free(&proxy->index, source);
	else if (source_fill(proxy, source, isis_written(&w), 0))
		list_del_init(&source->queue);
	else
		return false;
	return true;
}

/* What changes meanwhile waits for the next round, so that this one ends. */
static int read_queue(struct isis_proxy *proxy, struct isis_source_queue *queue,
		      bool (*read)(struct isis_proxy *proxy, struct source *source))
{
	if (!queue->begun)
		list_splice_init(&queue->next, &queue->now);
	queue->begun = true;
	while (!list_empty(&queue->now)) {
		if (!read(proxy, list_first_entry(&queue->now, struct source, queue)))
			return -ENOMEM;
		if (!list_empty(&queue->now) && isis_step_over(&proxy->core->loop))
			return 1;
	}
	queue->begun = false;
	return 0;
}

int isis_index_read_lsps(struct isis_proxy *proxy)
{
	struct isis_proxy_index *index = &proxy->index;
	int more = read_queue(proxy, &index->lsps, read_lsp);

	if (more)
		return more;
	index->stale |= index->cut_short && index->count < COPIES_MAX / 2;
	index->round++;
	index->ruled_components = index->ruled;
	index->ruled_entries = index->ruled;
	index->ruled.pending = false;
	return 0;
}

int isis_index_read_own(struct isis_proxy *proxy)
{
	return read_queue(proxy, &proxy->index.own, read_own);
}

static bool scan_member(struct isis_proxy *proxy, u64 id)
{
	const struct isis_lsp *lsp;
	struct source_key key;

	isis_for_each_level() {
		lsp = isis_lsdb_first_fragment(proxy->lsdb[level], id);
		for (; lsp; lsp = isis_lsp_next_fragment(lsp)) {
			key = key_of(lsp);
			if (!lsp->purged && !source_get(&proxy->index, &key))
				return false;
		}
	}
	return true;
}

/* If the index is stale, it queues every source that there is or should be. */
int isis_index_scan(struct isis_proxy *proxy)
{
	struct isis_proxy_index *index = &proxy->index;
	const struct isis_member *member;

	if (index->stale && !index->scanning) {
		index->stale = false;
		index->cut_short = false;
		index->scanning = true;
		index->scan_from = 0;
		list_splice_tail_init(&index->fresh, &index->lsps.next);
		touch(proxy, &(struct source_key){ ISIS_FROM_US, OWN_AREA_SID });
		isis_summaries_touch_all(proxy->policy, ISIS_INTO_PROXY);
	}
	while (index->scanning && (member = isis_member_seek(&proxy->survey, index->scan_from))) {
		if (!scan_member(proxy, member->id))
			return -ENOMEM;
		index->scan_from = member->id + 1;
		if (isis_step_over(&proxy->core->loop))
			return 1;
	}
	index->scanning = false;
	return 0;
}

void isis_index_init(struct isis_proxy_index *index)
{
	*index = (struct isis_proxy_index){ .stale = true };
	INIT_LIST_HEAD(&index->fresh);
	INIT_LIST_HEAD(&index->lsps.now);
	INIT_LIST_HEAD(&index->lsps.next);
	INIT_LIST_HEAD(&index->own.now);
	INIT_LIST_HEAD(&index->own.next);
	INIT_LIST_HEAD(&index->for_components);
	INIT_LIST_HEAD(&index->for_entries);
}

/* Leaves the entries of the Proxy LSP as they are. */
void isis_index_clear(struct isis_proxy *proxy)
{
	struct isis_proxy_index *index = &proxy->index;
	struct isis_content *content, *next_content;
	struct source *source, *next;

	list_splice(&index->for_components, &index->for_entries);
	list_for_each_entry_safe(content, next_content, &index->for_entries, queue)
		if (content->gone)
			kvfree(content);
	rbtree_postorder_for_each_entry_safe(source, next, &index->sources, node) {
		kvfree(source->content);
		kfree(source);
	}
	isis_index_init(index);
	isis_components_clear(proxy->policy, ISIS_INTO_PROXY);
}
