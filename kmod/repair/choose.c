// SPDX-License-Identifier: GPL-2.0
/* The backup for one destination, which may have several advertisers (RFC 5286 6.1). */
#include "repair/internal.h"

/* Whether a backup must not leave by the first hop @index. */
bool isis_failure_rules_out(const struct isis_failure *failure, u32 index)
{
	const struct isis_first_hop *hops = failure->survey->spt->first_hops;
	const struct isis_first_hop *failed = &hops[failure->hop], *hop = &hops[index];
	const struct isis_repair *repair = failure->repair;

	return hop->ifindex == failed->ifindex || (hop->lan_id && hop->lan_id == failed->lan_id) ||
	       (failure->protect == ISIS_PROTECT_NODE && hop->system_id == failed->system_id) ||
	       (failure->risk == ISIS_RISK_AVOIDED &&
		repair->ops->share_risk(repair->core, hop->ifindex, failed->ifindex));
}

/* From @through onwards costs at least what we pay beyond it, or we would go that way. */
static bool avoids(const struct isis_survey *survey, u32 from, const s64 *to_it, u32 through,
		   s64 excess)
{
	s64 cost = isis_cost_at(survey, to_it, from);

	return cost == ISIS_COST_NONE || excess < cost - survey->from_self[through];
}

/*
 * Whether all shortest paths from the vertex @from to a destination avoid the failure, and
 * us. Some path there has @cost, and ours has @from_self. These are the inequalities 1, 3
 * and 4 of RFC 5286; for a router further on they tell whether it is in P or Q space.
 */
bool isis_path_is_safe(const struct isis_failure *failure, u32 from, s64 cost, s64 from_self)
{
	const struct isis_survey *survey = failure->survey;
	const struct isis_escape *escape = &survey->escapes[failure->hop];
	s64 excess;

	if (cost == ISIS_COST_NONE || from_self == ISIS_COST_NONE)
		return false;
	excess = cost - from_self;
	return avoids(survey, from, survey->to_self, survey->self, excess) &&
	       avoids(survey, from, escape->to_lan, escape->lan, excess) &&
	       (failure->protect != ISIS_PROTECT_NODE ||
		avoids(survey, from, escape->to_neighbor, escape->neighbor, excess));
}

/* By way of one advertiser. Only differences matter, so the best one's metric is taken off. */
static s64 cost_via(const struct isis_survey *survey, const s64 *costs,
		    const struct isis_backup_query *query, const struct isis_target *target)
{
	s64 cost = isis_cost_at(survey, costs, target->vertex);
	s64 metric = (s64)target->metric - query->targets->metric;

	if (cost == ISIS_COST_NONE || abs(metric) >= ISIS_COST_DISTANCE_MAX)
		return ISIS_COST_NONE;
	return cost + metric * ISIS_COST_UNIT;
}

/* By the nearest advertiser; if @only is a vertex, by that one alone. */
static s64 least_cost(const struct isis_survey *survey, const s64 *costs,
		      const struct isis_backup_query *query, u32 only, u32 *vertex)
{
	const struct isis_target *target;
	s64 least = ISIS_COST_NONE, cost;

	for (target = query->targets; target < query->targets + query->target_count; target++) {
		cost = cost_via(survey, costs, query, target);
		if (cost < least && (only == ISIS_NO_VERTEX || only == target->vertex)) {
			least = cost;
			*vertex = target->vertex;
		}
	}
	return least;
}

/* A first hop may have borrowed the gateway of a parallel link, which may be the failed one. */
static bool can_carry(const struct isis_failure *failure, const struct isis_backup_query *query,
		      u32 index)
{
	const struct isis_first_hop *hop = &query->spt->first_hops[index];

	return failure->survey->escapes[index].known && hop->gateways & BIT(query->family) &&
	       hop->gateway[query->family].ifindex != query->primaries->ifindex;
}

/* RFC 5286 3.5: an overloaded neighbour is good only for its own prefixes. */
static s64 cost_from_neighbor(const struct isis_failure *failure,
			      const struct isis_backup_query *query, u32 index)
{
	const struct isis_escape *escape = &failure->survey->escapes[index];
	const struct isis_graph *graph = isis_spt_graph(failure->repair->topo, query->spt);
	u32 only = graph->vertices[escape->neighbor].overloaded ? escape->neighbor : ISIS_NO_VERTEX;
	u32 vertex;

	return least_cost(failure->survey, escape->from_neighbor, query, only, &vertex);
}

/* The cheapest loop-free alternate. */
static void find_lfa(const struct isis_failure *failure, const struct isis_backup_query *query,
		     s64 from_self, struct isis_backup *backup)
{
	const struct isis_spt *spt = query->spt;
	s64 least = ISIS_COST_NONE, cost, total;
	const struct isis_first_hop *hop;
	u32 i;

	for (i = 0; i < spt->first_hop_count; i++) {
		if (!can_carry(failure, query, i))
			continue;
		hop = &spt->first_hops[i];
		cost = cost_from_neighbor(failure, query, i);
		if (cost == ISIS_COST_NONE)
			continue;
		total = cost + hop->metric[spt->topology] * ISIS_COST_UNIT;
		if (total >= least || isis_failure_rules_out(failure, i))
			continue;
		if (isis_path_is_safe(failure, failure->survey->escapes[i].neighbor, cost,
				      from_self)) {
			least = total;
			backup->protection = ISIS_PROTECTION_LFA;
			backup->hop = hop->gateway[query->family];
			backup->last = hop->system_id;
		} else if (backup->protection == ISIS_PROTECTION_NO_PATH &&
			   !isis_failure_detour(failure)->cost) {
			backup->protection = ISIS_PROTECTION_NO_LFA;
		}
	}
}

static void find_ti_lfa(const struct isis_failure *failure, const struct isis_backup_query *query,
			s64 from_self, struct isis_backup *backup)
{
	u32 target;
	s64 cost = least_cost(failure->survey, isis_failure_detour(failure)->cost, query,
			      ISIS_NO_VERTEX, &target);

	if (cost == ISIS_COST_NONE)
		return;
	isis_segments_find(failure, query->family, target, cost - from_self, backup);
	if (backup->hop.ifindex == query->primaries->ifindex)
		*backup = (struct isis_backup){ .protection = ISIS_PROTECTION_NO_PATH };
}

/* The path after convergence if it can be had, and else any alternate. */
static bool find(const struct isis_failure *failure, const struct isis_backup_query *query,
		 s64 from_self, struct isis_backup *backup)
{
	*backup = (struct isis_backup){ .protection = ISIS_PROTECTION_NO_PATH };
	find_ti_lfa(failure, query, from_self, backup);
	if (!backup->hop.ifindex)
		find_lfa(failure, query, from_self, backup);
	backup->protects = failure->protect;
	backup->shares_srlg = failure->risk == ISIS_RISK_TAKEN;
	return backup->hop.ifindex;
}

/* RFC 5286 3.6: it avoids a shared risk where it can. */
static bool protect(struct isis_failure failure, enum isis_protect against,
		    const struct isis_backup_query *query, struct isis_backup *backup)
{
	u32 vertex;
	s64 from_self = least_cost(failure.survey, failure.survey->from_self, query, ISIS_NO_VERTEX,
				   &vertex);

	failure.protect = against;
	for (failure.risk = 0; from_self != ISIS_COST_NONE && failure.risk < ISIS_RISKS;
	     failure.risk++)
		if (find(&failure, query, from_self, backup))
			return true;
	return false;
}

/* ISIS_NO_HOP if none has the gateway as its own. */
static u32 hop_of(const struct isis_backup_query *query, const struct isis_nexthop *gateway)
{
	const struct isis_first_hop *hops = query->spt->first_hops;
	u32 i;

	for (i = 0; i < query->spt->first_hop_count; i++)
		if (hops[i].ifindex == gateway->ifindex &&
		    isis_same_gateway(&hops[i].gateway[query->family], gateway))
			return i;
	return ISIS_NO_HOP;
}

static bool has_one_link(const struct isis_backup_query *query)
{
	u32 i;

	for (i = 1; i < query->primary_count; i++)
		if (query->primaries[i].ifindex != query->primaries->ifindex)
			return false;
	return true;
}

static bool has_one_neighbor(const struct isis_backup_query *query, u32 first)
{
	const struct isis_first_hop *hops = query->spt->first_hops;
	u32 i, index;

	for (i = 1; i < query->primary_count; i++) {
		index = hop_of(query, &query->primaries[i]);
		if (index == ISIS_NO_HOP || hops[index].system_id != hops[first].system_id)
			return false;
	}
	return true;
}

/* In the state READY. Equal paths protect each other against whatever they do not share. */
void isis_backup_find(const struct isis_repair *repair, const struct isis_backup_query *query,
		      struct isis_backup *backup)
{
	const struct isis_survey *survey = isis_survey_of(repair, query->spt);
	struct isis_failure failure = { repair, survey, hop_of(query, query->primaries) };
	bool one_link = has_one_link(query);

	*backup = (struct isis_backup){ .protection = ISIS_PROTECTION_PENDING };
	if (survey->over_limit || query->primary_count > ISIS_BACKED_PATHS_MAX) {
		backup->protection = ISIS_PROTECTION_LIMIT;
	} else if (survey->escapes && failure.hop != ISIS_NO_HOP &&
		   survey->escapes[failure.hop].known) {
		if (survey->escapes[failure.hop].to_neighbor &&
		    has_one_neighbor(query, failure.hop) &&
		    protect(failure, ISIS_PROTECT_NODE, query, backup))
			return;
		if (one_link)
			protect(failure, ISIS_PROTECT_LINK, query, backup);
	}
	if (!one_link)
		*backup = (struct isis_backup){ .protection = ISIS_PROTECTION_ECMP };
}
