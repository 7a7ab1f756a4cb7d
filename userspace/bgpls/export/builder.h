/* SPDX-License-Identifier: GPL-2.0 */
/* A route while it is put together from the database. */
#ifndef BGPLS_EXPORT_BUILDER_H
#define BGPLS_EXPORT_BUILDER_H

#include "bgpls/codec/tlvset.h"
#include "bgpls/export/rib_out.h"
#include "lib/lspdb.h"

/* What every route is made from, and where it goes. */
struct producer {
	const struct lspdb *db;
	u32 as;
	u64 identifier;
	struct feed *feed;
};

struct draft {
	struct tlvset descriptors;
	struct tlvset attribute;
};

void draft_init(struct draft *draft);
/* Descriptor @type for a node. @more are sub-TLVs above the IGP Router-ID, in order. */
void draft_add_node(struct draft *draft, const struct producer *producer, u16 type, u64 id,
		    struct isis_cursor more);
void draft_add_topology(struct draft *draft, u16 mt_id);
void draft_submit(const struct draft *draft, const struct producer *producer,
		  enum ls_nlri_type type, unsigned int level);

#endif
