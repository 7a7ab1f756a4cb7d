// SPDX-License-Identifier: GPL-2.0
#include "core/memory.h"
#include "te/interas.h"

struct isis_interas *isis_interas_find(const struct isis_te *te, const char *name)
{
	struct isis_interas *interas;

	list_for_each_entry(interas, &te->interas, list)
		if (!strcmp(interas->actual.config.name, name))
			return interas;
	return NULL;
}

/* A withdrawal is never held back, and a link that nobody was told of can change freely. */
static void interas_advertise(struct isis_timer *timer)
{
	struct isis_interas *interas = container_of(timer, struct isis_interas, damper.timer);
	struct isis_te *te = interas->te;
	bool news = memcmp(&interas->advertised, &interas->actual, sizeof(interas->advertised));

	if (news && te->config->on && interas->actual.up &&
	    !isis_damper_allows(te->core, &interas->damper))
		return;
	isis_timer_cancel(&te->core->loop, timer);
	if (!news)
		return;
	memcpy(&interas->advertised, &interas->actual, sizeof(interas->advertised));
	te->changed(te->core);
}

/* It comes up only when its speed is known, so that the two are one change. */
void isis_interas_sync(struct isis_interas *interas)
{
	struct isis_interas_view *actual = &interas->actual;
	struct net_device *dev = isis_device_named(interas->te->core->net, actual->config.name);

	if (dev && !isis_vrf_admits(interas->te->circuits, dev))
		dev = NULL;
	if (!dev || dev->ifindex != actual->ifindex || !isis_device_is_up(dev)) {
		actual->up = false;
		actual->speed = 0;
	}
	actual->ifindex = dev ? dev->ifindex : 0;
	interas_advertise(&interas->damper.timer);
}

static void device_changed(struct isis_tracker *tracker)
{
	isis_interas_sync(container_of(tracker, struct isis_interas, tracker));
}

static const struct isis_tracker_ops tracker_ops = { .changed = device_changed };

/* Its device is up. */
void isis_interas_set_speed(struct isis_interas *interas, u64 speed)
{
	interas->actual.up = true;
	interas->actual.speed = speed;
	interas_advertise(&interas->damper.timer);
}

/* RFC 9346 4: no device is an interface too. */
int isis_interas_name_check(const struct isis_te *te, const char *name,
			    struct netlink_ext_ack *extack)
{
	if (isis_interas_find(te, name))
		return isis_refuse(extack, -EEXIST, "The device is already an inter-AS link");
	return 0;
}

/* Whether the router can take @as as its own. */
/* A circuit that has resumed may have taken the link identifier of one. */
void isis_interas_renumber(struct isis_te *te)
{
	const struct isis_circuit *circuit;
	struct isis_interas *interas;
	bool taken = false;

	/* Once one is, all later ones are too: dumps need the list in the order of its IDs. */
	list_for_each_entry(interas, &te->interas, list) {
		list_for_each_entry(circuit, &te->circuits->list, list)
			taken |= circuit->id == interas->id;
		if (taken)
			interas->id = ++te->circuits->last_id;
	}
}

int isis_interas_check_as(const struct isis_te *te, u32 as, struct netlink_ext_ack *extack)
{
	const struct isis_interas *interas;

	list_for_each_entry(interas, &te->interas, list)
		if (interas->actual.config.remote_as == as)
			return isis_refuse(extack, -EINVAL,
					   "That is the remote-as of an inter-AS link");
	return 0;
}

static int check_config(const struct isis_te *te, const struct isis_interas_config *config,
			bool force, struct netlink_ext_ack *extack)
{
	if (!config->remote_as)
		return isis_refuse(extack, -EINVAL, "An inter-AS link needs remote-as");
	if (!memchr_inv(config->remote_id, 0, sizeof(config->remote_id)))
		return isis_refuse(extack, -EINVAL,
				   "An inter-AS link needs remote-id or remote-id6");
	if (config->remote_as == te->config->as)
		return isis_refuse(extack, -EINVAL, "remote-as is the router's own AS");
	if (config->levels && !(config->levels & te->core->config->configured_levels) && !force)
		return isis_refuse(extack, -EINVAL, "The router does not run that level");
	return 0;
}

int isis_interas_configure(struct isis_interas *interas, const struct isis_interas_config *config,
			   bool force, struct netlink_ext_ack *extack)
{
	int err = check_config(interas->te, config, force, extack);

	if (err)
		return err;
	memcpy(&interas->actual.config, config, sizeof(*config));
	isis_interas_sync(interas);
	return 0;
}

int isis_interas_add(struct isis_te *te, const struct isis_interas_config *config,
		     bool force, struct netlink_ext_ack *extack)
{
	struct isis_interas *interas;
	int err = isis_circuit_name_check(te->circuits, config->name, extack) ?:
		  isis_interas_name_check(te, config->name, extack);

	if (err)
		return err;
	interas = kzalloc(sizeof(*interas), ISIS_GFP);
	if (!interas)
		return -ENOMEM;
	interas->te = te;
	isis_timer_init(&interas->damper.timer, interas_advertise);
	err = isis_interas_configure(interas, config, force, extack);
	if (err) {
		kfree(interas);
		return err;
	}
	interas->id = ++te->circuits->last_id;
	list_add_tail(&interas->list, &te->interas);
	isis_tracker_add(&interas->tracker, te->circuits, config->name, &tracker_ops);
	isis_te_watch_devices(te);
	return 0;
}

void isis_interas_del(struct isis_interas *interas)
{
	isis_timer_cancel(&interas->te->core->loop, &interas->damper.timer);
	interas->te->changed(interas->te->core);
	isis_tracker_del(&interas->tracker);
	list_del(&interas->list);
	isis_te_watch_devices(interas->te);
	kfree(interas);
}
