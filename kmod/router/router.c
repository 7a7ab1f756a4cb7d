// SPDX-License-Identifier: GPL-2.0
/* A router's life: starting it, changing its settings, and ending it. */
#include "core/memory.h"
#include "router/namespace.h"
#include "router/router.h"
#include "te/interas.h"

/* Nothing but the caller can reach the router by now. Any part may be missing. */
static void router_free(struct isis_router *router)
{
	struct isis_loop *loop = &router->core.loop;

	isis_loop_lock(loop);
	isis_loop_clear(loop);
	isis_origin_free(router->origin);
	isis_proxy_free(router->proxy);
	isis_policy_free(router->policy);
	isis_sr_free(router->sr);
	isis_te_free(router->te);
	isis_rib_free(router->rib);
	isis_repair_free(router->repair);
	isis_topo_free(router->topo);
	isis_circuits_free(router->circuits);
	isis_for_each_level()
		isis_lsdb_free(router->lsdb[level]);
	isis_fib_free(router->fib);
	isis_history_destroy(&router->history);
	isis_outbox_flush(router);
	isis_loop_unlock(loop);
	isis_keys_free(&router->keys);
	isis_loop_destroy(loop);
	kvfree(router);
}

struct isis_router *isis_router_create(struct net *net, const struct isis_config *config,
				       bool resume)
{
	struct isis_router *router = kvzalloc(sizeof(*router), ISIS_GFP);
	int err = -ENOMEM;

	if (!router)
		return ERR_PTR(err);
	router->core.net = net;
	router->settings = *config;
	isis_config_take_effect(&router->config, config);
	if (!isis_router_wire(router, &isis_namespace(net)->fib_monitor))
		goto err_free;
	isis_restart_init(router, resume);

	err = isis_fib_start(router->fib);
	if (err)
		goto err_free;
	err = isis_circuits_start(router->circuits);
	if (err)
		goto err_fib;

	isis_loop_lock(&router->core.loop);
	isis_status_start(&router->core);
	isis_repair_reconfigure(router->repair, &router->config.repair);
	isis_policy_review_leaks(router->policy);
	isis_proxy_reconfigure(router->proxy, &router->config.proxy);
	isis_origin_reconfigure(router->origin, &router->config.lspset);
	isis_loop_unlock(&router->core.loop);
	return router;

err_fib:
	isis_fib_stop(router->fib);
err_free:
	router_free(router);
	return ERR_PTR(err);
}

/* Tells the neighbours, and takes our routes out of the kernel. A mute router does neither. */
void isis_router_destroy(struct isis_router *router)
{
	isis_loop_lock(&router->core.loop);
	isis_loop_stop(&router->core.loop);
	if (isis_is_mute(&router->core)) {
		isis_fib_leave(router->fib);
		isis_bfd_silence(&router->circuits->bfd);
	} else {
		isis_origin_withdraw(router->origin, ISIS_LEVELS_1_2);
	}
	isis_loop_unlock(&router->core.loop);

	isis_te_stop(router->te);
	isis_circuits_stop(router->circuits);
	isis_fib_stop(router->fib);
	router_free(router);
}

static int check_parts(const struct isis_router *router, const struct isis_config *config,
		       bool force, struct netlink_ext_ack *extack)
{
	return (force ? 0 : isis_sr_check(router->core.net, &config->sr, &router->settings.sr,
					  extack)) ?:
	       isis_policy_check(router->policy, config->fib.route_protocol, extack) ?:
	       isis_interas_check_as(router->te, config->te.as, extack) ?:
	       isis_circuits_check(router->circuits, &config->core, force, extack);
}

/* Under RTNL and the lock. All that can fail is checked before anything changes. */
int isis_router_configure(struct isis_router *router, const struct isis_config *config,
			  bool force, struct netlink_ext_ack *extack)
{
	const struct isis_config old = router->config;
	bool new_identity = config->core.system_id != old.core.system_id;
	u32 ended = old.core.levels & ~(config->core.shutdown ? 0 : config->core.levels);
	int err = check_parts(router, config, force, extack);

	if (err)
		return err;

	/* What ends is withdrawn under the old settings, while its adjacencies last. */
	isis_origin_withdraw(router->origin, new_identity ? ISIS_LEVELS_1_2 : ended);
	if (new_identity)
		isis_circuits_silence(router->circuits);

	router->settings = *config;
	isis_config_take_effect(&router->config, config);
	isis_status_reconfigure(&router->core, &old.core);
	isis_circuits_reconfigure(router->circuits);
	isis_for_each_level()
		if (ended & BIT(level))
			isis_lsdb_clear(router->lsdb[level]);
	isis_fib_reconfigure(router->fib);
	isis_topo_reconfigure(router->topo, &old.core);
	isis_repair_reconfigure(router->repair, &old.repair);
	isis_rib_reconfigure(router->rib, &old.rib);
	isis_te_reconfigure(router->te);
	isis_sr_reconfigure(router->sr, &old.sr);
	isis_policy_reconfigure(router->policy, &old.policy, &old.core);
	isis_proxy_reconfigure(router->proxy, &old.proxy);
	isis_origin_reconfigure(router->origin, &old.lspset);
	return 0;
}

/* What is kept ready to send was signed with the last key, so it is made anew. */
void isis_router_key_changed(struct isis_router *router, struct isis_key_scope scope)
{
	struct isis_circuit *circuit;

	if (!scope.interface) {
		isis_origin_key_changed(router->origin, scope.level);
		return;
	}
	circuit = isis_circuit_find(router->circuits, scope.interface);
	if (circuit)
		isis_circuit_key_changed(circuit);
}

void isis_router_clear_counters(struct isis_router *router)
{
	struct isis_key *key;

	memset(router->core.counters, 0, sizeof(router->core.counters));
	router->core.status.deleter[0] = '\0';
	list_for_each_entry(key, &router->keys.list, list)
		key->accepted = 0;
}

/* Returns enum isis_router_flag. */
u32 isis_router_flags(const struct isis_router *router)
{
	u32 flags = isis_status_flags(&router->core);

	if (isis_rib_attached(router->rib, ISIS_TOPOLOGY_STANDARD))
		flags |= ISIS_ROUTER_F_ATTACHED;
	if (isis_rib_attached(router->rib, ISIS_TOPOLOGY_IPV6))
		flags |= ISIS_ROUTER_F_ATTACHED_IPV6;
	if (isis_origin_waiting(router->origin))
		flags |= ISIS_ROUTER_F_SEQUENCE_WAIT;
	if (isis_rib_busy(router->rib) || isis_sr_busy(router->sr) || isis_fib_busy(router->fib) ||
	    isis_policy_settling(router->policy) || isis_circuits_busy(router->circuits) ||
	    isis_repair_busy(router->repair) || router->core.status.restart >= ISIS_RESTART_LOADING)
		flags |= ISIS_ROUTER_F_CONVERGING;
	if (!router->config.fib.table)
		flags |= ISIS_ROUTER_F_VRF_ABSENT;
	if (isis_origin_omitted(router->origin))
		flags |= ISIS_ROUTER_F_FRAGMENTS_FULL;
	if (isis_policy_withheld(router->policy))
		flags |= ISIS_ROUTER_F_MAX_REDISTRIBUTED;
	return flags;
}
