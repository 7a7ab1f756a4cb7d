// SPDX-License-Identifier: GPL-2.0
/* Finds the other direction of each link of a TE graph. */
#include "lib/te/index.h"

struct pairing {
	struct te_graph *graph;
	struct te_index by_ends;	/* IGP links */
	struct te_index by_asbr;	/* inter-AS halves, by their local ASBR */
};

struct tally {
	bool same;
	bool different;
};

static void count(struct tally *tally, bool both_known, bool same)
{
	tally->same |= both_known && same;
	tally->different |= both_known && !same;
}

static void compare_end(struct tally *tally, const struct isis_link_key *near,
			const struct isis_link_key *far)
{
	enum isis_family family;

	for (family = 0; family < ISIS_FAMILIES; family++) {
		struct isis_cursor own = isis_te_address(&near->local, family);
		struct isis_cursor seen = isis_te_address(&far->remote, family);

		count(tally, own.left && seen.left, isis_cursor_equal(own, seen));
	}
	count(tally, near->local_id && far->remote_id, near->local_id == far->remote_id);
}

enum te_fit te_keys_fit(const struct isis_link_key *a, const struct isis_link_key *b)
{
	struct tally tally = {};

	compare_end(&tally, a, b);
	compare_end(&tally, b, a);
	if (tally.same)
		return tally.different ? TE_FIT_PARTLY : TE_FIT_EXACT;
	return tally.different ? TE_FIT_NONE : TE_FIT_UNKNOWN;
}

enum te_fit te_keys_agree(const struct isis_link_key *a, const struct isis_link_key *b)
{
	const struct isis_link_key back = { b->remote, b->local, b->remote_id, b->local_id };

	return te_keys_fit(a, &back);
}

/*
 * IS-IS has seen an IGP link work, and its ends may name different ones of several addresses.
 * Nothing but their keys says that two inter-AS halves are one link.
 */
static enum te_fit fit_of_links(const struct te_link *a, const struct te_link *b)
{
	enum te_fit fit = te_keys_fit(&a->info.key, &b->info.key);

	return fit == TE_FIT_PARTLY && a->kind != TE_LINK_IGP ? TE_FIT_NONE : fit;
}

static bool in_different_domains(const struct te_graph *graph, size_t a, size_t b)
{
	return a != TE_NONE && b != TE_NONE &&
	       (graph->nodes[a].as != graph->nodes[b].as ||
		graph->nodes[a].domain != graph->nodes[b].domain);
}

/* @other is known to start where @link ends. */
static bool comes_back(const struct te_graph *graph, const struct te_link *link,
		       const struct te_link *other)
{
	/* A pseudonode's links serve every topology (RFC 5120 3). */
	if (link->kind == TE_LINK_IGP)
		return link->mt_id == other->mt_id || te_node_is_lan(&graph->nodes[link->from]) ||
		       te_node_is_lan(&graph->nodes[link->to]);
	return isis_te_addresses_overlap(&link->info.local_asbr, &other->info.remote_asbr) &&
	       (other->kind == TE_LINK_PROXIED ||
		in_different_domains(graph, link->from, other->from));
}

static void join(struct te_graph *graph, struct te_link *a, struct te_link *b)
{
	a->reverse = b - graph->links;
	b->reverse = a - graph->links;
	if (b->kind == TE_LINK_INTER_AS && a->info.remote_as == graph->nodes[b->from].as &&
	    b->info.remote_as == graph->nodes[a->from].as) {
		a->to = b->from;
		b->to = a->from;
	}
}

static void pair_among(struct te_graph *graph, struct te_link *link, const struct te_index *index,
		       struct te_key key, enum te_fit round)
{
	const struct te_entry *entry;

	te_index_for_each(entry, index, key) {
		struct te_link *other = &graph->links[entry->value];

		if (link->reverse != TE_NONE)
			return;
		if (!comes_back(graph, link, other) || fit_of_links(link, other) > round)
			continue;
		if (other->reverse == TE_NONE)
			join(graph, link, other);
		else if (round == TE_FIT_SHARED && link->kind == TE_LINK_IGP)
			link->reverse = entry->value;
	}
}

static void pair(const struct pairing *pairing, struct te_link *link, enum te_fit round)
{
	enum isis_family family;

	if (link->kind == TE_LINK_IGP)
		pair_among(pairing->graph, link, &pairing->by_ends,
			   te_key_of(link->to, link->from, link->levels), round);
	for (family = 0; link->kind == TE_LINK_INTER_AS && family < ISIS_FAMILIES; family++)
		pair_among(pairing->graph, link, &pairing->by_asbr,
			   te_key_of_address(&link->info.remote_asbr, family), round);
}

void te_graph_pair(struct te_graph *graph)
{
	struct pairing pairing = { .graph = graph };
	struct te_link *link;
	enum te_fit round;

	te_for_each_link(link, graph) {
		size_t index = link - graph->links;

		link->reverse = TE_NONE;
		if (link->kind == TE_LINK_IGP)
			te_index_add(&pairing.by_ends,
				     te_key_of(link->from, link->to, link->levels), index);
		else
			te_index_add_addresses(&pairing.by_asbr, &link->info.local_asbr, index);
	}
	te_index_sort(&pairing.by_ends);
	te_index_sort(&pairing.by_asbr);

	/* Each fit is a round, so that the surest pairs come first. */
	for (round = TE_FIT_EXACT; round < TE_FIT_NONE; round++)
		te_for_each_link(link, graph)
			if (link->reverse == TE_NONE)
				pair(&pairing, link, round);
	te_index_free(&pairing.by_ends);
	te_index_free(&pairing.by_asbr);
}
