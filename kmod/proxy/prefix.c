// SPDX-License-Identifier: GPL-2.0
/* The prefixes of the Proxy LSP (RFC 9666 4.4.7 and 4.4.13). */
#include <linux/mm.h>
#include <linux/sort.h>

#include "core/memory.h"
#include "proxy/proxy.h"
#include "wire/reach.h"

/* The most that an entry has besides its other sub-TLVs, in a TLV with an MT ID. */
#define ENTRY_OVERHEAD_MAX 28

struct copy {
	struct isis_prefix_reach reach;
	u32 order;		/* in which they were found */
	u16 mt_id;
	u8 type;
	u8 level;
};

/*
 * With NULL @copies it only counts. What was leaked into the area is not the
 * area's, and what was leaked up would outlive its original for a moment.
 */
static u32 read_lsp(const struct isis_lsp *lsp, struct copy *copies, u32 count)
{
	struct isis_reach_iter iter = isis_reach_iter_of(isis_lsp_tlvs(lsp));
	enum isis_level level = lsp->db->level;
	struct isis_prefix_reach reach;

	while (isis_prefix_next(&iter, &reach)) {
		if (reach.flags & (level == ISIS_L1 ? ISIS_PREFIX_F_DOWN :
						      ISIS_PREFIX_F_READVERTISED))
			continue;
		if (copies)
			copies[count] = (struct copy){ reach, count, iter.mt_id, iter.type, level };
		count++;
	}
	return count;
}

static u32 read_area(const struct isis_proxy *proxy, struct copy *copies)
{
	const struct isis_lsp *lsp;
	u32 count = 0;
	u64 id = 0;

	while ((id = isis_proxy_next_router(proxy, id))) {
		isis_for_each_level() {
			lsp = isis_lsdb_first_fragment(proxy->lsdb[level], id);
			for (; lsp; lsp = isis_lsp_next_fragment(lsp))
				count = read_lsp(lsp, copies, count);
		}
	}
	return count;
}

static int identity_cmp(const struct copy *a, const struct copy *b)
{
	return a->type - b->type ?: a->mt_id - b->mt_id ?:
	       isis_prefix_cmp(&a->reach.prefix, &b->reach.prefix);
}

/* Of one prefix, the lowest metric first; at a tie, the level-1 original before its leaked copy. */
static int copy_cmp(const void *x, const void *y)
{
	const struct copy *a = x, *b = y;
	int order = identity_cmp(a, b);

	if (!order && a->reach.metric != b->reach.metric)
		return a->reach.metric < b->reach.metric ? -1 : 1;
	return order ?: a->level - b->level ?: (int)(a->order - b->order);
}

/* With @by_subtlvs, the sub-TLVs are part of the key. One that was put before stands. */
static bool put_copy(struct isis_lspset *set, const struct copy *copy, bool by_subtlvs)
{
	u8 subtlvs[ISIS_TLV_MAX_LEN - ENTRY_OVERHEAD_MAX], bytes[ISIS_TLV_MAX_LEN];
	u8 key_bytes[4 + sizeof(struct isis_prefix) + sizeof(subtlvs)];
	struct isis_writer key = isis_writer_of(key_bytes, sizeof(key_bytes));
	struct isis_writer kept = isis_writer_of(subtlvs, sizeof(subtlvs));
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	struct isis_prefix_reach reach = copy->reach;
	struct isis_tlv sub;

	while (isis_tlv_next(&reach.subtlvs, &sub)) {
		if (sub.type == ISIS_PREFIX_SUB_FLAGS ||
		    ISIS_TLV_HEADER_LEN + sub.value.left > isis_writer_room(&kept))
			continue;
		if (sub.type == ISIS_PREFIX_SUB_SID)
			isis_put_passed_on_sid(&kept, sub.value, 0);
		else
			isis_put_tlv(&kept, sub.type, sub.value.pos, sub.value.left);
	}
	reach.subtlvs = isis_written(&kept);
	reach.flags &= ~ISIS_PREFIX_F_DOWN;
	isis_put_prefix(&w, copy->type, &reach);

	isis_put_u8(&key, ISIS_SUBJECT_PREFIX);
	isis_put_u8(&key, copy->type);
	isis_put_u16(&key, copy->mt_id);
	isis_put_bytes(&key, &reach.prefix, sizeof(reach.prefix));
	if (by_subtlvs)
		isis_put_bytes(&key, kept.data, kept.len);
	return isis_lspset_renewed(set, ISIS_SECTION_DESCRIPTION, isis_written(&key)) ||
	       isis_lspset_put(set, &(struct isis_entry){
			.section = ISIS_SECTION_DESCRIPTION,
			.key = isis_written(&key),
			.rank = ISIS_RANK_OTHER,
			.type = copy->type,
			.mt_id = copy->mt_id,
			.value = isis_written(&w),
	       });
}

/* A node SID that keeps its label up to the edge, which consumes it. */
static bool put_area_sid(struct isis_proxy *proxy)
{
	const struct isis_area_sid *area_sid = &proxy->in_use.sid;
	struct isis_prefix_sid sid = { ISIS_PREFIX_SID_P, area_sid->index };
	struct copy copy = { .reach.prefix = area_sid->prefix };
	u8 bytes[8];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	if (!area_sid->present)
		return true;
	if (isis_prefix_is_host(&area_sid->prefix)) {
		sid.flags |= ISIS_PREFIX_SID_N;
		copy.reach.flags = ISIS_PREFIX_F_NODE;
	}
	isis_put_prefix_sid(&w, &sid);
	copy.reach.subtlvs = isis_written(&w);
	copy.type = isis_wide_prefix_tlv(proxy->core->config, area_sid->prefix.family);
	copy.mt_id = isis_tlv_has_mt_id(copy.type) ? ISIS_MT_IPV6 : ISIS_MT_STANDARD;
	return put_copy(&proxy->set, &copy, false);
}

/* A boundary link's prefix is at level 2 alone. */
static bool is_of_boundary(const struct copy *copy)
{
	return copy->level == ISIS_L2;
}

bool isis_proxy_put_prefixes(struct isis_proxy *proxy)
{
	u32 count = read_area(proxy, NULL);
	struct copy *copies = kvmalloc_array(count + 1, sizeof(*copies), ISIS_GFP);
	const struct copy *copy, *best = NULL;
	bool ok = copies && put_area_sid(proxy);

	if (ok)
		sort(copies, read_area(proxy, copies), sizeof(*copies), copy_cmp, NULL);
	for (copy = copies; ok && copy < copies + count; copy++) {
		if (!best || identity_cmp(best, copy)) {
			best = copy;
			ok = put_copy(&proxy->set, copy, false);
		} else if (is_of_boundary(best) && is_of_boundary(copy) &&
			   copy->reach.subtlvs.left &&
			   !isis_cursor_equal(copy->reach.subtlvs, best->reach.subtlvs)) {
			ok = put_copy(&proxy->set, copy, true);
		}
		cond_resched();
	}
	kvfree(copies);
	return ok;
}
