/* SPDX-License-Identifier: GPL-2.0 */
/* isis-bgpls path */
#ifndef BGPLS_QUERY_PATH_H
#define BGPLS_QUERY_PATH_H

#include "bgpls/config/config.h"
#include "lib/te/graph.h"

/* The nodes of @graph are sorted by AS. */
enum status path_print(const struct te_graph *graph, const struct config *query);

#endif
