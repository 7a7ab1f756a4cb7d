// SPDX-License-Identifier: GPL-2.0
/* The addresses that name the router in its LSPs. */
#include "circuit/circuit.h"

/* The configured one, or else the address that stands for the router. False if there is none. */
bool isis_router_id(const struct isis_circuits *circuits, enum isis_family family, void *id)
{
	const struct isis_address *address = circuits->principal[family];
	const void *from = family == ISIS_IPV4 ? (const void *)&circuits->config->router_id :
						 &circuits->config->router_id6;
	size_t len = isis_family_bytes(family);

	if (!memchr_inv(from, 0, len) && address)
		from = address->local;
	memcpy(id, from, len);
	return memchr_inv(id, 0, len);
}

/* A TLV or sub-TLV for each ID that the router has, unless its type is 0. */
void isis_put_router_ids(const struct isis_circuits *circuits, struct isis_writer *w, u8 type,
			 u8 type6)
{
	u8 id[16];

	if (type && isis_router_id(circuits, ISIS_IPV4, id))
		isis_put_tlv(w, type, id, isis_family_bytes(ISIS_IPV4));
	if (type6 && isis_router_id(circuits, ISIS_IPV6, id))
		isis_put_tlv(w, type6, id, isis_family_bytes(ISIS_IPV6));
}

/* How the value of a TLV 242 starts. False with no ID of either family: nobody may use it then. */
bool isis_put_capability_head(const struct isis_circuits *circuits, struct isis_writer *w, u8 flags)
{
	u8 id[4], id6[16];
	bool has_id = isis_router_id(circuits, ISIS_IPV4, id);

	isis_put_bytes(w, id, sizeof(id));
	isis_put_u8(w, flags);
	if (has_id)
		return true;
	if (!isis_router_id(circuits, ISIS_IPV6, id6))
		return false;
	isis_put_tlv(w, ISIS_CAPABILITY_SUB_ROUTER_ID6, id6, sizeof(id6));
	return true;
}
