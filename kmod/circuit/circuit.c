// SPDX-License-Identifier: GPL-2.0
/* The configured interfaces: making, changing and removing them. */
#include <linux/rtnetlink.h>

#include "circuit/internal.h"
#include "core/memory.h"
#include "origin/origin.h"
#include "te/interas.h"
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

/* With multi-topology, each family that the link carries puts it in that family's topology. */
u8 isis_circuit_topologies(const struct isis_circuit *circuit)
{
	const struct isis_config *config = &circuit->router->config;
	u8 topologies = 0;
	int family;

	for (family = 0; family < ISIS_FAMILIES; family++)
		if (circuit->families & BIT(family))
			topologies |= BIT(isis_family_topology(config, family));
	return topologies;
}

/* For a new interface or inter-AS link. RFC 9346 4: no device is both. */
int isis_name_check(const struct isis_circuits *circuits, const char *name,
		    struct netlink_ext_ack *extack)
{
	if (!dev_valid_name(name))
		return isis_refuse(extack, -EINVAL, "No device can have that name");
	if (isis_circuit_find(circuits, name))
		return isis_refuse(extack, -EEXIST, "The device is already an IS-IS interface");
	if (isis_border_find(circuits, name))
		return isis_refuse(extack, -EEXIST, "The device is already an inter-AS link");
	return 0;
}

/* Only what is being advertised is damped. */
void isis_circuit_tell_te(struct isis_timer *timer)
{
	struct isis_circuit *circuit = container_of(timer, struct isis_circuit, damper.timer);
	struct isis_router *router = circuit->router;

	if (circuit->te_speed == circuit->speed &&
	    !memcmp(&circuit->te, &circuit->config.te, sizeof(circuit->te)))
		return;
	if (router->config.te && circuit->adjacency_count &&
	    !isis_damper_allows(router, &circuit->damper))
		return;
	memcpy(&circuit->te, &circuit->config.te, sizeof(circuit->te));
	circuit->te_speed = circuit->speed;
	isis_origin_refresh(router->origin);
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
static int check_config(struct isis_router *router, const struct isis_circuit_config *config,
			const struct isis_circuit_config *old, bool force,
			struct netlink_ext_ack *extack)
{
	int err = 0;

	if ((u64)config->hello_interval * config->hello_multiplier > HOLD_TIME_MAX_MS)
		return isis_refuse(extack, -ERANGE,
				   "hello-interval times hello-multiplier is above 65535 s");
	if (config->levels && !(config->levels & router->settings.levels) && !force &&
	    (!old || old->levels != config->levels))
		return isis_refuse(extack, -EINVAL, "The router does not run that level");
	if (!config->family_on[ISIS_IPV4] && !config->family_on[ISIS_IPV6])
		return isis_refuse(extack, -EINVAL, "ipv4 and ipv6 cannot both be off");

	if (!force && (!old || old->passive))
		err = isis_device_check(router, config, router->config.lsp_mtu, extack);
	return err ?: check_metric(config, router->config.metric_style, extack);
}

static bool needs_pseudonode(const struct isis_circuit_config *config)
{
	return config->type == ISIS_INTERFACE_BROADCAST && !config->passive;
}

static int claim_pseudonode(struct isis_circuit *circuit, const struct isis_circuit_config *config,
			    struct netlink_ext_ack *extack)
{
	unsigned long *taken = circuit->router->circuits->pseudonodes;
	unsigned long id = find_next_zero_bit(taken, U8_MAX + 1, 1);

	if (circuit->pseudonode || !needs_pseudonode(config))
		return 0;
	if (id > U8_MAX)
		return isis_refuse(extack, -ENOSPC,
				   "A router can have 255 broadcast interfaces; use point-to-point");
	__set_bit(id, taken);
	circuit->pseudonode = id;
	return 0;
}

static void release_pseudonode(struct isis_circuit *circuit)
{
	__clear_bit(circuit->pseudonode, circuit->router->circuits->pseudonodes);
	circuit->pseudonode = 0;
}

int isis_circuit_add(struct isis_circuits *circuits, const struct isis_circuit_config *config,
		     bool force, struct netlink_ext_ack *extack)
{
	struct isis_router *router = circuits->router;
	struct isis_circuit *circuit;
	int err;

	err = isis_name_check(circuits, config->name, extack) ?:
	      check_config(router, config, NULL, force, extack);
	if (err)
		return err;
	circuit = kvzalloc(sizeof(*circuit), ISIS_GFP);
	if (!circuit)
		return -ENOMEM;

	circuit->router = router;
	circuit->config = *config;
	INIT_LIST_HEAD(&circuit->adjacencies);
	INIT_LIST_HEAD(&circuit->ready);
	__skb_queue_head_init(&circuit->hellos);
	__skb_queue_head_init(&circuit->updates);
	isis_hellos_init(circuit);
	isis_timer_init(&circuit->join_retry, isis_hook_join_groups);
	isis_timer_init(&circuit->damper.timer, isis_circuit_tell_te);
	isis_timer_init(&circuit->handover_timer, isis_dis_handover_due);
	err = claim_pseudonode(circuit, config, extack) ?:
	      isis_port_init(&circuit->port, router, &isis_frame_port_ops);
	if (err) {
		release_pseudonode(circuit);
		kvfree(circuit);
		return err;
	}

	circuit->id = ++circuits->last_id;
	list_add_tail(&circuit->list, &circuits->list);
	isis_device_sync(circuit);
	return 0;
}

int isis_circuit_configure(struct isis_circuit *circuit, const struct isis_circuit_config *config,
			   bool force, struct netlink_ext_ack *extack)
{
	int err = check_config(circuit->router, config, &circuit->config, force, extack) ?:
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

void isis_circuit_del(struct isis_circuit *circuit)
{
	struct isis_circuits *circuits = circuit->router->circuits;
	u32 i;

	isis_device_release(circuit, ISIS_ADJ_RECONFIGURED);
	for (i = 0; i < circuits->address_count; i++)
		if (circuits->addresses[i].circuit == circuit)
			circuits->addresses[i].circuit = NULL;
	isis_timer_cancel(&circuit->router->loop, &circuit->damper.timer);
	isis_timer_cancel(&circuit->router->loop, &circuit->handover_timer);
	isis_port_destroy(&circuit->port);
	release_pseudonode(circuit);
	list_del(&circuit->list);
	kvfree(circuit);
}

void isis_circuit_key_changed(struct isis_circuit *circuit)
{
	isis_hellos_refresh(circuit, false);
}

/* The neighbours see from our next hello that they have to start again. */
void isis_circuit_clear(struct isis_circuit *circuit)
{
	isis_adjs_drop(circuit, ISIS_ADJ_CLEARED);
}

/* Whether the interfaces can live with the router's new settings. */
int isis_circuits_check(struct isis_circuits *circuits, const struct isis_config *config,
			bool force, struct netlink_ext_ack *extack)
{
	struct isis_router *router = circuits->router;
	struct isis_circuit *circuit;
	struct isis_border *border;
	int err;

	list_for_each_entry(border, &circuits->borders, list)
		if (border->actual.config.remote_as == config->as)
			return isis_refuse(extack, -EINVAL,
					   "That is the remote-as of an inter-AS link");
	list_for_each_entry(circuit, &circuits->list, list) {
		err = check_metric(&circuit->config, config->metric_style, extack);
		if (!err && !force && config->lsp_mtu > router->config.lsp_mtu &&
		    circuit->state != ISIS_INTERFACE_UNSUPPORTED)
			err = isis_device_check(router, &circuit->config, config->lsp_mtu, extack);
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
	struct isis_border *border;

	list_for_each_entry(circuit, &circuits->list, list)
		isis_device_sync(circuit);
	list_for_each_entry(border, &circuits->borders, list)
		isis_border_sync(border);
	isis_addresses_invalidate(circuits);
}

/* For a circuit that is up. What it has said under another ID is taken back first. */
void isis_circuit_update_identity(struct isis_circuit *circuit)
{
	const struct isis_router *router = circuit->router;
	bool boundary = isis_circuit_is_boundary(circuit);
	u64 id = boundary ? router->proxy.system_id : router->config.system_id;

	if (id == circuit->port.system_id)
		return;
	isis_hellos_stop(circuit, ISIS_LEVELS_1_2);
	circuit->port.system_id = 0;
	isis_adjs_drop(circuit, ISIS_ADJ_RECONFIGURED);
	circuit->port.system_id = id;
	circuit->port.boundary = boundary;
	isis_addresses_invalidate(router->circuits);
}

void isis_circuits_proxy_changed(struct isis_circuits *circuits)
{
	struct isis_circuit *circuit;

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
	isis_addresses_poll(circuits);
	isis_gateways_poll(circuits);
	return isis_frames_poll(circuits);
}

struct isis_circuits *isis_circuits_new(struct isis_router *router)
{
	struct isis_circuits *circuits = kzalloc(sizeof(*circuits), ISIS_GFP);

	if (!circuits)
		return NULL;
	circuits->router = router;
	INIT_LIST_HEAD(&circuits->list);
	INIT_LIST_HEAD(&circuits->borders);
	INIT_LIST_HEAD(&circuits->ready);
	spin_lock_init(&circuits->ready_lock);
	xa_init_flags(&circuits->labels, XA_FLAGS_ALLOC);
	isis_timer_init(&circuits->label_timer, isis_adjs_retry_labels);
	isis_addresses_init(circuits);
	isis_gateways_init(circuits);
	INIT_WORK(&circuits->device_work, isis_devices_work);
	return circuits;
}

int isis_circuits_start(struct isis_circuits *circuits)
{
	int err = isis_addresses_listen(circuits);

	if (err)
		return err;
	err = isis_devices_watch(circuits);
	if (err)
		goto err_listener;
	err = isis_addresses_watch(circuits);
	if (err)
		goto err_devices;
	err = isis_gateways_watch(circuits);
	if (err)
		goto err_addresses;
	return 0;

err_addresses:
	isis_addresses_unwatch(circuits);
err_devices:
	isis_devices_unwatch(circuits);
err_listener:
	isis_loop_lock(&circuits->router->loop);
	isis_loop_stop(&circuits->router->loop);
	isis_loop_unlock(&circuits->router->loop);
	isis_addresses_stop_listening(circuits);
	return err;
}

void isis_circuits_stop(struct isis_circuits *circuits)
{
	struct isis_loop *loop = &circuits->router->loop;
	struct isis_border *border, *next_border;
	struct isis_circuit *circuit, *next;

	rtnl_lock();
	isis_loop_lock(loop);
	list_for_each_entry_safe(circuit, next, &circuits->list, list)
		isis_circuit_del(circuit);
	list_for_each_entry_safe(border, next_border, &circuits->borders, list)
		isis_border_del(border);
	isis_loop_unlock(loop);
	rtnl_unlock();

	isis_gateways_unwatch(circuits);
	isis_addresses_unwatch(circuits);
	isis_devices_unwatch(circuits);
	isis_addresses_stop_listening(circuits);
}

void isis_circuits_free(struct isis_circuits *circuits)
{
	if (!circuits)
		return;
	isis_timer_cancel(&circuits->router->loop, &circuits->address_retry);
	isis_timer_cancel(&circuits->router->loop, &circuits->label_timer);
	isis_timer_cancel(&circuits->router->loop, &circuits->resolve_timer);
	xa_destroy(&circuits->labels);
	kvfree(circuits->addresses);
	kfree(circuits);
}
