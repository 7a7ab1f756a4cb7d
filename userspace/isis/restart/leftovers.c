// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <linux/mpls.h>
#include <linux/nexthop.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "isis/restart/leftovers.h"
#include "lib/rtnl.h"

#define DELETION_LEN 128

struct nh_object {
	u32 id;
	u8 protocol;
	u32 *members;
	size_t member_count;
	bool needed;			/* by a route or a group that stays */
	bool abandoned;			/* by one that goes */
};

struct deletion {
	u32 object_id;
	struct nlmsghdr *request;
};

struct sweep {
	struct footprints *gone;
	const struct footprints *kept;
	bool beside_routers;
	struct nh_object *objects;		/* by ID */
	size_t object_count;
	struct deletion *deletions;
	size_t deletion_count;
	struct mnl_socket *socket;
	int err;
};

/* The parts of a route that say whose it is. */
struct route {
	const struct rtmsg *header;
	struct attrs attrs;
	u32 object_id;
	u32 label;
};

static bool id_is_ours(u32 id)
{
	return id - ISIS_NEXTHOP_ID_FIRST < ISIS_NEXTHOP_IDS;
}

static int take_object(const struct nlmsghdr *nlh, void *arg)
{
	const struct nhmsg *header = mnl_nlmsg_get_payload(nlh);
	struct nh_object object = { .protocol = header->nh_protocol };
	struct nexthop_grp member;
	struct sweep *sweep = arg;
	struct isis_cursor group;
	struct attrs attrs;

	rtnl_attrs(&attrs, nlh, sizeof(*header));
	object.id = attrs_uint(&attrs, NHA_ID);
	for (group = attrs_bytes(&attrs, NHA_GROUP);
	     isis_cursor_bytes(&group, &member, sizeof(member));) {
		object.members = array_grow(object.members, object.member_count, sizeof(u32));
		object.members[object.member_count++] = member.id;
	}
	sweep->objects = array_grow(sweep->objects, sweep->object_count, sizeof(object));
	sweep->objects[sweep->object_count++] = object;
	return MNL_CB_OK;
}

static int object_cmp(const void *a, const void *b)
{
	return cmp_u64(((const struct nh_object *)a)->id, ((const struct nh_object *)b)->id);
}

static int load_objects(struct sweep *sweep)
{
	int err = rtnl_dump(RTM_GETNEXTHOP, AF_UNSPEC, sizeof(struct nhmsg), take_object, sweep);

	if (sweep->object_count)
		qsort(sweep->objects, sweep->object_count, sizeof(struct nh_object), object_cmp);
	return err;
}

static struct nh_object *find_object(const struct sweep *sweep, u32 id)
{
	if (!id || !sweep->object_count)
		return NULL;
	return bsearch(&(struct nh_object){ id }, sweep->objects, sweep->object_count,
		       sizeof(struct nh_object), object_cmp);
}

static void sweep_free(struct sweep *sweep)
{
	const struct deletion *deletion;
	const struct nh_object *object;

	array_for_each(object, sweep->objects, sweep->object_count)
		free(object->members);
	array_for_each(deletion, sweep->deletions, sweep->deletion_count)
		free(deletion->request);
	free(sweep->objects);
	free(sweep->deletions);
}

bool leftovers_exist(u32 protocol)
{
	const struct nh_object *object;
	struct sweep sweep = {};
	bool exist = false;

	load_objects(&sweep);
	array_for_each(object, sweep.objects, sweep.object_count)
		exist |= id_is_ours(object->id) && object->protocol == protocol;
	sweep_free(&sweep);
	return exist;
}

static void read_route(const struct nlmsghdr *nlh, struct route *route)
{
	struct isis_cursor dst;

	route->header = mnl_nlmsg_get_payload(nlh);
	rtnl_attrs(&route->attrs, nlh, sizeof(*route->header));
	route->object_id = attrs_uint(&route->attrs, RTA_NH_ID);
	route->label = 0;
	dst = attrs_bytes(&route->attrs, RTA_DST);
	if (route->header->rtm_family == AF_MPLS && isis_cursor_u32(&dst, &route->label))
		route->label >>= MPLS_LS_LABEL_SHIFT;
}

static bool has_footprint(const struct route *route, const struct footprint *footprint)
{
	const struct rtmsg *header = route->header;
	int i;

	if (header->rtm_protocol != footprint->protocol)
		return false;
	for (i = 0; route->label && i < LABEL_BLOCKS; i++)
		if (route->label >= footprint->labels[i][0] &&
		    route->label <= footprint->labels[i][1])
			return true;
	return (header->rtm_family == AF_INET || header->rtm_family == AF_INET6) &&
	       (header->rtm_type == RTN_UNICAST || header->rtm_type == RTN_BLACKHOLE) &&
	       !header->rtm_tos && !header->rtm_src_len && !(header->rtm_flags & RTM_F_CLONED) &&
	       (!route->object_id || id_is_ours(route->object_id)) &&
	       attrs_uint(&route->attrs, RTA_TABLE) == footprint->table &&
	       attrs_uint(&route->attrs, RTA_PRIORITY) == footprint->metric;
}

static bool has_any(const struct route *route, const struct footprints *footprints)
{
	const struct footprint *each;

	footprints_for_each(each, footprints)
		if (has_footprint(route, each))
			return true;
	return false;
}

static int search_route(const struct nlmsghdr *nlh, void *arg)
{
	struct sweep *sweep = arg;
	const struct nh_object *object;
	struct route route;

	read_route(nlh, &route);
	object = id_is_ours(route.object_id) ? find_object(sweep, route.object_id) : NULL;
	if (object && object->member_count && object->protocol == route.header->rtm_protocol &&
	    object->protocol > RTPROT_STATIC && !has_any(&route, sweep->gone))
		footprints_add(sweep->gone, &(struct footprint){
			"", attrs_uint(&route.attrs, RTA_TABLE),
			attrs_uint(&route.attrs, RTA_PRIORITY), object->protocol });
	return MNL_CB_OK;
}

static void copy_attr(struct nlmsghdr *request, const struct route *route, u16 type)
{
	struct isis_cursor value = attrs_bytes(&route->attrs, type);

	if (value.left)
		mnl_attr_put(request, type, value.left, value.pos);
}

static struct nlmsghdr *deletion_of(const struct route *route)
{
	size_t size = DELETION_LEN + attrs_bytes(&route->attrs, RTA_MULTIPATH).left;
	struct nlmsghdr *request = mnl_nlmsg_put_header(array_new(size, 1));
	struct rtmsg *header = mnl_nlmsg_put_extra_header(request, sizeof(*header));

	request->nlmsg_type = RTM_DELROUTE;
	*header = *route->header;
	header->rtm_flags = 0;
	copy_attr(request, route, RTA_DST);
	copy_attr(request, route, RTA_TABLE);
	copy_attr(request, route, RTA_PRIORITY);
	copy_attr(request, route, RTA_NH_ID);
	/* Leg by leg, each by its protocol: another program may have appended one. */
	if (header->rtm_family == AF_INET6 && !route->object_id)
		copy_attr(request, route, RTA_MULTIPATH);
	return request;
}

static void abandon(const struct sweep *sweep, struct nh_object *object)
{
	struct nh_object *member;
	size_t i;

	for (i = 0; i < object->member_count && !object->abandoned; i++) {
		member = find_object(sweep, object->members[i]);
		if (member)
			member->abandoned = true;
	}
	object->abandoned = true;
}

static int judge_route(const struct nlmsghdr *nlh, void *arg)
{
	struct sweep *sweep = arg;
	struct nh_object *object;
	struct route route;

	read_route(nlh, &route);
	object = find_object(sweep, route.object_id);
	if (has_any(&route, sweep->gone) && !has_any(&route, sweep->kept)) {
		sweep->deletions = array_grow(sweep->deletions, sweep->deletion_count,
					      sizeof(struct deletion));
		sweep->deletions[sweep->deletion_count++] =
			(struct deletion){ route.object_id, deletion_of(&route) };
		if (object)
			abandon(sweep, object);
	} else if (object) {
		object->needed = true;
	}
	return MNL_CB_OK;
}

static int visit_routes(struct sweep *sweep, mnl_cb_t visit)
{
	/* For a family that it does not know, the kernel would dump all others. */
	bool mpls = !access("/proc/sys/net/mpls", F_OK);

	return rtnl_dump(RTM_GETROUTE, AF_INET, sizeof(struct rtmsg), visit, sweep) ?:
	       rtnl_dump(RTM_GETROUTE, AF_INET6, sizeof(struct rtmsg), visit, sweep) ?:
	       mpls ? rtnl_dump(RTM_GETROUTE, AF_MPLS, sizeof(struct rtmsg), visit, sweep) : 0;
}

static bool has_protocol(const struct footprints *footprints, u8 protocol)
{
	const struct footprint *each;

	footprints_for_each(each, footprints)
		if (each->protocol == protocol)
			return true;
	return false;
}

static bool is_to_go(const struct sweep *sweep, const struct nh_object *object)
{
	return object && !object->needed && id_is_ours(object->id) &&
	       (object->abandoned || !sweep->beside_routers) &&
	       (has_protocol(sweep->gone, object->protocol) ||
		has_protocol(sweep->kept, object->protocol));
}

static void keep_members(struct sweep *sweep)
{
	struct nh_object *object, *member;
	size_t i;

	array_for_each(object, sweep->objects, sweep->object_count) {
		for (i = 0; i < object->member_count && !is_to_go(sweep, object); i++) {
			member = find_object(sweep, object->members[i]);
			if (member)
				member->needed = true;
		}
	}
}

/* What has gone by itself meanwhile is no error. */
static void send_deletion(struct sweep *sweep, struct nlmsghdr *request)
{
	int err = rtnl_change(sweep->socket, request);

	if (err != -ESRCH && err != -ENOENT && err != -EINVAL)
		sweep->err = sweep->err ?: err;
}

static void delete_objects(struct sweep *sweep, bool groups)
{
	_Alignas(struct nlmsghdr) char buffer[DELETION_LEN];
	const struct nh_object *object;
	struct nlmsghdr *request;

	array_for_each(object, sweep->objects, sweep->object_count) {
		if (!is_to_go(sweep, object) || !!object->member_count != groups)
			continue;
		request = mnl_nlmsg_put_header(buffer);
		request->nlmsg_type = RTM_DELNEXTHOP;
		mnl_nlmsg_put_extra_header(request, sizeof(struct nhmsg));
		mnl_attr_put_u32(request, NHA_ID, object->id);
		send_deletion(sweep, request);
	}
}

/* The routes of a group go with it, much faster than one by one. */
static int delete_all(struct sweep *sweep)
{
	const struct deletion *each;

	sweep->socket = mnl_socket_open2(NETLINK_ROUTE, SOCK_CLOEXEC);
	if (!sweep->socket)
		return -errno;
	keep_members(sweep);
	array_for_each(each, sweep->deletions, sweep->deletion_count)
		if (!is_to_go(sweep, find_object(sweep, each->object_id)))
			send_deletion(sweep, each->request);
	delete_objects(sweep, true);
	delete_objects(sweep, false);
	mnl_socket_close(sweep->socket);
	return sweep->err;
}

int leftovers_remove(struct footprints *gone, const struct footprints *kept, bool beside_routers,
		     bool search)
{
	struct sweep sweep = { gone, kept, beside_routers };
	int err = load_objects(&sweep) ?: (search ? visit_routes(&sweep, search_route) : 0) ?:
		  visit_routes(&sweep, judge_route) ?: delete_all(&sweep);

	sweep_free(&sweep);
	return err;
}
