/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The boundary of a proxied area (RFC 9666), in a graph that has its inside. An
 * edge router lists its outside neighbour, but that neighbour lists the proxy.
 * Call these before te_graph_pair().
 */
#ifndef ISIS_LIB_TEBOUNDARY_H
#define ISIS_LIB_TEBOUNDARY_H

#include "lib/te/graph.h"

/* Notes what an Area Proxy TLV among @tlvs says of @node. */
void te_node_read_area_proxy(struct te_node *node, struct isis_cursor tlvs);

/* Each IGP link whose @to is TE_NONE leads to the proxy. It goes to its edge router, or away. */
void te_boundary_resolve(struct te_graph *graph);

/*
 * For a graph that joins the views from inside and from outside. A proxy whose area
 * is there would be a short cut that no constraint can see, so it loses its links.
 */
void te_boundary_retire_proxies(struct te_graph *graph);

#endif
