/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A model of the kernel's FIB, behind a fake rtnetlink. It reads the messages
 * that fib/ sends, answers with the kernel's errors, and calls fib/'s notifiers.
 *
 * Prefixes and labels are numbered from 0. Each link has one neighbour, so a set
 * of next hops is a mask of LINK() bits.
 */
#ifndef ISIS_FIB_MODEL_H
#define ISIS_FIB_MODEL_H

#include <kunit/test.h>
#include <net/nexthop.h>

#include "fib/internal.h"

#define MODEL_PREFIXES		300
#define MODEL_LABELS		4
#define MODEL_FIRST_LABEL	16000
#define MODEL_LINKS		4
#define MODEL_ANY		(-1)

#define LINK(ifindex)		BIT(ifindex)	/* 1 to MODEL_LINKS */
#define DISCARD			BIT(0)

enum model_message {
	MSG_ROUTE_ADD,
	MSG_ROUTE_REPLACE,
	MSG_ROUTE_DELETE,
	MSG_NEXTHOP_WRITE,
	MSG_GROUP_ADD,
	MSG_GROUP_REPLACE,
	MSG_OBJECT_DELETE,
	MSG_LABEL_WRITE,
	MSG_LABEL_DELETE,
	MSG_KINDS
};

/* A next hop or a group. */
struct model_object {
	struct list_head list;
	struct nexthop nh;		/* as fib/'s audit reads it */
	struct nh_group *members;	/* NULL unless it is a group */
	u32 link;
};

struct model_route {
	u8 protocol;			/* 0: there is no route */
	u32 table;
	u32 metric;
	u32 group_id;
	u32 links;			/* without a group */
	bool has_source;
	u32 forwarding;			/* the links that packets take; 0 without a route */
	u32 changes;			/* of @forwarding, which is read after each message */
};

struct model_label {
	u8 protocol;			/* 0: there is no route */
	u32 links;
	u32 outgoing[MODEL_LINKS + 1];	/* the top label on each link; 0 pops */
};

struct fib_model {
	struct kunit *test;
	struct isis_fib *fib;
	enum isis_family family;
	struct list_head objects;
	struct model_route routes[MODEL_PREFIXES];
	struct model_label labels[MODEL_LABELS];
	u32 no_carrier;
	u32 sent[MSG_KINDS];

	/* Faults, for the test to set. */
	u32 refused_kinds;		/* a bit for each enum model_message */
	int refused_prefix;		/* or MODEL_ANY */
	u8 refusal;			/* the errno */
	bool lose_acks;
	/* Called once, after a batch that has routes and before the writer has its answers. */
	void (*during_batch)(struct fib_model *model);
};

void fib_model_init(struct fib_model *model, struct kunit *test, struct isis_fib *fib,
		    enum isis_family family);
void fib_model_free(struct fib_model *model);
struct isis_prefix fib_model_prefix(const struct fib_model *model, u32 index);
u32 fib_model_index(const u8 *addr);
u32 fib_model_objects(const struct fib_model *model, bool groups);
struct model_object *fib_model_object(const struct fib_model *model, u32 id);

/* What the kernel and other programs do. Protocol 0 deletes. */
void fib_model_lose_carrier(struct fib_model *model, int ifindex);
void fib_model_set_object(struct fib_model *model, u32 id, u8 protocol);
void fib_model_set_route(struct fib_model *model, u32 index, u8 protocol, u32 links);
void fib_model_pass_by(struct fib_model *model, u32 index, u32 metric);
void fib_model_set_label(struct fib_model *model, u32 index, u8 protocol);

#endif
