// SPDX-License-Identifier: GPL-2.0
/* Raised metrics: a drain of ours, and the Reverse Metric TLV of a neighbour's (RFC 8500). */
#include "circuit/internal.h"
#include "wire/reach.h"

static const struct isis_reverse_metric last_resort = {
	.metric = ISIS_LAST_RESORT_METRIC,
	.te_metric = ISIS_LAST_RESORT_METRIC,
};

static const struct isis_reverse_metric no_offset;

static bool is_drained(const struct isis_circuit *circuit)
{
	return circuit->config.drain || circuit->circuits->config->drain;
}

/* RFC 8500 3.1 */
u32 isis_metric_raise(u32 metric, u32 offset, u8 flags, bool narrow)
{
	u32 limit = flags & ISIS_REVERSE_U ? ISIS_LINK_METRIC_MAX : ISIS_LAST_RESORT_METRIC;

	return max(metric, min(metric + offset, narrow ? ISIS_NARROW_METRIC_MAX : limit));
}

static bool is_narrow(const struct isis_circuit *circuit, enum isis_topology topology)
{
	return circuit->core->config->metric_style != ISIS_METRIC_WIDE &&
	       topology == ISIS_TOPOLOGY_STANDARD;
}

void isis_drain_put_tlv(const struct isis_circuit *circuit, struct isis_writer *w)
{
	struct isis_reverse_metric offset = last_resort;

	if (circuit->core->config->metric_style == ISIS_METRIC_NARROW)
		offset = (struct isis_reverse_metric){ .metric = ISIS_NARROW_METRIC_MAX };
	if (is_drained(circuit))
		isis_put_reverse_metric(w, &offset);
}

/* What our LSPs add to the link's metrics. On a LAN the neighbours' requests are for the DIS. */
const struct isis_reverse_metric *isis_circuit_offset(const struct isis_circuit *circuit)
{
	const struct isis_adj *adj = circuit->lan ? NULL : isis_p2p_adj(circuit);

	if (is_drained(circuit))
		return &last_resort;
	return adj && circuit->config.reverse_metric ? &adj->reverse : &no_offset;
}

/* @offset is isis_circuit_offset() for our LSPs, and @circuit->routed_offset for our SPF. */
u32 isis_link_metric(const struct isis_circuit *circuit, const struct isis_reverse_metric *offset,
		     enum isis_level level, enum isis_topology topology)
{
	return isis_metric_raise(isis_circuit_metric_in(&circuit->config, level, topology),
				 offset->metric, offset->flags, is_narrow(circuit, topology));
}

static u32 member_metric(const struct isis_circuit *circuit,
			 const struct isis_reverse_metric *asked)
{
	return isis_metric_raise(0, asked->metric, asked->flags,
				 is_narrow(circuit, ISIS_TOPOLOGY_STANDARD));
}

/* RFC 8500 3.3: of the members that ask for the whole LAN, the highest address counts. */
u32 isis_lan_common_metric(const struct isis_circuit *circuit, enum isis_level level)
{
	const struct isis_adj *adj;

	list_for_each_entry_reverse(adj, &circuit->adjacencies, list)
		if (circuit->config.reverse_metric && isis_adj_is_up(adj, level) &&
		    adj->reverse.flags & ISIS_REVERSE_W)
			return member_metric(circuit, &adj->reverse);
	return 0;
}

/* From our pseudonode to one member; to ourselves if @adj is NULL. */
u32 isis_lan_member_metric(const struct isis_circuit *circuit, const struct isis_adj *adj,
			   u32 common)
{
	if (!adj)
		return max(common, member_metric(circuit, isis_circuit_offset(circuit)));
	if (!circuit->config.reverse_metric || adj->reverse.flags & ISIS_REVERSE_W)
		return common;
	return max(common, member_metric(circuit, &adj->reverse));
}

static bool was_up_before(const struct isis_adj *adj)
{
	return adj->state == ISIS_ADJ_UP && ktime_before(adj->since, adj->circuit->core->loop.now);
}

static bool carries_traffic(const struct isis_circuit *circuit)
{
	const struct isis_adj *adj;

	list_for_each_entry(adj, &circuit->adjacencies, list)
		if (was_up_before(adj))
			return true;
	return false;
}

/* Whether our SPF is to ignore a metric that has @risen. The wait ends at @until. */
static bool must_wait(struct isis_circuit *circuit, bool risen, ktime_t *until)
{
	struct isis_circuits *circuits = circuit->circuits;
	struct isis_loop *loop = &circuit->core->loop;

	if (risen && !*until)
		*until = ktime_add_ms(loop->now, circuits->config->drain_delay);
	if (!risen || !ktime_before(loop->now, *until)) {
		*until = 0;
		return false;
	}
	isis_timer_reduce(loop, &circuits->drain_timer, *until);
	circuit->drain_waits = true;
	return true;
}

/*
 * We leave a drained link last, and return to it first. A neighbour that had yet to hear of
 * the change would send our packets back to us. The same holds for a drained member of a LAN.
 */
void isis_drain_review(struct isis_circuit *circuit)
{
	const struct isis_reverse_metric *offset = isis_circuit_offset(circuit);
	bool risen = offset->metric > circuit->routed_offset.metric && carries_traffic(circuit);
	struct isis_adj *adj;

	circuit->drain_waits = false;
	if (!must_wait(circuit, risen, &circuit->drain_at))
		circuit->routed_offset = *offset;
	list_for_each_entry(adj, &circuit->adjacencies, list) {
		risen = circuit->lan && adj->reverse.metric > adj->routed_reverse;
		if (!must_wait(circuit, risen && was_up_before(adj), &adj->drain_at))
			adj->routed_reverse = adj->reverse.metric;
	}
}

void isis_drains_due(struct isis_timer *timer)
{
	struct isis_circuits *circuits = container_of(timer, struct isis_circuits, drain_timer);
	struct isis_circuit *circuit;

	list_for_each_entry(circuit, &circuits->list, list) {
		if (!circuit->drain_waits)
			continue;
		isis_drain_review(circuit);
		isis_adjs_report(circuit);
	}
}
