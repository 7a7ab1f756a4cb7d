/* SPDX-License-Identifier: GPL-2.0 */
/* Segment Routing over MPLS (RFC 8667): our SIDs, and the label routes for all. */
#ifndef ISIS_SR_SR_H
#define ISIS_SR_SR_H

#include "route/rib.h"
#include "wire/proxy.h"

struct isis_sr_config {
	u32 on;
	struct isis_label_block srgb;
	struct isis_label_block srlb;
};

/* The SID that the operator has given to a prefix of ours. */
struct isis_own_sid {
	struct list_head list;
	struct rb_node by_prefix;
	u32 id;			/* grows in the order of addition */
	u32 given;		/* for netlink: the attributes that it came with */
	struct isis_prefix prefix;
	u32 index;
	u32 php;
	u32 explicit_null;
};

/* A label route, or a SID that cannot have one. */
struct isis_segment {
	struct rb_node node;
	u64 system_id;
	enum isis_sid_kind kind;
	enum isis_sid_state state;	/* ISIS_SID_PENDING: the FIB knows more */
	u32 index;			/* of an adjacency: its label */
	u32 label;
	struct isis_prefix prefix;
	bool contradicted;		/* its prefix has another index too */
};

struct isis_sr {
	struct isis_core *core;
	const struct isis_sr_config *config;
	const struct isis_circuits *circuits;
	struct isis_rib *rib;
	const struct isis_topo *topo;
	struct isis_fib *fib;
	/* An adjacency has been given a label that it lacked. */
	void (*labelled)(struct isis_core *core);

	struct list_head sids;
	struct rb_root sids_by_prefix;
	struct xarray sids_by_index;
	u32 sid_count;
	u32 last_sid_id;
	struct isis_area_proxy area;	/* for its Area SID; zero unless the area is proxied */

	struct xarray labels;		/* the segments of the adjacencies */
	struct isis_timer label_timer;
	bool labels_lacking;		/* some adjacency found the SRLB full */

	struct rb_root prefixes;	/* that have a SID; each is in one of the two lists */
	struct list_head stale;
	struct list_head fresh;
	struct isis_timer segment_timer;
	u32 spf_runs;			/* as of which the fresh ones are so */
	bool rival_failed;		/* a label that changed hands lacked memory */
	bool moving;			/* the FIB's labels are marked, for new settings */
	bool area_stale;
	bool has_area_segment;
	struct isis_segment area_segment;

	struct rb_root segments;	/* by isis_segment_key(), and then the winner first */
	u32 faulty;			/* of those: in conflict, or out of range */
	u32 faulty_logged;
	struct isis_nexthop hops[ISIS_LABEL_HOPS_MAX];	/* room for those of one label */
};

/* sr.c */
struct isis_sr *isis_sr_new(const struct isis_sr_config *config, const struct isis_topo *topo,
			    struct isis_rib *rib, void (*labelled)(struct isis_core *core));
void isis_sr_free(struct isis_sr *sr);
int isis_sr_check(const struct net *net, const struct isis_sr_config *config,
		  const struct isis_sr_config *old, struct netlink_ext_ack *extack);
void isis_sr_reconfigure(struct isis_sr *sr, const struct isis_sr_config *old);
void isis_sr_set_area(struct isis_sr *sr, const struct isis_area_proxy *area);
void isis_sr_lsp_changing(struct isis_sr *sr, const struct isis_lsp *lsp, struct isis_cursor new);
void isis_sr_put_capabilities(const struct isis_sr *sr, struct isis_writer *w);

/* adjacency.c */
void isis_sr_label_adjacency(struct isis_sr *sr, struct isis_adj *adj);
void isis_sr_restore_label(struct isis_sr *sr, struct isis_adj *adj, enum isis_family family,
			   u32 label);
void isis_sr_label_circuit(struct isis_sr *sr, const struct isis_circuit *circuit);

/* prefix.c */
bool isis_sr_route_selected(struct isis_sr *sr, struct isis_route *route);
void isis_sr_routes_computed(struct isis_sr *sr);
void isis_sr_review_all(struct isis_sr *sr);

/* segment.c */
struct isis_segment *isis_segment_seek(const struct isis_sr *sr, u64 key,
				       const struct isis_prefix *prefix);

/* sid.c */
int isis_sid_add(struct isis_sr *sr, const struct isis_own_sid *new, bool replace, bool force,
		 struct netlink_ext_ack *extack);
int isis_sid_del(struct isis_sr *sr, const struct isis_prefix *prefix,
		 struct netlink_ext_ack *extack);
bool isis_own_advert_sid(const struct isis_sr *sr, const struct isis_advert *advert,
			 struct isis_prefix_sid *sid);

static inline bool isis_sr_busy(const struct isis_sr *sr)
{
	return isis_timer_pending(&sr->segment_timer);
}

static inline u64 isis_segment_key(const struct isis_segment *segment)
{
	return (u64)(segment->kind == ISIS_SID_ADJACENCY) << 32 | segment->index;
}

static inline struct isis_segment *isis_segment_next(const struct isis_segment *segment)
{
	return rb_entry_safe(rb_next(&segment->node), struct isis_segment, node);
}

#endif
