// SPDX-License-Identifier: GPL-2.0
/*
 * A copy of the others' IPv4 routes, kept while any are redistributed: the kernel exports no
 * search by prefix, and a message does not say which route takes a deleted one's place.
 *
 * A message may be applied to a copy that already has its effect, or a later one's.
 */
#include "core/memory.h"
#include "fib/internal.h"

static struct isis_mirrored *entry_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct isis_mirrored, node);
}

/* In the order of a dump, in which the longer prefix of an address comes first. */
u64 isis_mirror_key(const struct isis_prefix *prefix)
{
	__be32 addr;

	memcpy(&addr, prefix->addr, sizeof(addr));
	return (u64)ntohl(addr) << 8 | (32 - prefix->len);
}

void isis_mirror_prefix(u64 key, struct isis_prefix *prefix)
{
	__be32 addr = htonl(key >> 8);

	isis_prefix_set(prefix, ISIS_IPV4, &addr, 32 - (u8)key);
}

static int entry_cmp(const struct isis_mirrored *entry, u64 key, u32 metric)
{
	if (entry->key != key)
		return entry->key < key ? -1 : 1;
	return entry->metric < metric ? -1 : entry->metric > metric;
}

/* The first route that is not before @key and @metric, or NULL. */
struct isis_mirrored *isis_mirror_seek(const struct isis_mirror *mirror, u64 key, u32 metric)
{
	struct rb_node *node = mirror->root.rb_node, *found = NULL;

	while (node) {
		if (entry_cmp(entry_of(node), key, metric) < 0) {
			node = node->rb_right;
		} else {
			found = node;
			node = node->rb_left;
		}
	}
	return entry_of(found);
}

struct isis_mirrored *isis_mirror_next(const struct isis_mirrored *entry)
{
	return entry_of(rb_next(&entry->node));
}

static void entry_free(struct isis_mirror *mirror, struct isis_mirrored *entry)
{
	mirror->last = NULL;
	rb_erase(&entry->node, &mirror->root);
	kfree(entry);
}

static bool goes_ahead(struct rb_node *new, const struct rb_node *node)
{
	return entry_cmp(entry_of(node), entry_of(new)->key, entry_of(new)->metric) >= 0;
}

static bool goes_behind(struct rb_node *new, const struct rb_node *node)
{
	return entry_cmp(entry_of(node), entry_of(new)->key, entry_of(new)->metric) > 0;
}

static void entry_fill(struct isis_mirrored *entry, const struct isis_route_message *message,
		       u64 time)
{
	entry->uses = message->uses;
	entry->time = time;
	entry->identity = message->identity;
	entry->protocol = message->route.protocol;
	entry->type = message->type;
	entry->path_flags = message->path_flags;
}

/*
 * Several routes can have one prefix and metric. @flags say where the kernel has put
 * this one among them. False without memory.
 */
static bool apply(struct isis_mirror *mirror, const struct isis_route_message *message, u16 flags,
		  u64 time)
{
	u64 key = isis_mirror_key(&message->route.prefix);
	struct isis_mirrored *entry, *next, *same = NULL, *first = NULL;
	u32 metric = message->route.metric;

	entry = isis_mirror_seek(mirror, key, metric);
	for (; entry && !entry_cmp(entry, key, metric); entry = next) {
		next = isis_mirror_next(entry);
		if (entry->identity == message->identity && !same)
			same = entry;
		else if (flags & NLM_F_EXCL)
			entry_free(mirror, entry);
		else if (!first && !same)
			first = entry;
	}
	if (message->deleted) {
		if (same)
			entry_free(mirror, same);
		return true;
	}
	/* A route is announced again when its nexthop object or its offload flags change. */
	if (!flags || (same && flags & NLM_F_REPLACE && message->group_id)) {
		if (same)
			entry_fill(same, message, time);
		return true;
	}
	if (first && flags & NLM_F_REPLACE)
		entry_free(mirror, first);

	entry = same ?: kmalloc(sizeof(*entry), ISIS_GFP);
	if (!entry)
		return false;
	if (same)
		rb_erase(&same->node, &mirror->root);
	mirror->last = NULL;
	entry->key = key;
	entry->metric = metric;
	entry_fill(entry, message, time);
	if (flags & NLM_F_APPEND)
		rb_add(&entry->node, &mirror->root, goes_behind);
	else
		rb_add(&entry->node, &mirror->root, goes_ahead);
	return true;
}

bool isis_mirror_apply(struct isis_mirror *mirror, const struct isis_route_message *message)
{
	return apply(mirror, message, message->deleted ? 0 : message->flags, mirror->clock);
}

void isis_mirror_dump_begin(struct isis_mirror *mirror)
{
	mirror->dump_time = ++mirror->clock;
}

/* Each route of the first dump goes at the end, which needs no search. */
bool isis_mirror_dumped(struct isis_mirror *mirror, const struct isis_route_message *message)
{
	u64 key = isis_mirror_key(&message->route.prefix);
	struct isis_mirrored *entry, *last = mirror->last ?: entry_of(rb_last(&mirror->root));

	if (!last || last->key >= key)
		return apply(mirror, message, NLM_F_APPEND, mirror->dump_time);
	entry = kmalloc(sizeof(*entry), ISIS_GFP);
	if (!entry)
		return false;
	entry->key = key;
	entry->metric = message->route.metric;
	entry_fill(entry, message, mirror->dump_time);
	rb_link_node(&entry->node, &last->node, &last->node.rb_right);
	rb_insert_color(&entry->node, &mirror->root);
	mirror->last = entry;
	return true;
}

/* Removes what neither the dump nor a message during it has told of. */
void isis_mirror_dump_end(struct isis_mirror *mirror)
{
	struct isis_mirrored *entry, *next;

	for (entry = entry_of(rb_first(&mirror->root)); entry; entry = next) {
		next = isis_mirror_next(entry);
		if (entry->time < mirror->dump_time)
			entry_free(mirror, entry);
		cond_resched();
	}
}

/* Routes with any of @uses may have changed or gone, with no message. */
void isis_mirror_note_change(struct isis_mirror *mirror, unsigned long uses)
{
	unsigned int bit;

	mirror->clock++;
	for_each_set_bit(bit, &uses, BITS_PER_LONG)
		mirror->changed_at[bit] = mirror->clock;
}

bool isis_mirror_is_outdated(const struct isis_mirror *mirror, const struct isis_mirrored *entry)
{
	unsigned int bit;

	for_each_set_bit(bit, &entry->uses, BITS_PER_LONG)
		if (mirror->changed_at[bit] > entry->time)
			return true;
	return false;
}

void isis_mirror_free(struct isis_mirror *mirror)
{
	struct isis_mirrored *entry, *next;

	rbtree_postorder_for_each_entry_safe(entry, next, &mirror->root, node) {
		kfree(entry);
		cond_resched();
	}
	mirror->root = RB_ROOT;
	mirror->last = NULL;
}
