// SPDX-License-Identifier: GPL-2.0
/* Next hops and sets of them, each kept once. */
#include "core/memory.h"
#include "fib/internal.h"

struct hopset_key {
	enum isis_family family;
	const struct isis_nexthop *nexthops;
	u32 count;
	const struct isis_hopset *like;		/* its primaries, in the place of @nexthops */
	const struct isis_nexthop *backup;	/* or NULL */
	bool is_inline;
	bool guarded;
};

struct nexthop_key {
	const struct isis_nexthop *nexthop;
	bool expendable;
};

static const struct isis_nexthop *key_nexthop(const struct hopset_key *key, u32 index)
{
	if (index == key->count)
		return key->backup;
	return key->like ? &key->like->members[index]->nexthop : &key->nexthops[index];
}

static u32 key_size(const struct hopset_key *key)
{
	return key->count + !!key->backup;
}

static int nexthop_cmp(const void *data, const struct rb_node *node)
{
	const struct isis_nh_object *object = rb_entry(node, struct isis_nh_object, node);
	const struct nexthop_key *key = data;

	return memcmp(key->nexthop, &object->nexthop, sizeof(object->nexthop)) ?:
	       key->expendable - object->expendable;
}

static bool nexthop_less(struct rb_node *a, const struct rb_node *b)
{
	const struct isis_nh_object *object = rb_entry(a, struct isis_nh_object, node);

	return nexthop_cmp(&(struct nexthop_key){ &object->nexthop, object->expendable }, b) < 0;
}

static struct isis_nh_object *nexthop_get(struct isis_fib *fib, const struct nexthop_key *key)
{
	struct rb_node *node = rb_find(key, &fib->nexthops, nexthop_cmp);
	struct isis_nh_object *object = rb_entry_safe(node, struct isis_nh_object, node);

	if (!object) {
		object = kzalloc(sizeof(*object), ISIS_GFP);
		if (!object)
			return NULL;
		object->nexthop = *key->nexthop;
		object->expendable = key->expendable;
		object->down = key->expendable && isis_fib_gateway_down(fib, key->nexthop);
		INIT_LIST_HEAD(&object->unused);
		INIT_LIST_HEAD(&object->queue);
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
	list_del(&object->queue);
	rb_erase(&object->node, &fib->nexthops);
	kfree(object);
}

static void mark_members(const struct isis_hopset *set)
{
	u32 i;

	for (i = 0; isis_hopset_is_object(set) && i < isis_hopset_size(set); i++)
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
		    key->is_inline - set->is_inline ?: key->guarded - set->guarded ?:
		    !!key->backup - set->has_backup;
	u32 i;

	for (i = 0; !order && i < key_size(key); i++)
		order = memcmp(key_nexthop(key, i), &set->members[i]->nexthop,
			       sizeof(*key->nexthops));
	return order;
}

static void hopset_free(struct isis_hopset *set, u32 size)
{
	while (size)
		nexthop_put(set->fib, set->members[--size]);
	kfree(set);
}

static struct isis_hopset *hopset_new(struct isis_fib *fib, const struct hopset_key *key)
{
	struct isis_hopset *set = kzalloc(struct_size(set, members, key_size(key)), ISIS_GFP);
	struct nexthop_key member = { .expendable = key->guarded && key_size(key) > 1 };
	u32 i;

	if (!set)
		return NULL;
	set->fib = fib;
	set->family = key->family;
	set->count = key->count;
	set->is_inline = key->is_inline;
	set->guarded = key->guarded;
	set->has_backup = key->backup;
	set->refs = 1;
	INIT_LIST_HEAD(&set->groups);
	for (i = 0; i < key_size(key); i++) {
		member.nexthop = key_nexthop(key, i);
		set->members[i] = nexthop_get(fib, &member);
		if (!set->members[i]) {
			hopset_free(set, i);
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
	return hopset_get(fib, &(struct hopset_key){ family, nexthops, count,
						     .guarded = count && fib->config->backups });
}

static bool exchange(struct isis_hopset **set, const struct isis_nexthop *backup, bool is_inline)
{
	struct isis_hopset *old = *set;
	struct hopset_key key = {
		old->family, NULL, old->count, old, backup, is_inline, old->guarded,
	};

	*set = hopset_get(old->fib, &key);
	isis_hopset_put(old);
	return *set;
}

/* Exchanges @set for the one whose routes have its next hops in them. False without memory. */
bool isis_hopset_make_inline(struct isis_hopset **set)
{
	return !*set || !(*set)->count || exchange(set, isis_hopset_backup(*set), true);
}

/* Likewise, for the one that also has @backup, if it can hold one. */
bool isis_hopset_add_backup(struct isis_hopset **set, const struct isis_nexthop *backup)
{
	return !isis_hopset_is_resilient(*set) || exchange(set, backup, (*set)->is_inline);
}

/*
 * What the routes of an inline set are written with: the next hops that work, or else the
 * backup. Gives the caller a reference; NULL without memory.
 */
struct isis_hopset *isis_hopset_in_effect(struct isis_hopset *set)
{
	struct hopset_key key = { set->family, .is_inline = true };
	struct isis_hopset *result;
	struct isis_nexthop *hops;
	u32 i;

	if (!set->is_inline || !set->guarded)
		return isis_hopset_hold(set);
	hops = kmalloc_array(set->count, sizeof(*hops), ISIS_GFP);
	if (!hops)
		return NULL;
	for (i = 0; i < set->count; i++)
		if (!set->members[i]->down)
			hops[key.count++] = set->members[i]->nexthop;
	if (isis_hopset_is_repaired(set))
		hops[key.count++] = *isis_hopset_backup(set);
	key.nexthops = hops;
	if (!key.count) {
		key.like = set;
		key.count = set->count;
	}
	result = hopset_get(set->fib, &key);
	kfree(hops);
	return result;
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
	hopset_free(set, isis_hopset_size(set));
}

/* NULL past the last. */
const struct isis_nexthop *isis_hopset_nexthop(const struct isis_hopset *set, u32 index)
{
	return set && index < set->count ? &set->members[index]->nexthop : NULL;
}

const struct isis_nexthop *isis_hopset_backup(const struct isis_hopset *set)
{
	return set && set->has_backup ? &set->members[set->count]->nexthop : NULL;
}

bool isis_hopset_same_primaries(const struct isis_hopset *a, const struct isis_hopset *b)
{
	u32 i;

	for (i = 0; a->count == b->count && i < a->count; i++)
		if (memcmp(&a->members[i]->nexthop, &b->members[i]->nexthop,
			   sizeof(struct isis_nexthop)))
			return false;
	return a->count == b->count;
}
