/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of a TE graph as text or JSON, through lib/out.h. */
#ifndef ISIS_LIB_TEPRINT_H
#define ISIS_LIB_TEPRINT_H

#include "lib/te/path.h"

/* These add to the object that is open. */
void te_print_node(const struct te_node *node);
void te_print_link(const struct te_graph *graph, const struct te_link *link, unsigned int indent);

/* One record: the explicit route. */
void te_print_path(const struct te_graph *graph, const struct te_query *query,
		   const struct te_path *path);

/* Why there is no path, in a sentence that the caller frees. */
char *te_explain_cut(const struct te_graph *graph, const struct te_path *path);

#endif
