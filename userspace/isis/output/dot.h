/* SPDX-License-Identifier: GPL-2.0 */
/* The reachable part of a database as a Graphviz graph. */
#ifndef ISIS_OUTPUT_DOT_H
#define ISIS_OUTPUT_DOT_H

#include "lib/lspdb.h"

/* A @level of 0 draws both. */
void dot_print(const struct lspdb *db, unsigned int level);

#endif
