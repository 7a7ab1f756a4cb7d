// SPDX-License-Identifier: GPL-2.0
/* The configured interfaces: making, changing and removing them. */
#include <linux/rtnetlink.h>

#include "circuit/registry.h"
#include "core/memory.h"
#include "wire/reach.h"

#define HOLD_TIME_MAX_MS (U16_MAX * MSEC_PER_SEC)

struct isis_circuit *isis_circuit_find(const struct isis_circuits *circuits, const char *name)
{
	struct isis_circuit *circuit;

	list_for_each_entry(circuit, &circuits->list, list)
		if (!strcmp(circuit->config.name, name))
			return circuit;
	return NULL;
}

struct isis_circuit *isis_circuit_on(const struct isis_circuits *circuits, int ifindex)
{
	struct isis_circuit *circuit;

	hash_for_each_possible(circuits->by_ifindex, circuit, by_ifindex, ifindex)
		if (circuit->ifindex == ifindex)
			return circuit;
	return NULL;
}

/* With multi-topology, each family that the link carries puts it in that family's topology. */
u8 isis_circuit_topologies(const struct isis_circuit *circuit)
{
	u8 topologies = 0;
	int family;

	for (family = 0; family < ISIS_FAMILIES; family++)
		if (circuit->families & BIT(family))
			topologies |= BIT(isis_family_topology(circuit->core->config, family));
	return topologies;
}

/* Whether a device of that name can be given a new role. */
int isis_circuit_name_check(const struct isis_circuits *circuits, const char *name,
			    struct netlink_ext_ack *extack)
{
	if (!dev_valid_name(name))
		return isis_refuse(extack, -EINVAL, "That is not a valid device name");
	if (isis_circuit_find(circuits, name))
		return isis_refuse(extack, -EEXIST, "The device is already an IS-IS interface");
	return 0;
}

static int check_metric(const struct isis_circuit_config *config, u32 metric_style,
			struct netlink_ext_ack *extack)
{
	isis_for_each_level()
		if (metric_style != ISIS_METRIC_WIDE &&
		    isis_circuit_metric(config, level) > ISIS_NARROW_METRIC_MAX)
			return isis_refuse(extack, -ERANGE,
					   "An interface metric above 63 needs metric-style wide");
	return 0;
}

/* @old is NULL for a new interface. What was accepted once does not block other changes. */
static int check_config(const struct isis_core *core, const struct isis_circuit_config *config,
			const struct isis_circuit_config *old, bool force,
			struct netlink_ext_ack *extack)
{
	int err = 0;

	if ((u64)config->hello_interval * config->hello_multiplier > HOLD_TIME_MAX_MS)
		return isis_refuse(extack, -ERANGE,
				   "hello-interval times hello-multiplier is above 65535 s");
	if (config->levels && !(config->levels & core->config->configured_levels) && !force &&
	    (!old || old->levels != config->levels))
		return isis_refuse(extack, -EINVAL, "The router does not run that level");
	if (!config->family_on[ISIS_IPV4] && !config->family_on[ISIS_IPV6])
		return isis_refuse(extack, -EINVAL, "ipv4 and ipv6 cannot both be off");
	if (config->bfd && !IS_ENABLED(CONFIG_NETFILTER))
		return isis_refuse(extack, -EOPNOTSUPP, "bfd needs a kernel with CONFIG_NETFILTER");

	if (!force && (!old || old->passive))
		err = isis_device_check(core, config, core->config->lsp_mtu, extack);
	return err ?: check_metric(config, core->config->metric_style, extack);
}

static bool needs_pseudonode(const struct isis_circuit_config *config)
{
	return config->type == ISIS_INTERFACE_BROADCAST && !config->passive;
}

static int claim_pseudonode(struct isis_circuit *circuit, const struct isis_circuit_config *config,
			    struct netlink_ext_ack *extack)
{
	unsigned long *taken = circuit->circuits->pseudonodes;
	unsigned long id = find_next_zero_bit(taken, U8_MAX + 1, 1);

	if (circuit->pseudonode || !needs_pseudonode(config))
		return 0;
	if (id > U8_MAX)
		return isis_refuse(extack, -ENOSPC,
				   "A router can have at most 255 broadcast interfaces; use point-to-point");
	__set_bit(id, taken);
	circuit->pseudonode = id;
	return 0;
}

static void release_pseudonode(struct isis_circuit *circuit)
{
	__clear_bit(circuit->pseudonode, circuit->circuits->pseudonodes);
	circuit->pseudonode = 0;
}

struct isis_circuit *isis_circuit_add(struct isis_circuits *circuits,
				      const struct isis_circuit_config *config, bool force,
				      struct netlink_ext_ack *extack)
{
	struct isis_circuit *circuit;
	int err;

	err = isis_circuit_name_check(circuits, config->name, extack) ?:
	      check_config(circuits->core, config, NULL, force, extack);
	if (err)
		return ERR_PTR(err);
	circuit = kvzalloc(sizeof(*circuit), ISIS_GFP);
	if (!circuit)
		return ERR_PTR(-ENOMEM);

	circuit->core = circuits->core;
	circuit->circuits = circuits;
	circuit->config = *config;
	circuit->awaits_addresses = true;
	INIT_LIST_HEAD(&circuit->adjacencies);
	INIT_LIST_HEAD(&circuit->rejections);
	INIT_LIST_HEAD(&circuit->ready);
	__skb_queue_head_init(&circuit->hellos);
	__skb_queue_head_init(&circuit->updates);
	isis_hellos_init(circuit);
	isis_timer_init(&circuit->join_retry, isis_device_retry);
	isis_timer_init(&circuit->review_timer, isis_adjs_review);
	isis_timer_init(&circuit->handover_timer, isis_dis_handover_due);
	isis_port_init(&circuit->port, circuits->lsdb, &isis_frame_port_ops);
	err = claim_pseudonode(circuit, config, extack) ?: circuits->ops->added(circuit);
	if (err)
		goto err_free;

	circuit->id = ++circuits->last_id;
	list_add_tail(&circuit->list, &circuits->list);
	isis_tracker_add(&circuit->tracker, circuits, config->name, &isis_device_tracker_ops);
	isis_device_sync(circuit);
	return circuit;

err_free:
	release_pseudonode(circuit);
	kvfree(circuit);
	return ERR_PTR(err);
}

int isis_circuit_configure(struct isis_circuit *circuit, const struct isis_circuit_config *config,
			   bool force, struct netlink_ext_ack *extack)
{
	int err = check_config(circuit->core, config, &circuit->config, force, extack) ?:
		  claim_pseudonode(circuit, config, extack);

	if (err)
		return err;
	if (config->type != circuit->config.type || config->passive != circuit->config.passive)
		isis_device_release(circuit, ISIS_ADJ_RECONFIGURED);
	if (!needs_pseudonode(config))
		release_pseudonode(circuit);
	circuit->config = *config;
	isis_device_sync(circuit);
	return 0;
}

static void circuit_stop(struct isis_circuit *circuit)
{
	isis_tracker_del(&circuit->tracker);
	isis_device_release(circuit, ISIS_ADJ_RECONFIGURED);
}

static void circuit_free(struct isis_circuit *circuit)
{
	struct isis_circuits *circuits = circuit->circuits;
	u32 i;

	isis_hook_quiesce(circuit);
	for (i = 0; i < circuits->address_count; i++)
		if (circuits->addresses[i].circuit == circuit)
			circuits->addresses[i].circuit = NULL;
	circuits->ops->removed(circuit);
	isis_timer_cancel(&circuit->core->loop, &circuit->handover_timer);
	isis_port_destroy(&circuit->port);
	isis_rejections_forget(circuit);
	release_pseudonode(circuit);
	list_del(&circuit->list);
	kvfree(circuit);
}

void isis_circuit_del(struct isis_circuit *circuit)
{
	circuit_stop(circuit);
	circuit_free(circuit);
}

void isis_circuit_key_changed(struct isis_circuit *circuit)
{
	isis_hellos_refresh(circuit, false);
}

/* Of one system, or of all for 0. The neighbours see from our next hello that they start again. */
void isis_circuit_clear(struct isis_circuit *circuit, u64 system_id)
{
	struct isis_adj *adj, *next;
	bool any = !system_id;

	list_for_each_entry_safe(adj, next, &circuit->adjacencies, list) {
		if (system_id && adj->system_id != system_id)
			continue;
		isis_adj_del(adj, ISIS_ADJ_CLEARED);
		any = true;
	}
	if (any)
		isis_adjs_changed(circuit, true);
}

/* Whether the interfaces can live with the router's new settings. */
int isis_circuits_check(struct isis_circuits *circuits, const struct isis_core_config *config,
			bool force, struct netlink_ext_ack *extack)
{
	struct isis_core *core = circuits->core;
	struct isis_circuit *circuit;
	int err;

	list_for_each_entry(circuit, &circuits->list, list) {
		err = check_metric(&circuit->config, config->metric_style, extack);
		if (!err && !force && config->lsp_mtu > core->config->lsp_mtu &&
		    circuit->state != ISIS_INTERFACE_UNSUPPORTED)
			err = isis_device_check(core, &circuit->config, config->lsp_mtu, extack);
		if (err)
			return err;
	}
	return 0;
}

/* Says goodbye everywhere, until isis_circuits_reconfigure(). */
void isis_circuits_silence(struct isis_circuits *circuits)
{
	struct isis_circuit *circuit;

	list_for_each_entry(circuit, &circuits->list, list)
		isis_device_release(circuit, ISIS_ADJ_RECONFIGURED);
}

void isis_circuits_reconfigure(struct isis_circuits *circuits)
{
	struct isis_circuit *circuit;

	list_for_each_entry(circuit, &circuits->list, list)
		isis_device_sync(circuit);
	isis_addresses_invalidate(circuits);
}

/* For a circuit that is up. What it has said under another ID is taken back first. */
void isis_circuit_update_identity(struct isis_circuit *circuit)
{
	bool boundary = isis_circuit_is_boundary(circuit);
	u64 id = circuit->core->config->system_id;

	if (boundary)
		id = circuit->drained ? 0 : circuit->circuits->boundary_id;
	if (id == circuit->port.system_id && boundary == circuit->port.filtered)
		return;
	isis_hellos_stop(circuit, ISIS_LEVELS_1_2);
	circuit->port.system_id = 0;
	isis_adjs_drop(circuit, ISIS_ADJ_RECONFIGURED);
	circuit->port.system_id = id;
	circuit->port.filtered = boundary;
	circuit->awaits_addresses = true;
	isis_addresses_invalidate(circuit->circuits);
}

void isis_circuit_set_drained(struct isis_circuit *circuit, bool drained)
{
	circuit->drained = drained;
	if (circuit->state == ISIS_INTERFACE_UP)
		isis_circuit_update_identity(circuit);
}

void isis_circuits_set_boundary_id(struct isis_circuits *circuits, u64 id)
{
	struct isis_circuit *circuit;

	circuits->boundary_id = id;
	list_for_each_entry(circuit, &circuits->list, list)
		if (circuit->state == ISIS_INTERFACE_UP)
			isis_circuit_update_identity(circuit);
}

bool isis_circuits_have_boundary(const struct isis_circuits *circuits)
{
	const struct isis_circuit *circuit;

	list_for_each_entry(circuit, &circuits->list, list)
		if (isis_circuit_is_boundary(circuit))
			return true;
	return false;
}

bool isis_circuits_poll(struct isis_circuits *circuits)
{
	bool more;

	isis_addresses_poll(circuits);
	isis_gateways_poll(circuits);
	/* Frames first: a hello from before a failure must not bring its adjacency back. */
	more = isis_frames_poll(circuits);
	return isis_bfd_poll(&circuits->bfd) || more;
}

/* There is news that the parts above have yet to hear. */
bool isis_circuits_busy(const struct isis_circuits *circuits)
{
	return isis_trackers_pending(circuits) || atomic_read(&circuits->addresses_stale) ||
	       isis_timer_pending(&circuits->snapshot.timer) ||
	       isis_timer_pending(&circuits->first_hops.timer) ||
	       isis_timer_pending(&circuits->drain_timer);
}

struct isis_circuits *isis_circuits_new(struct isis_core *core,
					const struct isis_circuits_config *config,
					struct isis_lsdb *const *lsdb, struct isis_fib *fib,
					const struct isis_circuits_ops *ops)
{
	struct isis_circuits *circuits = kzalloc(sizeof(*circuits), ISIS_GFP);

	if (!circuits)
		return NULL;
	circuits->core = core;
	circuits->config = config;
	circuits->keys = lsdb[ISIS_L1]->keys;
	circuits->lsdb = lsdb;
	circuits->fib = fib;
	circuits->ops = ops;
	INIT_LIST_HEAD(&circuits->list);
	INIT_LIST_HEAD(&circuits->ready);
	spin_lock_init(&circuits->ready_lock);
	isis_addresses_init(circuits);
	isis_gateways_init(circuits);
	isis_bfd_init(&circuits->bfd, core, ops->bfd);
	isis_timer_init(&circuits->drain_timer, isis_drains_due);
	isis_timer_init(&circuits->first_hops.timer, isis_first_hops_due);
	INIT_LIST_HEAD(&circuits->pending);
	INIT_WORK(&circuits->device_work, isis_trackers_work);
	return circuits;
}

int isis_circuits_start(struct isis_circuits *circuits)
{
	struct isis_core *core = circuits->core;
	int err = isis_addresses_listen(circuits);
	struct isis_registry *registry;

	if (err)
		return err;
	registry = isis_registry_get(core->net, isis_fib_monitor(circuits->fib));
	if (IS_ERR(registry)) {
		isis_addresses_stop_listening(circuits);
		return PTR_ERR(registry);
	}

	rtnl_lock();
	isis_loop_lock_under_rtnl(&core->loop);
	circuits->registry = registry;
	isis_tracker_add(&circuits->vrf, circuits, core->config->vrf, &isis_vrf_tracker_ops);
	isis_vrf_sync(circuits);
	isis_addresses_invalidate(circuits);
	isis_loop_unlock(&core->loop);
	rtnl_unlock();
	return 0;
}

/* The loop has stopped, and the parts above have deleted their trackers. */
void isis_circuits_stop(struct isis_circuits *circuits)
{
	struct isis_registry *registry = circuits->registry;
	struct isis_loop *loop = &circuits->core->loop;
	struct isis_circuit *circuit, *next;

	rtnl_lock();
	isis_loop_lock_under_rtnl(loop);
	list_for_each_entry(circuit, &circuits->list, list)
		circuit_stop(circuit);
	isis_tracker_del(&circuits->vrf);
	isis_circuits_follow_every_link(circuits, false);
	circuits->registry = NULL;
	isis_loop_unlock(loop);
	rtnl_unlock();

	cancel_work_sync(&circuits->device_work);
	isis_registry_put(registry);
	isis_addresses_stop_listening(circuits);

	/* All hooks are detached by now, so only the first circuit waits for RCU. */
	isis_loop_lock(loop);
	isis_bfd_stop(&circuits->bfd);
	circuits->address_count = 0;
	list_for_each_entry_safe(circuit, next, &circuits->list, list)
		circuit_free(circuit);
	isis_loop_unlock(loop);
}

void isis_circuits_free(struct isis_circuits *circuits)
{
	if (!circuits)
		return;
	kvfree(circuits->addresses);
	kfree(circuits);
}
