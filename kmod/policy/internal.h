/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of policy/ alone. */
#ifndef ISIS_POLICY_INTERNAL_H
#define ISIS_POLICY_INTERNAL_H

#include "policy/policy.h"
#include "wire/reach.h"

/* Who keeps a prefix of our own in the table. Each can sweep its own. */
enum isis_local_kind {
	ISIS_LOCAL_CONNECTED,
	ISIS_LOCAL_REDISTRIBUTED_CONNECTED,
	ISIS_LOCAL_DEFAULT,
	ISIS_LOCAL_KERNEL,
	ISIS_LOCAL_SUMMARY,
	ISIS_LOCAL_PROXY_SUMMARY,
	ISIS_LOCAL_KINDS
};

/* What max-redistributed leaves out, and what the log has said of it. */
struct isis_limits {
	struct isis_timer timer;
	u32 redistributed;		/* prefixes, within the limit */
	u32 withheld;			/* those past it */
	u32 withheld_logged;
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

#define ISIS_PREFIX_LENGTHS 129

/* The rules of one kind. */
struct isis_rule_index {
	struct rb_root root;
	DECLARE_BITMAP(lengths, ISIS_PREFIX_LENGTHS);	/* that their prefixes have, or had */
};

/* Of some components. */
struct isis_total {
	u32 count;
	u32 metric;			/* the least */
	bool down;			/* any has come down */
};

struct isis_policy {
	struct isis_core *core;
	const struct isis_policy_config *config;
	const struct isis_circuits *circuits;
	struct isis_rib *rib;
	struct isis_fib *fib;
	const struct isis_sr *sr;
	struct isis_lspset *own;
	const struct isis_policy_ops *ops;

	struct list_head rules[ISIS_POLICY_KINDS];
	struct isis_rule_index index[ISIS_POLICY_KINDS];
	u32 rule_count;
	u32 last_rule_id;
	u16 leaks_down;			/* these two: counts of the rules that permit */
	u16 redistributions[ISIS_PROTOCOLS];
	struct isis_span review;	/* routes that a change of the rules bears on */
	struct isis_timer review_timer;
	struct list_head retired;	/* deleted summaries, until that review ends */
	struct list_head dirty_summaries;
	struct list_head locals[ISIS_LOCAL_KINDS];	/* the last to be set comes last */
	u32 local_rounds[ISIS_LOCAL_KINDS];
	struct rb_root components[ISIS_INTO_PROXY + 1];	/* what the summaries stand for */
	struct isis_timer local_timer;
	struct isis_timer summary_timer;
	u8 kernel_defaults;		/* a bit for each family that has another's */
	struct isis_limits limits;
};

/* component.c */
struct isis_total isis_components_total(const struct isis_policy *policy, enum isis_level level,
					const struct isis_prefix *summary);

/* index.c */
extern const struct isis_prefix isis_no_prefix;
void isis_rule_link(struct isis_policy *policy, struct isis_rule *rule);
void isis_rule_unlink(struct isis_policy *policy, struct isis_rule *rule);
struct isis_rule *isis_rule_first_like(const struct isis_policy *policy,
				       const struct isis_rule *like);
struct isis_rule *isis_rule_next_like(struct isis_rule *rule);
struct isis_rule *isis_rule_first_cover(const struct isis_policy *policy, enum isis_rule_kind kind,
					const struct isis_prefix *prefix, unsigned int len);
struct isis_rule *isis_rule_next_cover(const struct isis_policy *policy,
				       const struct isis_rule *group);
const struct isis_rule *isis_rule_select(const struct isis_policy *policy,
					 const struct isis_rule *group, u32 selector);

/* limit.c */
void isis_limits_admit(struct isis_policy *policy, struct isis_route *route);
void isis_limits_due(struct isis_timer *timer);

/* local.c */
bool isis_local_set(struct isis_policy *policy, enum isis_local_kind kind,
		    const struct isis_prefix *prefix, const struct isis_advert *advert, u32 tag);
void isis_local_unset(struct isis_policy *policy, enum isis_local_kind kind,
		      const struct isis_prefix *prefix, u32 levels);
void isis_locals_update(struct isis_timer *timer);
void isis_locals_offer_withheld(struct isis_policy *policy, u32 room);
void isis_locals_free(struct isis_policy *policy);

/* review.c */
void isis_review_rule(struct isis_policy *policy, const struct isis_rule *rule);
void isis_review_due(struct isis_timer *timer);

/* rule.c */
const struct isis_rule *isis_rule_match(const struct isis_policy *policy, enum isis_rule_kind kind,
					const struct isis_match *match);
void isis_rules_free(struct isis_policy *policy);

/* summary.c */
void isis_summary_withdraw(struct isis_policy *policy, const struct isis_rule *summary);
void isis_summary_touch(struct isis_policy *policy, struct isis_rule *summary);
void isis_summaries_touch(struct isis_policy *policy, enum isis_level level,
			  const struct isis_prefix *prefix);
void isis_summaries_due(struct isis_timer *timer);

/* As in a prefix list: alone, a prefix matches its own length only. */
static inline u32 isis_rule_shortest(const struct isis_rule *rule)
{
	return isis_rule_has(rule, ISIS_A_RULE_GE) ? rule->ge : rule->prefix.len;
}

static inline u32 isis_rule_longest(const struct isis_rule *rule)
{
	if (isis_rule_has(rule, ISIS_A_RULE_LE))
		return rule->le;
	return isis_rule_has(rule, ISIS_A_RULE_GE) ? isis_family_bits(rule->prefix.family) :
						     rule->prefix.len;
}

#endif
