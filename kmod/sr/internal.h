/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of sr/ alone. */
#ifndef ISIS_SR_INTERNAL_H
#define ISIS_SR_INTERNAL_H

#include "sr/sr.h"

/* adjacency.c */
void isis_sr_retry_labels(struct isis_timer *timer);

/* hops.c */
u32 isis_segment_hops(struct isis_sr *sr, const struct isis_segment *segment);
void isis_segment_protect(struct isis_sr *sr, const struct isis_segment *segment, u32 count);

/* prefix.c */
void isis_sr_schedule(struct isis_sr *sr);
void isis_sr_prefixes_due(struct isis_timer *timer);
void isis_sr_prefixes_free(struct isis_sr *sr);

/* segment.c */
void isis_segment_link(struct isis_sr *sr, struct isis_segment *segment);
void isis_segment_unlink(struct isis_sr *sr, struct isis_segment *segment);
bool isis_segment_resolve(struct isis_sr *sr, struct isis_segment *segment);
bool isis_index_resolve(struct isis_sr *sr, u32 index);

static inline u64 isis_advertiser_id(const struct isis_sr *sr, const struct isis_advert *advert)
{
	return advert->fragment ? isis_id_node(isis_advert_lsp_id(advert)) :
				  sr->core->config->system_id;
}

#endif
