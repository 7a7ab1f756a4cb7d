// SPDX-License-Identifier: GPL-2.0
/*
 * The work item that reads the others' routes, so that the writer never waits for that.
 *
 * It follows their changes one by one. A pass goes over the whole table: it may first dump
 * the IPv4 routes into our copy, and then replays the exported routes of both families.
 * Every step resumes by key and changes are taken in between, so churn cannot restart a pass.
 */
#include <net/ip6_fib.h>
#include <net/nexthop.h>

#include "fib/internal.h"

/* After a link failure, rerouting comes first. */
#define LATER_MS	20

/* Prefixes that are looked at before changes are taken again. */
#define STEP_PREFIXES	256

/* Each silent change may leave routes in the mirror that are gone, and matter to no rule. */
#define CHANGES_PER_PRUNING 4096

#define PASS_REQUESTS	(BIT(ISIS_SCAN_REPLAY) | BIT(ISIS_SCAN_DUMP) | BIT(ISIS_SCAN_VERIFY))

/* From any context. */
void isis_scan_request(struct isis_fib *fib, enum isis_scan_request request)
{
	set_bit(request, &fib->scan.requests);
	queue_work(isis_workqueue, &fib->scan.work);
}

static void later_due(struct isis_timer *timer)
{
	struct isis_fib *fib = container_of(timer, struct isis_fib, scan.timer);
	unsigned int request;

	for_each_set_bit(request, &fib->scan.later, BITS_PER_LONG)
		isis_scan_request(fib, request);
	fib->scan.later = 0;
}

/* In the scan, under the lock. For a pass that no operator asked for. */
void isis_scan_later(struct isis_fib *fib, enum isis_scan_request request)
{
	__set_bit(request, &fib->scan.later);
}

static void arm_later(struct isis_fib *fib)
{
	struct isis_loop *loop = &fib->core->loop;
	struct isis_scan *scan = &fib->scan;
	u32 delay_ms = scan->failed ? ISIS_RETRY_MS : LATER_MS;

	scan->failed = false;
	if (scan->later && !isis_timer_pending(&scan->timer))
		isis_timer_set(loop, &scan->timer,
			       max(ktime_add_ms(loop->now, delay_ms), scan->next_pass_at));
}

static void retry(struct isis_fib *fib, enum isis_scan_request request)
{
	isis_count(fib->core, ISIS_COUNTER_ALLOC_FAILURES);
	isis_scan_later(fib, request);
	fib->scan.failed = true;
}

static bool is_stopping(const struct isis_fib *fib)
{
	return READ_ONCE(fib->state) >= ISIS_WRITER_STOPPING;
}

static bool is_our_route(const struct isis_fib *fib, const struct isis_kernel_route *route)
{
	return route->metric == READ_ONCE(fib->metric) &&
	       isis_protocol_is_ours(fib, route->protocol);
}

/* Whoever has announced a change under RTNL may not have made it yet. */
static void wait_for_changes(void)
{
	rtnl_lock();
	rtnl_unlock();
}

static void take_change(struct isis_fib *fib, unsigned long uses)
{
	struct isis_foreign *foreign = &fib->foreign;

	isis_mirror_note_change(&foreign->mirror, uses);
	if (uses & foreign->uses[ISIS_IPV4] || !(foreign->mirror.clock % CHANGES_PER_PRUNING))
		isis_scan_later(fib, ISIS_SCAN_DUMP);
	if (uses & foreign->uses[ISIS_IPV6])
		isis_scan_later(fib, ISIS_SCAN_REPLAY);
}

static void take_route(struct isis_fib *fib, const struct isis_route_message *message)
{
	const struct isis_prefix *prefix = &message->route.prefix;

	if (prefix->family == ISIS_IPV4) {
		if (!is_our_route(fib, &message->route) &&
		    !isis_mirror_apply(&fib->foreign.mirror, message))
			retry(fib, ISIS_SCAN_DUMP);
		/* A better route may be yet to come. */
		if (!fib->scan.complete && prefix->len)
			return;
	}
	if (!isis_foreign_report(fib, prefix))
		retry(fib, ISIS_SCAN_DUMP);
}

/* Takes the lock, and frees @events. */
static void take_events(struct isis_fib *fib, struct llist_node *events)
{
	struct isis_loop *loop = &fib->core->loop;
	struct isis_event *event, *next;

	if (!events)
		return;
	/* So that an IPv6 route that is read from now on shows what the kernel did in silence. */
	llist_for_each_entry(event, events, node) {
		if (event->message.route.prefix.family == ISIS_FAMILIES) {
			wait_for_changes();
			break;
		}
	}
	isis_loop_lock(loop);
	llist_for_each_entry_safe(event, next, events, node) {
		if (event->message.route.prefix.family == ISIS_FAMILIES)
			take_change(fib, event->message.uses);
		else if (!is_stopping(fib))
			take_route(fib, &event->message);
		kfree(event);
		if (isis_step_over(loop))
			isis_loop_yield(loop);
	}
	isis_loop_unlock(loop);
}

struct dump4 {
	struct isis_fib *fib;
	struct isis_kernel_route last;
	u32 borders[2];		/* the last addresses of the last two chunks */
	bool all;		/* not the default route alone */
	bool no_memory;
};

static void take_dumped(const struct nlmsghdr *nlh, void *data)
{
	struct isis_route_message message;
	struct dump4 *dump = data;
	struct isis_fib *fib = dump->fib;
	const struct isis_prefix *prefix = &message.route.prefix;

	if (!isis_route_message_read(nlh, &message))
		return;
	if (!is_our_route(fib, &message.route)) {
		if (dump->all || !prefix->len)
			dump->no_memory |= !isis_mirror_dumped(&fib->foreign.mirror, &message);
	} else if (fib->scan.verifying && (dump->last.metric != message.route.metric ||
					   isis_prefix_cmp(&dump->last.prefix, prefix))) {
		isis_loop_lock(&fib->core->loop);
		isis_watch_confirm(fib, prefix, message.group_id);
		isis_loop_unlock(&fib->core->loop);
	}
	dump->last = message.route;
}

static u32 address_of(const struct isis_prefix *prefix)
{
	return isis_mirror_key(prefix) >> 8;
}

/* Within one address the kernel resumes by position, so a deletion there can hide a route. */
static bool disturbs_border(const struct dump4 *dump, struct llist_node *events)
{
	const struct isis_event *event;

	llist_for_each_entry(event, events, node) {
		const struct isis_prefix *prefix = &event->message.route.prefix;

		if (event->message.deleted && prefix->family == ISIS_IPV4 &&
		    (address_of(prefix) == dump->borders[0] ||
		     address_of(prefix) == dump->borders[1]))
			return true;
	}
	return false;
}

/*
 * The kernel makes each chunk when the one before is read. So a change that was made before
 * that read is applied after the chunk that is read, and ahead of all that are newer than it.
 */
static int read_chunks(struct dump4 *dump, struct isis_dump *reader, bool *disturbed)
{
	struct isis_fib *fib = dump->fib;
	struct llist_node *events;
	int more;

	do {
		events = isis_events_take(&fib->foreign.events);
		if (events)
			wait_for_changes();
		more = isis_dump_next(reader, take_dumped, dump);
		dump->borders[1] = dump->borders[0];
		dump->borders[0] = address_of(&dump->last.prefix);
		*disturbed |= more > 0 && disturbs_border(dump, events);
		take_events(fib, events);
		if (dump->no_memory || is_stopping(fib))
			return -ENOMEM;
		/* The default route is at the first address. */
	} while (more > 0 && (dump->all || fib->scan.verifying || !dump->borders[0]));
	return min(more, 0);
}

static void set_dumping(struct isis_fib *fib, bool dumping)
{
	isis_loop_lock(&fib->core->loop);
	WRITE_ONCE(fib->scan.dumping, dumping);
	isis_loop_unlock(&fib->core->loop);
}

/* Brings our copy up to date. False if it could not. */
static bool dump4(struct isis_fib *fib)
{
	struct dump4 dump = { fib, { { ISIS_IPV6 } }, { U32_MAX, U32_MAX } };
	struct llist_node *events = isis_events_take(&fib->foreign.events);
	struct isis_mirror *mirror = &fib->foreign.mirror;
	u32 table = READ_ONCE(fib->table);
	struct isis_dump reader;
	bool disturbed = false;
	int err = 0;

	dump.all = READ_ONCE(fib->foreign.any_exported);
	wait_for_changes();
	take_events(fib, events);
	set_dumping(fib, true);
	isis_mirror_dump_begin(mirror);
	if (table && (isis_foreign_is_on(fib) || fib->scan.verifying)) {
		err = isis_dump_open(&reader, fib->core->net, AF_INET, table);
		if (!err) {
			err = read_chunks(&dump, &reader, &disturbed);
			isis_dump_close(&reader);
		}
	}
	if (!err) {
		isis_mirror_dump_end(mirror);
		fib->scan.complete = dump.all;
	}
	set_dumping(fib, false);
	if (disturbed)
		set_bit(ISIS_SCAN_LOST_FOREIGN, &fib->scan.requests);
	return !err;
}

struct search6 {
	struct isis_fib *fib;
	const struct isis_prefix *prefix;
};

static bool confirm6(const struct fib6_info *rt, void *data)
{
	const struct search6 *search = data;

	if (rt->fib6_metric != search->fib->metric)
		return false;
	if (isis_protocol_is_ours(search->fib, rt->fib6_protocol))
		isis_watch_confirm(search->fib, search->prefix, rt->nh ? rt->nh->id : 0);
	return true;
}

/* Reports the prefixes that a step has found. False without memory. */
static bool report_found(struct isis_fib *fib, u32 count)
{
	struct isis_loop *loop = &fib->core->loop;
	const struct isis_prefix *prefix;
	bool reported = true;

	if (count) {
		isis_loop_lock(loop);
		for (prefix = fib->scan.found; prefix < fib->scan.found + count; prefix++) {
			if (fib->scan.verifying && prefix->family == ISIS_IPV6)
				isis_routes6_visit(fib->core->net, fib->table, prefix, confirm6,
						   &(struct search6){ fib, prefix });
			reported &= isis_foreign_report(fib, prefix);
			if (isis_step_over(loop))
				isis_loop_yield(loop);
		}
		isis_loop_unlock(loop);
	}
	take_events(fib, isis_events_take(&fib->foreign.events));
	cond_resched();
	return reported && !is_stopping(fib);
}

static bool replay4(struct isis_fib *fib)
{
	const struct isis_mirrored *entry;
	u32 count, visited;
	u64 key = 0, last = 0;

	do {
		entry = isis_mirror_seek(&fib->foreign.mirror, key, 0);
		for (count = 0, visited = 0; entry; entry = isis_mirror_next(entry), visited++) {
			if (entry->key != last) {
				key = entry->key;
				last = key;
				if (count == ISIS_SCAN_FOUND_MAX || visited >= STEP_PREFIXES)
					break;
			}
			/* With the key past it, the other routes of the prefix are skipped. */
			if (entry->key == key && test_bit(entry->protocol, fib->foreign.exported))
				isis_mirror_prefix(key++, &fib->scan.found[count++]);
		}
		if (!report_found(fib, count))
			return false;
	} while (entry);
	return true;
}

struct walk6 {
	struct isis_fib *fib;
	u32 count;
	u32 visited;
};

static bool collect6(const struct isis_prefix *prefix, const struct fib6_info *rt, void *data)
{
	struct walk6 *walk = data;
	struct isis_fib *fib = walk->fib;

	for (; rt; rt = rcu_dereference(rt->fib6_next)) {
		if (test_bit(rt->fib6_protocol, fib->foreign.exported) ||
		    (fib->scan.verifying && isis_protocol_is_ours(fib, rt->fib6_protocol))) {
			fib->scan.found[walk->count++] = *prefix;
			break;
		}
	}
	return walk->count < ISIS_SCAN_FOUND_MAX && ++walk->visited < STEP_PREFIXES;
}

static bool replay6(struct isis_fib *fib)
{
	struct isis_prefix next = { ISIS_IPV6 };
	u32 table = READ_ONCE(fib->table);
	bool more = table && (READ_ONCE(fib->foreign.any_exported) || fib->scan.verifying);

	while (more) {
		struct walk6 walk = { fib };

		more = isis_routes6_walk(fib->core->net, table, &next, collect6, &walk);
		if (!report_found(fib, walk.count))
			return false;
	}
	return true;
}

/* These two hold the lock, and drop it meanwhile. False if something is missing. */
static bool replay(struct isis_fib *fib)
{
	struct isis_loop *loop = &fib->core->loop;
	bool complete = true;
	u8 family;

	clear_bit(ISIS_SCAN_REPLAY, &fib->scan.requests);
	__clear_bit(ISIS_SCAN_REPLAY, &fib->scan.later);
	fib->ops->replay_begin(fib->core);
	for (family = 0; family < ISIS_FAMILIES; family++) {
		fib->foreign.uses[family] = 0;
		if (fib->foreign.defaults & BIT(family))
			complete &= isis_foreign_report(fib, &(struct isis_prefix){ family });
	}
	isis_loop_unlock(loop);
	complete &= (!fib->scan.complete || replay4(fib)) && replay6(fib);
	isis_loop_lock(loop);
	while (complete && !fib->ops->replay_end(fib->core))
		isis_loop_yield(loop);
	return complete;
}

static void pass(struct isis_fib *fib)
{
	struct isis_loop *loop = &fib->core->loop;
	struct isis_scan *scan = &fib->scan;
	bool verify = test_and_clear_bit(ISIS_SCAN_VERIFY, &scan->requests);
	bool dump = test_and_clear_bit(ISIS_SCAN_DUMP, &scan->requests) || verify;
	ktime_t began = loop->now;
	bool complete = true;

	scan->verifying = verify;
	if (dump) {
		__clear_bit(ISIS_SCAN_DUMP, &scan->later);
		isis_loop_unlock(loop);
		if (verify) {
			isis_monitor_resume(fib->monitor);
			isis_loop_lock(loop);
			isis_watch_verify(fib, false);
			isis_loop_unlock(loop);
		}
		complete = dump4(fib);
		isis_loop_lock(loop);
	}
	complete &= replay(fib);
	if (!complete)
		retry(fib, verify ? ISIS_SCAN_VERIFY : ISIS_SCAN_DUMP);
	else if (verify)
		isis_watch_verify(fib, true);
	scan->next_pass_at = isis_next_dump_time(began);
}

/* Only the pass may wait: until we listen again, nothing is healed. */
static void recover(struct isis_fib *fib)
{
	struct isis_loop *loop = &fib->core->loop;

	if (is_stopping(fib))
		return;
	isis_loop_unlock(loop);
	isis_monitor_resume(fib->monitor);
	isis_loop_lock(loop);
	if (!test_bit(ISIS_SCAN_VERIFY, &fib->scan.later))
		isis_watch_verify(fib, false);
	retry(fib, ISIS_SCAN_VERIFY);
}

static void scan_work(struct work_struct *work)
{
	struct isis_fib *fib = container_of(work, struct isis_fib, scan.work);
	unsigned long *requests = &fib->scan.requests;
	struct isis_loop *loop = &fib->core->loop;

	take_events(fib, isis_events_take(&fib->foreign.events));
	isis_loop_lock(loop);
	fib->scan.passing = true;
	if (!is_stopping(fib) && READ_ONCE(*requests) & PASS_REQUESTS)
		pass(fib);
	fib->scan.passing = false;
	if (test_and_clear_bit(ISIS_SCAN_LOST_FOREIGN, requests))
		isis_scan_later(fib, ISIS_SCAN_DUMP);
	if (test_and_clear_bit(ISIS_SCAN_LOST_OURS, requests))
		recover(fib);
	arm_later(fib);
	isis_loop_unlock(loop);
}

/* Some routes of others are yet to be reported. */
bool isis_fib_scanning(const struct isis_fib *fib)
{
	return fib->scan.passing || fib->scan.later || READ_ONCE(fib->scan.requests) ||
	       !llist_empty(&fib->foreign.events.list);
}

void isis_scan_init(struct isis_fib *fib)
{
	INIT_WORK(&fib->scan.work, scan_work);
	isis_timer_init(&fib->scan.timer, later_due);
}
