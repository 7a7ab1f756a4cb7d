/* SPDX-License-Identifier: GPL-2.0 */
/* The Link and Stub Link NLRI, each of which depends on the LSPs of more than one node. */
#ifndef BGPLS_EXPORT_LINKS_H
#define BGPLS_EXPORT_LINKS_H

#include "bgpls/export/builder.h"

void produce_links(const struct producer *producer);

#endif
