// SPDX-License-Identifier: GPL-2.0
/* The part's life, and the news from above that it takes. */
#include <linux/mm.h>

#include "core/memory.h"
#include "topology/internal.h"
#include "wire/reach.h"

struct isis_topo *isis_topo_new(const struct isis_topo_config *config,
				const struct isis_circuits *circuits,
				const struct isis_topo_ops *ops)
{
	struct isis_topo *topo = kzalloc(sizeof(*topo), ISIS_GFP);
	u32 i;

	if (!topo)
		return NULL;
	topo->core = circuits->core;
	topo->config = config;
	topo->lsdb = circuits->lsdb;
	topo->circuits = circuits;
	topo->ops = ops;
	INIT_LIST_HEAD(&topo->relink);
	isis_timer_init(&topo->timer, isis_spf_delay_over);
	isis_for_each_level() {
		xa_init_flags(&topo->level[level].vertices, XA_FLAGS_ALLOC);
		INIT_LIST_HEAD(&topo->level[level].scoped);
	}
	for (i = 0; i < ISIS_TREES; i++) {
		topo->trees[i].level = i / ISIS_ALGORITHMS / ISIS_TOPOLOGIES;
		topo->trees[i].topology = i / ISIS_ALGORITHMS % ISIS_TOPOLOGIES;
	}
	return topo;
}

/* Its nodes are gone by now. */
void isis_topo_free(struct isis_topo *topo)
{
	u32 i;

	if (!topo)
		return;
	isis_for_each_level() {
		for (i = 0; i < ISIS_TOPOLOGIES; i++)
			isis_graph_destroy(&topo->level[level].graph[i]);
		xa_destroy(&topo->level[level].vertices);
	}
	for (i = 0; i < ISIS_TREES; i++) {
		isis_tree_clear(&topo->trees[i].tree);
		kvfree(topo->trees[i].first_hops);
	}
	kfree(topo);
}

static void reread(struct isis_lsdb *db, u64 first, u64 last)
{
	struct isis_lsp *lsp;

	for (lsp = isis_lsdb_seek(db, first); lsp && lsp->id <= last; lsp = isis_lsp_next(lsp))
		isis_lsp_mark_changed(lsp);
}

void isis_topo_reconfigure(struct isis_topo *topo, const struct isis_core_config *old)
{
	const struct isis_core_config *new = topo->core->config;
	bool reads_differently = new->system_id != old->system_id ||
				 new->multi_topology != old->multi_topology ||
				 memcmp(&new->areas, &old->areas, sizeof(new->areas));
	u32 i;

	if (reads_differently) {
		isis_for_each_level()
			reread(topo->lsdb[level], 0, ISIS_ID_LAST);
	}
	for (i = 0; i < ISIS_TREES; i++) {
		if (topo->trees[i].topology < isis_topo_count(topo))
			continue;
		isis_tree_clear(&topo->trees[i].tree);
		__clear_bit(i, &topo->stale);
	}
	if (reads_differently || new->levels != old->levels ||
	    new->metric_style != old->metric_style)
		isis_spf_invalidate(topo);
}

void isis_topo_set_proxy_id(struct isis_topo *topo, u64 id)
{
	reread(topo->lsdb[ISIS_L2], topo->proxy_id, topo->proxy_id | U8_MAX);
	topo->proxy_id = id;
	reread(topo->lsdb[ISIS_L2], id, id | U8_MAX);
	isis_spf_schedule(topo, ISIS_L2, ISIS_CAUSE_CONFIGURATION, 0);
}

void isis_topo_adjacencies_changed(struct isis_topo *topo)
{
	topo->adjacencies_changed = true;
	topo->ops->wake(topo->core);
}

/* Asks for an SPF where the first hops differ from those of the last. False without memory. */
bool isis_topo_read_adjacencies(struct isis_topo *topo)
{
	struct isis_first_hop *hops;
	u32 count, topology;
	bool same;

	if (!topo->adjacencies_changed)
		return true;
	isis_for_each_level() {
		hops = isis_first_hops_read(topo, level, &count);
		if (!hops)
			return false;
		for (same = true, topology = 0; topology < isis_topo_count(topo); topology++)
			same &= isis_spt_has_first_hops(isis_topo_spt(topo, level, topology), hops,
							count);
		kvfree(hops);
		if (!same)
			isis_spf_schedule(topo, level, ISIS_CAUSE_ADJACENCY, 0);
	}
	topo->adjacencies_changed = false;
	return true;
}

bool isis_topo_has_work(const struct isis_topo *topo)
{
	return isis_spf_is_due(topo) || topo->adjacencies_changed || !list_empty(&topo->relink);
}

void isis_topo_set_stranded(struct isis_topo *topo, struct isis_node *node, u8 topologies)
{
	if (node->stranded == topologies)
		return;
	node->stranded = topologies;
	isis_spf_schedule(topo, node->level, ISIS_CAUSE_LSP, node->id);
}

/* As the Proxy LSP has it. */
u32 isis_topo_stranded_distance(const struct isis_topo *topo, const struct isis_node *node)
{
	return topo->ops->is_inside(topo->core, node->id) ? 0 : ISIS_LAST_RESORT_METRIC;
}
