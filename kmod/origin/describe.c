// SPDX-License-Identifier: GPL-2.0
/* What our LSPs say of the router itself. The other files add their parts. */
#include "origin/internal.h"
#include "te/tlv.h"

#define SYSTEM_TLVS_MAX		400

/* An overloaded router is no way out of the area. */
static bool claims_attachment(const struct isis_origin *origin, enum isis_level level,
			      enum isis_topology topology)
{
	return level == ISIS_L1 && !isis_overloaded(origin->core) &&
	       isis_rib_attached(origin->rib, topology);
}

static struct isis_system own_system(const struct isis_origin *origin, enum isis_level level)
{
	struct isis_system system = { .areas = origin->core->config->areas };
	const struct isis_circuit *circuit;

	list_for_each_entry(circuit, &origin->circuits->list, list)
		system.families |= circuit->families;
	if (origin->circuits->principal[ISIS_IPV6])
		system.families |= BIT(ISIS_IPV6);
	if (origin->core->config->multi_topology) {
		system.topologies = BIT(ISIS_TOPOLOGY_STANDARD) | BIT(ISIS_TOPOLOGY_IPV6);
		if (isis_overloaded(origin->core))
			system.ipv6_bits |= ISIS_MT_OVERLOAD;
		if (claims_attachment(origin, level, ISIS_TOPOLOGY_IPV6))
			system.ipv6_bits |= ISIS_MT_ATTACHED;
	}
	return system;
}

static bool put_system(struct isis_origin *origin, enum isis_level level)
{
	const struct isis_address *const *principal = origin->circuits->principal;
	const struct isis_system system = own_system(origin, level);
	const char *hostname = origin->config->hostname;
	u32 lsp_mtu = origin->core->config->lsp_mtu;
	u8 bytes[SYSTEM_TLVS_MAX];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_put_system(&w, &system);
	if (*hostname)
		isis_put_tlv(&w, ISIS_TLV_HOSTNAME, hostname, strlen(hostname));
	/* RFC 3719 5 */
	if (lsp_mtu != ISIS_LSP_MTU_DEFAULT)
		isis_put_tlv_uint(&w, ISIS_TLV_LSP_BUFFER_SIZE, 2, lsp_mtu);
	if (principal[ISIS_IPV4])
		isis_put_tlv(&w, ISIS_TLV_IPV4_ADDRESSES, principal[ISIS_IPV4]->local, 4);
	if (principal[ISIS_IPV6])
		isis_put_tlv(&w, ISIS_TLV_IPV6_ADDRESSES, principal[ISIS_IPV6]->local, 16);
	if (origin->te->config->on)
		isis_put_router_ids(origin->circuits, &w, ISIS_TLV_TE_ROUTER_ID,
				    ISIS_TLV_IPV6_TE_ROUTER_ID);
	return isis_lspset_put_system(&origin->own[level], isis_written(&w));
}

static bool describe_level(struct isis_origin *origin, enum isis_level level)
{
	struct isis_lspset *set = &origin->own[level];
	u8 flags = isis_overloaded(origin->core) ? ISIS_LSP_OVERLOAD : 0;

	if (claims_attachment(origin, level, ISIS_TOPOLOGY_STANDARD))
		flags |= ISIS_LSP_ATTACHED;
	isis_lspset_begin(set, flags);
	return put_system(origin, level) && isis_proxy_put_tlv(origin->proxy, set) &&
	       isis_capabilities_put(origin, level) && isis_links_put(origin, level) &&
	       isis_interas_put(origin->te, set);
}

/* All but the prefixes, which follow the routes one by one. Nothing is swept after a failure. */
bool isis_origin_describe(struct isis_origin *origin)
{
	isis_for_each_level()
		if (isis_runs(origin->core, level) && !describe_level(origin, level))
			return false;
	if (!isis_scoped_leak(origin) || !isis_pseudonodes_describe(origin))
		return false;
	isis_for_each_level()
		isis_lspset_end(&origin->own[level]);
	origin->description_stale = false;
	return true;
}
