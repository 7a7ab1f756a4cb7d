/* SPDX-License-Identifier: GPL-2.0 */
/* Area Proxy (RFC 9666): the election, the boundary, and the Proxy LSP. */
#ifndef ISIS_PROXY_PROXY_H
#define ISIS_PROXY_PROXY_H

#include "proxy/election.h"
#include "proxy/index.h"

#define ISIS_AREA_CONFLICTS 8

struct isis_merger;

struct isis_proxy_config {
	u32 on;
	u32 priority;
	u32 strict;
	u32 copy_overload;
	struct isis_area_proxy offer;	/* with a system ID, we are a candidate */
	char hostname[ISIS_HOSTNAME_MAX_LEN + 1];
};

/* What a member's LSPs have to say to the election. */
struct isis_claims {
	u64 proxy_id;			/* that it offers */
	u8 priority;
	bool read;			/* the rest is current */
	bool ready;
	bool candidate;
	bool level_1_only;
};

/* The claims of the other members, added up. */
struct isis_tally {
	bool stale;
	bool any_joined;
	bool incomplete;
	bool endangered;
	bool others_offer;
	struct isis_candidate best_other;
};

/* A router of the area. Each u8 has a bit for each topology. */
struct isis_member {
	u64 id;
	struct isis_claims claims;
	u32 vertex[ISIS_LEVEL_COUNT];	/* while the survey is taken */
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
	bool has_overloaded;
	bool has_lost;			/* routers that were inside */
	bool outnumbered;
};

/*
 * A round of the phases from TAKE_OVER to ADOPT brings the Proxy LSP up to date. Each
 * does only what has changed, in as many steps as it needs. No fragment leaves meanwhile.
 *
 *   IDLE --> TAKE_OVER --> DESCRIBE --> ... --> ADOPT --> DONE --issued--> IDLE
 *                             ^--more has changed--'
 *
 * The description goes first, as it would push prefixes out of a full fragment 0.
 */
enum isis_build_phase {
	ISIS_BUILD_IDLE,
	ISIS_BUILD_TAKE_OVER,
	ISIS_BUILD_DESCRIBE,
	ISIS_BUILD_SCAN,
	ISIS_BUILD_READ,
	ISIS_BUILD_COMPONENTS,
	ISIS_BUILD_SUMMARIES,
	ISIS_BUILD_READ_OWN,
	ISIS_BUILD_ENTRIES,
	ISIS_BUILD_ADOPT,
	ISIS_BUILD_DONE,
};

struct isis_proxy {
	struct isis_core *core;
	const struct isis_proxy_config *config;
	struct isis_lsdb *const *lsdb;
	struct isis_circuits *circuits;
	struct isis_topo *topo;
	struct isis_sr *sr;
	struct isis_policy *policy;
	/* Our LSPs are to be described anew, and issued with the Proxy LSP. */
	void (*changed)(struct isis_core *core);

	struct isis_timer timer;	/* for the next election */
	bool election_stale;
	bool restored;			/* the election is as it was before a restart */
	u32 spf_runs;			/* as of the last election */
	struct isis_survey survey;
	bool survey_stale;		/* once the graphs have changed too */
	struct isis_tally tally;
	struct isis_election election;
	struct isis_area_proxy in_use;	/* as the parts below know it */
	bool successor_known;
	ktime_t drain_after;		/* no boundary of ours is drained before then */
	u64 conflicts[ISIS_AREA_CONFLICTS];	/* other proxy IDs that are on offer */
	u32 conflict_count;

	struct isis_lspset set;		/* it has an ID only while we issue it */
	struct isis_lsp_entry last_issued;	/* its fragment 0, when a rival last came */
	u32 omitted;			/* entries that had no room at the last issue */
	enum isis_build_phase phase;
	struct isis_timer build_timer;
	ktime_t issue_by;
	struct isis_proxy_index index;
	bool description_stale;		/* of all but the prefixes */
	struct isis_timer describe_timer;
	struct isis_merger *merger;	/* of the description that is being made */
	struct rb_root neighbors;	/* that it has asked about */
	struct list_head doubted;	/* those whose LSPs have changed since */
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
void isis_proxy_rule_changed(struct isis_proxy *proxy, const struct isis_rule *rule);
void isis_proxy_summary_changed(struct isis_proxy *proxy, const struct isis_prefix *summary);
void isis_proxy_routes_computed(struct isis_proxy *proxy);
void isis_proxy_restore(struct isis_proxy *proxy, const struct isis_election *saved);
bool isis_proxy_busy(const struct isis_proxy *proxy);
void isis_proxy_elect_soon(struct isis_proxy *proxy);
void isis_proxy_resign(struct isis_proxy *proxy, bool at_once);
bool isis_proxy_defend(struct isis_proxy *proxy, const struct isis_lsp_entry *rival);
bool isis_proxy_put_tlv(const struct isis_proxy *proxy, struct isis_lspset *set);
void isis_proxy_put_capabilities(const struct isis_proxy *proxy, struct isis_writer *w);

/* boundary.c */
bool isis_proxy_is_inside(const struct isis_proxy *proxy, u64 id);
enum isis_filter isis_proxy_filter(const struct isis_proxy *proxy, const struct isis_lsp *lsp);
bool isis_proxy_blocks_id(const struct isis_proxy *proxy, u64 id);
void isis_proxy_lsp_replacing(struct isis_proxy *proxy, struct isis_lsp *lsp, bool by_purge);

/* build.c */
int isis_proxy_issue(struct isis_proxy *proxy);

/* census.c */
bool isis_proxy_offer_of(const struct isis_proxy *proxy, u64 id, struct isis_area_proxy *offer);

/* change.c */
void isis_proxy_lsp_changing(struct isis_proxy *proxy, const struct isis_lsp *lsp,
			     const struct isis_pdu *pdu);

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
