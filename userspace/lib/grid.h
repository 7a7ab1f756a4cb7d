/* SPDX-License-Identifier: GPL-2.0 */
/* Records as the rows of a table with aligned columns, for -brief. */
#ifndef ISIS_LIB_GRID_H
#define ISIS_LIB_GRID_H

#include "lib/util.h"

/* A list of these ends with a NULL heading. */
struct column {
	const char *heading;
	/* JSON keys, with spaces between them. "outer.inner" is one in a nested object. */
	const char *keys;
};

struct cell {
	char *text;
	const char *color;
};

/* Set @columns and zero the rest. */
struct grid {
	const struct column *columns;
	size_t width;
	struct cell *cells;
	size_t rows;
};

void grid_add_row(struct grid *grid);
void grid_put(struct grid *grid, const char *outer, const char *key, const char *text);
/* Frees the cells too. A table with no rows has no headings. */
void grid_print(struct grid *grid);

#endif
