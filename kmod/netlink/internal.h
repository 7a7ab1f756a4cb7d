/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of netlink/ alone. */
#ifndef ISIS_NETLINK_INTERNAL_H
#define ISIS_NETLINK_INTERNAL_H

#include <net/genetlink.h>

#include "core/compat.h"
#include "netlink/family.h"
#include "netlink/settings.h"
#include "router/notify.h"
#include "te/interas.h"

/* No message is longer: an LSP of the largest size, or a route with all that it can have. */
#define ISIS_NL_MESSAGE_MAX (ISIS_LSP_MTU_MAX + 256)

/* The same ones follow, for the routers of VRFs. */
enum isis_nl_group {
	ISIS_NL_GROUP_NEIGHBOR,
	ISIS_NL_GROUP_DATABASE,
	ISIS_NL_GROUP_ROUTE,
	ISIS_NL_GROUP_INTERFACE,
	ISIS_NL_GROUP_CONFIG,
	ISIS_NL_GROUPS
};

/* A message being written. As with a packet, one check at the end is enough. */
struct isis_msg {
	struct sk_buff *skb;
	struct isis_router *router;	/* NULL if it is about none */
	void *header;
	bool full;
};

/* Where a dump goes on. It is a key, so it holds whatever changes between two chunks. */
struct isis_dump {
	struct netlink_callback *cb;
	struct isis_msg msg;
	struct isis_position {
		u32 outer;
		u64 inner;
		struct isis_prefix prefix;
	} *position;
};

/* An attribute of fixed length, and its place in a struct. A table ends with an empty row. */
struct isis_nl_field {
	u16 attr;
	u16 offset;
	u16 len;
	u16 nest;		/* that holds the attribute, or 0 */
	u32 initial;		/* the default of a u32 */
};

/* The offset and length of a member, which must be a u32. */
#define ISIS_NL_U32(type, member...) \
	.offset = offsetof(type, member) + BUILD_BUG_ON_ZERO(sizeof_field(type, member) != 4), \
	.len = sizeof(u32)

static inline bool isis_nl_replaces(const struct genl_info *info)
{
	return info->attrs[ISIS_A_REPLACE];
}

static inline bool isis_nl_forces(const struct genl_info *info)
{
	return info->attrs[ISIS_A_FORCE];
}

static inline u8 isis_nl_command(const struct nlmsghdr *request)
{
	return ((const struct genlmsghdr *)nlmsg_data(request))->cmd;
}

/* family.c, for generated.c */
int isis_nl_doit(struct sk_buff *skb, struct genl_info *info);
int isis_nl_doit_admin(struct sk_buff *skb, struct genl_info *info);
int isis_nl_dump_start(struct netlink_callback *cb);
int isis_nl_dump_start_admin(struct netlink_callback *cb);
int isis_nl_dumpit(struct sk_buff *skb, struct netlink_callback *cb);

/* settings.c */
extern const struct isis_nl_field isis_router_fields[];
extern const struct isis_nl_field isis_interface_fields[];
extern const struct isis_nl_field isis_interas_fields[];

/* attr.c */
const char *isis_nl_vrf(const struct nlmsghdr *request);
int isis_nl_need_name(struct genl_info *info, int attr);
void isis_nl_read_fields(struct nlattr **attrs, const struct isis_nl_field *fields, void *object);
void isis_nl_read_system_id(const struct nlattr *attr, u64 *id);
void isis_msg_fields(struct isis_msg *msg, const struct isis_nl_field *fields, const void *object,
		     u32 only);
void isis_msg_put(struct isis_msg *msg, int attr, const void *data, size_t len);
void isis_msg_flag(struct isis_msg *msg, int attr, bool set);
void isis_msg_u32(struct isis_msg *msg, int attr, u32 value);
void isis_msg_u64(struct isis_msg *msg, int attr, u64 value);
void isis_msg_age(struct isis_msg *msg, int attr, ktime_t since);
void isis_msg_string(struct isis_msg *msg, int attr, const char *text);
void isis_msg_id(struct isis_msg *msg, int attr, size_t len, u64 id);
void isis_msg_prefix(struct isis_msg *msg, int attr, const struct isis_prefix *prefix);
void isis_msg_areas(struct isis_msg *msg, int attr, const struct isis_areas *areas);
bool isis_msg_hostname(struct isis_msg *msg, int attr, u64 system_id);
struct nlattr *isis_msg_nest(struct isis_msg *msg, int attr);
void isis_msg_nest_end(struct isis_msg *msg, struct nlattr *nest);
int isis_nl_read_family(const struct nlattr *address, struct netlink_ext_ack *extack);
int isis_nl_read_prefix(struct genl_info *info, int attr, struct isis_prefix *prefix);

/* message.c */
struct isis_msg *isis_dump_begin(struct isis_dump *dump);
bool isis_dump_end(struct isis_dump *dump);
int isis_reply_begin(struct isis_msg *msg, struct isis_router *router, struct genl_info *info);
int isis_reply_end(struct isis_msg *msg, struct genl_info *info);
bool isis_event_wanted(const struct isis_router *router, enum isis_nl_group group);
bool isis_event_begin(struct isis_msg *msg, struct isis_router *router, enum isis_nl_group group,
		      enum isis_command command, size_t len);
void isis_event_end(struct isis_msg *msg, enum isis_nl_group group);
void isis_events_missed(const struct isis_router *router, enum isis_nl_group group);

/* The notifiers, each beside its object. */
void isis_notify_neighbor(struct isis_router *router, const struct isis_adj *adj,
			  enum isis_adj_reason reason);
void isis_notify_interface(struct isis_router *router, const struct isis_circuit *circuit);
void isis_notify_config(struct isis_router *router, const struct genl_info *info);
void isis_notify_fib(struct isis_router *router);
void isis_notify_bfd(struct isis_router *router, struct isis_bfd_session *session);
void isis_notify_lsp(struct isis_router *router, const struct isis_lsp *lsp, bool removed);
void isis_notify_reachability(struct isis_router *router, enum isis_level level, u64 id);
bool isis_routes_have_listeners(const struct isis_router *router);
void isis_notify_routes_missed(const struct isis_router *router);
bool isis_notify_route(struct isis_router *router, const struct isis_route *route);

/* backup.c */
void isis_msg_route_backup(struct isis_msg *msg, const struct isis_choice *best);
void isis_msg_label_backup(struct isis_msg *msg, const struct isis_label_view *view);

/* log.c */
void isis_msg_run(struct isis_msg *msg, int attr, const struct isis_run *run);

/* te.c */
int isis_nl_read_te(const struct nlattr *nest, struct isis_link_config *te,
		    struct netlink_ext_ack *extack);
void isis_msg_te(struct isis_msg *msg, int nest_attr, const struct isis_link_config *te);

/* A dump returns false when its chunk is full. */
void isis_msg_router_config(struct isis_msg *msg, const struct isis_config *config);
int isis_nl_router_add(struct isis_router *router, struct genl_info *info);
int isis_nl_router_set(struct isis_router *router, struct genl_info *info);
int isis_nl_router_del(struct isis_router *router, struct genl_info *info);
int isis_nl_router_get(struct isis_router *router, struct genl_info *info);
int isis_nl_router_clear_counters(struct isis_router *router, struct genl_info *info);
bool isis_nl_router_dump(struct isis_dump *dump);

void isis_msg_circuit_config(struct isis_msg *msg, const struct isis_circuit_config *config);
int isis_nl_interface_add(struct isis_router *router, struct genl_info *info);
int isis_nl_interface_set(struct isis_router *router, struct genl_info *info);
int isis_nl_interface_del(struct isis_router *router, struct genl_info *info);
int isis_nl_interface_clear_counters(struct isis_router *router, struct genl_info *info);
bool isis_nl_interface_dump(struct isis_dump *dump);
struct isis_circuit *isis_nl_circuit(struct isis_router *router, struct genl_info *info, int attr);

void isis_msg_interas_config(struct isis_msg *msg, const struct isis_interas_config *config);
int isis_nl_interas_add(struct isis_router *router, struct genl_info *info);
int isis_nl_interas_set(struct isis_router *router, struct genl_info *info);
int isis_nl_interas_del(struct isis_router *router, struct genl_info *info);
bool isis_nl_interas_dump(struct isis_dump *dump);

int isis_nl_key_add(struct isis_router *router, struct genl_info *info);
int isis_nl_key_set(struct isis_router *router, struct genl_info *info);
int isis_nl_key_del(struct isis_router *router, struct genl_info *info);
int isis_nl_key_check(struct isis_router *router, struct genl_info *info);
int isis_nl_key_forget(struct isis_router *router, struct genl_info *info);
void isis_nl_key_wipe(struct genl_info *info);
bool isis_nl_key_dump(struct isis_dump *dump);

int isis_nl_neighbor_clear(struct isis_router *router, struct genl_info *info);
bool isis_nl_neighbor_dump(struct isis_dump *dump);

bool isis_nl_bfd_dump(struct isis_dump *dump);
bool isis_nl_log_dump(struct isis_dump *dump);
bool isis_nl_lsp_dump(struct isis_dump *dump);
bool isis_nl_node_dump(struct isis_dump *dump);
bool isis_nl_segment_dump(struct isis_dump *dump);
int isis_nl_defaults_get(struct isis_router *router, struct genl_info *info);
int isis_nl_proxy_get(struct isis_router *router, struct genl_info *info);

int isis_nl_route_get(struct isis_router *router, struct genl_info *info);
bool isis_nl_route_dump(struct isis_dump *dump);

int isis_nl_restart_announce(struct isis_router *router, struct genl_info *info);
int isis_nl_restart_abort(struct isis_router *router, struct genl_info *info);
int isis_nl_restart_leave(struct isis_router *router, struct genl_info *info);
int isis_nl_restart_load(struct isis_router *router, struct genl_info *info);
int isis_nl_restart_resume(struct isis_router *router, struct genl_info *info);
bool isis_nl_saved_dump(struct isis_dump *dump);

int isis_nl_rule_add(struct isis_router *router, struct genl_info *info);
int isis_nl_rule_del(struct isis_router *router, struct genl_info *info);
bool isis_nl_rule_dump(struct isis_dump *dump);

#endif
