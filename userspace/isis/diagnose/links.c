// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "isis/diagnose/links.h"
#include "wire/reach.h"

static int link_cmp(const void *a, const void *b)
{
	const struct listed_link *of_a = a, *of_b = b;

	return cmp_u64(of_a->level, of_b->level) ?: cmp_u64(of_a->from, of_b->from) ?:
	       cmp_u64(of_a->to, of_b->to);
}

static void add_links(struct links *links, const struct lsp *lsp)
{
	struct isis_reach_iter iter = isis_reach_iter_of(lsp->pdu.tlvs);
	u64 from = isis_id_node(lsp_id(lsp));
	struct isis_link_reach link;

	while (isis_link_next(&iter, &link)) {
		links->items = array_grow(links->items, links->count, sizeof(*links->items));
		links->items[links->count++] = (struct listed_link){
			from, link.neighbor,
			isis_id_pseudonode(from) ? LINKS_ANY_TOPOLOGY : iter.mt_id,
			lsp_level(lsp), lsp_is_usable(lsp)
		};
	}
}

void links_load(struct links *links, const struct lspdb *db)
{
	const struct lsp *lsp;

	*links = (struct links){};
	lspdb_for_each(lsp, db)
		if (!lsp_is_purge(lsp))
			add_links(links, lsp);
	if (links->count)
		qsort(links->items, links->count, sizeof(*links->items), link_cmp);
}

void links_free(struct links *links)
{
	free(links->items);
}

size_t links_seek(const struct links *links, unsigned int level, u64 from, u64 to)
{
	const struct listed_link sought = { from, to, .level = level };
	size_t low = 0, high = links->count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (link_cmp(&links->items[middle], &sought) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

bool links_have_reverse(const struct links *links, const struct listed_link *link, u16 mt_id)
{
	const struct listed_link reverse = { link->to, link->from, .level = link->level };
	size_t at = links_seek(links, link->level, link->to, link->from);

	for (; at < links->count && !link_cmp(&links->items[at], &reverse); at++)
		if (link_is_in(&links->items[at], mt_id))
			return true;
	return false;
}
