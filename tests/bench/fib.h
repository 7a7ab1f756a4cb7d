/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's FIB in the router's namespace. Next hops are a bit for each side. */
#ifndef BENCH_FIB_H
#define BENCH_FIB_H

#include "lab.h"

struct fib {
	const struct lab *lab;
	const struct map *map;
	int probe;
	int rtnetlink;
	u8 *found;
};

void fib_open(struct fib *fib, const struct lab *lab, const struct map *map);
void fib_close(struct fib *fib);

/* The side that a packet would take now, or 0. */
u8 fib_lookup(const struct fib *fib, unsigned int route);
/* Reads the whole table, and counts the routes that are wrong, missing or not in the map. */
unsigned int fib_count_wrong(const struct fib *fib, const u8 *hops);
/* Installs every route through A with no router at all. Returns the seconds that it took. */
double fib_fill(const struct fib *fib);

#endif
