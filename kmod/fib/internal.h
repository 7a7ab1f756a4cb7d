/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of fib/ alone. */
#ifndef ISIS_FIB_INTERNAL_H
#define ISIS_FIB_INTERNAL_H

#include <linux/llist.h>
#include <linux/xarray.h>
#include <net/netlink.h>

#include "core/listener.h"
#include "fib/fib.h"

/* Each may cause an error reply, and the socket's queue holds about 200 of those. */
#define ISIS_BATCH_MESSAGES	128

#define ISIS_SCAN_FOUND_MAX	64

/*
 * What a route uses that can make the kernel change it with no message, as a mask. The other
 * bits are a hash of its devices. A false hit only costs a scan or a write.
 */
#define ISIS_USES_SOURCE	BIT(0)
#define ISIS_USES_OUR_OBJECT	BIT(1)
#define ISIS_USES_OTHER_OBJECT	BIT(2)
#define ISIS_USES_FIRST_DEVICE	3

struct fib6_info;

/* Dumps that follow each other take at most an eighth of the time. */
static inline ktime_t isis_next_dump_time(ktime_t began)
{
	ktime_t now = ktime_get();

	return ktime_add(now, 7 * ktime_sub(now, began));
}

/* A next hop of IP routes, and its nexthop object in the kernel. */
struct isis_nh_object {
	struct rb_node node;
	struct list_head unused;
	struct list_head queue;		/* in fib->repairs or fib->refused_backups */
	struct isis_nexthop nexthop;
	/* Part of its key: its sets can do without it, so it is deleted when it fails. */
	bool expendable;
	bool down;			/* these two: only if it is expendable */
	bool refused;			/* as a backup */
	u8 protocol;			/* that the kernel has it with */
	bool in_group;			/* as the last search found */
	u32 refs;
	u32 id;				/* 0 while the kernel does not have it */
};

struct isis_hopset {
	struct rb_node node;
	struct isis_fib *fib;
	struct list_head groups;	/* that are to have it; in the end, one */
	enum isis_family family;
	u32 refs;
	u32 count;			/* without the backup */
	bool is_inline;			/* its routes hold the next hops, and use no object */
	bool guarded;			/* it was made with fast reroute on */
	bool has_backup;		/* which is the last of @members */
	struct isis_nh_object *members[];
};

/* What the writer has to do for a group. It serves them in this order. */
enum isis_group_need {
	ISIS_NEED_CREATE,
	ISIS_NEED_REPLACE,
	ISIS_NEED_ROUTES,
	ISIS_NEED_DELETE,
	ISIS_NEED_RETRY,
	ISIS_NEED_NOTHING,
	ISIS_NEEDS
};

/*
 * A group moves only to the right, and may skip a state. After ACTIVE it is never written
 * again, and its bundles move to other groups. It is freed when it has no bundle and no route.
 *
 *  ACTIVE ---> RETIRED ---> FOREIGN ---> DELETED
 */
enum isis_group_state {
	ISIS_GROUP_ACTIVE,
	ISIS_GROUP_RETIRED,		/* outdated, or a route blocks its replacement */
	ISIS_GROUP_FOREIGN,		/* another program took its ID: we do not delete it */
	ISIS_GROUP_DELETED,		/* the kernel has removed it, and its routes with it */
};

struct isis_group {
	struct list_head all;
	struct list_head siblings;	/* in set->groups */
	struct list_head queue;		/* in fib->needs[need] */
	enum isis_group_need need;
	enum isis_group_state state;
	struct isis_hopset *set;
	struct isis_hopset *written;	/* what the kernel has; NULL if unknown */
	struct list_head bundles;
	struct list_head dirty;		/* those of them that have routes to write */
	u32 id;
	u32 installed;			/* routes that the kernel has on it */
	u32 synced;			/* those of them that are to stay */
	u8 protocol;			/* of it and of its routes */
	u8 error;			/* why the kernel refused it */
	bool failed;			/* it waits for the retry timer */
	/* Left by our last life, and unlike any that we want. Its @set has only a family. */
	bool inherited;

	/* The vote of one commit. */
	struct list_head voted;
	struct isis_hopset *candidate;
	u32 votes;
};

struct isis_bundle {
	struct isis_fib *fib;
	struct isis_group *group;
	struct isis_hopset *nexthops;	/* NULL: its routes are to be withdrawn */
	struct isis_hopset *kept;	/* a repair that stays in use in their place; or NULL */
	struct list_head member;	/* in group->bundles */
	struct list_head dirty_link;	/* in group->dirty */
	struct list_head changed;	/* in fib->changed until the next commit */
	struct list_head clean;
	struct list_head dirty;
	u32 synced;			/* the length of @clean */
	u32 refs;			/* one for each route, and its maker's */
};

/* One route of a batch: a deletion, an addition, or one after the other. */
struct isis_write {
	struct isis_fib_route *route;
	struct isis_group *group;	/* to add it to; NULL for none */
	int del_index;			/* of the message; -1 for none */
	int add_index;
	bool seen;			/* the kernel has announced it */
	bool no_memory;			/* so it is not sent */
};

typedef void (*isis_route_visitor)(const struct nlmsghdr *nlh, void *data);

struct isis_rtnl {
	const struct isis_rtnl_ops *ops;
	struct socket *sock;
	u32 port;
	struct sk_buff *buffer;
	u32 count;
	u8 errors[ISIS_BATCH_MESSAGES];
};

/* The way to the kernel's FIB. The unit tests put a model in its place. */
struct isis_rtnl_ops {
	bool (*send)(struct isis_rtnl *rtnl);
	int (*dump_routes)(struct net *net, u8 family, isis_route_visitor visit, void *data);
	struct nexthop *(*find_nexthop)(struct net *net, u32 id);
};

struct isis_dump {
	struct socket *sock;
	void *chunk;
};

/* What rtnetlink says of an IP route. */
struct isis_route_message {
	struct isis_kernel_route route;	/* with its protocol, whatever its type */
	unsigned long uses;		/* ISIS_USES_* */
	u32 table;
	u32 port;			/* of whoever made the change */
	u32 group_id;
	u32 identity;			/* a hash, to tell it from others with its metric */
	u16 flags;			/* NLM_F_* */
	u8 type;
	u8 path_flags;			/* the RTNH_F_* that all of its paths have */
	bool deleted;
};

/* With no family, it tells of a change to all routes that have any of its uses. */
struct isis_event {
	struct llist_node node;
	struct isis_route_message message;
};

struct isis_events {
	struct llist_head list;
	atomic_t count;
};

struct isis_watch {
	struct isis_events events;	/* at our metric */
	struct task_struct *changing_link;	/* only compared: its deletions are the kernel's */
	bool program_deleted;			/* under RTNL: a program has deleted a nexthop */
	bool any_inline;			/* a route has ever had no object */
	unsigned long flushed[ISIS_FAMILIES];	/* under RTNL: uses that went since the audit */
	unsigned long ever_flushed;
	atomic_t deletions;		/* by other programs */
	spinlock_t deleter_lock;	/* the next */
	char deleter[TASK_COMM_LEN];	/* the last of them */
};

struct isis_mirrored {
	struct rb_node node;
	u64 key;
	u64 time;			/* on the mirror's clock, when this was true */
	unsigned long uses;
	u32 metric;
	u32 identity;
	u8 protocol;
	u8 type;
	u8 path_flags;
};

/* Only the scan changes it: under the lock, or while scan.dumping. */
struct isis_mirror {
	struct rb_root root;
	struct isis_mirrored *last;	/* the last in @root, or NULL if that is not known */
	u64 clock;			/* ticks with each dump and each silent change */
	u64 dump_time;
	u64 changed_at[BITS_PER_LONG];	/* by bit of uses */
};

struct isis_foreign {
	DECLARE_BITMAP(exported, ISIS_PROTOCOLS);
	bool any_exported;
	u8 defaults;			/* a bit for each family whose default route matters */
	struct isis_events events;
	struct isis_mirror mirror;
	unsigned long uses[ISIS_FAMILIES];	/* at the prefixes that have an exported route */
};

/* What is asked of the scan. Each of the first three includes those before it. */
enum isis_scan_request {
	ISIS_SCAN_REPLAY,
	ISIS_SCAN_DUMP,
	ISIS_SCAN_VERIFY,		/* our own routes */
	ISIS_SCAN_LOST_FOREIGN,		/* so dump later */
	ISIS_SCAN_LOST_OURS,		/* so verify later */
};

struct isis_scan {
	struct work_struct work;
	unsigned long requests;		/* atomic bits */
	unsigned long later;		/* those that wait for the timer */
	struct isis_timer timer;
	bool dumping;

	/* The work item's own. */
	ktime_t next_pass_at;
	bool failed;			/* so the timer backs off */
	bool complete;			/* the mirror has all of the table */
	bool verifying;
	bool passing;			/* under the lock */
	struct isis_prefix found[ISIS_SCAN_FOUND_MAX];
};

struct isis_labels {
	struct rb_root root;
	struct list_head repairs;
	struct list_head dirty;
	struct list_head refused;
	struct isis_listener listener;
	struct isis_timer audit_timer;
	ktime_t next_dump_at;
	u32 lowest;			/* bounds on those in @root, for the listener */
	u32 highest;
};

/* What other contexts ask of the writer. */
enum isis_fib_request {
	ISIS_FIB_AUDIT,
	ISIS_FIB_NEW_ATTRS,
	ISIS_FIB_AUDIT_LABELS,
	ISIS_FIB_LABELS_UNKNOWN,	/* that has to wait, and no label is written meanwhile */
};

struct isis_attrs {
	u8 protocol;
	u8 source[ISIS_FAMILIES][16];	/* zero for none */
};

/*
 *             a new table or metric             no table
 *  RUNNING --------------------------> FLUSHING --------> NO_TABLE
 *          <--------------------------          <--------
 *             our routes are removed            a table
 *
 * isis_fib_start() leads from STOPPED to RUNNING or NO_TABLE. isis_fib_stop() leads from any of
 * the three to STOPPING, and when our routes and labels are removed, to STOPPED.
 */
enum isis_writer_state {
	ISIS_WRITER_RUNNING,		/* in every other state, all routes count as withdrawn */
	ISIS_WRITER_FLUSHING,
	ISIS_WRITER_NO_TABLE,		/* the VRF is absent */
	ISIS_WRITER_STOPPING,
	ISIS_WRITER_STOPPED,
};

/*
 * After a restart, the kernel has what our last life left. Nothing is written until we know what.
 *
 *  WAITING --isis_takeover_begin()--> READING --> READ --isis_takeover_end()--> NONE
 */
enum isis_takeover_state {
	ISIS_TAKEOVER_NONE,
	ISIS_TAKEOVER_WAITING,
	ISIS_TAKEOVER_READING,
	ISIS_TAKEOVER_READ,
};

struct isis_takeover {
	enum isis_takeover_state state;
	struct isis_footprint left;	/* its protocol is 0 until it is known */
	bool overdue;			/* it is to end as soon as all is read */
	/* While it is READING. */
	struct xarray groups;		/* by ID */
	struct xarray members;		/* by ID: whether one of our next hops has taken it */
	struct isis_group *strays[ISIS_FAMILIES];	/* of the routes that have no group */
};

struct isis_fib {
	struct isis_core *core;
	const struct isis_fib_config *config;
	struct isis_fib_monitor *monitor;
	struct list_head monitored;	/* in monitor->fibs */
	const struct isis_fib_ops *ops;
	enum isis_writer_state state;
	u32 table;			/* these two follow the settings after a flush */
	u32 metric;
	struct isis_attrs attrs;	/* what new groups and their routes are written with */
	struct isis_attrs wanted_attrs;
	bool source6_lost;
	u32 groups_of[ISIS_PROTOCOLS];

	struct rb_root nexthops;
	struct list_head unused_nexthops;
	struct list_head repairs;	/* next hops that have failed, or may be written again */
	struct list_head refused_backups;
	bool keep_repairs;
	struct rb_root hopsets;
	struct list_head groups;
	struct list_head needs[ISIS_NEEDS];
	struct isis_group unreachable;	/* of the bundles that have no next hop */
	struct isis_bundle withdrawn;	/* of the routes that have no bundle */
	struct list_head changed;	/* bundles */
	struct list_head refused;
	struct isis_labels labels;
	u32 route_count;
	u32 group_count;
	bool group_freed;		/* so a next hop may be in none */
	bool held;
	bool writing;			/* the writer is in rtnetlink */

	struct isis_timer retry_timer;
	u32 retry_ms;
	struct isis_timer merge_timer;
	struct isis_pass audit;
	struct work_struct work;
	unsigned long requests;		/* atomic bits */
	struct isis_watch watch;
	struct isis_foreign foreign;
	struct isis_scan scan;
	struct isis_takeover takeover;

	/* The writer's own. The monitor uses them when it runs in its context. */
	struct isis_rtnl rtnl;
	struct isis_write batch[ISIS_BATCH_MESSAGES];
	u32 batch_len;
	u32 batch_seen;
};

/* attrs.c */
void isis_attrs_apply(struct isis_fib *fib);

/* audit.c */
void isis_audit_note_object(struct isis_fib *fib, unsigned long type);
void isis_audit_note_flush(struct isis_fib *fib, enum isis_family family, unsigned long uses);
void isis_audit_note_link(struct isis_fib *fib, int ifindex);
void isis_audit_if_due(struct isis_fib *fib);
void isis_audit_delay_over(struct isis_timer *timer);
void isis_deletion_note(struct isis_fib *fib);
void isis_deletions_report(struct isis_fib *fib);

/* backup.c */
bool isis_fib_gateway_down(const struct isis_fib *fib, const struct isis_nexthop *hop);
void isis_backup_refused(struct isis_fib *fib, struct isis_nh_object *object);
bool isis_repairs_write_next(struct isis_fib *fib);

/* bundle.c */
void isis_bundle_init(struct isis_bundle *bundle, struct isis_fib *fib, struct isis_group *group);
void isis_bundle_bind(struct isis_bundle *bundle, struct isis_group *group);
void isis_bundle_mark_changed(struct isis_bundle *bundle);
void isis_bundle_release_repair(struct isis_bundle *bundle);
void isis_route_requeue(struct isis_fib *fib, struct isis_fib_route *route, bool refused);
void isis_route_set_installed(struct isis_fib *fib, struct isis_fib_route *route,
			      struct isis_group *group);

/* event.c */
bool isis_event_queue(struct isis_events *events, const struct isis_route_message *message);
struct llist_node *isis_events_take(struct isis_events *events);
void isis_events_discard(struct isis_events *events);

/* fib.c */
void isis_fib_kick(struct isis_fib *fib);
void isis_fib_wake(struct isis_fib *fib);
void isis_fib_request(struct isis_fib *fib, enum isis_fib_request request);
void isis_fib_retry_later(struct isis_fib *fib);
void isis_groups_retry(struct isis_fib *fib);
bool isis_fib_has_writes(const struct isis_fib *fib);
void isis_fib_set_state(struct isis_fib *fib, enum isis_writer_state state);
void isis_fib_flushed(struct isis_fib *fib);

/* foreign.c */
void isis_foreign_note_route(struct isis_fib *fib, const struct isis_route_message *message);
void isis_foreign_note_change(struct isis_fib *fib, unsigned long uses);
void isis_foreign_note_ours(struct isis_fib *fib, const struct isis_prefix *prefix);
bool isis_foreign_report(struct isis_fib *fib, const struct isis_prefix *prefix);

/* group.c */
void isis_group_init(struct isis_fib *fib, struct isis_group *group);
struct isis_group *isis_group_inherit(struct isis_fib *fib, enum isis_family family, u32 id,
				      u8 protocol);
void isis_group_free(struct isis_fib *fib, struct isis_group *group);
void isis_group_requeue(struct isis_fib *fib, struct isis_group *group);
void isis_group_set_written(struct isis_group *group, struct isis_hopset *set);
void isis_group_retire(struct isis_fib *fib, struct isis_group *group, enum isis_group_state state);
bool isis_groups_commit(struct isis_fib *fib);
void isis_groups_merge(struct isis_timer *timer);

/* hopset.c */
struct isis_hopset *isis_hopset_in_effect(struct isis_hopset *set);
void isis_nh_object_free(struct isis_fib *fib, struct isis_nh_object *object);
struct isis_nh_object *isis_nh_object_without_group(struct isis_fib *fib);

/* label.c */
void isis_labels_init(struct isis_labels *labels);
int isis_labels_listen(struct isis_fib *fib);
void isis_labels_audit(struct isis_fib *fib);
bool isis_labels_write_next(struct isis_fib *fib, struct list_head *queue);
void isis_labels_gateways_changed(struct isis_fib *fib, int ifindex);
void isis_labels_retry(struct isis_fib *fib);
void isis_labels_rewrite(struct isis_fib *fib);
bool isis_label_take_over(struct isis_fib *fib, const struct nlmsghdr *nlh);
void isis_labels_free(struct isis_labels *labels);

/* lookup.c */
bool isis_routes6_visit(struct net *net, u32 table_id, const struct isis_prefix *prefix,
			bool (*visit)(const struct fib6_info *rt, void *data), void *data);
bool isis_route_type_forwards(u8 type);
bool isis_routes6_walk(struct net *net, u32 table_id, struct isis_prefix *next,
		       bool (*visit)(const struct isis_prefix *prefix,
				     const struct fib6_info *first, void *data), void *data);

/* message.c */
void isis_route_message_prefix(const struct nlmsghdr *nlh, struct isis_prefix *prefix);
bool isis_route_message_read(const struct nlmsghdr *nlh, struct isis_route_message *message);
bool isis_route_message_has_path(const struct nlmsghdr *nlh, u32 index, u32 count,
				 const struct isis_nexthop *hop);

/* mirror.c */
u64 isis_mirror_key(const struct isis_prefix *prefix);
void isis_mirror_prefix(u64 key, struct isis_prefix *prefix);
struct isis_mirrored *isis_mirror_seek(const struct isis_mirror *mirror, u64 key, u32 metric);
struct isis_mirrored *isis_mirror_next(const struct isis_mirrored *entry);
bool isis_mirror_apply(struct isis_mirror *mirror, const struct isis_route_message *message);
void isis_mirror_dump_begin(struct isis_mirror *mirror);
bool isis_mirror_dumped(struct isis_mirror *mirror, const struct isis_route_message *message);
void isis_mirror_dump_end(struct isis_mirror *mirror);
void isis_mirror_note_change(struct isis_mirror *mirror, unsigned long uses);
bool isis_mirror_is_outdated(const struct isis_mirror *mirror, const struct isis_mirrored *entry);
void isis_mirror_free(struct isis_mirror *mirror);

/* monitor.c */
int isis_monitor_attach(struct isis_fib *fib);
void isis_monitor_detach(struct isis_fib *fib);
void isis_monitor_resume(struct isis_fib_monitor *monitor);
u32 isis_monitor_routes(struct isis_fib_monitor *monitor);

/* rtnl.c */
extern const struct isis_rtnl_ops isis_rtnl_kernel;
int isis_rtnl_open(struct isis_rtnl *rtnl, struct net *net);
void isis_rtnl_close(struct isis_rtnl *rtnl);
int isis_dump_open(struct isis_dump *dump, struct net *net, u8 family, u32 table);
int isis_dump_next(struct isis_dump *dump, isis_route_visitor visit, void *data);
void isis_dump_close(struct isis_dump *dump);
void isis_rtnl_reset(struct isis_rtnl *rtnl);
bool isis_rtnl_has_room(const struct isis_rtnl *rtnl, const struct isis_fib_route *route,
			const struct isis_group *group);
int isis_rtnl_add_route(struct isis_fib *fib, u16 flags, const struct isis_prefix *prefix,
			const struct isis_group *group);
int isis_rtnl_del_route(struct isis_fib *fib, const struct isis_fib_route *route);
void isis_rtnl_nexthop(struct isis_rtnl *rtnl, u32 id, u16 flags, u8 protocol,
		       const struct isis_nexthop *nexthop);
void isis_rtnl_group(struct isis_rtnl *rtnl, u32 id, u16 flags, const struct isis_group *group);
void isis_rtnl_delete_nexthop(struct isis_rtnl *rtnl, u32 id);
void isis_rtnl_label(struct isis_rtnl *rtnl, u32 label, bool replace, u8 protocol,
		     const struct isis_nexthop *hops, u32 count, u64 skipped);

/* scan.c */
void isis_scan_init(struct isis_fib *fib);
void isis_scan_request(struct isis_fib *fib, enum isis_scan_request request);
void isis_scan_later(struct isis_fib *fib, enum isis_scan_request request);

/* takeover.c */
bool isis_takeover_step(struct isis_fib *fib);
void isis_takeover_free(struct isis_takeover *takeover);

/* watch.c */
int isis_watch_start(struct isis_fib *fib);
void isis_watch_stop(struct isis_fib *fib);
void isis_watch_catch_up(struct isis_fib *fib);
void isis_watch_note_written(struct isis_fib *fib, const struct nlmsghdr *nlh);
void isis_watch_note_route(struct isis_fib *fib, const struct isis_route_message *message);
void isis_watch_verify(struct isis_fib *fib, bool done);
void isis_watch_confirm(struct isis_fib *fib, const struct isis_prefix *prefix, u32 group_id);

/* writer.c */
int isis_writer_transact_one(struct isis_fib *fib);
int isis_writer_write_nexthop(struct isis_fib *fib, struct isis_nh_object *object, u8 protocol);
bool isis_writer_delete_nexthop(struct isis_fib *fib, struct isis_nh_object *object);
void isis_writer_work(struct work_struct *work);

static inline const struct nlattr *isis_route_attribute(const struct nlmsghdr *nlh,
							enum rtattr_type_t type)
{
	return nlmsg_find_attr(nlh, sizeof(struct rtmsg), type);
}

/* For the monitor: the router whose writer it runs in, or NULL. */
static inline struct isis_fib *isis_current_writer(void)
{
	struct work_struct *work = in_task() ? current_work() : NULL;

	if (!work || work->func != isis_writer_work)
		return NULL;
	return container_of(work, struct isis_fib, work);
}

static inline bool isis_id_is_ours(u32 id)
{
	return id - ISIS_NEXTHOP_ID_FIRST < ISIS_NEXTHOP_IDS;
}

static inline unsigned long isis_uses_object(u32 id)
{
	return isis_id_is_ours(id) ? ISIS_USES_OUR_OBJECT : ISIS_USES_OTHER_OBJECT;
}

static inline unsigned long isis_uses_device(u32 ifindex)
{
	return BIT(ISIS_USES_FIRST_DEVICE + ifindex % (BITS_PER_LONG - ISIS_USES_FIRST_DEVICE));
}

static inline bool isis_foreign_is_on(const struct isis_fib *fib)
{
	return READ_ONCE(fib->foreign.any_exported) || READ_ONCE(fib->foreign.defaults);
}

/* While route-protocol changes, the kernel has routes of ours with either. For any context. */
static inline bool isis_protocol_is_ours(const struct isis_fib *fib, u8 protocol)
{
	return protocol == READ_ONCE(fib->attrs.protocol) || READ_ONCE(fib->groups_of[protocol]);
}

/* Discard routes and inline routes use no object in the kernel. */
static inline bool isis_hopset_is_object(const struct isis_hopset *set)
{
	return set && set->count && !set->is_inline;
}

/* No replacement can change a group's type, so with fast reroute all that can have this one. */
static inline bool isis_hopset_is_resilient(const struct isis_hopset *set)
{
	return set->guarded && set->count <= ISIS_BACKED_PATHS_MAX;
}

static inline u32 isis_hopset_size(const struct isis_hopset *set)
{
	return set->count + set->has_backup;
}

/* Whether the kernel's group is to have that member now. */
static inline bool isis_member_is_present(const struct isis_hopset *set, u32 index)
{
	return !set->members[index]->down && (index < set->count || !set->members[index]->refused);
}

/* The kernel's group has the backup first, where its share of the buckets rounds to none. */
static inline u32 isis_member_at(const struct isis_hopset *set, u32 position)
{
	return (position + set->count) % isis_hopset_size(set);
}

static inline bool isis_group_is_object(const struct isis_group *group)
{
	return isis_hopset_is_object(group->set);
}

/* After a lost ack it may still have its old group, and so outlive the one that we noted. */
static inline bool isis_route_in_kernel(const struct isis_fib_route *route)
{
	return route->installed && (route->installed->state != ISIS_GROUP_DELETED ||
				    route->presence == ISIS_PRESENCE_ACK_LOST);
}

static inline struct isis_group *isis_first_in_need(const struct isis_fib *fib,
						    enum isis_group_need need)
{
	if (list_empty(&fib->needs[need]))
		return NULL;
	return list_first_entry(&fib->needs[need], struct isis_group, queue);
}

#endif
