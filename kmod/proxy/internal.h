/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of proxy/ alone. */
#ifndef ISIS_PROXY_INTERNAL_H
#define ISIS_PROXY_INTERNAL_H

#include "proxy/proxy.h"
#include "wire/reach.h"

/* census.c */
bool isis_candidate_read(const struct isis_proxy *proxy, u64 id, struct isis_candidate *candidate);
void isis_census_take(const struct isis_proxy *proxy, struct isis_census *census);
void isis_conflicts_find(struct isis_proxy *proxy);

/* prefix.c */
int isis_index_update(struct isis_proxy *proxy);
void isis_index_clear(struct isis_proxy *proxy);
bool isis_prefixes_load(struct isis_lspset *set, const struct isis_lsp *lsp);

/* survey.c */
bool isis_survey_take(struct isis_proxy *proxy, bool *grown);
void isis_survey_clear(struct isis_survey *survey);
const struct isis_member *isis_member_find(const struct isis_survey *survey, u64 id);
u8 isis_detour_topologies(const struct isis_survey *survey, u64 neighbor);

/* What fragment 0 of the level-1 LSP says; zeros if there is none. */
static inline struct isis_system isis_member_system(const struct isis_proxy *proxy, u64 id)
{
	const struct isis_lsp *zero = isis_lsdb_find(proxy->lsdb[ISIS_L1], id);
	struct isis_system system = {};

	if (zero && !zero->purged)
		isis_system_parse(isis_lsp_tlvs(zero), &system);
	return system;
}

/* A bit for the topology with that ID, or all bits if we do not compute it. */
static inline u8 isis_mt_topologies(const struct isis_proxy *proxy, u16 mt_id)
{
	if (mt_id == ISIS_MT_STANDARD)
		return BIT(ISIS_TOPOLOGY_STANDARD);
	return mt_id == ISIS_MT_IPV6 && proxy->core->config->multi_topology ?
	       BIT(ISIS_TOPOLOGY_IPV6) : U8_MAX;
}

#endif
