/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of a TE graph as text or JSON, through lib/out.h. */
#ifndef ISIS_LIB_TEPRINT_H
#define ISIS_LIB_TEPRINT_H

#include "lib/te/segments.h"

/* These add to the object that is open. */
void te_print_node(const struct te_node *node);
void te_print_link(const struct te_graph *graph, const struct te_link *link, unsigned int indent);
void te_print_path(const struct te_graph *graph, const struct te_query *query,
		   const struct te_path *path);
void te_print_segments(const struct te_graph *graph, const struct te_stack *stack);

/* "a -> b", from where @first starts to where @last ends. The caller frees it. */
char *te_link_name(const struct te_graph *graph, const struct te_link *first,
		   const struct te_link *last);
/* Why there is no path, in a sentence that the caller frees. */
char *te_explain_cut(const struct te_graph *graph, const struct te_path *path);

#endif
