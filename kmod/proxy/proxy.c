// SPDX-License-Identifier: GPL-2.0
/* The part's life, what it adds to our own LSPs, and what it reads in those of others. */
#include "core/memory.h"
#include "proxy/proxy.h"

static void election_due(struct isis_timer *timer)
{
	struct isis_proxy *proxy = container_of(timer, struct isis_proxy, timer);

	isis_proxy_elect(proxy);
	proxy->elected(proxy->core);
}

struct isis_proxy *isis_proxy_new(const struct isis_proxy_config *config,
				  struct isis_circuits *circuits, struct isis_topo *topo,
				  struct isis_sr *sr, const struct isis_issuer *issuer,
				  void (*elected)(struct isis_core *core))
{
	struct isis_proxy *proxy = kzalloc(sizeof(*proxy), ISIS_GFP);

	if (!proxy)
		return NULL;
	proxy->core = topo->core;
	proxy->config = config;
	proxy->lsdb = topo->lsdb;
	proxy->circuits = circuits;
	proxy->topo = topo;
	proxy->sr = sr;
	proxy->elected = elected;
	isis_timer_init(&proxy->timer, election_due);
	isis_lspset_init(&proxy->set, proxy->lsdb[ISIS_L2], 0, issuer);
	return proxy;
}

/* It has resigned. */
void isis_proxy_free(struct isis_proxy *proxy)
{
	kfree(proxy);
}

/* The Area Proxy TLV, in fragment 0 of a level-2 LSP of ours. Only the router's has the offer. */
bool isis_proxy_put_tlv(const struct isis_proxy *proxy, struct isis_lspset *set)
{
	bool offers = proxy->election.offering && !isis_id_pseudonode(set->id);
	u8 bytes[ISIS_AREA_PROXY_SIZE_MAX];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	if (!proxy->config->on || set->db->level != ISIS_L2)
		return true;
	isis_put_area_proxy(&w, offers ? &proxy->config->offer : &(struct isis_area_proxy){});
	return isis_lspset_put_tlv(set, isis_written(&w), ISIS_RANK_FIRST);
}

/* A candidate's sub-TLV of TLV 242: the priority, and algorithm 0. */
void isis_proxy_put_capabilities(const struct isis_proxy *proxy, struct isis_writer *w)
{
	const struct isis_proxy_config *config = proxy->config;

	if (config->on && config->offer.system_id)
		isis_put_tlv_uint(w, ISIS_CAPABILITY_SUB_AREA_LEADER, 2, config->priority << 8);
}

/* False if fragment 0 of the node @id has no Area Proxy TLV. */
bool isis_proxy_offer_of(const struct isis_proxy *proxy, u64 id, struct isis_area_proxy *offer)
{
	const struct isis_lsp *zero = isis_lsdb_find(proxy->lsdb[ISIS_L2], id);

	return isis_area_proxy_find(zero ? isis_lsp_tlvs(zero) : isis_cursor_of(NULL, 0), offer);
}

/* The next router after @id that level 1 reaches, ourselves included; 0 after the last. */
u64 isis_proxy_next_router(const struct isis_proxy *proxy, u64 id)
{
	const struct isis_lsp *lsp = isis_lsdb_seek(proxy->lsdb[ISIS_L1], id + 1);

	for (; lsp; lsp = isis_lsp_next(lsp))
		if (lsp->id == isis_id_system(lsp->id) && !lsp->purged &&
		    isis_topo_reaches(proxy->topo, ISIS_L1, lsp->id))
			return lsp->id;
	return 0;
}
