/* SPDX-License-Identifier: GPL-2.0 */
/* isis-bgpls path */
#ifndef BGPLS_PATH_H
#define BGPLS_PATH_H

#include "bgpls/config.h"
#include "lib/tegraph.h"

/* The nodes of @graph are sorted by AS. */
enum status path_print(const struct te_graph *graph, const struct config *query);

#endif
