/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A route on its way into the map. Producers describe one object in different
 * words (RFC 9552 5.1), so map_join() takes the routes through the three steps
 * below, in their order. Then there is one route for each object.
 */
#ifndef BGPLS_COLLECT_ROUTE_H
#define BGPLS_COLLECT_ROUTE_H

#include "bgpls/codec/nlri.h"
#include "bgpls/collect/map.h"

/* The words of a node's key. */
enum { KEY_AS, KEY_DOMAIN, KEY_ID };

struct map_route {
	struct ls_nlri nlri;		/* in the end its protocol is a level */
	struct isis_cursor attribute;
	struct te_key local;
	struct te_key remote;		/* of a Link NLRI */
	u16 mt_id;
	u8 levels;			/* a stub link or a prefix may have both */
	bool overloaded;		/* a node, by any copy of the route */
	u8 other_protocol;		/* Direct or Static, or 0 for IS-IS */
	struct route_source source;
	size_t order;
};

#define for_each_route(route, map) array_for_each(route, (map)->routes, (map)->route_count)

static inline void read_addresses(struct isis_te_addresses *addresses, struct isis_cursor tlvs,
				  u16 type, u16 type6)
{
	isis_te_address_add(addresses, ls_find(tlvs, type));
	isis_te_address_add(addresses, ls_find(tlvs, type6));
}

/* What is known of the node in descriptor @type of @nlri, besides an IS-IS ID. */
static inline void read_descriptor_ids(struct isis_te_addresses *ids, const struct ls_nlri *nlri,
				       u16 type)
{
	struct isis_cursor node = ls_find(nlri->descriptors, type);

	read_addresses(ids, node, LS_ROUTER_ID, LS_ROUTER_ID6);
	isis_te_address_add(ids, ls_find(node, LS_IGP_ID));
}

/* domain.c: gives an AS to the nodes that have no TLV 512. */
void map_assign_ases(struct map *map);
/* direct.c: ties the routes of the protocols Direct and Static to the nodes of IS-IS. */
void map_place_direct(struct map *map);
/* merge.c: sorts the routes, and makes one of all those for the same object. */
void map_merge(struct map *map);

/* sids.c */
void map_read_srgb(struct te_node *node, struct isis_cursor attribute);
void map_read_adjacency_sids(struct te_link *link, struct isis_cursor attribute);
void map_read_prefix_sid(struct te_graph *graph, size_t node, const struct map_route *route,
			 const struct isis_prefix *address);

#endif
