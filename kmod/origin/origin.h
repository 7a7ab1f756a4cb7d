/* SPDX-License-Identifier: GPL-2.0 */
/* What the router advertises. */
#ifndef ISIS_ORIGIN_ORIGIN_H
#define ISIS_ORIGIN_ORIGIN_H

#include "route/rib.h"
#include "wire/sr.h"

/* All of a TLV 242 but its Router ID, its flags, and the sub-TLV's own header. */
#define ISIS_CAPABILITY_VALUE_MAX (ISIS_TLV_MAX_LEN - 5 - ISIS_TLV_HEADER_LEN)

struct isis_border;
struct isis_origin;

/* The fields are those of enum isis_rule_attr. */
struct isis_rule {
	struct list_head list;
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
	u32 type;
	u32 scope;
	u32 index;
	u32 php;
	u32 explicit_null;
	u32 tag;
	u32 conditional;
	u32 value_len;
	u8 value[ISIS_CAPABILITY_VALUE_MAX];

	u32 components;		/* of a summary */
	bool dirty;
};

#define ISIS_AREA_CONFLICTS 8

/* Of Area Proxy, beside the router's proxy. */
struct isis_area_status {
	u64 leader;
	u64 conflicts[ISIS_AREA_CONFLICTS];	/* other proxy IDs that are on offer */
	u32 conflict_count;
	bool srgb_mismatch;
};

struct isis_origin *isis_origin_new(struct isis_router *router);
void isis_origin_free(struct isis_origin *origin);
void isis_origin_reconfigure(struct isis_origin *origin, const struct isis_config *old);
void isis_origin_withdraw(struct isis_origin *origin, u32 levels);

/* What it is made from. */
void isis_origin_refresh(struct isis_origin *origin);
void isis_origin_overload_changed(struct isis_origin *origin);
void isis_origin_key_changed(struct isis_origin *origin, enum isis_level level);
void isis_origin_addresses_changed(struct isis_origin *origin);
bool isis_origin_export(struct isis_origin *origin, struct isis_route *route,
			const struct isis_choice *best);
bool isis_origin_may_leak_up(const struct isis_origin *origin, const struct isis_prefix *prefix);
bool isis_origin_defend(struct isis_origin *origin, enum isis_level level,
			const struct isis_lsp_entry *rival);

/* The FIB's callbacks. */
bool isis_origin_kernel_route(struct isis_router *router, const struct isis_kernel_route *route);
void isis_origin_kernel_default(struct isis_router *router, enum isis_family family, bool present);
void isis_origin_replay_begin(struct isis_router *router);
void isis_origin_replay_end(struct isis_router *router);

int isis_rules_check(const struct isis_origin *origin, const struct isis_config *config,
		     struct netlink_ext_ack *extack);
int isis_rule_add(struct isis_origin *origin, const struct isis_rule *rule, bool replace,
		  bool force, struct netlink_ext_ack *extack);
int isis_rule_del(struct isis_origin *origin, const struct isis_rule *pattern,
		  struct netlink_ext_ack *extack);
const struct list_head *isis_origin_rules(const struct isis_origin *origin,
					  enum isis_rule_kind kind);

enum isis_interas_state isis_origin_border_state(const struct isis_origin *origin,
						 const struct isis_border *border);
bool isis_origin_sid(const struct isis_origin *origin, const struct isis_advert *advert,
		     struct isis_prefix_sid *sid);
const struct isis_area_status *isis_origin_area(const struct isis_origin *origin);
u64 isis_area_next_router(const struct isis_router *router, u64 id);
bool isis_origin_waiting(const struct isis_origin *origin);
u32 isis_origin_omitted(const struct isis_origin *origin);
u32 isis_origin_withheld(const struct isis_origin *origin);

#define ISIS_RULE_KINDS (ISIS_RULE_SID + 1)

static inline bool isis_rule_has(const struct isis_rule *rule, enum isis_rule_attr attr)
{
	return rule->given & BIT(attr);
}

#endif
