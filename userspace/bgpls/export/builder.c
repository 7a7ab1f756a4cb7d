// SPDX-License-Identifier: GPL-2.0
#include "bgpls/export/builder.h"

/* Each is well above what every descriptor that we know comes to. */
#define NODE_MAX_LEN	64
#define NLRI_MAX_LEN	256

void builder_init(struct route_builder *builder)
{
	tlvset_init(&builder->descriptors);
	tlvset_init(&builder->attribute);
}

/* RFC 9552 5.2.1.4 */
void builder_add_node(struct route_builder *builder, const struct producer *producer, u16 type,
		      u64 id, struct isis_cursor more)
{
	size_t id_len = isis_id_pseudonode(id) ? ISIS_NODE_ID_LEN : ISIS_SYSTEM_ID_LEN;
	u8 bytes[NODE_MAX_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_put_u16(&w, LS_AS);
	isis_put_u16(&w, sizeof(producer->as));
	isis_put_u32(&w, producer->as);
	isis_put_u16(&w, LS_IGP_ID);
	isis_put_u16(&w, id_len);
	isis_put_id(&w, id_len, id);
	isis_put_bytes(&w, more.pos, more.left);
	tlvset_add_written(&builder->descriptors, type, &w);
}

/* RFC 9552 5.2.2: the default topology goes without saying. */
void builder_add_topology(struct route_builder *builder, u16 mt_id)
{
	if (mt_id)
		tlvset_add_uint(&builder->descriptors, LS_TOPOLOGIES, sizeof(mt_id), mt_id);
}

/* RFC 9552 5.3: the attribute loses TLVs rather than make the UPDATE too long. */
void builder_submit(const struct route_builder *builder, const struct producer *producer,
		    enum ls_nlri_type type, unsigned int level)
{
	u8 nlri_bytes[NLRI_MAX_LEN], attribute_bytes[BGP_MAX_LEN - BGP_UPDATE_OVERHEAD];
	struct isis_writer nlri = isis_writer_of(nlri_bytes, sizeof(nlri_bytes)), attribute;
	bool whole;

	isis_put_u16(&nlri, type);
	isis_put_u16(&nlri, 0);
	isis_put_u8(&nlri, level);
	isis_put_uint(&nlri, sizeof(producer->identifier), producer->identifier);
	tlvset_write(&builder->descriptors, &nlri);
	isis_patch_uint(&nlri, 2, 2, nlri.len - LS_TLV_HEADER_LEN);

	attribute = isis_writer_of(attribute_bytes, sizeof(attribute_bytes) - nlri.len);
	whole = tlvset_write(&builder->attribute, &attribute);
	rib_out_put(producer->rib,
		    &(struct route){ cursor_of_writer(&nlri), cursor_of_writer(&attribute) },
		    !whole);
}
