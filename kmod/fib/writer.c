// SPDX-License-Identifier: GPL-2.0
/*
 * The work item that writes to the kernel. It holds the router's lock except
 * while it is in rtnetlink. Nothing else frees a group or a next hop, so those
 * are still there when it has the lock back.
 */
#include "core/memory.h"
#include "core/trace.h"
#include "fib/internal.h"

/* Enough to reroute with, however little memory there is. */
#define GROUPS_WHEN_SHORT 1024

/* Drops the lock meanwhile. */
static bool transact(struct isis_fib *fib)
{
	struct isis_loop *loop = &fib->core->loop;
	bool complete;

	fib->writing = true;
	isis_loop_unlock(loop);
	complete = fib->rtnl.ops->send(&fib->rtnl);
	cond_resched();
	isis_loop_lock(loop);
	fib->writing = false;
	return complete;
}

/* Returns a positive errno. Where the ack was lost, an audit finds out. */
int isis_writer_transact_one(struct isis_fib *fib)
{
	bool complete = transact(fib);

	if (!complete || fib->rtnl.errors[0] == EINVAL || fib->rtnl.errors[0] == ENOENT)
		isis_fib_request(fib, ISIS_FIB_AUDIT);
	/* Only errors are acknowledged, so a lost ack was an error. */
	return fib->rtnl.errors[0] ?: complete ? 0 : ENOBUFS;
}

static u32 next_id(struct isis_fib *fib)
{
	u32 count = atomic_inc_return(&fib->monitor->nexthop_ids);

	return ISIS_NEXTHOP_ID_FIRST + count % ISIS_NEXTHOP_IDS;
}

/* A link that has just gone down is no error: SPF is about to route around it. */
static void count_error(struct isis_fib *fib, int error)
{
	if (error && error != ENETDOWN && error != ENODEV)
		isis_count(fib->core, ISIS_COUNTER_FIB_ERRORS);
}

static void group_refused(struct isis_fib *fib, struct isis_group *group, int error)
{
	count_error(fib, error);
	group->error = error;
	group->failed = true;
	isis_fib_retry_later(fib);
}

static u16 write_flags(bool replace)
{
	return replace ? NLM_F_REPLACE : NLM_F_CREATE | NLM_F_EXCL;
}

/* Returns a positive errno. */
int isis_writer_write_nexthop(struct isis_fib *fib, struct isis_nh_object *object, u8 protocol)
{
	u32 id = object->id ?: next_id(fib);
	int error;

	isis_rtnl_nexthop(&fib->rtnl, id, write_flags(object->id), protocol, &object->nexthop);
	error = isis_writer_transact_one(fib);
	if (error)
		return error;
	object->id = id;
	object->protocol = protocol;
	/* The groups that went without it are to have it now. */
	if (object->refused)
		set_bit(ISIS_FIB_AUDIT, &fib->requests);
	object->refused = false;
	return 0;
}

/* EEXIST means that the ID is someone else's; the next try has another. */
static void write_member(struct isis_fib *fib, struct isis_group *group, u32 index)
{
	struct isis_nh_object *object = group->set->members[index];
	bool backup = index == group->set->count;
	int error = isis_writer_write_nexthop(fib, object, group->protocol);

	if (!error || error == EEXIST)
		return;
	if (backup) {
		count_error(fib, error);
		isis_backup_refused(fib, object);
	} else {
		group_refused(fib, group, error);
	}
}

static void create_or_replace(struct isis_fib *fib, struct isis_group *group)
{
	bool replace = group->id;
	u32 id = group->id ?: next_id(fib);
	int error;

	isis_rtnl_group(&fib->rtnl, id, write_flags(replace), group);
	error = isis_writer_transact_one(fib);
	trace_isis_fib_group(id, group->set->count, group->installed, -error);
	if (!error) {
		group->id = id;
		group->error = 0;
		isis_group_set_written(group, group->set);
		if (replace)
			isis_count(fib->core, ISIS_COUNTER_FIB_GROUP_REPLACES);
	} else if (error != EEXIST) {
		group_refused(fib, group, error);
	}
}

/* One message a call: a member that the kernel lacks, or else the group itself. */
static void write_group(struct isis_fib *fib, struct isis_group *group)
{
	const struct isis_hopset *set = group->set;
	bool any = false;
	u32 i;

	for (i = 0; i < isis_hopset_size(set); i++) {
		if (!isis_member_is_present(set, i))
			continue;
		any = true;
		if (!set->members[i]->id || set->members[i]->protocol != group->protocol)
			break;
	}
	if (!group->id && fib->group_count > GROUPS_WHEN_SHORT && isis_memory_is_short())
		group_refused(fib, group, ENOMEM);
	else if (!any)
		group_refused(fib, group, ENETDOWN);
	else if (i < isis_hopset_size(set))
		write_member(fib, group, i);
	else
		create_or_replace(fib, group);
	isis_group_requeue(fib, group);
}

static int delete_id(struct isis_fib *fib, u32 id)
{
	int error;

	isis_rtnl_delete_nexthop(&fib->rtnl, id);
	error = isis_writer_transact_one(fib);
	return error == ENOENT ? 0 : error;
}

/* Only a commit or a merge brings a bundle to an empty group, and neither runs meanwhile. */
static void delete_group(struct isis_fib *fib, struct isis_group *group)
{
	int error = group->id && group->state < ISIS_GROUP_FOREIGN ? delete_id(fib, group->id) : 0;

	if (error) {
		group_refused(fib, group, error);
		isis_group_requeue(fib, group);
	} else {
		isis_group_free(fib, group);
	}
}

/* False if the kernel keeps it for now. */
bool isis_writer_delete_nexthop(struct isis_fib *fib, struct isis_nh_object *object)
{
	if (object->id && delete_id(fib, object->id)) {
		isis_fib_retry_later(fib);
		return false;
	}
	object->id = 0;
	if (!object->refs)
		isis_nh_object_free(fib, object);
	return true;
}

/*
 * NLM_F_REPLACE hits whatever route has our prefix and metric. It is used only
 * while we know that this is ours; otherwise ours is deleted and made anew.
 */
static void batch_add(struct isis_fib *fib, struct isis_fib_route *route, struct isis_group *group,
		      bool may_grow)
{
	struct isis_write *write = &fib->batch[fib->batch_len++];
	bool present = isis_route_in_kernel(route);
	bool replace = present && group && (route->presence == ISIS_PRESENCE_CONFIRMED ||
					    route->presence == ISIS_PRESENCE_MAYBE_FLUSHED);

	*write = (struct isis_write){ route, group, -1, -1 };
	route->in_batch = true;
	write->no_memory = group && !route->ever_installed && !may_grow;
	if (write->no_memory)
		return;
	if (present && !replace)
		write->del_index = isis_rtnl_del_route(fib, route);
	if (group)
		write->add_index = isis_rtnl_add_route(fib, replace ? NLM_F_REPLACE : NLM_F_EXCL,
						       &route->prefix, group);
}

static void batch_fill(struct isis_fib *fib)
{
	bool may_grow = !isis_memory_is_short();
	struct isis_fib_route *route;
	struct isis_bundle *bundle;
	struct isis_group *group;

	fib->batch_len = 0;
	fib->batch_seen = 0;
	list_for_each_entry(group, &fib->needs[ISIS_NEED_ROUTES], queue) {
		list_for_each_entry(bundle, &group->dirty, dirty_link) {
			list_for_each_entry(route, &bundle->dirty, link) {
				if (fib->batch_len + 2 > ISIS_BATCH_MESSAGES ||
				    !isis_rtnl_has_room(&fib->rtnl, route, group))
					return;
				batch_add(fib, route, group->set ? group : NULL, may_grow);
			}
		}
	}
}

/* Notes what the kernel has now, and returns its errno. */
static int write_outcome(struct isis_fib *fib, const struct isis_write *write, bool complete)
{
	struct isis_fib_route *route = write->route;
	int error = write->no_memory ? ENOMEM : 0;

	if (write->no_memory)
		isis_over_limit(fib->core, ISIS_MEMORY_LIMIT);
	if (write->del_index >= 0) {
		error = fib->rtnl.errors[write->del_index] ?: complete ? 0 : ENOBUFS;
		/* The route, or its group, had gone already. */
		if (error == ESRCH || error == ENOENT || error == EINVAL)
			error = 0;
		if (!error)
			isis_route_set_installed(fib, route, NULL);
	}
	if (write->add_index < 0)
		return error;

	error = fib->rtnl.errors[write->add_index];
	if (error)
		return error;
	isis_route_set_installed(fib, route, write->group);
	route->presence = write->seen || complete ? ISIS_PRESENCE_CONFIRMED :
						    ISIS_PRESENCE_ACK_LOST;
	return route->presence == ISIS_PRESENCE_ACK_LOST ? ENOBUFS : 0;
}

static void write_routes(struct isis_fib *fib)
{
	u32 i, errors = 0;
	bool complete;

	batch_fill(fib);
	/* Groups take turns, or one that keeps changing would starve the others. */
	list_rotate_left(&fib->needs[ISIS_NEED_ROUTES]);
	complete = !fib->rtnl.count || transact(fib);
	for (i = 0; i < fib->batch_len; i++) {
		struct isis_fib_route *route = fib->batch[i].route;
		u8 old_error = route->error;

		route->error = write_outcome(fib, &fib->batch[i], complete);
		if (route->error != old_error && fib->batch[i].group && fib->ops->outcome)
			fib->ops->outcome(fib->core, route);
		route->in_batch = false;
		errors += !!route->error;
		count_error(fib, route->error);
		if (route->error == EINVAL)
			isis_fib_request(fib, ISIS_FIB_AUDIT);
		isis_route_requeue(fib, route, route->error);
	}

	trace_isis_fib_batch(fib->batch_len, errors);
	fib->core->counters[ISIS_COUNTER_FIB_ROUTE_WRITES] += fib->batch_len - errors;
	fib->batch_len = 0;
	if (errors)
		isis_fib_retry_later(fib);
}

/* A replacement moves every route of the group, so those that go elsewhere go first. */
static struct isis_group *group_ready_to_replace(const struct isis_fib *fib)
{
	struct isis_group *group;

	list_for_each_entry(group, &fib->needs[ISIS_NEED_REPLACE], queue)
		if (group->installed == group->synced)
			return group;
	return NULL;
}

static struct isis_nh_object *nexthop_to_delete(struct isis_fib *fib)
{
	struct isis_nh_object *object = NULL;

	if (!list_empty(&fib->unused_nexthops))
		return list_first_entry(&fib->unused_nexthops, struct isis_nh_object, unused);
	if (fib->group_freed)
		object = isis_nh_object_without_group(fib);
	fib->group_freed = object;
	return object;
}

/* False when there is nothing more to do for now. */
static bool write_next(struct isis_fib *fib)
{
	struct isis_nh_object *object;
	struct isis_group *group;

	isis_rtnl_reset(&fib->rtnl);
	if (fib->takeover.state)
		return isis_takeover_step(fib);
	if (isis_repairs_write_next(fib))
		return true;
	if (fib->held && fib->state == ISIS_WRITER_RUNNING)
		return false;
	if (test_and_clear_bit(ISIS_FIB_NEW_ATTRS, &fib->requests))
		isis_attrs_apply(fib);
	if (!list_empty(&fib->changed) && !isis_groups_commit(fib)) {
		isis_retry(fib->core, &fib->retry_timer);
		return false;
	}

	group = group_ready_to_replace(fib) ?: isis_first_in_need(fib, ISIS_NEED_CREATE);
	if (group) {
		write_group(fib, group);
		return true;
	}
	if (isis_first_in_need(fib, ISIS_NEED_ROUTES)) {
		write_routes(fib);
		return true;
	}
	/* With nothing left to write, whatever holds up a replacement cannot leave. */
	group = isis_first_in_need(fib, ISIS_NEED_REPLACE);
	if (group) {
		isis_group_retire(fib, group, ISIS_GROUP_RETIRED);
		return true;
	}
	if (isis_labels_write_next(fib, &fib->labels.dirty))
		return true;
	group = isis_first_in_need(fib, ISIS_NEED_DELETE);
	if (group) {
		delete_group(fib, group);
		return true;
	}
	object = nexthop_to_delete(fib);
	if (object)
		return isis_writer_delete_nexthop(fib, object);
	if (fib->state != ISIS_WRITER_RUNNING && list_is_singular(&fib->groups))
		isis_fib_flushed(fib);
	return false;
}

void isis_writer_work(struct work_struct *work)
{
	struct isis_fib *fib = container_of(work, struct isis_fib, work);
	struct isis_loop *loop = &fib->core->loop;

	isis_loop_lock(loop);
	while (fib->state != ISIS_WRITER_STOPPED) {
		/* Deleting a next hop that has failed waits for no audit. */
		if (list_empty(&fib->repairs) || fib->takeover.state)
			isis_watch_catch_up(fib);
		if (!write_next(fib))
			break;
		cond_resched();
	}
	isis_loop_unlock(loop);
}
