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
	struct rib_out *rib;
};

struct route_builder {
	struct tlvset descriptors;
	struct tlvset attribute;
};

void builder_init(struct route_builder *builder);
/* Descriptor @type for a node. @more are sub-TLVs above the IGP Router-ID, in order. */
void builder_add_node(struct route_builder *builder, const struct producer *producer, u16 type,
		      u64 id, struct isis_cursor more);
void builder_add_topology(struct route_builder *builder, u16 mt_id);
void builder_submit(const struct route_builder *builder, const struct producer *producer,
		    enum ls_nlri_type type, unsigned int level);

#endif
