// SPDX-License-Identifier: GPL-2.0
/* The nodes as advertisers of prefixes: taking in their LSPs, and letting them go. */
#include "core/memory.h"
#include "route/internal.h"

#define LIMIT_RETRY_MS 5000

static struct isis_advertiser *advertiser_find(const struct isis_rib *rib,
					       const struct isis_lsp *lsp)
{
	return isis_advertiser_of(isis_node_find(rib->topo, lsp->db->level, isis_id_node(lsp->id)));
}

static struct isis_advertiser *advertiser_new(struct isis_rib *rib, const struct isis_lsp *lsp)
{
	struct isis_advertiser *advertiser = kzalloc(sizeof(*advertiser), ISIS_GFP);

	if (!advertiser ||
	    !isis_node_add(rib->topo, &advertiser->node, lsp->db->level, isis_id_node(lsp->id))) {
		kfree(advertiser);
		return NULL;
	}
	advertiser->way[ISIS_IPV4].distance = ISIS_UNREACHABLE;
	advertiser->way[ISIS_IPV6].distance = ISIS_UNREACHABLE;
	INIT_LIST_HEAD(&advertiser->lingering);
	INIT_LIST_HEAD(&advertiser->report_link);
	return advertiser;
}

/* It has no fragments left but lingering ones. */
static void advertiser_free(struct isis_rib *rib, struct isis_advertiser *advertiser)
{
	struct isis_fragment *fragment, *next;
	int family;

	list_for_each_entry_safe(fragment, next, &advertiser->lingering, of_advertiser)
		isis_fragment_free(rib, fragment);
	for (family = 0; family < ISIS_FAMILIES; family++) {
		if (advertiser->way[family].distance != ISIS_UNREACHABLE)
			isis_twin_changed(rib, advertiser, family);
		isis_hopset_put(advertiser->way[family].hops);
		isis_hopset_put(advertiser->protected[family]);
	}
	isis_advertiser_forget_reports(rib, advertiser);
	isis_node_del(rib->topo, &advertiser->node);
	kfree(advertiser);
}

void isis_advertisers_free(struct isis_rib *rib, enum isis_level level)
{
	struct isis_advertiser *advertiser;
	struct isis_fragment *fragment;

	while ((advertiser = isis_advertiser_of(isis_node_seek(rib->topo, level, 0)))) {
		while ((fragment = advertiser->fragments)) {
			advertiser->fragments = fragment->next;
			isis_fragment_free(rib, fragment);
		}
		advertiser_free(rib, advertiser);
		cond_resched();
	}
}

static struct isis_fragment **fragment_slot(struct isis_advertiser *advertiser, u8 number)
{
	struct isis_fragment **slot = &advertiser->fragments;

	while (*slot && (*slot)->number < number)
		slot = &(*slot)->next;
	return slot;
}

static struct isis_fragment *fragment_find(struct isis_advertiser *advertiser, u8 number)
{
	struct isis_fragment *fragment = *fragment_slot(advertiser, number);

	return fragment && fragment->number == number ? fragment : NULL;
}

/* Either of @old and @new may be NULL. The advertiser is freed with its last fragment. */
static void replace_fragment(struct isis_rib *rib, struct isis_advertiser *advertiser,
			     struct isis_lsp *lsp, struct isis_fragment *old,
			     struct isis_fragment *new)
{
	struct isis_fragment **slot = fragment_slot(advertiser, isis_id_fragment(lsp->id));

	if (old)
		*slot = old->next;
	if (new) {
		new->next = *slot;
		*slot = new;
	}
	if (old)
		isis_fragment_retire(rib, old, new);

	isis_node_note_lsp(rib->topo, &advertiser->node, lsp, new);
	if (advertiser->fragments)
		return;
	/* In the middle of a run, a tree may have reached it already. */
	if (isis_topo_reaches(rib->topo, lsp->db->level, lsp->id) || rib->topo->computed)
		isis_spf_schedule(rib->topo, lsp->db->level, ISIS_CAUSE_LSP, lsp->id);
	advertiser_free(rib, advertiser);
}

/* Or purged. */
void isis_rib_lsp_removed(struct isis_rib *rib, struct isis_lsp *lsp)
{
	struct isis_advertiser *advertiser = advertiser_find(rib, lsp);
	struct isis_fragment *old;

	isis_rib_note(rib, ISIS_CAUSE_LSP, BIT(lsp->db->level), lsp->id);
	old = advertiser ? fragment_find(advertiser, isis_id_fragment(lsp->id)) : NULL;
	if (old)
		replace_fragment(rib, advertiser, lsp, old, NULL);
}

/* False without memory. */
bool isis_rib_read_lsp(struct isis_rib *rib, struct isis_lsp *lsp)
{
	struct isis_advertiser *advertiser;
	struct isis_fragment *old, *new;

	if (lsp->purged) {
		isis_rib_lsp_removed(rib, lsp);
		return true;
	}
	if (isis_id_system(lsp->id) != rib->core->config->system_id)
		isis_rib_note(rib, ISIS_CAUSE_LSP, BIT(lsp->db->level), lsp->id);
	advertiser = advertiser_find(rib, lsp) ?: advertiser_new(rib, lsp);
	if (!advertiser)
		return false;

	old = fragment_find(advertiser, isis_id_fragment(lsp->id));
	new = isis_fragment_read(rib, advertiser, lsp, old);
	if (!new) {
		if (!advertiser->fragments)
			advertiser_free(rib, advertiser);
		return false;
	}
	if (new->cut_short) {
		isis_over_limit(rib->core,
				isis_memory_is_short() ? ISIS_MEMORY_LIMIT : "max-routes");
		isis_timer_reduce_ms(&rib->core->loop, &rib->limit_timer, LIMIT_RETRY_MS);
	}
	replace_fragment(rib, advertiser, lsp, old, new);
	return true;
}

static void reread_cut_short(struct isis_rib *rib, const struct isis_node *node)
{
	const struct isis_fragment *fragment;
	struct isis_lsp *lsp;

	for (fragment = isis_advertiser_of(node)->fragments; fragment; fragment = fragment->next) {
		if (!fragment->cut_short)
			continue;
		lsp = isis_lsdb_find(rib->lsdb[node->level], node->id | fragment->number);
		if (lsp)
			isis_lsp_mark_changed(lsp);
	}
}

/* Prefixes that were left out are tried again until all fit. */
void isis_rib_reread_cut_short(struct isis_timer *timer)
{
	struct isis_rib *rib = container_of(timer, struct isis_rib, limit_timer);

	isis_for_each_level()
		isis_for_each_node(rib->topo, level)
			reread_cut_short(rib, node);
}
