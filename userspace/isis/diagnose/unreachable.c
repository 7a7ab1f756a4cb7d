// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "isis/diagnose/links.h"
#include "isis/diagnose/unreachable.h"
#include "isis/output/names.h"
#include "lib/format.h"
#include "wire/reach.h"

/* In one level and topology. */
struct search {
	unsigned int level;
	u16 mt_id;
	struct links links;
	u64 *reached;		/* sorted */
	size_t reached_count;
	bool *visited;		/* by the index of a node's first link */
};

static int id_cmp(const void *a, const void *b)
{
	return cmp_u64(*(const u64 *)a, *(const u64 *)b);
}

static void read_reached(struct search *search, const struct dump *nodes)
{
	const struct attrs *node;

	search->reached = array_new(nodes->count, sizeof(u64));
	dump_for_each(node, nodes)
		if (attrs_uint(node, ISIS_A_NODE_LEVEL) == search->level &&
		    attrs_uint(node, ISIS_A_NODE_TOPOLOGY) == search->mt_id)
			search->reached[search->reached_count++] = attrs_id(node, ISIS_A_NODE_ID);
	qsort(search->reached, search->reached_count, sizeof(u64), id_cmp);
}

static bool is_reached(const struct search *search, u64 id)
{
	return bsearch(&id, search->reached, search->reached_count, sizeof(u64), id_cmp);
}

static char *describe_one_way(const struct listed_link *link)
{
	struct system_name from = name_of_system(link->from, node_id_len(link->from));
	struct system_name to = name_of_system(link->to, node_id_len(link->to));

	return format_text("it is unreachable: %s lists a link to %s, and %s does not list %s",
			   from.s, to.s, to.s, from.s);
}

/* NULL if @id has no links, or has been visited. */
static const struct listed_link *visit(struct search *search, u64 id)
{
	size_t at = links_seek(&search->links, search->level, id, 0);
	const struct listed_link *link = at < search->links.count ? &search->links.items[at] : NULL;

	if (!link || link->level != search->level || link->from != id || search->visited[at])
		return NULL;
	search->visited[at] = true;
	return link;
}

/* Breadth first from the advertiser, to the nearest link with a router that we do reach. */
static char *find_way_out(struct search *search, u64 advertiser)
{
	const struct listed_link *end = search->links.items + search->links.count, *link;
	u64 *queue = array_new(search->links.count + 1, sizeof(u64)), id;
	size_t head = 0, tail = 0;
	char *reason = NULL;

	queue[tail++] = advertiser;
	while (head < tail && !reason) {
		id = queue[head++];
		for (link = visit(search, id);
		     !reason && link && link < end && link->from == id &&
		     link->level == search->level;
		     link++) {
			if (!link_is_in(link, search->mt_id))
				continue;
			if (!is_reached(search, link->to))
				queue[tail++] = link->to;
			else if (!links_have_reverse(&search->links, link, search->mt_id))
				reason = describe_one_way(link);
			else
				reason = format_text("it is unreachable behind %s, %s",
						     name_of_system(link->to,
								    node_id_len(link->to)).s,
						     "by an overload bit or a maximum metric");
		}
	}
	free(queue);
	return reason;
}

/* A link from a router that we reach, to the advertiser or to one that it has a way to. */
static char *find_way_in(struct search *search, u64 advertiser)
{
	const struct listed_link *link;
	size_t at;

	links_for_each(link, &search->links) {
		if (link->level != search->level || !link_is_in(link, search->mt_id) ||
		    !is_reached(search, link->from))
			continue;
		at = links_seek(&search->links, link->level, link->to, 0);
		if (link->to == advertiser || (at < search->links.count && search->visited[at] &&
					       search->links.items[at].from == link->to))
			return describe_one_way(link);
	}
	return NULL;
}

static char *explain(struct search *search, const struct lspdb *db, u64 advertiser)
{
	const struct lsp *first = lspdb_find(db, search->level, advertiser);
	char *reason;

	if (!search->reached_count)
		return format_text("it does so in topology %u, which is not in use here",
				   search->mt_id);
	if (is_reached(search, advertiser))
		return format_text("no path to it carries that family within the largest metric");
	if (!first || lsp_is_purge(first))
		return format_text("fragment 0 of its LSP is missing");
	links_load(&search->links, db);
	search->visited = array_new(search->links.count, sizeof(bool));
	reason = (search->links.count ? find_way_out(search, advertiser) : NULL) ?:
		 find_way_in(search, advertiser) ?:
		 format_text("it is unreachable: no LSP lists a link that leads to it");
	free(search->visited);
	links_free(&search->links);
	return reason;
}

static bool has_ipv6_topology(const struct dump *nodes)
{
	const struct attrs *node;

	dump_for_each(node, nodes)
		if (attrs_uint(node, ISIS_A_NODE_TOPOLOGY) == ISIS_MT_IPV6)
			return true;
	return false;
}

void unreachable_find(struct unreachable *found, const struct lspdb *db, const struct dump *nodes,
		      const struct isis_prefix *host, unsigned int min_len)
{
	struct search search = {};
	struct isis_prefix_reach reach;
	struct isis_reach_iter iter;
	const struct lsp *lsp;

	lspdb_for_each(lsp, db) {
		if (lsp_is_purge(lsp) || lsp->flags & ISIS_LSP_F_OWN)
			continue;
		for (iter = isis_reach_iter_of(lsp->pdu.tlvs); isis_prefix_next(&iter, &reach);) {
			if (reach.prefix.len < min_len || !isis_prefix_covers(&reach.prefix, host))
				continue;
			*found = (struct unreachable){ reach.prefix, isis_id_node(lsp_id(lsp)) };
			search = (struct search){ lsp_level(lsp), iter.mt_id };
			min_len = reach.prefix.len + 1;
		}
	}
	if (!search.level)
		return;
	/* With an IPv6 topology, the standard one gives no IPv6 routes. */
	read_reached(&search, nodes);
	if (host->family == ISIS_IPV6 && !search.mt_id && has_ipv6_topology(nodes))
		search.reached_count = 0;
	found->reason = explain(&search, db, found->advertiser);
	free(search.reached);
}
