// SPDX-License-Identifier: GPL-2.0
/* Our LSPs across a restart. */
#include "origin/internal.h"

/* Refreshes those that would expire within so many @seconds. */
void isis_origin_outlast(struct isis_origin *origin, u32 seconds)
{
	struct isis_pseudonode *lan;

	isis_for_each_level()
		isis_lspset_outlast(&origin->own[level], seconds);
	list_for_each_entry(lan, &origin->pseudonodes, list)
		isis_lspset_outlast(&lan->set, seconds);
	isis_lspset_outlast(&origin->proxy->set, seconds);
	isis_origin_schedule(origin);
}

bool isis_origin_busy(const struct isis_origin *origin)
{
	return isis_timer_pending(&origin->issue_timer);
}

/* Those of our last life, for a router that ends before it has issued any. */
void isis_origin_withdraw_saved(struct isis_origin *origin, u32 levels)
{
	u64 system_id = origin->core->config->system_id;
	struct isis_lsp *lsp;

	isis_for_each_level()
		for (lsp = levels & BIT(level) ? isis_lsdb_seek(origin->own[level].db, system_id) :
						 NULL;
		     lsp && isis_id_system(lsp->id) == system_id; lsp = isis_lsp_next(lsp))
			if (!lsp->purged && isis_lsdb_purge(lsp->db, lsp->id, lsp->sequence))
				isis_flood_at_once(lsp);
}

static bool is_issued(const struct isis_origin *origin, const struct isis_lsp *lsp)
{
	const struct isis_lspset *set = &origin->own[lsp->db->level];
	const struct isis_pseudonode *lan;

	if (isis_id_pseudonode(lsp->id)) {
		lan = isis_pseudonode_find(origin, lsp->db->level, isis_id_node(lsp->id));
		set = lan ? &lan->set : NULL;
	}
	return set && isis_lspset_issues(set, isis_id_fragment(lsp->id));
}

/* RFC 8706 3.4.1.1: what our last life issued, and this one does not. False without memory. */
bool isis_origin_purge_leftovers(struct isis_origin *origin)
{
	u64 system_id = origin->core->config->system_id;
	struct isis_lsp *lsp;

	isis_for_each_level()
		for (lsp = isis_lsdb_seek(origin->own[level].db, system_id);
		     lsp && isis_id_system(lsp->id) == system_id; lsp = isis_lsp_next(lsp))
			if (!lsp->purged && !is_issued(origin, lsp) &&
			    !isis_lsdb_purge(lsp->db, lsp->id, lsp->sequence))
				return false;
	return true;
}
