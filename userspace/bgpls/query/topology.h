/* SPDX-License-Identifier: GPL-2.0 */
/* isis-bgpls topology */
#ifndef BGPLS_QUERY_TOPOLOGY_H
#define BGPLS_QUERY_TOPOLOGY_H

#include "bgpls/collect/map.h"

void topology_print(const struct map *map);
void topology_print_dot(const struct te_graph *graph);

#endif
