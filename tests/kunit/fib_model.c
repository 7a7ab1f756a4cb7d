// SPDX-License-Identifier: GPL-2.0
/* The model of the kernel's FIB. The errors and notifications follow Linux 6.12. */
#include <linux/mpls.h>
#include <linux/nexthop.h>
#include <net/rtnh.h>

#include "fib_model.h"

#define PROGRAM_PORT 1

/* The ops name only a namespace. Cases run one at a time. */
static struct fib_model *the_model;

struct isis_prefix fib_model_prefix(const struct fib_model *model, u32 index)
{
	return (struct isis_prefix){ model->family, { 32, index >> 8, index & 0xff }, 24 };
}

u32 fib_model_index(const u8 *addr)
{
	return (addr[1] << 8 | addr[2]) % MODEL_PREFIXES;
}

struct model_object *fib_model_object(const struct fib_model *model, u32 id)
{
	struct model_object *object;

	list_for_each_entry(object, &model->objects, list)
		if (object->nh.id == id)
			return object;
	return NULL;
}

u32 fib_model_objects(const struct fib_model *model, bool groups)
{
	const struct model_object *object;
	u32 count = 0;

	list_for_each_entry(object, &model->objects, list)
		count += object->nh.is_group == groups;
	return count;
}

static u32 route_links(const struct fib_model *model, const struct model_route *route)
{
	const struct model_object *group;
	u32 links = 0, i;

	if (!route->protocol || !route->group_id)
		return route->protocol ? route->links : 0;
	group = fib_model_object(model, route->group_id);
	if (!group->members)
		return group->link;
	for (i = 0; i < group->members->num_nh; i++)
		links |= container_of(group->members->nh_entries[i].nh, typeof(*group), nh)->link;
	return links;
}

static void observe_route(struct fib_model *model, struct model_route *route)
{
	u32 links = route_links(model, route);

	route->changes += links != route->forwarding;
	route->forwarding = links;
}

static void observe_all(struct fib_model *model)
{
	u32 i;

	for (i = 0; i < MODEL_PREFIXES; i++)
		observe_route(model, &model->routes[i]);
}

/* From the writer if it is in rtnetlink, and otherwise from @port. */
static void announce(struct fib_model *model, u32 index, const struct model_route *route,
		     u16 type, u16 flags, u32 port)
{
	struct isis_listener *listener = &model->fib->monitor->listeners[model->family];
	const struct isis_prefix prefix = fib_model_prefix(model, index);
	struct sk_buff *skb = nlmsg_new(NLMSG_DEFAULT_SIZE, GFP_KERNEL | __GFP_NOFAIL);
	struct nlmsghdr *nlh = nlmsg_put(skb, isis_current_writer() ? model->fib->rtnl.port : port,
					 0, type, sizeof(struct rtmsg), flags);

	*(struct rtmsg *)nlmsg_data(nlh) = (struct rtmsg){
		.rtm_family = model->family == ISIS_IPV4 ? AF_INET : AF_INET6,
		.rtm_dst_len = prefix.len,
		.rtm_protocol = route->protocol,
		.rtm_type = RTN_UNICAST,
	};
	nla_put_u32(skb, RTA_TABLE, route->table);
	nla_put(skb, RTA_DST, isis_family_bytes(model->family), prefix.addr);
	nla_put_u32(skb, RTA_PRIORITY, route->metric);
	if (route->group_id)
		nla_put_u32(skb, RTA_NH_ID, route->group_id);
	nlmsg_end(skb, nlh);
	listener->heard(listener, nlh);
	consume_skb(skb);
}

static void announce_new(struct fib_model *model, u32 index, bool replaced)
{
	announce(model, index, &model->routes[index], RTM_NEWROUTE,
		 replaced ? NLM_F_REPLACE : NLM_F_CREATE | NLM_F_EXCL, PROGRAM_PORT);
}

static void notify_object(struct fib_model *model, u32 id, enum nexthop_event_type type)
{
	struct notifier_block *block = &model->fib->monitor->nexthop_notifier;

	block->notifier_call(block, type, &(struct nh_notifier_info){ .id = id });
}

/* A @port of 0 is the kernel, which flushes IPv4 routes with no message. */
static void remove_route(struct fib_model *model, u32 index, u32 port)
{
	if (port || model->family == ISIS_IPV6)
		announce(model, index, &model->routes[index], RTM_DELROUTE, 0, port);
	model->routes[index].protocol = 0;
	model->routes[index].group_id = 0;
}

static void free_object(struct model_object *object)
{
	list_del(&object->list);
	kfree(object->members);
	kfree(object);
}

/* Its routes go with it. */
static void remove_alone(struct fib_model *model, struct model_object *object)
{
	u32 id = object->nh.id, i;

	notify_object(model, id, NEXTHOP_EVENT_DEL);
	free_object(object);
	for (i = 0; i < MODEL_PREFIXES; i++)
		if (model->routes[i].group_id == id)
			remove_route(model, i, 0);
}

/* A next hop leaves its groups, and a group that is left empty is removed. */
static void remove_object(struct fib_model *model, struct model_object *object)
{
	struct model_object *group, *next;
	u32 i, kept;

	list_for_each_entry_safe(group, next, &model->objects, list) {
		struct nh_group *members = group->members;

		if (!members)
			continue;
		for (i = 0, kept = 0; i < members->num_nh; i++)
			if (members->nh_entries[i].nh != &object->nh)
				members->nh_entries[kept++].nh = members->nh_entries[i].nh;
		members->num_nh = kept;
		if (!kept)
			remove_alone(model, group);
	}
	remove_alone(model, object);
}

static struct model_object *get_object(struct fib_model *model, u32 id)
{
	struct model_object *object = fib_model_object(model, id);

	if (!object) {
		object = kzalloc(sizeof(*object), GFP_KERNEL | __GFP_NOFAIL);
		object->nh.id = id;
		list_add_tail(&object->list, &model->objects);
	}
	return object;
}

/* Counts the message, and returns the error that the test wants for it. */
static int receive(struct fib_model *model, enum model_message kind, int prefix)
{
	model->sent[kind]++;
	if (model->refused_prefix != MODEL_ANY && model->refused_prefix != prefix)
		return 0;
	return model->refused_kinds & BIT(kind) ? -model->refusal : 0;
}

static int check_flags(const struct nlmsghdr *nlh, bool exists)
{
	if (exists)
		return nlh->nlmsg_flags & NLM_F_REPLACE ? 0 : -EEXIST;
	return nlh->nlmsg_flags & NLM_F_CREATE ? 0 : -ENOENT;
}

static u32 u32_or_zero(const struct nlattr *attr)
{
	return attr ? nla_get_u32(attr) : 0;
}

static const struct nlattr *object_attribute(const struct nlmsghdr *nlh, int type)
{
	return nlmsg_find_attr(nlh, sizeof(struct nhmsg), type);
}

static struct nh_group *read_members(struct fib_model *model, const struct nlattr *attr)
{
	const struct nexthop_grp *ids = nla_data(attr);
	u32 count = nla_len(attr) / sizeof(*ids), i;
	struct nh_group *members;

	for (i = 0; i < count; i++)
		if (!fib_model_object(model, ids[i].id))
			return NULL;
	members = kzalloc(struct_size(members, nh_entries, count), GFP_KERNEL | __GFP_NOFAIL);
	members->num_nh = count;
	for (i = 0; i < count; i++)
		members->nh_entries[i].nh = &fib_model_object(model, ids[i].id)->nh;
	return members;
}

static int object_message(struct fib_model *model, const struct nlmsghdr *nlh)
{
	u32 link = LINK(u32_or_zero(object_attribute(nlh, NHA_OIF)));
	const struct nlattr *group = object_attribute(nlh, NHA_GROUP);
	u32 id = u32_or_zero(object_attribute(nlh, NHA_ID));
	struct model_object *object = fib_model_object(model, id);
	const struct nhmsg *header = nlmsg_data(nlh);
	enum model_message kind = MSG_NEXTHOP_WRITE;
	struct nh_group *members = NULL;
	int error;

	if (nlh->nlmsg_type == RTM_DELNEXTHOP) {
		error = receive(model, MSG_OBJECT_DELETE, MODEL_ANY) ?: object ? 0 : -ENOENT;
		if (!error)
			remove_object(model, object);
		return error;
	}
	if (group)
		kind = nlh->nlmsg_flags & NLM_F_REPLACE ? MSG_GROUP_REPLACE : MSG_GROUP_ADD;
	error = receive(model, kind, MODEL_ANY) ?: check_flags(nlh, object);
	if (error)
		return error;
	if (link & model->no_carrier)
		return -ENETDOWN;
	if (group) {
		members = read_members(model, group);
		if (!members)
			return -EINVAL;
	}
	object = get_object(model, id);
	kfree(object->members);
	object->members = members;
	object->link = link;
	object->nh.protocol = header->nh_protocol;
	object->nh.is_group = group;
	RCU_INIT_POINTER(object->nh.nh_grp, members);
	return 0;
}

static u32 top_label(const struct nlattr *attr)
{
	return attr ? ntohl(nla_get_be32(attr)) >> MPLS_LS_LABEL_SHIFT : 0;
}

/* Returns the links of a route without a group. @outgoing may be NULL. */
static u32 read_paths(const struct nlmsghdr *nlh, u32 *outgoing)
{
	const struct nlattr *paths = isis_route_attribute(nlh, RTA_MULTIPATH);
	const struct rtnexthop *path;
	u32 links = 0;
	int left;

	if (!paths)
		return LINK(u32_or_zero(isis_route_attribute(nlh, RTA_OIF)));
	left = nla_len(paths);
	for (path = nla_data(paths); rtnh_ok(path, left); path = rtnh_next(path, &left)) {
		links |= LINK(path->rtnh_ifindex);
		if (outgoing)
			outgoing[path->rtnh_ifindex] =
				top_label(nla_find(rtnh_attrs(path), rtnh_attrlen(path),
						   RTA_NEWDST));
	}
	return links;
}

/* The kernel replaces and deletes a label's route whoever made it. */
static int label_message(struct fib_model *model, const struct nlmsghdr *nlh)
{
	u32 index = top_label(isis_route_attribute(nlh, RTA_DST)) - MODEL_FIRST_LABEL;
	struct model_label *label = &model->labels[index % MODEL_LABELS];
	const struct rtmsg *header = nlmsg_data(nlh);
	bool add = nlh->nlmsg_type == RTM_NEWROUTE;
	int error = receive(model, add ? MSG_LABEL_WRITE : MSG_LABEL_DELETE, MODEL_ANY);

	if (!error && add)
		error = check_flags(nlh, label->protocol);
	if (error)
		return error;
	*label = (struct model_label){};
	if (add) {
		label->protocol = header->rtm_protocol;
		label->links = read_paths(nlh, label->outgoing);
	}
	return 0;
}

static int route_message(struct fib_model *model, const struct nlmsghdr *nlh)
{
	u32 index = fib_model_index(nla_data(isis_route_attribute(nlh, RTA_DST)));
	u32 metric = u32_or_zero(isis_route_attribute(nlh, RTA_PRIORITY));
	u32 table = u32_or_zero(isis_route_attribute(nlh, RTA_TABLE));
	u32 id = u32_or_zero(isis_route_attribute(nlh, RTA_NH_ID));
	struct model_route *route = &model->routes[index];
	bool exists = route->protocol && route->table == table && route->metric == metric;
	const struct rtmsg *header = nlmsg_data(nlh);
	bool replace = nlh->nlmsg_flags & NLM_F_REPLACE;
	int error;

	if (nlh->nlmsg_type == RTM_DELROUTE) {
		error = receive(model, MSG_ROUTE_DELETE, index);
		if (error)
			return error;
		if (!exists || route->protocol != header->rtm_protocol ||
		    (id && id != route->group_id))
			return -ESRCH;
		remove_route(model, index, PROGRAM_PORT);
	} else {
		error = receive(model, replace ? MSG_ROUTE_REPLACE : MSG_ROUTE_ADD, index) ?:
			check_flags(nlh, exists);
		if (error)
			return error;
		if (id && !fib_model_object(model, id))
			return -EINVAL;
		KUNIT_EXPECT_FALSE_MSG(model->test, route->protocol && !exists,
				       "prefix %u is left in its old table or metric", index);
		route->protocol = header->rtm_protocol;
		route->table = table;
		route->metric = metric;
		route->group_id = id;
		route->links = read_paths(nlh, NULL);
		route->has_source = isis_route_attribute(nlh, RTA_PREFSRC);
		announce_new(model, index, exists);
	}
	observe_route(model, route);
	return 0;
}

/* Only a refusal has an answer, so only a refusal can be lost. */
static bool model_send(struct isis_rtnl *rtnl)
{
	struct fib_model *model = the_model;
	void (*during_batch)(struct fib_model *model) = model->during_batch;
	bool complete = true, has_routes = false;
	struct nlmsghdr *nlh;
	int left, error;

	lockdep_assert_not_held(&model->fib->core->loop.lock);
	KUNIT_EXPECT_LE(model->test, rtnl->count, ISIS_BATCH_MESSAGES);
	nlmsg_for_each_msg(nlh, (struct nlmsghdr *)rtnl->buffer->data, rtnl->buffer->len, left) {
		if (nlh->nlmsg_type == RTM_NEWNEXTHOP || nlh->nlmsg_type == RTM_DELNEXTHOP) {
			error = object_message(model, nlh);
			observe_all(model);
		} else if (((struct rtmsg *)nlmsg_data(nlh))->rtm_family == AF_MPLS) {
			error = label_message(model, nlh);
		} else {
			error = route_message(model, nlh);
			has_routes = true;
		}
		rtnl->errors[nlh->nlmsg_seq] = model->lose_acks ? 0 : -error;
		complete &= !(error && model->lose_acks);
	}
	KUNIT_EXPECT_EQ(model->test, left, 0);
	if (has_routes && during_batch) {
		model->during_batch = NULL;
		during_batch(model);
	}
	return complete;
}

static void show_label(const struct fib_model *model, u32 index, isis_route_visitor visit,
		       void *data)
{
	const struct {
		struct nlmsghdr header;
		struct rtmsg route;
		struct nlattr dst;
		__be32 label;
	} message = {
		{ sizeof(message), RTM_NEWROUTE },
		{ .rtm_family = AF_MPLS, .rtm_protocol = model->labels[index].protocol },
		{ NLA_HDRLEN + sizeof(__be32), RTA_DST },
		htonl((MODEL_FIRST_LABEL + index) << MPLS_LS_LABEL_SHIFT | MPLS_LS_S_MASK),
	};

	visit(&message.header, data);
}

static int model_dump_routes(struct net *net, u8 family, isis_route_visitor visit, void *data)
{
	u32 i;

	for (i = 0; family == AF_MPLS && i < MODEL_LABELS; i++)
		if (the_model->labels[i].protocol)
			show_label(the_model, i, visit, data);
	return 0;
}

static struct nexthop *model_find_nexthop(struct net *net, u32 id)
{
	struct model_object *object = fib_model_object(the_model, id);

	return object ? &object->nh : NULL;
}

void fib_model_lose_carrier(struct fib_model *model, int ifindex)
{
	struct model_object *object;

	model->no_carrier |= LINK(ifindex);
again:
	list_for_each_entry(object, &model->objects, list) {
		if (object->link == LINK(ifindex)) {
			remove_object(model, object);
			goto again;
		}
	}
	observe_all(model);
}

void fib_model_set_object(struct fib_model *model, u32 id, u8 protocol)
{
	if (protocol) {
		get_object(model, id)->nh.protocol = protocol;
		notify_object(model, id, NEXTHOP_EVENT_REPLACE);
	} else if (fib_model_object(model, id)) {
		remove_object(model, fib_model_object(model, id));
	}
	observe_all(model);
}

/* It has our table and metric. */
void fib_model_set_route(struct fib_model *model, u32 index, u8 protocol, u32 links)
{
	struct model_route *route = &model->routes[index];
	bool exists = route->protocol;

	if (protocol) {
		route->protocol = protocol;
		route->table = model->fib->table;
		route->metric = model->fib->metric;
		route->group_id = 0;
		route->links = links;
		announce_new(model, index, exists);
	} else if (route->protocol) {
		remove_route(model, index, PROGRAM_PORT);
	}
	observe_route(model, route);
}

/* A static route comes and goes beside the one that the model has. */
void fib_model_pass_by(struct fib_model *model, u32 index, u32 metric)
{
	const struct model_route route = { RTPROT_STATIC, model->fib->table, metric };

	announce(model, index, &route, RTM_NEWROUTE,
		 NLM_F_CREATE | (metric == model->fib->metric ? NLM_F_APPEND : NLM_F_EXCL),
		 PROGRAM_PORT);
	announce(model, index, &route, RTM_DELROUTE, 0, PROGRAM_PORT);
}

static void notify_listener(const struct nlmsghdr *nlh, void *data)
{
	struct isis_listener *listener = data;

	listener->heard(listener, nlh);
}

void fib_model_set_label(struct fib_model *model, u32 index, u8 protocol)
{
	model->labels[index] = (struct model_label){ protocol };
	show_label(model, index, notify_listener, &model->fib->labels.listener);
}

/* Before isis_fib_start(). */
void fib_model_init(struct fib_model *model, struct kunit *test, struct isis_fib *fib,
		    enum isis_family family)
{
	static const struct isis_rtnl_ops ops = {
		.send = model_send,
		.dump_routes = model_dump_routes,
		.find_nexthop = model_find_nexthop,
	};

	model->test = test;
	model->fib = fib;
	model->family = family;
	model->refused_prefix = MODEL_ANY;
	INIT_LIST_HEAD(&model->objects);
	fib->rtnl.ops = &ops;
	the_model = model;
}

void fib_model_free(struct fib_model *model)
{
	struct model_object *object, *next;

	list_for_each_entry_safe(object, next, &model->objects, list)
		free_object(object);
	the_model = NULL;
}
