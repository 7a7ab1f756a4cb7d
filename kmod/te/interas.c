// SPDX-License-Identifier: GPL-2.0
#include "circuit/internal.h"
#include "core/memory.h"
#include "origin/origin.h"
#include "te/interas.h"

struct isis_border *isis_border_find(const struct isis_circuits *circuits, const char *name)
{
	struct isis_border *border;

	list_for_each_entry(border, &circuits->borders, list)
		if (!strcmp(border->actual.config.name, name))
			return border;
	return NULL;
}

/* A withdrawal is never held back, and a link that nobody was told of can change freely. */
static void border_tell(struct isis_timer *timer)
{
	struct isis_border *border = container_of(timer, struct isis_border, damper.timer);
	struct isis_router *router = border->router;
	bool news = memcmp(&border->told, &border->actual, sizeof(border->told));

	if (news && router->config.te && border->actual.up &&
	    !isis_damper_allows(router, &border->damper))
		return;
	isis_timer_cancel(&router->loop, timer);
	if (!news)
		return;
	memcpy(&border->told, &border->actual, sizeof(border->told));
	isis_origin_refresh(router->origin);
}

/* It comes up only when its speed is known, so that the two are one change. */
void isis_border_sync(struct isis_border *border)
{
	struct isis_border_state *actual = &border->actual;
	struct net_device *dev = isis_device_named(border->router->net, actual->config.name);

	if (dev && !isis_vrf_admits(border->router->circuits, dev))
		dev = NULL;
	if (!dev || dev->ifindex != actual->ifindex || !isis_device_is_up(dev)) {
		actual->up = false;
		actual->speed = 0;
	}
	actual->ifindex = dev ? dev->ifindex : 0;
	border_tell(&border->damper.timer);
}

/* Its device is up. */
void isis_border_set_speed(struct isis_border *border, u64 speed)
{
	border->actual.up = true;
	border->actual.speed = speed;
	border_tell(&border->damper.timer);
}

static int check_config(const struct isis_router *router, const struct isis_border_config *config,
			bool force, struct netlink_ext_ack *extack)
{
	if (!config->remote_as)
		return isis_refuse(extack, -EINVAL, "An inter-AS link needs remote-as");
	if (!memchr_inv(config->remote_id, 0, sizeof(config->remote_id)))
		return isis_refuse(extack, -EINVAL,
				   "An inter-AS link needs remote-id or remote-id6");
	if (config->remote_as == router->config.as)
		return isis_refuse(extack, -EINVAL, "remote-as is the router's own AS");
	if (config->levels && !(config->levels & router->settings.levels) && !force)
		return isis_refuse(extack, -EINVAL, "The router does not run that level");
	return 0;
}

int isis_border_configure(struct isis_border *border, const struct isis_border_config *config,
			  bool force, struct netlink_ext_ack *extack)
{
	int err = check_config(border->router, config, force, extack);

	if (err)
		return err;
	memcpy(&border->actual.config, config, sizeof(*config));
	isis_border_sync(border);
	return 0;
}

int isis_border_add(struct isis_circuits *circuits, const struct isis_border_config *config,
		    bool force, struct netlink_ext_ack *extack)
{
	struct isis_border *border;
	int err = isis_name_check(circuits, config->name, extack);

	if (err)
		return err;
	border = kzalloc(sizeof(*border), ISIS_GFP);
	if (!border)
		return -ENOMEM;
	border->router = circuits->router;
	isis_timer_init(&border->damper.timer, border_tell);
	err = isis_border_configure(border, config, force, extack);
	if (err) {
		kfree(border);
		return err;
	}
	border->id = ++circuits->last_id;
	list_add_tail(&border->list, &circuits->borders);
	return 0;
}

void isis_border_del(struct isis_border *border)
{
	isis_timer_cancel(&border->router->loop, &border->damper.timer);
	isis_origin_refresh(border->router->origin);
	list_del(&border->list);
	kfree(border);
}
