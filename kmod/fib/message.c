// SPDX-License-Identifier: GPL-2.0
/* Reading what rtnetlink says of a route. */
#include <linux/jhash.h>
#include <linux/mpls_iptunnel.h>
#include <net/rtnh.h>

#include "fib/internal.h"

bool isis_route_message_is_on_link(const struct nlmsghdr *nlh)
{
	return isis_route_attribute(nlh, RTA_OIF) && !isis_route_attribute(nlh, RTA_GATEWAY) &&
	       !isis_route_attribute(nlh, RTA_VIA);
}

void isis_route_message_prefix(const struct nlmsghdr *nlh, struct isis_prefix *prefix)
{
	const struct nlattr *dst = isis_route_attribute(nlh, RTA_DST);
	const struct rtmsg *header = nlmsg_data(nlh);
	u8 addr[sizeof(prefix->addr)] = {};

	if (dst)
		nla_memcpy(addr, dst, sizeof(addr));
	isis_prefix_set(prefix, header->rtm_family == AF_INET ? ISIS_IPV4 : ISIS_IPV6, addr,
			header->rtm_dst_len);
}

static u32 hash_attribute(const struct nlattr *attr, u32 hash)
{
	return jhash(attr, attr->nla_len, hash);
}

/* The hash leaves out the flags that change with a link. */
static u32 read_paths(const struct nlattr *paths, struct isis_route_message *message, u32 hash)
{
	const struct rtnexthop *path;
	int left = nla_len(paths);

	message->path_flags = U8_MAX;
	for (path = nla_data(paths); rtnh_ok(path, left); path = rtnh_next(path, &left)) {
		message->uses |= isis_uses_device(path->rtnh_ifindex);
		message->path_flags &= path->rtnh_flags;
		hash = jhash_3words(path->rtnh_ifindex, path->rtnh_hops,
				    path->rtnh_flags & RTNH_F_ONLINK, hash);
		hash = jhash(rtnh_attrs(path), rtnh_attrlen(path), hash);
	}
	return hash;
}

/* False unless it is of an IP route that all packets to its prefix can take. */
bool isis_route_message_read(const struct nlmsghdr *nlh, struct isis_route_message *message)
{
	const struct rtmsg *header = nlmsg_data(nlh);
	u32 paths = header->rtm_type << 8 | (header->rtm_flags & RTNH_F_ONLINK);
	const struct nlattr *attr;
	int left;

	if ((header->rtm_family != AF_INET && header->rtm_family != AF_INET6) ||
	    header->rtm_tos || header->rtm_src_len || header->rtm_flags & RTM_F_CLONED)
		return false;
	*message = (struct isis_route_message){
		.route.protocol = header->rtm_protocol,
		.port = nlh->nlmsg_pid,
		.identity = header->rtm_protocol << 8 | header->rtm_scope,
		.flags = nlh->nlmsg_flags,
		.type = header->rtm_type,
		.path_flags = header->rtm_flags,
		.deleted = nlh->nlmsg_type == RTM_DELROUTE,
	};
	isis_route_message_prefix(nlh, &message->route.prefix);
	nlmsg_for_each_attr(attr, nlh, sizeof(*header), left) {
		switch (nla_type(attr)) {
		case RTA_TABLE:
			message->table = nla_get_u32(attr);
			break;
		case RTA_PRIORITY:
			message->route.metric = nla_get_u32(attr);
			break;
		case RTA_NH_ID:
			message->group_id = nla_get_u32(attr);
			break;
		case RTA_PREFSRC:
			message->uses |= ISIS_USES_SOURCE;
			fallthrough;
		case RTA_METRICS:
			message->identity = hash_attribute(attr, message->identity);
			break;
		case RTA_OIF:
			message->uses |= isis_uses_device(nla_get_u32(attr));
			fallthrough;
		case RTA_GATEWAY:
		case RTA_VIA:
		case RTA_FLOW:
		case RTA_ENCAP:
			paths = hash_attribute(attr, paths);
			break;
		case RTA_MULTIPATH:
			paths = read_paths(attr, message, paths);
			break;
		}
	}
	/* The paths and the type are then the object's, which is removed with its carrier. */
	if (message->group_id) {
		paths = message->group_id;
		message->uses = (message->uses & ISIS_USES_SOURCE) | isis_uses_object(paths);
	}
	message->identity = jhash_2words(paths, message->identity, !message->group_id);
	return true;
}

static bool read_labels(const struct nlattr *attr, struct isis_encap *encap)
{
	struct isis_cursor stack = isis_cursor_of(nla_data(attr), nla_len(attr));
	u32 entry;

	while (isis_cursor_u32(&stack, &entry))
		if (!isis_encap_add_label(encap, entry >> MPLS_LS_LABEL_SHIFT))
			return false;
	return true;
}

static void read_gateway(struct isis_nexthop *hop, const void *addr, size_t len)
{
	hop->family = len == sizeof(__be32) ? ISIS_IPV4 : ISIS_IPV6;
	memcpy(hop->addr, addr, min(len, sizeof(hop->addr)));
}

/* False if it is none that we could have written. */
static bool read_path(const struct nlattr *attrs, int len, struct isis_nexthop *hop)
{
	const struct nlattr *attr, *labels;
	const struct rtvia *via;
	int left;

	nla_for_each_attr(attr, attrs, len, left) {
		switch (nla_type(attr)) {
		case RTA_OIF:
			hop->ifindex = nla_get_u32(attr);
			break;
		case RTA_GATEWAY:
			read_gateway(hop, nla_data(attr), nla_len(attr));
			break;
		case RTA_VIA:
			via = nla_data(attr);
			read_gateway(hop, via->rtvia_addr, nla_len(attr) - sizeof(*via));
			break;
		case RTA_NEWDST:
			if (!read_labels(attr, &hop->encap))
				return false;
			break;
		case RTA_ENCAP:
			labels = nla_find_nested(attr, MPLS_IPTUNNEL_DST);
			if (!labels || !read_labels(labels, &hop->encap))
				return false;
			break;
		}
	}
	return true;
}

/* Whether the IP route or label route has @count paths, and @hop is the one at @index. */
bool isis_route_message_has_path(const struct nlmsghdr *nlh, u32 index, u32 count,
				 const struct isis_nexthop *hop)
{
	const struct nlattr *paths = isis_route_attribute(nlh, RTA_MULTIPATH);
	const struct nlattr *attrs = nlmsg_attrdata(nlh, sizeof(struct rtmsg));
	int len = nlmsg_attrlen(nlh, sizeof(struct rtmsg)), left = paths ? nla_len(paths) : 0;
	struct isis_nexthop found = { .family = ISIS_FAMILIES };
	const struct rtnexthop *path;
	u32 seen = !paths;

	for (path = paths ? nla_data(paths) : NULL; left && rtnh_ok(path, left);
	     path = rtnh_next(path, &left)) {
		if (seen++ != index)
			continue;
		found.ifindex = path->rtnh_ifindex;
		attrs = rtnh_attrs(path);
		len = rtnh_attrlen(path);
	}
	return seen == count && read_path(attrs, len, &found) && !memcmp(&found, hop, sizeof(*hop));
}
