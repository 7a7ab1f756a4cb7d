// SPDX-License-Identifier: GPL-2.0
/*
 * Our MPLS routes. The kernel replaces and deletes a label's route whoever made
 * it, and has no notifier for them. So we listen as a daemon would, and touch
 * only a route that nobody else has touched since we wrote it.
 */
#include <linux/mpls.h>
#include <net/netlink.h>
#include <net/sock.h>

#include "compat.h"
#include "fib/internal.h"
#include "memory.h"

struct label {
	struct rb_node node;
	struct list_head queue;		/* to be written, or refused */
	u32 value;
	u32 count;			/* 0: it is to be removed */
	struct isis_label_hop *hops;
	u8 error;
	bool installed;
	bool marked;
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

/* False without memory. */
bool isis_fib_label_set(struct isis_fib *fib, u32 value, const struct isis_label_hop *hops,
			u32 count)
{
	struct label *label = label_find(&fib->labels, value);
	struct isis_label_hop *copy;

	if (label) {
		label->marked = false;
		if (label->count == count && !memcmp(label->hops, hops, count * sizeof(*hops)))
			return true;
	}
	copy = kmemdup(hops, count * sizeof(*hops), ISIS_GFP);
	if (!copy)
		return false;
	if (!label) {
		label = kzalloc(sizeof(*label), ISIS_GFP);
		if (!label) {
			kfree(copy);
			return false;
		}
		label->value = value;
		INIT_LIST_HEAD(&label->queue);
		rb_add(&label->node, &fib->labels.root, label_less);
	}
	kfree(label->hops);
	label->hops = copy;
	label->count = count;
	label_queue(fib, label);
	return true;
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
	if (label->error)
		view.state = ISIS_SID_REFUSED;
	else if (label->installed && list_empty(&label->queue))
		view.state = ISIS_SID_INSTALLED;
	return view;
}

static bool is_passing(int error)
{
	return error == ENOMEM || error == ENOBUFS;
}

/* False if there is none to write. Only this frees a label, so it outlives the dropped lock. */
bool isis_labels_write_next(struct isis_fib *fib)
{
	struct isis_labels *labels = &fib->labels;
	struct label *label = list_first_entry_or_null(&labels->dirty, struct label, queue);
	bool wanted;

	if (!label)
		return false;
	wanted = label->count;
	if (!wanted && !label->installed) {
		label_free(labels, label);
		return true;
	}

	list_del_init(&label->queue);
	isis_rtnl_label(&fib->rtnl, label->value, label->installed, label->hops, label->count);
	label->error = isis_writer_transact_one(fib);
	/* Any other refusal to delete means that the label, or MPLS, is gone. */
	if (!label->error || (!wanted && !is_passing(label->error))) {
		label->error = 0;
		label->installed = wanted;
		if (!wanted)
			label_queue(fib, label);
		return true;
	}
	isis_count(fib->router, ISIS_COUNTER_FIB_ERRORS);
	if (list_empty(&label->queue))
		list_add_tail(&label->queue, &labels->refused);
	isis_fib_retry_later(fib);
	return true;
}

void isis_labels_retry(struct isis_fib *fib)
{
	list_splice_tail_init(&fib->labels.refused, &fib->labels.dirty);
}

/* Reads what others did to label routes. Ours is then gone, whether they replaced or removed it. */
void isis_labels_catch_up(struct isis_fib *fib)
{
	struct isis_labels *labels = &fib->labels;
	struct label *label;
	struct {
		struct nlmsghdr header;
		struct rtmsg route;
		struct nlattr dst;	/* the kernel puts it first */
		__be32 entry;
	} event;
	int len;

	while ((len = isis_rtnl_receive(labels->listener, &event, sizeof(event))) >= 0 ||
	       len == -ENOBUFS) {
		if (len != sizeof(event) || event.header.nlmsg_pid == fib->rtnl.port ||
		    event.route.rtm_family != AF_MPLS || event.dst.nla_type != RTA_DST)
			continue;
		label = label_find(labels, ntohl(event.entry) >> MPLS_LS_LABEL_SHIFT);
		if (label) {
			label->installed = false;
			label_queue(fib, label);
		}
	}
}

static void listener_ready(struct sock *sk)
{
	isis_fib_request(sk->sk_user_data, ISIS_FIB_LABEL_EVENTS);
}

void isis_labels_init(struct isis_labels *labels)
{
	INIT_LIST_HEAD(&labels->dirty);
	INIT_LIST_HEAD(&labels->refused);
}

int isis_labels_listen(struct isis_fib *fib)
{
	int err = isis_rtnl_socket(fib->router->net, BIT(RTNLGRP_MPLS_ROUTE - 1),
				   &fib->labels.listener);
	struct sock *sk;

	if (err)
		return err;
	sk = fib->labels.listener->sk;
	sk->sk_user_data = fib;
	/* Label routes are announced under RTNL. */
	rtnl_lock();
	sk->sk_data_ready = listener_ready;
	rtnl_unlock();
	return 0;
}

/* Turning SR on, or moving a block, needs the kernel to have the labels. @old may be NULL. */
int isis_fib_check(const struct net *net, const struct isis_config *config,
		   const struct isis_config *old, struct netlink_ext_ack *extack)
{
	u32 highest = max(config->srgb.last, config->srlb.last);

	if (!config->sr || (old && old->sr && highest <= max(old->srgb.last, old->srlb.last)))
		return 0;
	if (!isis_mpls_loaded(net))
		return isis_refuse(extack, -EOPNOTSUPP,
				   "sr needs the kernel's MPLS: modprobe mpls_router, then set net.mpls.platform_labels");
	if (isis_mpls_labels(net) <= highest)
		return isis_refuse(extack, -ERANGE,
				   "sr needs the sysctl net.mpls.platform_labels above the last label of srgb and srlb");
	return 0;
}

void isis_labels_free(struct isis_labels *labels)
{
	while (!RB_EMPTY_ROOT(&labels->root))
		label_free(labels, label_of(labels->root.rb_node));
}
