/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of proxy/ alone. */
#ifndef ISIS_PROXY_INTERNAL_H
#define ISIS_PROXY_INTERNAL_H

#include "proxy/proxy.h"

/* A node that some member lists at level 2, and that is no member. */
struct isis_neighbor {
	struct rb_node node;
	struct list_head doubted;
	u64 id;
	u64 wide_from;			/* the last member found to list it in TLV 22 */
	bool outside;
};

/* How a survey differs from the last. */
struct isis_survey_news {
	bool grown;
	bool members;
	bool detours;			/* or whether the area can be crossed */
};

/* build.c */
void isis_build_wake(struct isis_proxy *proxy);
void isis_build_due(struct isis_timer *timer);
void isis_build_clear(struct isis_proxy *proxy);

/* census.c */
bool isis_candidate_read(const struct isis_proxy *proxy, u64 id, struct isis_candidate *candidate);
void isis_tally_update(struct isis_proxy *proxy);
void isis_census_take(const struct isis_proxy *proxy, struct isis_census *census);
void isis_conflicts_find(struct isis_proxy *proxy);

/* lsp.c */
int isis_description_take_over(struct isis_proxy *proxy);
int isis_description_update(struct isis_proxy *proxy);
void isis_description_abandon(struct isis_proxy *proxy);

/* neighbor.c */
struct isis_neighbor *isis_neighbor_find(const struct isis_proxy *proxy, u64 id);
struct isis_neighbor *isis_neighbor_get(struct isis_proxy *proxy, u64 id);
void isis_neighbor_doubt(struct isis_proxy *proxy, u64 id);
bool isis_neighbors_recheck(struct isis_proxy *proxy);
void isis_neighbors_clear(struct isis_proxy *proxy);

/* prefix.c */
void isis_content_replace(struct isis_proxy_index *index, struct isis_content *old,
			  struct isis_content *new);
bool isis_prefixes_load(struct isis_lspset *set, const struct isis_lsp *lsp);
int isis_index_update_components(struct isis_proxy *proxy);
int isis_index_update_entries(struct isis_proxy *proxy);

/* source.c */
void isis_index_init(struct isis_proxy_index *index);
void isis_index_clear(struct isis_proxy *proxy);
void isis_index_touch_lsp(struct isis_proxy *proxy, const struct isis_lsp *lsp);
void isis_index_touch_if_known(struct isis_proxy *proxy, const struct isis_lsp *lsp);
void isis_index_touch_summary(struct isis_proxy *proxy, const struct isis_prefix *summary);
int isis_index_scan(struct isis_proxy *proxy);
int isis_index_read_lsps(struct isis_proxy *proxy);
int isis_index_read_own(struct isis_proxy *proxy);

/* survey.c */
bool isis_survey_take(struct isis_proxy *proxy, struct isis_survey_news *news);
void isis_survey_clear(struct isis_survey *survey);
struct isis_member *isis_member_seek(const struct isis_survey *survey, u64 id);
struct isis_member *isis_member_find(const struct isis_survey *survey, u64 id);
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
