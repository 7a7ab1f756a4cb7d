// SPDX-License-Identifier: GPL-2.0
#include <linux/rtnetlink.h>
#include <net/net_namespace.h>
#include <net/netns/generic.h>

#include "router/namespace.h"
#include "router/notify.h"

static atomic_t routers;

static int get_routers(char *buffer, const struct kernel_param *param)
{
	return sysfs_emit(buffer, "%d\n", atomic_read(&routers));
}

static int set_routers(const char *value, const struct kernel_param *param)
{
	return -EPERM;
}

/* No process can list every namespace, and an upgrade must know that it has missed none. */
module_param_call(routers, set_routers, get_routers, NULL, 0444);
MODULE_PARM_DESC(routers, "The number of routers in all network namespaces (read-only)");

#define ROUTERS_MAX 1024
/* So many routers end side by side, and so share their waits for RCU. */
#define EXITS_AT_ONCE 64

static unsigned int namespace_id __read_mostly;
/* Not the routers' own, as ending one waits for its work items. */
static struct workqueue_struct *exit_workqueue;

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

int isis_namespace_add_router(struct net *net, const struct isis_config *config, bool resume,
			      struct netlink_ext_ack *extack)
{
	struct isis_namespace *ns = isis_namespace(net);
	struct isis_router *router;
	int err;

	lockdep_assert_held(&ns->lock);

	if (!ns->open)
		return isis_refuse(extack, -EAGAIN, "The module is being loaded or unloaded");
	if (ns->router_count == ROUTERS_MAX)
		return isis_refuse(extack, -ENOSPC,
				   "A network namespace can have at most 1024 routers");
	err = isis_sr_check(net, &config->sr, NULL, extack);
	if (err)
		return err;
	router = isis_router_create(net, config, resume);
	if (IS_ERR(router))
		return isis_refuse(extack, PTR_ERR(router), "The router could not be started");
	router->serial = ++ns->last_serial;
	list_add_tail(&router->list, &ns->routers);
	ns->router_count++;
	atomic_inc(&routers);
	return 0;
}

static void router_end(struct isis_router *router)
{
	struct net *net = router->core.net;
	char vrf[IFNAMSIZ];

	strscpy(vrf, router->config.core.vrf, sizeof(vrf));
	isis_router_destroy(router);
	isis_notifiers->router_gone(net, vrf);
}

static void router_unlist(struct isis_router *router)
{
	struct isis_namespace *ns = isis_namespace(router->core.net);

	lockdep_assert_held(&ns->lock);

	list_del(&router->list);
	ns->router_count--;
	atomic_dec(&routers);
}

void isis_namespace_remove_router(struct isis_router *router)
{
	router_unlist(router);
	router_end(router);
}

static void router_exit_work(struct work_struct *work)
{
	router_end(container_of(work, struct isis_router, exit_work));
}

/* The caller flushes exit_workqueue, if this returns true, before the namespace can go. */
static bool begin_closing(struct isis_namespace *ns)
{
	struct isis_router *router, *next;
	bool any;

	mutex_lock(&ns->lock);
	ns->open = false;
	any = ns->router_count;
	list_for_each_entry_safe(router, next, &ns->routers, list) {
		router_unlist(router);
		INIT_WORK(&router->exit_work, router_exit_work);
		queue_work(exit_workqueue, &router->exit_work);
	}
	mutex_unlock(&ns->lock);
	return any;
}

static int __net_init namespace_init(struct net *net)
{
	struct isis_namespace *ns = isis_namespace(net);

	ns->net = net;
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
	if (begin_closing(isis_namespace(net)))
		flush_workqueue(exit_workqueue);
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
	int err;

	exit_workqueue = alloc_workqueue(KBUILD_MODNAME "-exit", WQ_UNBOUND, EXITS_AT_ONCE);
	if (!exit_workqueue)
		return -ENOMEM;
	err = register_pernet_subsys(&storage_ops);
	if (err)
		destroy_workqueue(exit_workqueue);
	return err;
}

void isis_namespaces_exit(void)
{
	unregister_pernet_subsys(&storage_ops);
	destroy_workqueue(exit_workqueue);
}

int isis_namespaces_open(void)
{
	return register_pernet_subsys(&router_ops);
}

/*
 * Removes every router. No namespace can be made while pernet operations are being
 * unregistered, so that is left only those that are dying, or were made just now.
 */
void isis_namespaces_close(void)
{
	struct isis_namespace *ns, *next;
	LIST_HEAD(unloading);
	struct net *net;

	down_read(&net_rwsem);
	for_each_net(net)
		if (maybe_get_net(net))
			list_add_tail(&isis_namespace(net)->unloading, &unloading);
	up_read(&net_rwsem);

	list_for_each_entry(ns, &unloading, unloading)
		begin_closing(ns);
	flush_workqueue(exit_workqueue);
	list_for_each_entry_safe(ns, next, &unloading, unloading)
		put_net(ns->net);
	unregister_pernet_subsys(&router_ops);
}
