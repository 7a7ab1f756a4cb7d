/* SPDX-License-Identifier: GPL-2.0 */
/* Asking the kernel over rtnetlink. Functions return 0 or a negative errno. */
#ifndef ISIS_LIB_RTNL_H
#define ISIS_LIB_RTNL_H

#include <linux/rtnetlink.h>

#include "lib/attrs.h"

/* The request's header has @header_len bytes, and is zero but for its @family. */
int rtnl_dump(u16 type, u8 family, size_t header_len, mnl_cb_t take, void *arg);
int rtnl_change(struct mnl_socket *socket, struct nlmsghdr *request);

/* Of a message whose own header has @header_len bytes. */
static inline void rtnl_attrs(struct attrs *attrs, const struct nlmsghdr *nlh, size_t header_len)
{
	attrs_of_payload(attrs, mnl_nlmsg_get_payload_offset(nlh, header_len),
			 mnl_nlmsg_get_payload_len(nlh) - header_len);
}

#endif
