/* SPDX-License-Identifier: GPL-2.0 */
/* What a system says of itself, in hellos and in fragment 0: TLVs 1, 129, 229 and 242. */
#ifndef ISIS_WIRE_SYSTEM_H
#define ISIS_WIRE_SYSTEM_H

#include "wire/prefix.h"
#include "wire/tlv.h"

struct isis_area {
	u8 len;
	u8 addr[ISIS_AREA_MAX_LEN];
};

struct isis_areas {
	unsigned int count;
	struct isis_area area[ISIS_MAX_AREAS];
};

/* An index for the topologies that we compute. */
enum isis_topology {
	ISIS_TOPOLOGY_STANDARD,
	ISIS_TOPOLOGY_IPV6,
	ISIS_TOPOLOGIES
};

static inline u16 isis_topology_mt_id(enum isis_topology topology)
{
	return topology == ISIS_TOPOLOGY_IPV6 ? ISIS_MT_IPV6 : ISIS_MT_STANDARD;
}

static inline u8 isis_family_nlpid(enum isis_family family)
{
	return family == ISIS_IPV4 ? ISIS_NLPID_IPV4 : ISIS_NLPID_IPV6;
}

struct isis_system {
	struct isis_areas areas;
	u8 families;		/* a bit for each enum isis_family */
	u8 topologies;		/* a bit for each enum isis_topology */
	u16 ipv6_bits;		/* ISIS_MT_OVERLOAD and ISIS_MT_ATTACHED of that topology */
};

bool isis_areas_add(struct isis_areas *areas, struct isis_cursor addr);
bool isis_areas_overlap(const struct isis_areas *a, const struct isis_areas *b);
bool isis_system_parse(struct isis_cursor tlvs, struct isis_system *system);
void isis_put_system(struct isis_writer *w, const struct isis_system *system);

/* RFC 7981 2 */
#define ISIS_CAPABILITY_S		0x01
#define ISIS_CAPABILITY_D		0x02
#define ISIS_CAPABILITY_FLAGS_OFFSET	4

struct isis_capability {
	u8 router_id[4];
	u8 flags;
	struct isis_cursor subtlvs;
};

bool isis_names_router(const u8 *router_id, struct isis_cursor subtlvs, u8 id6_type);
bool isis_capability_parse(struct isis_cursor value, struct isis_capability *capability);
bool isis_capability_usable(const struct isis_capability *capability);

#endif
