// SPDX-License-Identifier: GPL-2.0
/*
 * Which of the others' routes stands for a prefix, for redistribution. For IPv6 the kernel's
 * table is consulted, and for IPv4 our copy of it.
 */
#include <net/addrconf.h>
#include <net/ip6_fib.h>
#include <net/ip6_route.h>
#include <net/nexthop.h>

#include "fib/internal.h"

/* An IPv6 route gets one of these if it is given none, so it says nothing. */
bool isis_kernel_metric_is_unset(const struct isis_kernel_route *route)
{
	return route->prefix.family == ISIS_IPV6 &&
	       (route->metric == IP6_RT_PRIO_USER || route->metric == IP6_RT_PRIO_ADDRCONF);
}

/* For any context, as are the next three. */
static bool follows(const struct isis_fib *fib, const struct isis_prefix *prefix)
{
	return READ_ONCE(fib->foreign.any_exported) ||
	       (!prefix->len && READ_ONCE(fib->foreign.defaults) & BIT(prefix->family));
}

static void queue_event(struct isis_fib *fib, const struct isis_route_message *message)
{
	if (isis_event_queue(&fib->foreign.events, message))
		queue_work(isis_workqueue, &fib->scan.work);
	else
		isis_scan_request(fib, ISIS_SCAN_LOST_FOREIGN);
}

void isis_foreign_note_route(struct isis_fib *fib, const struct isis_route_message *message)
{
	if (follows(fib, &message->route.prefix))
		queue_event(fib, message);
}

/* The kernel marks or removes the routes that have any of @uses, and sends no message. */
void isis_foreign_note_change(struct isis_fib *fib, unsigned long uses)
{
	if (isis_foreign_is_on(fib))
		queue_event(fib, &(struct isis_route_message){
			.route.prefix.family = ISIS_FAMILIES,
			.uses = uses,
		});
}

/* Our route has come or gone, and so hides or uncovers another's. */
void isis_foreign_note_ours(struct isis_fib *fib, const struct isis_prefix *prefix)
{
	const struct isis_mirrored *entry;
	u64 key;

	if (!fib->foreign.any_exported || fib->state >= ISIS_WRITER_STOPPING)
		return;
	if (prefix->family == ISIS_IPV4 && !fib->scan.dumping) {
		key = isis_mirror_key(prefix);
		entry = isis_mirror_seek(&fib->foreign.mirror, key, 0);
		if (!entry || entry->key != key)
			return;
	}
	queue_event(fib, &(struct isis_route_message){
		.route = { *prefix, fib->attrs.protocol, fib->metric },
	});
}

/* Has the ops report the routes of @protocols, and the @defaults of any protocol. */
void isis_fib_export(struct isis_fib *fib, const unsigned long *protocols, u8 defaults)
{
	struct isis_foreign *foreign = &fib->foreign;
	bool same = defaults == foreign->defaults &&
		    bitmap_equal(protocols, foreign->exported, ISIS_PROTOCOLS);

	WRITE_ONCE(foreign->defaults, defaults);
	bitmap_copy(foreign->exported, protocols, ISIS_PROTOCOLS);
	WRITE_ONCE(foreign->any_exported, !bitmap_empty(protocols, ISIS_PROTOCOLS));
	if (fib->ops->exporting)
		fib->ops->exporting(fib->core, isis_foreign_is_on(fib));
	if (!same)
		isis_scan_request(fib, ISIS_SCAN_DUMP);
	else if (foreign->any_exported)
		isis_scan_request(fib, ISIS_SCAN_REPLAY);
}

/* Not the unreachable default that ends the table of a VRF. */
static bool is_usable_default(u8 type, u8 path_flags)
{
	return type == RTN_BLACKHOLE ||
	       (type == RTN_UNICAST && !(path_flags & (RTNH_F_DEAD | RTNH_F_LINKDOWN)));
}

/* What the routes of one prefix come to. */
struct search {
	struct isis_fib *fib;
	struct isis_kernel_route route;
	unsigned long uses;	/* of them all */
	bool any_exported;
	bool has_default;	/* another's counts even below ours */
	bool decided;
	bool below_ours;
	bool blocked;		/* by a route that has no carrier, and is used all the same */
};

static void note_candidate(struct search *search, u8 protocol, u8 type, u8 path_flags,
			   unsigned long uses)
{
	search->uses |= uses;
	search->any_exported |= test_bit(protocol, search->fib->foreign.exported);
	search->has_default |= is_usable_default(type, path_flags);
}

static bool consider6(const struct fib6_info *rt, void *data)
{
	const struct fib6_nh *nh = rt->nh ? NULL : rt->fib6_nh;
	struct search *search = data;
	struct isis_kernel_route *route = &search->route;
	unsigned long uses = rt->nh ? isis_uses_object(rt->nh->id) : 0;
	u8 flags = 0;

	if (isis_protocol_is_ours(search->fib, rt->fib6_protocol)) {
		search->below_ours = true;
		return false;
	}
	/* A route that discards goes with the loopback device. */
	if (nh && nh->fib_nh_dev) {
		uses = isis_uses_device(nh->fib_nh_dev->ifindex);
		flags = rt->fib6_type == RTN_UNICAST ? nh->fib_nh_flags : 0;
	}
	note_candidate(search, rt->fib6_protocol, rt->fib6_type, flags, uses);

	/* Each leg of a multipath route is a route of its own, with the same metric. */
	search->decided |= search->blocked && rt->fib6_metric != route->metric;
	if (search->decided)
		return false;
	route->metric = rt->fib6_metric;
	if (flags & RTNH_F_DEAD)
		return false;
	if (flags & RTNH_F_LINKDOWN) {
		search->blocked |= !ip6_ignore_linkdown(nh->fib_nh_dev);
		return false;
	}
	/* Our route hides a backup, but not one that would win in IPv4. */
	if (isis_route_type_forwards(rt->fib6_type) &&
	    (!search->below_ours || isis_kernel_metric_is_unset(route)))
		route->protocol = rt->fib6_protocol;
	search->decided = true;
	return false;
}

static bool ours_hides(const struct isis_fib *fib, const struct isis_kernel_route *route)
{
	const struct isis_fib_route *ours;

	if (route->metric < fib->metric)
		return false;
	ours = fib->ops->find(fib->core, &route->prefix);
	return ours && isis_route_in_kernel(ours);
}

/* Returns whether the copy may be out of date. */
static bool search4(struct search *search)
{
	const struct isis_mirror *mirror = &search->fib->foreign.mirror;
	struct isis_kernel_route *route = &search->route;
	u64 key = isis_mirror_key(&route->prefix);
	const struct isis_mirrored *entry;
	bool outdated = false;

	for (entry = isis_mirror_seek(mirror, key, 0); entry && entry->key == key;
	     entry = isis_mirror_next(entry)) {
		if (isis_protocol_is_ours(search->fib, entry->protocol)) {
			search->decided = true;
			continue;
		}
		note_candidate(search, entry->protocol, entry->type, entry->path_flags,
			       entry->uses);
		outdated |= isis_mirror_is_outdated(mirror, entry);
		/* With ignore_routes_with_linkdown it is dead too, and the next one is used. */
		if (search->decided || entry->path_flags & RTNH_F_DEAD)
			continue;
		search->decided = true;
		route->metric = entry->metric;
		if (isis_route_type_forwards(entry->type) &&
		    !(entry->path_flags & RTNH_F_LINKDOWN) && !ours_hides(search->fib, route))
			route->protocol = entry->protocol;
	}
	return outdated;
}

/* In the scan, under the lock. Passes on the route that counts. False without memory. */
bool isis_foreign_report(struct isis_fib *fib, const struct isis_prefix *prefix)
{
	bool is_default = !prefix->len && fib->foreign.defaults & BIT(prefix->family);
	struct search search = { fib, { *prefix } };
	bool outdated = false;

	if (prefix->family == ISIS_IPV4)
		outdated = search4(&search);
	else if (fib->table)
		isis_routes6_visit(fib->core->net, fib->table, prefix, consider6, &search);

	if (search.any_exported || is_default) {
		fib->foreign.uses[prefix->family] |= search.uses;
		if (outdated)
			isis_scan_later(fib, ISIS_SCAN_DUMP);
	}
	if (is_default)
		fib->ops->kernel_default(fib->core, prefix->family, search.has_default);
	if (!test_bit(search.route.protocol, fib->foreign.exported))
		search.route.protocol = RTPROT_UNSPEC;
	return fib->ops->kernel_route(fib->core, &search.route);
}
