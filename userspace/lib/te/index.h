/* SPDX-License-Identifier: GPL-2.0 */
/* Finds nodes or links by a key that several may share. Start with a zeroed index. */
#ifndef ISIS_LIB_TEINDEX_H
#define ISIS_LIB_TEINDEX_H

#include "lib/te/graph.h"

struct te_key {
	u64 words[3];
};

struct te_entry {
	struct te_key key;
	size_t value;
};

struct te_index {
	struct te_entry *entries;
	size_t count;
};

/* Once the index is sorted; by ascending value. */
#define te_index_for_each(entry, index, key) \
	for ((entry) = te_index_first(index, key); (entry); (entry) = te_index_next(index, entry))

static inline struct te_key te_key_of(u64 first, u64 second, u64 third)
{
	return (struct te_key){ { first, second, third } };
}

struct te_key te_key_of_address(const struct isis_te_addresses *addresses, enum isis_family family);

void te_index_add(struct te_index *index, struct te_key key, size_t value);
void te_index_add_addresses(struct te_index *index, const struct isis_te_addresses *addresses,
			    size_t value);
void te_index_sort(struct te_index *index);
const struct te_entry *te_index_first(const struct te_index *index, struct te_key key);
const struct te_entry *te_index_next(const struct te_index *index, const struct te_entry *entry);
void te_index_free(struct te_index *index);

#endif
