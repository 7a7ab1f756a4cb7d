/* SPDX-License-Identifier: GPL-2.0 */
/* isis-bgpls nlri: a route, TLV by TLV. What is unknown or makes no sense is shown in hex. */
#ifndef BGPLS_QUERY_DECODE_H
#define BGPLS_QUERY_DECODE_H

#include "bgpls/session/table.h"

/* A route_visitor that prints one record. */
void route_print(struct route *route, void *unused);

#endif
