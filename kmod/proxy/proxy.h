/* SPDX-License-Identifier: GPL-2.0 */
/* Area Proxy (RFC 9666): the election, the boundary, and the Proxy LSP. */
#ifndef ISIS_PROXY_PROXY_H
#define ISIS_PROXY_PROXY_H

#include "policy/policy.h"
#include "proxy/election.h"

#define ISIS_AREA_CONFLICTS 8

struct isis_proxy_config {
	u32 on;
	u32 priority;
	u32 strict;
	u32 copy_overload;
	struct isis_area_proxy offer;	/* with a system ID, we are a candidate */
	char hostname[ISIS_HOSTNAME_MAX_LEN + 1];
};

/* A router of the area. Each u8 has a bit for each topology. */
struct isis_member {
	u64 id;
	bool joined;			/* to us at level 2 as well */
	u8 overloaded;
	u8 edge;			/* it has a boundary that is up */
	u8 crossable;			/* the first edge that is not overloaded reaches it */
	u8 served[ISIS_LEVEL_COUNT];	/* packets from outside can get to it */
};

/* An outside neighbour of an overloaded edge that has another way into the area. */
struct isis_detour {
	u64 neighbor;
	u8 topologies;
};

/* What the graphs say of the area. */
struct isis_survey {
	u32 version;			/* of the topology, and the proxy ID, that it is for */
	u64 proxy_id;
	struct isis_member *members;	/* by ID: all that level 1 connects, overloaded or not */
	u32 member_count;
	struct isis_detour *detours;	/* by ID */
	u32 detour_count;
	u8 *behind;			/* by level-2 vertex: an overloaded edge leads there */
	u32 vertex_count;
	u8 blocked;			/* the topologies in which it cannot be crossed */
	bool has_boundary;
	bool has_lost;			/* routers that were inside */
	bool outnumbered;
};

/* The prefixes of the members' LSPs, kept so that a change touches only its own entries. */
struct isis_proxy_index {
	struct xarray sources[ISIS_LEVEL_COUNT];	/* by the slot of the LSP */
	struct isis_proxy_source *own;	/* the summaries and the Area SID */
	struct rb_root copies;
	u32 count;			/* of those */
	u32 pass;
	bool stale;			/* it is to be made anew as a whole */
};

struct isis_proxy {
	struct isis_core *core;
	const struct isis_proxy_config *config;
	struct isis_lsdb *const *lsdb;
	struct isis_circuits *circuits;
	struct isis_topo *topo;
	struct isis_sr *sr;
	struct isis_policy *policy;
	/* Our LSPs and the Proxy LSP are to be described anew. */
	void (*changed)(struct isis_core *core);

	struct isis_timer timer;	/* for the next election */
	struct isis_survey survey;
	struct isis_election election;
	struct isis_area_proxy in_use;	/* as the parts below know it */
	bool successor_known;
	ktime_t drain_after;		/* no boundary of ours is drained before then */
	u64 conflicts[ISIS_AREA_CONFLICTS];	/* other proxy IDs that are on offer */
	u32 conflict_count;

	struct isis_lspset set;		/* it has an ID only while we issue it */
	struct isis_lsp_entry last_issued;	/* its fragment 0, when a rival last came */
	struct isis_proxy_index index;
	bool description_stale;		/* of all but the prefixes */
	struct isis_timer describe_timer;
	bool srgb_mismatch;
};

typedef void (*isis_problem_visitor)(enum isis_proxy_problem problem, u64 system_id,
				     const char *interface, void *data);

/* proxy.c */
struct isis_proxy *isis_proxy_new(const struct isis_proxy_config *config,
				  struct isis_circuits *circuits, struct isis_topo *topo,
				  struct isis_sr *sr, struct isis_policy *policy,
				  const struct isis_issuer *issuer,
				  void (*changed)(struct isis_core *core));
void isis_proxy_free(struct isis_proxy *proxy);
void isis_proxy_reconfigure(struct isis_proxy *proxy, const struct isis_proxy_config *old);
void isis_proxy_rules_changed(struct isis_proxy *proxy);
void isis_proxy_elect_soon(struct isis_proxy *proxy);
void isis_proxy_resign(struct isis_proxy *proxy, bool at_once);
bool isis_proxy_defend(struct isis_proxy *proxy, const struct isis_lsp_entry *rival);
bool isis_proxy_put_tlv(const struct isis_proxy *proxy, struct isis_lspset *set);
void isis_proxy_put_capabilities(const struct isis_proxy *proxy, struct isis_writer *w);

/* boundary.c */
bool isis_proxy_is_inside(const struct isis_proxy *proxy, u64 id);
enum isis_filter isis_proxy_filter(const struct isis_proxy *proxy, const struct isis_lsp *lsp);
bool isis_proxy_blocks_id(const struct isis_proxy *proxy, u64 id);
void isis_proxy_lsp_replacing(const struct isis_proxy *proxy, struct isis_lsp *lsp, bool by_purge);

/* census.c */
bool isis_proxy_offer_of(const struct isis_proxy *proxy, u64 id, struct isis_area_proxy *offer);

/* lsp.c */
bool isis_proxy_describe(struct isis_proxy *proxy);

/* problem.c */
void isis_proxy_visit_problems(const struct isis_proxy *proxy, isis_problem_visitor visit,
			       void *data);

static inline const struct isis_member *isis_members(const struct isis_proxy *proxy,
						     const struct isis_member **end)
{
	*end = proxy->survey.members + proxy->survey.member_count;
	return proxy->survey.members;
}

/* Declares `member`. */
#define isis_for_each_member(proxy) \
	for (const struct isis_member *end, *member = isis_members(proxy, &end); member < end; \
	     member++)

#endif
