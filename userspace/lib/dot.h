/* SPDX-License-Identifier: GPL-2.0 */
/* A network as a Graphviz graph, on standard output. An @id is printed as it is. */
#ifndef ISIS_LIB_DOT_H
#define ISIS_LIB_DOT_H

#include "lib/format.h"

enum dot_style {
	/* Of a node. */
	DOT_LAN		= 1 << 0,
	DOT_SELF	= 1 << 1,
	DOT_OVERLOADED	= 1 << 2,
	DOT_OUTSIDE	= 1 << 3,	/* known only from a link to it */
	/* Of an edge. */
	DOT_INTER_AS	= 1 << 4,
	DOT_ONE_WAY	= 1 << 5,
};

/* dot_end() closes either. A cluster is, for example, "as", "AS" and 65001. */
void dot_graph_begin(const char *name);
void dot_cluster_begin(const char *id, const char *label, u32 number);
void dot_end(void);

/* The label may hold any text, and several lines. */
__printf(3, 4) void dot_node(const char *id, unsigned int style, const char *label, ...);
void dot_edge(const char *from, const char *to, unsigned int style, const char *label);

/* An edge's label, such as "MT 2: 10/20"; with one metric if the two are equal. */
struct text dot_metrics(u16 mt_id, u32 metric, u32 reverse_metric);

#endif
