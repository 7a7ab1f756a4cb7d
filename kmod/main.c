// SPDX-License-Identifier: GPL-2.0
#include <linux/module.h>
#include <net/genetlink.h>

#include "circuit/tracker.h"
#include "netlink/family.h"
#include "router/namespace.h"
#include "router/notify.h"
#include "version.h"

#define CREATE_TRACE_POINTS
#include "core/trace.h"

/* Requests need the namespaces' storage, and routers need the family. */
static int __init isis_init(void)
{
	int err;

	isis_notifiers = &isis_nl_notifiers;
	isis_workqueue = alloc_workqueue(KBUILD_MODNAME, WQ_UNBOUND, 0);
	if (!isis_workqueue)
		return -ENOMEM;
	err = isis_rib_module_init();
	if (err)
		goto err_workqueue;
	err = isis_trackers_module_init();
	if (err)
		goto err_rib;
	err = isis_namespaces_init();
	if (err)
		goto err_trackers;
	err = genl_register_family(&isis_family);
	if (err)
		goto err_storage;
	err = isis_namespaces_open();
	if (err)
		goto err_family;
	return 0;

err_family:
	genl_unregister_family(&isis_family);
err_storage:
	isis_namespaces_exit();
err_trackers:
	isis_trackers_module_exit();
err_rib:
	isis_rib_module_exit();
err_workqueue:
	destroy_workqueue(isis_workqueue);
	return err;
}

static void __exit isis_exit(void)
{
	isis_namespaces_close();
	genl_unregister_family(&isis_family);
	isis_namespaces_exit();
	isis_trackers_module_exit();
	isis_rib_module_exit();
	destroy_workqueue(isis_workqueue);
}

module_init(isis_init);
module_exit(isis_exit);

MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("IS-IS router");
MODULE_VERSION(ISIS_VERSION);
MODULE_ALIAS_GENL_FAMILY(ISIS_GENL_NAME);
