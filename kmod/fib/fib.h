/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Our routes in the kernel's FIB.
 *
 * A route belongs to a bundle: routes that share their fate, such as those of
 * one remote router. The caller sets the next hops of a bundle. A work
 * item then brings the kernel in line, by replacing a nexthop group in place
 * where most of its routes move together, and route by route elsewhere.
 */
#ifndef ISIS_FIB_FIB_H
#define ISIS_FIB_FIB_H

#include <linux/mpls.h>

#include "core/core.h"
#include "fib/monitor.h"

#define ISIS_PROTOCOLS 256	/* RTPROT_* */
#define ISIS_MAX_PATHS 256

struct isis_bundle;
struct isis_fib;
struct isis_group;
struct isis_hopset;
struct nlmsghdr;

struct isis_fib_config {
	u32 table;			/* in a VRF: its table, or 0 while it is absent */
	u32 route_metric;
	u32 route_protocol;
	bool backups;			/* fast reroute is on */
};

#define ISIS_LABEL_STACK_MAX 8

/* So many next hops share the buckets of a resilient group evenly. More can have no backup. */
#define ISIS_BACKED_PATHS_MAX 6

enum isis_encap_type {
	ISIS_ENCAP_NONE,
	ISIS_ENCAP_MPLS,
};

struct isis_encap {
	u16 type;			/* enum isis_encap_type */
	u16 count;
	union {
		u32 labels[ISIS_LABEL_STACK_MAX];	/* the outermost first */
	};
};

/*
 * Of an IP route or a label route. A label route swaps its label for those of @encap, and
 * pops it if there are none. Next hops are compared as bytes, so what is unused is zero.
 */
struct isis_nexthop {
	int ifindex;
	u32 family;			/* of @addr; ISIS_FAMILIES if there is only a device */
	u8 addr[16];
	struct isis_encap encap;
};

/* The kernel's limit on the size of an MPLS route allows few more. */
#define ISIS_LABEL_HOPS_MAX 64

struct isis_label_block {
	u32 first;
	u32 last;
};

/* What tells a router's routes from those of others. */
struct isis_footprint {
	u32 table;
	u32 metric;
	u8 protocol;
	struct isis_label_block labels[2];	/* zero for none */
};

struct isis_label_view {
	enum isis_sid_state state;
	u32 error;
	const struct isis_nexthop *hops;
	u32 count;
	const struct isis_nexthop *backup;	/* or NULL */
	enum isis_protection protection;
	bool repaired;
};

/*
 *        moved into a bundle             written
 *  IDLE ---------------------> PENDING <---------> SYNCED ---> IDLE, if it was withdrawn
 *                               |   ^    changed
 *                         error v   | retry timer, or changed
 *                              REFUSED
 */
enum isis_sync_state {
	ISIS_SYNC_IDLE,
	ISIS_SYNC_PENDING,		/* in bundle->dirty */
	ISIS_SYNC_SYNCED,		/* in bundle->clean: installed as the bundle wants */
	ISIS_SYNC_REFUSED,		/* in fib->refused */
};

/*
 * What we know of the kernel's copy. A write that is not refused sets it anew. Between writes:
 *
 *                messages lost
 *  UNCONFIRMED <--------------- CONFIRMED ---> MAYBE_FLUSHED;  any of them ---> MAYBE_DELETED
 *              --------------->
 *              a scan finds it
 */
enum isis_presence {
	ISIS_PRESENCE_UNCONFIRMED,	/* not installed, or another's may be in its place */
	ISIS_PRESENCE_CONFIRMED,	/* NLM_F_REPLACE hits no other route */
	ISIS_PRESENCE_MAYBE_FLUSHED,	/* likewise; from here on it is written again */
	ISIS_PRESENCE_MAYBE_DELETED,	/* or replaced, by someone else */
	ISIS_PRESENCE_ACK_LOST,		/* likewise, and it may have any group */
};

/* The caller sets @prefix once. The rest is private to fib/. */
struct isis_fib_route {
	struct list_head link;
	struct isis_bundle *bundle;
	struct isis_group *installed;	/* what the kernel has */
	struct isis_prefix prefix;
	u8 error;
	enum isis_sync_state state : 2;
	enum isis_presence presence : 3;
	bool ever_installed : 1;
	bool followed : 1;		/* another has appended a route with its metric */
	bool in_batch : 1;		/* that is being written, so it must not be freed */
};

/* The route that the kernel uses for a prefix in our table. */
struct isis_kernel_route {
	struct isis_prefix prefix;
	u8 protocol;			/* RTPROT_UNSPEC: none that is of use */
	u32 metric;
};

/* All are called under the router's lock. */
struct isis_fib_ops {
	struct isis_fib_route *(*find)(struct isis_core *core,
				       const struct isis_prefix *prefix);
	/* Likewise, but it makes one that is missing. NULL without memory. */
	struct isis_fib_route *(*get)(struct isis_core *core, const struct isis_prefix *prefix);
	/* A withdrawn route has become idle. */
	void (*released)(struct isis_core *core, struct isis_fib_route *route);
	/* False asks for a replay. */
	bool (*kernel_route)(struct isis_core *core, const struct isis_kernel_route *route);
	void (*kernel_default)(struct isis_core *core, enum isis_family family, bool present);
	/* Between these two, every route of the exported protocols is reported. */
	void (*replay_begin)(struct isis_core *core);
	/* It does one step. False asks to be called again. */
	bool (*replay_end)(struct isis_core *core);
	/* Optional. While @on, the link of any device matters, and not only of ours. */
	void (*exporting)(struct isis_core *core, bool on);
	/* Optional. The kernel has refused the route, or has taken one that it had refused. */
	void (*outcome)(struct isis_core *core, struct isis_fib_route *route);
	/* Asked only for fast reroute. */
	bool (*gateway_up)(struct isis_core *core, const struct isis_nexthop *gateway);
};

struct isis_fib *isis_fib_new(struct isis_core *core, const struct isis_fib_config *config,
			      struct isis_fib_monitor *monitor, const struct isis_fib_ops *ops);
void isis_fib_free(struct isis_fib *fib);
/* These two sleep in rtnetlink: call them with no lock held. */
int isis_fib_start(struct isis_fib *fib);
void isis_fib_stop(struct isis_fib *fib);

const struct isis_fib_config *isis_fib_config(const struct isis_fib *fib);
void isis_fib_reconfigure(struct isis_fib *fib);
void isis_fib_link_changing(struct isis_fib *fib, int ifindex);
void isis_fib_link_changed(struct isis_fib *fib, bool up);
void isis_fib_any_link_changed(struct isis_fib *fib, int ifindex);
struct isis_fib_monitor *isis_fib_monitor(const struct isis_fib *fib);
void isis_monitor_recount(struct isis_fib_monitor *monitor);
void isis_fib_export(struct isis_fib *fib, const unsigned long *protocols, u8 defaults);
void isis_fib_set_source(struct isis_fib *fib, enum isis_family family, const u8 *address);
void isis_fib_renew_source6(struct isis_fib *fib);
void isis_fib_hold(struct isis_fib *fib, bool hold);
bool isis_fib_busy(const struct isis_fib *fib);
bool isis_fib_writing(const struct isis_fib *fib);
u32 isis_fib_route_count(const struct isis_fib *fib);

/* Across a restart. enum isis_takeover_state has the picture. */
void isis_fib_footprint(const struct isis_fib *fib, struct isis_footprint *footprint);
void isis_fib_leave(struct isis_fib *fib);
void isis_takeover_await(struct isis_fib *fib);
void isis_takeover_expect(struct isis_fib *fib, const struct isis_footprint *left);
void isis_takeover_begin(struct isis_fib *fib);
void isis_takeover_end(struct isis_fib *fib);
bool isis_fib_scanning(const struct isis_fib *fib);

void isis_fib_gateways_changed(struct isis_fib *fib, int ifindex);
void isis_fib_keep_repairs(struct isis_fib *fib, bool keep);
bool isis_fib_route_is_kept(const struct isis_fib_route *route);
void isis_fib_coverage(const struct isis_fib *fib, u32 *routes, u32 *protected);

bool isis_kernel_metric_is_unset(const struct isis_kernel_route *route);
bool isis_subnet_is_on_link(const struct net_device *dev, const struct isis_prefix *subnet);
bool isis_route_message_is_on_link(const struct nlmsghdr *nlh);

/* Equal sets are one object. The empty set discards packets. */
struct isis_hopset *isis_hopset_get(struct isis_fib *fib, enum isis_family family,
				    const struct isis_nexthop *nexthops, u32 count);
bool isis_hopset_make_inline(struct isis_hopset **set);
bool isis_hopset_add_backup(struct isis_hopset **set, const struct isis_nexthop *backup);
struct isis_hopset *isis_hopset_hold(struct isis_hopset *set);
void isis_hopset_put(struct isis_hopset *set);
const struct isis_nexthop *isis_hopset_nexthop(const struct isis_hopset *set, u32 index);
const struct isis_nexthop *isis_hopset_backup(const struct isis_hopset *set);
bool isis_hopset_same_primaries(const struct isis_hopset *a, const struct isis_hopset *b);
bool isis_hopset_spans_links(const struct isis_hopset *set);
bool isis_hopset_is_repaired(const struct isis_hopset *set);
bool isis_hopset_backup_refused(const struct isis_hopset *set);

struct isis_bundle *isis_bundle_new(struct isis_fib *fib, const struct isis_fib_route *like);
void isis_bundle_put(struct isis_bundle *bundle);
bool isis_bundle_takes_in_place(const struct isis_bundle *bundle,
				const struct isis_fib_route *route);
void isis_bundle_set_nexthops(struct isis_bundle *bundle, struct isis_hopset *set);

void isis_fib_route_move(struct isis_fib *fib, struct isis_fib_route *route,
			 struct isis_bundle *bundle);
void isis_fib_route_set_nexthops(struct isis_fib_route *route, struct isis_hopset *set);
void isis_fib_route_forget(struct isis_fib_route *route);
const struct isis_hopset *isis_fib_route_hops(const struct isis_fib_route *route);
enum isis_fib_state isis_fib_route_state(const struct isis_fib_route *route, u32 *detail);

void isis_fib_labels_mark(struct isis_fib *fib);
bool isis_fib_label_set(struct isis_fib *fib, u32 value, const struct isis_nexthop *hops,
			u32 count);
void isis_fib_label_set_backup(struct isis_fib *fib, u32 value, const struct isis_nexthop *backup,
			       enum isis_protection protection);
void isis_fib_label_unset(struct isis_fib *fib, u32 value);
void isis_fib_labels_sweep(struct isis_fib *fib);
struct isis_label_view isis_fib_label(const struct isis_fib *fib, u32 value);

static inline bool isis_same_gateway(const struct isis_nexthop *a, const struct isis_nexthop *b)
{
	return !memcmp(a, b, offsetof(struct isis_nexthop, encap));
}

/* Adds @label below the others; implicit null adds none. False if the stack is full. */
static inline bool isis_encap_add_label(struct isis_encap *encap, u32 label)
{
	if (label == MPLS_LABEL_IMPLNULL)
		return true;
	if (encap->count == ISIS_LABEL_STACK_MAX)
		return false;
	encap->type = ISIS_ENCAP_MPLS;
	encap->labels[encap->count++] = label;
	return true;
}

static inline u32 isis_encap_top_label(const struct isis_encap *encap)
{
	return encap->type == ISIS_ENCAP_MPLS ? encap->labels[0] : MPLS_LABEL_IMPLNULL;
}

static inline bool isis_fib_route_idle(const struct isis_fib_route *route)
{
	return !route->bundle;
}

#endif
