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
#include "wire/sr.h"
#include "wire/te.h"

#define TE_NONE		SIZE_MAX	/* the index of no node or link */
/* Of one link. Without a limit, thousands of links could each claim one list of thousands. */
#define TE_MAX_SRLGS	1024

struct te_node {
	u64 id;				/* node ID */
	u64 domain;			/* tells the IGP domains of one AS apart */
	u32 as;				/* 0 if it is not known */
	u8 levels;			/* enum isis_levels: where it is reachable */
	u8 overloaded;			/* likewise: where it carries no transit */
	bool self;
	bool described;			/* BGP-LS has given it an attribute */
	struct isis_te_addresses ids;	/* TE Router IDs */
	char *name;			/* from format_untrusted(), or NULL */
	bool shares_name;		/* with another system */
	struct isis_label_range *srgb;	/* the graph frees it */
	size_t srgb_count;

	/* Area Proxy (RFC 9666). */
	bool inside;			/* it says so */
	bool retired;			/* a proxy whose inside routers are nodes too */
	u64 proxy_id;			/* what a candidate for leader offers, or 0 */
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

struct te_adjacency_sid {
	u64 neighbor;			/* on a LAN; else 0 */
	enum isis_family family;
	bool is_index;			/* into the SRGB; else a label */
	u32 value;
};

struct te_link {
	enum te_link_kind kind;
	size_t from;
	size_t to;
	size_t reverse;			/* the link of the other direction */
	u8 levels;			/* one for an IGP link; else all that it is seen at */
	u16 mt_id;
	u32 metric;			/* the IGP's */
	struct isis_link_info info;
	u32 *srlgs;			/* the graph frees them */
	size_t srlg_count;
	struct te_adjacency_sid *sids;	/* likewise */
	size_t sid_count;
	bool domain_scope;		/* not for an IGP link */
	bool behind_proxy;		/* likewise: our end is the proxy of the ASBR */

	/* Only if it came over BGP-LS. */
	bool described;			/* it has an attribute */
	u8 other_protocol;		/* the Protocol-ID, unless that is IS-IS */

	/* Only if it was built from LSPs. */
	bool narrow;			/* from TLV 2 */
	struct isis_cursor *parts;	/* the sub-TLVs of each entry; the graph frees the array */
	size_t part_count;
};

/* A prefix that matters to Segment Routing, as one router advertises it at one level. */
struct te_prefix {
	struct isis_prefix prefix;
	size_t node;
	u8 level;
	u16 mt_id;
	u32 metric;
	bool down;
	bool passed_on;			/* the router is not where it ends */
	bool has_sid;
	u32 index;
};

struct te_graph {
	struct te_node *nodes;
	size_t node_count;
	struct te_link *links;
	size_t link_count;
	struct te_prefix *prefixes;
	size_t prefix_count;
};

/* How well the keys of two halves in opposite directions fit, the best first. */
enum te_fit {
	TE_FIT_EXACT,
	TE_FIT_PARTLY,			/* in one identifier, and not in another */
	TE_FIT_UNKNOWN,			/* they have nothing to compare */
	/* Likewise, and the other is taken: one entry stands for several links, as a LAN's does. */
	TE_FIT_SHARED,
	TE_FIT_NONE,
};

#define te_for_each_node(node, graph) array_for_each(node, (graph)->nodes, (graph)->node_count)
#define te_for_each_link(link, graph) array_for_each(link, (graph)->links, (graph)->link_count)

static inline bool te_node_is_lan(const struct te_node *node)
{
	return isis_id_pseudonode(node->id);
}

static inline u32 te_link_metric(const struct te_link *link)
{
	return link->info.attrs.has & ISIS_LINK_HAS_METRIC ? link->info.attrs.metric : link->metric;
}

static inline bool te_link_is_unattributed(const struct te_link *link)
{
	return link->kind == TE_LINK_INTER_AS && link->from == TE_NONE;
}

static inline bool te_key_is_empty(const struct isis_link_key *key)
{
	static const struct isis_link_key none;

	return !memcmp(key, &none, sizeof(none));
}

enum te_fit te_keys_fit(const struct isis_link_key *a, const struct isis_link_key *b);
/* The same for two keys that are given from the same end. */
enum te_fit te_keys_agree(const struct isis_link_key *a, const struct isis_link_key *b);

/* Keeps the list sorted, and each SRLG once. A list that is full is taken to have them all. */
void te_link_add_srlg(struct te_link *link, u32 srlg);
bool te_link_has_srlg(const struct te_link *link, u32 srlg);

/* These take over the name and the SRLGs, and return the new index. */
size_t te_graph_add_node(struct te_graph *graph, const struct te_node *node);
size_t te_graph_add_link(struct te_graph *graph, const struct te_link *link);

/*
 * Sets @reverse of every link. An inter-AS half is paired, by ASBR IDs and key,
 * with a proxied half or with a half of another domain. Two of the latter also
 * get their @to, if each names the AS of the other's node.
 */
void te_graph_pair(struct te_graph *graph);

/* Sets @shares_name, once all nodes have their names. */
void te_graph_mark_shared_names(struct te_graph *graph);

/* How many routers have @word as hostname, system ID or TE Router ID; @index is one of them. */
size_t te_graph_find(const struct te_graph *graph, const char *word, size_t *index);
void te_link_free(struct te_link *link);
void te_graph_free(struct te_graph *graph);

#endif
