/* SPDX-License-Identifier: GPL-2.0 */
/* Writing the TE attributes of one direction of a link, be it inside the AS or not. */
#ifndef ISIS_TE_TLV_H
#define ISIS_TE_TLV_H

#include "lspset/lspset.h"
#include "te/te.h"

struct isis_te_end {
	const u8 *address[ISIS_FAMILIES];	/* NULL where it has none, or we know of none */
	u32 identifier;
};

struct isis_te_link {
	u64 neighbor;				/* 0 for a router of another AS */
	struct isis_te_end near;
	struct isis_te_end far;
	bool numbered[ISIS_FAMILIES];		/* our address in that family names the link */
	u64 speed;
	struct isis_reverse_metric offset;	/* of a drain */
	const struct isis_link_config *te;
	const struct isis_link_config *fallback;	/* for what @te lacks; may be NULL */
};

void isis_te_link_init(struct isis_te_link *link, const struct isis_circuits *circuits, int ifindex,
		       const struct isis_link_config *te, u64 speed);
void isis_put_te_keys(struct isis_writer *w, const struct isis_te_link *link);
void isis_put_te_attributes(struct isis_writer *w, const struct isis_te_link *link);
bool isis_srlgs_put(struct isis_lspset *set, const struct isis_te_link *link);

/* interas_tlv.c */
bool isis_interas_put(const struct isis_te *te, struct isis_lspset *set);

#endif
