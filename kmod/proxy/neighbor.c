// SPDX-License-Identifier: GPL-2.0
/* Which of the nodes that the members list are outside. Each is judged once, not for each link. */
#include "core/memory.h"
#include "proxy/internal.h"

#define UNDECIDED_MS 1000

static struct isis_neighbor *neighbor_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct isis_neighbor, node);
}

static int id_cmp(const void *key, const struct rb_node *node)
{
	const u64 *id = key;

	return (*id > neighbor_of(node)->id) - (*id < neighbor_of(node)->id);
}

static bool neighbor_less(struct rb_node *a, const struct rb_node *b)
{
	return neighbor_of(a)->id < neighbor_of(b)->id;
}

/*
 * A neighbour that has left the area is neither, so its LSP must show it to be
 * outside. It need not list us yet: it may be another proxy that waits likewise.
 */
static bool is_outside(struct isis_proxy *proxy, u64 id)
{
	const struct isis_lsp *zero = isis_lsdb_find(proxy->lsdb[ISIS_L2], id);
	enum isis_filter filter;

	if (!zero || zero->purged || id == proxy->set.id || isis_proxy_is_inside(proxy, id))
		return false;
	if (isis_lsdb_lists(zero->db, id, proxy->set.id, 0))
		return true;
	if (isis_id_pseudonode(id))
		return false;
	filter = isis_proxy_filter(proxy, zero);
	if (filter == ISIS_FILTER_UNDECIDED)
		isis_timer_reduce_ms(&proxy->core->loop, &proxy->describe_timer, UNDECIDED_MS);
	return filter == ISIS_FILTER_PASS;
}

struct isis_neighbor *isis_neighbor_find(const struct isis_proxy *proxy, u64 id)
{
	return neighbor_of(rb_find(&id, &proxy->neighbors, id_cmp));
}

/* NULL without memory. */
struct isis_neighbor *isis_neighbor_get(struct isis_proxy *proxy, u64 id)
{
	struct isis_neighbor *neighbor = isis_neighbor_find(proxy, id);

	if (neighbor)
		return neighbor;
	neighbor = kmalloc(sizeof(*neighbor), ISIS_GFP);
	if (!neighbor)
		return NULL;
	neighbor->id = id;
	neighbor->wide_from = ISIS_ID_LAST;
	neighbor->outside = is_outside(proxy, id);
	INIT_LIST_HEAD(&neighbor->doubted);
	rb_add(&neighbor->node, &proxy->neighbors, neighbor_less);
	return neighbor;
}

/* An LSP of the node @id is changing. */
void isis_neighbor_doubt(struct isis_proxy *proxy, u64 id)
{
	struct isis_neighbor *neighbor = isis_neighbor_find(proxy, id);

	if (neighbor && list_empty(&neighbor->doubted))
		list_add_tail(&neighbor->doubted, &proxy->doubted);
}

/* The description is stale if one has changed sides. False if some are left for the next step. */
bool isis_neighbors_recheck(struct isis_proxy *proxy)
{
	struct isis_neighbor *neighbor, *next;

	list_for_each_entry_safe(neighbor, next, &proxy->doubted, doubted) {
		if (proxy->description_stale)
			break;
		list_del_init(&neighbor->doubted);
		proxy->description_stale = is_outside(proxy, neighbor->id) != neighbor->outside;
		if (!list_empty(&proxy->doubted) && isis_step_over(&proxy->core->loop))
			return false;
	}
	return true;
}

void isis_neighbors_clear(struct isis_proxy *proxy)
{
	struct isis_neighbor *neighbor, *next;

	rbtree_postorder_for_each_entry_safe(neighbor, next, &proxy->neighbors, node)
		kfree(neighbor);
	proxy->neighbors = RB_ROOT;
	INIT_LIST_HEAD(&proxy->doubted);
}
