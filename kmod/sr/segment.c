// SPDX-License-Identifier: GPL-2.0
/* The table of segments, and which of those with one index has the label (RFC 8660 2.5). */
#include "sr/internal.h"

static struct isis_segment *segment_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct isis_segment, node);
}

/* RFC 8660 2.5.1: IPv4 before IPv6, then the shorter prefix, then the lower address. */
static int segment_cmp(u64 key, const struct isis_prefix *a, const struct isis_segment *segment)
{
	const struct isis_prefix *b = &segment->prefix;

	if (key != isis_segment_key(segment))
		return key < isis_segment_key(segment) ? -1 : 1;
	return a->family - b->family ?: a->len - b->len ?: isis_prefix_cmp(a, b);
}

static bool segment_less(struct rb_node *node, const struct rb_node *other)
{
	const struct isis_segment *segment = segment_of(node);

	return segment_cmp(isis_segment_key(segment), &segment->prefix, segment_of(other)) < 0;
}

/* The first that does not sort before @key and @prefix. */
struct isis_segment *isis_segment_seek(const struct isis_sr *sr, u64 key,
				       const struct isis_prefix *prefix)
{
	const struct rb_node *node = sr->segments.rb_node, *first = NULL;

	while (node) {
		if (segment_cmp(key, prefix, segment_of(node)) > 0) {
			node = node->rb_right;
		} else {
			first = node;
			node = node->rb_left;
		}
	}
	return segment_of(first);
}

static bool is_faulty(enum isis_sid_state state)
{
	return state == ISIS_SID_CONFLICT || state == ISIS_SID_OUT_OF_RANGE;
}

static void set_state(struct isis_sr *sr, struct isis_segment *segment, enum isis_sid_state state)
{
	sr->faulty += is_faulty(state) - is_faulty(segment->state);
	segment->state = state;
}

void isis_segment_link(struct isis_sr *sr, struct isis_segment *segment)
{
	segment->state = ISIS_SID_PENDING;
	rb_add(&segment->node, &sr->segments, segment_less);
}

void isis_segment_unlink(struct isis_sr *sr, struct isis_segment *segment)
{
	set_state(sr, segment, ISIS_SID_PENDING);
	rb_erase(&segment->node, &sr->segments);
}

/* 0 outside the SRGB. */
static u32 label_of(const struct isis_sr *sr, u32 index)
{
	const struct isis_label_block *srgb = &sr->config->srgb;

	return index <= srgb->last - srgb->first ? srgb->first + index : 0;
}

/* Gives @segment its label and its state. Returns how many of @sr->hops it has filled in. */
static u32 judge(struct isis_sr *sr, struct isis_segment *segment, bool wins)
{
	u32 count = 0;

	segment->label = label_of(sr, segment->index);
	if (!segment->label) {
		set_state(sr, segment, ISIS_SID_OUT_OF_RANGE);
	} else if (!wins || segment->contradicted) {
		set_state(sr, segment, ISIS_SID_CONFLICT);
	} else {
		count = isis_segment_hops(sr, segment);
		set_state(sr, segment, count ? ISIS_SID_PENDING : ISIS_SID_NO_PATH);
	}
	return count;
}

static struct isis_segment *if_at(struct isis_segment *segment, u32 index,
				  const struct isis_prefix *prefix)
{
	if (!segment || isis_segment_key(segment) != index)
		return NULL;
	return !prefix || !isis_prefix_cmp(prefix, &segment->prefix) ? segment : NULL;
}

/*
 * Writes the label of @index, after a segment with it has come, gone or changed its path.
 * Only the first two prefixes can have changed places. The Area SID may be an edge
 * router's own too. False without memory.
 */
bool isis_index_resolve(struct isis_sr *sr, u32 index)
{
	struct isis_segment *each = isis_segment_seek(sr, index, &(struct isis_prefix){});
	const struct isis_segment *first = if_at(each, index, NULL), *second;
	u32 label = label_of(sr, index), count;
	bool used = false, ok = true;

	for (; first && if_at(each, index, &first->prefix); each = isis_segment_next(each)) {
		count = judge(sr, each, true);
		if (count && !used) {
			ok = isis_fib_label_set(sr->fib, label, sr->hops, count);
			if (ok)
				isis_segment_protect(sr, each, count);
		}
		used |= count > 0;
	}
	second = if_at(each, index, NULL);
	for (; second && if_at(each, index, &second->prefix); each = isis_segment_next(each))
		judge(sr, each, false);
	if (label && !used)
		isis_fib_label_unset(sr->fib, label);
	return ok;
}

/* For a segment of a prefix, or the area's. False without memory. */
bool isis_segment_resolve(struct isis_sr *sr, struct isis_segment *segment)
{
	judge(sr, segment, false);
	return isis_index_resolve(sr, segment->index);
}
