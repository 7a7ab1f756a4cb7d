// SPDX-License-Identifier: GPL-2.0
/* The part's life and settings, and what the router says that it can do. */
#include <linux/mm.h>

#include "core/compat.h"
#include "core/memory.h"
#include "sr/sr.h"

/* How many labels the kernel can push. */
#define LINUX_MSD 30

struct isis_sr *isis_sr_new(const struct isis_sr_config *config, const struct isis_topo *topo,
			    struct isis_rib *rib, void (*labelled)(struct isis_core *core))
{
	struct isis_sr *sr = kmalloc(sizeof(*sr), ISIS_GFP);

	if (!sr)
		return NULL;
	*sr = (struct isis_sr){ topo->core, config, topo->circuits, rib, topo, topo->circuits->fib,
				labelled };
	INIT_LIST_HEAD(&sr->sids);
	xa_init_flags(&sr->labels, XA_FLAGS_ALLOC);
	isis_timer_init(&sr->label_timer, isis_sr_retry_labels);
	isis_timer_init(&sr->segment_timer, isis_segments_update);
	return sr;
}

void isis_sr_free(struct isis_sr *sr)
{
	struct isis_own_sid *sid, *next;

	if (!sr)
		return;
	list_for_each_entry_safe(sid, next, &sr->sids, list)
		kfree(sid);
	xa_destroy(&sr->labels);
	kvfree(sr->segments);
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
	isis_segments_changed(sr);
	if (sr->config->on != old->on)
		isis_rib_reselect_all(sr->rib);
}

void isis_sr_set_area(struct isis_sr *sr, const struct isis_area_proxy *area)
{
	sr->area = *area;
	isis_segments_changed(sr);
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
