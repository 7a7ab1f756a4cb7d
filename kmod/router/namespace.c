// SPDX-License-Identifier: GPL-2.0
#include <net/net_namespace.h>
#include <net/netns/generic.h>

#include "router/namespace.h"
#include "router/notify.h"

#define ROUTERS_MAX 1024

static unsigned int namespace_id __read_mostly;

struct isis_namespace *isis_namespace(const struct net *net)
{
	return net_generic(net, namespace_id);
}

/* @vrf is empty for the router outside every VRF. */
struct isis_router *isis_namespace_find_router(const struct net *net, const char *vrf)
{
	struct isis_namespace *ns = isis_namespace(net);
	struct isis_router *router;

	lockdep_assert_held(&ns->lock);

	list_for_each_entry(router, &ns->routers, list)
		if (!strcmp(router->config.core.vrf, vrf))
			return router;
	return NULL;
}

int isis_namespace_add_router(struct net *net, const struct isis_config *config,
			      struct netlink_ext_ack *extack)
{
	struct isis_namespace *ns = isis_namespace(net);
	struct isis_router *router;
	int err;

	lockdep_assert_held(&ns->lock);

	if (!ns->open)
		return isis_refuse(extack, -EAGAIN, "The module is being loaded or unloaded");
	if (ns->router_count == ROUTERS_MAX)
		return isis_refuse(extack, -ENOSPC, "A network namespace can have 1024 routers");
	err = isis_sr_check(net, &config->sr, NULL, extack);
	if (err)
		return err;
	router = isis_router_create(net, config);
	if (IS_ERR(router))
		return isis_refuse(extack, PTR_ERR(router), "The router could not be started");
	router->serial = ++ns->last_serial;
	list_add_tail(&router->list, &ns->routers);
	ns->router_count++;
	return 0;
}

void isis_namespace_remove_router(struct isis_router *router)
{
	struct net *net = router->core.net;
	char vrf[IFNAMSIZ];

	lockdep_assert_held(&isis_namespace(net)->lock);

	strscpy(vrf, router->config.core.vrf, sizeof(vrf));
	list_del(&router->list);
	isis_namespace(net)->router_count--;
	isis_router_destroy(router);
	isis_notifiers->router_gone(net, vrf);
}

static int __net_init namespace_init(struct net *net)
{
	struct isis_namespace *ns = isis_namespace(net);

	mutex_init(&ns->lock);
	INIT_LIST_HEAD(&ns->routers);
	isis_fib_monitor_init(&ns->fib_monitor, net);
	return 0;
}

static int __net_init namespace_open(struct net *net)
{
	struct isis_namespace *ns = isis_namespace(net);

	mutex_lock(&ns->lock);
	ns->open = true;
	mutex_unlock(&ns->lock);
	return 0;
}

/* A pre_exit handler, because the devices are still there to say goodbye through. */
static void __net_exit namespace_close(struct net *net)
{
	struct isis_namespace *ns = isis_namespace(net);
	struct isis_router *router, *next;

	mutex_lock(&ns->lock);
	ns->open = false;
	list_for_each_entry_safe(router, next, &ns->routers, list)
		isis_namespace_remove_router(router);
	mutex_unlock(&ns->lock);
}

static struct pernet_operations storage_ops = {
	.init = namespace_init,
	.id = &namespace_id,
	.size = sizeof(struct isis_namespace),
};

static struct pernet_operations router_ops = {
	.init = namespace_open,
	.pre_exit = namespace_close,
};

int isis_namespaces_init(void)
{
	return register_pernet_subsys(&storage_ops);
}

void isis_namespaces_exit(void)
{
	unregister_pernet_subsys(&storage_ops);
}

int isis_namespaces_open(void)
{
	return register_pernet_subsys(&router_ops);
}

/* Removes every router. */
void isis_namespaces_close(void)
{
	unregister_pernet_subsys(&router_ops);
}
