// SPDX-License-Identifier: GPL-2.0
/* Next hops and sets of them, each kept once. */
#include "core/memory.h"
#include "fib/internal.h"

struct hopset_key {
	enum isis_family family;
	const struct isis_nexthop *nexthops;
	u32 count;
	const struct isis_hopset *inline_of;	/* in the place of @nexthops */
};

static const struct isis_nexthop *key_nexthop(const struct hopset_key *key, u32 index)
{
	return key->inline_of ? &key->inline_of->members[index]->nexthop : &key->nexthops[index];
}

static int nexthop_cmp(const void *nexthop, const struct rb_node *node)
{
	const struct isis_nh_object *object = rb_entry(node, struct isis_nh_object, node);

	return memcmp(nexthop, &object->nexthop, sizeof(object->nexthop));
}

static bool nexthop_less(struct rb_node *a, const struct rb_node *b)
{
	return nexthop_cmp(&rb_entry(a, struct isis_nh_object, node)->nexthop, b) < 0;
}

static struct isis_nh_object *nexthop_get(struct isis_fib *fib, const struct isis_nexthop *nexthop)
{
	struct rb_node *node = rb_find(nexthop, &fib->nexthops, nexthop_cmp);
	struct isis_nh_object *object = rb_entry_safe(node, struct isis_nh_object, node);

	if (!object) {
		object = kzalloc(sizeof(*object), ISIS_GFP);
		if (!object)
			return NULL;
		object->nexthop = *nexthop;
		INIT_LIST_HEAD(&object->unused);
		rb_add(&object->node, &fib->nexthops, nexthop_less);
	}
	list_del_init(&object->unused);
	object->refs++;
	return object;
}

/* Only the writer frees one, because it may be in rtnetlink with it now. */
static void nexthop_put(struct isis_fib *fib, struct isis_nh_object *object)
{
	if (--object->refs)
		return;
	list_add_tail(&object->unused, &fib->unused_nexthops);
	isis_fib_kick(fib);
}

void isis_nh_object_free(struct isis_fib *fib, struct isis_nh_object *object)
{
	list_del(&object->unused);
	rb_erase(&object->node, &fib->nexthops);
	kfree(object);
}

static void mark_members(const struct isis_hopset *set)
{
	u32 i;

	for (i = 0; isis_hopset_is_object(set) && i < set->count; i++)
		set->members[i]->in_group = true;
}

/* One that the kernel has no more use for, as when all of its routes are inline. Or NULL. */
struct isis_nh_object *isis_nh_object_without_group(struct isis_fib *fib)
{
	struct isis_nh_object *object, *next;
	const struct isis_group *group;

	rbtree_postorder_for_each_entry_safe(object, next, &fib->nexthops, node)
		object->in_group = false;
	list_for_each_entry(group, &fib->groups, all) {
		mark_members(group->set);
		mark_members(group->written);
	}
	rbtree_postorder_for_each_entry_safe(object, next, &fib->nexthops, node)
		if (object->id && !object->in_group)
			return object;
	return NULL;
}

static int hopset_cmp(const struct hopset_key *key, const struct isis_hopset *set)
{
	int order = (int)(key->family - set->family) ?: (int)(key->count - set->count) ?:
		    !!key->inline_of - set->is_inline;
	u32 i;

	for (i = 0; !order && i < key->count; i++)
		order = memcmp(key_nexthop(key, i), &set->members[i]->nexthop,
			       sizeof(*key->nexthops));
	return order;
}

static void hopset_free(struct isis_hopset *set)
{
	while (set->count)
		nexthop_put(set->fib, set->members[--set->count]);
	kfree(set);
}

static struct isis_hopset *hopset_new(struct isis_fib *fib, const struct hopset_key *key)
{
	struct isis_hopset *set = kzalloc(struct_size(set, members, key->count), ISIS_GFP);

	if (!set)
		return NULL;
	set->fib = fib;
	set->family = key->family;
	set->is_inline = key->inline_of;
	set->refs = 1;
	INIT_LIST_HEAD(&set->groups);
	for (; set->count < key->count; set->count++) {
		set->members[set->count] = nexthop_get(fib, key_nexthop(key, set->count));
		if (!set->members[set->count]) {
			hopset_free(set);
			return NULL;
		}
	}
	return set;
}

static struct isis_hopset *hopset_get(struct isis_fib *fib, const struct hopset_key *key)
{
	struct rb_node **link = &fib->hopsets.rb_node, *parent = NULL;
	struct isis_hopset *set;
	int order;

	while (*link) {
		parent = *link;
		set = rb_entry(parent, struct isis_hopset, node);
		order = hopset_cmp(key, set);
		if (!order)
			return isis_hopset_hold(set);
		link = order < 0 ? &parent->rb_left : &parent->rb_right;
	}

	set = hopset_new(fib, key);
	if (set) {
		rb_link_node(&set->node, parent, link);
		rb_insert_color(&set->node, &fib->hopsets);
	}
	return set;
}

/* @nexthops are distinct, and always given in one order. NULL without memory. */
struct isis_hopset *isis_hopset_get(struct isis_fib *fib, enum isis_family family,
				    const struct isis_nexthop *nexthops, u32 count)
{
	return hopset_get(fib, &(struct hopset_key){ family, nexthops, count });
}

/* Exchanges @set for the one whose routes have its next hops in them. False without memory. */
bool isis_hopset_make_inline(struct isis_hopset **set)
{
	struct isis_hopset *old = *set;

	if (!old || !old->count)
		return true;
	*set = hopset_get(old->fib, &(struct hopset_key){ old->family, NULL, old->count, old });
	isis_hopset_put(old);
	return *set;
}

struct isis_hopset *isis_hopset_hold(struct isis_hopset *set)
{
	if (set)
		set->refs++;
	return set;
}

void isis_hopset_put(struct isis_hopset *set)
{
	if (!set || --set->refs)
		return;
	rb_erase(&set->node, &set->fib->hopsets);
	hopset_free(set);
}

/* NULL past the last. */
const struct isis_nexthop *isis_hopset_nexthop(const struct isis_hopset *set, u32 index)
{
	return set && index < set->count ? &set->members[index]->nexthop : NULL;
}
