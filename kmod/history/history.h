/* SPDX-License-Identifier: GPL-2.0 */
/* What has happened to a router: its logs, and how often each neighbour has flapped. */
#ifndef ISIS_HISTORY_HISTORY_H
#define ISIS_HISTORY_HISTORY_H

#include "topology/topology.h"

#define ISIS_LOGGED_NAME_LEN 64

/* Each has its own limit, so that frequent events never evict rare ones. */
enum isis_ring {
	ISIS_RING_NEIGHBOR,
	ISIS_RING_LSP_TOPOLOGY,
	ISIS_RING_LSP_CONTENT,
	ISIS_RING_LSP_REFRESH,
	ISIS_RING_SPF,
	ISIS_RING_PREFIX_RUN,
	ISIS_RINGS
};

/* Events with equal keys are folded into one record. It has no padding. */
struct isis_record_key {
	u64 id;				/* of a neighbour or an LSP */
	u64 link;			/* the node at the far end of a link that has changed */
	char ifname[IFNAMSIZ];
	u8 ring;
	u8 levels;
	u8 state;			/* enum isis_adj_state */
	u8 reason;			/* enum isis_adj_reason, or enum isis_run_cause */
	u8 changes;			/* enum isis_lsp_change */
	u8 bits;			/* the LSP's overload and attached bits */
	u16 difference;			/* of @link; enum isis_difference */
};

/* The first link or prefix in which two versions of an LSP differ. */
struct isis_lsp_difference {
	enum isis_difference kind;
	u32 old_metric;
	u32 metric;
	struct isis_prefix prefix;	/* unless the key has a link */
};

struct isis_record {
	struct list_head all;
	struct list_head in_ring;	/* the latest is last */
	struct hlist_node by_key;
	u32 slot;			/* grows along @all */
	u32 count;
	ktime_t first;
	ktime_t last;
	ktime_t clock;			/* @last, as the wall clock had it */
	struct isis_record_key key;
	union {
		struct isis_run run;
		struct {
			u32 sequence;
			struct isis_lsp_difference difference;
			/* Only where the database may lose the name. */
			u8 hostname_len;
			u8 hostname[ISIS_LOGGED_NAME_LEN];
		};
	};
};

/* Of one neighbour on one interface. It outlives the adjacency. */
struct isis_flaps {
	struct list_head by_use;
	struct hlist_node by_neighbor;
	struct list_head unlogged;	/* while the kernel's log lacks its last change */
	u64 system_id;
	u32 circuit_id;
	u32 lan_levels;			/* 0 on a point-to-point link */
	char ifname[IFNAMSIZ];
	bool up;
	u32 count;
	u32 changes_unlogged;
	enum isis_adj_reason last_down;
	ktime_t last_down_at;
};

struct isis_history {
	struct isis_core *core;
	struct isis_lsdb *const *lsdb;

	struct list_head records;	/* a record is reused, and never freed */
	u32 record_count;
	struct {
		struct list_head records;
		u32 count;
	} rings[ISIS_RINGS];
	DECLARE_HASHTABLE(by_key, 8);
	ktime_t comparisons;		/* a bucket for searching LSPs for a difference */

	struct list_head flaps;
	u32 flaps_count;
	DECLARE_HASHTABLE(by_neighbor, 8);
	struct list_head unlogged;
	struct isis_timer log_timer;
};

/* history.c */
void isis_history_init(struct isis_history *history, struct isis_core *core,
		       struct isis_lsdb *const *lsdb);
void isis_history_destroy(struct isis_history *history);
void isis_history_run(struct isis_history *history, const struct isis_run *run);

/* lsp.c. Before @lsp takes the version in @pdu. */
void isis_history_lsp(struct isis_history *history, const struct isis_lsp *lsp,
		      const struct isis_pdu *pdu, bool changed);

/* neighbor.c */
void isis_history_adjacency(struct isis_history *history, const struct isis_adj *adj,
			    enum isis_adj_reason reason);
struct isis_flaps *isis_history_flaps(const struct isis_history *history,
				      const struct isis_adj *adj);
void isis_history_clear_flaps(struct isis_history *history, const struct isis_circuit *circuit);

#endif
