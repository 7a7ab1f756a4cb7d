/* SPDX-License-Identifier: GPL-2.0 */
/* isis-bgpls topology */
#ifndef BGPLS_QUERY_TOPOLOGY_H
#define BGPLS_QUERY_TOPOLOGY_H

#include "bgpls/collect/map.h"

void topology_print(const struct map *map);
void topology_print_dot(const struct te_graph *graph);

/* Parts of it, for an object that is open. */
void topology_print_node(const struct te_node *node);
void topology_print_half(const struct te_graph *graph, const struct te_link *half,
			 unsigned int indent);
const char *topology_pairing(const struct te_link *half);

#endif
