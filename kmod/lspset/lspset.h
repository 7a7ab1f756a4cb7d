/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The fragments that we issue for one node. The caller puts and deletes entries
 * by key. Each entry keeps its fragment, so one change reissues one fragment.
 */
#ifndef ISIS_LSPSET_LSPSET_H
#define ISIS_LSPSET_LSPSET_H

#include "lsdb/lsdb.h"

struct isis_lspset_config {
	u32 lsp_lifetime;	/* s */
	u32 lsp_refresh;	/* s */
};

/* What all sets of a router share. */
struct isis_issuer {
	const struct isis_lspset_config *config;
	/* A fragment is due: the owner is to call isis_lspset_issue() soon. */
	void (*due)(struct isis_core *core);
};

/* When the fragments are full, an entry pushes out those of a later rank. */
enum isis_rank {
	ISIS_RANK_FIRST,	/* must be in fragment 0 */
	ISIS_RANK_EARLY,	/* is there too, unless that is full */
	ISIS_RANK_LINK,
	ISIS_RANK_OWN,
	ISIS_RANK_OTHER,
	ISIS_RANKS
};

/* Keys are unique within a section, which can be swept as a whole. Saved states name them. */
enum isis_section {
	ISIS_SECTION_DESCRIPTION,	/* all that is made anew from the router's state */
	ISIS_SECTION_TLVS,		/* likewise: whole TLVs, keyed by their content */
	ISIS_SECTION_NARROW_PREFIX,
	ISIS_SECTION_WIDE_PREFIX,
};

/* The first byte of a key in ISIS_SECTION_DESCRIPTION. */
enum isis_subject {
	ISIS_SUBJECT_SYSTEM,
	ISIS_SUBJECT_LINK,
};

struct isis_entry {
	enum isis_section section;
	struct isis_cursor key;
	enum isis_rank rank;
	u8 type;		/* of the TLV that it goes in; 0 if @value is whole TLVs */
	u16 mt_id;
	struct isis_cursor value;
};

struct isis_own_lsp {
	struct isis_lspset *set;
	u8 number;
	struct list_head items;		/* in the order of their TLV types */
	u32 size;
	struct isis_packer packer;	/* as it is after the last item */

	struct isis_timer timer;	/* for the refresh, or the end of a hold or a wait */
	u32 sequence;			/* the highest that we or a rival have used */
	bool forced;			/* it is to be reissued though nothing changed */
	bool wrapped;			/* it is silent until the timer runs */
	u8 strikes;			/* rivals in quick succession */
	ktime_t last_strike;
	ktime_t held_until;
	u16 rival_lifetime;
};

struct isis_lspset {
	struct isis_lsdb *db;
	const struct isis_issuer *issuer;
	u64 id;
	u8 flags;			/* of fragment 0 */
	u32 room;			/* for TLVs in a fragment */
	bool adopted;			/* a fragment that empties is issued empty, not purged */

	struct rb_root items;
	struct list_head waiting[ISIS_RANKS];
	u32 waiting_count;
	u8 last_used;
	struct isis_own_lsp *loading;	/* where new entries go, if they fit */
	struct list_head layout;	/* where the entries were before a restart */
	u32 layout_count;
	DECLARE_BITMAP(dirty, ISIS_MAX_FRAGMENTS);
	struct isis_own_lsp *fragments[ISIS_MAX_FRAGMENTS];
};

/* False stops the visit ahead of this entry. */
typedef bool (*isis_key_visitor)(enum isis_section section, struct isis_cursor key, void *data);

/* lspset.c */
void isis_lspset_init(struct isis_lspset *set, struct isis_lsdb *db, u64 id,
		      const struct isis_issuer *issuer);
void isis_lspset_clear(struct isis_lspset *set);
void isis_lspset_configure(struct isis_lspset *set, u8 flags, u32 room);
bool isis_lspset_put(struct isis_lspset *set, const struct isis_entry *entry);
bool isis_lspset_put_tlv(struct isis_lspset *set, struct isis_cursor tlv, enum isis_rank rank);
bool isis_lspset_put_system(struct isis_lspset *set, struct isis_cursor tlvs);
void isis_lspset_del(struct isis_lspset *set, enum isis_section section, struct isis_cursor key);
bool isis_lspset_renewed(const struct isis_lspset *set, enum isis_section section,
			 struct isis_cursor key);
void isis_lspset_begin(struct isis_lspset *set, u8 flags);
void isis_lspset_end(struct isis_lspset *set);
void isis_lspset_mark(struct isis_lspset *set, enum isis_section section);
void isis_lspset_sweep(struct isis_lspset *set, enum isis_section section);
bool isis_lspset_load_into(struct isis_lspset *set, const struct isis_lsp *lsp);
bool isis_lspset_adopt(struct isis_lspset *set);
bool isis_lspset_place(struct isis_lspset *set);
bool isis_lspset_place_step(struct isis_lspset *set);
void isis_own_lsp_put_tlvs(const struct isis_own_lsp *own, struct isis_writer *w);
bool isis_lspset_pin(struct isis_lspset *set, enum isis_section section, struct isis_cursor key,
		     u8 number);
u32 isis_own_lsp_visit_keys(const struct isis_own_lsp *own, u32 first, isis_key_visitor visit,
			    void *data);

/* layout.c */
int isis_layout_add(struct isis_lspset *set, u8 number, struct isis_cursor entry);
bool isis_layout_apply(struct isis_lspset *set);
void isis_layout_clear(struct isis_lspset *set);

/* issue.c */
void isis_own_lsp_due(struct isis_timer *timer);
int isis_lspset_issue(struct isis_lspset *set);
void isis_lspset_withdraw(struct isis_lspset *set, bool at_once);
void isis_lspset_force(struct isis_lspset *set);
bool isis_lspset_defend(struct isis_lspset *set, const struct isis_lsp_entry *rival);
void isis_lspset_outlast(struct isis_lspset *set, u32 seconds);
bool isis_lspset_issues(const struct isis_lspset *set, u8 number);
bool isis_lspset_wrapped(const struct isis_lspset *set);

static inline struct isis_cursor isis_written(const struct isis_writer *w)
{
	return isis_cursor_of(w->data, w->len);
}

#endif
