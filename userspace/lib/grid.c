// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <stdlib.h>

#include "lib/color.h"
#include "lib/format.h"
#include "lib/grid.h"

#define GAP 2

static struct cell *row_at(const struct grid *grid, size_t row)
{
	return grid->cells + row * grid->width;
}

static struct cell *new_row(struct grid *grid)
{
	size_t size = grid->width * sizeof(*grid->cells);

	grid->cells = array_grow(grid->cells, grid->rows, size);
	return memset(row_at(grid, grid->rows++), 0, size);
}

void grid_add_row(struct grid *grid)
{
	struct cell *headings;
	size_t i;

	if (!grid->rows) {
		while (grid->columns[grid->width].heading)
			grid->width++;
		headings = new_row(grid);
		for (i = 0; i < grid->width; i++)
			headings[i].text = format_text("%s", grid->columns[i].heading);
	}
	new_row(grid);
}

/* Several values in one cell are joined with commas. */
void grid_put(struct grid *grid, const char *outer, const char *key, const char *text)
{
	struct cell *cell = row_at(grid, grid->rows - 1);
	struct text path;
	char *old;
	size_t i;

	snprintf(path.s, sizeof(path.s), "%s%s%s", outer ?: "", outer ? "." : "", key);
	for (i = 0; i < grid->width; i++, cell++) {
		if (!is_listed(path.s, grid->columns[i].keys))
			continue;
		old = cell->text;
		cell->text = format_text("%s%s%s", old ?: "", old ? "," : "", text);
		cell->color = color_of(key, text);
		free(old);
	}
}

static int length_of(const struct cell *cell)
{
	const char *at;
	int length = 0;

	/* In UTF-8 characters. */
	for (at = cell->text ?: "-"; *at; at++)
		length += (*at & 0xc0) != 0x80;
	return length;
}

/* A column that no row has a value for is left out. */
static int width_of(const struct grid *grid, size_t column)
{
	bool used = false;
	int width = 0;
	size_t row;

	for (row = 0; row < grid->rows; row++) {
		const struct cell *cell = row_at(grid, row) + column;

		used |= row && cell->text;
		if (length_of(cell) > width)
			width = length_of(cell);
	}
	return used ? width : 0;
}

void grid_print(struct grid *grid)
{
	int *widths = array_new(grid->width, sizeof(*widths)), padding;
	struct cell *cell = grid->cells;
	size_t row, i;

	for (i = 0; i < grid->width; i++)
		widths[i] = width_of(grid, i);
	for (row = 0; row < grid->rows; row++) {
		for (i = 0, padding = 0; i < grid->width; i++, cell++) {
			if (widths[i]) {
				printf("%*s", padding, "");
				color_print(cell->color, cell->text ?: "-");
				padding = widths[i] - length_of(cell) + GAP;
			}
			free(cell->text);
		}
		putchar('\n');
	}
	free(widths);
	free(grid->cells);
	*grid = (struct grid){ grid->columns };
}
