// SPDX-License-Identifier: GPL-2.0
/* The log of LSPs: what each new version has changed. */
#include "history/internal.h"
#include "wire/reach.h"

/* In a storm, flooding comes first: the log then names only the kinds of change. */
#define COMPARISON_BURST	64
#define COMPARISON_GAP_MS	10

#define TOPOLOGY_CHANGES \
	(ISIS_CHANGE_PURGED | ISIS_CHANGE_LINKS | ISIS_CHANGE_OVERLOAD | ISIS_CHANGE_ATTACHED)

/* A link or a prefix. */
struct entry {
	struct isis_cursor subtlvs;
	u32 metric;
	u32 flags;
	u8 type;
	u16 mt_id;
	u64 link;
	struct isis_prefix prefix;
};

static bool next_entry(struct isis_reach_iter *iter, bool links, struct entry *entry)
{
	struct isis_prefix_reach reach;
	struct isis_link_reach link;

	if (links && isis_link_next(iter, &link))
		*entry = (struct entry){ link.subtlvs, link.metric, .link = link.neighbor };
	else if (!links && isis_prefix_next(iter, &reach))
		*entry = (struct entry){ reach.subtlvs, reach.metric, reach.flags,
					 .prefix = reach.prefix };
	else
		return false;
	entry->type = iter->type;
	entry->mt_id = iter->mt_id;
	return true;
}

static bool same_subject(const struct entry *a, const struct entry *b)
{
	return a->link == b->link && a->type == b->type && a->mt_id == b->mt_id &&
	       !isis_prefix_cmp(&a->prefix, &b->prefix);
}

static bool comes_later(struct isis_reach_iter rest, bool links, const struct entry *sought)
{
	struct entry entry;

	while (next_entry(&rest, links, &entry))
		if (same_subject(&entry, sought))
			return true;
	return false;
}

static u64 describe(struct isis_lsp_difference *difference, enum isis_difference kind,
		    const struct entry *entry)
{
	difference->kind = kind;
	difference->metric = entry->metric;
	difference->prefix = entry->prefix;
	return entry->link;
}

/* Returns the link, if it is one. Entries that have only changed places are no difference. */
static u64 find_difference(struct isis_cursor old_tlvs, struct isis_cursor tlvs, bool links,
			   struct isis_lsp_difference *difference)
{
	struct isis_reach_iter olds = isis_reach_iter_of(old_tlvs), news = isis_reach_iter_of(tlvs);
	struct entry old, new;
	bool has_old, has_new;

	for (;;) {
		has_old = next_entry(&olds, links, &old);
		has_new = next_entry(&news, links, &new);
		if (!has_old || !has_new || !same_subject(&old, &new))
			break;
		difference->old_metric = old.metric;
		if (old.metric != new.metric)
			return describe(difference, ISIS_DIFFERENCE_METRIC, &new);
		if (old.flags != new.flags || !isis_cursor_equal(old.subtlvs, new.subtlvs))
			return describe(difference, ISIS_DIFFERENCE_ATTRIBUTES, &new);
	}
	if (has_old && !comes_later(news, links, &old))
		return describe(difference, ISIS_DIFFERENCE_REMOVED, &old);
	if (has_new && !comes_later(olds, links, &new))
		return describe(difference, ISIS_DIFFERENCE_ADDED, &new);
	return 0;
}

static bool is_other_tlv(u8 type)
{
	return !isis_tlv_has_links(type) && !isis_tlv_has_prefixes(type) &&
	       type != ISIS_TLV_AUTHENTICATION;
}

/* Returns enum isis_lsp_change. */
static u8 changes_of(const struct isis_lsp *lsp, const struct isis_pdu *pdu)
{
	struct isis_cursor old = isis_lsp_tlvs(lsp);
	u8 bits = lsp->flags ^ pdu->lsp.flags, changes = 0;

	if (!pdu->lsp.entry.lifetime)
		return ISIS_CHANGE_PURGED;
	if (lsp->purged)
		return ISIS_CHANGE_NEW;
	if (bits & ISIS_LSP_OVERLOAD)
		changes |= ISIS_CHANGE_OVERLOAD;
	if (bits & ISIS_LSP_ATTACHED_ANY)
		changes |= ISIS_CHANGE_ATTACHED;
	if (!isis_tlvs_equal(old, pdu->tlvs, isis_tlv_has_links))
		changes |= ISIS_CHANGE_LINKS;
	if (!isis_tlvs_equal(old, pdu->tlvs, isis_tlv_has_prefixes))
		changes |= ISIS_CHANGE_PREFIXES;
	if (!changes || !isis_tlvs_equal(old, pdu->tlvs, is_other_tlv))
		changes |= ISIS_CHANGE_OTHER;
	return changes;
}

void isis_history_lsp(struct isis_history *history, const struct isis_lsp *lsp,
		      const struct isis_pdu *pdu, bool changed)
{
	struct isis_record_key key = {
		.ring = changed ? ISIS_RING_LSP_CONTENT : ISIS_RING_LSP_REFRESH,
		.id = lsp->id,
		.levels = BIT(lsp->db->level),
		.changes = changed ? changes_of(lsp, pdu) : 0,
		.bits = pdu->lsp.flags & (ISIS_LSP_OVERLOAD | ISIS_LSP_ATTACHED_ANY),
	};
	struct isis_lsp_difference difference = {};
	struct isis_record *record;

	if (key.changes & TOPOLOGY_CHANGES)
		key.ring = ISIS_RING_LSP_TOPOLOGY;
	if (key.changes & (ISIS_CHANGE_LINKS | ISIS_CHANGE_PREFIXES) &&
	    !isis_bucket_take(&history->comparisons, history->core->loop.now, COMPARISON_BURST,
			      COMPARISON_GAP_MS))
		key.link = find_difference(isis_lsp_tlvs(lsp), pdu->tlvs,
					   key.changes & ISIS_CHANGE_LINKS, &difference);
	if (key.changes & ISIS_CHANGE_LINKS)
		key.difference = difference.kind;

	record = isis_record_event(history, &key);
	if (!record)
		return;
	record->sequence = pdu->lsp.entry.sequence;
	record->difference = difference;
	if (key.changes & ISIS_CHANGE_PURGED)
		isis_record_keep_hostname(history, record);
}
