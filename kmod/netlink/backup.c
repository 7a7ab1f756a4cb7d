// SPDX-License-Identifier: GPL-2.0
/* The backup of a route or a segment. */
#include "netlink/internal.h"

static void put_hop(struct isis_msg *msg, const struct isis_nexthop *hop, bool active)
{
	u32 i;

	isis_msg_u32(msg, ISIS_A_BACKUP_IFINDEX, hop->ifindex);
	isis_msg_put(msg, ISIS_A_BACKUP_GATEWAY, hop->addr, isis_family_bytes(hop->family));
	for (i = 0; i < hop->encap.count; i++)
		isis_msg_u32(msg, ISIS_A_BACKUP_LABEL, hop->encap.labels[i]);
	if (active)
		isis_msg_put(msg, ISIS_A_BACKUP_ACTIVE, "", 0);
}

void isis_msg_route_backup(struct isis_msg *msg, const struct isis_choice *best)
{
	const struct isis_hopset *set = isis_fib_route_hops(&best->advert->route->fib);
	struct isis_backup backup;
	struct nlattr *nest;
	bool fresh;

	if (!isis_route_protection(msg->router->rib, best, &backup, &fresh))
		return;
	nest = isis_msg_nest(msg, ISIS_A_ROUTE_BACKUP);
	isis_msg_u32(msg, ISIS_A_BACKUP_PROTECTION, backup.protection);
	if (backup.hop.ifindex) {
		put_hop(msg, &backup.hop, isis_hopset_is_repaired(set));
		if (fresh)
			isis_msg_u32(msg, ISIS_A_BACKUP_PROTECTS, backup.protects);
		if (fresh && backup.shares_srlg)
			isis_msg_put(msg, ISIS_A_BACKUP_SHARES_SRLG, "", 0);
	}
	isis_msg_nest_end(msg, nest);
}

void isis_msg_label_backup(struct isis_msg *msg, const struct isis_label_view *view)
{
	struct nlattr *nest;

	if (!view->backup)
		return;
	nest = isis_msg_nest(msg, ISIS_A_SID_BACKUP);
	isis_msg_u32(msg, ISIS_A_BACKUP_PROTECTION, view->protection);
	put_hop(msg, view->backup, view->repaired);
	isis_msg_nest_end(msg, nest);
}
