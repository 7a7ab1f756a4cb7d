/* SPDX-License-Identifier: GPL-2.0 */
/* The objects of a router. */
#ifndef ISIS_OBJECT_OBJECTS_H
#define ISIS_OBJECT_OBJECTS_H

#include "isis/parse/command.h"

extern const struct object bfd_object, capability_object, database_object, default_object,
	interas_object, interface_object, key_object, leak_object, monitor_object, neighbor_object,
	proxy_object, redistribute_object, route_object, router_object, sid_object, sr_object,
	summary_object, te_object, topology_object;
/* These have no settings. */
extern const struct object hostname_object, log_object, metrics_object;

/* As in ip, an abbreviation means the first that it fits. New objects go last. */
#define ROUTER_OBJECTS \
	&route_object, &router_object, &interface_object, &neighbor_object, &database_object, \
	&topology_object, &monitor_object, &leak_object, &summary_object, &redistribute_object, \
	&default_object, &capability_object, &interas_object, &te_object, &sr_object, &sid_object, \
	&proxy_object, &key_object, &bfd_object

#endif
