/* SPDX-License-Identifier: GPL-2.0 */
/* Which prefixes we advertise at which level: our own, leaked, summarised, redistributed. */
#ifndef ISIS_POLICY_POLICY_H
#define ISIS_POLICY_POLICY_H

#include "lspset/lspset.h"
#include "sr/sr.h"

#define ISIS_POLICY_KINDS (ISIS_RULE_DEFAULT + 1)

/* Where rules, summaries and components take a level, this stands for the Proxy LSP. */
#define ISIS_INTO_PROXY ISIS_LEVEL_COUNT

struct isis_policy;
struct isis_prefix_reach;

struct isis_policy_config {
	u32 max_redistributed;	/* 0 for no limit */
};

/* The fields are those of enum isis_rule_attr. */
struct isis_rule {
	struct list_head list;
	struct rb_node node;
	u32 rank;		/* among the rules of its prefix */
	u32 id;			/* grows in the order of addition */
	u32 given;		/* a bit for each attribute that it was given */
	u32 kind;
	u32 levels;
	struct isis_prefix prefix;
	u32 ge;
	u32 le;
	u32 deny;
	u32 metric;
	u32 external_metric;
	u32 protocol;
	u32 tag;
	u32 conditional;

	/* Of a summary. */
	u32 components;
	u32 summary_metric;	/* while it has components */
	struct list_head dirty;
};

/* The prefixes from @next to @last, in their sort order, that are yet to be looked at. */
struct isis_span {
	struct isis_prefix next;
	struct isis_prefix last;
	bool pending;
};

struct isis_policy_ops {
	/* Prefixes of our own sets have changed. */
	void (*prefixes)(struct isis_core *core);
	/* A rule for the Proxy LSP has come or gone. */
	void (*proxy_rule)(struct isis_core *core, const struct isis_rule *rule);
	/* The components of a summary of the Proxy LSP may have changed. */
	void (*proxy_summary)(struct isis_core *core, const struct isis_prefix *summary);
};

/* It keeps the prefixes of @own, a set for each level. */
struct isis_policy *isis_policy_new(const struct isis_policy_config *config,
				    const struct isis_sr *sr, struct isis_lspset *own,
				    const struct isis_policy_ops *ops);
void isis_policy_free(struct isis_policy *policy);
int isis_policy_check(const struct isis_policy *policy, u32 route_protocol,
		      struct netlink_ext_ack *extack);
void isis_policy_reconfigure(struct isis_policy *policy, const struct isis_policy_config *old,
			     const struct isis_core_config *old_core);

/* What it works from. */
void isis_policy_review_leaks(struct isis_policy *policy);
void isis_policy_addresses_changed(struct isis_policy *policy);
bool isis_policy_export(struct isis_policy *policy, struct isis_route *route,
			const struct isis_choice *best);
bool isis_policy_kernel_route(struct isis_policy *policy, const struct isis_kernel_route *route);
void isis_policy_kernel_default(struct isis_policy *policy, enum isis_family family, bool present);
void isis_policy_replay_begin(struct isis_policy *policy);
bool isis_policy_replay_end(struct isis_policy *policy);

/* The caller has checked which attributes go with the kind. */
int isis_rule_add(struct isis_policy *policy, const struct isis_rule *rule, bool replace,
		  struct netlink_ext_ack *extack);
int isis_rule_del(struct isis_policy *policy, const struct isis_rule *pattern,
		  struct netlink_ext_ack *extack);
const struct list_head *isis_policy_rules(const struct isis_policy *policy,
					  enum isis_rule_kind kind);

/* For whoever makes the Proxy LSP, and so finds the components of its summaries. */
bool isis_policy_lets_out(const struct isis_policy *policy, const struct isis_prefix *prefix,
			  bool by_default);
bool isis_summary_covers(const struct isis_policy *policy, enum isis_level level,
			 const struct isis_prefix *prefix);
bool isis_component_set(struct isis_policy *policy, enum isis_level level,
			const struct isis_prefix_reach *reach);
void isis_component_unset(struct isis_policy *policy, enum isis_level level,
			  const struct isis_prefix *prefix);
void isis_components_clear(struct isis_policy *policy, enum isis_level level);
const struct isis_rule *isis_summary_find(const struct isis_policy *policy, enum isis_level level,
					  const struct isis_prefix *prefix);
void isis_summaries_touch_all(struct isis_policy *policy, enum isis_level level);
int isis_summaries_update(struct isis_policy *policy);
void isis_span_add(struct isis_span *span, const struct isis_rule *rule);

bool isis_policy_may_leak_up(const struct isis_policy *policy, const struct isis_prefix *prefix);
bool isis_policy_busy(const struct isis_policy *policy);
bool isis_policy_settling(const struct isis_policy *policy);
u32 isis_policy_withheld(const struct isis_policy *policy);

static inline bool isis_rule_has(const struct isis_rule *rule, enum isis_rule_attr attr)
{
	return rule->given & BIT(attr);
}

static inline bool isis_span_reaches(const struct isis_span *span, const struct isis_prefix *prefix)
{
	return isis_prefix_cmp(prefix, &span->last) <= 0;
}

#endif
