// SPDX-License-Identifier: GPL-2.0
/*
 * Taking over what our last life left in the kernel. Only the kernel is believed about that,
 * since links and programs go on changing it while we are away.
 *
 * By now we know what we want. A group in the kernel that equals one of ours becomes that one,
 * and its routes need no write. Any other is inherited: its routes are replaced or deleted
 * one by one, and then it goes.
 */
#include <net/ip6_fib.h>
#include <net/mpls_iptunnel.h>
#include <net/nexthop.h>

#include "core/memory.h"
#include "fib/internal.h"

/* A dump can skip a route when another is deleted meanwhile. */
#define PASSES_MAX 8

#define MEMBER_FREE	xa_mk_value(0)
#define MEMBER_TAKEN	xa_mk_value(1)

struct pass {
	struct isis_fib *fib;
	struct isis_prefix last;	/* of the last route with our metric */
	u32 adopted;
	bool no_memory;
};

static bool has_labels(struct lwtunnel_state *tunnel, const struct isis_encap *encap)
{
	const struct mpls_iptunnel_encap *mpls;

	if (!tunnel || tunnel->type != LWTUNNEL_ENCAP_MPLS)
		return !tunnel && encap->type == ISIS_ENCAP_NONE;
	mpls = mpls_lwtunnel_encap(tunnel);
	return mpls->labels == encap->count &&
	       !memcmp(mpls->label, encap->labels, encap->count * sizeof(*encap->labels));
}

static bool member_matches(struct isis_takeover *takeover, const struct nexthop *nh,
			   const struct isis_nh_object *object)
{
	const struct fib_nh_common *path = &rtnl_dereference(nh->nh_info)->fib_nhc;
	const struct isis_nexthop *hop = &object->nexthop;

	if (object->id ? object->id != nh->id : xa_load(&takeover->members, nh->id) != MEMBER_FREE)
		return false;
	return path->nhc_dev && path->nhc_dev->ifindex == hop->ifindex &&
	       path->nhc_gw_family == (hop->family == ISIS_IPV4 ? AF_INET : AF_INET6) &&
	       !memcmp(&path->nhc_gw, hop->addr, isis_family_bytes(hop->family)) &&
	       has_labels(path->nhc_lwtstate, &hop->encap);
}

static bool group_matches(struct isis_takeover *takeover, const struct nh_group *members,
			  const struct isis_hopset *set)
{
	u32 i, size = isis_hopset_size(set);
	bool weighted;

	if (members->num_nh != size || members->resilient != isis_hopset_is_resilient(set))
		return false;
	weighted = members->nh_entries[size - 1].weight > 1;
	if (weighted != set->has_backup)
		return false;
	for (i = 0; i < size; i++)
		if (!isis_member_is_present(set, isis_member_at(set, i)) ||
		    !member_matches(takeover, members->nh_entries[i].nh,
				    set->members[isis_member_at(set, i)]))
			return false;
	return true;
}

static void take_ids(struct isis_fib *fib, struct isis_group *group, const struct nexthop *nh)
{
	const struct nh_group *members = rtnl_dereference(nh->nh_grp);
	struct isis_nh_object *object;
	u32 i;

	for (i = 0; i < members->num_nh; i++) {
		object = group->set->members[isis_member_at(group->set, i)];
		object->id = members->nh_entries[i].nh->id;
		object->protocol = nh->protocol;
		xa_store(&fib->takeover.members, object->id, MEMBER_TAKEN, ISIS_GFP);
	}
	group->id = nh->id;
	isis_group_set_written(group, group->set);
	isis_group_requeue(fib, group);
}

/* So that new objects do not have to try each ID that is taken. */
static void count_from(struct isis_fib_monitor *monitor, u32 id)
{
	int count = atomic_read(&monitor->nexthop_ids), used = id - ISIS_NEXTHOP_ID_FIRST;

	while (count < used && !atomic_try_cmpxchg(&monitor->nexthop_ids, &count, used))
		;
}

static bool was_ours(const struct isis_takeover *takeover, const struct nexthop *nh)
{
	return nh && isis_id_is_ours(nh->id) && nh->protocol == takeover->left.protocol;
}

/* Under RTNL. NULL if the object is another's. */
static struct isis_group *adopt_group(struct isis_fib *fib, enum isis_family family, u32 id)
{
	const struct nexthop *nh = fib->rtnl.ops->find_nexthop(fib->core->net, id), *member;
	struct isis_takeover *takeover = &fib->takeover;
	const struct nh_group *members;
	struct isis_group *group;
	u32 i;

	if (!was_ours(takeover, nh) || !nh->is_group)
		return NULL;
	if (xa_reserve(&takeover->groups, id, ISIS_GFP))
		return ERR_PTR(-ENOMEM);
	count_from(fib->monitor, id);
	members = rtnl_dereference(nh->nh_grp);
	for (i = 0; i < members->num_nh; i++) {
		member = members->nh_entries[i].nh;
		if (was_ours(takeover, member) &&
		    xa_insert(&takeover->members, member->id, MEMBER_FREE, ISIS_GFP) == -ENOMEM)
			return ERR_PTR(-ENOMEM);
	}

	list_for_each_entry(group, &fib->needs[ISIS_NEED_CREATE], queue) {
		if (group->set->family == family && group->protocol == nh->protocol &&
		    group_matches(takeover, members, group->set)) {
			take_ids(fib, group, nh);
			return group;
		}
	}
	return isis_group_inherit(fib, family, id, nh->protocol) ?: ERR_PTR(-ENOMEM);
}

/* It may drop the lock. */
static struct isis_group *group_with_id(struct isis_fib *fib, enum isis_family family, u32 id)
{
	struct isis_group *group = xa_load(&fib->takeover.groups, id);
	struct isis_loop *loop = &fib->core->loop;

	if (group)
		return group;
	isis_loop_unlock(loop);
	rtnl_lock();
	isis_loop_lock_under_rtnl(loop);
	group = adopt_group(fib, family, id);
	if (!IS_ERR_OR_NULL(group))
		xa_store(&fib->takeover.groups, id, group, ISIS_GFP);
	isis_loop_unlock(loop);
	rtnl_unlock();
	isis_loop_lock(loop);
	return group;
}

static bool is_written_as(const struct nlmsghdr *nlh, const struct isis_group *group)
{
	const struct rtmsg *header = nlmsg_data(nlh);
	const struct isis_hopset *set = group->set;
	u32 i;

	if (!set || isis_hopset_is_object(set) || group->state != ISIS_GROUP_ACTIVE ||
	    group->protocol != header->rtm_protocol ||
	    header->rtm_type != (set->count ? RTN_UNICAST : RTN_BLACKHOLE))
		return false;
	for (i = 0; i < set->count; i++)
		if (!isis_route_message_has_path(nlh, i, set->count, &set->members[i]->nexthop))
			return false;
	return true;
}

/* For a route that uses no object. NULL without memory. */
static struct isis_group *group_of_inline(struct isis_fib *fib, const struct isis_fib_route *route,
					  const struct nlmsghdr *nlh)
{
	struct isis_group **strays = &fib->takeover.strays[route->prefix.family];

	if (route->bundle && is_written_as(nlh, route->bundle->group))
		return route->bundle->group;
	if (!*strays)
		*strays = isis_group_inherit(fib, route->prefix.family, 0,
					     fib->takeover.left.protocol);
	return *strays;
}

static bool is_foreign_leg(const struct fib6_info *rt, void *data)
{
	const struct isis_fib *fib = data;

	return rt->fib6_metric == fib->metric && !rt->nh && rt->fib6_nsiblings &&
	       rt->fib6_protocol != fib->takeover.left.protocol;
}

/* IPv6 joins another's route to ours if both have a gateway, and would then delete both. */
static bool is_shared(struct isis_fib *fib, const struct isis_route_message *message)
{
	return message->route.prefix.family == ISIS_IPV6 && !message->group_id &&
	       isis_routes6_visit(fib->core->net, fib->table, &message->route.prefix,
				  is_foreign_leg, fib);
}

static bool has_our_source(const struct isis_fib *fib, const struct nlmsghdr *nlh,
			   const struct isis_route_message *message)
{
	const struct nlattr *attr = isis_route_attribute(nlh, RTA_PREFSRC);
	u8 source[sizeof(*fib->attrs.source)] = {};

	if (attr)
		nla_memcpy(source, attr, sizeof(source));
	return message->type == RTN_BLACKHOLE ||
	       !memcmp(source, fib->attrs.source[message->route.prefix.family], sizeof(source));
}

/* Returns 1 if it is new to us, 0 if not, or -ENOMEM. */
static int adopt_route(struct isis_fib *fib, const struct nlmsghdr *nlh,
		       const struct isis_route_message *message, bool first)
{
	const struct isis_prefix *prefix = &message->route.prefix;
	struct isis_group *group = NULL;
	struct isis_fib_route *route;

	if (message->group_id) {
		group = group_with_id(fib, prefix->family, message->group_id);
		if (IS_ERR_OR_NULL(group))
			return PTR_ERR_OR_ZERO(group);
	}
	route = fib->ops->get(fib->core, prefix);
	if (!route)
		return -ENOMEM;
	if (route->installed)
		return 0;
	group = group ?: group_of_inline(fib, route, nlh);
	if (!group)
		return -ENOMEM;

	isis_route_set_installed(fib, route, group);
	isis_group_requeue(fib, group);
	if (!first)
		route->presence = ISIS_PRESENCE_MAYBE_DELETED;
	else if (has_our_source(fib, nlh, message))
		route->presence = ISIS_PRESENCE_CONFIRMED;
	else
		route->presence = ISIS_PRESENCE_MAYBE_FLUSHED;
	if (isis_fib_route_idle(route))
		isis_fib_route_move(fib, route, NULL);
	else
		isis_route_requeue(fib, route, false);
	return 1;
}

/* The table and the metric do not change while there is a takeover. */
static void take_route(const struct nlmsghdr *nlh, void *data)
{
	struct isis_route_message message;
	struct pass *pass = data;
	struct isis_fib *fib = pass->fib;
	bool first;
	int ret;

	if (!isis_route_message_read(nlh, &message) || message.table != fib->table ||
	    message.route.metric != fib->metric)
		return;
	first = isis_prefix_cmp(&pass->last, &message.route.prefix);
	pass->last = message.route.prefix;
	if (message.route.protocol != fib->takeover.left.protocol || is_shared(fib, &message) ||
	    (message.type != RTN_UNICAST && message.type != RTN_BLACKHOLE))
		return;
	isis_loop_lock(&fib->core->loop);
	ret = adopt_route(fib, nlh, &message, first);
	isis_loop_unlock(&fib->core->loop);
	pass->adopted += ret > 0;
	pass->no_memory |= ret < 0;
}

static void take_label(const struct nlmsghdr *nlh, void *data)
{
	struct pass *pass = data;

	isis_loop_lock(&pass->fib->core->loop);
	pass->no_memory |= !isis_label_take_over(pass->fib, nlh);
	isis_loop_unlock(&pass->fib->core->loop);
}

static bool read_family(struct isis_fib *fib, u8 family)
{
	struct isis_dump dump;
	int passes = 0, more;
	struct pass pass;

	do {
		pass = (struct pass){ fib, { ISIS_FAMILIES } };
		if (isis_dump_open(&dump, fib->core->net, family, fib->table))
			return false;
		do
			more = isis_dump_next(&dump, take_route, &pass);
		while (more > 0);
		isis_dump_close(&dump);
		if (more || pass.no_memory)
			return false;
	} while (pass.adopted && ++passes < PASSES_MAX);
	return true;
}

/* Without the lock. */
static bool read_kernel(struct isis_fib *fib)
{
	struct pass labels = { fib };

	if (fib->table && !read_family(fib, AF_INET))
		return false;
	/* For a family that it does not know, the kernel would dump all others. */
	if (fib->table && ipv6_mod_enabled() && !read_family(fib, AF_INET6))
		return false;
	if (!fib->takeover.left.labels[0].last)
		return true;
	return !fib->rtnl.ops->dump_routes(fib->core->net, AF_MPLS, take_label, &labels) &&
	       !labels.no_memory;
}

/* The writer deletes groups last, when their routes have moved. So it is with these. */
static bool inherit_free_members(struct isis_fib *fib)
{
	struct isis_takeover *takeover = &fib->takeover;
	unsigned long id;
	void *entry;

	xa_for_each(&takeover->members, id, entry) {
		if (entry != MEMBER_FREE)
			continue;
		if (!isis_group_inherit(fib, ISIS_IPV4, id, takeover->left.protocol))
			return false;
		xa_store(&takeover->members, id, MEMBER_TAKEN, ISIS_GFP);
	}
	return true;
}

/* What has been adopted stays so, if this fails and is tried again. */
static bool read_all(struct isis_fib *fib)
{
	bool complete;

	if (test_and_clear_bit(ISIS_FIB_NEW_ATTRS, &fib->requests))
		isis_attrs_apply(fib);
	if (!isis_groups_commit(fib))
		return false;
	isis_loop_unlock(&fib->core->loop);
	complete = read_kernel(fib);
	isis_loop_lock(&fib->core->loop);
	return complete && inherit_free_members(fib);
}

/* In the writer, in the place of any write. False if there is nothing to do for now. */
bool isis_takeover_step(struct isis_fib *fib)
{
	struct isis_takeover *takeover = &fib->takeover;
	bool stopping = fib->state == ISIS_WRITER_STOPPING;

	if (takeover->state == ISIS_TAKEOVER_READ) {
		if (!stopping && !takeover->overdue)
			return false;
		isis_takeover_end(fib);
		return true;
	}
	if (!stopping && (takeover->state == ISIS_TAKEOVER_WAITING || fib->held))
		return false;
	if (!read_all(fib)) {
		isis_retry(fib->core, &fib->retry_timer);
		return false;
	}
	isis_takeover_free(takeover);
	takeover->state = ISIS_TAKEOVER_READ;
	set_bit(ISIS_FIB_AUDIT, &fib->requests);
	return true;
}

void isis_takeover_free(struct isis_takeover *takeover)
{
	xa_destroy(&takeover->groups);
	xa_destroy(&takeover->members);
}

/* Before isis_fib_start(). */
void isis_takeover_await(struct isis_fib *fib)
{
	fib->takeover.state = ISIS_TAKEOVER_WAITING;
}

/* Only the first call counts. Our routes stay in that table, with that metric, until the end. */
void isis_takeover_expect(struct isis_fib *fib, const struct isis_footprint *left)
{
	if (fib->takeover.left.protocol)
		return;
	fib->takeover.left = *left;
	WRITE_ONCE(fib->table, left->table);
	WRITE_ONCE(fib->metric, left->metric);
	WRITE_ONCE(fib->groups_of[left->protocol], fib->groups_of[left->protocol] + 1);
	isis_fib_set_state(fib, fib->table ? ISIS_WRITER_RUNNING : ISIS_WRITER_NO_TABLE);
	if (isis_foreign_is_on(fib))
		isis_scan_request(fib, ISIS_SCAN_DUMP);
}

/* isis_fib_busy() is true until all is read. */
void isis_takeover_begin(struct isis_fib *fib)
{
	fib->takeover.state = ISIS_TAKEOVER_READING;
	isis_fib_wake(fib);
}

/* From now on the writer does what the settings and the bundles ask for. */
void isis_takeover_end(struct isis_fib *fib)
{
	u8 protocol = fib->takeover.left.protocol;

	fib->takeover.overdue = fib->takeover.state != ISIS_TAKEOVER_READ;
	if (fib->takeover.overdue)
		return;
	fib->takeover.state = ISIS_TAKEOVER_NONE;
	WRITE_ONCE(fib->groups_of[protocol], fib->groups_of[protocol] - 1);
	isis_fib_reconfigure(fib);
	isis_fib_wake(fib);
}
