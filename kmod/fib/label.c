// SPDX-License-Identifier: GPL-2.0
/*
 * Our MPLS routes. The kernel replaces and deletes a label's route whoever made
 * it, and has no notifier for them. So we listen as a daemon would, and touch
 * only a route that nobody else has touched since we wrote it.
 */
#include <net/netlink.h>

#include "core/compat.h"
#include "core/memory.h"
#include "fib/internal.h"

struct label {
	struct rb_node node;
	struct list_head queue;		/* to be written, or refused */
	u32 value;
	u32 count;			/* 0: it is to be removed */
	struct isis_nexthop *hops;
	u64 down;			/* a bit for each of them, with fast reroute */
	struct isis_nexthop backup;	/* its ifindex is 0 if there is none */
	u8 protection;			/* enum isis_protection */
	bool repaired;			/* it is to be written with the backup */
	u8 protocol;			/* that the kernel has it with */
	u8 error;
	bool installed;
	bool marked;
	bool found;			/* by the audit */
};

static struct label *label_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct label, node);
}

static int label_cmp(const void *value, const struct rb_node *node)
{
	return (int)(*(const u32 *)value - label_of(node)->value);
}

static bool label_less(struct rb_node *a, const struct rb_node *b)
{
	return label_of(a)->value < label_of(b)->value;
}

static struct label *label_find(const struct isis_labels *labels, u32 value)
{
	return label_of(rb_find(&value, &labels->root, label_cmp));
}

static void label_queue(struct isis_fib *fib, struct label *label)
{
	list_move_tail(&label->queue, &fib->labels.dirty);
	isis_fib_kick(fib);
}

/* True if what the kernel is to have has changed. */
static bool check_gateways(struct isis_fib *fib, struct label *label)
{
	bool repaired = label->repaired;
	u64 down = label->down;
	u32 i;

	label->down = 0;
	for (i = 0; fib->config->backups && i < label->count; i++)
		if (isis_fib_gateway_down(fib, &label->hops[i]))
			label->down |= BIT_ULL(i);
	label->repaired = false;
	if (label->count && hweight64(label->down) == label->count) {
		label->repaired = label->backup.ifindex &&
				  !isis_fib_gateway_down(fib, &label->backup);
		label->down = 0;
	}
	return label->down != down || label->repaired != repaired;
}

static bool uses_device(const struct label *label, int ifindex)
{
	u32 i;

	for (i = 0; i < label->count; i++)
		if (label->hops[i].ifindex == ifindex)
			return true;
	return label->count && label->backup.ifindex == ifindex;
}

void isis_labels_gateways_changed(struct isis_fib *fib, int ifindex)
{
	struct label *label, *next;

	rbtree_postorder_for_each_entry_safe(label, next, &fib->labels.root, node)
		if (uses_device(label, ifindex) && check_gateways(fib, label))
			list_move_tail(&label->queue, &fib->labels.repairs);
	if (!list_empty(&fib->labels.repairs))
		isis_fib_wake(fib);
}

/* RFC 8333 */
static bool is_kept(const struct isis_fib *fib, const struct label *label)
{
	return fib->keep_repairs && label->count && label->repaired;
}

static void label_free(struct isis_labels *labels, struct label *label)
{
	rb_erase(&label->node, &labels->root);
	list_del(&label->queue);
	kfree(label->hops);
	kfree(label);
}

/* Between this and isis_fib_labels_sweep(), every label that is to stay is set. */
void isis_fib_labels_mark(struct isis_fib *fib)
{
	struct label *label, *next;

	rbtree_postorder_for_each_entry_safe(label, next, &fib->labels.root, node)
		label->marked = true;
}

void isis_fib_labels_sweep(struct isis_fib *fib)
{
	struct label *label, *next;

	rbtree_postorder_for_each_entry_safe(label, next, &fib->labels.root, node) {
		if (label->marked && label->count) {
			label->count = 0;
			label_queue(fib, label);
		}
	}
}

static struct label *label_new(struct isis_labels *labels, u32 value)
{
	struct label *label = kzalloc(sizeof(*label), ISIS_GFP);

	if (!label)
		return NULL;
	label->value = value;
	INIT_LIST_HEAD(&label->queue);
	WRITE_ONCE(labels->lowest, min_not_zero(labels->lowest, value));
	WRITE_ONCE(labels->highest, max(labels->highest, value));
	rb_add(&label->node, &labels->root, label_less);
	return label;
}

/* New next hops take its backup away. False without memory. */
bool isis_fib_label_set(struct isis_fib *fib, u32 value, const struct isis_nexthop *hops,
			u32 count)
{
	struct label *label = label_find(&fib->labels, value);
	struct isis_nexthop *copy;

	if (label) {
		label->marked = false;
		if (is_kept(fib, label) ||
		    (label->count == count && !memcmp(label->hops, hops, count * sizeof(*hops))))
			return true;
	}
	copy = kmemdup(hops, count * sizeof(*hops), ISIS_GFP);
	if (!copy)
		return false;
	label = label ?: label_new(&fib->labels, value);
	if (!label) {
		kfree(copy);
		return false;
	}
	kfree(label->hops);
	label->hops = copy;
	label->count = count;
	label->backup.ifindex = 0;
	check_gateways(fib, label);
	label_queue(fib, label);
	return true;
}

/* For a label that was just set. */
void isis_fib_label_set_backup(struct isis_fib *fib, u32 value, const struct isis_nexthop *backup,
			       enum isis_protection protection)
{
	struct label *label = label_find(&fib->labels, value);
	bool outdated;

	if (is_kept(fib, label))
		return;
	outdated = label->repaired && memcmp(&label->backup, backup, sizeof(*backup));
	label->backup = *backup;
	label->protection = protection;
	if (check_gateways(fib, label) || outdated)
		label_queue(fib, label);
}

void isis_fib_label_unset(struct isis_fib *fib, u32 value)
{
	struct label *label = label_find(&fib->labels, value);

	if (label && label->count) {
		label->count = 0;
		label_queue(fib, label);
	}
}

struct isis_label_view isis_fib_label(const struct isis_fib *fib, u32 value)
{
	const struct label *label = label_find(&fib->labels, value);
	struct isis_label_view view = { ISIS_SID_PENDING };

	if (!label)
		return view;
	view.error = label->error;
	view.hops = label->hops;
	view.count = label->count;
	view.backup = label->count && label->backup.ifindex ? &label->backup : NULL;
	view.protection = label->protection;
	view.repaired = label->repaired;
	if (label->error)
		view.state = ISIS_SID_REFUSED;
	else if (label->installed && list_empty(&label->queue))
		view.state = ISIS_SID_INSTALLED;
	return view;
}

static bool is_transient(int error)
{
	return error == ENOMEM || error == ENOBUFS;
}

static void put_label(struct isis_fib *fib, const struct label *label)
{
	if (label->count && label->repaired)
		isis_rtnl_label(&fib->rtnl, label->value, label->installed, fib->attrs.protocol,
				&label->backup, 1, 0);
	else
		isis_rtnl_label(&fib->rtnl, label->value, label->installed, fib->attrs.protocol,
				label->hops, label->count, label->down);
}

/* False if there is none to write. Only this frees a label, so it outlives the dropped lock. */
bool isis_labels_write_next(struct isis_fib *fib, struct list_head *queue)
{
	struct label *label = list_first_entry_or_null(queue, struct label, queue);
	struct isis_labels *labels = &fib->labels;
	bool wanted;

	if (!label || test_bit(ISIS_FIB_LABELS_UNKNOWN, &fib->requests))
		return false;
	wanted = label->count;
	if (!wanted && !label->installed) {
		label_free(labels, label);
		return true;
	}

	list_del_init(&label->queue);
	put_label(fib, label);
	label->error = isis_writer_transact_one(fib);
	/* Any other refusal to delete means that the label, or MPLS, is gone. */
	if (!label->error || (!wanted && !is_transient(label->error))) {
		label->error = 0;
		label->installed = wanted;
		label->protocol = fib->attrs.protocol;
		if (!wanted)
			label_queue(fib, label);
		return true;
	}
	isis_count(fib->core, ISIS_COUNTER_FIB_ERRORS);
	if (list_empty(&label->queue))
		list_add_tail(&label->queue, &labels->refused);
	isis_fib_retry_later(fib);
	return true;
}

void isis_labels_retry(struct isis_fib *fib)
{
	list_splice_tail_init(&fib->labels.refused, &fib->labels.dirty);
}

void isis_labels_rewrite(struct isis_fib *fib)
{
	struct label *label, *next;

	rbtree_postorder_for_each_entry_safe(label, next, &fib->labels.root, node)
		label_queue(fib, label);
}

/* 0 if the message is of no label route. */
static u32 label_in(const struct nlmsghdr *nlh)
{
	const struct nlattr *dst = isis_route_attribute(nlh, RTA_DST);
	const struct rtmsg *route = nlmsg_data(nlh);

	if (!dst || route->rtm_family != AF_MPLS || nla_len(dst) != sizeof(__be32))
		return 0;
	return ntohl(nla_get_be32(dst)) >> MPLS_LS_LABEL_SHIFT;
}

static bool was_ours(const struct isis_footprint *left, u32 value, u8 protocol)
{
	int i;

	for (i = 0; value && protocol == left->protocol && i < ARRAY_SIZE(left->labels); i++)
		if (value >= left->labels[i].first && value <= left->labels[i].last)
			return true;
	return false;
}

static bool is_as_wanted(const struct label *label, const struct nlmsghdr *nlh)
{
	u32 i;

	for (i = 0; i < label->count; i++)
		if (!isis_route_message_has_path(nlh, i, label->count, &label->hops[i]))
			return false;
	return label->count && !label->down && !label->repaired;
}

/* For each label route that the kernel has after a restart. False without memory. */
bool isis_label_take_over(struct isis_fib *fib, const struct nlmsghdr *nlh)
{
	const struct rtmsg *route = nlmsg_data(nlh);
	u32 value = label_in(nlh);
	struct label *label;

	if (!was_ours(&fib->takeover.left, value, route->rtm_protocol))
		return true;
	label = label_find(&fib->labels, value) ?: label_new(&fib->labels, value);
	if (!label)
		return false;
	label->installed = true;
	label->protocol = route->rtm_protocol;
	if (label->protocol == fib->attrs.protocol && is_as_wanted(label, nlh))
		list_del_init(&label->queue);
	else
		label_queue(fib, label);
	return true;
}

static void note_found(const struct nlmsghdr *nlh, void *data)
{
	const struct rtmsg *route = nlmsg_data(nlh);
	struct isis_fib *fib = data;
	struct label *label;

	isis_loop_lock(&fib->core->loop);
	label = label_find(&fib->labels, label_in(nlh));
	if (label && label->protocol == route->rtm_protocol)
		label->found = true;
	isis_loop_unlock(&fib->core->loop);
}

/*
 * Someone else has changed a label route. One of ours that they removed or
 * replaced is written again. The kernel itself rewrites one that loses a device,
 * and that is still ours. It drops the lock.
 */
void isis_labels_audit(struct isis_fib *fib)
{
	struct isis_loop *loop = &fib->core->loop;
	struct label *label, *next;
	ktime_t began = loop->now;
	bool any;
	int err;

	if (ktime_before(began, fib->labels.next_dump_at) && fib->state < ISIS_WRITER_STOPPING) {
		set_bit(ISIS_FIB_LABELS_UNKNOWN, &fib->requests);
		isis_timer_set(loop, &fib->labels.audit_timer, fib->labels.next_dump_at);
		return;
	}
	clear_bit(ISIS_FIB_LABELS_UNKNOWN, &fib->requests);
	any = !RB_EMPTY_ROOT(&fib->labels.root);
	rbtree_postorder_for_each_entry_safe(label, next, &fib->labels.root, node)
		label->found = false;
	isis_loop_unlock(loop);
	/* Where label routes change under RTNL, this has one audit see all of a burst. */
	rtnl_lock();
	rtnl_unlock();
	err = isis_listener_join(&fib->labels.listener, isis_listener_group(RTNLGRP_MPLS_ROUTE));
	if (err >= 0 && any)
		err = fib->rtnl.ops->dump_routes(fib->core->net, AF_MPLS, note_found, fib);
	isis_loop_lock(loop);
	fib->labels.next_dump_at = isis_next_dump_time(began);
	if (err < 0) {
		set_bit(ISIS_FIB_LABELS_UNKNOWN, &fib->requests);
		isis_fib_retry_later(fib);
		return;
	}

	rbtree_postorder_for_each_entry_safe(label, next, &fib->labels.root, node) {
		if (label->installed && !label->found) {
			label->installed = false;
			label_queue(fib, label);
		}
	}
	/* One that was in our way may have gone. */
	isis_labels_retry(fib);
}

static void label_notified(struct isis_listener *listener, const struct nlmsghdr *nlh)
{
	struct isis_fib *fib = container_of(listener, struct isis_fib, labels.listener);

	if (!nlh ||
	    (nlh->nlmsg_pid != fib->rtnl.port && label_in(nlh) >= READ_ONCE(fib->labels.lowest) &&
	     label_in(nlh) <= READ_ONCE(fib->labels.highest)))
		isis_fib_request(fib, ISIS_FIB_AUDIT_LABELS);
}

static void audit_due(struct isis_timer *timer)
{
	isis_fib_request(container_of(timer, struct isis_fib, labels.audit_timer),
			 ISIS_FIB_AUDIT_LABELS);
}

void isis_labels_init(struct isis_labels *labels)
{
	isis_timer_init(&labels->audit_timer, audit_due);
	INIT_LIST_HEAD(&labels->repairs);
	INIT_LIST_HEAD(&labels->dirty);
	INIT_LIST_HEAD(&labels->refused);
}

int isis_labels_listen(struct isis_fib *fib)
{
	struct isis_listener *listener = &fib->labels.listener;
	int err = isis_listener_open(listener, fib->core->net, label_notified);

	if (err)
		return err;
	err = isis_listener_join(listener, isis_listener_group(RTNLGRP_MPLS_ROUTE));
	if (err < 0)
		isis_listener_close(listener);
	return min(err, 0);
}

void isis_labels_free(struct isis_labels *labels)
{
	while (!RB_EMPTY_ROOT(&labels->root))
		label_free(labels, label_of(labels->root.rb_node));
}
