// SPDX-License-Identifier: GPL-2.0
#include "wire/system.h"

static bool areas_contain(const struct isis_areas *areas, struct isis_cursor addr)
{
	unsigned int i;

	for (i = 0; i < areas->count; i++)
		if (isis_cursor_equal(isis_cursor_of(areas->area[i].addr, areas->area[i].len),
				      addr))
			return true;
	return false;
}

/* False if @addr is no area address, or one too many. */
bool isis_areas_add(struct isis_areas *areas, struct isis_cursor addr)
{
	struct isis_area *area;

	if (areas_contain(areas, addr))
		return true;
	if (!addr.left || addr.left > ISIS_AREA_MAX_LEN || areas->count == ISIS_MAX_AREAS)
		return false;
	area = &areas->area[areas->count++];
	*area = (struct isis_area){ .len = (u8)addr.left };
	return isis_cursor_bytes(&addr, area->addr, area->len);
}

bool isis_areas_overlap(const struct isis_areas *a, const struct isis_areas *b)
{
	unsigned int i;

	for (i = 0; i < a->count; i++)
		if (areas_contain(b, isis_cursor_of(a->area[i].addr, a->area[i].len)))
			return true;
	return false;
}

static bool read_areas(struct isis_cursor value, struct isis_areas *areas)
{
	struct isis_cursor addr;

	while (isis_cursor_counted(&value, &addr))
		if (!isis_areas_add(areas, addr))
			return false;
	return !value.left;
}

static void read_protocols(struct isis_cursor value, struct isis_system *system)
{
	int family;
	u8 nlpid;

	while (isis_cursor_u8(&value, &nlpid))
		for (family = 0; family < ISIS_FAMILIES; family++)
			if (nlpid == isis_family_nlpid(family))
				system->families |= 1 << family;
}

static bool read_topologies(struct isis_cursor value, struct isis_system *system)
{
	u16 entry;

	while (isis_cursor_u16(&value, &entry)) {
		if ((entry & ISIS_MT_ID_MASK) == ISIS_MT_STANDARD)
			system->topologies |= 1 << ISIS_TOPOLOGY_STANDARD;
		if ((entry & ISIS_MT_ID_MASK) == ISIS_MT_IPV6) {
			system->topologies |= 1 << ISIS_TOPOLOGY_IPV6;
			system->ipv6_bits |= entry & (ISIS_MT_OVERLOAD | ISIS_MT_ATTACHED);
		}
	}
	return !value.left;
}

/* False if a TLV is malformed; @system then has all that could be read. */
bool isis_system_parse(struct isis_cursor tlvs, struct isis_system *system)
{
	bool ok = true, lists_topologies = false;
	struct isis_tlv tlv;

	memset(system, 0, sizeof(*system));
	while (isis_tlv_next(&tlvs, &tlv)) {
		if (tlv.type == ISIS_TLV_AREAS) {
			ok &= read_areas(tlv.value, &system->areas);
		} else if (tlv.type == ISIS_TLV_PROTOCOLS) {
			read_protocols(tlv.value, system);
		} else if (tlv.type == ISIS_TLV_TOPOLOGIES) {
			lists_topologies |= tlv.value.left >= 2;
			ok &= read_topologies(tlv.value, system);
		}
	}
	/* RFC 5120 7.1 */
	if (!lists_topologies)
		system->topologies = 1 << ISIS_TOPOLOGY_STANDARD;
	return ok;
}

void isis_put_system(struct isis_writer *w, const struct isis_system *system)
{
	const struct isis_areas *areas = &system->areas;
	size_t mark = isis_tlv_begin(w, ISIS_TLV_AREAS);
	unsigned int i;

	for (i = 0; i < areas->count; i++) {
		isis_put_u8(w, areas->area[i].len);
		isis_put_bytes(w, areas->area[i].addr, areas->area[i].len);
	}
	isis_counted_end(w, mark);

	if (system->families) {
		mark = isis_tlv_begin(w, ISIS_TLV_PROTOCOLS);
		for (i = 0; i < ISIS_FAMILIES; i++)
			if (system->families & 1 << i)
				isis_put_u8(w, isis_family_nlpid(i));
		isis_counted_end(w, mark);
	}

	if (system->topologies & 1 << ISIS_TOPOLOGY_IPV6) {
		mark = isis_tlv_begin(w, ISIS_TLV_TOPOLOGIES);
		if (system->topologies & 1 << ISIS_TOPOLOGY_STANDARD)
			isis_put_u16(w, ISIS_MT_STANDARD);
		isis_put_u16(w, ISIS_MT_IPV6 | system->ipv6_bits);
		isis_counted_end(w, mark);
	}
}

bool isis_capability_parse(struct isis_cursor value, struct isis_capability *capability)
{
	if (!isis_cursor_bytes(&value, capability->router_id, sizeof(capability->router_id)) ||
	    !isis_cursor_u8(&value, &capability->flags))
		return false;
	capability->subtlvs = value;
	return true;
}

/* A Router ID of 0.0.0.0 needs an IPv6 one beside it, in the sub-TLV @id6_type. */
bool isis_names_router(const u8 *router_id, struct isis_cursor subtlvs, u8 id6_type)
{
	static const u8 none[4];
	struct isis_cursor id6;

	if (memcmp(router_id, none, sizeof(none)) != 0)
		return true;
	return isis_tlv_find(&subtlvs, id6_type, &id6) && id6.left == 16;
}

/* RFC 7981 3 */
bool isis_capability_usable(const struct isis_capability *capability)
{
	return isis_names_router(capability->router_id, capability->subtlvs,
				 ISIS_CAPABILITY_SUB_ROUTER_ID6);
}
