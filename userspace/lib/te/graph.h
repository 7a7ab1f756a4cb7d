/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A traffic engineering database: routers, LANs and one-way links, of one IGP
 * domain or of several. Start with a zeroed graph, add nodes, then links, and
 * call te_graph_pair().
 */
#ifndef ISIS_LIB_TEGRAPH_H
#define ISIS_LIB_TEGRAPH_H

#include "lib/util.h"
#include "wire/id.h"
#include "wire/prefix.h"
#include "wire/te.h"

#define TE_NONE		SIZE_MAX	/* the index of no node or link */
#define TE_PRIORITIES	ISIS_TE_PRIORITIES
/* Of one link. Without a limit, thousands of links could each claim one list of thousands. */
#define TE_MAX_SRLGS	1024

/* An address of each family, all zeros where there is none. */
struct te_addresses {
	u8 of[ISIS_FAMILIES][16];
};

struct te_node {
	u64 id;				/* node ID */
	u64 domain;			/* tells the IGP domains of one AS apart */
	u32 as;				/* 0 if it is not known */
	u8 levels;			/* enum isis_levels: where it is reachable */
	u8 overloaded;			/* likewise: where it carries no transit */
	bool self;
	struct te_addresses ids;	/* TE Router IDs */
	char *name;			/* from format_untrusted(), or NULL */
};

/* What tells parallel links apart (RFC 9885 3.2.1). Zeros are not known. */
struct te_link_key {
	struct te_addresses local;
	struct te_addresses remote;
	u32 local_id;
	u32 remote_id;
};

enum te_attr {
	TE_HAS_METRIC		= 1 << 0,
	TE_HAS_ADMIN_GROUP	= 1 << 1,
	TE_HAS_BANDWIDTH	= 1 << 2,
	TE_HAS_RESERVABLE	= 1 << 3,
	TE_HAS_UNRESERVED	= 1 << 4,
	TE_HAS_DELAY		= 1 << 5,
};

/* Rates are bytes a second, finite and not negative. What is absent is zero. */
struct te_attrs {
	u32 has;			/* enum te_attr */
	u32 metric;
	u32 admin_group;
	float bandwidth;
	float reservable;
	float unreserved[TE_PRIORITIES];
	u32 delay;			/* us */
	bool anomalous;			/* the delay's A bit */
	u32 *srlgs;			/* the graph frees them */
	size_t srlg_count;
};

enum te_link_kind {
	/* Both ends are nodes. */
	TE_LINK_IGP,
	/*
	 * The half that leaves an AS. @from is the ASBR that owns it, or TE_NONE if
	 * no node has its TE Router ID. @to is TE_NONE unless the other AS is in
	 * the graph too, and the two halves agree.
	 */
	TE_LINK_INTER_AS,
	/*
	 * The half that comes back, which an ASBR advertises for its neighbour
	 * (RFC 9346 4). @from is TE_NONE; @to is that ASBR if it is a node.
	 */
	TE_LINK_PROXIED,
};

struct te_link {
	enum te_link_kind kind;
	size_t from;
	size_t to;
	size_t reverse;			/* the link of the other direction */
	u8 levels;			/* one for an IGP link; else all that it is seen at */
	u16 mt_id;
	u32 metric;			/* the IGP's */
	struct te_link_key key;
	struct te_attrs attrs;

	/* Not for an IGP link. */
	struct te_addresses local_asbr;
	struct te_addresses remote_asbr;
	u32 remote_as;
	bool domain_scope;

	/* Only if it was built from LSPs. */
	bool narrow;			/* from TLV 2 */
	struct isis_cursor *parts;	/* the sub-TLVs of each entry; the graph frees the array */
	size_t part_count;
};

struct te_graph {
	struct te_node *nodes;
	size_t node_count;
	struct te_link *links;
	size_t link_count;
};

#define te_for_each_node(node, graph) array_for_each(node, (graph)->nodes, (graph)->node_count)
#define te_for_each_link(link, graph) array_for_each(link, (graph)->links, (graph)->link_count)

static inline bool te_node_is_lan(const struct te_node *node)
{
	return isis_id_pseudonode(node->id);
}

static inline u32 te_link_metric(const struct te_link *link)
{
	return link->attrs.has & TE_HAS_METRIC ? link->attrs.metric : link->metric;
}

static inline bool te_link_is_unattributed(const struct te_link *link)
{
	return link->kind == TE_LINK_INTER_AS && link->from == TE_NONE;
}

/* Empty if there is none of that family. */
struct isis_cursor te_address(const struct te_addresses *addresses, enum isis_family family);
/* The IPv4 one, or else the IPv6 one. */
struct isis_cursor te_address_any(const struct te_addresses *addresses);
/* Keeps the first of each family. False unless @address has 4 or 16 bytes. */
bool te_address_add(struct te_addresses *addresses, struct isis_cursor address);
bool te_addresses_overlap(const struct te_addresses *a, const struct te_addresses *b);

/* Keeps the list sorted, and each SRLG once. A list that is full is taken to have them all. */
void te_attrs_add_srlg(struct te_attrs *attrs, u32 srlg);
bool te_attrs_have_srlg(const struct te_attrs *attrs, u32 srlg);

/* These take over the name and the SRLGs, and return the new index. */
size_t te_graph_add_node(struct te_graph *graph, const struct te_node *node);
size_t te_graph_add_link(struct te_graph *graph, const struct te_link *link);

/*
 * Sets @reverse of every link. An inter-AS half is paired, by ASBR IDs and key,
 * with a proxied half or with a half of another domain. Two of the latter also
 * get their @to, if each names the AS of the other's node.
 */
void te_graph_pair(struct te_graph *graph);

/* How many routers have @word as hostname, system ID or TE Router ID; @index is one of them. */
size_t te_graph_find(const struct te_graph *graph, const char *word, size_t *index);
void te_graph_free(struct te_graph *graph);

#endif
