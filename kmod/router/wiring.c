// SPDX-License-Identifier: GPL-2.0
/* Making a router's parts, and passing the news and questions of each to those above it. */
#include "router/notify.h"
#include "te/interas.h"

const struct isis_notifiers *isis_notifiers __ro_after_init;

static struct isis_router *router_of(struct isis_core *core)
{
	return container_of(core, struct isis_router, core);
}

/* The election is armed first, so that our LSPs mostly need one description, not two. */
static void describe_anew(struct isis_core *core)
{
	isis_proxy_elect_soon(router_of(core)->proxy);
	isis_origin_refresh(router_of(core)->origin);
}

static bool take_frames(struct isis_loop *loop)
{
	return isis_circuits_poll(container_of(loop, struct isis_router, core.loop)->circuits);
}

static void overload_changed(struct isis_core *core)
{
	isis_policy_review_leaks(router_of(core)->policy);
	describe_anew(core);
}

static struct isis_fib_route *fib_find(struct isis_core *core, const struct isis_prefix *prefix)
{
	struct isis_route *route = isis_rib_find(router_of(core)->rib, prefix);

	return route ? &route->fib : NULL;
}

static struct isis_fib_route *fib_get(struct isis_core *core, const struct isis_prefix *prefix)
{
	struct isis_route *route = isis_route_get(router_of(core)->rib, prefix);

	return route ? &route->fib : NULL;
}

static void fib_released(struct isis_core *core, struct isis_fib_route *route)
{
	isis_rib_route_released(router_of(core)->rib, route);
}

static bool fib_kernel_route(struct isis_core *core, const struct isis_kernel_route *route)
{
	return isis_policy_kernel_route(router_of(core)->policy, route);
}

static void fib_kernel_default(struct isis_core *core, enum isis_family family, bool present)
{
	isis_policy_kernel_default(router_of(core)->policy, family, present);
}

static void fib_replay_begin(struct isis_core *core)
{
	isis_policy_replay_begin(router_of(core)->policy);
}

static bool fib_replay_end(struct isis_core *core)
{
	return isis_policy_replay_end(router_of(core)->policy);
}

static void fib_exporting(struct isis_core *core, bool on)
{
	isis_circuits_follow_every_link(router_of(core)->circuits, on);
}

static void fib_outcome(struct isis_core *core, struct isis_fib_route *route)
{
	isis_route_report(router_of(core)->rib, container_of(route, struct isis_route, fib));
}

static bool fib_gateway_up(struct isis_core *core, const struct isis_nexthop *gateway)
{
	return isis_gateway_is_up(router_of(core)->circuits, gateway) &&
	       !isis_delay_disowns(router_of(core)->repair, gateway);
}

static const struct isis_fib_ops fib_ops = {
	.find = fib_find,
	.get = fib_get,
	.released = fib_released,
	.kernel_route = fib_kernel_route,
	.kernel_default = fib_kernel_default,
	.replay_begin = fib_replay_begin,
	.replay_end = fib_replay_end,
	.exporting = fib_exporting,
	.outcome = fib_outcome,
	.gateway_up = fib_gateway_up,
};

static void wake_rib(struct isis_core *core)
{
	isis_rib_wake(router_of(core)->rib);
}

static void lsp_replacing(struct isis_core *core, struct isis_lsp *lsp, const struct isis_pdu *pdu,
			  bool changed)
{
	isis_history_lsp(&router_of(core)->history, lsp, pdu, changed);
	isis_proxy_lsp_replacing(router_of(core)->proxy, lsp, !pdu->lsp.entry.lifetime);
}

static void lsp_changing(struct isis_core *core, const struct isis_lsp *lsp,
			 const struct isis_pdu *pdu)
{
	struct isis_cursor tlvs = pdu ? pdu->tlvs : isis_cursor_of(NULL, 0);

	isis_repair_lsp_changing(router_of(core)->repair, lsp, tlvs);
	isis_sr_lsp_changing(router_of(core)->sr, lsp, tlvs);
	isis_proxy_lsp_changing(router_of(core)->proxy, lsp, pdu);
}

static void lsp_stored(struct isis_core *core, const struct isis_lsp *lsp)
{
	isis_notifiers->lsp(router_of(core), lsp, false);
}

static void lsp_removing(struct isis_core *core, const struct isis_lsp *lsp)
{
	isis_notifiers->lsp(router_of(core), lsp, true);
}

static void lsp_removed(struct isis_core *core, struct isis_lsp *lsp)
{
	isis_rib_lsp_removed(router_of(core)->rib, lsp);
}

static bool lsp_defend(struct isis_core *core, enum isis_level level,
		       const struct isis_lsp_entry *rival)
{
	return isis_origin_defend(router_of(core)->origin, level, rival);
}

static enum isis_filter lsp_filter(struct isis_core *core, const struct isis_lsp *lsp)
{
	return isis_proxy_filter(router_of(core)->proxy, lsp);
}

static bool lsp_blocks_id(struct isis_core *core, u64 id)
{
	return isis_proxy_blocks_id(router_of(core)->proxy, id);
}

static const struct isis_lsdb_ops lsdb_ops = {
	.changed = wake_rib,
	.replacing = lsp_replacing,
	.stored = lsp_stored,
	.removing = lsp_removing,
	.removed = lsp_removed,
	.defend = lsp_defend,
	.filter = lsp_filter,
	.blocks_id = lsp_blocks_id,
	.changing = lsp_changing,
};

static void fragment_due(struct isis_core *core)
{
	isis_origin_issue_soon(router_of(core)->origin);
}

static int circuit_added(struct isis_circuit *circuit)
{
	return isis_te_circuit_add(router_of(circuit->core)->te, circuit);
}

static void circuit_state(struct isis_circuit *circuit)
{
	isis_notifiers->interface(router_of(circuit->core), circuit);
}

static void adjacency_state(struct isis_adj *adj, bool was_up, enum isis_adj_reason reason)
{
	struct isis_router *router = router_of(adj->circuit->core);

	/* The neighbour still has it up. */
	if (router->core.status.restart == ISIS_RESTART_LEAVING)
		return;
	if (was_up || adj->state == ISIS_ADJ_UP)
		isis_history_adjacency(&router->history, adj, reason);
	isis_notifiers->neighbor(router, adj, reason);
	isis_delay_adjacency(router->repair, adj);
	isis_sr_label_adjacency(router->sr, adj);
}

static void adjacencies_changed(struct isis_circuit *circuit)
{
	isis_fib_gateways_changed(router_of(circuit->core)->fib, circuit->ifindex);
	isis_sr_label_circuit(router_of(circuit->core)->sr, circuit);
	describe_anew(circuit->core);
}

static void first_hops_changed(struct isis_core *core)
{
	isis_topo_adjacencies_changed(router_of(core)->topo);
	isis_repair_invalidate(router_of(core)->repair);
}

static void addresses_changed(struct isis_core *core)
{
	isis_policy_addresses_changed(router_of(core)->policy);
	describe_anew(core);
}

static void bfd_changed(struct isis_core *core, struct isis_bfd_session *session, bool failed)
{
	isis_notifiers->bfd(router_of(core), session);
	isis_circuits_bfd_changed(router_of(core)->circuits, session, failed);
}

static void table_changed(struct isis_core *core, u32 table)
{
	struct isis_router *router = router_of(core);

	router->settings.fib.table = table;
	router->config.fib.table = table;
	isis_circuits_reconfigure(router->circuits);
	isis_te_reconfigure(router->te);
	isis_fib_reconfigure(router->fib);
}

static void attributes_changed(struct isis_core *core)
{
	isis_speeds_read(router_of(core)->te, router_of(core)->config.te.on);
}

static const struct isis_circuits_ops circuits_ops = {
	.added = circuit_added,
	.up = isis_te_circuit_advertise,
	.removed = isis_te_circuit_del,
	.state = circuit_state,
	.adjacency_state = adjacency_state,
	.adjacencies = adjacencies_changed,
	.first_hops = first_hops_changed,
	.addresses = addresses_changed,
	.bfd = bfd_changed,
	.table = table_changed,
	.attributes = attributes_changed,
};

static void node_reachability(struct isis_core *core, enum isis_level level, u64 id)
{
	isis_notifiers->reachability(router_of(core), level, id);
}

static bool node_is_inside(struct isis_core *core, u64 id)
{
	return isis_proxy_is_inside(router_of(core)->proxy, id);
}

static void link_changed(struct isis_core *core, const struct isis_link_change *change)
{
	isis_delay_link(router_of(core)->repair, change);
}

static const struct isis_topo_ops topo_ops = {
	.wake = wake_rib,
	.reachability = node_reachability,
	.scoped = describe_anew,
	.is_inside = node_is_inside,
	.link = link_changed,
};

static void backups_changed(struct isis_core *core)
{
	isis_rib_protect(router_of(core)->rib);
	isis_sr_review_all(router_of(core)->sr);
}

static void repairs_released(struct isis_core *core)
{
	isis_sr_review_all(router_of(core)->sr);
}

static bool find_node_sid(struct isis_core *core, const struct isis_node *node,
			  enum isis_family family, struct isis_node_sid *sid)
{
	return isis_rib_node_sid(router_of(core)->rib, node, family, sid);
}

static bool links_share_risk(struct isis_core *core, int ifindex, int other)
{
	return isis_te_share_risk(router_of(core)->te, ifindex, other);
}

static const struct isis_repair_ops repair_ops = {
	.changed = backups_changed,
	.released = repairs_released,
	.node_sid = find_node_sid,
	.share_risk = links_share_risk,
};

static void routes_computed(struct isis_core *core)
{
	isis_repair_routes_computed(router_of(core)->repair);
	isis_sr_routes_computed(router_of(core)->sr);
	isis_proxy_routes_computed(router_of(core)->proxy);
}

static void run_ended(struct isis_core *core, const struct isis_run *run)
{
	isis_history_run(&router_of(core)->history, run);
}

static bool route_selected(struct isis_core *core, struct isis_route *route,
			   const struct isis_choice *best)
{
	return isis_policy_export(router_of(core)->policy, route, best) &&
	       isis_sr_route_selected(router_of(core)->sr, route);
}

static bool route_changed(struct isis_core *core, const struct isis_route *route)
{
	return isis_notifiers->route(router_of(core), route);
}

static void routes_missed(struct isis_core *core)
{
	isis_notifiers->routes_missed(router_of(core));
}

static bool routes_watched(struct isis_core *core)
{
	return isis_notifiers->routes_watched(router_of(core));
}

static bool route_may_leak_up(struct isis_core *core, const struct isis_prefix *prefix)
{
	return isis_policy_may_leak_up(router_of(core)->policy, prefix);
}

static const struct isis_rib_ops rib_ops = {
	.computed = routes_computed,
	.ran = run_ended,
	.attached = describe_anew,
	.selected = route_selected,
	.changed = route_changed,
	.missed = routes_missed,
	.watched = routes_watched,
	.may_leak_up = route_may_leak_up,
};

static void prefixes_changed(struct isis_core *core)
{
	isis_origin_schedule(router_of(core)->origin);
}

static void proxy_rule_changed(struct isis_core *core, const struct isis_rule *rule)
{
	isis_proxy_rule_changed(router_of(core)->proxy, rule);
}

static void proxy_summary_changed(struct isis_core *core, const struct isis_prefix *summary)
{
	isis_proxy_summary_changed(router_of(core)->proxy, summary);
}

static const struct isis_policy_ops policy_ops = {
	.prefixes = prefixes_changed,
	.proxy_rule = proxy_rule_changed,
	.proxy_summary = proxy_summary_changed,
};

static void proxy_changed(struct isis_core *core)
{
	isis_origin_refresh(router_of(core)->origin);
}

/* False without memory. The parts that it has not come to are then NULL. */
bool isis_router_wire(struct isis_router *r, struct isis_fib_monitor *monitor)
{
	const struct isis_config *config = &r->config;

	r->core.config = &config->core;
	isis_loop_init(&r->core.loop, take_frames);
	isis_status_init(&r->core, overload_changed);
	isis_keys_init(&r->keys);
	isis_history_init(&r->history, &r->core, r->lsdb);
	isis_outbox_init(&r->outbox);
	r->issuer = (struct isis_issuer){ &config->lspset, fragment_due };

	r->fib = isis_fib_new(&r->core, &config->fib, monitor, &fib_ops);
	if (!r->fib || !isis_lsdbs_new(r->lsdb, &r->core, &config->lsdb, &r->keys, &lsdb_ops))
		return false;
	isis_for_each_level()
		isis_lspset_init(&r->own[level], r->lsdb[level], config->core.system_id,
				 &r->issuer);
	r->circuits = isis_circuits_new(&r->core, &config->circuits, r->lsdb, r->fib,
					&circuits_ops);
	if (r->circuits)
		r->topo = isis_topo_new(&config->topo, r->circuits, &topo_ops);
	if (r->topo)
		r->repair = isis_repair_new(&config->repair, r->topo, &repair_ops);
	if (r->repair)
		r->rib = isis_rib_new(&config->rib, r->topo, r->repair, r->fib, &rib_ops);
	if (r->rib)
		r->te = isis_te_new(&config->te, r->circuits, describe_anew);
	if (r->te)
		r->sr = isis_sr_new(&config->sr, r->topo, r->rib, describe_anew);
	if (r->sr)
		r->policy = isis_policy_new(&config->policy, r->sr, r->own, &policy_ops);
	if (r->policy)
		r->proxy = isis_proxy_new(&config->proxy, r->circuits, r->topo, r->sr, r->policy,
					  &r->issuer, proxy_changed);
	if (r->proxy)
		r->origin = isis_origin_new(&config->origin, r->own, r->te, r->policy, r->proxy);
	return r->origin;
}
