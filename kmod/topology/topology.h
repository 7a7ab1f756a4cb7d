/* SPDX-License-Identifier: GPL-2.0 */
/*
 * From LSPs to nodes and graphs, from adjacencies to first hops, and from both
 * to trees. It works only when its caller steps it, and asks for that by an op.
 */
#ifndef ISIS_TOPOLOGY_TOPOLOGY_H
#define ISIS_TOPOLOGY_TOPOLOGY_H

#include <linux/xarray.h>

#include "circuit/circuit.h"
#include "spf/spf.h"
#include "topology/backoff.h"
#include "wire/sr.h"

/* There is a tree for each level, topology and algorithm. */
#define ISIS_ALGORITHMS	(ISIS_ALGORITHM_SPF + 1)
#define ISIS_TREES	(ISIS_LEVEL_COUNT * ISIS_TOPOLOGIES * ISIS_ALGORITHMS)

struct isis_topo_config {
	struct isis_spf_delays spf;
};

/* A router or pseudonode with at least one live LSP. Its memory is the caller's. */
struct isis_node {
	struct rb_node rb;
	u64 id;
	struct list_head relink;	/* its links are to be read again */
	struct list_head scoped;	/* one of its LSPs has a TLV of domain scope */
	u32 vertex;			/* the same in each topology */
	u8 level;			/* enum isis_level */
	u8 attached;			/* a bit for each topology */
	u8 stranded;			/* likewise: no path, yet our Proxy LSP draws its traffic */
	bool reached;			/* in any topology */
	bool foreign;			/* it has none of our area addresses */
};

struct isis_first_hop {
	u64 system_id;
	u64 own_id;			/* what the neighbour knows us by */
	u64 lan_id;			/* 0 on a point-to-point link */
	u64 former_lan_id;		/* while the LAN changes its DIS */
	int ifindex;
	u32 metric[ISIS_TOPOLOGIES];
	u8 levels;
	u8 topologies;
	u8 gateways;
	bool leaving;			/* its drain is new, so the pseudonode's metric waits */
	struct isis_nexthop gateway[ISIS_FAMILIES];	/* which may be on a parallel link */
};

/* One of our shortest-path trees, and the first hops that its bitmaps stand for. */
struct isis_spt {
	enum isis_level level;
	enum isis_topology topology;
	struct isis_tree tree;
	struct isis_first_hop *first_hops;
	u32 first_hop_count;
};

/* A computation, for the log. */
struct isis_run {
	ktime_t started;
	enum isis_run_kind kind;
	enum isis_run_cause cause;
	u64 lsp_id;
	u32 levels;
	u32 duration_us;
	u32 routes_changed;
};

/*
 *          a change              its delay is over
 *   IDLE ------------> WAITING -------------------> DUE
 *    ^                    ^--------postponed---------|
 *    |                                               | begin
 *    |     end: all trees are current                v
 *    +------------------------------------------- RUNNING
 *                                          no memory |   ^ begin
 *                                                    v   |
 *          any phase -----new settings----------> INVALID
 *
 * A change with no delay goes from IDLE to DUE. While RUNNING or INVALID the
 * trees do not agree with each other or with the settings: select no route.
 */
enum isis_spf_phase {
	ISIS_SPF_IDLE,
	ISIS_SPF_WAITING,
	ISIS_SPF_DUE,
	ISIS_SPF_RUNNING,
	ISIS_SPF_INVALID,
};

struct isis_topo_ops {
	/* There are links to read, or SPF is due. */
	void (*wake)(struct isis_core *core);
	void (*reachability)(struct isis_core *core, enum isis_level level, u64 id);
	/* What isis_topo_visit_scoped() visits may have changed. */
	void (*scoped)(struct isis_core *core);
	/* Asked only for Area Proxy. */
	bool (*is_inside)(struct isis_core *core, u64 id);
	/* While @watch_links, before the change schedules an SPF. Our own LSPs count too. */
	void (*link)(struct isis_core *core, const struct isis_link_change *change);
};

struct isis_topo_level {
	struct rb_root nodes;
	struct xarray vertices;		/* not an IDA, which can leak when memory is short */
	struct list_head scoped;
	struct isis_graph graph[ISIS_TOPOLOGIES];
};

struct isis_topo {
	struct isis_core *core;
	const struct isis_topo_config *config;
	struct isis_lsdb *const *lsdb;
	const struct isis_circuits *circuits;
	const struct isis_topo_ops *ops;
	u64 proxy_id;			/* RFC 9666: what our area is known by outside; or 0 */

	struct isis_topo_level level[ISIS_LEVEL_COUNT];
	struct list_head relink;
	bool adjacencies_changed;
	bool watch_links;
	u32 version;			/* grows with each change in the nodes or their paths */

	struct isis_spt trees[ISIS_TREES];
	unsigned long stale;		/* a bit for each of @trees */
	enum isis_spf_phase phase;
	struct isis_timer timer;
	struct isis_backoff backoff;
	ktime_t unread_since;		/* if the caller has put off reading; else 0 */
	struct isis_run cause;		/* of the SPF that is scheduled */
	u32 runs;			/* that have ended */
	u32 computed;			/* the levels with new trees since the last end */
	u32 new_first_hops;		/* those of them whose first hops differ */
};

typedef bool (*isis_lsp_visitor)(const struct isis_lsp *lsp, void *data);

/* topology.c */
struct isis_topo *isis_topo_new(const struct isis_topo_config *config,
				const struct isis_circuits *circuits,
				const struct isis_topo_ops *ops);
void isis_topo_free(struct isis_topo *topo);
void isis_topo_reconfigure(struct isis_topo *topo, const struct isis_core_config *old);
void isis_topo_set_proxy_id(struct isis_topo *topo, u64 id);
void isis_topo_set_stranded(struct isis_topo *topo, struct isis_node *node, u8 topologies);
u32 isis_topo_stranded_distance(const struct isis_topo *topo, const struct isis_node *node);
void isis_topo_adjacencies_changed(struct isis_topo *topo);
bool isis_topo_read_adjacencies(struct isis_topo *topo);
bool isis_topo_has_work(const struct isis_topo *topo);

/* node.c */
bool isis_node_add(struct isis_topo *topo, struct isis_node *node, enum isis_level level, u64 id);
void isis_node_del(struct isis_topo *topo, struct isis_node *node);
void isis_node_note_lsp(struct isis_topo *topo, struct isis_node *node, struct isis_lsp *lsp,
			bool live);
struct isis_node *isis_node_seek(const struct isis_topo *topo, enum isis_level level, u64 id);
struct isis_node *isis_node_find(const struct isis_topo *topo, enum isis_level level, u64 id);
u32 isis_vertex_listing(const struct isis_topo *topo, const struct isis_spt *spt, u64 id,
			u64 neighbor);
bool isis_topo_reaches(const struct isis_topo *topo, enum isis_level level, u64 id);
bool isis_topo_reaches_other_area(const struct isis_topo *topo, enum isis_topology topology);
bool isis_topo_visit_scoped(const struct isis_topo *topo, enum isis_level level,
			    isis_lsp_visitor visit, void *data);

/* link.c */
bool isis_topo_read_links(struct isis_topo *topo);

/* schedule.c */
void isis_spf_schedule(struct isis_topo *topo, enum isis_level level, enum isis_run_cause cause,
		       u64 lsp_id);
void isis_spf_invalidate(struct isis_topo *topo);
void isis_spf_postpone(struct isis_topo *topo, u32 ms);
struct isis_run isis_spf_begin(struct isis_topo *topo);
int isis_spf_step(struct isis_topo *topo);
void isis_spf_end(struct isis_topo *topo, bool ok);

/* tree.c */
int isis_spt_run(const struct isis_topo *topo, const struct isis_spt *spt,
		 const struct isis_query *query, const struct isis_first_hop *hops,
		 struct isis_tree *tree);

static inline const struct isis_graph *isis_spt_graph(const struct isis_topo *topo,
						      const struct isis_spt *spt)
{
	return &topo->level[spt->level].graph[spt->topology];
}

static inline bool isis_spf_is_due(const struct isis_topo *topo)
{
	return topo->phase >= ISIS_SPF_DUE;
}

/* The first cause of a run is the one that its log entry names. */
static inline void isis_run_note(struct isis_run *run, ktime_t now, enum isis_run_cause cause,
				 u32 levels, u64 lsp_id)
{
	if (!run->started)
		*run = (struct isis_run){ now, ISIS_RUN_PREFIX, cause, lsp_id };
	run->levels |= levels;
}

static inline u32 isis_topo_count(const struct isis_topo *topo)
{
	return topo->core->config->multi_topology ? ISIS_TOPOLOGIES : 1;
}

static inline u32 isis_tree_index(enum isis_level level, enum isis_topology topology, u8 algorithm)
{
	return (level * ISIS_TOPOLOGIES + topology) * ISIS_ALGORITHMS + algorithm;
}

static inline const struct isis_spt *isis_topo_spt(const struct isis_topo *topo,
						   enum isis_level level,
						   enum isis_topology topology)
{
	return &topo->trees[isis_tree_index(level, topology, ISIS_ALGORITHM_SPF)];
}

static inline u32 isis_node_distance(const struct isis_topo *topo, const struct isis_node *node,
				     enum isis_topology topology)
{
	return isis_tree_distance(&isis_topo_spt(topo, node->level, topology)->tree, node->vertex);
}

static inline struct isis_node *isis_node_next(const struct isis_node *node)
{
	return rb_entry_safe(rb_next(&node->rb), struct isis_node, rb);
}

/* Declares `node`. */
#define isis_for_each_node(topo, level) \
	for (struct isis_node *node = isis_node_seek(topo, level, 0); node; \
	     node = isis_node_next(node))

#endif
