// SPDX-License-Identifier: GPL-2.0
/* The prefixes of the Proxy LSP (RFC 9666 4.4.7 and 4.4.13). */
#include <linux/mm.h>

#include "core/memory.h"
#include "proxy/internal.h"

/* Of one prefix in one kind of TLV. */
#define ENTRIES_MAX 64

/* What is the same in all copies that compete for an entry. */
struct identity {
	struct isis_prefix prefix;
	u16 mt_id;
	u8 type;
};

static struct isis_copy *copy_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct isis_copy, node);
}

static struct identity identity_of(const struct isis_copy *copy)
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
	const struct isis_copy *a = copy_of(node), *b = copy_of(other);
	const struct identity identity = identity_of(a);
	int order = identity_cmp(&identity, other) ?:
		    (b->origin == ISIS_FROM_US) - (a->origin == ISIS_FROM_US);

	if (order)
		return order < 0;
	if (a->reach.metric != b->reach.metric)
		return a->reach.metric < b->reach.metric;
	return a->origin != b->origin ? a->origin < b->origin : a->lsp_id < b->lsp_id;
}

/* Either may be NULL. The entries of both are then due; @old is freed after that. */
void isis_content_replace(struct isis_proxy_index *index, struct isis_content *old,
			  struct isis_content *new)
{
	u32 i;

	for (i = 0; old && i < old->count; i++)
		rb_erase(&old->copies[i].node, &index->copies);
	for (i = 0; new && i < new->count; i++)
		rb_add(&new->copies[i].node, &index->copies, copy_less);
	index->count += (new ? new->count : 0) - (old ? old->count : 0);
	/* New components come before old ones go, so that no summary lapses between. */
	if (new)
		list_add(&new->queue, new->copies->origin == ISIS_FROM_US ? &index->for_entries :
									    &index->for_components);
	if (old) {
		old->gone = true;
		list_add_tail(&old->queue, old->copies->origin == ISIS_FROM_US ?
					   &index->for_entries : &index->for_components);
	}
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
	u8 subtlvs[ISIS_TLV_MAX_LEN - ISIS_ENTRY_OVERHEAD_MAX];
	u8 bytes[ISIS_TLV_MAX_LEN], key[KEY_LEN];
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
static bool adds_subtlvs(const struct isis_copy *best, const struct isis_copy *copy)
{
	if (best->origin != ISIS_FROM_LEVEL_2 || copy->origin != ISIS_FROM_LEVEL_2 ||
	    !copy->reach.subtlvs.left)
		return false;
	for (; best != copy; best = copy_of(rb_next(&best->node)))
		if (best->origin == ISIS_FROM_LEVEL_2 &&
		    isis_cursor_equal(best->reach.subtlvs, copy->reach.subtlvs))
			return false;
	return true;
}

/* Without a rule, a default leaves only once it is at level 2. */
static bool is_let_out(const struct isis_proxy *proxy, const struct isis_copy *copy)
{
	return copy->origin == ISIS_FROM_US ||
	       isis_policy_lets_out(proxy->policy, &copy->reach.prefix,
				    copy->reach.prefix.len || copy->origin == ISIS_FROM_LEVEL_2);
}

/* From @node on, the best copy that is to have an entry. */
static struct rb_node *first_shown(const struct isis_proxy *proxy, const struct identity *identity,
				   struct rb_node *node)
{
	if (node && copy_of(node)->origin != ISIS_FROM_US &&
	    isis_summary_covers(proxy->policy, ISIS_INTO_PROXY, &identity->prefix))
		return NULL;
	while (node && !is_let_out(proxy, copy_of(node)))
		node = rb_next_match(identity, node, identity_cmp);
	return node;
}

/* Those of the prefix and the kind of TLV that @copy has, or had. */
static bool update_entries(struct isis_proxy *proxy, const struct isis_copy *copy)
{
	const struct identity identity = identity_of(copy);
	struct rb_node *node = rb_find_first(&identity, &proxy->index.copies, identity_cmp);
	struct isis_copy *first = copy_of(node), *best;
	u8 key[KEY_LEN], count = 0, seen;

	if (first && first->round == proxy->index.round)
		return true;
	node = first_shown(proxy, &identity, node);
	best = copy_of(node);
	for (seen = 0; node && seen < ENTRIES_MAX; seen++) {
		if ((!seen || adds_subtlvs(best, copy_of(node))) &&
		    !put_entry(&proxy->set, &identity, count++, copy_of(node)->reach))
			return false;
		if (best->origin != ISIS_FROM_LEVEL_2)
			break;
		node = rb_next_match(&identity, node, identity_cmp);
	}
	for (; count < ENTRIES_MAX && has_entry(&proxy->set, &identity, count); count++)
		isis_lspset_del(&proxy->set, ISIS_SECTION_WIDE_PREFIX,
				make_key(key, &identity, count));
	if (first)
		first->round = proxy->index.round;
	return true;
}

static bool update_component(struct isis_proxy *proxy, const struct isis_copy *copy)
{
	const struct isis_prefix *prefix = &copy->reach.prefix;
	struct rb_node *node;

	if (isis_summary_covers(proxy->policy, ISIS_INTO_PROXY, prefix) &&
	    isis_policy_lets_out(proxy->policy, prefix, true)) {
		rb_for_each(node, prefix, &proxy->index.copies, prefix_cmp)
			if (copy_of(node)->origin != ISIS_FROM_US)
				return isis_component_set(proxy->policy, ISIS_INTO_PROXY,
							  &copy_of(node)->reach);
	}
	isis_component_unset(proxy->policy, ISIS_INTO_PROXY, prefix);
	return true;
}

typedef bool (*copy_updater)(struct isis_proxy *proxy, const struct isis_copy *copy);

static int span_cmp(const void *data, const struct rb_node *node)
{
	const struct isis_span *span = data;

	if (prefix_cmp(&span->next, node) > 0)
		return 1;
	return isis_span_reaches(span, &copy_of(node)->reach.prefix) ? 0 : -1;
}

/* These return 1 if there is more for the next step, 0 if not, or -ENOMEM. */
static int update_span(struct isis_proxy *proxy, struct isis_span *span, copy_updater update)
{
	struct rb_node *node;

	if (!span->pending)
		return 0;
	rb_for_each(node, span, &proxy->index.copies, span_cmp) {
		if (prefix_cmp(&span->next, node)) {
			span->next = copy_of(node)->reach.prefix;
			if (isis_step_over(&proxy->core->loop))
				return 1;
		}
		if (!update(proxy, copy_of(node)))
			return -ENOMEM;
	}
	span->pending = false;
	return 0;
}

static int update_content(struct isis_proxy *proxy, struct isis_content *content,
			  copy_updater update)
{
	while (content->done < content->count) {
		if (!update(proxy, &content->copies[content->done]))
			return -ENOMEM;
		content->done++;
		if (isis_step_over(&proxy->core->loop))
			return 1;
	}
	content->done = 0;
	return 0;
}

int isis_index_update_components(struct isis_proxy *proxy)
{
	struct isis_proxy_index *index = &proxy->index;
	struct isis_content *content, *next;
	int more;

	list_for_each_entry_safe(content, next, &index->for_components, queue) {
		more = update_content(proxy, content, update_component);
		if (more)
			return more;
		list_move_tail(&content->queue, &index->for_entries);
	}
	return update_span(proxy, &index->ruled_components, update_component);
}

int isis_index_update_entries(struct isis_proxy *proxy)
{
	struct isis_proxy_index *index = &proxy->index;
	struct isis_content *content, *next;
	int more;

	list_for_each_entry_safe(content, next, &index->for_entries, queue) {
		more = update_content(proxy, content, update_entries);
		if (more)
			return more;
		list_del(&content->queue);
		if (content->gone)
			kvfree(content);
	}
	return update_span(proxy, &index->ruled_entries, update_entries);
}
