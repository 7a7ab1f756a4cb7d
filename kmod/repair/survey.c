// SPDX-License-Identifier: GPL-2.0
/* The trees that backups are chosen by. Each task runs at most two SPFs, and keeps their costs. */
#include <linux/sizes.h>

#include "core/memory.h"
#include "repair/internal.h"

#define SIZE_MAX_OF_SURVEYS SZ_64M

enum self_task {
	TASK_FROM_SELF,
	TASK_TO_SELF,
	SELF_TASKS
};

enum hop_task {
	TASK_FROM_NEIGHBOR,
	TASK_TO_LAN,
	TASK_TO_NEIGHBOR,
	TASK_FIRST_DETOUR,
	HOP_TASKS = TASK_FIRST_DETOUR + ISIS_PROTECTS * ISIS_RISKS
};

struct block {
	struct list_head list;
	s64 data[];
};

void isis_survey_reset(struct isis_repair *repair)
{
	struct block *block, *next;

	list_for_each_entry_safe(block, next, &repair->blocks, list)
		kvfree(block);
	INIT_LIST_HEAD(&repair->blocks);
	repair->size = 0;
	repair->path = NULL;
	memset(repair->surveys, 0, sizeof(repair->surveys));
	repair->cursor = (struct isis_survey_cursor){};
}

/* Zeroed, and kept until the next reset. The error is -ENOMEM, or -E2BIG at the limit. */
static void *survey_alloc(struct isis_repair *repair, size_t count, size_t each)
{
	size_t size = size_add(sizeof(struct block), array_size(count, each));
	struct block *block;

	if (size > SIZE_MAX_OF_SURVEYS - repair->size || isis_memory_is_short())
		return ERR_PTR(-E2BIG);
	block = kvzalloc(size, ISIS_GFP);
	if (!block)
		return ERR_PTR(-ENOMEM);
	list_add(&block->list, &repair->blocks);
	repair->size += size;
	return block->data;
}

/*
 * Writes the costs of the vertices that the scratch tree has reached. One that is too far
 * gets no backup. Towards a root it seems nearer than it is, which can only lose a backup.
 */
static void read_costs(const struct isis_repair *repair, const struct isis_query *query,
		       u32 vertices, s64 *costs, s64 offset)
{
	const struct isis_path *path = repair->scratch.paths;
	u32 distance, inside, i;

	for (i = 0; i < vertices; i++, path++) {
		distance = min(path->distance, ISIS_COST_DISTANCE_MAX - 1);
		inside = min(path->inside_distance, ISIS_COST_INSIDE_MAX - 1);
		if (query->direction == ISIS_TO_ROOT ? path->distance != ISIS_UNREACHABLE :
		    distance == path->distance && inside == path->inside_distance)
			costs[i] = distance * ISIS_COST_UNIT + inside + offset;
	}
}

static s64 *run(struct isis_repair *repair, const struct isis_survey *survey,
		const struct isis_query *query, const struct isis_first_hop *hops)
{
	int err = isis_spt_run(repair->topo, survey->spt, query, hops, &repair->scratch);
	s64 *costs = err < 0 ? ERR_PTR(err) : survey_alloc(repair, survey->vertices, sizeof(s64));

	if (IS_ERR(costs))
		return costs;
	memset64((u64 *)costs, ISIS_COST_NONE, survey->vertices);
	read_costs(repair, query, survey->vertices, costs, 0);
	return costs;
}

static int run_at(struct isis_repair *repair, const struct isis_survey *survey, u32 root,
		  enum isis_direction direction, const s64 **result)
{
	const struct isis_query query = { .root = root, .direction = direction, .one_hop = true };
	s64 *costs = run(repair, survey, &query, NULL);

	if (!IS_ERR(costs))
		*result = costs;
	return PTR_ERR_OR_ZERO(costs);
}

/*
 * To a router outside our proxied area, every way in leads to us. It sees no cost inside,
 * so with half a unit less a tie counts as the shorter way.
 */
static int add_ways_in(struct isis_repair *repair, const struct isis_survey *survey, s64 *to_self)
{
	const struct isis_graph *graph = isis_spt_graph(repair->topo, survey->spt);
	struct isis_seed *seeds = kvmalloc_array(survey->vertices, sizeof(*seeds), ISIS_GFP);
	struct isis_query query = {
		.root = ISIS_NO_VERTEX, .direction = ISIS_TO_ROOT, .seeds = seeds, .hop_count = 1,
	};
	const struct isis_edge *edge;
	int err;
	u32 i;

	if (!seeds)
		return -ENOMEM;
	for (i = 0; i < survey->vertices; i++) {
		edge = isis_graph_edge(graph, i, repair->topo->proxy_id);
		if (edge)
			seeds[query.seed_count++] =
				(struct isis_seed){ i, edge->metric[ISIS_EDGE_IGP] };
	}
	err = isis_spt_run(repair->topo, survey->spt, &query, NULL, &repair->scratch);
	kvfree(seeds);
	if (err < 0)
		return err;
	read_costs(repair, &query, survey->vertices, to_self, -ISIS_COST_UNIT / 2);
	return 0;
}

static int run_to_self(struct isis_repair *repair, struct isis_survey *survey)
{
	const struct isis_query query = {
		.root = survey->self, .direction = ISIS_TO_ROOT, .one_hop = true,
	};
	s64 *costs = run(repair, survey, &query, NULL);

	if (IS_ERR(costs))
		return PTR_ERR(costs);
	survey->to_self = costs;
	if (survey->spt->level == ISIS_L2 && repair->topo->proxy_id)
		return add_ways_in(repair, survey, costs);
	return 0;
}

static u32 vertex_of(const struct isis_repair *repair, const struct isis_survey *survey, u64 id)
{
	const struct isis_node *node = isis_node_find(repair->topo, survey->spt->level, id);

	return node && node->vertex < survey->vertices ? node->vertex : ISIS_NO_VERTEX;
}

static bool is_seen(const struct isis_survey *survey, u32 vertex)
{
	return isis_cost_at(survey, survey->from_self, vertex) != ISIS_COST_NONE;
}

/* Parallel links follow each other, and share what depends on the neighbour alone. */
static const struct isis_escape *twin_of(const struct isis_survey *survey, u32 index)
{
	const struct isis_escape *escape = &survey->escapes[index];

	return index && escape[-1].known && escape[-1].neighbor == escape->neighbor ? escape - 1 :
										      NULL;
}

static int run_from_neighbor(struct isis_repair *repair, struct isis_survey *survey, u32 index)
{
	const struct isis_first_hop *hop = &survey->spt->first_hops[index];
	struct isis_escape *escape = &survey->escapes[index];

	escape->neighbor = vertex_of(repair, survey, hop->system_id);
	escape->lan = hop->lan_id ? vertex_of(repair, survey, hop->lan_id) : ISIS_NO_VERTEX;
	escape->known = hop->topologies & BIT(survey->spt->topology) && !hop->former_lan_id &&
			is_seen(survey, escape->neighbor) &&
			(!hop->lan_id || is_seen(survey, escape->lan));
	if (!escape->known)
		return 0;
	if (!twin_of(survey, index))
		return run_at(repair, survey, escape->neighbor, ISIS_FROM_ROOT,
			      &escape->from_neighbor);
	escape->from_neighbor = twin_of(survey, index)->from_neighbor;
	return 0;
}

static int run_to_lan(struct isis_repair *repair, struct isis_survey *survey, u32 index)
{
	struct isis_escape *escape = &survey->escapes[index];
	u32 i;

	if (escape->lan == ISIS_NO_VERTEX)
		return 0;
	for (i = 0; i < index && !escape->to_lan; i++)
		if (survey->escapes[i].lan == escape->lan)
			escape->to_lan = survey->escapes[i].to_lan;
	return escape->to_lan ? 0 :
	       run_at(repair, survey, escape->lan, ISIS_TO_ROOT, &escape->to_lan);
}

/* No tree leads back across the boundary of a proxied area, so there only links are protected. */
static int run_to_neighbor(struct isis_repair *repair, struct isis_survey *survey, u32 index)
{
	const struct isis_escape *twin = twin_of(survey, index);
	struct isis_escape *escape = &survey->escapes[index];

	if (repair->config->protect != ISIS_PROTECT_NODE ||
	    survey->spt->first_hops[index].own_id != repair->core->config->system_id)
		return 0;
	escape->to_neighbor = twin ? twin->to_neighbor : NULL;
	return escape->to_neighbor ? 0 :
	       run_at(repair, survey, escape->neighbor, ISIS_TO_ROOT, &escape->to_neighbor);
}

static bool has_shared_risk(struct isis_failure failure)
{
	u32 i;

	for (i = 0; i < failure.survey->spt->first_hop_count; i++) {
		failure.risk = ISIS_RISK_TAKEN;
		if (isis_failure_rules_out(&failure, i))
			continue;
		failure.risk = ISIS_RISK_AVOIDED;
		if (isis_failure_rules_out(&failure, i))
			return true;
	}
	return false;
}

static int run_without(struct isis_repair *repair, const struct isis_failure *failure,
		       struct isis_first_hop *hops, unsigned long *excluded,
		       struct isis_detour *detour)
{
	const struct isis_survey *survey = failure->survey;
	const struct isis_escape *escape = &survey->escapes[failure->hop];
	struct isis_query query = {
		.root = survey->self,
		.excluded = excluded,
		.hop_count = survey->spt->first_hop_count,
		.parents = survey_alloc(repair, survey->vertices, sizeof(u32)),
	};
	s64 *costs;
	u32 i;

	if (IS_ERR(query.parents))
		return PTR_ERR(query.parents);
	for (i = 0; i < query.hop_count; i++) {
		hops[i] = survey->spt->first_hops[i];
		if (isis_failure_rules_out(failure, i))
			hops[i].topologies = 0;
	}
	/* RFC 5286 3.3: it may be the whole LAN that fails. */
	if (escape->lan != ISIS_NO_VERTEX)
		__set_bit(escape->lan, excluded);
	if (failure->protect == ISIS_PROTECT_NODE)
		__set_bit(escape->neighbor, excluded);
	costs = run(repair, survey, &query, hops);
	if (!IS_ERR(costs))
		*detour = (struct isis_detour){ costs, query.parents };
	return PTR_ERR_OR_ZERO(costs);
}

static int run_detour(struct isis_repair *repair, struct isis_survey *survey, u32 index, u32 which)
{
	const struct isis_failure failure = {
		repair, survey, index, which / ISIS_RISKS, which % ISIS_RISKS,
	};
	struct isis_escape *escape = &survey->escapes[index];
	struct isis_detour *detours = escape->detours[failure.protect];
	struct isis_first_hop *hops;
	unsigned long *excluded;
	int err = -ENOMEM;

	if (repair->config->fast_reroute != ISIS_FRR_TI_LFA ||
	    (failure.protect == ISIS_PROTECT_NODE && !escape->to_neighbor))
		return 0;
	if (failure.risk == ISIS_RISK_TAKEN && !has_shared_risk(failure)) {
		detours[ISIS_RISK_TAKEN] = detours[ISIS_RISK_AVOIDED];
		return 0;
	}
	hops = kvmalloc_array(survey->spt->first_hop_count, sizeof(*hops), ISIS_GFP);
	excluded = kvcalloc(BITS_TO_LONGS(survey->vertices), sizeof(*excluded), ISIS_GFP);
	if (hops && excluded)
		err = run_without(repair, &failure, hops, excluded, &detours[failure.risk]);
	kvfree(excluded);
	kvfree(hops);
	return err;
}

static int run_hop_task(struct isis_repair *repair, struct isis_survey *survey, u32 index, u32 task)
{
	if (task == TASK_FROM_NEIGHBOR)
		return run_from_neighbor(repair, survey, index);
	if (!survey->escapes[index].known)
		return 0;
	if (task == TASK_TO_LAN)
		return run_to_lan(repair, survey, index);
	if (task == TASK_TO_NEIGHBOR)
		return run_to_neighbor(repair, survey, index);
	return run_detour(repair, survey, index, task - TASK_FIRST_DETOUR);
}

/* Leaves the survey without escapes if there is nothing to survey. */
static int survey_begin(struct isis_repair *repair, struct isis_survey *survey,
			const struct isis_spt *spt)
{
	void *escapes, *path;
	int err;

	survey->spt = spt;
	if (spt->topology >= isis_topo_count(repair->topo) || !spt->first_hop_count)
		return 0;
	survey->vertices = isis_spt_graph(repair->topo, spt)->capacity;
	survey->self = vertex_of(repair, survey, repair->core->config->system_id);
	if (survey->self == ISIS_NO_VERTEX)
		return 0;
	path = repair->path ?: survey_alloc(repair, ISIS_PATH_LEN_MAX, sizeof(*repair->path));
	if (IS_ERR(path))
		return PTR_ERR(path);
	repair->path = path;
	err = run_at(repair, survey, survey->self, ISIS_FROM_ROOT, &survey->from_self);
	if (err)
		return err;
	escapes = survey_alloc(repair, spt->first_hop_count, sizeof(*survey->escapes));
	if (!IS_ERR(escapes))
		survey->escapes = escapes;
	return PTR_ERR_OR_ZERO(escapes);
}

static void advance(struct isis_survey_cursor *at, const struct isis_survey *survey)
{
	if (survey->escapes && ++at->task < (at->hop ? HOP_TASKS : SELF_TASKS))
		return;
	at->task = 0;
	if (survey->escapes && ++at->hop <= survey->spt->first_hop_count)
		return;
	at->hop = 0;
	at->tree++;
}

/* Does one task. Returns 1 if more are left, 0 if not, or -ENOMEM. */
int isis_survey_step(struct isis_repair *repair)
{
	struct isis_survey_cursor *at = &repair->cursor;
	struct isis_survey *survey = &repair->surveys[at->tree];
	int err;

	if (at->hop)
		err = run_hop_task(repair, survey, at->hop - 1, at->task);
	else if (at->task == TASK_TO_SELF)
		err = run_to_self(repair, survey);
	else
		err = survey_begin(repair, survey, &repair->topo->trees[at->tree]);
	if (err == -E2BIG) {
		survey->escapes = NULL;
		survey->over_limit = true;
	} else if (err) {
		return err;
	}
	advance(at, survey);
	return at->tree < ISIS_TREES;
}
