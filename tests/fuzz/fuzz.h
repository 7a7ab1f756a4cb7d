/* SPDX-License-Identifier: GPL-2.0 */
/* What the fuzz targets share. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include "lib/util.h"

/* The first byte of a binary input. */
enum fuzz_option {
	FUZZ_JSON	= 1 << 0,
	FUZZ_DETAILS	= 1 << 1,
	FUZZ_AS_IS	= 1 << 2,	/* lengths and checksums are not mended */
	FUZZ_EXTERNAL	= 1 << 3,	/* of a BGP session */
	FUZZ_AS2	= 1 << 4,
};

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

/* Takes the options from @input, and applies those of the output. */
u8 fuzz_options(struct isis_cursor *input);

/*
 * Takes the bytes up to the next @separator, so that a mutation may change their number.
 * @part gets a full buffer of its own, whose end ASan guards. The caller frees it.
 */
bool fuzz_next_part(struct isis_cursor *input, struct isis_cursor separator,
		    struct isis_writer *part);

struct te_graph;

/* Asks for a few paths of each kind. */
void fuzz_paths(const struct te_graph *graph);

#endif
