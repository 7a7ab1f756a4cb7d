/* SPDX-License-Identifier: GPL-2.0 */
/* Area Proxy (RFC 9666): the election, the boundary, and the Proxy LSP. */
#ifndef ISIS_PROXY_PROXY_H
#define ISIS_PROXY_PROXY_H

#include "lspset/lspset.h"
#include "sr/sr.h"

#define ISIS_AREA_CONFLICTS 8

struct isis_proxy_config {
	u32 on;
	u32 priority;
	struct isis_area_proxy offer;	/* with a system ID, we are a candidate */
	char hostname[ISIS_HOSTNAME_MAX_LEN + 1];
};

struct isis_area_status {
	u64 leader;
	u64 conflicts[ISIS_AREA_CONFLICTS];	/* other proxy IDs that are on offer */
	u32 conflict_count;
	bool srgb_mismatch;
};

/* A time of 0 means that the thing is not so. */
struct isis_election {
	struct isis_area_status status;
	bool offering;			/* our Area Proxy TLV has the proxy ID */
	bool successor_known;
	u64 source;			/* the router whose offer is in use */
	ktime_t source_lost;
	ktime_t unready_since;
	ktime_t elected_since;
	ktime_t last_rival;
};

struct isis_proxy {
	struct isis_core *core;
	const struct isis_proxy_config *config;
	struct isis_lsdb *const *lsdb;
	struct isis_circuits *circuits;
	struct isis_topo *topo;
	struct isis_sr *sr;
	/* After each election: our LSPs and the Proxy LSP are to be described anew. */
	void (*elected)(struct isis_core *core);

	struct isis_timer timer;	/* for the next election */
	struct isis_election election;
	struct isis_area_proxy in_use;
	struct isis_lspset set;		/* it has an ID only while we issue it */
};

/* proxy.c */
struct isis_proxy *isis_proxy_new(const struct isis_proxy_config *config,
				  struct isis_circuits *circuits, struct isis_topo *topo,
				  struct isis_sr *sr, const struct isis_issuer *issuer,
				  void (*elected)(struct isis_core *core));
void isis_proxy_free(struct isis_proxy *proxy);
bool isis_proxy_put_tlv(const struct isis_proxy *proxy, struct isis_lspset *set);
void isis_proxy_put_capabilities(const struct isis_proxy *proxy, struct isis_writer *w);
bool isis_proxy_offer_of(const struct isis_proxy *proxy, u64 id, struct isis_area_proxy *offer);
u64 isis_proxy_next_router(const struct isis_proxy *proxy, u64 id);

/* boundary.c */
bool isis_proxy_is_inside(const struct isis_proxy *proxy, u64 id);
enum isis_filter isis_proxy_filter(const struct isis_proxy *proxy, const struct isis_lsp *lsp);
bool isis_proxy_blocks_id(const struct isis_proxy *proxy, u64 id);
void isis_proxy_lsp_replacing(const struct isis_proxy *proxy, struct isis_lsp *lsp, bool by_purge);

/* election.c */
void isis_proxy_elect(struct isis_proxy *proxy);
void isis_proxy_elect_soon(struct isis_proxy *proxy);
void isis_proxy_resign(struct isis_proxy *proxy, bool at_once);
bool isis_proxy_defend(struct isis_proxy *proxy, const struct isis_lsp_entry *rival);

/* lsp.c and prefix.c */
bool isis_proxy_describe(struct isis_proxy *proxy);
bool isis_proxy_put_prefixes(struct isis_proxy *proxy);

#endif
