/* SPDX-License-Identifier: GPL-2.0 */
/* What a router tells those who listen. Each costs nothing while there are none. */
#ifndef ISIS_ROUTER_NOTIFY_H
#define ISIS_ROUTER_NOTIFY_H

#include "router/router.h"

struct isis_notifiers {
	void (*neighbor)(struct isis_router *router, const struct isis_adj *adj,
			 enum isis_adj_reason reason);
	void (*interface)(struct isis_router *router, const struct isis_circuit *circuit);
	void (*bfd)(struct isis_router *router, struct isis_bfd_session *session);
	void (*lsp)(struct isis_router *router, const struct isis_lsp *lsp, bool removed);
	void (*reachability)(struct isis_router *router, enum isis_level level, u64 id);
	bool (*routes_watched)(const struct isis_router *router);
	/* False if nobody received it. */
	bool (*route)(struct isis_router *router, const struct isis_route *route);
	void (*routes_missed)(const struct isis_router *router);
	void (*fib)(struct isis_router *router);
	/* An event from the outbox. False if nobody received it. */
	bool (*send)(struct net *net, struct sk_buff *skb);
	void (*router_gone)(struct net *net, const char *vrf);
};

/* Set before there is any router. */
extern const struct isis_notifiers *isis_notifiers;

#endif
