/* SPDX-License-Identifier: GPL-2.0 */
/* What the router tells netlink listeners. Each costs nothing while there are none. */
#ifndef ISIS_ROUTER_NOTIFY_H
#define ISIS_ROUTER_NOTIFY_H

#include "wire/pdu.h"

struct isis_adj;
struct isis_lsp;
struct isis_route;
struct isis_router;
struct net;

void isis_notify_neighbor(const struct isis_adj *adj, enum isis_adj_reason reason);
void isis_notify_lsp(struct isis_router *router, const struct isis_lsp *lsp, bool removed);
void isis_notify_reachability(struct isis_router *router, enum isis_level level, u64 id);
bool isis_routes_have_listeners(const struct isis_router *router);
void isis_notify_route(struct isis_router *router, const struct isis_route *route);
void isis_notify_router_gone(struct net *net, const char *vrf);

#endif
