/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of origin/ alone. */
#ifndef ISIS_ORIGIN_INTERNAL_H
#define ISIS_ORIGIN_INTERNAL_H

#include "lspset/lspset.h"
#include "origin/origin.h"
#include "wire/reach.h"

/* Who keeps a prefix of our own in the table. Each can sweep its own. */
enum isis_local_kind {
	ISIS_LOCAL_CONNECTED,
	ISIS_LOCAL_REDISTRIBUTED_CONNECTED,
	ISIS_LOCAL_DEFAULT,
	ISIS_LOCAL_KERNEL,
	ISIS_LOCAL_SUMMARY,
	ISIS_LOCAL_KINDS
};

/* The first byte of a key in ISIS_SECTION_DESCRIPTION. */
enum isis_subject {
	ISIS_SUBJECT_SYSTEM,
	ISIS_SUBJECT_LINK,
	ISIS_SUBJECT_PREFIX,	/* of the Proxy LSP */
};

/* A time of 0 means that the thing is not so. */
struct isis_area_state {
	struct isis_timer timer;
	struct isis_area_status status;
	bool offering;			/* our Area Proxy TLV has the proxy ID */
	bool successor_known;
	u64 source;			/* the router whose offer is in use */
	ktime_t source_lost;
	ktime_t unready_since;
	ktime_t elected_since;
	ktime_t last_rival;
};

/* What is left out of our LSPs, and what the log has said of it. */
struct isis_limits {
	struct isis_timer timer;
	u32 redistributed;		/* prefixes, within max-redistributed */
	u32 withheld;			/* those past it */
	u32 omitted;			/* entries that fit no fragment */
	u32 withheld_logged;
	u32 omitted_logged;
};

/* In route->exported, above the bits of the levels. */
enum isis_admission {
	ISIS_ADMITTED = BIT(6),
	ISIS_WITHHELD = BIT(7),
};

/* What a rule is matched against. */
struct isis_match {
	const struct isis_prefix *prefix;
	enum isis_level level;
	u8 protocol;				/* 0 for a leak */
	const struct isis_advert *advert;	/* for its tags; if NULL, it may have any */
};

struct isis_origin {
	struct isis_router *router;
	struct isis_lspset own[ISIS_LEVEL_COUNT];
	struct list_head pseudonodes;	/* of struct isis_lspset */
	struct isis_timer retire_timer;
	struct isis_lspset proxy;	/* it has an ID only while we issue it */
	struct isis_area_state area;

	struct list_head rules[ISIS_RULE_KINDS];
	u32 rule_count;
	u32 last_rule_id;
	struct list_head locals[ISIS_LOCAL_KINDS];
	struct rb_root components[ISIS_LEVEL_COUNT];	/* what the summaries stand for */
	struct isis_timer local_timer;
	struct isis_timer summary_timer;

	struct isis_timer issue_timer;
	bool description_stale;
	ktime_t last_issue;
	u32 issue_gap_ms;
	ktime_t patient_until;		/* for the routes to settle */
	u8 kernel_defaults;		/* a bit for each family that has another's */
	struct isis_limits limits;
};

/* area.c */
void isis_area_update(struct isis_origin *origin);
void isis_area_due(struct isis_timer *timer);
void isis_area_resign(struct isis_origin *origin, bool at_once);
bool isis_area_defend(struct isis_origin *origin, const struct isis_lsp_entry *rival);
bool isis_area_put_tlv(struct isis_origin *origin, struct isis_lspset *set);

/* capability.c */
bool isis_capability_put(struct isis_origin *origin, struct isis_lspset *set,
			 struct isis_cursor subtlvs);
bool isis_capabilities_put(struct isis_origin *origin, enum isis_level level);

/* describe.c */
bool isis_origin_describe(struct isis_origin *origin);
void isis_origin_prepare(const struct isis_origin *origin, struct isis_lspset *set, u8 flags);
void isis_origin_sweep(struct isis_lspset *set);
bool isis_system_put(struct isis_lspset *set, struct isis_cursor tlvs);
void isis_put_router_ids(const struct isis_origin *origin, struct isis_writer *w, u8 type,
			 u8 type6);
bool isis_origin_router_id(const struct isis_origin *origin, enum isis_family family, void *id);

/* export.c */
u8 isis_wide_prefix_tlv(const struct isis_config *config, enum isis_family family);

/* interas.c */
bool isis_borders_put(struct isis_origin *origin, enum isis_level level);
bool isis_borders_span_domain(const struct isis_origin *origin);

/* limit.c */
void isis_limits_admit(struct isis_origin *origin, struct isis_route *route);
void isis_limits_set_omitted(struct isis_origin *origin, u32 omitted);
void isis_limits_due(struct isis_timer *timer);

/* links.c */
bool isis_links_put(struct isis_origin *origin, enum isis_level level);
bool isis_member_put(struct isis_lspset *set, u64 system_id);

/* proxy.c and proxy_prefix.c */
bool isis_proxy_describe(struct isis_origin *origin);
bool isis_proxy_put_prefixes(struct isis_origin *origin);

/* pseudonode.c */
bool isis_pseudonodes_describe(struct isis_origin *origin);
struct isis_lspset *isis_pseudonode_find(const struct isis_origin *origin, enum isis_level level,
					 u64 id);
void isis_pseudonode_leave(struct isis_lspset *set);
void isis_pseudonodes_due(struct isis_timer *timer);

/* local.c */
bool isis_local_set(struct isis_origin *origin, enum isis_local_kind kind,
		    const struct isis_prefix *prefix, const struct isis_advert *advert, u32 tag);
void isis_local_unset(struct isis_origin *origin, enum isis_local_kind kind,
		      const struct isis_prefix *prefix, u32 levels);
void isis_locals_update(struct isis_timer *timer);
void isis_locals_offer_withheld(struct isis_origin *origin, u32 room);
void isis_locals_free(struct isis_origin *origin);

/* origin.c */
void isis_origin_schedule(struct isis_origin *origin);

/* rule.c */
const struct isis_rule *isis_rule_match(const struct isis_origin *origin, enum isis_rule_kind kind,
					const struct isis_match *match);
void isis_rules_apply(struct isis_origin *origin, enum isis_rule_kind kind);
void isis_rules_free(struct isis_origin *origin);

/* scope.c */
bool isis_scoped_leak(struct isis_origin *origin);

/* summary.c */
bool isis_summary_covers(const struct isis_origin *origin, enum isis_level level,
			 const struct isis_prefix *prefix);
bool isis_component_set(struct isis_origin *origin, enum isis_level level,
			const struct isis_prefix_reach *reach);
void isis_component_unset(struct isis_origin *origin, enum isis_level level,
			  const struct isis_prefix *prefix);
void isis_summaries_update(struct isis_timer *timer);
void isis_components_free(struct isis_origin *origin);

static inline struct isis_cursor isis_written(const struct isis_writer *w)
{
	return isis_cursor_of(w->data, w->len);
}

#endif
