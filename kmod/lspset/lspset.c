// SPDX-License-Identifier: GPL-2.0
/* Keeping the entries of our LSPs, and finding each a fragment. */
#include "core/memory.h"
#include "lspset/lspset.h"

/* The most that a TLV has before its entries. */
#define TLV_OVERHEAD_MAX (ISIS_TLV_HEADER_LEN + 2)

struct item {
	struct rb_node node;
	struct list_head link;		/* in its fragment, or waiting for one */
	struct isis_own_lsp *fragment;
	u16 key_len;
	u16 len;
	u16 mt_id;
	u8 section;
	u8 rank;
	u8 type;
	bool marked;
	u8 data[];			/* the key, then the value */
};

static struct item *item_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct item, node);
}

static const u8 *item_value(const struct item *item)
{
	return item->data + item->key_len;
}

static int item_cmp(enum isis_section section, struct isis_cursor key, const struct item *item)
{
	return (int)section - item->section ?: (int)key.left - item->key_len ?:
	       memcmp(key.pos, item->data, key.left);
}

/* The first item that does not sort before the key. */
static struct item *item_seek(const struct isis_lspset *set, enum isis_section section,
			      struct isis_cursor key)
{
	struct rb_node *node = set->items.rb_node;
	struct item *above = NULL;

	while (node) {
		int order = item_cmp(section, key, item_of(node));

		if (!order)
			return item_of(node);
		if (order < 0)
			above = item_of(node);
		node = order < 0 ? node->rb_left : node->rb_right;
	}
	return above;
}

static struct item *item_find(const struct isis_lspset *set, enum isis_section section,
			      struct isis_cursor key)
{
	struct item *item = item_seek(set, section, key);

	return item && !item_cmp(section, key, item) ? item : NULL;
}

static bool item_less(struct rb_node *a, const struct rb_node *b)
{
	const struct item *item = item_of(a);

	return item_cmp(item->section, isis_cursor_of(item->data, item->key_len), item_of(b)) < 0;
}

void isis_own_lsp_put_tlvs(const struct isis_own_lsp *own, struct isis_writer *w)
{
	struct isis_packer packer = {};
	const struct item *item;

	list_for_each_entry(item, &own->items, link) {
		if (item->type)
			isis_pack(&packer, w, item->type, item->mt_id, item_value(item), item->len);
		else
			isis_put_bytes(w, item_value(item), item->len);
	}
}

static void count_item(struct isis_own_lsp *own, const struct item *item)
{
	own->size += item->type ? isis_pack_len(&own->packer, item->type, item->mt_id, item->len) :
				  item->len;
}

static void fragment_changed(struct isis_own_lsp *own)
{
	const struct item *item;

	own->size = 0;
	own->packer = (struct isis_packer){};
	list_for_each_entry(item, &own->items, link)
		count_item(own, item);
	__set_bit(own->number, own->set->dirty);
}

/* Whole TLVs come first, the area addresses at their head. */
static u32 item_order(const struct item *item)
{
	return item->type ? item->type << 16 | item->mt_id : item->rank;
}

/* At the end of its kind an entry moves no other, so it adds at most itself and one header. */
static void item_settle(struct isis_lspset *set, struct item *item, struct isis_own_lsp *own)
{
	struct item *before;

	list_for_each_entry_reverse(before, &own->items, link)
		if (item_order(before) <= item_order(item))
			break;
	list_move(&item->link, &before->link);
	item->fragment = own;
	set->waiting_count--;
	set->last_used = own->number;
	__set_bit(own->number, set->dirty);
	if (list_is_last(&item->link, &own->items))
		count_item(own, item);
	else
		fragment_changed(own);
}

static void item_unsettle(struct isis_lspset *set, struct item *item)
{
	struct isis_own_lsp *own = item->fragment;

	list_move(&item->link, &set->waiting[item->rank]);
	item->fragment = NULL;
	set->waiting_count++;
	fragment_changed(own);
}

static void item_free(struct isis_lspset *set, struct item *item)
{
	if (item->fragment)
		item_unsettle(set, item);
	set->waiting_count--;
	list_del(&item->link);
	rb_erase(&item->node, &set->items);
	kfree(item);
}

static bool fits(const struct isis_own_lsp *own, const struct item *item)
{
	return own && own->size + item->len + (item->type ? TLV_OVERHEAD_MAX : 0) <= own->set->room;
}

static bool same_shape(const struct item *item, const struct isis_entry *entry)
{
	return item->len == entry->value.left && item->type == entry->type &&
	       item->mt_id == entry->mt_id && item->rank == entry->rank;
}

static struct item *item_new(const struct isis_entry *entry)
{
	struct item *item = kzalloc(struct_size(item, data, entry->key.left + entry->value.left),
				    ISIS_GFP);

	if (!item)
		return NULL;
	item->section = entry->section;
	item->rank = entry->rank;
	item->type = entry->type;
	item->mt_id = entry->mt_id;
	item->key_len = entry->key.left;
	item->len = entry->value.left;
	memcpy(item->data, entry->key.pos, item->key_len);
	memcpy(item->data + item->key_len, entry->value.pos, item->len);
	return item;
}

/* Whoever filled the fragment may have used its last byte. */
static void item_load(struct isis_lspset *set, struct item *item, struct isis_own_lsp *own)
{
	item_settle(set, item, own);
	if (own->size > set->room)
		item_unsettle(set, item);
}

/* Adds the entry, or replaces the one with its key. False without memory. */
bool isis_lspset_put(struct isis_lspset *set, const struct isis_entry *entry)
{
	struct item *old = item_find(set, entry->section, entry->key), *item;
	struct isis_own_lsp *home = old ? old->fragment : NULL;

	if (old && same_shape(old, entry)) {
		old->marked = false;
		if (home && memcmp(item_value(old), entry->value.pos, old->len))
			__set_bit(home->number, set->dirty);
		memcpy(old->data + old->key_len, entry->value.pos, old->len);
		return true;
	}

	item = item_new(entry);
	if (!item)
		return false;
	if (old)
		item_free(set, old);
	rb_add(&item->node, &set->items, item_less);
	list_add_tail(&item->link, &set->waiting[item->rank]);
	set->waiting_count++;
	if (fits(home, item))
		item_settle(set, item, home);
	else if (set->loading)
		item_load(set, item, set->loading);
	return true;
}

/* A whole TLV, which is its own key. */
bool isis_lspset_put_tlv(struct isis_lspset *set, struct isis_cursor tlv, enum isis_rank rank)
{
	const struct isis_entry entry = { ISIS_SECTION_TLVS, tlv, rank, .value = tlv };

	return isis_lspset_put(set, &entry);
}

/* The TLVs at the head of fragment 0. */
bool isis_lspset_put_system(struct isis_lspset *set, struct isis_cursor tlvs)
{
	static const u8 key = ISIS_SUBJECT_SYSTEM;

	return isis_lspset_put(set, &(struct isis_entry){
		.section = ISIS_SECTION_DESCRIPTION,
		.key = isis_cursor_of(&key, sizeof(key)),
		.rank = ISIS_RANK_FIRST,
		.value = tlvs,
	});
}

void isis_lspset_del(struct isis_lspset *set, enum isis_section section, struct isis_cursor key)
{
	struct item *item = item_find(set, section, key);

	if (item)
		item_free(set, item);
}

/* Whether the entry was put since its section was last marked. */
bool isis_lspset_renewed(const struct isis_lspset *set, enum isis_section section,
			 struct isis_cursor key)
{
	const struct item *item = item_find(set, section, key);

	return item && !item->marked;
}

static struct item *in_section(struct item *item, enum isis_section section)
{
	return item && item->section == section ? item : NULL;
}

static struct item *section_first(const struct isis_lspset *set, enum isis_section section)
{
	return in_section(item_seek(set, section, isis_cursor_of("", 0)), section);
}

static struct item *section_next(const struct item *item)
{
	return in_section(item_of(rb_next(&item->node)), item->section);
}

/* What is not put again between this and isis_lspset_sweep() is deleted. */
void isis_lspset_mark(struct isis_lspset *set, enum isis_section section)
{
	struct item *item;

	for (item = section_first(set, section); item; item = section_next(item))
		item->marked = true;
}

void isis_lspset_sweep(struct isis_lspset *set, enum isis_section section)
{
	struct item *item, *next;

	for (item = section_first(set, section); item; item = next) {
		next = section_next(item);
		if (item->marked)
			item_free(set, item);
	}
}

static struct isis_own_lsp *fragment_new(struct isis_lspset *set, u8 number)
{
	struct isis_own_lsp *own = kzalloc(sizeof(*own), ISIS_GFP);

	if (!own)
		return ERR_PTR(-ENOMEM);
	own->set = set;
	own->number = number;
	INIT_LIST_HEAD(&own->items);
	isis_timer_init(&own->timer, isis_own_lsp_due);
	set->fragments[number] = own;
	return own;
}

static bool make_fragments_up_to(struct isis_lspset *set, u8 last)
{
	u32 number;

	for (number = set->fragments[last] ? last : 0; number <= last; number++)
		if (!set->fragments[number] && IS_ERR(fragment_new(set, number)))
			return false;
	return true;
}

/* Until it is called with NULL, new entries go into the fragment that @lsp is a version of. */
bool isis_lspset_load_into(struct isis_lspset *set, const struct isis_lsp *lsp)
{
	set->loading = NULL;
	if (!lsp)
		return true;
	if (make_fragments_up_to(set, isis_id_fragment(lsp->id)))
		set->loading = set->fragments[isis_id_fragment(lsp->id)];
	return set->loading;
}

/* If that entry waits for a fragment, it goes into this one. False without memory. */
bool isis_lspset_pin(struct isis_lspset *set, enum isis_section section, struct isis_cursor key,
		     u8 number)
{
	struct item *item = item_find(set, section, key);

	if (!item || item->fragment || (number && item->rank == ISIS_RANK_FIRST))
		return true;
	if (!make_fragments_up_to(set, number))
		return false;
	item_load(set, item, set->fragments[number]);
	return true;
}

/* From the entry with the index @first on. Returns how many @visit has taken. */
u32 isis_own_lsp_visit_keys(const struct isis_own_lsp *own, u32 first, isis_key_visitor visit,
			    void *data)
{
	const struct item *item;
	u32 index = 0, count = 0;

	list_for_each_entry(item, &own->items, link) {
		if (index++ < first)
			continue;
		if (!visit(item->section, isis_cursor_of(item->data, item->key_len), data))
			break;
		count++;
	}
	return count;
}

/* Takes over every fragment that another router has issued under the set's ID. */
bool isis_lspset_adopt(struct isis_lspset *set)
{
	const struct isis_lsp *lsp = isis_lsdb_first_fragment(set->db, set->id);
	u8 number;

	set->adopted = true;
	for (; lsp; lsp = isis_lsp_next_fragment(lsp)) {
		number = isis_id_fragment(lsp->id);
		if (!make_fragments_up_to(set, number))
			return false;
		if (!lsp->purged && !isis_timer_pending(&set->fragments[number]->timer))
			__set_bit(number, set->dirty);
	}
	return true;
}

static struct item *last_ranked(const struct isis_own_lsp *own)
{
	struct item *item, *last = NULL;

	list_for_each_entry(item, &own->items, link)
		if (!last || item->rank >= last->rank)
			last = item;
	return last;
}

static bool make_room(struct isis_own_lsp *own, const struct item *item)
{
	struct item *victim;
	u32 kept = 0;

	list_for_each_entry(victim, &own->items, link)
		if (victim->rank <= item->rank)
			kept += victim->len;
	if (kept + item->len > own->set->room)
		return false;

	while (!fits(own, item)) {
		victim = last_ranked(own);
		if (!victim || victim->rank <= item->rank)
			return false;
		item_unsettle(own->set, victim);
	}
	return true;
}

/* A fragment that is to be reissued anyway is best, so that an update stays where it was. */
static struct isis_own_lsp *find_fragment(struct isis_lspset *set, const struct item *item)
{
	u32 count = item->rank == ISIS_RANK_FIRST ? 1 : ISIS_MAX_FRAGMENTS, i;

	if (item->rank == ISIS_RANK_EARLY && set->fragments[0] &&
	    make_room(set->fragments[0], item))
		return set->fragments[0];
	if (set->last_used < count && test_bit(set->last_used, set->dirty) &&
	    fits(set->fragments[set->last_used], item))
		return set->fragments[set->last_used];
	for_each_set_bit(i, set->dirty, count)
		if (fits(set->fragments[i], item))
			return set->fragments[i];
	for (i = 0; i < count; i++) {
		if (!set->fragments[i] && IS_ERR(fragment_new(set, i)))
			return ERR_PTR(-ENOMEM);
		if (fits(set->fragments[i], item))
			return set->fragments[i];
	}
	for (i = 0; item->rank != ISIS_RANK_OTHER && i < count; i++)
		if (make_room(set->fragments[i], item))
			return set->fragments[i];
	return NULL;
}

static int place(struct isis_lspset *set, bool one_step)
{
	struct isis_own_lsp *own;
	struct item *item;
	int rank;

	if (!isis_layout_apply(set))
		return -ENOMEM;
	for (rank = 0; rank < ISIS_RANKS; rank++) {
		while ((item = list_first_entry_or_null(&set->waiting[rank], struct item, link))) {
			own = find_fragment(set, item);
			if (IS_ERR(own))
				return -ENOMEM;
			if (!own)
				break;
			item_settle(set, item, own);
			if (one_step && isis_step_over(&set->db->core->loop))
				return -EAGAIN;
			cond_resched();
		}
	}
	return 0;
}

/* Gives waiting entries a fragment, as far as there is room. False without memory. */
bool isis_lspset_place(struct isis_lspset *set)
{
	return !place(set, false);
}

/* Does as much of that as the step has time for. True if it has to go on in the next. */
bool isis_lspset_place_step(struct isis_lspset *set)
{
	return place(set, true) == -EAGAIN;
}

void isis_lspset_configure(struct isis_lspset *set, u8 flags, u32 room)
{
	struct isis_own_lsp *own;
	u32 i;

	if (flags == set->flags && room == set->room)
		return;
	set->flags = flags;
	set->room = room;
	for (i = 0; i < ISIS_MAX_FRAGMENTS && (own = set->fragments[i]); i++) {
		__set_bit(i, set->dirty);
		while (own->size > room)
			item_unsettle(set, last_ranked(own));
	}
}

/* Begins a new description, with the header's @flags. The prefix sections are left as they are. */
void isis_lspset_begin(struct isis_lspset *set, u8 flags)
{
	const struct isis_key *key = isis_key_to_send(set->db->keys,
						      isis_level_scope(set->db->level));
	const struct isis_core_config *config = set->db->core->config;

	flags |= config->levels & ISIS_LEVELS_2 ? ISIS_LEVELS_1_2 : ISIS_LEVELS_1;
	isis_lspset_configure(set, flags,
			      config->lsp_mtu - ISIS_LSP_HEADER_LEN - isis_auth_size(key));
	isis_lspset_mark(set, ISIS_SECTION_DESCRIPTION);
	isis_lspset_mark(set, ISIS_SECTION_TLVS);
}

/* Deletes what was not put again since its section was last marked. */
void isis_lspset_end(struct isis_lspset *set)
{
	isis_lspset_sweep(set, ISIS_SECTION_DESCRIPTION);
	isis_lspset_sweep(set, ISIS_SECTION_TLVS);
}

void isis_lspset_init(struct isis_lspset *set, struct isis_lsdb *db, u64 id,
		      const struct isis_issuer *issuer)
{
	int rank;

	memset(set, 0, sizeof(*set));
	set->db = db;
	set->id = id;
	set->issuer = issuer;
	INIT_LIST_HEAD(&set->layout);
	for (rank = 0; rank < ISIS_RANKS; rank++)
		INIT_LIST_HEAD(&set->waiting[rank]);
}

/* Forgets everything, and tells nobody. */
void isis_lspset_clear(struct isis_lspset *set)
{
	struct item *item, *next;
	u32 i;

	isis_layout_clear(set);
	rbtree_postorder_for_each_entry_safe(item, next, &set->items, node)
		kfree(item);
	for (i = 0; i < ISIS_MAX_FRAGMENTS && set->fragments[i]; i++) {
		isis_timer_cancel(&set->db->core->loop, &set->fragments[i]->timer);
		kfree(set->fragments[i]);
	}
	isis_lspset_init(set, set->db, set->id, set->issuer);
}
