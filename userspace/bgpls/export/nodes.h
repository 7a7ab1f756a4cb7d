/* SPDX-License-Identifier: GPL-2.0 */
/* The Node and Prefix NLRI of one node, which follow from its own LSPs alone. */
#ifndef BGPLS_EXPORT_NODES_H
#define BGPLS_EXPORT_NODES_H

#include "bgpls/export/builder.h"

/* Nothing, if it is not reachable (RFC 9552 5.9). */
void produce_node(const struct producer *producer, unsigned int level, u64 id);

#endif
