/* SPDX-License-Identifier: GPL-2.0 */
/* "isis te path" and "isis-bgpls path", once their words have been read. */
#ifndef ISIS_LIB_TEANSWER_H
#define ISIS_LIB_TEANSWER_H

#include "lib/te/command.h"

/* Prints one record and returns NULL, or prints nothing and says why. The caller frees that. */
char *te_answer(const struct te_graph *graph, const struct te_query *query,
		const struct te_head_end *head_end);

#endif
