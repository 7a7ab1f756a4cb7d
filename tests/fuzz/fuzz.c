// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "fuzz.h"
#include "lib/te/answer.h"
#include "lib/out.h"

u8 fuzz_options(struct isis_cursor *input)
{
	u8 options = 0;

	isis_cursor_u8(input, &options);
	out_options.json = options & FUZZ_JSON;
	out_options.details = options & FUZZ_DETAILS;
	return options;
}

bool fuzz_next_part(struct isis_cursor *input, struct isis_cursor separator,
		    struct isis_writer *part)
{
	const u8 *end;
	size_t len;

	if (!input->left)
		return false;
	end = memmem(input->pos + 1, input->left - 1, separator.pos, separator.left);
	len = end ? (size_t)(end - input->pos) : input->left;
	*part = isis_writer_of(must_alloc(malloc(len)), len);
	isis_put_bytes(part, input->pos, len);
	return isis_cursor_skip(input, len);
}

void fuzz_paths(const struct te_graph *graph)
{
	struct te_query query = { .target = TE_TO_NODE, .segments = true };

	if (!graph->node_count)
		return;
	query.node = graph->node_count - 1;
	/* No command can name a LAN. */
	if (te_node_is_lan(&graph->nodes[0]) || te_node_is_lan(&graph->nodes[query.node]))
		return;
	for (; query.disjoint <= TE_DISJOINT_SRLG; query.disjoint++)
		free(te_answer(graph, &query, &(struct te_head_end){}));
}
