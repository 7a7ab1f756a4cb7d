/* SPDX-License-Identifier: GPL-2.0 */
/* Why a prefix that some LSP advertises has no route. */
#ifndef ISIS_DIAGNOSE_UNREACHABLE_H
#define ISIS_DIAGNOSE_UNREACHABLE_H

#include "lib/dump.h"
#include "lib/lspdb.h"

struct unreachable {
	struct isis_prefix prefix;
	u64 advertiser;
	char *reason;		/* the caller frees it; NULL if there is no such prefix */
};

/* Of the prefixes that cover @host, the longest with at least @min_len bits. @nodes: SPF's. */
void unreachable_find(struct unreachable *found, const struct lspdb *db, const struct dump *nodes,
		      const struct isis_prefix *host, unsigned int min_len);

#endif
