/* SPDX-License-Identifier: GPL-2.0 */
/* The shortest MPLS label stack that steers a packet along a path (RFC 8660). */
#ifndef ISIS_LIB_TESEGMENTS_H
#define ISIS_LIB_TESEGMENTS_H

#include "lib/te/igp.h"
#include "lib/te/path.h"

struct te_segment {
	u32 label;
	const struct te_prefix *prefix;	/* NULL for an adjacency SID */
	size_t last_link;		/* of the path, that it steers over */
};

/* The first router picks its link by a route, so the second router reads the first label. */
struct te_stack {
	struct te_step start;
	u32 start_label;		/* the first router's own for that step, or 0 */
	struct te_segment *segments;	/* the outermost first */
	size_t count;

	struct te_step gap;		/* if there is no stack: a step that no SID steers over */
};

/* @path has a link at least. Free @stack whatever the result. */
bool te_stack_find(const struct te_graph *graph, const struct te_path *path,
		   enum isis_family family, struct te_stack *stack);
void te_stack_free(struct te_stack *stack);

#endif
