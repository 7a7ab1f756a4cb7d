/* SPDX-License-Identifier: GPL-2.0 */
/* The prefixes of the members' LSPs, kept so that a change touches only its own entries. */
#ifndef ISIS_PROXY_INDEX_H
#define ISIS_PROXY_INDEX_H

#include "policy/policy.h"
#include "wire/reach.h"

/* The most that an entry has besides its other sub-TLVs, in a TLV with an MT ID. */
#define ISIS_ENTRY_OVERHEAD_MAX 28

enum isis_copy_origin {
	ISIS_FROM_LEVEL_1,
	ISIS_FROM_LEVEL_2,
	ISIS_FROM_US,			/* a summary, or the Area SID */
};

/* One prefix of one source. */
struct isis_copy {
	struct rb_node node;
	struct isis_prefix_reach reach;
	u64 lsp_id;
	u32 round;			/* the last that put its entries */
	u16 mt_id;
	u8 type;
	u8 origin;			/* enum isis_copy_origin */
};

/* What one version of a source has. Its TLVs follow the copies, which point into them. */
struct isis_content {
	struct list_head queue;		/* from when it comes or goes until its entries are put */
	bool gone;
	u32 done;			/* of its copies, in this queue */
	u32 count;
	struct isis_copy copies[];
};

/* Sources that are to be read: in this round, and in the next. */
struct isis_source_queue {
	struct list_head now;
	struct list_head next;
	bool begun;
};

struct isis_proxy_index {
	struct rb_root sources;
	struct list_head fresh;		/* LSPs that are in no queue */
	struct isis_source_queue lsps;
	struct isis_source_queue own;
	bool stale;			/* any source may be missing, or be served differently */
	bool cut_short;			/* some source was past the limit */
	bool scanning;
	u64 scan_from;			/* a member's ID */

	struct rb_root copies;
	u32 count;			/* of those */
	u32 round;
	struct list_head for_components;	/* contents */
	struct list_head for_entries;
	struct isis_span ruled;		/* by rules that have changed, for the next round */
	struct isis_span ruled_components;	/* these two: what this round has left of that */
	struct isis_span ruled_entries;
};

static inline bool isis_index_has_work(const struct isis_proxy_index *index)
{
	return index->stale || index->ruled.pending || !list_empty(&index->lsps.next) ||
	       !list_empty(&index->own.next);
}

#endif
