// SPDX-License-Identifier: GPL-2.0
/* The nodes that the LSPs describe, and their links. */
#include <linux/mm.h>

#include "core/memory.h"
#include "origin/origin.h"
#include "route/internal.h"
#include "router/notify.h"
#include "wire/reach.h"
#include "wire/scope.h"

static struct isis_node *node_seek(const struct isis_rib *rib, enum isis_level level, u64 id)
{
	struct rb_node *rb = rib->level[level].nodes.rb_node;
	struct isis_node *above = NULL;

	while (rb) {
		struct isis_node *node = rb_entry(rb, struct isis_node, rb);

		if (node->id == id)
			return node;
		if (node->id > id)
			above = node;
		rb = node->id > id ? rb->rb_left : rb->rb_right;
	}
	return above;
}

struct isis_node *isis_node_find(const struct isis_rib *rib, enum isis_level level, u64 id)
{
	struct isis_node *node = node_seek(rib, level, id);

	return node && node->id == id ? node : NULL;
}

/* The vertex of the node @id, if that lists @neighbor. */
u32 isis_vertex_listing(const struct isis_rib *rib, enum isis_level level,
			const struct isis_graph *graph, u64 id, u64 neighbor)
{
	const struct isis_node *node = isis_node_find(rib, level, id);

	if (!node || node->vertex >= graph->capacity ||
	    !isis_graph_edge(graph, node->vertex, neighbor))
		return ISIS_NO_VERTEX;
	return node->vertex;
}

static bool node_less(struct rb_node *a, const struct rb_node *b)
{
	return rb_entry(a, struct isis_node, rb)->id < rb_entry(b, struct isis_node, rb)->id;
}

static struct isis_node *node_new(struct isis_rib *rib, enum isis_level level, u64 id)
{
	struct isis_node *node = kzalloc(sizeof(*node), ISIS_GFP);

	if (!node ||
	    xa_alloc(&rib->level[level].vertices, &node->vertex, node, xa_limit_31b, ISIS_GFP)) {
		kfree(node);
		return NULL;
	}
	node->id = id;
	node->level = level;
	node->distance[ISIS_IPV4] = ISIS_UNREACHABLE;
	node->distance[ISIS_IPV6] = ISIS_UNREACHABLE;
	INIT_LIST_HEAD(&node->lingering);
	INIT_LIST_HEAD(&node->relink);
	INIT_LIST_HEAD(&node->scoped);
	rb_add(&node->rb, &rib->level[level].nodes, node_less);
	return node;
}

/* It has no fragments left. */
static void node_free(struct isis_rib *rib, struct isis_node *node)
{
	struct isis_rib_level *level = &rib->level[node->level];
	struct isis_fragment *fragment, *next;
	int i;

	list_for_each_entry_safe(fragment, next, &node->lingering, node_lingering)
		isis_fragment_free(rib, fragment);
	for (i = 0; i < ISIS_TOPOLOGIES; i++)
		if (node->vertex < level->graph[i].capacity)
			isis_graph_reset_vertex(&level->graph[i], node->vertex, 0);
	for (i = 0; i < ISIS_FAMILIES; i++) {
		if (node->distance[i] != ISIS_UNREACHABLE)
			isis_twin_changed(rib, node, i);
		isis_hopset_put(node->hops[i]);
	}
	list_del(&node->relink);
	list_del(&node->scoped);
	xa_erase(&level->vertices, node->vertex);
	rb_erase(&node->rb, &level->nodes);
	kfree(node);
}

void isis_nodes_free(struct isis_rib *rib, enum isis_level level)
{
	struct isis_fragment *fragment;
	struct isis_node *node;

	while ((node = isis_node_first(rib, level))) {
		while ((fragment = node->fragments)) {
			node->fragments = fragment->next;
			isis_fragment_free(rib, fragment);
		}
		node_free(rib, node);
		cond_resched();
	}
}

static struct isis_fragment **fragment_slot(struct isis_node *node, u8 number)
{
	struct isis_fragment **slot = &node->fragments;

	while (*slot && (*slot)->number < number)
		slot = &(*slot)->next;
	return slot;
}

static struct isis_fragment *fragment_find(struct isis_node *node, u8 number)
{
	struct isis_fragment *fragment = *fragment_slot(node, number);

	return fragment && fragment->number == number ? fragment : NULL;
}

static void node_update_scoped(struct isis_rib *rib, struct isis_node *node)
{
	const struct isis_fragment *fragment = node->fragments;

	while (fragment && !fragment->has_scoped)
		fragment = fragment->next;
	list_del_init(&node->scoped);
	if (fragment)
		list_add_tail(&node->scoped, &rib->level[node->level].scoped);
	isis_origin_refresh(rib->router->origin);
}

/* Either of @old and @new may be NULL. The node is freed with its last fragment. */
static void replace_fragment(struct isis_rib *rib, struct isis_node *node, u8 number,
			     struct isis_fragment *old, struct isis_fragment *new)
{
	bool links = !number || (old && old->has_links) || (new && new->has_links);
	bool scoped = (old && old->has_scoped) || (new && new->has_scoped);
	struct isis_fragment **slot = fragment_slot(node, number);

	if (old)
		*slot = old->next;
	if (new) {
		new->next = *slot;
		*slot = new;
	}
	if (old)
		isis_fragment_retire(rib, old, new);

	if (scoped)
		node_update_scoped(rib, node);
	if (!node->fragments) {
		if (isis_rib_reaches(rib, node->level, node->id))
			isis_rib_topology_changed(rib, node->level, ISIS_CAUSE_LSP,
						  node->id | number);
		node_free(rib, node);
	} else if (links && list_empty(&node->relink)) {
		list_add_tail(&node->relink, &rib->relink);
		isis_timer_soon(&rib->router->loop, &rib->step_timer);
	}
}

void isis_rib_lsp_removed(struct isis_rib *rib, enum isis_level level, u64 id)
{
	struct isis_node *node = isis_node_find(rib, level, isis_id_node(id));
	struct isis_fragment *old = node ? fragment_find(node, isis_id_fragment(id)) : NULL;

	isis_rib_note(rib, ISIS_CAUSE_LSP, BIT(level), id);
	if (old)
		replace_fragment(rib, node, old->number, old, NULL);
}

/* False without memory. */
bool isis_node_read_lsp(struct isis_rib *rib, const struct isis_lsp *lsp)
{
	struct isis_reach_iter iter = isis_reach_iter_of(isis_lsp_tlvs(lsp));
	bool own = isis_id_system(lsp->id) == rib->router->config.system_id;
	enum isis_level level = lsp->db->level;
	u8 number = isis_id_fragment(lsp->id);
	struct isis_fragment *old, *new;
	struct isis_link_reach link;
	struct isis_node *node;

	if (lsp->purged) {
		isis_rib_lsp_removed(rib, level, lsp->id);
		return true;
	}
	if (!own)
		isis_rib_note(rib, ISIS_CAUSE_LSP, BIT(level), lsp->id);
	node = isis_node_find(rib, level, isis_id_node(lsp->id)) ?:
	       node_new(rib, level, isis_id_node(lsp->id));
	if (!node)
		return false;

	old = fragment_find(node, number);
	new = isis_fragment_read(rib, node, lsp, old);
	if (!new) {
		if (!node->fragments)
			node_free(rib, node);
		return false;
	}
	if (new->cut_short)
		isis_rib_over_limit(rib);
	new->has_links = isis_link_next(&iter, &link);
	new->has_scoped = !own && isis_has_domain_scope(isis_lsp_tlvs(lsp));
	replace_fragment(rib, node, number, old, new);
	return true;
}

/* With NULL @edges it only counts. RFC 5120 6: a pseudonode's links are in every topology. */
static u32 read_edges(const struct isis_lsdb *db, const struct isis_node *node,
		      enum isis_topology topology, struct isis_edge *edges)
{
	u16 mt_id = isis_id_pseudonode(node->id) ? ISIS_MT_STANDARD : isis_topology_mt_id(topology);
	const struct isis_fragment *fragment;
	const struct isis_lsp *lsp;
	struct isis_reach_iter iter;
	struct isis_link_reach link;
	u32 count = 0;

	/* The database may be ahead of us. Only a fragment that has_links is sure to relink. */
	for (fragment = node->fragments; fragment; fragment = fragment->next) {
		lsp = fragment->has_links ? isis_lsdb_find(db, node->id | fragment->number) : NULL;
		if (!lsp)
			continue;
		iter = isis_reach_iter_of(isis_lsp_tlvs(lsp));
		while (isis_link_next(&iter, &link)) {
			if (iter.mt_id != mt_id || link.metric == ISIS_LINK_METRIC_MAX ||
			    link.neighbor == node->id)
				continue;
			if (edges)
				edges[count] = (struct isis_edge){ link.neighbor, link.metric };
			count++;
		}
	}
	return count;
}

/* What fragment 0 says of the node in one topology. */
struct role {
	const struct isis_lsp *zero;	/* NULL if it has no links there */
	bool overloaded;
};

/* Returns 1 if the vertex changed, 0 if not, or -ENOMEM. */
static int relink_vertex(struct isis_rib *rib, struct isis_node *node, enum isis_topology topology,
			 struct role role)
{
	struct isis_graph *graph = &rib->level[node->level].graph[topology];
	u32 count = role.zero ? read_edges(role.zero->db, node, topology, NULL) : 0, i;
	struct isis_edge *edges = NULL;
	const struct isis_node *far;
	struct isis_vertex *vertex;
	bool changed;

	rib->edges_read += count + 1;
	if (!isis_graph_reserve(graph, node->vertex))
		return -ENOMEM;
	if (count) {
		edges = kvmalloc_array(count, sizeof(*edges), ISIS_GFP);
		if (!edges)
			return -ENOMEM;
		count = isis_edges_normalize(edges,
					     read_edges(role.zero->db, node, topology, edges));
	}

	vertex = &graph->vertices[node->vertex];
	changed = vertex->overloaded != role.overloaded;
	vertex->id = node->id;
	vertex->overloaded = role.overloaded;
	if (isis_graph_has_edges(graph, node->vertex, edges, count)) {
		kvfree(edges);
		return changed;
	}
	for (i = 0; i < count; i++) {
		far = isis_node_find(rib, node->level, edges[i].id);
		edges[i].to = far && far->vertex < graph->capacity ? far->vertex : ISIS_NO_VERTEX;
	}
	isis_graph_set_edges(graph, node->vertex, edges, count);
	return 1;
}

static struct role role_in(const struct isis_lsp *zero, const struct isis_system *system,
			   enum isis_topology topology)
{
	/* RFC 3719 12: a pseudonode is never overloaded. */
	if (!zero || isis_id_pseudonode(zero->id))
		return (struct role){ zero };
	if (!(system->topologies & BIT(topology)))
		return (struct role){};
	return (struct role){ zero, topology == ISIS_TOPOLOGY_IPV6 ?
				    system->ipv6_bits & ISIS_MT_OVERLOAD :
				    zero->flags & ISIS_LSP_OVERLOAD };
}

/* Asks for an SPF only if what SPF looks at has changed. False without memory. */
bool isis_node_relink(struct isis_rib *rib, struct isis_node *node)
{
	const struct isis_config *config = &rib->router->config;
	const struct isis_lsp *zero = isis_lsdb_find(rib->router->lsdb[node->level], node->id);
	struct isis_system system = {};
	bool foreign, changed;
	int topology, ret = 0;

	/*
	 * ISO 10589 7.2.5: without fragment 0 the others do not count. One that we
	 * have not read may be purged before we do, and nothing would tell us.
	 */
	if (zero && (zero->purged || !fragment_find(node, 0) ||
		     isis_rib_ignores(rib->router, node->id)))
		zero = NULL;
	if (zero)
		isis_system_parse(isis_lsp_tlvs(zero), &system);
	foreign = system.areas.count && !isis_areas_overlap(&system.areas, &config->areas);
	changed = foreign != node->foreign;
	node->foreign = foreign;
	node->attached = (zero && zero->flags & ISIS_LSP_ATTACHED ? BIT(ISIS_TOPOLOGY_STANDARD) :
								    0) |
			 (system.ipv6_bits & ISIS_MT_ATTACHED ? BIT(ISIS_TOPOLOGY_IPV6) : 0);

	for (topology = 0; ret >= 0 && topology < isis_rib_topologies(rib); topology++) {
		ret = relink_vertex(rib, node, topology, role_in(zero, &system, topology));
		changed |= ret > 0;
	}
	if (changed)
		isis_rib_topology_changed(rib, node->level, ISIS_CAUSE_LSP, node->id);
	if (ret >= 0)
		list_del_init(&node->relink);
	return ret >= 0;
}

static bool node_reached(const struct isis_rib *rib, const struct isis_node *node)
{
	return node->reached || node->id == rib->router->config.system_id;
}

/* After an SPF. */
void isis_nodes_update_reached(struct isis_rib *rib, enum isis_level level)
{
	struct isis_node *node;
	int topology;
	bool reached;

	for (node = isis_node_first(rib, level); node; node = isis_node_next(node)) {
		reached = false;
		for (topology = 0; topology < isis_rib_topologies(rib); topology++)
			reached |= isis_node_distance(rib, node, topology) != ISIS_UNREACHABLE;
		if (reached == node->reached)
			continue;
		node->reached = reached;
		isis_notify_reachability(rib->router, level, node->id);
	}
}

/* Whether the last SPF reached, in any topology, the node that the LSP @id belongs to. */
bool isis_rib_reaches(const struct isis_rib *rib, enum isis_level level, u64 id)
{
	const struct isis_node *node = isis_node_find(rib, level, isis_id_node(id));

	return node && node_reached(rib, node);
}

/* The first reachable node whose ID is @id or above. */
bool isis_rib_seek_node(const struct isis_rib *rib, enum isis_level level,
			enum isis_topology topology, u64 id, struct isis_node_view *view)
{
	const struct isis_rib_level *rib_level = &rib->level[level];
	const struct isis_graph *graph = &rib_level->graph[topology];
	const struct isis_node *node;

	if (topology >= isis_rib_topologies(rib))
		return false;
	for (node = node_seek(rib, level, id); node; node = isis_node_next(node)) {
		if (node->id == rib->router->config.system_id) {
			*view = (struct isis_node_view){ .id = node->id };
			view->flags = ISIS_NODE_F_SELF;
			return true;
		}
		if (isis_node_distance(rib, node, topology) == ISIS_UNREACHABLE)
			continue;
		*view = (struct isis_node_view){
			.id = node->id,
			.distance = isis_node_distance(rib, node, topology),
			.inside_distance = graph->vertices[node->vertex].inside_distance,
			.flags = node->attached & BIT(topology) ? ISIS_NODE_F_ATTACHED : 0,
			.hops = isis_graph_hops(graph, node->vertex),
			.first_hops = rib_level->first_hops,
			.first_hop_count = rib_level->first_hop_count,
		};
		if (graph->vertices[node->vertex].overloaded)
			view->flags |= ISIS_NODE_F_OVERLOAD;
		return true;
	}
	return false;
}

/* The LSPs of reachable systems that have a TLV of domain scope, until @visit returns false. */
bool isis_rib_visit_scoped(const struct isis_rib *rib, enum isis_level level,
			   isis_lsp_visitor visit, void *data)
{
	const struct isis_fragment *fragment;
	const struct isis_node *node;
	const struct isis_lsp *lsp;

	list_for_each_entry(node, &rib->level[level].scoped, scoped) {
		if (!node_reached(rib, node))
			continue;
		for (fragment = node->fragments; fragment; fragment = fragment->next) {
			if (!fragment->has_scoped)
				continue;
			lsp = isis_lsdb_find(rib->router->lsdb[level], node->id | fragment->number);
			if (lsp && !visit(lsp, data))
				return false;
		}
	}
	return true;
}
