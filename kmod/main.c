// SPDX-License-Identifier: GPL-2.0
#include <linux/module.h>
#include <net/genetlink.h>
#include <net/net_namespace.h>
#include <net/netns/generic.h>

#include "events.h"
#include "namespace.h"
#include "netlink/family.h"
#include "route/rib.h"
#include "router.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static unsigned int namespace_id __read_mostly;

struct isis_namespace *isis_namespace(const struct net *net)
{
	return net_generic(net, namespace_id);
}

void isis_namespace_remove_router(struct isis_namespace *ns)
{
	struct net *net = ns->router->net;

	lockdep_assert_held(&ns->lock);

	isis_router_destroy(ns->router);
	ns->router = NULL;
	isis_notify_router_gone(net);
}

static int __net_init namespace_init(struct net *net)
{
	mutex_init(&isis_namespace(net)->lock);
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

	mutex_lock(&ns->lock);
	ns->open = false;
	if (ns->router)
		isis_namespace_remove_router(ns);
	mutex_unlock(&ns->lock);
}

/* Requests need the storage and routers need the family, so it goes between these two. */
static struct pernet_operations storage_ops = {
	.init = namespace_init,
	.id = &namespace_id,
	.size = sizeof(struct isis_namespace),
};

static struct pernet_operations router_ops = {
	.init = namespace_open,
	.pre_exit = namespace_close,
};

static int __init isis_init(void)
{
	int err;

	isis_workqueue = alloc_workqueue(KBUILD_MODNAME, WQ_UNBOUND, 0);
	if (!isis_workqueue)
		return -ENOMEM;
	err = isis_rib_module_init();
	if (err)
		goto err_workqueue;
	err = register_pernet_subsys(&storage_ops);
	if (err)
		goto err_rib;
	err = genl_register_family(&isis_family);
	if (err)
		goto err_storage;
	err = register_pernet_subsys(&router_ops);
	if (err)
		goto err_family;
	return 0;

err_family:
	genl_unregister_family(&isis_family);
err_storage:
	unregister_pernet_subsys(&storage_ops);
err_rib:
	isis_rib_module_exit();
err_workqueue:
	destroy_workqueue(isis_workqueue);
	return err;
}

static void __exit isis_exit(void)
{
	unregister_pernet_subsys(&router_ops);
	genl_unregister_family(&isis_family);
	unregister_pernet_subsys(&storage_ops);
	isis_rib_module_exit();
	destroy_workqueue(isis_workqueue);
}

module_init(isis_init);
module_exit(isis_exit);

MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("IS-IS router");
MODULE_ALIAS_GENL_FAMILY(ISIS_GENL_NAME);
