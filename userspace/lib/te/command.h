/* SPDX-License-Identifier: GPL-2.0 */
/* The "ip route" command that sends packets into a label stack. */
#ifndef ISIS_LIB_TECOMMAND_H
#define ISIS_LIB_TECOMMAND_H

#include <net/if.h>

#include "lib/te/segments.h"

/* Where one of our adjacency SIDs leads. No LSP names a device. */
struct te_gateway {
	u32 label;
	struct isis_te_addresses address;
	char device[IFNAMSIZ];
};

/* What only the first router of a path knows. Zeroed if that is not us. */
struct te_head_end {
	struct te_gateway *gateways;
	size_t gateway_count;
	const char *vrf;	/* NULL or empty outside every VRF */
};

/* An address of the router at which @last ends. */
bool te_destination(const struct te_graph *graph, const struct te_link *last,
		    enum isis_family family, struct isis_prefix *host);

/*
 * The caller frees it. NULL if the next hop is not known. A route of a higher @rank,
 * which counts from 0, is the backup of one with a lower.
 */
char *te_route_command(const struct te_graph *graph, const struct te_head_end *head_end,
		       const struct te_stack *stack, const struct isis_prefix *host,
		       unsigned int rank);

#endif
