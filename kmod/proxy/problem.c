// SPDX-License-Identifier: GPL-2.0
/* What is wrong in the area, for the operator. Interfaces are known only where they are ours. */
#include "proxy/internal.h"

/* A refused neighbour says hello again within this time, unless it is gone. */
#define REFUSAL_SHOWN_MS 30000

struct reporter {
	const struct isis_proxy *proxy;
	isis_problem_visitor visit;
	void *data;
};

static void report(const struct reporter *r, bool is_so, enum isis_proxy_problem problem, u64 id,
		   const struct isis_circuit *circuit)
{
	if (is_so)
		r->visit(problem, id, circuit ? circuit->config.name : NULL, r->data);
}

static bool has_maximum_metric(const struct isis_circuit *circuit)
{
	return isis_circuit_metric(&circuit->config, ISIS_L1) == ISIS_LINK_METRIC_MAX ||
	       isis_circuit_metric(&circuit->config, ISIS_L2) == ISIS_LINK_METRIC_MAX;
}

static void report_circuit(const struct reporter *r, const struct isis_circuit *circuit)
{
	const struct isis_circuit_stats *stats = &circuit->stats;
	u64 own_id = circuit->core->config->system_id;

	if (circuit->state != ISIS_INTERFACE_UP)
		return;
	report(r, stats->last_drop == ISIS_DROP_NOT_A_BOUNDARY &&
	       circuit->levels == ISIS_LEVELS_1_2 &&
	       ktime_ms_delta(circuit->core->loop.now, stats->last_drop_at) < REFUSAL_SHOWN_MS,
	       ISIS_PROBLEM_NOT_A_BOUNDARY, own_id, circuit);
	report(r, circuit->drained, ISIS_PROBLEM_OVERLOADED_EDGE, own_id, circuit);
	report(r, circuit->levels == ISIS_LEVELS_1, ISIS_PROBLEM_LEVEL_1_ONLY, own_id, circuit);
	report(r, circuit->levels & ISIS_LEVELS_1 && has_maximum_metric(circuit),
	       ISIS_PROBLEM_MAXIMUM_METRIC, own_id, circuit);
}

static bool has_level_1_default(const struct isis_proxy *proxy, u64 id)
{
	const struct isis_lsp *lsp = isis_lsdb_first_fragment(proxy->lsdb[ISIS_L1], id);
	struct isis_prefix_reach reach;
	struct isis_reach_iter iter;

	for (; lsp; lsp = isis_lsp_next_fragment(lsp)) {
		iter = isis_reach_iter_of(isis_lsp_tlvs(lsp));
		while (isis_prefix_next(&iter, &reach))
			if (!reach.prefix.len && !(reach.flags & ISIS_PREFIX_F_DOWN))
				return true;
	}
	return false;
}

/* That is the leader's setting, so we go by what it has issued. */
static bool overload_is_copied(const struct isis_proxy *proxy)
{
	const struct isis_lsp *zero = isis_lsdb_find(proxy->lsdb[ISIS_L2], proxy->in_use.system_id);
	struct isis_system system;

	if (!zero || zero->purged || proxy->survey.blocked & BIT(ISIS_TOPOLOGY_IPV6))
		return false;
	isis_system_parse(isis_lsp_tlvs(zero), &system);
	return system.ipv6_bits & ISIS_MT_OVERLOAD;
}

static void report_member(const struct reporter *r, const struct isis_member *member, u8 families)
{
	const struct isis_proxy *proxy = r->proxy;
	struct isis_system system = isis_member_system(proxy, member->id);
	struct isis_area_proxy offer;
	bool ready = isis_proxy_offer_of(proxy, member->id, &offer);

	report(r, member->edge & member->overloaded, ISIS_PROBLEM_OVERLOADED_EDGE, member->id,
	       NULL);
	report(r, member->overloaded & ~member->edge & proxy->survey.blocked,
	       ISIS_PROBLEM_OVERLOADED, member->id, NULL);
	report(r, member->edge & ~member->overloaded & ~member->crossable,
	       ISIS_PROBLEM_NOT_CROSSABLE, member->id, NULL);
	report(r, ready && !member->joined, ISIS_PROBLEM_LEVEL_1_ONLY, member->id, NULL);
	report(r, system.ipv6_bits & ISIS_MT_OVERLOAD && overload_is_copied(proxy),
	       ISIS_PROBLEM_OVERLOAD_COPIED, member->id, NULL);
	report(r, system.families && system.families != families, ISIS_PROBLEM_ONE_FAMILY,
	       member->id, NULL);
	report(r, has_level_1_default(proxy, member->id), ISIS_PROBLEM_LEVEL_1_DEFAULT, member->id,
	       NULL);
}

static void report_members(const struct reporter *r)
{
	u8 families = 0;

	isis_for_each_member(r->proxy)
		families |= isis_member_system(r->proxy, member->id).families;
	isis_for_each_member(r->proxy) {
		report_member(r, member, families);
		cond_resched();
	}
}

/* The leader of a part that stands by offers no ID, though all are ready. */
static bool stands_by(const struct isis_proxy *proxy)
{
	return proxy->election.state == ISIS_ELECTION_STANDBY ||
	       (proxy->election.leader && !proxy->in_use.system_id && !proxy->tally.incomplete);
}

void isis_proxy_visit_problems(const struct isis_proxy *proxy, isis_problem_visitor visit,
			       void *data)
{
	const struct reporter r = { proxy, visit, data };
	const struct isis_sr *sr = proxy->sr;
	const struct isis_circuit *circuit;
	const struct isis_segment *segment;

	report(&r, proxy->election.state == ISIS_ELECTION_ISOLATED, ISIS_PROBLEM_ISOLATED,
	       proxy->core->config->system_id, NULL);
	report(&r, stands_by(proxy), ISIS_PROBLEM_STANDBY, proxy->election.leader, NULL);
	list_for_each_entry(circuit, &proxy->circuits->list, list)
		report_circuit(&r, circuit);
	report_members(&r);
	segment = sr->faulty ? isis_segment_seek(sr, 0, &(struct isis_prefix){}) : NULL;
	for (; segment; segment = isis_segment_next(segment))
		report(&r, segment->state == ISIS_SID_CONFLICT, ISIS_PROBLEM_SID_CONFLICT,
		       segment->system_id, NULL);
	isis_for_each_node(proxy->topo, ISIS_L1)
		report(&r, !isis_id_pseudonode(node->id) &&
		       !isis_member_find(&proxy->survey, node->id), ISIS_PROBLEM_CUT_OFF, node->id,
		       NULL);
}
