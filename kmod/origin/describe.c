// SPDX-License-Identifier: GPL-2.0
/* What our LSPs say of the router itself. The other files add their parts. */
#include "auth/auth.h"
#include "circuit/circuit.h"
#include "origin/internal.h"

#define SYSTEM_TLVS_MAX		400

/* The configured one, or else the address that stands for the router. False if there is none. */
bool isis_origin_router_id(const struct isis_origin *origin, enum isis_family family, void *id)
{
	const struct isis_address *address = origin->router->circuits->principal[family];
	const struct isis_config *config = &origin->router->config;
	const void *from = family == ISIS_IPV4 ? (const void *)&config->router_id :
						 &config->router_id6;
	size_t len = isis_family_bytes(family);

	if (!memchr_inv(from, 0, len) && address)
		from = address->local;
	memcpy(id, from, len);
	return memchr_inv(id, 0, len);
}

/* A TLV or sub-TLV for each ID that the router has, unless its type is 0. */
void isis_put_router_ids(const struct isis_origin *origin, struct isis_writer *w, u8 type, u8 type6)
{
	u8 id[16];

	if (type && isis_origin_router_id(origin, ISIS_IPV4, id))
		isis_put_tlv(w, type, id, isis_family_bytes(ISIS_IPV4));
	if (type6 && isis_origin_router_id(origin, ISIS_IPV6, id))
		isis_put_tlv(w, type6, id, isis_family_bytes(ISIS_IPV6));
}

/* An overloaded router is no way out of the area. */
static bool claims_attachment(const struct isis_router *router, enum isis_level level,
			      enum isis_topology topology)
{
	return level == ISIS_L1 && !isis_router_overloaded(router) &&
	       isis_rib_attached(router->rib, topology);
}

static struct isis_system own_system(const struct isis_router *router, enum isis_level level)
{
	struct isis_system system = { .areas = router->config.areas };
	const struct isis_circuit *circuit;

	list_for_each_entry(circuit, &router->circuits->list, list)
		system.families |= circuit->families;
	if (router->circuits->principal[ISIS_IPV6])
		system.families |= BIT(ISIS_IPV6);
	if (router->config.multi_topology) {
		system.topologies = BIT(ISIS_TOPOLOGY_STANDARD) | BIT(ISIS_TOPOLOGY_IPV6);
		if (isis_router_overloaded(router))
			system.ipv6_bits |= ISIS_MT_OVERLOAD;
		if (claims_attachment(router, level, ISIS_TOPOLOGY_IPV6))
			system.ipv6_bits |= ISIS_MT_ATTACHED;
	}
	return system;
}

/* The TLVs at the head of fragment 0. */
bool isis_system_put(struct isis_lspset *set, struct isis_cursor tlvs)
{
	static const u8 key = ISIS_SUBJECT_SYSTEM;

	return isis_lspset_put(set, &(struct isis_entry){
		.section = ISIS_SECTION_DESCRIPTION,
		.key = isis_cursor_of(&key, sizeof(key)),
		.rank = ISIS_RANK_FIRST,
		.value = tlvs,
	});
}

static bool put_system(struct isis_origin *origin, enum isis_level level)
{
	const struct isis_address *const *principal = origin->router->circuits->principal;
	const struct isis_system system = own_system(origin->router, level);
	const struct isis_config *config = &origin->router->config;
	u8 bytes[SYSTEM_TLVS_MAX];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_put_system(&w, &system);
	if (config->hostname[0])
		isis_put_tlv(&w, ISIS_TLV_HOSTNAME, config->hostname, strlen(config->hostname));
	/* RFC 3719 5 */
	if (config->lsp_mtu != ISIS_LSP_MTU_DEFAULT)
		isis_put_tlv_uint(&w, ISIS_TLV_LSP_BUFFER_SIZE, 2, config->lsp_mtu);
	if (principal[ISIS_IPV4])
		isis_put_tlv(&w, ISIS_TLV_IPV4_ADDRESSES, principal[ISIS_IPV4]->local, 4);
	if (principal[ISIS_IPV6])
		isis_put_tlv(&w, ISIS_TLV_IPV6_ADDRESSES, principal[ISIS_IPV6]->local, 16);
	if (config->te)
		isis_put_router_ids(origin, &w, ISIS_TLV_TE_ROUTER_ID, ISIS_TLV_IPV6_TE_ROUTER_ID);
	return isis_system_put(&origin->own[level], isis_written(&w));
}

/* Sets the header's @flags and the size, and marks what is made anew from the router's state. */
void isis_origin_prepare(const struct isis_origin *origin, struct isis_lspset *set, u8 flags)
{
	const struct isis_key *key = isis_key_to_send(origin->router,
						      isis_level_scope(set->db->level));
	const struct isis_config *config = &origin->router->config;

	flags |= config->levels & ISIS_LEVELS_2 ? ISIS_LEVELS_1_2 : ISIS_LEVELS_1;
	isis_lspset_configure(set, flags,
			      config->lsp_mtu - ISIS_LSP_HEADER_LEN - isis_auth_size(key));
	isis_lspset_mark(set, ISIS_SECTION_DESCRIPTION);
	isis_lspset_mark(set, ISIS_SECTION_TLVS);
}

/* Deletes what was not put again since isis_origin_prepare(). */
void isis_origin_sweep(struct isis_lspset *set)
{
	isis_lspset_sweep(set, ISIS_SECTION_DESCRIPTION);
	isis_lspset_sweep(set, ISIS_SECTION_TLVS);
}

static bool describe_level(struct isis_origin *origin, enum isis_level level)
{
	struct isis_router *router = origin->router;
	u8 flags = isis_router_overloaded(router) ? ISIS_LSP_OVERLOAD : 0;

	if (claims_attachment(router, level, ISIS_TOPOLOGY_STANDARD))
		flags |= ISIS_LSP_ATTACHED;
	isis_origin_prepare(origin, &origin->own[level], flags);
	return put_system(origin, level) && isis_area_put_tlv(origin, &origin->own[level]) &&
	       isis_capabilities_put(origin, level) && isis_links_put(origin, level) &&
	       isis_borders_put(origin, level);
}

/* All but the prefixes, which follow the routes one by one. Nothing is swept after a failure. */
bool isis_origin_describe(struct isis_origin *origin)
{
	isis_area_update(origin);
	isis_for_each_level()
		if (isis_router_runs(origin->router, level) && !describe_level(origin, level))
			return false;
	if (!isis_scoped_leak(origin) || !isis_pseudonodes_describe(origin))
		return false;
	isis_for_each_level()
		isis_origin_sweep(&origin->own[level]);
	if (origin->proxy.id && !isis_proxy_describe(origin))
		return false;
	origin->description_stale = false;
	return true;
}
