// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/te/index.h"

struct te_key te_key_of_address(const struct isis_te_addresses *addresses, enum isis_family family)
{
	struct te_key key = te_key_of(family, 0, 0);

	memcpy(&key.words[1], addresses->of[family], sizeof(addresses->of[family]));
	return key;
}

void te_index_add(struct te_index *index, struct te_key key, size_t value)
{
	index->entries = array_grow(index->entries, index->count, sizeof(*index->entries));
	index->entries[index->count++] = (struct te_entry){ key, value };
}

void te_index_add_addresses(struct te_index *index, const struct isis_te_addresses *addresses,
			    size_t value)
{
	enum isis_family family;

	for (family = 0; family < ISIS_FAMILIES; family++)
		if (isis_te_address(addresses, family).left)
			te_index_add(index, te_key_of_address(addresses, family), value);
}

static int key_cmp(const struct te_key *a, const struct te_key *b)
{
	return cmp_u64(a->words[0], b->words[0]) ?: cmp_u64(a->words[1], b->words[1]) ?:
	       cmp_u64(a->words[2], b->words[2]);
}

static int entry_cmp(const void *left, const void *right)
{
	const struct te_entry *a = left, *b = right;

	return key_cmp(&a->key, &b->key) ?: cmp_u64(a->value, b->value);
}

void te_index_sort(struct te_index *index)
{
	if (index->count)
		qsort(index->entries, index->count, sizeof(*index->entries), entry_cmp);
}

static const struct te_entry *entry_at(const struct te_index *index, size_t at,
				       const struct te_key *key)
{
	return at < index->count && !key_cmp(&index->entries[at].key, key) ? &index->entries[at] :
									    NULL;
}

const struct te_entry *te_index_first(const struct te_index *index, struct te_key key)
{
	size_t low = 0, high = index->count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (key_cmp(&index->entries[middle].key, &key) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return entry_at(index, low, &key);
}

const struct te_entry *te_index_next(const struct te_index *index, const struct te_entry *entry)
{
	return entry_at(index, entry - index->entries + 1, &entry->key);
}

void te_index_free(struct te_index *index)
{
	free(index->entries);
	*index = (struct te_index){};
}
