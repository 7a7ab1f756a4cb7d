// SPDX-License-Identifier: GPL-2.0
/*
 * Where our entries were before a restart. They return there, because an entry
 * that changes its fragment is missing for those who get one fragment first.
 */
#include "core/memory.h"
#include "lspset/lspset.h"

/* The shortest entry is a default route in TLV 135. */
#define ENTRY_LEN_MIN 5

struct place {
	struct list_head list;
	u8 number;
	u8 section;
	u16 key_len;
	u8 key[];
};

/* @entry is the number of a section, and a key. */
int isis_layout_add(struct isis_lspset *set, u8 number, struct isis_cursor entry)
{
	struct place *place;
	u8 section;

	if (!isis_cursor_u8(&entry, &section) ||
	    set->layout_count >= ISIS_MAX_FRAGMENTS * (ISIS_LSP_MTU_MAX / ENTRY_LEN_MIN))
		return -ESTALE;
	place = isis_memory_is_short() ? NULL :
					 kmalloc(struct_size(place, key, entry.left), ISIS_GFP);
	if (!place)
		return -ENOMEM;
	place->number = number;
	place->section = section;
	place->key_len = entry.left;
	isis_cursor_bytes(&entry, place->key, place->key_len);
	list_add_tail(&place->list, &set->layout);
	set->layout_count++;
	return 0;
}

static void place_free(struct isis_lspset *set, struct place *place)
{
	list_del(&place->list);
	set->layout_count--;
	kfree(place);
}

/* Uses the layout up. False without memory. */
bool isis_layout_apply(struct isis_lspset *set)
{
	struct place *place, *next;

	list_for_each_entry_safe(place, next, &set->layout, list) {
		if (!isis_lspset_pin(set, place->section,
				     isis_cursor_of(place->key, place->key_len), place->number))
			return false;
		place_free(set, place);
		cond_resched();
	}
	return true;
}

void isis_layout_clear(struct isis_lspset *set)
{
	while (set->layout_count)
		place_free(set, list_first_entry(&set->layout, struct place, list));
}
