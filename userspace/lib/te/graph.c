// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/format.h"
#include "lib/scan.h"
#include "lib/te/graph.h"

struct isis_cursor te_address(const struct te_addresses *addresses, enum isis_family family)
{
	static const u8 none[sizeof(addresses->of[0])];
	const u8 *address = addresses->of[family];

	return isis_cursor_of(address,
			      memcmp(address, none, sizeof(none)) ? isis_family_bytes(family) : 0);
}

struct isis_cursor te_address_any(const struct te_addresses *addresses)
{
	struct isis_cursor ipv4 = te_address(addresses, ISIS_IPV4);

	return ipv4.left ? ipv4 : te_address(addresses, ISIS_IPV6);
}

bool te_address_add(struct te_addresses *addresses, struct isis_cursor address)
{
	enum isis_family family = address.left == 4 ? ISIS_IPV4 : ISIS_IPV6;

	if (address.left != isis_family_bytes(family))
		return false;
	return te_address(addresses, family).left ||
	       isis_cursor_bytes(&address, addresses->of[family], address.left);
}

bool te_addresses_overlap(const struct te_addresses *a, const struct te_addresses *b)
{
	enum isis_family family;

	for (family = 0; family < ISIS_FAMILIES; family++)
		if (te_address(a, family).left &&
		    isis_cursor_equal(te_address(a, family), te_address(b, family)))
			return true;
	return false;
}

/* Where @srlg is, or belongs. */
static size_t srlg_position(const struct te_attrs *attrs, u32 srlg)
{
	size_t low = 0, high = attrs->srlg_count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (attrs->srlgs[middle] < srlg)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

bool te_attrs_have_srlg(const struct te_attrs *attrs, u32 srlg)
{
	size_t at = srlg_position(attrs, srlg);

	return attrs->srlg_count == TE_MAX_SRLGS ||
	       (at < attrs->srlg_count && attrs->srlgs[at] == srlg);
}

void te_attrs_add_srlg(struct te_attrs *attrs, u32 srlg)
{
	size_t at = srlg_position(attrs, srlg);

	if (te_attrs_have_srlg(attrs, srlg))
		return;
	attrs->srlgs = array_grow(attrs->srlgs, attrs->srlg_count, sizeof(srlg));
	memmove(&attrs->srlgs[at + 1], &attrs->srlgs[at], (attrs->srlg_count - at) * sizeof(srlg));
	attrs->srlgs[at] = srlg;
	attrs->srlg_count++;
}

size_t te_graph_add_node(struct te_graph *graph, const struct te_node *node)
{
	graph->nodes = array_grow(graph->nodes, graph->node_count, sizeof(*node));
	graph->nodes[graph->node_count] = *node;
	return graph->node_count++;
}

size_t te_graph_add_link(struct te_graph *graph, const struct te_link *link)
{
	graph->links = array_grow(graph->links, graph->link_count, sizeof(*link));
	graph->links[graph->link_count] = *link;
	return graph->link_count++;
}

size_t te_graph_find(const struct te_graph *graph, const char *word, size_t *index)
{
	struct te_addresses ids = {};
	const struct te_node *node;
	struct isis_prefix host;
	size_t found = 0;

	if (scan_address(word, &host))
		te_address_add(&ids, isis_cursor_of(host.addr, isis_family_bytes(host.family)));
	te_for_each_node(node, graph) {
		if (te_node_is_lan(node))
			continue;
		if ((node->name && !strcmp(word, node->name)) ||
		    !strcasecmp(word, format_id(node->id, ISIS_SYSTEM_ID_LEN).s) ||
		    te_addresses_overlap(&ids, &node->ids)) {
			*index = node - graph->nodes;
			found++;
		}
	}
	return found;
}

void te_graph_free(struct te_graph *graph)
{
	struct te_node *node;
	struct te_link *link;

	te_for_each_node(node, graph)
		free(node->name);
	te_for_each_link(link, graph) {
		free(link->attrs.srlgs);
		free(link->parts);
	}
	free(graph->nodes);
	free(graph->links);
	*graph = (struct te_graph){};
}
