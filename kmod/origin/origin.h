/* SPDX-License-Identifier: GPL-2.0 */
/* Composing our LSPs from what the parts below say, and deciding when to issue them. */
#ifndef ISIS_ORIGIN_ORIGIN_H
#define ISIS_ORIGIN_ORIGIN_H

#include "policy/policy.h"
#include "proxy/proxy.h"
#include "te/te.h"

/* All of a TLV 242 but its Router ID, its flags, and the sub-TLV's own header. */
#define ISIS_CAPABILITY_VALUE_MAX (ISIS_TLV_MAX_LEN - 5 - ISIS_TLV_HEADER_LEN)

struct isis_origin;

struct isis_origin_config {
	char hostname[ISIS_HOSTNAME_MAX_LEN + 1];
};

/* A sub-TLV of TLV 242 that the operator has given. */
struct isis_own_capability {
	struct list_head list;
	u32 id;			/* grows in the order of addition */
	u32 given;		/* a bit for each enum isis_rule_attr that it came with */
	u32 type;
	u32 scope;
	u32 len;
	u8 value[ISIS_CAPABILITY_VALUE_MAX];
};

/* @own has the router's set for each level, to which @policy adds the prefixes. */
struct isis_origin *isis_origin_new(const struct isis_origin_config *config,
				    struct isis_lspset *own, const struct isis_te *te,
				    const struct isis_policy *policy, struct isis_proxy *proxy);
void isis_origin_free(struct isis_origin *origin);
void isis_origin_reconfigure(struct isis_origin *origin, const struct isis_lspset_config *old);
void isis_origin_withdraw(struct isis_origin *origin, u32 levels);

void isis_origin_schedule(struct isis_origin *origin);
void isis_origin_issue_soon(struct isis_origin *origin);
void isis_origin_refresh(struct isis_origin *origin);
void isis_origin_key_changed(struct isis_origin *origin, enum isis_level level);
bool isis_origin_defend(struct isis_origin *origin, enum isis_level level,
			const struct isis_lsp_entry *rival);

/* Around a restart. */
void isis_origin_outlast(struct isis_origin *origin, u32 seconds);
bool isis_origin_busy(const struct isis_origin *origin);
bool isis_origin_purge_leftovers(struct isis_origin *origin);

int isis_capability_add(struct isis_origin *origin, const struct isis_own_capability *new,
			bool replace, struct netlink_ext_ack *extack);
int isis_capability_del(struct isis_origin *origin, const struct isis_own_capability *pattern,
			struct netlink_ext_ack *extack);
const struct list_head *isis_origin_capabilities(const struct isis_origin *origin);

bool isis_origin_waiting(const struct isis_origin *origin);
u32 isis_origin_omitted(const struct isis_origin *origin);

#endif
