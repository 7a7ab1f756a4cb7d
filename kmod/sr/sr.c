// SPDX-License-Identifier: GPL-2.0
/* The part's life and settings, and what the router says that it can do. */
#include "core/compat.h"
#include "core/memory.h"
#include "sr/internal.h"

/* How many labels the kernel can push. */
#define LINUX_MSD 30

struct isis_sr *isis_sr_new(const struct isis_sr_config *config, const struct isis_topo *topo,
			    struct isis_rib *rib, void (*labelled)(struct isis_core *core))
{
	struct isis_sr *sr = kzalloc(sizeof(*sr), ISIS_GFP);

	if (!sr)
		return NULL;
	sr->core = topo->core;
	sr->config = config;
	sr->circuits = topo->circuits;
	sr->rib = rib;
	sr->topo = topo;
	sr->fib = topo->circuits->fib;
	sr->labelled = labelled;
	INIT_LIST_HEAD(&sr->sids);
	INIT_LIST_HEAD(&sr->stale);
	INIT_LIST_HEAD(&sr->fresh);
	xa_init(&sr->sids_by_index);
	xa_init_flags(&sr->labels, XA_FLAGS_ALLOC);
	isis_timer_init(&sr->label_timer, isis_sr_retry_labels);
	isis_timer_init(&sr->segment_timer, isis_sr_prefixes_due);
	return sr;
}

void isis_sr_free(struct isis_sr *sr)
{
	struct isis_own_sid *sid, *next;
	struct isis_segment *segment;
	unsigned long label;

	if (!sr)
		return;
	list_for_each_entry_safe(sid, next, &sr->sids, list)
		kfree(sid);
	xa_destroy(&sr->sids_by_index);
	xa_for_each(&sr->labels, label, segment)
		kfree(segment);
	xa_destroy(&sr->labels);
	isis_sr_prefixes_free(sr);
	kfree(sr);
}

/* Turning SR on, or moving a block, needs the kernel to have the labels. @old may be NULL. */
int isis_sr_check(const struct net *net, const struct isis_sr_config *config,
		  const struct isis_sr_config *old, struct netlink_ext_ack *extack)
{
	u32 highest = max(config->srgb.last, config->srlb.last);

	if (!config->on || (old && old->on && highest <= max(old->srgb.last, old->srlb.last)))
		return 0;
	if (!isis_mpls_loaded(net))
		return isis_refuse(extack, -EOPNOTSUPP,
				   "sr needs the kernel's MPLS: modprobe mpls_router, then set net.mpls.platform_labels");
	if (isis_mpls_labels(net) <= highest)
		return isis_refuse(extack, -ERANGE,
				   "sr needs the sysctl net.mpls.platform_labels above the last label of srgb and srlb");
	return 0;
}

void isis_sr_reconfigure(struct isis_sr *sr, const struct isis_sr_config *old)
{
	if (memcmp(sr->config, old, sizeof(*old))) {
		isis_fib_labels_mark(sr->fib);
		sr->moving = true;
		isis_timer_soon(&sr->core->loop, &sr->label_timer);
		sr->area_stale = true;
		isis_sr_review_all(sr);
	}
	if (sr->config->on != old->on)
		isis_rib_reselect_all(sr->rib);
}

void isis_sr_set_area(struct isis_sr *sr, const struct isis_area_proxy *area)
{
	sr->area = *area;
	sr->area_stale |= sr->config->on;
	isis_sr_schedule(sr);
}

static bool is_first_hop(const struct isis_sr *sr, enum isis_level level, u64 id)
{
	const struct isis_spt *spt;
	u32 topology, i;

	for (topology = 0; topology < isis_topo_count(sr->topo); topology++) {
		spt = isis_topo_spt(sr->topo, level, topology);
		for (i = 0; i < spt->first_hop_count; i++)
			if (spt->first_hops[i].system_id == id)
				return true;
	}
	return false;
}

static bool is_capability(u8 type)
{
	return type == ISIS_TLV_CAPABILITY;
}

/* @lsp is about to have the TLVs @new. Outgoing labels come from the neighbours' SRGBs. */
void isis_sr_lsp_changing(struct isis_sr *sr, const struct isis_lsp *lsp, struct isis_cursor new)
{
	if (!list_empty(&sr->fresh) && !isis_tlvs_equal(isis_lsp_tlvs(lsp), new, is_capability) &&
	    is_first_hop(sr, lsp->db->level, isis_id_node(lsp->id)))
		isis_sr_review_all(sr);
}

static struct isis_label_range range_of(const struct isis_label_block *block)
{
	return (struct isis_label_range){ block->first, block->last - block->first + 1 };
}

/* Sub-TLVs of TLV 242. */
void isis_sr_put_capabilities(const struct isis_sr *sr, struct isis_writer *w)
{
	if (!sr->config->on)
		return;
	isis_put_label_block(w, ISIS_CAPABILITY_SUB_SRGB, ISIS_SRGB_IPV4 | ISIS_SRGB_IPV6,
			     range_of(&sr->config->srgb));
	isis_put_tlv_uint(w, ISIS_CAPABILITY_SUB_ALGORITHMS, 1, ISIS_ALGORITHM_SPF);
	isis_put_label_block(w, ISIS_CAPABILITY_SUB_SRLB, 0, range_of(&sr->config->srlb));
	isis_put_tlv_uint(w, ISIS_CAPABILITY_SUB_MSD, 2, ISIS_MSD_BASE_MPLS << 8 | LINUX_MSD);
}
