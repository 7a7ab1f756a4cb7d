/* SPDX-License-Identifier: GPL-2.0 */
/* The routers that a command with COMMAND_ALL_VRFS is about. */
#ifndef ISIS_OBJECT_ROUTERS_H
#define ISIS_OBJECT_ROUTERS_H

#include "isis/parse/request.h"
#include "lib/dump.h"

/* That of the request's VRF, or all if it names none. Returns 0 or -errno. */
static inline int routers_load(struct dump *routers, struct client *client,
			       const struct request *req)
{
	if (attrs_have(&req->attrs, ISIS_A_VRF))
		return client_get(client, ISIS_CMD_ROUTER_GET, dump_append, routers);
	return dump_load(routers, client, ISIS_CMD_ROUTER_GET);
}

#endif
