// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/te/risk.h"

/* The first word of a key. That of an ASBR is its address family. */
enum kind {
	RISK_WIRE = ISIS_FAMILIES,
	RISK_SITE,
	RISK_SRLG,
};

#define PLACES_MAX 2	/* of a link: its wire, and where it ends */

static size_t root_of(size_t *parent, size_t at)
{
	while (parent[at] != at) {
		parent[at] = parent[parent[at]];
		at = parent[at];
	}
	return at;
}

static void unite(size_t *parent, size_t a, size_t b)
{
	a = root_of(parent, a);
	parent[a] = root_of(parent, b);
}

/* Two links of one router, to one neighbour or each to a LAN. In doubt they are one. */
static void compare(struct te_risks *risks, size_t one, size_t other)
{
	const struct te_link *a = &risks->graph->links[one], *b = &risks->graph->links[other];
	enum te_fit fit = te_keys_agree(&a->info.key, &b->info.key);
	const struct te_node *nodes = risks->graph->nodes;

	if ((a->levels == b->levels && a->mt_id == b->mt_id) ||
	    (fit != TE_FIT_EXACT && fit != TE_FIT_UNKNOWN))
		return;
	if (a->to == b->to)
		unite(risks->wire, one, other);
	else if (fit == TE_FIT_EXACT || !(nodes[a->to].levels & nodes[b->to].levels))
		unite(risks->site, a->to, b->to);
}

static size_t *singletons(size_t count)
{
	size_t *parent = array_new(count, sizeof(*parent));

	while (count--)
		parent[count] = count;
	return parent;
}

void te_risks_init(struct te_risks *risks, const struct te_graph *graph,
		   const struct te_query *query)
{
	const struct te_entry *entry, *other;
	struct te_index by_ends = {};
	size_t i;

	*risks = (struct te_risks){
		graph, query, singletons(graph->link_count), singletons(graph->node_count)
	};
	for (i = 0; i < graph->link_count; i++) {
		const struct te_link *link = &graph->links[i];
		size_t to = link->to;

		if (link->reverse != TE_NONE && graph->links[link->reverse].reverse == i)
			unite(risks->wire, i, link->reverse);
		if (link->kind != TE_LINK_IGP)
			continue;
		if (te_node_is_lan(&graph->nodes[to]))
			to = TE_NONE;
		te_index_add(&by_ends, te_key_of(link->from, to, 0), i);
	}
	te_index_sort(&by_ends);
	array_for_each(entry, by_ends.entries, by_ends.count)
		for (other = entry; (other = te_index_next(&by_ends, other));)
			compare(risks, entry->value, other->value);
	te_index_free(&by_ends);

	for (i = 0; i < graph->link_count; i++)
		risks->wire[i] = root_of(risks->wire, i);
	for (i = 0; i < graph->node_count; i++)
		risks->site[i] = root_of(risks->site, i);
}

void te_risks_free(struct te_risks *risks)
{
	free(risks->wire);
	free(risks->site);
}

bool te_risks_exit(const struct te_risks *risks, const struct te_link *link, struct te_key *asbr)
{
	const struct isis_te_addresses *ids = &link->info.remote_asbr;
	const struct te_query *query = risks->query;

	if (query->disjoint != TE_DISJOINT_NODE || query->target != TE_TO_AS ||
	    link->kind == TE_LINK_IGP || link->info.remote_as != query->as)
		return false;
	*asbr = te_key_of_address(ids,
				  isis_te_address(ids, ISIS_IPV4).left ? ISIS_IPV4 : ISIS_IPV6);
	return true;
}

static bool ends_path(const struct te_query *query, const struct te_link *link)
{
	if (query->target == TE_TO_NODE)
		return link->to == query->node;
	return query->target == TE_TO_ASBR &&
	       isis_te_addresses_overlap(&link->info.remote_asbr, &query->asbr);
}

/* The risks of a link that are not SRLGs. */
static size_t places_of(const struct te_risks *risks, size_t index, struct te_key *places)
{
	const struct te_link *link = &risks->graph->links[index];

	places[0] = te_key_of(RISK_WIRE, risks->wire[index], 0);
	if (te_risks_exit(risks, link, &places[1]))
		return PLACES_MAX;
	if (link->to == TE_NONE || ends_path(risks->query, link) ||
	    (risks->query->disjoint != TE_DISJOINT_NODE &&
	     !te_node_is_lan(&risks->graph->nodes[link->to])))
		return 1;
	places[1] = te_key_of(RISK_SITE, risks->site[link->to], 0);
	return PLACES_MAX;
}

/* The directions of a link whose SRLGs count. */
static size_t halves_of(const struct te_risks *risks, size_t index, const struct te_link **halves)
{
	if (risks->query->disjoint != TE_DISJOINT_SRLG)
		return 0;
	halves[0] = &risks->graph->links[index];
	if (halves[0]->reverse == TE_NONE)
		return 1;
	halves[1] = &risks->graph->links[halves[0]->reverse];
	return 2;
}

void te_risks_of_path(const struct te_risks *risks, const struct te_path *path,
		      struct te_index *set)
{
	struct te_key places[PLACES_MAX];
	const struct te_link *halves[2];
	const size_t *link;
	const u32 *srlg;
	size_t i;

	array_for_each(link, path->links, path->count) {
		for (i = places_of(risks, *link, places); i--;)
			te_index_add(set, places[i], 0);
		for (i = halves_of(risks, *link, halves); i--;)
			array_for_each(srlg, halves[i]->srlgs, halves[i]->srlg_count)
				te_index_add(set, te_key_of(RISK_SRLG, *srlg, 0), 0);
	}
	te_index_sort(set);
}

static bool find_srlg(const struct te_risks *risks, size_t link, const struct te_index *set,
		      struct te_key *risk)
{
	const struct te_link *halves[2];
	const u32 *srlg;
	size_t i;

	for (i = set->count ? halves_of(risks, link, halves) : 0; i--;) {
		/* A full list has them all. SRLGs sort last. */
		*risk = set->entries[set->count - 1].key;
		if (halves[i]->srlg_count == TE_MAX_SRLGS && risk->words[0] == RISK_SRLG)
			return true;
		array_for_each(srlg, halves[i]->srlgs, halves[i]->srlg_count) {
			*risk = te_key_of(RISK_SRLG, *srlg, 0);
			if (te_index_first(set, *risk))
				return true;
		}
	}
	return false;
}

static bool find_place(const struct te_risks *risks, size_t link, const struct te_index *set,
		       struct te_key *risk)
{
	struct te_key places[PLACES_MAX];
	size_t i;

	/* A router before a link into it, as that settles more. */
	for (i = places_of(risks, link, places); i--;) {
		*risk = places[i];
		if (te_index_first(set, *risk))
			return true;
	}
	return false;
}

bool te_risks_touch(const struct te_risks *risks, size_t link, const struct te_index *set)
{
	struct te_key risk;

	return find_place(risks, link, set, &risk) || find_srlg(risks, link, set, &risk);
}

static bool path_has(const struct te_risks *risks, const struct te_path *path,
		     const struct te_index *set, struct te_key *risk, typeof(find_place) *find)
{
	size_t i;

	for (i = 0; i < path->count; i++)
		if (find(risks, path->links[i], set, risk))
			return true;
	return false;
}

bool te_risks_shared(const struct te_risks *risks, const struct te_path *a, const struct te_path *b,
		     struct te_key *risk)
{
	struct te_index of_a = {}, of_b = {};
	bool found;

	te_risks_of_path(risks, a, &of_a);
	te_risks_of_path(risks, b, &of_b);
	found = path_has(risks, a, &of_b, risk, find_srlg) ||
		path_has(risks, b, &of_a, risk, find_srlg) ||
		path_has(risks, a, &of_b, risk, find_place);
	te_index_free(&of_a);
	te_index_free(&of_b);
	return found;
}
