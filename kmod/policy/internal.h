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
	u32 rule_count;
	u32 last_rule_id;
	struct list_head locals[ISIS_LOCAL_KINDS];
	struct rb_root components[ISIS_INTO_PROXY + 1];	/* what the summaries stand for */
	struct isis_timer local_timer;
	struct isis_timer summary_timer;
	u8 kernel_defaults;		/* a bit for each family that has another's */
	struct isis_limits limits;
};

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

/* rule.c */
const struct isis_rule *isis_rule_match(const struct isis_policy *policy, enum isis_rule_kind kind,
					const struct isis_match *match);
void isis_rules_free(struct isis_policy *policy);

/* summary.c */
void isis_summary_withdraw(struct isis_policy *policy, const struct isis_rule *summary);
void isis_summaries_due(struct isis_timer *timer);

#endif
